"""Whether two documents concern the same corporate action, how sure that is, and which of them is the later."""

from collections.abc import Sequence
from datetime import date
from typing import Literal

from engine.events.likeness import (
    codes_of,
    families,
    isins_of,
    name_words,
)
from engine.events.verdicts import DAYS_BETWEEN_TWINS, Verdict, verdict_on
from normalize.schema import Notice, day_of

__all__ = [
    "Relation",
    "distance",
    "doubt_about_joining",
    "doubt_about_parting",
    "families",
    "match_keys",
    "name_words",
    "nearness",
    "relation",
]

Relation = Literal["twin", "earlier", "later", "related"]


def match_keys(notice: Notice) -> set[str]:
    if notice.kind == "other":
        return set()
    return {*isins_of(notice), *codes_of(notice), *name_words(notice.company)[:1]}


def distance(one: Notice, other: Notice) -> int | None:
    """None for different events; else the lower, the surer."""
    verdict = verdict_on(one, other)
    return verdict.days if verdict.is_same else None


def nearness(notice: Notice, documents: Sequence[Notice]) -> tuple[int, int] | None:
    """None unless the notice belongs to the event of these documents. Of several events, the lowest gets it."""
    found = [verdict.days for verdict in _verdicts(notice, documents) if verdict.is_same]
    # An undated document goes to the latest event that fits.
    return (min(found), -max(day_of(other) or date.min for other in documents).toordinal()) if found else None


def doubt_about_joining(notice: Notice, documents: Sequence[Notice]) -> str | None:
    """Why a notice that `nearness` joins to these documents may be of another event. None if it surely is not."""
    joins = [verdict for verdict in _verdicts(notice, documents) if verdict.is_same]
    return min(joins, key=lambda verdict: (bool(verdict.doubt), verdict.days)).doubt if joins else None


def doubt_about_parting(notice: Notice, documents: Sequence[Notice]) -> str | None:
    """Why a notice that `nearness` keeps from these documents may yet be of their event."""
    return next((v.doubt for v in _verdicts(notice, documents) if v.doubt and not v.is_same), None)


def _verdicts(notice: Notice, documents: Sequence[Notice]) -> list[Verdict]:
    """An undated document never links two that are dated."""
    dated = [other for other in documents if day_of(other)] if day_of(notice) else []
    return [verdict_on(notice, other) for other in dated or documents]


def relation(notice: Notice, other: Notice) -> Relation:
    """What `other` is to `notice`. A twin is the same issue in the other language, or another copy of it."""
    if notice.kind != other.kind:
        return "later" if other.kind == "result" else "earlier"
    if notice.sequence and other.sequence:
        return _by_sign(other.sequence - notice.sequence)
    if notice.issue_date and other.issue_date:
        days = (other.issue_date - notice.issue_date).days
        if notice.language != other.language and abs(days) <= DAYS_BETWEEN_TWINS:
            days = 0
        return _by_sign(days or (other.sequence or 1) - (notice.sequence or 1))
    same_issue = (notice.sequence, notice.issue_date) == (other.sequence, other.issue_date)
    return "twin" if same_issue and notice.language != other.language else "related"


def _by_sign(lead: int) -> Relation:
    return "twin" if lead == 0 else "later" if lead > 0 else "earlier"
