"""Dates in prose, each with its role."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token
from extract.mentions.prose.standing import Standing, standing

_DATE, _OPEN, _SAME_DAY = (rule_set(__name__, name) for name in ("date", "open_date", "same_day"))
_SAME_DAY_REACH = 120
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
    dates = [token for sentence in sentences for token in sentence.tokens if token.kind == "date"]
    for hit in (*_DATE.read(sentences), *_OPEN.read(sentences), *_SAME_DAY.read(sentences)):
        sentence, token = hit.sentence, hit.token
        if token.has("same_day"):
            token = next((date for date in reversed(dates) if 0 <= token.start - date.end < _SAME_DAY_REACH), token)
        if not token.has("same_day"):
            cue = hit.first("cue")
            role = next(role for role in cue.tagged("date") if role != "decoy") if cue else hit.gives
            weight = hit.rule.weight * next((times for words, times in _RELEVANCE if sentence.has(*words)), 1)
            yield DateMention(token, role, weight, standing(sentence, hit.index))
