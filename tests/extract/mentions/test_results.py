import pytest

from tests.notices import doubts, read, values

HEAD = "Velden Werke AG: Stock Split\n\nThe split is 2:1.\n\nAdjustment result:\nR-Factor: 0.50000000\n"


def published(text, name):
    return [tuple(row.values()) for row in values(read(HEAD + text))["published"][name]]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (
            "Adjusted contract size VLD\nVersion 0: 100.0000 -> Version 1: 200.0000",
            ("VLD", False, 0, 1, "100.0000", "200.0000"),
        ),
        ("adjusted contract size VLD version 0: 100 --> 200 version 1", ("VLD", False, 0, 1, "100", "200")),
        (
            "Option: VLD\nAdjusted contract sizes.\nLEPO Version 0 100,0000 - > LEPO Version 1 200,1000",
            ("VLD", True, 0, 1, "100.0000", "200.1000"),
        ),
        ("Adjusted contract size VLD (version 2): 203.5000", ("VLD", False, 2, None, None, "203.5000")),
        ("VLDF adjusted contract size: 200.0000", ("VLDF", False, None, None, None, "200.0000")),
        ("Adjusted contract sizeV2LD: 1.000 -> 2.000", ("V2LD", False, None, None, "1000", "2000")),
        ("adjusted contract size for current Version 1 series: 101.5 --> 203", (None, False, 1, None, "101.5", "203")),
    ],
)
def test_sizes(text, row):
    assert published(text, "contract_sizes") == [row]


def test_prices_belong_to_the_codes_of_their_row_or_heading():
    text = "Adjusted settlement prices VLDF\nJUN25: 20.5000 -> 10.2500\nV2LD/V3LD Dec 25 0,800 --> 0,400"
    assert published(text, "settlement_prices") == [
        ("VLDF", "2025-06", "20.5000", "10.2500"),
        ("V2LD", "2025-12", "0.800", "0.400"),
        ("V3LD", "2025-12", "0.800", "0.400"),
    ]


def test_a_grid_of_strikes_keeps_its_misprint_and_warns_of_it():
    text = "Adjusted series VLD:\n2000 0 -> 1000 1   2200 0 -> 1700 1\n2400 1 -> 1200 2"
    assert published(text, "strikes") == [
        ("VLD", "2000", 0, "1000", 1),
        ("VLD", "2200", 0, "1700", 1),
        ("VLD", "2400", 1, "1200", 2),
    ]
    assert [path for path in doubts(read(HEAD + text)) if path.startswith("/published")] == [
        "/published/strikes/1/after"
    ]


def test_payments_keep_their_sign():
    text = "VLD JUN26 48.00 P = -0.35\nVLD DEC26 52.00 C = 1.2"
    assert published(text, "equalization_payments") == [
        ("VLD", "2026-06", "48.00", "P", "-0.35"),
        ("VLD", "2026-12", "52.00", "C", "1.2"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "VLDF and V2LD have no open interest.",
        "Not adjusted: VLDF, V2LD",
        "Mangels Open Interest bleiben die Futures VLDF/V2LD gleich.",
    ],
)
def test_products_that_are_not_adjusted(text):
    assert read(f"{HEAD}Adjusted contract size VLD: 200.0000\n{text}").published.not_adjusted == ("VLDF", "V2LD")


def unread(text):
    notice = read(text)
    return [
        notice.unread[int(path.split("/")[2])].raw for path in sorted(doubts(notice)) if path.startswith("/unread/")
    ]


def test_figures_that_fit_no_list_are_a_warning():
    assert unread(HEAD + "Adjusted series VLD:\n2000 0 -> 1000 1\nVLDF 22.4050 against 13.1000") == ["VLDF", "22.4050"]


