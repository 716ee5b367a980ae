"""Rows against the figures that a result prints."""

import pytest

from tests.engine.builders import WHOLE_SHARES, adjusted, after, codes, future, in_turn, notice, option, statuses, terms

SIZES = [
    {"product": "OPT", "version_before": 0, "version_after": 1, "before": "100", "after": "105.2632"},
    {"product": "OPT", "version_before": 1, "version_after": 2, "before": "102.5", "after": "107.8947"},
    {"product": "OPT", "version_before": 0, "version_after": 1, "before": "100", "after": "105.2658", "lepo": True},
    {"product": "FUT", "before": "100", "after": "105.2632"},
    {"product": "DIV", "before": "1000", "after": "1052.6316"},
]
STRIKES = [
    {"before": old, "version_before": version, "after": new, "version_after": version + 1}
    for old, version, new in ((2000, 0, 1900), (2200, 0, 2090), (1951, 1, 1853), (2400, 0, 2980))
]
PRICES = [
    {"product": "FUT", "expiry": "2026-06", "before": "21.5000", "after": "20.4250"},
    {"product": "DIV", "expiry": "2026-06", "before": "1.2310", "after": "1.1690"},
]


def result(r="0.95", **fields):
    published = {"contract_sizes": SIZES, "strikes": STRIKES, "settlement_prices": PRICES}
    return notice("special_dividend", r, kind="result", **{"published": published} | fields)


@pytest.mark.parametrize(
    ("row", "verdict", "difference"),
    [
        (option(), "matches", None),
        (option("19.51", version=1, contract_size="102.5"), "matches", None),
        (future(), "matches", None),
        (option("21"), "not_listed", None),
        (option(flex="yes"), "not_listed", None),
        (future(expiry="2026-09"), "not_listed", None),
        (option("24"), "differs", "strike 22.80, Eurex 29.80"),
        (option("19.51", version=1), "differs", "old contract size 100, Eurex 102.5"),
        (future("21.60"), "differs", "settlement price 21.60 -> 20.5200, Eurex 21.5000 -> 20.4250"),
    ],
)
def test_each_row_gets_a_verdict(row, verdict, difference):
    outcome = adjusted(result(), row)
    assert (outcome["reconciliation"], outcome["rows"][0]["reconciliation"]) == ({verdict: 1}, verdict)
    warnings = [finding["message"] for finding in outcome["findings"] if finding["code"] == "differs_from_eurex"]
    assert [difference in message for message in warnings] == ([True] if difference else [])


def test_without_a_result_there_is_no_verdict():
    outcome = adjusted(notice(r="0.95"))
    assert (outcome["reconciliation"], outcome["rows"][0]["reconciliation"]) == ({}, None)


def test_a_printed_figure_settles_the_rounding():
    outcome = adjusted(result(), future("1.2310", product="DIV", contract_size=1000))
    assert (after(outcome, "settlement_price"), outcome["reconciliation"]) == (("1.1690",), {"matches": 1})


def test_printed_sizes_serve_a_book_without_any_and_a_lepo_without_a_price():
    rows = [option(), option("19.51", version=1), option("0.01"), future("1.2310", product="DIV")]
    outcome = adjusted(result(), *({k: v for k, v in row.items() if k != "contract_size"} for row in rows))
    sizes = [row["after"]["contract_size"] for row in outcome["rows"]]
    assert sizes == ["105.2632", "107.8947", "105.2658", "1052.6316"]


def test_rows_that_another_system_adjusted_are_left_alone():
    rows = [option("19.00", version=1, contract_size="105.2632"), future("20.4250", contract_size="105.2632")]
    outcome = adjusted(result(), *rows)
    assert (statuses(outcome), outcome["reconciliation"]) == (["already_adjusted"] * 2, {"matches": 2})


def test_figures_alone_give_the_factor_and_unlisted_rows_are_indicative():
    outcome = adjusted(result(r=None), option(), option("21"))
    assert [(row["after"]["strike"], row["indicative"]) for row in outcome["rows"]] == [
        ("19.00", False),
        ("19.95", True),
    ]
    assert "rough_factor" in codes(outcome)


def test_strikes_that_belong_to_no_product_are_a_warning():
    event = result(products=[{"code": "FUT"}], published={"strikes": STRIKES[:3], "settlement_prices": PRICES[:1]})
    assert codes(adjusted(event, future(), option())) == ["strikes_without_product"]


def test_a_product_like_those_of_the_result_is_a_warning():
    assert codes(adjusted(result(published={}), option(), option(product="OPT5"))) == ["unlisted_product"]
    assert codes(adjusted(notice(r="0.5"), option(), option(product="OPT5"))) == []


def test_the_closing_price_shows_a_product_with_one_decimal():
    strikes = [{"before": old, "after": new} for old, new in ((1200, 1181), (2000, 1968), (4000, 3937))]
    event = result("0.98422868", terms=terms(closing_price="206.20 CHF"), published={"strikes": strikes})
    outcome = adjusted(event, option("200"))
    assert (after(outcome, "strike"), outcome["reconciliation"]) == (("196.8",), {"matches": 1})


@pytest.mark.parametrize(("strike", "new"), [("280", "279"), ("2.80", "2.79")])
def test_pence_printed_as_pounds(strike, new):
    strikes = [{"before": 280, "after": 279}, {"before": 600, "after": 597}]
    event = result("0.99545299", terms=terms(closing_price="268.9 GBP"), published={"strikes": strikes})
    outcome = adjusted(event, option(strike))
    assert (after(outcome, "strike"), outcome["reconciliation"]) == ((new,), {"matches": 1})


def test_a_published_payment_belongs_to_one_version():
    payment = {"product": "OPT", "expiry": "2026-06", "strike": "32.00", "call_put": "C", "amount": "2"}
    event = result("0.8723748", effective_date=WHOLE_SHARES, published={"equalization_payments": [payment]})
    rows = [
        option("32", settlement_price="6.2", version=v, contract_size=size) for v, size in enumerate((100, 104, 101))
    ]
    assert [row["equalization_payment"] for row in adjusted(event, *rows)["rows"]] == ["2", "-1.16", "1.21"]


def test_a_lepo_is_measured_without_the_regular_dividend():
    stated = terms(closing_price="43.99 EUR", regular_dividend="2.80 EUR", special_dividend="2.25 EUR")
    assert after(adjusted(notice("special_dividend", terms=stated), option("0.01")), "contract_size") == ("105.7796",)


@pytest.mark.parametrize("row", [option(version=1, contract_size="105.2632"), future("20.4250")])
def test_a_row_that_another_system_half_adjusted_is_a_warning(row):
    assert "differs_from_eurex" in codes(adjusted(result(), row))


def test_last_years_bonus_issue_is_not_taken_for_this_years(tmp_path):
    size = {"product": "OPT", "version_before": 0, "version_after": 1, "before": "100", "after": "110"}
    first, second = (
        notice("bonus_issue", "0.90909091", kind="result", effective_date=day, published={"contract_sizes": [size]})
        for day in ("2023-06-05", "2024-06-03")
    )
    assert in_turn(tmp_path, [option("88")], first, second)[1][0]["strike"] == "72.73"
    unrecorded = adjusted(second, option("80", version=1, contract_size=110))
    assert (statuses(unrecorded), codes(unrecorded)) == (["already_adjusted"], ["already_adjusted"])
