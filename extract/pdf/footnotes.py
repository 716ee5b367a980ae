"""Leaves out the raised marks that point to footnotes, which would pass for further digits of a figure."""

import re

from extract.layout.rows import fuse
from extract.layout.sheet import Piece

_MARK = re.compile(r"\(?[\d*†,]{1,5}\)?|[a-z]\)?|[⁰¹²³⁴-⁹]+")
_SMALLER = 0.85


def without_footnote_marks(pieces: list[Piece]) -> list[Piece]:
    """They come in the order in which they were typed."""
    gone: set[Piece] = set()
    for index in range(1, len(pieces)):
        before, piece = pieces[index - 1], pieces[index]
        if before.bottom == piece.bottom:
            continue
        if _is_mark(piece, before, piece.left - before.right):
            gone.add(piece)
            before.right = piece.right
            for after in pieces[index + 1 : index + 2]:
                if abs(after.left - piece.right) < 0.1 * after.size and not after.word.text[0].isalnum():
                    before.word, before.right = fuse([before.word, after.word]), after.right
                    gone.add(after)
        elif before not in gone and _is_mark(before, piece, piece.left - before.right):  # The note itself begins.
            gone.add(before)
    return [piece for piece in pieces if piece not in gone] if gone else pieces


def _is_mark(mark: Piece, word: Piece, gap: float) -> bool:
    size = word.size
    is_raised = 0.2 * size < word.bottom - mark.bottom < 0.75 * size and mark.size < _SMALLER * size
    return is_raised and -0.2 * size < gap < 0.5 * size and _MARK.fullmatch(mark.word.text) is not None
