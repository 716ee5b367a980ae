"""Worked examples, whose prices, R-factors and rows look like a result's but are made up."""

from collections.abc import Iterator, Sequence

from extract.language.rules import rule_set
from extract.language.sentences import Sentence

_EXAMPLE = rule_set(__name__, "example")
_MOST_SENTENCES = 8


def read_examples(sentences: Sequence[Sentence]) -> Iterator[Sentence]:
    """An example runs to the end of the first paragraph that has a figure. Below a result's heading there is none."""
    left, has_figures = 0, False
    for sentence in sentences:
        if sentence.has("result"):
            return
        if not left and not sentence.has("example", "supposing"):
            continue
        role = _EXAMPLE.gives(sentence, 0)
        if role == "opens":
            left, has_figures = _MOST_SENTENCES, False
        elif role == "ends" or (role is None and has_figures and sentence.tokens[0].starts_block):
            left = 0
        if left:
            left -= 1
            has_figures |= sentence.has("MONEY", "DECIMAL")
            sentence.mark("SUPPOSED", range(len(sentence.tokens)))
            yield sentence
