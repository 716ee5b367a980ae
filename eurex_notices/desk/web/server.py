"""Runs the inbox and the web application in one process."""

import socket
import sys
import threading
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from ipaddress import ip_address

import uvicorn
from fastapi import FastAPI

from eurex_notices.desk.access.accounts import new_setup_secret
from eurex_notices.desk.alerts.links import note_served_address
from eurex_notices.desk.errors import DeskError
from eurex_notices.desk.review.corrections import rechecked
from eurex_notices.desk.web.app import create_app
from eurex_notices.desk.web.context import Desk
from normalize.schema import Notice


def serve(
    desk: Desk,
    host: str,
    port: int,
    allowed_hosts: Sequence[str],
    say: Callable[[str], None],
    proxies: Sequence[str] = (),
) -> None:
    listener = _listen(host, port)
    address, port = listener.getsockname()[:2]
    name = "localhost" if ip_address(address).is_unspecified else f"[{host}]" if ":" in host else host
    url = f"http://{name}:{port}"

    @asynccontextmanager
    async def running(_app: FastAPI) -> AsyncIterator[None]:
        desk.inbox.start()
        desk.day.start()
        desk.alerts.start()
        # Or the first correction would wait for the checks to load.
        threading.Thread(target=rechecked, args=(Notice(),), daemon=True).start()
        try:
            yield
        finally:
            desk.close()

    app = create_app(desk, [name, *allowed_hosts], running, proxies)
    with desk.store.write() as session:
        secret = new_setup_secret(session)
        note_served_address(session, _for_colleagues(url, port, allowed_hosts, ip_address(address).is_loopback))
    lines = [
        f"Review page  {url}",
        f"Inbox        {desk.inbox.intake.folder.path}",
        f"Book folder  {desk.day.books.folder.path}",
        f"Outbox       {desk.store.home.outbox}",
    ]
    if not ip_address(address).is_loopback:
        lines.append("Other machines can reach the desk over plain HTTP: put a proxy with TLS in front of it.")
    if secret:
        lines += ["", "Make the first account with this link, which works once:", f"{url}/setup?key={secret}"]
    say("\n".join(lines))
    # Left on, uvicorn would believe the forwarded address of any loopback client. The Guard decides that.
    config = uvicorn.Config(
        app, proxy_headers=False, log_level="warning", ws="none", server_header=False, timeout_graceful_shutdown=5
    )
    uvicorn.Server(config).run([listener])


def _for_colleagues(url: str, port: int, allowed_hosts: Sequence[str], is_loopback: bool) -> str:
    """A name that leads to a desk on loopback can only be that of its TLS proxy."""
    if not allowed_hosts:
        return url
    name = allowed_hosts[0]
    return f"https://{name}" if is_loopback else f"http://{name.removesuffix(f':{port}')}:{port}"


def _listen(host: str, port: int) -> socket.socket:
    # Given as IPPROTO_TCP, or asyncio would not turn off Nagle's delay on the connections.
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, proto=socket.IPPROTO_TCP)
    try:
        if sys.platform != "win32":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host, port))
        listener.listen()
    except OSError as error:
        listener.close()
        raise DeskError(f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port or --host") from error
    return listener
