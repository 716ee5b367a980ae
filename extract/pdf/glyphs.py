"""A page's stored characters and their places."""

import ctypes
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, repeat

import pypdfium2 as pdfium
from pypdfium2 import raw

from extract.layout.sheet import Rect
from extract.pdf.drawings import Handle, TextObject, address
from extract.pdf.frame import Frame

SMALLEST_TYPE = 2.0
_TILTED = 1.0
_SAMPLES, _STRIDE = 24, 7

# Which side of a character's box is its right edge, by the page's turn.
_LEADING_EDGE = {0: "right", 90: "top", 180: "left", 270: "bottom"}


@dataclass(slots=True)
class Type:
    size: float
    tilt: float
    """In degrees anticlockwise; 0 if it is as good as level."""


def text_turn(text_page: pdfium.PdfTextPage) -> int | None:
    """The clockwise turn of the medium that makes most of its text stand upright."""
    count, page = text_page.count_chars(), text_page.raw
    sample = [index for index in range(0, count, count // _SAMPLES + 1) if not raw.FPDFText_IsGenerated(page, index)]
    turns = Counter(round(_direction(_matrix(page, index)) / 90) % 4 * 90 for index in sample)
    return turns.most_common(1)[0][0] if turns else None


def _matrix(page: Handle, index: int) -> raw.FS_MATRIX:
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(page, index, matrix)
    return matrix


def _direction(matrix: raw.FS_MATRIX) -> float:
    """Of the baseline, in degrees anticlockwise."""
    return math.degrees(math.atan2(matrix.b, matrix.a))


class Glyphs:
    def __init__(self, text_page: pdfium.PdfTextPage, frame: Frame, texts: dict[int, TextObject]) -> None:
        self._text_page, self.frame, self._texts = text_page, frame, texts
        self._page = text_page.raw
        self._types: dict[TextObject, Type] = {}
        self.text = self._characters()

    def _characters(self) -> str:
        """One character for each of pdfium's indexes, which its text in bulk does not promise."""
        count = self._text_page.count_chars()
        text: str = self._text_page.get_text_range(errors="replace") if count else ""
        if len(text) == count:
            return text
        codes = [raw.FPDFText_GetUnicode(self._text_page.raw, index) for index in range(count)]
        for index, (high, low) in enumerate(pairwise(codes)):
            if 0xD800 <= high < 0xDC00 <= low < 0xE000:  # Such as the letters of an equation.
                codes[index] = 0x10000 + (high - 0xD800 << 10) + low - 0xDC00
        return "".join(chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else "\u200b" for code in codes)

    def unmapped(self) -> list[int]:
        """The characters whose font gives them no meaning. `text` has their bare codes."""
        # Asking for each would take a tenth of the page's time, so first for one of each kind and for a sample.
        sample = chain(map(self.text.find, set(self.text)), range(0, len(self.text), _STRIDE))
        if 1 not in map(raw.FPDFText_HasUnicodeMapError, repeat(self._page), sample):
            return []
        return [index for index in range(len(self.text)) if raw.FPDFText_HasUnicodeMapError(self._page, index) == 1]

    def owners(self, indexes: Sequence[int]) -> list[TextObject | None]:
        """None for the spaces and line ends that pdfium adds."""
        handles = (raw.FPDFText_GetTextObject(self._page, index) for index in indexes)
        return [self._texts.get(address(handle)) if handle else None for handle in handles]

    def origins(self, indexes: Sequence[int]) -> tuple[list[float], list[float]]:
        """How far each is from the left, and how far from the top."""
        x, y, lefts, tops = ctypes.c_double(), ctypes.c_double(), [], []
        a, b, c, d, e, f = self.frame.matrix
        for index in indexes:
            raw.FPDFText_GetCharOrigin(self._page, index, x, y)
            lefts.append(a * x.value + c * y.value + e)
            tops.append(b * x.value + d * y.value + f)
        return lefts, tops

    def right_edges(self, indexes: Sequence[int]) -> list[float]:
        box, side, edges = raw.FS_RECTF(), _LEADING_EDGE[self.frame.turn], []
        a, _, c, _, shift, _ = self.frame.matrix
        for index in indexes:
            raw.FPDFText_GetLooseCharBox(self._page, index, box)
            edges.append((a + c) * getattr(box, side) + shift)
        return edges

    def widths(self, indexes: Sequence[int]) -> list[tuple[tuple[int, float], float]]:
        """The width of each character, after its font and size."""
        owners = self.owners(indexes)
        types = self.types(owners, indexes)
        fonts = [(address(raw.FPDFTextObj_GetFont(o.handle)), types[o].size) if o else (0, 0) for o in owners]
        sides = zip(fonts, self.origins(indexes)[0], self.right_edges(indexes), strict=True)
        return [(font, right - left) for font, left, right in sides]

    def ink(self, index: int) -> Rect:
        return self.frame.place(*self._text_page.get_charbox(index))

    def room(self, index: int) -> Rect:
        return self.frame.place(*self._text_page.get_charbox(index, loose=True))

    def size_at(self, index: int) -> float:
        owner = self.owners([index])[0]
        return self.types([owner], [index])[owner].size if owner else 0

    def types(self, owners: Sequence[TextObject | None], indexes: Sequence[int]) -> Mapping[TextObject, Type]:
        """Of these owners at least. Each index is any character of its owner."""
        known, scale, turn = self._types, self.frame.scale, self.frame.turn
        for owner, index in zip(owners, indexes, strict=True):
            if owner is None or owner in known:
                continue
            matrix = _matrix(self._page, index)
            size = abs(raw.FPDFText_GetFontSize(self._page, index)) * math.hypot(matrix.c, matrix.d) * scale
            if size < SMALLEST_TYPE:  # A Type 3 font may keep its scale to itself.
                left, bottom, right, top = self._text_page.get_charbox(index, loose=True)
                size = max(right - left, top - bottom) * scale
            tilt = (_direction(matrix) - turn + 180) % 360 - 180
            known[owner] = Type(size, tilt if abs(tilt) > _TILTED else 0)
        return known
