"""Sorts documents into events, comparing each only with those that could be of its company and time."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import product

from engine.events.likeness import codes_of, is_continuation, isins_of, name_words
from engine.events.matching import doubt_about_parting, nearness
from engine.events.verdicts import DAYS_OF_A_LONG_DELAY
from normalize.schema import Notice, day_of


@dataclass(eq=False)
class _Group:
    number: int
    documents: list[Notice]
    rivals: list["_Group"]  # earlier ones that it was held against


def grouped(notices: Iterable[Notice]) -> list[tuple[list[Notice], str | None]]:
    """Each event's documents, with any reason why it may be no event of its own."""
    groups: list[_Group] = []
    by_key: dict[Hashable, set[_Group]] = {}
    for notice in sorted((notice for notice in notices if notice.kind != "other"), key=_precedence, reverse=True):
        period = _period(notice)
        sought = product(_sought(notice), ["any"] if period is None else [None, period - 1, period, period + 1])
        candidates = sorted({g for key in sought for g in by_key.get(key, ())}, key=lambda g: g.number)
        ranks = {group: rank for group in candidates if (rank := nearness(notice, group.documents))}
        if ranks:
            group = min(ranks, key=ranks.__getitem__)
        else:
            groups.append(group := _Group(len(groups), [], candidates))
        group.documents.append(notice)
        for key in product(_offered(notice), ["any", period]):
            by_key.setdefault(key, set()).add(group)
    return [(group.documents, _doubt(group)) for group in groups]


def _period(notice: Notice) -> int | None:
    """Documents of one event lie in the same period or in neighbouring ones."""
    day = day_of(notice)
    return day.toordinal() // DAYS_OF_A_LONG_DELAY if day else None


def _doubt(group: _Group) -> str | None:
    """An event that has its own result has taken place, so no later notice updates it."""
    rivals = (rival for rival in group.rivals if not (_has_result(rival) and _has_result(group)))
    return next(filter(None, (doubt_about_parting(group.documents[0], rival.documents) for rival in rivals)), None)


def _has_result(group: _Group) -> bool:
    return any(notice.kind == "result" for notice in group.documents)


def _precedence(notice: Notice) -> tuple[object, ...]:
    """An update must find the notice or the postponement before it, and a bare page the documents that it links."""
    is_placed = bool(notice.effective_date or (day_of(notice) and notice.event_status != "scheduled"))
    turn = (notice.issue_date or day_of(notice) or date.max).toordinal() if is_placed else 0
    return is_placed, not is_continuation(notice), -turn, -(notice.sequence or 1), fullness(notice)


def fullness(notice: Notice) -> tuple[bool, bool, bool, int, str]:
    """Ends in the content itself, so that the order in which documents are given never matters."""
    stated = sum(value is not None for _, value in notice.terms) + len(codes_of(notice)) + len(notice.reference_changes)
    content = notice.model_dump_json(exclude={"evidence", "published", "unread", "sentences"})
    return bool(notice.effective_date), bool(day_of(notice)), bool(notice.isin), stated, content


def _offered(notice: Notice) -> Iterator[Hashable]:
    yield from (*isins_of(notice), *codes_of(notice))
    for word in name_words(notice.company)[:1]:
        yield word, bool(notice.isin), bool(notice.products)
        if notice.kind == "result":
            yield word, "result"


def _sought(notice: Notice) -> Iterator[Hashable]:
    """The name counts only against a document with which there is neither an ISIN nor a product to compare."""
    yield from (*isins_of(notice), *codes_of(notice))
    for word in name_words(notice.company)[:1]:
        yield from product([word], {False, not notice.isin}, {False, not notice.products})
        if is_continuation(notice):
            yield word, "result"
