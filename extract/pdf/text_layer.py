"""The words of a page's text layer."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from math import inf

from extract.document import Box, Doubt, Word, new_tuple
from extract.layout.sheet import BULLET, Piece, Rect, line_of_type
from extract.pdf.drawings import TextObject
from extract.pdf.glyphs import SMALLEST_TYPE, Glyphs
from extract.pdf.spelling import UNKNOWN, Spelling

# pdfium gives a hyphen at the end of a line as U+0002 or U+FFFE, and no line break after it.
_WORD = re.compile(r"([^\s\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe])")
_UNBROKEN_WORD = re.compile(r"(\S+)")  # the same where there is no such hyphen, and faster
_LATIN = re.compile(r"[ -~\xc0-\xff]+").fullmatch
_PLAIN = str.maketrans(
    {"\x02": "-", "\ufffe": "-", "\xad": "-", "\u2010": "-", "\u2011": "-", "\u200b": "", "\ufeff": ""}
    | {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
    | dict.fromkeys(map(chr, range(0xF000, 0xF100)), BULLET)  # Wingdings and Symbol.
    | {"\uf0e0": "→", "\uf0e8": "→", "\uf0ae": "→", "\uf02d": "–", "\uf03d": "=", "\uf0b4": "×"}
)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MENDED = Doubt("repaired_text", "info", "The file stores joined letters here as Chinese signs; they were put right.")


@dataclass(slots=True)
class TextLayer:
    pieces: list[Piece] = field(default_factory=list)
    tilted: list[str] = field(default_factory=list)
    """Stamps, watermarks and notes up the margin, which would fall into the lines that they cross."""
    out_of_sight: list[Piece] = field(default_factory=list)
    """Beyond the page's edge, or too small to see."""
    damaged: dict[Piece, str] = field(default_factory=dict)
    """Those of `pieces` that have UNKNOWN in them, each with what the file stores."""
    stand_ins: set[Piece] = field(default_factory=set)
    """Those of `damaged` that are /ActualText, and so may well be right."""
    tilted_objects: set[TextObject] = field(default_factory=set)


def read_words(glyphs: Glyphs, spelling: Spelling) -> TextLayer:
    layer, frame, spelled, mended = TextLayer(), glyphs.frame, spelling.text, spelling.mended
    places: dict[str, list[Piece]] = {}
    pieces, width, height = layer.pieces, frame.width, frame.height
    line_top = line_bottom = inf
    for start, end, left, top, right, bottom, owner, is_attached in _runs(glyphs, spelled, layer):
        text = spelled[start:end]
        if end - start > 3 and text[0] == text[1] and text[::2] == text[1::2] and _is_struck_twice(glyphs, start):
            text = text[::2]
        if not (text.isascii() and text.isprintable()):
            text = _plain(text)
            if not text:
                continue
        if top != line_top or bottom != line_bottom:
            line_top, line_bottom, line = top, bottom, frame.box(0, top, width, bottom)
            is_line_in_sight = 0 < top + bottom < 2 * height and bottom - top >= SMALLEST_TYPE
        box_left, box_right = left / width if left > 0.0 else 0.0, right / width if right < width else 1.0
        box = new_tuple(Box, (box_left, line.top, box_right, line.bottom))
        piece = Piece(new_tuple(Word, (text, box, (), None, False)), left, top, right, bottom, owner.colour)
        if not (is_line_in_sight and 0.0 < left + right < width + width):
            layer.out_of_sight.append(piece)
            continue
        if text not in places:
            places[text] = [piece]
        elif _is_overprint(piece, places[text]):
            continue
        else:
            places[text].append(piece)
        if is_attached and pieces and text.isdigit() and piece.size < 0.8 * pieces[-1].size:
            piece.word = piece.word._replace(text=text.translate(_RAISED))  # A footnote mark, not a digit.
        if UNKNOWN in text:
            layer.damaged[piece] = glyphs.text[start:end]
            layer.stand_ins.update([piece] if owner.is_respelled else [])
        elif mended and not mended.isdisjoint(range(start, end)):
            piece.doubt(_MENDED)
        pieces.append(piece)
    return layer


