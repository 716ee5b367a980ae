"""Where an event stands and who acts next, kept in its row whenever a document, an input or a release changes."""

from datetime import timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from eurex_notices.adjusting import event_codes
from eurex_notices.desk import clock
from eurex_notices.desk.adjusting.recipes import market_of
from eurex_notices.desk.day import next_steps
from eurex_notices.desk.day.dossier import Dossier, digest, dossier_of, only_renames, releases_of
from eurex_notices.desk.day.due import UNDATED, State
from eurex_notices.desk.day.next_steps import DESK, REVIEWER, Standing
from eurex_notices.desk.day.touching import neighbours, predecessor, rows_touched, set_keys, standing_book
from eurex_notices.desk.day.versions import InBook, last_given
from eurex_notices.desk.day.work import book_for
from eurex_notices.desk.review import four_eyes
from eurex_notices.desk.review.deliveries import event_id_given
from eurex_notices.desk.store.day_tables import BookCheck, Break, Preview, Release
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent

_BACKLOG_SIZE = 20
_BACKLOG_SPAN = timedelta(minutes=10)
"""So many documents within this time are an archive, and not the evening's results."""


def subject_of(event: StoredEvent) -> str:
    return f"event:{event.id}"


def summarize_event(session: Session, event_id: int | None) -> None:
    event = session.get(StoredEvent, event_id) if event_id else None
    if event is None:
        return
    before = _in_the_way(event)
    _summarize(session, event)
    if before != _in_the_way(event):
        for other in neighbours(session, event):
            if other.is_pending:
                _summarize(session, other)


def check_terms(event: StoredEvent, dossier: Dossier) -> str:
    """All that a comparison of books takes from the event."""
    return digest(dossier.terms, dossier.unconfirmed_terms, event.inputs, event.due_date, event.release_id)


def preview_basis(session: Session, event: StoredEvent, dossier: Dossier, holds: bool = False) -> str:
    """A release that `holds` need not be worked out again for each night's book."""
    standing, check = standing_book(session), session.get(BookCheck, event.id)
    book = standing and book_for(session, event, standing)
    own = dossier.revisions, event.inputs, event.release_id, book and book.as_of
    if holds and event.release_id:
        return digest(own)
    dated = standing and (standing.id, standing.stated_date)
    return digest(own, dated, check and check.verdict == InBook.LACKING, predecessor(session, event) is None)


def fitting_preview(session: Session, event: StoredEvent, dossier: Dossier) -> Preview | None:
    preview = session.get(Preview, event.id)
    if preview and preview.basis == preview_basis(session, event, dossier, holds=preview.state == State.ADJUSTED):
        return preview
    return None


def _in_the_way(event: StoredEvent) -> tuple[object, ...]:
    """All of it that bears on a later event's turn."""
    return event.state in (None, State.ADJUSTED, State.CANCELLED), event.due_date, event.products, event.breaks > 0


def _summarize(session: Session, event: StoredEvent) -> None:
    dossier = dossier_of(session, event)
    in_force = [release for release in releases_of(session, dossier) if _stands_for(release, event, dossier)]
    release = in_force[0] if in_force else None
    event.release_id = release.id if release else None
    event.is_pending = event.needs_preview = False
    breaks = session.execute(select(func.count(), func.max(Break.id)).filter_by(event_id=event.id, is_open=True)).one()
    event.breaks, check = breaks[0], session.get(BookCheck, event.id)
    if dossier.known is None and release is None:
        event.state, event.due_date, event.is_open, event.documents = State.CANCELLED, None, False, []
        event.next_step, event.next_actor, event.seal = "No document is left", "", ""
        event.needs_check, event.may_be_event = event.breaks > 0, None
        return
    done_on = event.due_date if event.state in (State.ADJUSTED, State.CANCELLED) else None
    _describe(session, event, dossier)
    event.rows = release.effect["rows"] if release else rows_touched(session, event)
    is_behind = check is not None and check.verdict == InBook.LACKING and event.breaks > 0
    event.touches = event.rows > 0 or not event.products or is_behind
    preview = fitting_preview(session, event, dossier)
    standing = _standing(session, event, dossier, in_force, check, preview)
    if event.due_date == UNDATED and standing.state in (State.ADJUSTED, State.CANCELLED):
        event.due_date = min(clock.today(), done_on or UNDATED)
    if (check.terms != check_terms(event, dossier)) if check else event.touches and last_given(session):
        event.needs_check = True
    seen = dossier.revisions, event.inputs, event.release_id, standing.state, preview and preview.digest
    event.seal = digest(*seen, *breaks, event.may_be_event, dossier.unread_sentences)
    standing = next_steps.with_breaks(standing, event.breaks)
    if proposal := four_eyes.pending(session, subject_of(event), event.seal):
        standing = Standing(
            standing.state, f"Agree to {proposal.action} it", next_steps.other_than(proposal.proposed_by)
        )
    event.state, event.next_step, event.next_actor = standing.state, standing.step, standing.actor
    event.is_open = standing.state == State.REVIEW or (event.touches and bool(standing.actor))


