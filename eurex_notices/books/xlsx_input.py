"""Opens a workbook, once it is sure that unpacking it is safe."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any, BinaryIO

from eurex_notices.books import limits
from eurex_notices.books.errors import BookError
from eurex_notices.books.numbers import Exact
from eurex_notices.books.table import NO_HEADER, Table, best_header
from normalize.schema import Finding

_TOO_LARGE = "; save the book as CSV, which may be far larger"
_TOO_MANY_ROWS = f"the workbook has more than {limits.MAX_XLSX_ROWS:,} rows, which is the limit{_TOO_LARGE}"
_TOO_MANY_CELLS = f"the workbook has more than {limits.MAX_XLSX_CELLS:,} cells, which is the limit{_TOO_LARGE}"


def open_xlsx(file: BinaryIO, sheet: str | None) -> Table:
    try:
        _check_size(file)
        return _table(file, sheet)
    except (BookError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook makes openpyxl raise nearly anything
        raise BookError(f"the file is damaged or not an XLSX workbook ({type(error).__name__})") from None


def _check_size(file: BinaryIO) -> None:
    """zipfile never unpacks more than a part declares, so the declared sizes can be trusted."""
    with zipfile.ZipFile(file) as archive:
        parts = archive.infolist()
        sheets = [part for part in parts if re.search(r"worksheets/[^/]*\.xml$", part.filename)]
        others = [part for part in parts if part.filename.endswith((".xml", ".rels")) and part not in sheets[:100]]
        if (
            sum(part.file_size for part in parts) > limits.MAX_XLSX_UNPACKED_BYTES
            or sum(part.file_size for part in others) > limits.MAX_XLSX_PART_BYTES
        ):
            raise BookError(f"the workbook unpacks to more than the limit allows{_TOO_LARGE}")
        cells = 0
        for part in sheets:
            rows = 0
            with archive.open(part) as content:
                while chunk := content.read(1_000_000):
                    rows += chunk.count(b"row>") - chunk.count(b"<row>")
                    cells += chunk.count(b"<c ") + chunk.count(b"<c>") + chunk.count(b"<c/")
                    if rows > limits.MAX_XLSX_ROWS + limits.MAX_TITLE_ROWS:
                        raise BookError(_TOO_MANY_ROWS)
                    if cells > limits.MAX_XLSX_CELLS:
                        raise BookError(_TOO_MANY_CELLS)


def _table(file: BinaryIO, wanted: str | None) -> Table:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        workbook = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        sheets = [sheet for sheet in workbook.worksheets if wanted in (None, sheet.title)]
        if not sheets:
            raise BookError(f"there is no sheet {wanted!r}; the workbook has {', '.join(workbook.sheetnames)}")
        scores = {sheet.title: best_header(_rows(sheet))[0] for sheet in sheets}
        books = [sheet for sheet in sheets if scores[sheet.title] >= max(1, min(3, max(scores.values())))]
        if not books:
            raise BookError(NO_HEADER)
        books.sort(key=lambda sheet: sheet.sheet_state != "visible")
        rows = list(_rows(books[0]))
    findings = []
    if len(books) > 1:
        others = ", ".join(sheet.title for sheet in books[1:])
        message = f"Only the sheet {books[0].title} is adjusted, not {others}; --sheet picks another."
        findings.append(Finding(code="other_sheets", severity="warning", message=message))
    index = best_header(rows)[1]
    return Table(index + 1, rows[index], lambda: map(list, islice(rows, index + 1, None)), findings=tuple(findings))


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs declare a range smaller than what they write
    count = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells)
        if count > limits.MAX_XLSX_CELLS:
            raise BookError(_TOO_MANY_CELLS)
        texts = [_text(cell) for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        if number > (limits.MAX_XLSX_ROWS + limits.MAX_TITLE_ROWS if texts else 2**20):
            raise BookError(_TOO_MANY_ROWS)
        yield texts


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # A spreadsheet keeps 15 digits; what lies beyond is binary noise. Its format shows the trailing zeros.
        number = Decimal(f"{value:.15g}" if isinstance(value, float) else value)
        shown = re.search(r"0\.(0+)(?![0E%])", cell.number_format or "")
        return Exact(f"{number:.{max(len(shown[1]) if shown else 0, -int(number.as_tuple().exponent), 0)}f}")
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)
