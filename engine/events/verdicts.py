"""Whether two documents are of one event, by their dates, numbers and terms, and what leaves that in doubt."""

from dataclasses import dataclass, replace
from datetime import date

from engine.events.likeness import compare_terms, families, gives_factor, same_action, same_company
from normalize.schema import Notice, day_of

DAYS_BETWEEN_TWINS = 3
DAYS_FROM_PAGE_TO_EX_DATE = 7
_DAYS_A_DATE_MAY_SLIP = 30
_DAYS_APART = 150
"""Less than the half year between two dividends."""
DAYS_OF_A_LONG_DELAY = 450
_RECURRING = {"payment", "more_shares", "reverse_split", "rights_issue", "spin_off", "basket_change"}


@dataclass(frozen=True)
class Verdict:
    is_same: bool
    days: int = 0
    doubt: str | None = None  # why the opposite may be true


_APART = Verdict(is_same=False)


def verdict_on(one: Notice, other: Notice) -> Verdict:
    if "other" in (one.kind, other.kind) or not same_company(one, other) or not same_action(one, other):
        return _APART
    pair = _Pair(*_by_issue(one, other))
    return pair.dated() if day_of(one) and day_of(other) else pair.undated()


def _by_issue(one: Notice, other: Notice) -> tuple[Notice, Notice]:
    """As far as can be told without knowing that they are of one event."""
    if one.issue_date and other.issue_date and abs((one.issue_date - other.issue_date).days) > DAYS_BETWEEN_TWINS:
        is_in_order = one.issue_date < other.issue_date
    elif _is_past(one, other) or _is_past(other, one):
        is_in_order = _is_past(one, other)
    else:
        is_in_order = _rank(one, other) <= _rank(other, one)
    return (one, other) if is_in_order else (other, one)


def _is_past(notice: Notice, other: Notice) -> bool:
    """Whether a notice without a day of issue was to take effect before the other was issued."""
    day = None if notice.issue_date else day_of(notice)
    return bool(day and other.issue_date and day < other.issue_date)


def _rank(notice: Notice, other: Notice) -> tuple[int, bool, date]:
    if notice.kind != other.kind:
        return 0, False, day_of(notice) or date.min
    return notice.sequence or 1, notice.event_status != "scheduled", day_of(notice) or date.min


