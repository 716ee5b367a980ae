"""No single word is a gate: what a document is, and which action it is about."""

import pytest

from eurex_notices.reading import parse_document
from extract.document import Document
from tests.notices import NEW_ISIN, OLD_ISIN, doubts, form, form_text, read, values


@pytest.mark.parametrize(
    ("body", "action"),
    [
        ("Two new shares for nine held have a subscription price of EUR 8.00.", "rights_issue"),
        ("Positions are settled at fair value, from an offer price of EUR 8.00.", "takeover"),
        ("One Oster AG share comes for every four Velden shares. The basket method applies.", "spin_off"),
        ("One old share is exchanged for one new Oster NV share. The basket method applies.", "merger"),
        ("Each old share becomes four new shares. R = 0.25000000", "split"),
        ("Five old shares become one new share. R = 5.00000000", "reverse_split"),
    ],
)
def test_an_action_that_no_known_word_names_is_a_warning(body, action):
    notice = form("Zvaku", body)
    assert (notice.actions, notice.evidence["/actions/0"].how) == ((action,), "derived")
    assert "/actions/0" in doubts(notice)


def test_the_rule_section_is_only_a_hint():
    notice = read(form_text("Zvaku", "Each share fetches EUR 0.40.").replace("(5)", "(2)"))
    assert notice.actions == ("special_dividend",)
    assert "/actions/0" in doubts(notice)


def test_a_circular_s_title_names_the_company_whatever_its_subject():
    head = (
        "eurex circular 207/24\nRecipients:\nAll trading participants of Eurex and all "
        "vendors\nVelden Werke AG: Zvaku of Oster AG\nSummary:\n"
    )
    notice = read(head + "One Oster AG share comes for every four Velden shares. The basket method applies.")
    assert (notice.company, notice.actions) == ("Velden Werke AG", ("spin_off",))


def test_a_learned_phrase_names_an_action_or_a_term():
    text = Document(form_text("Treuegeld", "Es gibt ein Treuegeld von EUR 0,40 und Grundbeträge von EUR 1,10.", "de"))
    learned = [("action.special_dividend", "Treuegeld"), ("amount.regular_dividend", "Grundbeträge")]
    terms = parse_document(text, learned=learned).terms
    assert (str(terms.special_dividend.amount), str(terms.regular_dividend.amount)) == ("0.40", "1.10")
    assert parse_document(text).terms.regular_dividend is None


@pytest.mark.parametrize(
    "text",
    [
        "Aktienderivate auf ausländische Titel: Delisting von zwei Optionen\n\nDie Optionen auf Oster AG (OST) enden.",
        "Spin-off procedure\n\nA simulated spin-off of Velden Werke AG adjusts the option (VLD) on 2 May 2025.",
        "How Eurex adjusts\n\nA stock split, a rights issue, a special dividend or a "
        "merger of Muster AG needs an adjustment.",
        "Rights issues\n\nExample: XY AG issues one new share for four at EUR 27.50, so the options are adjusted.",
        "Loan agreement\n\nVelden Werke AG owes a repayment of EUR 500.00 on 2 May 2025.",
    ],
)
def test_what_is_no_company_s_action(text):
    notice = read(text)
    assert (notice.kind, notice.actions, notice.company, notice.unread) == ("other", (), None, ())


def test_boilerplate_is_never_the_company():
    notice = read(
        "The takeover is complete. Options at Eurex Deutschland are settled at fair value of EUR 9.00 per share."
    )
    assert (notice.kind, notice.company) == ("notice", None)
    assert "/company" in doubts(notice)


@pytest.mark.parametrize("gap", ["\n\n", " "])
def test_the_first_word_of_the_body_is_not_the_value_of_an_empty_row(gap):
    text = form_text("Merger", "ABC Technologies Inc. gives two new shares for each Velden share.")
    notice = read(text.replace("VLDF\n\n", f"VLDF\nFutures contracts on dividends of stocks\t{gap}"))
    assert [product.code for product in notice.products] == ["VLD", "VLDF"]


def test_a_dividend_in_kind():
    notice = read(
        "Velden Oyj: Special Dividend\n\nIt pays a special dividend in the form of "
        "Oster Bank shares: one Oster share for "
        "every 10 Velden Oyj A shares.\n\nAdjustment result:\nClosing price Velden: EUR 40.00\n"
        "Closing price Oster: EUR 6.00\nR-Factor: 0.98500000\nOption: VLD"
    )
    terms = values(notice)["terms"]
    assert (terms["ratio"], terms["special_dividend"]) == ({"held": "10", "received": "1"}, None)
    assert (terms["received_share_price"]["amount"], doubts(notice)) == ("6.00", set())


def test_settlement_at_intrinsic_value():
    notice = form("Delisting", "Positions are settled at intrinsic value, on a share price of 0.")
    assert (notice.steps[0].method, notice.steps[0].settlement_price.amount, doubts(notice)) == ("fair_value", 0, set())


def test_the_price_of_the_close_out_replaces_the_first_offer():
    body = (
        "Oster offers a price of EUR 5.30 per share.\n\nPositions are settled at "
        "fair value, on the offer price of EUR 5.40."
    )
    notice = form("Takeover", body)
    assert (str(notice.terms.cash_per_share.amount), doubts(notice)) == ("5.40", set())


def test_one_class_of_shares_turns_into_the_other():
    notice = read(
        "Velden SE: Umwandlung der Vorzugsaktien\n\nEs gibt Stammaktien "
        f"({NEW_ISIN}) und Vorzugsaktien ({OLD_ISIN}) der "
        f"Velden SE. Getauscht wird im Verhältnis 1:1. Notiert wird dann unter der ISIN {NEW_ISIN}."
    )
    assert (notice.actions[0], notice.new_isin) == ("merger", NEW_ISIN)
    assert notice.isin == OLD_ISIN or "/isin" in doubts(notice)
