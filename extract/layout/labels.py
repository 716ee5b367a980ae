"""The labels of Eurex's form. Without borders or spacing, only their wording shows where one ends."""

import re
from functools import cache, lru_cache

from extract.language.vocabulary import Phrase, vocabulary

_LONGEST = 70


def is_label(text: str) -> bool:
    return _stems(text) in _labels()


def begins_label(text: str) -> bool:
    """Whether it is a label or the first words of one."""
    return _stems(text) in _beginnings()


def run_on(above: str, below: str) -> str:
    space = "" if is_broken_word(above.rpartition(" ")[2], below.partition(" ")[0]) else " "
    return f"{above}{space}{below}".strip()


def is_broken_word(start: str, rest: str) -> bool:
    """A cell too narrow for a word breaks it without a hyphen."""
    if not (len(start) > 7 and start.isalpha() and rest.isalpha() and rest.islower()):
        return False
    knows = vocabulary().lexicon.knows
    return knows(start + rest) and (len(start) > 11 or not (knows(start) and knows(rest)))


@lru_cache(maxsize=2000)
def _stems(text: str) -> Phrase:
    words = re.findall(r"[^\W_]+|&", text) if len(text) < _LONGEST else []
    return tuple(map(vocabulary().lexicon.stem_of, words))


@cache
def _labels() -> frozenset[Phrase]:
    concepts = vocabulary().concepts
    return frozenset(phrase for phrase, tags in concepts.items() if any(tag.startswith("label.") for tag in tags))


@cache
def _beginnings() -> frozenset[Phrase]:
    return frozenset(label[:end] for label in _labels() for end in range(1, len(label) + 1))
