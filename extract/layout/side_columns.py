"""A web page's side menu, which is left out, and a box beside the text, which is read after it."""

import re
from itertools import pairwise
from statistics import median

from extract.document import Doubt, quoted
from extract.isin_shape import ISIN_SHAPE
from extract.layout.rows import Phrase, Row, rows_of, share_level
from extract.layout.sheet import Sheet, text_of

# Of the page's width.
_WIDEST = 0.3
_FEWEST_ITEMS = 4
_PROSE_WORDS = 7
_VALUE_OR_LABEL = re.compile(rf"\b{ISIN_SHAPE}\b|\d[.,/]\d|\d\.? \w+ \d{{4}}|\d, \d{{4}}|ISIN|:$")


def split_off_sides(rows: list[Row], sheet: Sheet) -> tuple[list[Row], list[Row]]:
    """The rows of the text, and those of a box at its right."""
    box: list[Row] = []
    for is_left in (True, False):
        pieces = {piece for phrase in _side_column(rows, sheet.width, is_left) for piece in phrase.pieces}
        if len(items := rows_of(pieces)) < _FEWEST_ITEMS:
            continue
        rest = rows_of(piece for row in rows for piece in row.pieces if piece not in pieces)
        if _is_menu(items, rest):
            text = ", ".join(text_of(item.pieces) for item in items)
            sheet.doubts.append(Doubt("set_aside", "info", f"A side menu was left out: {quoted(text)}."))
            rows = rest
        elif not is_left and _is_box(items, rest):
            rows, box = rest, items
    return rows, box


def _side_column(rows: list[Row], width: float, is_left: bool) -> list[Phrase]:
    """Short phrases in a strip at the side that no line of prose enters."""
    phrases = [phrase for row in rows for phrase in row.phrases]
    prose = [phrase for phrase in phrases if len(phrase.pieces) >= _PROSE_WORDS]
    if len(prose) < 2:
        return []
    if is_left:
        edge = sorted(phrase.left for phrase in prose)[len(prose) // 4]
        column = [phrase for phrase in phrases if phrase.right < min(edge, _WIDEST * width)]
    else:
        edge = sorted(phrase.right for phrase in prose)[-1 - len(prose) // 4]
        column = [phrase for phrase in phrases if phrase.left > max(edge, (1 - _WIDEST) * width)]
    stacks: list[list[Phrase]] = []
    for phrase in column:
        if not stacks or phrase.middle - stacks[-1][-1].middle > 5 * phrase.size:
            stacks.append([])
        stacks[-1].append(phrase)
    stack = max(stacks, key=len, default=[])
    if len(stack) < _FEWEST_ITEMS:
        return []
    left, right = min(phrase.left for phrase in stack), max(phrase.right for phrase in stack)
    beside = (other for other in phrases if stack[0].middle <= other.middle <= stack[-1].middle and other not in stack)
    return [] if any(other.left < right and other.right > left for other in beside) else stack


def _is_menu(items: list[Row], rest: list[Row]) -> bool:
    """Labels stand level with their values, and as far apart as those are long. A menu keeps its own pace."""
    if any(_VALUE_OR_LABEL.search(text_of(item.pieces)) for item in items):
        return False
    steps = [below.middle - above.middle for above, below in pairwise(items)]
    size = median(item.size for item in items)
    usual = median(step for step in steps if step > 0.8 * median(steps))
    is_even = sum(abs(step - usual) < 0.2 * size or step < 1.3 * size for step in steps) >= 0.75 * len(steps)
    body = median(row.size for row in rest)
    is_beside_title = any(row.size > 1.2 * body and abs(row.middle - items[0].middle) < 2.5 * size for row in rest[:6])
    goes_on = sum(row.middle > items[-1].middle for row in rest) >= len(items)
    return is_even + goes_on + is_beside_title + (share_level(items, rest) < 0.7) >= 3


def _is_box(items: list[Row], rest: list[Row]) -> bool:
    """A table's last column is level with its rows, and has no paragraphs beside it."""
    beside = [row for row in rest if items[0].middle - row.size < row.middle < items[-1].middle + row.size]
    has_prose = sum(len(row.phrases) == 1 and len(row.pieces) >= _PROSE_WORDS for row in beside) > 1
    return share_level(items, rest) < (0.7 if has_prose else 0.4) and len(beside) >= _FEWEST_ITEMS
