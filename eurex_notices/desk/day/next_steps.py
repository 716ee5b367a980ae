"""An event's state, its next step, and who takes that."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from engine.events.event import Event
from eurex_notices.adjusting import AdjustmentRefusedError, RequiredInput, required_inputs
from eurex_notices.desk.adjusting.recipes import AS_IS, market_of
from eurex_notices.desk.day.dossier import Dossier
from eurex_notices.desk.day.due import State
from eurex_notices.desk.day.versions import InBook
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.day_tables import BookCheck, Preview, Release
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent

DESK, EUREX, REVIEWER, BACK_OFFICE = "Desk", "Eurex", "Reviewer", "Back office"
IN_THE_BOOK = "The book already shows it"
_FROM_A_RESULT = ("price", "fx", "r_factor")


@dataclass(frozen=True)
class Standing:
    state: State
    step: str
    actor: str = ""


def before_release(event: StoredEvent, dossier: Dossier, check: BookCheck | None, preview: Preview | None) -> Standing:
    """Also says in `event` whether it is pending, and needs a preview."""
    settled = dossier.settled
    if dossier.waiting or settled is None:
        return _under_review(dossier.waiting[0])
    if settled.cancelled:
        return Standing(State.CANCELLED, "Nothing to adjust")
    if event.closed_terms == event.terms:
        return Standing(State.ADJUSTED, event.closed_note or "")
    if settled.notice.event_status == "postponed" and not event.effective_date:
        return Standing(State.INPUTS, "Wait for the new date", EUREX)
    if check and check.verdict in (InBook.SHOWN, InBook.PARTLY) and not event.inputs.get(AS_IS):
        return Standing(State.ADJUSTED, IN_THE_BOOK if check.verdict == InBook.SHOWN else "Its breaks are explained")
    event.is_pending = True
    if preview and event.touches:
        return Standing(State(preview.state), preview.next_step, preview.next_actor)
    event.needs_preview = event.touches
    missing = []
    with suppress(AdjustmentRefusedError):
        missing = required_inputs(settled, None, market_of(event.inputs))
    is_complete = all(item.optional for item in missing)
    if not event.touches:
        return Standing(State.READY if is_complete else State.INPUTS, "No positions")
    return Standing(State.READY, "Release", DESK) if is_complete else lacking(missing, settled)


def after_release(
    event: StoredEvent, dossier: Dossier, release: Release, preview: Preview | None, has_later_book: bool
) -> Standing:
    """`has_later_book`: one that is nearer to the last cum day than the release's own."""
    if dossier.waiting:
        standing = _under_review(dossier.waiting[0])
        return Standing(State.REVIEW, f"{standing.step}; a release is out", standing.actor)
    if dossier.settled is None:
        return Standing(State.REVIEW, "Its documents are gone: withdraw the release", DESK)
    has_other_documents = release.revisions != dossier.revisions
    if (status := dossier.settled.notice.event_status) != "scheduled" and has_other_documents:
        return Standing(State.REVIEW, f"{status.capitalize()} after its release: withdraw the release", DESK)
    if has_other_documents or has_later_book or release.recipe["inputs"] != event.inputs:
        event.needs_preview = preview is None
        if preview is None:
            return Standing(State.REVIEW, "Check the release against the documents and the book", DESK)
        if preview.state != State.ADJUSTED:
            return Standing(State.REVIEW, preview.next_step, preview.next_actor)
    if release.in_book == InBook.LACKING:
        return Standing(State.ADJUSTED, "Released; the standing book does not show it yet", BACK_OFFICE)
    verb = "Corrected" if release.corrects_id else "Released"
    return Standing(State.ADJUSTED, f"{verb} by {' and '.join(release.released_by)}")


def with_breaks(standing: Standing, breaks: int) -> Standing:
    """What the desk itself can do comes first, since that may be what mends them."""
    if not breaks or standing.actor not in ("", BACK_OFFICE, EUREX):
        return standing
    return Standing(standing.state, f"Mend or explain {breaks:,} break{'s' * (breaks > 1)}", BACK_OFFICE)


def lacking(missing: Sequence[RequiredInput], event: Event) -> Standing:
    needed = [item for item in missing if not item.optional]
    if not event.has_result and all(item.key.partition(":")[0] in _FROM_A_RESULT for item in needed):
        return Standing(State.INPUTS, "Wait for the result", EUREX)
    if event.notice.date_to_be_announced:
        return Standing(State.INPUTS, "Wait for the date", EUREX)
    names = dict.fromkeys(item.label.partition(":")[0] for item in needed)
    return Standing(State.INPUTS, f"Enter {'; '.join(names)}", DESK)


def other_than(name: str) -> str:
    return f"Anyone but {name}"


def _under_review(document: StoredDocument) -> Standing:
    noun = "result" if document.kind == "result" else "update" if document.updates_confirmed else "notice"
    if document.event_status not in (None, "scheduled"):
        noun = "cancellation" if document.event_status == "cancelled" else "postponement"
    if document.status == Status.SECOND_REVIEW and document.first_reviewer:
        return Standing(State.REVIEW, f"Confirm the {noun}", other_than(document.first_reviewer))
    return Standing(State.REVIEW, f"Review the {noun}", document.returned_to or REVIEWER)
