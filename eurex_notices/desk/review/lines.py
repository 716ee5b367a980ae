"""Cuts pasted or picked text into lines of cells, as a spreadsheet or Eurex has laid it out. No side effects."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from eurex_notices.desk.review.columns import VERSION, columns_by_heading, columns_by_kind
from eurex_notices.desk.values import printed
from eurex_notices.desk.values.shapes import Shape

ITEM = "item"
"""The name of a plain list's one column."""

_ARROW = r"[-–—= ]{0,6}>|[→⇒]"
_WORD = re.compile(rf"(?i:{printed.NAMED_EXPIRY.pattern}|{VERSION.pattern})|(?:(?!{_ARROW})[^ \t=|:])+")
# A comma between digits alone may be a decimal mark.
_DELIMITERS = {
    "\t": "\t",
    ";": ";",
    "|": r"\|",
    ",": r"(?<![0-9]),|,(?![0-9])|,[0-9]+\.[0-9]+,|\.[0-9]+,[0-9]+\.",
    "  ": r"\S {2,}\S",
}


@dataclass(frozen=True)
class Line:
    cells: list[str]
    span: tuple[int, int]


def lines_of(text: str, fields: dict[str, Shape]) -> tuple[list[Line], list[str]]:
    """The lines of cells, and the columns that a heading above them names."""
    found = [match for match in re.finditer(r"[^\r\n]+", text) if re.search(r"\w", match[0])]
    delimiter = _delimiter([match[0] for match in found])
    lines = [Line(_split(match[0], delimiter), match.span()) for match in found]
    if lines and any(headed := columns_by_heading(lines[0].cells, fields)):
        if len(headed) > 1 or all(len(line.cells) == len(line.cells[0].split()) == 1 for line in lines[1:]):
            return lines[1:], headed
        lines = lines[1:]
    if _is_list_of_codes(lines, fields):
        return list(_codes(text, lines)), []
    if any(shape.kind in ("text", "choice") and name != "call_put" for name, shape in fields.items()):
        return [line if delimiter else _around_names(line) for line in lines], []
    rows = [row for line in lines for row in _figure_rows(line, text)]
    return _with_lepo_column(rows) if "lepo" in fields else rows, []


def _figure_rows(line: Line, text: str) -> Iterator[Line]:
    """Eurex prints `120 0 -> 119 1`, and often several of these side by side."""
    arrows = len(re.findall(_ARROW, text[line.span[0] : line.span[1]]))
    words = list(_WORD.finditer(text, *line.span))
    if not arrows:
        yield Line([word for cell in line.cells for word in _words(cell)], line.span)
        return
    # In `Version 2 -> 3: 1.01 -> 1.03`, both arrows belong to one row.
    is_one_row = len(words) % arrows or any(VERSION.fullmatch(word[0]) for word in words)
    size = len(words) if is_one_row else len(words) // arrows
    for start in range(0, len(words), size or 1):
        row = words[start : start + size]
        yield Line([word[0] for word in row], (row[0].start(), row[-1].end()))


def _with_lepo_column(lines: list[Line]) -> list[Line]:
    """The word stands in some lines only, and there on both sides of the arrow."""
    if not any("LEPO" in line.cells for line in lines):
        return lines
    return [
        Line(["yes" if "LEPO" in line.cells else "no", *(cell for cell in line.cells if cell != "LEPO")], line.span)
        for line in lines
    ]


def _delimiter(lines: list[str]) -> str:
    """The first that half of the lines have."""
    counts = {mark: sum(bool(re.search(sign, line)) for line in lines) for mark, sign in _DELIMITERS.items()}
    return next((mark for mark, count in counts.items() if 2 * count >= len(lines)), "")


def _split(line: str, delimiter: str) -> list[str]:
    if len(delimiter) != 1:
        return re.split(r" {2,}", line.strip())
    try:
        cells = next(csv.reader([line.strip("| ") if delimiter == "|" else line], delimiter=delimiter))
    except csv.Error:  # A cell of enormous length, which is refused as a value.
        cells = [line]
    return [cell.strip().removeprefix("\ufeff") for cell in cells]


def _words(cell: str) -> list[str]:
    """`ABC Sep 24 12.50 -> 11.80` is four cells. An empty cell stays one."""
    return [word[0] for word in _WORD.finditer(cell)] if cell else [""]


def _around_names(line: Line) -> Line:
    """Where spaces are all that parts the cells, a run of plain words is one of them."""
    cells: list[str] = []
    after_word = False
    for word in _words(" ".join(line.cells)):
        is_word = not re.search(r"[0-9]", word) and (not word.isupper() or (after_word and len(word) <= 2))
        if is_word and after_word:
            cells[-1] += f" {word}"
        else:
            cells.append(word)
        after_word = is_word
    return Line(cells, line.span)


def _is_list_of_codes(lines: list[Line], fields: dict[str, Shape]) -> bool:
    """As opposed to a table with one product and its type in each line."""
    if set(fields) not in ({ITEM}, {"code", "type"}) or next(iter(fields.values())).kind != "code":
        return False
    rows = [line.cells if len(line.cells) > 1 else _around_names(line).cells for line in lines]
    pairs = [cells for cells in rows if len(cells) == 2]
    return 2 * len(pairs) <= len(rows) or "type" not in columns_by_kind(pairs, fields, ["", ""])


def _codes(text: str, lines: list[Line]) -> Iterator[Line]:
    seen = set()
    for line in lines:
        start, end = line.span
        for word in re.finditer(r"[\w/]+", text[start:end]):
            for code in printed.codes_in(word[0]):
                if code not in seen:
                    seen.add(code)
                    yield Line([code], (start + word.start(), start + word.end()))
