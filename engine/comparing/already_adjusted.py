"""Whether a series has met an event before: by its marks, by Eurex's figures, or by the look of its own."""

from decimal import Decimal

from engine import rules
from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series
from engine.events.event import kind_in
from engine.planning.event_history import Mark, Trace
from engine.planning.plan import Plan, ProductPlan

_TELLING_DECIMALS = 3  # a size with this many is no coincidence
_SIMILAR = Decimal("0.03")  # of an adjustment's effect; a slightly different price moves it no more


class Repeats:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._dates = plan, plan.part.dates
        self._was_postponed = any(notice.event_status == "postponed" for notice in plan.part.event.documents)
        # The same ratio gives the same R years later, so for these a figure that fits proves little.
        self._recurs = kind_in(plan.mark.event) in ("SPL", "CON", "EVT")
        self._adjusted_sizes = {
            size: standard
            for standard in (rules.STANDARD_SIZES if plan.factors and plan.r_factor else ())
            for whole_shares in {False, plan.whole_shares}
            if (size := rules.adjusted_size(standard, plan.r_factor or Decimal(1), whole_shares)) != standard
        }

    def recorded(self, series: Series, remarks: Remarks) -> Mark | None:
        """The mark by which the series has this event already."""
        ours = self._plan.mark
        marks = [mark for mark in series.history if isinstance(mark, Mark)]
        same = [mark for mark in marks if mark.is_same_event(ours, self._dates)]
        if done := next((mark for mark in reversed(same) if mark.stage >= ours.stage), None):
            agrees = done.by == ours.by or done.has_factor_of(ours) or ours.stage == 0
            is_sure = agrees and (not done.is_far_from(ours) or done.event == ours.event or done.date in self._dates)
            remarks.add(Remark.RECORDED if is_sure else Remark.RECORDED_OTHERWISE, str(done))
            return done
        for mark in marks:
            if mark.may_be_same_event(ours, self._was_postponed):
                remarks.add(Remark.MAYBE_ADJUSTED, str(mark))
            elif mark.is_later_than(ours):
                remarks.add(Remark.OUT_OF_ORDER, mark.event)
        return None

    def is_telling(self, figure: Decimal | None) -> bool:
        """Whether only this event can have left such a figure."""
        if figure is None or self._recurs:
            return False
        return rules.significant_decimals(figure) >= _TELLING_DECIMALS or kind_in(self._plan.mark.event) == "MRG"

    def is_explained(self, series: Series) -> bool:
        """Whether another event that the series records accounts for figures that look like this one's."""
        return not self.is_telling(series.contract_size) and any(
            isinstance(mark, Mark) and not isinstance(mark.by, str) for mark in series.history
        )

    def traced(self, series: Series, remarks: Remarks) -> Remark | None:
        """Whether an adjustment that left no mark did to the series what this event does."""
        for trace in series.history:
            if not isinstance(trace, Trace):
                continue
            detail = f"{trace.column.replace('_', ' ')} {trace.old:f} became {trace.new:f}"
            outcomes = self._outcomes(trace, series)
            if trace.new in outcomes:
                remark = Remark.SHOWS_RESULT if self.is_telling(trace.new) else Remark.SEEMS_ADJUSTED
                remarks.add(remark, detail)
                return remark
            expected = outcomes[0]
            if abs(trace.new - expected) <= abs(expected - trace.old) * _SIMILAR:
                remarks.add(Remark.MAYBE_ADJUSTED, detail)
        return None

    def _outcomes(self, trace: Trace, series: Series) -> list[Decimal]:
        plan, r_factor = self._plan, self._plan.r_factor or Decimal(1)
        if trace.column != "contract_size":
            return [rules.adjusted_price(trace.old, r_factor, min(rules.decimals_of(trace.new), rules.MAX_DECIMALS))]
        whole_shares = plan.whole_shares and bool(series.strike)
        sizes: list[Decimal | None] = [rules.adjusted_size(trace.old, r_factor, whole_shares)]
        for close in (plan.close, plan.lepo_close):
            if close and series.strike and series.is_lepo:
                sizes.append(rules.adjusted_lepo_size(trace.old, r_factor, close, series.strike, whole_shares))
        return [size for size in sizes if size is not None]

    def looks_adjusted(self, product: ProductPlan, series: Series, remarks: Remarks) -> bool:
        """For a series without a history. Where the signs are weak, it is adjusted with a warning."""
        plan, size, is_option = self._plan, series.contract_size, series.is_option(product)
        is_untouched = series.version == 0 if is_option and series.version is not None else series.has_standard_size
        if size is not None and not is_untouched and (standard := self._adjusted_sizes.get(size)):
            is_sure = self.is_telling(size)
            remarks.add(Remark.SEEMS_ADJUSTED if is_sure else Remark.MAYBE_ADJUSTED, f"size {size} is {standard} / R")
            return is_sure
        old = product.change.underlying_isin_old or plan.notice.isin
        if old and product.underlying_isin and series.underlying_isin == product.underlying_isin != old:
            remarks.add(Remark.MAYBE_ADJUSTED if is_untouched else Remark.SEEMS_ADJUSTED, "it has the new underlying")
            return not is_untouched
        return False
