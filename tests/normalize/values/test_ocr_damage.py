"""Fixtures, damaged as OCR damages text, give the clean Notice or say where they may not."""

import re
from decimal import Decimal
from random import Random

import pytest
from stdnum import isin

from tests.notices import FIXTURES, NEW_ISIN, OLD_ISIN, doubts, form, form_text, read, values

IN_WORDS = {"ß": ["B", "R", "f3"], "ü": ["u", "ii", "i"], "ö": ["o", "é"], "ä": ["a", "é"], "Ä": ["A"], "Ü": ["U"]}
IN_WORDS |= {"m": ["rn"], "l": ["1", "I"], "i": ["l"], "o": ["0"]}
IN_FIGURES = {"0": ["O"], "1": ["l", "I"]}
IN_ISINS = {"0": ["O", "Q", "0O", ""], "1": ["I", "l"], "5": ["S"], "8": ["B"], "2": ["Z"], "O": ["0"], "I": ["1"]}
NAMES = ("company", "name", "new_name", "name_old", "name_new")


def slips_for(word):
    if re.fullmatch(r"[A-Z]{2}[A-Z\d]{9}\d", word):
        return IN_ISINS
    if re.fullmatch(r"\d[\d.,]*\d", word):
        return IN_FIGURES
    return IN_WORDS if word[1:].islower() and len(word) > 4 else {}


def damage(text, random):
    def one_word(match):
        word, slips = match.group(), slips_for(match.group())
        places = [index for index, char in enumerate(word) if char in slips]
        if not places or random.random() > (0.08 if word.isalpha() and word.isascii() else 0.3):
            return word
        index = random.choice(places)
        damaged = word[:index] + random.choice(slips[word[index]]) + word[index + 1 :]
        # In a text, a slip that leaves a valid ISIN of the same national series cannot be told from the truth.
        return word if index > 4 and isin.is_valid(damaged) else damaged

    return re.sub(r"\d[\d.,]*\d(?!\w)|\w+", one_word, text)


def without_names(value):
    """A name has nothing to be checked against, so a slip in it stays."""
    if isinstance(value, dict):
        kept = value | {"quantity": Decimal(value["quantity"])} if value.get("quantity") else value  # 1 is 1.000
        return {key: bool(item) if key in NAMES else without_names(item) for key, item in kept.items()}
    return [without_names(item) for item in value] if isinstance(value, list) else value


def unflagged_differences(text, damaged):
    clean, notice = without_names(values(read(text))), read(damaged)
    flagged = {path.split("/")[1] for path in doubts(notice) if path}
    return {
        key: (clean[key], value)
        for key, value in without_names(values(notice)).items()
        if value != clean[key] and key not in flagged
    }


@pytest.mark.parametrize("seed", [1, 5])
def test_each_field_is_right_or_flagged(seed):
    texts = {path.name: path.read_text("utf-8") for path in FIXTURES}
    found = {name: unflagged_differences(text, damage(text, Random(seed))) for name, text in texts.items()}
    assert {name: differences for name, differences in found.items() if differences} == {}


def test_damaged_labels_and_figures_are_repaired_with_their_raw_text():
    text = form_text("Sonderdividende", "Es wird eine Sonderdividende von EUR 1O,5O je Aktie gezahlt.", "de")
    notice = read(text.replace("Kapitalmaßnahme\t", "KapitalmaBnahme\t").replace("März 2025", "Marz 2O25"))
    assert (str(notice.terms.special_dividend.amount), str(notice.issue_date)) == ("10.50", "2025-03-03")
    assert notice.evidence["/terms/special_dividend"].raw == "EUR 1O,5O"
    assert notice.evidence["/terms/special_dividend"].how == "repaired"
    assert {finding.severity for finding in notice.findings} == {"info"}


@pytest.mark.parametrize("printed", ["DEOOOA1K0235", "DE000AlK0235", "DE0O00A1K0235"])
def test_a_sure_isin_repair_is_info(printed):
    notice = form("ISIN Change", f"The ISIN changes from {OLD_ISIN} to {NEW_ISIN}.", isin=printed)
    assert (notice.isin, notice.evidence["/isin"].raw, doubts(notice)) == (OLD_ISIN, printed, set())


def test_a_figure_that_cannot_be_repaired_is_not_read_in_part():
    notice = form("Special Dividend", "It pays a special dividend of EUR 12.3x4 per share.")
    assert notice.terms.special_dividend is None
    assert "/terms/special_dividend" in doubts(notice)


@pytest.mark.parametrize("printed", ["03.03.2O25", "O3.03.2025", "03.O3.25", "2O25-03-03"])
def test_a_damaged_date_in_digits_is_repaired_whole(printed):
    text = form_text("Aktien-Split", "Aus einer Aktie werden drei neue Aktien.", "de")
    notice = read(re.sub(r"0?3\. März 2025", printed, text))
    assert (str(notice.issue_date), notice.evidence["/issue_date"].how) == ("2025-03-03", "repaired")


@pytest.mark.parametrize(("printed", "day"), [("03.03.20l9", "2019-03-03"), ("03.03.20S9", "None")])
def test_a_damaged_year_is_not_cut_to_two_digits(printed, day):
    text = form_text("Aktien-Split", "Aus einer Aktie werden drei neue Aktien.", "de")
    assert str(read(re.sub(r"0?3\. März 2025", printed, text)).issue_date) == day
