"""What one series shows of an event: by its record, by Eurex's figures, or by its own."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import Enum, auto

from engine import rules
from engine.applying.product_conventions import Conventions
from engine.applying.published_check import shows_result
from engine.applying.reference_data import has_references
from engine.applying.series import Series
from engine.comparing.contracts import Precision, comes_from_standard_strike, decimals_kept
from engine.events.event import kind_in
from engine.planning.event_history import Mark, Trace
from engine.planning.plan import Plan, ProductPlan
from normalize.formulas import round_half_up

_TELLING_DECIMALS = 3  # a size with this many is no coincidence
_SIMILAR = Decimal("0.03")  # of an adjustment's effect; a slightly different price moves it no more
_EVENTS_IN_A_LIFE = 5  # of a series
_LARGE_EFFECT = Decimal("0.1")  # few events move a size by more, so two that agree are rare


class Look(Enum):
    RECORDED = auto()  # its `applied_events` name the event
    SHOWN = auto()  # only this event can have left its figures
    LIKELY = auto()
    FITTING = auto()  # size and strike fit, but last year's event may have left them too
    POSSIBLE = auto()  # the size alone fits
    NEAR = auto()  # as if by a slightly different R
    OTHER = auto()  # it was adjusted once, and not by this R
    UNKNOWN = auto()
    STANDARD = auto()  # never adjusted: it lacks the event, or Eurex has listed it since
    LACKING = auto()
    LATER = auto()  # the position was opened after the event

    __hash__ = object.__hash__  # Enum's own is slow, and this runs for every series


Sign = tuple[Look, str]  # with what shows it


class Looks:
    def __init__(self, plan: Plan, related: Sequence[Plan], is_dated: bool) -> None:
        self._related = [other for other in related if other.factors]
        self._plan, self._r_factor = plan, plan.r_factor or Decimal(1)
        # The same ratio gives the same R years later, so for these a figure that fits proves little.
        self._recurs = kind_in(plan.mark.event) in ("SPL", "CON", "EVT")
        self._is_habit = bool({"bonus_issue", "stock_dividend"} & set(plan.notice.actions))
        self._is_dated = is_dated
        self._by_size: dict[tuple[Decimal, bool, Decimal], Sign | None] = {}

    def of(self, product: ProductPlan, series: Series, known: Conventions) -> Sign:
        """For a series that does not record the event."""
        plan = self._plan
        if not plan.factors:
            return self._without_factor(product, series)
        if plan.has_figures and (sign := self._by_result(product, series, known)):
            return sign
        if not series.history:
            return self._by_figures(product, series)
        if sign := self._by_trace(series):
            return sign
        is_older = all(isinstance(mark, Mark) and not mark.is_later_than(plan.mark) for mark in series.history)
        return Look.LACKING if is_older else Look.UNKNOWN, ""

    def _without_factor(self, product: ProductPlan, series: Series) -> Sign:
        plan, is_option = self._plan, series.is_option(product)
        if product.status == "close_out":
            return Look.LACKING, ""
        if plan.lacks_factor:
            is_untouched = series.version == 0 if is_option else series.contract_size == self._usual_size(product)
            return (Look.STANDARD if is_option else Look.LACKING) if is_untouched else Look.UNKNOWN, ""
        if not series.history and has_references(plan, product, series):
            return Look.SHOWN, ""
        old = product.change.underlying_isin_old or plan.notice.isin
        is_old = product.change.code_new not in (None, series.product) or (
            old == series.underlying_isin != product.underlying_isin and bool(old and product.underlying_isin)
        )
        # Once the options are on a basket, Eurex lists new ones on the share under the old code.
        return (Look.STANDARD if is_option and plan.is_basket else Look.LACKING) if is_old else Look.UNKNOWN, ""

    def _by_result(self, product: ProductPlan, series: Series, known: Conventions) -> Sign | None:
        is_option = series.is_option(product)
        decimals = known.decimals(series) if is_option and series.strike and not series.is_lepo else None
        shown = shows_result(known.printed, series, decimals)
        if shown is False:
            is_standard = is_option and not series.version and not series.history
            return Look.STANDARD if is_standard else Look.LACKING, ""
        is_telling = self.is_telling(series.contract_size)
        is_explained = any(isinstance(mark, Mark) and not isinstance(mark.by, str) for mark in series.history)
        if not shown or (is_explained and not is_telling):
            return None
        return Look.SHOWN if is_telling or _has_new_price_or_strike(series, known, decimals) else Look.LIKELY, ""

    def is_telling(self, figure: Decimal | None) -> bool:
        if figure is None or self._recurs:
            return False
        return rules.significant_decimals(figure) >= _TELLING_DECIMALS or kind_in(self._plan.mark.event) == "MRG"

    def _by_trace(self, series: Series) -> Sign | None:
        """Whether an adjustment that left no record did to the series what this event does."""
        near = None
        for trace in series.history:
            if isinstance(trace, Trace):
                detail = f"{trace.column.replace('_', ' ')} {trace.old:f} became {trace.new:f}"
                outcomes = self._outcomes(trace, series)
                if trace.new in outcomes:
                    return Look.SHOWN if self.is_telling(trace.new) else Look.LIKELY, detail
                if _is_near(trace.old, outcomes[0], trace.new):
                    near = Look.NEAR, detail
        return near

    def _outcomes(self, trace: Trace, series: Series) -> list[Decimal]:
        plan, r_factor = self._plan, self._r_factor
        if trace.column != "contract_size":
            return [rules.adjusted_price(trace.old, r_factor, min(rules.decimals_of(trace.new), rules.MAX_DECIMALS))]
        whole_shares = plan.whole_shares and bool(series.strike)
        sizes: list[Decimal | None] = [rules.adjusted_size(trace.old, r_factor, whole_shares)]
        for close in (plan.close, plan.lepo_close):
            if close and series.strike and series.is_lepo:
                sizes.append(rules.adjusted_lepo_size(trace.old, r_factor, close, series.strike, whole_shares))
        return [size for size in sizes if size is not None]

    def _by_figures(self, product: ProductPlan, series: Series) -> Sign:
        size, is_option = series.contract_size, series.is_option(product)
        version = series.version if is_option else None
        untouched = Look.STANDARD if is_option else Look.LACKING
        old = product.change.underlying_isin_old or self._plan.notice.isin
        if old and product.underlying_isin and series.underlying_isin == product.underlying_isin != old:
            is_plain = version == 0 or (version is None and series.has_standard_size)
            return Look.POSSIBLE if is_plain else Look.LIKELY, "it has the new underlying"
        if version == 0:
            if size is None or series.has_standard_size or not self._fits(size, is_option, product):
                return untouched, ""
            version = None  # the system does not count versions
        if size is None:
            return (Look.POSSIBLE, "by its strike") if version == 1 and self._has_new_strike(series) else _UNKNOWN
        if version is None and series.has_standard_size:
            return self._of_standard_size(product, series, size) or (untouched, "")
        sign = self._fits(size, is_option, product)
        if sign is None:
            return Look.OTHER if version == 1 else Look.UNKNOWN, ""
        if sign[0] is Look.LIKELY:
            return sign
        if version in (None, 1) and not (size == self._usual_size(product) and abs(self._r_factor - 1) > _LARGE_EFFECT):
            return self._with_strike(sign, series, size)
        return _UNKNOWN if sign[0] is Look.FITTING else sign

    def _fits(self, size: Decimal, is_option: bool, product: ProductPlan) -> Sign | None:
        if (key := (size, is_option, self._usual_size(product))) not in self._by_size:
            self._by_size[key] = self._of_size(*key)
        return self._by_size[key]

    def _usual_size(self, product: ProductPlan) -> Decimal:
        plan = self._plan
        sizes = (new.contract_size for new in plan.notice.successors if new.type == product.type and new.contract_size)
        return next(sizes, Decimal(1000 if product.type == "dividend_future" or plan.strikes_in_pence else 100))

    def _of_standard_size(self, product: ProductPlan, series: Series, size: Decimal) -> Sign | None:
        """A split makes one standard size of another."""
        usual = self._usual_size(product)
        if size == usual or size * self._r_factor not in rules.STANDARD_SIZES:
            return None
        return (Look.POSSIBLE, f"size {size} is {usual} / R") if size * self._r_factor == usual else _UNKNOWN

    def _of_size(self, size: Decimal, is_option: bool, usual: Decimal) -> Sign | None:
        kept, near = Precision(size=decimals_kept([size])), None
        # With a large effect, some standard size or other comes near to any round one.
        is_round = size in rules.STANDARD_SIZES or (self._recurs and size % 1 == 0)
        is_vague = is_round and abs(self._r_factor - 1) > _LARGE_EFFECT
        for standard in (usual,) if is_vague else rules.STANDARD_SIZES:
            for whole_shares in {False, self._plan.whole_shares and is_option}:
                new = rules.adjusted_size(standard, self._r_factor, whole_shares)
                if kept.is_size(new, size) and (new != standard or whole_shares):
                    return Look.LIKELY if self.is_telling(size) else Look.POSSIBLE, f"size {size} is {standard} / R"
                if size == round_half_up(new, 0) != standard and not self._recurs:
                    near = Look.POSSIBLE, f"size {size} is {standard} / R, in whole shares"
                    continue
                is_share_off = size % 1 == 0 and not self._recurs and abs(size - new) <= 1 < abs(new - standard) / 4
                if is_share_off or (not self._recurs and _is_near(standard, new, size)):
                    near = Look.NEAR, f"size {size} is nearly {standard} / R"
        if is_vague and (standard := round(size * self._r_factor, 2)) in rules.STANDARD_SIZES:
            return Look.POSSIBLE if size == usual else Look.FITTING, f"size {size} is {standard.normalize():f} / R"
        if size % 1 and any(kept.is_size(new, size) for new in self._sizes_with_others(usual)):
            return Look.LIKELY, f"size {size} is {usual} after this event and others"
        return near

    def _sizes_with_others(self, standard: Decimal) -> Iterator[Decimal]:
        """After each run of the product's events that includes this one."""
        place = self._related.index(self._plan)
        for start in range(max(place - _EVENTS_IN_A_LIFE, 0), place + 1):
            size = standard
            for index, plan in enumerate(self._related[start : place + _EVENTS_IN_A_LIFE], start):
                size = rules.adjusted_size(size, plan.r_factor or Decimal(1))
                if index >= place and index > start:
                    yield size

    def _with_strike(self, sign: Sign, series: Series, size: Decimal) -> Sign:
        """The strike as a second witness. A future has none, so its uneven size must do."""
        look, detail = sign
        if look is Look.FITTING:
            is_witnessed = not self._is_habit and (not series.strike or self._has_new_strike(series))
            return look if is_witnessed else Look.POSSIBLE, detail
        if not series.strike or series.is_lepo:
            is_rare = size % 1 or abs(self._r_factor - 1) > _LARGE_EFFECT
            if look is Look.NEAR or not is_rare:
                return sign
        elif not self._has_new_strike(series) or (look is Look.NEAR and size % 1):
            return sign
        if self._is_habit:
            return Look.FITTING if self._is_dated else look, detail
        return Look.LIKELY if size % 1 or abs(self._r_factor - 1) > _LARGE_EFFECT else Look.FITTING, detail

    def _has_new_strike(self, series: Series) -> bool:
        return bool(series.strike and comes_from_standard_strike(series.strike, self._r_factor))


_UNKNOWN = Look.UNKNOWN, ""


def _is_near(old: Decimal, expected: Decimal, found: Decimal) -> bool:
    return expected != old and abs(found - expected) <= abs(expected - old) * _SIMILAR


def _has_new_price_or_strike(series: Series, known: Conventions, decimals: int | None) -> bool:
    if decimals is not None:
        return known.printed.strike(series, decimals, after=True) is not None
    if series.is_lepo:  # its version is all that it has besides its size
        return bool(series.version)
    row, price = known.printed.price(series), series.settlement_price
    return row is not None and price is not None and price * known.printed.per_book_unit == row.after
