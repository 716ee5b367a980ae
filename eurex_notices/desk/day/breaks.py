"""Breaks from night to night: each stays open until a book mends it or a reviewer explains it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from eurex_notices.books.csv_output import csv_text
from eurex_notices.desk import clock
from eurex_notices.desk.adjusting.wording import for_the_desk
from eurex_notices.desk.day.dossier import digest
from eurex_notices.desk.day.touching import neighbours
from eurex_notices.desk.store.day_tables import BookVersion, Break
from eurex_notices.desk.store.records import SYSTEM, record
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent

UNCHECKED = "unchecked"
"""The kind of break that stands for a book which could not be compared."""
FIGURES = ("product", "expiry", "call_put", "strike", "version", "contract_size", "underlying_isin", "position")
Found = dict[str, Any]
"""One of the engine's differences, as JSON."""


def open_breaks(session: Session, event_id: int | None = None, limit: int | None = None) -> list[Break]:
    query = select(Break).filter_by(is_open=True, **({"event_id": event_id} if event_id else {}))
    return list(session.scalars(query.order_by(Break.event_id, Break.account, Break.row).limit(limit)))


def explained_breaks(session: Session, event_id: int, limit: int | None = None) -> list[Break]:
    query = select(Break).filter_by(event_id=event_id).where(Break.explained_at.is_not(None))
    return list(session.scalars(query.order_by(Break.explained_at.desc(), Break.row).limit(limit)))


def attributed(
    session: Session, event: StoredEvent, before: BookVersion, found: Sequence[Found], is_much_traded: bool
) -> list[Found]:
    """Those of the engine's breaks that are this event's, each with its key."""
    known, others = _unmended(session, event), _wrong_already(session, event, before)
    kept = []
    for each in found:
        place = each["before_row"] or digest(each["account"], _series(each["found"] or {}))
        key = f"{before.sha256[:12]}:{place}"
        # Weeks of trading can put a new standard series where an adjusted one was, but hardly with its position.
        may_be_a_trade = is_much_traded and _position(each["expected"]) != _position(each["found"])
        if key in known or (each["is_own"] and not may_be_a_trade and _holding(each) not in others):
            kept.append(each | {"key": key})
    return kept


def enter(session: Session, event: StoredEvent, book: BookVersion, found: Sequence[Found]) -> None:
    """An explanation holds for as long as the row is wrong in the same way."""
    known, opened, mended = _unmended(session, event), 0, 0
    for each in found:
        expected, held = each["expected"] or {}, each["found"] or {}
        entry = known.pop(each["key"], None)
        if entry and not entry.is_open and not _is_wrong_alike(entry, expected, held):
            entry.mended_at, entry = clock.now(), None
        if entry is None:
            entry, opened = Break(event_id=event.id, key=each["key"], book_id=book.id), opened + 1
            session.add(entry)
        entry.kind, entry.account, entry.row = each["kind"], each["account"], each["row"]
        entry.expected, entry.found, entry.cause = expected, held, for_the_desk(each["explanation"])
    for entry in known.values():
        mended += entry.is_open
        entry.mended_at, entry.is_open = clock.now(), False
    document = session.get(StoredDocument, event.documents[-1]) if event.documents else None
    for number, action in ((opened, "found breaks"), (mended, "found breaks mended")):
        if number:
            record(session, document, SYSTEM, action, note=f"{number:,} in {book.file} of {book.business_date}")


def note_unchecked(session: Session, event: StoredEvent, book: BookVersion, problem: str | None) -> None:
    """A book that could not be looked at must not pass for one without breaks."""
    cause = f"The book could not be compared. {problem}"
    entry = session.scalar(select(Break).filter_by(event_id=event.id, kind=UNCHECKED, mended_at=None))
    if entry and entry.cause != cause:
        entry.mended_at, entry.is_open, entry = clock.now(), False, None
    if problem and entry is None:
        unchecked = Break(event_id=event.id, key=UNCHECKED, kind=UNCHECKED, expected={}, found={}, cause=cause)
        unchecked.book_id = book.id
        session.add(unchecked)


def as_csv(found: Sequence[Break], companies: Mapping[int, str | None]) -> Iterator[str]:
    paired = [(side, name) for name in FIGURES for side in ("expected", "found")]
    headings = ["break", "event", "company", "kind", "row", "account", *map("_".join, paired), "cause", "found_at"]
    yield "\ufeff" + csv_text([headings])
    for each in found:
        cells = [each.id, each.event_id, companies[each.event_id], each.kind, each.row, each.account]
        cells += [getattr(each, side).get(name) for side, name in paired]
        cells += [each.cause, each.found_at.isoformat(timespec="seconds")]
        yield csv_text([["" if cell is None else str(cell) for cell in cells]])


def _unmended(session: Session, event: StoredEvent) -> dict[str, Break]:
    query = select(Break).filter_by(event_id=event.id, mended_at=None).where(Break.kind != UNCHECKED)
    return {entry.key: entry for entry in session.scalars(query)}


def _wrong_already(session: Session, event: StoredEvent, before: BookVersion) -> set[tuple[object, ...]]:
    """What an earlier event had left wrong in the book before. It remains that event's break."""
    earlier = [
        other.id
        for other in neighbours(session, event, cancelled_too=True)
        if other.due_date and (other.due_date, other.id) < (event.due_date, event.id)
    ]
    query = select(Break).where(Break.event_id.in_(earlier), Break.book_id <= before.id)
    # What was mended before the next book came, this one had right.
    next_came = select(func.min(BookVersion.as_of)).where(BookVersion.as_of > before.as_of).filter_by(problem=None)
    stood = session.scalars(query.where(or_(Break.mended_at.is_(None), Break.mended_at >= next_came.scalar_subquery())))
    return {_holding({"account": each.account, "expected": each.expected, "found": each.found}) for each in stood}


def _is_wrong_alike(entry: Break, expected: Mapping[str, Any], held: Mapping[str, Any]) -> bool:
    return _series(entry.expected) == _series(expected) and _series(entry.found) == _series(held)


def _holding(found: Found) -> tuple[object, ...]:
    row = found["expected"] or found["found"] or {}
    return found["account"], row.get("product"), row.get("expiry"), row.get("call_put")


def _series(row: Mapping[str, Any]) -> list[Any]:
    return [row.get(name) for name in FIGURES if name != "position"]


def _position(row: Mapping[str, Any] | None) -> Any:
    return row and row.get("position")
