"""Pence or pounds. Eurex quotes British shares in pence, but a book may keep them in pounds."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median_low

from engine.rules import LEPO_STRIKE, decimals_of

DEAREST_IN_POUNDS = 300  # no British share costs more, so a higher figure is pence
_CHEAPEST_LIKELY_IN_PENCE = 20


def is_in_pounds(figures: Sequence[Decimal], close: Decimal | None) -> tuple[bool, bool]:
    """For a product's strikes, or its futures prices, and the close in pence: the answer, and whether it is sure."""
    figures = [figure for figure in figures if figure > LEPO_STRIKE]
    if not figures or max(figures) >= DEAREST_IN_POUNDS:
        return False, True
    typical = median_low(figures)
    if close is not None:
        return typical * 10 < close, True
    if any(figure % 1 for figure in figures):
        return True, typical < _CHEAPEST_LIKELY_IN_PENCE
    return typical < _CHEAPEST_LIKELY_IN_PENCE or (typical < 100 and any(map(decimals_of, figures))), False
