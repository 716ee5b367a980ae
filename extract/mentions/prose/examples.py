"""Worked examples, whose prices, R-factors and rows look like a result's but are made up."""

from collections.abc import Iterator, Sequence

from extract.language.rules import rule_set
from extract.language.sentences import Sentence

_EXAMPLE = rule_set(__name__, "example")
_MOST_SENTENCES = 8


def read_examples(sentences: Sequence[Sentence]) -> Iterator[Sentence]:
    """An example runs for as long as it calculates. Once a result has begun, its figures are the real ones."""
    left, has_figures = 0, False
    for sentence in sentences:
        role = _EXAMPLE.gives(sentence, 0)
        goes_on = role == "subjunctive" or (role == "calculates" and not sentence.tokens[0].starts_block)
        if role == "opens":
            left, has_figures = _MOST_SENTENCES, False
        elif role == "ends" or (has_figures and not goes_on):
            left = 0
        if sentence.has("result") or (not left and sentence.has("r_factor", "'r") and sentence.has("PRECISE")):
            return
        if left:
            left -= 1
            has_figures |= sentence.has("MONEY", "DECIMAL")
            sentence.mark("SUPPOSED", range(len(sentence.tokens)))
            yield sentence
