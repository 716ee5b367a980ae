"""Each night's book against what its events should have made of the one before."""

import json

import pytest

from eurex_notices.desk.day.due import trading_day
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
    TOMORROW,
    Day,
    dividend,
    on,
    result,
    rows_of,
    split,
)
from tests.eurex_notices.desk.support import put

OPTION, FUTURE = NWK.splitlines(keepends=True)
SPLIT_OPTION, SPLIT_FUTURE = NWK_SPLIT.splitlines(keepends=True)
MISSED = SPLIT_OPTION + FUTURE
HALVED = SPLIT_OPTION.replace("20.00,1,300", "30.00,1,200") + SPLIT_FUTURE.replace("300", "200")
MONTH_LATER = trading_day(TOMORROW, 25)


def night(day, rows, later=0):
    """The book of the ex date, or of so many trading days after it."""
    day.give(HEADER + rows + OTHER, f"night-{later}.csv", trading_day(TOMORROW, later)).raise_for_status()


@pytest.fixture
def eve(day):
    day.give(as_of=LAST_CUM_DAY)
    day.confirmed(split())
    return day


@pytest.fixture(params=["released by us", "adjusted elsewhere"])
def either(request, eve):
    if request.param == "released by us":
        eve.release(1)
    return eve


@pytest.mark.parametrize(
    ("rows", "breaks"),
    [
        (NWK_SPLIT, []),
        (NWK_SPLIT.replace(",5\n", ",9\n") + OPTION.replace(",5\n", ",1\n"), []),
        (SPLIT_FUTURE, []),
        (MISSED, [("not_adjusted", 3)]),
        (HALVED, [("wrong_figures", 2), ("wrong_figures", 3)]),
    ],
    ids=["clean", "traded, also in a new standard series", "closed", "one account missed", "another factor"],
)
def test_faults_are_breaks_and_trades_are_none_and_neither_book_is_offered_again(either, rows, breaks):
    night(either, rows)
    assert (either.breaks(), either.event(1)["state"]) == (breaks, "adjusted")
    assert [line["breaks"] for line in either.due(MONTH_LATER)] == [len(breaks)] * bool(breaks)
    assert either.step(1, "release", acknowledge=True).status_code == 409


def test_a_break_stays_the_same_until_a_book_mends_it(either):
    night(either, MISSED)
    [first] = either.client.get("/breaks").json()
    assert (first["account"], first["found"]["contract_size"]) == ("B", "100")
    night(either, FUTURE.replace("-3", "-4") + SPLIT_OPTION, 30)
    assert [(each["id"], each["row"]) for each in either.client.get("/breaks").json()] == [(first["id"], 2)]
    night(either, NWK_SPLIT, 31)
    assert (either.breaks(), either.due(MONTH_LATER)) == ([], [])


def test_a_book_that_falls_back_days_later_has_breaks_and_is_not_adjusted_again(either):
    night(either, NWK_SPLIT)
    night(either, OPTION.replace(",5\n", ",1\n"), 1)
    assert either.breaks() == []
    night(either, NWK, 2)
    assert (either.breaks(), either.event(1)["state"]) == ([("not_adjusted", 2), ("not_adjusted", 3)], "adjusted")


def test_the_last_cum_days_book_may_lack_the_event_until_it_is_given_a_later_date(either):
    night(either, NWK, -1)
    assert either.breaks() == []
    assert either.client.patch("/book", json={"as_of": str(TOMORROW)}).json()["business_date"] == str(TOMORROW)
    assert len(either.breaks()) == 2


def test_a_late_release_books_the_last_cum_days_positions_and_leaves_the_later_book(eve):
    night(eve, NWK + f"A,NWK,option,{EXPIRY},C,21.00,0,100,7\n")
    assert (len(eve.breaks()), eve.event(1)["state"]) == (2, "ready")
    eve.release(1)
    assert eve.booked() == {
        ("A", "NWK 60 100"): -5,
        ("A", "NWK 20 300"): 5,
        ("B", "NWKF 100"): 3,
        ("B", "NWKF 300"): -3,
    }
    assert (len(eve.standing()), len(eve.breaks())) == (4, 2)
    assert json.loads(eve.delivered("*.json")[0].read_text())["book"]["is_latest"] is False


def test_a_corrected_result_makes_breaks_of_a_book_that_was_right(day):
    day.give(HEADER + OPTION, as_of=LAST_CUM_DAY)
    day.confirmed(dividend())
    day.confirmed(result(page_date=str(LAST_CUM_DAY)))
    night(day, OPTION.replace("60.00,0,100", "58.20,1,103"))
    assert day.breaks() == []
    day.confirmed(result("5760", page_date=str(TOMORROW), steps=[{"method": "r_factor", "r_factor": "0.96"}]))
    assert day.breaks() == [("wrong_figures", 2)]


