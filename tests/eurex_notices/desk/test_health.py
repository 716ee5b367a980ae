from datetime import timedelta

import pytest

from eurex_notices.desk import clock
from eurex_notices.desk.outbox import flush_outbox
from eurex_notices.desk.store.day_tables import Alert, AlertTarget
from tests.eurex_notices.desk.support import act, eventually, put, split


@pytest.fixture
def stalled(api, stranger):
    """The checks that fail, so long from now."""

    def ask(**later):
        moment = clock.now() + timedelta(**later)
        with clock.set_to(lambda: moment):
            public, full = stranger.get("/health"), api.get("/health")
        names = {name for name, state in public.json()["checks"].items() if state == "stalled"}
        assert public.status_code == full.status_code == (503 if names else 200)
        assert ("problems" in public.json(), {name for name, why in full.json()["problems"].items() if why}) == (
            False,
            names,
        )
        return names

    return ask


def test_intake_has_stalled_when_nothing_sweeps_or_the_folder_is_gone(desk, stalled):
    assert (stalled(), stalled(minutes=20)) == (set(), {"intake"})
    desk.store.home.inbox.rmdir()
    desk.inbox.start()
    eventually(desk.inbox.problems)
    assert stalled() == {"intake"}
    desk.store.home.inbox.mkdir()
    eventually(lambda: not desk.inbox.problems())
    assert stalled() == set()


def test_delivery_has_stalled_when_the_outbox_or_an_alert_waits_for_long(store, stalled):
    act(store, put(store, split()), "confirm")
    assert (stalled(), stalled(minutes=6)) == (set(), {"delivery"})
    flush_outbox(store)
    with store.write() as session:
        session.add(AlertTarget(id=1, url="json://127.0.0.1"))
        session.flush()
        session.add(Alert(target_id=1, key="k", title="Never sent", body=""))
    assert (stalled(minutes=6), "delivery" in stalled(minutes=20)) == (set(), True)


def test_the_book_has_stalled_when_it_is_late_or_set_aside(day, desk, stalled):
    assert "book" not in stalled(days=7)
    day.give()
    assert (stalled(), "book" in stalled(days=7)) == (set(), True)
    (desk.store.home.books / "night.csv").write_text("no book")
    desk.day.run_once()
    assert stalled() == {"book"}
    day.give()
    assert stalled() == set()
