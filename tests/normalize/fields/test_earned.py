"""A kind, a company or a value needs more than the lack of a rival."""

import pytest

from eurex_notices.explaining import explain
from extract.document import Document
from tests.notices import OLD_ISIN, doubts, form, read

DIVIDEND = "Velden Werke AG pays a special dividend of EUR 1.00 per share. "


@pytest.mark.parametrize(
    "text",
    [
        "Euronext Derivatives\nNotice 14\n\nVelden Werke AG: Special Dividend\n\n" + DIVIDEND,
        "Velden Werke AG: Special Dividend\n\n" + DIVIDEND + "ICE Futures Europe will adjust the option (VLD).",
        "Velden Werke AG: Special Dividend\n\n" + DIVIDEND + "The option symbol VLD changes to VLD1.",
        "Velmar Derivatives Exchange\nCircular 7\n\nVelden Werke AG: Special Dividend\n\n" + DIVIDEND,
    ],
)
def test_another_exchange_s_notice_is_warned_of(text):
    assert "/kind" in doubts(read(text))


@pytest.mark.parametrize("more", ["", "The share is listed on Euronext Paris.", "The share leaves the DAX index."])
def test_an_excerpt_without_eurex_s_name_stays_quiet(more):
    notice = read(f"Velden Werke AG: Special Dividend\n\n{DIVIDEND}{more} The options VLD are adjusted.")
    assert (notice.kind, "/kind" in doubts(notice)) == ("notice", False)


@pytest.mark.parametrize(
    "text",
    [
        "XEUR: Velden Spin-Off: impact on FXYZ\n\nThe spin-off may delay settlement of the DAX Index Future (FXYZ).",
        "Rundschreiben 12/19\n\nDie MSCI Inc. benennt ihre Indizes um. Es folgt die Umbenennung der MSCI-Derivate.",
    ],
)
def test_a_note_on_index_products_is_other(text):
    assert read(text).kind == "other"


def test_a_heading_before_a_colon_is_no_company():
    assert read("Reminder: Special Dividend\n\n" + DIVIDEND).company == "Velden Werke AG"


def test_an_unknown_word_before_a_colon_yields_to_a_company_with_a_warning():
    notice = read("Zvaku: Special Dividend\n\n" + DIVIDEND)
    assert (notice.company, "/company" in doubts(notice)) == ("Velden Werke AG", True)
    assert "/company" in doubts(read("Zvaku: Special Dividend\n\nA special dividend of EUR 1.00 is due."))


def test_the_explanation_says_why_the_company_won():
    lines = explain(Document("Velden Werke AG: Takeover\n\nOster plc offers EUR 9.00 per share.")).candidates
    assert [line.outcome for line in lines if line.path == "/company"] == ["won: the title names it", "lost"]


def test_a_name_and_code_before_the_action_in_a_title():
    notice = read("Velden Financial Services (VLDN) Reduction in Nominal Value\n\nThe reduction is CHF 2.50 per share.")
    assert (notice.company, [product.code for product in notice.products]) == ("Velden Financial Services", ["VLDN"])


def test_a_name_in_lower_case_with_a_hyphen():
    text = (
        "Oster plc made a takeover offer to the shareholders of e-velden Holding AG at EUR 9.00. The options VLD end."
    )
    assert read(text).company == "e-velden Holding AG"


@pytest.mark.parametrize(("sign", "currency"), [("HK$", "HKD"), ("A$", "AUD"), ("US$", "USD"), ("$", "USD")])
def test_dollars(sign, currency):
    assert form("Special Dividend", f"The special dividend is {sign}2.20.").terms.special_dividend.currency == currency


def test_a_product_s_name_is_not_the_company_s():
    table = "Product code old/new\tName old\tName new\nVLD\tOption on Velden\tOption on Oster"
    assert form("Name Change", table).new_name == "Oster"


