"""What a row records of the events applied to it, and whether one of them is the event at hand."""

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

from engine.events.event import LASTING, UNKNOWN_KIND, Event, kind_in
from engine.events.verdicts import DAYS_OF_A_LONG_DELAY

Method = Literal["reference_data", "basket", "fair_value"]

_DAYS_OF_ONE_EVENT = 7  # a page's date, an ex date and a typed one may differ by this much
_DAYS_OF_A_DELAY = 150
_DAYS_TO_WONDER = 31
_DAYS_BETWEEN_SPLITS = 300  # some companies issue bonus shares every year
_SAME_FACTOR = Decimal("2e-6")  # one worked back from published figures is this rough
_FIGURE = r"[0-9]{1,13}(?:\.[0-9]{1,20})?"
_MARK = re.compile(rf"([^/]+)/([0-9-]{{10}})?/(?:(reference_data|basket|fair_value)|({_FIGURE}))")
_TRACE = re.compile(rf"unrecorded/(contract_size|strike|settlement_price)/({_FIGURE})/({_FIGURE})")


@dataclass(frozen=True)
class Mark:
    """One event as it was applied: by an R-factor, or by another method."""

    event: str
    date: datetime.date | None
    by: Decimal | Method

    def __str__(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        return f"{self.event}/{self.date or ''}/{self.by if isinstance(self.by, str) else format(self.by, 'f')}"

    @property
    def stage(self) -> int:
        """A takeover may first move the underlying, and weeks later adjust the contracts or close them out."""
        return 0 if self.by == "reference_data" else 2 if self.by == "fair_value" else 1

    def days_from(self, other: "Mark") -> int | None:
        return abs((self.date - other.date).days) if self.date and other.date else None

    def has_factor_of(self, other: "Mark") -> bool:
        if isinstance(self.by, str) or isinstance(other.by, str):
            return False
        return abs(self.by - other.by) <= _SAME_FACTOR * self.by

    def is_kind_of(self, other: "Mark") -> bool:
        kinds = {kind_in(self.event), kind_in(other.event)}
        return len(kinds) == 1 or UNKNOWN_KIND in kinds

    def is_same_event(self, other: "Mark", dates: Collection[datetime.date] = ()) -> bool:
        """Both are on one row, so the company is the same however it is spelled. `dates` were announced for `other`."""
        days = self.days_from(other)
        is_second = self.stage == other.stage == 1 and self.date not in dates and self.is_far_from(other)
        is_second &= not (self.by == other.by or self.has_factor_of(other))  # such as another dividend of that month
        is_in_time = days is None or (days <= _DAYS_TO_WONDER and not is_second) or kind_in(self.event) in LASTING
        if self.event == other.event and is_in_time:
            return True
        is_near = self.date in dates or (days is not None and days <= _DAYS_OF_ONE_EVENT)
        if self.has_factor_of(other):
            return is_near or days is None or days <= _DAYS_OF_A_DELAY or kind_in(self.event) == "MRG"
        return is_near and self.is_kind_of(other)

    def may_be_same_event(self, other: "Mark", was_postponed: bool) -> bool:
        """Of two that count as different events: whether a slip in a date or a missing update could explain them."""
        days = self.days_from(other)
        if days is None or isinstance(self.by, str) or isinstance(other.by, str):
            return False
        if self.has_factor_of(other):  # only a ratio gives the same R twice
            return kind_in(self.event) not in ("SPL", "CON") or days <= _DAYS_BETWEEN_SPLITS
        return days == 0 or (
            self.is_kind_of(other) and days <= (_DAYS_OF_A_DELAY if was_postponed else _DAYS_TO_WONDER)
        )

    def is_later_than(self, other: "Mark") -> bool:
        return self.stage == 1 and bool(self.date and other.date and self.date > other.date)

    def is_far_from(self, other: "Mark") -> bool:
        return (self.days_from(other) or 0) > _DAYS_OF_ONE_EVENT


class Recognition:
    """Tells one event among a row's marks, with all that its documents say of when it was announced and due."""

    def __init__(self, event: Event, ours: Mark) -> None:
        notices = [notice for notice in event.documents if notice.kind == "notice"]
        self._ours, self.dates = ours, {notice.effective_date for notice in event.documents if notice.effective_date}
        self._announced = min((notice.issue_date for notice in notices if notice.issue_date), default=None)
        self._was_postponed = any(notice.event_status == "postponed" for notice in notices)
        self._lacks_first = all((notice.sequence or 1) > 1 for notice in notices) and bool(notices)

    def is_same(self, mark: Mark) -> bool:
        if self._may_be_put_off(mark) and self._was_announced_by(mark) and mark.has_factor_of(self._ours):
            return True
        return mark.is_same_event(self._ours, self.dates) and not self._is_earlier_payout(mark)

    def may_be_same(self, mark: Mark) -> bool:
        if self._is_earlier_payout(mark):
            return False
        if self._may_be_put_off(mark) and (self._was_announced_by(mark) or mark.has_factor_of(self._ours)):
            return True
        return mark.may_be_same_event(self._ours, self._was_postponed)

    def _may_be_put_off(self, mark: Mark) -> bool:
        """An update that comes without its first notice need not name the day that it replaces."""
        is_near = (mark.days_from(self._ours) or 0) <= DAYS_OF_A_LONG_DELAY
        is_alike = mark.stage == self._ours.stage and mark.is_kind_of(self._ours)
        return (self._lacks_first or self._was_postponed) and is_near and is_alike

    def _was_announced_by(self, mark: Mark) -> bool:
        return bool(self._announced and mark.date and self._announced <= mark.date)

    def _is_earlier_payout(self, mark: Mark) -> bool:
        """It took place before this event was first announced."""
        day, announced = self._ours.date, self._announced
        if self._lacks_first or self._was_postponed or not (day and announced and mark.date) or mark.date in self.dates:
            return False
        return kind_in(mark.event) == "DIV" and mark.date < announced <= day and mark.is_far_from(self._ours)


@dataclass(frozen=True)
class Trace:
    """An adjustment that left no mark, known only by what it did to one figure."""

    column: str
    old: Decimal
    new: Decimal

    def __str__(self) -> str:
        return f"unrecorded/{self.column}/{self.old:f}/{self.new:f}"


def read_history(text: str) -> tuple[Mark | Trace, ...]:
    """Raises ValueError."""
    return tuple(map(_read, text.split()))


def _read(text: str) -> Mark | Trace:
    if trace := _TRACE.fullmatch(text):
        return Trace(trace[1], Decimal(trace[2]), Decimal(trace[3]))
    mark = _MARK.fullmatch(text)
    if mark is None:
        raise ValueError(text)
    method: Method | None = mark[3]  # type: ignore[assignment]
    return Mark(mark[1], datetime.date.fromisoformat(mark[2]) if mark[2] else None, method or Decimal(mark[4]))
