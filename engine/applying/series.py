"""A series, and the arithmetic that a Plan does on it."""

import datetime
from dataclasses import dataclass, fields
from decimal import Decimal
from operator import attrgetter
from typing import Literal

from engine import rules
from engine.applying.row_findings import Remark, Remarks
from engine.planning.baskets import Holding
from engine.planning.event_history import Mark, Trace
from engine.planning.inputs import AdjustmentRefusedError
from engine.planning.plan import Plan, ProductPlan
from normalize.formulas import ARITHMETIC
from normalize.schema import ProductType

SeriesType = ProductType | Literal["share", "other"]
_STANDARD_SIZES = frozenset(rules.STANDARD_SIZES)


@dataclass(frozen=True, slots=True)
class Earlier:
    """What an adjusted book keeps of a row: its figures before the latest adjustment, and its payments so far."""

    product: str | None
    strike: Decimal | None
    version: int | None
    contract_size: Decimal | None
    settlement_price: Decimal | None
    payment: Decimal | None


@dataclass(slots=True)
class Series:
    """What a row of a book holds a position in."""

    row: int
    product: str = ""
    type: SeriesType | None = None
    expiry: str | None = None  # ISO: a month or a day
    call_put: str | None = None
    strike: Decimal | None = None
    version: int | None = None
    contract_size: Decimal | None = None
    settlement_price: Decimal | None = None
    lepo: bool | None = None
    flex: bool | None = None
    strike_decimals: int | None = None
    price_decimals: int | None = None
    underlying_isin: str | None = None
    currency: str | None = None
    holdings: tuple[Holding, ...] = ()  # what it delivers, where an earlier event has said so
    history: tuple[Mark | Trace, ...] = ()
    price_is_stale: bool = False  # an option's price dates from before an earlier event
    opened: datetime.date | None = None  # the position
    earlier: Earlier | None = None

    def copy(self) -> "Series":
        return Series(*_FIELDS(self))

    def is_option(self, product: ProductPlan) -> bool:
        kind = self.type or product.type
        return kind == "option" if kind else bool(self.strike or self.call_put)

    @property
    def is_lepo(self) -> bool:
        return self.strike == rules.LEPO_STRIKE if self.lepo is None else self.lepo

    @property
    def has_standard_size(self) -> bool:
        return self.contract_size in _STANDARD_SIZES

    @property
    def is_on_basket(self) -> bool:
        return len(self.holdings) > 1 or any(isinstance(mark, Mark) and mark.by == "basket" for mark in self.history)

    def refusal(self, column: str, cause: str) -> AdjustmentRefusedError:
        return AdjustmentRefusedError(f"row {self.row}, column {column}: {cause}.")


_FIELDS = attrgetter(*(field.name for field in fields(Series)))


@dataclass(slots=True)
class Figures:
    """What is known of an adjusted series beside its figures."""

    is_lepo: bool = False
    indicative: bool = False
    price_decimals: int | None = None  # of a future, where they do not depend on how its price is written


def has_expired(expiry: str | None, day: datetime.date | None) -> bool:
    """A month's series may expire on any of its days, which the trailing mark stands for."""
    return bool(expiry and day and expiry + "~" < day.isoformat())


def adjust_future(plan: Plan, product: ProductPlan, series: Series, remarks: Remarks) -> Figures:
    """Changes the series in place."""
    if series.strike and series.call_put:
        raise series.refusal("type", f"{product.code} is a future, but the row has a strike and is a call or put")
    size, price, decimals = series.contract_size, series.settlement_price, series.price_decimals
    if price is None:
        remarks.add(Remark.NO_FUTURES_PRICE)
    if decimals is None and "dividend_future" not in (series.type, product.type):
        decimals = 4
    figures = Figures(price_decimals=decimals)
    for r_factor in plan.factors:
        size = size and rules.adjusted_size(size, r_factor)
        if price is not None:
            decimals = _dividend_decimals(plan, price, remarks) if decimals is None else decimals
            price = rules.adjusted_price(price, r_factor, decimals)
    series.contract_size, series.settlement_price = size, price
    return figures


def _dividend_decimals(plan: Plan, price: Decimal, remarks: Remarks) -> int:
    written = rules.decimals_of(price)
    if written >= 3:
        return min(written, 4)
    remarks.add(Remark.DIVIDEND_DECIMALS)
    return 4 if plan.date and plan.date >= rules.FOUR_DECIMAL_DIVIDENDS_FROM else 3


def is_listed_strike(strike: Decimal, decimals: int) -> bool:
    """One with more decimals than its product lists is a flexible contract's."""
    return not strike.scaleb(max(decimals, 2)) % 1


def adjust_option(plan: Plan, series: Series, decimals: int, remarks: Remarks) -> Figures:
    """Changes the series in place. `decimals` are those of the product's listed strikes."""
    strike, size, figures = series.strike, series.contract_size, Figures()
    assert strike is not None
    is_unmarked = series.flex is None and not is_listed_strike(strike, decimals)
    if (series.flex or is_unmarked) and series.strike_decimals is None:
        decimals, figures.indicative = 4, True
        remarks.add(Remark.FLEX_DECIMALS if series.flex else Remark.FLEX_ASSUMED)
    for r_factor in plan.factors:
        strike = rules.adjusted_price(strike, r_factor, decimals)
        size = size and rules.adjusted_size(size, r_factor, plan.whole_shares)
    if not strike:
        raise series.refusal("strike", f"the strike {series.strike:f} would be rounded to 0")
    series.strike, series.contract_size = strike, size
    return figures


def adjust_lepo(plan: Plan, series: Series, close: Decimal, remarks: Remarks) -> Figures:
    """Changes the series in place. `close` is in the unit of its strike."""
    assert series.strike is not None and series.contract_size is not None
    size: Decimal | None = series.contract_size
    for r_factor in plan.factors:
        size = size and rules.adjusted_lepo_size(size, r_factor, close, series.strike, plan.whole_shares)
        if size is None:
            raise series.refusal("strike", f"a LEPO's strike must lie below the closing price {close:f}")
        close = rules.adjusted_price(close, r_factor, 8)
    series.contract_size = size
    if plan.predates_lepo_rule:
        remarks.add(Remark.EARLY_LEPO)
    return Figures(is_lepo=True, indicative=plan.predates_lepo_rule)


def contract_value(series: Series, is_option: bool, lepo_close: Decimal | None) -> Decimal | None:
    """Size times strike for an option, times inner value for a LEPO, times settlement price for a future."""
    each = series.strike if is_option else series.settlement_price
    if not series.contract_size or each is None:
        return None
    each = each if lepo_close is None else ARITHMETIC.subtract(lepo_close, each)
    return rules.adjusted_price(each, series.contract_size, 2)
