"""Tables that only white space holds together, among them a form's labels beside their values."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

from extract.layout.labels import begins_label, is_label, run_on
from extract.layout.rows import Phrase, Row, pitch_between
from extract.layout.ruled import TableRow
from extract.layout.sheet import Piece, Rule, text_of
from extract.layout.wrapping import LINKS, are_two_values, is_value, join_lines, reads_on

Span = tuple[float, float]
# Pitches, in line heights. Rows overlap where a cell is centred beside one with an even number of lines.
_OVERLAPPING = 0.75
_TABLE_ENDS = 3.6
LOOSER = 1.13


@dataclass(frozen=True, slots=True)
class Region:
    """The rows from `start` up to `end`, whose phrases keep within `columns`."""

    start: int
    end: int
    columns: list[Span]


def with_loose_lines_joined(rows: list[Row]) -> list[Row]:
    """In a narrow column, a justified line of a few long words has gaps as wide as a table's."""
    if all(len(row.phrases) == 1 for row in rows):
        return rows
    prose = [row.phrases[0] for row in rows if len(row.phrases) == 1 and len(row.phrases[0].pieces) > 3]
    joined = list(rows)
    for index, (row, below) in enumerate(pairwise(rows)):
        if len(row.phrases) == 1 or len(below.phrases) > 1 or pitch_between(row, below) > 1.4:
            continue
        pieces = row.pieces[row.is_list_item :]
        gaps = [after.left - before.right for before, after in pairwise(pieces)]
        is_flush = sum(abs(line.right - pieces[-1].right) < 0.1 * row.size for line in prose) > 1
        if gaps and is_flush and max(gaps) < 1.1 * min(gaps) and abs(below.phrases[0].left - pieces[0].left) < 1:
            joined[index] = Row([Phrase(row.pieces)], row.middle, row.size)
    return joined


def with_tight_columns_parted(rows: list[Row]) -> list[Row]:
    """Parts two cells that nearly touch, where the second starts just as a cell of a nearby row does."""
    parted = list(rows)
    divided = [index for index, row in enumerate(rows) if len(row.phrases) > 1]
    for index in {near for at in divided for near in range(max(at - 3, 0), min(at + 4, len(rows)))}:
        row = rows[index]
        nearby = (other for other in rows[max(index - 3, 0) : index + 4] if other is not row)
        if starts := [phrase.left for other in nearby for phrase in other.phrases[1:]]:
            phrases = [part for phrase in row.phrases for part in _parted(phrase, starts, row.size)]
            parted[index] = Row(phrases, row.middle, row.size)
    return parted


def _parted(phrase: Phrase, starts: list[float], size: float) -> list[Phrase]:
    gaps = [after.left - before.right for before, after in pairwise(phrase.pieces)]
    narrowest = 0.4 * size
    if not gaps or max(gaps) <= narrowest:
        return [phrase]
    wide = max(narrowest, 1.4 * min(gaps) if len(gaps) > 3 else 0)
    cuts = [
        index
        for index, gap in enumerate(gaps, 1)
        if gap > wide and any(abs(phrase.pieces[index].left - start) < 0.2 * size for start in starts)
    ]
    if not cuts:
        return [phrase]
    return [Phrase(phrase.pieces[start:end]) for start, end in pairwise([0, *cuts, len(phrase.pieces)])]


def find_regions(rows: Sequence[Row], pitch: float) -> Iterator[Region]:
    free = index = 0
    while index < len(rows):
        if len(rows[index].phrases) < 2 and not _stand_side_by_side(rows[index : index + 2]):
            index += 1
            continue
        region = _grow(rows, index, free, pitch)
        yield region
        free = index = region.end


def _stand_side_by_side(rows: Sequence[Row]) -> bool:
    if len(rows) < 2 or pitch_between(*rows) >= _OVERLAPPING:
        return False
    first, second = sorted((row.phrases[0] for row in rows), key=lambda phrase: phrase.left)
    return second.left - first.right > second.size


def _grow(rows: Sequence[Row], seed: int, free: int, pitch: float) -> Region:
    columns = [(phrase.left, phrase.right) for phrase in rows[seed].phrases]
    start, end = seed, seed + 1
    for index in range(seed + 1, len(rows)):
        row, distance = rows[index], pitch_between(rows[index - 1], rows[index])
        if distance > _TABLE_ENDS or row.is_list_item or not (widened := _widen(columns, row, distance)):
            break
        # A lone phrase at the left belongs to the table only if it hangs on it, or if the table goes on below.
        hangs_on = end == index and (distance < pitch * LOOSER or _is_rest_of_label(rows[index - 1], row))
        if len(row.phrases) > 1 or row.phrases[0].left > widened[0][1] or hangs_on:
            end = index + 1
        columns = widened
    while start > free and pitch_between(rows[start - 1], rows[start]) < pitch * LOOSER:
        above, distance = rows[start - 1], pitch_between(rows[start - 1], rows[start])
        is_beside = above.phrases[0].left > columns[0][1] or distance < _OVERLAPPING
        if not is_beside or not (widened := _widen(columns, above, distance)):
            break
        start, columns = start - 1, widened
    return Region(start, end, columns)


def _is_rest_of_label(above: Row, row: Row) -> bool:
    label, rest = above.phrases[0], row.phrases[0]
    is_under = len(row.phrases) == 1 and abs(rest.left - label.left) < row.size and pitch_between(above, row) < 1.6
    return is_under and (label.pieces[-1].word.text in LINKS or begins_label(run_on(label.text, rest.text)))


