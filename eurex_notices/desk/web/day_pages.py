"""The start page, an event's page and the standing book's page."""

from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any, Literal

from fastapi import APIRouter, Request
from fastapi.responses import Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.books.columns import HEADINGS
from eurex_notices.desk import clock
from eurex_notices.desk.day import breaks, teamwork, versions
from eurex_notices.desk.day.cautions import ON_A_SENTENCE, is_said_elsewhere
from eurex_notices.desk.day.due import BACKLOG, SECTIONS, UNDATED, Agenda, is_overdue
from eurex_notices.desk.day.previews import refresh_preview
from eurex_notices.desk.day.release_files import stored_file
from eurex_notices.desk.day.terms import terms_of
from eurex_notices.desk.day.touching import holdings_of, standing_book
from eurex_notices.desk.day.view import view_of
from eurex_notices.desk.status import Status
from eurex_notices.desk.store import queue
from eurex_notices.desk.store.day_tables import BookVersion, Release
from eurex_notices.desk.store.records import four_eyes, get_event
from eurex_notices.desk.store.tables import HistoryEntry, StoredDocument, StoredEvent
from eurex_notices.desk.web.context import Desk, TheDesk
from eurex_notices.desk.web.rendering import render_in_frame

router = APIRouter()

_ROWS_AT_START = {"overdue": 10, "backlog": 5, "ahead": 25, "unreviewed": 5, "untouched": 10}
_ROWS_A_PAGE = 100
_VERSIONS_SHOWN = 30
_HISTORY_SHOWN = 12
_BREAKS_SHOWN = 200


@dataclass(frozen=True)
class Part:
    name: str
    events: list[StoredEvent]
    count: int
    has_more: bool


def start_page(request: Request, desk: Desk) -> Response:
    with desk.store.read() as session:
        agenda = Agenda(session, clock.today())
        return render_in_frame(
            request,
            "day.html",
            **_of_the_day(session),
            parts={name: _part(agenda, name, limit) for name, limit in _ROWS_AT_START.items()},
            broken=Part("broken", broken := agenda.broken(), len(broken), False),
            set_aside=versions.set_aside_lately(session),
            is_reading=session.scalar(select(StoredDocument.id).filter_by(status=Status.READING).limit(1)),
            is_first_start=queue.is_empty(session),
            inbox=desk.inbox.intake.folder.path,
            problems=desk.problems(),
        )


@router.get("/due/{name}")
def section_page(
    request: Request,
    desk: TheDesk,
    name: Literal["overdue", "backlog", "ahead", "unreviewed", "untouched"],
    after: int = 0,
) -> Response:
    with desk.store.read() as session:
        part = _part(Agenda(session, clock.today()), name, _ROWS_A_PAGE, get_event(session, after) if after else None)
        return render_in_frame(request, "due.html", **_of_the_day(session), part=part)


@router.get("/events/{event_id}")
def event_page(request: Request, desk: TheDesk, event_id: int) -> Response:
    refresh_preview(desk.store, desk.adjuster, event_id)
    with desk.store.read() as session:
        view = view_of(session, event_id, clock.today())
        history = select(HistoryEntry).where(HistoryEntry.document_id.in_(doc.id for doc in view.dossier.members))
        return render_in_frame(
            request,
            "event.html",
            view=view,
            event=view.event,
            undated=UNDATED,
            is_overdue=is_overdue(view.event, clock.today()),
            held=holdings_of(session, view.event),
            terms=terms_of(view.dossier),
            documents={document.id: document for document in view.dossier.members},
            history=session.scalars(history.order_by(HistoryEntry.id.desc()).limit(_HISTORY_SHOWN)).all(),
            four_eyes=four_eyes(session),
            breaks=breaks.open_breaks(session, event_id, _BREAKS_SHOWN),
            explained=breaks.explained_breaks(session, event_id, _BREAKS_SHOWN),
            compared=[session.get(BookVersion, number) for number in (check.before_id, check.book_id) if number]
            if (check := view.check)
            else [],
            resembled=session.get(StoredEvent, view.event.may_be_event) if view.event.may_be_event else None,
            owners=teamwork.possible_owners(session),
            notes=teamwork.notes_on(session, view.event),
            same_figure=_same_figure,
            released_on=view.release and session.get(BookVersion, view.release.book_id),
            reversed_releases=[
                each.id
                for each in view.releases
                if each.withdrawn_at and stored_file(desk.store.home, each.stem, "reversal").exists()
            ],
            is_said_elsewhere=is_said_elsewhere,
            on_a_sentence=ON_A_SENTENCE,
        )


@router.get("/book")
def book_page(request: Request, desk: TheDesk) -> Response:
    with desk.store.read() as session:
        releases = select(Release, StoredEvent.id).outerjoin(StoredEvent, StoredEvent.release_id == Release.id)
        return render_in_frame(
            request,
            "book.html",
            **_of_the_day(session) | {"section": "book"},
            versions=versions.versions(session, _VERSIONS_SHOWN),
            releases=session.execute(releases.order_by(Release.id.desc()).limit(_VERSIONS_SHOWN)).all(),
            column_names=list(HEADINGS),
            folder=desk.day.books.folder.path,
        )


def _of_the_day(session: Session) -> dict[str, Any]:
    book, today = standing_book(session), clock.today()
    is_old = book is not None and versions.is_outdated(book, today)
    return {
        "section": "due",
        "book": book,
        "is_outdated": is_old,
        "today": today,
        "undated": UNDATED,
        "backlog": BACKLOG,
    }


def _part(agenda: Agenda, name: str, limit: int, after: StoredEvent | None = None) -> Part:
    events = agenda.events(SECTIONS[name], limit + 1, after)
    has_more = len(events) > limit
    count = agenda.count(SECTIONS[name], queue.COUNT_CAP + 1) if has_more or after else len(events)
    return Part(name, events[:limit], count, has_more)


def _same_figure(one: object, other: object) -> bool:
    """103 is 103.0000."""
    try:
        return Decimal(str(one)) == Decimal(str(other))
    except InvalidOperation:
        return one == other
