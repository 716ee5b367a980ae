"""Statements of how many shares come for how many."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from extract.mentions.names import name_words, same_company
from extract.mentions.quantities import Quantity, is_count, read_quantities
from extract.mentions.sentences import Sentence, any_has
from extract.mentions.standing import Standing, standing
from extract.mentions.tokens import Token, Tokens, at, join

Sense = Literal["stated", "additional", "total", "new_count", "bare", "subscription"]
_SURE_MARGIN = 3
_RATIO_ACTIONS = (
    "split",
    "reverse_split",
    "bonus_issue",
    "stock_dividend",
    "rights_issue",
    "spin_off",
    "merger",
    "takeover",
)
_RATIO_WORDS = (
    "ratio",
    "subscription_ratio",
    *(f"{family}.{a}" for a in _RATIO_ACTIONS for family in ("action", "hint")),
)


@dataclass(frozen=True)
class RatioMention:
    """In a `bare` or `subscription` mention, `held` and `received` are merely the first and second number."""

    held: Token | None
    received: Token
    sense: Sense
    place: Token
    standing: Standing
    received_name: Token | None = None


def read_ratios(sentences: Sequence[Sentence], company: str) -> Iterator[RatioMention]:
    yield from _counts_before_and_after(sentences)
    about_bonds = False
    for sentence in sentences:
        about_bonds = sentence.has("other_security") or (about_bonds and not sentence.has("share", *_RATIO_WORDS[2:]))
        if about_bonds or sentence.has("aside"):
            continue
        if sentence.has(*_RATIO_WORDS):
            yield from _pairs(sentence)
        worded = (
            []
            if sentence.has("delivery", "size") and not sentence.has(*_RATIO_WORDS[:2])
            else list(_worded(sentence, company))
        )
        yield from worded or _single_figures(sentence)


def _pairs(sentence: Sentence) -> Iterator[RatioMention]:
    """`3:1`, `3 zu 1` and `3-for-1`."""
    tokens = sentence.tokens
    for index, token in enumerate(tokens):
        link, second, beyond = (at(tokens, index + step) for step in (1, 2, 3))
        lead = sentence.before(index, 5)
        if token.kind == "pair" and not link.has("clock"):
            first, second, end = token.parts[0], token.parts[-1], index + 1
        elif is_count(token) and is_count(second) and link.text in ("for", "für", "zu", "to"):
            first, end = token, index + 3
            if not (any_has(lead, "ratio", "subscription_ratio") or link.gap == "-" or beyond.has(*_RATIO_WORDS)):
                continue
        else:
            continue
        place, status = join(tokens[index:end]), standing(sentence, index, end)
        order = _stated_order(tokens[end : end + 7]) or _stated_order(lead)
        if order == "old first":
            yield RatioMention(first, second, "stated", place, status)
        elif order or (token.kind != "pair" and link.text in ("for", "für")):
            yield RatioMention(second, first, "stated", place, status)
        else:
            yield RatioMention(
                first, second, "subscription" if sentence.has("subscription_ratio") else "bare", place, status
            )


def _stated_order(tokens: Tokens) -> str | None:
    """`(old:new)` beside a pair."""
    words = [token for token in tokens if not token.has("share")]
    for first, link, second in zip(words, words[1:], words[2:], strict=False):
        if link.text in (":", "/", "zu", "to", "for"):
            if first.has("old") and second.has("new"):
                return "old first"
            if first.has("new") and second.has("old"):
                return "new first"
    return None


def _worded(sentence: Sentence, company: str) -> Iterator[RatioMention]:
    """Pairs off the counts of shares; the words around each say which is held and which received."""
    quantities = list(read_quantities(sentence))[:12]
    holding = {quantity: _how_surely_held(sentence, quantity, company) for quantity in quantities}
    ranked = []
    for first, second in combinations(quantities, 2):
        held, received = sorted((first, second), key=lambda quantity: -holding[quantity])
        margin = holding[held] - holding[received]
        if (
            margin >= 1.5
            and received.count
            and "entitlement" not in received.qualities
            and _are_linked(sentence, held, received)
        ):
            ranked.append((margin - (second.start - first.end) / 4 - (held.count is None), margin, held, received))
    used: set[Quantity] = set()
    for _, margin, held, received in sorted(ranked, key=lambda entry: -entry[0]):
        if received.count and not used & {held, received}:
            used |= {held, received}
            start, end = min(held.start, received.start), max(held.end, received.end)
            sense: Sense = "additional" if "additional" in received.qualities else "stated"
            yield RatioMention(
                held.count,
                received.count,
                sense if margin >= _SURE_MARGIN else "bare",
                join(sentence.tokens[start:end]),
                standing(sentence, received.start, received.end),
                received.name,
            )


def _cues(sentence: Sentence, quantity: Quantity) -> Tokens:
    """The words that govern a quantity: `for`, `for each`, `into`."""
    own = sentence.tokens[quantity.start : quantity.start + (quantity.count is None)]
    lead = sentence.before(quantity.start, 3)
    while lead and lead[-1].has("additional", "superseded", "revised", "approximate"):
        lead = lead[:-1]
    return [*lead[-1 - any_has(lead[-1:], "each") :], *own]


def _how_surely_held(sentence: Sentence, quantity: Quantity, company: str) -> float:
    cues = _cues(sentence, quantity)
    score = 0.0
    if any_has(cues, "into") and not any_has(cues[-1:], "per"):
        score -= 2
    elif any_has(cues, "per"):
        score += 3.5
    else:
        score += 2 * any_has(cues, "for") + (3 if quantity.count is None else 1) * any_has(cues, "each")
    if "entitlement" in quantity.qualities:
        score += 2
    score += 3 * ("old" in quantity.qualities) - 3 * bool(quantity.qualities & {"new", "additional"})
    if quantity.name and company and name_words(quantity.name.text):
        score += 1.5 if same_company(quantity.name.text, company) else -1.5
        score += 0.5 * (quantity.name.text.split() == company.split())
    return score


def _are_linked(sentence: Sentence, held: Quantity, received: Quantity) -> bool:
    """Two counts are a ratio only if a word relates them, and not where the held one is the `per share` of a price."""
    before = [token for token in sentence.before(held.start, 3) if not token.has("amount.cash_per_share")]
    if held.count is None and at(before, len(before) - 1).kind == "money":
        adds_cash = any_has(sentence.tokens[received.end : held.start], "and", "on_top") and received.start < held.start
        if not adds_cash and not any_has(sentence.after(held.end - 1, 2), "and", "on_top"):
            return False
    if sentence.has("basket"):
        return any_has(_cues(sentence, held), "per") and not sentence.has("composition")
    if any_has(_cues(sentence, held), "per", "for", "each"):
        return True
    return (
        any_has(_cues(sentence, received), "into", "for", "each")
        or "old" in held.qualities
        or "entitlement" in held.qualities
        or bool(received.qualities & {"new", "additional"})
    )


def _single_figures(sentence: Sentence) -> Iterator[RatioMention]:
    """`an exchange ratio of 1.6`."""
    tokens = sentence.tokens
    for index, token in enumerate(tokens):
        if token.has("ratio") and token.text.lower() not in ("basis", "proportion"):
            place = index + 1
            while at(tokens, place).has("of", "revised") or at(tokens, place).text in (":", "="):
                place += 1
            figure = at(tokens, place)
            if figure.kind == "number" and at(tokens, place + 1).text not in ("for", "für", "zu", "to", ":", "/", "%"):
                yield RatioMention(
                    None, figure, "stated", join(tokens[index : place + 1]), standing(sentence, place, place + 1)
                )


def _counts_before_and_after(sentences: Sequence[Sentence]) -> Iterator[RatioMention]:
    """The small table beside an R-factor: the number of shares old, and new."""
    tokens = [token for sentence in sentences for token in sentence.tokens]
    senses: dict[str, Sense] = {"count_after": "total", "count_new": "new_count", "count_added": "additional"}
    counts = []
    for index, token in enumerate(tokens):
        if token.has("count_before", *senses):
            for place, following in enumerate(tokens[index + 1 : index + 9], index + 1):
                if following.kind == "number":
                    counts.append((index, place))
                if (
                    following.kind not in ("word", "mark")
                    or following.text in ("+", "/", ".")
                    or following.has("count_before", *senses)
                ):
                    break
    for one, other in zip(counts, counts[1:], strict=False):
        before, after = (one, other) if tokens[one[0]].has("count_before") else (other, one)
        sense = next((sense for tag, sense in senses.items() if tokens[after[0]].has(tag)), None)
        if sense and tokens[before[0]].has("count_before") and other[0] - one[1] < 8:
            update = next(sentence.update for sentence in sentences if sentence.tokens[-1].end >= tokens[one[0]].end)
            yield RatioMention(
                tokens[before[1]], tokens[after[1]], sense, join(tokens[one[0] : other[1] + 1]), Standing(update)
            )
