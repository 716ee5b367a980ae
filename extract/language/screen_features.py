"""What the screen sees of a sentence: its words with names and figures left out, their pieces, and its concepts."""

import re
import tomllib
from collections.abc import Collection, Iterable, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from itertools import chain, combinations, pairwise

from extract.language.names import is_name_word
from extract.language.spelling import fold, stem
from extract.language.tokens import Token, Tokens

_STAND_INS = {
    "number": "<figure>",
    "money": "<amount>",
    "pair": "<ratio>",
    "date": "<date>",
    "expiry": "<expiry>",
    "isin": "<isin>",
    "other": "<address>",
    "arrow": "->",
}
_NAME, _CODE = "<name>", "<code>"
_KINDS = frozenset({*_STAND_INS.values(), _CODE})
_PIECE = 5
# These say too little to be worth a pair.
_UNPAIRED = frozenset({"function", "of", "for", "into", "article", "and", "number_word", "legal_form", "listed_code"})
_MOST_PAIRED = 24


def plain_words(tokens: Tokens, own: Collection[str] = ()) -> list[str]:
    """`own` are the words of the company's name. Any other name is known by its legal form."""
    words: list[str] = []
    in_name = False
    for token in reversed(tokens):
        is_own = token.kind == "word" and not token.text.islower() and _folded(token.text) in own
        in_name = is_own or "legal_form" in token.tags or (in_name and is_name_word(token))
        for word in (_NAME,) if in_name else _words_of(token):
            if word not in (_NAME, _CODE) or not words or words[-1] != word:
                words.append(word)
    return words[::-1]


def _words_of(token: Token) -> Sequence[str]:
    """Last first."""
    if token.kind != "word":
        return (_STAND_INS[token.kind],) if token.kind in _STAND_INS else (token.text,) * (token.text in ",:?=")
    if token.parts:
        return [_CODE] if token.is_code else [_folded(part.text) for part in reversed(token.parts)]
    return (_CODE if token.is_code else _folded(token.text),)


_folded = lru_cache(maxsize=20_000)(fold)


def concepts_of(tokens: Tokens, words: Collection[str]) -> list[str]:
    """One family stands for all actions, and one for all products."""
    tags = frozenset[str]().union(*[token.tags for token in tokens]) - _UNPAIRED
    return sorted({*map(_family, tags), *_KINDS.intersection(words)})


@cache
def _family(tag: str) -> str:
    return "action" if tag.startswith(("action.", "hint.")) else "type" if tag.startswith(("type.", "label.")) else tag


@lru_cache(maxsize=20_000)
def features_of_word(word: str) -> tuple[str, ...]:
    """Pieces let a compound, or a word with an OCR slip, count as the words it resembles."""
    edged = f"^{word}$"
    pieces = (f"~{edged[start : start + _PIECE]}" for start in range(len(edged) - _PIECE + 1))
    return (stem(word), *(pieces if word.isalpha() else ()))


@cache
def _cue_patterns() -> dict[str, re.Pattern[str]]:
    cues = tomllib.loads(files(__package__).joinpath("screen_cues.toml").read_text("utf-8"))
    return {name: re.compile("|".join(words.replace("*", ".*").split())) for name, words in cues.items()}


@lru_cache(maxsize=20_000)
def cues_of(word: str) -> tuple[str, ...]:
    return tuple(name for name, pattern in _cue_patterns().items() if pattern.fullmatch(word))


def cues_in(words: Iterable[str]) -> frozenset[str]:
    return frozenset(chain.from_iterable(map(cues_of, words)))


def features(tokens: Tokens, words: list[str]) -> set[str]:
    cues, concepts = sorted(cues_in(words)), concepts_of(tokens, words)
    return {
        *chain.from_iterable(map(features_of_word, words)),
        *map(" ".join, pairwise(["^", *map(stem, words), "$"])),
        *[f"#{concept}" for concept in concepts],
        *[f"!{cue}" for cue in cues],
        *[f"!{one}+{other}" for one, other in combinations(cues, 2)],
        *[f"!{cue}+#{concept}" for cue in cues for concept in concepts],
        *[f"#{one}+{other}" for one, other in combinations(concepts[:_MOST_PAIRED], 2)],
    }
