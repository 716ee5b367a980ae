"""Releasing, correcting and withdrawing. Files are whole before the commit that names them, and go out after it."""

import secrets
from contextlib import ExitStack
from dataclasses import astuple, dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.desk import clock
from eurex_notices.desk.day import jobs, standing, surveying
from eurex_notices.desk.day.cautions import cautions
from eurex_notices.desk.day.dossier import Dossier, only_renames, releases_of
from eurex_notices.desk.day.due import State
from eurex_notices.desk.day.jobs import Files, Outcome
from eurex_notices.desk.day.previews import CORRECT, current_preview
from eurex_notices.desk.day.release_files import stored_file
from eurex_notices.desk.day.sealed import SealedStep
from eurex_notices.desk.day.summary import summarize_event
from eurex_notices.desk.day.touching import predecessor
from eurex_notices.desk.day.versions import RELEASED, InBook, file_of, last_given, releases_on, require_book
from eurex_notices.desk.day.work import Work, delivered_by, work_for
from eurex_notices.desk.errors import RefusedError, StaleError
from eurex_notices.desk.review import four_eyes
from eurex_notices.desk.store.day_tables import BookVersion, Release, ReleasedDocument
from eurex_notices.desk.store.files import keep_original
from eurex_notices.desk.store.tables import StoredEvent


@dataclass(frozen=True)
class ReleaseSteps(SealedStep):
    def release(self, acknowledged: bool = False) -> None:
        self._release("release", acknowledged)

    def correct(self, acknowledged: bool = False) -> None:
        """A further release, whose bookings are the difference between what went out and what is right."""
        self._release("correct", acknowledged)

    def withdraw(self, reason: str) -> None:
        """If a release of ours put it into the standing book, the book as it was given stands again."""
        home = self.store.home
        with self.store.storage_errors(), standing.book_lock(self.store):
            with self._changing() as (session, event, dossier):
                release = _open_to_change(session, event)
                if not reason.strip() or self._is_only_asking(session, event, "withdraw"):
                    self._agreed(session, event, dossier, "withdraw", reason)
                    return
                book, delivered = require_book(session), delivered_by(session, home, event, dossier, release)
                applied = releases_on(session, book) if book.source == RELEASED else []
                given = last_given(session) if release in applied else None
                made_from = file_of(home, session.get_one(BookVersion, release.book_id))
            if delivered.bookings:
                self.worker.call(jobs.write_reversal, delivered, made_from, stored_file(home, release.stem, "reversal"))
            survey = given and self.worker.call(surveying.survey, file_of(home, given))
            with self.store.write() as session:
                event, dossier = self._seen(session)
                release = _open_to_change(session, event)
                if names := self._agreed(session, event, dossier, "withdraw", reason):
                    release.withdrawn_by, release.withdrawn_at, release.reason = names, clock.now(), reason
                    release.outbox_due = True
                    self._record(session, dossier, f"withdrew release {release.id}", note=reason)
                    if given and survey:
                        note = f"Put back when release {release.id} was withdrawn."
                        standing.install(session, standing.copy_of(given, self.actor), survey, [note])
                        _set_in_book(session, applied, InBook.LACKING)
                summarize_event(session, self.event_id)

    def _release(self, action: str, acknowledged: bool) -> None:
        home, stem = self.store.home, secrets.token_hex(8)
        files = Files(*(stored_file(home, stem, part) for part in ("book", "bookings", "whole")))
        with self.store.storage_errors(), standing.book_lock(self.store), ExitStack() as unless_released:
            with self._changing() as (session, event, dossier):
                shown = self._figures_shown(session, event, dossier, action, acknowledged)
                work = work_for(session, home, event, dossier)
                if work is None or self._is_only_asking(session, event, action):
                    self._agreed(session, event, dossier, action)
                    return
            for path in astuple(files):
                unless_released.callback(path.unlink, missing_ok=True)
            outcome = self.worker.call(jobs.write_release, work.order, files)
            if (outcome.effect["figures"], outcome.effect.get("correction")) != shown or outcome.written is None:
                raise StaleError("Not released: the figures are not those that were shown")
            survey = self.worker.call(surveying.survey, outcome.written) if work.is_latest else None
            with files.book.open("rb") as source:
                sha256 = keep_original(home, source) if survey else ""
            with self.store.write() as session:
                event, dossier = self._seen(session)
                self._figures_shown(session, event, dossier, action, acknowledged)
                if not (names := self._agreed(session, event, dossier, action)):
                    summarize_event(session, self.event_id)
                    return
                release = _add_release(session, event, dossier, work, outcome, stem, names)
                verb = f"corrected release {release.corrects_id}" if release.corrects_id else "released its event"
                self._record(session, dossier, verb, note=f"Release {release.id}, on {work.book.file}")
                if survey:
                    version = standing.copy_of(work.book, self.actor)
                    version.sha256, version.file, version.source = sha256, f"release-{release.id:06d}.csv", RELEASED
                    version.options = dict(outcome.written.options)
                    standing.install(session, version, survey)
                    _set_in_book(session, work.caught_up, InBook.SHOWN)
                summarize_event(session, self.event_id)
            unless_released.pop_all()

    def _figures_shown(
        self, session: Session, event: StoredEvent, dossier: Dossier, action: str, acknowledged: bool
    ) -> tuple[str, object]:
        preview = current_preview(session, event, dossier)
        if action == "correct":
            if preview is None or preview.next_step != CORRECT or event.state != State.REVIEW:
                raise RefusedError(f"There is nothing to correct. Next: {event.next_step}")
            _open_to_change(session, event)
        elif event.state != State.READY or preview is None or predecessor(session, event):
            raise RefusedError(f"It cannot be released. Next: {event.next_step}")
        for document in dossier.confirmed:
            if proposal := four_eyes.pending_on(session, document):
                raise RefusedError(f"{proposal.proposed_by} has asked to {proposal.action} document {document.id}")
        if not acknowledged and (found := cautions(session, event, dossier, preview, clock.today())):
            raise RefusedError(f"Acknowledge the warnings first: {next(iter(found))}")
        return preview.effect["figures"], preview.effect.get("correction")


