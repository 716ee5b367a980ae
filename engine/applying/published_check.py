"""An adjusted series against Eurex's printed figures, which also settle how a figure is rounded."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from engine import rules
from engine.applying.published_figures import Printed, is_same_size
from engine.applying.series import Series
from engine.planning.plan import Plan

Verdict = Literal["matches", "differs", "not_listed"]
VERDICTS: tuple[Verdict, ...] = ("matches", "not_listed", "differs")  # from best to worst
_NEAR_THE_EDGE = Decimal("0.75")
_LEPO_VARIANTS = Decimal("0.0001")  # of the size; an unprinted regular dividend moves it no more
_EARLIER_LEPO_RULES = Decimal("0.1")


@dataclass(slots=True)
class Comparison:
    takes_printed: bool = False  # the user wants Eurex's figure even where it looks like a misprint
    compared: bool = False
    is_missing: bool = False  # Eurex lists the product's series, but not this one
    differences: list[str] = field(default_factory=list)
    settled: list[str] = field(default_factory=list)
    printed: dict[str, Decimal] = field(default_factory=dict)  # by column, where ours stays

    @property
    def verdict(self) -> Verdict:
        return "differs" if self.differences else "matches" if self.compared and not self.is_missing else "not_listed"

    def take(self, after: Series, column: str, printed: Decimal, tolerance: Decimal) -> None:
        """Within the tolerance the printed figure replaces ours. Beyond it ours stays, as results hold misprints."""
        ours: Decimal = getattr(after, column)
        self.compared = True
        if ours == printed:
            return
        both = f"{column.replace('_', ' ')} {ours:f}, Eurex {printed:f}"
        if abs(ours - printed) <= tolerance or self.takes_printed:
            setattr(after, column, printed)
            self.settled.append(both)
        else:
            self.differences.append(both)
            self.printed[column] = printed


def check_against(printed: Printed, before: Series, after: Series, plan: Plan, decimals: int | None) -> Comparison:
    """Changes `after` where a printed figure settles it. `decimals` are the strike's, None where none is adjusted."""
    comparison = Comparison(plan.takes_printed)
    _size(printed, before, after, comparison, plan.predates_lepo_rule)
    if decimals is not None and printed.has_strikes:
        row = None if before.flex else printed.strike(before, decimals)
        comparison.is_missing = row is None
        if row and before.strike:
            figure = _in_book_units(row.after, printed.strike_scale(decimals))
            # Rounded down where we round up, or the reverse.
            is_rounding = abs(figure - before.strike * (plan.r_factor or 1)) < _step(decimals) * _NEAR_THE_EDGE
            comparison.take(after, "strike", figure, _step(decimals) if is_rounding else Decimal(0))
    if printed.has_prices and before.settlement_price is not None:
        _price(printed, before, after, comparison)
    return comparison


def _size(printed: Printed, before: Series, after: Series, comparison: Comparison, is_early: bool) -> None:
    row = printed.size(before)
    if row is None:
        return
    if after.contract_size is None:
        after.contract_size = row.after
    old = before.contract_size
    if old and row.before and not is_same_size(row.before, old):
        comparison.differences.append(f"old contract size {old:f}, Eurex {row.before:f}")
        return
    tolerance = _step(min(4, max(2, rules.decimals_of(row.after)))) if row.after % 1 else _step(4)
    if old and row.before and old != row.before:  # the book has shortened it
        tolerance = max(tolerance, _step(2) * row.after / old) if row.after % 1 else Decimal(1)
    if row.lepo and row.after % 1:
        tolerance = row.after * (_EARLIER_LEPO_RULES if is_early else _LEPO_VARIANTS)
    comparison.take(after, "contract_size", row.after, tolerance)


def _price(printed: Printed, before: Series, after: Series, comparison: Comparison) -> None:
    row = printed.price(before)
    comparison.is_missing = row is None
    if row is None:
        return
    assert before.settlement_price is not None and after.settlement_price is not None
    old, new = (figure and _in_book_units(figure, printed.per_book_unit) for figure in (row.before, row.after))
    assert new is not None
    # Dividend futures are rounded to three decimals, at times padded to four.
    places = min(4, max(min(3, max(2, rules.decimals_of(new))), rules.significant_decimals(new)))
    if old is not None and abs(old - before.settlement_price) >= _step(4):
        ours, theirs = (f"{a:f} -> {b:f}" for a, b in ((before.settlement_price, after.settlement_price), (old, new)))
        comparison.differences.append(f"settlement price {ours}, Eurex {theirs}")
    else:
        comparison.take(after, "settlement_price", new, _step(min(places, rules.decimals_of(after.settlement_price))))


def shows_result(printed: Printed, series: Series, decimals: int | None) -> bool | None:
    """Whether the series has Eurex's new figures, or its old ones. None where the result does not tell."""
    row, price, size = printed.price(series), series.settlement_price, series.contract_size
    old = None if decimals is None else printed.strike(series, decimals)
    # A new strike may equal an old one by chance, so an uneven size says more.
    if old and series.version is not None and old.version_before is not None and not (size and size % 1):
        return False
    if size is not None and any(is_same_size(sized.before, size) for sized in printed.sizes(series)):
        # Once shortened, last year's size may equal this year's, and then the strike tells.
        is_shortened = size % 1 and all(sized.before != size for sized in printed.sizes(series))
        if old or not (is_shortened and any(is_same_size(new.after, size) for new in printed.sizes(series, True))):
            return False
    if (
        row
        and price is not None
        and row.before not in (None, row.after)
        and price * printed.per_book_unit in (row.before, row.after)
    ):
        return price * printed.per_book_unit == row.after
    if size is not None:
        is_untouched = series.version == 0 if series.strike else False
        for sized in () if is_untouched else printed.sizes(series, after=True):
            # Without the old size or a version, a standard size proves nothing.
            if is_same_size(sized.after, size) and (
                sized.before is not None or series.version or not series.has_standard_size
            ):
                return True
    if old or decimals is None:
        return False if old else None
    new = printed.strike(series, decimals, after=True)
    return True if new and series.version and new.version_after else None


def _step(decimals: int) -> Decimal:
    return Decimal(1).scaleb(-decimals)


def _in_book_units(figure: Decimal, scale: Decimal) -> Decimal:
    return figure.scaleb(-scale.adjusted())
