"""What is on a scan's print but is no letter of it: strikes, strokes of a pen, and the marks of footnotes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import cv2
import numpy as np

from extract.document import Doubt
from extract.layout.sheet import Rule
from extract.ocr.pixels import WHITE, Blots, Pixels, ink_of, kernel
from extract.ocr.strips import Strip
from extract.ocr.words import ScanWord

Bounds = tuple[int, int, int, int]
"""Left, top, right and bottom."""

_UNDER_A_PEN = "A pen, stamp or blot has touched this, and may hide part of it. Compare with the page."
_MAY_BE_A_VALUE = re.compile(r"\d|(?<![A-Za-z])[A-Z]{2,4}(?![A-Z])")
_SPOILT_FIGURE = re.compile(r"\d+[.,]\d*[A-Z%&$§][.,]?")
# In heights of a capital.
_SHORTEST_STRIKE, _TALLEST_LETTER, _LONGEST_STROKE = 2.0, 1.55, 9
_MOST_STROKES = 60


def lift_marks(grey: Pixels, threshold: float, unit: float) -> tuple[list[Rule], list[Bounds]]:
    """Whitens struck words and strokes. Returns the strikes, and the places in the print that a pen has touched."""
    ink = ink_of(grey, threshold)
    blots = Blots.of(ink)
    # A line makes one blot of the letters that it runs through.
    is_wide = (blots.width > _SHORTEST_STRIKE * unit) & (blots.height > 0.6 * unit) & (blots.height < 2 * unit)
    strikes = [
        Rule(top + at, left + start, left + end)
        for left, top, right, bottom in _bounds(blots[is_wide])
        for at, start, end in _strikes_in(ink[top:bottom, left:right], unit)
    ]
    for at, start, end in strikes:
        grey[max(round(at - 0.95 * unit), 0) : round(at + 0.75 * unit), max(int(start) - 1, 0) : int(end) + 1] = WHITE
    return strikes, _lift_strokes(grey, ink, blots, unit) + _spots(ink, blots, unit)


def _strikes_in(ink: Pixels, unit: float) -> Iterator[Rule]:
    thick = cv2.dilate(ink, kernel(1, 2))  # A line wavers by a pixel.
    bar = kernel(_SHORTEST_STRIKE * unit, 1)
    runs = cv2.morphologyEx(thick, cv2.MORPH_OPEN, bar, borderValue=(0,))
    runs = cv2.morphologyEx(runs, cv2.MORPH_CLOSE, kernel(1, 0.3 * unit), borderValue=(0,))  # a double line
    for left, top, right, bottom in _bounds(Blots.of(runs)):
        own = ink[:, left:right] > 0
        above, below = own[: max(top - 1, 0)], own[bottom + 1 :]
        # Serifs and underlines run together too, but have letters on one side only.
        is_through = all(
            side.any(axis=0).mean() > 0.3 and side.any(axis=1).sum() > 0.08 * unit for side in (above, below)
        )
        is_drawn = own[top:bottom].any(axis=0).all() and own[top:bottom].mean(axis=1).max() > 0.93
        if is_through and is_drawn and bottom - top < 0.62 * unit:
            yield Rule((top + bottom) / 2, left, right)


def _bounds(blots: Blots) -> Iterator[Bounds]:
    return zip(*(edge.tolist() for edge in (blots.left, blots.top, blots.right, blots.bottom)), strict=True)


def _lift_strokes(grey: Pixels, ink: Pixels, blots: Blots, unit: float) -> list[Bounds]:
    """A stroke is known by leaving its line of print."""
    is_tall = (blots.height > _TALLEST_LETTER * unit) & (blots.height < _LONGEST_STROKE * unit)
    is_sparse = (blots.width > 0.7 * unit) & (blots.area < 0.3 * blots.width * blots.height)
    letters = blots[(blots.height > 0.6 * unit) & (blots.height < 1.25 * unit)]
    touched: list[Bounds] = []
    for left, top, right, bottom in list(_bounds(blots[is_tall & is_sparse]))[:_MOST_STROKES]:
        beside = (letters.right > left - 3 * unit) & (letters.left < right + 3 * unit)
        near = letters[beside & (letters.bottom > top) & (letters.top < bottom)]
        is_peer = (abs(blots.height / (bottom - top) - 1) < 0.2) & (abs(blots.bottom - bottom) < 0.3 * unit)
        is_title = np.count_nonzero(is_peer & ~is_sparse) > 2
        if not len(near) or is_title:
            continue
        place = np.s_[top:bottom, left:right]
        own = _largest_blot(ink[place])
        in_print = np.zeros(bottom - top, bool)
        for first, last in zip(near.top.tolist(), near.bottom.tolist(), strict=True):
            in_print[max(first - top, 0) : last - top] = True
        grey[place][cv2.dilate(_stroke_of(own, in_print, unit), kernel(3, 3)) > 0] = WHITE
        crossings = Blots.of(own * in_print[:, None].astype(np.uint8))
        touched += [(left + a, top + b, left + c, top + d) for a, b, c, d in _bounds(crossings)]
    return touched


def _spots(ink: Pixels, blots: Blots, unit: float) -> list[Bounds]:
    """Blots of ink and punch holes, which are more solid than any letter."""
    may_be = (np.minimum(blots.width, blots.height) > 0.65 * unit) & (blots.area > 0.45 * unit * unit)
    places = _bounds(blots[may_be & (blots.height < _LONGEST_STROKE * unit)])
    core = kernel(0.56 * unit, 0.56 * unit)
    return [(a, b, c, d) for a, b, c, d in places if cv2.erode(ink[b:d, a:c], core, borderValue=(0,)).any()]


def _largest_blot(ink: Pixels) -> Pixels:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    return np.asarray(labels == 1 + stats[1:, cv2.CC_STAT_HEIGHT].argmax(), np.uint8) * np.uint8(WHITE)


def _stroke_of(blot: Pixels, in_print: Pixels, unit: float) -> Pixels:
    """All that lies between the lines of print, and within them what carries on its straight course."""
    stroke = blot * (~in_print)[:, None].astype(np.uint8)
    y, x = np.nonzero(stroke)
    if len(y) < unit:
        return np.asarray(stroke)
    across, down, x0, y0 = cv2.fitLine(np.stack([x, y], axis=1).astype(np.float32), cv2.DIST_L1, 0, 0.01, 0.01).ravel()
    rows, columns = np.indices(blot.shape)
    distance = np.abs((columns - x0) * down - (rows - y0) * across)
    half = float(np.percentile(distance[y, x], 80))
    if half > 0.2 * unit:
        return np.asarray(stroke)
    # Where a letter meets it, the ink stays.
    course = (distance < half + 1.5) & (blot > 0)
    meets = cv2.dilate(np.asarray((blot > 0) & ~course, np.uint8), kernel(2 * half + 3, 2 * half + 3)) > 0
    return np.asarray(stroke | (course & ~meets) * np.uint8(WHITE))


def with_strokes_doubted(lines: list[list[ScanWord]], touched: Sequence[Bounds]) -> list[list[ScanWord]]:
    for line in lines if touched else ():
        for index, word in enumerate(line):
            ink, reach = word.ink, 0.25 * word.ink.cap_height
            middle = ink.baseline - ink.cap_height / 2
            if any(
                a - reach < ink.right and ink.left < c + reach and b - reach < middle < d + reach
                for a, b, c, d in touched
            ):
                # Where no field rests on a figure or a code, the stroke may be why.
                matters = any(_MAY_BE_A_VALUE.search(other.text) for other in line[max(index - 1, 0) : index + 1])
                line[index] = replace(
                    word,
                    text=_as_figure(word),
                    doubt=Doubt("pen_mark" if matters else "unsure_word", "warning", _UNDER_A_PEN),
                )
    return lines


def _as_figure(word: ScanWord) -> str:
    """A stroke makes a letter of a digit, such as Q of 0. A further read may have seen the digit."""
    if not _SPOILT_FIGURE.fullmatch(word.text):
        return word.text
    figures = (read for read in word.rereads if len(read) == len(word.text) and not re.search(r"[^\d.,]", read))
    return next(figures, word.text.replace("Q", "0"))


def without_footnote_marks(strips: list[Strip], grey: Pixels) -> list[Strip]:
    """Whitens them in `grey`. Tesseract would add such a mark to its figure, as one more digit."""
    kept = []
    for strip in strips:
        blots, unit = strip.blots, strip.cap_height
        rise = strip.baseline - blots.bottom
        is_mark = (rise > 0.3 * unit) & (blots.height > 0.47 * unit) & (rise + blots.height > 0.97 * unit)
        if is_mark.any() and strip.letters_in_line:
            for index in np.flatnonzero(is_mark).tolist():
                is_mark[index] = _ends_word(blots, is_mark, index, unit)
            for left, top, right, bottom in _bounds(blots[is_mark]):
                grey[max(top - 2, 0) : bottom + 2, max(left - 1, 0) : right + 1] = WHITE
            strip = replace(strip, blots=blots[~is_mark])
        kept.append(strip)
    return kept


def _ends_word(blots: Blots, is_raised: Pixels, index: int, unit: float) -> bool:
    """An apostrophe stands within its word, and a broken letter or the ring of % above other ink."""
    others = blots[~is_raised & (blots.height > 0.45 * unit)]
    left, right = blots.left[index], blots.right[index]
    before = others[(others.right <= left + 2) & (others.right > left - 1.5 * unit)]
    # After a lone small letter it is a power, or part of a name.
    follows = (before.height > 0.85 * unit).any() or np.count_nonzero(before.right > left - 0.95 * unit) > 1
    return bool(follows and not ((others.right > left + 2) & (others.left < right + 0.25 * unit)).any())
