"""Stored documents grouped into events."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from sqlalchemy import delete, select
from sqlalchemy.orm import Session, joinedload

from engine.events.matching import Relation, doubt_about_joining, doubt_about_parting, match_keys, nearness, relation
from eurex_notices.desk.events.comparing import Difference, differences
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.records import content_of
from eurex_notices.desk.store.tables import MatchKey, StoredDocument, StoredEvent
from normalize.schema import Notice, day_of

_MAX_CANDIDATES = 100
_LATE_NEWS = timedelta(days=30)


@dataclass(frozen=True)
class Sibling:
    """Another document of the same event, as seen from `viewpoint`."""

    document: StoredDocument
    viewpoint: Notice

    @property
    def notice(self) -> Notice:
        return content_of(self.document).notice

    @cached_property
    def relation(self) -> Relation:
        return relation(self.viewpoint, self.notice)

    @cached_property
    def differences(self) -> list[Difference]:
        return differences(self.viewpoint, self.notice)

    @property
    def order(self) -> tuple[bool, int, date, bool]:
        """Sorts by time of issue; of two twins, the one in the viewpoint's language comes last."""
        notice = self.notice
        in_same_language = notice.language == self.viewpoint.language
        return notice.kind == "result", notice.sequence or 1, notice.issue_date or date.min, in_same_language

    @property
    def is_news(self) -> bool:
        """Whether it may say something that the viewpoint does not."""
        if self.relation == "twin":
            return any(difference.there for difference in self.differences)
        # One that cannot be put in order may be an update, even if no value that was read shows it.
        return self.relation != "earlier"


def members(session: Session, event_id: int | None) -> list[StoredDocument]:
    if event_id is None:
        return []
    query = select(StoredDocument).where(StoredDocument.event_id == event_id).order_by(StoredDocument.id)
    return list(session.scalars(query.options(joinedload(StoredDocument.content))))


def siblings(session: Session, document: StoredDocument) -> list[Sibling]:
    """In order of issue."""
    others = [
        Sibling(other, content_of(document).notice)
        for other in members(session, document.event_id)
        if other is not document and other.status != Status.DISMISSED
    ]
    return sorted(others, key=lambda sibling: sibling.order)


def group(session: Session, document: StoredDocument) -> None:
    """Put the document into the event that it matches best, unless a reviewer has placed it.

    Where it may or may not belong to a finished event, it gets an event of its own, on which a reviewer is asked.
    """
    keys = match_keys(content_of(document).notice)
    session.execute(delete(MatchKey).where(MatchKey.document_id == document.id))
    session.add_all(MatchKey(key=key, document_id=document.id) for key in keys)
    if document.grouped_by_reviewer:
        return
    candidates = _candidates(session, document, keys)
    best = _best_event(document, candidates)
    question = None if best and best.id == document.event_id else _question(document, candidates, best)
    if best and not question:
        document.event_id = best.id
    elif not any(other.grouped_by_reviewer for other in members(session, document.event_id)):
        separate(session, document)
        own = session.get_one(StoredEvent, document.event_id)
        if not _is_finished(own):
            own.may_be_event, own.may_be_because = question or (None, None)


def separate(session: Session, document: StoredDocument) -> None:
    if members(session, document.event_id) != [document]:
        event = StoredEvent()
        session.add(event)
        session.flush()
        document.event_id = event.id


def objection(session: Session, document: StoredDocument) -> tuple[str, StoredDocument] | None:
    """Why a confirmed document is not the last word on its event, and which document is the cause."""
    for sibling in reversed(siblings(session, document)):
        other = sibling.document
        if not sibling.is_news:
            continue
        if other.status != Status.CONFIRMED:
            return f"Document {other.id} of this event is waiting for review", other
        if sibling.notice.event_status != "scheduled":
            return f"Document {other.id} says that this event is {sibling.notice.event_status}", other
        if sibling.relation == "later" and other.kind == document.kind:
            return f"Document {other.id} supersedes this one", other
    return None


def _best_event(document: StoredDocument, candidates: dict[StoredEvent, list[Notice]]) -> StoredEvent | None:
    notice = content_of(document).notice
    ranks = {
        event: (event.id != document.event_id, rank, event.id)
        for event, notices in candidates.items()
        if (rank := nearness(notice, notices))
    }
    return min(ranks, key=ranks.__getitem__, default=None)


def _question(
    document: StoredDocument, candidates: dict[StoredEvent, list[Notice]], best: StoredEvent | None
) -> tuple[int, str] | None:
    """Wrongly joined, it would undo a right release. Wrongly kept apart, it would be booked a second time."""
    notice = content_of(document).notice
    if best:
        doubt = _is_finished(best) and (
            doubt_about_joining(notice, candidates[best])
            or _comes_late(document, best)
            or _starts_anew(document, best, candidates[best])
        )
        return (best.id, doubt) if doubt else None
    finished = (event for event in candidates if _is_finished(event) and event.id != document.event_id)
    return next(
        ((event.id, why) for event in finished if (why := doubt_about_parting(notice, candidates[event]))), None
    )


def _comes_late(document: StoredDocument, event: StoredEvent) -> str | None:
    notice, came = content_of(document).notice, document.received_at.astimezone().date()
    if day_of(notice) or notice.issue_date or event.due_date is None or came - event.due_date <= _LATE_NEWS:
        return None
    return f"Document {document.id} has no date, and came {(came - event.due_date).days} days after that event."


def _starts_anew(document: StoredDocument, event: StoredEvent, others: list[Notice]) -> str | None:
    """Only a higher number makes an update of what announces another day once the event has taken place."""
    notice, day = content_of(document).notice, event.due_date
    issued = notice.issue_date or document.received_at.astimezone().date()
    is_update = (notice.sequence or 1) > max(other.sequence or 1 for other in others)
    if is_update or notice.kind != "notice" or day is None or notice.effective_date is None:
        return None
    is_afterwards = day < issued <= notice.effective_date
    return (
        f"Document {document.id} is for {notice.effective_date}, and is from after that event."
        if is_afterwards
        else None
    )


def _is_finished(event: StoredEvent) -> bool:
    return event.release_id is not None or event.state == "adjusted"


def _candidates(session: Session, document: StoredDocument, keys: set[str]) -> dict[StoredEvent, list[Notice]]:
    """The events that share a key with it, latest first, each with its other documents."""
    sharing_a_key = select(MatchKey.document_id).where(MatchKey.key.in_(keys), MatchKey.document_id != document.id)
    is_other = StoredDocument.status != Status.DISMISSED, StoredDocument.id != document.id
    latest = select(StoredDocument.event_id).where(StoredDocument.id.in_(sharing_a_key), *is_other)
    events = latest.order_by(StoredDocument.id.desc()).limit(_MAX_CANDIDATES)
    query = select(StoredDocument, StoredEvent).join(StoredEvent).where(StoredEvent.id.in_(events), *is_other)
    found: dict[StoredEvent, list[Notice]] = {}
    for other, event in session.execute(
        query.order_by(StoredEvent.id.desc()).options(joinedload(StoredDocument.content))
    ):
        # A reviewer who set a document apart does not want it joined again at the next correction.
        if other.content and not (other.grouped_by_reviewer and document.event_id not in (None, event.id)):
            found.setdefault(event, []).append(other.content.notice)
    return found
