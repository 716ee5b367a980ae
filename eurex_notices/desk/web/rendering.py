"""Templates, and errors as a page or as JSON."""

from dataclasses import asdict
from datetime import date, datetime
from http import HTTPStatus
from pathlib import Path
from typing import Any

from fastapi import Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, Response
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.exceptions import HTTPException

from eurex_notices.desk import clock
from eurex_notices.desk.adjusting.jobs import MissingInputsError
from eurex_notices.desk.adjusting.remedies import remedy_at_desk
from eurex_notices.desk.errors import DeskError, InvalidInputError, TooLargeError
from eurex_notices.desk.limits import MAX_UPLOAD_BYTES, MIN_PASSWORD_LENGTH
from eurex_notices.desk.review.in_bulk import is_quiet
from eurex_notices.desk.store import queue
from eurex_notices.desk.values.labels import label, pointer_label
from eurex_notices.desk.values.shapes import written

_DAYS_COUNTED_DOWN = 14


def _local_time(moment: datetime) -> str:
    return moment.astimezone().strftime("%Y-%m-%d %H:%M")


def _countdown(day: date, past_too: bool = False) -> str:
    days = (day - clock.today()).days
    if days < 0 and past_too:
        return "yesterday" if days == -1 else f"{-days:,} days ago"
    return {0: "today", 1: "tomorrow"}.get(days, f"in {days} days" if 0 < days <= _DAYS_COUNTED_DOWN else "")


def _input_label(key: str) -> str:
    """`price:DE0005140008` is "Price DE0005140008"."""
    kind, _, name = key.partition(":")
    return f"{'Rate' if kind == 'fx' else label(kind)} {name}".strip()


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


_templates = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals.update(min_password=MIN_PASSWORD_LENGTH, max_upload=MAX_UPLOAD_BYTES)
_templates.tests.update(quiet=is_quiet, in_backlog=queue.is_in_backlog)
_templates.filters.update(
    label=label,
    pointer_label=pointer_label,
    written=written,
    remedy=remedy_at_desk,
    local_time=_local_time,
    countdown=_countdown,
    input_label=_input_label,
    counted=_counted,
    day_in_queue=queue.day_in_queue,
)


def is_api(request: Request) -> bool:
    return bool(request.scope["path"].startswith("/api/"))


def render(request: Request, template: str, status: int = 200, **values: Any) -> HTMLResponse:
    state = request.scope.get("state", {})
    page = _templates.get_template(template).render(user=state.get("account"), csrf=state.get("csrf"), **values)
    return HTMLResponse(page, status)


def render_in_frame(request: Request, template: str, status: int = 200, **values: Any) -> HTMLResponse:
    """With the navigation bar and its counts."""
    with request.app.state.desk.store.read() as session:
        counts = {view: queue.count(session, view) for view in ("open", "unreadable")}
    return render(request, template, status, counts=counts, count_cap=queue.COUNT_CAP, **values)


def error_response(request: Request, error: Exception) -> Response:
    status, code, message = _describe(error)
    if not is_api(request):
        return render(request, "error.html", status, code=status, title=HTTPStatus(status).phrase, message=message)
    headers = {"WWW-Authenticate": "Bearer"} if status == HTTPStatus.UNAUTHORIZED else getattr(error, "headers", None)
    missing = {"missing": list(map(asdict, error.missing))} if isinstance(error, MissingInputsError) else {}
    return JSONResponse({"code": code, "detail": message, **missing}, status, headers)


def _describe(error: Exception) -> tuple[int, str, str]:
    if isinstance(error, RequestValidationError):
        problem = error.errors()[0]
        place = ".".join(map(str, problem["loc"])).encode(errors="replace").decode()
        error = InvalidInputError(f"{place}: {problem['msg']}")
    if isinstance(error, DeskError):
        return error.http_status, error.code, str(error)
    if isinstance(error, HTTPException):
        too_large = error.status_code == TooLargeError.http_status
        return (
            error.status_code,
            TooLargeError.code if too_large else HTTPStatus(error.status_code).name.lower(),
            error.detail,
        )
    return 500, "unexpected", "Something went wrong. The desk's log has the cause"
