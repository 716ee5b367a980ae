"""Dates have roles, and the effective date follows from the roles and the method."""

import pytest

from tests.notices import NEW_ISIN, OLD_ISIN, doubts, read

CLOSE_OUT = {
    "en": (
        "Velden Werke AG: End of trading, final settlement prices\n\nOster AG "
        "reports every condition met. Positions in "
        "the option (VLD) are settled at fair value, from an offer price of EUR 30.50. Trading in the option ends "
        "effective 5 May 2025. Settlement of the contracts follows effective 6 May 2025. The cash is booked on "
        "2 May 2025, value date 8 May 2025. In the batch of 6 May 2025 the "
        "positions are booked out effective 7 May 2025."
    ),
    "de": (
        "Velden Werke AG: Einstellung des Handels\n\nDie Oster AG meldet den Vollzug. Positionen in der Option (VLD) "
        "werden zum fairen Wert abgerechnet, bei einem Angebotspreis von EUR 30,50. Der Handel wird mit Wirkung zum "
        "5. Mai 2025 eingestellt. Die Abrechnung der Kontrakte folgt mit Wirkung zum 6. Mai 2025. Das Geld wird am "
        "2. Mai 2025 gebucht, Valuta 8. Mai 2025. Die Positionen werden mit Wirkung zum 7. Mai 2025 ausgebucht."
    ),
}
SWITCH = (
    "Velden Werke AG: Takeover\n\nOster AG offers EUR 30.50 per share for the "
    "option (VLD). With effect from 3 April 2025 "
    f"the tendered shares become the underlying, whose ISIN changes from {OLD_ISIN} to {NEW_ISIN}. "
)


def roles(notice):
    return [(day.role, str(day.date)) for day in notice.dates]


@pytest.mark.parametrize("text", CLOSE_OUT.values(), ids=CLOSE_OUT)
def test_a_close_out_that_never_says_takeover(text):
    notice = read(text)
    assert (notice.kind, notice.company, notice.actions) == ("notice", "Velden Werke AG", ("takeover",))
    assert roles(notice) == [
        ("last_trading", "2025-05-05"),
        ("settlement", "2025-05-06"),
        ("book_out", "2025-05-07"),
        ("payment", "2025-05-08"),
    ]
    assert (str(notice.effective_date), doubts(notice)) == ("2025-05-06", {"/actions/0"})


def test_the_move_to_tendered_shares_is_not_the_day_of_the_close_out():
    pending = read(SWITCH + "The fair value settlement follows later.")
    assert (pending.effective_date, roles(pending)) == (None, [("underlying_switch", "2025-04-03")])
    settled = read(SWITCH + "The option is settled at fair value effective 6 May 2025.")
    assert str(settled.effective_date) == "2025-05-06"


def test_the_move_alone_is_a_change_of_reference_data():
    notice = read(SWITCH)
    assert (str(notice.effective_date), notice.steps[0].method) == ("2025-04-03", "reference_data")


@pytest.mark.parametrize(
    "sentence",
    [
        "As of 3 April 2025 the firm employs 600 people.",
        "As of 3 April 2025 the basket price is worked out anew.",
        "Eurex introduces index options with effect from 3 April 2025.",
        "Holders of record as of 3 April 2025 take part.",
    ],
)
def test_an_unrelated_date_never_wins(sentence):
    assert read(f"Velden Werke AG: Stock Split\n\nThe split is 2:1. {sentence}").effective_date is None


def test_the_page_s_date_picks_the_instalment_s_ex_date():
    notice = read(
        "Corporate actions\n11 Mar 2025\n\nVelden Werke AG: Special Dividend\n\nA "
        "special dividend of EUR 5.00 comes in "
        "two instalments of EUR 2.50 (ex day 10.12.2024 / ex day 11.03.2025) for the option (VLD)."
    )
    assert (str(notice.effective_date), str(notice.terms.special_dividend.amount)) == ("2025-03-11", "2.50")
    assert doubts(notice) == set()
