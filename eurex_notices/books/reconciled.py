"""The outcome of `reconcile`, and its rows as a file has them."""

import datetime
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from engine.comparing.breaks import Comparison
from engine.comparing.positions import Difference
from engine.planning.plan import Plan
from eurex_notices.books.adjusted import Adjustment, in_order
from eurex_notices.books.book import Book
from normalize.schema import Finding

State = Literal["adjusted", "not_adjusted", "broken", "not_due", "unknown"]

_SERIES = ("expiry", "call_put")
_COMPARED = ("product", "strike", "version", "contract_size", "underlying_isin", "position")
_SIDES = ("expected", "found")
HEADINGS = (
    *("kind", "break", "event", "account", "row", "before_row", *_SERIES),
    *(f"{name}_{side}" for name in _COMPARED for side in _SIDES),
    *("cause", "explanation"),
)


@dataclass(frozen=True)
class EventCheck:
    id: str
    state: State  # `not_adjusted`: no row shows the event; `broken`: some do and others not, or figures are wrong
    matched: int  # positions that are as they should be
    breaks: int


class Reconciliation:
    def __init__(
        self,
        adjustment: Adjustment,
        book: Book,
        as_of: datetime.date | None,
        comparison: Comparison,
        not_due: Collection[Plan],
        findings: Sequence[Finding],
    ) -> None:
        self.adjustment, self.book, self.as_of = adjustment, book, as_of
        self._comparison, self._not_due = comparison, not_due
        self.matched = comparison.matched.total()
        self._take(comparison.differences)
        waiting = (check.id for check in self.events if check.state == "not_due")
        remarks = (f"{event} is not yet due on {as_of}, so its rows should be as before." for event in waiting)
        self.findings = in_order([*findings, *(Finding(code="not_due", severity="info", message=m) for m in remarks)])

    def leave_out(self, products: Collection[str]) -> None:
        """Products that none of these events lists, and that the caller knows to have events of their own."""
        strays = (d for d in self.differences if d.cause == "not_due" and d.before is None)
        explained = {id(d) for d in strays if d.found and d.found["product"] in products}
        self._take([difference for difference in self.differences if id(difference) not in explained])

    def _take(self, differences: list[Difference]) -> None:
        self.differences = differences
        self.breaks = [difference for difference in differences if difference.is_break]
        self.unshown: set[str] = set()  # the events that no position shows as it should be, by ID
        self.events = list(self._checks(self._comparison, self._not_due))

    def _checks(self, comparison: Comparison, not_due: Collection[Plan]) -> Iterator[EventCheck]:
        matched, changed = Counter[str](), {plan.mark.event for plan in comparison.shown_halfway}
        for course, count in comparison.matched.items():
            matched.update(dict.fromkeys((change.plan.mark.event for change in course.changes), count))
            had_it = (change for change in course.changes if change.status == "already_adjusted")
            shown = [*had_it, *(course.applied if comparison.changed[course] else ())]
            changed.update(change.plan.mark.event for change in shown)
        kinds: dict[str | None, Counter[str]] = {}
        for difference in self.breaks:
            for concerned in {difference.event, *difference.earlier_events}:
                # A strange series that the book before lacks says nothing of how the event was applied.
                kinds.setdefault(concerned, Counter())[difference.kind if difference.before else "unpaired"] += 1
        for event, plan in {plan.mark.event: plan for plan in self.adjustment.plans}.items():
            breaks = kinds.get(event, Counter())
            state: State = "not_due" if plan in not_due else "adjusted" if event in changed else "unknown"
            if breaks:
                is_lacking = event not in changed and breaks["not_adjusted"] and not breaks["wrong_figures"]
                state = "not_adjusted" if is_lacking else "broken"
            if event not in changed and (breaks["not_adjusted"] or not breaks["wrong_figures"]):
                self.unshown.add(event)
            yield EventCheck(event, state, matched[event], breaks.total())

    def to_json(self) -> dict[str, Any]:
        return {
            "as_of": self.as_of and self.as_of.isoformat(),
            "matched": self.matched,
            "breaks": len(self.breaks),
            "events": [asdict(check) for check in self.events],
            "differences": [difference.to_json() for difference in self.differences],
            "findings": [finding.model_dump(mode="json") for finding in self.findings],
        }

    def rows(self) -> Iterator[list[object]]:
        """Under `HEADINGS`."""
        for difference in self.differences:
            sides = difference.expected or {}, difference.found or {}
            series = difference.found or difference.expected or difference.before or {}
            yield [
                *(difference.kind, "yes" if difference.is_break else None, difference.event, difference.account),
                *(difference.row, difference.before_row, *(series.get(name) for name in _SERIES)),
                *(side.get(name) for name in _COMPARED for side in sides),
                *(difference.cause, difference.explanation),
            ]

    def explanation(self) -> Iterator[tuple[str, object]]:
        yield from (("book before", self.adjustment.book.path.name), ("book", self.book.path.name))
        yield from (("positions as expected", self.matched), ("breaks", len(self.breaks)))
        yield from ((finding.severity, finding.message) for finding in self.findings)
        yield from ((check.id, check.state.replace("_", " ")) for check in self.events)
        yield from (("method", line) for line in self.adjustment.explanation)
