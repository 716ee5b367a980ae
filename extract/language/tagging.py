"""Finds the vocabulary's phrases with spaCy, and builds dates, amounts and a:b pairs from their parts."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from threading import Lock
from typing import Any

from spacy.matcher import PhraseMatcher
from spacy.tokens import Doc
from spacy.vocab import Vocab

from extract.language.codes import with_codes_in_full
from extract.language.fractions import with_fractions
from extract.language.spelling import stem
from extract.language.tokens import Token, Tokens, at, join, places_of, tokenize
from extract.language.vocabulary import Phrase, vocabulary, with_implied

# Patterns over one symbol a token; see _symbols.
_COMPOSITE = re.compile(
    r"(?P<date>d[.,]?s?o?M\.?,?y|M\.?ds?,?y|d\.?s?o?M(?![ny])|Mds?(?!M))"
    r"|(?P<money>Uu[dny]|F\.?[dny](?!\.?M)|D\$[dny]|[c$]:?[dny](?:c(?!:?[dny]))?"
    r"|[dny][,.]?U?(?:c(?!:?[dny])|F(?!\.?[dny]))u?|[dny]U?u)"
    r"|(?P<pair>(?<!:)[dn]:[dn](?!:))"
)
_LITERAL_SYMBOLS = {text: text[0] for text in (".", ",", ":", "US", "UK", "of")}
_LITERAL_SYMBOLS |= dict.fromkeys(("st", "nd", "rd", "th"), "s")
# These take a dot, and `Fr.` before a date is a Friday.
_FRANCS = ("Fr", "SFr", "Sfr", "sFr")
_DOLLARS = {
    "US": "USD",
    "HK": "HKD",
    "A": "AUD",
    "AU": "AUD",
    "C": "CAD",
    "CA": "CAD",
    "S": "SGD",
    "NZ": "NZD",
    "R": "BRL",
}
_SLASHED = re.compile(r"(\d+)/(\d+)/")
_ADDRESS_REACH = 110


Learned = Sequence[tuple[str, str]]
"""Further phrases for one reading, each after its concept."""


def tag(words: Tokens, learned: Learned = ()) -> list[Token]:
    tokens = _with_composites(with_fractions(list(with_codes_in_full(words))))
    tagged = _with_tracking_codes(_with_phrases(tokens, _learned_phrases(tokens, learned)))
    return _without_addresses(_without_concepts_in_names(_with_order_of_dates(tagged)))


def _learned_phrases(tokens: Tokens, learned: Learned) -> dict[tuple[int, int], frozenset[str]]:
    """The concepts of each place where a learned phrase stands, inflected or not."""
    stems = [stem(token.text) for token in tokens] if learned else []
    places: dict[tuple[int, int], frozenset[str]] = {}
    for concept, phrase in learned:
        wanted = [stem(word.text) for word in tokenize(phrase)]
        for start in range(len(stems) if wanted else 0):
            if stems[start : start + len(wanted)] == wanted:
                place = start, start + len(wanted)
                places[place] = places.get(place, frozenset()) | with_implied(concept)
    return places


def spell(tokens: Tokens, symbol: Callable[[Token], str]) -> str:
    """One character a token, so that a regular expression can match a run of tokens."""
    return "".join(map(symbol, tokens))


@cache
def _symbols_of_words() -> dict[str, str]:
    known = vocabulary()
    currencies = {
        text: "u" if text in ("p", "pence", "Pence") else "$" if text == "$" else "c" for text in known.currencies
    }
    return _LITERAL_SYMBOLS | dict.fromkeys(known.subunits, "u") | currencies | dict.fromkeys(_FRANCS, "F")


def _symbols(tokens: Tokens) -> str:
    months, of_words = vocabulary().months, _symbols_of_words()
    symbols = [of_words.get(token.text, " ") for token in tokens]
    for index, token in enumerate(tokens):
        if token.kind == "number":
            size = len(token.text) if token.text.isalnum() else 0
            symbols[index] = "d" if size in (1, 2) else "y" if size == 4 and token.text[0] in "12lI" else "n"
        elif token.text == "$" and not token.gap and at(tokens, index - 1).text in _DOLLARS:
            symbols[index - 1] = "D"
        elif token.stem in months and token.text[0].isupper() and symbols[index] != "c":
            symbols[index] = "M"
    return "".join(symbols)


def _with_composites(tokens: Tokens) -> list[Token]:
    known = vocabulary()
    merged: list[Token] = []
    position = 0
    for match in _COMPOSITE.finditer(_symbols(tokens)):
        parts = tokens[match.start() : match.end()]
        if match.lastgroup == "pair" and any(part.gap for part in parts[1:]) and _follows_label(tokens, match.start()):
            continue
        merged += tokens[position : match.start()]
        position = match.end()
        if match.lastgroup == "money":
            composite = join(parts, "money")
            unit = next(part.text for part, symbol in zip(parts, match[0], strict=True) if symbol in "c$uF")
            dollar = next((_DOLLARS[part.text] for part in parts if part.text in _DOLLARS), None)
            composite.value = dollar or known.currencies.get(unit) or known.subunits[unit]
        else:
            composite = join(parts, "date" if match.lastgroup == "date" else "pair")
        merged.append(composite)
    return [*merged, *tokens[position:]]


def _follows_label(tokens: Tokens, index: int) -> bool:
    """`Version 0: 100` and `Step 1: 3` are no ratios."""
    return not vocabulary().concepts.get((at(tokens, index - 1).stem,), frozenset()).isdisjoint({"version", "step"})


class _Phrases:
    """Gives spaCy a phrase when its first word is first seen, as loading all of them takes longer than a reading.

    It only ever sees the vocabulary's own stems, so its string store does not grow with the documents.
    """

    def __init__(self) -> None:
        self._store = Vocab()
        self._matcher = PhraseMatcher(self._store)
        self._waiting: dict[str, list[Phrase]] = defaultdict(list)
        self._lock = Lock()
        # A Doc is made five times as fast from the hashes of its words.
        self._hash_of: Callable[[str], Any] = cache(lambda stem: self._store[stem].orth)
        self.single_words: dict[str, tuple[frozenset[str], str | None]] = {}
        """The tags and the value of each phrase of one word, which needs no search."""
        known = vocabulary()
        for phrase in {*known.concepts, *known.numbers}:
            if len(phrase) > 1:
                self._waiting[phrase[0]].append(phrase)
            else:
                self.single_words[phrase[0]] = _meaning(phrase)

    def places(self, stems: Sequence[str]) -> list[tuple[int, int, int]]:
        with self._lock:
            for first in self._waiting.keys() & stems:
                self._matcher.add("phrase", [Doc(self._store, words=[*phrase]) for phrase in self._waiting.pop(first)])
            return self._matcher(Doc(self._store, words=list(map(self._hash_of, stems))))


_phrases = cache(_Phrases)


def _meaning(phrase: Phrase, learned: frozenset[str] | None = None) -> tuple[frozenset[str], str | None]:
    tags, value = learned or vocabulary().concepts.get(phrase, frozenset()), vocabulary().numbers.get(phrase)
    return (tags | {"number_word"} if value else tags), value


def _with_phrases(tokens: Tokens, learned: dict[tuple[int, int], frozenset[str]]) -> list[Token]:
    """Merges each leftmost longest phrase into one token that carries its concepts."""
    known = vocabulary()
    stems = tuple([token.stem for token in tokens])
    longest: dict[int, int] = {}
    for _, start, end in _phrases().places(stems):
        is_whole = not any(map(_is_apart, tokens[start + 1 : end]))
        # A title's spaced words look like cells.
        if end > longest.get(start, 0) and (is_whole or "form_title" in known.concepts.get(stems[start:end], ())):
            longest[start] = end
    for start, end in learned:
        longest[start] = max(end, longest.get(start, 0))
    merged: list[Token] = []
    end, single_words = 0, _phrases().single_words
    for index, token in enumerate(tokens):
        if index < end:
            continue
        if index in longest:
            end = longest[index]
            token = token if end == index + 1 else join(tokens[index:end], "word")
            token.tags, token.value = _meaning(stems[index:end], learned.get((index, end)))
            token.tags |= _inner_concepts(token)
        elif token.stem in single_words:
            token.tags, token.value = single_words[token.stem]
        if token.kind == "word" and (word_class := _word_class(token.text)):
            token.tags = word_class if not token.tags or "legal_form" in word_class else token.tags | word_class
        merged.append(token)
    return merged


def _with_tracking_codes(tokens: list[Token]) -> list[Token]:
    """A tracking future's code begins with a 1, after which OCR may see a space."""
    for index in range(len(tokens) - 3, -1, -1):
        if tokens[index + 1].text != "1":
            continue
        label, digit, rest = tokens[index : index + 3]
        if label.has("label.tracking_future") and rest.gap == " " and rest.is_code and len(rest.text) == 3:
            tokens[index + 1 : index + 3] = [join((digit, rest), "word", digit.text + rest.text)]
    return tokens


