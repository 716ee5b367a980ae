"""Parts a sheet into what is read one after the other: pages printed side by side, and columns of text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median

from extract.layout.labels import begins_label
from extract.layout.rows import Row, rows_of, share_level
from extract.layout.sheet import Piece, Rect, Rule, Sheet, text_of

# Of the sheet's width, to either side.
_FOLD = 0.008
_FEWEST_RUNNING_LINES = 3


def pages_on(sheet: Sheet) -> list[Sheet]:
    """The two pages of a sheet that has them side by side, each measured from its own corner."""
    fold, margin = sheet.width / 2, _FOLD * sheet.width
    if not 1.2 < sheet.width / sheet.height < 1.7 or not sheet.pieces:
        return [sheet]
    inner = (0.04 * sheet.height, 0.96 * sheet.height)
    across = [(piece.left, piece.right) for piece in sheet.pieces if inner[0] < piece.middle < inner[1]]
    across += [(rule.start, rule.end) for rule in sheet.level_rules if 0.1 < rule.at / sheet.height < 0.9]
    if any(start < fold + margin and end > fold - margin for start, end in across):
        return [sheet]
    left, right = _parted(sheet, fold)
    left_rows, right_rows = rows_of(left.pieces), rows_of(right.pieces)
    # A wide table may have a gap in its middle too, but no prose, and the same rows on both sides.
    has_prose = sum(len(phrase.pieces) > 7 for row in left_rows for phrase in row.phrases) > 1
    if not has_prose and share_level(right_rows, left_rows) > 0.7:
        return [sheet]
    return [replace(left, width=fold), _moved(right, -fold, fold)]


def _parted(sheet: Sheet, x: float) -> tuple[Sheet, Sheet]:
    def side(is_left: bool) -> Sheet:
        return replace(
            sheet,
            pieces=[piece for piece in sheet.pieces if (piece.left + piece.right < 2 * x) == is_left],
            level_rules=[rule for rule in sheet.level_rules if (rule.start + rule.end < 2 * x) == is_left],
            upright_rules=[rule for rule in sheet.upright_rules if (rule.at < x) == is_left],
        )

    return side(True), side(False)


def _moved(sheet: Sheet, by: float, width: float) -> Sheet:
    return replace(
        sheet,
        width=width,
        pieces=[replace(piece, left=piece.left + by, right=piece.right + by) for piece in sheet.pieces],
        level_rules=[Rule(at, start + by, end + by) for at, start, end in sheet.level_rules],
        upright_rules=[Rule(at + by, start, end) for at, start, end in sheet.upright_rules],
    )


@dataclass(frozen=True, slots=True)
class Pane:
    """A part of the page that is read from top to bottom."""

    place: Rect
    rows: list[Row]

    def holds(self, other: Rect) -> bool:
        left, top, right, bottom = self.place
        return left <= (other[0] + other[2]) / 2 < right and top <= (other[1] + other[3]) / 2 < bottom


def columns_of(rows: list[Row], place: Rect, rules: list[Rule], known: Sequence[float] = ()) -> Iterator[Pane]:
    """Panes in reading order, which fill the place between them. `known` are gutters found above or below."""
    left, top, right, bottom = place
    for gutter in [*known, *_gutters(rows)]:
        crossing = [rule.at for rule in rules if rule.start < gutter - 5 and rule.end > gutter + 5]
        for start, end in _clear_bands(rows, gutter, crossing):
            if band := _two_columns(rows[start:end], gutter, gutter in known):
                first = end - len(band)
                head = max(
                    [top, *(y for y in [*crossing, *(row.middle for row in rows[:first])] if y < band[0].middle)]
                )
                foot = min(
                    [bottom, *(y for y in [*crossing, *(row.middle for row in rows[end:])] if y > band[-1].middle)]
                )
                on_left, on_right = _sides(band, gutter)
                yield from columns_of(rows[:first], (left, top, right, head), rules, [gutter])
                yield from columns_of(on_left, (left, head, gutter, foot), rules)
                yield from columns_of(on_right, (gutter, head, right, foot), rules)
                yield from columns_of(rows[end:], (left, foot, right, bottom), rules, [gutter])
                return
    yield Pane(place, rows)


def _sides(rows: list[Row], x: float) -> tuple[list[Row], list[Row]]:
    pieces = [piece for row in rows for piece in row.pieces]
    return rows_of(piece for piece in pieces if piece.left < x), rows_of(piece for piece in pieces if piece.left >= x)


def _gutters(rows: list[Row]) -> list[float]:
    """Just left of each place at which several lines of prose start, well away from the margin."""
    prose = [phrase for row in rows for phrase in row.phrases if len(phrase.pieces) > 3]
    if len(prose) < 2 * _FEWEST_RUNNING_LINES:
        return []
    left, right, size = min(p.left for p in prose), max(p.right for p in prose), prose[len(prose) // 2].size
    inner = [phrase.left for phrase in prose if 0.28 < (phrase.left - left) / (right - left) < 0.72]
    if len(inner) < _FEWEST_RUNNING_LINES:
        return []
    starts = [piece.left for row in rows for piece in row.phrases[-1].pieces[:1]]
    near = Counter(round(x / size) for x in inner)
    places = [place for place in sorted(near) if near[place] + near[place + 1] >= _FEWEST_RUNNING_LINES]
    # A column's list items are indented from its edge.
    edges = {x for place in places for x in [*starts, *inner] if -3.5 < x / size - place < 1.5}
    return [x - 0.4 * size for _, (x, *_) in groupby(sorted(edges), key=lambda x: round(x / size))]


def _clear_bands(rows: list[Row], x: float, crossing: list[float]) -> Iterator[tuple[int, int]]:
    """The runs of rows through which the gutter passes, with no word and no table in its way."""
    start = 0
    for index, row in enumerate(rows):
        edge = x - 0.3 * row.size
        reached = (
            piece for phrase in row.phrases if phrase.left < x and phrase.right > edge for piece in phrase.pieces
        )
        if any(piece.left < x and piece.right > edge for piece in reached):
            yield start, index
            start = index + 1
        elif index and any(rows[index - 1].middle < at < row.middle for at in crossing):
            yield start, index
            start = index
    yield start, len(rows)


def _two_columns(rows: list[Row], x: float, is_known: bool) -> list[Row]:
    """Those of the rows that are two columns of like width, and not labels beside their values."""
    if len(rows) <= (1 if is_known else _FEWEST_RUNNING_LINES):
        return []
    # Prose on the left, or a form there beside prose: either way more than a label's few words.
    if not is_known and sum(sum(piece.left < x for piece in row.pieces) > 3 for row in rows) < 2:
        return []
    left, right = _sides(rows, x)
    if not left or not right or sum(begins_label(text_of(row.pieces)) for row in left) > max(2, len(left) / 3):
        return []
    room = x - min(row.phrases[0].left for row in left)
    lines = _running_lines(left, room), _running_lines(right, room)
    if lines[1] and median(lines[1]) > 1.15 * room:
        return []
    fewer, more = sorted(map(len, lines))
    has_form = any(sum(len(row.phrases) > 1 for row in side) > 2 for side in (left, right))
    if is_known:
        are_columns = more > 0 and (bool(lines[0]) or right[0].phrases[0].left < x + right[0].size)
    elif fewer > 1:
        are_columns = fewer + more >= 2 * _FEWEST_RUNNING_LINES
    else:
        are_columns = has_form and more > _FEWEST_RUNNING_LINES and share_level(left, right) < 0.6
    if not are_columns:
        return []
    # A form above the columns may keep clear of the gutter too, but its values do not start where the column does.
    top = next((row for row in right if row.phrases[0].left < x + 1.2 * row.size), right[0])
    if right[0].phrases[0].left < x + 3.5 * top.size and right[0].is_list_item:
        top = right[0]
    return [row for row in rows if row.middle > top.middle - top.size]


def _running_lines(rows: list[Row], room: float) -> list[float]:
    """The widths of the lines that fill their column and go on in the next."""
    return [
        width
        for above, below in pairwise(rows)
        if len((line := above.phrases[0]).pieces) > 3 and below.middle - above.middle < 1.5 * above.size
        if (width := line.right - line.left) > 0.6 * room and not _ends_sentence(line.pieces[-1])
        if abs(below.phrases[0].left - line.left) < 2.5 * above.size
    ]


def _ends_sentence(piece: Piece) -> bool:
    return piece.word.text.endswith((".", ":"))
