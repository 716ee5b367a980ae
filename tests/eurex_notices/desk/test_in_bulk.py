"""Many documents at once, requests that wait in the queue, and the backlog."""

from datetime import timedelta

from eurex_notices.desk import clock
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.store.records import set_four_eyes
from tests.eurex_notices.desk.support import act, doubt, load, other_company, put, split


def take(client, store, step, *ids, prefix="", **body):
    seen = [{"id": number, "revision": load(store, number).revision} for number in ids]
    answer = client.post(f"{prefix}/documents/{step}", json={"documents": seen, **body}).raise_for_status()
    return [outcome["status"] for outcome in answer.json()]


def test_only_quiet_documents_are_confirmed_at_once(api, store):
    quiet, doubtful = put(store, split(sequence=1)), put(store, other_company(findings=[doubt("/isin")]))
    other = put(store, split(kind="other", company="Index", isin=None, products=[]))
    assert take(api, store, "confirm", doubtful, quiet, other) == [None, "confirmed", None]
    assert len(list(store.home.outbox.glob("*.json"))) == 1
    update = put(store, split(sequence=2, terms={"ratio": {"held": "1", "received": "4"}}))
    assert take(api, store, "confirm", update) == [None]
    assert take(api, store, "dismiss", doubtful, other, quiet, reason="Not ours") == ["dismissed", "dismissed", None]
    assert load(store, other).reason == "Not ours"


def test_a_document_that_changed_since_it_was_listed_is_left(api, store):
    seen = [{"id": put(store, split()), "revision": 1}, {"id": 99, "revision": 1}]
    act(store, 1, "correct", [Edit("replace", "/company", "Nordwerk SE")])
    changed, unknown = api.post("/documents/confirm", json={"documents": seen}).json()
    assert ("has changed" in changed["problem"], unknown["status"], load(store, 1).status) == (True, None, "review")


def test_four_eyes_hold_and_the_second_reviewer_must_open_what_was_changed(api, browser_client, store):
    with store.write() as session:
        set_four_eyes(session, "test", True)
    plain, corrected = put(store, split()), put(store, other_company())
    act(store, corrected, "correct", [Edit("replace", "/company", "Hafenbau AG")])
    assert take(api, store, "confirm", plain, corrected) == ["second_review"] * 2
    assert take(api, store, "confirm", plain) == [None]
    assert take(browser_client, store, "confirm", plain, corrected, prefix="/api") == ["confirmed", None]
    assert take(api, store, "dismiss", corrected) == ["second_review"]
    act(store, plain, "reopen", actor="robot")
    page = browser_client.get("/?view=open").text
    assert "robot asks to dismiss" in page and "robot asks to reopen" in page
    assert take(browser_client, store, "dismiss", corrected, prefix="/api") == ["dismissed"]


def test_the_first_reviewer_takes_a_confirmation_back_without_a_comment(store):
    with store.write() as session:
        set_four_eyes(session, "test", True)
    act(store, put(store, split()), "confirm")
    document = act(store, 1, "send_back", "")
    assert (document.status, document.first_reviewer, document.returned_to) == ("review", None, None)


def test_the_queue_opens_at_what_is_current_and_pages_through_the_backlog(api, store):
    for days in (-400, 20, None, -30, -3, 1):
        day = days and (clock.today() + timedelta(days)).isoformat()
        put(store, split(company=f"Firma{days}", isin=None, products=[], issue_date=None, effective_date=day))
    listed, page = [], {"next": None}
    while not listed or page["next"]:
        page = api.get("/documents", params={"limit": 1} | ({"after": page["next"]} if listed else {})).json()
        listed += [document["id"] for document in page["documents"]]
    assert listed == [document["id"] for document in api.get("/documents").json()["documents"]]
    assert [number for number in listed if number != 3] == [5, 6, 2, 1, 4]
    assert len(listed) == 6
