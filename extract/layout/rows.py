"""Words into rows of type, and rows into the phrases that wide gaps set apart."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from operator import attrgetter
from statistics import median

from extract.document import Box, Doubt, Word
from extract.layout.sheet import Piece

_LIST_MARK = re.compile(r"[-–—•·▪■●○◦*>Ü§o]|\(?(?:\d{1,2}|[a-z]|[IVX]{1,4})[.)]")
_NEW_WORD = re.compile(r"[a-z][A-Z\d]")
# In line heights, of which a space takes about a quarter.
_COLUMN_GAP = 0.75
_SAME_ROW = 0.36
_OVERPRINTED = Doubt("covered_text", "warning", "Two texts are printed over each other here.")
_LEFT = attrgetter("left")


class Phrase:
    __slots__ = ("left", "middle", "pieces", "right", "size", "text")

    def __init__(self, pieces: list[Piece]) -> None:
        typical = pieces[len(pieces) // 2]
        self.pieces, self.left, self.right = pieces, pieces[0].left, pieces[-1].right
        self.size, self.middle = typical.bottom - typical.top, (typical.top + typical.bottom) / 2
        self.text = " ".join([piece.word.text for piece in pieces])


@dataclass(slots=True, eq=False)
class Row:
    phrases: list[Phrase]
    middle: float
    size: float

    @property
    def pieces(self) -> list[Piece]:
        phrases = self.phrases
        return phrases[0].pieces if len(phrases) == 1 else [piece for phrase in phrases for piece in phrase.pieces]

    @property
    def is_list_item(self) -> bool:
        first = self.phrases[0].pieces
        if len(first) < 2 or not _LIST_MARK.fullmatch(mark := first[0].word.text):
            return False
        # A wrapped sentence may go on with "21. September" or a dash, but with no more than a space after it.
        return mark in "•▪■●" or first[1].left - first[0].right > 0.45 * self.size


def rows_of(pieces: Iterable[Piece]) -> list[Row]:
    groups: list[list[Piece]] = []
    middle = size = 0.0
    for top, bottom, run in sorted(_level_runs(pieces), key=lambda run: run[0] + run[1]):
        own_middle, own_size = (top + bottom) / 2, bottom - top
        if groups and own_middle - middle <= _SAME_ROW * max(size, min(own_size, 1.6 * size)):
            groups[-1] += run
            if own_size > 1.2 * size:
                middle, size = own_middle, own_size
        else:
            groups.append(run)
            middle, size = own_middle, own_size
    return [_row(group) for group in groups]


def _level_runs(pieces: Iterable[Piece]) -> list[tuple[float, float, list[Piece]]]:
    """Those that follow one another with the same top and bottom, as a digital page's words of one line do."""
    runs: list[tuple[float, float, list[Piece]]] = []
    run: list[Piece] = []
    top = bottom = inf
    for piece in pieces:
        if piece.top != top or piece.bottom != bottom:
            top, bottom, run = piece.top, piece.bottom, []
            runs.append((top, bottom, run))
        run.append(piece)
    return runs


def without(rows: list[Row], unwanted: set[Phrase]) -> list[Row]:
    if all(unwanted.isdisjoint(row.phrases) or unwanted.issuperset(row.phrases) for row in rows):
        return [row for row in rows if row.phrases[0] not in unwanted]
    return rows_of(piece for row in rows for phrase in row.phrases if phrase not in unwanted for piece in phrase.pieces)


def share_level(some: Sequence[Row], others: Sequence[Row]) -> float:
    """How many of these rows stand on one line with one of the others."""
    level = sum(any(abs(row.middle - other.middle) < 0.12 * row.size for other in others) for row in some)
    return level / max(len(some), 1)


