"""All that is shown of one event, on its page and in the API alike."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy.orm import Session

from eurex_notices.adjusting import AdjustmentRefusedError, RequiredInput, required_inputs
from eurex_notices.desk.adjusting.recipes import market_of
from eurex_notices.desk.day.cautions import cautions
from eurex_notices.desk.day.dossier import Dossier, dossier_of, releases_of
from eurex_notices.desk.day.due import State
from eurex_notices.desk.day.previews import CORRECT, current_preview
from eurex_notices.desk.day.summary import subject_of
from eurex_notices.desk.day.touching import predecessor, standing_book
from eurex_notices.desk.day.work import book_for
from eurex_notices.desk.review import four_eyes
from eurex_notices.desk.store.day_tables import BookCheck, BookVersion, Release
from eurex_notices.desk.store.records import get_event
from eurex_notices.desk.store.review_tables import Proposal
from eurex_notices.desk.store.tables import StoredEvent


@dataclass(frozen=True)
class EventView:
    event: StoredEvent
    dossier: Dossier
    book: BookVersion | None
    """The one that the effect is on."""
    effect: dict[str, Any] | None
    problem: str | None
    missing: list[RequiredInput]
    warnings: dict[str, str]
    """Each with its remedy."""
    releases: list[Release]
    release: Release | None
    proposal: Proposal | None
    predecessor: StoredEvent | None
    correction: dict[str, Any] | None
    check: BookCheck | None
    is_on_latest_book: bool

    @property
    def can_release(self) -> bool:
        return self.event.state == State.READY and self.effect is not None and self.predecessor is None

    @property
    def takes_inputs(self) -> bool:
        is_on = self.dossier.settled is not None and not self.dossier.waiting and self.event.state != State.CANCELLED
        return is_on and self.event.touches and not self.is_closed

    @property
    def is_closed(self) -> bool:
        return self.event.state == State.ADJUSTED and self.event.closed_terms == self.event.terms


def view_of(session: Session, event_id: int, today: date) -> EventView:
    event = get_event(session, event_id)
    dossier = dossier_of(session, event)
    preview = current_preview(session, event, dossier)
    found = preview.effect if preview else {}
    release = session.get(Release, event.release_id) if event.release_id else None
    correction = found["correction"] if preview and preview.next_step == CORRECT else None
    effect = found if "figures" in found else None
    standing, check = standing_book(session), session.get(BookCheck, event.id)
    book = standing and book_for(session, event, standing)
    if release and not correction:
        book = session.get(BookVersion, release.book_id)
        # What went out, and not what would go out today. Where both agree, the later one is reconciled with more.
        effect = effect if effect and effect["figures"] == release.effect["figures"] else None
    is_to_release = preview is not None and (event.state == State.READY or correction is not None)
    missing = [RequiredInput(**item) for item in found.get("missing", ())]
    if event.is_pending and preview is None and dossier.settled:
        with suppress(AdjustmentRefusedError):
            missing = required_inputs(dossier.settled, None, market_of(event.inputs))
    return EventView(
        event=event,
        dossier=dossier,
        book=book,
        effect=effect or (release.effect if release else None),
        problem=found.get("problem"),
        missing=missing,
        warnings=cautions(session, event, dossier, preview, today) if preview and is_to_release else {},
        releases=releases_of(session, dossier),
        release=release,
        proposal=four_eyes.pending(session, subject_of(event), event.seal),
        predecessor=predecessor(session, event) if event.is_pending else None,
        correction=correction,
        check=check if check and (check.before_id or check.problem) else None,
        is_on_latest_book=bool(book and standing and book.as_of == standing.as_of),
    )
