"""Columns of dates under unknown headings. One may be the book's day, or the day of a trade after the ex date."""

import datetime
from collections.abc import Iterator, Mapping
from contextlib import suppress

from eurex_notices.books.book import Book
from eurex_notices.books.column_contents import are_days
from eurex_notices.books.errors import CellError
from eurex_notices.books.headings import EXPIRY, HARMLESS_DAY
from eurex_notices.books.words import simplified
from normalize.schema import Finding


def late_dates(book: Book, ex_dates: Mapping[str, datetime.date]) -> Iterator[Finding]:
    """`ex_dates` has, by product, the earliest of the events that were applied. Earlier dates change nothing."""
    if {"as_of", "opened"} & book.names.named.keys():
        return
    headings = {index: simplified(book.headings[index]) for index in book.unknown_columns}
    columns = [
        index
        for index, heading in headings.items()
        if not (HARMLESS_DAY.search(heading) or EXPIRY.search(heading)) and are_days(book.sample(index))
    ]
    expiry = book.index("expiry")
    for number, cells in book.rows() if columns and ex_dates else ():
        for index in columns.copy() if (ex_date := ex_dates.get(book.code(cells) or "")) else ():
            with suppress(CellError):
                day = book.read_date(cells[index]) or ""
                if day > str(ex_date) and day != book.read_date(cells[expiry]):
                    columns.remove(index)
                    yield _finding(book.headings[index][:40], number, day)


def _finding(heading: str, number: int, day: str) -> Finding:
    message = (
        f"The column {heading!r} holds a day after the ex date, first in row {number} ({day}). If it is the book's day "
        f'or the trade\'s, give --column "as_of={heading}" or "opened={heading}"; if neither, --column opened=.'
    )
    return Finding(code="unknown_column", severity="warning", message=message)
