"""Which events touch the standing book. In SQL, since a new book bears on every event at once."""

from collections.abc import Iterable
from datetime import date

from sqlalchemy import ColumnElement, and_, delete, func, insert, or_, select, update
from sqlalchemy.orm import InstrumentedAttribute, Session

from eurex_notices.desk.adjusting.recipes import AS_IS
from eurex_notices.desk.day.due import BACKLOG, State, settled_before
from eurex_notices.desk.store.day_tables import BookVersion, Holding
from eurex_notices.desk.store.tables import EventKey, StoredEvent


def standing_book(session: Session) -> BookVersion | None:
    return session.scalar(
        select(BookVersion).where(BookVersion.problem.is_(None)).order_by(BookVersion.id.desc()).limit(1)
    )


def set_keys(session: Session, event: StoredEvent, keys: Iterable[str]) -> None:
    session.execute(delete(EventKey).where(EventKey.event_id == event.id))
    if rows := [{"key": key, "event_id": event.id} for key in set(keys)]:
        session.execute(insert(EventKey), rows)


def rows_touched(session: Session, event: StoredEvent) -> int:
    return session.execute(select(_rows()).where(StoredEvent.id == event.id).select_from(StoredEvent)).scalar_one()


def follow_book(session: Session) -> None:
    """After the holdings have changed. Does to all events without a release what their summary does to one."""
    unreleased = update(StoredEvent).where(StoredEvent.release_id.is_(None), StoredEvent.due_date.is_not(None))
    touches = or_(StoredEvent.rows > 0, StoredEvent.products == "")
    is_undone = StoredEvent.state.in_((State.INPUTS, State.READY))
    for values in (
        {"rows": _rows()},
        {
            "needs_preview": and_(StoredEvent.is_pending, or_(touches, StoredEvent.touches)),
            "touches": touches,
            "is_open": or_(StoredEvent.state == State.REVIEW, and_(touches, is_undone), StoredEvent.breaks > 0),
        },
    ):
        session.execute(unreleased.values(values).execution_options(synchronize_session=False))
    for loaded in session.identity_map.values():
        if isinstance(loaded, StoredEvent):
            session.expire(loaded)


def passed_untouched(session: Session, until: date) -> list[StoredEvent]:
    """Events that went ex while a book stood and held none of their products. Later positions are not theirs."""
    first = _first_book(session)
    if first is None:
        return []
    since = first.given_at.astimezone().date()
    query = select(StoredEvent).filter_by(touches=False, is_pending=True)
    return list(session.scalars(query.where(StoredEvent.due_date.between(since, until))))


def holdings_of(session: Session, event: StoredEvent) -> list[Holding]:
    keys = select(EventKey.key).filter_by(event_id=event.id)
    query = select(Holding).where(or_(Holding.product.in_(keys), Holding.underlying_isin.in_(keys)))
    return list(session.scalars(query.order_by(Holding.product)))


def neighbours(session: Session, event: StoredEvent, cancelled_too: bool = False) -> list[StoredEvent]:
    """The other events on any of its products that are held, by date."""
    held = select(Holding.product).where(Holding.product.in_(event.products.split()))
    sharing = select(EventKey.event_id).where(EventKey.key.in_(held), EventKey.event_id != event.id)
    query = select(StoredEvent).where(StoredEvent.id.in_(sharing))
    if not cancelled_too:
        query = query.where(StoredEvent.state != State.CANCELLED)
    return list(session.scalars(query.order_by(StoredEvent.due_date)))


def predecessor(session: Session, event: StoredEvent) -> StoredEvent | None:
    """An earlier event on the same products that is not done, or has breaks. Rounding and versions depend on the order.

    What went ex long before the first book is taken to be in it.
    """
    first, day = _first_book(session), event.due_date or date.min
    since = max(settled_before(session) or date.min, first.business_date - BACKLOG if first else date.min)
    minds_breaks = not event.inputs.get(AS_IS)
    undone = (
        each
        for each in neighbours(session, event, cancelled_too=True)
        if each.state not in (State.ADJUSTED, State.CANCELLED) or (each.breaks and minds_breaks)
    )
    return next((other for other in undone if since <= (other.due_date or day) < day), None)


def _first_book(session: Session) -> BookVersion | None:
    return session.scalar(select(BookVersion).where(BookVersion.problem.is_(None)).order_by(BookVersion.id).limit(1))


def _rows() -> ColumnElement[int]:
    """By product code, or failing that by the share."""

    def by(column: InstrumentedAttribute[str]) -> ColumnElement[int]:
        held = select(func.sum(Holding.rows)).join(EventKey, EventKey.key == column)
        return held.where(EventKey.event_id == StoredEvent.id).scalar_subquery()

    return func.coalesce(by(Holding.product), by(Holding.underlying_isin), 0)
