"""The steps of a review. Each names the revision that its user saw, and is refused if the document has moved on."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from eurex_notices.desk.errors import InvalidInputError, RefusedError, StaleError
from eurex_notices.desk.events.grouping import separate, siblings
from eurex_notices.desk.review import deliveries, known_products, stock
from eurex_notices.desk.review.concerns import Concern, concerns_of
from eurex_notices.desk.review.corrections import (
    OUTSIDE,
    PICKED,
    SUGGESTED,
    Edit,
    apply_edit,
    protected_parts,
    rechecked,
    with_reading_restored,
)
from eurex_notices.desk.review.four_eyes import agreed, pending_on, subject_of, withdraw
from eurex_notices.desk.review.saving import refresh_event, save
from eurex_notices.desk.review.word_boxes import evidence_at
from eurex_notices.desk.status import UNDER_REVIEW, Status
from eurex_notices.desk.store.records import content_of, four_eyes, get_document, history_of, record
from eurex_notices.desk.store.tables import StoredDocument

SENT_BACK, VOUCHED = "sent it back", "vouched for an unread part"
EDIT_ACTIONS = {"replace": "corrected", "add": "added", "remove": "removed"}
_STATES = {
    Status.READING: "is being read",
    Status.UNREADABLE: "could not be read",
    Status.REVIEW: "is under review",
    Status.SECOND_REVIEW: "is waiting for a second reviewer",
    Status.CONFIRMED: "is confirmed",
    Status.DISMISSED: "is dismissed",
    Status.UNPACKED: "only holds other documents",
}


@dataclass(frozen=True)
class Review:
    """One user's hold on one document, within a write transaction."""

    session: Session
    document: StoredDocument
    actor: str

    @staticmethod
    def at_revision(session: Session, document_id: int, revision: int, actor: str) -> "Review":
        document = get_document(session, document_id)
        if document.revision != revision:
            last = history_of(session, document_id)[0]
            raise StaleError(f"Not saved: the document has changed since you loaded it ({last.actor}: {last.action})")
        return Review(session, document, actor)

    def correct(self, edits: Sequence[Edit]) -> None:
        self._require(*UNDER_REVIEW)
        content = content_of(self.document)
        notice = content.notice
        offers = [concern.finding for concern in self._concerns() if concern.finding.origin == "check"]
        for edit in edits:
            is_offered = any(offer.path == edit.path and edit.value in offer.alternatives for offer in offers)
            rule = OUTSIDE if edit.outside else PICKED if edit.span else SUGGESTED if is_offered else None
            place = edit.span and evidence_at(edit.span, content.text, content.words or (), content.rotations)
            correction = apply_edit(notice, edit, place, rule)
            notice = with_reading_restored(correction, content.as_read)
            content.corrected = sorted({*content.corrected, *protected_parts(correction.path)})
            change = {"path": correction.path, "before": correction.before, "after": correction.after}
            self._record(EDIT_ACTIONS[edit.op], **change, note="From outside the document" if edit.outside else None)
        content.notice = stock.settled(self.session, self.document.id, rechecked(notice), content.as_read)
        save(self.session, self.document, Status.REVIEW, regroup=True)

    def acknowledge(self, keys: Collection[str]) -> None:
        """No value changes, so the revision stays."""
        self._require(*UNDER_REVIEW)
        if not keys:
            return
        content = content_of(self.document)
        warnings = {concern.key: concern for concern in self._concerns() if concern.finding.severity == "warning"}
        if set(keys) - warnings.keys():
            raise InvalidInputError("This warning is gone, or is an error and must be corrected: reload the page")
        for warning in (warning for key, warning in warnings.items() if key in keys and warning.is_open):
            content.acknowledged = content.acknowledged | {warning.key: self.actor}
            self._record("acknowledged", path=warning.finding.path, note=warning.finding.message)
        refresh_event(self.session, self.document.event_id)

    def pass_sentences(self, pointers: Collection[str], is_harmless: bool = True) -> None:
        """Unlike an acknowledgement, it takes the warning out of the event and its release, so it is a change."""
        self._require(*UNDER_REVIEW)
        content = content_of(self.document)
        for pointer in pointers:
            stock.set_passed(self.session, self.document, self.actor, pointer, is_harmless)
        notice = stock.settled(self.session, self.document.id, content.notice, content.as_read)
        if notice != content.notice:
            content.notice = notice
            save(self.session, self.document, Status.REVIEW)

    def confirm(self) -> None:
        self._require(*UNDER_REVIEW)
        if self.document.kind == "other":
            raise RefusedError("This is no corporate action: dismiss it, or correct its kind")
        blocking = [concern.finding for concern in self._concerns() if concern.is_open]
        if blocking:
            remedy = "Correct the error" if blocking[0].severity == "error" else "Acknowledge the warning"
            raise RefusedError(f"{remedy} first: {blocking[0].message}")
        first_reviewer = self.document.first_reviewer
        if four_eyes(self.session) and first_reviewer == self.actor:
            raise RefusedError("You gave the first confirmation: the second must come from someone else")
        self.document.returned_to = None
        if four_eyes(self.session) and first_reviewer is None:
            self.document.first_reviewer = self.actor
            self._move(Status.SECOND_REVIEW, deliveries.FIRST_CONFIRMED)
            return
        self._move(Status.CONFIRMED, deliveries.CONFIRMED)
        actors = list(dict.fromkeys([first_reviewer or self.actor, self.actor]))
        deliveries.enter_confirmation(self.session, self.document, actors)
        known_products.learn_from_notice(self.session, self.document.id, content_of(self.document).notice)
        stock.follow_status(self.session, self.document)

    def send_back(self, comment: str) -> None:
        """The first confirmation lapses. Whoever gave it may take it back without a comment."""
        self._require(Status.SECOND_REVIEW)
        if self.actor == self.document.first_reviewer and not comment.strip():
            self._move(Status.REVIEW, "took back the first confirmation")
            return
        if not comment.strip():
            raise InvalidInputError("Say what should be looked at again")
        self.document.returned_to = self.document.first_reviewer
        self._move(Status.REVIEW, SENT_BACK, note=comment.strip())

    def dismiss(self, reason: str = "") -> None:
        self._require(*UNDER_REVIEW, Status.UNREADABLE)
        actors, reason = self._agreement("dismiss", reason)
        if not actors:
            return
        self.document.reason, self.document.returned_to = reason or self.document.reason, None
        self._move(Status.DISMISSED, "dismissed", note=reason or None)
        final = f"Dismissed; no replacement will follow. {reason}"
        deliveries.enter_withdrawal(self.session, self.document, actors, final.strip())

    def reopen(self, reason: str = "") -> None:
        self._require(Status.CONFIRMED, Status.DISMISSED)
        actors, reason = self._agreement("reopen", reason)
        if not actors:
            return
        was_confirmed = self.document.status == Status.CONFIRMED
        deliveries.catch_up(self.session, self.document)
        self.document.reason = None
        if content := self.document.content:  # The desk's stock may have changed since.
            content.notice = stock.settled(self.session, self.document.id, content.notice, content.as_read)
        self._move(Status.REVIEW if self.document.content else Status.READING, "reopened", note=reason or None)
        if was_confirmed:
            deliveries.enter_withdrawal(self.session, self.document, actors, f"Reopened for review. {reason}".strip())
            known_products.forget_notice(self.session, self.document.id)
            stock.follow_status(self.session, self.document)

    def decline(self, comment: str = "") -> None:
        """Turn down a colleague's request to dismiss or reopen, or take back one's own."""
        proposal = pending_on(self.session, self.document)
        if proposal is None:
            raise RefusedError("Nobody is asking to dismiss or reopen this document")
        verb = "took back" if proposal.proposed_by == self.actor else "declined"
        self._record(f"{verb} the request to {proposal.action} it", note=comment.strip() or None)
        withdraw(self.session, proposal.subject)
        refresh_event(self.session, self.document.event_id)

    def reread(self) -> None:
        self._require(*UNDER_REVIEW, Status.UNREADABLE)
        self._move(Status.READING, "asked for a new reading")

    def vouch(self, key: str, note: str) -> None:
        """The last way forward when a page stays unread: the reviewer has entered what it says."""
        self._require(*UNDER_REVIEW)
        found = [concern.finding for concern in self._concerns() if concern.key == key and concern.is_unread_part]
        if not found or self.document.readings < 2:
            raise RefusedError("You can vouch only for a part that a second reading has also left unread")
        if not note.strip():
            raise InvalidInputError("Say what you checked")
        content = content_of(self.document)
        message = f"{found[0].message} Checked by {self.actor}: {note.strip()}"
        remark = found[0].model_copy(update={"severity": "info", "message": message})
        findings = tuple(remark if finding == found[0] else finding for finding in content.notice.findings)
        content.notice = content.notice.model_copy(update={"findings": findings})
        self._move(Status.REVIEW, VOUCHED, note=message)

    def regroup(self, join_document: int | None) -> None:
        """Move into the event of another document or, given none, into one of its own."""
        content_of(self.document)
        former_event = self.document.event_id
        deliveries.catch_up(self.session, self.document)
        if join_document is None:
            separate(self.session, self.document)
            self._record("moved it to an event of its own")
        else:
            other = get_document(self.session, join_document)
            content_of(other)
            self.document.event_id = other.event_id
            self._record(f"moved it to the event of document {other.id}")
        self.document.grouped_by_reviewer = True
        deliveries.follow_move(self.session, self.document, former_event, self.actor)
        refresh_event(self.session, former_event)
        refresh_event(self.session, self.document.event_id)

    def _agreement(self, action: str, reason: str) -> tuple[list[str], str]:
        """Who takes the step, and why. Nobody does, while it waits for a second person."""
        first, reason = pending_on(self.session, self.document), reason.strip()
        basis = str(self.document.revision)
        actors = agreed(self.session, subject_of(self.document), action, basis, self.actor, reason or None)
        if actors is None:
            self._record(f"asked to {action} it", note=reason or None)
            refresh_event(self.session, self.document.event_id)
        return actors or [], reason or (first.note if first else None) or ""

    def _concerns(self) -> list[Concern]:
        return concerns_of(content_of(self.document), siblings(self.session, self.document))

    def _require(self, *allowed: Status) -> None:
        status = Status(self.document.status)
        if status not in allowed:
            hint = ": reopen it first" if status in (Status.CONFIRMED, Status.DISMISSED) else ""
            raise RefusedError(f"Document {self.document.id} {_STATES[status]}{hint}")

    def _move(self, status: Status, action: str, note: str | None = None) -> None:
        self._record(action, note=note)
        save(self.session, self.document, status)

    def _record(self, action: str, **details: object) -> None:
        record(self.session, self.document, self.actor, action, **details)
