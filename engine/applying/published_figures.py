"""The figures that a result prints, looked up by series."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import TypeVar

from engine import rules
from engine.applying.series import Series
from engine.planning.plan import Plan
from normalize.formulas import is_sane
from normalize.schema import PublishedPayment, PublishedPrice, PublishedSize, PublishedStrike

Row = TypeVar("Row")
_OUT_OF_REACH = 3  # a list of strikes comes nearer to the share's price than this factor


def _by(rows: Iterable[Row], key: Callable[[Row], object]) -> dict[object, list[Row]]:
    grouped: dict[object, list[Row]] = {}
    for row in rows:
        grouped.setdefault(key(row), []).append(row)
    return grouped


def is_same_size(printed: Decimal | None, held: Decimal) -> bool:
    """Some systems keep a size to two or three decimals."""
    if printed is None or printed == held or not held % 1:
        return printed == held
    return is_sane(printed) and rules.is_kept_as(printed, held, min(max(rules.significant_decimals(held), 2), 4))


class Printed:
    """What is printed for one product. Strikes and option sizes that name no product serve every option."""

    def __init__(self, plan: Plan, code: str, is_option: bool, in_pounds: bool) -> None:
        published = plan.notice.published

        def its(rows: Iterable[Row], product: Callable[[Row], str | None], shared: bool) -> list[Row]:
            grouped = _by(rows, product)
            return grouped.get(code, []) + (grouped.get(None, []) if shared else [])

        self._is_option, self._close = is_option, plan.close
        self.per_book_unit = Decimal(100 if in_pounds else 1)  # Eurex prints pence
        sizes = its(published.contract_sizes, lambda row: row.product, is_option)
        self._sizes = [row for row in sizes if is_sane(row.after) and row.after > 0]
        strikes = its(published.strikes, lambda row: row.product, True) if is_option else []
        strikes = [row for row in strikes if is_sane(row.before) and is_sane(row.after) and row.after > 0]
        self._old_strikes, self._new_strikes = _by(strikes, lambda row: row.before), _by(strikes, lambda row: row.after)
        self._has_point = any(rules.decimals_of(row.before) for row in strikes)
        levels = [row.before for row in strikes if row.before > 1]
        self._span = (min(levels), max(levels)) if levels else None
        prices = [] if is_option else its(published.settlement_prices, lambda row: row.product, False)
        self._prices = _by((row for row in prices if is_sane(row.after)), lambda row: row.expiry)
        payments = its(published.equalization_payments, lambda row: row.product, True) if is_option else []
        self._payments = _by(payments, lambda row: (row.expiry, row.strike, row.call_put))

    @property
    def has_strikes(self) -> bool:
        return bool(self._old_strikes)

    @property
    def has_prices(self) -> bool:
        return bool(self._prices)

    @property
    def has_payments(self) -> bool:
        return bool(self._payments)

    def versions_at(self, series: Series, decimals: int) -> set[int | None]:
        """The versions in which the series' strike was listed."""
        strike = (series.strike or 0) * self.strike_scale(decimals)
        return {row.version_before for row in self._old_strikes.get(strike, ())}

    def strike_decimals(self, strike: Decimal) -> int | None:
        """Strikes are printed without their point. Where two decimals cannot be meant, the share's price places it."""
        if self._span is None or self._has_point:
            return None
        low, high = self._span
        level, choices = (self._close, (0, 1, 3, 4)) if self._close else (strike, (0, 4))
        if low / _OUT_OF_REACH <= level * 100 <= high * _OUT_OF_REACH:
            return None
        return next((decimals for decimals in choices if low <= level.scaleb(decimals) <= high), None)

    def strike_scale(self, decimals: int) -> Decimal:
        return self.per_book_unit if self._has_point else Decimal(10**decimals)

    def strike(self, series: Series, decimals: int, after: bool = False) -> PublishedStrike | None:
        """The row that has the series as its old side, or as its new one."""
        assert series.strike is not None
        rows = (self._new_strikes if after else self._old_strikes).get(series.strike * self.strike_scale(decimals), ())
        for row in rows:
            version = row.version_after if after else row.version_before
            if version is None or series.version in (None, version):
                return row
        return None

    def sizes(self, series: Series, after: bool = False) -> list[PublishedSize]:
        """The rows for the series' version, as their old or as their new side."""
        is_lepo = self._is_option and series.is_lepo
        rows = [row for row in self._sizes if row.lepo == is_lepo]
        if not self._is_option or series.version is None:
            return rows
        return [row for row in rows if series.version in _versions(row, after)]

    def size(self, series: Series) -> PublishedSize | None:
        """The row for a series that is still to be adjusted. Its old size may differ from the series'."""
        rows, size = self.sizes(series), series.contract_size
        if size is not None and (same := [row for row in rows if is_same_size(row.before, size)]):
            return same[0]
        if not self._is_option:
            return rows[0] if len({row.after for row in rows}) == 1 else None
        # Without a version on both sides, only a standard contract can be meant.
        is_plain = series.has_standard_size or (size is None and len(rows) == 1)
        is_standard = series.version == 0 or (series.version is None and is_plain)
        for row in rows:
            is_versioned = row.version_before is not None or row.version_after is not None
            if (is_versioned and series.version is not None) or (is_standard and 0 in _versions(row, False)):
                return row
        return None

    def price(self, series: Series) -> PublishedPrice | None:
        rows = [] if series.flex else self._prices.get((series.expiry or "")[:7], [])
        undated = (row for row in self._prices.get(None, ()) if series.settlement_price in (row.before, row.after))
        return rows[0] if rows else next(undated, None)

    def payments(self, series: Series) -> list[PublishedPayment]:
        """For the series' expiry, strike and side. The list names no versions, so these may be another series'."""
        if series.flex or series.strike is None:
            return []
        strike = series.strike if series.is_lepo else series.strike * self.per_book_unit
        return self._payments.get(((series.expiry or "")[:7], strike, series.call_put), [])


def _versions(row: PublishedSize, after: bool) -> range:
    old = row.version_before if row.version_before is not None else row.version_after and row.version_after - 1
    if old is None:
        return range(1000)
    version = (row.version_after or old + 1) if after else old
    return range(version, version + 1)
