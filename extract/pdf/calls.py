"""pdfium's functions for each character and each object, without the checks of ctypes that take most of their time."""

import ctypes
from collections import deque
from collections.abc import Sequence
from itertools import repeat
from typing import Any

_BATCH = 512


def unchecked(function: Any, result: Any = ctypes.c_int) -> Any:
    """It takes a Python integer for a C `int`, so an address must first go through `pointer`."""
    bare = ctypes.PYFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    bare.argtypes = None  # type: ignore[assignment]
    return bare


def pointer(address: int) -> Any:
    return ctypes.c_void_p.from_param(address)


class Measure:
    """A function of a text page and an index that writes `count` figures, through a pointer to each of `outputs`.

    Its buffer is shared, and guarded by pdfium's lock.
    """

    def __init__(self, function: Any, figure: Any, count: int, outputs: Sequence[int] = (0,)) -> None:
        self._call, self._count = unchecked(function, None), count
        self._buffer = (figure * (count * _BATCH))()
        self._figures: Any = memoryview(self._buffer).cast("B").cast(figure._type_)
        self._outputs = [
            [ctypes.byref(self._buffer, (slot * count + output) * ctypes.sizeof(figure)) for slot in range(_BATCH)]
            for output in outputs
        ]

    def of(self, text_page: Any, indexes: Sequence[int], *wanted: int) -> list[list[float]]:
        """For each of the `wanted` figures, that of every character; 0 where pdfium has none."""
        columns: list[list[float]] = [[] for _ in wanted]
        for start in range(0, len(indexes), _BATCH):
            batch = indexes[start : start + _BATCH]
            written = self._figures[: len(batch) * self._count]
            ctypes.memset(self._buffer, 0, written.nbytes)
            deque(map(self._call, repeat(text_page), batch, *self._outputs), 0)
            for column, figure in zip(columns, wanted, strict=True):
                column += written[figure :: self._count].tolist()
        return columns
