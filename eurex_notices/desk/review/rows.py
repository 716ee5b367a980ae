"""Text that was pasted or picked on the page, read as rows of one of a Notice's tables. No side effects."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.review.columns import columns_by_kind, read_cell
from eurex_notices.desk.review.lines import ITEM, Line, lines_of
from eurex_notices.desk.values import printed
from eurex_notices.desk.values.shapes import Shape, coerce, shape_at

MAX_ROWS = 500
MAX_CHARACTERS = 100_000
_MAX_COLUMNS = 60


@dataclass(frozen=True)
class ReadLine:
    cells: list[str]
    span: tuple[int, int]
    """In the given text."""
    rows: list[Any]
    """More than one where a line holds two tables side by side."""
    problem: str | None = None


@dataclass(frozen=True)
class ReadRows:
    columns: list[str]
    """The field that each column goes to; empty for one that is left out."""
    lines: list[ReadLine]


def fields_of(table: str) -> dict[str, Shape]:
    item = shape_at(table).item
    if item is None:
        raise InvalidInputError(f"{table[:80]!r} is no table")
    return {name: shape for name, shape in item.fields.items() if shape.is_single_value} or {ITEM: item}


def is_among(row: Any, present: Sequence[Any]) -> bool:
    """Whether one of the table's rows says all that this one does."""
    if not isinstance(row, dict):
        return row in present
    return any(all(other[name] == value for name, value in row.items()) for other in present)


def read_rows(
    table: str,
    text: str,
    columns: Sequence[str] | None = None,
    for_all: Mapping[str, str] | None = None,
    decimal_mark: str = "",
) -> ReadRows:
    """Without `columns`, they follow from a heading or from what the cells hold. `for_all` fills further fields.

    `decimal_mark` settles figures such as `1,742` where the other cells do not.
    """
    fields = fields_of(table)
    if unknown := {*(columns or ()), *(for_all or ())} - {"", *fields}:
        raise InvalidInputError(f"Unknown field {min(unknown)[:80]!r}; the fields are {', '.join(fields)}")
    lines, headed = lines_of(text[:MAX_CHARACTERS], fields)
    # A dash or a row of dots stands for an empty cell.
    lines = [Line([cell if re.search(r"\w", cell) else "" for cell in line.cells], line.span) for line in lines]
    if len(text) > MAX_CHARACTERS or len(lines) > MAX_ROWS:
        raise InvalidInputError(f"Add at most {MAX_ROWS} rows, or {MAX_CHARACTERS:,} characters, at a time")
    widths = Counter(len(line.cells) for line in lines)
    width = len(headed) or max(widths, key=lambda size: (widths[size], size), default=0)
    if width > _MAX_COLUMNS:
        raise InvalidInputError(f"Give one row a line, with at most {_MAX_COLUMNS} cells")
    if columns is None or len(columns) != width:
        regular = [line.cells for line in lines if len(line.cells) == width]
        columns = columns_by_kind(regular, fields, headed or [""] * width, required_only=bool(headed))
    mark = printed.decimal_mark_of(" ".join(cell for line in lines for cell in line.cells)) or decimal_mark
    reader = _LineReader(table, fields, list(columns), for_all or {}, mark)
    return ReadRows(list(columns), [reader.read(line) for line in lines])


@dataclass(frozen=True)
class _LineReader:
    table: str
    fields: dict[str, Shape]
    columns: list[str]
    for_all: Mapping[str, str]
    decimal_mark: str

    def read(self, line: Line) -> ReadLine:
        try:
            return ReadLine(line.cells, line.span, [self._row(cells) for cells in self._records(line.cells)])
        except InvalidInputError as error:
            return ReadLine(line.cells, line.span, [], str(error))

    def _records(self, cells: list[str]) -> list[dict[str, str]]:
        # With a cell missing, there is no telling which column each of the others belongs to.
        if len(cells) != len(self.columns):
            raise InvalidInputError(f"Expected {len(self.columns)} cells, not {len(cells)}")
        records: list[dict[str, str]] = [{}]
        for name, cell in zip(self.columns, cells, strict=True):
            if name in records[-1]:
                records.append({})
            if name:
                records[-1][name] = cell
        if not any(any(record.values()) for record in records):
            raise InvalidInputError("No column has a field yet: choose one for each that you need")
        return [record for record in records if any(record.values())]

    def _row(self, cells: dict[str, str]) -> Any:
        given = {name: cell for name, cell in (*self.for_all.items(), *cells.items()) if cell}
        row = {
            name: read_cell(name, shape, given[name], self.decimal_mark)
            for name, shape in self.fields.items()
            if name in given
        }
        return coerce(shape_at(f"{self.table}/0"), row.get(ITEM, row))
