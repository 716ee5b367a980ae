"""Each event reaches the book and the outbox exactly once, whatever arrives before or after."""

import json
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest

from eurex_notices.desk.day import jobs, release_files
from eurex_notices.desk.day.due import trading_day
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.store.records import set_four_eyes
from tests.eurex_notices.desk.day_support import (
    BOOK,
    EXPIRY,
    FOUR_FOR_ONE,
    HEADER,
    LAST_CUM_DAY,
    NWK,
    NWK_SPLIT,
    OTHER,
    TODAY,
    TOMORROW,
    Day,
    dividend,
    on,
    result,
    split,
    strikes,
)
from tests.eurex_notices.desk.support import ISIN, OTHER_ISIN, act, other_company, put

BOTH_SPLIT = [("NWK", "20.00", "1"), ("HFB", "4.00", "1")]


@pytest.fixture
def ready(day):
    day.give()
    day.confirmed(split())
    return day


@pytest.fixture
def released(ready):
    ready.release(1)
    return ready


def second_event(day):
    return day.confirmed(on(TOMORROW, other_company))


def test_a_release_delivers_book_bookings_and_who_stands_behind_them(ready):
    effect = ready.event(1)["effect"]
    assert [(line["account"], line["long"], line["short"]) for line in effect["accounts"]] == [
        ("A", "5", "0"),
        ("B", "0", "3"),
    ]
    assert ready.step(1, "release").json()["state"] == "adjusted"
    assert strikes(ready.released(1)) == [("NWK", "20.00", "1"), ("HFB", "12.00", "0")]
    assert ready.standing() == ready.released(1)
    assert [(row["account"], row["quantity"]) for row in ready.released(1, "bookings")][:2] == [("A", "-5"), ("A", "5")]
    statement = json.loads(ready.delivered("*.json")[0].read_text())
    assert (statement["released_by"], statement["documents"][0]["file"]) == (["robot"], "notice.txt")
    assert sorted(statement["files"].values()) == [path.name for path in ready.delivered("*.csv")]
    assert "20.00" in ready.client.get("/releases/1/book").text


def test_of_several_requests_at_once_one_releases(ready):
    seal = ready.event(1)["seal"]
    with ThreadPoolExecutor() as threads:
        statuses = list(threads.map(lambda _: ready.step(1, "release", seal).status_code, range(4)))
    assert sorted(statuses) == [200, 409, 409, 409]
    assert ready.step(1, "release").status_code == 409
    assert (len(ready.delivered()), len(list(ready.store.home.adjustments.iterdir()))) == (3, 2)


def test_a_book_that_changes_the_figures_after_the_preview_stops_the_release(ready):
    seal = ready.event(1)["seal"]
    ready.give(BOOK.replace(",5\n", ",6\n"))
    assert (ready.step(1, "release", seal).json()["code"], ready.delivered()) == ("stale", [])
    seal = ready.event(1)["seal"]
    ready.give(BOOK.replace(",5\n", ",6\n").replace("-2\n", "-9\n"))
    assert ready.step(1, "release", seal).status_code == 200
    assert [row["position"] for row in ready.released(1)] == ["6", "-3", "-9"]


def test_an_update_that_arrives_while_the_files_are_written_stops_the_release(ready, store, monkeypatch):
    write = jobs.write_release
    monkeypatch.setattr(jobs, "write_release", lambda *given: (write(*given), put(store, split(sequence=2)))[0])
    assert ready.step(1, "release").json()["code"] == "stale"
    assert (ready.delivered(), list(store.home.adjustments.iterdir())) == ([], [])


def test_a_release_that_missed_the_outbox_is_delivered_by_the_next_pass(ready, desk, monkeypatch):
    with monkeypatch.context() as full_disk:
        full_disk.setattr(release_files, "write_atomically", Mock(side_effect=OSError(28, "No space")))
        assert (ready.release(1)["state"], ready.delivered("*.json")) == ("adjusted", [])
    desk.day.run_once()
    assert len(ready.delivered()) == 3
    for path in ready.delivered():
        path.unlink()
    desk.day.run_once()
    assert ready.delivered() == []


def test_warnings_must_be_acknowledged(day):
    day.give()
    day.confirmed(on(trading_day(TODAY, 8)))
    assert "The last cum day is" in day.step(1, "release").json()["detail"]
    assert day.release(1)["state"] == "adjusted"


def test_a_difference_from_eurex_shows_on_its_row_and_is_a_warning(day):
    day.give()
    day.confirmed(dividend())
    day.confirmed(result(strike_after="5280"))
    event = day.event(1)
    assert [row["reconciliation"] for row in event["effect"]["preview"]] == ["differs", "matches"]
    assert ("differs" in event["next_step"], day.step(1, "release").status_code) == (True, 409)


