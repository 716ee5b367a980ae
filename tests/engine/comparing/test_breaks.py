"""A book that was adjusted elsewhere, against the book before."""

from datetime import date

import pytest

from eurex_notices import AdjustmentRefusedError, reconcile
from tests.engine.builders import BASKET, OTHER, SHARE, book, dividend, future, notice, option

PAYOUT = dividend(r="0.95")


def held(row, position=10, account="A"):
    return row | {"position": position, "account": account}


OLD, NEW = held(option()), held(option("19.00", version=1, contract_size="105.2632"))
OLD_FUTURE, NEW_FUTURE = held(future()), held(future(contract_size="105.2632"))


def differences(before, after, event=PAYOUT, **options):
    result = reconcile(event, book(*before), book(*after), **options)
    return [(d.kind, d.row, d.cause) if d.is_break else (d.kind, d.row) for d in result.differences]


@pytest.mark.parametrize(
    ("cells", "kind", "cause"),
    [
        (OLD, "not_adjusted", "not_adjusted"),
        ({"contract_size": 100}, "wrong_figures", "size_kept"),
        ({"version": 0}, "wrong_figures", "version_kept"),
        ({"strike": "20.00"}, "wrong_figures", "strike_kept"),
        ({"version": 0, "contract_size": 100}, "wrong_figures", "size_kept"),
        ({"strike": "18.99"}, "wrong_figures", "rounding"),
        ({"contract_size": 105}, "wrong_figures", "rounding"),
        ({"strike": "19.20", "contract_size": "104.1667"}, "wrong_figures", "other_factor"),
        ({"strike": "21.05", "contract_size": 95}, "wrong_figures", "inverse_factor"),
        ({"strike": "18.05", "version": 2, "contract_size": "110.8034"}, "wrong_figures", "twice"),
        ({"strike": "91.00"}, "wrong_figures", "other_figures"),
        ({"product": "OPX"}, "wrong_figures", "code"),
        ({"account": "renamed", **OLD | {"account": "renamed"}}, "not_adjusted", "not_adjusted"),
    ],
)
def test_each_fault_has_its_cause(cells, kind, cause):
    assert differences([OLD], [NEW | cells]) == [(kind, 2, cause)]


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ([NEW | {"contract_size": "105.26"}], []),
        ([NEW | {"expiry": "19.06.2026"}], []),
        ([held(NEW, 4), held(NEW, 6)], []),
        ([NEW, held(OLD, 0)], []),
        ([held(NEW, 15)], [("position", 2)]),
        ([NEW, OLD], [("new", 3)]),
        ([held(option("18"))], [("new", 2), ("missing", None)]),
        ([NEW | {"strike": "20.90"}], [("new", 2), ("missing", None)]),
        ([OLD | {"trade_date": "2024-06-03"}], [("new", 2), ("missing", None)]),
        ([held(NEW, 6), held(OLD, 4)], [("not_adjusted", 3, "not_adjusted")]),
        ([held(OLD, 7)], [("not_adjusted", 2, "not_adjusted")]),
        ([NEW, held(NEW | {"contract_size": 100}, 3, "B")], [("wrong_figures", 3, "other_figures")]),
    ],
)
def test_trades_are_told_from_breaks(after, expected):
    assert differences([OLD], after) == expected


def test_an_old_future_cannot_be_traded_anew():
    assert differences([OLD_FUTURE], [NEW_FUTURE, held(OLD_FUTURE, 2, "B")]) == [("not_adjusted", 3, "not_adjusted")]


def test_a_position_that_was_doubled_in_place_of_the_size():
    doubled = held(option("10.00"), 20)
    assert differences([OLD], [doubled], notice(r="0.5")) == [("wrong_figures", 2, "position_adjusted")]


def test_a_size_that_the_book_before_has_shortened():
    before = held(option("19.51", version=1, contract_size="102.84"))  # of 102.8449
    after = held(option("3.90", version=2, contract_size="514.22"))
    assert differences([before], [after], notice(r="0.2")) == []


def test_eurexs_printed_figure_is_no_break():
    strikes = [{"product": "OPT", "before": "2000", "version_before": 0, "after": "1905", "version_after": 1}]
    result = dividend(r="0.95", kind="result", published={"strikes": strikes})
    assert differences([OLD], [NEW | {"strike": "19.05"}], result) == differences([OLD], [NEW], result) == []
    assert differences([OLD], [NEW], result, take_printed=True)[0][0] == "wrong_figures"


def test_two_events_and_one_of_them_missing():
    events = [PAYOUT, notice(r="0.5", effective_date="2024-06-05")]
    assert differences([OLD], [held(option("9.50", version=2, contract_size="210.5264"))], events) == []
    assert differences([OLD], [NEW], events) == [("not_adjusted", 2, "event_missing")]
    for day, state in ((date(2024, 6, 4), "not_due"), (date(2024, 6, 5), "not_adjusted")):
        result = reconcile(events, book(OLD), book(held(NEW, 12)), as_of=day)
        assert [check.state for check in result.events] == ["adjusted", state]