def _widen(columns: list[Span], row: Row, distance: float) -> list[Span] | None:
    """The columns with the row's phrases in them, or None if it does not keep to them."""
    widened = list(columns)
    taken: set[int] = set()
    for phrase in row.phrases:
        hits = [i for i, (left, right) in enumerate(widened) if phrase.left < right and left < phrase.right]
        if len(hits) > 1 or taken.intersection(hits):
            return None
        if hits:
            left, right = widened[hits[0]]
            widened[hits[0]] = (min(left, phrase.left), max(right, phrase.right))
            taken.add(hits[0])
        else:
            widened.append((phrase.left, phrase.right))
    if len(widened) > len(columns) and len(row.phrases) <= len(columns) and distance >= _OVERLAPPING:
        return _widen_to_nearest(sorted(widened), columns, row)
    return sorted(widened)


def _widen_to_nearest(widened: list[Span], columns: list[Span], row: Row) -> list[Span] | None:
    """Short figures, set to the right, may miss their heading, set to the left. A full row shows where they go."""
    if len(row.phrases) < len(columns):
        return widened if len(row.phrases) > 1 else None
    paired = [(min(a, phrase.left), max(b, phrase.right)) for (a, b), phrase in zip(columns, row.phrases, strict=True)]
    return paired if all(before[1] < after[0] for before, after in pairwise(paired)) else None


def read_region(rows: Sequence[Row], columns: list[Span], rules: Sequence[Rule], pitch: float) -> list[TableRow]:
    rights = [right for _, right in columns]
    slots = [_slots(row, rights) for row in rows]
    texts = [[text_of(slot) for slot in row] for row in slots]
    apart = [_are_apart(above, below, rules, pitch) for above, below in pairwise(rows)]
    full = [bool(row[0]) and any(row[1:]) for row in texts]
    close_and_full = sum(not is_apart and all(pair) for is_apart, pair in zip(apart, pairwise(full), strict=True))
    is_spaced = sum(apart) >= max(2, 2 * close_and_full)
    groups = [[0]]
    for index in range(1, len(rows)):
        so_far = [next((texts[i][c] for i in reversed(groups[-1]) if texts[i][c]), "") for c in range(len(columns))]
        distance = pitch_between(rows[index - 1], rows[index])
        # The rest of a label hangs nearer to its start than to the next label.
        following = pitch_between(rows[index], rows[index + 1]) if index + 1 < len(rows) else 0
        hangs_on = not any(texts[index][1:]) and distance * LOOSER < following
        label = next((slots[i][0] for i in reversed(groups[-1]) if slots[i][0]), [])
        is_apart = apart[index - 1] or (len(columns) == 2 and _starts_label(label, slots[index][0], rights[0]))
        goes_on = _label_goes_on([texts[i] for i in groups[-1]], texts[index]) if len(columns) == 2 else None
        if goes_on is None:
            goes_on = not is_apart and _carries_on(so_far, texts[index], is_spaced or hangs_on)
        if distance < _OVERLAPPING or goes_on:
            groups[-1].append(index)
        else:
            groups.append([index])
    return [
        tuple(join_lines([[piece.word for piece in slots[i][c]] for i in group]) for c in range(len(columns)))
        for group in groups
    ]


def _label_goes_on(above: list[list[str]], below: list[str]) -> bool | None:
    """None where the wording of the form's labels does not tell."""
    label = reduce(run_on, (row[0] for row in above), "")
    if not label or not below[0] or label.endswith(":"):
        return None
    is_whole = is_label(label) and begins_label(below[0])
    if begins_label(run_on(label, below[0])) and not (is_whole and below[1] and any(row[1] for row in above)):
        return True
    return False if is_whole else None


def _starts_label(above: list[Piece], below: list[Piece], edge: float) -> bool:
    """A label is not wrapped where its next word would have fitted."""
    if not above or not below or reads_on(text_of(above), text_of(below)):
        return False
    return above[-1].right + below[0].right - below[0].left + below[0].size / 2 < edge


def _slots(row: Row, rights: list[float]) -> list[list[Piece]]:
    slots: list[list[Piece]] = [[] for _ in rights]
    for phrase in row.phrases:
        slots[min(bisect_left(rights, phrase.right), len(rights) - 1)] += phrase.pieces
    return slots


def _are_apart(above: Row, below: Row, rules: Sequence[Rule], pitch: float) -> bool:
    if pitch_between(above, below) > pitch * LOOSER and not _is_rest_of_label(above, below):
        return True
    left, right = below.phrases[0].left, below.phrases[-1].right
    return any(
        above.middle < rule.at < below.middle and rule.start < left + below.size and rule.end > right - below.size
        for rule in rules
    )


def _carries_on(above: list[str], below: list[str], is_spaced: bool) -> bool:
    """Whether a line close under a row is more of that row. `is_spaced`: other rows are set off from each other."""
    pairs = [(upper, lower) for upper, lower in zip(above, below, strict=True) if upper and lower]
    stacked_values = sum(are_two_values(*pair) for pair in pairs)
    if stacked_values:
        return len(above) == 2 and not below[0] and not below[1][0].isdigit()
    if is_spaced or not above[0]:
        return True
    wrapped = [reads_on(*pair) for pair in pairs]
    if not below[0]:
        # Under a lone figure or ISIN, words start the value of a label that is centred further down.
        return any(wrapped) or not all(is_value(upper) for upper, _ in pairs)
    has_new_value = any(is_value(lower) and not reads_on(upper, lower) for upper, lower in pairs)
    if len(above) == 2:
        return wrapped[0] and not above[0].endswith(":") and not has_new_value
    return not has_new_value and (any(wrapped) or 2 * len(pairs) <= len(above))