def test_under_four_eyes_two_people_release_the_same_figures(ready, store, log_in):
    other_id, colleague = second_event(ready), Day(log_in("second-reviewer"), store, "/api")
    with store.write() as session:
        set_four_eyes(session, "test", True)
    for event_id in (1, other_id):
        first = ready.release(event_id)
        assert (first["state"], first["next_actor"], first["proposed"]) == ("ready", "Anyone but robot", "release")
    assert (ready.step(1, "release").status_code, ready.delivered()) == (409, [])
    assert colleague.release(1)["next_step"] == "Released by robot and second-reviewer"
    assert colleague.event(other_id)["proposed"] == "release"
    ready.give(HEADER + NWK_SPLIT + OTHER.replace("-2", "-7"))
    assert colleague.release(other_id)["next_actor"] == "Anyone but second-reviewer"
    assert ready.release(other_id)["state"] == "adjusted"


def test_events_on_one_product_go_in_date_order_and_build_on_each_other(ready):
    later = ready.confirmed(dividend(trading_day(TODAY, 2), steps=[{"method": "r_factor", "r_factor": "0.9"}]))
    assert ready.event(later)["next_step"] == f"First finish the event of {TOMORROW}"
    assert ready.step(later, "release", acknowledge=True).status_code == 409
    ready.release(1)
    ready.release(later)
    assert strikes(ready.standing())[0] == ("NWK", "18.00", "2")
    assert "builds on it" in ready.step(1, "withdraw", reason="wrong").json()["detail"]
    ready.give(BOOK)
    ready.release(second_event(ready))
    assert strikes(ready.standing()) == [("NWK", "18.00", "2"), ("HFB", "4.00", "1")]


@pytest.mark.parametrize(
    ("rows", "next_actor", "caught_up"),
    [
        (NWK_SPLIT, "", []),
        (NWK_SPLIT + f"A,NWK,option,{EXPIRY},C,66.00,0,100,1\n", "Back office", []),
        (NWK, "Back office", [1]),
        (NWK.replace(",5\n", ",8\n"), "Desk", [1]),
    ],
    ids=["adjusted", "but for a late trade", "not yet adjusted", "traded since"],
)
def test_a_nightly_book_after_a_release_gets_the_event_once(released, rows, next_actor, caught_up):
    released.give(HEADER + OTHER + rows)
    state = "review" if next_actor == "Desk" else "adjusted"
    assert (released.event(1)["state"], released.event(1)["next_actor"]) == (state, next_actor)
    other_id = second_event(released)
    assert len(released.event(other_id)["warnings"]) == len(caught_up)
    released.release(other_id)
    assert strikes(released.released(2))[:2] == BOTH_SPLIT[::-1]
    assert {row["product"] for row in released.released(2, "bookings")} <= {"HFB", ""}
    assert json.loads(released.delivered("*2-hafenbau-se.json")[0].read_text())["caught_up"] == caught_up


def test_after_the_ex_date_series_that_look_unadjusted_are_eurexs_new_ones(day):
    day.give()
    day.release(day.confirmed(on(trading_day(TODAY, -2))))
    standard = NWK.splitlines(keepends=True)[0]
    for rows in (NWK_SPLIT + standard, standard.replace(",5\n", ",1\n")):
        day.give(HEADER + rows)
        assert (day.event(1)["next_step"], day.due()) == ("Released by robot", [])
    day.give(HEADER + NWK)
    assert [line["next_actor"] for line in day.due()] == ["Back office"]


def test_a_book_that_shows_half_a_release_holds_up_the_next_event_unless_it_is_taken_as_it_is(released):
    released.give(HEADER + NWK_SPLIT.splitlines()[0] + "\n" + NWK.splitlines()[1] + "\n")
    later = released.confirmed(dividend(trading_day(TODAY, 2), steps=[{"method": "r_factor", "r_factor": "0.9"}]))
    assert released.step(later, "release", acknowledge=True).status_code == 409
    assert released.step(later, "inputs", inputs={"book_as_is": "yes"}).json()["next_step"] == "Release"


@pytest.mark.parametrize("was_previewed", [True, False])
def test_a_book_that_another_system_has_adjusted_is_not_adjusted_again(day, store, was_previewed):
    day.give()
    notice = put(store, split())
    if was_previewed:
        act(store, notice, "confirm")
        assert day.event(1)["state"] == "ready"
    day.give(HEADER + NWK_SPLIT)
    if not was_previewed:
        act(store, notice, "confirm")
    assert (day.event(1)["state"], day.event(1)["next_step"]) == ("adjusted", "The book already shows it")
    day.give(HEADER + f"A,NWK,option,{EXPIRY},C,21.00,0,100,1\n")
    assert (day.event(1)["state"], day.step(1, "release", acknowledge=True).status_code) == ("adjusted", 409)


