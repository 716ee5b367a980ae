"""Figures that look like a term and are none, or are spelled so that a part of them looks like one."""

from datetime import date

import pytest

from tests.notices import OLD_ISIN, doubts, form, read, values


def page(subject, body, company="Velden Werke AG"):
    return read(f"Corporate actions\n\n{company}: {subject}\n\n{body}\n")


def term(notice, name):
    found = values(notice)["terms"][name]
    return found and tuple(found.values())


def roles(notice):
    return {day.role: day.date for day in notice.dates}


@pytest.mark.parametrize(
    ("count", "ratio"),
    [
        ("2 1/4", ("1", "2.25")),
        ("2-1/2", ("1", "2.5")),
        ("2¼", ("1", "2.25")),
        ("2 ½", ("1", "2.5")),
        ("3/8", ("1", "0.375")),
        ("1 2/3", ("3", "5")),
        ("two thirds of an", ("3", "2")),
    ],
)
def test_a_fraction_is_one_count(count, ratio):
    notice = form("Merger", f"Each Velden share is exchanged into {count} Oster AG shares.")
    assert term(notice, "ratio") == ratio
    assert doubts(notice) <= {"/steps"}


@pytest.mark.parametrize("count", ["3-4", "7/4", "3 or 4"])
def test_a_count_that_is_only_partly_read_is_a_warning(count):
    assert doubts(form("Merger", f"Each Velden share is exchanged into {count} Oster AG shares.")) - {"/steps"}


@pytest.mark.parametrize(
    "sentence",
    [
        "The subscription price will lie between EUR 8.00 and EUR 9.50.",
        "The subscription price will be in a range of EUR 8.00 to 9.50.",
        "Subscription price: EUR 8.00 - EUR 9.50",
        "Subscription price: EUR 8.00–9.50",
        "Der Bezugspreis beträgt EUR 8,00 bis EUR 9,50.",
    ],
)
def test_a_range_is_no_price(sentence):
    notice = form("Rights Issue", f"Holders get two new shares for every nine held. {sentence}")
    assert notice.terms.subscription_price is None
    assert "/terms/subscription_price" in doubts(notice)


def test_a_price_that_is_fixed_ends_the_doubt_about_its_range():
    body = "It is a 2 for 9 rights issue. The subscription price is EUR 9.10, from a range of EUR 8.00 to EUR 9.50."
    notice = form("Rights Issue", body)
    assert term(notice, "subscription_price") == ("9.10", "EUR")
    assert [item for item in notice.unread if item.kind == "amount"] == []


@pytest.mark.parametrize(
    "example",
    [
        "Assuming a closing price of EUR 50.00, the R-factor is 0.96000000.",
        "Example\n\nClosing price: EUR 50.00\nR-factor: 0.96000000\nVLD 100.0000 -> 104.1667",
        "If the closing price were EUR 50.00, the R-factor would be 0.96000000.",
        "Rechenbeispiel: Bei einem Schlusskurs von EUR 50,00 beträgt der R-Faktor 0,96000000.",
    ],
)
def test_a_worked_example_is_no_result(example):
    notice = form("Special Dividend", f"It pays a special dividend of EUR 2.00.\n\n{example}")
    assert (notice.kind, notice.terms.closing_price, notice.steps[0].r_factor) == ("notice", None, None)
    assert term(notice, "special_dividend") == ("2.00", "EUR")


def test_the_result_below_an_example_is_read():
    example = "Assuming a closing price of EUR 50.00, the R-factor is 0.96000000."
    result = "Adjustment result:\nClosing price: EUR 40.00\nR-factor: 0.95000000"
    notice = page("Special Dividend", f"It pays a special dividend of EUR 2.00. {example}\n\n{result}")
    assert (notice.kind, str(notice.steps[0].r_factor)) == ("result", "0.95000000")
    assert term(notice, "closing_price") == ("40.00", "EUR")


TWO_CLASSES = "It pays a special dividend of EUR 2.00 per ordinary share and EUR 2.06 per preference share. "


@pytest.mark.parametrize(
    ("company", "contracts", "amount"),
    [
        ("Velden Werke AG", "The options on the preference shares (VLD3) are adjusted.", "2.06"),
        ("Velden Werke AG", "The options on the ordinary shares (VLD) are adjusted.", "2.00"),
        ("Velden Werke AG Vz.", "The options (VLD3) are adjusted.", "2.06"),
    ],
)
def test_the_amount_is_that_of_the_class_traded(company, contracts, amount):
    notice = page("Special Dividend", f"{TWO_CLASSES}The ex date is 17 March 2025. {contracts}", company)
    assert (notice.company, term(notice, "special_dividend")) == ("Velden Werke AG", (amount, "EUR"))
    assert doubts(notice) == set()


