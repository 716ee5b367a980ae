"""Opens an XLSX, XLS or ODS workbook as a table: chooses the sheet, and gives its cells as text."""

import io
import pickle
import subprocess
import sys
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from eurex_notices.books import limits
from eurex_notices.books.columns import ColumnNames
from eurex_notices.books.errors import BookError, column_letter
from eurex_notices.books.table import Table, best_header, title_of
from eurex_notices.books.workbook.details import MOST_ROWS, TOO_MANY_CELLS, TOO_MANY_ROWS, Details, cell_text
from eurex_notices.books.workbook.ods_survey import survey_ods
from eurex_notices.books.workbook.xls_survey import survey_xls
from eurex_notices.books.workbook.xlsx_survey import survey_xlsx
from normalize.schema import Finding

_DAMAGED = (
    "the file is damaged, password-protected or too large for an XLSX, an old .xls or an .ods; "
    "save it again as XLSX or CSV"
)
_QUANTITIES = ("position", "long", "short")


@dataclass(frozen=True)
class _Sheet:
    title: str
    is_visible: bool
    values: list[list[Any]]
    details: Details

    def rows(self, most: int | None = None) -> list[list[str]]:
        text_of, looks, rows = lru_cache(maxsize=200_000, typed=True)(cell_text), self.details.looks, []
        for number, values in enumerate(self.values[:most]):
            texts = [value if type(value) is str else text_of(value) for value in values]
            for column, look in looks.get(number, ()):
                if column < len(texts):
                    texts[column] = text_of(values[column], look)
            rows.append(texts)
        for (row, column), text in self.details.errors.items():
            if row < (most or MOST_ROWS) and column < limits.MAX_COLUMNS:
                rows += ([] for _ in range(len(rows), row + 1))
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
        return rows

    def merged_cells(self, rows: list[list[str]]) -> Iterator[tuple[int, int, str]]:
        """Each row and column that a cell above it covers, with that cell's text."""
        covered = (
            (row, column, rows[first][column])
            for column, first, last in self.details.merged
            if first < len(rows) and column < len(rows[first])
            for row in range(first + 1, min(last + 1, len(rows)))
            if column < len(rows[row])
        )
        return islice(covered, limits.MAX_XLSX_CELLS)

    def header(self, names: ColumnNames) -> tuple[int, int, list[str]]:
        """Its score, index and headings. In a header of two rows, most headings are merged across both."""
        rows = self.rows(limits.MAX_TITLE_ROWS) or [[]]
        for row, column, text in self.merged_cells(rows):
            rows[row][column] = text
        score, index = best_header(rows, names)
        ends = (last for column, first, last in self.details.merged if first <= index < last < len(rows))
        end = max(ends, default=index)
        index = end if names.score(rows[end]) == score else index
        return score, index, _trimmed(rows[index])


def open_workbook(data: bytes, wanted: str | None, names: ColumnNames) -> Table:
    """The wanted sheet, or the first visible one that has a book's header."""
    sheets = _sheets(data)
    allowed = [sheet for sheet in sheets if wanted in (None, sheet.title)]
    if not allowed:
        raise BookError(f"there is no sheet {wanted!r}; the workbook has {', '.join(s.title for s in sheets)}")
    scores = {sheet.title: sheet.header(names)[0] for sheet in allowed}
    books = [sheet for sheet in allowed if scores[sheet.title] >= max(1, min(3, max(scores.values())))]
    if not books:
        raise BookError(names.no_header)
    books.sort(key=lambda sheet: not sheet.is_visible)
    findings = []
    if len(books) > 1:
        others = ", ".join(sheet.title for sheet in books[1:])
        message = f"Only the sheet {books[0].title} is adjusted, not {others}; --sheet picks another."
        findings.append(Finding(code="other_sheets", severity="warning", message=message))
    return _table(books[0], names, tuple(findings))


def _table(sheet: _Sheet, names: ColumnNames, findings: tuple[Finding, ...]) -> Table:
    rows, (_, index, headings) = sheet.rows(), sheet.header(names)
    # A quantity that spans several rows is not held by each of them.
    quantities = {column for column, heading in enumerate(headings) if names.meaning(heading)[0] in _QUANTITIES}
    for row, column, text in sheet.merged_cells(rows):
        if row > index and column not in quantities and (any(rows[row])):
            rows[row][column] = text
    body = [row if len(row) == len(headings) else _trimmed(row, len(headings)) for row in rows[index + 1 :]]
    uncalculated = tuple(sorted((row + 1, column) for row, column in sheet.details.uncalculated))
    title = title_of(rows[:index])
    return Table(
        index + 1, headings, lambda: map(list, body), findings=findings, uncalculated=uncalculated, title=title
    )


def _trimmed(cells: list[str], least: int = 0) -> list[str]:
    while len(cells) > least and not cells[-1]:
        cells.pop()
    return cells


def _sheets(data: bytes) -> list[_Sheet]:
    details = _survey(data)
    script = Path(__file__).with_name("values_process.py")
    bounds = map(str, (limits.MAX_CONVERSION_BYTES, MOST_ROWS, limits.MAX_XLSX_CELLS))
    try:
        done = subprocess.run(
            [sys.executable, "-P", script, *bounds],
            input=data,
            capture_output=True,
            timeout=limits.MAX_CONVERSION_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        raise BookError(_unreadable(details)) from None
    content = pickle.loads(done.stdout)  # our own script's output
    if isinstance(content, str):
        raise BookError(TOO_MANY_CELLS if content == "cells" else TOO_MANY_ROWS)
    if any(number >= len(details) for number, *_ in content):
        raise BookError(_DAMAGED)
    return [_Sheet(title, is_visible, values, details[number]) for number, title, is_visible, values in content]


def _survey(data: bytes) -> list[Details]:
    try:
        if not data.startswith(b"PK"):
            return survey_xls(data)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return survey_ods(archive) if "content.xml" in archive.namelist() else survey_xlsx(archive)
    except (BookError, MemoryError):
        raise
    except Exception:  # a damaged container makes its readers raise nearly anything
        raise BookError(_DAMAGED) from None


def _unreadable(details: Sequence[Details]) -> str:
    """calamine stops at the error values that Excel has added of late."""
    for (row, column), text in (error for sheet in details for error in sheet.errors.items()):
        if text not in ("#N/A", "#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!"):
            return f"cell {column_letter(column)}{row + 1} holds the error value {text}; mend it, and save the book"
    return _DAMAGED
