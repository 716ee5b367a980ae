"""Every sentence is read, stock, beside the point or unread, and the common news become values."""

from datetime import date

import pytest

from eurex_notices.explaining import explain
from extract.document import Document
from tests.notices import FIXTURES, doubts, form, form_text, read

TERMS = {
    "en": ("Special Dividend", "Velden Werke AG pays a special dividend of EUR 1.20 per share. "),
    "de": ("Sonderdividende", "Die Velden Werke AG zahlt eine Sonderdividende von EUR 1,20 je Aktie. "),
}
BASKET = "Holders get one Oster AG share for four Velden Werke AG shares. The basket method applies. "
PAGE = "Corporate actions\n03 Mar 2025\n\nVelden Werke AG: Special Dividend\n\n" + TERMS["en"][1]
PAGE += "The options VLD are adjusted. The ex date is 17 March 2025.\n\n"


def with_sentence(sentence, language="en"):
    action, terms = TERMS[language]
    return form(action, terms + sentence, language)


def warned_sentences(notice):
    paths = (finding.path for finding in notice.findings if finding.code == "unread_sentence")
    return [notice.unread[int(path.split("/")[2])].raw for path in paths]


def role_of(notice, text, sentence):
    return next(found.role for found in notice.sentences if text[slice(*found.span)] == sentence)


@pytest.mark.parametrize(
    ("language", "sentence"),
    [
        ("en", "Series of VLD that expire after June are excluded from the adjustment."),
        ("en", "Only half of the amount counts towards the R-factor."),
        ("en", "Exercise of the options is blocked for two days."),
        ("en", "The amount stated above is wrong, and a corrected notice follows."),
        ("en", "The amount of EUR 1.20 was stated incorrectly."),
        ("en", "The strikes are divided by the R-factor."),
        ("en", "Strikes are multiplied by the R-factor, except for flexible options."),
        ("de", "Für den Dividenden-Future gilt ausnahmsweise ein anderer Faktor."),
        ("de", "Die Kontraktgröße wird mit dem R-Faktor multipliziert."),
        ("de", "Die oben genannte ISIN ist leider falsch."),
    ],
)
def test_a_sentence_that_may_change_the_booking_is_quoted_in_a_warning(language, sentence):
    assert warned_sentences(with_sentence(sentence, language)) == [sentence]


@pytest.mark.parametrize(
    ("language", "sentence", "role"),
    [
        ("en", "Open orders and quotes are deleted after the close of the last cum day.", "stock"),
        ("en", "A product without open interest is not adjusted.", "stock"),
        ("en", "The webinar on the new release has been cancelled.", "beside_the_point"),
        ("de", "Neue Verfallmonate werden nicht mehr eingeführt.", "stock"),
        ("de", "Die Hotline ist an Feiertagen nicht erreichbar.", "beside_the_point"),
    ],
)
def test_a_harmless_sentence_asks_for_nothing(language, sentence, role):
    action, terms = TERMS[language]
    text = form_text(action, terms + sentence, language)
    notice = read(text)
    assert (doubts(notice), notice.event_status, role_of(notice, text, sentence)) == (set(), "scheduled", role)


def test_stock_is_held_against_the_method():
    stay, scale = "Strikes and contract sizes remain unchanged.", "The strikes are multiplied by the R-factor."
    assert (warned_sentences(with_sentence(stay)), warned_sentences(with_sentence(scale))) == ([stay], [])
    assert warned_sentences(form("Spin-off", BASKET + stay)) == []
    assert warned_sentences(form("Spin-off", BASKET + "The contract size is divided by the R-factor.")) != []


