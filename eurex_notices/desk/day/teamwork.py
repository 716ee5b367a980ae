"""Who looks after an event, and what colleagues note on it. Neither changes a figure, so neither needs a seal."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.desk.access.accounts import all_accounts
from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.store.records import record
from eurex_notices.desk.store.tables import EventNote, StoredDocument, StoredEvent


def possible_owners(session: Session) -> list[str]:
    return [account.name for account in all_accounts(session) if not account.disabled and not account.read_only]


def set_owner(session: Session, event: StoredEvent, owner: str | None, actor: str) -> None:
    if owner and owner not in possible_owners(session):
        raise InvalidInputError(f"No account that can act on events is named {owner}")
    if (owner or None) != event.owner:
        document = session.get(StoredDocument, event.documents[-1]) if event.documents else None
        record(session, document, actor, "set its event's owner", before=event.owner, after=owner or None)
        event.owner = owner or None


def add_note(session: Session, event: StoredEvent, text: str, actor: str) -> None:
    if not text.strip():
        raise InvalidInputError("The note is empty")
    session.add(EventNote(event_id=event.id, author=actor, text=text.strip()))


def notes_on(session: Session, event: StoredEvent) -> list[EventNote]:
    """Latest first."""
    return list(session.scalars(select(EventNote).filter_by(event_id=event.id).order_by(EventNote.id.desc())))
