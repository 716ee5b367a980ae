"""What is due, for whom, and in which order."""

import re
from datetime import date, timedelta

import pytest
from sqlalchemy import event as hooks
from sqlalchemy import update

from eurex_notices.desk.access.accounts import get_account, set_role
from eurex_notices.desk.day.due import set_settled_before, trading_day
from eurex_notices.desk.store.base import now
from eurex_notices.desk.store.day_tables import BookVersion
from eurex_notices.desk.store.records import set_four_eyes
from tests.eurex_notices.desk.day_support import (
    BOOK,
    EXPIRY,
    FOUR_FOR_ONE,
    HEADER,
    OTHER,
    TODAY,
    TOMORROW,
    dividend,
    on,
    result,
    split,
)
from tests.eurex_notices.desk.support import ISIN, act, load, other_company, put

LAST_WEEK, NEXT_WEEK = trading_day(TODAY, -5), trading_day(TODAY, 5)


def standing(day, event_id=1):
    found = day.event(event_id)
    return found["state"], found["next_step"], found["next_actor"]


def test_an_event_goes_from_review_to_adjusted_with_nothing_typed(day, store):
    day.give()
    notice = put(store, dividend())
    assert standing(day) == ("review", "Review the notice", "Reviewer")
    act(store, notice, "confirm")
    assert standing(day) == ("inputs", "Wait for the result", "Eurex")
    outcome = put(store, result())
    assert standing(day) == ("review", "Review the result", "Reviewer")
    act(store, outcome, "confirm")
    assert standing(day) == ("ready", "Release", "Desk")
    assert day.event(1)["effect"]["reconciliation"] == {"matches": 2}
    day.release(1)
    [line] = day.due()
    assert (line["company"], line["effective_date"]) == ("Nordwerk AG", TOMORROW.isoformat())
    assert (line["documents"], line["rows"], line["state"]) == ([notice, outcome], 2, "adjusted")
    assert day.due(NEXT_WEEK) == []


def test_each_term_names_its_source(day):
    paid = NEXT_WEEK.isoformat()
    day.confirmed(dividend(dates=[{"role": "payment", "date": paid}]))
    day.confirmed(result())
    terms = {term["label"]: (term["value"], term["documents"]) for term in day.event(1)["terms"]}
    assert (terms["Special dividend"], terms["Payment date"]) == (("1.50 EUR", [1]), (paid, [1]))
    assert (terms["Closing price"], terms["R-factor"]) == (("50 EUR", [2]), ("0.97", [2]))


def test_overdue_ones_come_first_and_what_is_past_and_harmless_is_gone(day, store):
    day.give()
    ahead = day.confirmed(on(NEXT_WEEK))
    overdue = day.confirmed(on(LAST_WEEK, other_company))
    foreign = {"isin": None, "products": [{"code": "XYZ", "type": "option"}]}
    day.confirmed(on(LAST_WEEK, company="Altbau AG", **foreign))
    unreviewed = load(
        store, put(store, dividend(LAST_WEEK, company="Feinguss AG", isin=None, products=[{"code": "FGS"}]))
    )
    listed = [(line["id"], line["overdue"], line["rows"]) for line in day.due()]
    assert listed == [(overdue, True, 1), (unreviewed.event_id, True, 0), (ahead, False, 2)]
    with store.write() as session:
        set_settled_before(session, "test", TODAY)
    assert [line["id"] for line in day.due()] == [ahead]


def test_the_start_page_folds_away_what_touches_nothing(day, store, browser_client):
    put(store, on(NEXT_WEEK))
    put(store, on(LAST_WEEK, other_company))
    put(store, split(company="Altbau AG", isin=None, products=[{"code": "ALT"}]))
    put(store, dividend(company="Feinguss AG", isin=None, products=[]))
    assert "no standing book" in browser_client.get("/").text
    day.give()
    shown, _, folded = browser_client.get("/").text.partition('<details id="folded">')
    assert re.findall(r'href="/events/\d+">(.+?)<', shown) == ["Hafenbau SE", "Feinguss AG", "Nordwerk AG"]
    assert ("1 event touches nothing" in folded, "Altbau AG" in folded) == (True, True)


def test_long_lists_go_on_page_by_page(day, store, browser_client):
    day.give()
    for number in range(12):
        put(store, dividend(date(2001 + number, 6, 3)))
    first = browser_client.get("/").text
    second = browser_client.get(re.search(r'href="(/due/backlog\?after=\d+)"', first)[1]).text
    assert re.findall(r'href="/events/(\d+)"', first + second) == [str(number) for number in range(12, 0, -1)]


