"""Writes the ledger's entries to the outbox: confirmed notices, their withdrawals and their replacements.

The commit that makes an entry also marks its document as due here, so a crash or a full disk only delays this.
"""

import json
from collections.abc import Sequence
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.events.event import Event
from eurex_notices.desk.events.arrival_order import numbered_by_arrival
from eurex_notices.desk.review.deliveries import (
    WITHDRAWAL,
    catch_up,
    deliveries_in_event,
    deliveries_of,
    message_id,
)
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.files import write_atomically
from eurex_notices.desk.store.records import get_document
from eurex_notices.desk.store.review_tables import Delivery
from eurex_notices.desk.store.tables import StoredDocument
from normalize.schema import Notice


def flush_outbox(store: Store) -> None:
    with store.read() as session:
        due = session.scalars(select(StoredDocument.id).where(StoredDocument.outbox_due.is_(True))).all()
    for document_id in due:
        with store.write() as session:
            document = get_document(session, document_id)
            if document.outbox_due:
                _update_files(store, session, document)
                document.outbox_due = False


def _update_files(store: Store, session: Session, document: StoredDocument) -> None:
    catch_up(session, document)
    own = deliveries_of(session, document)
    # Values that have been withdrawn are taken out of the outbox, or never put there.
    valid = [delivery for delivery in own if delivery.kind == WITHDRAWAL or delivery is own[-1]]
    for path in store.home.outbox.glob(f"{document.id:06d}-r*"):
        if not any(path.name.startswith(delivery.stem) for delivery in valid):
            path.unlink(missing_ok=True)
    for delivery in own:
        if delivery in valid and not delivery.written:
            before = [other for other in deliveries_in_event(session, delivery.event_id) if other.id < delivery.id]
            for suffix, data in (_message(document, delivery, before), _json(document, delivery, before)):
                write_atomically(store.home.outbox / (delivery.stem + suffix), data)
        delivery.written = True


def _message(document: StoredDocument, delivery: Delivery, before: Sequence[Delivery]) -> tuple[str, bytes]:
    """It speaks of the whole event, as the documents that stand confirmed have it."""
    from eurex_notices.export import to_seev031, to_seev039

    latest = {entry.document_id: entry for entry in (*before, delivery)}
    standing = numbered_by_arrival(entry.notice for _, entry in sorted(latest.items()) if entry.kind != WITHDRAWAL)
    own, earlier = message_id(delivery), _last_notification(before)
    remarks = [
        f"{_verb(delivery).capitalize()} by {' and '.join(delivery.actors)} at {_time(delivery)}.",
        f"Source file: {document.file}, SHA-256 {document.sha256}.",
        delivery.reason or "",
    ]
    # Once a document is dismissed or moved away, the rest of its event holds again.
    is_gone = document.status == Status.DISMISSED or document.event_id != delivery.event_id
    is_withdrawn = delivery.kind == WITHDRAWAL and not (standing and is_gone)
    # To take back the news of a cancellation is not to cancel the event once more.
    withdrawn = delivery.notice.model_copy(update={"event_status": "scheduled"})
    event = Event.of([withdrawn] if is_withdrawn else standing, delivery.event)
    if is_withdrawn or event.cancelled:
        return ".seev039.xml", to_seev039(event, message_id=own, cancels=earlier, remarks=remarks)
    return ".seev031.xml", to_seev031(event, message_id=own, replaces=earlier, remarks=remarks)


def _json(document: StoredDocument, delivery: Delivery, before: Sequence[Delivery]) -> tuple[str, bytes]:
    notice, suffix, verb = delivery.notice, ".json", _verb(delivery)
    earlier = _last_notification([entry for entry in before if entry.document_id == document.id])
    facts: dict[str, Any] = {
        "type": delivery.kind,
        "id": message_id(delivery),
        "event": delivery.event,
        "document": document.id,
        "revision": delivery.revision,
        f"{verb}_by": delivery.actors,
        f"{verb}_at": _time(delivery),
        "file": document.file,
        "sha256": document.sha256,
    }
    if delivery.kind == WITHDRAWAL:
        # To a consumer that takes every JSON file for a Notice, this is one that adjusts nothing.
        notice, suffix = Notice(kind="other", company=notice.company, isin=notice.isin), ".withdrawal.json"
        facts |= {"withdraws": earlier, "reason": delivery.reason}
    else:
        facts["replaces"] = earlier
    content = notice.model_dump(mode="json") | {"delivery": facts}
    return suffix, json.dumps(content, indent=2, ensure_ascii=False).encode()


def _last_notification(deliveries: Sequence[Delivery]) -> str | None:
    return next((message_id(entry) for entry in reversed(deliveries) if entry.kind != WITHDRAWAL), None)


def _verb(delivery: Delivery) -> str:
    return "withdrawn" if delivery.kind == WITHDRAWAL else "confirmed"


def _time(delivery: Delivery) -> str:
    return delivery.at.isoformat(timespec="seconds")