def test_a_first_book_is_known_as_adjusted_by_eurexs_figures(day):
    day.give(HEADER + f"A,NWK,option,{EXPIRY},C,58.20,1,103,5\n", as_of=LAST_CUM_DAY)
    day.confirmed(dividend())
    assert day.event(day.confirmed(result()))["state"] == "adjusted"


def test_the_same_split_twice_is_applied_twice(ready):
    later = ready.confirmed(on(trading_day(TODAY, 200)))
    ready.event(later)
    ready.release(1)
    ready.release(later)
    assert strikes(ready.standing())[0] == ("NWK", "6.67", "2")


def test_a_document_that_is_reopened_and_confirmed_unchanged_leaves_the_release_standing(released, store):
    act(store, 1, "reopen")
    assert (released.event(1)["state"], released.event(1)["release"]) == ("review", 1)
    act(store, 1, "confirm")
    assert (released.event(1)["state"], len(released.delivered())) == ("adjusted", 3)


def test_other_terms_after_a_withdrawal_start_from_the_old_book(released, store):
    released.release(second_event(released))
    act(store, 1, "reopen")
    act(store, 1, "correct", [Edit("replace", "/terms/ratio", "1:4")])
    act(store, 1, "confirm")
    assert "figures have changed" in released.event(1)["next_step"]
    assert released.step(1, "release", acknowledge=True).status_code == 409
    assert released.step(1, "withdraw", reason=" ").status_code == 422
    assert released.step(1, "withdraw", reason="It is 1:4").json()["state"] == "ready"
    [withdrawal] = released.delivered("release-000001*.withdrawal.json")
    assert json.loads(withdrawal.read_text())["reason"] == "It is 1:4"
    assert released.client.get("/releases/1/book").status_code == 409
    released.release(1)
    assert strikes(released.released(3)) == [("NWK", "15.00", "1"), ("HFB", "4.00", "1")]
    assert json.loads(released.delivered("*3-nordwerk-ag.json")[0].read_text())["replaces"] == 1


def test_withdrawing_two_releases_in_either_order_leaves_neither_in_the_book(released):
    other_id = second_event(released)
    released.release(other_id)
    for event_id in (1, other_id):
        released.step(event_id, "withdraw", reason="too early").raise_for_status()
    assert strikes(released.standing()) == [("NWK", "60.00", "0"), ("HFB", "12.00", "0")]


def test_a_withdrawn_release_that_the_bank_has_booked_is_not_adjusted_on_top(released):
    released.give(HEADER + NWK_SPLIT)
    released.confirmed(split(sequence=2, terms=FOUR_FOR_ONE))
    event = released.step(1, "withdraw", reason="It is 1:4").json()
    assert (event["state"], event["breaks"]) == ("adjusted", 2)
    released.give(BOOK)
    assert released.event(1)["state"] == "ready"


@pytest.mark.parametrize("news", ["cancelled", "dismissed"])
def test_an_event_that_falls_away_after_its_release_stays_due_until_that_is_withdrawn(released, store, news):
    if news == "cancelled":
        released.confirmed(split(sequence=2, event_status="cancelled"))
    else:
        act(store, 1, "reopen")
        act(store, 1, "dismiss")
    [line] = released.due(trading_day(TODAY, 30))
    assert (line["overdue"], "withdraw the release" in line["next_step"]) == (True, True)
    released.step(1, "withdraw", reason=news).raise_for_status()
    assert released.due(trading_day(TODAY, 30)) == []


def test_a_release_follows_its_document_into_another_event(released, store):
    put(store, split(language="de"))
    moved = act(store, 1, "regroup", None).event_id
    assert (moved, released.event(moved)["state"]) == (2, "adjusted")


def test_a_result_after_the_release_reconciles_it(released):
    strike = {"product": "NWK", "before": "6000", "version_before": 0, "after": "2000", "version_after": 1}
    released.confirmed(split(kind="result", published={"strikes": [strike]}))
    event = released.event(1)
    assert (event["state"], event["effect"]["reconciliation"]["matches"]) == ("adjusted", 1)


