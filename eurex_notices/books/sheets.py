"""Formatted worksheets in which text stays text and figures keep their decimals.

XlsxWriter makes the workbook with its styles, header and page setup. The rows are put into that as ready XML: an
adjusted book has twice the cells of its source, and most of them repeat, so each distinct one is worded only once.
"""

import datetime
import io
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from decimal import Decimal
from itertools import product
from typing import IO, Any, BinaryIO, NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter import Workbook

from engine.rules import decimals_of
from eurex_notices.books.errors import column_letter
from eurex_notices.books.safety import xml_safe

Sheet = tuple[str, Sequence[str], Iterable[Sequence[object]]]  # title, headings, rows

_WIDEST, _ROWS_MEASURED = 90, 200
_SPREADSHEET_DIGITS, _MOST_DECIMALS, _LONGEST_TEXT = 15, 20, 32_767
_EPOCH = datetime.date(1899, 12, 30).toordinal()
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3864"}
_CHANGED = {"bg_color": "#FFF2CC"}
_LOOKS: dict[str | int, dict[str, object]] = {
    "plain": {},
    "long": {"text_wrap": True, "valign": "top"},
    "date": {"num_format": "yyyy-mm-dd"},
    **{decimals: {"num_format": f"0.{'0' * decimals}".rstrip(".")} for decimals in range(_MOST_DECIMALS + 1)},
}
# XlsxWriter numbers styles in the order of their first use: the default, the heading's, and then these.
_STYLES = {key: number + bool(number) for number, key in enumerate(product(_LOOKS, (False, True)))}
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


class Cell(NamedTuple):
    """A value as it is stored. A caller whose values repeat may keep these, and give them in a row."""

    xml: str  # what follows the cell's address; empty where there is no cell
    length: int


def cell_of(value: object, is_changed: bool = False) -> Cell:
    """A changed one is highlighted."""
    text = "" if value is None else str(value)
    look: str | int = "plain"
    if not text:
        return Cell(f' s="{_STYLES[look, True]}"/>' if is_changed else "", 0)
    if isinstance(value, Decimal) and value.is_finite() and _fits(value, text):
        look, content = min(decimals_of(value), _MOST_DECIMALS), f"><v>{text}</v>"
    elif isinstance(value, datetime.date):
        look, content = "date", f"><v>{value.toordinal() - _EPOCH}</v>"
    elif isinstance(value, int):
        content = (' t="b"' if isinstance(value, bool) else "") + f"><v>{value:d}</v>"
    else:
        stored = escape(_LIKE_AN_ESCAPE.sub("_x005F_", xml_safe(text[:_LONGEST_TEXT])), {"\r": "&#13;"})
        space = "" if text == text.strip() else ' xml:space="preserve"'
        look, content = "long" if len(text) > _WIDEST else look, f' t="inlineStr"><is><t{space}>{stored}</t></is>'
    style = _STYLES[look, is_changed]
    return Cell(f' s="{style}"{content}</c>' if style else f"{content}</c>", len(text))


def _fits(figure: Decimal, text: str) -> bool:
    return len(text) <= _SPREADSHEET_DIGITS or len(figure.as_tuple().digits) <= _SPREADSHEET_DIGITS


def write_workbook(file: BinaryIO, sheets: Iterable[Sheet]) -> None:
    """Streams the rows. The first of them set the column widths. Raises OSError."""
    frame, bodies = io.BytesIO(), {}
    with ExitStack() as files:
        workbook = Workbook(frame, {"in_memory": True})
        for number, (title, headings, rows) in enumerate(sheets, 1):
            body = files.enter_context(tempfile.TemporaryFile())
            last, widths = _write_rows(body, headings, rows)
            _add_frame(workbook, title, headings, widths, last)
            bodies[f"xl/worksheets/sheet{number}.xml"] = body, f"A1:{column_letter(len(headings) - 1)}{last}"
        workbook.close()
        with zipfile.ZipFile(frame) as parts, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as out:
            for name in parts.namelist():
                with out.open(name, "w") as part:
                    if name in bodies:
                        _fill(part, parts.read(name), *bodies[name])
                    else:
                        part.write(parts.read(name))


def _write_rows(body: IO[bytes], headings: Sequence[str], rows: Iterable[Sequence[object]]) -> tuple[int, list[int]]:
    """Gives the last row's number, and the widths."""
    widths, number = [len(heading) + 2 for heading in headings], 1
    starts = [f'<c r="{column_letter(index)}\0"' for index in range(len(headings))]  # no cell's text holds a NUL
    for number, row in enumerate(rows, 2):
        cells = [value if type(value) is Cell else cell_of(value) for value in row]
        if number <= _ROWS_MEASURED:
            widths = [max(width, cell.length) for width, cell in zip(widths, cells, strict=True)]
        xml = "".join([start + cell.xml for start, cell in zip(starts, cells, strict=True) if cell.xml])
        body.write(f'<row r="\0">{xml}</row>'.replace("\0", str(number)).encode())
    return number, widths


def _add_frame(workbook: Any, title: str, headings: Sequence[str], widths: Sequence[int], last: int) -> None:
    """Its second row uses each style once, and gives way to the real rows."""
    sheet, heading_style = workbook.add_worksheet(title), workbook.add_format(_HEADING)
    for column, (heading, width) in enumerate(zip(headings, widths, strict=True)):
        sheet.set_column(column, column, min(width, _WIDEST) + 2)
        # XlsxWriter would take a text between <r> and </r> for its own markup.
        sheet.write_string(0, column, xml_safe(heading) + " " * (not heading or heading[-4:] == "</r>"), heading_style)
    for column, (look, is_changed) in enumerate(list(_STYLES)[1:]):
        sheet.write_blank(1, column, None, workbook.add_format(_LOOKS[look] | (_CHANGED if is_changed else {})))
    sheet.autofilter(0, 0, last - 1, len(headings) - 1)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _fill(part: IO[bytes], frame: bytes, body: IO[bytes], extent: str) -> None:
    head = re.sub(rb' spans="[0-9:]+"', b"", frame[: frame.index(b'<row r="2"')])
    part.write(re.sub(rb'(?<=<dimension ref=")[^"]*', extent.encode(), head))
    body.seek(0)
    shutil.copyfileobj(body, part)
    part.write(frame[frame.index(b"</sheetData>") :])
