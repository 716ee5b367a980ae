"""What a book's other columns and lines leave in doubt about who holds how much."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import islice

from eurex_notices.books.book import Book
from eurex_notices.books.column_contents import are_days, is_no_quantity
from eurex_notices.books.errors import BookError, CellError, column_letter
from eurex_notices.books.headings import HOLDER
from eurex_notices.books.held_rows import HeldRow, finding_on
from eurex_notices.books.words import simplified
from normalize.schema import Finding

_LIKE_SHORT = {"s", "v", "sh", "w", "d", "-1"}
_NOT_HELD = re.compile(
    "closed|cancell?ed|deleted|void|rejected|expired|exercised|assigned|pending|inactive|simulated|geschlossen|"
    "glattgestellt|storniert|storno|gelöscht|verfallen|ausgeübt|zugeteilt|inaktiv|simuliert|geplant"
)
_DAY_OF_CLOSING = re.compile("clos|cancel|exit|glattgest|schliess|geschlossen|storn")
_ROWS_COMPARED = 2000


def heading_of(book: Book, index: int) -> str:
    return repr(book.headings[index][:40]) if book.headings[index] else column_letter(index)


def doubts_on_rows(book: Book, rows: Sequence[HeldRow], holders: Sequence[int]) -> Iterator[Finding]:
    if rows and "position" in book.columns and "position" not in book.names.named:
        yield from _on_other_quantities(book)
    rows = [row for row in rows if row.quantity]
    nameless = [row for row in rows if holders and holders[0] not in row.texts]
    if len(nameless) < len(rows):
        text, remedy = "Rows have no holder, though others do", "If the one above is meant, fill it in."
        yield from finding_on(nameless, "no_holder", "warning", text, remedy)
    elif rows:
        holders = []
    captions = [line for line in book.captions if HOLDER.search(simplified(line.split()[0]))]
    if rows and captions and not holders and "account" not in book.names.named:
        message = f"Lines such as {captions[0][:40]!r} seem to name holders, but only a column can. Add one."
        yield Finding(code="no_holder", severity="warning", message=message)
    is_unsigned = "position" in book.columns and "side" not in (*book.columns, *book.names.named)
    is_unsigned = is_unsigned and all(row.quantity > 0 for row in rows)
    for index in book.unknown_columns:
        yield from _on_unknown_column(book, index, rows, is_unsigned)


def _on_unknown_column(book: Book, index: int, rows: Sequence[HeldRow], is_unsigned: bool) -> Iterator[Finding]:
    heading, texts = heading_of(book, index), {row.texts.get(index, "") for row in rows}
    if gone := {text for text in texts if _NOT_HELD.fullmatch(text.lower())}:
        text = f"Rows are counted as held, though the column {heading} says {min(gone)!r}"
        marked = (row for row in rows if row.texts.get(index) in gone)
        yield from finding_on(marked, "unknown_column", "warning", text, "If they are not, remove them.")
    name = simplified(book.headings[index])
    if _DAY_OF_CLOSING.search(name) and "" in texts and are_days(list(texts)):
        text = f"Rows are counted as held, though the column {heading} gives a day for them"
        ended = (row for row in rows if index in row.texts)
        yield from finding_on(ended, "unknown_column", "warning", text, "If they are closed, remove them.")
    if is_unsigned and len(book.sample(index)) <= 2 and not re.search("sett|status|delta|pnl|valu|wert", name):
        text = f"All positions are taken as long, though the column {heading} may mark short ones"
        remedy = "If it does, give --column side=HEADING; if not, --column side=."
        marked = (row for row in rows if row.texts.get(index, "").lower() in _LIKE_SHORT)
        yield from finding_on(marked, "unknown_column", "warning", text, remedy)


def _on_other_quantities(book: Book) -> Iterator[Finding]:
    meanings = {index: book.names.meaning(book.headings[index])[0] for index in book.unknown_columns}
    rivals = [i for i, name in meanings.items() if name == "position" and not is_no_quantity(book.sample(i))]
    differing = [index for index in rivals if not all(_agrees(book, index, *row) for row in _first_rows(book))]
    short = book.columns.get("short")
    if (
        short is not None
        and short != book.columns.get("side")
        and not all(_is_net(book, *row) for row in _first_rows(book))
    ):
        differing.append(short)
    for index in differing:
        own, other = heading_of(book, book.columns["position"]), heading_of(book, index)
        message = (
            f"The position is taken from {own}, but {other} does not fit it. Choose with --column position=HEADING."
        )
        yield Finding(code="unknown_column", severity="warning", message=message)


def _first_rows(book: Book) -> Iterator[tuple[int, list[str]]]:
    return islice(book.rows(), _ROWS_COMPARED)


def _agrees(book: Book, other: int, number: int, cells: list[str]) -> bool:
    """The other column may count shares, or leave out the sign."""
    try:
        contracts, size = (book.value(number, cells, name) or 0 for name in ("position", "contract_size"))
        figure = book.readers["position"](cells[other]) or 0
    except (BookError, CellError):
        return True
    is_signed_alike = figure >= 0 or contracts < 0 or "side" in book.columns
    return not figure or (abs(figure) in (abs(contracts), abs(contracts) * size) and is_signed_alike)


def _is_net(book: Book, number: int, cells: list[str]) -> bool:
    try:
        net = book.position(number, cells) or Decimal(0)
        long, short = (book.value(number, cells, name) or 0 for name in ("long", "short"))
    except BookError:
        return True
    return bool(net == long - abs(short) if "long" in book.columns else not short or net < 0)


def doubts_on_netting(book: Book, groups: Sequence[list[HeldRow]], has_holders: bool) -> list[Finding]:
    """Each group's rows are added up. Where that hides a position, the book must leave no doubt that it is meant."""
    sides = [book.columns[name] for name in ("long", "short") if name in book.columns]

    def is_gross(row: HeldRow) -> bool:
        if "side" in book.columns:
            return row.texts.get(book.columns["side"], "").lower() in ("long", "l") and bool(row.quantity)
        return len(sides) == 2 and all(row.texts.get(index, "").strip("0.,-") for index in sides)

    if not (has_holders or "opened" in book.columns or "account" in book.names.named):
        opposed = [rows for rows in groups if min(r.quantity for r in rows) < 0 < max(r.quantity for r in rows)]
        text = "Long and short rows of one series are netted, since no column names a holder"
        remedy = "If one does, give --column account=HEADING; if there is only one holder, --column account=."
        if opposed:
            return finding_on((row for rows in opposed for row in rows), "no_holder", "warning", text, remedy)
    # An omnibus account holds both sides at once.
    hidden = [rows for rows in groups if not sum(row.quantity for row in rows) and any(map(is_gross, rows))]
    text = "Long and short positions of one holder cancel out, so no line is booked for them"
    return finding_on((row for rows in hidden for row in rows), "gross_position", "warning", text)