def _open_to_change(session: Session, event: StoredEvent) -> Release:
    if event.release_id is None:
        raise RefusedError("It has no release to withdraw")
    release = session.get_one(Release, event.release_id)
    later = select(Release).where(Release.id > release.id).filter_by(withdrawn_at=None, is_corrected=False)
    if built_on := [other for other in session.scalars(later) if set(other.products) & set(release.products)]:
        raise RefusedError(f"Release {built_on[-1].id} builds on it: withdraw that first")
    return release


def _set_in_book(session: Session, releases: list[Release], verdict: InBook) -> None:
    for release in releases:
        session.get_one(Release, release.id).in_book = verdict
        for event_id in session.scalars(select(StoredEvent.id).filter_by(release_id=release.id)).all():
            summarize_event(session, event_id)


def _add_release(
    session: Session, event: StoredEvent, dossier: Dossier, work: Work, outcome: Outcome, stem: str, names: list[str]
) -> Release:
    documents = [
        {"id": doc.id, "revision": doc.revision, "file": doc.file, "sha256": doc.sha256} for doc in dossier.confirmed
    ]
    replaced = next((earlier.id for earlier in releases_of(session, dossier) if earlier.withdrawn_at), None)
    origin = {"documents": documents, "caught_up": [other.id for other in work.caught_up], "is_latest": work.is_latest}
    release = Release(
        company=event.company or "",
        stem=stem,
        book_id=work.book.id,
        event_key=work.order.recipe.event.id,
        revisions=dossier.revisions,
        recipe=work.order.recipe.to_json() | origin | {"replaces": None if event.release_id else replaced},
        effect=outcome.effect,
        products=sorted({*event.products.split(), *outcome.effect["products"]}),
        only_renames=only_renames(work.order.recipe.event, event.inputs),
        released_by=names,
        corrects_id=event.release_id,
        in_book=InBook.SHOWN if work.is_latest else InBook.UNKNOWN,
    )
    if event.release_id:
        session.get_one(Release, event.release_id).is_corrected = True
    session.add(release)
    session.flush()
    session.add_all(ReleasedDocument(release_id=release.id, document_id=document.id) for document in dossier.confirmed)
    return release
