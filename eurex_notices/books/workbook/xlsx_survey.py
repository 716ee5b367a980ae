"""The details of an .xlsx workbook's sheets, once it is sure that unpacking it is safe."""

import posixpath
import re
import zipfile
from functools import lru_cache
from typing import IO

from eurex_notices.books import limits
from eurex_notices.books.errors import BookError
from eurex_notices.books.workbook.details import (
    BUILT_IN_FORMATS,
    MOST_ROWS,
    TOO_MANY_CELLS,
    TOO_MANY_ROWS,
    UNPACKS_TOO_LARGE,
    Details,
    Look,
    local,
    look_of,
    xml_parser,
)

_Element = tuple[str, dict[str, str]]
_DIGITS = "0123456789"


def survey_xlsx(archive: zipfile.ZipFile) -> list[Details]:
    """One for each sheet. Refuses a workbook past a limit; zipfile unpacks no more than a part declares."""
    parts = archive.infolist()
    sheets = [part for part in parts if re.search(r"worksheets/[^/]*\.xml$", part.filename)][:100]
    others = [part for part in parts if part.filename.endswith((".xml", ".rels")) and part not in sheets]
    if (
        sum(part.file_size for part in parts) > limits.MAX_XLSX_UNPACKED_BYTES
        or sum(part.file_size for part in others) > limits.MAX_XLSX_PART_BYTES
    ):
        raise BookError(UNPACKS_TOO_LARGE)
    names = {part.filename.replace("\\", "/").lower(): part.filename for part in parts}
    workbook = _elements(archive, names["xl/workbook.xml"])
    links = _elements(archive, names["xl/_rels/workbook.xml.rels"])
    targets = {link["Id"]: posixpath.join("/xl", link["Target"]) for tag, link in links if tag == "Relationship"}
    looks = _looks(_elements(archive, names["xl/styles.xml"])) if "xl/styles.xml" in names else {}
    wants_calculation = any(values.get("fullCalcOnLoad") in ("1", "true") for _, values in workbook)
    found, room = [], limits.MAX_XLSX_CELLS
    for sheet in (values for tag, values in workbook if tag == "sheet"):
        survey = _SheetSurvey(looks, room)
        with archive.open(names[posixpath.normpath(targets[sheet["id"]])[1:].lower()]) as content:
            found.append(survey.read(content, wants_calculation))
        room = survey.room
    return found


def _elements(archive: zipfile.ZipFile, name: str) -> list[_Element]:
    found: list[_Element] = []
    parser = xml_parser(lambda tag, values: found.append((local(tag), {local(k): v for k, v in values.items()})))
    parser.Parse(archive.read(name), True)
    return found


def _looks(styles: list[_Element]) -> dict[str, Look]:
    """By a cell's style, as the sheet writes it."""
    formats, numbers, is_of_cells = dict(BUILT_IN_FORMATS), list[int](), False
    for tag, values in styles:
        if tag == "numFmt" and not numbers:
            formats[int(values["numFmtId"])] = values.get("formatCode", "")
        elif tag in ("cellXfs", "cellStyleXfs"):
            is_of_cells = tag == "cellXfs"
        elif tag == "xf" and is_of_cells:
            numbers.append(int(values.get("numFmtId", 0)))
    return {str(style): look for style, number in enumerate(numbers) if (look := look_of(formats.get(number, "")))}


@lru_cache(maxsize=20_000)
def _column(letters: str) -> int:
    return (_column(letters[:-1]) + 1 if letters[1:] else 0) * 26 + ord(letters[-1].upper()) - ord("A")


class _SheetSurvey:
    def __init__(self, looks: dict[str, Look], room: int) -> None:
        self._looks, self.room, self._details = looks, room, Details()
        self._row, self._column, self._widest = -1, -1, 0
        self._row_looks: list[tuple[int, Look]] = []
        self._kind: str | None = None
        self._results: dict[tuple[int, int], str] = {}  # of formulas
        self._watched: dict[tuple[int, int], str] | None = None  # where the text of the cell at hand goes
        self._parser = xml_parser(self._start)

    def read(self, content: IO[bytes], wants_calculation: bool) -> Details:
        """Programs that write formulas store no result, or 0 for each and a request to calculate them on opening."""
        self._parser.ParseFile(content)
        self._end_row()
        results = self._results
        is_calculated = not wants_calculation or any(text.strip("0. ") for text in results.values())
        self._details.uncalculated = [cell for cell, text in results.items() if not text or not is_calculated]
        self._details.errors = {cell: text.strip() or "#N/A" for cell, text in self._details.errors.items()}
        return self._details

    def _start(self, tag: str, values: dict[str, str]) -> None:
        if ":" in tag:
            tag = local(tag)
        if tag == "v":
            if self._watched is not None:
                self._parser.CharacterDataHandler = self._text
            if self._column >= self._widest or self._row >= MOST_ROWS:
                self._check_extent()
        elif tag == "c":
            self._start_cell(values)
        elif tag == "row":
            self._end_row()
            self._row, self._column = int(values["r"]) - 1 if "r" in values else self._row + 1, -1
            self.room -= self._row >= MOST_ROWS  # styled but empty rows may fill the sheet
            if self._row >= 2**20 or self.room < 0:
                raise BookError(TOO_MANY_ROWS)
        elif tag == "f" and self._kind != "e":
            # An empty text is a result.
            self._results[self._row, self._column] = " " if self._kind in ("str", "inlineStr") else ""
            self._watched = self._results
        elif tag == "mergeCell":
            first, _, last = values["ref"].partition(":")
            rows = [int(re.sub(r"\D", "", cell)) - 1 for cell in (first, last or first)]
            self._details.merged.append((_column(first.rstrip(_DIGITS)), rows[0], rows[1]))

    def _start_cell(self, values: dict[str, str]) -> None:
        if self._watched is not None:
            self._watched = self._parser.CharacterDataHandler = None
        self.room -= 1
        if self.room < 0:
            raise BookError(TOO_MANY_CELLS)
        self._column = _column(values["r"].rstrip(_DIGITS)) if "r" in values else self._column + 1
        self._kind = values.get("t")
        if self._kind == "e":
            self._watched = self._details.errors
            self._watched[self._row, self._column] = ""
        elif look := self._looks.get(values.get("s", "0")):
            self._row_looks.append((self._column, look))

    def _text(self, text: str) -> None:
        if self._watched is not None:
            self._watched[self._row, self._column] += text.strip()[:40]

    def _end_row(self) -> None:
        self._watched = self._parser.CharacterDataHandler = None
        if self._row_looks:
            self._details.add_looks(self._row, tuple(self._row_looks))
            self._row_looks.clear()
        if self._widest > limits.MAX_COLUMNS and self._row < MOST_ROWS:
            self._check_extent()

    def _check_extent(self) -> None:
        """calamine makes room for the whole rectangle."""
        self._widest = max(self._widest, self._column + 1)
        if self._row >= MOST_ROWS:
            raise BookError(TOO_MANY_ROWS)
        if self._widest * self._row > limits.MAX_XLSX_CELLS:
            raise BookError(TOO_MANY_CELLS)
