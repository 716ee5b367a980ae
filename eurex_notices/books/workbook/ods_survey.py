"""The details of an .ods workbook's sheets. Each cell stores its text as shown, which tells its format."""

import re
import zipfile
from decimal import Decimal
from itertools import product

from eurex_notices.books import limits
from eurex_notices.books.errors import BookError
from eurex_notices.books.numbers import is_error_value
from eurex_notices.books.workbook.details import (
    MOST_ROWS,
    TOO_MANY_CELLS,
    TOO_MANY_ROWS,
    UNPACKS_TOO_LARGE,
    Details,
    Look,
    local,
    xml_parser,
)

_CELLS = ("table-cell", "covered-table-cell")
_MONTH = re.compile(r"([^\W\d]+|\d\d?)[ ./-]+\d{2,4}|\d{4}[./-]\d\d?")


def survey_ods(archive: zipfile.ZipFile) -> list[Details]:
    if archive.getinfo("content.xml").file_size > limits.MAX_XLSX_UNPACKED_BYTES:
        raise BookError(UNPACKS_TOO_LARGE)
    survey = _Survey()
    with archive.open("content.xml") as content:
        survey.parser.ParseFile(content)
    return survey.sheets


class _Survey:
    def __init__(self) -> None:
        self.sheets: list[Details] = []
        self._row = self._column = 0
        self._rows, self._room = 1, limits.MAX_XLSX_CELLS
        self._cell: dict[str, str] = {}
        self._text: str | None = None
        self._looks: list[tuple[int, Look]] = []
        self.parser = xml_parser(self._start)
        self.parser.EndElementHandler, self.parser.CharacterDataHandler = self._end, self._add_text

    def _start(self, tag: str, values: dict[str, str]) -> None:
        tag = local(tag)
        if tag == "table":
            self.sheets.append(Details())
            self._row = 0
        elif tag == "table-row":
            self._rows, self._column = int(values.get("table:number-rows-repeated", 1)), 0
        elif tag in _CELLS:
            self._cell, self._text = {local(name): value for name, value in values.items()}, None
        elif tag == "p":
            self._text = ""  # a comment's paragraphs come before the cell's own

    def _add_text(self, text: str) -> None:
        if self._text is not None and len(self._text) < 100:
            self._text += text

    def _end(self, tag: str) -> None:
        tag = local(tag)
        if tag in _CELLS:
            columns = int(self._cell.get("number-columns-repeated", 1))
            if self._text is not None or self._cell.keys() & {"formula", "value-type", "number-rows-spanned"}:
                self._note_cell(columns)
            self._column += columns
        elif tag == "table-row":
            for row in range(self._row, self._row + self._rows) if self._looks else ():
                self.sheets[-1].add_looks(row, tuple(self._looks))
            self._row, self._looks = self._row + self._rows, []

    def _note_cell(self, repeated: int) -> None:
        self._room -= repeated * self._rows
        if self._room < 0 or self._row + self._rows > MOST_ROWS:
            raise BookError(TOO_MANY_CELLS if self._room < 0 else TOO_MANY_ROWS)
        cell, text, details = self._cell, (self._text or "").strip(), self.sheets[-1]
        columns = range(self._column, self._column + repeated)
        places = product(range(self._row, self._row + self._rows), columns)
        if cell.get("value-type") == "error" or ("formula" in cell and is_error_value(text)):
            details.errors |= dict.fromkeys(places, text if is_error_value(text) else "#N/A")
        elif "formula" in cell and self._text is None and not any(name.endswith("value") for name in cell):
            details.uncalculated += places
        elif look := _look(cell, text):
            self._looks += [(column, look) for column in columns]
        if (spanned := int(cell.get("number-rows-spanned", 1))) > 1:
            details.merged.append((self._column, self._row, self._row + spanned - 1))


def _look(cell: dict[str, str], text: str) -> Look | None:
    if "date-value" in cell:
        return Look(is_month=True) if _MONTH.fullmatch(text) else None
    if "value" not in cell:
        return None
    if re.fullmatch("0[0-9]+", text):
        return Look(digits=len(text))
    shown = re.fullmatch(r"(-?[0-9]+)[.,]([0-9]*0)", text)
    return (
        Look(decimals=len(shown[2])) if shown and Decimal(f"{shown[1]}.{shown[2]}") == Decimal(cell["value"]) else None
    )
