"""Whether intake, delivery and the nightly book go on, for a monitor that polls the desk."""

from datetime import timedelta
from typing import Literal

from fastapi import APIRouter
from fastapi.responses import JSONResponse, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from eurex_notices.desk import clock
from eurex_notices.desk.alerts.sending import backlogs
from eurex_notices.desk.day import versions
from eurex_notices.desk.errors import StorageError
from eurex_notices.desk.store.day_tables import Release
from eurex_notices.desk.store.review_tables import Delivery
from eurex_notices.desk.web.api_models import Answer
from eurex_notices.desk.web.context import Desk, TheDesk

router = APIRouter(tags=["desk"])
public = APIRouter()

_OUTBOX_DELAY = timedelta(minutes=5)
_ALERT_DELAY = timedelta(minutes=15)
_NIGHT = timedelta(hours=8)
"""A book has until this hour of the next day to come."""

State = Literal["ok", "stalled"]


class Health(Answer):
    status: State
    checks: dict[str, State]
    problems: dict[str, list[str]] | None = None


@public.get("/health")
def public_health(desk: TheDesk) -> Response:
    """Needs no login, so it gives no reasons: they name files and hosts."""
    return _answer(stalls(desk), with_reasons=False)


@router.get("/health", response_model=Health, responses={503: {"model": Health}})
def read_health(desk: TheDesk) -> Response:
    """503 while `intake`, `delivery` or the nightly `book` has stalled. `/health` says the same without reasons."""
    return _answer(stalls(desk), with_reasons=True)


def stalls(desk: Desk) -> dict[str, list[str]]:
    try:
        with desk.store.read() as session:
            delivery, book = _delivery(session), _book(session)
        book += desk.day.problems()
    except StorageError as error:
        delivery = book = [str(error)]
    return {"intake": desk.inbox.stalls(), "delivery": [*desk.alerts.failures(), *delivery], "book": book}


def _answer(problems: dict[str, list[str]], with_reasons: bool) -> Response:
    checks: dict[str, State] = {name: "stalled" if found else "ok" for name, found in problems.items()}
    is_stalled = any(problems.values())
    health = Health(
        status="stalled" if is_stalled else "ok", checks=checks, problems=problems if with_reasons else None
    )
    return JSONResponse(health.model_dump(exclude_none=True), 503 if is_stalled else 200)


def _delivery(session: Session) -> list[str]:
    long_ago = clock.now() - _OUTBOX_DELAY
    changed_at = func.coalesce(Release.withdrawn_at, Release.released_at)
    waiting = {
        "A confirmed notice": select(Delivery.id).where(Delivery.written.is_(False), Delivery.at < long_ago),
        "A release": select(Release.id).where(Release.outbox_due.is_(True), changed_at < long_ago),
    }
    late = [noun for noun, query in waiting.items() if session.scalar(query.limit(1))]
    return [
        *(f"{noun} has not reached the outbox. See that the folder can be written to." for noun in late),
        *map(str, backlogs(session, _ALERT_DELAY)),
    ]


def _book(session: Session) -> list[str]:
    """A desk that has never had a book expects none."""
    if latest := versions.set_aside_lately(session):
        return [f"The latest book, {latest.file}, was set aside. {latest.problem}"]
    book = versions.last_given(session)
    if book and versions.is_outdated(book, (clock.now() - _NIGHT).astimezone().date()):
        return [f"The latest book shows the close of {book.business_date}. Look why no later one has come."]
    return []
