"""The JSON API for documents. The review page makes its changes through it too."""

from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Literal

from fastapi import APIRouter, Query, UploadFile
from fastapi.responses import FileResponse, Response
from sqlalchemy.orm import Session

from eurex_notices.desk.errors import RefusedError, StorageError
from eurex_notices.desk.events.grouping import Sibling, objection, siblings
from eurex_notices.desk.inbox.intake import take_in
from eurex_notices.desk.inbox.origins import origins_of, parts_of
from eurex_notices.desk.outbox import flush_outbox
from eurex_notices.desk.review.concerns import concerns_of
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.review.four_eyes import pending_on
from eurex_notices.desk.review.workflow import Review
from eurex_notices.desk.store import queue
from eurex_notices.desk.store.files import slug
from eurex_notices.desk.store.records import content_of, get_document, history_of
from eurex_notices.desk.store.tables import StoredDocument
from eurex_notices.desk.web import api_models as models
from eurex_notices.desk.web import review_models as bodies
from eurex_notices.desk.web.context import TheDesk, User
from eurex_notices.export import ExportError, to_csv, to_message, to_xlsx

router = APIRouter(prefix="/documents", tags=["documents"])

_BYTES = "application/octet-stream"


@router.post("", status_code=202)
def upload_documents(desk: TheDesk, user: User, file: list[UploadFile]) -> list[models.Received]:
    """Each file is stored at once and read in the background: its status is `reading` until then."""
    arrivals = [take_in(desk.store, upload.file, upload.filename or "", user.name) for upload in file]
    return [models.Received.model_validate(arrival) for arrival in arrivals]


@router.get("")
def list_documents(desk: TheDesk, filters: Annotated[models.QueueFilters, Query()]) -> models.DocumentList:
    with desk.store.read() as session:
        page = queue.find(session, filters.query())
        documents = [models.DocumentSummary.model_validate(document) for document in page.documents]
    return models.DocumentList(documents=documents, next=None if page.next_after is None else str(page.next_after))


@router.get("/{document_id}")
def read_document(desk: TheDesk, document_id: int) -> bodies.ReviewedDocument:
    with desk.store.read() as session:
        return _detail(session, get_document(session, document_id))


@router.get("/{document_id}/history")
def read_history(desk: TheDesk, document_id: int) -> list[models.HistoryLine]:
    with desk.store.read() as session:
        entries = history_of(session, get_document(session, document_id).id)
        return [models.HistoryLine.model_validate(entry) for entry in entries]


@router.get("/{document_id}/original", response_class=FileResponse)
def download_original(desk: TheDesk, document_id: int) -> Response:
    with desk.store.read() as session:
        document = get_document(session, document_id)
        path = desk.store.home.original(document.sha256)
        # As an attachment of no type, so that a saved web page never runs under the desk's origin.
        return FileResponse(path, media_type=_BYTES, filename=document.file, stat_result=path.stat())


@router.get("/{document_id}/export", response_class=FileResponse)
def export_notice(desk: TheDesk, document_id: int, format: Literal["json", "csv", "xlsx", "xml"] = "json") -> Response:
    """`xml` is ISO 20022: seev.031, or seev.039 for a cancelled event."""
    with desk.store.read() as session:
        document = get_document(session, document_id)
        notice = content_of(document).notice
    writer = {"csv": to_csv, "xlsx": to_xlsx, "xml": to_message}.get(format)
    try:
        data = writer(notice) if writer else notice.model_dump_json(indent=2)
    except ExportError as error:
        raise RefusedError(f"Not exported: {error}") from None
    name = f"{document.id}-{slug(notice.company or document.file)}-{document.status}.{format}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(data, headers=headers, media_type=_BYTES)


@router.patch("/{document_id}")
def correct(desk: TheDesk, user: User, document_id: int, body: bodies.Corrections) -> bodies.ReviewedDocument:
    """Replace a value, or add or remove a row. The checks run again."""
    edits = [Edit(**dict(edit)) for edit in body.edits]
    return _change(desk, user, document_id, body, lambda review: review.correct(edits))


@router.post("/{document_id}/acknowledge")
def acknowledge(desk: TheDesk, user: User, document_id: int, body: bodies.Acknowledgement) -> bodies.ReviewedDocument:
    return _change(desk, user, document_id, body, lambda review: review.acknowledge(body.acknowledge))


@router.post("/{document_id}/pass")
def pass_sentences(desk: TheDesk, user: User, document_id: int, body: bodies.Passing) -> bodies.ReviewedDocument:
    """Pass unread sentences as harmless. Their warnings go, from the event and its release too."""
    return _change(desk, user, document_id, body, lambda review: review.pass_sentences(body.sentences, body.harmless))


