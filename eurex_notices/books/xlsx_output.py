"""Writes an adjusted book as a workbook: the rows with their changes marked, and how they came about."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import tee
from typing import BinaryIO

from openpyxl import Workbook

from engine.series import contract_values
from eurex_notices.books import limits
from eurex_notices.books.adjusted import Adjustment
from eurex_notices.books.columns import FIGURE_COLUMNS
from eurex_notices.books.errors import BookError, CellError
from eurex_notices.books.layout import CHANGING, Layout
from eurex_notices.books.numbers import Exact, read_number
from eurex_notices.books.sheets import Changed, add_sheet

_NUMERIC = (*FIGURE_COLUMNS, "version", "equalization_payment", *(f"{column}_before" for column in CHANGING[1:]))
_VALUES = ("value_before", "value_after")


def write_xlsx(adjustment: Adjustment, file: BinaryIO) -> None:
    if sum(adjustment.counts.values()) > limits.MAX_XLSX_ROWS:
        raise BookError(f"a workbook is limited to {limits.MAX_XLSX_ROWS:,} rows; write a .csv instead")
    layout = Layout(adjustment.plan, adjustment.book)
    headings = [*layout.headings, *(name for name in _VALUES if name not in layout.headings)]
    workbook = Workbook(write_only=True)
    add_sheet(workbook, "Adjusted book", headings, _rows(adjustment, layout, headings))
    add_sheet(workbook, "Explanation", ("item", "detail"), _explanation(adjustment))
    workbook.save(file)


def _rows(adjustment: Adjustment, layout: Layout, headings: list[str]) -> Iterator[list[object]]:
    book, columns = adjustment.book, layout.columns
    numeric = {columns[name] for name in _NUMERIC if name in columns}
    changing = {columns[name] for name in CHANGING if name in columns}
    value_columns = [headings.index(name) for name in _VALUES]
    entries, again = tee(adjustment.entries())
    for (_, cells, _, change), texts in zip(entries, layout.rows(again), strict=True):
        row: list[object] = [*texts, *[None] * (len(headings) - len(texts))]
        for index, text in enumerate(texts):
            is_new = text != (cells[index] if index < len(cells) else "")
            if isinstance(text, Exact):
                row[index] = Decimal(text)
            elif text and index in numeric:
                # New figures have a point; those copied from the book have its mark.
                is_ours = index == columns["equalization_payment"] or (is_new and index in changing)
                with suppress(CellError):
                    row[index] = read_number(text, "." if is_ours else book.decimal_mark)
            if is_new and index in changing:
                row[index] = Changed(row[index])
        values = contract_values(adjustment.plan, *change[1:]) if change else None
        for index, value in zip(value_columns, values or (None, None), strict=True):
            row[index] = value
        yield row


def _explanation(adjustment: Adjustment) -> Iterator[tuple[str, object]]:
    notice = adjustment.plan.notice
    yield from ((finding.severity, finding.message) for finding in adjustment.findings)
    yield "company", notice.company
    yield "event", ", ".join(notice.actions).replace("_", " ")
    yield "effective date", adjustment.plan.date
    yield "R-factor", None if adjustment.r_factor is None else f"{adjustment.r_factor:f}"
    yield from (("method", line) for line in adjustment.explanation)
    yield from ((f"rows {status.replace('_', ' ')}", str(count)) for status, count in adjustment.counts.items())
