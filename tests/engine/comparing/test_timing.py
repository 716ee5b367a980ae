"""A book has a date, and an event is applied only at its time."""

from datetime import date, timedelta

import pytest

from eurex_notices import AdjustmentRefusedError, adjust, required_inputs
from eurex_notices.adjusting import market_data
from tests.engine.builders import (
    OTHER,
    THIRD,
    book,
    codes,
    dividend,
    future,
    notice,
    option,
    read_csv,
    statuses,
)

SPLIT = notice(r="0.5")  # ex on Monday, 3 June 2024
PAYOUT = dividend(r="0.95")
SPLIT_OPTION = option("15.00", version=1, contract_size=200)
PAID_OPTION = option("28.50", version=1, contract_size="105.26")
OLDER = option("30.11", version=2, contract_size="103.4412")


def run(event, *rows, day=None, given=None, **options):
    as_of = day and date.fromisoformat(day)
    result = adjust(event, book(*rows), market_data(given or {}), as_of=as_of, **options).to_json()
    return [row["after"].get("strike") or row["after"]["contract_size"] for row in result["rows"]], codes(result)


@pytest.mark.parametrize(
    ("day", "event", "rows", "figures", "warnings"),
    [
        ("2024-05-02", SPLIT, [option(), SPLIT_OPTION], ["10.00", "7.50"], []),
        ("2024-05-02", PAYOUT, [PAID_OPTION], ["28.50"], ["already_adjusted"]),
        ("2024-05-31", SPLIT, [option(), future()], ["10.00", "200.0000"], []),
        ("2024-05-31", SPLIT, [SPLIT_OPTION], ["15.00"], ["already_adjusted"]),
        ("2024-05-31", SPLIT, [SPLIT_OPTION, future()], ["7.50", "200.0000"], []),
        ("2024-06-03", SPLIT, [option()], ["10.00"], []),
        ("2024-06-03", PAYOUT, [option(), OLDER, PAID_OPTION], ["20.00", "30.11", "28.50"], []),
        ("2024-06-04", SPLIT, [option(), SPLIT_OPTION, future(contract_size=200)], ["20.00", "15.00", "200"], []),
        ("2024-06-04", SPLIT, [option()], ["20.00"], ["not_adjusted"]),
        ("2024-06-04", PAYOUT, [PAID_OPTION, future()], ["28.50", "100"], ["not_adjusted"]),
        (
            "2024-06-04",
            PAYOUT,
            [option("28.51", version=1, contract_size="105.22")],
            ["28.51"],
            ["adjusted_differently"],
        ),
        ("2024-06-04", PAYOUT, [OLDER], ["30.11"], []),
        ("2024-11-04", SPLIT, [option()], ["20.00"], []),
        ("2024-11-04", SPLIT, [future()], ["100"], ["not_adjusted"]),
        ("2026-03-02", SPLIT, [option(), future()], ["20.00", "100"], []),
    ],
)
def test_time_decides_and_looks_confirm(day, event, rows, figures, warnings):
    assert run(event, *rows, day=day) == (figures, warnings)


def test_a_column_dates_the_book_and_the_option_outranks_it():
    row = option(report_date="2024-06-05")
    assert run(SPLIT, row) == (["20.00"], ["not_adjusted"])
    assert run(SPLIT, row, day="2024-05-31") == (["10.00"], ["book_date_overridden"])


@pytest.mark.parametrize(
    ("rows", "figures", "warnings"),
    [
        ([option(), future(), OLDER], ["19.00", "105.2632", "28.60"], []),
        ([PAID_OPTION, future()], ["28.50", "105.2632"], []),
        ([option(), PAID_OPTION], ["20.00", "28.50"], ["partly_adjusted"]),
        ([option(trade_date="2024-05-02"), option(trade_date="2024-06-03")], ["19.00", "20.00"], []),
        ([OLDER], ["28.60"], ["already_adjusted"]),
    ],
)
def test_catching_up_reaches_only_rows_that_lack_the_event(rows, figures, warnings):
    assert run(PAYOUT, *rows, day="2024-06-05", catch_up=True) == (figures, warnings)


