"""Nothing is dropped unseen: words that the reader does not know cost a warning, never a silent figure."""

import os
import re
from copy import deepcopy
from decimal import Decimal
from functools import cache
from random import Random

import pytest

import extract.language.vocabulary as words
from eurex_notices.explaining import explain
from extract.document import Document
from extract.language import tagging, tokens
from extract.language.spelling import stem
from extract.language.tokens import tokenize
from extract.text import read_text
from tests.notices import FIXTURES, NEW_ISIN, doubts, form, form_text, read, values

# EUREX_NOTICES_EXHAUSTIVE=1 tries every entry of the vocabulary on every fixture that uses it.
EXHAUSTIVE = bool(os.environ.get("EUREX_NOTICES_EXHAUSTIVE"))
TEXTS = {path.stem: read_text(path.read_bytes()).text for path in FIXTURES}


@cache
def clean(name):
    return read(TEXTS[name])


def money(notice):
    found = values(notice)
    factors = [step["r_factor"] for step in found["steps"] if step["r_factor"]]
    quantities = [part["quantity"] for step in found["steps"] for part in (step["basket"] or {}).get("components", ())]
    rows = [
        (row.get("before"), row.get("after"), row.get("amount"))
        for name, rows in found["published"].items()
        if name != "not_adjusted"
        for row in rows
    ]
    terms = {name: value for name, value in found["terms"].items() if value}
    if terms.get("repayment_per") == "old_share":  # as when none is stated
        del terms["repayment_per"]
    if (ratio := terms.pop("ratio", None)) and not quantities:  # a basket goes by its quantities
        terms["ratio"] = Decimal(ratio["received"]) / Decimal(ratio["held"])
    return terms, factors, quantities, sorted(set(rows), key=str)


def warnings(notice):
    """Those that bear on money."""
    fields = ("/unread", "/terms", "/steps", "/published", "/actions", "/kind")
    return {(f.code, f.message) for f in notice.findings if f.severity != "info" and f.path.startswith(fields)}


def nonsense(random):
    syllables = ("".join(random.choices("zvkq", k=2)) + random.choice("aou") for _ in range(random.randint(2, 3)))
    return "".join(syllables)


def with_paragraph(text, paragraph, random):
    ends = [match.end() for match in re.finditer(r"[a-z]{3}\.\n\n", text)] or [len(text)]
    place = random.choice(ends)
    return f"{text[:place]}\n\n{paragraph}\n\n{text[place:]}"


@pytest.mark.parametrize("name", TEXTS)
def test_an_amount_in_unknown_words_is_a_warning(name):
    random = Random(name)
    figure = f"{random.randint(1, 99)}.{random.randint(101, 999)}{random.choice('137')}"
    amount = random.choice([f"EUR {figure}", f"{figure} CHF", f"{figure}p", f"{figure} {nonsense(random)}"])
    sentence = f"{nonsense(random).title()} {nonsense(random)} {amount} {nonsense(random)}."
    notice = read(with_paragraph(TEXTS[name], sentence, random))
    if clean(name).kind == "other":
        assert notice.kind == "other"
    else:
        assert any(figure in message for _, message in warnings(notice) - warnings(clean(name)))


@pytest.mark.parametrize("name", [name for name in TEXTS if "result" in name])
@pytest.mark.parametrize("fits", [True, False], ids=["fitting R", "not fitting R"])
def test_a_row_in_unknown_words_is_read_or_a_warning(name, fits):
    random = Random(name)
    factor = next((step.r_factor for step in clean(name).steps if step.r_factor), Decimal("0.9"))
    before = Decimal(random.randint(100_000, 999_999)).scaleb(-4)
    after = round(before * factor * (1 if fits else Decimal("1.07")), 4)
    row = f"{nonsense(random).title()} {before} {nonsense(random)} {after}"
    notice = read(f"{TEXTS[name]}\n\n{row}\n")
    is_read = (before, after) in {(price.before, price.after) for price in notice.published.settlement_prices}
    assert is_read <= fits
    assert is_read or any(str(before) in message for _, message in warnings(notice))


def entries():
    """Each phrase of the vocabulary that a fixture uses, with those fixtures."""
    stems = {name: " ".join(["", *(token.stem for token in tokenize(text)), ""]) for name, text in TEXTS.items()}
    for language in words.LANGUAGES:
        for concept, patterns in words._load(language)["concepts"].items():
            for pattern in patterns:
                spellings = [
                    [*map(stem, parts)] for spelled in words._expand(pattern) for parts in (spelled, ["".join(spelled)])
                ]
                if users := [
                    name for name in TEXTS if any(f" {' '.join(parts)} " in stems[name] for parts in spellings)
                ]:
                    yield language, concept, pattern, users


