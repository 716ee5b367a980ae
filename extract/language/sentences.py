"""Splits tagged tokens into sentences, each of which knows the update that it belongs to."""

from collections.abc import Iterable, Iterator
from itertools import compress, count, pairwise

from extract.language.features import MARKS, TRAITS, plain_features
from extract.language.tokens import Token, Tokens, at, places_of
from extract.language.vocabulary import vocabulary

# Keeps every search within a sentence cheap, whatever the input.
_LONGEST = 160
_AS_BITS = bytes.maketrans(b"\0\1", b"10")
TRAITS_AND_MARKS = frozenset({*TRAITS, *MARKS})


class Sentence:
    """Sets of its tokens are integers, with one bit a token."""

    def __init__(self, tokens: Tokens, update: Token | None = None) -> None:
        self.tokens = tokens
        self.update = update
        """The date of the stacked update in which it stands; None in the original text."""
        self.all_places = (2 << len(tokens)) - 1
        self.memo: dict[object, int] = {}
        self._each = [plain_features(token.kind, token.text, token.tags) for token in tokens]
        self.present = frozenset[str]().union(*self._each)
        self._marks: dict[str, int] = {}

    def has(self, *features: str) -> bool:
        """Of the features that are neither traits nor marks."""
        return not self.present.isdisjoint(features)

    def with_any(self, features: frozenset[str]) -> int:
        """The tokens that have one of these, other than as a trait or a mark."""
        lacking = bytes(map(features.isdisjoint, reversed(self._each)))
        return int(lacking.translate(_AS_BITS) or b"0", 2)

    def with_trait(self, feature: str) -> int:
        """The tokens that have this trait or mark."""
        if feature in TRAITS and feature not in self._marks:
            self._marks[feature] = sum([1 << index for index in compress(count(), map(TRAITS[feature], self.tokens))])
        return self._marks.get(feature, 0)

    def mark(self, feature: str, places: Iterable[int]) -> None:
        """Gives tokens a feature that follows from the rest of the document, for later rules to ask for."""
        if bits := sum(1 << place for place in places):
            self._marks[feature] = self._marks.get(feature, 0) | bits
            self.memo.clear()


def any_has(tokens: Tokens, *tags: str) -> bool:
    return any(token.has(*tags) for token in tokens)


def split_sentences(tokens: Tokens, update: Token | None = None) -> Iterator[Sentence]:
    updates = dict(_update_headings(tokens))
    starts = [0]
    for index, (before, token) in enumerate(pairwise(tokens), 1):
        length = index - starts[-1]
        ends_list = length >= _LONGEST // 2 and before.kind == "number" and token.kind == "word"
        if index in updates or _starts_sentence(tokens, index, before, token) or ends_list or length >= _LONGEST:
            starts.append(index)
    for start, end in pairwise([*starts, len(tokens)] if tokens else []):
        update = updates.get(start, update)
        yield Sentence(tokens[start:end], update)


def _update_headings(tokens: Tokens) -> Iterator[tuple[int, Token]]:
    """`Update as of D` or `Frankfurt, D`. In a title's brackets it says only when the page was last changed."""
    for index in places_of(tokens, "update", "place"):
        before = at(tokens, index - 1)
        if before.text != "(" and before.kind != "bullet" and not before.has("function"):
            for following in tokens[index + 1 : index + 6]:
                if following.kind == "date":
                    yield index, following
                if following.kind not in ("mark", "number", "bullet") and not following.has("function", "date.from"):
                    break


def _starts_sentence(tokens: Tokens, index: int, before: Token, token: Token) -> bool:
    if before.kind == token.kind == "word" and token.text[0].islower():
        return False
    if token.kind == "bullet":
        after = at(tokens, index + 1).text
        is_operator = before.kind == "number" and len(after) <= 2  # 0.2 * S
        is_operator |= before.kind == at(tokens, index + 1).kind == "money"  # EUR 8.00 - EUR 9.50
        return token.starts_line or before.text in (".", ":") or (after[:1].isupper() and not is_operator)
    if before.text in (";", "?") or opens_sentence(before, token):
        return True
    if token.text[0].isupper() and before.kind == at(tokens, index - 2).kind == "number":
        return True
    if token.text[0].isupper() and token.tags and before.kind == "money" and at(tokens, index + 1).text == ":":
        return True
    if before.text == ".":
        word = at(tokens, index - 2)
        # AG and plc take no dot of their own, as Inc. and S.A. do.
        is_undotted = (
            word.text in vocabulary().undotted_forms and token.text[0].isupper() and not token.has("legal_form")
        )
        abbreviated = word.text in vocabulary().abbreviations or (word.has("legal_form") and not is_undotted)
        abbreviated |= at(tokens, index - 2).text in vocabulary().name_abbreviations
        abbreviated |= all(at(tokens, index + step).text.isupper() for step in (-3, -2, 0)) and not token.starts_line
        abbreviated |= (
            word.kind == "money" and word.parts[-1].text.isdigit() and token.gap == " " and token.text.isdigit()
        )
        return token.starts_block or (bool(token.gap) and not abbreviated and token.kind != "mark")
    is_a_label_s_value = before.starts_line and token.kind in ("money", "date") and _is_label(before)
    goes_on = is_a_label_s_value or token.text[0].islower() or (token.text == "(" and at(tokens, index + 1).is_code)
    return token.starts_block and not goes_on and not _leaves_open(before)


def _is_label(token: Token) -> bool:
    """Of an amount or a date, as in a table with a paragraph for each cell."""
    return token.has("amount.closing_price", "amount.subscription_price", "date.ex", "date.record", "date.last_cum")


def _leaves_open(token: Token) -> bool:
    """Whether a sentence goes on after this, even past an empty line."""
    last = token.parts[-1].text if token.parts and token.kind == "word" else ""
    return token.has("function") or token.value is not None or vocabulary().is_function_word(last)


def opens_sentence(before: Token, token: Token) -> bool:
    """A capitalised `The` or `Die` starts a sentence even where the line breaks are lost."""
    first = token.parts[0] if token.parts and token.kind == "word" else token
    if not first.text.istitle() or not vocabulary().is_function_word(first.text.lower()):
        return False
    if len(first.text) == 1 and not before.text.endswith((".", ":", ")")) and not token.starts_line:
        return False
    return not (
        before.kind == "bullet"
        or before.text in ("(", "/", ":")
        or before.text in vocabulary().name_particles
        or before.has("function", "company")
        or not token.gap.isspace()
    )
