"""Several events in one run, and products with an R-factor of their own."""

import json

import pytest

from eurex_notices import AdjustmentRefusedError, required_inputs
from tests.engine.builders import (
    OTHER,
    SHARE,
    adjusted,
    after,
    book,
    codes,
    dividend,
    future,
    in_turn,
    notice,
    option,
    result_of,
    statuses,
    terms,
    write_book,
)
from tests.engine.command import run

ELSE = {"company": "Andere AG", "isin": OTHER, "products": [{"code": "ELSE", "type": "option"}]}
ROWS = [option(), option(product="ELSE")]
NOVEMBER = dividend("1", effective_date="2024-11-04")


def strikes(result):
    return [row["after"]["strike"] for row in result["rows"]]


def test_events_apply_in_date_order_and_follow_a_new_code():
    merger = notice("merger", "0.333", reference_changes=[{"code_old": "OPT", "code_new": "ELSE"}], new_isin=OTHER)
    later = notice("reverse_split", "10", effective_date="2024-09-02", **ELSE)
    result = adjusted([later, merger], option("20.01"))
    assert after(result, "product", "strike", "version") == ("ELSE", "66.60", 2)
    events = [(event["r_factor"], event["effective_date"], event["rows"]) for event in result["events"]]
    assert (result["r_factor"], events) == (None, [("0.333", "2024-06-03", 1), ("10", "2024-09-02", 1)])


def test_with_the_result_no_price_is_asked_for_and_another_one_is_a_warning():
    documents = [dividend("1"), result_of(dividend("1"), "0.95", "20 EUR")]
    assert required_inputs(documents, book(option("0.01"))) == []
    assert codes(adjusted(documents, given={"price:": "20.00"})) == []
    result = adjusted(documents, given={"price:": "21"})
    assert strikes(result) == ["19.00"] and "price_overridden" in codes(result)


@pytest.mark.parametrize(
    ("events", "given", "expected"),
    [
        ([dividend("1"), notice(r="0.5", **ELSE)], {"price:": "20"}, ["19.00", "10.00"]),
        ([dividend("1"), dividend("2", **ELSE)], {f"price:{SHARE}": "20", f"price:{OTHER}": "25"}, ["19.00", "18.40"]),
        ([dividend("1"), dividend("2", **ELSE)], {"price:": "20", "r_factor@else": "0.9"}, ["19.00", "18.00"]),
        (
            [dividend("1"), NOVEMBER],
            {"price:@2024-06-03": "20", "price:@BEISPIEL-DIV-202411": "25"},
            ["18.24", "20.00"],
        ),
        ([notice(r="0.5", effective_date=None), notice(r="0.8", **ELSE)], {"date": "2024-06-03"}, ["10.00", "16.00"]),
    ],
)
def test_each_input_goes_to_its_event(events, given, expected):
    result = adjusted(events, *ROWS, given=given)
    assert (strikes(result), codes(result)) == (expected, [])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({f"price:{SHARE}": "20"}, "--price fits several events.*@BEISPIEL-DIV-202406, @BEISPIEL-DIV-202411"),
        ({"price:@NONE": "20"}, "@NONE names none of the events"),
        ({}, f"--price {SHARE}=X@BEISPIEL-DIV-202406.*--price {SHARE}=X@BEISPIEL-DIV-202411"),
    ],
)
def test_an_input_is_never_guessed_onto_an_event(given, message):
    with pytest.raises(AdjustmentRefusedError, match=message):
        adjusted([dividend("1"), NOVEMBER], given=given)


def test_events_that_are_done_or_not_held_need_no_inputs(tmp_path):
    folder = [dividend("1"), NOVEMBER, dividend(**ELSE), notice(kind="other", products=[])]
    result, (row,) = in_turn(tmp_path, [option()], (dividend("1"), {"price:": "20"}), (folder, {"price:": "25"}))
    assert (row["strike"], codes(result)) == ("18.24", [])


def test_a_cancelled_event_is_left_out_and_rows_that_had_it_are_a_warning(tmp_path):
    folder = [notice(r="0.5"), notice(r="0.5", sequence=2, event_status="cancelled"), notice(r="0.8", **ELSE)]
    result = adjusted(folder, *ROWS)
    assert (strikes(result), codes(result)) == (["20.00", "16.00"], [])
    assert codes(in_turn(tmp_path, ROWS, folder[0], folder)[0]) == ["cancelled"]


