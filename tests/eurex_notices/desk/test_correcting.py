"""A release that no longer holds is put right by further lines, so that all lines sum to the right positions."""

import json
from decimal import Decimal

import pytest

from eurex_notices.desk.day.due import trading_day
from eurex_notices.desk.store.records import set_four_eyes
from tests.eurex_notices.desk.day_support import (
    BOOK,
    EXPIRY,
    FOUR_FOR_ONE,
    HEADER,
    LAST_CUM_DAY,
    NWK_SPLIT,
    TOMORROW,
    Day,
    dividend,
    on,
    result,
    split,
    strikes,
)
from tests.eurex_notices.desk.support import ISIN, OTHER_ISIN, other_company

CLOSED = {("A", "NWK 60 100"): -5, ("B", "NWKF 100"): 3}
PRICED = f"{HEADER.strip()},settlement_price\nA,NWK,option,{EXPIRY},C,60.00,0,100,5,4.20\n"


@pytest.fixture
def released(day):
    day.give(as_of=LAST_CUM_DAY)
    day.release(day.confirmed(split(sequence=1)))
    return day


def correct(day):
    return day.step(1, "correct", acknowledge=True).raise_for_status().json()


def test_a_corrected_result_shows_old_beside_new_and_releases_the_difference(day):
    day.give(PRICED, as_of=LAST_CUM_DAY)
    day.confirmed(dividend())
    day.release(day.confirmed(result(page_date=str(LAST_CUM_DAY))))
    assert day.booked()["A", "cash"] == Decimal("1.89")  # 5 x 4.20 x (100 - 103 x 0.97)
    day.confirmed(result("5760", page_date=str(TOMORROW), steps=[{"method": "r_factor", "r_factor": "0.96"}]))
    event = day.event(1)
    [row] = event["correction"]["rows"]
    assert (event["state"], row["released"]["strike"], row["corrected"]["strike"]) == ("review", "58.20", "57.60")
    assert event["superseded"][0].startswith("Result 3 supersedes result 2: R-factor 0.97 → 0.96")
    assert (correct(day)["next_step"], day.step(1, "correct").status_code) == ("Corrected by robot", 409)
    assert [(line["kind"], line["strike"]) for line in day.released(2, "bookings")][:2] == [
        ("close", "58.20"),
        ("open", "57.60"),
    ]
    assert day.booked() == {("A", "NWK 60 100"): -5, ("A", "NWK 57.6 104"): 5, ("A", "cash"): Decimal("3.36")}
    statement = json.loads(day.delivered("*2-nordwerk-ag.json")[0].read_text())
    assert (statement["kind"], statement["corrects"], strikes(day.standing())) == (
        "correction",
        1,
        [("NWK", "57.60", "1")],
    )


def test_a_correction_keeps_other_releases_in_the_standing_book_and_can_be_corrected(released):
    released.release(released.confirmed(on(TOMORROW, other_company)))
    for sequence, received in ((2, "4"), (3, "5")):
        released.confirmed(split(sequence=sequence, terms={"ratio": {"held": "1", "received": received}}))
        correct(released)
    assert strikes(released.standing()) == [("NWK", "12.00", "1"), ("HFB", "4.00", "1")]
    own = {key: quantity for key, quantity in released.booked().items() if "NWK" in key[1]}
    assert own == CLOSED | {("A", "NWK 12 500"): 5, ("B", "NWKF 500"): -3}


def test_trades_until_the_last_cum_days_close_are_booked_by_a_correction(released):
    released.give(BOOK.replace("-2\n", "-7\n"), as_of=LAST_CUM_DAY)
    assert released.event(1)["correction"] is None
    released.give(BOOK.replace(",5\n", ",8\n"), as_of=LAST_CUM_DAY)
    correct(released)
    assert [line["quantity"] for line in released.released(2, "bookings")] == ["-3", "3"]
    assert (released.standing()[0]["position"], released.booked()["A", "NWK 20 300"]) == ("8", 8)


def test_what_was_traded_in_the_wrong_series_moves_too_and_the_breaks_last_until_it_is_booked(released):
    released.give(HEADER + NWK_SPLIT.replace(",5\n", ",7\n"), as_of=TOMORROW)
    released.confirmed(split(sequence=2, terms=FOUR_FOR_ONE))
    assert correct(released)["breaks"] == 2
    assert released.booked() == CLOSED | {("A", "NWK 20 300"): -2, ("A", "NWK 15 400"): 7, ("B", "NWKF 400"): -3}
    assert released.standing()[0]["position"] == "7"
    mended = NWK_SPLIT.replace("20.00", "15.00").replace("300", "400").replace(",5\n", ",7\n")
    released.give(HEADER + mended, as_of=trading_day(TOMORROW, 1))
    assert released.due(trading_day(TOMORROW, 5)) == []


