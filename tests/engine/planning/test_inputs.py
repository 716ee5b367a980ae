"""Prices, rates and dates that the user gives, and the refusals."""

import pytest

from eurex_notices import MarketData
from eurex_notices.adjusting import AdjustmentRefusedError, market_data, required_inputs
from tests.engine.builders import (
    OTHER,
    SHARE,
    WHOLE_SHARES,
    adjusted,
    after,
    book,
    codes,
    future,
    notice,
    option,
    terms,
)

DIVIDEND = notice("special_dividend", terms=terms(special_dividend="2 EUR"))
IN_DOLLARS = notice("special_dividend", terms=terms(special_dividend="3 USD"))
BRITISH = notice("special_dividend", isin="GB0000000009", terms=terms(special_dividend="0.20 GBP"))
MIXED_OFFER = notice("takeover", new_isin=OTHER, terms=terms(ratio="1:1.7", cash_per_share="0.57 EUR"))
DISTRIBUTION = notice("spin_off", terms=terms(ratio="10:1"))


@pytest.mark.parametrize(
    ("event", "given", "r_factor", "warnings"),
    [
        (DIVIDEND, {"price:": "40"}, "0.95000000", []),
        (DIVIDEND, {f"price:{SHARE.lower()}": "EUR 40,00"}, "0.95000000", []),
        (DIVIDEND, {"price:": "40", "fx:EURGBP": "0.8"}, "0.95000000", []),
        (DIVIDEND, {"price:": "40", "r_factor": "0.9"}, "0.9", ["r_factor_differs"]),
        (DIVIDEND, {"price:": "3"}, "0.33333333", ["large_payout"]),
        (IN_DOLLARS, {"price:": "50", "fx:EURUSD": "1.2"}, "0.95000000", []),
        (IN_DOLLARS, {"price:": "50", "fx:usd/eur": "0.8"}, "0.95200000", []),
        (IN_DOLLARS, {"price:": "60USD"}, "0.95000000", []),
        (IN_DOLLARS, {"price:": "4000p", "fx:EURUSD": "1.2", "fx:EURGBP": "0.8"}, "0.95000000", []),
        (BRITISH, {"price:": "400"}, "0.95000000", []),
        (BRITISH, {"price:": "£4"}, "0.95000000", []),
        (
            notice("special_dividend", terms=terms(special_dividend="2 CHF")),
            {"price:": "40"},
            "0.95000000",
            ["currency_assumed"],
        ),
        (
            notice("special_dividend", terms=terms(special_dividend="3 USD", exchange_rate="1.2")),
            {"price:": "50"},
            "0.95000000",
            ["rate_assumed"],
        ),
        (
            notice("special_dividend", isin=None, terms=terms(special_dividend="3 USD", closing_price="60")),
            {},
            "0.95000000",
            ["currency_assumed"],
        ),
        (
            notice("rights_issue", terms=terms(ratio="1:1", subscription_price="10", regular_dividend="1")),
            {"price:": "20"},
            "0.75000000",
            ["dividend_ignored"],
        ),
        (MIXED_OFFER, {f"price:{OTHER}": "1.7072"}, "0.49167108", []),
        (MIXED_OFFER, {f"price:{OTHER}": "1.7072", "price:": "3.5"}, "0.49167108", []),
        (MIXED_OFFER, {"price:": "1.7072"}, "0.49167108", ["price_assumed"]),
        (DISTRIBUTION, {"price:": "40", f"price:{OTHER}": "20"}, "0.95000000", []),
        (notice(r="0.5"), {"r_factor": "0.25"}, "0.25", ["r_factor_overridden"]),
        (notice(r="0.5", terms=terms(ratio="1:3")), {}, "0.5", ["r_factor_mismatch", "terms_mismatch"]),
        (notice(steps=[], terms=terms(ratio="1:4")), {}, "0.25000000", []),
    ],
)
def test_r_factor_from_inputs(event, given, r_factor, warnings):
    result = adjusted(event, future(price=""), given=given)
    assert (result["r_factor"], codes(result)) == (r_factor, warnings)


