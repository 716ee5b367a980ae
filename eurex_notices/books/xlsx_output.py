"""Writes an adjusted book as a workbook: the rows with their changes marked, and how they came about."""

import datetime
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice
from typing import BinaryIO, Literal

from eurex_notices.books import limits
from eurex_notices.books.adjusted import Adjustment
from eurex_notices.books.book import Book
from eurex_notices.books.bookings import HEADINGS, Booking
from eurex_notices.books.dates import Day
from eurex_notices.books.errors import BookError, CellError
from eurex_notices.books.headings import FIGURE_COLUMNS
from eurex_notices.books.history import CHANGING
from eurex_notices.books.layout import Layout, new_values
from eurex_notices.books.numbers import Exact, read_number
from eurex_notices.books.sheets import Cell, Sheet, cell_of, write_workbook

_OUR_FIGURES = ("equalization_payment", "close_out_price")
_NUMERIC = (*FIGURE_COLUMNS, "version", *_OUR_FIGURES, *(f"{column}_before" for column in CHANGING[1:]))
_VALUES = ("value_before", "value_after")
_CELLS_KEPT = 200_000
_Role = Literal["text", "expiry", "figure", "our figure"]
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
    changing = [columns[name] for name in CHANGING if name in columns]
    before_at, after_at = (headings.index(name) for name in _VALUES)
    rest = [cell_of(None)] * (len(headings) - len(roles))
    cell = lru_cache(maxsize=_CELLS_KEPT, typed=True)(partial(_cell, book))
    for _, cells, outcome in adjustment.again(layout, exact=True):
        texts = outcome.pick(cells + outcome.texts)
        row = [*map(cell, texts, roles), *rest]
        if outcome.applied:
            # New figures have a point; those copied from the book have its mark.
            ours = [*new_values(outcome), "close_out_price", *(() if outcome.payment is None else _OUR_FIGURES)]
            for index in (columns[name] for name in ours if name in columns and book.decimal_mark != "."):
                row[index] = cell(texts[index], "our figure" if roles[index] == "figure" else roles[index])
            for index in (*changing, *(outcome.symbols or ())):
                if texts[index] != (cells[index] if index < len(cells) else ""):
                    row[index] = row[index].changed()
            values = [change.values() for change in outcome.applied]
            row[before_at], row[after_at] = cell_of(values[0][0]), cell_of(values[-1][1])
        yield row


def _cell(book: Book, text: str, role: _Role) -> Cell:
    if isinstance(text, Day):
        return cell_of(_day(text))
    if isinstance(text, Exact) and role != "expiry":
        return cell_of(Decimal(text))
    with suppress(CellError):
        if text and role == "expiry":
            return cell_of(_expiry(book, text))
        if text and role != "text":
            return cell_of(read_number(text, book.decimal_mark if role == "figure" else "."))
    return cell_of(text)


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
