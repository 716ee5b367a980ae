"""Amounts of money, each with the words that say what it is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from extract.language.names import is_name_word
from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, join
from extract.mentions.prose.standing import Standing, standing

_ASIDE, _CLOSING, _TERM, _BASIS, _MANNER, _SETTLEMENT = (
    rule_set(__name__, name) for name in ("aside", "closing_price", "term", "basis", "manner", "intrinsic_value")
)


@dataclass(frozen=True)
class AmountMention:
    figure: Token
    role: str
    """A member of the `amount` family of concepts, `range` for an end of one, or `unnamed` where no word says."""
    standing: Standing
    weight: float = 1
    per: str | None = None
    """`old_share` or `new_share` where the text says which, and `unknown` where it does in unknown words."""
    manner: frozenset[str] = frozenset()
    """All that the rules of the set `manner` say of it."""
    owner: Token | None = None
    """For a closing price, the name between the label and the figure."""


def read_amounts(sentences: Sequence[Sentence]) -> Iterator[AmountMention]:
    for sentence in (sentence for sentence in sentences if sentence.has("MONEY", "amount.*", "method.fair_value")):
        taken = []
        for hit in (*_SETTLEMENT.read([sentence]), *_CLOSING.read([sentence])):
            owner = [token for token in hit.part("owner") if is_name_word(token) or token.has("basket")]
            if hit.index not in taken:
                taken.append(hit.index)
                yield AmountMention(
                    hit.token, hit.gives, standing(sentence, hit.index), owner=join(owner) if owner else None
                )
        for hit in _ASIDE.read([sentence]):
            if hit.index not in taken:
                taken.append(hit.index)
                yield AmountMention(hit.token, "range" if hit.gives == "range" else "decoy", Standing(sentence.update))
        sentence.mark("TAKEN", taken)
        yield from _terms(sentence)


def _terms(sentence: Sentence) -> Iterator[AmountMention]:
    """The tightest rule goes first, for all amounts, and a word that has named one amount names no other."""
    tokens, places = sentence.tokens, list(_TERM.places(sentence))[:16]
    standings = {index: standing(sentence, index) for index in places}
    roles: dict[int, tuple[str, float]] = {}
    for rule in _TERM.rules:
        for index in (index for index in places if index not in roles and not standings[index].superseded):
            if hit := rule.match(sentence, index, index + 1):
                cue = hit.first("cue")
                roles[index] = cue.tagged("amount")[0] if cue else rule.gives, rule.weight
                tokens[index].rule = rule.name
                sentence.mark("TAKEN", hit.captures.get("cue", ()))
    for index in (index for index in places if index in roles or tokens[index].kind == "money"):
        role, weight = roles.get(index, ("unnamed", 1))
        manner = frozenset(rule.gives for rule in _MANNER.rules if rule.match(sentence, index, index + 1))
        yield AmountMention(tokens[index], role, standings[index], weight, _BASIS.gives(sentence, index), manner)
