"""The queue: search, filters and paging in a time that does not grow with the archive.

One FTS5 table holds each document's words and its filter values. Its rowid is the effective date followed by the
document's id, so FTS5 yields matches already in queue order and stops after one page: nothing is sorted or counted.
"""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

from sqlalchemy import func, select, text
from sqlalchemy.orm import Session

from eurex_notices.desk import clock
from eurex_notices.desk.status import UNDER_REVIEW, Status
from eurex_notices.desk.store.records import MAX_INTEGER
from eurex_notices.desk.store.tables import StoredDocument

View = Literal["open", "confirmed", "unreadable", "dismissed", "unpacked", "all"]
FindingsFilter = Literal["errors", "warnings", "clean"]

PAGE_SIZE = 50
COUNT_CAP = 999
VIEWS: dict[View, tuple[Status, ...]] = {
    "open": (Status.READING, *UNDER_REVIEW),
    "confirmed": (Status.CONFIRMED,),
    "unreadable": (Status.UNREADABLE,),
    "dismissed": (Status.DISMISSED,),
    "unpacked": (Status.UNPACKED,),
    "all": tuple(status for status in Status if status != Status.UNPACKED),
}
_ID_BITS = 32
_CURRENT_FOR = timedelta(14)
_MAX_SEARCH_WORDS = 12
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "ø": "oe", "å": "aa"})
# These letters are no base letter with an accent, so the index would keep them apart from their plain look-alikes.
_PLAIN = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})


@dataclass(frozen=True)
class QueueQuery:
    view: View = "open"
    q: str = ""
    kind: str | None = None
    action: str | None = None
    findings: FindingsFilter | None = None
    first_day: date | None = None
    last_day: date | None = None
    after: int | None = None
    limit: int = PAGE_SIZE


@dataclass(frozen=True)
class QueuePage:
    documents: list[StoredDocument]
    next_after: int | None


def index_document(
    session: Session, document: StoredDocument, more_words: Iterable[str] = (), event_day: date | None = None
) -> None:
    if document.position is not None:
        session.execute(text("DELETE FROM search WHERE rowid = :position"), {"position": document.position})
    document.position = _day_number(document, event_day) << _ID_BITS | document.id
    words = _spellings(
        " ".join((document.company or "", document.file, document.actions, document.products, *more_words))
    )
    session.execute(
        text("INSERT INTO search (rowid, words, facets) VALUES (:position, :words, :facets)"),
        {
            "position": document.position,
            "words": " ".join((str(document.id), *words)),
            "facets": " ".join(_facets(document)),
        },
    )


def find(session: Session, query: QueueQuery) -> QueuePage:
    """Open documents come soonest first, the backlog after the current ones. All others come latest first."""
    search = text(
        "SELECT rowid FROM search WHERE search MATCH :match AND rowid >= :low AND rowid <= :high "
        f"ORDER BY rowid {'ASC' if query.view == 'open' else 'DESC'} LIMIT :limit"
    )
    positions: list[int] = []
    for low, high in _stretches(query):
        if room := query.limit + 1 - len(positions):
            positions += session.scalars(
                search, {"match": _match_expression(query), "low": low, "high": high, "limit": room}
            )
    shown = positions[: query.limit]
    documents = session.scalars(select(StoredDocument).where(StoredDocument.position.in_(shown)))
    return QueuePage(
        sorted(documents, key=lambda document: shown.index(document.position or 0)),
        shown[-1] if len(positions) > query.limit else None,
    )


def is_empty(session: Session) -> bool:
    return session.scalar(select(StoredDocument.id).limit(1)) is None


def count(session: Session, view: View) -> int:
    """Counts no further than one past COUNT_CAP."""
    capped = select(StoredDocument.id).where(StoredDocument.status.in_(VIEWS[view])).limit(COUNT_CAP + 1)
    return session.execute(select(func.count()).select_from(capped.subquery())).scalar_one()


