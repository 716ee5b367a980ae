"""Finding blots band by band gives what working on the whole page gives."""

import cv2
import numpy as np
import pytest

from extract.ocr.pixels import WHITE, Blots, ink_of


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
