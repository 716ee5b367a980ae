"""Unread sentences at the desk: passing them, turning them into values, and the desk's own stock."""

import json
import re

import pytest

from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.store.records import set_four_eyes
from tests.eurex_notices.desk.support import act, load, put, read_as, split

STOCK = "All orders and quotes will be deleted after the close."
CANTEEN = "The futures desk of {} moves to another floor."


def with_sentence(sentence, wording=None, **changes):
    """A notice whose text has a stock sentence and then this unread one, and that text."""
    span = (len(STOCK) + 1, len(STOCK) + 1 + len(sentence))
    warning = {"code": "unread_sentence", "severity": "warning", "path": "/unread/0", "origin": "reading"}
    notice = split(
        unread=[{"raw": sentence, "kind": "sentence", "span": span, "wording": wording or sentence}],
        sentences=[{"span": (0, len(STOCK)), "role": "stock"}, {"span": span, "role": "unread"}],
        findings=[warning | {"message": "This sentence may change what is booked."}],
        **changes,
    )
    return notice, f"{STOCK}\n{sentence}"


def put_sentence(store, sentence, wording=None, **changes):
    notice, text = with_sentence(sentence, wording, **changes)
    return put(store, notice, text=text)


def put_canteen(store, company, **changes):
    own = {"company": company, "isin": None, "products": [{"code": company[:4].upper(), "type": "option"}]}
    return put_sentence(store, CANTEEN.format(company), CANTEEN, **own | changes)


def warns(store, document_id):
    findings = load(store, document_id).content.notice.findings
    return any(finding.code == "unread_sentence" and finding.severity == "warning" for finding in findings)


def pass_and_confirm(store, document_id):
    act(store, document_id, "pass_sentences", ["/unread/0"])
    return act(store, document_id, "confirm").id


def take_meaning(api, store, document_id, label, shown=None):
    start, end = load(store, document_id).content.notice.unread[0].span
    uses = api.get(f"/documents/{document_id}/uses?start={start}&end={end}").json()["uses"]
    use = next(use for use in uses if use["label"].startswith(label) and shown in (None, use["shown"]))
    body = {"revision": load(store, document_id).revision, "edits": [use["edit"], *use["further"]]}
    return api.patch(f"/documents/{document_id}", json=body).raise_for_status().json()["notice"]


def test_a_pass_ends_the_warning_outlasts_a_new_reading_and_can_be_taken_back(api, store):
    put_canteen(store, "Alpha")
    assert api.post("/documents/1/confirm", json={"revision": 1}).status_code == 409
    assert api.post("/documents/1/pass", json={"revision": 1, "sentences": ["/unread/7"]}).status_code == 422
    api.post("/documents/1/pass", json={"revision": 1, "sentences": ["/unread/0"]}).raise_for_status()
    read_as(store, 1, with_sentence(CANTEEN.format("Alpha"), CANTEEN)[0])
    assert not warns(store, 1)
    act(store, 1, "pass_sentences", ["/unread/0"], False)
    assert (warns(store, 1), load(store, 1).content.notice.sentences[1].role) == (True, "unread")


def test_an_acknowledged_sentence_still_warns_and_teaches_nothing(api, store):
    key = api.get(f"/documents/{put_canteen(store, 'Alpha')}").json()["findings"][0]["key"]
    api.post("/documents/1/confirm", json={"revision": 1, "acknowledge": [key]}).raise_for_status()
    assert (warns(store, 1), api.get("/wordings").json()) == (True, [])


def test_a_wording_passed_in_three_events_is_stock_until_it_is_removed(api, browser_client, store):
    for company, language in (("Alpha", "en"), ("Alpha", "de"), ("Bravo", "en")):
        pass_and_confirm(store, put_canteen(store, company, language=language))
    waiting, third = put_canteen(store, "Delta"), put_canteen(store, "Cobra")
    act(store, third, "pass_sentences", ["/unread/0"])
    assert warns(store, waiting)
    act(store, third, "confirm")
    later, basket = put_canteen(store, "Tango"), put_canteen(store, "Romeo", steps=[{"method": "basket"}])
    assert [warns(store, number) for number in (waiting, later, basket)] == [False, False, True]
    [listed] = api.get("/wordings").json()
    assert (listed["is_stock"], listed["events"], listed["documents"]) == (True, 3, [1, 2, 3, third])
    assert CANTEEN.format("Cobra") in browser_client.get("/settings").text
    assert api.delete(f"/wordings/{listed['id']}").status_code == 204
    assert [warns(store, number) for number in (waiting, later, third)] == [True, True, False]
    assert (load(store, waiting).warnings, api.get("/wordings").json()) == (1, [])