@pytest.mark.parametrize(
    ("language", "sentence", "status"),
    [
        ("en", "The measures described below will not be executed.", "cancelled"),
        (
            "en",
            "Eurex regards the whole payment as an ordinary dividend, so the contracts are not adjusted.",
            "cancelled",
        ),
        ("en", "The announced adjustment of the options and futures is obsolete and will not take place.", "cancelled"),
        ("de", "Die Gesellschaft hat die Sonderdividende abgesagt.", "cancelled"),
        ("en", "The special dividend is postponed until further notice.", "postponed"),
        ("de", "Die Sonderdividende wird auf unbestimmte Zeit verschoben.", "postponed"),
    ],
)
def test_an_event_that_is_off_or_put_off(language, sentence, status):
    notice = with_sentence(sentence, language)
    assert (notice.event_status, doubts(notice), warned_sentences(notice)) == (status, {"/event_status"}, [])


def test_an_event_that_is_settled_is_not_cancelled():
    notice = read(
        "Velden Werke AG: Delisting\n\nThe withdrawal of the offer and the delisting take effect together. "
        "Open positions in the option VLD are settled at fair value on 6 May 2025."
    )
    assert (notice.event_status, str(notice.effective_date)) == ("scheduled", "2025-05-06")


@pytest.mark.parametrize(
    "update",
    [
        "Update as of 10 March 2025\n\nThe special dividend is postponed to 31 March 2025.",
        "The ex date has been moved from 17 March 2025 to 31 March 2025.",
        "New ex date: 31 March 2025.",
    ],
)
def test_an_update_that_names_its_new_date_asks_for_nothing(update):
    notice = read(PAGE + update)
    assert (notice.effective_date, notice.event_status, doubts(notice)) == (date(2025, 3, 31), "scheduled", set())


def test_a_new_date_against_the_header_is_taken_with_a_warning():
    notice = with_sentence("The ex date is postponed to 31 March 2025.")
    assert (notice.effective_date, doubts(notice)) == (date(2025, 3, 31), {"/effective_date"})
    assert notice.findings[0].alternatives == ("2025-03-17",)


def test_the_date_of_something_else_is_no_ex_date():
    notice = read(PAGE.replace("The ex date is 17 March 2025.", "Effective 2 June 2025, the screens get another font."))
    assert (notice.effective_date, doubts(notice)) == (None, {"/effective_date"})


@pytest.mark.parametrize(
    ("language", "sentence"),
    [
        ("en", "The futures contract VLDF will not be adjusted."),
        ("en", "No adjustment is made for VLDF."),
        ("de", "Der Future VLDF ist von der Anpassung ausgenommen."),
    ],
)
def test_an_exempt_product(language, sentence):
    notice = with_sentence(sentence, language)
    assert (notice.exempt_products, doubts(notice)) == (("VLDF",), {"/exempt_products"})


@pytest.mark.parametrize(
    "sentence",
    ["If VLDF has no open interest, it will not be adjusted.", "The June expiry of VLDF will not be adjusted."],
)
def test_a_product_is_not_exempt_under_a_condition_or_in_part(sentence):
    assert with_sentence(sentence).exempt_products == ()


def test_the_wording_leaves_out_names_and_figures():
    one = with_sentence("Exercise of VLD is blocked by Oster AG until 3 March 2025.")
    other = with_sentence("Exercise of VLDF is blocked by Rhenus Holding SA until 10 March 2025.")
    assert one.unread[-1].wording == other.unread[-1].wording == "exercise of <code> is blocked by <name> until <date>"


@pytest.mark.parametrize("path", FIXTURES[::6], ids=lambda path: path.stem)
def test_each_unread_sentence_is_listed_where_it_stands(path):
    text = path.read_text("utf-8")
    notice = read(text)
    listed = {item.span: item.raw for item in notice.unread if item.kind == "sentence"}
    assert listed == {s.span: text[slice(*s.span)] for s in notice.sentences if s.role == "unread"}


def test_the_explanation_gives_each_sentence_s_fate():
    text = form_text(TERMS["en"][0], TERMS["en"][1] + "Exercise of the options is blocked for two days.")
    assert [(line.outcome.partition(":")[0], line.rule) for line in explain(Document(text)).sentences] == [
        ("read", "screen.background"),
        ("unread", "screen.handling"),
    ]
