"""Applies one event to the series that should have it and do not yet: exactly once, and only at its time."""

from collections.abc import Sequence

from engine.applying.adjusted_series import Change
from engine.applying.applier import Applier
from engine.applying.product_conventions import BookFacts, Conventions
from engine.applying.published_check import Verdict, shows_result
from engine.applying.reference_data import has_holdings, move_references
from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series, has_expired, is_listed_strike
from engine.comparing.contracts import comes_from_standard_strike
from engine.comparing.looks import Look, Looks
from engine.comparing.timing import HAD_IT, Phase, Situation, decide, last_listed_month
from engine.comparing.timing_findings import Timing
from engine.comparing.whole_book import WholeBook
from engine.planning.event_history import Mark, Recognition
from engine.planning.plan import Plan, ProductPlan, Status

_NOT_ADJUSTED = (Timing.LACKS_PAST_EVENT, Timing.MAY_LACK_PAST_EVENT, Timing.LISTED_SINCE, Timing.MAYBE_LISTED_SINCE)


class Once:
    """For one pass over a book."""

    def __init__(self, plan: Plan, facts: BookFacts, situation: Situation, related: Sequence[Plan]) -> None:
        """`related` are the events on the same products, in order, with this one."""
        self.plan, self.applier, self._situation = plan, Applier(plan, facts), situation
        self.phase = situation.phase(plan)
        self._looks = Looks(plan, related, situation.as_of is not None)
        self._marks = Recognition(plan.part.event, plan.mark)
        self.whole_book = WholeBook(plan, self.phase, situation)
        self._known = situation.looks.get(plan, frozenset())
        self._asked: set[Look] = set()
        self.seen: set[Look] = set()

    @property
    def has_learned(self) -> bool:
        """Whether a series was decided without knowing what others in the book have shown."""
        return bool(self._asked & self.seen - self._known)

    def _book_has(self, *looks: Look) -> bool:
        self._asked.update(looks)
        return not self._known.isdisjoint(looks)

    def record_in(self, series: Series) -> Mark | None:
        """The mark by which the series has this event already."""
        ours = self.plan.mark
        marks = (mark for mark in reversed(series.history) if isinstance(mark, Mark))
        return next((m for m in marks if self._marks.is_same(m) and m.stage >= ours.stage), None)

    def apply(self, product: ProductPlan, series: Series, remarks: Remarks) -> Change:
        plan = self.plan

        def left(status: Status) -> Change:
            return Change(plan, product, status, series, series, series.is_option(product))

        if plan in self._situation.not_due:
            return left("unaffected")
        if product.status in ("no_open_interest", "already_adjusted", "unaffected"):
            self.seen.update([Look.RECORDED] if product.status == "already_adjusted" else [])
            return self.applier.apply(product, series, remarks)
        known = self.applier.conventions(product, series)
        if series.history and (mark := self.record_in(series)):
            self.seen.add(Look.RECORDED)
            if self._is_updated(mark, product, series):
                return self.applier.apply(product, series, remarks)
            return self._recorded(mark, left(_done(product)), known, remarks)
        if remark := self._outside_its_time(product, series):
            remarks.add(remark)
            return left("unaffected")
        look, detail = self._look(product, series, known)
        self.seen.add(look)
        is_due, remark = decide(look, self.phase, self._situation, self._book_has)
        self.whole_book.add(series, look, is_due)
        if not is_due and plan.factors:
            remark = self._on_anothers_work(remark, look, series, known)
        if is_due and plan.lacks_factor:
            is_due, remark = False, Timing.LACKS_PAST_EVENT
        if remark:
            remarks.add(remark, detail or (plan.mark.event if self.phase.is_past else ""))
        if is_due:
            self._doubt_other_marks(series, remarks)
            change = self.applier.apply(product, series, remarks)
            is_open = look not in (Look.STANDARD, Look.LACKING, Look.OTHER) and (series.version or 0) < 2
            if is_open or self.whole_book.doubts_strikes:
                change.strike_scale = None  # another strike may have another look
            return change
        change = left("unaffected" if remark in _NOT_ADJUSTED else "already_adjusted")
        change.is_particular = known.printed.has_prices
        if look in HAD_IT and plan.factors:
            change.verdict = _verdict_on_new(change, known, remarks) if plan.has_figures else None
            if look is Look.SHOWN:
                change.after = series.copy()
                change.after.history += (plan.mark,)
        return change

    def renamed(self, product: ProductPlan, series: Series, remarks: Remarks) -> Change:
        """For a series that has the code which the event gives."""
        if product.status == "unaffected" or self.plan in self._situation.not_due:
            return Change(self.plan, product, "unaffected", series, series)
        is_recorded = any(isinstance(mark, Mark) and mark.is_same_event(self.plan.mark) for mark in series.history)
        is_timely = self.phase.is_past or self.phase is Phase.EX_DATE
        self.seen.add(Look.RECORDED if is_recorded else Look.SHOWN if is_timely else Look.POSSIBLE)
        remarks.add(Timing.RECORDED if is_recorded else Timing.SHOWS_RESULT if is_timely else Timing.NEW_CODE)
        return Change(self.plan, product, "already_adjusted", series, series)

    def _outside_its_time(self, product: ProductPlan, series: Series) -> Timing | None:
        day = self.plan.date
        if day is None:
            return None
        if has_expired(series.expiry, day):
            return Timing.EXPIRED
        if series.opened and series.opened >= day and product.status != "close_out":
            self.seen.add(Look.LATER)
            return Timing.OPENED_SINCE
        is_too_far = self.phase.is_past and series.strike and (series.expiry or "") > last_listed_month(day)
        return Timing.LISTED_SINCE if is_too_far else None

    def _look(self, product: ProductPlan, series: Series, known: Conventions) -> tuple[Look, str]:
        look, detail = self._looks.of(product, series, known)
        if look is Look.STANDARD and series.opened and self.plan.date:
            return Look.LACKING, detail
        is_round = look is Look.LIKELY and not (series.contract_size or 0) % 1 and not self.phase.is_past
        if is_round and (self.phase is Phase.BEFORE or self._book_has(Look.LACKING)):
            return Look.FITTING, detail  # too weak a witness against the book's date or its futures
        if look is Look.UNKNOWN and not self.plan.factors and (self._situation.catch_up or not self.phase.is_past):
            return Look.LACKING, detail  # setting reference data twice does no harm
        return look, detail

    def _on_anothers_work(self, remark: Timing | None, look: Look, series: Series, known: Conventions) -> Timing | None:
        """For a series that is left as it is, since another system should have adjusted it."""
        is_telling = look in HAD_IT and self._looks.is_telling(series.contract_size)
        if remark is Timing.SEEMS_ADJUSTED and is_telling and series.strike and self.phase is Phase.LAST_CUM_DAY:
            remark = Timing.SHOWS_RESULT  # adjusted overnight, if the strike is a second witness
        if remark not in (Timing.PAST_EVENT, Timing.SHOWS_RESULT):
            return remark
        if self._situation.correct:  # a correction that cannot be made must not seem done
            is_first = series.version == 1 and look is not Look.OTHER
            is_right = (look in HAD_IT or is_first) and not self._has_stray_strike(series, known)
            return remark if is_right else Timing.CANNOT_CORRECT
        return Timing.STRAY_STRIKE if is_telling and self._has_stray_strike(series, known) else remark

    def _has_stray_strike(self, series: Series, known: Conventions) -> bool:
        """After its first adjustment, a listed option's strike is R times a standard one."""
        strike, r_factor = series.strike, self.plan.r_factor
        if not (strike and r_factor) or (series.version or 0) > 1 or series.is_lepo or series.flex:
            return False
        decimals, printed = known.decimals(series), known.printed
        if series.version is None or not is_listed_strike(strike, decimals) or printed.versions_at(series, decimals):
            return False
        is_standard = comes_from_standard_strike(strike, r_factor, may_be_pence=not decimals)
        return not (is_standard or printed.strike(series, decimals, after=True))

    def _recorded(self, mark: Mark, change: Change, known: Conventions, remarks: Remarks) -> Change:
        plan, ours = self.plan, self.plan.mark
        agrees = mark.by == ours.by or mark.has_factor_of(ours) or ours.stage == 0 or plan.lacks_factor
        is_sure = agrees and (not mark.is_far_from(ours) or mark.event == ours.event or mark.date in self._marks.dates)
        remarks.add(Timing.RECORDED if is_sure else Timing.RECORDED_OTHERWISE, str(mark))
        change.is_particular = known.printed.has_prices
        if plan.factors and plan.has_figures and mark is change.before.history[-1]:
            change.verdict = _verdict_on_new(change, known, remarks) if mark.has_factor_of(ours) else "differs"
        return change

    def _is_updated(self, mark: Mark, product: ProductPlan, series: Series) -> bool:
        """An update may give another basket or ISIN, and setting those again does no harm."""
        plan = self.plan
        if plan.factors or plan.lacks_factor or product.status != "adjusted":
            return False
        if mark is not series.history[-1] or mark.by != plan.mark.by:
            return False
        moved = series.copy()
        move_references(plan, product, moved, Remarks())
        return (moved.product, moved.underlying_isin) != (series.product, series.underlying_isin) or (
            bool(series.holdings) and not has_holdings(moved, series.holdings)
        )

    def _doubt_other_marks(self, series: Series, remarks: Remarks) -> None:
        for mark in series.history:
            if isinstance(mark, Mark) and self._marks.may_be_same(mark):
                remarks.add(Timing.MAYBE_ADJUSTED, str(mark))
            elif isinstance(mark, Mark) and mark.is_later_than(self.plan.mark):
                remarks.add(Timing.OUT_OF_ORDER, mark.event)


def _done(product: ProductPlan) -> Status:
    return "close_out" if product.status == "close_out" else "already_adjusted"


def _verdict_on_new(change: Change, known: Conventions, remarks: Remarks) -> Verdict:
    """For a series that has had the event. With Eurex's new size, another system may have left its strike as it was."""
    series, printed = change.before, known.printed
    decimals = known.decimals(series) if change.is_option and series.strike and not series.is_lepo else None
    if not shows_result(printed, series, decimals):
        return "not_listed"
    if decimals is None or not printed.has_strikes or printed.strike(series, decimals, after=True):
        return "matches"
    if series.flex or not printed.versions_at(series, decimals):
        return "not_listed"
    change.differences = [f"strike {series.strike} beside the new size, which Eurex lists as an old one"]
    remarks.add(Remark.DIFFERS, f"{change.product.code} {change.differences[0]}")
    return "differs"
