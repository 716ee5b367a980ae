"""The words of a page's text layer."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from math import inf

from extract.document import Doubt, Word
from extract.layout.sheet import BULLET, SYMBOLS, Piece, Rect, line_of_type
from extract.layout.upright import Upright
from extract.pdf.drawings import TextObject
from extract.pdf.glyphs import SMALLEST_TYPE, Glyphs
from extract.pdf.spelling import UNKNOWN, Spelling

# pdfium gives a hyphen at the end of a line as U+0002 or U+FFFE, and no line break after it.
_WORD = re.compile(r"([^\s\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe])")
_AFTER_A_MARK = re.compile(r"[\w*)][.,;:)]")
_ORDINAL = re.compile(r"[a-z]{2}|(?<=[a-z])[a-z]")
_LATIN = re.compile(r"[ -~\xc0-\xff]+").fullmatch
_PLAIN = str.maketrans(
    {"\x02": "-", "\ufffe": "-", "\xad": "-", "\u2010": "-", "\u2011": "-", "\u200b": "", "\ufeff": ""}
    | {
        chr(code): unicodedata.normalize("NFKC", chr(code))
        for code in (*range(0xFB00, 0xFB07), *range(0x1D400, 0x1D800))
    }
    | dict.fromkeys(map(chr, range(0xF000, 0xF100)), BULLET)  # Wingdings and Symbol.
    | SYMBOLS
)
_MENDED = Doubt("repaired_text", "info", "The file stores joined letters here as Chinese signs; they were put right.")


@dataclass(slots=True)
class TextLayer:
    glyphs: Glyphs
    pieces: list[Piece] = field(default_factory=list)
    tilted: list[str] = field(default_factory=list)
    """Stamps, watermarks and notes up the margin, which would fall into the lines that they cross."""
    upright: dict[Upright, int] = field(default_factory=dict)
    """Those that run straight up or down, and so may be a table's headings, with their index in `tilted`."""
    out_of_sight: list[Piece] = field(default_factory=list)
    """Beyond the page's edge, or too small to see."""
    damaged: dict[Piece, str] = field(default_factory=dict)
    """Those of `pieces` that have UNKNOWN in them, each with what the file stores."""
    stand_ins: set[Piece] = field(default_factory=set)
    """Those of `damaged` that are /ActualText, and so may well be right."""
    tilted_objects: set[TextObject] = field(default_factory=set)


def read_words(glyphs: Glyphs, spelling: Spelling) -> TextLayer:
    layer, frame, spelled, mended = TextLayer(glyphs), glyphs.frame, spelling.text, spelling.mended
    places: dict[str, list[Piece]] = {}
    for start, end, left, top, right, bottom, owner in _runs(glyphs, spelled, layer):
        text = spelled[start:end]
        if end - start > 3 and text[0] == text[1] and text[::2] == text[1::2] and _is_struck_twice(glyphs, start):
            text = text[::2]
        if not (text := _plain(text)):
            continue
        piece = Piece(Word(text, frame.box(left, top, right, bottom)), left, top, right, bottom, owner.colour)
        is_on_page = 0 < top + bottom < 2 * frame.height and 0 < left + right < 2 * frame.width
        if not is_on_page or bottom - top < SMALLEST_TYPE:
            layer.out_of_sight.append(piece)
            continue
        if text not in places:
            places[text] = [piece]
        elif _is_overprint(piece, places[text]):
            continue
        else:
            places[text].append(piece)
        if UNKNOWN in text:
            layer.damaged[piece] = glyphs.text[start:end]
            layer.stand_ins.update([piece] if owner.is_respelled else [])
        elif mended and not mended.isdisjoint(range(start, end)):
            piece.doubt(_MENDED)
        layer.pieces.append(piece)
    return layer


def _plain(text: str) -> str:
    return text if _LATIN(text) else unicodedata.normalize("NFC", text.translate(_PLAIN))


def _runs(glyphs: Glyphs, text: str, layer: TextLayer) -> Iterator[tuple[int, int, *Rect, TextObject]]:
    """The stretches of characters that stand side by side. For nearly all words, both ends tell."""
    edges = list(accumulate(map(len, _WORD.split(text))))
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
            line_owner, line_baseline, size, tilt = owner, baseline, types[owner].size, types[owner].tilt
            _, top, _, bottom = line_of_type(left, right, baseline, size)
            narrowest, widest = 0.18 * size, 1.05 * size
        if tilt:
            if abs(abs(tilt) - 90) < 1:
                layer.upright[_upright(glyphs, _plain(text[start:end]), range(start, end), size, tilt > 0)] = len(
                    layer.tilted
                )
            layer.tilted.append(text[start:end].translate(_PLAIN))
            layer.tilted_objects.update(filter(None, glyphs.owners(range(start, end))))
        elif (last_baseline == baseline or abs(last_baseline - baseline) < 0.1 * size) and (
            narrowest < (right - left) / (end - start) < widest
        ):
            yield start, end, left, top, right, bottom, owner
        else:
            for first, stop, rect in _parts(glyphs, start, end, size):
                yield first, stop, *rect, owner


def _upright(glyphs: Glyphs, text: str, indexes: range, size: float, runs_up: bool) -> Upright:
    _, tops, _, bottoms = zip(*map(glyphs.room, indexes), strict=True)
    _, above, _, below = line_of_type(0, 0, 0, size)
    baseline = glyphs.origins(indexes[:1])[0][0]
    left, right = (baseline + above, baseline + below) if runs_up else (baseline - below, baseline - above)
    rect = (left, min(tops), right, max(bottoms))
    return Upright(Piece(Word(text, glyphs.frame.box(*rect)), *rect), runs_up)


def _last_baselines(
    glyphs: Glyphs, lasts: list[int], owners: list[TextObject | None], baselines: list[float]
) -> list[float]:
    """A word ends as it began where its text object goes on, at the same height, to the next word."""
    last, ends = len(owners) - 1, baselines.copy()
    words = [i for i in range(last + 1) if i == last or owners[i] is not owners[i + 1] or ends[i] != ends[i + 1]]
    # A footnote's mark stands before the full stop.
    marks = [lasts[word] - bool(_AFTER_A_MARK.match(glyphs.text, max(lasts[word] - 1, 0))) for word in words]
    for word, baseline in zip(words, glyphs.baselines(marks), strict=True):
        ends[word] = baseline
    return ends


def _parts(glyphs: Glyphs, start: int, end: int, size: float) -> Iterator[tuple[int, int, Rect]]:
    indexes = range(start, end)
    characters = zip(indexes, *glyphs.origins(indexes), glyphs.right_edges(indexes), strict=True)
    _, left, baseline, right = next(characters)
    for index, x, y, edge in characters:
        is_mark = y < baseline - 0.2 * size and not _ORDINAL.match(glyphs.text, index)
        is_after_mark = y > baseline + 0.3 * size and glyphs.size_at(index) > size
        if is_mark or is_after_mark or abs(y - baseline) > 0.6 * size or not left - 0.1 * size < x < right + 0.4 * size:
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
