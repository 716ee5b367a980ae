"""A Word table's rows, with its merged cells resolved as those of a ruled table on a page are."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from extract.layout.fractions import in_line, leads_to_fraction
from extract.layout.wrapping import is_value
from extract.struck import OVERLAY, struck
from extract.word.package import setting

_MOST_COLUMNS = 63  # Word's own limit
_WRAPPERS = ("sdt", "sdtContent", "customXml", "ins", "moveTo")


@dataclass(frozen=True, eq=False)
class _Cell:
    """One object stands in every slot that it spans."""

    lines: list[str]
    has_floor: bool = False
    has_ceiling: bool = False

    @property
    def text(self) -> str:
        return " ".join(" ".join(self.lines).split())


def children(parent: Element, *tags: str) -> Iterator[Element]:
    """Also those within a content control."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag in _WRAPPERS:
            yield from children(child, *tags)


def table_lines(table: Element, blocks_of: Callable[[Element], list[str]]) -> list[str]:
    rows = _rows(table, blocks_of)
    if formula := _fraction(rows):
        return [formula]
    lines = []
    if len(rows) > 1 and _is_two_tier_heading(*rows[:2]):
        tiers = (dict.fromkeys(cells) for cells in zip(rows.pop(0), rows.pop(0), strict=True))
        lines.append("\t".join(" ".join(cell.text for cell in cells).strip() for cells in tiers))
    for row in rows:
        cells = list(dict.fromkeys(row))
        if len(cells) == 1 or any("\t" in line.strip() for cell in cells for line in cell.lines):
            lines += (block for cell in cells for block in cell.lines)  # It only frames other text.
        elif stacked := _stacked_rows(cells):
            lines += stacked
        elif any(cell.text for cell in cells):
            # Where a form shares its table with a wider part, a value spans columns that mean nothing for it.
            texts = [cell.text if cell not in row[:index] else "" for index, cell in enumerate(row)]
            lines.append("\t".join([cell.text for cell in cells] if len(cells) == 2 else texts))
    return lines


def _rows(table: Element, blocks_of: Callable[[Element], list[str]]) -> list[list[_Cell]]:
    rows: list[list[_Cell]] = []
    for element in children(table, "tr"):
        row = [_Cell([]) for _ in range(_count(setting(element, "trPr/gridBefore"), 0))]
        is_deleted = element.find("trPr/del") is not None
        for cell in children(element, "tc"):
            above = rows[-1][len(row) : len(row) + 1] if rows else []
            lines = [struck(block) if is_deleted else block for block in blocks_of(cell)]
            floor, ceiling = (
                setting(cell, f"tcPr/tcBorders/{side}") not in (None, "nil", "none") for side in ("bottom", "top")
            )
            is_merged = above and not lines and setting(cell, "tcPr/vMerge") in ("", "continue")
            own = above[0] if is_merged else _Cell(lines, floor, ceiling)
            row += [own] * max(_count(setting(cell, "tcPr/gridSpan"), 1), 1)
        rows.append(row[:_MOST_COLUMNS])
    return rows


def _count(value: str | None, usual: int) -> int:
    return min(int(value[:9]), _MOST_COLUMNS) if value and value.isdecimal() else usual


def _is_two_tier_heading(upper: list[_Cell], lower: list[_Cell]) -> bool:
    """Such as `ISIN` above both `old` and `new`."""
    if len(upper) != len(lower) or len(set(upper)) < 2 or any(char.isdigit() for cell in lower for char in cell.text):
        return False
    return any(upper[i] is upper[i - 1] and lower[i] is not lower[i - 1] for i in range(1, len(upper)))


def _stacked_rows(cells: list[_Cell]) -> list[str]:
    """Several rows typed into one, a line for each."""
    stacks = ["\n".join(cell.lines).split("\n") for cell in cells]
    tall = [stack for stack in stacks if len(stack) > 1]
    if sum(all(map(is_value, stack)) for stack in tall) < 2 or len(set(map(len, tall))) > 1:
        return []
    return ["\t".join(stack[line % len(stack)] for stack in stacks) for line in range(len(tall[0]))]


def _fraction(rows: list[list[_Cell]]) -> str | None:
    """A formula set as two rows, where a cell's border is the bar."""
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return None
    words: list[str] = []
    bars = 0
    for above, below in dict.fromkeys(zip(*rows, strict=True)):
        if above is below or not (above.text and below.text):
            words += (above.text or below.text).split()
        elif (above.has_floor or below.has_ceiling or words[-1:] == ["="]) and words:
            if not bars and not leads_to_fraction(" ".join(words).replace(OVERLAY, "")):
                return None
            words += in_line(above.text.split(), below.text.split())
            bars += 1
        else:
            return None
    return " ".join(words) if bars else None
