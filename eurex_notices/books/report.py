"""What a pass over a book adds up: counts, remarks, and strikes that may collide."""

from collections import Counter
from collections.abc import Hashable, Iterable
from decimal import Decimal

from engine.applying.published_check import Verdict
from engine.applying.row_findings import Remark
from engine.applying.tally import Tally
from engine.comparing.timing_findings import Timing
from engine.planning.plan import Plan, Status
from eurex_notices.books.outcomes import Outcome

MAX_STRIKES_COMPARED = 400_000
_NewStrike = tuple[str, int | None, Decimal]


class Report:
    def __init__(self) -> None:
        self.counts, self.reconciliation = Counter[Status](), Counter[Verdict]()
        self.rows_of = Counter[Plan]()  # those that it was applied to
        self.held: set[Plan] = set()  # those whose products are in rows that have not had them
        self.is_affected = False
        self.remarks = Tally()
        self._first_rows: dict[Plan, list[int]] = {}
        self._recorded: set[Plan] = set()
        self._old_strikes: dict[_NewStrike, Decimal] = {}
        self.suspects: set[_NewStrike] = set()  # new strikes that come from several old ones, in whatever expiry

    def add(self, outcome: Outcome) -> None:
        self.counts[outcome.status] += outcome.count
        self.remarks.add(outcome.remarks.items(), outcome.first_rows, outcome.count)
        self.is_affected |= (bool(outcome.changes) and Timing.EXPIRED not in outcome.remarks) or bool(outcome.applied)
        if verdict := outcome.verdict:
            self.reconciliation[verdict] += outcome.count
        for change in outcome.changes:
            if change.status == "already_adjusted" and (change.before.history or change.after.history):
                self._recorded.add(change.plan)
            elif change.status != "already_adjusted":
                self.held.add(change.plan)
        for change in outcome.applied:
            self.rows_of[change.plan] += outcome.count
            if not change.is_correction:
                self._first_rows.setdefault(change.plan, outcome.first_rows)
        for old, strike in outcome.all_strikes.values() or filter(None, [outcome.strikes]):
            if len(self._old_strikes) >= MAX_STRIKES_COMPARED:
                self.remarks.add([(Remark.COLLISIONS_UNCHECKED, "")], outcome.first_rows, outcome.count)
                break
            if self._old_strikes.setdefault(new := _new_strike(outcome, strike), old) != old:
                self.suspects.add(new)

    def finish(self, catch_up: bool) -> None:
        for plan, rows in self._first_rows.items():
            if plan in self._recorded and plan.factors and not catch_up:
                self.remarks.add([(Timing.PARTLY_ADJUSTED, plan.mark.event)], rows, self.rows_of[plan])

    def find_collisions(self, rows: Iterable[tuple[int, str, Hashable, Outcome]]) -> None:
        """From a second pass, which gives each row's strike, and its expiry and side."""
        seen: dict[tuple[_NewStrike, Hashable], Decimal] = {}
        for number, strike, when, outcome in rows:
            if (strikes := outcome.all_strikes.get(strike, outcome.strikes)) is None:
                continue
            old, new = strikes[0], _new_strike(outcome, strikes[1])
            is_compared = new in self.suspects and len(seen) < MAX_STRIKES_COMPARED
            if is_compared and (other := seen.setdefault((new, when), old)) != old:
                detail = f"{outcome.changes[0].before.product} {other} and {old} become {new[2]}"
                self.remarks.add([(Remark.COLLISION, detail)], [number], 1)


def _new_strike(outcome: Outcome, strike: Decimal) -> _NewStrike:
    after = outcome.after
    return after.product, after.version, strike
