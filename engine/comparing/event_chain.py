"""Several plans in date order, applied to one series after another."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from engine.applying.adjusted_series import Change
from engine.applying.product_conventions import BookFacts
from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series
from engine.comparing.applier import Applier
from engine.planning.event_history import Mark
from engine.planning.plan import Plan, ProductPlan
from normalize.schema import Finding


class Chain:
    """For one pass over a book."""

    def __init__(self, plans: Sequence[Plan], facts: BookFacts | None = None) -> None:
        self._appliers = [Applier(plan, facts) for plan in plans]
        self._by_code: dict[str, list[tuple[int, ProductPlan, bool]]] = {}  # the flag: by the code that it gives
        for index, plan in enumerate(plans):
            renamed = {product.change.code_new: product for product in plan.products.values()}
            for code, product in (renamed | plan.products).items():
                if code:
                    self._by_code.setdefault(code, []).append((index, product, code not in plan.products))
        self._successors = {successor.code for plan in plans for successor in plan.notice.successors}
        self._stems = {stem for plan in plans if plan.factors for stem in _stems(plan)}

    @property
    def codes(self) -> Collection[str]:
        return self._by_code.keys()

    def resembles_affected(self, code: str) -> bool:
        """Eurex's codes for one share mostly start alike. Only a full notice is sure to list them all."""
        return len(code) in (3, 4) and code not in self._successors and (code[:3], code[3:].isdigit()) in self._stems

    def steps(self, code: str) -> list[tuple[Plan, ProductPlan]]:
        entries = self._by_code.get(code, ())
        return [(self._appliers[index].plan, product) for index, product, is_renamed in entries if not is_renamed]

    def apply(self, series: Series, remarks: Remarks, has_open_interest: bool = True) -> list[Change]:
        """Follows the series from event to event, under each new code that it gets."""
        changes: list[Change] = []
        done = -1
        while following := next((entry for entry in self._by_code.get(series.product, ()) if entry[0] > done), None):
            done, product, is_renamed = following
            applier = self._appliers[done]
            if is_renamed:
                change = _renamed(applier.plan, product, series, remarks)
            else:
                product = product if has_open_interest else replace(product, status="no_open_interest")
                change = applier.apply(product, series, remarks)
            if change.is_applied and change.status == "adjusted" and _is_closed_out(series, applier.plan):
                remarks.add(Remark.CLOSED_OUT)
            changes.append(change)
            series = change.after
        return changes

    def doubts(self) -> Iterator[tuple[Plan, Finding]]:
        return ((applier.plan, doubt) for applier in self._appliers if (doubt := applier.doubt()))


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


def _renamed(plan: Plan, product: ProductPlan, series: Series, remarks: Remarks) -> Change:
    if product.status == "unaffected":
        return Change(plan, product, "unaffected", series, series)
    is_recorded = any(isinstance(mark, Mark) and mark.is_same_event(plan.mark) for mark in series.history)
    remarks.add(Remark.RECORDED if is_recorded else Remark.NEW_CODE)
    return Change(plan, product, "already_adjusted", series, series)


def _is_closed_out(series: Series, plan: Plan) -> bool:
    closings = (mark for mark in series.history if isinstance(mark, Mark) and mark.by == "fair_value")
    return any(mark.date and plan.date and mark.date < plan.date for mark in closings)
