"""Adjustments, made and handed out only while their notice is the confirmed last word on its event."""

import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.adjusting import RequiredInput
from eurex_notices.desk.adjusting import jobs
from eurex_notices.desk.adjusting.books import get_book
from eurex_notices.desk.errors import RefusedError
from eurex_notices.desk.events.grouping import objection
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.files import slug
from eurex_notices.desk.store.records import content_of, get, get_document, record
from eurex_notices.desk.store.tables import StoredAdjustment, StoredDocument
from eurex_notices.desk.workers import Worker
from normalize.schema import Notice

Format = Literal["csv", "xlsx", "json"]


def confirmed_notice(session: Session, document: StoredDocument, revision: int | None = None) -> Notice:
    if document.status != Status.CONFIRMED:
        raise RefusedError(f"Only a confirmed notice adjusts a book, and document {document.id} is not confirmed")
    if revision not in (None, document.revision):
        raise RefusedError(f"Document {document.id} has been reopened since: adjust the book again")
    if found := objection(session, document):
        raise RefusedError(found[0])
    return content_of(document).notice


def inputs_needed(store: Store, worker: Worker, document_id: int, book_id: int | None) -> list[RequiredInput]:
    with store.read() as session:
        notice = confirmed_notice(session, get_document(session, document_id))
        book = None if book_id is None else store.home.original(get_book(session, book_id).sha256)
    return worker.call(jobs.list_inputs, notice, book)


def adjust_book(
    store: Store, worker: Worker, document_id: int, book_id: int, inputs: Mapping[str, str], actor: str
) -> StoredAdjustment:
    given = {key: text.strip() for key, text in inputs.items() if text.strip()}
    with store.read() as session:
        document, book = get_document(session, document_id), get_book(session, book_id)
        notice, revision = confirmed_notice(session, document), document.revision
    stem = secrets.token_hex(8)
    out = _path(store, stem, "csv")
    outcome = worker.call(jobs.write_adjusted, notice, store.home.original(book.sha256), given, out)
    with store.write() as session:
        document = get_document(session, document_id)
        confirmed_notice(session, document, revision)
        adjustment = StoredAdjustment(
            document_id=document_id,
            revision=revision,
            book_id=book_id,
            inputs=given,
            outcome=outcome,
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
        notice = confirmed_notice(session, get_document(session, adjustment.document_id), adjustment.revision)
    path = _path(store, adjustment.stem, file_format)
    if not path.exists():
        worker.call(jobs.write_adjusted, notice, store.home.original(adjustment.book.sha256), adjustment.inputs, path)
    return path, f"{slug(Path(adjustment.book.file).stem)}-adjusted-{slug(notice.company or '')}.{file_format}"


def _path(store: Store, stem: str, file_format: Format) -> Path:
    return store.home.adjustments / f"{stem}.{file_format}"
