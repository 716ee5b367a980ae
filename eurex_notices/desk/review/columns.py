"""Which field a column of pasted cells belongs to, and what a cell says. No side effects."""

import re
from collections.abc import Sequence
from typing import Any

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.values import printed
from eurex_notices.desk.values.labels import label
from eurex_notices.desk.values.shapes import Shape, coerce

_SAME_MEANING = (
    {"old", "before", "previous", "alt", "alter", "alte", "bisher"},
    {"new", "after", "adjusted", "neu", "neuer", "neue"},
    {"product", "produkt"},
    {"expiry", "expiration", "maturity", "verfall", "laufzeit"},
    {"quantity", "anzahl"},
    {"type", "typ"},
)
_HIGHEST_VERSION = 99
VERSION = re.compile(r"version:?\s+([0-9]{1,2})(?![.,]?[0-9])", re.IGNORECASE)


def read_cell(name: str, shape: Shape, cell: str, decimal_mark: str = "") -> Any:
    if shape.kind == "integer" and (version := VERSION.fullmatch(cell) or re.fullmatch("([0-9]{1,2})[.,]00?", cell)):
        return int(version[1])
    if cell.casefold() in ("total", "sum", "summe"):
        raise InvalidInputError("A total is no row")
    if shape.kind == "choice":
        spelled = {_plain(spelling): choice for choice in shape.choices for spelling in (choice, label(choice))}
        return coerce(shape, spelled.get(_plain(cell), cell))
    if shape.kind == "code" and not re.fullmatch(
        "[A-Za-z0-9]{12}" if "isin" in name else "(?=.*[A-Za-z])[A-Za-z0-9]{1,6}", cell
    ):
        raise InvalidInputError(f"{cell[:40]} is no {'ISIN' if 'isin' in name else 'product code'}")
    readings = {"figure": printed.figure_readings(cell, decimal_mark), "date": printed.dates_in(cell)}.get(
        shape.kind, []
    )
    if len(readings) > 1:
        raise InvalidInputError(f"{cell} is ambiguous: write {' or '.join(_beyond_doubt(each) for each in readings)}")
    return coerce(
        shape, readings[0] if readings else "yes" if cell.casefold() == name and shape.kind == "flag" else cell
    )


def columns_by_heading(cells: Sequence[str], fields: dict[str, Shape]) -> list[str]:
    """A heading names a field if it has all the words of the field's name. Nothing is named by a line with figures."""
    if any(re.search("[0-9]", cell) for cell in cells):
        return []
    columns = []
    for cell in cells:
        words = set(re.findall(r"[^\W_]+", cell.casefold()))
        words = words.union(*(group for group in _SAME_MEANING if group & words))
        named = [name for name in fields if set(name.split("_")) <= words]
        columns.append(max(named, key=lambda name: name.count("_"), default=""))
    return columns


def columns_by_kind(
    rows: Sequence[Sequence[str]], fields: dict[str, Shape], known: Sequence[str], required_only: bool = False
) -> list[str]:
    """Each column that is not `known` takes the first free field that most of its cells fit."""
    columns = list(known)
    cells = [[row[index] for row in rows if row[index]] for index in range(len(columns))]
    numeric = [index for index, column in enumerate(cells) if not columns[index] and _mostly_figures(column)]
    figures = [name for name, shape in fields.items() if shape.kind == "figure" and name not in columns]
    # Figures beyond those that the table has fields for are versions, if they are small enough.
    small = [
        index for index in numeric if all(cell.isdecimal() and int(cell) <= _HIGHEST_VERSION for cell in cells[index])
    ]
    versions = sorted(small, key=lambda index: max(map(int, cells[index])))[: max(0, len(numeric) - len(figures))]
    versions += [index for index, column in enumerate(cells) if column and all(map(VERSION.fullmatch, column))]
    is_short = required_only or len(numeric) < len(figures)
    for index, column in enumerate(cells):
        kinds = ("integer",) if index in versions else ("figure",) if index in numeric else None
        free = [
            name
            for kind in kinds or ("choice", "flag", "date", "expiry", "code", "text")
            for name, shape in fields.items()
            if shape.kind == kind and name not in columns and (shape.required or not required_only)
        ]
        # A lone figure is the adjusted one, and a lone version its version.
        if is_short and (index in numeric or versions == [index]):
            free.sort(key=lambda name: not (fields[name].required or name.endswith("after")))
        if column and not columns[index]:
            columns[index] = next((name for name in free if kinds or _mostly_fit(name, fields[name], column)), "")
    return columns


def _mostly_figures(column: Sequence[str]) -> bool:
    return 2 * sum(bool(printed.figure_readings(cell)) and not printed.expiry_of(cell) for cell in column) > len(column)


def _mostly_fit(name: str, shape: Shape, column: Sequence[str]) -> bool:
    return 2 * sum(_fits(name, shape, cell) for cell in column) > len(column)


def _fits(name: str, shape: Shape, cell: str) -> bool:
    try:
        read_cell(name, shape, cell)
    except InvalidInputError:
        return shape.kind == "date" and bool(printed.dates_in(cell))
    if shape.kind == "text":
        return any(map(str.isalpha, cell))
    return shape.kind != "code" or bool(printed.codes_in(cell) or printed.isins_in_text(cell))


def _plain(words: str) -> str:
    return re.sub(r"[\W_]", "", words.casefold()).removesuffix("s")


def _beyond_doubt(reading: str) -> str:
    """1.742 could be taken for a thousand and more again, which 1.7420 cannot."""
    return reading + "0" * ("." in reading)