def test_an_event_far_ahead_among_others_is_a_warning():
    result = adjusted([notice(r="0.5", effective_date="2130-01-02"), notice(r="0.8", **ELSE)], option(expiry=""))
    assert codes(result) == ["not_yet_effective"]


def test_a_share_class_has_its_own_price_and_factor():
    event = dividend("1", steps=[{"method": "r_factor"}, {"method": "r_factor", "products": ["ELSE"]}])
    assert [item.key for item in required_inputs(event) if not item.optional] == [f"price:{SHARE}", "price:share@ELSE"]
    result = adjusted(event, *ROWS, given={"price:": "20", "price:share@ELSE": "25"})
    assert (strikes(result), result["events"][0]["own_r_factors"]) == (["19.00", "19.20"], {"ELSE": "0.96000000"})
    assert after(result, "underlying_isin", row=1) == (None,)


def test_a_product_may_follow_one_action_alone():
    steps = [
        {"method": "r_factor", "r_factor": "1.001"},
        {"method": "r_factor", "products": ["FUT"], "actions": ["reverse_split"]},
    ]
    event = notice(
        "capital_repayment reverse_split", steps=steps, terms=terms(ratio="20:19", capital_repayment="1 EUR")
    )
    result = adjusted(event, option(), future())
    assert (strikes(result)[0], after(result, "contract_size", row=1)) == ("20.02", ("95.0000",))


def test_a_dividend_in_kind_is_a_distribution():
    event = notice("special_dividend", terms=terms(ratio="10:1"))
    result = adjusted(event, option("36"), given={"price:": "38.07", "price:received": "5.61"})
    assert (result["r_factor"], codes(result)) == ("0.98526399", [])


def test_settlement_at_intrinsic_value():
    event = notice(
        "delisting", steps=[{"method": "fair_value", "settlement_price": {"amount": "0", "currency": "EUR"}}]
    )
    result = adjusted(event, option(), option(call_put="P"), future())
    assert statuses(result) == ["close_out"] * 3
    assert [row["close_out_price"] for row in result["rows"]] == ["0", "20.00", "0"]


def test_the_command_takes_folders_and_json_lines(tmp_path):
    folder = tmp_path / "notices"
    folder.mkdir()
    (folder / "both.jsonl").write_text(f"{dividend('1').model_dump_json()}\n{NOVEMBER.model_dump_json()}\n")
    (folder / "both.expected.json").write_text("not a notice")
    (tmp_path / "list.json").write_text(f"[{notice(r='0.5', **ELSE).model_dump_json()}]")
    arguments = ["adjust", folder, tmp_path / "list.json", "--book", write_book(folder / "book.csv", ROWS), "--json"]
    outcome = run(*arguments, "--price", "20@2024-06-03", "--r-factor", "0.96@2024-11-04")
    assert strikes(json.loads(outcome.stdout)) == ["18.24", "10.00"]
    (folder / "broken.json").write_text("{")
    assert "broken.json: not valid JSON" in run(*arguments).stderr


def test_an_event_without_products_does_not_hold_up_the_others():
    result = adjusted([notice(r="0.5"), notice(r="0.8", **ELSE | {"products": []})], *ROWS)
    assert (strikes(result), codes(result)) == (["10.00", "20.00"], ["no_products"])


def test_doubts_about_an_event_count_only_if_the_book_holds_it():
    doubt = {"code": "ambiguous", "severity": "warning", "path": "/terms/ratio", "message": "Unclear."}
    events = [notice(r="0.5"), notice(r="0.8", findings=[doubt], **ELSE)]
    assert (codes(adjusted(events, option())), codes(adjusted(events, *ROWS))) == ([], ["ambiguous"])


def test_an_option_of_the_class_equity_is_held_though_its_share_is_too():
    rows = [option(type="Equity"), {"product": "OPT", "type": "Equity"}]
    with pytest.raises(AdjustmentRefusedError, match="give --price"):
        adjusted([dividend("1"), notice(r="0.5", **ELSE)], *rows)
