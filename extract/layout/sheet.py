"""What is on a page before its layout is known. Lengths are in points, from the top left of the straightened page."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from extract.document import Doubt, Word

BULLET = "•"
# The signs of Wingdings and Symbol that are no bullets.
SYMBOLS = {"\uf0e0": "→", "\uf0e8": "→", "\uf0ae": "→", "\uf02d": "–", "\uf03d": "=", "\uf0b4": "×"}
Rect = tuple[float, float, float, float]
"""Left, top, right and bottom."""
Colour = tuple[int, int, int]


def line_of_type(left: float, right: float, baseline: float, font_size: float) -> Rect:
    """By the usual proportions, since fonts' own accounts of them vary widely."""
    return left, baseline - 0.9 * font_size, right, baseline + 0.25 * font_size


def shade_of(colour: tuple[float, float, float]) -> float:
    """From 0 for black to 255 for white."""
    return 0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2]


def overlap(one: Rect, other: Rect, share: float = 0.3) -> bool:
    """Whether they have this share of the narrower's width and of the lower's height in common."""
    down = min(one[3], other[3]) - max(one[1], other[1])
    if down <= 0 or down < share * min(one[3] - one[1], other[3] - other[1]):
        return False
    return min(one[2], other[2]) - max(one[0], other[0]) > share * min(one[2] - one[0], other[2] - other[0])


@dataclass(slots=True, eq=False)
class Piece:
    """A word with the extent of its line of type, which is the same for `one` as for `Type`."""

    word: Word
    left: float
    top: float
    right: float
    bottom: float
    colour: Colour = (0, 0, 0)
    """As it would look on white paper."""

    @property
    def rect(self) -> Rect:
        return self.left, self.top, self.right, self.bottom

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def doubt(self, doubt: Doubt) -> None:
        self.word = self.word._replace(doubt=doubt)


def text_of(pieces: Iterable[Piece]) -> str:
    return " ".join([piece.word.text for piece in pieces])


class Rule(NamedTuple):
    """A level line at height `at`, or an upright one at that distance from the left."""

    at: float
    start: float
    end: float


@dataclass(slots=True)
class Sheet:
    width: float
    height: float
    pieces: list[Piece] = field(default_factory=list)
    level_rules: list[Rule] = field(default_factory=list)
    upright_rules: list[Rule] = field(default_factory=list)
    ocr: bool = False
    rotation: int = 0
    failure: str | None = None
    doubts: list[Doubt] = field(default_factory=list)
