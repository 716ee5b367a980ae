"""Applies a Plan to one series after another. This runs once for each row of a book, so it is kept lean."""

from dataclasses import dataclass, replace
from decimal import Decimal

from engine import rules
from engine.market import AdjustmentRefusedError
from engine.plan import Plan, ProductPlan
from engine.remarks import Remark, Remarks
from normalize.formulas import ARITHMETIC
from normalize.schema import ProductType

MAX_STRIKES_COMPARED = 400_000
_STANDARD_SIZES = frozenset(rules.STANDARD_SIZES)
_NO_PAYMENT = Decimal("0.00")


@dataclass(slots=True)
class Series:
    """One row of a book."""

    row: int
    type: ProductType | None = None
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


@dataclass(slots=True)
class Figures:
    """A series' figures after the adjustment."""

    strike: Decimal | None
    version: int | None
    contract_size: Decimal | None
    settlement_price: Decimal | None
    equalization_payment: Decimal | None = None
    indicative: bool = False
    is_option: bool = False
    is_lepo: bool = False


def is_lepo(series: Series) -> bool:
    return series.strike == rules.LEPO_STRIKE if series.lepo is None else series.lepo


class SeriesAdjuster:
    """For one pass over a book. `marks_lepos` and `has_sizes` tell whether the book has those columns."""

    def __init__(self, plan: Plan, remarks: Remarks, *, marks_lepos: bool = False, has_sizes: bool = True) -> None:
        self._plan, self._remark = plan, remarks.add
        self._marks_lepos, self._has_sizes = marks_lepos, has_sizes
        self._whole_shares, self._pence = plan.whole_shares, plan.strikes_in_pence
        self._effective = plan.date.isoformat() if plan.date else ""
        self._strikes: dict[tuple[str, str | None, str | None, int | None], dict[str, Decimal]] = {}
        self._room_for_strikes = MAX_STRIKES_COMPARED
        self._adjusted_sizes = _adjusted_standard_sizes(plan)
        self._published_payments: dict[tuple[object, ...], Decimal] = {
            (row.product, row.expiry, row.strike, row.call_put): row.amount
            for row in plan.notice.published.equalization_payments
        }

    def adjust(self, product: ProductPlan, series: Series) -> Figures:
        plan, size = self._plan, series.contract_size
        kind = series.type or product.type
        is_option = kind == "option" if kind else bool(series.strike or series.call_put)
        if not size:
            size = self._missing_size(series)
        figures = Figures(
            series.strike, series.version, size, series.settlement_price, None, plan.indicative, is_option
        )
        # A month's series may expire on any of its days, which the trailing mark stands for.
        if series.expiry and series.expiry + "~" < self._effective:
            self._remark(Remark.EXPIRED, series.row)
        if not plan.factors:
            return figures
        if is_option:
            self._option(product, series, figures)
        else:
            self._future(product, series, figures)
        if size is not None:
            if not figures.contract_size:
                raise _refusal(series, "contract_size", f"the size {size:f} would be rounded to 0")
            standard = self._adjusted_sizes.get(str(size))
            if standard and _was_ever_adjusted(series, is_option):
                self._remark(Remark.ALREADY_ADJUSTED, series.row, "size {} is {} / R", size, standard)
        return figures

    def _missing_size(self, series: Series) -> Decimal | None:
        plan = self._plan
        if series.contract_size is None and plan.contract_size and not series.version:
            return plan.contract_size
        if plan.factors or plan.is_basket:
            if self._has_sizes:
                raise _refusal(series, "contract_size", "the contract size is empty or 0")
            self._remark(Remark.NO_SIZE, series.row)
        return series.contract_size

    def _future(self, product: ProductPlan, series: Series, figures: Figures) -> None:
        if series.strike and series.call_put:
            raise _refusal(series, "type", f"{product.code} is a future, but the row has a strike and is a call or put")
        size, price, decimals = figures.contract_size, series.settlement_price, series.price_decimals
        if price is None:
            self._remark(Remark.NO_FUTURES_PRICE, series.row)
        if decimals is None:
            is_dividend = series.type == "dividend_future" or product.type == "dividend_future"
            decimals = self._dividend_decimals(series, price) if is_dividend and price is not None else 4
        for r_factor in self._plan.factors:
            size = size and rules.adjusted_size(size, r_factor)
            price = None if price is None else rules.adjusted_price(price, r_factor, decimals)
        figures.contract_size, figures.settlement_price = size, price

    def _dividend_decimals(self, series: Series, price: Decimal) -> int:
        written = rules.decimals_of(price)
        if written >= 3:
            return min(written, 4)
        self._remark(Remark.DIVIDEND_DECIMALS, series.row)
        return 4 if self._plan.date and self._plan.date >= rules.FOUR_DECIMAL_DIVIDENDS_FROM else 3

    def _option(self, product: ProductPlan, series: Series, figures: Figures) -> None:
        strike, old_size, factors = series.strike, figures.contract_size, self._plan.factors
        if not strike:
            raise _refusal(series, "strike", "an option needs a strike above 0")
        if is_lepo(series) and self._treat_as_lepo(series):
            self._lepo(series, strike, figures)
        else:
            decimals = series.strike_decimals
            if decimals is None:
                decimals = self._unusual_decimals(series, strike, figures) if series.flex or self._pence else 2
            size, new_strike = old_size, strike
            for r_factor in factors:
                new_strike = rules.adjusted_price(new_strike, r_factor, decimals)
                size = size and rules.adjusted_size(size, r_factor, self._whole_shares)
            if not new_strike:
                raise _refusal(series, "strike", f"the strike {strike:f} would be rounded to 0")
            figures.strike, figures.contract_size = new_strike, size
            if self._room_for_strikes > 0:
                self._check_collision(product, series, strike, new_strike)
        version = self._missing_version(series, old_size) if series.version is None else series.version
        figures.version = None if version is None else version + len(factors)
        if self._whole_shares and old_size:
            self._equalize(product, series, old_size, figures)

    def _treat_as_lepo(self, series: Series) -> bool:
        if series.lepo is None:
            unmarked = self._marks_lepos and self._plan.close is None
            self._remark(Remark.MAYBE_LEPO if unmarked else Remark.LEPO_ASSUMED, series.row)
            return not unmarked
        return True

    def _lepo(self, series: Series, strike: Decimal, figures: Figures) -> None:
        plan, size, close = self._plan, figures.contract_size, self._plan.close
        figures.is_lepo = True
        if size is None:
            return
        if close is None:
            request = replace(plan.close_request, label=f"{plan.close_request.label}, for the LEPO in row {series.row}")
            raise AdjustmentRefusedError.lacking([request])
        for r_factor in plan.factors:
            size = rules.adjusted_lepo_size(size, r_factor, close, strike, self._whole_shares)
            if size is None:
                raise _refusal(series, "strike", f"a LEPO's strike must lie below the closing price {close:f}")
            close = rules.adjusted_price(close, r_factor, 8)
        figures.contract_size = size
        if plan.date and plan.date < rules.LEPO_RULE_CHECKED_FROM:
            figures.indicative = True
            self._remark(Remark.EARLY_LEPO, series.row)

    def _unusual_decimals(self, series: Series, strike: Decimal, figures: Figures) -> int:
        if series.flex:
            figures.indicative = True
            self._remark(Remark.FLEX_DECIMALS, series.row)
            return 4
        if self._is_in_pence(strike):
            self._remark(Remark.PENCE if self._pence == "stated" else Remark.LIKELY_PENCE, series.row)
            return 0
        return 2

    def _is_in_pence(self, strike: Decimal) -> bool:
        """A book may hold a British share's strikes in pounds, where two decimals are whole pence."""
        close = self._plan.close
        return strike == strike.to_integral_value() and (close is None or strike * 20 > close)

    def _missing_version(self, series: Series, size: Decimal | None) -> int | None:
        is_standard = size in _STANDARD_SIZES
        self._remark(Remark.VERSION_ASSUMED if is_standard else Remark.NO_VERSION, series.row)
        return 0 if is_standard else None

    def _equalize(self, product: ProductPlan, series: Series, old_size: Decimal, figures: Figures) -> None:
        if self._published_payments and not series.flex:
            month = (series.expiry or "")[:7]
            for code in (product.code, None):
                published = self._published_payments.get((code, month, series.strike, series.call_put))
                if published is not None:
                    figures.equalization_payment = published
                    return
        assert figures.contract_size is not None and self._plan.r_factor is not None
        gain = rules.rounding_gain(old_size, figures.contract_size, self._plan.r_factor)
        if series.settlement_price is not None:
            figures.equalization_payment = rules.equalization_payment(series.settlement_price, gain)
            if gain:
                figures.indicative = True
                self._remark(Remark.EQUALIZATION, series.row)
        elif rules.adjusted_price(gain, Decimal(1), 5):  # what is left below that is only R's own rounding
            self._remark(Remark.NO_OPTION_PRICE, series.row)
        else:
            figures.equalization_payment = _NO_PAYMENT

    def _check_collision(self, product: ProductPlan, series: Series, old: Decimal, new: Decimal) -> None:
        key = (product.code, series.expiry, series.call_put, series.version)
        strikes = self._strikes.get(key)
        if strikes is None:
            strikes = self._strikes[key] = {}
            self._room_for_strikes -= 2  # a new table takes the room of two strikes
        other = strikes.setdefault(str(new), old)
        if other is old:
            self._room_for_strikes -= 1
            if self._room_for_strikes <= 0:
                self._remark(Remark.COLLISIONS_UNCHECKED, series.row, "and those after it")
        elif other != old:
            self._remark(Remark.COLLISION, series.row, "{} {} and {} become {}", product.code, other, old, new)