def test_the_start_page_reads_no_table_from_end_to_end(day, store, browser_client):
    day.give()
    day.confirmed(split())
    queries = []
    hooks.listen(store.engine, "before_cursor_execute", lambda *given: queries.append(given[2:4]))
    browser_client.get("/")
    with store.engine.connect() as connection:
        asked = [query for query in queries.copy() if query[0].startswith("SELECT")]
        plans = [
            row[3] for sql, values in asked for row in connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {sql}", values)
        ]
    assert any("ix_events_touches_is_open_due_date" in plan for plan in plans)
    assert [plan for plan in plans if re.match("SCAN (events|holdings)|USE TEMP B-TREE FOR ORDER", plan)] == []


def test_a_new_book_changes_what_is_touched(day):
    day.confirmed(split())
    for book, expected in (
        (HEADER + OTHER, (0, "No positions")),
        (BOOK, (2, "Release")),
        (HEADER + OTHER, (0, "No positions")),
    ):
        day.give(book)
        assert [(line["rows"], line["next_step"]) for line in day.due()] == [expected]


def test_a_notice_without_products_touches_by_its_share(day):
    day.give(
        f"product,type,expiry,call_put,strike,contract_size,underlying_isin\nNWK,option,{EXPIRY},C,60,100,{ISIN}\n"
    )
    day.confirmed(split(products=[]))
    assert [(line["rows"], line["state"]) for line in day.due()] == [(1, "ready")]


def test_an_event_without_products_is_not_said_to_touch_no_rows(day, store, run):
    day.give()
    put(store, split(isin=None, products=[]))
    assert [(line["rows"], line["touches"]) for line in day.due()] == [(0, True)]
    assert "? rows" in run("due").stdout


def test_a_code_among_other_text_is_a_question_and_not_folded_away(day):
    day.give(HEADER + f"A,NWK DEC 60 C,option,{EXPIRY},C,60.00,0,100,5\n")
    day.confirmed(split())
    assert [(line["rows"], line["state"]) for line in day.due()] == [(1, "inputs")]


def test_positions_opened_after_an_event_are_not_its_own(day, store):
    day.give(HEADER + OTHER)
    with store.write() as session:
        session.execute(update(BookVersion).values(given_at=now() - timedelta(30), as_of=now() - timedelta(30)))
    day.confirmed(on(LAST_WEEK))
    day.give(HEADER + OTHER)
    day.give(BOOK)
    assert (day.due(), standing(day)) == ([], ("adjusted", "No positions on its day", ""))


def test_only_what_adds_to_the_confirmed_documents_holds_an_event_up(day, store):
    day.give()
    day.confirmed(split(sequence=2))
    put(store, split(sequence=2, language="de"))
    put(store, split(sequence=1, terms=FOUR_FOR_ONE))
    assert standing(day)[0] == "ready"
    put(store, split(sequence=1, language="de", reference_changes=[{"code_old": "NWK", "code_new": "NWK1"}]))
    assert standing(day)[0] == "review"


def test_an_unconfirmed_update_does_not_put_an_event_off(day, store):
    day.give()
    day.confirmed(split(sequence=1))
    update = put(store, on(NEXT_WEEK, sequence=2))
    [line] = day.due()
    assert (line["effective_date"], line["due_date"]) == (NEXT_WEEK.isoformat(), TOMORROW.isoformat())
    act(store, update, "confirm")
    assert day.due()[0]["due_date"] == NEXT_WEEK.isoformat()


@pytest.mark.parametrize(
    ("status", "expected", "is_listed_later"),
    [
        ("cancelled", ("cancelled", "Nothing to adjust", ""), False),
        ("postponed", ("inputs", "Wait for the new date", "Eurex"), True),
    ],
)
def test_a_cancellation_or_postponement_counts_once_it_is_confirmed(day, store, status, expected, is_listed_later):
    day.give()
    day.confirmed(split(sequence=1))
    news = put(store, split(sequence=2, event_status=status, effective_date=None))
    assert [(line["state"], line["overdue"]) for line in day.due(NEXT_WEEK)] == [("review", True)]
    act(store, news, "confirm")
    assert (standing(day), len(day.due())) == (expected, 1)
    assert day.step(1, "release", acknowledge=True).status_code == 409
    assert bool(day.due(NEXT_WEEK)) == is_listed_later


