"""Writes an adjusted book or its bookings as CSV, with the delimiter and the decimal mark that the book came with."""

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import BinaryIO

from eurex_notices.books.book import Book
from eurex_notices.books.bookings import HEADINGS, Booking
from eurex_notices.books.numbers import written
from eurex_notices.books.passes import Pass
from eurex_notices.books.safety import defused

_BATCH_ROWS = 128


def has_decimal_comma(book: Book) -> bool:
    """Where semicolons are the only clue, a spreadsheet would take a point for a thousands separator."""
    delimiter = book.table.delimiter
    return delimiter is not None and (book.decimal_mark or ("," if delimiter == ";" else ".")) == ","


def write_csv(run: Pass, file: BinaryIO) -> None:
    rows = (outcome.pick(cells + outcome.texts) for _, cells, outcome in run)
    _write(run.book, run.layout.headings, rows, file)


def write_bookings_csv(book: Book, bookings: Iterable[Booking], file: BinaryIO) -> None:
    write_values_csv(book, HEADINGS, ([getattr(booking, name) for name in HEADINGS] for booking in bookings), file)


def write_values_csv(book: Book, headings: Sequence[str], rows: Iterable[Sequence[object]], file: BinaryIO) -> None:
    mark = "," if has_decimal_comma(book) else "."

    def text(value: object) -> str:
        if isinstance(value, Decimal):
            return written(value).replace(".", mark)
        return "yes" if value is True else "" if value is None or value is False else str(value)

    _write(book, headings, (list(map(text, row)) for row in rows), file)


def _write(book: Book, headings: Sequence[str], rows: Iterator[Sequence[str]], file: BinaryIO) -> None:
    delimiter = book.table.delimiter or ","
    if not book.table.plain_utf8 or book.table.delimiter != ",":
        file.write(codecs.BOM_UTF8)  # without it, Excel takes the file for its own code page
    file.write(csv_text([headings], delimiter).encode(errors="replace"))
    while batch := list(islice(rows, _BATCH_ROWS)):
        file.write(csv_text(batch, delimiter).encode(errors="replace"))


def csv_text(rows: Sequence[Sequence[str]], delimiter: str = ",") -> str:
    """Rows of one length, as csv.writer would write them once formulas are defused, but several times faster."""
    text = "\r\n".join(map(delimiter.join, rows)) + "\r\n"
    is_simple = (
        '"' not in text
        and text.count(delimiter) == len(rows) * (len(rows[0]) - 1)
        and text.count("\n") == text.count("\r") == len(rows)
    )
    if is_simple and not _may_hold_formula(text, delimiter):
        return text
    columns = [_escaped(column, delimiter) for column in zip(*rows, strict=True)]
    return "\r\n".join(map(delimiter.join, zip(*columns, strict=True))) + "\r\n"


def _may_hold_formula(text: str, delimiter: str) -> bool:
    """Errs on the side of yes, but lets hyphens inside a cell and plain negative numbers pass."""
    if "=" in text or "@" in text or (delimiter != "\t" and "\t" in text):
        return True
    end = re.escape(delimiter)
    return any(
        sign in text and re.search(rf"\{sign}(?<!\w.)(?<![\w.] .)(?![0-9.]*(?:,[0-9]+)?[{end}\r])", text)
        for sign in "+-"
    )


def _escaped(column: Sequence[str], delimiter: str) -> Sequence[str]:
    """Looks at the column as a whole first, since few columns hold anything that needs care."""
    text = "\r".join(column) + "\r"
    has_returns = text.count("\r") != len(column)
    if has_returns or _may_hold_formula(text, "\r"):
        column = [defused(cell) for cell in column]
    if has_returns or delimiter in text or '"' in text or "\n" in text:
        needs_quotes = re.compile(f'["\r\n{delimiter}]').search
        column = ['"' + cell.replace('"', '""') + '"' if needs_quotes(cell) else cell for cell in column]
    return column
