"""An event's stored documents, joined by the engine: all that is known, and what of it is confirmed."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from engine.events.event import Event
from engine.events.matching import relation
from engine.planning.dates import is_settlement_open
from eurex_notices.desk.adjusting.recipes import UNREAD_SENTENCE, market_of, reviewed_event
from eurex_notices.desk.day.due import trading_day
from eurex_notices.desk.events.arrival_order import numbered_by_arrival
from eurex_notices.desk.events.comparing import Difference, comparable_values, differences
from eurex_notices.desk.events.grouping import Sibling, members
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.day_tables import Release, ReleasedDocument
from eurex_notices.desk.store.records import content_of
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent
from eurex_notices.desk.values.shapes import written
from normalize.schema import Notice

_MONTH = re.compile(r"\d{4}-(0[1-9]|1[0-2])")
_CHANGES_NAMED = 3


def digest(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, default=str, sort_keys=True).encode()).hexdigest()[:20]


@dataclass(frozen=True)
class Dossier:
    members: list[StoredDocument]
    """In order of arrival, dismissed ones included."""

    @cached_property
    def documents(self) -> list[StoredDocument]:
        return [
            document
            for document in self.members
            if document.content and document.status != Status.DISMISSED and document.content.notice.kind != "other"
        ]

    @cached_property
    def confirmed(self) -> list[StoredDocument]:
        return [document for document in self.documents if document.status == Status.CONFIRMED]

    @cached_property
    def known(self) -> Event | None:
        return Event.of(self._joined.values()) if self.documents else None

    @cached_property
    def _joined(self) -> dict[StoredDocument, Notice]:
        return dict(zip(self.documents, numbered_by_arrival(map(_notice, self.documents)), strict=True))

    @cached_property
    def settled(self) -> Event | None:
        """What adjusts a book."""
        return reviewed_event(map(_notice, self.confirmed)) if self.confirmed else None

    @cached_property
    def waiting(self) -> list[StoredDocument]:
        """The documents without whose review the event cannot be adjusted. A twin that agrees is not one."""
        return [doc for doc in self.documents if doc.status != Status.CONFIRMED and self._adds_to(doc, self.confirmed)]

    @cached_property
    def news(self) -> StoredDocument | None:
        """The last to arrive that said something new."""
        arrivals = reversed(list(enumerate(self.documents)))
        return next((doc for number, doc in arrivals if self._adds_to(doc, self.documents[:number])), None)

    @property
    def revisions(self) -> str:
        return digest([(document.id, document.revision) for document in self.confirmed])

    @property
    def terms(self) -> str:
        """Unlike `revisions`, it outlasts a twin and a reopening that changed nothing."""
        return digest(comparable_values(self.settled.notice)) if self.settled else ""

    @property
    def unconfirmed_terms(self) -> str:
        return digest(comparable_values(self.known.notice)) if self.known and self.waiting else ""

    @property
    def due_date(self) -> date | None:
        """News that puts an event off counts only once it is confirmed. A web page's date stands in for none."""
        events = (self.known, self.settled) if self.waiting else (self.settled,)
        days = [_day(event.notice) for event in events if event]
        if not any(days) and (self.waiting or (self.settled and self.settled.cancelled)):
            days = [_day(_notice(document)) for document in self.documents]
        return min(filter(None, days), default=None)

    @property
    def undated_result(self) -> StoredDocument | None:
        is_on = self.known and self.known.notice.event_status == "scheduled"
        return next((document for document in self.documents if is_on and _notice(document).kind == "result"), None)

    @staticmethod
    def day_after(result: StoredDocument, is_from_an_archive: bool) -> date | None:
        """Eurex publishes a result on the eve of the ex date. One that lists expired series is not of this week."""
        notice, came = _notice(result), result.received_at.astimezone().date()
        if notice.issue_date:
            return trading_day(notice.issue_date, 1)
        expiries = [row.expiry for row in notice.published.settlement_prices]
        expiries += [row.expiry for row in notice.published.equalization_payments]
        first = min((expiry[:7] for expiry in expiries if expiry and _MONTH.match(expiry)), default=None)
        if first and first < f"{came:%Y-%m}":
            return date.fromisoformat(f"{first}-01")
        return None if is_from_an_archive else trading_day(came, 1)

    @cached_property
    def unread_sentences(self) -> list[str]:
        """Those that no reviewer has passed as harmless. To acknowledge one is not to pass it."""
        quoted: dict[str, int] = {}
        for document in self.documents:
            notice = _notice(document)
            places = {f"/unread/{number}": item.raw for number, item in enumerate(notice.unread)}
            for finding in notice.findings:
                if finding.code == UNREAD_SENTENCE and finding.severity != "info":
                    quoted.setdefault(" ".join(places.get(finding.path, finding.message).split()), document.id)
        return [f"Document {number} says what no figure here reflects: “{text}”" for text, number in quoted.items()]

    @cached_property
    def superseded(self) -> list[str]:
        """Which document has replaced a value of which."""
        found = []
        for number, earlier in enumerate(documents := self._in_order_of_issue()):
            for later in documents[number + 1 :]:
                old, new = _notice(earlier), _notice(later)
                changed = [each for each in differences(old, new) if each.here and each.there]
                if changed and old.kind == new.kind and (old.kind == "result" or relation(old, new) != "twin"):
                    values = "; ".join(map(_change, changed[:_CHANGES_NAMED]))
                    more = f", and {len(changed) - _CHANGES_NAMED} more" if changed[_CHANGES_NAMED:] else ""
                    found.append(
                        f"{old.kind.capitalize()} {later.id} supersedes {old.kind} {earlier.id}: {values}{more}."
                    )
                    break
        return found

    def _in_order_of_issue(self) -> list[StoredDocument]:
        order = self.known.documents if self.known else ()
        return [document for notice in order for document in self.confirmed if self._joined[document] is notice]

    def source_of(self, pointer: str) -> StoredDocument | None:
        source = self.known and self.known.source_of(pointer)
        return next((document for document in self.documents if self._joined[document] is source), None)

    @staticmethod
    def _adds_to(document: StoredDocument, others: list[StoredDocument]) -> bool:
        notice, notices = _notice(document), [_notice(other) for other in others]
        if all(Sibling(document, other).is_news for other in notices if other.kind == notice.kind):
            return True
        return bool(differences(Event.of(notices).notice, Event.of([*notices, notice]).notice))


