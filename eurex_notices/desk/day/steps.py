"""What users do to an event. Each step names the seal that its user saw, and is refused if the event has moved on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from sqlalchemy.orm import Session

from eurex_notices.desk import clock
from eurex_notices.desk.adjusting.jobs import refusals
from eurex_notices.desk.adjusting.recipes import AS_OF, is_book_option, market_of
from eurex_notices.desk.day.breaks import open_breaks
from eurex_notices.desk.day.dossier import Dossier
from eurex_notices.desk.day.due import State
from eurex_notices.desk.day.releasing import ReleaseSteps
from eurex_notices.desk.day.summary import subject_of, summarize_event
from eurex_notices.desk.errors import InvalidInputError, RefusedError
from eurex_notices.desk.events.grouping import members
from eurex_notices.desk.review import four_eyes
from eurex_notices.desk.review.workflow import Review
from eurex_notices.desk.store.tables import StoredEvent


@dataclass(frozen=True)
class Step(ReleaseSteps):
    def set_inputs(self, inputs: Mapping[str, str]) -> None:
        """After a release, other inputs call for a correction."""
        given = {key: text.strip() for key, text in inputs.items() if text.strip()}
        if options := [key for key in given if is_book_option(key) or key == AS_OF]:
            raise InvalidInputError(f"{options[0]} is an option of the book, and is given on its page")
        with refusals():
            market_of(given)
        with self._changing() as (session, event, dossier):
            if given != event.inputs:
                change = {"before": event.inputs or None, "after": given or None}
                self._record(session, dossier, "set its event's inputs", **change)
                event.inputs = given

    def close(self, reason: str) -> None:
        """For an event that was dealt with elsewhere."""
        with self._changing() as (session, event, dossier):
            if event.state not in (State.INPUTS, State.READY):
                raise RefusedError(f"Only a confirmed event that is not done can be closed. Next: {event.next_step}")
            if names := self._agreed(session, event, dossier, "close", reason):
                event.closed_terms, event.closed_note = event.terms, f"Closed by {' and '.join(names)}: {reason}"
                self._record(session, dossier, "closed its event", note=reason)

    def reopen(self) -> None:
        with self._changing() as (session, event, dossier):
            if event.closed_terms != event.terms:
                raise RefusedError("The event is not closed, so there is nothing to reopen")
            event.closed_terms = event.closed_note = None
            self._record(session, dossier, "reopened its event")

    def explain(self, reason: str, numbers: Collection[int] | None = None) -> None:
        """These breaks, or else those that a colleague has asked to explain, or else all that are open."""
        with self._changing() as (session, event, dossier):
            found = open_breaks(session, event.id)
            first = four_eyes.pending(session, subject_of(event), event.seal)
            proposed = {each.id for each in found if each.is_proposed and first and first.action == "explain"}
            chosen = proposed or {each.id for each in found} if numbers is None else set(numbers)
            if not chosen or chosen - {each.id for each in found}:
                raise RefusedError("Only the event's open breaks can be explained")
            if chosen != proposed:
                four_eyes.withdraw(session, subject_of(event))
            names = self._agreed(session, event, dossier, "explain", reason)
            for each in found:
                each.is_proposed = each.id in chosen
                if names and each.is_proposed:
                    each.is_open, each.explained_at, each.explained_by = False, clock.now(), names
                    each.explanation = reason.strip()
            if names:
                event.needs_check = True
                rows = ", ".join(str(each.row) for each in found[:1000] if each.is_proposed and each.row)
                note = f"{reason.strip()} (rows {rows:.200})" if rows else reason
                self._record(session, dossier, f"explained {len(chosen):,} of its event's breaks", note=note)

    def decline(self, reason: str = "") -> None:
        """Turn down a colleague's request, or take back one's own."""
        with self._changing() as (session, event, dossier):
            proposal = four_eyes.pending(session, subject_of(event), event.seal)
            if proposal is None:
                raise RefusedError("No request is waiting on this event")
            verb = "took back" if proposal.proposed_by == self.actor else "declined"
            action = f"{verb} the request to {proposal.action} its event"
            self._record(session, dossier, action, note=reason.strip() or None)
            four_eyes.withdraw(session, proposal.subject)

    def join(self) -> None:
        """Its documents are part of the finished event that they resemble."""
        with self._changing() as (session, event, dossier):
            other = self._answer(session, event, dossier, "found it part of")
            theirs = members(session, other)
            if not theirs:
                raise RefusedError(f"Event {other} has no documents any more")
            for document in dossier.members:
                Review(session, document, self.actor).regroup(theirs[0].id)
            summarize_event(session, other)

    def keep_apart(self) -> None:
        with self._changing() as (session, event, dossier):
            self._answer(session, event, dossier, "kept it apart from")
            for document in dossier.members:
                document.grouped_by_reviewer = True

    def _answer(self, session: Session, event: StoredEvent, dossier: Dossier, action: str) -> int:
        other, event.may_be_event = event.may_be_event, None
        if other is None:
            raise RefusedError("Nothing is being asked about this event")
        self._record(session, dossier, f"{action} event {other}", note=event.may_be_because)
        return other