def test_a_withdrawal_reverses_the_release_and_its_correction_and_removes_nothing(released):
    released.confirmed(split(sequence=2, terms=FOUR_FOR_ONE))
    correct(released)
    delivered = {path: path.read_bytes() for path in released.delivered()}
    released.step(1, "withdraw", reason="Called off").raise_for_status()
    assert (released.booked(), strikes(released.standing())[0]) == ({}, ("NWK", "60.00", "0"))
    assert {path: path.read_bytes() for path in delivered} == delivered
    [reversal], [statement] = released.delivered("*.reversal.csv"), released.delivered("*.withdrawal.json")
    assert json.loads(statement.read_text())["files"]["reversal"] == reversal.name
    assert released.client.get("/releases/2/reversal").content == reversal.read_bytes()


@pytest.mark.parametrize("is_released", [False, True])
def test_eurexs_figure_can_be_taken_where_ours_differs(day, is_released):
    day.give(PRICED, as_of=LAST_CUM_DAY)
    day.confirmed(dividend())
    day.confirmed(result(strike_after="5825"))
    assert "the input to take Eurex's printed figure" in " ".join(day.event(1)["warnings"])
    if is_released:
        day.release(1)
    day.step(1, "inputs", inputs={"take_printed": "yes"}).raise_for_status()
    correct(day) if is_released else day.release(1)
    assert day.booked() == {("A", "NWK 60 100"): -5, ("A", "NWK 58.25 103"): 5, ("A", "cash"): Decimal("1.89")}


def test_a_correction_needs_four_eyes_and_is_in_the_history(released, store, log_in):
    released.confirmed(split(sequence=2, terms=FOUR_FOR_ONE))
    colleague = Day(log_in("second-reviewer"), store, "/api")
    with store.write() as session:
        set_four_eyes(session, "test", True)
    assert (correct(released)["proposed"], len(released.delivered())) == ("correct", 3)
    assert released.step(1, "correct", acknowledge=True).status_code == 409
    assert correct(colleague)["next_step"] == "Corrected by robot and second-reviewer"
    history = [entry["action"] for entry in released.client.get("/documents/2/history").json()]
    assert {"asked to correct its event", "corrected release 1"} <= set(history)


@pytest.mark.parametrize("factors", [("0.97", "0.96"), ("0.96", "0.97")])
def test_of_two_undated_results_the_one_that_came_later_holds(day, factors):
    day.give(as_of=LAST_CUM_DAY)
    day.confirmed(dividend())
    first, second = (result(steps=[{"method": "r_factor", "r_factor": factor}], published={}) for factor in factors)
    day.release(day.confirmed(first))
    event = day.event(day.confirmed(second))
    assert [Decimal(factor) for factor in event["correction"]["r_factor"].values()] == list(map(Decimal, factors))
    assert event["superseded"][0].startswith("Result 3 supersedes result 2")


def test_a_takeovers_day_of_settlement_is_a_second_release_and_no_correction_of_the_first(day):
    book = f"{HEADER.strip()},underlying_isin\nA,NWK,option,{EXPIRY},C,60.00,0,100,5,{ISIN}\n"
    moved = [{"code_old": "NWK", "underlying_isin_old": ISIN, "underlying_isin_new": OTHER_ISIN}]
    takeover = {"actions": ["takeover"], "terms": {"cash_per_share": {"amount": "70", "currency": "EUR"}}}
    takeover["steps"] = [{"method": "fair_value"}]
    day.give(book, as_of=LAST_CUM_DAY)
    day.release(day.confirmed(split(sequence=1, reference_changes=moved, **takeover)))
    day.give(book.replace(ISIN, OTHER_ISIN), as_of=TOMORROW)
    assert (day.event(1)["next_step"], day.breaks()) == ("Released by robot", [])
    day.confirmed(on(trading_day(TOMORROW, 20), sequence=2, **takeover))
    assert (day.event(1)["state"], day.event(1)["correction"], day.breaks()) == ("ready", None, [])
    day.release(1)
    assert [(line["kind"], line["underlying_isin"]) for line in day.released(2, "bookings")] == [("close", OTHER_ISIN)]


@pytest.mark.parametrize(("choice", "state"), [("yes", "review"), ("no", "adjusted")])
def test_a_result_that_differs_from_an_earlier_release_waits_for_a_choice(day, choice, state):
    day.give(as_of=LAST_CUM_DAY)
    day.step(day.confirmed(dividend()), "inputs", inputs={f"price:{ISIN}": "50"})
    day.release(1)
    assert "take them, or keep ours" in day.event(day.confirmed(result(strike_after="5825")))["next_step"]
    event = day.step(1, "inputs", inputs={"take_printed": choice}).json()
    assert (event["state"], bool(event["correction"])) == (state, choice == "yes")


def test_the_result_outranks_a_price_that_was_typed_for_the_release(day):
    day.give(as_of=LAST_CUM_DAY)
    day.step(day.confirmed(dividend()), "inputs", inputs={f"price:{ISIN}": "51"})
    day.release(1)
    assert Decimal(day.event(day.confirmed(result()))["correction"]["r_factor"]["corrected"]) == Decimal("0.97")
