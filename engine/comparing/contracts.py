"""The one comparison: a contract as it should be, against the contract that a book holds."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from engine import rules
from engine.applying.series import Series
from normalize.formulas import round_half_up

FEWEST_DECIMALS = 2  # a system that keeps fewer misstates what a contract is worth
SIZE_DECIMALS = 4


class Contract(NamedTuple):
    """What an event can change of a series. None where the book does not say."""

    product: str
    strike: Decimal | None = None
    version: int | None = None
    contract_size: Decimal | None = None
    underlying_isin: str | None = None

    @classmethod
    def of(cls, series: Series) -> "Contract":
        # Futures have no versions, whatever a system writes in that column.
        version = series.version if series.strike else None
        return cls(series.product, series.strike or None, version, series.contract_size, series.underlying_isin)


@dataclass(frozen=True)
class Precision:
    """The decimals that a system keeps."""

    strike: int = rules.MAX_DECIMALS
    size: int = SIZE_DECIMALS
    size_slack: Decimal = Decimal(0)  # by how much the expected size may be off, as it comes from a shortened one

    def is_size(self, expected: Decimal, found: Decimal) -> bool:
        if expected == found or rules.is_kept_as(expected, found, self.size):
            return True
        return bool(self.size_slack and expected % 1) and abs(expected - found) <= self.size_slack

    def is_strike(self, expected: Decimal, found: Decimal) -> bool:
        return expected == found or round_half_up(expected, self.strike) == found

    def differing(self, expected: Contract, found: Contract) -> set[str]:
        """The fields that both state, and state differently."""
        names = set[str]()
        if expected == found:
            return names
        if expected.product != found.product:
            names.add("product")
        if expected.strike and found.strike and not self.is_strike(expected.strike, found.strike):
            names.add("strike")
        if None not in (expected.version, found.version) and expected.version != found.version:
            names.add("version")
        ours, theirs = expected.contract_size, found.contract_size
        if ours and theirs is not None and not self.is_size(ours, theirs):
            names.add("contract_size")
        if expected.underlying_isin and found.underlying_isin not in (None, expected.underlying_isin):
            names.add("underlying_isin")
        return names


def decimals_kept(figures: Iterable[Decimal | None]) -> int:
    most = max((rules.significant_decimals(figure) for figure in figures if figure), default=0)
    return min(max(most, FEWEST_DECIMALS), rules.MAX_DECIMALS)


def comes_from_standard_strike(strike: Decimal, r_factor: Decimal, may_be_pence: bool = True) -> bool:
    """Whether R makes this strike of a round one, such as Eurex lists: 120, 12.25 or 1.05."""
    old = strike / r_factor
    leading = int(old.scaleb(-old.adjusted()))
    steps = [Decimal(1 if leading < 3 else 5).scaleb(old.adjusted() - 2), Decimal(25).scaleb(old.adjusted() - 3)]
    candidates = (round_half_up(old / step, 0) * step for step in steps)
    is_whole = may_be_pence and strike % 1 == 0 and strike >= 100
    places = {0, 2} if is_whole else {decimals_kept([strike])}
    return any(rules.adjusted_price(near, r_factor, decimals) == strike for near in candidates for decimals in places)