@pytest.mark.parametrize(
    "news",
    [split(sequence=2, event_status="cancelled"), split(sequence=2, event_status="postponed", effective_date=None)],
    ids=["cancelled", "postponed"],
)
def test_an_event_that_is_off_must_not_be_in_the_book(eve, news):
    eve.confirmed(news)
    night(eve, NWK)
    assert eve.breaks() == []
    night(eve, NWK_SPLIT, 1)
    assert [line["breaks"] for line in eve.due(MONTH_LATER)] == [2]
    night(eve, NWK, 2)
    assert eve.breaks() == []


def test_two_events_between_two_books_are_both_expected(eve):
    second = eve.confirmed(dividend(trading_day(TOMORROW, 1), steps=[{"method": "r_factor", "r_factor": "0.5"}]))
    both = NWK_SPLIT.replace("20.00,1", "10.00,2").replace("300", "600")
    night(eve, both, 1)
    assert [(line["state"], line["breaks"]) for line in map(eve.event, (1, second))] == [("adjusted", 0)] * 2
    night(eve, both.replace("600,-3", "300,-3"), 2)
    assert len(eve.client.get("/breaks").json()) == 1


def test_breaks_hold_up_the_next_event_on_their_products(eve):
    night(eve, MISSED)
    later = eve.confirmed(dividend(trading_day(TOMORROW, 9), steps=[{"method": "r_factor", "r_factor": "0.9"}]))
    assert eve.event(later)["next_step"] == f"First mend the breaks of the event of {TOMORROW}"
    assert eve.step(later, "release", acknowledge=True).status_code == 409
    night(eve, NWK_SPLIT, 1)
    assert eve.event(later)["next_step"] == "Release"


def test_an_explanation_holds_while_the_row_stays_as_it_is(either):
    night(either, MISSED)
    assert either.step(1, "explain", reason=" ").status_code == 422
    assert either.step(1, "explain", reason="Sold", breaks=[99]).status_code == 409
    assert either.step(1, "explain", reason="Held at another clearer").json()["breaks"] == 0
    night(either, MISSED, 1)
    assert (either.due(MONTH_LATER), either.event(1)["state"]) == ([], "adjusted")
    night(either, MISSED.replace("0,100", "0,900"), 2)
    assert either.breaks() == [("wrong_figures", 3)]


def test_under_four_eyes_two_people_explain_the_same_breaks(eve, store, log_in):
    night(eve, HALVED)
    colleague = Day(log_in("second-reviewer"), store, "/api")
    with store.write() as session:
        set_four_eyes(session, "test", True)
    assert eve.step(1, "explain", reason="Known", breaks=[1]).json()["proposed"] == "explain"
    assert colleague.step(1, "explain", reason="Known", breaks=[1, 2]).json()["breaks"] == 2
    assert eve.step(1, "explain", reason="Known").json()["breaks"] == 0


def test_a_book_that_cannot_be_compared_is_a_break(eve):
    eve.release(1)
    night(eve, NWK_SPLIT.replace("20.00", "twenty"))
    [found] = eve.client.get("/breaks").json()
    assert (found["kind"], "twenty" in found["cause"]) == ("unchecked", True)
    night(eve, NWK_SPLIT, 1)
    assert eve.breaks() == []


def test_breaks_lead_the_start_page_and_can_be_downloaded(eve, browser_client):
    eve.confirmed(on(trading_day(TOMORROW, -5), company="Hafenbau SE", isin=None, products=[{"code": "HFB"}]))
    eve.give(BOOK.replace("B,NWKF", "=<b>,NWKF"), as_of=LAST_CUM_DAY)
    night(eve, MISSED.replace("B,", "=<b>,"))
    start, page = (browser_client.get(path).text for path in ("/", "/events/1"))
    assert start.index("Breaks") < start.index("Nordwerk AG") < start.index("1 break")
    assert ("state-adjusted" in page, "=<b>" in page, "=&lt;b&gt;" in page) == (False, False, True)
    [row] = rows_of(eve.client.get("/events/1/breaks.csv").content.decode("utf-8-sig"))
    assert (row["account"], row["company"], row["found_contract_size"]) == ("'=<b>", "Nordwerk AG", "100")


