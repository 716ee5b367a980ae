"""Doubts about an event that no single series raises, but that all of a book's series do together."""

from collections.abc import Iterator
from decimal import Decimal

from engine.applying.series import Series
from engine.comparing.contracts import comes_from_standard_strike
from engine.comparing.looks import Look
from engine.comparing.timing import HAD_IT, Phase, Situation
from engine.planning.plan import Plan
from normalize.schema import Finding

_LARGE_STEP = Decimal("1.5")  # a share's price that moves by this factor leaves its old strikes behind
_MOST_OF_THE_WAY = Decimal("0.75")
_USUAL_SIZES = (100, 1000)
_DRIFT = Decimal("1.2")  # a few dividends move a size by no more


class WholeBook:
    """For one pass over a book."""

    def __init__(self, plan: Plan, phase: Phase, situation: Situation) -> None:
        self._r_factor, self._close = plan.r_factor or Decimal(1), plan.close
        may_have_it = bool(plan.factors) and not situation.reapply and phase is not Phase.BEFORE
        self._may_be_blind, self._judges_strikes = may_have_it and phase is Phase.UNDATED, may_have_it
        is_recent = phase in (Phase.EX_DATE, Phase.JUST_AFTER) and not situation.catch_up
        self._compares_levels = is_recent and max(self._r_factor, 1 / self._r_factor) >= _LARGE_STEP
        self._blind_row: int | None = None
        self._scaled: tuple[int, Decimal] | None = None  # the first row whose strike seems to have had R already
        self._adjusted: set[Decimal] = set()
        self._standard: dict[Decimal, int] = {}  # those that are left, each with its first row

    @property
    def doubts_strikes(self) -> bool:
        """Whether all strikes beside a standard size have so far looked adjusted."""
        return self._scaled is not None

    def add(self, series: Series, look: Look, is_due: bool) -> None:
        strike = None if series.is_lepo or series.flex else series.strike
        if is_due:
            if self._may_be_blind and self._blind_row is None and look is Look.UNKNOWN and self._may_hide_it(series):
                self._blind_row = series.row
            is_plain = look is Look.STANDARD or (look is Look.OTHER and series.has_standard_size)
            is_plain |= series.version is None and series.contract_size is None
            if self._judges_strikes and strike and is_plain:
                self._judges_strikes = self._is_scaled(strike)
                self._scaled = (self._scaled or (series.row, strike)) if self._judges_strikes else None
        elif self._compares_levels and strike:
            if look is Look.STANDARD:
                self._standard.setdefault(strike, series.row)
            elif look in (*HAD_IT, Look.FITTING):
                self._adjusted.add(strike)

    def doubts(self, seen: set[Look]) -> Iterator[Finding]:
        if self._blind_row and seen == {Look.UNKNOWN}:
            message = (
                "The book has no date, and all its series were adjusted before, so nothing shows whether it had this "
                f"event already. It was applied, first in row {self._blind_row}. "
                "Give the book's date with --as-of, or add Eurex's result."
            )
            yield Finding(code="book_undated", severity="warning", message=message)
        if self._scaled:
            message = (
                "Options of standard size were adjusted, though their strikes look adjusted already, as "
                f"{self._scaled[1]} in row {self._scaled[0]}. Check that the book's system has not changed them."
            )
            yield Finding(code="already_adjusted", severity="warning", message=message)
        if rows := sorted(self._rows_at_old_level()):
            message = (
                "Standard series are left as they are, as if listed since the event, but their strikes fit the share's "
                f"old price, first in row {rows[0]}. If they were held before the ex date, adjust them in a book of "
                "their own."
            )
            yield Finding(code="not_adjusted", severity="warning", message=message)

    def _is_scaled(self, strike: Decimal) -> bool:
        return not comes_from_standard_strike(strike, Decimal(1)) and comes_from_standard_strike(strike, self._r_factor)

    def _may_hide_it(self, series: Series) -> bool:
        """Whether the event may be one of several that have left these figures."""
        size, price, close = series.contract_size, series.settlement_price, self._close
        if series.history or (size and _is_near_usual(size) and not _is_near_usual(size * self._r_factor)):
            return False
        if series.strike:
            return (series.version or 0) > 1
        has_old_price = price and close and abs(price - close) < abs(price - close * self._r_factor)
        return bool(size and size % 1) and not has_old_price

    def _rows_at_old_level(self) -> Iterator[int]:
        """Eurex lists new series around the new price."""
        if self._adjusted:
            has_fallen = self._r_factor < 1
            edge = (max if has_fallen else min)(self._adjusted) / self._r_factor**_MOST_OF_THE_WAY
            yield from (row for strike, row in self._standard.items() if (strike > edge) == has_fallen)


def _is_near_usual(size: Decimal) -> bool:
    return any(1 / _DRIFT < size / usual < _DRIFT for usual in _USUAL_SIZES)
