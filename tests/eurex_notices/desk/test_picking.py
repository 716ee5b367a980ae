"""Text that a reviewer picks on the page or pastes, read as values and rows."""

import pytest

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.review.rows import read_rows
from eurex_notices.desk.review.uses import uses_of
from eurex_notices.desk.review.word_boxes import evidence_at
from eurex_notices.desk.values import printed
from eurex_notices.desk.values.shapes import written
from eurex_notices.reading import parse_document
from extract.document import Document
from tests.eurex_notices.desk.support import ISIN, OTHER_ISIN, act, dividend, doubt, load, put, split

STRIKES, SIZES, PRICES = "/published/strikes", "/published/contract_sizes", "/published/settlement_prices"


def span_of(text, piece):
    return text.index(piece), text.index(piece) + len(piece)


@pytest.mark.parametrize(
    ("find", "text", "values"),
    [
        (printed.figures_in, "of 1.234,56 or 1,234.56 or 1'234.56", ["1234.56"]),
        (printed.figures_in, "1,742", ["1742", "1.742"]),
        (printed.figures_in, f"on 3 June 2025, {ISIN} and NWK1 pay −0,55.", ["-0.55"]),
        (printed.figures_in, "10-12", ["10", "12"]),
        (printed.dates_in, "3. März 2025, June 4th, 2025 und 05.06.25", ["2025-03-03", "2025-06-04", "2025-06-05"]),
        (printed.dates_in, "06/03/2025", ["2025-03-06", "2025-06-03"]),
        (printed.dates_in, "31.02.2025", []),
        (printed.amounts_in, "240.6p", [{"amount": "240.6", "currency": "GBX"}]),
        (printed.amounts_in, "EUR0,55", [{"amount": "0.55", "currency": "EUR"}]),
        (printed.codes_in, "Options (NWK), NW1/2 and NWKF/NWKG in EUR", ["NWK", "NW1", "NW2", "NWKF", "NWKG"]),
    ],
)
def test_print_is_read_in_every_way_that_it_allows(find, text, values):
    assert find(text) == values


@pytest.mark.parametrize(
    ("click", "meant"),
    [("June", "3 June 2025"), ("0.55,", "EUR 0.55"), ("12,30", "12,30 €"), (":", "1 : 3"), ("pays", "pays")],
)
def test_a_click_on_part_of_a_value_means_all_of_it(click, meant):
    text = "On 3 June 2025 it pays EUR 0.55, then 12,30 € at 1 : 3."
    assert printed.widened(span_of(text, click), text) == span_of(text, meant)