def test_a_past_event_needs_no_price():
    later = date(2024, 6, 5)
    assert required_inputs(dividend(), book(option()), as_of=later) == []
    assert run(dividend(), PAID_OPTION, day="2024-06-05") == (["28.50"], [])
    assert run(dividend(), future(), day="2024-06-05") == (["100"], ["not_adjusted"])
    with pytest.raises(AdjustmentRefusedError, match="--price"):
        adjust(dividend(), book(option()), as_of=later, catch_up=True)


def test_a_far_expiry_dates_the_whole_book_wherever_it_stands(tmp_path):
    other = notice(r="0.5", company="Andere AG", isin=THIRD, products=[{"code": "ELSE", "type": "option"}])
    rows = [option(), option(product="ELSE"), option("21"), option("22", expiry="2029-12")]
    result = adjust([SPLIT, other], book(*rows), out=tmp_path / "out.csv").to_json()
    assert [row["strike"] for row in read_csv(tmp_path / "out.csv")] == ["20.00", "20.00", "21", "22"]
    assert (set(statuses(result)), codes(result)) == ({"unaffected"}, ["book_undated"])
    assert run(SPLIT, option(expiry="2029-06"), option(expiry="2024-06")) == (["10.00", "10.00"], [])


@pytest.mark.parametrize(("days_ago", "warnings"), [(1, []), (60, ["book_undated"])])
def test_a_book_without_expired_series_is_probably_todays(days_ago, warnings):
    event = notice(r="0.5", effective_date=date.today() - timedelta(days_ago))
    assert run(event, option(expiry=f"{date.today().year + 1}-12")) == (["10.00"], warnings)


def test_expired_series_and_later_positions_are_left_alone():
    rows = [option(str(strike), trade_date=day) for strike, day in enumerate(["2024-05-31", "2024-06-03"] * 2, 20)]
    assert run(SPLIT, *rows, option(expiry="2024-05-17")) == (["10.00", "21", "11.00", "23", "20.00"], [])


def test_a_standard_series_beside_adjusted_ones_is_not_adjusted_in_an_undated_book():
    figures, warnings = run(PAYOUT, option(), OLDER, PAID_OPTION)
    assert (figures, set(warnings)) == (["20.00", "30.11", "28.50"], {"partly_adjusted", "already_adjusted"})


def test_a_size_after_two_events_shows_both():
    second = dividend("3", r="0.9", effective_date="2025-05-05")
    assert run([PAYOUT, second], option("17.10", version=2, contract_size="116.9591"))[0] == ["17.10"]


def test_nothing_is_closed_out_while_the_day_of_settlement_is_open():
    steps = [{"method": "fair_value"}]
    waiting = adjust(notice("takeover", steps=steps, effective_date=None), book(option())).to_json()
    assert (statuses(waiting), codes(waiting)) == (["unaffected"], ["settlement_open"])
    tendered = notice("takeover isin_change", steps=steps, new_isin=OTHER)
    (row,) = adjust(tendered, book(option())).rows
    assert (row.status, row.after["underlying_isin"]) == ("adjusted", OTHER)
    settled = notice("takeover", steps=steps, sequence=2, effective_date="2024-09-02")
    assert adjust([tendered, settled], book(option())).rows[0].status == "close_out"


def test_a_newsboard_result_is_dated_on_the_last_cum_day():
    evidence = {"/page_date": {"raw": "28 Mar 2024", "rule": "dateline.of_the_newsboard"}}
    result = dividend(r="0.95", kind="result", effective_date=None, page_date="2024-03-28", evidence=evidence)
    assert adjust(result, book(option())).plan.date == date(2024, 4, 2)
