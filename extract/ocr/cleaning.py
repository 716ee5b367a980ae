"""Makes a scan dark print on white, with its lines level."""

import math
from dataclasses import dataclass, replace

import cv2
import numpy as np

from extract.document import Box
from extract.ocr.perspective import from_above
from extract.ocr.pixels import WHITE, Blots, Pixels, ink_of, ink_threshold, kernel, resized

# A4 at 300 dpi. Finer scans read no better, and take longer.
_MOST_PIXELS = 9_000_000
# In degrees.
_MOST_SKEW, _FANNING, _MOST_FANNING = 12.0, 0.3, 3.0
# Below this height of a capital, in pixels, letters are too coarse to be told apart from their neighbours.
_LEAST_HEIGHT = 17
_FEWEST_LETTERS, _MANY_LETTERS, _MOST_LETTERS = 4, 250, 8000


@dataclass(frozen=True, slots=True)
class Straightened:
    grey: Pixels
    threshold: float
    letter_height: float
    turn: int
    """The clockwise quarter turn that was applied, in degrees."""
    to_page: Pixels
    """The projective map from here to fractions of the turned, but still skewed, page."""

    def box(self, left: float, top: float, right: float, bottom: float) -> Box:
        (a, b, c), (d, e, f), (g, h, i) = self.to_page.tolist()
        corners = [(x, y, g * x + h * y + i) for x in (left, right) for y in (top, bottom)]
        xs = [min(max((a * x + b * y + c) / depth, 0), 1) for x, y, depth in corners]
        ys = [min(max((d * x + e * y + f) / depth, 0), 1) for x, y, depth in corners]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def upside_down(self) -> "Straightened":
        height, width = self.grey.shape
        to_page = [[-1, 0, 1], [0, -1, 1], [0, 0, 1]] @ self.to_page @ [[-1, 0, width], [0, -1, height], [0, 0, 1]]
        return replace(self, grey=cv2.rotate(self.grey, cv2.ROTATE_180), turn=(self.turn + 180) % 360, to_page=to_page)


def straighten(scan: Pixels, *, is_level: bool = False, crosswise: bool = False) -> Straightened | None:
    """None for a page without print. Which of the two level ways is up, only reading can tell.

    `crosswise` takes the lines to run the other way than they seem to, as they may beside a large drawing.
    """
    if scan.size > _MOST_PIXELS:
        scan = resized(scan, *[min((_MOST_PIXELS / scan.size) ** 0.5, 0.79)] * 2)
    paper, to_scan = from_above(scan)
    to_page = np.diag([1 / scan.shape[1], 1 / scan.shape[0], 1]) @ to_scan
    grey = whiten(paper)
    threshold = ink_threshold(grey)
    blots = Blots.of(ink_of(grey, threshold))
    letters = blots.letters()
    if len(letters) < (1 if is_level else _FEWEST_LETTERS):
        return None
    _thicken_points(grey, blots, letters)
    turn = 0
    if not is_level and _runs_downward(letters) != crosswise:
        turn, grey = 90, cv2.rotate(grey, cv2.ROTATE_90_CLOCKWISE)
        letters = Blots(grey.shape[1] - letters.bottom, letters.left, letters.height, letters.width, letters.area)
        to_page = [[0, -1, 1], [1, 0, 0], [0, 0, 1]] @ to_page @ [[0, 1, 0], [-1, 0, grey.shape[1]], [0, 0, 1]]
    letter_height = letters.typical_height()
    scale = 1.0 if letter_height >= _LEAST_HEIGHT else min(22 / letter_height, (_MOST_PIXELS / grey.size) ** 0.5)
    level, back = _warped(grey, np.diag([scale, scale, 1]) @ (np.eye(3) if is_level else _levelling(letters)))
    return Straightened(level, threshold, letter_height * scale, turn, to_page @ back)


