"""What an R-factor does to each kind of series. Expected figures are Eurex's or worked out separately."""

import pytest

from tests.engine.builders import (
    OTHER,
    SHARE,
    WHOLE_SHARES,
    adjusted,
    after,
    codes,
    delivered,
    future,
    notice,
    option,
    terms,
)

FIGURES = ("strike", "contract_size", "version")


def test_option_and_future_of_a_merger():
    change = {"code_old": "OPT", "code_new": "NEW", "underlying_isin_old": SHARE, "underlying_isin_new": OTHER}
    event = notice("merger", terms=terms(ratio="1:1.742"), reference_changes=[change])
    result = adjusted(event, option(desk="x"), future(version=0), option(product="ELSE"))
    assert after(result, *FIGURES, "product", "underlying_isin", "desk") == ("11.48", "174.2000", 1, "NEW", OTHER, "x")
    assert delivered(result) == [(OTHER, "174", "0.2")]
    assert after(result, "settlement_price", "contract_size", "version", row=1) == ("12.3421", "174.2000", 0)
    assert [row["status"] for row in result["rows"]] == ["adjusted", "adjusted", "unaffected"]
    assert after(result, *FIGURES, row=2) == ("20.00", "100", 0)
    assert (result["rows"][0]["value_before"], result["rows"][0]["value_after"]) == ("2000.00", "1999.82")
    assert "R = 1 / 1.742 = 0.57405281" in result["explanation"]
    assert result["findings"] == []


def test_a_merger_without_the_new_isin_does_not_deliver_the_old_share():
    assert delivered(adjusted(notice("merger", "0.5"))) == [(None, "200", "0")]


def test_size_follows_from_the_previous_rounded_size():
    result = adjusted(notice(r="0.90909091"), option("70.84", version=2, contract_size="112.9347"))
    assert after(result, *FIGURES) == ("64.40", "124.2282", 3)


@pytest.mark.parametrize("row", [option("0.01"), option("0.01", lepo="true"), option("0.01", type="LEPO")])
def test_lepo_keeps_its_strike(row):
    result = adjusted(notice("rights_issue", "0.37598204", terms=terms(closing_price="0.0378 CHF")), row)
    assert after(result, *FIGURES) == ("0.01", "660.0002", 1)


def test_lepo_before_2022_is_indicative():
    rows = option("0.01", expiry="2020-12"), option(expiry="2020-12")
    result = adjusted(notice(r="0.5", effective_date="2020-04-09"), *rows, given={"price:": "8"})
    assert [row["indicative"] for row in result["rows"]] == [True, False]


def test_flexible_strike_has_four_decimals_and_is_indicative():
    result = adjusted(notice(r="0.57405281"), option("20.123", flex="yes"))
    assert after(result, "strike") == ("11.5517",)
    assert result["rows"][0]["indicative"] and codes(result) == ["indicative"]


@pytest.mark.parametrize(
    ("row", "strike"), [(option("260"), "244"), (option("2.00"), "1.88"), (option("260", strike_decimals=1), "244.1")]
)
def test_british_strikes_are_whole_pence(row, strike):
    event = notice("special_dividend", "0.93891575", terms=terms(closing_price="198.45 GBX"))
    assert after(adjusted(event, row), "strike") == (strike,)


def test_pence_guessed_from_the_isin_alone_get_a_warning():
    result = adjusted(notice(r="0.33333333", isin="GB0000000009"), option("1000"))
    assert (after(result, "strike"), codes(result)) == (("333",), ["whole_pence"])


@pytest.mark.parametrize(
    ("date", "row", "price"),
    [
        ("2024-06-03", future("2.790", product="DIV"), "2.536"),
        ("2024-06-03", future("2.7900", product="DIV"), "2.5364"),
        ("2024-06-03", future("2.7900", product="DIV", price_decimals=3), "2.536"),
        ("2024-06-03", future("2.79", product="DIV", type="future"), "2.536"),
        ("2025-06-03", future("2.79", product="DIV"), "2.5364"),
        ("2024-06-03", future("2.790", type="total_return_future"), "2.5364"),
        ("2024-06-03", future("2.790", type="tracking_future"), "2.5364"),
    ],
)
def test_price_decimals(date, row, price):
    assert after(adjusted(notice(r="0.90909091", effective_date=date), row), "settlement_price") == (price,)


@pytest.mark.parametrize(
    ("date", "r", "sizes"),
    [
        ("2025-11-13", "0.87237480", ["114.6296", "114.6296"]),
        (WHOLE_SHARES, "0.87237480", ["115.0000", "114.6296"]),
        (WHOLE_SHARES, "0.84388186", ["118.0000", "118.5000"]),
    ],
)
def test_whole_shares_go_by_date_and_for_options_only(date, r, sizes):
    result = adjusted(notice(r=r, effective_date=date), option(), future())
    assert [row["after"]["contract_size"] for row in result["rows"]] == sizes


@pytest.mark.parametrize(("r", "payment"), [("0.87237480", "1.94"), ("0.84388186", "-2.53")])
def test_equalization_payment(r, payment):
    result = adjusted(notice(r=r, effective_date=WHOLE_SHARES), option(settlement_price="6.00"), option(), future())
    assert [row["equalization_payment"] for row in result["rows"]] == [payment, None, None]
    assert sorted(codes(result)) == ["indicative", "no_settlement_price"]