@pytest.mark.parametrize(
    ("table", "text", "rows"),
    [
        (STRIKES, "2100\t1980\r\n2200\t2074\r\n", ["2100 · 1980", "2200 · 2074"]),
        (STRIKES, "20 0 19.5 1\n40 0 39 1", ["20 · 0 · 19.5 · 1", "40 · 0 · 39 · 1"]),
        (STRIKES, "Strike new;Strike old;Remark\n19,80;21,00;7", ["21.00 · 19.80"]),
        (STRIKES, "21.00,19.80\n22.00,20.74", ["21.00 · 19.80", "22.00 · 20.74"]),
        (STRIKES, "| 21.00 | 19.80 |\n|---|---|\n| 22.00 | 20.74 |", ["21.00 · 19.80", "22.00 · 20.74"]),
        (STRIKES, "1.200,00\t1.150\n950,50\t910,25", ["1200.00 · 1150", "950.50 · 910.25"]),
        (
            STRIKES,
            "12 0 -> 11 1  14 0 -> 13 1\n16 0 --> 15 1",
            ["12 · 0 · 11 · 1", "14 · 0 · 13 · 1", "16 · 0 · 15 · 1"],
        ),
        (
            SIZES,
            "LEPO Version 0 100.0 -> LEPO Version 1 100.6\nVersion 0 100.0 -> Version 1 100.5",
            ["yes · 0 · 1 · 100.0 · 100.6", "0 · 1 · 100.0 · 100.5"],
        ),
        (SIZES, "Version 1: 199.5508", ["1 · 199.5508"]),
        (
            STRIKES,
            "Product,Old,Version old,New\nNWK,21.5,0.0,19.8\nTotal,21.5,0.0,19.8",
            ["NWK · 21.5 · 0 · 19.8", "A total is no row"],
        ),
        (STRIKES, "NWK 21.5 ... 19.8\n– 22.5 ... 20.7", ["NWK · 21.5 · 19.8", "22.5 · 20.7"]),
        (SIZES, "Version 2-->3: 1.0100 --> 1.0300", ["2 · 3 · 1.0100 · 1.0300"]),
        (PRICES, "MAY26: 56.76 -> 56.19", ["2026-05 · 56.76 · 56.19"]),
        (SIZES, "NWK 102.5641", ["NWK · 102.5641"]),
        (SIZES, "NWK\t0\t1\t100\t102.5641", ["NWK · 0 · 1 · 100 · 102.5641"]),
        (
            PRICES,
            "NWKF Sep 24 12.50 -> 11.80\nNWKF DEC24 12.60 -> 11.90",
            ["NWKF · 2024-09 · 12.50 · 11.80", "NWKF · 2024-12 · 12.60 · 11.90"],
        ),
        ("/published/equalization_payments", "NWK 09/2024 21.00 Put -0.12", ["NWK · 2024-09 · 21.00 · P · -0.12"]),
        ("/products", "NWK, NWKF and N2WK", ["NWK", "NWKF", "N2WK"]),
        ("/products", "NWK Options\nN2WK dividend future", ["NWK · option", "N2WK · dividend_future"]),
        ("/dates", "Record date\t4.6.2025", ["record · 2025-06-04"]),
        ("/steps/0/basket/components", f"Nordwerk Energie AG {ISIN} 0,25", [f"Nordwerk Energie AG · {ISIN} · 0.25"]),
        ("/reference_changes", f"NWK\tNWKB\t{ISIN}\t{OTHER_ISIN}", [f"NWK · NWKB · {ISIN} · {OTHER_ISIN}"]),
    ],
)
def test_columns_follow_from_headings_or_cells(table, text, rows):
    assert [line.problem or written(line.rows) for line in read_rows(table, text).lines] == rows


def test_a_doubtful_line_is_named_and_never_guessed():
    lines = read_rows(STRIKES, "NWK 2100 1980\nNWK 2,200 2074\nNWK 2300\nNWK 2400 2262").lines
    assert [line.problem for line in lines] == [
        None,
        "2,200 is ambiguous: write 2.2000 or 2200",
        "Expected 3 cells, not 2",
        None,
    ]


def test_the_reviewer_assigns_columns_and_fills_in_what_none_gives():
    [line] = read_rows(STRIKES, "21 20 x 23 22", ["before", "after", "", "before", "after"], {"product": "nwk"}).lines
    assert written(line.rows) == "NWK · 21 · 20, NWK · 23 · 22"
    assert written(read_rows(STRIKES, "2,200 2,074", decimal_mark=".").lines[0].rows) == "2200 · 2074"
    for table, columns, text in (
        (STRIKES, ["colour"], "1"),
        ("/isin", None, "1"),
        (STRIKES, None, "1 2\n" * 501),
        (STRIKES, None, "1\t" * 61),
    ):
        with pytest.raises(InvalidInputError):
            read_rows(table, text, columns)


def offers(text, target="", notice=None):
    return [(use.label, use.shown) for use in uses_of(notice or dividend(), text, (0, len(text)), target)]


def test_a_piece_is_offered_to_the_fields_that_it_fits():
    amount = offers("EUR 0.55")
    assert amount[0] == ("Regular dividend", "0.55 EUR")
    assert amount[-1] == ("Special dividend", "0.55 EUR")
    assert ("Step 1 › Settlement price", "0.55 EUR") in amount
    assert {shown for _, shown in amount} == {"0.55 EUR"}
    assert ("Dates › Record date", "2025-06-04") in offers("4 June 2025")
    assert offers("NWKG")[0] == ("Products", "NWKG")
    assert ("Products", "NWK") not in offers("NWK")
    assert offers("3 for 1", "/terms/ratio")[:2] == [
        ("Ratio (held : received)", "3 : 1"),
        ("Ratio (held : received)", "1 : 3"),
    ]
    strikes = offers("21 0 -> 19 1\n22 0 -> 20 1", "/steps/0/r_factor", split(kind="result"))
    assert {label for label, _ in strikes} == {"Strikes", "Contract sizes"}
    assert offers("2100 1980\n2200 2074", notice=split(kind="result"))[0][1] == "2 rows…"


