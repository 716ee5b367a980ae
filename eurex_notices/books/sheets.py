"""Formatted worksheets in which text stays text and figures keep their decimals."""

import datetime
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain, islice
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.properties import PageSetupProperties

from engine.rules import decimals_of
from eurex_notices.books.errors import column_letter
from eurex_notices.books.safety import xml_safe

_HEADING_FONT, _HEADING_FILL = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="1F3864")
_CHANGED_FILL = PatternFill("solid", fgColor="FFF2CC")
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_WIDEST = 90
_SPREADSHEET_DIGITS = 15


class Changed:
    """A value to be shown as one that the adjustment changed."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __str__(self) -> str:
        return str(self.value)


def add_sheet(workbook: Workbook, title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Streams the rows into a write-only workbook. The first of them set the column widths."""
    sheet, rows = workbook.create_sheet(title), iter(rows)
    first = list(islice(rows, 200))
    for index, heading in enumerate(headings):
        longest = max([len(heading) + 2, *(len(str(row[index])) for row in first if row[index] is not None)])
        sheet.column_dimensions[column_letter(index)].width = min(longest, _WIDEST) + 2
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = "landscape", 1, 0
    header = [_cell(sheet, heading or " ") for heading in headings]
    for cell in header:
        cell.font, cell.fill = _HEADING_FONT, _HEADING_FILL
    sheet.append(header)
    count = 1
    for row in chain(first, rows):
        sheet.append([_cell(sheet, value) for value in row])
        count += 1
    sheet.auto_filter.ref = f"A1:{column_letter(len(headings) - 1)}{count}"


def _cell(sheet: Any, value: object) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, Changed):
        cell = _cell(sheet, value.value) or WriteOnlyCell(sheet)
        cell.fill = _CHANGED_FILL
    elif isinstance(value, datetime.date):
        cell = WriteOnlyCell(sheet, value)  # type: ignore[arg-type]
        cell.number_format = "yyyy-mm-dd"
    elif isinstance(value, int):
        cell = WriteOnlyCell(sheet, value)
    elif isinstance(value, Decimal) and len(value.as_tuple().digits) <= _SPREADSHEET_DIGITS:
        cell = WriteOnlyCell(sheet, value)  # type: ignore[arg-type]
        cell.number_format = f"0.{'0' * decimals_of(value)}".rstrip(".")
    else:
        cell = WriteOnlyCell(sheet, xml_safe(str(value)))
        cell.data_type = "s"  # openpyxl would take a leading = for a formula
        if len(str(value)) > _WIDEST:
            cell.alignment = _WRAPPED
    return cell


def write_workbook(file: BinaryIO, sheets: Iterable[tuple[str, Sequence[str], Iterable[Sequence[object]]]]) -> None:
    workbook = Workbook(write_only=True)
    for title, headings, rows in sheets:
        add_sheet(workbook, title, headings, rows)
    workbook.save(file)