def test_an_event_can_be_closed_and_other_terms_open_it_again(ready):
    assert ready.step(1, "close", reason="Done by hand").json()["next_step"] == "Closed by robot: Done by hand"
    assert ready.step(1, "reopen").json()["state"] == "ready"
    ready.step(1, "close", reason="Done by hand")
    ready.confirmed(split(language="de"))
    assert ready.event(1)["state"] == "adjusted"
    ready.confirmed(split(sequence=2, terms=FOUR_FOR_ONE))
    assert (ready.event(1)["state"], ready.delivered()) == ("ready", [])


def test_a_book_without_positions_is_released_without_bookings(day):
    day.give(f"product,type,expiry,call_put,strike,version,contract_size\nNWK,option,{EXPIRY},C,60.00,0,100\n")
    day.confirmed(split())
    assert day.event(1)["warnings"] == ["The book has no positions, so no bookings are written."]
    day.release(1)
    assert (len(day.delivered()), day.client.get("/releases/1/bookings").status_code) == (2, 404)


def test_users_text_stays_text_on_the_days_pages(day, browser_client):
    text = "\"'><marker>"
    day.give(BOOK.replace("A,", "<marker>,").replace("position", "position,<marker>"), text)
    day.confirmed(split(company=text))
    day.release(1)
    day.step(1, "withdraw", reason=text)
    for path in ("/", "/due/ahead", "/events/1", "/book"):
        page = browser_client.get(path)
        assert (page.status_code, "&lt;marker" in page.text, "<marker" in page.text) == (200, True, False), path


def test_a_takeover_is_released_once_for_the_tendered_shares_and_once_for_the_close_out(day):
    day.give()
    takeover = {"actions": ["takeover"], "terms": {"cash_per_share": {"amount": "70", "currency": "EUR"}}}
    moved = [{"code_old": "NWK", "underlying_isin_old": ISIN, "underlying_isin_new": OTHER_ISIN}]
    day.release(
        day.confirmed(split(sequence=1, steps=[{"method": "reference_data"}], reference_changes=moved, **takeover))
    )
    day.confirmed(on(trading_day(TODAY, 20), sequence=2, steps=[{"method": "fair_value"}], **takeover))
    assert day.event(1)["state"] == "ready"
    day.release(1)
    assert [row["status"] for row in day.released(2)] == ["close_out", "close_out", "unaffected"]
    assert len(day.delivered("*.json")) == 2


def test_rows_that_merely_look_adjusted_are_a_question(day):
    day.give(HEADER + f"B,NWKF,future,{EXPIRY},,,0,103.0928,-3\n")
    day.confirmed(dividend(steps=[{"method": "r_factor", "r_factor": "0.97"}]))
    assert (day.event(1)["state"], "looks adjusted" in day.event(1)["next_step"]) == ("inputs", True)
    assert day.step(1, "inputs", inputs={"book_as_is": "yes"}).json()["effect"]["counts"] == {"adjusted": 1}


def close_out(day, **changes):
    terms = {"cash_per_share": {"amount": "70", "currency": "EUR"}}
    return day.confirmed(split(actions=["takeover"], terms=terms, steps=[{"method": "fair_value"}], **changes))


def test_rows_that_an_earlier_event_closed_out_are_not_a_later_ones(day):
    day.give()
    day.release(close_out(day))
    later = second_event(day)
    effect = day.event(later)["effect"]
    assert (effect["counts"], [row["row"] for row in effect["preview"]]) == ({"adjusted": 1, "unaffected": 2}, [4])
    assert day.release(later)["rows"] == 1
    assert {line["product"] for line in day.released(2, "bookings")} == {"HFB"}


def test_an_earlier_close_out_does_not_make_an_event_ready_that_adjusts_nothing(day):
    day.give(HEADER + NWK + OTHER.replace("HFB", "HFB DEC"))
    day.release(close_out(day))
    assert day.event(second_event(day))["state"] == "inputs"


def test_a_close_out_waits_for_its_day(day):
    day.give()
    event = close_out(day, effective_date=None, page_date=TOMORROW.isoformat())
    assert (day.event(event)["state"], day.event(event)["missing"][0]["key"]) == ("inputs", "date")
    day.step(event, "inputs", inputs={"date": TOMORROW.isoformat()})
    day.release(event)
    assert {line["date"] for line in day.released(1, "bookings")} == {TOMORROW.isoformat()}


def test_all_releases_that_the_book_lacks_share_one_warning(released):
    released.release(second_event(released))
    released.give(BOOK + OTHER.replace("HFB", "FGS"))
    third = released.confirmed(split(company="Feinguss AG", isin=None, products=[{"code": "FGS", "type": "option"}]))
    [warning] = [text for text in released.event(third)["warnings"] if "does not show" in text]
    assert "release 1 (Nordwerk AG), release 2 (Hafenbau SE)" in warning
