"""Loads the wording of both languages. All of it is matched at once, since documents mix the two."""

import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from itertools import product
from re import findall, fullmatch, search
from typing import Any

from extract.language.spelling import Lexicon, stem

LANGUAGES = ("de", "en")
Phrase = tuple[str, ...]

_OTHER_DATES = ("meeting", "period", "record", "payment", "last_cum", "last_trading", "book_out")
# A noun that names an action also says what an amount beside it is.
_IMPLIED = {
    "action.special_dividend": "amount.special_dividend",
    "action.capital_repayment": "amount.capital_repayment",
    "hint.capital_repayment": "amount.capital_repayment",
    "method.r_factor": "r_factor",
    "method.basket": "basket",
    **{f"date.{role}": "date.decoy" for role in _OTHER_DATES},
}


@dataclass(frozen=True)
class Vocabulary:
    concepts: dict[Phrase, frozenset[str]]
    numbers: dict[Phrase, str]
    columns: dict[Phrase, str]
    months: dict[str, int]
    function_words: dict[str, frozenset[str]]
    currencies: dict[str, str]
    subunits: dict[str, str]
    legal_forms: frozenset[str]
    undotted_forms: frozenset[str]
    name_endings: frozenset[str]
    name_particles: frozenset[str]
    name_abbreviations: frozenset[str]
    abbreviations: frozenset[str]
    not_codes: frozenset[str]
    lexicon: Lexicon

    def is_function_word(self, text: str) -> bool:
        return text in self._all_function_words

    @cached_property
    def _all_function_words(self) -> frozenset[str]:
        return frozenset[str]().union(*self.function_words.values())


@cache
def vocabulary() -> Vocabulary:
    common = _load("common")
    languages = {name: _load(name) for name in LANGUAGES}
    concepts: dict[Phrase, set[str]] = defaultdict(set)
    numbers: dict[Phrase, str] = {}
    columns: dict[Phrase, str] = {}
    words: set[str] = set()
    run_together: set[str] = set()

    def phrases(pattern: str, *, joined: bool = True) -> Iterator[Phrase]:
        for spelled in _expand(pattern):
            words.update(spelled)
            yield tuple(map(stem, spelled))
            whole = "".join(spelled)
            if joined and len(spelled) in (2, 3) and len(stem(whole)) > len(whole) - len(spelled[-1]) + 1:
                run_together.add(whole)
                yield (stem(whole),)

    for data in languages.values():
        for concept, patterns in data["concepts"].items():
            tags = with_implied(concept)
            for phrase in (phrase for pattern in patterns for phrase in phrases(pattern)):
                concepts[phrase] |= tags
        for column, patterns in data["columns"].items():
            columns |= {phrase: column for pattern in patterns for phrase in phrases(pattern)}
        for pattern, value in _number_words(data["numbers"]):
            numbers |= dict.fromkeys(phrases(pattern, joined=False), value)
        words.update(data["function_words"].split(), " ".join(data["months"]).lower().split())
    months = {
        stem(name): number
        for data in languages.values()
        for number, names in enumerate(data["months"], 1)
        for name in names.split()
    }
    currencies = _by_word(common["currencies"])
    legal_forms = frozenset(common["legal_forms"].split())
    heads = [head for data in languages.values() for head in data["compound_heads"]]
    return Vocabulary(
        concepts={phrase: frozenset(tags) for phrase, tags in concepts.items()},
        numbers=numbers,
        columns=columns,
        months=months,
        function_words={name: frozenset(data["function_words"].split()) for name, data in languages.items()},
        currencies=currencies,
        subunits=_by_word(common["subunits"]),
        legal_forms=legal_forms,
        undotted_forms=frozenset(common["undotted_forms"].split()),
        name_endings=frozenset(common["name_endings"].split()),
        name_particles=frozenset(common["name_particles"].split()),
        name_abbreviations=frozenset(common["name_abbreviations"].split()),
        abbreviations=frozenset(common["abbreviations"].split()),
        not_codes=frozenset(common["not_codes"].split()) | legal_forms | frozenset(currencies),
        lexicon=Lexicon(words, run_together, heads),
    )


def with_implied(concept: str) -> frozenset[str]:
    return frozenset({concept, _IMPLIED.get(concept, concept)})


def _load(name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text("utf-8"))
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"vocabulary/{name}.toml: {error}") from error


def _by_word(table: dict[str, str]) -> dict[str, str]:
    return {word: key for key, words in table.items() for word in words.split()}


def _expand(pattern: str) -> Iterator[list[str]]:
    """`(stock|) split` stands for `stock split` and `split`."""
    if not fullmatch(r"([^()|]|\([^()]*\))*", pattern):
        raise ValueError(f"the vocabulary's phrase {pattern!r} needs one pair of brackets around each choice: (a|b)")
    if search(r"\w-|-\w", pattern):
        raise ValueError(f"the vocabulary's phrase {pattern!r} would never match: write a space for its hyphen")
    choices = [part.strip("()").split("|") for part in findall(r"\([^)]*\)|[^\s(]+", pattern)]
    return filter(None, (" ".join(choice).split() for choice in product(*choices)))


def _number_words(table: dict[str, Any]) -> Iterator[tuple[str, str]]:
    units = list(enumerate(table["units"].split(), 1))
    for value, unit in units:
        yield unit, str(value)
    for value, unit in units[:9]:
        yield table["hundreds"].format(unit=unit), str(value * 100)
    for tens, ten in enumerate(table["tens"].split(), 2):
        yield ten, str(tens * 10)
        for value, unit in units[:9]:
            yield table["compound"].format(ten=ten, unit=unit), str(tens * 10 + value)
    yield from table["other"].items()
