"""The JSON API for the day: what is due, releasing, and breaks."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date

from fastapi import APIRouter
from fastapi.responses import FileResponse, Response

from eurex_notices.desk import clock
from eurex_notices.desk.day import breaks, release_files, teamwork
from eurex_notices.desk.day.checks import refresh_checks
from eurex_notices.desk.day.due import Agenda, line_of
from eurex_notices.desk.day.previews import due_lines, refresh_preview
from eurex_notices.desk.day.steps import Step
from eurex_notices.desk.day.terms import terms_of
from eurex_notices.desk.day.view import view_of
from eurex_notices.desk.errors import NotFoundError, RefusedError, StorageError
from eurex_notices.desk.store.day_tables import Release
from eurex_notices.desk.store.records import get, get_event
from eurex_notices.desk.web.context import TheDesk, User
from eurex_notices.desk.web.day_models import (
    BreakDetail,
    Declining,
    DueList,
    EventDetail,
    Explaining,
    Inputs,
    NewNote,
    Note,
    Owner,
    Question,
    Reasoned,
    Releasing,
    Sealed,
)

router = APIRouter(tags=["the day"])


@router.get("/due")
def list_due(desk: TheDesk, today: date | None = None) -> DueList:
    """Overdue events, then those ahead, as the command `due` lists them."""
    return DueList.model_validate({"events": due_lines(desk.store, desk.adjuster, today or clock.today())})


@router.get("/events/{event_id}")
def read_event(desk: TheDesk, event_id: int) -> EventDetail:
    refresh_preview(desk.store, desk.adjuster, event_id)
    with desk.store.read() as session:
        view = view_of(session, event_id, clock.today())
        other = view.event.may_be_event
        return EventDetail(
            **line_of(view.event, clock.today()),
            seal=view.event.seal,
            terms=terms_of(view.dossier),
            inputs=view.event.inputs,
            missing=view.missing,
            warnings=list(view.warnings),
            effect=view.effect,
            proposed=view.proposal.action if view.proposal else None,
            correction=view.correction,
            superseded=view.dossier.superseded,
            question=Question(event=other, reason=view.event.may_be_because or "") if other else None,
            notes=list(map(Note.model_validate, teamwork.notes_on(session, view.event))),
        )


@router.put("/events/{event_id}/inputs")
def set_inputs(desk: TheDesk, user: User, event_id: int, body: Inputs) -> EventDetail:
    """Replaces all of the event's inputs."""
    return _take(desk, user, event_id, body, lambda step: step.set_inputs(body.inputs))


@router.post("/events/{event_id}/release")
def release(desk: TheDesk, user: User, event_id: int, body: Releasing) -> EventDetail:
    """Puts the adjusted book and its bookings into the outbox. Under the four-eyes rule, the first call proposes."""
    return _take(desk, user, event_id, body, lambda step: step.release(body.acknowledge))


@router.post("/events/{event_id}/correct")
def correct_release(desk: TheDesk, user: User, event_id: int, body: Releasing) -> EventDetail:
    """Releases the difference between what went out and what is right."""
    return _take(desk, user, event_id, body, lambda step: step.correct(body.acknowledge))


@router.post("/events/{event_id}/withdraw")
def withdraw_release(desk: TheDesk, user: User, event_id: int, body: Reasoned) -> EventDetail:
    """Puts lines into the outbox that reverse the release and its corrections."""
    return _take(desk, user, event_id, body, lambda step: step.withdraw(body.reason))


@router.post("/events/{event_id}/close")
def close_event(desk: TheDesk, user: User, event_id: int, body: Reasoned) -> EventDetail:
    """Counts it as adjusted without a release."""
    return _take(desk, user, event_id, body, lambda step: step.close(body.reason))


@router.post("/events/{event_id}/reopen")
def reopen_event(desk: TheDesk, user: User, event_id: int, body: Sealed) -> EventDetail:
    return _take(desk, user, event_id, body, Step.reopen)


