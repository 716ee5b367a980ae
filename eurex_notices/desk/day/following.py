"""Keeps the events' summaries in step with their documents. A review only marks the event that it has changed."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.desk.day.summary import summarize_event
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.tables import StoredEvent

_MARKED = select(StoredEvent).where(StoredEvent.needs_summary.is_(True)).order_by(StoredEvent.id)


def follow_reviews(store: Store) -> None:
    """From now on in the commit of each change, and at once for any that was made without."""
    if _sum_up_marked not in store.before_commit:
        store.before_commit.append(_sum_up_marked)
    with store.read() as session:
        is_behind = session.scalar(_MARKED.limit(1)) is not None
    if is_behind:
        with store.write() as session:
            _sum_up_marked(session)


def _sum_up_marked(session: Session) -> None:
    for event in session.scalars(_MARKED).all():
        event.needs_summary = False
        summarize_event(session, event.id)
