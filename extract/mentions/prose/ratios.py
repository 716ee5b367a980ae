"""Statements of how many shares come for how many."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import cast

from extract.language.rules import Hit, rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, join, places_of, read_by
from extract.mentions.prose.ratio_words import RatioMention, Sense, read_worded_ratios
from extract.mentions.prose.standing import Standing, standing

_TOPIC, _PAIR, _SINGLE, _FORMULA, _COUNT, _PAR = (
    rule_set(__name__, name) for name in ("topic", "pair", "single_ratio", "formula", "share_count", "par_values")
)
_OLD_COUNT = ("count_before", "old")
_MOST_COUNTS = 20
_COUNTS_APART = 120


def read_ratios(sentences: Sequence[Sentence], company: str) -> Iterator[RatioMention]:
    yield from _counts_before_and_after(sentences)
    about_bonds = False
    for sentence in sentences:
        topic = (
            _TOPIC.gives(sentence, 0)
            if about_bonds or sentence.has("COUNT", "PAIR", "other_security", "article")
            else None
        )
        about_bonds = topic == "bonds" or (about_bonds and topic is None)
        if about_bonds or topic == "aside":
            sentence.mark("SET_ASIDE", _PAIR.places(sentence))
            continue
        yield from map(_pair, _PAIR.read([sentence]))
        worded = [] if topic == "delivery" else list(read_worded_ratios(sentence, company))
        yield from worded or map(_single, _SINGLE.read([sentence]))
        for hit in (*_FORMULA.read([sentence]), *_PAR.read([sentence])):
            yield _mention(hit, hit.token, hit.part("second")[0], cast(Sense, hit.gives))


def _single(hit: Hit) -> RatioMention:
    """So many shares for one, or for a hundred."""
    hundred = Token("number", "100", hit.token.start, hit.token.end)
    return (
        _mention(hit, hundred, hit.token, "additional")
        if hit.gives == "percent"
        else _mention(hit, None, hit.token, "stated")
    )


def _pair(hit: Hit) -> RatioMention:
    first, second = (hit.token, hit.part("second")[0]) if hit.part("second") else hit.token.parts[::2]
    if hit.gives == "new_first":
        first, second = second, first
    return _mention(hit, first, second, "stated" if hit.gives.endswith("first") else cast(Sense, hit.gives))


def _mention(hit: Hit, held: Token | None, received: Token, sense: Sense) -> RatioMention:
    end = hit.captures["second"].stop if "second" in hit.captures else hit.index + 1
    place = read_by(hit.rule.name, join(hit.sentence.tokens[hit.index : end]))
    return RatioMention(held, received, sense, place, standing(hit.sentence, hit.index, end))


def _counts_before_and_after(sentences: Sequence[Sentence]) -> Iterator[RatioMention]:
    """The small table beside an R-factor: the number of shares old, and new. Its cells may part sentences."""
    labels = (s.tokens[i] for s in sentences if s.has(*_OLD_COUNT) for i in places_of(s.tokens, *_OLD_COUNT))
    if not any(label.has("count_before") or label.text[0].isupper() for label in labels):
        return
    tokens = [token for sentence in sentences for token in sentence.tokens]
    for one, other in pairwise(list(_COUNT.read([Sentence(tokens)]))[:_MOST_COUNTS]):
        before, after = (one, other) if one.gives == "before" else (other, one)
        if before.gives == "before" != after.gives and other.token.start - one.token.end < _COUNTS_APART:
            update = next(sentence.update for sentence in sentences if sentence.tokens[-1].end >= one.token.end)
            place = read_by(after.rule.name, join(tokens[one.captures["label"].start : other.index + 1]))
            yield RatioMention(before.token, after.token, cast(Sense, after.gives), place, Standing(update))
