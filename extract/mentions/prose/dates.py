"""Dates in prose, each with its role."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, read_by
from extract.mentions.prose.standing import Standing, standing

_DATE, _OPEN, _SAME_DAY = (rule_set(__name__, name) for name in ("date", "open_date", "same_day"))
_SAME_DAY_REACH = 120
_NAMED_ROLES = ("last_cum", "ex", "record", "payment", "last_trading")
# A date counts for more the nearer its sentence is to the contracts' adjustment.
_RELEVANCE = ((("adjusted",), 4), (("contract", "type.*", "method.fair_value", "action.*", "hint.name_change"), 2))


@dataclass(frozen=True)
class DateMention:
    date: Token
    """A date, or the words that say that it is still to be announced."""
    role: str
    """One of a Notice's roles; or `effective`, `removal`, or a reason why the date is none of the event's."""
    weight: float
    standing: Standing
    is_new: bool = False
    """Whether its sentence moves the event to it."""


def read_dates(sentences: Sequence[Sentence]) -> Iterator[DateMention]:
    found = list(_dates_by_rule(sentences))
    is_close_out = any(sentence.has("method.fair_value", "closed_out") for sentence in sentences)
    lacks_its_day = is_close_out and all(mention.role != "settlement" for mention in found)
    for mention in found:
        yield replace(mention, role="settlement") if lacks_its_day and mention.role == "some_settlement" else mention


def _dates_by_rule(sentences: Sequence[Sentence]) -> Iterator[DateMention]:
    dates = [token for sentence in sentences for token in sentence.tokens if token.kind == "date"]
    in_turn = [mention for sentence in sentences if sentence.has("DATE") for mention in _in_turn(sentence)]
    yield from in_turn
    for hit in (*_DATE.read(sentences), *_OPEN.read(sentences), *_SAME_DAY.read(sentences)):
        sentence, token = hit.sentence, hit.token
        if token.has("same_day"):
            token = next((date for date in reversed(dates) if 0 <= token.start - date.end < _SAME_DAY_REACH), token)
        if not token.has("same_day") and all(token is not mention.date for mention in in_turn):
            cue = hit.first("cue")
            role = next(role for role in cue.tagged("date") if role != "decoy") if cue else hit.gives
            weight = hit.rule.weight * next((times for words, times in _RELEVANCE if sentence.has(*words)), 1)
            yield DateMention(token, role, weight, standing(sentence, hit.index))


def _in_turn(sentence: Sentence) -> Iterator[DateMention]:
    """`The ex date and the record date are 3 May and 6 May.`"""
    places = [index for index, token in enumerate(sentence.tokens) if token.kind == "date"]
    labels = sentence.tokens[: places[0]] if len(places) > 1 else ()
    roles = [role for label in labels for role in label.tagged("date") if role in _NAMED_ROLES]
    between = sentence.tokens[places[0] : places[-1]] if roles else ()
    is_list = all(token.kind == "date" or token.text == "," or token.has("and") for token in between)
    if roles and is_list and len(roles) == len(places):
        for role, index in zip(roles, places, strict=True):
            yield DateMention(read_by("date.in_turn", sentence.tokens[index]), role, 3, standing(sentence, index))
