"""The desk's users, who work through its API, and the consumer of its outbox."""

import json
import shutil
import time
from collections import defaultdict
from contextlib import ExitStack, closing
from functools import cache
from unittest.mock import patch

from fastapi.testclient import TestClient

from eurex_notices.desk.access.credentials import create_token
from eurex_notices.desk.day.release_files import deliver_releases
from eurex_notices.desk.home import Home
from eurex_notices.desk.outbox import flush_outbox
from eurex_notices.desk.review.corrections import rechecked
from eurex_notices.desk.store import database
from eurex_notices.desk.store.account_tables import Account
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.records import set_four_eyes
from eurex_notices.desk.store.tables import StoredEvent
from eurex_notices.desk.web.app import create_app
from eurex_notices.desk.web.context import Desk
from eurex_notices.desk.workers import Worker
from normalize.schema import Notice
from tests.eurex_notices.desk.support import QUICK, put
from tests.eurex_notices.desk.year.model.position_system import booked


class BrokenPromiseError(AssertionError):
    """Its first argument names the promise."""


class Office(ExitStack):
    """What many years share, since making it takes longer than a year: the routes, an empty database, compiled SQL."""

    def __init__(self, folder):
        super().__init__()
        self.enter_context(patch.object(Worker, "call", lambda _worker, function, *arguments: function(*arguments)))
        self.enter_context(patch.object(database, "_create_engine", cache(database._create_engine)))
        self.home, self._empty = Home(folder / "home"), folder / "empty"
        with closing(Desk(Store(self.home), QUICK)) as desk, desk.store.write() as session:
            accounts = [Account(name=name, password_hash="") for name in ("first", "second")]
            session.add_all(accounts)
            session.flush()
            self.tokens = [create_token(session, "test", account, "year") for account in accounts]
        shutil.copytree(self.home.root, self._empty)
        self.app = create_app(desk)
        self.client = self.enter_context(TestClient(self.app, base_url="http://127.0.0.1/api"))

    def clear(self):
        shutil.rmtree(self.home.root)
        shutil.copytree(self._empty, self.home.root)

    def start(self):
        self.app.state.desk = Desk(Store(self.home), QUICK)
        return self.app.state.desk


class Staff:
    def __init__(self, office, four_eyes):
        office.clear()
        self._office, self._client, self._tokens = office, office.client, office.tokens[: 1 + four_eyes]
        self.desk = office.start()
        with self.desk.store.write() as session:
            set_four_eyes(session, "test", four_eyes)
        self.event_of = {}
        """The model's event of each document."""
        self.answers = []
        self.ids = defaultdict(set)
        """The IDs under which each of the model's events has gone out."""

    def restart(self):
        self.close()
        self.desk = self._office.start()

    def close(self):
        self.desk.close()

    def call(self, method, path, user=0, **request):
        headers = {"Authorization": f"Bearer {self._tokens[user]}"}
        answer = self._client.request(method, path, headers=headers, **request)
        if not answer.is_success:
            raise BrokenPromiseError("a due step is allowed", f"{method} {path}: {answer.text}")
        return answer.json()

    def drop(self, text):
        """Into the book folder, where nobody looks at it first."""
        (self.desk.store.home.books / "night.csv").write_text(text, "utf-8")
        while self.desk.day.books.sweep() == []:
            time.sleep(QUICK.patience.whole)

    def give(self, text, as_of=None):
        data = {"as_of": as_of.isoformat()} if as_of else {}
        self.call("POST", "/book", files={"file": ("positions.csv", text)}, data=data)

    def review(self, event, values):
        """The reader is left out: documents come as it would have read them, and pass the same checks."""
        number = put(self.desk.store, rechecked(Notice.model_validate(values)))
        self.event_of[number] = event
        document = self.call("GET", f"/documents/{number}")
        if self._answers_a_question(document["event_id"], number):
            document = self.call("GET", f"/documents/{number}")
        for user in range(len(self._tokens)):
            warnings = [finding["key"] for finding in document["findings"] if finding["severity"] == "warning"]
            body = {"revision": document["revision"], "acknowledge": warnings}
            document = self.call("POST", f"/documents/{number}/confirm", user, json=body)

    def take(self, event_id, step, **body):
        for user in range(len(self._tokens)):
            seal = self.call("GET", f"/events/{event_id}")["seal"]
            self.call("POST", f"/events/{event_id}/{step}", user, json={"seal": seal, **body})

    def empty_the_outbox(self):
        """Returns what the bookings in it add up to, file by file."""
        flush_outbox(self.desk.store)
        deliver_releases(self.desk.store)
        outbox, moved = self.desk.store.home.outbox, []
        for path in outbox.glob("*.json"):
            delivery = json.loads(path.read_text())["delivery"]
            self.ids[self.event_of[delivery["document"]]].add(delivery["event"])
        for path in sorted(outbox.glob("releases/*.json")):
            release = json.loads(path.read_text())
            ids = self.ids[self.event_of[release["documents"][0]["id"]]]
            ids.add(release["event"])
            parts = ("reversal",) if release["kind"] == "withdrawal" else ("bookings",)
            for name in filter(None, map(release["files"].get, parts)):
                lines, named = booked(path.with_name(name).read_text("utf-8-sig"))
                moved.append(lines)
                ids |= named
        for path in outbox.rglob("*.*"):
            path.unlink()
        return moved

    def _answers_a_question(self, event_id, number):
        """Where the desk asks, the staff know the answer. They never look for a mistake that it does not ask about."""
        with self.desk.store.read() as session:
            event = session.get(StoredEvent, event_id)
            other = event.may_be_event and session.get(StoredEvent, event.may_be_event)
        if other:
            step = "join" if self.event_of[other.documents[0]] is self.event_of[number] else "keep-apart"
            self.call("POST", f"/events/{event_id}/{step}", json={"seal": event.seal})
            self.answers.append(step)
        return bool(other)
