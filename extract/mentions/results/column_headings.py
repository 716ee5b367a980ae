"""What the words over a result's columns may mean. `Strike old Version old` and `Old strike Old version` both occur."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, at
from extract.mentions.results.stream import age_of

_COLUMN = rule_set(__name__, "column")
_AGES = {"old": "before", "new": "after"}
_LISTS = ("size", "series", "price")
_MOST_TERMS, _MOST_AGES = 16, 6

Term = tuple[str, int]
"""A column's content or an age, and the number of the cell in which it stands."""


@dataclass(frozen=True)
class Layout:
    list: str
    columns: tuple[str, ...]
    """Each is the name of a row's cell, `code`, `spare` for what the Notice has no place for, or `unknown`."""
    guesses: int
    """How many columns lack their own noun or age."""


def terms_of(words: Tokens) -> tuple[Term, ...]:
    """A cell without a known word is an unknown column."""
    sentence = Sentence(words)
    cells: list[list[str]] = []
    for index, word in enumerate(words):
        if not cells or _starts_cell(word, at(words, index - 1)):
            cells.append([])
        if word.kind == "word":
            cells[-1].append(age_of(word) or _COLUMN.gives(sentence, index) or "nothing")
    known = [[name for name in cell if name != "nothing"] or ["unknown"] for cell in cells if cell]
    return tuple((name, number) for number, cell in enumerate(known) for name in cell)[-_MOST_TERMS:]


def _starts_cell(word: Token, before: Token) -> bool:
    return word.starts_cell or word.starts_line or "  " in word.gap or before.text in (";", ",")


def layouts_at_the_end(terms: tuple[Term, ...]) -> Iterator[Layout]:
    """A title or a sentence may stand before a heading. The longest comes first, and none parts a cell's two words."""
    for start, (name, cell) in enumerate(terms[:-1]):
        if not (start and name in _AGES and terms[start - 1][1] == cell != terms[start + 1][1]):
            yield from layouts(terms[start:])


@lru_cache(maxsize=1000)
def layouts(terms: tuple[Term, ...]) -> tuple[Layout, ...]:
    """Each age goes with the noun before it, with the one after it, or is a column by itself."""
    ages = [index for index, (name, _) in enumerate(terms) if name in _AGES]
    if len(ages) > _MOST_AGES:
        return ()
    found = []
    for owners in product(*(list(_owners(terms, index)) for index in ages)):
        if len(set(owners)) == len(owners):
            found.append(_layout(terms, {owner: terms[age][0] for owner, age in zip(owners, ages, strict=True)}))
    return tuple(sorted(dict.fromkeys(filter(None, found)), key=lambda layout: layout.guesses))


def _owners(terms: tuple[Term, ...], age: int) -> Iterator[int]:
    for index in (age - 1, age + 1):
        if 0 <= index < len(terms) and terms[index][0] in (*_LISTS, "version") and terms[index][1] == terms[age][1]:
            yield index
    yield age


def _layout(terms: tuple[Term, ...], ages: dict[int, str]) -> Layout | None:
    columns: list[tuple[str, str | None]] = []
    for index, (name, _) in enumerate(terms):
        if name not in _AGES:
            columns.append((name, ages.get(index)))
        elif index in ages:  # the `new` of `Version old new`
            columns.append(("version" if columns and columns[-1] == ("version", "old") else "", name))
    guesses = sum(index in ages for index, (name, _) in enumerate(terms) if name in _AGES)
    guesses += sum(name in (*_LISTS, "version") and not age for name, age in columns)
    if any(name == "amount" for name, _ in columns):
        kind, names = "payment", [_in_a_payment(name, age) for name, age in columns]
        is_whole = {"strike", "call_put"} <= set(names)
    else:
        kinds = {name for name, age in columns if name in _LISTS and age}
        kind, names = "".join(kinds), list(_in_a_change(columns))
        is_whole = len(kinds) < 2 and "after" in names and not {"before", "code", "expiry"}.isdisjoint(names)
        is_whole &= "call_put" not in names or kind == "series"
    named = [name for name in names if name not in ("spare", "unknown")]
    return Layout(kind, tuple(names), guesses) if is_whole and len(set(named)) == len(named) else None


def _in_a_payment(name: str, age: str | None) -> str:
    if name == "series" and age != "new":
        return "strike"
    return name if name in ("code", "expiry", "call_put", "amount", "unknown") else "spare"


def _in_a_change(columns: list[tuple[str, str | None]]) -> Iterator[str]:
    """Two versions without an age go in the order of their figures; one alone is the old one."""
    of_figures = [age for name, age in columns if age and name != "version"]
    of_versions = [age for name, age in columns if name == "version"]
    spare = [age for age in (of_figures if len(of_versions) == 2 else _AGES) if age not in of_versions]
    for name, age in columns:
        if name == "version":
            yield f"version_{_AGES[age or (spare.pop(0) if spare else 'old')]}"
        elif age:
            yield _AGES[age]
        else:
            yield "before" if name in _LISTS else name
