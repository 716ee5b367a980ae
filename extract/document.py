"""The one form that digital PDFs, scans and plain text all take before any field is read."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import attrgetter
from textwrap import shorten
from typing import Literal, NamedTuple

_START, _END = attrgetter("start"), attrgetter("end")


class Box(NamedTuple):
    """A rectangle in fractions of the upright page, measured from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))


@dataclass(frozen=True, slots=True)
class Doubt:
    """What a page's reader wants said as a finding. `Document.from_pages` fills in the page and the span."""

    code: str
    severity: Literal["info", "warning", "error"]
    message: str
    page: int | None = None
    span: tuple[int, int] | None = None
    """Start and end in `Document.text`, where it concerns particular words."""

    def at(self, span: tuple[int, int]) -> "Doubt":
        return replace(self, span=span)


def quoted(text: str) -> str:
    """For a message."""
    return f"“{shorten(text[:2000], 120, placeholder=' …')}”"


def hidden_text(text: str) -> Doubt:
    """Words alone are mostly a template's leftovers; a figure or a code may be what the notice once said."""
    matters = any(word.isupper() or any(map(str.isdigit, word)) for word in text.split())
    message = f"The file holds text that the page does not show, and that was left out: {quoted(text)}."
    return Doubt("covered_text", "warning" if matters else "info", message)


class Word(NamedTuple):
    text: str
    box: Box
    rereads: tuple[str, ...] = ()
    """What further OCR reads of the same spot gave, whether or not they agree with `text`."""
    doubt: Doubt | None = None
    ocr: bool = False
    """Whether OCR read it, which on a digital page is so for the words in a picture."""


Cell = tuple[Word, ...]


@dataclass(frozen=True, slots=True)
class Line:
    """A line of prose (one cell), a label beside its value (two), or a whole table row."""

    cells: tuple[Cell, ...]
    starts_block: bool = False
    """Whether a gap, a bullet or a table's edge sets it off from the line before."""


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    lines: tuple[Line, ...]
    ocr: bool = False
    rotation: int = 0
    """Clockwise degrees by which the page, as a viewer shows it, must be turned to stand upright."""
    failure: str | None = None
    """Why the page could not be read, such as an OCR timeout."""
    doubts: tuple[Doubt, ...] = ()
    """Those that concern no word of it."""


class PlacedWord(NamedTuple):
    start: int
    end: int
    page: Page
    word: Word


@dataclass(frozen=True, slots=True)
class Document:
    """`text` has a tab between cells, a newline between lines and an empty line between blocks.

    Plain text and HTML have no pages, so their places are character spans alone.
    """

    text: str
    pages: tuple[Page, ...] = ()
    words: tuple[PlacedWord, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @staticmethod
    def from_pages(pages: Iterable[Page]) -> "Document":
        all_pages = tuple(pages)
        parts: list[str] = []
        words: list[PlacedWord] = []
        length = 0
        separator = ""
        for page in all_pages:
            for line in page.lines:
                if parts:
                    separator += "\n\n" if line.starts_block else "\n"
                for column, cell in enumerate(line.cells):
                    separator += "\t" if column else ""
                    if not cell:
                        continue
                    start = length + len(separator)
                    for word in cell:
                        length = start + len(word.text)
                        words.append(PlacedWord(start, length, page, word))
                        start = length + 1
                    parts += (separator, " ".join([word.text for word in cell]))
                    separator = ""
        return Document("".join(parts) + separator, all_pages, tuple(words), _doubts(all_pages, words))

    def words_in(self, start: int, end: int) -> tuple[PlacedWord, ...]:
        words = self.words
        first = bisect_right(words, start, key=_END)
        return words[first : bisect_left(words, end, first, key=_START)]


def _doubts(pages: Iterable[Page], words: list[PlacedWord]) -> tuple[Doubt, ...]:
    """Neighbouring words with the same doubt share one."""
    doubts = [replace(doubt, page=page.number) for page in pages for doubt in page.doubts]
    for index, placed in enumerate(words):
        if doubt := placed.word.doubt:
            goes_on = index and words[index - 1].word.doubt == doubt and words[index - 1].page is placed.page
            span = doubts.pop().span if goes_on else None
            doubts.append(replace(doubt, page=placed.page.number, span=(span[0] if span else placed.start, placed.end)))
    return tuple(doubts)
