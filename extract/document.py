"""The one form that digital PDFs, scans and plain text all take before any field is read."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Box:
    """A rectangle in fractions of the upright page, measured from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(boxes: Iterable["Box"]) -> "Box":
        all_boxes = list(boxes)
        return Box(
            min(box.left for box in all_boxes),
            min(box.top for box in all_boxes),
            max(box.right for box in all_boxes),
            max(box.bottom for box in all_boxes),
        )


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    box: Box
    rereads: tuple[str, ...] = ()
    """What further OCR reads of the same spot gave, whether or not they agree with `text`."""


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


@dataclass(frozen=True, slots=True)
class PlacedWord:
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
                    for position, word in enumerate(cell):
                        separator += " " if position else ""
                        start = length + len(separator)
                        length = start + len(word.text)
                        parts += (separator, word.text)
                        words.append(PlacedWord(start, length, page, word))
                        separator = ""
        return Document("".join(parts) + separator, all_pages, tuple(words))

    def words_in(self, start: int, end: int) -> tuple[PlacedWord, ...]:
        first = bisect_right(self.words, start, key=lambda placed: placed.end)
        return self.words[first : bisect_left(self.words, end, key=lambda placed: placed.start)]