def test_no_payment_is_due_where_the_size_comes_out_whole():
    result = adjusted(notice(r="0.33333333", effective_date=WHOLE_SHARES), option())
    assert (result["rows"][0]["equalization_payment"], result["findings"]) == ("0.00", [])


def test_a_published_payment_governs():
    payment = {"product": "OPT", "expiry": "2026-06", "strike": "20", "call_put": "C", "amount": "2.01"}
    event = notice(
        r="0.8723748", kind="result", effective_date=WHOLE_SHARES, published={"equalization_payments": [payment]}
    )
    row = adjusted(event, option(settlement_price="6.00", expiry="2026-06-20"))["rows"][0]
    assert (row["equalization_payment"], row["indicative"]) == ("2.01", False)


def test_open_interest_counts_for_the_whole_product():
    rows = [option(open_interest=0), option("22", open_interest=5), future(open_interest=0, position=3)]
    result = adjusted(notice(r="0.5"), *rows, future(product="DIV", open_interest=""))
    assert [row["status"] for row in result["rows"]] == ["adjusted", "adjusted", "no_open_interest", "adjusted"]
    assert after(result, "contract_size", row=2) == ("100",)
    assert codes(result) == ["idle_position"]


def test_a_result_names_the_products_that_were_not_adjusted():
    result = adjusted(notice(r="0.5", kind="result", published={"not_adjusted": ["FUT"]}), future())
    assert result["rows"][0]["status"] == "no_open_interest"


def test_successors_are_left_alone():
    event = notice(r="0.5", successors=[{"type": "future", "code": "FUTN", "contract_size": "100"}])
    result = adjusted(event, future(), future(product="FUTN"))
    assert [row["status"] for row in result["rows"]] == ["adjusted", "unaffected"]
    assert any("FUTN" in line for line in result["explanation"])


def test_fair_value_closes_out():
    result = adjusted(notice("takeover", steps=[{"method": "fair_value"}]))
    assert (result["rows"][0]["status"], result["r_factor"]) == ("close_out", None)
    assert after(result, *FIGURES) == ("20.00", "100", 0)


def test_reference_data_alone():
    result = adjusted(notice("isin_change", steps=[], new_isin=OTHER))
    assert after(result, *FIGURES, "underlying_isin") == ("20.00", "100", 0, OTHER)


def test_worthless_rights_change_nothing():
    event = notice("rights_issue", terms=terms(ratio="2:1", subscription_price="12 EUR"))
    result = adjusted(event, given={"price:": "12"})
    assert (result["rows"][0]["status"], codes(result)) == ("unaffected", ["indicative"])


def test_two_factors_apply_in_turn():
    steps = [{"method": "r_factor", "r_factor": "10"}, {"method": "r_factor"}]
    result = adjusted(notice("reverse_split rights_issue", steps=steps), given={"r_factor": "0.8"})
    assert after(result, *FIGURES) == ("160.00", "12.5000", 2)
    assert result["r_factor"] == "8.00000000"


def test_colliding_strikes():
    result = adjusted(notice(r="0.37598204"), option("0.04"), option("0.040"), option("0.05", call_put="P"))
    assert codes(result) == []
    result = adjusted(notice(r="0.37598204"), option("0.04"), option("0.05"))
    assert "row 3 (OPT 0.04 and 0.05 become 0.02)" in result["findings"][0]["message"]


@pytest.mark.parametrize(
    ("row", "looks_adjusted"),
    [
        (option("11.48", version=1, contract_size="174.2"), True),
        (future(contract_size="1742.0000"), True),
        (option(product="NEW"), True),
        (option(underlying_isin=OTHER), True),
        (option(version=1, contract_size="102.5025", underlying_isin=SHARE), False),
    ],
)
def test_book_that_looks_already_adjusted(row, looks_adjusted):
    event = notice("merger", "0.57405281", new_isin=OTHER, reference_changes=[{"code_old": "OPT", "code_new": "NEW"}])
    assert ("already_adjusted" in codes(adjusted(event, row))) == looks_adjusted


def test_a_standard_size_does_not_look_adjusted_by_a_round_factor():
    assert codes(adjusted(notice(r="0.1"), option(contract_size=1000), future(contract_size=100))) == []


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (option(expiry="2024-05"), "nothing_affected"),
        (option(expiry="week 2"), "unreadable_expiry"),
        (option(product="ELSE"), "nothing_affected"),
        (option(product="ELSE", underlying_isin=SHARE), "unlisted_product"),
        (option(product=f"{option()['product']} Dec24"), "code_in_text"),
        (option(version="", contract_size="104.5"), "no_version"),
    ],
)
def test_warnings_about_rows(row, code):
    assert code in codes(adjusted(notice(r="0.5"), row, option(product="ELSE", expiry="2024-06")))


def test_a_series_of_the_effective_month_has_not_expired():
    assert codes(adjusted(notice(r="0.5"), option(expiry="2024-06"), option(expiry="2024-06-03"))) == []
