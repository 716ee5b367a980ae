"""Writes an adjusted book as a workbook: the rows with their changes marked, and how they came about."""

import datetime
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice
from typing import BinaryIO, Literal

from engine.applying.series import Series, contract_value
from eurex_notices.books import limits
from eurex_notices.books.adjusted import Adjustment
from eurex_notices.books.book import Book
from eurex_notices.books.bookings import HEADINGS, Booking
from eurex_notices.books.dates import Day
from eurex_notices.books.errors import BookError, CellError
from eurex_notices.books.headings import FIGURE_COLUMNS
from eurex_notices.books.history import CHANGING
from eurex_notices.books.layout import Layout
from eurex_notices.books.numbers import Exact, read_number
from eurex_notices.books.sheets import Cell, Sheet, cell_of, write_workbook

_OUR_FIGURES = ("equalization_payment", "close_out_price")
_NUMERIC = (*FIGURE_COLUMNS, "version", *_OUR_FIGURES, *(f"{column}_before" for column in CHANGING[1:]))
_VALUES = ("value_before", "value_after")
_CELLS_KEPT = 200_000
_Role = Literal["text", "expiry", "figure", "our figure", "new figure", "new text"]
_TOO_LONG = f"a workbook is limited to {limits.MAX_XLSX_ROWS:,} rows; write a .csv instead"


def write_xlsx(adjustment: Adjustment, file: BinaryIO) -> None:
    if sum(adjustment.counts.values()) > limits.MAX_XLSX_ROWS:
        raise BookError(_TOO_LONG)
    layout = Layout(adjustment.plans, adjustment.book)
    headings = [*layout.headings, *(name for name in _VALUES if name not in layout.headings)]
    _write(adjustment, file, ("Adjusted book", headings, _rows(adjustment, layout, headings)))


def write_bookings_xlsx(adjustment: Adjustment, file: BinaryIO) -> None:
    bookings = list(islice(adjustment.bookings(), limits.MAX_XLSX_ROWS + 1))
    if len(bookings) > limits.MAX_XLSX_ROWS:
        raise BookError(_TOO_LONG)
    _write(adjustment, file, ("Bookings", HEADINGS, map(_booking_row, bookings)))


def _write(adjustment: Adjustment, file: BinaryIO, sheet: Sheet) -> None:
    write_workbook(file, [sheet, ("Explanation", ("item", "detail"), _explanation(adjustment))])


def _booking_row(booking: Booking) -> list[object]:
    special = {"expiry": _day(booking.expiry), "indicative": "yes" if booking.indicative else None}
    return [special[name] if name in special else getattr(booking, name) for name in HEADINGS]


def _day(iso: str | None) -> datetime.date | str | None:
    """A month stays text, since as a date it would name a day."""
    return datetime.date.fromisoformat(iso) if iso and len(iso) == len("YYYY-MM-DD") else iso


def _rows(adjustment: Adjustment, layout: Layout, headings: list[str]) -> Iterator[list[Cell]]:
    book, columns = adjustment.book, layout.columns
    roles: list[_Role] = ["text"] * len(layout.headings)
    for name in (name for name in (*_NUMERIC, "expiry") if name in columns):
        roles[columns[name]] = "expiry" if name == "expiry" else "figure"
    # New figures have a point; those copied from the book have its mark.
    written: list[tuple[int, _Role]] = [
        *((columns[name], "new text" if name == "product" else "new figure") for name in CHANGING if name in columns),
        *((columns[name], "our figure") for name in _OUR_FIGURES if name in columns),
        *((index, "new text") for index in book.symbols),
    ]
    before_at, after_at = (headings.index(name) for name in _VALUES)
    rest, width = [cell_of(None)] * (len(headings) - len(roles)), len(book.headings)
    cell, value = (lru_cache(maxsize=_CELLS_KEPT, typed=True)(partial(make, book)) for make in (_cell, _value))
    for _, cells, outcome in adjustment.again(layout):
        texts = outcome.pick(cells + outcome.texts)
        row = [*map(cell, texts, roles), *rest]
        if outcome.applied:
            for index, role in written:
                if texts[index] != (cells[index] if index < width else ""):
                    row[index] = cell(texts[index], role)
            first, last = outcome.applied[0], outcome.applied[-1]
            each = book.columns.get("strike" if first.is_option else "settlement_price")
            if each is None or outcome.is_particular or first.is_lepo:
                row[before_at], row[after_at] = cell_of(first.values()[0]), cell_of(last.values()[1])
            else:  # the outcome is shared with rows of other strikes or prices
                row[before_at] = value(cells[each], first.before.contract_size, False)
                row[after_at] = value(texts[each], last.after.contract_size, texts[each] != cells[each])
        yield row


def _cell(book: Book, text: str, role: _Role) -> Cell:
    value: object = text
    with suppress(CellError):
        if isinstance(text, Day):
            value = _day(text)
        elif text and role == "expiry":
            value = _expiry(book, text)
        elif isinstance(text, Exact):
            value = Decimal(text)
        elif text and role.endswith("figure"):
            value = read_number(text, book.decimal_mark if role == "figure" else ".")
    return cell_of(value, is_changed=role in ("new text", "new figure"))


def _value(book: Book, text: str, size: Decimal | None, is_new: bool) -> Cell:
    """Of one contract with this strike or price."""
    with suppress(CellError):
        if size and (each := read_number(text, ".") if is_new else book.readers["strike"](text)) is not None:
            return cell_of(contract_value(Series(0, strike=each, contract_size=size), True, None))
    return cell_of(None)


def _expiry(book: Book, text: str) -> object:
    day = _day(book.readers["expiry"](text))
    return day if isinstance(day, datetime.date) else Decimal(text) if isinstance(text, Exact) else text


def _explanation(adjustment: Adjustment) -> Iterator[tuple[str, object]]:
    yield from ((finding.severity, finding.message) for finding in adjustment.findings)
    for plan in adjustment.plans:
        yield "company", plan.notice.company
        yield "event", ", ".join(plan.notice.actions).replace("_", " ")
        yield "event ID", plan.mark.event
        yield "products", ", ".join(plan.products)
        yield "effective date", plan.date
        yield "R-factor", None if plan.r_factor is None else f"{plan.r_factor:f}"
        yield from (("method", line) for line in plan.explanation)
    yield from ((f"rows {status.replace('_', ' ')}", str(count)) for status, count in adjustment.counts.items())
    yield from ((f"against Eurex: {name.replace('_', ' ')}", str(n)) for name, n in adjustment.reconciliation.items())
    yield from ((f"column {name}", heading) for name, heading in adjustment.book.mapping.items())
