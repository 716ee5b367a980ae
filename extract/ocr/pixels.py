"""Grey images, their ink and its connected blots."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]
WHITE = 255

# Pages are spread over processes. Threads within one only contend, and do not survive a fork.
cv2.setNumThreads(0)
# glibc keeps freed memory up to twice the largest block that it has seen freed. Without this untouched block it would
# hand each page-sized image back to the system, and fault in the next one anew.
np.empty(30_000_000, np.uint8)


@dataclass(frozen=True, slots=True)
class Blots:
    """The bounds and areas of connected patches of ink, one array entry each."""

    left: Pixels
    top: Pixels
    width: Pixels
    height: Pixels
    area: Pixels

    @staticmethod
    def of(ink: Pixels) -> "Blots":
        """Band by band, since much of a page is blank and no blot crosses a blank row."""
        stats: list[Pixels] = [np.zeros((0, cv2.CC_STAT_MAX), np.int32)]
        for top, bottom in _inked_bands(ink):
            left, _, width, _ = cv2.boundingRect(ink[top:bottom])
            own = cv2.connectedComponentsWithStats(ink[top:bottom, left : left + width], connectivity=8)[2][1:]
            stats.append(own + np.array([left, top, 0, 0, 0], np.int32))
        return Blots(*np.concatenate(stats).T)

    def __len__(self) -> int:
        return len(self.left)

    def __getitem__(self, which: Any) -> "Blots":
        return Blots(self.left[which], self.top[which], self.width[which], self.height[which], self.area[which])

    def __add__(self, other: "Blots") -> "Blots":
        return Blots(*(np.append(getattr(self, name), getattr(other, name)) for name in self.__slots__))

    @property
    def right(self) -> Pixels:
        return np.add(self.left, self.width)

    @property
    def bottom(self) -> Pixels:
        return np.add(self.top, self.height)

    def letters(self) -> "Blots":
        """Those that could be letters at any usual size and resolution."""
        longer, shorter = np.maximum(self.width, self.height), np.minimum(self.width, self.height)
        return self[(longer >= 7) & (longer < 150) & (shorter >= 4) & (longer < 5 * shorter) & (self.area >= 16)]

    def typical_height(self) -> float:
        """About that of a capital of the body text."""
        return float(np.percentile(self.height, 75))


def _inked_bands(ink: Pixels) -> list[list[int]]:
    """The first row of each, and the row after its last."""
    changes = np.diff(ink.max(axis=1, initial=0) > 0, prepend=False, append=False)
    return list(np.flatnonzero(changes).reshape(-1, 2).tolist())


def kernel(width: float, height: float) -> Pixels:
    """Odd in both directions, since an even one shifts the image."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def ink_of(grey: Pixels, threshold: float) -> Pixels:
    return cv2.threshold(grey, threshold, WHITE, cv2.THRESH_BINARY_INV)[1]


def ink_threshold(grey: Pixels) -> float:
    """Otsu's, which is too light on a blank page and arbitrary on one that is only black and white."""
    return min(max(cv2.threshold(np.ascontiguousarray(grey[::3, ::3]), 0, WHITE, cv2.THRESH_OTSU)[0], 150), 205)


def resized(grey: Pixels, across: float, down: float) -> Pixels:
    size = (max(round(grey.shape[1] * across), 1), max(round(grey.shape[0] * down), 1))
    return cv2.resize(grey, size, interpolation=cv2.INTER_AREA if down < 0.8 else cv2.INTER_CUBIC)