def _plain(text: str) -> str:
    return text if _LATIN(text) else unicodedata.normalize("NFC", text.translate(_PLAIN))


def _runs(glyphs: Glyphs, text: str, layer: TextLayer) -> Iterator[tuple[int, int, *Rect, TextObject, bool]]:
    """The stretches of characters that stand side by side. For nearly all words, both ends tell."""
    words = _WORD if "\x02" in text or "\ufffe" in text else _UNBROKEN_WORD
    edges = list(accumulate(map(len, words.split(text))))
    firsts, ends = edges[:-1:2], edges[1::2]
    lasts = [end - 1 for end in ends]
    owners = glyphs.owners(firsts)
    types = glyphs.types(owners, firsts)
    lefts, baselines = glyphs.origins(firsts)
    places = (lefts, baselines, _last_baselines(glyphs, lasts, owners, baselines), glyphs.right_edges(lasts))
    line_owner, line_baseline = None, inf
    for start, end, owner, left, baseline, last_baseline, right in zip(firsts, ends, owners, *places, strict=True):
        if owner is None:
            continue
        if owner is not line_owner or baseline != line_baseline:
            line_owner, line_baseline, size, is_tilted = owner, baseline, types[owner].size, types[owner].is_tilted
            _, top, _, bottom = line_of_type(left, right, baseline, size)
            narrowest, widest = 0.18 * size, 1.05 * size
        if is_tilted:
            layer.tilted.append(text[start:end].translate(_PLAIN))
            layer.tilted_objects.update(filter(None, glyphs.owners(range(start, end))))
        elif (last_baseline == baseline or abs(last_baseline - baseline) < 0.1 * size) and (
            narrowest < (right - left) / (end - start) < widest
        ):
            yield start, end, left, top, right, bottom, owner, False
        else:
            for first, stop, rect in _parts(glyphs, start, end, size):
                yield first, stop, *rect, owner, first > start


def _last_baselines(
    glyphs: Glyphs, lasts: list[int], owners: list[TextObject | None], baselines: list[float]
) -> list[float]:
    """A word ends as it began where its text object goes on, at the same height, to the next word."""
    last, ends = len(owners) - 1, baselines.copy()
    words = [i for i in range(last + 1) if i == last or owners[i] is not owners[i + 1] or ends[i] != ends[i + 1]]
    for word, baseline in zip(words, glyphs.baselines([lasts[word] for word in words]), strict=True):
        ends[word] = baseline
    return ends


def _parts(glyphs: Glyphs, start: int, end: int, size: float) -> Iterator[tuple[int, int, Rect]]:
    indexes = range(start, end)
    characters = zip(indexes, *glyphs.origins(indexes), glyphs.right_edges(indexes), strict=True)
    _, left, baseline, right = next(characters)
    for index, x, y, edge in characters:
        is_mark = glyphs.text[index].isdigit() and y < baseline - 0.2 * size
        if is_mark or abs(y - baseline) > 0.6 * size or not left - 0.1 * size < x < right + 0.4 * size:
            yield start, index, line_of_type(left, right, baseline, size)
            start, left, baseline, size, right = index, x, y, glyphs.size_at(index), x
        right = max(right, edge)
    yield start, end, line_of_type(left, right, baseline, size)


def _is_struck_twice(glyphs: Glyphs, index: int) -> bool:
    first, second = glyphs.origins([index, index + 1])[0]
    return second < (first + glyphs.right_edges([index])[0]) / 2


def _is_overprint(piece: Piece, same_text: list[Piece]) -> bool:
    """Fake bold prints a word again, slightly shifted."""
    top, down = piece.top, 0.2 * (piece.bottom - piece.top)
    for other in same_text[-200:]:
        if -down < other.top - top < down and abs(other.left - piece.left) < min(down, (piece.right - piece.left) / 2):
            return True
    return False