def _adjusted_standard_sizes(plan: Plan) -> dict[str, Decimal]:
    """What this event makes of each standard size, in every spelling. A book that holds one may have met it before."""
    sizes: dict[str, Decimal] = {}
    for standard in rules.STANDARD_SIZES:
        for whole_shares in {False, plan.whole_shares} if plan.factors else ():
            size = rules.adjusted_size(standard, plan.r_factor or Decimal(1), whole_shares)
            spellings = range(rules.significant_decimals(size), rules.MAX_DECIMALS + 1)
            sizes |= {f"{size:.{decimals}f}": standard for decimals in spellings if size != standard}
    return sizes


def _was_ever_adjusted(series: Series, is_option: bool) -> bool:
    if is_option and series.version is not None:
        return series.version > 0
    return series.contract_size not in _STANDARD_SIZES


def contract_values(plan: Plan, series: Series, figures: Figures) -> tuple[Decimal, Decimal] | None:
    """Before and after: size times strike for an option, inner value for a LEPO, settlement price for a future."""
    old_size, new_size = series.contract_size or plan.contract_size, figures.contract_size
    old, new = (
        (series.strike, figures.strike) if figures.is_option else (series.settlement_price, figures.settlement_price)
    )
    if not old_size or not new_size or old is None or new is None:
        return None
    if figures.is_lepo and plan.close and plan.r_factor:
        ex_price = rules.adjusted_price(plan.close, plan.r_factor, 8)
        old, new = ARITHMETIC.subtract(plan.close, old), ARITHMETIC.subtract(ex_price, new)
    return rules.adjusted_price(old, old_size, 2), rules.adjusted_price(new, new_size, 2)


def _refusal(series: Series, column: str, cause: str) -> AdjustmentRefusedError:
    return AdjustmentRefusedError(f"row {series.row}, column {column}: {cause}.")
