"""Books that another system has adjusted wholly, partly or wrongly, and which event a row's mark is."""

import pytest

from tests.engine.builders import codes, dividend, future, in_turn, notice, option
from tests.engine.comparing.test_timing import OLDER, PAID_OPTION, SPLIT, SPLIT_OPTION, run

PAYOUT = dividend(r="0.9713")  # ex on Monday, 3 June 2024
DONE = option("29.14", version=1, contract_size="102.9548")
EVE, EX_DATE, DAY_AFTER = "2024-05-31", "2024-06-03", "2024-06-04"


@pytest.mark.parametrize(
    ("event", "rows", "day", "figures", "warnings"),
    [
        (PAYOUT, [DONE], EVE, ["29.14"], []),
        (PAYOUT, [DONE], None, ["29.14"], ["already_adjusted"]),
        (PAYOUT, [DONE | {"version": 0}], None, ["29.14"], ["already_adjusted"]),
        (PAYOUT, [DONE | {"contract_size": 103}], None, ["29.14"], ["already_adjusted"]),
        (PAYOUT, [DONE | {"strike": "30.00"}], DAY_AFTER, ["30.00"], ["adjusted_differently"]),
        (PAYOUT, [DONE | {"strike": "29.13"}], DAY_AFTER, ["29.13"], ["adjusted_differently"]),
        (PAYOUT, [DONE | {"strike": "100.00"}], DAY_AFTER, ["100.00"], ["adjusted_differently"]),
        (PAYOUT, [DONE], DAY_AFTER, ["29.14"], []),
        (PAYOUT, [DONE, future(), option()], EX_DATE, ["29.14", "102.9548", "20.00"], ["partly_adjusted"]),
        (PAYOUT, [option("29.14"), option("38.85")], None, ["28.30", "37.74"], ["already_adjusted"]),
        (PAYOUT, [option("29.14"), option("30.00")], None, ["28.30", "29.14"], []),
        (PAYOUT, [OLDER], None, ["29.25"], ["book_undated"]),
        (PAYOUT, [OLDER], EVE, ["29.25"], []),
        (PAYOUT, [OLDER, option()], None, ["29.25", "19.43"], []),
        (PAYOUT, [future(contract_size="107.1234")], None, ["110.2887"], ["book_undated"]),
        (SPLIT, [OLDER], None, ["15.06"], []),
        (SPLIT, [SPLIT_OPTION, option("30.00")], DAY_AFTER, ["15.00", "30.00"], ["not_adjusted"]),
        (SPLIT, [SPLIT_OPTION, option("17.00")], DAY_AFTER, ["15.00", "17.00"], []),
        (SPLIT, [option(), option(product="XYZ", expiry="2031-12")], None, ["10.00", "20.00"], ["book_undated"]),
        (SPLIT, [option(), option(product="OESX", expiry="2031-12")], None, ["10.00", "20.00"], []),
    ],
)
def test_what_the_figures_leave_open_is_said(event, rows, day, figures, warnings):
    assert run(event, *rows, day=day) == (figures, warnings)


@pytest.mark.parametrize(
    ("row", "warnings"),
    [(PAID_OPTION, []), (PAID_OPTION | {"strike": "28.49"}, ["not_corrected"]), (OLDER, ["not_corrected"])],
)
def test_a_correction_that_cannot_be_made_does_not_seem_done(row, warnings):
    assert run(dividend(r="0.95"), row, day=DAY_AFTER, correct=True) == ([row["strike"]], warnings)


def first(make, r):
    return make(r=r, sequence=1, issue_date="2024-04-02")


@pytest.mark.parametrize(
    ("make", "r", "later", "strike", "warnings"),
    [
        (dividend, "0.9", ("0.8", 1, "2024-06-10", "2024-06-24"), "14.40", []),
        (dividend, "0.9", ("0.9", 1, "2024-08-01", "2024-09-02"), "16.20", []),
        (dividend, "0.9", ("0.8", 2, "2024-05-20", "2025-01-13"), "14.40", ["already_adjusted"]),
        (notice, "0.5", ("0.5", 2, "2024-05-20", "2025-01-13"), "10.00", ["adjusted_differently"]),
        (notice, "0.5", ("0.5", 3, "2025-05-02", "2025-06-02"), "5.00", ["already_adjusted"]),
        (notice, "0.5", ("0.5", 1, "2025-05-02", "2025-06-02"), "5.00", []),
    ],
)
def test_a_later_notice_alone_is_an_update_or_a_second_event(tmp_path, make, r, later, strike, warnings):
    second = make(**dict(zip(("r", "sequence", "issue_date", "effective_date"), later, strict=True)))
    result, rows = in_turn(tmp_path, [option()], first(make, r), second)
    assert (rows[0]["strike"], codes(result)) == (strike, warnings)