@router.post("/{document_id}/confirm")
def confirm(desk: TheDesk, user: User, document_id: int, body: bodies.Acknowledgement) -> bodies.ReviewedDocument:
    """Refused while there is an error, or a warning that is not acknowledged."""

    def acknowledge_and_confirm(review: Review) -> None:
        review.acknowledge(body.acknowledge)
        review.confirm()

    return _change(desk, user, document_id, body, acknowledge_and_confirm)


@router.post("/{document_id}/dismiss")
def dismiss(desk: TheDesk, user: User, document_id: int, body: bodies.Reasoned) -> bodies.ReviewedDocument:
    """Under the four-eyes rule, the first call only asks for it, and one by another account carries it out."""
    return _change(desk, user, document_id, body, lambda review: review.dismiss(body.reason))


@router.post("/{document_id}/reopen")
def reopen(desk: TheDesk, user: User, document_id: int, body: bodies.Reasoned) -> bodies.ReviewedDocument:
    """Withdraws what was delivered. Under the four-eyes rule, the first call only asks for it."""
    return _change(desk, user, document_id, body, lambda review: review.reopen(body.reason))


@router.post("/{document_id}/decline")
def decline(desk: TheDesk, user: User, document_id: int, body: bodies.Commented) -> bodies.ReviewedDocument:
    """Turn down a request to dismiss or reopen, or take back your own."""
    return _change(desk, user, document_id, body, lambda review: review.decline(body.comment))


@router.post("/{document_id}/send-back")
def send_back(desk: TheDesk, user: User, document_id: int, body: bodies.Commented) -> bodies.ReviewedDocument:
    """Return it to the first reviewer, whose confirmation lapses. A colleague must give a comment."""
    return _change(desk, user, document_id, body, lambda review: review.send_back(body.comment))


@router.post("/{document_id}/reread")
def reread(desk: TheDesk, user: User, document_id: int, body: bodies.AtRevision) -> bodies.ReviewedDocument:
    """Read the original again, keeping every correction. Also retries an unreadable file."""
    return _change(desk, user, document_id, body, Review.reread)


@router.post("/{document_id}/vouch")
def vouch(desk: TheDesk, user: User, document_id: int, body: bodies.Vouching) -> bodies.ReviewedDocument:
    """Lift the error of a page that two readings have left unread, after entering what it says."""
    return _change(desk, user, document_id, body, lambda review: review.vouch(body.key, body.note))


@router.post("/{document_id}/regroup")
def regroup(desk: TheDesk, user: User, document_id: int, body: bodies.Regrouping) -> bodies.ReviewedDocument:
    return _change(desk, user, document_id, body, lambda review: review.regroup(body.join_document))


def _change(
    desk: TheDesk, user: User, document_id: int, body: bodies.AtRevision, step: Callable[[Review], None]
) -> bodies.ReviewedDocument:
    with desk.store.write() as session:
        review = Review.at_revision(session, document_id, body.revision, user.name)
        step(review)
        detail = _detail(session, review.document)
    # The change stands. The inbox service tries the outbox again, and shows the cause on the queue page.
    with suppress(StorageError):
        flush_outbox(desk.store)
    return detail


def _detail(session: Session, document: StoredDocument) -> bodies.ReviewedDocument:
    detail = bodies.ReviewedDocument.model_validate(document)
    detail.origins = list(map(models.PartLink.model_validate, origins_of(session, document.id)))
    detail.parts = list(map(models.PartLink.model_validate, parts_of(session, document.id)))
    if proposal := pending_on(session, document):
        detail.request = bodies.Request.model_validate(proposal)
    if content := document.content:
        others = siblings(session, document)
        detail.notice = content.notice
        detail.findings = [
            models.OpenFinding(**dict(concern.finding), key=concern.key, acknowledged_by=concern.acknowledged_by)
            for concern in concerns_of(content, others)
        ]
        detail.related = [_related(sibling) for sibling in others]
        detail.objection = found[0] if (found := objection(session, document)) else None
    return detail


def _related(sibling: Sibling) -> models.RelatedDocument:
    differences = [
        {
            "label": difference.label,
            "path": difference.here and difference.here.path,
            "here": difference.here and difference.here.value,
            "there": difference.there and difference.there.value,
        }
        for difference in sibling.differences
    ]
    other = sibling.document
    return models.RelatedDocument(id=other.id, status=other.status, relation=sibling.relation, differences=differences)