def test_a_future_of_the_header_is_not_its_own_successor():
    notice = form(
        "Stock Split", "Successor contracts\n\n- VLDF is followed by the stock future VLDG, contract size 100."
    )
    assert [successor.code for successor in notice.successors] == ["VLDG"]


def test_successors_of_one_type_share_its_size():
    text = "New stock futures with contract size 100 are introduced with the codes VLDG and VLDQ, as well as a new "
    notice = form("Stock Split", text + "dividend future with contract size 1,000 and the code V3LD.")
    assert [(s.code, s.contract_size) for s in notice.successors] == [("VLDG", 100), ("VLDQ", 100), ("V3LD", 1000)]


def test_the_cash_of_a_mixed_offer_is_not_its_whole_price():
    notice = form("Takeover", "Cash component: EUR 9.00\n\nFinal offer price: EUR 19.00")
    assert str(notice.terms.cash_per_share.amount) == "9.00"


def test_a_sentence_ends_after_a_legal_form_that_takes_no_dot():
    text = f"Velden AB: Spin-off\n\nA unit leaves under the name Oster AB. Holders of Velden AB ({OLD_ISIN}) get it."
    assert read(text).isin == OLD_ISIN


def test_an_unread_code_is_listed_once_and_offered():
    notice = read("Velden Werke AG: Special Dividend\n\n" + DIVIDEND + "See VLDX for that. And see VLDX again.")
    missing = next(finding for finding in notice.findings if finding.path == "/products")
    assert [item.raw for item in notice.unread if item.kind == "code"] == ["VLDX"]
    assert missing.alternatives == ([{"code": "VLDX", "type": None}],)


@pytest.mark.parametrize(("title", "parts"), [("Part 2", (2, None)), ("Part 1 of 3", (1, 3)), ("part II", (2, None))])
def test_a_result_s_part(title, parts):
    notice = read(f"Velden Werke AG: Special Dividend: {title}\n\nAdjusted contract size VLD: 100.0000 -> 102.0000")
    assert (notice.result_part, notice.result_parts) == parts


def test_words_of_the_prose_make_no_header():
    notice = read(
        "Kapitalmaßnahmen\n09. Apr. 2024\n\nVelden AG: Abspaltung\n\nDie Velden AG gibt zwei Aktien der neuen "
        f"Gesellschaft Oster AG (ISIN {OLD_ISIN}) für fünf Velden-Aktien. Stichtag ist der 09. April 2024."
    )
    assert (notice.company, notice.actions, str(notice.effective_date)) == ("Velden AG", ("spin_off",), "2024-04-09")


def test_an_event_that_does_not_take_place_on_its_day_is_put_off():
    text = "The split is postponed. The adjustment will not take place on that day."
    assert form("Stock Split", text).event_status == "postponed"


def test_a_word_of_the_vocabulary_in_a_name():
    assert read("Velden Packaging SA: ISIN Change\n\nThe shares get a new ISIN.").company == "Velden Packaging SA"


def test_a_newsboard_title_names_the_company():
    text = "Trade\nMar 20, 2026\n\nXEUR: Adjustment result: VELDEN : STOCK SPLIT\n\nR-Factor: 0.50000000"
    assert (read(text).company, "/company" in doubts(read(text))) == ("VELDEN", False)


def test_a_rival_s_withdrawal_does_not_cancel_a_takeover_that_is_settled():
    notice = read(
        "Velden Werke AG: Takeover\n\nUpdate 19 June 2024:\n\nOster plc has withdrawn its offer.\n\n"
        "Update 18 September 2024:\n\nThe settlement takes place effective 20 September 2024, at fair value."
    )
    assert (notice.event_status, str(notice.effective_date)) == ("scheduled", "2024-09-20")


def test_the_old_isin_of_a_consolidation_is_the_share_s_own():
    text = f"Velden AG: Aktienzusammenlegung\n\nGleichzeitig ändert sich die ISIN von {OLD_ISIN} in DE000A3H2200."
    assert read(text).isin == OLD_ISIN
