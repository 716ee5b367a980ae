"""Several plans in date order, applied to one series after another."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Literal

from engine.applying.adjusted_series import Change
from engine.applying.product_conventions import BookFacts
from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series
from engine.comparing.already_adjusted import Once
from engine.comparing.corrections import CannotRedoError, correction, describe
from engine.comparing.looks import Look
from engine.comparing.timing import HAD_IT, Situation
from engine.comparing.timing_findings import Timing
from engine.planning.event_history import Mark
from engine.planning.inputs import AdjustmentRefusedError
from engine.planning.plan import Plan, ProductPlan
from normalize.schema import Finding

InBook = Literal["shown", "lacking", "partly", "unknown"]


class Chain:
    """For one pass over a book."""

    def __init__(self, plans: Sequence[Plan], facts: BookFacts, situation: Situation) -> None:
        self._situation, self._latest_expiry = situation, ""
        self._by_code: dict[str, list[tuple[int, ProductPlan, bool]]] = {}  # the flag: by the code that it gives
        for index, plan in enumerate(plans):
            renamed = {product.change.code_new: product for product in plan.products.values()}
            for code, product in (renamed | plan.products).items():
                if code:
                    self._by_code.setdefault(code, []).append((index, product, code not in plan.products))
        self._events = [Once(plan, facts, situation, self._related(plans, index)) for index, plan in enumerate(plans)]
        self._successors = {successor.code for plan in plans for successor in plan.notice.successors}
        self._stems = {stem for plan in plans if plan.factors for stem in _stems(plan)}

    def _related(self, plans: Sequence[Plan], index: int) -> list[Plan]:
        entries = (entry[0] for code in plans[index].products for entry in self._by_code[code])
        return [plans[other] for other in sorted({index, *entries})]

    @property
    def codes(self) -> Collection[str]:
        return self._by_code.keys()

    def resembles_affected(self, code: str) -> bool:
        """Eurex's codes for one share mostly start alike. Only a full notice is sure to list them all."""
        return len(code) in (3, 4) and code not in self._successors and (code[:3], code[3:].isdigit()) in self._stems

    def steps(self, code: str) -> list[tuple[Plan, ProductPlan]]:
        entries = self._by_code.get(code, ())
        return [(self._events[index].plan, product) for index, product, is_renamed in entries if not is_renamed]

    def apply(self, series: Series, remarks: Remarks, has_open_interest: bool = True) -> list[Change]:
        """Follows the series from event to event, under each new code that it gets."""
        if series.strike and series.expiry and series.expiry > self._latest_expiry:
            self._latest_expiry = series.expiry
        corrected = self._correct(series, remarks) if series.earlier and series.history else None
        changes, series = ([corrected], corrected.after) if corrected else ([], series)
        done = -1
        while following := next((entry for entry in self._by_code.get(series.product, ()) if entry[0] > done), None):
            done, product, is_renamed = following
            event = self._events[done]
            if corrected and event.record_in(corrected.before):
                continue
            if is_renamed:
                change = event.renamed(product, series, remarks)
            else:
                product = product if has_open_interest else replace(product, status="no_open_interest")
                change = event.apply(product, series, remarks)
            if change.is_applied and change.status == "adjusted" and _is_closed_out(series, event.plan):
                remarks.add(Remark.CLOSED_OUT)
            change.is_particular |= bool(series.earlier and event.plan.has_figures)
            changes.append(change)
            series = change.after
        return changes

    def _correct(self, series: Series, remarks: Remarks) -> Change | None:
        """Unless it is asked for, a correction is only pointed out."""
        assert series.earlier is not None
        codes = series.earlier.product or series.product, series.product
        entries = (entry for code in codes for entry in self._by_code.get(code, ()))
        steps = [(self._events[index], product) for index, product, _ in entries]
        is_asked = self._situation.correct
        try:
            change = correction(series, steps, remarks if is_asked else Remarks())
        except (CannotRedoError, AdjustmentRefusedError) as error:
            if is_asked:
                remarks.add(Timing.CANNOT_CORRECT, str(error))
            return None
        if change and change.is_applied and (is_asked or not change.plan.is_called_off):
            remarks.add(Timing.CORRECTED if is_asked else Timing.RECORDED_OTHERWISE, describe(change))
        return change if is_asked else None

    def doubts(self) -> Iterator[tuple[Plan, Finding]]:
        for event in self._events:
            doubts = event.applier.doubt(), *event.whole_book.doubts(event.seen)
            yield from ((event.plan, doubt) for doubt in doubts if doubt)

    def learned(self) -> Situation | None:
        """After a pass: what another one must know from its start, if that could change what becomes of a series."""
        known = self._situation
        dated = replace(known, latest_expiry=max(self._latest_expiry, known.latest_expiry))
        if any(dated.phase(event.plan) is not event.phase for event in self._events):
            return replace(dated, looks={})
        if not any(event.has_learned for event in self._events):
            return None
        looks = {event.plan: known.looks.get(event.plan, frozenset()) | event.seen for event in self._events}
        return replace(known, looks=looks)

    def surely_lacked(self) -> set[Plan]:
        return {event.plan for event in self._events if Look.LACKING in event.seen}

    def in_book(self) -> dict[Plan, InBook]:
        """After a pass: whether the book's series showed each event before it was applied."""
        return {event.plan: _in_book(event.seen) for event in self._events}


def _in_book(seen: set[Look]) -> InBook:
    if not seen.isdisjoint(HAD_IT) or (Look.FITTING in seen and seen.isdisjoint((Look.LACKING, Look.STANDARD))):
        return "partly" if Look.LACKING in seen else "shown"
    return "unknown" if seen.isdisjoint((Look.LACKING, Look.STANDARD, Look.OTHER)) else "lacking"


def _stems(plan: Plan) -> Iterator[tuple[str, bool]]:
    """The first three characters of each code, and whether a digit may follow, as for weekly options."""
    is_complete = any(
        notice.kind == "notice" and notice.isin and notice.products for notice in plan.part.event.documents
    )
    for code in plan.products:
        if not is_complete:
            yield from ((code[:3], False), (code[:3], True))
        elif code[3:].isdigit():
            yield code[:3], True


def _is_closed_out(series: Series, plan: Plan) -> bool:
    closings = (mark for mark in series.history if isinstance(mark, Mark) and mark.by == "fair_value")
    return any(mark.date and plan.date and mark.date < plan.date for mark in closings)
