"""What is on a page before its layout is known. Lengths are in points, from the top left of the straightened page."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from extract.document import Word

BULLET = "•"


def line_of_type(left: float, right: float, baseline: float, font_size: float) -> tuple[float, float, float, float]:
    """Left, top, right and bottom by the usual proportions, since fonts' own accounts of them vary widely."""
    return left, baseline - 0.9 * font_size, right, baseline + 0.25 * font_size


@dataclass(slots=True, eq=False)
class Piece:
    """A word with the extent of its line of type, which is the same for `one` as for `Type`."""

    word: Word
    left: float
    top: float
    right: float
    bottom: float

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


class Rule(NamedTuple):
    """A level line at height `at`, or an upright one at that distance from the left."""

    at: float
    start: float
    end: float


@dataclass(slots=True)
class Sheet:
    width: float
    height: float
    pieces: Sequence[Piece] = ()
    level_rules: list[Rule] = field(default_factory=list)
    upright_rules: list[Rule] = field(default_factory=list)
    ocr: bool = False
    rotation: int = 0
    failure: str | None = None