def test_a_result_without_an_ex_date_is_due_on_its_pages_date_until_one_is_given(day):
    day.give()
    day.confirmed(result(page_date=TOMORROW.isoformat()))
    [line] = day.due()
    assert (line["effective_date"], line["due_date"], line["rows"]) == (None, TOMORROW.isoformat(), 2)
    answer = day.step(1, "inputs", inputs={"date": NEXT_WEEK.isoformat()}).json()
    assert (answer["state"], answer["effective_date"], answer["due_date"]) == ("ready", *[NEXT_WEEK.isoformat()] * 2)


def test_a_result_with_no_date_at_all_is_due_the_day_after_it_came(day, store):
    day.give()
    put(store, result())
    assert [(line["effective_date"], line["due_date"]) for line in day.due()] == [(None, TOMORROW.isoformat())]


def test_typed_inputs_stand_in_for_the_result(day):
    day.give()
    day.confirmed(dividend())
    assert day.event(1)["missing"][0]["key"] == f"price:{ISIN}"
    assert day.step(1, "inputs", inputs={f"price:{ISIN}": "dear"}).json()["code"] == "invalid"
    assert day.step(1, "inputs", inputs={f"price:{ISIN}": "1"}).json()["state"] == "inputs"
    assert day.step(1, "inputs", inputs={f"price:{ISIN}": "50"}).json()["effect"]["r_factor"] == "0.97000000"


def test_the_second_reviewer_is_named_and_a_dismissed_event_leaves(day, store):
    with store.write() as session:
        set_four_eyes(session, "test", True)
    act(store, put(store, split()), "confirm")
    assert standing(day) == ("review", "Confirm the notice", "Anyone but reviewer")
    act(store, 1, "dismiss")
    act(store, 1, "dismiss", actor="second-reviewer")
    assert day.due() == []


def test_the_confirmed_list_says_who_when_and_what_is_blocked(day, store, browser_client):
    day.confirmed(split(sequence=1))
    put(store, split(sequence=2))
    row = browser_client.get("/?view=confirmed").text.partition("<tbody>")[2]
    assert re.search(rf"Blocked.*{TODAY} \d\d:\d\d</span> reviewer", row, re.DOTALL)


def test_past_adjustments_show_their_factor_and_inputs(day, browser_client):
    day.confirmed(dividend())
    book = day.client.post("/books", files={"file": ("book.csv", BOOK)}).json()["id"]
    day.client.post("/documents/1/adjustments", json={"book": book, "inputs": {f"price:{ISIN}": "50"}})
    assert f"R = 0.97000000 · Price {ISIN} 50" in browser_client.get("/documents/1/adjust").text


def test_any_other_book_is_adjusted_with_the_result_too_and_withheld_if_that_is_reopened(day, store):
    day.confirmed(dividend())
    day.confirmed(result())
    book = day.client.post("/books", files={"file": ("book.csv", BOOK)}).json()["id"]
    outcome = day.client.post("/documents/1/adjustments", json={"book": book}).json()["outcome"]
    assert outcome["reconciliation"] == {"matches": 2}
    act(store, 2, "reopen")
    act(store, 2, "dismiss")
    assert "Document 2 has been reopened" in day.client.get("/adjustments/1/download").json()["detail"]


def test_settling_the_past_gives_a_later_event_its_turn(day, store):
    day.give()
    put(store, dividend(LAST_WEEK))
    later = day.confirmed(split())
    assert standing(day, later)[1] == f"First finish the event of {LAST_WEEK}"
    with store.write() as session:
        set_settled_before(session, "test", TODAY)
    assert standing(day, later)[1] == "Release"


def test_a_read_only_account_is_offered_no_adjustment(day, store, log_in):
    day.confirmed(split())
    client = log_in("auditor")
    assert "Drop a book here" in client.get("/documents/1/adjust").text
    with store.write() as session:
        set_role(session, "test", get_account(session, "auditor"), "read_only")
    page = client.get("/documents/1/adjust").text
    assert ("Drop a book here" in page, "adjust.js" in page, "read-only" in page) == (False, False, True)


def test_any_other_book_can_be_dated_and_taken_as_it_is(day):
    day.confirmed(split())
    book = day.client.post("/books", files={"file": ("book.csv", BOOK.replace(",5\n", ",\n"))}).json()["id"]

    def adjusted(**inputs):
        return day.client.post("/documents/1/adjustments", json={"book": book, "inputs": inputs}).json()

    assert "adjusted" not in adjusted(as_of=str(NEXT_WEEK))["outcome"]["counts"]
    assert adjusted(as_of=str(NEXT_WEEK), book_as_is="yes")["outcome"]["counts"]["adjusted"] == 2
    assert "is not a day" in adjusted(as_of="soon")["detail"]
