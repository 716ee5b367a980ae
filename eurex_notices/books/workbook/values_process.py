"""A script that gives a workbook's values. It has a process of its own, since a damaged file can abort calamine.

It imports nothing of the product, so that it starts at once.
"""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def _sheets(data: bytes, most_rows: int, most_cells: int) -> list[Any] | str:
    """Each sheet's number, title, visibility and rows; or the name of the limit that it passes."""
    workbook, sheets, cells = CalamineWorkbook.from_filelike(io.BytesIO(data)), [], 0
    for number, about in enumerate(workbook.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            height, width = (end + 1 for end in sheet.end or (0, 0))
            cells += height * width
            if height > most_rows or cells > most_cells:
                return "cells" if cells > most_cells else "rows"
            rows = sheet.to_python(skip_empty_area=False)
            sheets.append((number, about.name, about.visible == SheetVisibleEnum.Visible, rows))
    return sheets


if __name__ == "__main__":
    most_bytes, *limits = map(int, sys.argv[1:])
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
    pickle.dump(_sheets(sys.stdin.buffer.read(), *limits), sys.stdout.buffer)