def test_an_r_factor_for_other_products_is_a_step_of_its_own():
    text = "Adjusted contract size VLD: 200.0000\nClosing price basket: EUR 12.00\nR-Factor VLDB: 0.75000000\n"
    notice = read(
        HEAD.replace("R-Factor", "Closing price: EUR 9.00\nR-Factor") + text + "Adjusted contract size: 133.3333"
    )
    assert [(step.products, str(step.r_factor)) for step in notice.steps] == [
        ((), "0.50000000"),
        (("VLDB",), "0.75000000"),
    ]
    assert (str(notice.terms.closing_price.amount), str(notice.steps[1].closing_price.amount)) == ("9.00", "12.00")
    assert doubts(notice) == set()


def test_two_classes_of_shares_keep_their_own_price_and_factor():
    notice = read(
        "Velden Werke AG: Special Dividend\n\nIt pays a special dividend of EUR 1.00.\n\nAdjustment result:\n"
        "Closing price ordinary shares: EUR 50.00\nR-Factor: 0.98000000\nAdjusted contract size VLD: 102.0408\n"
        "Closing price preference shares: EUR 40.00\nR-Factor: 0.97500000\nAdjusted contract size VLD3: 102.5641"
    )
    assert [(step.products, str(step.r_factor)) for step in notice.steps] == [
        ((), "0.98000000"),
        (("VLD3",), "0.97500000"),
    ]
    assert (str(notice.terms.closing_price.amount), str(notice.steps[1].closing_price.amount)) == ("50.00", "40.00")
    assert doubts(notice) == set()


def test_a_second_r_factor_for_no_products_is_a_warning():
    assert "/steps/0/r_factor" in doubts(read(HEAD + "R-Factor: 0.75000000"))


@pytest.mark.parametrize(
    ("text", "name", "rows"),
    [
        ("V2LD DEC25: 0.4125", "settlement_prices", [("V2LD", "2025-12", None, "0.4125")]),
        ("VLDF JUN25: 20.5000. --> 10.2500", "settlement_prices", [("VLDF", "2025-06", "20.5000", "10.2500")]),
        ("VLDF: 20.5000 -> 10.2500", "settlement_prices", [("VLDF", None, "20.5000", "10.2500")]),
        (
            "VLDF JUN25 was 20.5000, henceforth 10.2500",
            "settlement_prices",
            [("VLDF", "2025-06", "20.5000", "10.2500")],
        ),
        (
            "VLDF goes from 103.5000 to 207.0000",
            "contract_sizes",
            [("VLDF", False, None, None, "103.5000", "207.0000")],
        ),
        ("VLDF henceforth 200.0000", "contract_sizes", [("VLDF", False, None, None, None, "200.0000")]),
        ("VLDFadjusted contract size: 200", "contract_sizes", [("VLDF", False, None, None, None, "200")]),
        (
            "Adjusted size VLD version 0 --> 200.0000 version 1",
            "contract_sizes",
            [("VLD", False, 0, 1, None, "200.0000")],
        ),
        (
            "Adjusted size VLD Version 2-->3: 10.000 --> 20.000",
            "contract_sizes",
            [("VLD", False, 2, 3, "10.000", "20.000")],
        ),
        ("VLD 1 103.5000 2 207.0000", "contract_sizes", [("VLD", False, 1, 2, "103.5000", "207.0000")]),
        ("VLD 103.5000 1 -> 207.0000 2", "contract_sizes", [("VLD", False, 1, 2, "103.5000", "207.0000")]),
        ("Option: VLD\n40.00 ~~ 20.00", "strikes", [("VLD", "40.00", None, "20.00", None)]),
        ("VLD 2400 0 becomes 1200 1", "strikes", [("VLD", "2400", 0, "1200", 1)]),
        (
            "Adjusted size VLW1,2,4: 100 --> 200",
            "contract_sizes",
            [(f"VLW{n}", False, None, None, "100", "200") for n in "124"],
        ),
    ],
)
def test_rows_in_any_layout(text, name, rows):
    assert (published(text, name), doubts(read(HEAD + text))) == (rows, set())