def test_reopening_takes_back_what_a_pass_taught(store):
    for company in ("Alpha", "Bravo", "Cobra"):
        pass_and_confirm(store, put_canteen(store, company))
    waiting = put_canteen(store, "Delta")
    assert not warns(store, waiting)
    act(store, 1, "reopen")
    assert warns(store, waiting)


def test_the_second_reviewer_sees_a_pass_and_taking_it_back_starts_the_count_again(browser_client, store):
    with store.write() as session:
        set_four_eyes(session, "test", True)
    act(store, put_canteen(store, "Alpha"), "pass_sentences", ["/unread/0"], actor="first")
    act(store, 1, "confirm", actor="first")
    first_review = re.search(r'class="first-review">.*?</section>', browser_client.get("/documents/1").text, re.S)[0]
    assert "Harmless" in first_review and CANTEEN.format("Alpha") in first_review
    assert act(store, 1, "pass_sentences", ["/unread/0"], False).status == "review"


@pytest.mark.parametrize(("label", "status"), [("Called off", "cancelled"), ("Postponed", "postponed")])
def test_a_status_is_set_from_its_sentence_and_an_undo_brings_the_warning_back(api, store, label, status):
    put_sentence(store, "The board has thought better of it.")
    assert (take_meaning(api, store, 1, label)["event_status"], warns(store, 1)) == (status, False)
    act(store, 1, "correct", [Edit("replace", "/event_status", "scheduled")])
    assert warns(store, 1)


def test_a_new_date_moves_all_that_stood_on_the_old_one(api, store):
    dates = [{"role": "last_cum", "date": "2025-05-30"}, {"role": "ex", "date": "2025-06-02"}]
    put_sentence(store, "Read 2 June 2025 as 16 June 2025.", dates=dates, event_status="postponed")
    notice = take_meaning(api, store, 1, "Moved")
    assert (notice["effective_date"], notice["steps"][0]["effective_date"]) == ("2025-06-16", "2025-06-16")
    assert (notice["dates"], notice["event_status"]) == ([{"role": "ex", "date": "2025-06-16"}], "scheduled")
    assert not warns(store, 1)


def test_a_sentence_is_settled_only_once_all_the_products_it_names_are_exempt(api, store):
    put_sentence(store, "NWK and NWKF are left alone.")
    assert take_meaning(api, store, 1, "Not adjusted", "NWKF")["exempt_products"] == ["NWKF"]
    assert warns(store, 1)
    assert take_meaning(api, store, 1, "Not adjusted")["exempt_products"] == ["NWKF", "NWK"]
    assert not warns(store, 1)


def test_a_figure_used_from_a_sentence_does_not_settle_its_words(api, store):
    put_sentence(store, "Only 0.55 EUR of it counts.")
    start = len(STOCK) + 6
    act(store, 1, "correct", [Edit("replace", "/terms/special_dividend", "0.55 EUR", (start, start + 8))])
    findings = api.get("/documents/1").json()["findings"]
    assert [found["severity"] for found in findings if found["code"] == "unread_sentence"] == ["warning"]


def test_stock_and_passed_sentences_recede_and_a_notice_without_sentences_shows(browser_client, store):
    def receding(document_id):
        page = browser_client.get(f"/documents/{document_id}").raise_for_status().text
        return json.loads(re.search(r'id="receding">(.*?)<', page)[1])

    assert receding(put_canteen(store, "Alpha")) == [[0, len(STOCK)]]
    act(store, 1, "pass_sentences", ["/unread/0"])
    assert (len(receding(1)), receding(put(store, split()))) == (2, [])


def test_unread_codes_are_offered_only_where_no_product_was_read(browser_client, store):
    def offered(document_id):
        return re.findall(r'Add <span class="code">(\w+)', browser_client.get(f"/documents/{document_id}").text)

    unread = [{"raw": "NWKG", "kind": "code", "span": (0, 4)}, {"raw": "NWKH", "kind": "code", "span": (5, 9)}]
    lacking, whole = (put(store, split(unread=unread, **more), text="NWKG NWKH") for more in ({"products": []}, {}))
    assert (offered(lacking), offered(whole)) == (["NWKG", "NWKH"], [])
    act(store, lacking, "correct", [Edit("add", "/products/-", {"code": "NWKG"}, (0, 4))])
    assert offered(lacking) == ["NWKH"]
