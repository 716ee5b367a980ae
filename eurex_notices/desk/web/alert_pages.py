"""Where administrators set and test alerts."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Form, Request
from fastapi.responses import RedirectResponse, Response
from sqlalchemy.orm import Session

from eurex_notices.desk.alerts import links, sending, targets
from eurex_notices.desk.errors import DeskError
from eurex_notices.desk.store.day_tables import AlertTarget
from eurex_notices.desk.store.records import get
from eurex_notices.desk.web.api_health import stalls
from eurex_notices.desk.web.context import Administrator, Desk, TheDesk, User
from eurex_notices.desk.web.rendering import render_in_frame

router = APIRouter(prefix="/settings/alerts")

Field = Annotated[str, Form()]
Number = Annotated[int, Form()]

_ALERTS_SHOWN = 20


@router.get("")
def alerts_page(request: Request, desk: TheDesk, user: User) -> Response:
    return _page(request, desk, good="Saved." if "saved" in request.query_params else None)


@router.post("")
def add_alert_target(request: Request, desk: TheDesk, admin: Administrator, url: Field = "") -> Response:
    return _apply(request, desk, lambda session: targets.add_target(session, admin.name, url))


@router.post("/remove")
def remove_alert_target(request: Request, desk: TheDesk, admin: Administrator, target_id: Number) -> Response:
    return _apply(request, desk, lambda session: targets.remove_target(session, admin.name, target_id))


@router.post("/give-up")
def give_up_alerts(request: Request, desk: TheDesk, admin: Administrator, target_id: Number) -> Response:
    return _apply(request, desk, lambda session: sending.give_up(session, admin.name, target_id))


@router.post("/address")
def set_desk_address(request: Request, desk: TheDesk, admin: Administrator, address: Field = "") -> Response:
    return _apply(request, desk, lambda session: links.set_desk_address(session, admin.name, address))


@router.post("/test")
def try_alert_target(request: Request, desk: TheDesk, admin: Administrator, target_id: Number) -> Response:
    with desk.store.read() as session:
        target, address = get(session, AlertTarget, target_id, "target"), links.desk_address(session)
    if failure := sending.send_test(target, address):
        return _page(request, desk, problem=f"The test to {targets.name_of(target)} failed. {failure}")
    return _page(request, desk, good=f"{targets.name_of(target)} took the test message.")


def _apply(request: Request, desk: Desk, change: Callable[[Session], object]) -> Response:
    try:
        with desk.store.write() as session:
            change(session)
    except DeskError as error:
        return _page(request, desk, error.http_status, problem=str(error))
    return RedirectResponse("/settings/alerts?saved", 303)


def _page(
    request: Request, desk: Desk, status: int = 200, good: str | None = None, problem: str | None = None
) -> Response:
    with desk.store.read() as session:
        return render_in_frame(
            request,
            "alerts.html",
            status,
            targets=targets.all_targets(session),
            name_of=targets.name_of,
            kind_of=targets.kind_of,
            backlogs={backlog.target.id: backlog for backlog in sending.backlogs(session)},
            address=links.desk_address(session),
            latest=sending.latest_alerts(session, _ALERTS_SHOWN),
            stalls=stalls(desk),
            good=good,
            problem=problem,
        )
