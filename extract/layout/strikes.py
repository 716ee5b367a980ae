"""Takes struck words off a page without leaving gaps that would pass for columns."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from extract.document import Doubt
from extract.layout.rows import fuse, rows_of
from extract.layout.sheet import Piece, Rule, Sheet, text_of
from extract.struck import replaced, replacement, unreplaced

# In line heights.
_TOUCHING, _NEXT_LINE = 0.08, 1.8


def say_what_is_struck(sheet: Sheet, struck: set[Piece]) -> None:
    """On a digital page, whose words come in the order in which they were typed."""
    pieces, index = sheet.pieces, 0
    for is_struck, group in groupby(pieces, struck.__contains__):
        run = list(group)
        start, index = index, index + len(run)
        if not is_struck or not any(map(str.isalnum, old := text_of(run))):
            continue
        typed = ((pieces[max(start - 2, 0) : start][::-1], run[0]), (pieces[index : index + 2], run[-1]))
        sides = [[p for p in side if p not in struck and _is_near(p, end)] for side, end in typed]
        sides += _beside(run, pieces, struck)  # A correction may have been put on the page later.
        joined = [
            side[0] for side in sides[-2:] if side and side[0].word.text.strip(".,;:()") and _touches(side[0], run)
        ]
        new = joined or [side[i] for side in sides for i in replacement(old, [piece.word.text for piece in side])]
        if new:
            for piece in dict.fromkeys(new):
                _tell(piece, replaced(old), sheet)
        else:
            tell_nearest(run[0], unreplaced(old), sheet, struck)


def tell_nearest(place: Piece, doubt: Doubt, sheet: Sheet, struck: set[Piece]) -> None:
    def distance(piece: Piece) -> float:
        return 50 * abs(piece.middle - place.middle) // place.size * place.size + max(
            piece.left - place.right, place.left - piece.right
        )

    _tell(min((piece for piece in sheet.pieces if piece not in struck), key=distance, default=None), doubt, sheet)


def _tell(piece: Piece | None, doubt: Doubt, sheet: Sheet) -> None:
    """A word holds one doubt. Of two, the lesser is said of the page."""
    own = piece.word.doubt if piece else doubt
    if piece and (own is None or own.severity == "info"):
        piece.doubt(doubt)
    else:
        own = doubt
    sheet.doubts += [own] if own else []


def _is_near(piece: Piece, other: Piece) -> bool:
    return abs(piece.middle - other.middle) < _NEXT_LINE * other.size


def _touches(piece: Piece, run: list[Piece]) -> bool:
    return min(abs(run[0].left - piece.right), abs(piece.left - run[-1].right)) < _TOUCHING * piece.size


def _beside(run: list[Piece], pieces: list[Piece], struck: set[Piece]) -> list[list[Piece]]:
    def level_with(end: Piece) -> list[Piece]:
        level = (piece for piece in pieces if abs(piece.middle - end.middle) < end.size / 2 and piece not in struck)
        return sorted(level, key=lambda piece: piece.left)

    before = [piece for piece in level_with(run[0]) if piece.left < run[0].left]
    return [before[::-1], [piece for piece in level_with(run[-1]) if piece.left > run[-1].left]]


def take_out(sheet: Sheet, struck: set[Piece]) -> None:
    """Their neighbours grow over the room that they took. The boxes for evidence stay as they are."""
    gone = set(struck)
    for row in rows_of(sheet.pieces) if struck else ():
        for phrase in row.phrases:
            if not struck.isdisjoint(phrase.pieces):
                for cell in _within_walls(phrase.pieces, sheet.upright_rules):
                    gone.update(_close_gaps(cell, struck))
    sheet.pieces = [piece for piece in sheet.pieces if piece not in gone]


def _within_walls(pieces: list[Piece], walls: Sequence[Rule]) -> Iterator[list[Piece]]:
    borders = [wall.at for wall in walls if wall.start < pieces[0].middle < wall.end]
    for _, cell in groupby(pieces, lambda piece: sum(2 * border < piece.left + piece.right for border in borders)):
        yield list(cell)


def _close_gaps(pieces: list[Piece], struck: set[Piece]) -> Iterator[Piece]:
    """Yields those that became part of the word before them."""
    before: Piece | None = None
    gap: list[Piece] = []
    for piece in pieces:
        if piece in struck:
            gap.append(piece)
            continue
        if gap:
            clings = before is not None and gap[0].left - before.right < _TOUCHING * piece.size
            follows = piece.left - gap[-1].right < _TOUCHING * piece.size
            if before and follows and (clings or not any(map(str.isalnum, piece.word.text))):
                before.word, before.right, gap = fuse([before.word, piece.word]), piece.right, []
                yield piece
                continue
            if before:
                before.right = max(before.right, piece.left - piece.size / 4)
            else:
                piece.left = gap[0].left
        before, gap = piece, []
    if gap and before:
        before.right = gap[-1].right