class _Pair:
    """Two documents of one company and kind of action. Dividends recur, often with the same amount."""

    def __init__(self, first: Notice, second: Notice) -> None:
        self._first, self._second = first, second
        outcomes, kinds = compare_terms(first, second).values(), families(first) | families(second)
        self._conflicts = False in outcomes
        self._agrees = not self._conflicts and (
            True in outcomes or gives_factor(first, second) or gives_factor(second, first)
        )
        self._is_payment, self._recurs = "payment" in kinds, bool(kinds & _RECURRING)
        # A stock dividend or bonus issue may come each year with the same ratio, and a split does not.
        self._is_yearly = self._is_payment or bool(
            {"stock_dividend", "bonus_issue"} & {*first.actions, *second.actions}
        )
        self._has_result = "result" in (first.kind, second.kind)
        self._is_news = first.event_status != second.event_status
        self._is_numbered = not self._has_result and (second.sequence or 1) > (first.sequence or 1)
        self._days = abs(((day_of(first) or date.min) - (day_of(second) or date.min)).days)

    def undated(self) -> Verdict:
        if self._conflicts or (self._is_payment and not (self._agrees or self._is_news)):
            return _APART
        is_sure = not self._recurs or (self._agrees and (self._has_result or not self._is_yearly))
        return Verdict(True, _DAYS_APART, None if is_sure else "One of them has no date, and such events recur.")

    def dated(self) -> Verdict:
        if self._days <= (DAYS_FROM_PAGE_TO_EX_DATE if self._has_result else 0):
            return self._same()
        if self._days > DAYS_OF_A_LONG_DELAY:
            return _APART
        are_fixed = all(notice.effective_date or notice.kind == "result" for notice in (self._first, self._second))
        if not self._recurs:
            return self._of_lasting_event(are_fixed)
        if self._counts_anew():
            return _APART
        if self._is_numbered or self._is_news:
            return self._of_update()
        if self._comes_afterwards() and (are_fixed or self._conflicts or self._days > _DAYS_A_DATE_MAY_SLIP):
            return _APART
        if not are_fixed:
            is_doubtful = self._is_yearly and (self._conflicts or (not self._agrees and self._days > 90))
            return self._same(is_doubtful) if self._is_within_reach() else _APART
        return self._of_result() if self._has_result else self._of_unnumbered()

    def _of_lasting_event(self, are_fixed: bool) -> Verdict:
        """A takeover runs for months, while its offer and its dates change."""
        if not are_fixed or self._is_numbered or self._is_news:
            return self._same()
        is_near = self._conflicts or self._first.kind == self._second.kind == "result"
        if self._days <= (_DAYS_A_DATE_MAY_SLIP if is_near else _DAYS_APART):
            return self._same(is_doubtful=self._conflicts)
        if self._conflicts or self._has_result or self._comes_afterwards():
            return _APART
        return self._same(is_doubtful=True) if self._agrees else self._apart(is_doubtful=True)

    def _of_update(self) -> Verdict:
        """A higher number, a postponement or a cancellation, or the new date after one."""
        first, second = self._first, self._second
        starts_anew = bool(first.sequence and second.sequence and second.sequence <= first.sequence)
        if first.event_status != "scheduled" and second.event_status == "scheduled":
            if self._has_result or starts_anew or first.event_status == "cancelled":
                is_next = self._conflicts or not self._is_within_reach()
                return _APART if is_next else self._same(is_doubtful=first.event_status == "cancelled" or starts_anew)
            is_far = self._is_yearly and not self._is_numbered and self._days > 2 * _DAYS_APART
            return _APART if is_far else self._same(is_doubtful=self._conflicts and not self._is_numbered)
        if self._comes_afterwards():
            if self._conflicts or not self._is_within_reach():
                return _APART
            # An event that is still to come has the better claim to an update.
            verdict = self._same(is_doubtful=not self._is_news or self._days > _DAYS_A_DATE_MAY_SLIP)
            return replace(verdict, days=self._days + DAYS_OF_A_LONG_DELAY)
        is_in_time = bool(first.effective_date and second.issue_date)
        if self._is_yearly and self._conflicts and self._days > _DAYS_A_DATE_MAY_SLIP and second.effective_date:
            return self._same(is_doubtful=True) if self._is_within_reach() else self._apart(is_doubtful=is_in_time)
        if is_in_time or self._is_within_reach():
            return self._same(is_doubtful=not is_in_time and self._is_yearly and self._days > 2 * _DAYS_A_DATE_MAY_SLIP)
        return self._apart(is_doubtful=self._days <= 2 * _DAYS_APART)

    def _of_result(self) -> Verdict:
        """It appears on the eve of the ex date, and a correction soon after."""
        is_near = self._days <= _DAYS_A_DATE_MAY_SLIP
        if self._conflicts:
            return _APART
        if self._first.kind == self._second.kind:
            return self._same(is_doubtful=not self._agrees) if is_near else _APART
        # Before a result may lie an update that was missed. After it comes only the next event.
        was_moved = self._second.kind == "result" and self._is_within_reach()
        if is_near or (was_moved and (self._agrees or not self._is_payment)):
            return self._same(is_doubtful=True)
        return self._apart(is_doubtful=was_moved)

    def _of_unnumbered(self) -> Verdict:
        """Two notices for different days, of which neither says that it updates the other."""
        first, second = self._first, self._second
        is_near, has_same_number = self._days <= _DAYS_A_DATE_MAY_SLIP, bool(first.sequence and second.sequence)
        gap = (second.issue_date - first.issue_date).days if first.issue_date and second.issue_date else None
        are_twins = first.language != second.language and not (gap and abs(gap) > DAYS_BETWEEN_TWINS)
        if self._conflicts:
            is_sure = not is_near or (has_same_number and self._is_payment and not are_twins)
            return self._apart(is_doubtful=not is_sure)
        if is_near:
            is_reissue = not has_same_number and bool(gap and gap > DAYS_BETWEEN_TWINS) and self._agrees
            return self._same(is_doubtful=not is_reissue)
        is_reissue = bool(gap and gap > DAYS_BETWEEN_TWINS) and not has_same_number
        if self._is_within_reach() and (is_reissue or are_twins or not self._is_payment):
            return self._same(is_doubtful=True)
        return self._apart(is_doubtful=self._is_within_reach() and gap != 0)

    def _counts_anew(self) -> bool:
        """Each event's notices are numbered from 1, so after an update a number that is no higher is another's."""
        first, second = self._first, self._second
        if not (first.sequence and second.sequence and first.issue_date and second.issue_date):
            return False
        is_later = (second.issue_date - first.issue_date).days > DAYS_BETWEEN_TWINS
        return is_later and first.sequence > 1 and second.sequence <= first.sequence

    def _comes_afterwards(self) -> bool:
        """Whether the second was issued when the first had taken place."""
        first, second = self._first, self._second
        done = first.effective_date or (first.page_date if first.kind == "result" else None)
        if first.event_status != "scheduled" or second.kind == "result" or not done or not second.issue_date:
            return False
        return done < second.issue_date <= (second.effective_date or date.max)

    def _is_within_reach(self) -> bool:
        return self._days <= (_DAYS_APART if self._is_yearly else DAYS_OF_A_LONG_DELAY)

    def _same(self, is_doubtful: bool = False) -> Verdict:
        return Verdict(True, self._days, f"{self._facts()}, so they may be two events." if is_doubtful else None)

    def _apart(self, is_doubtful: bool) -> Verdict:
        return Verdict(False, self._days, f"{self._facts()}, but one may update the other." if is_doubtful else None)

    def _facts(self) -> str:
        terms = "other terms" if self._conflicts else "the same terms" if self._agrees else "no terms to compare"
        return f"One document is for {day_of(self._first)} and one for {day_of(self._second)}, with {terms}"
