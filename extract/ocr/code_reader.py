"""A second opinion on codes and figures, from a small network that knows letter shapes and no language.

Tesseract reads by what words look like, so in `I2SP` or `A1R1DV2` it takes I for 1 and 5 for S however often it
is asked. This network saw only random strings. `scripts/train_code_reader.py` makes its weights.
"""

from functools import cache
from itertools import groupby
from pathlib import Path
from string import ascii_uppercase, digits
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from extract.ocr.pixels import WHITE, Pixels
from extract.ocr.strips import Cut

WEIGHTS = Path(__file__).with_name("code_reader.npz")
OTHER = "~"
"""Stands for any small letter or rare sign."""
# Class 0 is the blank between characters, as in all CTC models.
ALPHABET = "_" + digits + ascii_uppercase + ".,:/()-+%'= " + OTHER
CUT = Cut(margin=0.25, height=28)
SIDE = 4
DILATIONS = (1, 2, 4)


class CodeRead(NamedTuple):
    text: str
    certainty: float
    """The probability of its least likely character."""


def read_code(picture: Pixels) -> CodeRead:
    odds = _forward(as_input(picture))
    text, certainties = "", [1.0]
    for symbol, columns in groupby(odds, key=np.argmax):
        run = np.array(list(columns))
        if symbol:
            text += ALPHABET[symbol]
        if symbol and ALPHABET[symbol] != " ":
            certainties.append(float(run[:, symbol].max()))
    return CodeRead(text.strip(), min(certainties))


def as_input(picture: Pixels) -> Pixels:
    """Ink as 1 and paper as 0, with paper added at both ends up to an even width."""
    ink = 1 - picture.astype(np.float32) / WHITE
    return np.pad(ink, ((0, 0), (SIDE, SIDE + picture.shape[1] % 2)))


@cache
def _weights() -> dict[str, Pixels]:
    with np.load(WEIGHTS) as stored:
        return {name: stored[name].astype(np.float32) for name in stored.files}


def _forward(ink: Pixels) -> Pixels:
    """For every second column, the probability of each class."""
    maps = _pool(_convolve(ink[:, :, None], "plane0"), 2)
    maps = _pool(_convolve(maps, "plane1"), 1)
    columns = maps.transpose(1, 2, 0).reshape(maps.shape[1], -1)
    for index, dilation in enumerate(DILATIONS):
        padded = np.pad(columns, ((dilation, dilation), (0, 0)))
        layer = np.maximum(
            _dense(sliding_window_view(padded, 2 * dilation + 1, axis=0)[..., ::dilation], f"line{index}", 1), 0
        )
        columns = columns + layer if index else layer
    scores = _dense(columns, "classes", 1)
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def _convolve(maps: Pixels, name: str) -> Pixels:
    windows = sliding_window_view(np.pad(maps, ((1, 1), (1, 1), (0, 0))), (3, 3), axis=(0, 1))
    return np.asarray(np.maximum(_dense(windows, name, 2), 0))


def _pool(maps: Pixels, across: int) -> Pixels:
    height, width, depth = maps.shape
    return np.asarray(maps.reshape(height // 2, 2, width // across, across, depth).max(axis=(1, 3)))


def _dense(windows: Pixels, name: str, axes: int) -> Pixels:
    """Applies a layer at every place; the first `axes` axes are places."""
    weight, bias = _weights()[f"{name}.weight"], _weights()[f"{name}.bias"]
    flat = windows.reshape(-1, weight[0].size) @ weight.reshape(len(weight), -1).T + bias
    return np.asarray(flat.reshape(*windows.shape[:axes], -1))