@pytest.mark.parametrize(
    ("event", "row", "given", "message"),
    [
        (notice(r="0.5", kind="other"), option(), {}, "no company's corporate action"),
        (notice(r="0.5", event_status="cancelled"), option(), {"date": "2024-06-03"}, "cancelled"),
        (notice(r="0.5", event_status="postponed"), option(), {}, "--date.*postponed"),
        (
            notice(r="0.5", findings=[{"code": "x", "severity": "error", "path": "/isin", "message": "Bad."}]),
            option(),
            {},
            "/isin: Bad",
        ),
        (notice(r="0.5", effective_date=None, page_date="2024-06-03"), option(), {}, "--date.*dated 2024-06-03"),
        (DIVIDEND, option(), {}, f"give --price {SHARE}=X"),
        (DIVIDEND, option(), {f"price:{OTHER}": "40"}, f"give --price {SHARE}=X"),
        (DIVIDEND, option(), {"price:": "2"}, "above 0"),
        (DIVIDEND, option(), {"price:": "0"}, "above 0"),
        (DIVIDEND, option(), {"price:": "1,742"}, "ambiguous"),
        (DIVIDEND, option(), {"price:": "forty"}, "not a price"),
        (IN_DOLLARS, option(), {"price:": "50"}, "give --fx EURUSD=X"),
        (IN_DOLLARS, option(), {"price:": "50", "fx:": "1.2"}, "pair of currencies"),
        (MIXED_OFFER, option(), {f"price:{SHARE}": "3.5"}, f"give --price {OTHER}=X"),
        (MIXED_OFFER, option("0.01"), {"price:": "1.7072"}, f"give --price {SHARE}=X.*LEPO"),
        (DISTRIBUTION, option(), {"price:": "40"}, "give --price received=X"),
        (notice(), option(), {}, "--r-factor X.*ratio is not stated"),
        (notice(r="0"), option(), {}, "above 0"),
        (notice(), option(), {"r_factor": "-1"}, "above 0"),
        (
            notice(steps=[{"method": "r_factor", "r_factor": r} for r in ("0.9", "0.8")]),
            option(),
            {},
            "different products",
        ),
        (notice(r="0.1"), option("0.04"), {}, "row 2, column strike.*rounded to 0"),
        (notice(r="300", effective_date=WHOLE_SHARES), option(), {}, "row 2, column contract_size.*rounded to 0"),
        (notice(r="0.5"), option(""), {}, "row 2, column strike"),
        (notice(r="0.5"), option(contract_size=""), {}, "row 2, column contract_size"),
        (notice(r="0.5"), option(product="FUT"), {}, "row 2, column type"),
        (notice(r="0.5"), option("0.01"), {"price:": "0.015"}, "LEPO's strike"),
        (notice(r="0.5"), option(), {"date": "01/02/2024"}, "YYYY-MM-DD"),
    ],
)
def test_refusals_name_their_cause(event, row, given, message):
    with pytest.raises(AdjustmentRefusedError, match=message):
        adjusted(event, row, given=given)


def test_everything_missing_is_asked_for_at_once():
    event = IN_DOLLARS.model_copy(update={"effective_date": None})
    needed = [(item.key, item.optional) for item in required_inputs(event)]
    assert needed == [(f"price:{SHARE}", False), ("fx:EURUSD", False), ("r_factor", True), ("date", False)]
    assert required_inputs(event, market=market_data({"r_factor": "0.9", "date": "3.6.2024"})) == []


def test_only_a_book_with_a_lepo_needs_the_price_for_a_split():
    assert required_inputs(notice(r="0.5"), book(option())) == []
    assert [item.key for item in required_inputs(notice(r="0.5"), book(option("0.01")))] == [f"price:{SHARE}"]


def test_a_date_given_settles_the_warning_and_picks_the_rounding():
    finding = {"code": "missing", "severity": "warning", "path": "/effective_date", "message": "None."}
    result = adjusted(notice(r="0.3", effective_date=None, findings=[finding]), option(), given={"date": WHOLE_SHARES})
    assert after(result, "contract_size") == ("333.0000",)
    assert "missing" not in codes(result)


def test_notice_without_products():
    event, both = notice(r="0.5", products=[]), [option(), future()]
    assert codes(adjusted(event, option())) == ["products_assumed"]
    with pytest.raises(AdjustmentRefusedError, match="--product CODE"):
        adjusted(event, *both)
    for result in (
        adjusted(event, *both, given={"products": "opt"}),
        adjusted(event, option(underlying_isin=SHARE), future(underlying_isin=OTHER)),
    ):
        assert [row["status"] for row in result["rows"]] == ["adjusted", "unaffected"]


def test_market_data_keeps_the_order_of_its_arguments():
    scoped = {"OPT": MarketData()}
    assert MarketData({}, {}, None, None, (), {}, None, scoped).scoped == scoped
