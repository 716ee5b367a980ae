"""Adjustments, made and handed out only while their notice is the confirmed last word on its event."""

import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.events.event import Event
from eurex_notices.adjusting import RequiredInput
from eurex_notices.desk.adjusting import jobs
from eurex_notices.desk.adjusting.books import get_book
from eurex_notices.desk.adjusting.recipes import Recipe, reviewed_event
from eurex_notices.desk.errors import RefusedError
from eurex_notices.desk.events.grouping import members, objection
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.adjustment_tables import StoredAdjustment
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.files import slug
from eurex_notices.desk.store.records import content_of, get, get_document, record
from eurex_notices.desk.store.tables import StoredDocument
from eurex_notices.desk.workers import Worker

Format = Literal["csv", "xlsx", "json"]
Revisions = Mapping[str, int]
"""By the documents' ids."""


def confirmed_event(
    session: Session, document: StoredDocument, revisions: Revisions | None = None
) -> tuple[Event, Revisions]:
    """With the confirmed documents of its event, or with those that an adjustment was made from."""
    if document.status != Status.CONFIRMED:
        raise RefusedError(f"Only a confirmed notice adjusts a book, and document {document.id} is not confirmed")
    if revisions is None:
        others = members(session, document.event_id)
        revisions = {str(other.id): other.revision for other in others if other.status == Status.CONFIRMED}
    documents = [get_document(session, int(number)) for number in revisions]
    for other in documents:
        if other.revision != revisions[str(other.id)]:
            raise RefusedError(f"Document {other.id} has been reopened since: adjust the book again")
    if found := objection(session, document):
        raise RefusedError(found[0])
    return reviewed_event(content_of(other).notice for other in documents), revisions


def inputs_needed(store: Store, worker: Worker, document_id: int, book_id: int | None) -> list[RequiredInput]:
    with store.read() as session:
        event, _ = confirmed_event(session, get_document(session, document_id))
        book = None if book_id is None else store.home.original(get_book(session, book_id).sha256)
    return worker.call(jobs.list_inputs, event, book)


def adjust_book(
    store: Store, worker: Worker, document_id: int, book_id: int, inputs: Mapping[str, str], actor: str
) -> StoredAdjustment:
    given = {key: text.strip() for key, text in inputs.items() if text.strip()}
    with store.read() as session:
        document, book = get_document(session, document_id), get_book(session, book_id)
        event, revisions = confirmed_event(session, document)
    stem = secrets.token_hex(8)
    out = _path(store, stem, "csv")
    outcome = worker.call(jobs.write_adjusted, Recipe(event, given), store.home.original(book.sha256), out)
    with store.write() as session:
        document = get_document(session, document_id)
        confirmed_event(session, document, revisions)
        adjustment = StoredAdjustment(
            document_id=document_id,
            revision=document.revision,
            book_id=book_id,
            inputs=given,
            outcome=outcome | {"documents": revisions},
            stem=stem,
            made_by=actor,
        )
        session.add(adjustment)
        note = ", ".join([book.file, *(f"{key} {text}" for key, text in given.items())])
        record(session, document, actor, "adjusted a book", note=note)
    return adjustment


def adjustments_of(session: Session, document: StoredDocument) -> list[StoredAdjustment]:
    """Those made by the document as it now stands, latest first."""
    query = select(StoredAdjustment).filter_by(document_id=document.id, revision=document.revision)
    return list(session.scalars(query.order_by(StoredAdjustment.id.desc())))


def adjusted_file(store: Store, worker: Worker, adjustment_id: int, file_format: Format) -> tuple[Path, str]:
    """The file, and a name to offer it under. All but the CSV are written when first asked for."""
    with store.read() as session:
        adjustment = get(session, StoredAdjustment, adjustment_id, "adjustment")
        # One of format 0001 was made from its own document alone.
        revisions = adjustment.outcome.get("documents", {str(adjustment.document_id): adjustment.revision})
        event, _ = confirmed_event(session, get_document(session, adjustment.document_id), revisions)
    path = _path(store, adjustment.stem, file_format)
    if not path.exists():
        worker.call(
            jobs.write_adjusted, Recipe(event, adjustment.inputs), store.home.original(adjustment.book.sha256), path
        )
    return path, f"{slug(Path(adjustment.book.file).stem)}-adjusted-{slug(event.notice.company or '')}.{file_format}"


def _path(store: Store, stem: str, file_format: Format) -> Path:
    return store.home.adjustments / f"{stem}.{file_format}"
