"""A book against what the events make of the book before: each difference, and whether it is a break or a trade."""

import datetime
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from engine.applying.series import has_expired
from engine.comparing.causes import NOT_ADJUSTED, Cause, Course, wrong_code
from engine.comparing.contracts import Precision
from engine.comparing.listings import Listings
from engine.comparing.pairing import Pairing, is_quantity_adjusted, is_right, total
from engine.comparing.positions import Difference, Expected, Kind, Position
from engine.planning.plan import Plan

_Groups = dict[Hashable, tuple[list[Expected], list[Position]]]


class Comparison:
    """`strays` are positions in other products that a wrong code could have put there. `day` is the later book's."""

    def __init__(
        self,
        expected: Sequence[Expected],
        found: Sequence[Position],
        strays: Sequence[Position],
        kept: Precision,
        day: datetime.date | None,
    ) -> None:
        self._kept, self._day = kept, day
        self._listings = Listings(expected, kept, day)
        self._family = _families(expected)
        # A book that knows only the month of an expiry still pairs with one that knows the day.
        has_months = any(len(position.expiry or "") == len("YYYY-MM") for position in _all(expected, found))
        self._expiry_length = len("YYYY-MM") if has_months else None
        self.differences: list[Difference] = []
        self.matched, self.changed = Counter[Course](), Counter[Course]()  # rows found right; those that show an event
        self.shown_halfway: set[Plan] = set()  # by rows that lack a later event
        missing, new = self._compare(expected, found)
        missing, new = self._find_other_codes(missing, new, strays)
        missing, new = self._find_other_holders(missing, new, expected, found)
        self.differences += filter(None, map(self._missing, missing))
        self.add(map(self._new, new))

    def add(self, differences: Iterable[Difference]) -> None:
        """Breaks come first. A row is reported once."""
        reported = {difference.row for difference in self.differences}
        self.differences += [difference for difference in differences if difference.row not in reported]
        self.differences.sort(key=lambda d: (not d.is_break, d.row is None, d.row or d.before_row or 0))

    def _slot(self, position: Position) -> Hashable:
        return position.expiry and position.expiry[: self._expiry_length], position.call_put

    def _groups(self, expected: Sequence[Expected], found: Sequence[Position], by_holder: bool = True) -> _Groups:
        def group(position: Position) -> tuple[list[Expected], list[Position]]:
            code = position.contract.product
            key = by_holder and position.holder, self._family.get(code, code), self._slot(position)
            return groups.get(key) or groups.setdefault(key, ([], []))

        groups: _Groups = {}
        for due in expected:
            group(due.position)[0].append(due)
        for position in found:
            group(position)[1].append(position)
        return groups

    def _compare(
        self, expected: Sequence[Expected], found: Sequence[Position]
    ) -> tuple[list[Expected], list[Position]]:
        missing, new = list[Expected](), list[Position]()
        closing = {due.position.contract.product: due.course for due in expected if due.course.is_close_out}
        # A position that is gone may have been traded, so it shows a close-out only if no other is left.
        remaining = {closing[code].plan for code in {row.contract.product for row in found} & closing.keys()}
        for dues, rows in self._groups(expected, found).values():
            code = (dues[0].position if dues else rows[0]).contract.product
            if course := closing.get(code):
                self._closed_out(course, dues, rows, course.plan in remaining)
            elif len(dues) == len(rows) == 1 and self._is_plainly_right(dues[0], rows[0]):
                self._count(dues[0])
            else:
                pairing = Pairing(dues, rows, self._kept, self._listings)
                for due in pairing.right:
                    self._count(due)
                self.differences += (self._fault(*fault) for fault in pairing.faults)
                self.differences += (self._traded(*series) for series in pairing.traded)
                missing += pairing.expected
                new += pairing.found
        return missing, new

    def _is_plainly_right(self, due: Expected, found: Position) -> bool:
        return due.position.quantity == found.quantity and is_right(due, found, self._kept)

    def _count(self, due: Expected) -> None:
        self.matched[due.course] += 1
        if due.is_changed and self._kept.differing(due.old, due.position.contract):
            self.changed[due.course] += 1

    def _closed_out(self, course: Course, dues: list[Expected], rows: list[Position], are_any_left: bool) -> None:
        plan = course.plan
        if not are_any_left:
            live = [due for due in dues if due.course.is_close_out]
            self.matched.update(due.course for due in live)
            self.changed.update(due.course for due in live)
        if self._day is not None and self._day < _booked_out(plan):
            return
        cause = Cause("not_closed_out", "Eurex has closed this series out, but the position is still there.")
        for row in rows:
            difference = Difference(
                "not_adjusted",
                row.row,
                row.holder or None,
                None,
                row.figures(),
                cause.code,
                cause.explanation,
                plan.mark.event,
            )
            if due := next((due for due in dues if due.old.strike == row.contract.strike), None):
                difference = replace(_difference("not_adjusted", due, row, cause), expected=None)
            if not has_expired(row.expiry, plan.date):
                self.differences.append(difference)

    def _find_other_codes(
        self, missing: list[Expected], new: list[Position], strays: Sequence[Position]
    ) -> tuple[list[Expected], list[Position]]:
        """A position with the adjusted figures under another product's code."""
        index: dict[Hashable, list[Expected]] = {}
        for due in missing:
            index.setdefault((due.position.holder, self._slot(due.position), due.position.quantity), []).append(due)
        paired = set[object]()
        for found in (*new, *strays) if missing else ():
            for due in index.get((found.holder, self._slot(found), found.quantity), ()):
                right = due.position.contract
                renamed = found.contract._replace(product=right.product, underlying_isin=None)
                is_adjusted = bool(self._kept.differing(due.old, renamed))
                if due not in paired and is_adjusted and not self._kept.differing(right, renamed):
                    paired |= {due, found}
                    self.differences.append(_difference("wrong_figures", due, found, wrong_code(right)))
                    break
        return [due for due in missing if due not in paired], [found for found in new if found not in paired]

    def _find_other_holders(
        self, missing: list[Expected], new: list[Position], expected: Sequence[Expected], found: Sequence[Position]
    ) -> tuple[list[Expected], list[Position]]:
        """An account that was renamed must not hide its breaks among trades."""
        before, after = {due.position.holder for due in expected}, {position.holder for position in found}
        gone = [due for due in missing if due.position.holder not in after]
        arrived = [position for position in new if position.holder not in before]
        paired = set[object]()
        for dues, rows in self._groups(gone, arrived, by_holder=False).values() if gone and arrived else ():
            for due, row, cause in Pairing(dues, rows, self._kept, self._listings).faults:
                if due.position.quantity == row.quantity:
                    paired |= {due, row}
                    self.differences.append(self._fault(due, row, cause))
        return [due for due in missing if due not in paired], [row for row in new if row not in paired]

    def _fault(self, due: Expected, found: Position, cause: Cause) -> Difference:
        kind: Kind = "not_adjusted" if cause is NOT_ADJUSTED or cause.steps_done else "wrong_figures"
        self.shown_halfway.update(change.plan for change in due.course.applied[: cause.steps_done])
        if due.is_changed and is_quantity_adjusted(due, found):
            cause = Cause("position_adjusted", "The position was divided by R, but Eurex changes the contract size.")
        return _difference(kind, due, found, cause)

    def _traded(self, dues: list[Expected], rows: list[Position]) -> Difference:
        due = dues[0]
        due = replace(due, position=replace(due.position, quantity=total(other.position for other in dues)))
        found = replace(rows[0], quantity=total(rows))
        self._count(due)
        text = f"The series is right, and the position has changed by {-(due.rest or 0):+f}."
        if due.is_changed and is_quantity_adjusted(due, found):
            text += " That is the old position divided by R: check that it was traded, not adjusted."
        return _difference("position", due, found, Cause("trade", text))

    def _missing(self, due: Expected) -> Difference | None:
        if has_expired(due.position.expiry, self._day or due.course.plan.date):
            return None
        return _difference("missing", due, None, Cause("trade", "The position is gone: closed, exercised or lost."))

    def _new(self, found: Position) -> Difference:
        contract, listings = found.contract, self._listings
        course = listings.course_of(contract.product)
        kind: Kind = "new"
        if has_expired(found.expiry, course.plan.date if course else None):
            cause = Cause("trade", "The book before lacks this position, whose series expired before the event.")
        elif listings.is_old(contract) and not listings.is_adjusted_standard(contract):
            kind, cause = "not_adjusted", Cause("not_adjusted", "The position is in a series that the event has ended.")
        elif listings.cannot_exist(contract):
            kind, cause = "wrong_figures", Cause("other_figures", "No series of this version has this contract size.")
        else:
            cause = Cause("trade", "The book before lacks this position.")
        event, holder = course.plan.mark.event if course else None, found.holder or None
        return Difference(kind, found.row, holder, None, found.figures(), cause.code, cause.explanation, event)


def _difference(kind: Kind, due: Expected, found: Position | None, cause: Cause) -> Difference:
    position = due.position
    return Difference(
        kind,
        found.row if found else None,
        (found or position).holder or None,
        position.figures(),
        found.figures() if found else None,
        cause.code,
        cause.explanation,
        due.course.plan.mark.event,
        position.row,
        replace(position, contract=due.old).figures(),
        tuple(change.plan.mark.event for change in due.course.applied[cause.steps_done : -1]),
    )


def _all(expected: Sequence[Expected], found: Sequence[Position]) -> Iterator[Position]:
    yield from (due.position for due in expected)
    yield from found


def _families(expected: Sequence[Expected]) -> dict[str, str]:
    """Each code that a product has on its way, to its last."""
    family = {}
    for course in {due.course for due in expected}:
        for change in course.applied:
            family[change.before.product] = course.applied[-1].after.product
    return family


def _booked_out(plan: Plan) -> datetime.date:
    stated = next((entry.date for entry in plan.notice.dates if entry.role == "book_out"), None)
    return stated or (plan.date + datetime.timedelta(1) if plan.date else datetime.date.min)
