"""What a migration leaves to the desk's own code. It is taken up again after a crash."""

from collections.abc import Callable
from itertools import count

from sqlalchemy import select

from eurex_notices.desk.events.grouping import members
from eurex_notices.desk.review.deliveries import catch_up
from eurex_notices.desk.review.saving import refresh_event
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.tables import StoredEvent

_EVENTS_AT_ONCE = 200


def sum_up_older_events(store: Store, report: Callable[[str], None] = lambda _line: None) -> None:
    query = select(StoredEvent.id).where(StoredEvent.state.is_(None)).limit(_EVENTS_AT_ONCE)
    for done in count(0, _EVENTS_AT_ONCE):
        with store.read() as session:
            event_ids = session.scalars(query).all()
        if not event_ids:
            return
        report(f"Bringing the events of an older format up to date: {done + len(event_ids):,}")
        with store.write() as session:
            for event_id in event_ids:
                for document in members(session, event_id):
                    catch_up(session, document)
                refresh_event(session, event_id)
