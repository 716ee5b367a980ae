"""A page's stored characters and their places, asked of pdfium in bulk."""

import ctypes
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, repeat

import pypdfium2 as pdfium
from pypdfium2 import raw

from extract.layout.sheet import Rect
from extract.pdf.calls import Measure, pointer, unchecked
from extract.pdf.drawings import TextObject, address
from extract.pdf.frame import Frame

SMALLEST_TYPE = 2.0
_TILTED = 1.0
_SAMPLES, _STRIDE = 24, 7

_ORIGINS = Measure(raw.FPDFText_GetCharOrigin, ctypes.c_double, 2, outputs=(0, 1))
_LOOSE_BOXES = Measure(raw.FPDFText_GetLooseCharBox, ctypes.c_float, 4)
_MATRICES = Measure(raw.FPDFText_GetMatrix, ctypes.c_float, 6)
_OWNER = unchecked(raw.FPDFText_GetTextObject, ctypes.c_void_p)
_IS_GENERATED = unchecked(raw.FPDFText_IsGenerated)
_IS_UNMAPPED = unchecked(raw.FPDFText_HasUnicodeMapError)
_FONT_SIZE = unchecked(raw.FPDFText_GetFontSize, ctypes.c_double)
# Which of FS_RECTF's left, top, right and bottom is the right edge, by the page's turn.
_LEADING_EDGE = {0: 2, 90: 1, 180: 0, 270: 3}


@dataclass(slots=True)
class Type:
    size: float
    tilt: float
    """In degrees anticlockwise; 0 if it is as good as level."""


def text_turn(text_page: pdfium.PdfTextPage) -> int | None:
    """The clockwise turn of the medium that makes most of its text stand upright."""
    count, page = text_page.count_chars(), pointer(address(text_page.raw))
    sample = [index for index in range(0, count, count // _SAMPLES + 1) if not _IS_GENERATED(page, index)]
    turns = Counter(round(angle / 90) % 4 * 90 for angle in map(_direction, *_MATRICES.of(page, sample, 0, 1)))
    return turns.most_common(1)[0][0] if turns else None


def _direction(across: float, up: float) -> float:
    """Of the baseline, in degrees anticlockwise."""
    return math.degrees(math.atan2(up, across))


class Glyphs:
    def __init__(self, text_page: pdfium.PdfTextPage, frame: Frame, texts: dict[int, TextObject]) -> None:
        self._text_page, self.frame, self._texts = text_page, frame, texts
        self._page = pointer(address(text_page.raw))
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
        if 1 not in map(_IS_UNMAPPED, repeat(self._page), sample):
            return []
        return [index for index in range(len(self.text)) if _IS_UNMAPPED(self._page, index) == 1]

    def owners(self, indexes: Sequence[int]) -> list[TextObject | None]:
        """None for the spaces and line ends that pdfium adds."""
        return list(map(self._texts.get, map(_OWNER, repeat(self._page), indexes)))

    def origins(self, indexes: Sequence[int]) -> tuple[list[float], list[float]]:
        """How far each is from the left, and how far from the top."""
        x, y = _ORIGINS.of(self._page, indexes, 0, 1)
        return (
            (self._from_left(y), self._from_top(x))
            if self.frame.turn % 180
            else (self._from_left(x), self._from_top(y))
        )

    def baselines(self, indexes: Sequence[int]) -> list[float]:
        return self._from_top(*_ORIGINS.of(self._page, indexes, 0 if self.frame.turn % 180 else 1))

    def right_edges(self, indexes: Sequence[int]) -> list[float]:
        return self._from_left(*_LOOSE_BOXES.of(self._page, indexes, _LEADING_EDGE[self.frame.turn]))

    def _from_left(self, places: list[float]) -> list[float]:
        a, _, c, _, shift, _ = self.frame.matrix
        scale = a + c
        return places if (scale, shift) == (1, 0) else [scale * place + shift for place in places]

    def _from_top(self, places: list[float]) -> list[float]:
        _, b, _, d, _, shift = self.frame.matrix
        scale = b + d
        return [scale * place + shift for place in places]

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
        first = dict(zip(reversed(owners), reversed(indexes), strict=True))
        new = {owner: index for owner, index in first.items() if owner and owner not in known}
        matrices = _MATRICES.of(self._page, list(new.values()), 0, 1, 2, 3)
        for (owner, index), a, b, c, d in zip(new.items(), *matrices, strict=True):
            size = abs(_FONT_SIZE(self._page, index)) * math.hypot(c, d) * scale
            if size < SMALLEST_TYPE:  # A Type 3 font may keep its scale to itself.
                left, bottom, right, top = self._text_page.get_charbox(index, loose=True)
                size = max(right - left, top - bottom) * scale
            tilt = (_direction(a, b) - turn + 180) % 360 - 180
            known[owner] = Type(size, tilt if abs(tilt) > _TILTED else 0)
        return known