def test_the_commands_date_a_book_and_count_breaks_even_before_the_review(run, jobs_in_process, store, tmp_path):
    put(store, split())
    for rows, as_of in ((NWK, LAST_CUM_DAY), (MISSED, TOMORROW)):
        (tmp_path / "book.csv").write_text(HEADER + rows)
        said = run("book", "set", tmp_path / "book.csv", "--as-of", as_of).stderr
    assert (f"Business day: {TOMORROW}\n" in said, "Nordwerk AG: 1" in said) == (True, True)
    line = json.loads(run("due", "--json", "--today", MONTH_LATER).stdout)
    assert (line["state"], line["breaks"], "1 break" in run("due").stdout) == ("review", 1, True)


def test_a_late_file_in_the_folder_does_not_replace_a_later_book(day, desk, home):
    for as_of in (TOMORROW, LAST_CUM_DAY):
        (home.books / "night.csv").write_text(f"business date,{HEADER}{as_of},{OPTION}")
        desk.day.run_once()
    late, standing = day.client.get("/book/versions").json()
    assert (standing["stated_date"], f"before it was of {TOMORROW}" in late["problem"]) == (str(TOMORROW), True)


def test_a_first_book_dated_after_the_event_is_not_adjusted_unasked(day):
    day.give(as_of=trading_day(TOMORROW, 3))
    day.confirmed(split())
    assert (day.event(1)["state"], "dated after the event" in day.event(1)["next_step"]) == ("inputs", True)
    assert day.step(1, "inputs", inputs={"book_as_is": "yes"}).json()["effect"]["counts"]["adjusted"] == 2


def test_an_older_book_that_is_put_back_mends_nothing(either):
    night(either, MISSED)
    night(either, NWK, -1)
    assert (len(either.breaks()), either.event(1)["state"]) == (1, "adjusted")


def test_a_release_that_is_explained_to_be_in_no_book_is_done(eve):
    eve.release(1)
    night(eve, NWK.replace("-3", "-4"))
    assert eve.step(1, "explain", reason="Held at another clearer").json()["next_step"] == "Released by robot"
    assert eve.due(MONTH_LATER) == []


def test_a_book_adjusted_a_day_too_early_has_breaks_and_is_not_adjusted_again(day):
    night(day, NWK, -3)
    day.confirmed(split())
    night(day, NWK_SPLIT, -2)
    assert (len(day.breaks()), day.event(1)["state"]) == (2, "adjusted")
    night(day, NWK_SPLIT)
    assert (day.breaks(), day.event(1)["next_step"]) == ([], "The book already shows it")


@pytest.mark.parametrize(("rows", "state"), [(NWK_SPLIT, "adjusted"), (NWK, "ready")])
def test_a_book_that_comes_out_of_turn_is_remarked_on_and_changes_no_finding(eve, rows, state):
    night(eve, rows, -1)
    stale = eve.give(as_of=trading_day(TOMORROW, -3)).json()
    event = eve.event(1)
    assert (event["state"], f"before it was of {LAST_CUM_DAY}" in stale["remarks"][0]) == (state, True)
    assert any("night--1.csv was of" in warning for warning in event["warnings"]) == (state == "ready")
    night(eve, MISSED)
    assert eve.breaks() == [("not_adjusted", 3)]


def test_the_next_event_is_offered_on_a_book_that_is_the_first_to_show_the_one_before(either):
    ex_date = trading_day(TOMORROW, 8)
    second = either.confirmed(dividend(ex_date, steps=[{"method": "r_factor", "r_factor": "0.9"}]))
    opened_since = f"A,NWK,option,{EXPIRY},C,21.00,0,100,7\n" + SPLIT_OPTION.replace("A,", "C,")
    night(either, NWK_SPLIT + opened_since, 7)
    assert (either.client.get("/breaks").json(), either.event(second)["next_step"]) == ([], "Release")


@pytest.mark.parametrize(("has_an_event", "breaks"), [(True, []), (False, [("wrong_figures", 4)])])
def test_another_product_with_the_same_factor_is_a_break_unless_it_has_an_event_of_its_own(day, has_an_event, breaks):
    factor = {"steps": [{"method": "r_factor", "r_factor": "0.97"}]}
    other = f"B,HFBF,future,{EXPIRY},,,0,100,2\n"
    day.give(HEADER + NWK + other, as_of=LAST_CUM_DAY)
    day.confirmed(dividend(**factor))
    if has_an_event:
        day.confirmed(
            dividend(company="Hafenbau SE", isin=None, products=[{"code": "HFBF", "type": "future"}], **factor)
        )
    adjusted = (NWK + other).replace("60.00,0,100", "58.20,1,103").replace("0,100", "0,103.0928")
    day.give(HEADER + adjusted, as_of=TOMORROW)
    assert day.breaks() == breaks


