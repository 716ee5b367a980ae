"""Sentences that reviewers pass as harmless. A wording that was passed in several events is stock on this desk."""

import json
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import Text, delete, func, select, type_coerce, update
from sqlalchemy.orm import Session

from eurex_notices.desk.errors import InvalidInputError, NotFoundError
from eurex_notices.desk.review.saving import save
from eurex_notices.desk.review.sentences import unread_sentences, with_sentences_settled, words_of
from eurex_notices.desk.status import UNDER_REVIEW, Status
from eurex_notices.desk.store.records import SYSTEM, content_of, get, record
from eurex_notices.desk.store.review_tables import PassedSentence
from eurex_notices.desk.store.tables import Content, StoredDocument
from normalize.schema import Notice

EVENTS_NEEDED = 3


@dataclass(frozen=True)
class Wording:
    id: int
    """That of its first pass."""
    wording: str
    example: str
    documents: list[int]
    events: int
    passed_by: list[str]
    methods: frozenset[str]

    @property
    def is_stock(self) -> bool:
        return self.events >= EVENTS_NEEDED


def wordings(session: Session, among: Collection[str] | None = None) -> list[Wording]:
    """Only passes in confirmed documents count, so the four-eyes rule covers them, and reopening takes them back."""
    query = (
        select(PassedSentence, StoredDocument.event_id)
        .join(StoredDocument)
        .where(PassedSentence.counts, StoredDocument.status == Status.CONFIRMED)
        .order_by(PassedSentence.id)
    )
    passes: dict[str, list[PassedSentence]] = defaultdict(list)
    events: dict[str, set[int | None]] = defaultdict(set)
    for passed, event_id in session.execute(query if among is None else query.where(PassedSentence.wording.in_(among))):
        passes[passed.wording].append(passed)
        events[passed.wording].add(event_id)
    return [
        Wording(
            found[0].id,
            wording,
            found[-1].raw,
            sorted({passed.document_id for passed in found}),
            len(events[wording]),
            sorted({passed.passed_by for passed in found}),
            frozenset(method for passed in found for method in passed.methods.split()),
        )
        for wording, found in passes.items()
    ]


def passes_in(session: Session, document_id: int) -> dict[str, str]:
    """Who passed each sentence, by its words."""
    query = select(PassedSentence.raw, PassedSentence.passed_by).filter_by(document_id=document_id)
    return {passed.raw: passed.passed_by for passed in session.execute(query)}


def settled(session: Session, document_id: int, notice: Notice, as_read: Notice) -> Notice:
    if not unread_sentences(notice):
        return notice
    own = _wordings_of(notice)
    # "Strikes stay as they are" is harmless beside a basket, and news under an R-factor.
    stock = {found.wording for found in wordings(session, own) if found.is_stock and _methods(notice) <= found.methods}
    return with_sentences_settled(notice, as_read, passes_in(session, document_id), stock)


def set_passed(session: Session, document: StoredDocument, actor: str, pointer: str, is_harmless: bool) -> None:
    notice = content_of(document).notice
    item = unread_sentences(notice).get(pointer)
    if item is None:
        raise InvalidInputError(f"{pointer[:80]!r} is no unread sentence of this document")
    words = words_of(item)
    if is_harmless == (words in passes_in(session, document.id)):
        return
    if is_harmless:
        methods, wording = " ".join(sorted(_methods(notice))), item.wording or words
        session.add(
            PassedSentence(document_id=document.id, raw=words, wording=wording, methods=methods, passed_by=actor)
        )
    else:
        session.execute(delete(PassedSentence).filter_by(document_id=document.id, raw=words))
    record(session, document, actor, "passed a sentence as harmless" if is_harmless else "took back a pass", note=words)


def remove_wording(session: Session, actor: str, wording_id: int) -> None:
    """Its count starts again. Documents that are confirmed stay as they are."""
    passed = get(session, PassedSentence, wording_id, "wording")
    if not passed.counts:
        raise NotFoundError(f"Wording {wording_id} has been removed already")
    record(session, None, actor, "removed a wording from the desk's stock", note=passed.raw)
    session.execute(update(PassedSentence).filter_by(wording=passed.wording).values(counts=False))
    _settle_open_documents(session, passed.wording)


def follow_status(session: Session, document: StoredDocument) -> None:
    """Confirming or reopening a document can make or unmake stock, for the documents that wait too."""
    for wording in set(session.scalars(select(PassedSentence.wording).filter_by(document_id=document.id, counts=True))):
        _settle_open_documents(session, wording)


def _settle_open_documents(session: Session, wording: str) -> None:
    has_it = func.instr(type_coerce(Content.notice, Text), json.dumps(wording, ensure_ascii=False)) > 0
    query = select(StoredDocument).join(Content).where(StoredDocument.status.in_(UNDER_REVIEW), has_it)
    for document in session.scalars(query).all():
        content = content_of(document)
        notice = settled(session, document.id, content.notice, content.as_read)
        # A first confirmation need not lapse because a warning would go, but must if one comes back.
        is_needless = document.status == Status.SECOND_REVIEW and _warnings(notice) <= _warnings(content.notice)
        if notice != content.notice and not is_needless:
            content.notice = notice
            record(session, document, SYSTEM, "held it against the desk's stock sentences")
            save(session, document, Status.REVIEW)


def _warnings(notice: Notice) -> int:
    return sum(finding.severity == "warning" for finding in notice.findings)


def _wordings_of(notice: Notice) -> set[str]:
    return {item.wording for item in unread_sentences(notice).values() if item.wording}


def _methods(notice: Notice) -> set[str]:
    return {step.method for step in notice.steps}
