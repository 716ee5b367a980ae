import pytest

from tests.reading.notices import doubts, read, values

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


def test_figures_that_fit_no_list_are_a_warning():
    assert "/published" in doubts(read(HEAD + "Adjusted series VLD:\n2000 0 -> 1000 1   2200 -> 1100"))


def test_an_r_factor_for_each_of_two_products_is_a_warning():
    notice = read(HEAD + "Adjusted contract size VLD: 200.0000\nR-Factor VLDB: 0.75000000")
    assert "/steps/0/r_factor" in doubts(notice)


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
    assert doubts(read(HEAD + text)) == {"/effective_date"}


@pytest.mark.parametrize("place", ["\n2600 0 -> 1300 1", ""], ids=["inside", "last"])
def test_a_strike_that_has_lost_its_arrow_is_a_warning(place):
    assert "/published" in doubts(read(f"{HEAD}Adjusted series VLD:\n2000 0 -> 1000 1 24000 -1200 1{place}"))


def test_a_payment_whose_code_and_expiry_ran_together():
    text = "Equalization payments\nVLDJUN26 64.00 C = -1.36\nVLD SEP26 68.00 P = 0.5"
    assert published(text, "equalization_payments")[0] == ("VLD", "2026-06", "64.00", "C", "-1.36")


def test_a_payment_without_a_legible_expiry_is_a_warning():
    assert "/published" in doubts(read(HEAD + "Equalization payments\nVLD JXM26 64.00 C = 1.36"))
