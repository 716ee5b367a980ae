"""The labelled head of Eurex's notice form."""

import re
from dataclasses import dataclass, field

from extract.language.codes import code_list
from extract.language.names import is_name_word
from extract.language.tokens import Token, Tokens, at, join, read_by
from extract.mentions.head.stacked_labels import stacked_values

PRODUCT_LABELS = ("option", "future", "total_return_future", "tracking_future", "dividend_future")
_LABELS = {"issue_date", "effective_date", "contact", "action", "company", "isin", "rules", *PRODUCT_LABELS}
_LONGEST_VALUE = {"rules": 90, "contact": 30, "action": 25, "company": 18}
_START_REACH = 250
_LONGEST_LABEL = 7
_DIGIT = r"[\dlIO]"
_RULE = re.compile(
    rf"(?<![\w.]){_DIGIT}(?:(?:\.\s?|,){_DIGIT}{{1,2}}){{2,3}}(?!\w)(?:\s*[({{\[]\s*[\dlIOSB]{{1,2}}\s*[)}}\]])?"
)


@dataclass(frozen=True)
class Header:
    values: dict[str, Tokens] = field(default_factory=dict)
    products: list[tuple[Token, str]] = field(default_factory=list)
    rules: list[Token] = field(default_factory=list)
    sequence: Token | None = None
    end: int = 0
    """The index of the first token after it."""
    stray_row: Token | None = None
    """A line right after it that looks like a product row, but whose label could not be read."""

    @property
    def is_form(self) -> bool:
        return bool(self.values)

    @property
    def has_replaced_date(self) -> bool:
        """`6 May 2024 (previously 22 April 2024)`."""
        return any(token.has("superseded") for token in self.values.get("effective_date", ()))

    def unread_products(self) -> list[Token]:
        """What stands in a product row and is no code."""
        rests = (
            value[code_list(value, 0, expected=True)[1] :]
            for label, value in self.values.items()
            if label in PRODUCT_LABELS
        )
        unread = [
            join(rest)
            for rest in rests
            if any(token.kind in ("word", "number") and not token.text.islower() for token in rest)
        ]
        return [*unread, self.stray_row] if self.stray_row else unread

    def first(self, label: str, kind: str) -> Token | None:
        return next((token for token in self.values.get(label, ()) if token.kind == kind), None)


def read_header(tokens: Tokens) -> Header:
    for start, token in enumerate(tokens[:_START_REACH]):
        looks_like_label = token.text[0].isupper() or (token.starts_line and at(tokens, start + 1).text == ":")
        if _label(tokens, start) in ("issue_date", "effective_date", "action", "company") and looks_like_label:
            places = _label_places(tokens, start)
            if len(places.keys() & {"action", "company", "isin", "rules"}) >= 3 or (
                "company" in places and len(places.keys() & {"action", "isin", "issue_date", "effective_date"}) >= 2
            ):
                return _read_values(tokens, places)
    return Header()


def _label(tokens: Tokens, index: int) -> str | None:
    token = tokens[index]
    if not (labels := token.tagged("label")):
        return None
    before, label = at(tokens, index - 1), next((label for label in labels if label in _LABELS), None)
    if token.has("page_title") and at(tokens, index + 1).kind == "date":
        return None
    follows_a_word = before.has("function") or (before.has("new", "old") and before.text.islower())
    in_prose = token.text[0].islower() or (follows_a_word and at(tokens, index - 2).text != "/") or token.gap == "-"
    return None if in_prose and not token.starts_line else label


def _label_places(tokens: Tokens, start: int) -> dict[str, int]:
    """Follows the labels for as long as each comes soon after the one before."""
    places: dict[str, int] = {}
    index = limit = start
    while index <= min(limit, len(tokens) - 1):
        label = _label(tokens, index)
        after_products = label and not places.keys().isdisjoint(PRODUCT_LABELS)
        if label == "isin" and not ("company" in places or any(t.kind == "isin" for t in tokens[index : index + 3])):
            label = None
        if label and label not in places and (label in (*PRODUCT_LABELS, "rules") or not after_products):
            places[label] = index
            limit = index + _LONGEST_VALUE.get(label, 14)
            if label in PRODUCT_LABELS:
                limit = code_list(tokens, _value_start(tokens, index), expected=True)[1] + 4  # past an n/a
        index += 1
    return places