def next_to_review(
    session: Session, current: StoredDocument, reviewer: str, query: QueueQuery | None = None
) -> StoredDocument | None:
    """The next in the list; past its end, the first. Of open documents, only one that this reviewer can confirm."""
    query = query or QueueQuery()
    day = (day_in_queue(current) or date.max).toordinal()
    starts = (day << _ID_BITS | current.id, None) if query.view == "open" else (current.position, None)
    for after in starts:
        while True:
            page = find(session, replace(query, after=after))
            for document in page.documents:
                can_confirm = document.status in UNDER_REVIEW and document.first_reviewer != reviewer
                if document is not current and (can_confirm or query.view != "open"):
                    return document
            if (after := page.next_after) is None:
                break
    return None


def day_in_queue(document: StoredDocument) -> date | None:
    number = (document.position or 0) >> _ID_BITS
    return date.fromordinal(number) if 0 < number < date.max.toordinal() else None


def is_in_backlog(document: StoredDocument) -> bool:
    return (day_in_queue(document) or date.max) < _backlog_ends()


def _day_number(document: StoredDocument, event_day: date | None) -> int:
    """Undated documents come last in either direction; those being read come first, where the uploader sees them."""
    if day := document.effective_date or document.page_date or event_day:
        return day.toordinal()
    return date.max.toordinal() if document.status in UNDER_REVIEW else 0


def _backlog_ends() -> date:
    return clock.today() - _CURRENT_FOR


def _stretches(query: QueueQuery) -> list[tuple[int, int]]:
    """The ranges of positions that are still to come, in the order of the list."""
    low, high = 0, MAX_INTEGER
    if query.first_day or query.last_day:
        low = (query.first_day or date.min).toordinal() << _ID_BITS
        high = (query.last_day.toordinal() + 1 if query.last_day else date.max.toordinal()) << _ID_BITS
    if query.view != "open":
        return [(low, high if query.after is None else min(high, query.after - 1))]
    dated, current, undated = (day.toordinal() << _ID_BITS for day in (date.min, _backlog_ends(), date.max))
    stretches = [(0, dated - 1), (current, undated - 1), (dated, current - 1), (undated, MAX_INTEGER)]
    if (after := query.after) is not None:
        reached = next(place for place, (first, last) in enumerate(stretches) if first <= after <= last)
        stretches = [(after + 1, stretches[reached][1]), *stretches[reached + 1 :]]
    return [(max(low, first), min(high, last)) for first, last in stretches]


def _composed(words: str) -> str:
    """İ lowers to an i with a combining dot."""
    return unicodedata.normalize("NFKC", words).lower().replace("\u0307", "")


def _spellings(words: str) -> list[str]:
    """Rück is typed as Ruck or Rueck, Łódź as Lodz. The index itself drops accents."""
    words = _composed(words)
    return list(dict.fromkeys((words.translate(_PLAIN), words.translate(_SPELLED_OUT).translate(_PLAIN))))


def _facet(name: str, value: str) -> str:
    return re.sub("[^a-z]", "", name + value)


def _facets(document: StoredDocument) -> list[str]:
    facets = [_facet("view", view) for view, statuses in VIEWS.items() if document.status in statuses]
    facets += [_facet("action", action) for action in document.actions.split()]
    if document.kind:
        found = [name for name, number in (("errors", document.errors), ("warnings", document.warnings)) if number]
        facets += [_facet("kind", document.kind), *(_facet("findings", name) for name in found or ["clean"])]
    return facets


def _match_expression(query: QueueQuery) -> str:
    """Only letters and digits of the user's text get through, each word quoted, so none is FTS5 syntax."""
    filters = {"view": query.view, "kind": query.kind, "action": query.action, "findings": query.findings}
    terms = [f"facets:{_facet(name, value)}" for name, value in filters.items() if value]
    for word in re.findall(r"[^\W_]+", _composed(query.q))[:_MAX_SEARCH_WORDS]:
        terms.append("words:(" + " OR ".join(f'"{spelling}"*' for spelling in _spellings(word)) + ")")
    return " AND ".join(terms)
