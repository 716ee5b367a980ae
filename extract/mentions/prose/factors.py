"""Printed R-factors and exchange rates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token
from extract.mentions.prose.standing import Standing, standing

_FACTOR, _RATE = rule_set(__name__, "r_factor"), rule_set(__name__, "exchange_rate")
_LABEL_REACH = 4


@dataclass(frozen=True)
class FigureMention:
    figure: Token
    standing: Standing
    owners: tuple[Token, ...] = ()
    """The codes or the name between an R-factor's label and its figure."""


def read_r_factors(sentences: Sequence[Sentence]) -> Iterator[FigureMention]:
    """A label may stand at the end of the sentence before. A result's factor replaces one that was announced."""
    in_result = False
    for before, sentence in pairwise([Sentence([]), *sentences]):
        in_result |= sentence.has("result")
        label = before.tokens[-_LABEL_REACH:]
        if any(token.has("r_factor") for token in label) and sentence.has("NUMBER"):
            sentence = Sentence([*label, *sentence.tokens], sentence.update)
        else:
            label = ()
        for hit in _FACTOR.read([sentence]):
            if hit.index >= len(label):
                status = standing(sentence, hit.index)
                yield FigureMention(
                    hit.token, replace(status, revised=status.revised or in_result), (*hit.part("owner"),)
                )


def read_exchange_rates(sentences: Sequence[Sentence]) -> Iterator[FigureMention]:
    for hit in _RATE.read(sentences):
        yield FigureMention(hit.token, standing(hit.sentence, hit.index))
