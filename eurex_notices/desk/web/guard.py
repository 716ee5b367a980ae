"""The checks that every request passes before a route sees it. A route is closed unless it is listed as public."""

import re
import secrets
from collections.abc import Collection
from typing import Any, cast
from urllib.parse import parse_qs, urlencode

from fastapi import HTTPException, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import RedirectResponse, Response
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from eurex_notices.desk import limits
from eurex_notices.desk.access.credentials import LOGIN, TOKEN, csrf_token, holder_of
from eurex_notices.desk.errors import DeskError, ForbiddenError, NotLoggedInError, TooLargeError
from eurex_notices.desk.store.account_tables import Account
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.web.rendering import error_response, is_api

LOGIN_COOKIE = "eurex_notices_login"
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "[::1]")

_PUBLIC = re.compile(r"/login|/setup|/health|/api/openapi\.json|/static/[\w.-]+")
_UPLOADS = {"/api/documents", "/api/books", "/api/book"}
# All that a read-only account may change. Its tokens are read-only too.
_OWN_ACCOUNT = {"/logout", "/settings/password", "/settings/tokens", "/settings/tokens/revoke"}
_SAFE_METHODS = {"GET", "HEAD"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    def __init__(
        self, app: ASGIApp, store: Store, hosts: Collection[str], trusted_proxies: Collection[str] = ()
    ) -> None:
        # Anyone can send X-Forwarded-For, and would get a fresh allowance of failed logins with each address.
        self._app = cast(ASGIApp, ProxyHeadersMiddleware(cast(Any, app), list(trusted_proxies)))
        self._store = store
        self._hosts = {_without_port(host) for host in (*LOOPBACK_NAMES, *hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope)
        try:
            self._check_host_and_origin(request)
            receive = _limited(request, receive)
            if not _PUBLIC.fullmatch(scope["path"]):
                receive = await self._admit(Request(scope, receive))
        except (DeskError, HTTPException) as error:
            return await _refusal(request, error)(scope, receive, send_with_headers)
        return await self._app(scope, receive, send_with_headers)

    def _check_host_and_origin(self, request: Request) -> None:
        host = request.headers.get("host", "")
        if _without_port(host) not in self._hosts:
            raise DeskError("This host name is not allowed: start the desk with --allow-host NAME")
        origin = request.headers.get("origin")
        if request.method not in _SAFE_METHODS and origin not in (None, f"http://{host}", f"https://{host}"):
            raise ForbiddenError("Refused: the request comes from another site")

    async def _admit(self, request: Request) -> Receive:
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        kind, secret = (TOKEN, token) if scheme.lower() == "bearer" else (LOGIN, request.cookies.get(LOGIN_COOKIE, ""))
        account = await run_in_threadpool(self._holder, kind, secret.strip())
        if account is None or (kind == TOKEN and not is_api(request)):
            raise NotLoggedInError("Log in, or send an API token as `Authorization: Bearer TOKEN`")
        request.state.account, request.state.csrf = account, csrf_token(secret)
        if account.read_only and request.method not in _SAFE_METHODS and request.scope["path"] not in _OWN_ACCOUNT:
            raise ForbiddenError("Your account is read-only: it can see everything and change nothing")
        if kind == TOKEN or request.method in _SAFE_METHODS:
            return request.receive
        return await _check_csrf(request)

    def _holder(self, kind: str, secret: str) -> Account | None:
        with self._store.read() as session:
            return holder_of(session, kind, secret)


def local_path(target: str) -> str:
    """Where to go after a login: never to another site."""
    is_local = re.fullmatch(r"/(?!/)[\w/?&=%+.-]*", target, re.ASCII)
    return target if is_local else "/"


def _without_port(host: str) -> str:
    return re.sub(r":\d+$", "", host.lower())


def _is_upload(request: Request) -> bool:
    """Only multipart files are spooled to disk. Any other body is parsed in memory, at many times its size."""
    is_multipart = request.headers.get("content-type", "").lower().startswith("multipart/form-data")
    return request.method == "POST" and request.scope["path"] in _UPLOADS and is_multipart


def _limited(request: Request, receive: Receive) -> Receive:
    limit = limits.MAX_UPLOAD_BYTES if _is_upload(request) else limits.MAX_REQUEST_BYTES
    # FastAPI lets no other kind of exception out of its body parser.
    too_large = HTTPException(TooLargeError.http_status, f"Larger than the limit of {limit // limits.MEGABYTE} MB")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared[:20]) > limit:
        raise too_large
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise too_large
        return message

    return counting


async def _check_csrf(request: Request) -> Receive:
    """Scripts send the token as a header, forms as a field. A form's body is handed on after the look at it."""
    given = request.headers.get("x-csrf-token", "")
    unread: list[Message] = []
    if not given and request.headers.get("content-type", "").startswith("application/x-www-form-urlencoded"):
        body = await request.body()
        given = parse_qs(body.decode("latin-1")).get("csrf", [""])[0]
        unread.append({"type": "http.request", "body": body})
    if not secrets.compare_digest(given.encode(), request.state.csrf.encode()):
        raise ForbiddenError("Refused: this page belongs to an earlier login. Reload it")

    async def replay() -> Message:
        return unread.pop() if unread else await request.receive()

    return replay


def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, NotLoggedInError) and not is_api(request):
        wanted = f"{request.url.path}?{request.url.query}".rstrip("?") if request.method == "GET" else "/"
        return RedirectResponse("/login" if wanted == "/" else f"/login?{urlencode({'next': wanted})}", 303)
    return error_response(request, error)
