"""Workbooks in each format, from rows of text, numbers and dates."""

import datetime
import io
import struct
import zipfile
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from openpyxl import Workbook

from tests.eurex_notices.arrivals.packing import compound_file

_ODF = "urn:oasis:names:tc:opendocument:xmlns"
_ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"


class Shown(NamedTuple):
    """A value in a number format, and the text that this gives."""

    value: object
    format: str
    text: str


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(rows, merged=()):
    """`merged` has a column with its first and last row, counted from 0. Text that begins with # is an error value."""
    workbook, file = Workbook(), io.BytesIO()
    for row in rows:
        workbook.active.append([value.value if isinstance(value, Shown) else value for value in row])
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, Shown):
                workbook.active.cell(number, column).number_format = value.format
    for column, first, last in merged:
        workbook.active.merge_cells(None, first + 1, column + 1, last + 1, column + 1)
    workbook.save(file)
    return file.getvalue()


def ods(rows, merged=()):
    spans = {(first, column): last - first + 1 for column, first, last in merged}

    def placed(row, column, value):
        span = f' table:number-rows-spanned="{spans[row, column]}"' if (row, column) in spans else ""
        return cell(value).replace("<table:table-cell", "<table:table-cell" + span)

    def cell(value):
        if isinstance(value, Shown):
            return cell(value.value).replace("/>", f"><text:p>{value.text}</text:p></table:table-cell>")
        if value is None:
            return "<table:table-cell/>"
        if isinstance(value, datetime.date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        if value.startswith("#"):
            result = 'table:formula="of:=NA()" office:value-type="string" office:string-value=""'
            return f"<table:table-cell {result}><text:p>{value}</text:p></table:table-cell>"
        if value.startswith("="):
            return f"<table:table-cell table:formula={quoteattr('of:' + value)}/>"
        return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'

    names = " ".join(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "table", "text"))
    lines = ("".join(placed(r, c, value) for c, value in enumerate(row)) for r, row in enumerate(rows))
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    # As LibreOffice does, the sheet is filled up with empty rows.
    body += (
        '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/>'
    )
    table = f'<table:table table:name="Book">{body}</table:table-row></table:table>'
    content = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": _ODS_TYPE,
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{_ODF}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {names}>{content}</office:document-content>",
        }
    )


def xls(rows, merged=()):
    """BIFF8. Its cell formats are general, a date, and those of the shown values."""
    own = list(dict.fromkeys(value.format for row in rows for value in row if isinstance(value, Shown)))

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def start(part):
        return record(0x0809, struct.pack("<HH12x", 0x0600, part))

    def cell(row, column, value, style=None):
        if isinstance(value, Shown):
            return cell(row, column, value.value, 2 + own.index(value.format))
        if value == "#N/A":
            return record(0x0205, struct.pack("<3HBB", row, column, 0, 0x2A, 1))
        if value == "#DIV/0!":  # as a formula's result
            return record(0x0006, struct.pack("<3H6BH6xH2B", row, column, 0, 2, 0, 7, 0, 0, 0, 0xFFFF, 2, 0x1C, 7))
        if isinstance(value, str):
            return record(0x0204, struct.pack("<4HB", row, column, 0, len(value), 1) + value.encode("utf-16-le"))
        is_date = isinstance(value, datetime.date)
        number = (value - datetime.date(1899, 12, 30)).days if is_date else value
        return record(0x0203, struct.pack("<3Hd", row, column, style or is_date, number))

    def head(sheet_at):
        codes = dict(enumerate(own, 164))
        formats = b"".join(record(0x041E, struct.pack("<HHB", n, len(c), 0) + c.encode()) for n, c in codes.items())
        formats += b"".join(record(0x00E0, struct.pack("<HH16x", 0, number)) for number in (0, 14, *codes))
        return start(0x05) + formats + record(0x0085, struct.pack("<IHBB", sheet_at, 0, 4, 0) + b"Book") + record(0x0A)

    cells = (cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row) if value is not None)
    merges = b"".join(record(0xE5, struct.pack("<5H", 1, first, last, c, c)) for c, first, last in merged)
    stream = head(len(head(0))) + start(0x10) + b"".join(cells) + merges + record(0x0A)
    return compound_file({"Workbook": stream})
