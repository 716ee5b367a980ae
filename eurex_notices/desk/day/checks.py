"""Holds each new book against what its events should have made of an earlier one."""

from datetime import date

from sqlalchemy import or_, select, update
from sqlalchemy.orm import Session

from eurex_notices.desk.day import breaks, comparing
from eurex_notices.desk.day.baselines import WATCHED, comparison_for, ex_date_in_question
from eurex_notices.desk.day.comparing import Compared, Comparison
from eurex_notices.desk.day.dossier import Dossier, dossier_of, releases_of
from eurex_notices.desk.day.summary import check_terms, summarize_event
from eurex_notices.desk.day.touching import neighbours, standing_book
from eurex_notices.desk.day.versions import RELEASED, InBook, newest_given, releases_on
from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import BookCheck, BookVersion, Release
from eurex_notices.desk.store.records import get_event
from eurex_notices.desk.store.tables import StoredEvent
from eurex_notices.desk.workers import JobFailedError, Worker, WorkerDiedError


def mark_for_checks(session: Session, since: date) -> None:
    """After the book has changed from one of that day."""
    behind = select(Release.id).where(Release.in_book.in_((InBook.LACKING, InBook.PARTLY)))
    is_held = or_(StoredEvent.touches, StoredEvent.id.in_(select(BookCheck.event_id)))
    is_watched = or_(
        StoredEvent.due_date >= since - WATCHED, StoredEvent.breaks > 0, StoredEvent.release_id.in_(behind)
    )
    session.execute(update(StoredEvent).where(is_held, is_watched).values(needs_check=True))


def refresh_checks(store: Store, worker: Worker) -> None:
    """By date, since a later event on the same products asks what became of the earlier one."""
    for _ in range(2):  # The first round may mark later events.
        with store.read() as session:
            marked = session.execute(select(StoredEvent.due_date, StoredEvent.id).filter_by(needs_check=True)).all()
        for _, event_id in sorted(marked, key=lambda entry: (entry[0] or date.max, entry[1])):
            _refresh(store, worker, event_id)
        if not marked:
            return


def _refresh(store: Store, worker: Worker, event_id: int) -> None:
    with store.read() as session:
        event, book = get_event(session, event_id), newest_given(session)
        if not event.needs_check:
            return
        dossier = dossier_of(session, event)
        basis = _basis(session, event, dossier)
        comparison = book and comparison_for(session, store.home, event, dossier, book)
    compared = _work_out(worker, comparison) if comparison else Compared()
    with store.write() as session:
        event, book = get_event(session, event_id), newest_given(session)
        dossier = dossier_of(session, event)
        if event.needs_check and basis == _basis(session, event, dossier):
            event.needs_check = False
            if book:
                _keep(session, event, dossier, book, compared)
            summarize_event(session, event_id)


def _basis(session: Session, event: StoredEvent, dossier: Dossier) -> tuple[object, ...]:
    book = standing_book(session)
    return check_terms(event, dossier), book and book.id, book and book.stated_date


def _work_out(worker: Worker, comparison: Comparison) -> Compared:
    try:
        return worker.call(comparing.compare, comparison)
    except (InvalidInputError, JobFailedError) as error:
        if isinstance(error, WorkerDiedError) and worker.closed:
            raise
        return Compared(problem=str(error).removeprefix("Not adjusted: "))


def _keep(session: Session, event: StoredEvent, dossier: Dossier, book: BookVersion, compared: Compared) -> None:
    old, terms = session.get(BookCheck, event.id), check_terms(event, dossier)
    check = BookCheck(event_id=event.id, terms=terms, book_id=book.id, before_id=compared.before_id)
    check.verdict, check.right, check.trades = compared.verdict, compared.right, compared.trades
    check.is_provisional = compared.recipe is not None and (compared.recipe > 0 or dossier.settled is None)
    day = ex_date_in_question(event, dossier, book)
    is_ex = day is not None and book.business_date >= day
    # A book that has been given an earlier date no longer proves what it did.
    check.is_final = bool(old and old.is_final and old.terms == terms and (is_ex or old.book_id != book.id))
    check.problem, is_older = compared.problem, check.is_final and not is_ex
    if compared.recipe is not None and day and not is_older:
        _judge(session, event, check, book, compared, day)
        # Once a release is withdrawn, the book is expected to lose it again.
        is_withdrawn = event.release_id is None and any(each.withdrawn_at for each in releases_of(session, dossier))
        check.is_final |= is_ex and check.verdict in (InBook.SHOWN, InBook.PARTLY) and not is_withdrawn
    elif old and (old.is_final or old.verdict == InBook.PARTLY) and (day or old.terms == terms):
        # A book that could not be compared mends nothing, and nor does an older one that is put back.
        check.verdict, check.before_id = old.verdict, old.before_id
    else:
        breaks.enter(session, event, book, [])
    must_be_in_it = is_ex and (event.release_id is not None or check.verdict != InBook.UNKNOWN)
    breaks.note_unchecked(session, event, book, compared.problem if must_be_in_it else None)
    if old and old.terms != terms:
        _mark_later_events(session, event, book)
    session.merge(check)
    _note_in_release(session, event, check, book, is_ex)


def _mark_later_events(session: Session, event: StoredEvent, book: BookVersion) -> None:
    """Their checks went by what this event was then."""
    since = max(event.due_date or date.min, book.business_date - WATCHED)
    for other in neighbours(session, event):
        if other.due_date and other.due_date >= since and session.get(BookCheck, other.id):
            other.needs_check = True


def _judge(
    session: Session, event: StoredEvent, check: BookCheck, book: BookVersion, compared: Compared, day: date
) -> None:
    before, is_ex = session.get_one(BookVersion, compared.before_id), book.business_date >= day
    is_much_traded = check.is_final or book.business_date > day + WATCHED
    found = breaks.attributed(session, event, before, compared.breaks, is_much_traded)
    if check.is_final:
        check.verdict = InBook.PARTLY if found else InBook.SHOWN
    elif check.verdict in (InBook.LACKING, InBook.UNKNOWN) and not is_ex:
        check.before_id, found = book.id, []
    elif check.verdict == InBook.LACKING and before.business_date >= day and event.release_id is None:
        # Both books may have had it all along.
        check.verdict, check.before_id, found = InBook.UNKNOWN, None, []
    elif check.verdict == InBook.PARTLY and not found:
        check.verdict = InBook.SHOWN
    breaks.enter(session, event, book, found)


def _note_in_release(session: Session, event: StoredEvent, check: BookCheck, book: BookVersion, is_ex: bool) -> None:
    """A release that we have applied to the standing book ourselves is in it, whatever the given one shows."""
    standing = standing_book(session)
    if event.release_id is None or standing is None:
        return
    release = session.get_one(Release, event.release_id)
    made_from = session.get_one(BookVersion, release.book_id)
    if standing.source == RELEASED and release in releases_on(session, standing):
        release.in_book = InBook.SHOWN
    elif is_ex and check.verdict == InBook.LACKING and not breaks.open_breaks(session, event.id, limit=1):
        # Reviewers have explained why it is not there.
        release.in_book = InBook.UNKNOWN
    elif standing.as_of == made_from.as_of or book.as_of == made_from.as_of or book.sha256 == made_from.sha256:
        release.in_book = InBook.LACKING
    else:
        release.in_book = check.verdict
