"""Writes an adjusted book as CSV, with the delimiter and the decimal mark that it came with."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import BinaryIO

from engine.plan import Plan
from eurex_notices.books.adjusted import Entry
from eurex_notices.books.book import Book
from eurex_notices.books.layout import Layout
from eurex_notices.books.safety import defused

_BATCH_ROWS = 500


def write_csv(plan: Plan, book: Book, entries: Iterable[Entry], file: BinaryIO) -> None:
    delimiter = book.table.delimiter or ","
    layout = Layout(plan, book, decimal_comma=book.decimal_mark == "," and book.table.delimiter is not None)
    if not book.table.plain_utf8 or book.table.delimiter != ",":
        file.write(codecs.BOM_UTF8)  # without it, Excel takes the file for its own code page
    file.write(csv_text([layout.headings], delimiter).encode())
    rows = layout.rows(entries)
    while batch := list(islice(rows, _BATCH_ROWS)):
        file.write(csv_text(batch, delimiter).encode(errors="replace"))


def csv_text(rows: Sequence[Sequence[str]], delimiter: str = ",") -> str:
    """Rows of one length. Joining is several times faster than csv.writer, and right if no cell needs care."""
    text = "\r\n".join(map(delimiter.join, rows)) + "\r\n"
    is_simple = (
        '"' not in text
        and text.count(delimiter) == len(rows) * (len(rows[0]) - 1)
        and text.count("\n") == text.count("\r") == len(rows)
    )
    if is_simple and not _may_hold_formula(text, delimiter):
        return text
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(_defused_columns(rows))
    return buffer.getvalue()


def _may_hold_formula(text: str, delimiter: str) -> bool:
    """Errs on the side of yes, but lets hyphens inside a cell and plain negative numbers pass."""
    if "=" in text or "@" in text or (delimiter != "\t" and "\t" in text):
        return True
    end = re.escape(delimiter)
    return any(
        sign in text and re.search(rf"\{sign}(?<!\w.)(?<![\w.] .)(?![0-9.]*(?:,[0-9]+)?[{end}\r])", text)
        for sign in "+-"
    )


def _defused_columns(rows: Sequence[Sequence[str]]) -> Iterable[Sequence[str]]:
    """Looks at a column as a whole first, since formulas are rare and mostly in one column."""
    columns: list[Sequence[str]] = list(zip(*rows, strict=True))
    for index, column in enumerate(columns):
        text = "\r".join(column) + "\r"
        if text.count("\r") != len(column) or _may_hold_formula(text, "\r"):
            columns[index] = [defused(cell) for cell in column]
    return zip(*columns, strict=True)
