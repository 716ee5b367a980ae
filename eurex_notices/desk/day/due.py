"""What is due, read from the events' own columns along an index, in a time that does not grow with the archive."""

from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from typing import Any

from sqlalchemy import ColumnElement, Select, and_, func, or_, select, tuple_, update
from sqlalchemy.orm import Session

from eurex_notices.desk.store.records import record
from eurex_notices.desk.store.tables import Setting, StoredEvent
from normalize.values.trading_days import is_trading_day

UNDATED = date.max
BACKLOG = timedelta(days=30)
"""What has been overdue for longer is history that was loaded, and not this month's work."""
_SETTLED_BEFORE = "settled_before"


class State(StrEnum):
    REVIEW = "review"
    INPUTS = "inputs"
    READY = "ready"
    ADJUSTED = "adjusted"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class Section:
    """A part of the list that one range of an index holds."""

    overdue: bool
    touches: bool
    is_backlog: bool = False


SECTIONS = {
    "overdue": Section(overdue=True, touches=True),
    "backlog": Section(overdue=True, touches=True, is_backlog=True),
    "ahead": Section(overdue=False, touches=True),
    "unreviewed": Section(overdue=True, touches=False),
    "untouched": Section(overdue=False, touches=False),
}


class Agenda:
    def __init__(self, session: Session, today: date) -> None:
        self._session, self.today = session, today
        self._first_day = settled_before(session) or date.min

    def events(self, section: Section, limit: int | None = None, after: StoredEvent | None = None) -> list[StoredEvent]:
        """Those ahead come soonest first. Overdue ones come latest first, or an old archive would bury yesterday's."""
        place = tuple_(StoredEvent.due_date, StoredEvent.id)
        query = select(StoredEvent).where(self._within(section)).limit(limit)
        if after and after.due_date:
            mark = (after.due_date, after.id)
            query = query.where(place < mark if section.overdue else place > mark)
        order = [column.desc() if section.overdue else column for column in (StoredEvent.due_date, StoredEvent.id)]
        return list(self._session.scalars(query.order_by(*order)))

    def broken(self) -> list[StoredEvent]:
        """Those with open breaks, latest first. They are in no section, and stay whatever their date."""
        found = self._session.scalars(select(StoredEvent).where(StoredEvent.breaks > 0))
        return sorted(found, key=lambda event: (event.due_date or date.min, event.id), reverse=True)

    def count(self, section: Section, cap: int) -> int:
        capped = select(StoredEvent.id).where(self._within(section)).limit(cap)
        return self._session.execute(select(func.count()).select_from(capped.subquery())).scalar_one()

    def all(self) -> list[StoredEvent]:
        """The overdue ones, then those ahead, each by date."""
        return list(self._session.scalars(self.listed(StoredEvent).order_by(StoredEvent.due_date, StoredEvent.id)))

    def listed(self, *columns: Any) -> Select[Any]:
        return select(*columns).where(or_(StoredEvent.breaks > 0, *map(self._within, SECTIONS.values())))

    def _within(self, section: Section) -> ColumnElement[bool]:
        # The sum keeps SQLite from choosing the index on breaks.
        touches, day = and_(StoredEvent.touches == section.touches, StoredEvent.breaks + 0 == 0), StoredEvent.due_date
        if not section.overdue:
            return and_(touches, day >= self.today)
        first, last = self._first_day, self.today
        if section.is_backlog:
            last -= BACKLOG
        elif section.touches:
            first = max(first, last - BACKLOG)
        return and_(touches, StoredEvent.is_open, day >= first, day < last)


def line_of(event: StoredEvent, today: date) -> dict[str, Any]:
    """What `due --json` and the API say of an event."""
    return {
        "id": event.id,
        "company": event.company,
        "isin": event.isin,
        "actions": event.actions.split(),
        "products": event.products.split(),
        "event_status": event.event_status,
        "effective_date": event.effective_date and event.effective_date.isoformat(),
        "due_date": event.due_date.isoformat() if event.due_date and event.due_date != UNDATED else None,
        "overdue": is_overdue(event, today),
        "documents": event.documents,
        "rows": event.rows,
        "touches": event.touches,
        "state": event.state,
        "breaks": event.breaks,
        "owner": event.owner,
        "next_step": event.next_step,
        "next_actor": event.next_actor,
        "release": event.release_id,
    }


def is_overdue(event: StoredEvent, today: date) -> bool:
    return event.is_open and event.due_date is not None and event.due_date < today


def trading_day(start: date, later: int) -> date:
    """So many trading days after `start`, or before it."""
    day = start
    for _ in range(abs(later)):
        day += timedelta(1 if later > 0 else -1)
        while not is_trading_day(day):
            day += timedelta(1 if later > 0 else -1)
    return day


def settled_before(session: Session) -> date | None:
    setting = session.get(Setting, _SETTLED_BEFORE)
    return date.fromisoformat(setting.value) if setting else None


def set_settled_before(session: Session, actor: str, day: date) -> None:
    session.merge(Setting(name=_SETTLED_BEFORE, value=day.isoformat()))
    # An event that waited for an earlier one may have its turn.
    session.execute(update(StoredEvent).filter_by(is_pending=True, touches=True).values(needs_preview=True))
    record(session, None, actor, f"declared the events before {day} settled")
