"""Formatted worksheets in which text stays text and figures keep their decimals."""

import datetime
import tempfile
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from itertools import chain, islice
from typing import Any, BinaryIO, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from engine.rules import decimals_of
from eurex_notices.books.safety import xml_safe

Sheet = tuple[str, Sequence[str], Iterable[Sequence[object]]]  # title, headings, rows

_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3864"}
_CHANGED = {"bg_color": "#FFF2CC"}
_WRAPPED = {"text_wrap": True, "valign": "top"}
_WIDEST = 90
_SPREADSHEET_DIGITS = 15
_EPOCH = datetime.date(1899, 12, 30).toordinal()


class Changed:
    """A value to be shown as one that the adjustment changed."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __str__(self) -> str:
        return str(self.value)


class Cell(NamedTuple):
    """A value as it is stored and shown. A caller whose values repeat may keep these, and give them in a row."""

    content: str | float | None
    number_format: str = ""
    is_changed: bool = False
    length: int = 0

    def changed(self) -> "Cell":
        return Cell(self.content, self.number_format, True, self.length)


def cell_of(value: object) -> Cell:
    if isinstance(value, Changed):
        return cell_of(value.value).changed()
    if value is None or value == "":
        return Cell(None)
    length = len(str(value))
    if isinstance(value, datetime.date):
        return Cell(value.toordinal() - _EPOCH, "yyyy-mm-dd", length=length)
    if isinstance(value, int):
        return Cell(value, length=length)
    if isinstance(value, Decimal) and value.is_finite() and len(value.as_tuple().digits) <= _SPREADSHEET_DIGITS:
        # A spreadsheet stores a binary number, which gives these digits back.
        return Cell(float(value), f"0.{'0' * decimals_of(value)}".rstrip("."), length=length)
    return Cell(xml_safe(str(value)), length=length)


def write_workbook(file: BinaryIO, sheets: Iterable[Sheet]) -> None:
    """Streams the rows. The first of them set the column widths. Raises OSError."""
    with tempfile.TemporaryDirectory() as folder:  # so that nothing stays behind if a row raises an error
        workbook = Workbook(file, {"constant_memory": True, "tmpdir": folder})
        try:
            for title, headings, rows in sheets:
                _add_sheet(workbook, title, headings, rows)
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in workbook.worksheets():
                sheet.row_data_fh.close()


def _add_sheet(workbook: Any, title: str, headings: Sequence[str], values: Iterable[Sequence[object]]) -> None:
    sheet = workbook.add_worksheet(title)
    rows = ([value if isinstance(value, Cell) else cell_of(value) for value in row] for row in values)
    first, heading_style = list(islice(rows, 200)), workbook.add_format(_HEADING)
    for column, heading in enumerate(headings):
        longest = max([len(heading) + 2, *(row[column].length for row in first)])
        sheet.set_column(column, column, min(longest, _WIDEST) + 2)
        _write_text(sheet, 0, column, xml_safe(heading) or " ", heading_style)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)

    @cache
    def style_of(number_format: str, is_changed: bool, is_long: bool) -> Any:
        style = (_CHANGED if is_changed else {}) | (_WRAPPED if is_long else {})
        style |= {"num_format": number_format} if number_format else {}
        return workbook.add_format(style) if style else None

    number = 0
    for number, row in enumerate(chain(first, rows), 1):
        for column, (content, number_format, is_changed, length) in enumerate(row):
            if content is None and not is_changed:
                continue
            style = style_of(number_format, is_changed, length > _WIDEST)
            if isinstance(content, str):
                _write_text(sheet, number, column, content, style)
            elif isinstance(content, bool) or content is None:
                sheet.write(number, column, content, style)
            else:
                sheet.write_number(number, column, content, style)
    sheet.autofilter(0, 0, number, len(headings) - 1)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)