def test_a_basket_changes_codes_and_underlyings():
    parts = [{"isin": SHARE, "quantity": "1"}, {"isin": OTHER, "quantity": "0.05"}]
    steps = [{"method": "basket", "basket": {"isin": BASKET, "components": parts}}]
    event = notice("spin_off", steps=steps, reference_changes=[{"code_old": "OPT", "code_new": "OPTB"}])
    before = [row | {"underlying_isin": SHARE} for row in (OLD, OLD_FUTURE)]
    after = [OLD | {"product": "OPTB", "underlying_isin": BASKET}, OLD_FUTURE | {"underlying_isin": BASKET}]
    assert differences(before, [*after, held(before[0], 3)], event) == [("new", 4)]
    assert [kind for kind, *_ in differences(before, before, event)] == ["not_adjusted"] * 2
    blind = reconcile(event, book(OLD_FUTURE), book(OLD_FUTURE))
    assert ([f.code for f in blind.findings], blind.events[0].state) == (["not_checked"], "unknown")


def test_a_close_out_leaves_no_position():
    event, other = notice("takeover", steps=[{"method": "fair_value"}]), held(option(product="ELSE"))
    assert differences([OLD, other], [other], event) == []
    assert differences([OLD], [OLD], event, as_of=date(2024, 6, 3)) == []
    assert differences([OLD], [OLD], event, as_of=date(2024, 6, 4)) == [("not_adjusted", 2, "not_closed_out")]
    eve = reconcile(event, book(OLD, OLD_FUTURE), book(OLD), as_of=date(2024, 5, 31))
    assert (eve.events[0].state, eve.breaks) == ("not_due", [])


def test_trades_on_the_last_cum_day_in_series_that_nobody_held():
    older = held(option("30.11", version=2, contract_size="103.4412"))
    trades = [held(OLD, 3, "B"), held(option("24.12", version=3, contract_size="104.5555"), 2, "B")]
    assert differences([older], [older, *trades], as_of=date(2024, 5, 31)) == [("new", 3), ("new", 4)]


@pytest.mark.parametrize(
    ("day", "after", "state"),
    [
        ("2024-05-29", [OLD, OLD_FUTURE], "not_due"),
        ("2024-05-29", [NEW, NEW_FUTURE], "broken"),
        ("2024-05-31", [OLD, OLD_FUTURE], "not_due"),
        ("2024-05-31", [NEW, NEW_FUTURE], "adjusted"),
        ("2024-05-31", [NEW, NEW_FUTURE, held(option("22"), 1)], "broken"),
        ("2024-06-03", [OLD, OLD_FUTURE], "not_adjusted"),
        ("2024-06-03", [NEW, OLD_FUTURE], "broken"),
    ],
)
def test_the_books_date_says_what_is_due(day, after, state):
    result = reconcile(PAYOUT, book(OLD, OLD_FUTURE), book(*after), as_of=date.fromisoformat(day))
    assert [check.state for check in result.events] == [state]


def test_a_book_before_that_is_itself_later_than_the_event():
    later = {"before_as_of": date(2024, 6, 5)}
    assert differences([NEW, held(OLD, 3)], [NEW, held(OLD, 3)], **later) == []
    assert differences([NEW], [OLD], **later) == [("new", 2), ("missing", None)]
    assert differences([OLD_FUTURE], [OLD_FUTURE], **later) == [("not_adjusted", 2, "not_adjusted")]
    with pytest.raises(AdjustmentRefusedError, match="swapped"):
        differences([OLD], [NEW], as_of=date(2024, 6, 4), **later)


@pytest.mark.parametrize(
    "event", [dividend(r="0.95", event_status="cancelled"), dividend(r="0.95", exempt_products=["OPT"])]
)
def test_what_must_not_be_adjusted(event):
    assert differences([OLD], [OLD], event) == []
    assert differences([OLD], [NEW], event) == [("wrong_figures", 2, "not_due")]


def test_another_companys_product_adjusted_by_mistake():
    other = {"product": "ELSE"}
    assert differences([OLD, OLD | other], [NEW, NEW | other]) == [("wrong_figures", 3, "not_due")]
    assert differences([OLD, OLD | other], [NEW, held(OLD | other, 99)]) == []
    older = NEW | other  # its size, once shortened, is also a standard one divided by R
    assert differences([OLD | other, older], [OLD | other, older | {"contract_size": "105.26"}]) == []


def test_a_system_that_keeps_one_decimal_of_a_size_or_none():
    older = held(option("30.11", version=1, contract_size=103), 7)
    newer = held(option("28.60", version=2, contract_size=109), 7)
    whole = [NEW | {"contract_size": 105}, newer]
    assert differences([OLD, older], whole) == []
    assert [f.code for f in reconcile(PAYOUT, book(OLD, older), book(*whole)).findings if f.severity != "info"] == [
        "not_checked"
    ]
    assert differences([OLD, older], [NEW | {"contract_size": 100}, newer]) == [("wrong_figures", 2, "size_kept")]
    assert differences([OLD], [NEW | {"contract_size": "105.3"}]) == []
    assert differences([OLD], [NEW | {"contract_size": "105.4"}])[0][0] == "wrong_figures"


def test_a_size_that_was_forgotten_does_not_pass_for_one_that_was_cut():
    before = [OLD_FUTURE, held(future(contract_size=103, expiry="2026-12"))]
    assert [kind for kind, *_ in differences(before, before, dividend(r="0.997"))] == ["not_adjusted"] * 2
