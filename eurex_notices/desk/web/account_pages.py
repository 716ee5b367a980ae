"""First account, login, and the settings page."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Form, Request
from fastapi.responses import RedirectResponse, Response
from sqlalchemy.orm import Session

from eurex_notices.desk.access import accounts, credentials
from eurex_notices.desk.access.attempts import authenticate
from eurex_notices.desk.errors import DeskError, ForbiddenError, InvalidInputError
from eurex_notices.desk.review import learned_words, stock
from eurex_notices.desk.store.account_tables import Account
from eurex_notices.desk.store.records import SYSTEM, four_eyes, history_of, set_four_eyes
from eurex_notices.desk.web.context import TheDesk, User
from eurex_notices.desk.web.guard import LOGIN_COOKIE, local_path
from eurex_notices.desk.web.rendering import render, render_in_frame

router = APIRouter()

Field = Annotated[str, Form()]
Switch = Annotated[bool, Form()]

_HISTORY_SHOWN = 30


@router.get("/setup")
def setup_page(request: Request, desk: TheDesk, key: str = "") -> Response:
    with desk.store.read() as session:
        accounts.check_setup_secret(session, key)
    return render(request, "setup.html", key=key, name="", problem=None)


@router.post("/setup")
def set_up(request: Request, desk: TheDesk, key: Field = "", name: Field = "", password: Field = "") -> Response:
    try:
        with desk.store.write() as session:
            accounts.check_setup_secret(session, key)
            account = accounts.add_account(session, SYSTEM, name, password)
    except InvalidInputError as error:
        return render(request, "setup.html", error.http_status, key=key, name=name, problem=str(error))
    return _logged_in(request, desk, account, "/")


@router.get("/login")
def login_page(request: Request, desk: TheDesk, next: str = "/") -> Response:
    with desk.store.read() as session:
        hint = "There is no account yet. Open the link that the desk printed when it started."
        return render(
            request, "login.html", next=next, name="", problem=None if accounts.all_accounts(session) else hint
        )


@router.post("/login")
def log_in(request: Request, desk: TheDesk, name: Field = "", password: Field = "", next: Field = "/") -> Response:
    try:
        account = authenticate(desk.store, name, password, _address(request))
    except DeskError as error:
        return render(request, "login.html", error.http_status, next=next, name=name, problem=str(error))
    return _logged_in(request, desk, account, local_path(next))


@router.post("/logout")
def log_out(request: Request, desk: TheDesk) -> Response:
    with desk.store.write() as session:
        credentials.end_login(session, request.cookies[LOGIN_COOKIE])
    response = RedirectResponse("/login", 303)
    response.delete_cookie(LOGIN_COOKIE)
    return response


@router.get("/settings")
def settings_page(request: Request, desk: TheDesk, user: User) -> Response:
    return _settings(request, desk, user)


@router.post("/settings/password")
def change_password(request: Request, desk: TheDesk, user: User, current: Field = "", new: Field = "") -> Response:
    try:
        authenticate(desk.store, user.name, current, _address(request))
        with desk.store.write() as session:
            accounts.set_password(session, user.name, accounts.get_account(session, user.name), new)
    except DeskError as error:
        return _settings(request, desk, user, problem=error)
    return _logged_in(request, desk, user, "/settings?saved")


@router.post("/settings/tokens")
def create_token(request: Request, desk: TheDesk, user: User, label: Field = "") -> Response:
    return _apply(request, desk, user, lambda session: credentials.create_token(session, user.name, user, label))


@router.post("/settings/tokens/revoke")
def revoke_token(request: Request, desk: TheDesk, user: User, token_id: Annotated[int, Form()]) -> Response:
    return _apply(request, desk, user, lambda session: credentials.revoke_token(session, user.name, token_id, user))


@router.post("/settings/accounts")
def add_account(
    request: Request,
    desk: TheDesk,
    user: User,
    name: Field = "",
    password: Field = "",
    admin: Switch = False,
    role: Field = "",
) -> Response:
    def add(session: Session) -> None:
        accounts.add_account(
            session, _administrator(user), name, password, admin or role == "administrator", role == "read_only"
        )

    return _apply(request, desk, user, add)


@router.post("/settings/accounts/disable")
def disable_account(request: Request, desk: TheDesk, user: User, name: Field, disabled: Switch) -> Response:
    def disable(session: Session) -> None:
        accounts.set_disabled(session, _administrator(user), accounts.get_account(session, name), disabled)

    return _apply(request, desk, user, disable)


@router.post("/settings/accounts/role")
def change_role(request: Request, desk: TheDesk, user: User, name: Field, role: Field) -> Response:
    def change(session: Session) -> None:
        accounts.set_role(session, _administrator(user), accounts.get_account(session, name), role)

    return _apply(request, desk, user, change)


@router.post("/settings/words")
def remember_words(request: Request, desk: TheDesk, user: User, concept: Field = "", phrase: Field = "") -> Response:
    def remember(session: Session) -> None:
        learned_words.remember(session, user.name, concept, phrase)

    return _apply(request, desk, user, remember)


@router.post("/settings/words/remove")
def forget_words(request: Request, desk: TheDesk, user: User, phrase_id: Annotated[int, Form()]) -> Response:
    return _apply(request, desk, user, lambda session: learned_words.forget(session, user.name, phrase_id))


@router.post("/settings/wordings/remove")
def remove_wording(request: Request, desk: TheDesk, user: User, wording_id: Annotated[int, Form()]) -> Response:
    return _apply(request, desk, user, lambda session: stock.remove_wording(session, user.name, wording_id))


@router.post("/settings/four-eyes")
def switch_four_eyes(request: Request, desk: TheDesk, user: User, on: Switch) -> Response:
    return _apply(request, desk, user, lambda session: set_four_eyes(session, _administrator(user), on))


def _apply(request: Request, desk: TheDesk, user: Account, change: Callable[[Session], str | None]) -> Response:
    """`change` may return a new token, which is shown this once."""
    try:
        with desk.store.write() as session:
            new_token = change(session)
    except DeskError as error:
        return _settings(request, desk, user, problem=error)
    return _settings(request, desk, user, new_token) if new_token else RedirectResponse("/settings?saved", 303)


def _settings(
    request: Request, desk: TheDesk, user: Account, new_token: str | None = None, problem: DeskError | None = None
) -> Response:
    with desk.store.read() as session:
        return render_in_frame(
            request,
            "settings.html",
            problem.http_status if problem else 200,
            accounts=accounts.all_accounts(session),
            roles=accounts.ROLES,
            phrases=learned_words.all_phrases(session),
            wordings=stock.wordings(session),
            events_needed=stock.EVENTS_NEEDED,
            concepts=learned_words.CONCEPTS,
            tokens=credentials.all_tokens(session, user),
            four_eyes=four_eyes(session),
            history=history_of(session, None)[:_HISTORY_SHOWN],
            new_token=new_token,
            problem=problem,
            saved="saved" in request.query_params,
        )


def _administrator(user: Account) -> str:
    if not user.admin:
        raise ForbiddenError("Only an administrator can do this")
    return user.name


def _address(request: Request) -> str:
    return request.client.host if request.client else ""


def _logged_in(request: Request, desk: TheDesk, account: Account, target: str) -> Response:
    with desk.store.write() as session:
        secret = credentials.start_login(session, account)
    response = RedirectResponse(target, 303)
    # This header needs no trust: a false one only keeps its sender's own cookie from being sent.
    is_secure = "https" in (request.url.scheme, request.headers.get("x-forwarded-proto"))
    response.set_cookie(LOGIN_COOKIE, secret, httponly=True, samesite="lax", secure=is_secure)
    return response