def test_a_picked_value_gets_its_page_and_box():
    words = [[1, 0, 3, 0, 0, 9, 9], [2, 4, 7, 1000, 2000, 1500, 2100], [2, 8, 12, 1600, 1990, 2000, 2100]]
    place = evidence_at((4, 12), "pay EUR 0.55", words, [0, 90])
    box = place.box
    assert (place.raw, place.page, box.left, box.top, box.right, box.rotation) == ("EUR 0.55", 2, 0.1, 0.199, 0.2, 90)
    with pytest.raises(InvalidInputError, match="no span"):
        evidence_at((4, 13), "pay EUR 0.55", words, [0, 90])


TEXT = "A dividend of EUR 0.50 and a fee of EUR 0.50 are paid."


@pytest.fixture
def with_unread(store):
    unread = [{"raw": "EUR 0.50", "kind": "amount", "span": (start, start + 8)} for start in (14, 36)]
    return put(store, dividend(unread=unread, findings=[doubt("/unread/0"), doubt("/unread/1")]), text=TEXT)


def test_using_an_unread_item_settles_its_warning_alone_until_that_is_undone(api, store, with_unread):
    offer = api.get(f"/documents/{with_unread}/uses?start=18&end=22").json()["uses"][0]
    used = api.patch(f"/documents/{with_unread}", json={"revision": 1, "edits": [offer["edit"]]}).json()
    assert used["notice"]["evidence"]["/terms/regular_dividend"]["raw"] == "EUR 0.50"
    assert {finding["path"]: finding["message"] for finding in used["findings"] if "unread" in finding["path"]} == {
        "/unread/0": "Used as Regular dividend.",
        "/unread/1": "Doubt about /unread/1.",
    }
    assert used["warnings"] == 1
    assert act(store, with_unread, "correct", [Edit("remove", "/terms/regular_dividend")]).warnings == 2


def test_typing_the_value_settles_it_too_and_another_value_does_not(store, with_unread):
    assert act(store, with_unread, "correct", [Edit("replace", "/terms/regular_dividend", "0.05 EUR")]).warnings == 2
    assert act(store, with_unread, "correct", [Edit("replace", "/terms/regular_dividend", "0.5 EUR")]).warnings == 0


def test_a_warning_on_a_run_of_figures_stays_until_all_of_them_are_used(api, store):
    text = "Nordwerk AG: Stock Split\nR-Factor: 0.25000000\nOption: NWK\n\n61.20 ~~ 15.30\n64.40 ~~ 16.10\n"
    document_id = put(store, parse_document(Document(text)), text=text)

    def still_open():
        findings = api.get(f"/documents/{document_id}").json()["findings"]
        return [found["message"] for found in findings if found["code"] == "unread" and found["severity"] != "info"]

    assert len(still_open()) == 1
    act(store, document_id, "correct", [Edit("add", f"{STRIKES}/-", {"before": "61.2", "after": "15.3"})])
    assert still_open() == ["“64.40”, like 1 more after it, is still in no field."]
    act(store, document_id, "correct", [Edit("add", f"{STRIKES}/-", {"before": "64.4", "after": "16.1"})])
    assert still_open() == []


def test_rows_from_the_page_keep_their_places(api, store):
    text = "Strikes\n6000\t2000\n6300\t2100\n"
    document_id = put(store, split(kind="result"), text=text)
    preview = api.post(f"/documents/{document_id}/rows", json={"table": STRIKES, "span": [8, 27]}).json()
    edits = [edit for line in preview["lines"] for edit in line["edits"]]
    assert api.patch(f"/documents/{document_id}", json={"revision": 1, "edits": edits}).status_code == 200
    notice = load(store, document_id).content.notice
    assert (notice.published.strikes[1].after, notice.evidence[f"{STRIKES}/1"].raw) == (2100, "6300\t2100")
    again = api.post(f"/documents/{document_id}/rows", json={"table": STRIKES, "text": "6300 2100\n6600 2200"}).json()
    assert [line["problem"] for line in again["lines"]] == ["Already in the table", None]
    assert api.get(f"/documents/{document_id}/uses?start=5&end=5").status_code == 422
