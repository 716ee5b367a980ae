"""Every format that a home folder has had opens, with its contents, in today's desk."""

import hashlib
from contextlib import closing
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from eurex_notices.desk import clock
from eurex_notices.desk.access.accounts import add_account
from eurex_notices.desk.access.credentials import create_token
from eurex_notices.desk.archive import confirmed_cases
from eurex_notices.desk.day.release_files import deliver_releases
from eurex_notices.desk.home import SCHEMA_REVISION
from eurex_notices.desk.listing import list_documents
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.web.app import create_app
from eurex_notices.desk.web.context import Desk
from tests.eurex_notices.desk.day_support import Day
from tests.eurex_notices.desk.home_dump import DUMPS, TOKEN, restore
from tests.eurex_notices.desk.support import BOOK, PASSWORD, QUICK, act, eventually, load, put, read_as, split


@pytest.fixture(params=sorted(dump.parent.name for dump in DUMPS.glob("*/desk.sql")))
def store(request, home):
    restore(DUMPS / request.param, home)
    with closing(Store(home)) as opened:
        yield opened


def test_the_present_format_has_a_dump():
    assert (DUMPS / SCHEMA_REVISION / "desk.sql").is_file(), "run `python -m tests.eurex_notices.desk.home_dump`"


def test_documents_and_originals_are_all_there(store):
    documents = list(list_documents(store.home))
    statuses = ["confirmed", "review", "second_review", "dismissed", "unreadable", "reading"]
    assert [document["status"] for document in documents] == statuses
    for sha256 in (document["sha256"] for document in documents):
        assert hashlib.sha256(store.home.original(sha256).read_bytes()).hexdigest() == sha256
    assert [case.expected["company"] for case in confirmed_cases(store.home.root)] == ["Nordwerk AG"]


def test_accounts_pages_search_and_downloads_work(stranger):
    assert stranger.post("/login", data={"name": "second-reviewer", "password": PASSWORD}).status_code == 303
    for page in ("/?view=all", "/settings", "/documents/1/adjust?result=1", *(f"/documents/{n}" for n in range(1, 7))):
        assert stranger.get(page).status_code == 200, page
    stranger.cookies.clear()
    stranger.headers["Authorization"] = f"Bearer {TOKEN}"
    assert [found["id"] for found in stranger.get("/api/documents?q=massnahme").json()["documents"]] == [2]
    assert "NWK,option,2025-09,C,20.00,1" in stranger.get("/api/adjustments/1/download").text
    assert "Nordwerk A6" in [entry["before"] for entry in stranger.get("/api/documents/1/history").json()]


def test_the_work_goes_on_where_it_stopped(store, desk):
    assert act(store, 3, "confirm", actor="second-reviewer").status == "confirmed"
    update = load(store, put(store, split(sequence=2)))
    assert (update.event_id, update.updates_confirmed) == (load(store, 1).event_id, True)
    act(store, 1, "reopen")
    read_as(store, 1, split(company="Nordwerk A6", sequence=1))
    assert load(store, 1).company == "Nordwerk AG"
    with pytest.raises(IntegrityError, match="append-only"), store.write() as session:
        session.execute(text("DELETE FROM history"))
    desk.inbox.start()
    eventually(lambda: load(store, 6).company == "Late AG")


def test_its_events_are_on_the_day_and_can_be_released(store, day, log_in):
    assert load(store, 1).confirmed_by == "reviewer"
    day.give(BOOK)
    listed = [(line["company"], line["documents"], line["rows"], line["state"]) for line in day.due(date(2025, 5, 30))]
    assert listed == [("Nordwerk AG", [1, 2], 1, "ready"), ("Hafenbau SE", [3], 0, "review")]
    assert day.release(1)["proposed"] == "release"
    assert Day(log_in("third-reviewer"), store, "/api").release(1)["state"] == "adjusted"


@pytest.fixture
def upgraded(home, jobs_in_process):
    """Two releases that format 0002 made on the eve of 21 December 2026, from a book with decimal commas."""
    restore(DUMPS / "with-releases" / "0002", home)
    with clock.set_to(lambda: datetime(2026, 12, 22, 7, tzinfo=UTC)), closing(Desk(Store(home), QUICK)) as desk:
        with desk.store.write() as session:
            token = create_token(session, "test", add_account(session, "test", "robot", PASSWORD), "tests")
        headers = {"Authorization": f"Bearer {token}"}
        yield Day(TestClient(create_app(desk), base_url="http://127.0.0.1:8000/api", headers=headers), desk.store)


def test_releases_of_format_0002_stand_and_are_not_delivered_again(upgraded):
    events = [upgraded.event(number) for number in (1, 2)]
    assert [(event["release"], event["next_step"]) for event in events] == [(n, "Released by reviewer") for n in (1, 2)]
    assert ";58,20;1;" in upgraded.client.get("/releases/1/bookings").text
    upgraded.client.post("http://127.0.0.1:8000/login", data={"name": "robot", "password": PASSWORD})
    del upgraded.client.headers["Authorization"]
    assert "58.20" in upgraded.client.get("http://127.0.0.1:8000/events/1").text
    deliver_releases(upgraded.store)
    assert upgraded.delivered() == []


def test_releases_of_format_0002_are_reconciled_corrected_and_reversed(upgraded):
    given = upgraded.client.get("/book/versions/1/download").text
    night = given.replace("60,00;0;100", "58,20;1;103").replace("0;100;50", "0;103,09;50")
    upgraded.give(night, as_of=date(2026, 12, 21))
    assert (upgraded.breaks(1), upgraded.breaks(2)) == ([], [("not_adjusted", 4)])
    assert upgraded.step(1, "inputs", inputs={"r_factor": "0.96"}).json()["correction"]["lines"]
    upgraded.step(1, "correct", acknowledge=True).raise_for_status()
    upgraded.step(2, "withdraw", reason="Called off").raise_for_status()
    booked = upgraded.booked()
    assert (booked["A", "NWK 58.2 103"], booked["A", "NWK 57.6 104"], booked["B", "HFB 4 300"]) == (-5, 5, 2)
    assert booked["A", "cash"] == Decimal("3.36") - Decimal("1.90")
