"""Typed inputs against the notice and the book."""

import json

import pytest

from tests.engine.builders import OTHER, adjusted, codes, dividend, future, notice, option, terms, write_book
from tests.engine.command import run

DIVIDEND = dividend("0.50")
BRITISH = notice("special_dividend", isin="GB0000000009", terms=terms(special_dividend="6 GBX"))
RIGHTS = notice("rights_issue", terms=terms(ratio="2:1", subscription_price="12 EUR"))
OFFER = notice("takeover", new_isin=OTHER, terms=terms(ratio="1:2", cash_per_share="1 EUR"))
IN_DOLLARS = notice("special_dividend", terms=terms(special_dividend="1 USD"))
UNDATED = notice(r="0.5", kind="result", effective_date=None, page_date="2024-06-03")
NEAR = future(expiry="2024-09")
PENCE, POUNDS = [option("1600"), future("1676")], [option("16.00"), future("16.76")]


@pytest.mark.parametrize(
    ("event", "rows", "right", "wrong", "code"),
    [
        (DIVIDEND, [NEAR], {"price:": "21.35"}, {"price:": "2.135"}, "price_doubted"),
        (DIVIDEND, [NEAR], {"price:": "21.35"}, {"price:": "12.35"}, "price_doubted"),
        (DIVIDEND, [option(), future("0.5", product="DIV")], {"price:": "21.35"}, {"price:": "213.5"}, "price_doubted"),
        (DIVIDEND, [future("")], {"price:": "21.35"}, {"price:": "2135"}, "price_doubted"),
        (DIVIDEND, [NEAR], {"r_factor": "0.97658080"}, {"r_factor": "0.99658080"}, "price_doubted"),
        (DIVIDEND, [NEAR], {"r_factor": "0.97658080"}, {"r_factor": "1.02398081"}, "r_factor_doubted"),
        (notice("reverse_split"), [NEAR], {"r_factor": "10"}, {"r_factor": "0.1"}, "r_factor_doubted"),
        (RIGHTS, [future("")], {"r_factor": "0.85"}, {"r_factor": "0.58"}, "r_factor_doubted"),
        (RIGHTS, [future("")], {"price:": "21.35"}, {"price:": "2.135"}, "price_doubted"),
        (OFFER, [NEAR], {f"price:{OTHER}": "10.2"}, {f"price:{OTHER}": "21.4"}, "price_doubted"),
        (BRITISH, PENCE, {"price:": "1674"}, {"price:": "1674GBP"}, "price_doubted"),
        (BRITISH, PENCE, {"price:": "16.74GBP"}, {"price:": "16.74"}, "price_doubted"),
        (BRITISH, POUNDS, {"price:": "1674"}, {"price:": "16.74"}, "price_doubted"),
        (
            IN_DOLLARS,
            [NEAR],
            {"price:": "21", "fx:EURUSD": "1.17"},
            {"price:": "21", "fx:EURUSD": "0.85"},
            "rate_doubted",
        ),
        (UNDATED, [NEAR], {"date": "2024-06-04"}, {"date": "2023-06-05"}, "date_doubted"),
    ],
)
def test_a_slip_is_a_warning_and_the_right_input_is_not(event, rows, right, wrong, code):
    assert codes(adjusted(event, *rows, given=right)) == []
    assert code in codes(adjusted(event, *rows, given=wrong))


@pytest.mark.parametrize(
    ("strikes", "expected"), [(["16.00", "16.50"], ["15.94", "16.44"]), (["60", "1600"], ["60", "1594"])]
)
def test_pence_or_pounds_is_decided_for_the_whole_product(strikes, expected):
    result = adjusted(BRITISH, *map(option, [*strikes, strikes[1]]), given={"r_factor": "0.99641577"})
    assert [row["after"]["strike"] for row in result["rows"][:2]] == expected


def test_strict_writes_nothing_and_json_still_warns_on_standard_error(tmp_path):
    (tmp_path / "n.json").write_text(DIVIDEND.model_dump_json())
    arguments = ["adjust", tmp_path / "n.json", "--book", write_book(tmp_path / "b.csv", [NEAR | {"position": 1}])]
    outputs = ["--strict", "--out", tmp_path / "out.csv", "--bookings", tmp_path / "bookings.csv"]
    refused = run(*arguments, "--price", "2.135", *outputs)
    assert (refused.exit_code, sorted(path.name for path in tmp_path.iterdir())) == (1, ["b.csv", "n.json"])
    assert "futures stand at 21.5000" in refused.stderr
    assert run(*arguments, "--price", "21.35", *outputs).exit_code == 0 and (tmp_path / "bookings.csv").exists()
    warned = run(*arguments, "--price", "2.135", "--json")
    assert codes(json.loads(warned.stdout)) == ["price_doubted"] and "futures stand at" in warned.stderr


@pytest.mark.parametrize(("product", "warnings"), [("FUT", []), ("DIV", ["size_doubted"])])
def test_one_size_for_a_whole_book(product, warnings):
    assert codes(adjusted(notice(r="0.5"), {"product": product}, given={"contract_size": "100"})) == warnings