def test_a_traded_position_at_almost_the_right_strike_is_a_break(day):
    day.give(HEADER + f"A,NWK,option,{EXPIRY},C,405.00,1,20,-84\n", as_of=LAST_CUM_DAY)
    day.confirmed(dividend(steps=[{"method": "r_factor", "r_factor": "0.95909268"}]))
    day.give(HEADER + f"A,NWK,option,{EXPIRY},C,388.36,2,21,-60\n", as_of=TOMORROW)
    assert day.breaks() == [("wrong_figures", 2)]


NEXT_EX = 30
BY_FOUR = NWK_SPLIT.replace("20.00", "15.00").replace("300", "400")
TURNS = {
    "corrected": (split(sequence=2, terms=FOUR_FOR_ONE), BY_FOUR, ("15.00,1", "12.00,2", "400", "500")),
    "revoked": (split(sequence=2, event_status="cancelled"), NWK, ("60.00,0", "48.00,1", ",100", ",125")),
}


def next_event(day):
    return day.confirmed(dividend(trading_day(TOMORROW, NEXT_EX), steps=[{"method": "r_factor", "r_factor": "0.8"}]))


@pytest.mark.parametrize("turn", TURNS)
@pytest.mark.parametrize("first_book", ["on the eve", "on the eve, before the news", "on the ex date"])
def test_a_book_from_before_an_event_was_put_right_is_not_held_against_the_next(eve, turn, first_book):
    news, right, (strike, new_strike, size, new_size) = TURNS[turn]
    night(eve, NWK_SPLIT)
    second = next_event(eve)
    if first_book == "on the eve, before the news":
        night(eve, right, NEXT_EX - 1)
    eve.confirmed(news)
    eve.due()
    if first_book == "on the eve":
        night(eve, right, NEXT_EX - 1)
    if first_book != "on the ex date":
        assert (eve.client.get("/breaks").json(), eve.event(second)["next_step"]) == ([], "Release")
    option, future = right.splitlines(keepends=True)
    night(eve, option.replace(strike, new_strike).replace(size, new_size) + future, NEXT_EX)
    assert (eve.breaks(), eve.breaks(second)) == ([], [("not_adjusted", 3)])


def test_a_position_that_the_eves_book_has_mended_can_break_again_in_the_next_event(eve):
    night(eve, MISSED)
    second = next_event(eve)
    night(eve, NWK_SPLIT, NEXT_EX - 1)
    night(eve, SPLIT_OPTION.replace("20.00,1,300", "16.00,2,375") + SPLIT_FUTURE, NEXT_EX)
    assert eve.breaks(second) == [("not_adjusted", 3)]


@pytest.mark.parametrize("turn", TURNS)
def test_an_event_that_is_missed_in_the_night_that_mends_the_one_before_does_not_pass_for_shown(eve, turn):
    news, right, _ = TURNS[turn]
    night(eve, NWK_SPLIT)
    second = next_event(eve)
    eve.confirmed(news)
    eve.due()
    night(eve, NWK_SPLIT, NEXT_EX - 1)
    assert eve.event(second)["next_step"] == f"First mend the breaks of the event of {TOMORROW}"
    night(eve, right, NEXT_EX)
    assert (eve.breaks(), eve.breaks(second)) == ([], [("not_adjusted", 2), ("not_adjusted", 3)])


def test_a_break_that_is_first_seen_on_the_eve_of_the_next_event_holds_that_up(eve):
    night(eve, NWK_SPLIT)
    second = next_event(eve)
    eve.confirmed(TURNS["corrected"][0])
    night(eve, NWK_SPLIT, NEXT_EX - 1)
    assert (len(eve.breaks()), eve.step(second, "release", acknowledge=True).status_code) == (2, 409)


@pytest.mark.parametrize(
    ("strike", "breaks"), [("48.00", []), ("47.53", [("not_adjusted", 3)]), ("41.37", [("not_adjusted", 3)])]
)
def test_a_standard_series_opened_since_may_get_the_size_that_an_earlier_event_gave(day, strike, breaks):
    day.give(HEADER + f"A,NWK,option,{EXPIRY},C,41.37,1,125,5\n", as_of=LAST_CUM_DAY)
    day.confirmed(dividend(steps=[{"method": "r_factor", "r_factor": "0.8"}]))
    rows = f"A,NWK,option,{EXPIRY},C,33.10,2,156,5\nB,NWK,option,{EXPIRY},C,{strike},1,125,7\n"
    day.give(HEADER + rows, as_of=TOMORROW)
    assert day.breaks() == breaks