@pytest.mark.parametrize(
    ("dividend", "printed", "factor", "currency"),
    [
        ("GBP 0.20", "GBP 400.00", "0.95000000", "GBX"),
        ("UK pence 20", "GBP 4.00", "0.95000000", "GBP"),
        ("USD 0.27", "GBP 400.00", "0.95012345", "GBX"),
    ],
)
def test_the_unit_of_a_price_is_the_one_that_gives_r(dividend, printed, factor, currency):
    notice = read(
        f"Velden plc: Special Dividend\n\nIt pays a special dividend of {dividend}.\n\n"
        f"Closing price: {printed}\nR-Factor: {factor}\nOption: VLD"
    )
    assert (notice.terms.closing_price.currency, doubts(notice)) == (currency, set())


def test_a_result_without_its_terms_warns_but_one_without_its_ex_date_only_remarks():
    notice = read("Velden Werke AG: Rights Issue\n\nAdjustment result:\nR-Factor: 0.95000000\nOption: VLD")
    assert doubts(notice) == {"/terms/ratio", "/terms/subscription_price"}
    assert [finding.severity for finding in notice.findings if finding.path == "/effective_date"] == ["info"]


STRIKES = [("2000", 0, "1000", 1), ("2210", 1, "1105", 2), ("2400", 0, "1200", 1), ("2600", 0, "1300", 1)]


@pytest.mark.parametrize(
    "rows",
    [
        "2000 0 -> 1000 1 2210 1 -> 1105 22400 0 -> 1200 1\n2600 0 -> 1300 1",
        "2000 0 -> 1000 1 2210 1 -> 1105 2 24000 -> 1200126000-> 13001",
        "20000 -> 1000 I 2210 l -> 1105 2 2400 0 -> 1200 1 2600 0 -> 1300 1",
    ],
)
def test_strikes_whose_spaces_ocr_has_lost(rows):
    text = f"Adjusted series VLD:\n{rows}"
    assert [row[1:] for row in published(text, "strikes")] == STRIKES
    assert doubts(read(HEAD + text)) == set()


@pytest.mark.parametrize("place", ["\n2600 0 -> 1300 1", ""], ids=["inside", "last"])
def test_a_strike_that_has_lost_its_arrow_is_a_warning(place):
    assert unread(f"{HEAD}Adjusted series VLD:\n2000 0 -> 1000 1 24000 -1200 1{place}") == ["24000"]


def test_a_payment_whose_code_and_expiry_ran_together():
    text = "Equalization payments\nVLDJUN26 64.00 C = -1.36\nVLD SEP26 68.00 P = 0.5"
    assert published(text, "equalization_payments")[0] == ("VLD", "2026-06", "64.00", "C", "-1.36")


def test_a_payment_without_a_legible_expiry_is_a_warning():
    assert "64.00" in unread(HEAD + "Equalization payments\nVLD JXM26 64.00 C = 1.36")


def test_a_changed_figure_that_has_lost_its_heading_is_no_payment():
    text = "Option: VLD\nEqualization Payments.\nVLD JUN26 76.00 C = 3.12\n81.9640 -> 76.9509"
    notice = read(HEAD + text)
    assert [str(payment.amount) for payment in notice.published.equalization_payments] == ["3.12"]
    assert {"81.9640", "76.9509"} <= {item.raw for item in notice.unread}
    assert any(finding.code == "unread" and finding.severity == "warning" for finding in notice.findings)


