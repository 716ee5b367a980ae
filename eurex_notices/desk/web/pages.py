"""The queue and the adjustment page."""

from typing import Annotated, get_args
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Request
from fastapi.responses import RedirectResponse, Response

from eurex_notices.desk import clock
from eurex_notices.desk.adjusting import adjustments, books
from eurex_notices.desk.day import samples
from eurex_notices.desk.events.grouping import objection
from eurex_notices.desk.review.four_eyes import requests_on_documents
from eurex_notices.desk.status import Status
from eurex_notices.desk.store import queue
from eurex_notices.desk.store.records import four_eyes, get_document
from eurex_notices.desk.web.api_models import QueueFilters
from eurex_notices.desk.web.context import TheDesk, User
from eurex_notices.desk.web.day_pages import start_page
from eurex_notices.desk.web.rendering import render_in_frame
from normalize.schema import Action, Kind

router = APIRouter()


@router.get("/")
def queue_page(request: Request, desk: TheDesk, filters: Annotated[QueueFilters, Query()]) -> Response:
    if not request.query_params:
        return start_page(request, desk)
    chosen = {"view": filters.view} | filters.model_dump(mode="json", exclude_defaults=True, exclude={"after"})
    with desk.store.read() as session:
        page = queue.find(session, filters.query())
        requests, needs_two = requests_on_documents(session), four_eyes(session)
    return render_in_frame(
        request,
        "queue.html",
        documents=page.documents,
        requests=requests,
        four_eyes=needs_two,
        filters=filters,
        is_filtered=bool(chosen.keys() - {"view"}),
        first_page=f"/?{urlencode(chosen)}",
        next_page=page.next_after and f"/?{urlencode(chosen | {'after': page.next_after})}",
        choices={"kind": get_args(Kind), "action": get_args(Action), "findings": get_args(queue.FindingsFilter)},
        inbox=desk.inbox.intake.folder.path,
        problems=desk.problems(),
    )


@router.post("/samples")
def load_samples(desk: TheDesk, user: User) -> Response:
    samples.load_samples(desk.store, desk.adjuster, user.name, clock.today())
    return RedirectResponse("/", 303)


@router.get("/documents/{document_id}/adjust")
def adjust_page(request: Request, desk: TheDesk, document_id: int, result: int | None = None) -> Response:
    with desk.store.read() as session:
        document = get_document(session, document_id)
        if document.status != Status.CONFIRMED or objection(session, document):
            # That page says why, and leads to the document in the way.
            return RedirectResponse(f"/documents/{document_id}", 303)
        earlier = adjustments.adjustments_of(session, document)
        shown = next((adjustment for adjustment in earlier if adjustment.id == result), None)
        offered = list(dict.fromkeys([*([shown.book] if shown else []), *books.recent_books(session)]))
        return render_in_frame(request, "adjust.html", document=document, books=offered, earlier=earlier, shown=shown)
