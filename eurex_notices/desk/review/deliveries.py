"""The ledger of what the outbox is to be told. An entry is made in the same commit as the step that calls for it."""

import hashlib
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.events.ids import unique_id
from eurex_notices.desk.events.grouping import members
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.base import now
from eurex_notices.desk.store.files import slug
from eurex_notices.desk.store.records import content_of, history_of
from eurex_notices.desk.store.review_tables import Delivery
from eurex_notices.desk.store.tables import StoredDocument
from normalize.schema import Notice, day_of

CONFIRMATION, REPLACEMENT, WITHDRAWAL = "confirmation", "replacement", "withdrawal"
FIRST_CONFIRMED, CONFIRMED = "gave the first confirmation", "confirmed"
"""As the history has them."""


def deliveries_of(session: Session, document: StoredDocument) -> list[Delivery]:
    """Oldest first."""
    return list(session.scalars(select(Delivery).where(Delivery.document_id == document.id).order_by(Delivery.id)))


def deliveries_in_event(session: Session, event_id: int | None) -> list[Delivery]:
    """Oldest first, with those of documents that have left it."""
    return list(session.scalars(select(Delivery).where(Delivery.event_id == event_id).order_by(Delivery.id)))


def event_id_given(session: Session, event_id: int | None) -> str | None:
    """The ID under which a stored event has gone out, which no later correction changes."""
    return session.scalar(select(Delivery.event).filter_by(event_id=event_id).order_by(Delivery.id).limit(1))


def message_id(delivery: Delivery) -> str:
    return f"{delivery.document_id:06d}-r{delivery.revision}"


def enter_confirmation(session: Session, document: StoredDocument, actors: list[str]) -> None:
    for other in members(session, document.event_id):
        if other is not document:
            catch_up(session, other)
    notice, event_id = content_of(document).notice, document.event_id
    event = event_id_given(session, event_id) or unique_id([notice], _GivenIds(session))
    is_known = any(earlier.event_id == event_id for earlier in deliveries_of(session, document))
    _enter(session, document, REPLACEMENT if is_known else CONFIRMATION, notice, event, actors)


def enter_withdrawal(session: Session, document: StoredDocument, actors: list[str], reason: str) -> None:
    """It speaks of the values that were delivered and of their event, whatever has been changed since."""
    if earlier := deliveries_of(session, document):
        withdrawal = _enter(session, document, WITHDRAWAL, earlier[-1].notice, earlier[-1].event, actors)
        withdrawal.reason, withdrawal.event_id = reason, earlier[-1].event_id
        document.outbox_due = True


def follow_move(session: Session, document: StoredDocument, former_event: int | None, actor: str) -> None:
    """Take a delivered document back from the event that it has left, and deliver it for its new one."""
    left_behind = deliveries_in_event(session, former_event) if former_event else []
    own = [delivery for delivery in left_behind if delivery.document_id == document.id]
    if not own or former_event == document.event_id:
        return
    if own == left_behind and event_id_given(session, document.event_id) is None:
        # To the outbox it is the same event as before.
        for delivery in own:
            delivery.event_id = document.event_id
        return
    # Each message is named after a revision of its own.
    document.revision += 1
    enter_withdrawal(session, document, [actor], "It belongs to another event.")
    if document.status == Status.CONFIRMED:
        document.revision += 1
        enter_confirmation(session, document, own[-1].actors)


@dataclass(frozen=True)
class _GivenIds:
    session: Session

    def __contains__(self, name: object) -> bool:
        return self.session.scalar(select(Delivery.id).filter_by(event=name).limit(1)) is not None


def catch_up(session: Session, document: StoredDocument) -> None:
    """Enter a confirmation that a home folder of format 0001 has in its history alone."""
    if document.status == Status.CONFIRMED and not deliveries_of(session, document):
        actors, at = confirmation_of(session, document) or ([], now())
        notice = content_of(document).notice
        delivery = _enter(session, document, CONFIRMATION, notice, _event_id_in_format_0001(notice), actors)
        delivery.at, delivery.written = at, not document.outbox_due


def confirmation_of(session: Session, document: StoredDocument) -> tuple[list[str], datetime] | None:
    """Who gave the confirmation that stands, and when."""
    if document.status != Status.CONFIRMED:
        return None
    if entries := deliveries_of(session, document):
        return entries[-1].actors, entries[-1].at
    # Neither of these ended a first confirmation.
    steps = [step for step in history_of(session, document.id) if not step.action.startswith(("acknowledged", "moved"))]
    for step, previous in pairwise(steps):
        if step.action == CONFIRMED:
            first = previous.actor if previous.action == FIRST_CONFIRMED else step.actor
            return list(dict.fromkeys((first, step.actor))), step.at
    return None


def _enter(
    session: Session, document: StoredDocument, kind: str, notice: Notice, event: str, actors: list[str]
) -> Delivery:
    delivery = Delivery(
        document_id=document.id, revision=document.revision, kind=kind, notice=notice, event=event, actors=actors
    )
    delivery.event_id = document.event_id
    delivery.stem = f"{message_id(delivery)}-{slug(notice.company or document.file)}"
    session.add(delivery)
    return delivery


def _event_id_in_format_0001(notice: Notice) -> str:
    """Consumers know the event by it, so its withdrawals and updates must carry it too."""
    from eurex_notices.export.event_types import event_code

    share = notice.isin or hashlib.sha256((notice.company or "").encode()).hexdigest()[:12].upper()
    day = day_of(notice)
    return "-".join(filter(None, [share[:12], event_code(notice), str(day.year) if day else ""]))
