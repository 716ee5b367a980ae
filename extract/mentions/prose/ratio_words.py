"""Ratios in words: `three new shares for every ten held`."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from extract.language.names import name_words, same_company
from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, join, read_by
from extract.mentions.prose.quantities import Quantity, read_quantities
from extract.mentions.prose.standing import Standing, standing

Sense = Literal["stated", "additional", "total", "new_count", "bare", "subscription", "par_values"]

_GOVERNED, _LINK = rule_set(__name__, "governed"), rule_set(__name__, "worded_ratio")
# How strongly each quality says that the shares are those held.
_HELD_BY_QUALITY = {("entitlement",): 2, ("old",): 3, ("new", "additional"): -3}
_OF_SHARES = ("share", "entitlement", "old", "new", "additional", "legal_form")
_LEAST_MARGIN, _SURE_MARGIN = 1.5, 3


@dataclass(frozen=True)
class RatioMention:
    """In a `bare` or `subscription` mention, `held` and `received` are merely the first and second number.

    In `par_values` they are the old and the new par value.
    """

    held: Token | None
    received: Token
    sense: Sense
    place: Token
    standing: Standing
    received_name: Token | None = None
    is_exchange: bool = False
    """Whether the words say that the shares held are given up."""


def read_worded_ratios(sentence: Sentence, company: str) -> Iterator[RatioMention]:
    """Pairs off the counts of shares; the words around each say which is held and which received."""
    if not sentence.has(*_OF_SHARES) or not sentence.has("COUNT", "article"):
        return
    quantities = list(read_quantities(sentence))[:12]
    holding = {quantity: _how_surely_held(sentence, quantity, company) for quantity in quantities}
    ranked = []
    for (one, first), (other, second) in combinations(enumerate(quantities), 2):
        held, received = sorted((first, second), key=lambda quantity: -holding[quantity])
        between = sentence.tokens[first.end : second.start]
        margin = holding[held] - holding[received] + (held is first and any(t.has("into") for t in between[-1:]))
        if margin >= _LEAST_MARGIN and (rule := _link(sentence, held, received)):
            apart = len(between) / 4 + 2 * (other - one - 1) + any(token.kind == "money" for token in between)
            apart *= 0 if held.count and "entitlement" in held.qualities and not held.count.has("article") else 1
            ranked.append((min(margin, 4) - apart - (held.count is None), margin, held, received, rule))
    used: set[Quantity] = set()
    for _, margin, held, received, rule in sorted(ranked, key=lambda entry: -entry[0]):
        if received.count and not used & {held, received}:
            used |= {held, received}
            place = join(sentence.tokens[min(held.start, received.start) : max(held.end, received.end)])
            sense: Sense = "additional" if "additional" in received.qualities else "stated"
            status = standing(sentence, received.start, received.end)
            sense = sense if margin >= _SURE_MARGIN else "bare"
            place = read_by(rule, place)
            yield RatioMention(held.count, received.count, sense, place, status, received.name, sentence.has("swapped"))


def _how_surely_held(sentence: Sentence, quantity: Quantity, company: str) -> float:
    governed = _GOVERNED.at(sentence, quantity.start)
    score = governed.rule.weight if governed else 0
    score += sum(weight for names, weight in _HELD_BY_QUALITY.items() if quantity.qualities.intersection(names))
    if quantity.name and company and name_words(quantity.name.text):
        score += 1.5 if same_company(quantity.name.text, company) else -1.5
        score += 0.5 * (quantity.name.text.split() == company.split())
    return score


def _link(sentence: Sentence, held: Quantity, received: Quantity) -> str | None:
    """The rule by which two counts are a ratio, if any. It sees each of the two as one token."""
    is_fraction = [q.count is not None and q.count.text[:2] in ("0.", "0,", "O.", "O,") for q in (held, received)]
    if not received.count or "entitlement" in received.qualities or all(is_fraction):
        return None
    tokens = list(sentence.tokens)
    for quantity, role in sorted(((held, "HELD"), (received, "RECEIVED")), key=lambda pair: -pair[0].start):
        whole = join(tokens[quantity.start : quantity.end])
        whole.tags = quantity.qualities & {"old", "new", "additional", "entitlement"} | {role}
        whole.tags |= {"NAMED"} if quantity.name else set()
        whole.tags |= set() if quantity.count else {"UNCOUNTED"} | tokens[quantity.start].tags
        tokens[quantity.start : quantity.end] = [whole]
    hit = next(_LINK.read([Sentence(tokens)]), None)
    return hit.rule.name if hit else None
