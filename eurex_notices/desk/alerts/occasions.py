"""What is worth an alert. Each is found in the stored state and noted under a key: none is lost or raised twice."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from sqlalchemy import String, cast, exists, literal, or_, select
from sqlalchemy.orm import Session
from sqlalchemy.sql import ColumnElement

from eurex_notices.desk.alerts.targets import all_targets
from eurex_notices.desk.day.due import UNDATED, Agenda, trading_day
from eurex_notices.desk.day.touching import standing_book
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import Alert, AlertTarget, BookVersion
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent
from eurex_notices.desk.values.labels import label


@dataclass(frozen=True)
class Occasion:
    key: str
    title: str
    body: str


def raise_alerts(store: Store, today: date) -> None:
    with store.read() as session:
        if not any(next(_occasions(session, target, today), None) for target in all_targets(session)):
            return
    with store.write() as session:
        for target in all_targets(session):
            for occasion in list(_occasions(session, target, today)):
                title = "".join(char if char.isprintable() else " " for char in occasion.title)
                session.add(Alert(target_id=target.id, key=occasion.key, title=title, body=occasion.body))


def _occasions(session: Session, target: AlertTarget, today: date) -> Iterator[Occasion]:
    """Those not yet raised. What was past when the target was added is no news to it."""

    def key(*parts: object) -> ColumnElement[str]:
        joined: ColumnElement[str] = literal("")
        for part in parts:
            joined = joined.concat(cast(part, String))
        return joined

    def is_new(name: ColumnElement[str]) -> ColumnElement[bool]:
        return ~exists().where(Alert.target_id == target.id, Alert.key == name)

    if standing_book(session):
        name = key("news:", StoredEvent.news_id)
        arrival = select(StoredDocument.received_at).filter_by(id=StoredEvent.news_id).scalar_subquery()
        is_fresh = or_(arrival >= target.added_at, (StoredEvent.due_date >= today) & StoredEvent.is_open)
        listed = Agenda(session, today).listed(name, StoredEvent).where(StoredEvent.touches, StoredEvent.news_id > 0)
        for found, event in session.execute(listed.where(is_fresh, is_new(name))):
            earlier = [f"news:{number}" for number in event.documents]
            was_told = session.scalar(select(Alert.id).where(Alert.target_id == target.id, Alert.key.in_(earlier)))
            yield _about(event, found, "Changed event" if was_told else "New event")
        name = key("due:", StoredEvent.id, ":", StoredEvent.due_date)
        is_due = StoredEvent.due_date.between(today, trading_day(today, 1))
        undone = select(name, StoredEvent).where(StoredEvent.touches, StoredEvent.is_open, is_due)
        for found, event in session.execute(undone.where(is_new(name), StoredEvent.state != "adjusted")):
            yield _about(event, found, f"Due on {event.due_date} and not done")
    name = key("aside:", StoredDocument.id)
    aside = select(name, StoredDocument).filter_by(status=Status.UNREADABLE)
    for found, document in session.execute(aside.where(StoredDocument.received_at >= target.added_at, is_new(name))):
        yield Occasion(found, f"Set aside: {document.file}", f"Document {document.id} was not read. {document.reason}")
    name = key("book:", BookVersion.id)
    refused = select(name, BookVersion).where(BookVersion.problem.is_not(None), BookVersion.given_at >= target.added_at)
    for found, book in session.execute(refused.where(is_new(name))):
        yield Occasion(found, f"Set aside: {book.file}", f"{book.problem}\nThe book before it still stands.")


def _about(event: StoredEvent, key: str, occasion: str) -> Occasion:
    """Alerts leave the desk, so they name no account and no position."""
    lines = [
        f"{event.company}: {', '.join(map(label, event.actions.split())) or 'corporate action'}",
        *([f"Status: {event.event_status}"] if event.event_status != "scheduled" else []),
        f"Due: {'no date yet' if event.due_date == UNDATED else event.due_date}",
        f"Rows of the book: {event.rows if event.rows or event.products else 'unknown, as it names no products'}",
        f"Next: {event.next_step}{f' ({event.next_actor})' if event.next_actor else ''}",
        f"On the desk: /events/{event.id}",
    ]
    return Occasion(key, f"{occasion}: {event.company}", "\n".join(lines))
