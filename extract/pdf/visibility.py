"""Which stored characters do not show. Where anything could hide them, the page is drawn with and without them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import inf
from statistics import median
from typing import TYPE_CHECKING

from pypdfium2 import raw

from extract.document import Doubt, hidden_text, quoted
from extract.layout.rows import fused
from extract.layout.sheet import Piece, Rect, overlap, shade_of, text_of
from extract.pdf.drawings import Drawings, TextObject, bounds
from extract.pdf.frame import Frame
from extract.pdf.glyphs import Glyphs
from extract.pdf.switching import left_out

if TYPE_CHECKING:
    from PIL.Image import Image

_PIXELS_PER_POINT = 2
# Shades of grey, of 255.
_PALE, _ALIKE, _FAINTEST = 215, 40, 14
# Shares of a character's box.
_BLANK, _THIN = 0.02, 0.08
_MOST_ROUNDS = 4


def hidden_characters(glyphs: Glyphs, drawings: Drawings) -> tuple[set[int], set[TextObject]]:
    """Their indexes, and the text objects of which nothing shows."""
    frame = glyphs.frame
    if not (suspects := _suspects(drawings, frame)):
        return set(), set()
    from PIL import ImageChops

    characters: dict[TextObject | None, list[int]] = defaultdict(list)
    inked = [index for index, char in enumerate(glyphs.text) if not char.isspace()]
    for index, owner in zip(inked, glyphs.owners(inked), strict=True):
        characters[owner].append(index)
    painted = [text for text in suspects if text.mode != raw.FPDF_TEXTRENDERMODE_INVISIBLE and text in characters]
    hidden = {index for text in suspects.difference(painted) for index in characters.get(text, ())}
    if painted:
        with left_out(suspects):
            ground = frame.draw(_PIXELS_PER_POINT)
    for texts in _apart(painted, frame):
        with left_out(suspects.difference(texts)):
            change = ImageChops.difference(frame.draw(_PIXELS_PER_POINT), ground)
        for text in texts:
            if text.mode == raw.FPDF_TEXTRENDERMODE_CLIP:  # A stencil for what is painted next.
                hidden.update(i for i in characters[text] if not _has_contrast(ground, glyphs.ink(i)))
            else:
                hidden.update(_without_ink({i: _inked(change, glyphs.ink(i)) for i in characters[text]}))
    return hidden, {text for text in suspects if text in characters and hidden.issuperset(characters[text])}


def _suspects(drawings: Drawings, frame: Frame) -> set[TextObject]:
    texts = drawings.texts.values()
    unpainted = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
    pale = {colour for colour in {text.colour for text in texts} if shade_of(colour) > _PALE}
    suspects = {text for text in texts if text.is_conditional or text.mode in unpainted or text.colour in pale}
    if not drawings.patches or not texts:
        return suspects
    placed = sorted(((bounds(text.handle, text.outer, frame), text) for text in texts), key=lambda pair: pair[0][1])
    tops, tallest = [place[1] for place, _ in placed], max(place[3] - place[1] for place, _ in placed)
    for patch in drawings.patches:
        for place, text in placed[bisect_left(tops, patch.place[1] - tallest) : bisect_left(tops, patch.place[3])]:
            is_alike = patch.shade is not None and abs(patch.shade - shade_of(text.colour)) < _ALIKE
            if (patch.order > text.order or is_alike) and overlap(place, patch.place, 0.01):
                suspects.add(text)
    return suspects


def _apart(texts: Sequence[TextObject], frame: Frame) -> Iterator[list[TextObject]]:
    """In rounds within which none overlap, so that a hidden word is not credited with the ink of another."""
    waiting = sorted(((bounds(text.handle, text.outer, frame), text) for text in texts), key=lambda pair: pair[0][1])
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        taken, later, level = [], [], list[Rect]()
        for place, text in waiting:
            level = [other for other in level[-300:] if other[3] > place[1]]
            if rounds_left and any(overlap(place, other) for other in level):
                later.append((place, text))
            else:
                taken.append(text)
                level.append(place)
        if taken:
            yield taken
        waiting = later


def _shades(picture: "Image", ink: Rect) -> bytes:
    left, top, right, bottom = (
        min(max(round(edge * _PIXELS_PER_POINT), -1), size) for edge, size in zip(ink, picture.size * 2, strict=True)
    )
    # Glyphs are drawn at whole pixels, so a thin one may lie just outside its box.
    wider, higher = right - left < 4, bottom - top < 4
    return picture.crop((left - wider, top - higher, right + wider, bottom + higher)).tobytes()


def _inked(change: "Image", ink: Rect) -> float:
    shades = _shades(change, ink)
    return sum(shades) / (strongest * len(shades)) if (strongest := max(shades)) >= _FAINTEST else 0


def _without_ink(shares: dict[int, float]) -> Iterator[int]:
    """A little ink is a thin letter, or, beside a blank one, a descender that looks out from under a patch."""
    for is_thin, group in groupby(shares, key=lambda index: shares[index] < _THIN):
        if is_thin and min(map(shares.__getitem__, run := list(group))) < _BLANK:
            yield from run


def _has_contrast(picture: "Image", ink: Rect) -> bool:
    shades = _shades(picture, (ink[0] - 1, ink[1] - 1, ink[2] + 1, ink[3] + 1))
    return max(shades) - min(shades) > _ALIKE


def weigh_hidden(hidden: Sequence[Piece], shown: list[Piece]) -> list[Doubt]:
    """Warns on the words that stand in place of others, and returns a doubt about the rest of what is hidden."""
    lost = []
    # Larger type is a watermark too faint to be seen.
    largest = 2 * median(piece.size for piece in shown) if hidden and shown else inf
    for line in _lines([piece for piece in hidden if piece.size < largest and any(map(str.isalnum, piece.word.text))]):
        place = (line[0].left, line[0].top, line[-1].right, line[0].bottom)
        over = sorted((piece for piece in shown if overlap(piece.rect, place)), key=lambda piece: piece.left)
        if not over:
            lost += line
        elif text_of(line).replace(" ", "") not in text_of(over).replace(" ", ""):
            message = f"The page shows this in place of {quoted(text_of(line))}, which the file also holds."
            for piece in over:
                piece.doubt(Doubt("covered_text", "warning", message))
                _join_to_neighbours(piece, shown)
    return [hidden_text(text_of(lost))] if lost else []


def _lines(pieces: Sequence[Piece]) -> list[list[Piece]]:
    lines: list[list[Piece]] = []
    for piece in pieces:
        last = lines[-1][-1] if lines else None
        if last and abs(piece.middle - last.middle) < piece.size / 2 and -1 < piece.left - last.right < piece.size:
            lines[-1].append(piece)
        else:
            lines.append([piece])
    return lines


def _join_to_neighbours(piece: Piece, shown: list[Piece]) -> None:
    """A digit that was patched into a figure is stored apart from it."""
    for other in list(shown):
        before, after = sorted((piece, other), key=lambda each: each.left)
        is_touching = abs(after.left - before.right) < 0.1 * piece.size and overlap(
            (0, piece.top, 1, piece.bottom), (0, other.top, 1, other.bottom), 0.7
        )
        if other is not piece and is_touching and piece in shown:
            whole = fused([before, after])
            piece.word, piece.left, piece.right = whole.word, whole.left, whole.right
            shown.remove(other)
