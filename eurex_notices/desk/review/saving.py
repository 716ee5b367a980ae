"""The one way in which a changed document is saved, so that its event, the queue and the archive keep in step."""

from sqlalchemy import delete
from sqlalchemy.orm import Session

from eurex_notices.desk.events.grouping import group, members, objection, siblings
from eurex_notices.desk.review.concerns import concerns_of
from eurex_notices.desk.review.deliveries import confirmation_of, follow_move
from eurex_notices.desk.status import UNDER_REVIEW, Status
from eurex_notices.desk.store.queue import index_document
from eurex_notices.desk.store.records import SYSTEM
from eurex_notices.desk.store.tables import ConfirmedIsin, Content, StoredDocument, StoredEvent
from eurex_notices.desk.values.pointers import isins_in
from normalize.schema import Notice

_REPEATED_FIELDS = ("kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status")


def save(session: Session, document: StoredDocument, status: Status, *, regroup: bool = False) -> None:
    if Status.CONFIRMED in (status, document.status):
        document.outbox_due = True
        session.execute(delete(ConfirmedIsin).where(ConfirmedIsin.document_id == document.id))
    if status == Status.CONFIRMED and document.content:
        session.add_all(ConfirmedIsin(isin=isin, document_id=document.id) for isin in isins_in(document.content.notice))
    if status != Status.SECOND_REVIEW:
        document.first_reviewer = None
    document.status = status
    document.revision += 1
    former_event = document.event_id
    if regroup:
        group(session, document)
        follow_move(session, document, former_event, SYSTEM)
    if document.event_id is None:
        index_document(session, document)
    for event_id in {former_event, document.event_id}:
        refresh_event(session, event_id)


def refresh_event(session: Session, event_id: int | None) -> None:
    """A change to one document can start or end a disagreement in its twin."""
    contents = {document: document.content for document in members(session, event_id) if document.content}
    # A postponement often names no date, and is as urgent as the event that it stops.
    days = [content.notice.effective_date for other, content in contents.items() if other.status != Status.DISMISSED]
    event_day = min(filter(None, days), default=None)
    for document, content in contents.items():
        _summarize(session, document, content)
        index_document(session, document, _search_words(content.notice), event_day)
    if event := session.get(StoredEvent, event_id) if event_id else None:
        event.needs_summary = True


def _search_words(notice: Notice) -> list[str]:
    """What a notice is looked for by, beside its company and affected products."""
    words = [notice.new_name, *sorted(isins_in(notice)), *(successor.code for successor in notice.successors)]
    words += [code for change in notice.reference_changes for code in (change.code_old, change.code_new)]
    return [word for word in words if word]


def _summarize(session: Session, document: StoredDocument, content: Content) -> None:
    notice = content.notice
    for name in _REPEATED_FIELDS:
        setattr(document, name, getattr(notice, name))
    document.actions = " ".join(notice.actions)
    document.products = " ".join(product.code for product in notice.products)
    others = siblings(session, document) if document.status in UNDER_REVIEW else []
    findings = [concern.finding for concern in concerns_of(content, others) if concern.is_open]
    document.errors = sum(finding.severity == "error" for finding in findings)
    document.warnings = len(findings) - document.errors
    document.first_finding = findings[0].message if findings else None
    document.confirmed_by = document.confirmed_at = document.blocked = None
    if document.status == Status.CONFIRMED:
        if confirmation := confirmation_of(session, document):
            document.confirmed_by, document.confirmed_at = " and ".join(confirmation[0]), confirmation[1]
        if found := objection(session, document):
            document.blocked = found[0]
    document.updates_confirmed = any(
        other.document.status == Status.CONFIRMED and other.relation in ("earlier", "related") for other in others
    )