@pytest.mark.parametrize(
    ("text", "name", "rows"),
    [
        ("VLDF Z25 20.5000 -> 10.2500", "settlement_prices", [("VLDF", "2025-12", "20.5000", "10.2500")]),
        ("VLDF 19 Dec 2025: 20.5000 -> 10.2500", "settlement_prices", [("VLDF", "2025-12", "20.5000", "10.2500")]),
        (
            "Product New Old\nVLDF 200.0000 100.0000",
            "contract_sizes",
            [("VLDF", False, None, None, "100.0000", "200.0000")],
        ),
        (
            "Adjusted sizes\nVLD 100.0000 200.0000\nVLDF 100.0000 200.0000",
            "contract_sizes",
            [(code, False, None, None, "100.0000", "200.0000") for code in ("VLD", "VLDF")],
        ),
        ("VLDF 19.12.2025 20.5000 -> 10.2500", "settlement_prices", [("VLDF", "2025-12", "20.5000", "10.2500")]),
        (
            "Product\tExpiry\tOld\tNew\nVLDF\t202512\t20.5000\t10.2500\n\t202603\t20.7000\t10.3500",
            "settlement_prices",
            [("VLDF", "2025-12", "20.5000", "10.2500"), ("VLDF", "2026-03", "20.7000", "10.3500")],
        ),
        (
            "Option VLD\nnew contract size (version 1): 200.0000",
            "contract_sizes",
            [("VLD", False, None, 1, None, "200.0000")],
        ),
        (
            "Future VLDF: new size = 100 / R = 200.0000",
            "contract_sizes",
            [("VLDF", False, None, None, "100", "200.0000")],
        ),
        ("Option VLD\nStrike, version\n60 0 -> 30 1", "strikes", [("VLD", "60", 0, "30", 1)]),
    ],
)
def test_further_layouts_give_their_rows_and_their_product(text, name, rows):
    notice = read(HEAD + text)
    assert (published(text, name), doubts(notice)) == (rows, set())
    assert [product.code for product in notice.products] == list(dict.fromkeys(row[0] for row in rows))


def test_a_misprint_in_columns_stays_in_its_list():
    text = "Option VLD\nNew strike;Old strike\n2000;4000\n2120;4400\n2400;4800"
    assert [row[3] for row in published(text, "strikes")] == ["2000", "2120", "2400"]
    assert doubts(read(HEAD + text)) == {"/published/strikes/1/after"}


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Option VLD\nOld strike\tZvaku\tNew strike\n4000\t7\t2000\n4400\t8\t2200", "7"),
        ("Option VLD\nOld strike\tNew strike\n4000\t2000\n4400\n4800\t2400", "4400"),
        ("Option VLD\n3100 3300 3700", "3100"),
        ("Adjusted contract size VLDF 100 -> 200\nJUN25 100", "JUN25"),
        ("Adjusted settlement prices\nVLDF June: 20.5000 -> 10.2500", "June"),
    ],
)
def test_what_no_row_holds_is_a_warning(text, first):
    assert unread(HEAD + text)[:1] == [first]


def test_an_upright_table_is_no_column_of_the_transposed_one_below():
    text = "Option VLD\nOld strike, new strike\n44.00 22.00\n48.00 24.00\n\n"
    text += "Strike 44.00 48.00\nExpiry JUN25 SEP25\nC/P C P\nPayment 0.35 0.40"
    assert [len(published(text, name)) for name in ("strikes", "equalization_payments")] == [2, 2]


def test_a_footer_below_the_rows_is_no_warning():
    footer = "Circular 12/2022\nPhone +49 69 211 11210\nBörsenplatz 4\n60313 Frankfurt\n1 / 2"
    assert doubts(read(f"{HEAD}Adjusted contract size VLD: 200.0000\n{footer}")) == set()


def test_a_price_without_the_expiry_that_the_others_have_is_a_warning():
    notice = read(HEAD + "Adjusted settlement prices\nVLDF JUN25 20.5000 -> 10.2500\nVLDF 20.7000 -> 10.3500")
    assert doubts(notice) == {"/published/settlement_prices/1/expiry"}


def test_a_heading_s_code_that_its_rows_overrule_is_listed_without_a_warning():
    notice = read(
        HEAD
        + "Adjusted size VLDF: 200.0000\nAdjusted settlement prices OSTF by maturity:\nVLDF JUN25 20.5000 -> 10.2500"
    )
    assert ([item.raw for item in notice.unread], doubts(notice)) == (["OSTF"], set())