@pytest.fixture
def delete(monkeypatch):
    load = words._load
    files = {name: load(name) for name in ("common", *words.LANGUAGES)}

    def forget():
        words.vocabulary.cache_clear()
        tokens._as_word.cache_clear()
        tagging._phrases.cache_clear()

    def without(language, concept, pattern):
        data = deepcopy(files[language])
        data["concepts"][concept].remove(pattern)
        monkeypatch.setattr(words, "_load", lambda name: data if name == language else files[name])
        forget()

    yield without
    monkeypatch.undo()
    forget()


def test_without_any_one_entry_of_the_vocabulary_money_stays_or_warns(delete):
    random, found = Random(10), list(entries())
    about_money = [entry for entry in found if entry[1].startswith(("amount.", "action.", "r_factor", "size"))]
    sample = found if EXHAUSTIVE else random.sample(about_money, 50) + random.sample(found, 50)
    tried = [(*entry, users if EXHAUSTIVE else random.sample(users, min(len(users), 6))) for *entry, users in sample]
    expected = {name: (money(clean(name)), warnings(clean(name))) for *_, users in tried for name in users}
    silent, changed = [], 0
    for language, concept, pattern, users in tried:
        delete(language, concept, pattern)
        for name in users:
            notice = read(TEXTS[name])
            if money(notice) != expected[name][0]:
                changed += 1
                silent += [] if warnings(notice) - expected[name][1] else [(concept, pattern, name)]
    print(
        f"{len(tried)} entries, {sum(len(users) for *_, users in tried)} readings, {changed} changed", *silent, sep="\n"
    )
    assert changed > 10
    assert silent == []


def test_unread_holds_the_place_and_kind_of_each_item():
    text = form_text(
        "Stock Split", f"The split is 4:1. A zvaku of EUR 0.35 is due. Oster AG ({NEW_ISIN}) met on 4 March 2025."
    )
    notice = read(text)
    assert [(item.raw, item.kind) for item in notice.unread if item.kind != "sentence"] == [
        ("EUR 0.35", "amount"),
        (NEW_ISIN, "isin"),
        ("4 March 2025", "date"),
    ]
    assert all(text[slice(*item.span)] == item.raw for item in notice.unread)
    assert doubts(notice) == {"/unread/0", "/unread/1"}


@pytest.mark.parametrize(
    "sentence",
    [
        "Call +49-69-211-1 12 10 before 18:30 CET.",
        "See section 2.6.10.1 (5) and circular 080/24.",
        "The bidder holds 85.6% of the 12,500,000 shares.",
        "A contract then covers 400 shares, and new series have the standard contract size 100.",
        "The general meeting on 4 February 2025 agreed to the split of 4:1.",
    ],
)
def test_what_is_explained_or_repeated_is_not_unread(sentence):
    notice = form("Stock Split", f"The split is 4:1. {sentence}")
    assert ([item for item in notice.unread if item.kind != "sentence"], notice.findings) == ([], ())


def test_a_quantity_that_follows_from_the_r_factor_is_explained():
    assert form("Merger", "R = 0.68184153. The new weight is 1.466616.").unread == ()
    assert [item.raw for item in form("Merger", "R = 0.68184153. The new weight is 1.466716.").unread] == ["1.466716"]


def test_an_amount_is_no_repeat_of_a_count():
    assert doubts(form("Stock Split", "The split is 4:1. A zvaku of EUR 1.00 is due.")) == {"/unread/0"}


def test_neither_an_address_nor_a_table_hides_an_amount():
    address = "Eurex Mailing address: Frankfurt. A zvaku of EUR 0.35 is due. ARBN: 101 013 361"
    table = f"Product code old\tUnderlying ISIN new\tZvaku\nVLD\t{NEW_ISIN}\tEUR 0.45\nVLDF\t{NEW_ISIN}\t-"
    notice = form("Stock Split", f"The split is 4:1.\n\n{address}\n\n{table}")
    assert [item.raw for item in notice.unread if item.kind == "amount"] == ["EUR 0.35", "EUR 0.45"]


def test_the_explanation_names_each_candidate_s_rule_and_fate():
    text = form_text(
        "Special Dividend", "The special dividend is EUR 0.80 instead of EUR 0.50. A zvaku of 1.2345 is due."
    )
    explanation = explain(Document(text))
    assert [(c.value, c.rule, c.outcome) for c in explanation.candidates if c.path == "/terms/special_dividend"] == [
        ("EUR 0.80", "term.labelled", "won: the text replaces the others"),
        ("EUR 0.50", None, "lost: the text replaces it"),
    ]
    assert (explanation.figures[-1].raw, explanation.figures[-1].rule) == ("1.2345", "leftover.decimal")


@pytest.mark.parametrize("name", TEXTS)
def test_evidence_that_was_read_names_its_rule(name):
    assert [path for path, found in clean(name).evidence.items() if found.how != "derived" and not found.rule] == []
