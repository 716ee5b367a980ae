"""What all steps on an event share: the seal, the second pair of eyes and the history."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy.orm import Session

from eurex_notices.desk.day.dossier import Dossier, dossier_of
from eurex_notices.desk.day.previews import refresh_preview
from eurex_notices.desk.day.summary import subject_of, summarize_event
from eurex_notices.desk.errors import InvalidInputError, StaleError
from eurex_notices.desk.review import four_eyes
from eurex_notices.desk.store import records
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.records import get_event, record
from eurex_notices.desk.store.tables import StoredEvent
from eurex_notices.desk.workers import Worker


@dataclass(frozen=True)
class SealedStep:
    store: Store
    worker: Worker
    event_id: int
    seal: str
    actor: str

    @contextmanager
    def _changing(self) -> Iterator[tuple[Session, StoredEvent, Dossier]]:
        refresh_preview(self.store, self.worker, self.event_id)
        with self.store.write() as session:
            yield session, *self._seen(session)
            summarize_event(session, self.event_id)

    def _seen(self, session: Session) -> tuple[StoredEvent, Dossier]:
        event = get_event(session, self.event_id)
        if event.seal != self.seal or event.needs_preview or event.needs_check:
            raise StaleError("Nothing was done: the event or its effect on the book has changed. Look at it again")
        return event, dossier_of(session, event)

    def _is_only_asking(self, session: Session, event: StoredEvent, action: str) -> bool:
        first = four_eyes.pending(session, subject_of(event), event.seal)
        return records.four_eyes(session) and not (first and first.action == action and first.proposed_by != self.actor)

    def _agreed(
        self, session: Session, event: StoredEvent, dossier: Dossier, action: str, reason: str | None = None
    ) -> list[str] | None:
        if reason is not None and not reason.strip():
            raise InvalidInputError("Give a reason")
        names = four_eyes.agreed(session, subject_of(event), action, event.seal, self.actor, reason)
        if names is None:
            self._record(session, dossier, f"asked to {action} its event", note=reason)
        return names

    def _record(self, session: Session, dossier: Dossier, action: str, **details: object) -> None:
        documents = dossier.documents or dossier.members
        record(session, documents[-1] if documents else None, self.actor, action, **details)
