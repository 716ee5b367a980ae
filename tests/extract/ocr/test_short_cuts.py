"""Working only where a page has ink gives what working on all of it gives."""

import cv2
import numpy as np
import pytest

from extract.ocr import cleaning, rulings
from extract.ocr.pixels import WHITE, Blots, ink_of, kernel


def page(seed):
    """Bars of all lengths, some at the edges, with blank rows between them."""
    lots, grey = np.random.default_rng(seed), np.full((403, 301), WHITE, np.uint8)
    for _ in range(60):
        top, left = lots.integers(-3, 403), lots.integers(-60, 301)
        grey[max(top, 0) : top + 4, max(left, 0) : max(left + lots.integers(1, 90), 0)] = lots.integers(0, 215)
    return grey


@pytest.mark.parametrize("seed", range(5))
def test_blots(seed):
    ink = ink_of(page(seed), 215)
    blots = Blots.of(ink)
    found = np.stack([blots.left, blots.top, blots.width, blots.height, blots.area], axis=1)
    assert sorted(found.tolist()) == sorted(cv2.connectedComponentsWithStats(ink)[2][1:].tolist())


def test_a_blank_page_has_no_blots():
    assert len(Blots.of(np.zeros((9, 9), np.uint8))) == 0


@pytest.mark.parametrize("length", [3, 15, 21, 51, 83])
@pytest.mark.parametrize("seed", range(5))
def test_level_runs(seed, length):
    ink, bar = ink_of(page(seed), 215), kernel(length, 1)
    assert (rulings._opened(ink, bar) == cv2.morphologyEx(ink, cv2.MORPH_OPEN, bar)).all()


@pytest.mark.parametrize(("angle", "scale"), [(0.4, 1), (-11, 1), (3, 2.6), (0, 4)])
def test_turning(angle, scale):
    grey, forward, size = page(1), cv2.getRotationMatrix2D((0, 0), angle, scale), (round(330 * scale), 1000)
    whole = cv2.warpAffine(grey, forward, size, flags=cv2.INTER_CUBIC, borderValue=(WHITE,))
    # OpenCV 4 rounds places to a 32nd of a pixel. A bar that is left out differs by 40 or more.
    assert np.allclose(cleaning._turned(grey, forward, *size), whole, rtol=0, atol=16)
