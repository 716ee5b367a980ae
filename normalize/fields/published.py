"""A result's lists, as printed."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from extract.language.tokens import Token
from extract.mentions.gather import Mentions
from extract.mentions.results.row import ResultRow
from normalize.ledger import Ledger
from normalize.schema import Published
from normalize.values.codes import Codes
from normalize.values.numbers import NumberReader

_LISTS = {
    "size": "contract_sizes",
    "series": "strikes",
    "price": "settlement_prices",
    "payment": "equalization_payments",
}
_LABELS = (
    ("contract_sizes", "product"),
    ("settlement_prices", "product"),
    ("settlement_prices", "expiry"),
    ("equalization_payments", "product"),
)


def read_published(mentions: Mentions, codes: Codes, numbers: NumberReader, ledger: Ledger) -> Published:
    lists: dict[str, list[Any]] = defaultdict(list)
    rows = [(row, _values(row, numbers)) for row in mentions.results.rows]
    in_full = {(row.products, values.get("after")) for row, values in rows if row.list == "size" and "before" in values}
    idle = {m.code.text for m in mentions.products if m.without_open_interest}
    adjusted = {
        m.code.text: m.code for m in (*mentions.products, *mentions.results.products) if m.code.text not in idle
    }
    for row, values in rows:
        name = _LISTS[row.list]
        if None in values.values():
            ledger.warn(
                "unread_row", f"/published/{name}", f"“{ledger.raw(row.place)}” holds a figure that cannot be read."
            )
            continue
        if row.list == "size" and "before" not in values and (row.products, values["after"]) in in_full:
            continue
        # One grid of strikes serves several options alike, and is listed once.
        products = row.products if row.list != "series" or len(row.products) == 1 else ()
        if row.list == "size" and not products and len(adjusted) == 1:
            products = tuple(adjusted.values())
        for product in [*map(codes.value, products)] if products else [None]:
            repaired = any(cell.kind == "number" and any(map(str.isalpha, cell.text)) for cell in row.cells.values())
            figures = ", ".join(str(value) for value in values.values())
            ledger.cite_figure(
                f"/published/{name}/{len(lists[name])}",
                row.place,
                figures,
                repaired=repaired,
                corroborated=row.list != "payment" and "before" in values,
            )
            lists[name].append({"product": product, "lepo": row.lepo, **values})
    _warn_of_gaps(lists, ledger)
    return Published.model_validate(lists)


def _warn_of_gaps(lists: dict[str, list[Any]], ledger: Ledger) -> None:
    """A row that lacks what the others of its list have has probably lost it."""
    for name, label in _LABELS:
        rows = lists.get(name, ())
        # Eurex prints the size of LEPOs without a code.
        lacking = [index for index, row in enumerate(rows) if row.get(label) is None and not row["lepo"]]
        if lacking and any(row.get(label) for row in rows):
            figure = rows[lacking[0]].get("after", rows[lacking[0]].get("amount"))
            message = f"No {label} was found for {figure}, though the other rows have one. Look it up in the document."
            ledger.warn("unread_row", f"/published/{name}/{lacking[0]}/{label}", message)


def read_not_adjusted(mentions: Mentions, codes: Codes) -> tuple[str, ...]:
    idle = {codes.value(mention.code): mention.code for mention in mentions.products if mention.without_open_interest}
    idle |= {codes.value(code): code for code in mentions.exempt_codes if codes.value(code) not in idle}
    return tuple(codes.record(f"/published/not_adjusted/{index}", token) for index, token in enumerate(idle.values()))


def _values(row: ResultRow, numbers: NumberReader) -> dict[str, Decimal | int | str | None]:
    return {name: _value(name, cell, row, numbers) for name, cell in row.cells.items()}


def _value(name: str, cell: Token, row: ResultRow, numbers: NumberReader) -> Decimal | int | str | None:
    if name == "call_put":
        return cell.text[0].upper()
    if name == "expiry":
        return cell.value
    number = numbers.read(cell, "size" if row.list == "size" else "decimal")
    if number is None:
        return None
    if name.startswith("version"):
        return int(number.value)
    return -number.value if name == "amount" and cell.gap.endswith(("-", "–")) and number.value else number.value
