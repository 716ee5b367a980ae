"""What the screen sees of a sentence: its words with names and figures left out, their pieces, and its concepts."""

import re
import tomllib
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from importlib.resources import files
from itertools import combinations, pairwise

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
_PIECE = 5
# These say too little to be worth a pair.
_UNPAIRED = frozenset({"function", "of", "for", "into", "article", "and", "number_word", "legal_form", "listed_code"})
_MOST_PAIRED = 24


def plain_words(tokens: Tokens, own: Collection[str] = ()) -> list[str]:
    """`own` are the words of the company's name. Any other name is known by its legal form."""
    words: list[str] = []
    in_name = False
    for token in reversed(tokens):
        is_own = token.kind == "word" and not token.text.islower() and fold(token.text) in own
        in_name = token.has("legal_form") or is_own or (in_name and is_name_word(token))
        for word in [_NAME] if in_name else reversed(_words_of(token)):
            words += [] if word in (_NAME, _CODE) and words[-1:] == [word] else [word]
    return words[::-1]


def _words_of(token: Token) -> list[str]:
    if token.kind == "word":
        return [_CODE] if token.is_code else [fold(part.text) for part in token.parts or [token]]
    return [_STAND_INS[token.kind]] if token.kind in _STAND_INS else [token.text] * (token.text in ",:?=")


def concepts_of(tokens: Tokens) -> list[str]:
    """One family stands for all actions, and one for all products."""
    found = {_family(tag) for token in tokens for tag in token.tags if tag not in _UNPAIRED}
    found |= {_CODE if token.is_code else _STAND_INS.get(token.kind, "") for token in tokens}
    return sorted(found - {""})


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


def features(words: list[str], concepts: list[str]) -> Iterator[str]:
    for word in words:
        yield from features_of_word(word)
    yield from map(" ".join, pairwise(["^", *map(stem, words), "$"]))
    cues = sorted({cue for word in words for cue in cues_of(word)})
    yield from (f"#{concept}" for concept in concepts)
    yield from (f"!{cue}" for cue in cues)
    yield from (f"!{one}+{other}" for one, other in combinations(cues, 2))
    yield from (f"!{cue}+#{concept}" for cue in cues for concept in concepts)
    yield from (f"#{one}+{other}" for one, other in combinations(concepts[:_MOST_PAIRED], 2))
