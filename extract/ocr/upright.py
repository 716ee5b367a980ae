"""Reads the column headings of a scan that run up or down the page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from extract.layout.sheet import Rect, Rule, line_of_type
from extract.ocr.pixels import WHITE, Blots, Pixels, kernel
from extract.ocr.strips import Strip, find_strips
from extract.ocr.words import Reader, ScanWord, confidence_of, language_of

_FEWEST_LETTERS, _MOST_LETTERS = 10, 2000
_MOST_BANDS = 6
# Tesseract's confidence, from 0 to 100.
_LEGIBLE = 65
_CAP_HEIGHT = 0.71


@dataclass(frozen=True, slots=True)
class UprightWord:
    text: str
    place: Rect
    runs_up: bool


def lift_upright(
    strips: Sequence[Strip], rest: Blots, floors: Sequence[Rule], reader: Reader, threshold: float, unit: float
) -> list[UprightWord]:
    """Whitens what it has read in the reader's page. `rest` are the blots of no strip."""
    scraps = [strip.blots for strip in strips if not _is_level(strip)]
    if not _FEWEST_LETTERS <= sum(map(len, scraps)) < _MOST_LETTERS:
        return []
    stacks = _stacks(sum(scraps, rest[rest.width < 1.3 * unit]), floors, reader.grey.shape, unit)
    words: list[UprightWord] = []
    for band in list(_bands(stacks, unit))[:_MOST_BANDS]:
        top, bottom = max(int(band.top.min()) - 2, 0), int(band.bottom.max()) + 2
        page = reader.grey[top:bottom]
        is_own = np.zeros(page.shape, bool)
        for middle, first, last in zip(band.left + band.width // 2, band.top - top, band.bottom - top, strict=True):
            is_own[max(first - 2, 0) : last + 2, max(int(middle - 0.8 * unit), 0) : int(middle + 0.8 * unit)] = True
        crop = np.where(is_own, page, np.uint8(WHITE))
        reads = {up: _read(np.rot90(crop, -1 if up else 1).copy(), reader, threshold, unit) for up in (True, False)}
        runs_up = confidence_of(reads[True]) >= confidence_of(reads[False])
        if confidence_of(reads[runs_up]) > _LEGIBLE:
            words += _placed(reads[runs_up], (0, top, page.shape[1], top + len(page)), runs_up)
            page[is_own] = WHITE
    return words


def _is_level(strip: Strip) -> bool:
    """A letter that lies on its side is wider than high."""
    blots = strip.blots
    return strip.letters_in_line >= (3 if np.mean(blots.height >= blots.width) > 0.6 else 6)


def _stacks(letters: Blots, floors: Sequence[Rule], shape: tuple[int, ...], unit: float) -> Blots:
    """The letters that stand above one another, with no ruling between them."""
    mask: Pixels = np.zeros(shape, np.uint8)
    for left, top, right, bottom in zip(letters.left, letters.top, letters.right, letters.bottom, strict=True):
        middle, half = (left + right) // 2, max((right - left) // 4, 1)
        mask[top:bottom, middle - half : middle + half] = WHITE
    mask = cv2.morphologyEx(mask, cv2.MORPH_CLOSE, kernel(1, 0.7 * unit))
    for floor in floors:
        mask[int(floor.at), int(floor.start) : int(floor.end)] = 0
    stacks = Blots.of(mask)
    return stacks[(stacks.width < 1.3 * unit) & (stacks.height > 0.7 * unit)]


def _bands(stacks: Blots, unit: float) -> Iterator[Blots]:
    """Where at least two long stacks stand side by side, all the stacks between their ends."""
    long = stacks[stacks.height > 2.2 * unit]
    groups: list[list[int]] = []
    for index in np.argsort(long.top).tolist():
        if not groups or long.top[index] > long.bottom[groups[-1]].max():
            groups.append([])
        groups[-1].append(index)
    for band in (long[group] for group in groups if len(group) > 1):
        yield stacks[(stacks.bottom > band.top.min()) & (stacks.top < band.bottom.max())]


def _read(turned: Pixels, reader: Reader, threshold: float, unit: float) -> list[list[ScanWord]]:
    strips = [strip for strip in find_strips(turned, threshold, unit, [])[0] if len(strip.blots) > 1]
    # A line of small letters alone would be cut out too low.
    cap_height = float(np.percentile([strip.cap_height for strip in strips] or [0], 70))
    strips = [replace(strip, cap_height=cap_height) for strip in strips]
    reader = replace(reader, grey=turned)
    lines = reader.lines(strips, "deu")
    return lines if language_of(lines) == "deu" else reader.lines(strips, "eng")


def _placed(lines: list[list[ScanWord]], band: Rect, runs_up: bool) -> Iterator[UprightWord]:
    left, top, right, bottom = band
    for word in (word for line in lines for word in line):
        start, above, end, below = line_of_type(
            word.ink.left, word.ink.right, word.ink.baseline, word.ink.cap_height / _CAP_HEIGHT
        )
        up, down = (
            (left + above, bottom - end, left + below, bottom - start),
            (right - below, top + start, right - above, top + end),
        )
        yield UprightWord(word.text, up if runs_up else down, runs_up)
