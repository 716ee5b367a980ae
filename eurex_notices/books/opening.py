"""Opens a file as a table, whatever its format, which its content tells."""

import io
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from eurex_notices.books import limits
from eurex_notices.books.columns import ColumnNames
from eurex_notices.books.csv_input import Opener, open_csv
from eurex_notices.books.errors import BookError
from eurex_notices.books.table import Table

_HELD_IN_MEMORY = 8_000_000  # bytes; a larger file is opened again for each pass
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def open_table(path: Path, names: ColumnNames, encoding: str | None = None, sheet: str | None = None) -> Table:
    try:
        opener, size = _opener(path)
        with opener() as file:
            start = file.read(4)
            limit = limits.MAX_XLSX_BYTES if start in (_ZIP, _OLE) else limits.MAX_CSV_BYTES
            if size > limit:
                raise BookError(f"the file is larger than the limit of {limit // 10**6} MB")
            if start not in (_ZIP, _OLE):
                return open_csv(opener, encoding, names)
            from eurex_notices.books.workbook.reading import open_workbook  # a CSV needs none of it

            return open_workbook(start + file.read(), sheet, names)
    except OSError as error:
        raise BookError(f"the file cannot be read: {error.strerror}") from None


def _opener(path: Path) -> tuple[Opener, int]:
    with path.open("rb") as file:
        start = file.read(_HELD_IN_MEMORY + 1)
    if len(start) <= _HELD_IN_MEMORY:
        return (lambda: io.BytesIO(start)), len(start)
    if not path.is_file():
        raise BookError("a book this large must be a file, not a pipe")
    first = path.stat()

    def reopen() -> BinaryIO:
        with suppress(OSError):
            if (path.stat().st_mtime_ns, path.stat().st_size) == (first.st_mtime_ns, first.st_size):
                return path.open("rb")
        raise BookError("the file changed while it was being adjusted; run it again once the file is complete")

    return reopen, first.st_size
