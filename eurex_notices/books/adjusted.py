"""An adjusted book. Rows are worked out as they are asked for, so that memory does not grow with the book."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Any

from engine.applying.published_check import Verdict
from engine.planning.event_history import Mark
from engine.planning.plan import Plan, Status, bears_on_products
from eurex_notices.books.bookings import Booking, bookings_of
from eurex_notices.books.deliverables import deliverable_parts, read_deliverable
from eurex_notices.books.errors import CellError
from eurex_notices.books.history import EVENTS
from eurex_notices.books.layout import Layout, new_values
from eurex_notices.books.numbers import written
from eurex_notices.books.outcomes import Outcome
from eurex_notices.books.passes import Entry, Pass
from eurex_notices.books.positions import Positions
from eurex_notices.books.rows import DATE_COLUMNS
from normalize.schema import SEVERITIES, Finding


@dataclass(frozen=True)
class AdjustedRow:
    row: int  # its number in the file
    status: Status
    before: dict[str, Any]
    after: dict[str, Any]
    equalization_payment: Decimal | None = None
    value_before: Decimal | None = None
    value_after: Decimal | None = None
    indicative: bool = False  # a figure in it rests on an unconfirmed rule
    reconciliation: Verdict | None = None  # with Eurex's printed figures, where there is a result
    differences: tuple[str, ...] = ()
    events: tuple[str, ...] = ()  # the IDs of those that the row has had, earlier ones too
    close_out_price: Decimal | None = None

    def to_json(self) -> dict[str, Any]:
        return {name: _json(value) for name, value in vars(self).items() if name != "row"}


def _json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_json(item) for item in value]
    return written(value) if isinstance(value, Decimal) else value


def in_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity)))


class Adjustment:
    """The outcome of `adjust`. `rows` holds the whole book; `iter_rows` streams it."""

    def __init__(self, finished: Pass, findings: Sequence[Finding] = (), finds_collisions: bool = True) -> None:
        self.plans, self.plan, self.book = finished.plans, finished.plans[0], finished.book
        self._survey, self._situation, report = finished.survey, finished.situation, finished.report
        self.as_of, self._in_book = finished.situation.as_of, finished.outcomes.chain.in_book()
        self._codes = finished.outcomes.chain.codes
        self.events = list({id(plan.part.event): plan.part.event for plan in self.plans}.values())
        self.r_factor = self.plan.r_factor if len(self.events) == 1 else None
        self.explanation = tuple(self._about(plan, line) for plan in self.plans for line in plan.explanation)
        self.counts, self.reconciliation = dict(report.counts), dict(report.reconciliation)
        self._rows_of = report.rows_of
        # The first rows of affected products.
        self.preview = [self.row((n, cells, finished.outcome_of(n, cells))) for n, cells in finished.preview]
        report.finish(finished.situation.catch_up or finished.situation.mend)
        if report.suspects and finds_collisions:
            when = self.book.key_getter(*DATE_COLUMNS, "call_put")
            strike = self.book.index("strike")
            report.find_collisions(
                (number, cells[strike], when([*cells[:-1], ""]), outcome) for number, cells, outcome in self.again()
            )
        self.findings = in_order(self._findings(finished, findings))

    @cached_property
    def positions(self) -> Positions:
        return Positions(self.book, self._codes)

    def check_bookings(self) -> None:
        """Adds the findings that matter only for bookings."""
        findings = list(self.positions.findings) if self.book.has_positions else []
        self.findings = in_order([*self.findings, *findings])

    def _findings(self, finished: Pass, others: Sequence[Finding]) -> list[Finding]:
        held = {id(plan.part.event) for plan in finished.report.held}
        own = [
            *(
                (plan, finding)
                for plan in self.plans
                for finding in plan.findings
                if self._matters(plan, finding, id(plan.part.event) in held)
            ),
            *finished.outcomes.chain.doubts(),
        ]
        findings = [finding.model_copy(update={"message": self._about(plan, finding.message)}) for plan, finding in own]
        findings += [*others, *self.book.findings, *finished.report.remarks.findings()]
        if not finished.report.is_affected:
            codes = [code for plan in self.plans for code in plan.products]
            listed = ", ".join(codes[:30]) + (" and others" if codes[30:] else "")
            message = f"No row holds a live series of an affected product ({listed}). Is it the right book?"
            findings.append(Finding(code="nothing_affected", severity="warning", message=message))
        return findings

    def _matters(self, plan: Plan, finding: Finding, is_held: bool) -> bool:
        """Among several events, the doubts about one that leaves the book alone would drown the others'."""
        return len(self.events) == 1 or is_held or plan.is_idle or bears_on_products(finding)

    def _about(self, plan: Plan, text: str) -> str:
        """Among several events or parts, says which one is meant."""
        names = [plan.mark.event] if len(self.events) > 1 else []
        names += [] if plan.part.is_main else plan.products
        return f"{' '.join(names)}: {text}" if names else text

    def again(self, layout: Layout | None = None, exact: bool = False) -> Pass:
        return Pass(layout or Layout(self.plans, self.book), self._survey, self._situation, exact=exact)

    def entries(self) -> Iterator[Entry]:
        return iter(self.again(exact=True))

    def iter_rows(self) -> Iterator[AdjustedRow]:
        return map(self.row, self.entries())

    def affected_entries(self) -> Iterator[Entry]:
        affected = (entry for entry in self.entries() if entry[2].status != "unaffected")
        return islice(affected, sum(self.counts.values()) - self.counts.get("unaffected", 0))

    def affected_rows(self) -> Iterator[AdjustedRow]:
        return map(self.row, self.affected_entries())

    @cached_property
    def rows(self) -> list[AdjustedRow]:
        return list(self.iter_rows())

    def bookings(self) -> Iterator[Booking]:
        """Raises BookError if the book has no positions."""
        return bookings_of(self.plans, self.book, self.positions, self.entries())

    def summary(self) -> dict[str, Any]:
        """All of the JSON but its rows. With several events, what differs between them is only under `events`."""
        by_event: dict[int, list[Plan]] = {}
        for plan in self.plans:
            by_event.setdefault(id(plan.part.event), []).append(plan)
        events = list(map(self._event_summary, by_event.values()))
        only = events[0] if len(events) == 1 else {}
        return {
            "r_factor": only.get("r_factor"),
            "effective_date": only.get("effective_date"),
            "as_of": self.as_of and self.as_of.isoformat(),
            "explanation": list(self.explanation),
            "basket": only.get("basket", []),
            "successors": only.get("successors", []),
            "events": events,
            "columns": self.book.mapping,
            "counts": self.counts,
            "reconciliation": self.reconciliation,
            "findings": [finding.model_dump(mode="json") for finding in self.findings],
        }

    def _event_summary(self, plans: list[Plan]) -> dict[str, Any]:
        plan, shown = plans[0], {self._in_book[other] for other in plans} - {"unknown"}
        return {
            "id": plan.mark.event,
            "company": plan.notice.company,
            "r_factor": _json(plan.r_factor),
            "own_r_factors": {code: _json(other.r_factor) for other in plans[1:] for code in other.products},
            "effective_date": plan.date and plan.date.isoformat(),
            "basket": [_json(vars(holding)) for holding in plan.holdings if plan.is_basket],
            "successors": [successor.model_dump(mode="json") for successor in plan.notice.successors],
            "rows": sum(self._rows_of[other] for other in plans),
            "in_book": "partly" if len(shown) > 1 else next(iter(shown), "unknown"),
        }

    def to_json(self) -> dict[str, Any]:
        return self.summary() | {"rows": [row.to_json() for row in self.iter_rows()]}

    def json_parts(self) -> Iterator[str]:
        """The text of `to_json` piece by piece, so that a large book need not fit in memory."""
        yield json.dumps(self.summary()).removesuffix("}") + ', "rows": ['
        for index, row in enumerate(self.iter_rows()):
            yield (", " if index else "") + json.dumps(row.to_json())
        yield "]}"

    def row(self, entry: Entry) -> AdjustedRow:
        number, cells, outcome = entry
        book = self.book
        before = book.record(cells)
        after: dict[str, Any] = {**before, "underlying_isin": before.get("underlying_isin"), "deliverable": []}
        events = [word.partition("/")[0] for word in cells[book.index(EVENTS)].split()]
        if outcome.changes:
            events = [mark.event for mark in outcome.after.history if isinstance(mark, Mark)]
        values: tuple[Decimal | None, Decimal | None] = None, None
        if outcome.applied:
            after |= self._changed(outcome)
            values = outcome.applied[0].values()[0], outcome.applied[-1].values()[1]
        elif isinstance(size := before.get("contract_size"), Decimal) and size:
            with suppress(CellError):
                after["deliverable"] = deliverable_parts(size, read_deliverable(cells[book.index("deliverable")], size))
        return AdjustedRow(
            number,
            outcome.status,
            before,
            after,
            outcome.payment,
            *values,
            indicative=outcome.indicative or (cells[book.index("indicative")] == "yes" and not outcome.is_corrected),
            reconciliation=outcome.verdict,
            differences=tuple(text for change in outcome.changes for text in change.differences),
            events=tuple(event for event in events if event != "unrecorded"),
            close_out_price=outcome.close_out_price,
        )

    def _changed(self, outcome: Outcome) -> dict[str, Any]:
        book, series = self.book, outcome.after
        changed: dict[str, Any] = new_values(outcome)
        if "product_name" not in book.columns:
            changed.pop("product_name", None)
        changed |= {book.keys[index]: text for index, text in (outcome.symbols or {}).items()}
        return changed | {"deliverable": deliverable_parts(series.contract_size, series.holdings)}
