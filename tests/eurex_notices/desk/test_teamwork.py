"""Requests, owners and notes; questions about finished events; and what a release asks its user to look at."""

import re
from datetime import timedelta

import pytest

from eurex_notices.desk import clock
from eurex_notices.desk.day.due import trading_day
from eurex_notices.desk.store.records import set_four_eyes
from tests.eurex_notices.desk.day_support import (
    EXPIRY,
    HEADER,
    LAST_CUM_DAY,
    TODAY,
    TOMORROW,
    Day,
    dividend,
    result,
    split,
)
from tests.eurex_notices.desk.support import act, load, put

SENTENCE = "Series that expire in June keep their strike."


@pytest.fixture
def paid(day):
    day.give(as_of=LAST_CUM_DAY)
    day.confirmed(dividend())
    day.release(day.confirmed(result()))
    return day


@pytest.mark.parametrize(("by_colleague", "verb"), [(True, "declined"), (False, "took back")])
def test_a_request_to_release_can_be_declined_or_taken_back(day, store, log_in, by_colleague, verb):
    day.give()
    day.confirmed(split())
    colleague = Day(log_in("second-reviewer"), store, "/api")
    with store.write() as session:
        set_four_eyes(session, "test", True)
    assert day.step(1, "decline").status_code == 409
    day.release(1)
    event = (colleague if by_colleague else day).step(1, "decline", reason="Wait for tonight's book").json()
    assert (event["proposed"], event["next_step"]) == (None, "Release")
    assert f"{verb} the request to release its event" in day.client.get("/documents/1/history").text
    assert (colleague.release(1)["proposed"], day.delivered()) == ("release", [])


def test_an_event_has_an_owner_and_notes_which_leave_its_seal_alone(day, browser_client):
    day.give()
    seal = day.event(day.confirmed(split()))["seal"]
    assert day.client.put("/events/1/owner", json={"owner": "nobody"}).status_code == 422
    assert day.client.post("/events/1/notes", json={"text": " "}).status_code == 422
    day.client.put("/events/1/owner", json={"owner": "reviewer"})
    event = day.client.post("/events/1/notes", json={"text": "<i>Asked</i> Eurex"}).json()
    assert (event["owner"], event["notes"][0]["author"], event["seal"]) == ("reviewer", "robot", seal)
    assert "Owner: reviewer" in browser_client.get("/").text
    assert "&lt;i&gt;Asked" in browser_client.get("/events/1").text


def test_a_second_dividend_is_a_new_event_with_an_id_of_its_own(paid):
    second = paid.confirmed(dividend(TOMORROW + timedelta(140)))
    assert (second, paid.event(1)["next_step"], paid.event(second)["question"]) == (2, "Released by robot", None)


@pytest.mark.parametrize(("answer", "documents"), [("join", [1, 2, 3]), ("keep-apart", [3])])
def test_what_may_belong_to_a_released_event_is_asked_about_and_adjusts_nothing_until_then(paid, answer, documents):
    doubtful = paid.confirmed(dividend(TOMORROW + timedelta(14), issue_date=str(trading_day(TOMORROW, -10))))
    assert (paid.event(doubtful)["question"]["event"], paid.event(1)["state"]) == (1, "adjusted")
    assert (paid.event(doubtful)["state"], paid.step(doubtful, "release", acknowledge=True).status_code) == (
        "review",
        409,
    )
    event = paid.step(doubtful, answer).json()
    assert (event["documents"], event["question"]) == (documents, None)


def test_an_undated_result_that_comes_months_later_is_asked_about(paid, store):
    much_later = clock.now() + timedelta(140)
    with clock.set_to(lambda: much_later):
        late = load(store, put(store, result("5760")))
        assert "has no date" in paid.event(late.event_id)["question"]["reason"]
    assert paid.event(1)["documents"] == [1, 2]


def test_a_parted_document_does_not_take_the_release_with_it(paid, store):
    parted = act(store, 2, "regroup", None).event_id
    assert (paid.event(1)["release"], paid.event(parted)["release"]) == (1, None)


def test_a_usual_option_release_has_no_box_and_counts_what_eurex_confirms(day, browser_client):
    rows = "".join(f"A,NWK,option,{EXPIRY},C,{strike},0,100,5,4.20\n" for strike in ("60.00", "64.00"))
    day.give(f"{HEADER.strip()},settlement_price\n{rows}", as_of=LAST_CUM_DAY)
    day.confirmed(dividend())
    day.confirmed(result())
    dialog = browser_client.get("/events/1").text.partition('<dialog id="release"')[2].partition("</dialog>")[0]
    assert ("1 confirmed, 1 not confirmed" in dialog, "indicative" in dialog, "checkbox" in dialog) == (
        True,
        True,
        False,
    )
    assert day.step(1, "release").status_code == 200


@pytest.mark.parametrize(("severity", "times_quoted"), [("warning", 2), ("info", 0)])
def test_an_unread_sentence_reaches_the_release_unless_it_was_passed(
    day, store, browser_client, severity, times_quoted
):
    day.give(as_of=LAST_CUM_DAY)
    finding = {"code": "unread_sentence", "severity": severity, "path": "/unread/0", "message": "A sentence is unread."}
    put(
        store,
        split(
            unread=[{"raw": SENTENCE, "kind": "sentence"}],
            findings=[finding | {"origin": "reading"}],
            exempt_products=["NWKD"],
        ),
    )
    act(
        store,
        1,
        "acknowledge",
        [
            concern["key"]
            for concern in day.client.get("/documents/1").json()["findings"]
            if concern["severity"] == "warning"
        ],
    )
    act(store, 1, "confirm")
    page = browser_client.get("/events/1").text
    assert (page.count(SENTENCE), "NWKD" in page) == (times_quoted, True)
    assert day.step(1, "release").status_code == (409 if times_quoted else 200)


def test_old_undated_results_are_not_due_tomorrow(day, store):
    day.give()
    expired = {"settlement_prices": [{"product": "NWKF", "expiry": "2019-06", "before": "50", "after": "48.5"}]}
    put(store, result(published=expired))
    assert [(line["due_date"], line["overdue"]) for line in day.due()] == [("2019-06-01", True)]
    for number in range(20):
        put(store, split(kind="other", company=f"Circular {number}"))
    archived = load(store, put(store, result(company="Hafenbau SE", products=[{"code": "HFB"}]))).event_id
    assert day.event(archived)["due_date"] is None


def test_the_start_page_opens_at_what_is_current_and_old_events_hold_nothing_up(day, store, browser_client):
    day.give()
    put(store, dividend(TODAY - timedelta(400)))
    current = day.confirmed(split())
    assert re.findall(r'href="/events/(\d+)"', browser_client.get("/").text) == ["2", "1"]
    assert day.event(current)["next_step"] == "Release"


def test_a_first_notice_from_after_a_released_event_never_joins_it_unasked(day):
    def consolidation(held, **changes):
        return split(actions=["reverse_split"], terms={"ratio": {"held": held, "received": "1"}}, **changes)

    day.give(as_of=LAST_CUM_DAY)
    day.confirmed(consolidation("2", sequence=1))
    day.release(day.confirmed(consolidation("2", sequence=2)))
    dates = {"issue_date": str(TOMORROW + timedelta(16)), "effective_date": str(TOMORROW + timedelta(43))}
    assert day.confirmed(consolidation("3", sequence=1, **dates)) == 2
    assert day.event(1)["next_step"] == "Released by robot"