def _standing(
    session: Session,
    event: StoredEvent,
    dossier: Dossier,
    releases: list[Release],
    check: BookCheck | None,
    preview: Preview | None,
) -> Standing:
    if event.may_be_event:
        return Standing(State.REVIEW, "Say whether it is a new event or an update", REVIEWER)
    if releases[1:] and not releases[1].only_renames:
        return Standing(
            State.REVIEW, f"Releases {releases[1].id} and {releases[0].id} both book it: withdraw one", DESK
        )
    if releases:
        standing_version = standing_book(session)
        book = standing_version and book_for(session, event, standing_version)
        has_later_book = book is not None and book.id != releases[0].book_id
        return next_steps.after_release(event, dossier, releases[0], preview, has_later_book)
    standing = next_steps.before_release(event, dossier, check, preview)
    if standing.state == State.READY and (earlier := predecessor(session, event)):
        verb = "mend the breaks of" if earlier.state in (State.ADJUSTED, State.CANCELLED) else "finish"
        return Standing(State.READY, f"First {verb} the event of {earlier.due_date}", DESK)
    return standing


def _stands_for(release: Release, event: StoredEvent, dossier: Dossier) -> bool:
    """A takeover may first move the underlying, and weeks later end the contracts. Each is a release of its own."""
    goes_on = dossier.settled is not None and not only_renames(dossier.settled, event.inputs)
    return not release.withdrawn_at and not release.is_corrected and not (goes_on and release.only_renames)


def _describe(session: Session, event: StoredEvent, dossier: Dossier) -> None:
    event.documents = [document.id for document in dossier.documents]
    event.terms = dossier.terms
    if dossier.known is None:
        return
    notice = dossier.known.notice
    event.key = _key(session, event, dossier, (dossier.settled or dossier.known).id)
    event.company = notice.company or dossier.documents[0].file
    event.isin, event.event_status, event.actions = notice.isin, notice.event_status, " ".join(notice.actions)
    event.news_id = dossier.news.id if dossier.news else None
    market = market_of(event.inputs)
    event.effective_date = market.date or notice.effective_date
    stated = dossier.due_date
    if stated is None and (result := dossier.undated_result):
        stated = dossier.day_after(result, is_from_an_archive=_came_with_many(session, result))
    event.due_date = min(
        filter(None, [market.date, stated if dossier.waiting or not market.date else None]), default=UNDATED
    )
    # An update that drops a product has not dropped it until it is confirmed.
    codes = [code for joined in (dossier.known, dossier.settled) if joined for code in event_codes(joined)]
    codes += market.products
    event.products = " ".join(dict.fromkeys(codes))
    set_keys(session, event, [*codes, *filter(None, [notice.isin])])


def _key(session: Session, event: StoredEvent, dossier: Dossier, made: str) -> str:
    """Older formats could give two events one ID. The rows that the first has marked must not pass for done."""
    key = event_id_given(session, event.id) or made
    marking = session.scalars(select(Release).filter_by(event_key=key, withdrawn_at=None)).all()
    is_taken = bool(marking) and set(marking).isdisjoint(releases_of(session, dossier))
    return f"{key}-{event.id}" if is_taken else key


def _came_with_many(session: Session, document: StoredDocument) -> bool:
    nearby = StoredDocument.id.between(document.id - _BACKLOG_SIZE, document.id + _BACKLOG_SIZE)
    at_once = StoredDocument.received_at.between(
        document.received_at - _BACKLOG_SPAN, document.received_at + _BACKLOG_SPAN
    )
    return session.execute(select(func.count()).where(nearby, at_once)).scalar_one() >= _BACKLOG_SIZE