def dossier_of(session: Session, event: StoredEvent) -> Dossier:
    return Dossier(members(session, event.id))


def only_renames(event: Event, inputs: Mapping[str, str]) -> bool:
    """Also a takeover that moves the underlying while its day of settlement is open."""
    steps = event.notice.steps
    is_open = is_settlement_open(event.notice, event, steps, market_of(inputs))
    return is_open or {step.method for step in steps} == {"reference_data"}


def releases_of(session: Session, dossier: Dossier) -> list[Release]:
    """Latest first, withdrawn ones included. Where its documents are parted, a release stays with the first."""
    own = [document.id for document in dossier.members]
    ours = select(ReleasedDocument.release_id).where(ReleasedDocument.document_id.in_(own))
    first = select(func.min(ReleasedDocument.document_id)).filter_by(release_id=Release.id).scalar_subquery()
    return list(
        session.scalars(select(Release).where(Release.id.in_(ours), first.in_(own)).order_by(Release.id.desc()))
    )


def _change(difference: Difference) -> str:
    old, new = (written(fact and fact.value) for fact in (difference.here, difference.there))
    return f"{difference.label.removeprefix('Step 1 › ').replace(' › ', ', ')} {old} → {new}"


def _notice(document: StoredDocument) -> Notice:
    return content_of(document).notice


def _day(notice: Notice) -> date | None:
    if notice.effective_date or notice.event_status == "postponed":
        return notice.effective_date
    step_days = [step.effective_date for step in notice.steps if step.effective_date]
    return min(step_days, default=None if notice.date_to_be_announced else notice.page_date)