def _value_start(tokens: Tokens, label: int) -> int:
    index = label + 1
    while at(tokens, index).kind in ("mark", "bullet") and index < label + 4:
        index += 1
    return index


def _read_values(tokens: Tokens, places: dict[str, int]) -> Header:
    values: dict[str, Tokens] = {}
    ends = [*list(places.values())[1:], None]
    stacked, end = stacked_values(tokens, places), 0
    for (label, place), next_label in zip(places.items(), ends, strict=True):
        if label in stacked:
            start, end = stacked[label].start, stacked[label].stop
        else:
            start = _value_start(tokens, place)
            end = next_label or _end_of_last_value(tokens, start, label, values.get("company", ()))
        values[label] = [read_by(f"header.{label}", token) for token in tokens[start:end]]
    products = [
        (code, label)
        for label in values
        if label in PRODUCT_LABELS
        for code in code_list(values[label], 0, expected=True)[0]
    ]
    sequence = read_sequence(tokens[: min(places.values())])
    return Header(values, products, _rules(values.get("rules", ())), sequence, end, _stray_row(tokens, end))


def _stray_row(tokens: Tokens, start: int) -> Token | None:
    for index in range(start + 1, start + _LONGEST_LABEL):
        token = at(tokens, index)
        if token.starts_line or token.kind != "word":
            break
        codes, end = code_list(tokens, index)
        is_label = token.starts_cell or any(word.has("contract") or word.tagged("type") for word in tokens[start:index])
        if codes and is_label and tokens[start].starts_line and (end == len(tokens) or tokens[end].starts_line):
            return join(tokens[start:end])
    return None


def _end_of_last_value(tokens: Tokens, start: int, label: str, company: Tokens) -> int:
    """No label follows, so the value must be told from the prose, which may open with a name in capitals."""
    if label in PRODUCT_LABELS:
        end = code_list(tokens, start, expected=True)[1]
        name = [token.text for token in company]
        for index in range(start, end):
            rest = [token.text for token in tokens[index : index + len(name)]]
            after = at(tokens, index + 1)
            goes_on = not after.starts_line and (after.has("legal_form") or (after.text.islower() and index + 1 == end))
            is_word = tokens[index].kind == tokens[index - 1].kind == "word" and not tokens[index].is_code
            goes_on |= index > start and is_word and after.tags <= {"venue"}  # SIX Exchange …
            goes_on |= _starts_a_name(tokens, index, label)
            if (len(name) > 1 and rest == name) or goes_on or (index > start and tokens[index].starts_block):
                return index
        return end
    limit = min(start + _LONGEST_VALUE.get(label, 3), len(tokens))
    ends = (i for i in range(start + 1, limit) if tokens[i].starts_block or tokens[i - 1].kind in ("isin", "date"))
    return next(ends, limit)


def _starts_a_name(tokens: Tokens, index: int, label: str) -> bool:
    """The row may be empty, and the text open with `FMC Technologies Inc.`. A dividend future's code has a digit."""
    word, after = tokens[index], at(tokens, index + 1)
    goes_on = not after.starts_line and not after.is_code and is_name_word(after)
    return goes_on and (word.starts_block or (label == "dividend_future" and word.text.isalpha()))


def _rules(value: Tokens) -> list[Token]:
    if not value:
        return []
    whole = join(value)
    return [
        Token("other", m.group(), whole.start + m.start(), whole.start + m.end(), rule="header.rules")
        for m in _RULE.finditer(whole.text)
    ]


def read_sequence(title: Tokens) -> Token | None:
    """The 003 of `Corporate Action Information 003`."""
    for index, token in enumerate(title):
        if token.has("form_title"):
            numbers = [t for t in title[index + 1 : index + 4] if t.kind == "number" and t.text.isalnum()]
            digits = "".join(number.text for number in numbers)
            if len(digits) == 3:
                return read_by("header.sequence", join(numbers, "number", digits))
            return next(
                (
                    read_by("header.sequence", t)
                    for t in title[index + 1 : index + 2]
                    if len(t.text) == 3 and t.text[0] in "0Oo"
                ),
                None,
            )
    return None