def line_pitch(rows: Sequence[Row]) -> float:
    """The distance, in line heights, from one line of a paragraph to the next."""
    pitches = sorted(
        pitch
        for above, below in pairwise(rows)
        if len(above.phrases[-1].pieces) > 7 and 0.8 < (pitch := pitch_between(above, below)) < 2.2
        if not below.is_list_item and not above.phrases[-1].pieces[-1].word.text.endswith((".", ":"))
    )
    return pitches[len(pitches) // 3] if pitches else 1.1


def pitch_between(above: Row, below: Row) -> float:
    return 2 * (below.middle - above.middle) / (above.size + below.size)


def _row(pieces: list[Piece]) -> Row:
    typical = pieces[len(pieces) // 2]
    middle, size = typical.middle, typical.size
    pieces.sort(key=_LEFT)
    if len(pieces) == 1:
        return Row([Phrase(pieces)], middle, size)
    if len(pieces) >= 4 and [len(piece.word.text) for piece in pieces].count(1) >= 4:
        pieces = _close_up(pieces)
    gaps = [after.left - before.right for before, after in pairwise(pieces)]
    if gaps and min(gaps) < -size and not typical.word.ocr:
        for gap, pair in zip(gaps, pairwise(pieces), strict=True):
            for piece in pair if gap < -size else ():
                piece.doubt(piece.word.doubt or _OVERPRINTED)
    wide = _COLUMN_GAP * size
    if not gaps or max(gaps) <= wide:
        return Row([Phrase(pieces)], middle, size)
    cuts = [index for index, gap in enumerate(gaps, 1) if gap > wide]
    if cuts[0] == 1 and gaps[0] < 4 * size and _LIST_MARK.fullmatch(pieces[0].word.text):
        del cuts[0]
    if cuts and _is_justified(pieces, gaps):
        cuts = []
    phrases = [Phrase(pieces[start:end]) for start, end in pairwise([0, *cuts, len(pieces)])]
    return Row(phrases, middle, size)


def _is_justified(pieces: list[Piece], gaps: list[float]) -> bool:
    inner = gaps[1:] if _LIST_MARK.fullmatch(pieces[0].word.text) else gaps
    is_even = len(inner) > 2 and max(inner) < min(1.3 * min(inner), 2.5 * pieces[0].size)
    return is_even and any(piece.word.text.islower() for piece in pieces)


def _close_up(pieces: list[Piece]) -> list[Piece]:
    """Turns `T i t l e  0 0 3` into `Title 003`."""
    runs: list[list[Piece]] = []
    for piece in pieces:
        last = runs[-1][-1] if runs else None
        if last and max(len(last.word.text), len(piece.word.text)) <= 2 and piece.left - last.right < 1.8 * piece.size:
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return [piece for run in runs for piece in (_spaced_words(run) if _is_letter_spaced(run) else run)]


def _is_letter_spaced(run: list[Piece]) -> bool:
    letters = sum(len(piece.word.text) == 1 and piece.word.text.isalpha() for piece in run)
    return letters >= 4 and letters > 0.4 * len(run) and all(piece.word.text not in "=+*" for piece in run)


def _spaced_words(run: list[Piece]) -> list[Piece]:
    gaps = [after.left - before.right for before, after in pairwise(run)]
    space = median(gaps) + 0.16 * run[0].size
    seams = [before.word.text[-1] + after.word.text[0] for before, after in pairwise(run)]
    cuts = [index for index, gap in enumerate(gaps, 1) if gap > space or _NEW_WORD.fullmatch(seams[index - 1])]
    return [fused(run[start:end]) for start, end in pairwise([0, *cuts, len(run)])]


def fused(pieces: list[Piece]) -> Piece:
    first = pieces[0]
    return Piece(
        fuse([piece.word for piece in pieces]), first.left, first.top, pieces[-1].right, first.bottom, first.colour
    )


def fuse(words: Sequence[Word]) -> Word:
    """One word of several parts. A part that was read fewer times than another repeats its best read."""
    reads = max(len(word.rereads) for word in words)
    rereads = ("".join((*word.rereads, *[word.text] * reads)[read] for word in words) for read in range(reads))
    doubt = next((word.doubt for word in words if word.doubt), None)
    text, box = "".join(word.text for word in words), Box.around(word.box for word in words)
    return Word(text, box, tuple(rereads), doubt, any(word.ocr for word in words))
