"""Writes an adjusted book as CSV, with the delimiter and the decimal mark that it came with."""

import codecs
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
    # Where semicolons are the only clue, a spreadsheet would take a point for a thousands separator.
    mark = book.decimal_mark or ("," if delimiter == ";" else ".")
    layout = Layout(plan, book, decimal_comma=mark == "," and book.table.delimiter is not None)
    if not book.table.plain_utf8 or book.table.delimiter != ",":
        file.write(codecs.BOM_UTF8)  # without it, Excel takes the file for its own code page
    file.write(csv_text([layout.headings], delimiter).encode())
    rows = layout.rows(entries)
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