def _with_order_of_dates(tokens: list[Token]) -> list[Token]:
    """One date such as 09/17/2021 shows whether the document's others have the month first."""
    slashed = {token: found for token in tokens if token.kind == "date" and (found := _SLASHED.match(token.text))}
    orders = {"day_first" for found in slashed.values() if int(found[1]) > 12}
    orders |= {"month_first" for found in slashed.values() if int(found[2]) > 12}
    for token in slashed if len(orders) == 1 else ():
        token.tags = frozenset(orders)
    return tokens


def _without_concepts_in_names(tokens: list[Token]) -> list[Token]:
    """Between a name's first word and its legal form, a word of the vocabulary is none: `Oster Packaging SA`."""
    for index in places_of(tokens, "legal_form"):
        first, word = at(tokens, index - 2), at(tokens, index - 1)
        is_in_one_line = word.gap == tokens[index].gap == " "
        if is_in_one_line and first.text.istitle() and not first.tags and word.text.istitle() and not word.parts:
            word.tags &= {"function", "legal_form", "stock_name", "place"}
    return tokens


def _is_apart(token: Token) -> bool:
    return token.starts_cell or (token.starts_block and token.text[0].isupper())


def _inner_concepts(token: Token) -> frozenset[str]:
    """`takeover of` points at a target and still names the action; `new name` is still new."""
    if not token.parts or not token.has("target", "composition", "per_new_share", "per_old_share"):
        return frozenset()
    stems = tuple(part.stem for part in token.parts)
    inner = (vocabulary().concepts.get(stems[i:j], ()) for i in range(len(stems)) for j in range(i + 1, len(stems) + 1))
    return frozenset(tag for tags in inner for tag in tags if tag.startswith(("action.", "hint.", "holders", "basket")))


@lru_cache(maxsize=20_000)
def _word_class(text: str) -> frozenset[str]:
    known = vocabulary()
    if text in known.legal_forms or text.replace(".", "").replace("/", "") in known.legal_forms:
        return frozenset({"legal_form"})
    is_function_word = known.is_function_word(text.lower())
    return frozenset({"function"} if is_function_word and (len(text) == 1 or not text.isupper()) else ())


def _without_addresses(tokens: Tokens) -> list[Token]:
    """A PDF's address block lands in the middle of its text, from the street to the ARBN number."""
    kept: list[Token] = []
    position = 0
    for index in places_of(tokens, "eurex", "address"):
        if index >= position and any(token.has("address") for token in tokens[index : index + 3]):
            reach = range(index, min(index + _ADDRESS_REACH, len(tokens)))
            end = next((i for i in reach if tokens[i].has("address_end")), None)
            if end is not None and not any(t.kind in ("money", "isin", "arrow", "pair") for t in tokens[index:end]):
                kept += tokens[position:index]
                position = end + 2
                while position <= end + 4 and at(tokens, position).kind == "number":
                    position += 1
    return [*kept, *tokens[position:]]
