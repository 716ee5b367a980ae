"""Ties the words of a line to their ink. Tesseract's own word boxes are often a letter or more off."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from extract.ocr.strips import Strip

# Rough widths of characters, and of the space, in heights of a capital.
_WIDTHS = {
    **dict.fromkeys("ijlI.,:;!|'‘’‚/ ", 0.37),
    **dict.fromkeys('frt()[]-"„“”*', 0.47),
    **dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZÄÖÜw&", 0.95),
    **dict.fromkeys("mMW%@—", 1.2),
}
_USUAL_WIDTH = 0.75
_GAPS_TRIED = 6
_GAP_WORTH = 14

Gap = tuple[float, float]


def width_of(char: str) -> float:
    return _WIDTHS.get(char, _USUAL_WIDTH)


def misfit(text: str, ink: Strip) -> float:
    """How far the text is from filling the ink's width, in heights of a capital."""
    return abs(sum(map(width_of, text)) - (ink.right - ink.left) / ink.cap_height)


def spare_room(text: str, ink: Strip, breadth: float) -> float:
    """How much wider the ink is than the text, in heights of a capital. `breadth` is 1 for a usual font."""
    return (ink.right - ink.left) / ink.cap_height / breadth - sum(map(width_of, text))


def inks_of(texts: Sequence[str], strip: Strip) -> list[Strip]:
    """Cuts the strip at the gaps that are widest and leave each word about the room that its letters need."""
    if len(texts) < 2:
        return [strip] * len(texts)
    needs = [sum(map(width_of, text)) for text in texts]
    space, left, right, gaps = _WIDTHS[" "], strip.left, strip.right, strip.gaps()
    unit = (right - left) / (sum(needs) + space * (len(needs) - 1))
    cuts = _plain_cuts(needs, left, right, gaps, unit) or _best_cuts(needs, left, right, gaps, unit)
    borders = [(start + end) / 2 for start, end in cuts]
    return [_within(strip, start, end) for start, end in pairwise(borders)]


def _plain_cuts(needs: list[float], left: float, right: float, gaps: Sequence[Gap], unit: float) -> list[Gap]:
    """Mostly the widest gaps are just the spaces."""
    widest = sorted(gaps, key=lambda gap: gap[0] - gap[1])[: len(needs) - 1]
    cuts = [(left, left), *sorted(widest), (right, right)]
    rooms = [(after[0] - before[1]) / unit for before, after in pairwise(cuts)]
    fit = len(rooms) == len(needs) and all(abs(a - b) < 0.35 + 0.1 * b for a, b in zip(rooms, needs, strict=True))
    return cuts if fit else []


def _best_cuts(needs: list[float], left: float, right: float, gaps: Sequence[Gap], unit: float) -> list[Gap]:
    space = _WIDTHS[" "]
    # Each path is its cost, and the gaps at which it has cut so far.
    paths: list[tuple[float, list[Gap]]] = [(0.0, [(left, left)])]
    for index, (need, reached) in enumerate(zip(needs, accumulate(need + space for need in needs), strict=True)):
        expected = left + (reached - space / 2) * unit
        near = sorted((gap for gap in gaps if abs(gap[0] - expected) < 4 * unit), key=lambda gap: gap[0] - gap[1])
        options = [(right, right)] if index == len(needs) - 1 else [*near[:_GAPS_TRIED], (expected, expected)]
        paths = [
            min((cost + _cost(cuts[-1][1], gap, need, unit), [*cuts, gap]) for cost, cuts in paths) for gap in options
        ]
    return paths[0][1]


def _cost(start: float, gap: Gap, need: float, unit: float) -> float:
    room, white = (gap[0] - start) / unit, (gap[1] - gap[0]) / unit
    return (room - need) ** 2 / (0.1 + 0.08 * need) - _GAP_WORTH * min(white, 0.6) + (50 if room <= 0 else 0)


def _within(strip: Strip, start: float, end: float) -> Strip:
    """A word that Tesseract made up has no ink, and gets the blot nearest to its place."""
    ink = strip.between(start, end)
    if len(ink.blots):
        return ink
    nearest = int(abs(strip.blots.left - start).argmin())
    return Strip(strip.blots[nearest : nearest + 1], strip.baseline, strip.cap_height)
