"""An event is applied once, and a later one keeps what it left."""

import pytest

from eurex_notices import BookError
from tests.engine.builders import (
    BASKET,
    OTHER,
    SHARE,
    THIRD,
    WHOLE_SHARES,
    adjusted,
    after,
    codes,
    delivered,
    dividend,
    future,
    in_turn,
    notice,
    option,
    result_of,
    statuses,
    terms,
)

ROWS = [option(), future()]
PRICED = (dividend("1.07"), {"price:": "21.40"})  # R = 0.95
PARTS = [{"isin": SHARE, "quantity": "1"}, {"isin": OTHER, "quantity": "0.05"}]
SPIN_OFF = notice("spin_off", steps=[{"method": "basket", "basket": {"isin": BASKET, "components": PARTS}}])
CLOSE_OUT = notice("takeover", steps=[{"method": "fair_value"}])
ELSEWHERE = notice(r="0.5", company="Andere AG", isin=THIRD, products=[{"code": "ELSE", "type": "option"}])


@pytest.mark.parametrize(
    "again",
    [
        PRICED,
        dividend("1.07"),
        dividend("1.07", r="0.95", language="de", company="Die Beispiel-Gruppe"),
        result_of(dividend("1.07"), "0.95"),
        (result_of(dividend("1.07"), "0.95", page_date=None), {"date": "2024-06-03"}),
    ],
)
def test_any_document_of_the_event_leaves_its_rows_alone(tmp_path, again):
    once = in_turn(tmp_path, ROWS, PRICED)[1]
    result, twice = in_turn(tmp_path, ROWS, PRICED, again)
    assert twice == [row | {"status": "already_adjusted"} for row in once]
    assert (once[0]["strike"], once[0]["applied_events"]) == ("19.00", "BEISPIEL-DIV-202406/2024-06-03/0.95000000")
    assert set(codes(result)) <= {"date_assumed"}


@pytest.mark.parametrize(
    "again", [result_of(dividend("1.07"), "0.951"), dividend("1.07", r="0.95", sequence=2, effective_date="2024-08-05")]
)
def test_the_event_with_another_factor_or_date_is_a_warning(tmp_path, again):
    result, rows = in_turn(tmp_path, ROWS, PRICED, again)
    assert rows[0]["strike"] == "19.00" and "adjusted_differently" in codes(result)


@pytest.mark.parametrize(
    ("first", "second", "strike", "warnings"),
    [
        (dividend(r="0.95"), dividend(r="0.9", effective_date="2024-11-04"), "17.10", []),
        (notice(r="0.5"), notice(r="0.5", effective_date="2025-06-03"), "5.00", []),
        (notice(r="0.5"), dividend(r="0.9", effective_date="2024-06-05"), "9.00", []),
        (dividend(r="0.95"), dividend(r="0.95", effective_date="2025-06-03"), "18.05", ["already_adjusted"]),
        (dividend(r="0.95"), dividend(r="0.9", effective_date="2023-06-05"), "17.10", ["out_of_order"]),
    ],
)
def test_another_event_of_the_company_is_applied(tmp_path, first, second, strike, warnings):
    result, (row, _) = in_turn(tmp_path, ROWS, first, second)
    assert (row["strike"], row["version"], codes(result)) == (strike, "2", warnings)
    assert len(result["rows"][0]["events"]) == 2


def test_a_row_under_its_new_code_is_recognised(tmp_path):
    merger = notice("merger", "0.5", new_isin=OTHER, reference_changes=[{"code_old": "OPT", "code_new": "NEW"}])
    result, rows = in_turn(tmp_path, ROWS, merger, merger)
    assert (statuses(result), codes(result), rows[0]["strike"]) == (["already_adjusted"] * 2, [], "10.00")


def test_a_row_added_since_is_adjusted_with_a_warning(tmp_path):
    done = in_turn(tmp_path, [option()], PRICED)[1]
    result, rows = in_turn(tmp_path, [*done, option("30")], PRICED)
    assert ([row["strike"] for row in rows], codes(result)) == (["19.00", "28.50"], ["partly_adjusted"])


def test_a_takeover_moves_the_underlying_first_and_adjusts_later(tmp_path):
    tendered = notice("takeover isin_change", steps=[{"method": "reference_data"}], new_isin=THIRD)
    exchanged = notice("takeover", "0.5", sequence=2, effective_date="2024-09-02", new_isin=OTHER)
    result, (row, _) = in_turn(tmp_path, ROWS, tendered, exchanged, tendered)
    assert (row["strike"], row["underlying_isin"], statuses(result)[0]) == ("10.00", OTHER, "already_adjusted")