def whiten(scan: Pixels) -> Pixels:
    """Evens out grey paper, shadows and shaded cells, and turns light print on dark bars into dark on light."""
    darkest, usual, lightest = np.percentile(scan[::5, ::5], (0.2, 50, 99.8))
    if usual < 100 and lightest - usual > 3 * (usual - darkest) + 40 and np.mean(scan[::5, ::5] > usual + 40) < 0.15:
        scan = cv2.bitwise_not(scan)  # A screen in dark mode.
    if _is_speckled(scan):
        scan = _without_specks(scan)
    reach = max(max(scan.shape) / 150, 9)
    scan = _without_dark_bars(scan, reach)
    paper = cv2.morphologyEx(cv2.blur(scan, (3, 3)), cv2.MORPH_CLOSE, kernel(reach, reach))
    return cv2.divide(scan, cv2.max(paper, 110), scale=WHITE * 1.04)


def _is_speckled(scan: Pixels) -> bool:
    """Dust, or shading that a black and white scan has turned into dots."""
    sample = np.ascontiguousarray(scan[:, scan.shape[1] // 3 : scan.shape[1] // 2])
    # At a darker threshold the thin letters of a screenshot would fall to specks.
    specks = Blots.of(ink_of(sample, max(128, float(np.median(sample[::4, ::4])) - 70)))
    return bool(np.count_nonzero(specks.area <= 2) > max(len(specks) / 3, 30))


def _without_specks(scan: Pixels) -> Pixels:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink_of(scan, 128), connectivity=8)
    is_speck = stats[:, cv2.CC_STAT_AREA] <= max(2, scan.size / 2_000_000)
    return np.where(is_speck[labels], np.uint8(np.median(scan[::8, ::8])), scan)


def _without_dark_bars(scan: Pixels, reach: float) -> Pixels:
    dark = ink_of(scan, 0.6 * float(np.median(scan[::8, ::8])))
    filled = cv2.morphologyEx(dark, cv2.MORPH_CLOSE, kernel(reach / 2, reach / 2))
    thickness = kernel(1.3 * reach, 1.3 * reach)
    cores = cv2.erode(filled, thickness)
    if not cv2.countNonZero(cores):
        return scan
    _, first, _, rows = cv2.boundingRect(cores)
    above = max(first - len(thickness), 0)
    bars = cv2.dilate(cores[above : first + rows + len(thickness)], thickness)
    scan = scan.copy()
    for outline in cv2.findContours(bars, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE, offset=(0, above))[0]:
        left, top, width, height = cv2.boundingRect(outline)
        place = np.s_[top : top + height, left : left + width]
        bar = cv2.drawContours(np.zeros_like(dark[place]), [outline], 0, (WHITE,), cv2.FILLED, offset=(-left, -top))
        inside = scan[place][bar > 0]
        # Bold print fills up as well, but is not mostly dark.
        if max(width, height) > 3 * reach and np.mean(dark[place][bar > 0]) > 0.68 * WHITE:
            ground = min(float(np.median(inside)) + 20, 200)
            inverted = np.clip((WHITE - 20.0 - scan[place]) * WHITE / (WHITE - 20 - ground), 0, WHITE)
            inverted[cv2.erode(bar, kernel(5, 5), borderValue=(0,)) == 0] = 0  # Its edge stays, as a table's border.
            scan[place][bar > 0] = inverted[bar > 0]
    return scan


def _thicken_points(grey: Pixels, blots: Blots, letters: Blots) -> None:
    """A fax leaves a pixel or two of a point, which would pass for dust. But dust lies away from letters too."""
    unit = letters.typical_height()
    tiny = blots[blots.area < unit * unit / 100]
    if not 0 < len(tiny) < len(letters) / 4 or len(letters) > _MOST_LETTERS:
        return
    across = np.abs(tiny.left[:, None] - (letters.left + letters.width / 2)) < unit
    is_near = (across & (np.abs(tiny.top[:, None] - (letters.top + letters.height / 2)) < unit)).any(axis=1)
    # Where ink is grey, they are crumbs of faint letters.
    if is_near.mean() > 0.95 and np.median(grey[tiny.top, tiny.left]) < 60:
        for left, top, right, bottom in zip(tiny.left, tiny.top, tiny.right, tiny.bottom, strict=True):
            grey[max(min(top, bottom - 3), 0) : bottom, left : max(right, left + 3)] = 0


def _runs_downward(letters: Blots) -> bool:
    """A letter's nearest neighbour is in its own line, even where a table's columns align as well as its rows."""
    x, y = letters.left + letters.width / 2, letters.top + letters.height / 2
    sample = np.arange(0, len(letters), len(letters) // 150 + 1)
    across, down = np.abs(x[sample, None] - x), np.abs(y[sample, None] - y)
    distances = across + down
    distances[np.arange(len(sample)), sample] = np.inf
    nearest = (np.arange(len(sample)), distances.argmin(axis=1))
    return bool(np.mean(down[nearest] > across[nearest]) > 0.5)


def _levelling(letters: Blots) -> Pixels:
    """The map that makes the lines level. In a photo they fan out, so that top and bottom differ in skew."""
    skew = _skew(letters, 0, _MOST_SKEW)
    x, y = float(np.mean(letters.left)), float(np.mean(letters.top))
    turning = np.vstack([cv2.getRotationMatrix2D((0, 0), skew, 1), [0, 0, 1]])
    halves = letters[letters.top < y], letters[letters.top >= y]
    if min(map(len, halves)) < _MANY_LETTERS:
        return turning
    upper, lower = (_skew(half, skew, _MOST_FANNING) for half in halves)
    if abs(upper - lower) < _FANNING:
        return turning
    fanning = np.radians(lower - upper) / (np.mean(halves[1].top) - np.mean(halves[0].top))
    turning = np.vstack([cv2.getRotationMatrix2D((0, 0), (upper + lower) / 2, 1), [0, 0, 1]])
    return np.asarray([[1, 0, 0], [0, 1, 0], [fanning, 0, 1]] @ turning @ [[1, 0, -x], [0, 1, -y], [0, 0, 1]])


def _skew(letters: Blots, about: float, reach: float) -> float:
    """The angle in degrees at which the letters' tops and bottoms gather in the fewest lines."""
    x, bin_height = letters.left + letters.width / 2, letters.typical_height() / 8
    tops_and_bottoms = letters.top / bin_height, letters.bottom / bin_height

    def sharpness(angle: float) -> float:
        shift = x * (math.tan(math.radians(angle)) / bin_height)
        edges = (edge - shift for edge in tops_and_bottoms)
        counts = (np.convolve(np.bincount((edge - edge.min()).astype(np.intp)), (1, 2, 1)) for edge in edges)
        return sum(float(count @ count) for count in counts)

    def sharpest(around: float, steps: Pixels) -> float:
        return float(max((around + step for step in sorted(steps.tolist(), key=abs)), key=sharpness))

    return sharpest(sharpest(about, np.arange(-reach, reach + 0.1, 0.25)), np.arange(-0.24, 0.25, 0.02))


def _warped(grey: Pixels, forward: Pixels) -> tuple[Pixels, Pixels]:
    """The image on a canvas that holds all of it, and the map that undoes this."""
    if np.allclose(forward, np.eye(3), atol=0.0008):
        return grey, np.eye(3)
    height, width = grey.shape
    corners = forward @ [[0, width, 0, width], [0, 0, height, height], [1, 1, 1, 1]]
    corners = corners[:2] / corners[2]
    forward = [[1, 0, -corners[0].min()], [0, 1, -corners[1].min()], [0, 0, 1]] @ forward
    size = np.minimum(np.ceil(np.ptp(corners, axis=1)), 4 * max(height, width)).astype(int).tolist()
    if forward[2, 0]:
        level = cv2.warpPerspective(grey, forward, size, flags=cv2.INTER_CUBIC, borderValue=(WHITE,))
    else:
        level = cv2.warpAffine(grey, forward[:2], size, flags=cv2.INTER_CUBIC, borderValue=(WHITE,))
    return level, np.linalg.inv(forward)
