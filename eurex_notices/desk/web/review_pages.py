"""The review page."""

from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import parse_qsl, urlsplit

from fastapi import APIRouter, Query, Request
from fastapi.responses import RedirectResponse, Response
from pydantic import ValidationError
from sqlalchemy.orm import Session

from eurex_notices.desk.errors import NotFoundError
from eurex_notices.desk.events.grouping import objection, siblings
from eurex_notices.desk.inbox import jobs
from eurex_notices.desk.inbox.origins import origins_of, parts_of
from eurex_notices.desk.review.changes import Changes
from eurex_notices.desk.review.concerns import concerns_of
from eurex_notices.desk.review.deliveries import confirmation_of, deliveries_of
from eurex_notices.desk.review.four_eyes import pending_on
from eurex_notices.desk.review.learned_words import CONCEPTS
from eurex_notices.desk.review.sentences import unread_sentences, words_of
from eurex_notices.desk.review.stock import passes_in
from eurex_notices.desk.review.workflow import EDIT_ACTIONS, SENT_BACK, VOUCHED
from eurex_notices.desk.status import UNDER_REVIEW, Status
from eurex_notices.desk.store import queue
from eurex_notices.desk.store.account_tables import Account
from eurex_notices.desk.store.records import content_of, four_eyes, get_document, history_of
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent
from eurex_notices.desk.web.api_models import QueueFilters
from eurex_notices.desk.web.context import TheDesk, User
from eurex_notices.desk.web.guard import local_path
from eurex_notices.desk.web.rendering import render, render_in_frame
from eurex_notices.desk.web.sheet import Sheet, editor_of
from eurex_notices.desk.workers import Worker

router = APIRouter()


@router.get("/documents/{document_id}")
def review_page(request: Request, desk: TheDesk, user: User, document_id: int) -> Response:
    with desk.store.read() as session:
        document = get_document(session, document_id)
        if document.content is None or document.status == Status.READING:
            return render_in_frame(request, "unread.html", **_standing(session, document))
        return render_in_frame(request, "review.html", concepts=CONCEPTS, **_panel(session, document, user))


@router.get("/documents/{document_id}/panel")
def review_panel(request: Request, desk: TheDesk, user: User, document_id: int) -> Response:
    with desk.store.read() as session:
        return render(request, "panel.html", **_panel(session, get_document(session, document_id), user))


@router.get("/documents/{document_id}/next")
def next_document(
    desk: TheDesk,
    user: User,
    document_id: int,
    listing: Annotated[str, Query(alias="list")] = "/",
    beyond: bool = False,
) -> Response:
    """`list` is the page that the reviewer came from: its filters hold. Once they leave nothing, that page follows
    or, with `beyond`, the rest of the queue. Work that began on an event's page ends there.
    """
    listing, filters = local_path(listing), QueueFilters()
    if beyond and listing.startswith("/events/"):
        return RedirectResponse(listing, 303)
    with suppress(ValidationError):
        filters = QueueFilters.model_validate(dict(parse_qsl(urlsplit(listing).query)))
    with desk.store.read() as session:
        document = get_document(session, document_id)
        following = queue.next_to_review(session, document, user.name, filters.query())
        if beyond and following is None:
            following = queue.next_to_review(session, document, user.name)
        return RedirectResponse(f"/documents/{following.id}" if following else listing, 303)


@router.get("/documents/{document_id}/pages/{number}")
def page_image(desk: TheDesk, document_id: int, number: int) -> Response:
    with desk.store.read() as session:
        document = get_document(session, document_id)
        rotations = content_of(document).rotations
    if not 1 <= number <= len(rotations):
        raise NotFoundError(f"Document {document_id} has no page {number}")
    image = _rendered(desk.renderer, desk.store.home.original(document.sha256), number, rotations[number - 1])
    media_type = "image/png" if image.startswith(b"\x89PNG") else "image/jpeg"
    return Response(image, media_type=media_type, headers={"Cache-Control": "private, max-age=3600"})


@lru_cache(maxsize=48)
def _rendered(renderer: Worker, original: Path, number: int, rotation: int) -> bytes:
    return renderer.call(jobs.render, original, number, rotation)


def _standing(session: Session, document: StoredDocument) -> dict[str, Any]:
    """What is shown of any document, read or not."""
    return {
        "document": document,
        "history": history_of(session, document.id),
        "four_eyes": four_eyes(session),
        "proposal": pending_on(session, document),
        "origins": origins_of(session, document.id),
        "parts": parts_of(session, document.id),
    }


def _panel(session: Session, document: StoredDocument, user: Account) -> dict[str, Any]:
    content, standing = content_of(document), _standing(session, document)
    others = siblings(session, document)
    concerns = concerns_of(content, others)
    earlier = [sibling for sibling in others if sibling.relation in ("earlier", "related")]
    history = standing["history"]
    passes, sentences = passes_in(session, document.id), unread_sentences(content.notice)
    return standing | {
        "editable": document.status in UNDER_REVIEW and not user.read_only,
        "sheet": Sheet(content.notice, concerns),
        "editor_of": editor_of,
        "concerns": concerns,
        "changes": Changes(content.as_read, content.notice, content.text),
        "passed": {pointer: by for pointer, item in sentences.items() if (by := passes.get(words_of(item)))},
        "correctors": sorted({entry.actor for entry in history if entry.action in EDIT_ACTIONS.values()}),
        "vouchings": [entry for entry in history if entry.action == VOUCHED],
        "sent_back": next((entry for entry in history if entry.action == SENT_BACK and document.returned_to), None),
        "confirmation": confirmation_of(session, document),
        "deliveries": deliveries_of(session, document),
        "siblings": others,
        "predecessor": earlier[-1] if earlier else None,
        "may_be_event": session.get_one(StoredEvent, document.event_id).may_be_event,
        "objection": objection(session, document),
    }
