"""A column that says whether a position is long or short. What it does not say plainly is never taken for long."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from eurex_notices.books.errors import CellError
from eurex_notices.books.headings import SHORT_FLAGS
from eurex_notices.books.words import read_flag, read_side, simplified

_REMEDY = "if the position's sign decides, give --column side="


class Sides:
    def __init__(self, heading: str, sample: Sequence[str]) -> None:
        self._read = lru_cache(maxsize=1000)(_read_short_flag if simplified(heading) in SHORT_FLAGS else read_side)
        self._names_longs = False  # a column that marks only the shorts leaves the longs empty
        for text in sample:
            with suppress(CellError):
                self._names_longs |= self._read(text) == 1

    def signed(self, quantity: Decimal, text: str) -> Decimal:
        """Raises CellError."""
        try:
            side = self._read(text)
        except CellError as error:
            raise CellError(f"{text.strip()[:40]!r} {error}; {_REMEDY}") from None
        if side == 1 and quantity < 0:
            raise CellError(f"the side is long, but the position is negative; {_REMEDY}")
        if side is None and quantity > 0 and self._names_longs:
            raise CellError(f"the side is empty; {_REMEDY}")
        return -abs(quantity) if side == -1 else quantity


def _read_short_flag(text: str) -> int | None:
    return -1 if read_flag(text) else None
