"""Amounts that differ between a company's ordinary and preference shares."""

from collections.abc import Sequence
from dataclasses import replace

from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Tokens
from extract.mentions.prose.amounts import AmountMention

_PAID_ON, _TRADED = rule_set(__name__, "paid_on"), rule_set(__name__, "class_traded")


def for_the_class_traded(
    amounts: list[AmountMention], top: Tokens, sentences: Sequence[Sentence]
) -> list[AmountMention]:
    """Sets the other class's amount aside. Where the text does not say which is traded, the two are rivals."""
    sentences = [sentence for sentence in sentences if sentence.has("class.*")]
    hits = {hit.token: hit for hit in _PAID_ON.read(sentences)}
    classes = {figure: hit.part("class")[0].tagged("class") for figure, hit in hits.items()}
    if len(set(classes.values())) < 2:
        return amounts
    named = [token for token in top if token.tagged("class")] or [hit.token for hit in _TRADED.read(sentences)]
    traded = {token.tagged("class") for token in named}
    found: list[AmountMention] = []
    last = None
    for amount in amounts:
        if amount.figure in classes:
            # In `a dividend of 1.14 per ordinary and 1.20 per preference share`, one word names both.
            is_twin = last and hits[last.figure].sentence is hits[amount.figure].sentence and amount.role == "unnamed"
            last = amount = replace(amount, role=last.role, weight=last.weight) if last and is_twin else amount
            if len(traded) == 1 and classes[amount.figure] not in traded:
                amount = replace(amount, role="decoy")
        found.append(amount)
    return found
