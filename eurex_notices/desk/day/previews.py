"""What a confirmed event would do to the standing book, worked out once for each state of both."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from typing import Any

from sqlalchemy.orm import Session

from eurex_notices.desk import clock
from eurex_notices.desk.adjusting.jobs import MissingInputsError
from eurex_notices.desk.day import jobs
from eurex_notices.desk.day.checks import refresh_checks
from eurex_notices.desk.day.dossier import Dossier, digest, dossier_of
from eurex_notices.desk.day.due import Agenda, State, line_of, trading_day
from eurex_notices.desk.day.next_steps import DESK, IN_THE_BOOK, Standing, lacking
from eurex_notices.desk.day.summary import fitting_preview, preview_basis, summarize_event
from eurex_notices.desk.day.work import Work, work_for
from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import Preview, Release
from eurex_notices.desk.store.records import SYSTEM, get_event, record
from eurex_notices.desk.store.tables import StoredEvent
from eurex_notices.desk.workers import JobFailedError, Worker, WorkerDiedError

CORRECT = "The figures have changed since the release: correct it"


def due_lines(store: Store, worker: Worker, today: date) -> list[dict[str, Any]]:
    refresh_listed(store, worker, today)
    with store.read() as session:
        return [line_of(event, today) for event in Agenda(session, today).all()]


def refresh_listed(store: Store, worker: Worker, today: date, limit: int | None = None) -> None:
    """Latest first, so that an old archive does not hold up this week."""
    refresh_checks(store, worker)
    with store.read() as session:
        query = Agenda(session, today).listed(StoredEvent.id).where(StoredEvent.needs_preview)
        due = session.scalars(query.order_by(StoredEvent.due_date.desc()).limit(limit)).all()
    for event_id in reversed(due):
        refresh_preview(store, worker, event_id)


def refresh_preview(store: Store, worker: Worker, event_id: int) -> None:
    refresh_checks(store, worker)
    with store.read() as session:
        event = get_event(session, event_id)
        if not event.needs_preview:
            return
        dossier = dossier_of(session, event)
        basis = preview_basis(session, event, dossier)
        work = work_for(session, store.home, event, dossier) if event.touches else None
    found = work and _work_out(worker, work)
    with store.write() as session:
        event = get_event(session, event_id)
        dossier = dossier_of(session, event)
        if found and basis == preview_basis(session, event, dossier):
            _keep(session, event, dossier, *found)
        summarize_event(session, event_id)


def current_preview(session: Session, event: StoredEvent, dossier: Dossier) -> Preview | None:
    is_wanted = not dossier.waiting and event.touches and (event.is_pending or event.release_id is not None)
    return fitting_preview(session, event, dossier) if is_wanted else None


def _work_out(worker: Worker, work: Work) -> tuple[Standing, dict[str, Any]]:
    try:
        outcome = worker.call(jobs.preview, work.order)
    except MissingInputsError as error:
        return lacking(error.missing, work.order.recipe.event), {"missing": list(map(asdict, error.missing))}
    except (InvalidInputError, JobFailedError) as error:
        if isinstance(error, WorkerDiedError) and worker.closed:
            raise
        return Standing(State.INPUTS, str(error), DESK), {"problem": str(error)}
    effect = outcome.effect
    if work.order.delivered:
        return _of_release(effect, work.order.delivered.effect, work.order.recipe.inputs), effect
    if outcome.is_shown:
        return Standing(State.ADJUSTED, IN_THE_BOOK), effect
    if work.caught_up:
        effect["findings"].insert(0, _catching_up(work.caught_up))
    differing = effect["reconciliation"].get("differs")
    step = "Look at what differs from Eurex, then release" if differing else "Release"
    return Standing(State.READY, step, DESK), effect


def _of_release(effect: dict[str, Any], released: Mapping[str, Any], inputs: Mapping[str, str]) -> Standing:
    if effect["correction"]:
        return Standing(State.REVIEW, CORRECT, DESK)
    differing, known = (each["reconciliation"].get("differs", 0) for each in (effect, released))
    if differing > known and "take_printed" not in inputs:
        return Standing(State.REVIEW, "Eurex's figures differ from the release: take them, or keep ours", DESK)
    return Standing(State.ADJUSTED, "")


def _catching_up(releases: list[Release]) -> dict[str, Any]:
    """The code names them all, so that the seal changes with any of them."""
    named = ", ".join(f"release {release.id} ({release.company})" for release in releases)
    message = f"The standing book does not show {named}. What it lacks is applied first, and is not booked again."
    code = "_".join(["catching_up", *(str(release.id) for release in releases)])
    return {"code": code, "severity": "warning", "path": "", "message": message}


def _keep(session: Session, event: StoredEvent, dossier: Dossier, standing: Standing, effect: dict[str, Any]) -> None:
    warnings = sorted(finding["code"] for finding in effect.get("findings", ()) if finding["severity"] != "info")
    preview = Preview(
        event_id=event.id,
        basis=preview_basis(session, event, dossier, holds=standing.state == State.ADJUSTED),
        state=standing.state,
        next_step=standing.step,
        next_actor=standing.actor,
        effect=effect,
        digest=digest(effect.get("figures"), warnings, (effect.get("correction") or {}).get("digest")),
    )
    session.merge(preview)
    is_final = event.due_date is not None and event.due_date <= trading_day(clock.today(), 1)
    if standing.step == IN_THE_BOOK and is_final:
        # Later books hold Eurex's new standard series, which would look unadjusted.
        event.closed_terms, event.closed_note = event.terms, IN_THE_BOOK
        record(session, dossier.documents[-1], SYSTEM, "closed its event", note=IN_THE_BOOK)
