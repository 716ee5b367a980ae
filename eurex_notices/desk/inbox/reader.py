"""Reads the documents whose status is `reading`. That status is the job queue, so a crash loses no job."""

import logging
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from filelock import Timeout
from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.desk.errors import StorageError
from eurex_notices.desk.inbox.jobs import Reading, Unpacked
from eurex_notices.desk.inbox.origins import origins_of
from eurex_notices.desk.inbox.unpacking import keep_files, store_parts
from eurex_notices.desk.review.corrections import keep_corrections, rechecked
from eurex_notices.desk.review.known_products import with_known_products
from eurex_notices.desk.review.learned_words import learned_pairs
from eurex_notices.desk.review.saving import save
from eurex_notices.desk.review.stock import settled
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.records import SYSTEM, get_document, record
from eurex_notices.desk.store.tables import ConfirmedIsin, Content, StoredDocument
from eurex_notices.desk.workers import JobFailedError, Worker, WorkerDiedError

log = logging.getLogger(__name__)

ReadJob = Callable[[Path, Collection[str], bool, Sequence[tuple[str, str]]], Reading | Unpacked]

_CLAIM_LOCKS = 64


def unread(store: Store, limit: int | None = None) -> list[int]:
    query = select(StoredDocument.id).where(StoredDocument.status == Status.READING).order_by(StoredDocument.id)
    with store.read() as session:
        return list(session.scalars(query.limit(limit)))


def known_isins(session: Session) -> frozenset[str]:
    return frozenset(session.scalars(select(ConfirmedIsin.isin).distinct()))


def read_next(store: Store, worker: Worker, job: ReadJob) -> StoredDocument | None:
    """Read one document that no other thread or instance is reading, if there is one."""
    for document_id in unread(store, _CLAIM_LOCKS):
        claim = store.lock(f"reading-{document_id % _CLAIM_LOCKS}")
        with store.storage_errors():
            try:
                claim.acquire(blocking=False)
            except Timeout:
                continue
        try:
            if document := _read(store, worker, job, document_id):
                return document
        finally:
            claim.release()
    return None


def store_reading(session: Session, document: StoredDocument, reading: Reading) -> None:
    notice, content = with_known_products(session, document.id, reading.notice, reading.text), document.content
    if content and content.corrected:
        notice = rechecked(keep_corrections(notice, content.notice, content.as_read, content.corrected))
    notice = settled(session, document.id, notice, reading.notice)
    if content is None:
        content = document.content = Content(corrected=[], acknowledged={})
    content.notice, content.as_read = notice, reading.notice
    content.text, content.rotations, content.words = reading.text, reading.rotations, reading.words
    document.reason = None
    record(session, document, SYSTEM, "read it, keeping the corrections" if content.corrected else "read it")
    save(session, document, Status.REVIEW, regroup=True)


def _read(store: Store, worker: Worker, job: ReadJob, document_id: int) -> StoredDocument | None:
    with store.read() as session:
        document = get_document(session, document_id)
        if document.status != Status.READING:
            return None
        original = store.home.original(document.sha256)
        arguments = original, known_isins(session), document.readings > 0, learned_pairs(session)
        is_part = bool(origins_of(session, document_id))
    outcome = _run(worker, job, arguments)
    if is_part and isinstance(outcome, Unpacked):  # Parting it again might never end.
        outcome = "Notices share its pages in a way that cannot be parted. Save each as a file of its own"
    if worker.closed and isinstance(outcome, str):
        return None
    try:
        return _finish(store, document_id, outcome)
    except StorageError:
        raise
    except Exception as error:
        # Left unread, it would be tried again for ever, ahead of every later document.
        log.exception("Document %d was read, but cannot be stored", document_id)
        return _finish(store, document_id, f"What was read cannot be stored ({type(error).__name__}); see the log")


def _finish(store: Store, document_id: int, outcome: Reading | Unpacked | str) -> StoredDocument:
    hashes = keep_files(store, outcome) if isinstance(outcome, Unpacked) else []
    with store.write() as session:
        document = get_document(session, document_id)
        document.readings += 1
        if isinstance(outcome, Reading):
            store_reading(session, document, outcome)
        elif isinstance(outcome, Unpacked):
            store_parts(session, document, outcome, hashes)
        else:
            # The store's name for the file means nothing to a reviewer.
            _set_aside(session, document, outcome.replace(str(store.home.original(document.sha256)), document.file))
        return document


def _run(worker: Worker, job: ReadJob, arguments: tuple[object, ...]) -> Reading | Unpacked | str:
    """The reading, or why there is none."""
    try:
        try:
            return worker.call(job, *arguments)
        except WorkerDiedError:
            return worker.call(job, *arguments)
    except JobFailedError as error:
        return str(error)


def _set_aside(session: Session, document: StoredDocument, reason: str) -> None:
    document.reason = reason
    record(session, document, SYSTEM, "could not read it", note=reason)
    save(session, document, Status.REVIEW if document.content else Status.UNREADABLE)
