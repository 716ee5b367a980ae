"""Sets a table's upright column headings level, each over its column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from extract.layout.rows import fuse
from extract.layout.sheet import Piece, Rule, Sheet
from extract.layout.wrapping import join_lines

# In line heights.
_NO_SPACE = 0.1


@dataclass(frozen=True, slots=True, eq=False)
class Upright:
    """A word that runs up or down the page. Its piece is as wide as its line of type is high."""

    piece: Piece
    runs_up: bool

    @property
    def size(self) -> float:
        return self.piece.right - self.piece.left


def level_headings(sheet: Sheet, words: Sequence[Upright]) -> set[Upright]:
    """Returns those that it has put on the sheet. The others are notes up the margin, or stamps."""
    done: set[Upright] = set()
    for band in _bands(words):
        headings = _headings(band, sheet.upright_rules)
        top, bottom = min(word.piece.top for word in band), max(word.piece.bottom for word in band)
        size = band[0].size
        below = [piece for piece in sheet.pieces if bottom < piece.middle < bottom + 5 * size]
        left, right = min((p.left for p in below), default=0), max((p.right for p in below), default=0)
        headings = [
            heading
            for heading in headings
            if left - 2 * size < heading[0].piece.left < right + 10 * size
            or _is_walled_in(heading[0].piece, sheet.upright_rules)
        ]
        if len(headings) < 2 and not (headings and _is_walled_in(headings[0][0].piece, sheet.upright_rules)):
            continue
        level = [p for p in sheet.pieces if top < p.middle < bottom and left - size < p.left and p.right < right + size]
        middle = max((piece.middle for piece in level), default=bottom - size / 2)
        for heading in headings:
            # Within a ruled cell it keeps its own height, since a heading above it may span several.
            is_ruled = _is_walled_in(heading[0].piece, sheet.upright_rules)
            own = (min(word.piece.top for word in heading) + max(word.piece.bottom for word in heading)) / 2
            sheet.pieces = [*sheet.pieces, *_level(heading, own if is_ruled else middle)]
            done.update(heading)
        if not _is_walled_in(headings[0][0].piece, sheet.upright_rules):  # It parts them from the first row.
            sheet.level_rules = [*sheet.level_rules, Rule(middle + size / 2, left - size, right + size)]
    return done


def _bands(words: Sequence[Upright]) -> list[list[Upright]]:
    bands: list[list[Upright]] = []
    reach = 0.0
    for word in sorted(words, key=lambda word: word.piece.top):
        if not bands or word.piece.top > reach + word.size:
            bands.append([])
        bands[-1].append(word)
        reach = max(reach, word.piece.bottom)
    return bands


def _headings(band: list[Upright], walls: Sequence[Rule]) -> list[list[Upright]]:
    """Each with its words in the order of reading."""
    headings: list[list[list[Upright]]] = []
    for word in sorted(band, key=lambda word: word.piece.left):
        piece, last = word.piece, headings[-1][-1][0].piece if headings else None
        if last and piece.left - last.left < word.size / 2:
            headings[-1][-1].append(word)
        elif last and piece.left - last.right < 0.6 * word.size and not _has_wall(last, piece, walls):
            headings[-1].append([word])
        else:
            headings.append([[word]])
    return [
        [
            word
            for line in (lines if up else lines[::-1])
            for word in sorted(line, key=lambda w: w.piece.top, reverse=up)
        ]
        for lines in headings
        for up in [lines[0][0].runs_up]
    ]


def _has_wall(left: Piece, right: Piece, walls: Sequence[Rule]) -> bool:
    return any(left.left + left.right < 2 * wall.at < right.left + right.right for wall in _beside(right, walls))


def _is_walled_in(piece: Piece, walls: Sequence[Rule]) -> bool:
    return len({wall.at < (piece.left + piece.right) / 2 for wall in _beside(piece, walls)}) == 2


def _beside(piece: Piece, walls: Sequence[Rule]) -> list[Rule]:
    return [wall for wall in walls if wall.start < piece.middle < wall.end]


def _level(heading: list[Upright], middle: float) -> list[Piece]:
    left, right = min(word.piece.left for word in heading), max(word.piece.right for word in heading)
    words = [heading[0].piece.word]
    for before, after in pairwise(word.piece for word in heading):
        # pdfium sees spaces within the words of turned text.
        gap = max(before.top - after.bottom, after.top - before.bottom)
        is_same_line = abs(before.left - after.left) < heading[0].size / 2
        if is_same_line and gap < _NO_SPACE * heading[0].size:
            words[-1] = fuse([words[-1], after.word])
        else:
            words.append(after.word)
    words = list(join_lines([[word] for word in words]))
    step, half = (right - left) / len(words), heading[0].size / 2
    return [
        Piece(word, left + index * step, middle - half, left + (index + 1) * step, middle + half)
        for index, word in enumerate(words)
    ]
