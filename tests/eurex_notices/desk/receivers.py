"""A webhook and a mail server on loopback, which can be told to misbehave."""

import email
import email.policy
import json
import socket
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller


class _Hook(BaseHTTPRequestHandler):
    def do_POST(self):
        content = self.rfile.read(int(self.headers["Content-Length"]))
        if self.path == "/login":
            return self.do_GET()
        sent, server = json.loads(content), self.server
        status = 400 if sent["title"] in server.refused else server.status
        if status == 200:
            server.received.append(sent | {"path": self.path, "login": self.headers["Authorization"]})
        if sent["title"] in server.slow:
            server.may_answer.wait(60)
        return self._answer(status)

    def do_GET(self):
        self.server.logins += 1
        self._answer(200)

    def _answer(self, status):
        with suppress(OSError):  # The desk has stopped waiting.
            self.send_response(status)
            self.send_header("Location", "/login")
            self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def webhook():
    """It refuses the titles in `refused`, and answers those in `slow` only once `may_answer` is set."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Hook) as server:
        server.status, server.received, server.logins = 200, [], 0
        server.refused, server.slow, server.may_answer = set(), set(), threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/hook/s3cret?team=desk"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.may_answer.set()
        server.shutdown()


class _Mailbox(list):
    def __init__(self):
        self.refused = set()

    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if address in self.refused:
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        self.append((envelope.rcpt_tos, email.message_from_bytes(envelope.content, policy=email.policy.default)))
        return "250 OK"


@contextmanager
def mail_server():
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = Controller(mailbox := _Mailbox(), hostname="127.0.0.1", port=port, server_hostname="localhost")
    server.start()
    mailbox.url = f"mailto://127.0.0.1:{port}?from=desk@example.com&to=ops@example.com"
    yield mailbox
    server.stop()
