from decimal import Decimal, localcontext

import pytest

from normalize.formulas import MissingRateError, derive_r_factor, r_factor_from_terms
from tests.engine.builders import terms

QIAGEN = {"ratio": "27:26", "capital_repayment": "1.04 USD", "closing_price": "25.71 EUR"}


@pytest.mark.parametrize(
    ("actions", "stated", "expected"),
    [
        (
            "special_dividend",
            terms(special_dividend="0.55 EUR", regular_dividend="0.29 EUR", closing_price="49.22 EUR"),
            "0.98875945",
        ),
        (
            "special_dividend",
            terms(special_dividend="0.05 GBP", regular_dividend="0.03 GBP", closing_price="136.75"),
            "0.96261682",
        ),
        (
            "special_dividend capital_repayment",
            terms(special_dividend="1", capital_repayment="3", closing_price="40"),
            "0.90000000",
        ),
        (
            "capital_repayment reverse_split",
            terms(ratio="19:15", capital_repayment="0.5093 GBP", closing_price="240.60 GBX"),
            "0.99853976",
        ),
        (
            "capital_repayment reverse_split",
            terms(ratio="17:16", capital_repayment="1.29 EUR", closing_price="21.16 EUR", repayment_per="new_share"),
            "1.00153592",
        ),
        ("capital_repayment reverse_split", terms(**QIAGEN, exchange_rate="1.0748"), "0.99937799"),
        ("capital_repayment reverse_split", terms(**QIAGEN, exchange_rate="0.9304056569"), "0.99937799"),
        ("rights_issue", terms(ratio="11:4", subscription_price="13.70 EUR", closing_price="17.89 EUR"), "0.93754425"),
        (
            "rights_issue",
            terms(ratio="13:1", subscription_price="94.50", dividend_disadvantage="2.74", closing_price="108"),
            "0.99288360",
        ),
        ("rights_issue", terms(ratio="2:1", subscription_price="12", closing_price="11"), "1.00000000"),
        ("bonus_issue", terms(ratio="10:1"), "0.90909091"),
        ("stock_dividend", terms(ratio="41:1", regular_dividend="0.10 CHF"), "0.97619048"),
        ("merger isin_change", terms(ratio="1:1.742"), "0.57405281"),
        ("reverse_split", terms(ratio="100:21"), "4.76190476"),
        ("takeover", terms(ratio="1:1.7", cash_per_share="0.57 EUR", received_share_price="1.7072 EUR"), "0.49167108"),
        (
            "spin_off",
            terms(ratio="10:1", cash_per_share="0.50", received_share_price="15", closing_price="40"),
            "0.95000000",
        ),
        ("special_dividend", terms(special_dividend="1", closing_price="40.96"), "0.97558594"),  # a tie, rounded up
        ("", terms(special_dividend="1", closing_price="50"), "0.98000000"),
    ],
)
def test_r_factor(actions, stated, expected):
    with localcontext(prec=3):  # the caller's precision must not matter
        assert str(r_factor_from_terms(actions.split(), stated)) == expected


@pytest.mark.parametrize(
    ("actions", "stated"),
    [
        ("special_dividend", terms(special_dividend="1")),
        ("special_dividend", terms(special_dividend="50", closing_price="50")),
        ("special_dividend", terms(special_dividend="1", regular_dividend="60", closing_price="50")),
        ("special_dividend reverse_split", terms(ratio="10:9", closing_price="50")),
        ("special_dividend reverse_split", terms(special_dividend="1", closing_price="50")),
        ("capital_repayment reverse_split", terms(**QIAGEN)),
        ("takeover", terms(ratio="1:2", cash_per_share="3", closing_price="50")),
        ("takeover", terms(cash_per_share="3")),
        ("rights_issue reverse_split", terms(ratio="10:1", subscription_price="4", closing_price="50")),
        ("spin_off", terms(ratio="1:1")),
        ("", terms(ratio="1:3")),
        ("split", terms(ratio="0:3")),
        ("bonus_issue", terms(ratio="1:0")),
        ("split", terms(ratio="1e999999:3")),
        ("split", terms(ratio="-1:-3")),
    ],
)
def test_terms_that_give_no_factor(actions, stated):
    assert r_factor_from_terms(actions.split(), stated) is None


def test_rates_are_crossed_through_the_euro_and_into_pence():
    stated = terms(special_dividend="3 USD", closing_price="4000 GBX")
    derived = derive_r_factor(["special_dividend"], stated, {"EURUSD": Decimal("1.2"), "EURGBP": Decimal("0.8")})
    assert (derived.formula, derived.r_factor) == ("(4000 - 200 [USD 3]) / 4000", Decimal("0.95"))
    with pytest.raises(MissingRateError) as missing:
        derive_r_factor(["special_dividend"], stated, {"EURUSD": Decimal("1.2")})
    assert missing.value.pair == "GBPUSD"