@router.post("/events/{event_id}/explain")
def explain_breaks(desk: TheDesk, user: User, event_id: int, body: Explaining) -> EventDetail:
    return _take(desk, user, event_id, body, lambda step: step.explain(body.reason, body.breaks))


@router.post("/events/{event_id}/decline")
def decline_request(desk: TheDesk, user: User, event_id: int, body: Declining) -> EventDetail:
    """Turns down the step that waits for a second person, or takes back one's own."""
    return _take(desk, user, event_id, body, lambda step: step.decline(body.reason))


@router.post("/events/{event_id}/join")
def join_event(desk: TheDesk, user: User, event_id: int, body: Sealed) -> EventDetail:
    """Answers the `question` with yes, and returns the event that the documents have joined."""
    question = read_event(desk, event_id).question
    emptied = _take(desk, user, event_id, body, Step.join)
    return read_event(desk, question.event) if question else emptied


@router.post("/events/{event_id}/keep-apart")
def keep_event_apart(desk: TheDesk, user: User, event_id: int, body: Sealed) -> EventDetail:
    """Answers the `question` with no."""
    return _take(desk, user, event_id, body, Step.keep_apart)


@router.put("/events/{event_id}/owner")
def set_owner(desk: TheDesk, user: User, event_id: int, body: Owner) -> EventDetail:
    with desk.store.write() as session:
        teamwork.set_owner(session, get_event(session, event_id), body.owner, user.name)
    return read_event(desk, event_id)


@router.post("/events/{event_id}/notes", status_code=201)
def add_note(desk: TheDesk, user: User, event_id: int, body: NewNote) -> EventDetail:
    with desk.store.write() as session:
        teamwork.add_note(session, get_event(session, event_id), body.text, user.name)
    return read_event(desk, event_id)


@router.get("/breaks", name="list_all_breaks")
@router.get("/events/{event_id}/breaks")
def list_breaks(desk: TheDesk, event_id: int | None = None) -> list[BreakDetail]:
    """The open ones."""
    refresh_checks(desk.store, desk.adjuster)
    with desk.store.read() as session:
        chosen = None if event_id is None else get_event(session, event_id).id
        return list(map(BreakDetail.model_validate, breaks.open_breaks(session, chosen)))


@router.get("/breaks.csv", name="download_all_breaks", response_class=Response)
@router.get("/events/{event_id}/breaks.csv", response_class=Response)
def download_breaks(desk: TheDesk, event_id: int | None = None) -> Response:
    """The open ones, with each figure as expected and as found."""
    refresh_checks(desk.store, desk.adjuster)
    with desk.store.read() as session:
        found = breaks.open_breaks(session, None if event_id is None else get_event(session, event_id).id)
        companies = {event.id: event.company for event in Agenda(session, clock.today()).broken()}
        headers = {"Content-Disposition": f'attachment; filename="breaks-{clock.today()}.csv"'}
        return Response("".join(breaks.as_csv(found, companies)), media_type="text/csv", headers=headers)


@router.get("/releases/{release_id}/{part}", response_class=FileResponse)
def download_release(desk: TheDesk, release_id: int, part: release_files.Part) -> Response:
    with desk.store.read() as session:
        found = get(session, Release, release_id, "release")
        if found.withdrawn_at and part != "reversal":
            raise RefusedError(f"Release {release_id} has been withdrawn")
        path = release_files.stored_file(desk.store.home, found.stem, part)
        if not path.exists() or (part == "reversal" and not found.withdrawn_at):
            raise NotFoundError(f"Release {release_id} has no {part}")
        return FileResponse(path, filename=release_files.file_name(found, f"{part}.csv"))


def _take(desk: TheDesk, user: User, event_id: int, body: Sealed, take: Callable[[Step], None]) -> EventDetail:
    take(Step(desk.store, desk.adjuster, event_id, body.seal, user.name))
    # The step stands. The day's service tries the outbox again, and shows the cause on the start page.
    with suppress(StorageError):
        release_files.deliver_releases(desk.store)
    return read_event(desk, event_id)
