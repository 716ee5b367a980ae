"""Counts of shares in prose: `three new X shares`, `je fünf gehaltene Aktien der Y AG`, `each share`."""

from collections.abc import Iterator
from dataclasses import dataclass

from extract.language.names import is_name_word, name_from
from extract.language.rules import Hit, rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, at, join, read_by

_QUANTITY, _OWNER, _HELD = (rule_set(__name__, name) for name in ("quantity", "share_of", "held"))


@dataclass(frozen=True)
class Quantity:
    count: Token | None
    """None in `each share`."""
    start: int
    end: int
    name: Token | None
    qualities: frozenset[str]
    """The concepts of its adjectives and noun."""


def read_quantities(sentence: Sentence) -> Iterator[Quantity]:
    end = 0
    for index in _QUANTITY.places(sentence):
        if index >= end and (hit := _QUANTITY.at(sentence, index)) and hit.gives != "nothing":
            quantity = _quantity(hit)
            end = quantity.end
            yield quantity


def _quantity(hit: Hit) -> Quantity:
    sentence, start, tokens = hit.sentence, hit.index, hit.sentence.tokens
    end = max([start + 1, *(place.stop for place in hit.captures.values())])
    name = _name_in(hit.part("words"))
    if hit.part("noun") and not name and (owner := _OWNER.at(sentence, start, end)):
        first = owner.captures["name"].start
        name = name_from(tokens, first)
        name = tokens[first : first + len(name) + (at(tokens, first + len(name)) in owner.part("number"))]
        end = first + len(name) if name else end
    qualities = {tag for token in tokens[start + 1 : end] for tag in token.tags}
    qualities |= {rule.gives for rule in _HELD.rules if rule.match(sentence, start, end)}
    count = None if hit.token.has("each", "per") else hit.token
    return Quantity(count, start, end, read_by(hit.rule.name, join(name)) if name else None, frozenset(qualities))


def _name_in(modifiers: Tokens) -> Tokens:
    for index, token in enumerate(modifiers):
        hyphenated = at(modifiers, index + 1).gap == "-"
        is_adjective = token.has("old", "new", "additional") or token.text in ("Namen", "Inhaber")
        starts_name = (is_name_word(token) and not is_adjective) or (hyphenated and not token.tags)
        if starts_name and (name := name_from(modifiers, index)):
            return modifiers[index:] if at(modifiers, index + len(name)).kind == "number" else name
        if at(modifiers, index + 1).has("legal_form"):
            return name_from(modifiers, index, certain=True)
    return ()
