"""The details of an old .xls workbook's sheets, from its BIFF records."""

import io
import struct
from collections.abc import Iterator

from olefile import OleFileIO

from eurex_notices.books.workbook.details import BUILT_IN_FORMATS, Details, Look, look_of

_BEGIN, _END, _SHEET, _FORMAT, _STYLE = 0x0809, 0x000A, 0x0085, 0x041E, 0x00E0
_FORMULA, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FLAG_OR_ERROR, _MERGED = 0x06, 0x0203, 0x027E, 0xBD, 0x0205, 0xE5
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


def survey_xls(data: bytes) -> list[Details]:
    with OleFileIO(io.BytesIO(data)) as container:
        is_biff8 = container.exists("Workbook")
        stream = container.openstream("Workbook" if is_biff8 else "Book").read()
    formats, numbers, starts = dict(BUILT_IN_FORMATS), [], []
    for kind, record in _records(stream, 0):
        if kind == _FORMAT:
            encoding = "utf-16-le" if is_biff8 and record[4] & 1 else "latin-1"
            formats[_word(record, 0)] = record[5 if is_biff8 else 3 :].decode(encoding, "replace")
        elif kind == _STYLE:
            numbers.append(_word(record, 2))
        elif kind == _SHEET:
            starts.append(int.from_bytes(record[:4], "little"))
    looks = {style: look for style, number in enumerate(numbers) if (look := look_of(formats.get(number, "")))}
    sheets = {start: _sheet(stream, start, looks) for start in set(starts)}
    return [sheets[start] for start in starts]


def _word(record: bytes, at: int) -> int:
    return int.from_bytes(record[at : at + 2], "little")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of one part. A sheet may hold a chart, which is a part of its own."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _sheet(stream: bytes, start: int, looks: dict[int, Look]) -> Details:
    details = Details()
    for kind, record in _records(stream, start):
        row, column = _word(record, 0), _word(record, 2)
        if kind == _FLAG_OR_ERROR and record[7]:
            details.errors[row, column] = _ERRORS.get(record[6], "#N/A")
        elif kind == _FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff":
            details.errors[row, column] = _ERRORS.get(record[8], "#N/A")
        elif kind in (_FORMULA, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS):
            styles = [_word(record, at) for at in (range(4, len(record) - 2, 6) if kind == _SHORT_NUMBERS else [4])]
            if found := tuple((at, looks[style]) for at, style in enumerate(styles, column) if style in looks):
                details.add_looks(row, found)
        elif kind == _MERGED:
            details.merged += [(left, top, bottom) for top, bottom, left, _ in struct.iter_unpack("<4H", record[2:])]
    return details
