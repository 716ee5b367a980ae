"""The fields that say which document this is, and about whom."""

import re

from extract.language.names import same_company
from extract.language.tokens import AS_DIGITS
from extract.mentions.gather import Mentions
from extract.mentions.head.title import read_result_part
from normalize.ledger import Ledger, Verdict
from normalize.schema import Language
from normalize.values.names import clean_name, record_name

_ROMAN = {numeral: number for number, numeral in enumerate(("i", "ii", "iii", "iv", "v", "vi"), 1)}


def read_language(mentions: Mentions, ledger: Ledger) -> Language:
    german, english = mentions.function_words["de"], mentions.function_words["en"]
    if not german and not english:
        terms = [token for token in mentions.tokens if token.tags]
        with_umlaut = [token for token in terms if not token.text.isascii()]
        if terms:
            ledger.cite("/language", (with_umlaut or terms)[0], "derived", "No function words; judged by its terms.")
        return "de" if with_umlaut else "en"
    ledger.cite(
        "/language",
        max(english, german, key=len)[0],
        "derived",
        f"{len(german)} German and {len(english)} English function words.",
    )
    return "de" if len(german) > len(english) else "en"


def read_company(mentions: Mentions, ledger: Ledger) -> str | None:
    if mentions.company is None:
        return None
    name = record_name(ledger, "/company", mentions.company.name)
    votes = mentions.company.votes
    own = sum(weight for other, weight in votes if same_company(other.text, name))
    ledger.verdicts.append(Verdict("/company", name, mentions.company.name, own, f"won: {mentions.company.reason}"))
    for other, weight in votes:
        if not same_company(other.text, name):
            ledger.verdicts.append(Verdict("/company", other.text, other, weight, "lost", is_open=True))
    if mentions.company.is_guessed:
        ledger.warn("inferred", "/company", f"Only its place in the title suggests that “{name}” is the company.")
    if mentions.header.is_form and not mentions.header.values.get("action", name):
        ledger.warn("ambiguous", "/company", "The header's action is empty, and may have run into the company's name.")
    if mentions.company.rival:
        rival = clean_name(mentions.company.rival)
        ledger.warn("ambiguous", "/company", f"The contracts affected may be those on {name} or on {rival}.", [rival])
    return name


def read_part(mentions: Mentions, ledger: Ledger) -> tuple[int | None, int | None]:
    """Of a result: which part it is, and of how many."""
    numbers: list[int | None] = []
    for name, token in zip(
        ("result_part", "result_parts"), read_result_part(mentions.tokens) or (None, None), strict=True
    ):
        digits = token.text.translate(AS_DIGITS) if token else ""
        number = _ROMAN.get(token.text.lower()) or (int(digits) if digits.isdecimal() else None) if token else None
        if token and number:
            ledger.cite(f"/{name}", token)
        numbers.append(number or None)
    return numbers[0], numbers[1]


def read_sequence(mentions: Mentions, ledger: Ledger) -> int | None:
    token = mentions.sequence
    if token is None or not (digits := token.text.translate(AS_DIGITS)).isdecimal():
        return None
    ledger.cite_figure("/sequence", token, digits, repaired=digits != token.text)
    return int(digits)


def read_rule_references(mentions: Mentions, ledger: Ledger) -> tuple[str, ...]:
    references = []
    for index, token in enumerate(mentions.header.rules):
        section, *paragraph = re.split(r"[({\[]", "".join(token.text.split()).replace(",", ".").translate(AS_DIGITS))
        references.append(f"{section} ({paragraph[0][:-1]})" if paragraph else section)
        ledger.cite_figure(
            f"/rule_references/{index}", token, references[-1], repaired=any(map(str.isalpha, token.text))
        )
    return tuple(references)