def test_an_update_corrects_a_basket(tmp_path):
    parts = [PARTS[0], PARTS[1] | {"quantity": "0.1"}]
    update = notice(
        "spin_off", sequence=2, steps=[{"method": "basket", "basket": {"isin": BASKET, "components": parts}}]
    )
    assert statuses(in_turn(tmp_path, ROWS, SPIN_OFF, SPIN_OFF)[0]) == ["already_adjusted"] * 2
    assert in_turn(tmp_path, ROWS, SPIN_OFF, update)[1][0]["deliverable"] == f"100 {SHARE} + 10 {OTHER}"


def as_version_one_wrote(strike, size, **cells):
    before = {
        "product_before": "OPT",
        "strike_before": "20.00",
        "version_before": 1,
        "contract_size_before": "101.3204",
    }
    return option(strike, version=2, contract_size=size, status="adjusted", **before | cells)


def test_a_book_without_a_record_is_recognised_by_its_old_figures(tmp_path):
    row = as_version_one_wrote("19.00", "106.6531")
    result, (written,) = in_turn(tmp_path, [row], PRICED)
    assert (statuses(result), codes(result), written["strike"]) == (["already_adjusted"], [], "19.00")
    later = dividend(r="0.9", effective_date="2024-11-04")
    result, (written,) = in_turn(tmp_path, [row], ELSEWHERE, later, PRICED)
    assert (statuses(result), written["strike"]) == (["already_adjusted"], "17.10")


def test_a_ratio_may_recur_so_its_trace_is_a_warning_that_the_user_can_overrule(tmp_path):
    row = as_version_one_wrote("10.00", "202.6408")
    result, (written,) = in_turn(tmp_path, [row], notice(r="0.5"))
    assert (codes(result), written["strike"]) == (["already_adjusted"], "10.00")
    assert in_turn(tmp_path, [row], notice(r="0.5"), notice(r="0.5"), reapply=True)[1][0]["strike"] == "5.00"


def test_a_size_that_only_this_factor_gives_is_left_alone():
    result = adjusted(dividend(r="0.95"), option("19.00", version=1, contract_size="105.2632"))
    assert (statuses(result), codes(result)) == (["already_adjusted"], ["already_adjusted"])


@pytest.mark.parametrize("first", [SPIN_OFF, CLOSE_OUT, notice(r="0.8723748", effective_date=WHOLE_SHARES)])
def test_another_companys_event_keeps_what_the_first_left(tmp_path, first):
    rows = [option(settlement_price="6.00"), option(product="ELSE")]
    once, twice = in_turn(tmp_path, rows, first)[1], in_turn(tmp_path, rows, first, ELSEWHERE)[1]
    assert twice[0] == once[0] | {"status": "close_out" if first is CLOSE_OUT else "unaffected"}
    assert twice[1]["strike"] == "10.00"


def test_a_later_event_on_the_same_row_keeps_its_basket(tmp_path):
    result, (row, _) = in_turn(tmp_path, ROWS, SPIN_OFF, dividend(r="0.8", effective_date="2024-11-04"))
    assert (row["underlying_isin"], row["deliverable"]) == (BASKET, f"125 {SHARE} + 6.25 {OTHER}")
    assert (codes(result), row["indicative"]) == (["on_basket"], "yes")
    renamed = notice("isin_change", steps=[], new_isin=THIRD, effective_date="2024-11-04")
    result = in_turn(tmp_path, ROWS, SPIN_OFF, renamed)[0]
    assert after(result, "underlying_isin") == (BASKET,)
    assert delivered(result) == [(THIRD, "100", "0"), (OTHER, "5", "0")]


def test_payments_of_two_events_add_up(tmp_path):
    first = dividend(r="0.8723748", effective_date=WHOLE_SHARES)
    second = notice("bonus_issue", "0.9", effective_date="2026-05-04", terms=terms(ratio="9:1"))
    result, (row,) = in_turn(tmp_path, [option(settlement_price="6.00")], first, second)
    assert (result["rows"][0]["equalization_payment"], row["equalization_payment"]) == ("1.20", "3.14")
    assert "option_price" in codes(result)


def test_a_damaged_record_is_refused():
    with pytest.raises(BookError, match=r"row 2, column . \(applied_events\)"):
        adjusted(notice(r="0.5"), option(applied_events="BEISPIEL-SPL-202406/June"))


def test_an_event_on_a_share_in_a_rows_basket_is_a_warning(tmp_path):
    on_component = ELSEWHERE.model_copy(update={"isin": OTHER})
    assert codes(in_turn(tmp_path, [option(), option(product="ELSE")], SPIN_OFF, on_component)[0]) == [
        "unlisted_product"
    ]


def test_the_record_is_found_under_restyled_headings(tmp_path):
    (done,) = in_turn(tmp_path, [option()], PRICED)[1]
    restyled = {heading.replace("_", " ").title(): cell for heading, cell in done.items()}
    result, (row,) = in_turn(tmp_path, [restyled], PRICED)
    assert (statuses(result), list(row)) == (["already_adjusted"], list(restyled))
