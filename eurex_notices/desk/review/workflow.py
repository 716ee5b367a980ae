"""The steps of a review. Each names the revision that its user saw, and is refused if the document has moved on."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from eurex_notices.desk.errors import InvalidInputError, RefusedError, StaleError
from eurex_notices.desk.events.grouping import separate, siblings
from eurex_notices.desk.review.concerns import Concern, concerns_of
from eurex_notices.desk.review.corrections import Edit, apply_edit, protected_parts, rechecked
from eurex_notices.desk.review.saving import refresh_event, save
from eurex_notices.desk.status import UNDER_REVIEW, Status
from eurex_notices.desk.store.records import content_of, four_eyes, get_document, history_of, record
from eurex_notices.desk.store.tables import StoredDocument

_ACTIONS = {"replace": "corrected", "add": "added", "remove": "removed"}
_STATES = {
    Status.READING: "is being read",
    Status.UNREADABLE: "could not be read",
    Status.REVIEW: "is under review",
    Status.SECOND_REVIEW: "is waiting for a second reviewer",
    Status.CONFIRMED: "is confirmed",
    Status.DISMISSED: "is dismissed",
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
        for edit in edits:
            correction = apply_edit(notice, edit)
            notice = correction.notice
            content.corrected = sorted({*content.corrected, *protected_parts(correction.path)})
            self._record(_ACTIONS[edit.op], path=correction.path, before=correction.before, after=correction.after)
        content.notice = rechecked(notice)
        save(self.session, self.document, Status.REVIEW, regroup=True)

    def acknowledge(self, keys: Collection[str]) -> None:
        """No value changes, so the revision stays."""
        self._require(*UNDER_REVIEW)
        content = content_of(self.document)
        warnings = {concern.key: concern for concern in self._concerns() if concern.finding.severity == "warning"}
        if set(keys) - warnings.keys():
            raise InvalidInputError("Only a present warning can be acknowledged; an error must be corrected")
        for warning in (warning for key, warning in warnings.items() if key in keys and warning.is_open):
            content.acknowledged = content.acknowledged | {warning.key: self.actor}
            self._record("acknowledged", path=warning.finding.path, note=warning.finding.message)
        refresh_event(self.session, self.document.event_id)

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
        if four_eyes(self.session) and first_reviewer is None:
            self.document.first_reviewer = self.actor
            self._move(Status.SECOND_REVIEW, "gave the first confirmation")
        else:
            self._move(Status.CONFIRMED, "confirmed")

    def dismiss(self, reason: str = "") -> None:
        self._require(*UNDER_REVIEW, Status.UNREADABLE)
        self.document.reason = reason.strip() or self.document.reason
        self._move(Status.DISMISSED, "dismissed", note=reason.strip() or None)

    def reopen(self) -> None:
        self._require(Status.CONFIRMED, Status.DISMISSED)
        self.document.reason = None
        self._move(Status.REVIEW if self.document.content else Status.READING, "reopened")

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
        self._move(Status.REVIEW, "vouched for an unread part", note=message)

    def regroup(self, join_document: int | None) -> None:
        """Move into the event of another document or, given none, into one of its own."""
        content_of(self.document)
        former_event = self.document.event_id
        if join_document is None:
            separate(self.session, self.document)
            self._record("moved it to an event of its own")
        else:
            other = get_document(self.session, join_document)
            content_of(other)
            self.document.event_id = other.event_id
            self._record(f"moved it to the event of document {other.id}")
        self.document.grouped_by_reviewer = True
        refresh_event(self.session, former_event)
        refresh_event(self.session, self.document.event_id)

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
