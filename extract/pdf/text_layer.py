"""The words of a page's text layer, as far as a reader of the page would see them."""

import ctypes
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
from pypdfium2 import raw

from extract.document import Box, Word
from extract.layout.sheet import BULLET, Piece, line_of_type
from extract.pdf.drawings import Drawings, address
from extract.pdf.frame import Frame, Rect

if TYPE_CHECKING:
    from PIL.Image import Image

# pdfium gives a hyphen at the end of a line as U+0002 or U+FFFE, and no line break after it.
_WORD = re.compile(r"[^\s\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe]")
_UNMAPPED = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]|\(cid:\d+\)")
_PLAIN = str.maketrans(
    {"\x02": "-", "\ufffe": "-", "\xad": "-", "\u2010": "-", "\u2011": "-", "\u200b": "", "\ufeff": ""}
    | {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
    | {"\uf0e0": "→", "\uf0e8": "→", "\uf0ae": "→"}  # The arrows of Wingdings and Symbol.
)
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALLEST_TYPE = 2.0
_STEEPEST_LINE = 10
_SAMPLES = 40


def text_turn(text_page: pdfium.PdfTextPage) -> int | None:
    """The clockwise turn of the medium that makes most of its text stand upright."""
    count, matrix = text_page.count_chars(), raw.FS_MATRIX()
    turns: Counter[int] = Counter()
    for index in range(0, count, count // _SAMPLES + 1):
        if not raw.FPDFText_IsGenerated(text_page.raw, index) and raw.FPDFText_GetMatrix(text_page.raw, index, matrix):
            turns[round(_direction(matrix) / 90) % 4 * 90] += 1
    return turns.most_common(1)[0][0] if turns else None


def _direction(matrix: raw.FS_MATRIX) -> float:
    """Of the baseline, in degrees anticlockwise."""
    return math.degrees(math.atan2(matrix.b, matrix.a))


class TextLayer:
    def __init__(self, text_page: pdfium.PdfTextPage, frame: Frame, drawings: Drawings) -> None:
        self._text_page, self._frame, self._drawings = text_page, frame, drawings
        self._handle = text_page.raw
        self._rect, self._matrix = raw.FS_RECTF(), raw.FS_MATRIX()
        self._x, self._y = ctypes.c_double(), ctypes.c_double()
        self._text = self._characters()

    @property
    def is_garbled(self) -> bool:
        """Whether a font's codes have no Unicode meaning, so that what is stored is not what is shown."""
        count = len(self._text)
        sample = [index for index in range(0, count, count // (5 * _SAMPLES) + 1) if not self._text[index].isspace()]
        if sum(raw.FPDFText_HasUnicodeMapError(self._handle, index) == 1 for index in sample) > 0.2 * len(sample):
            return True
        # A lone symbol is a bullet. Within a word, it stands for a letter or a digit.
        damaged = (
            word for word in self._text.split() if len(word) > 2 and _UNMAPPED.search(word.replace("\x02", ""), 1)
        )
        return any(damaged) if _UNMAPPED.search(self._text) else False

    def pieces(self) -> list[Piece]:
        pieces: list[Piece] = []
        places: dict[str, list[Piece]] = {}
        width, height = self._frame.width, self._frame.height
        has_hidden = self._drawings.invisible_text or self._drawings.white_text
        for match in _WORD.finditer(self._text):
            for start, end, (left, top, right, bottom) in self._runs(*match.span()):
                is_on_page = 0 < left + right < 2 * width and 0 < top + bottom < 2 * height
                if not is_on_page or bottom - top < _SMALLEST_TYPE or not (text := self._spelling(start, end)):
                    continue
                box = Box(max(left / width, 0), max(top / height, 0), min(right / width, 1), min(bottom / height, 1))
                piece = Piece(Word(text, box), left, top, right, bottom)
                if (has_hidden and self._is_hidden(start, box)) or _is_overprint(piece, places.setdefault(text, [])):
                    continue
                if start > match.start() and pieces and text.isdigit() and piece.size < 0.8 * pieces[-1].size:
                    piece.word = replace(piece.word, text=text.translate(_RAISED))  # A footnote mark, not a digit.
                places[text].append(piece)
                pieces.append(piece)
        return pieces

    def _characters(self) -> str:
        """One character for each of pdfium's indexes, which its text in bulk does not promise."""
        count = self._text_page.count_chars()
        text: str = self._text_page.get_text_range(errors="replace") if count else ""
        if len(text) == count:
            return text
        codes = (raw.FPDFText_GetUnicode(self._handle, index) for index in range(count))
        return "".join(chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else "\u200b" for code in codes)

    def _origin(self, index: int) -> tuple[float, float]:
        raw.FPDFText_GetCharOrigin(self._handle, index, self._x, self._y)
        x, y = self._x.value, self._y.value
        return self._frame.place(x, y, x, y)[:2]

    def _right_edge(self, index: int) -> float:
        rect = self._rect
        raw.FPDFText_GetLooseCharBox(self._handle, index, rect)
        return self._frame.place(rect.left, rect.bottom, rect.right, rect.top)[2]

    def _font_size(self, index: int) -> float:
        """Zero for watermarks and notes up the margin, which would fall into the lines that they cross."""
        matrix = self._matrix
        raw.FPDFText_GetMatrix(self._handle, index, matrix)
        if abs((_direction(matrix) - self._frame.turn + 180) % 360 - 180) > _STEEPEST_LINE:
            return 0.0
        size: float = abs(raw.FPDFText_GetFontSize(self._handle, index)) * math.hypot(matrix.c, matrix.d)
        if size < _SMALLEST_TYPE:  # A Type 3 font may keep its scale to itself.
            left, bottom, right, top = self._text_page.get_charbox(index, loose=True)
            return float(max(right - left, top - bottom))
        return size

    def _runs(self, start: int, end: int) -> Iterator[tuple[int, int, Rect]]:
        """The stretches of characters that stand side by side. For nearly all words, both ends tell."""
        size, (left, baseline), right = self._font_size(start), self._origin(start), self._right_edge(end - 1)
        is_level = abs(self._origin(end - 1)[1] - baseline) < 0.1 * size
        if not is_level or not 0.18 * size < (right - left) / (end - start) < 1.05 * size:
            right = self._right_edge(start)
            for index in range(start + 1, end):
                x, y = self._origin(index)
                is_mark = self._text[index].isdigit() and y < baseline - 0.2 * size
                if is_mark or abs(y - baseline) > 0.6 * size or not left - 0.1 * size < x < right + 0.4 * size:
                    yield start, index, line_of_type(left, right, baseline, size)
                    start, left, baseline, size, right = index, x, y, self._font_size(index), x
                right = max(right, self._right_edge(index))
        yield start, end, line_of_type(left, right, baseline, size)

    def _spelling(self, start: int, end: int) -> str:
        text = self._text[start:end]
        if len(text) > 3 and text[::2] == text[1::2] and self._is_struck_twice(start):
            text = text[::2]
        if text.isascii() and text.isprintable():
            return text
        return _UNMAPPED.sub(BULLET, unicodedata.normalize("NFC", text.translate(_PLAIN)))

    def _is_struck_twice(self, index: int) -> bool:
        return self._origin(index + 1)[0] < (self._origin(index)[0] + self._right_edge(index)) / 2

    def _is_hidden(self, index: int, box: Box) -> bool:
        owner = address(raw.FPDFText_GetTextObject(self._handle, index))
        if owner not in self._drawings.white_text:
            return owner in self._drawings.invisible_text
        width, height = self._picture.size
        spot = self._picture.crop((box.left * width, box.top * height, box.right * width + 1, box.bottom * height + 1))
        shades = spot.histogram()
        return sum(shades[:215]) < 0.4 * sum(shades)

    @cached_property
    def _picture(self) -> "Image":
        scale = 800 / max(self._frame.width, self._frame.height)
        picture: Image = self._text_page.page.render(scale=scale, grayscale=True).to_pil()
        return picture


def _is_overprint(piece: Piece, same_text: list[Piece]) -> bool:
    """Fake bold prints a word again, slightly shifted."""
    if not same_text:
        return False
    across, down = min(0.2 * piece.size, (piece.right - piece.left) / 2), 0.2 * piece.size
    return any(
        abs(other.top - piece.top) < down and abs(other.left - piece.left) < across for other in same_text[-200:]
    )