def test_two_classes_are_a_warning_where_the_text_does_not_say_which_is_traded():
    assert "/terms/special_dividend" in doubts(form("Special Dividend", TWO_CLASSES))


def test_an_instalment_already_adjusted_for_is_not_this_one():
    body = (
        "The contracts were already adjusted for the first instalment of EUR 0.90. The second instalment is EUR 0.30."
    )
    assert term(form("Special Dividend", body), "special_dividend") == ("0.30", "EUR")


def test_an_offer_for_shares_and_bonds_at_a_premium():
    body = (
        "Oster SE offers EUR 9.00 per share and EUR 101.00 per bond, a premium of 20% on the closing price of EUR 7.50."
    )
    notice = form("Takeover", body)
    assert (term(notice, "cash_per_share"), notice.terms.closing_price) == (("9.00", "EUR"), None)


@pytest.mark.parametrize("amount", ["Fr. 3.–", "CHF 3.--", "SFr. 3.00", "3,- Fr."])
def test_francs_without_cents(amount):
    notice = form("Sonderdividende", f"Sie zahlt eine Sonderdividende von {amount} je Aktie.", "de")
    assert (notice.terms.special_dividend.amount, notice.terms.special_dividend.currency) == (3, "CHF")


def test_a_friday_is_no_franc():
    assert page("Aktien-Split", "Der Split ist 1:2. Ex-Tag: Fr. 14. März 2025").effective_date == date(2025, 3, 14)


@pytest.mark.parametrize(
    ("action", "old", "new", "ratio", "is_sure"),
    [
        ("Stock Split", "CHF 5.00", "CHF 0.50", ("1", "10"), True),
        ("Stock Split", "EUR 1.00", "25 cents", ("1", "4"), True),
        ("Reverse Split", "EUR 0.10", "EUR 2.00", ("20", "1"), False),
    ],
)
def test_a_ratio_from_par_values(action, old, new, ratio, is_sure):
    notice = form(action, f"Shares with a par value of {old} are converted into shares with a par value of {new}.")
    assert term(notice, "ratio") == ratio
    assert ("/terms/ratio" not in doubts(notice)) == is_sure


def test_a_ratio_with_a_comma_between_its_counts():
    notice = form("Merger", "For 5 Velden shares, 9 Oster shares will be delivered.")
    assert term(notice, "ratio") == ("5", "9")


@pytest.mark.parametrize(
    ("other", "fits"),
    [
        ("Last cum day: 14 March 2025", True),
        ("Last cum day: 13 March 2026", False),
        ("Last cum day: 18 March 2025", False),
        ("Record date: 18 March 2025", True),
        ("Record date: 18 March 2024", False),
        ("Payment date: 19 January 2025", False),
    ],
)
def test_the_ex_date_is_held_against_the_other_dates(other, fits):
    notice = form("Special Dividend", f"It pays a special dividend of EUR 2.00.\n\n{other}")
    assert ("/effective_date" not in doubts(notice)) == fits


@pytest.mark.parametrize(("record", "ex"), [("02/28/2025", date(2025, 3, 4)), ("31/03/2025", date(2025, 4, 3))])
def test_one_date_with_slashes_shows_the_order_of_the_others(record, ex):
    notice = page("Stock Split", f"The split is 2:1.\n\nRecord date: {record}\nEx date: 03/04/2025")
    assert notice.effective_date == ex
    assert "/effective_date" not in doubts(notice)


@pytest.mark.parametrize(
    "sentence",
    [
        "Settlement day: 18 March 2025",
        "Abrechnungstag: 18. März 2025",
        "On 18 March 2025 the positions in the options (VLD) and the futures (VLDF) are closed out.",
    ],
)
def test_the_day_of_a_close_out(sentence):
    notice = page("Takeover", f"Oster SE offers EUR 9.00 per share. The fair value method applies.\n\n{sentence}")
    assert notice.effective_date == roles(notice)["settlement"] == date(2025, 3, 18)


def test_a_role_whose_products_stand_before_its_date():
    body = "Letzter Handelstag der Option (VLD) und des Futures (VLDF) ist der 14. März 2025."
    assert roles(form("Übernahme", body, "de")) == {"last_trading": date(2025, 3, 14)}


@pytest.mark.parametrize("price", ["Closing price\n\nEUR 40.00", "==========\nClosing price ...... EUR 40.00"])
def test_a_price_whose_label_stands_apart(price):
    notice = page("Special Dividend", f"Adjustment result\n{price}\n\nR-factor: 0.95000000")
    assert term(notice, "closing_price") == ("40.00", "EUR")


