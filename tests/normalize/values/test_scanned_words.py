"""What the further reads of a scan, and the other places in it, make of codes and names."""

import re

import pytest

from eurex_notices.reading import parse_document
from extract.document import Box, Document, Line, Page, Word
from tests.notices import doubts, form, form_text, read

BODY = "Each share of Velden Werke AG becomes three new shares."


def scanned(text):
    """`A~B~C` is a word read as A, and again as B and C. Other words in capitals are read alike three times."""

    def word(written):
        first, *others = written.split("~")
        return Word(first, Box(0, 0, 1, 1), tuple(others or [first] * 2 * first.isupper()))

    lines = (
        Line(tuple(tuple(map(word, cell.split())) for cell in line.split("\t")), starts_block=not index)
        for block in text.split("\n\n")
        for index, line in enumerate(block.splitlines())
    )
    return parse_document(Document.from_pages([Page(1, tuple(lines), ocr=True)]))


def codes(notice):
    return [product.code for product in notice.products]


@pytest.mark.parametrize("options", ["VLD1, VLDL", "VLD1, VLDI", "VLD5, VLDS"])
def test_codes_that_look_alike_and_are_each_read_plainly_stay_two_products(options):
    notice = scanned(form_text("Stock Split", BODY, options=options.replace(",", " ,")))
    assert (codes(notice), doubts(notice)) == ([*re.findall(r"\w+", options), "VLDF"], set())


def test_a_tracking_future_begins_with_the_digit():
    text = form_text("Stock Split", BODY).replace("VLDF\n", "VLDF\nStock Tracking Future\tIVLD~IVLD~1VLD\n")
    notice = scanned(text + "The size of IVLD~IVLD~lVLD is tripled.")
    assert (codes(notice), notice.evidence["/products/2/code"].raw) == (["VLD", "VLDF", "1VLD"], "IVLD")


def test_a_code_on_which_the_reads_split_is_a_warning_with_the_other_reading():
    notice = scanned(form_text("Stock Split", f"{BODY} The size of VL5~VLS~VLS is tripled.", options="VLS~VL5~VL5"))
    (finding,) = (finding for finding in notice.findings if finding.severity == "warning")
    assert (finding.path, {codes(notice)[0], *finding.alternatives}) == ("/products/0/code", {"VLS", "VL5"})


def test_a_name_takes_the_spelling_of_most_places():
    notice = scanned(form_text("Stock Split", f"{BODY} {BODY}").replace("\tVelden", "\tVe1den"))
    assert (notice.company, notice.evidence["/company"].raw) == ("Velden Werke AG", "Ve1den Werke AG")
    assert doubts(notice) == set()


@pytest.mark.parametrize("name", ["Vel}den", "Ve]den", "Ve?den"])
def test_a_name_with_a_sign_for_a_letter_is_a_warning(name):
    assert "/company" in doubts(scanned(form_text("Stock Split", BODY).replace("Velden", name)))


@pytest.mark.parametrize("text", [form_text("Stock Split", BODY), f"Velden Werke AG: Stock Split\n\n{BODY}"])
def test_a_name_with_a_letter_that_the_font_lacks_is_a_warning(text):
    assert "/company" not in doubts(read(text))
    assert "/company" in doubts(read(text.replace("Velden", "Vel■den")))


def test_a_name_spelled_two_ways_equally_often_is_a_warning():
    notice = scanned(form_text("Stock Split", BODY).replace("\tVelden", "\tVeldcn"))
    assert doubts(notice) == {"/company"}


def test_values_that_ran_together_in_the_header_are_a_warning():
    text = form_text("Delisting", BODY).replace("\tDelisting\nCompany\t", " Company\tDelisting ")
    assert "/company" in doubts(scanned(text))


@pytest.mark.parametrize("printed", ["CH215418747", "FI400030402"])
def test_an_isin_that_lost_a_character_anywhere_is_never_sure(printed):
    assert "/isin" in doubts(form("Stock Split", BODY, isin=printed))


def test_two_valid_isins_that_look_alike_are_a_warning():
    notice = form("Stock Split", f"{BODY} Its ISIN is DE000A40ET54.", isin="DE000A4QET54")
    (finding,) = (finding for finding in notice.findings if finding.path == "/isin")
    assert (finding.severity, finding.alternatives) == ("warning", ("DE000A40ET54",))


@pytest.mark.parametrize(
    ("printed", "name"),
    [
        ("Velden Works pic", "Velden Works plc"),
        ("Velden Works ple", "Velden Works plc"),
        ("Banco de! Valle SA", "Banco del Valle SA"),
        ("Mines de I'Est SA", "Mines de l'Est SA"),
    ],
)
def test_a_misread_l_in_a_name_is_repaired(printed, name):
    notice = scanned(
        form_text("Stock Split", "Each share becomes three new shares.").replace("Velden Werke AG", printed)
    )
    assert (notice.company, notice.evidence["/company"].raw) == (name, printed)


def test_a_name_that_its_only_repeat_spells_otherwise_is_a_warning():
    notice = scanned(form_text("Stock Split", BODY.replace("Velden", "Nordhaven")).replace("Velden", "Nordhoven"))
    assert doubts(notice) == {"/company"}


def test_a_figure_torn_between_digit_and_letter_is_a_warning():
    notice = scanned(form_text("Stock Split", "Each share becomes 1I~1I~1I~1 new shares."))
    assert "/terms/ratio" in doubts(notice)


def test_a_first_label_read_in_small_letters():
    assert scanned(form_text("Stock Split", BODY).replace("Issue Date", "issue Date")).issue_date


def test_codes_whose_slash_or_first_digit_is_misread():
    text = form_text("Stock Split", BODY).replace("VLDF\n", "VLDFIVLDP\nStock Tracking Future\t1 VLD\n")
    assert codes(scanned(text)) == ["VLD", "VLDF", "VLDP", "1VLD"]


def test_a_name_with_an_unread_letter_is_a_warning():
    assert "/company" in doubts(scanned(form_text("Stock Split", BODY).replace("Velden Werke", "Velden H? Werke")))


def test_a_product_row_whose_label_is_illegible_is_a_warning():
    notice = scanned(form_text("Stock Split", BODY).replace("Futures contracts", "kùtures contracts"))
    assert (codes(notice), doubts(notice)) == (["VLD"], {"/products"})
