"""Small notices and books, built in a line."""

import csv
import io
import tempfile
from pathlib import Path

from eurex_notices.adjusting import adjust, market_data
from eurex_notices.books import read_book
from normalize.schema import Notice, Terms

SHARE, OTHER, THIRD, BASKET = "DE000AAA0006", "DE000BBB0003", "DE000CCC0000", "DE000DDD0007"
PRODUCTS = [
    {"code": "OPT", "type": "option"},
    {"code": "FUT", "type": "future"},
    {"code": "DIV", "type": "dividend_future"},
]
WHOLE_SHARES = "2025-11-14"


def terms(**values):
    """Money is written "1.29 EUR", a ratio "17:16" as held:received."""
    fields = {}
    for name, text in values.items():
        if name == "ratio":
            fields[name] = dict(zip(("held", "received"), text.split(":"), strict=True))
        elif name in ("repayment_per", "exchange_rate"):
            fields[name] = text
        else:
            fields[name] = dict(zip(("amount", "currency"), text.split(), strict=False))
    return Terms.model_validate(fields)


def notice(actions="split", r=None, **fields):
    usual = {
        "company": "Beispiel AG",
        "isin": SHARE,
        "effective_date": "2024-06-03",
        "actions": actions.split(),
        "products": PRODUCTS,
        "steps": [{"method": "r_factor", "r_factor": r}],
    }
    return Notice.model_validate(usual | fields)


def dividend(amount="2", **fields):
    return notice("special_dividend", terms=terms(special_dividend=f"{amount} EUR"), **fields)


def result_of(announced, r, close=None, **fields):
    """As Eurex publishes it: without ISIN or ex date."""
    usual = {
        "kind": "result",
        "isin": None,
        "effective_date": None,
        "page_date": announced.effective_date,
        "terms": announced.terms.model_copy(
            update={"closing_price": close and terms(closing_price=close).closing_price}
        ),
    }
    return notice(" ".join(announced.actions), r, **usual | fields)


def option(strike="20.00", **cells):
    usual = {"product": "OPT", "expiry": "2026-06", "call_put": "C", "version": 0, "contract_size": 100}
    return usual | {"strike": strike} | cells


def future(price="21.5000", **cells):
    return {"product": "FUT", "expiry": "2026-06", "contract_size": 100, "settlement_price": price} | cells


def write_book(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def book(*rows):
    with tempfile.TemporaryDirectory() as folder:
        return read_book(write_book(Path(folder, "book.csv"), rows))


def adjusted(event, *rows, given=None):
    """The adjustment as JSON. `given` is keyed like the inputs that an adjustment asks for."""
    return adjust(event, book(*rows or [option()]), market_data(given or {})).to_json()


def read_csv(path, delimiter=","):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig")), delimiter=delimiter))


def in_turn(folder, rows, *runs, **options):
    """Each run is its documents, or these and the inputs, and gets the book that the one before it wrote.

    Returns the last adjustment as JSON, and the rows that it wrote.
    """
    path = write_book(folder / "0.csv", rows)
    for number, run in enumerate(runs, 1):
        documents, given = run if isinstance(run, tuple) else (run, {})
        positions, path = read_book(path), folder / f"{number}.csv"
        result = adjust(documents, positions, market_data(given), out=path, **options).to_json()
    return result, read_csv(path)


def statuses(result):
    return [row["status"] for row in result["rows"]]


def after(result, *columns, row=0):
    return tuple(result["rows"][row]["after"].get(column) for column in columns)


def codes(result, severity="warning"):
    return [finding["code"] for finding in result["findings"] if finding["severity"] == severity]


def delivered(result, row=0):
    return [(part["isin"], part["shares"], part["cash_fraction"]) for part in after(result, "deliverable", row=row)[0]]