@pytest.mark.parametrize("listing", ["Option: NOK\nFuture: NOKF", "NOKE (option), NOKF (future)"])
def test_codes_take_their_own_types_even_if_one_is_a_currency(listing):
    notice = page("Stock Split", f"The split is 2:1. These are adjusted:\n{listing}")
    assert [(product.code[:3], product.type) for product in notice.products] == [("NOK", "option"), ("NOK", "future")]


def test_a_word_for_the_action_that_a_line_end_parts():
    notice = page("Kapital-\nerhöhung mit Bezugsrecht", "Das Bezugsverhältnis ist 9:2.")
    assert notice.actions == ("rights_issue",)
    assert "/actions/0" not in doubts(notice)


def test_a_form_whose_labels_are_stacked_before_their_values():
    notice = read(
        "Corporate Action Information\n\nIssue Date:\nEffective Date:\n\n03 March 2025\n17 March 2025\n\n"
        "Corporate Action\nCompany\nISIN\nRules & Regulations\nOptions contracts on stocks\n"
        f"Futures contracts on stocks\n\nStock Split\nVelden Werke AG\n{OLD_ISIN}\nContract Specifications,\n"
        "section(s) 1.6.7 (5)\nVLD, VLDE\nVLDF\n\nThe split is 2:1.\n"
    )
    assert (notice.issue_date, notice.effective_date) == (date(2025, 3, 3), date(2025, 3, 17))
    assert (notice.company, notice.isin, notice.actions) == ("Velden Werke AG", OLD_ISIN, ("split",))
    assert [(p.code, p.type) for p in notice.products] == [("VLD", "option"), ("VLDE", "option"), ("VLDF", "future")]
    assert doubts(notice) == set()


def test_a_product_with_a_new_size_is_no_successor():
    notice = page("Stock Split", "Adjustment result:\nR-factor: 0.80000000\n\nOption VLD, new contract size: 125.0000")
    assert ([product.code for product in notice.products], notice.successors) == (["VLD"], ())


def test_a_remark_below_a_product_s_heading():
    body = (
        "Adjustment result:\nR-factor: 0.50000000\n\nDividend future V2LD\nNot adjusted, as there is no open interest."
    )
    assert page("Stock Split", body).published.not_adjusted == ("V2LD",)


@pytest.mark.parametrize(
    "amount",
    [
        "at least EUR 2.00",
        ".50 EUR",
        "CZK 1 250 per share",
        "SEK 2:50 per share",
        "EUR 2. 50 per share",
        "EUR 2, 50 per share",
        "EUR 2.00 (incl. the regular dividend of EUR 0.50)",
        "EUR 3.00, of which one third is the regular dividend",
    ],
)
def test_an_amount_that_its_surroundings_qualify_is_a_warning(amount):
    assert "/terms/special_dividend" in doubts(form("Special Dividend", f"It pays a special dividend of {amount}."))


@pytest.mark.parametrize(
    ("words", "is_sure"),
    [
        ("Monday, 17 March 2025", True),
        ("Tuesday, 17 March 2025", False),
        ("14 or 17 March 2025", False),
        ("not before 17 March 2025", False),
        ("17 March 2025 at the earliest", False),
        ("the day after 17 March 2025", False),
    ],
)
def test_a_date_that_its_surroundings_qualify_is_a_warning(words, is_sure):
    notice = page("Stock Split", f"The split is 2:1. The ex date is {words}.")
    assert ("/effective_date" not in doubts(notice)) == is_sure


def test_an_example_hides_nothing_that_follows_it():
    body = "The special dividend is EUR 2.00.\n\nExample: 100 shares get EUR 200.00. It adds a sweetener of EUR 0.30."
    assert "EUR 0.30" in [item.raw for item in form("Special Dividend", body).unread]
    rows = "R-factor: 0.95000000\nExample: a strike of EUR 40.00 is lowered.\nVLD 100.0000 -> 105.2632"
    assert len(page("Special Dividend", rows).published.contract_sizes) == 1


@pytest.mark.parametrize(
    ("contracts", "day"),
    [("Eurex will say more about VLDF.", None), ("VLDF is settled at fair value on 25 March 2025.", date(2025, 3, 25))],
)
def test_the_offer_s_settlement_is_not_that_of_the_contracts(contracts, day):
    body = f"Oster SE offers EUR 9.00 per share.\n\nSettlement date: 20 March 2025\n\nThe future {contracts}"
    assert page("Takeover", body).effective_date == day
