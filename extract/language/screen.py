"""A linear model that says what a sentence is likely to mean. scripts/train_screen.py makes its weights."""

from collections.abc import Set
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

WEIGHTS = files(__package__).joinpath("screen.npz")
NEWS = ("called_off", "postponed", "moved", "exempt", "qualified", "handling", "corrected")
"""The meanings that may change what is booked."""
Odds = dict[str, float]
"""How likely each meaning is. They add up to 1."""


class _Model:
    def __init__(self) -> None:
        with WEIGHTS.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            names = stored["features"].tobytes().decode().split("\n")
            self._meanings: list[str] = stored["meanings"].tolist()
            self._weights: NDArray[np.int8] = stored["weights"]
            self._step, self._bias = float(stored["step"]), stored["bias"]
            self._strengths: NDArray[np.float32] = stored["strengths"].astype(np.float32)
        self._rows = dict(zip(names, range(len(names)), strict=True))

    def odds(self, features: Set[str]) -> Odds:
        rows = np.array(sorted([row for row in map(self._rows.get, features) if row is not None]), np.intp)
        strengths = self._strengths[rows]
        scores = strengths @ self._weights[rows] * (self._step / max(float(strengths @ strengths) ** 0.5, 1))
        shares = np.exp(scores + self._bias)
        return dict(zip(self._meanings, (shares / shares.sum()).tolist(), strict=True))


_model = cache(_Model)


def screen(features: Set[str]) -> Odds:
    return _model().odds(features)
