"""What is worth an alert. Each is found in the stored state and noted under a key: none is lost or raised twice.

Alerts leave the desk, so they name no account of the book and no position.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from sqlalchemy import String, cast, exists, func, literal, or_, select
from sqlalchemy.orm import Session
from sqlalchemy.sql import ColumnElement

from eurex_notices.desk.alerts.targets import all_targets
from eurex_notices.desk.day.due import UNDATED, Agenda, trading_day
from eurex_notices.desk.day.touching import standing_book
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import Alert, AlertTarget, BookVersion, Break
from eurex_notices.desk.store.records import four_eyes
from eurex_notices.desk.store.review_tables import Proposal
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent
from eurex_notices.desk.values.labels import label


@dataclass(frozen=True)
class Occasion:
    key: str
    title: str
    body: str
    path: str


def raise_alerts(store: Store, today: date) -> None:
    with store.read() as session:
        if not any(next(_News(session, target, today).all(), None) for target in all_targets(session)):
            return
    with store.write() as session:
        for target in all_targets(session):
            for found in list(_News(session, target, today).all()):
                title = "".join(char if char.isprintable() else " " for char in found.title)
                session.add(Alert(target_id=target.id, key=found.key, title=title, body=found.body, path=found.path))


@dataclass(frozen=True)
class _News:
    """The occasions not yet raised for one target. What was over when the target was added is no news to it."""

    session: Session
    target: AlertTarget
    today: date

    def all(self) -> Iterator[Occasion]:
        yield from self._breaks()
        if standing_book(self.session):
            yield from self._events()
            yield from self._due()
        yield from self._set_aside()
        if four_eyes(self.session):
            yield from self._second_reviews()
            yield from self._requests()

    def _breaks(self) -> Iterator[Occasion]:
        name = _key("breaks:", Break.event_id, ":", Break.book_id)
        query = select(name, Break.event_id, func.count()).where(Break.is_open, self._is_new(name))
        for key, event_id, number in self.session.execute(query.group_by(Break.event_id, Break.book_id)).all():
            event = self.session.get_one(StoredEvent, event_id)
            breaks = f"{number:,} {'break' if number == 1 else 'breaks'}"
            yield _about(event, key, breaks, f"The book is not as this event should have left it: {breaks}.")

    def _events(self) -> Iterator[Occasion]:
        name = _key("news:", StoredEvent.news_id)
        arrival = select(StoredDocument.received_at).filter_by(id=StoredEvent.news_id).scalar_subquery()
        is_fresh = or_(arrival >= self.target.added_at, (StoredEvent.due_date >= self.today) & StoredEvent.is_open)
        listed = Agenda(self.session, self.today).listed(name, StoredEvent)
        query = listed.where(StoredEvent.touches, StoredEvent.news_id > 0, is_fresh, self._is_new(name))
        for key, event in self.session.execute(query):
            earlier = [f"news:{number}" for number in event.documents]
            told = select(Alert.id).where(Alert.target_id == self.target.id, Alert.key.in_(earlier))
            yield _about(event, key, "Changed event" if self.session.scalar(told) else "New event")

    def _due(self) -> Iterator[Occasion]:
        name = _key("due:", StoredEvent.id, ":", StoredEvent.due_date)
        is_due = StoredEvent.due_date.between(self.today, trading_day(self.today, 1))
        undone = select(name, StoredEvent).where(StoredEvent.touches, StoredEvent.is_open, is_due)
        for key, event in self.session.execute(undone.where(self._is_new(name), StoredEvent.state != "adjusted")):
            yield _about(event, key, f"Due on {event.due_date} and not done")

    def _set_aside(self) -> Iterator[Occasion]:
        name, since = _key("aside:", StoredDocument.id), self.target.added_at
        aside = select(name, StoredDocument).filter_by(status=Status.UNREADABLE)
        for key, document in self.session.execute(aside.where(StoredDocument.received_at >= since, self._is_new(name))):
            body = f"Document {document.id} was not read. {document.reason}"
            yield Occasion(key, f"Set aside: {document.file}", body, f"/documents/{document.id}")
        name = _key("book:", BookVersion.id)
        refused = select(name, BookVersion).where(BookVersion.problem.is_not(None), BookVersion.given_at >= since)
        for key, book in self.session.execute(refused.where(self._is_new(name))):
            yield Occasion(key, f"Set aside: {book.file}", f"{book.problem}\nThe book before it still stands.", "/book")

    def _second_reviews(self) -> Iterator[Occasion]:
        name = _key("second:", StoredDocument.id, ":", StoredDocument.revision)
        waiting = select(name, StoredDocument).where(StoredDocument.status == Status.SECOND_REVIEW, self._is_new(name))
        for key, document in self.session.execute(waiting):
            body = f"{document.first_reviewer} has confirmed document {document.id}. A colleague must confirm it too."
            yield _waits(key, document.company or document.file, body, f"/documents/{document.id}")

    def _requests(self) -> Iterator[Occasion]:
        """A request has lapsed once its document or event has moved on from its basis."""
        name = _key("request:", Proposal.subject, ":", Proposal.proposed_at)
        for key, proposal in self.session.execute(select(name, Proposal).where(self._is_new(name))).all():
            kind, _, number = proposal.subject.partition(":")
            if kind == "document":
                document = self.session.get_one(StoredDocument, int(number))
                company, basis = document.company or document.file, str(document.revision)
            else:
                event = self.session.get_one(StoredEvent, int(number))
                company, basis = event.company or f"Event {number}", event.seal
            if basis == proposal.basis:
                body = f"{proposal.proposed_by} asks to {proposal.action} {kind} {number}. A colleague must agree."
                yield _waits(key, company, body, f"/{kind}s/{number}")

    def _is_new(self, name: ColumnElement[str]) -> ColumnElement[bool]:
        return ~exists().where(Alert.target_id == self.target.id, Alert.key == name)


def _key(*parts: object) -> ColumnElement[str]:
    joined: ColumnElement[str] = literal("")
    for part in parts:
        joined = joined.concat(cast(part, String))
    return joined


def _waits(key: str, company: str, body: str, path: str) -> Occasion:
    return Occasion(key, f"Waits for a second person: {company}", body, path)


def _about(event: StoredEvent, key: str, occasion: str, *first_lines: str) -> Occasion:
    lines = [
        *first_lines,
        f"{event.company}: {', '.join(map(label, event.actions.split())) or 'corporate action'}",
        *([f"Status: {event.event_status}"] if event.event_status != "scheduled" else []),
        f"Due: {'no date yet' if event.due_date in (None, UNDATED) else event.due_date}",
        f"Rows of the book: {event.rows if event.rows or event.products else 'unknown, as it names no products'}",
        f"Next: {event.next_step}{f' ({event.next_actor})' if event.next_actor else ''}",
    ]
    return Occasion(key, f"{occasion}: {event.company}", "\n".join(lines), f"/events/{event.id}")
