"""Finds a scan's table rulings and lifts them off the page, so that none is read as a letter."""

from dataclasses import dataclass

import cv2
import numpy as np

from extract.layout.sheet import Rule
from extract.ocr.cleaning import Straightened
from extract.ocr.pixels import WHITE, Pixels, ink_of, kernel


@dataclass(frozen=True, slots=True)
class Rulings:
    level: list[Rule]
    upright: list[Rule]
    grey: Pixels
    """The page without them."""


def lift_rulings(page: Straightened) -> Rulings:
    unit = page.letter_height
    # Hairlines come out paler than print.
    ink = ink_of(page.grey, max(page.threshold, min(page.threshold + 50, 215)))
    level_ink = _runs(ink, unit, 3 * unit, is_level=True)
    level = [bounds for bounds in _bounds(level_ink) if _is_level_ruling(ink, bounds, unit)]
    if not level:
        return Rulings([], [], page.grey)
    lines = np.zeros_like(ink)
    _copy(level_ink, lines, level)
    upright_ink = _runs(ink, unit, 1.15 * unit, is_level=False)
    upright = [bounds for bounds in _bounds(upright_ink) if _is_upright_ruling(lines, bounds, unit)]
    _copy(upright_ink, lines, upright)
    return Rulings(
        [Rule(top + height / 2, left, left + width) for left, top, width, height in level],
        [Rule(left + width / 2, top, top + height) for left, top, width, height in upright],
        cv2.max(page.grey, cv2.dilate(lines, kernel(3, 3))),
    )


Bounds = tuple[int, int, int, int]


def _runs(ink: Pixels, unit: float, length: float, is_level: bool) -> Pixels:
    """The ink that runs straight for `length`. A hairline may waver and break off, if it runs on for longer."""

    def bar(along: float, across: float) -> Pixels:
        return kernel(along, across) if is_level else kernel(across, along)

    thin = cv2.subtract(ink, cv2.morphologyEx(ink, cv2.MORPH_OPEN, bar(1, 3)))
    bridged = cv2.morphologyEx(cv2.dilate(thin, bar(1, 3)), cv2.MORPH_CLOSE, bar(0.3 * unit, 1))
    return cv2.bitwise_or(_opened(ink, bar(length, 1)), _opened(bridged, bar(1.6 * length, 1)))


def _opened(ink: Pixels, bar: Pixels) -> Pixels:
    return cv2.morphologyEx(ink, cv2.MORPH_OPEN, bar)


def _bounds(ink: Pixels) -> list[Bounds]:
    outlines = cv2.findContours(ink, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    return [(left, top, width, height) for left, top, width, height in map(cv2.boundingRect, outlines)]


def _copy(source: Pixels, target: Pixels, places: list[Bounds]) -> None:
    for left, top, width, height in places:
        target[top : top + height, left : left + width] |= source[top : top + height, left : left + width]


def _is_level_ruling(ink: Pixels, bounds: Bounds, unit: float) -> bool:
    """The serifs of a word also run together in a line, but its letters stand right on that."""
    left, top, width, height = bounds
    density = ink[max(top - 2, 0) : top + height + 2, left : left + width].mean(axis=1) / WHITE
    core = int(density.argmax())
    is_free = density[: core + 1].min() < 0.15 and density[core:].min() < 0.15
    return bool(is_free) and height < (unit if width > 14 * unit else unit / 2)


def _is_upright_ruling(level_lines: Pixels, bounds: Bounds, unit: float) -> bool:
    """A letter's stem may touch one ruling, but does not reach from one to the next."""
    left, top, width, height = bounds
    if width > 0.6 * unit:
        return False
    ends = (level_lines[max(y - 4, 0) : y + 4, max(left - 3, 0) : left + width + 3].any() for y in (top, top + height))
    return height > 3 * unit or all(ends)
