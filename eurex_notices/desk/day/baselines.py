"""Which books are compared for an event, and by which terms."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, timedelta

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from engine.events.event import Event
from eurex_notices.desk.adjusting.recipes import Recipe
from eurex_notices.desk.day.comparing import Comparison, DatedBook
from eurex_notices.desk.day.dossier import Dossier, dossier_of, only_renames
from eurex_notices.desk.day.due import UNDATED, trading_day
from eurex_notices.desk.day.outdated import outdated_for
from eurex_notices.desk.day.touching import neighbours, standing_book
from eurex_notices.desk.day.versions import InBook, file_of, given_books
from eurex_notices.desk.home import Home
from eurex_notices.desk.store.day_tables import BookCheck, BookVersion, Release
from eurex_notices.desk.store.tables import StoredEvent

WATCHED = timedelta(days=14)
"""How long after its ex date an event is looked for in each new book, once it has no breaks."""
_DAYS_TOO_EARLY = 2
"""By so many trading days a system may adjust before the last cum day, and still be noticed."""
_CUM_DAY_BOOKS = 4
_LATE_BOOKS = 3


def comparison_for(
    session: Session, home: Home, event: StoredEvent, dossier: Dossier, book: BookVersion
) -> Comparison | None:
    """None while the book cannot have the event yet, or no book is from before it."""
    day = ex_date_in_question(event, dossier, book)
    earlier = _books_before(session, event, day, book) if day else []
    if day is None or not earlier:
        return None
    last_cum_day, latest = trading_day(day, -1), standing_book(session)
    # The back office may book a release as soon as it has it, and an assumed date may be a day too early.
    may_have_it = event.release_id or (book.stated_date is None and book.as_of.astimezone().date() >= last_cum_day)
    shows = max(book.last_trade_date, last_cum_day) if may_have_it else book.last_trade_date
    return Comparison(
        _recipes(event, dossier),
        [
            DatedBook(
                version.id,
                file_of(home, version, latest),
                min(version.last_trade_date, last_cum_day),
                _other_events(session, event, version, shows),
            )
            for version in earlier
        ],
        DatedBook(book.id, file_of(home, book, latest), shows),
        _products_of_others(session, event, earlier[0].business_date - WATCHED, shows + WATCHED),
    )


def ex_date_in_question(event: StoredEvent, dossier: Dossier, book: BookVersion) -> date | None:
    """Its own once the book may have it. Else one that was announced and given up, which a system may have missed."""
    reach = trading_day(book.last_trade_date, 1)
    terms = dossier.settled or dossier.known
    if terms is None:
        return None
    day = event.due_date if terms.notice.event_status == "scheduled" and event.due_date != UNDATED else None
    if day and (event.release_id or day <= trading_day(reach, _DAYS_TOO_EARLY)):
        return day
    since = date.min if event.breaks or event.release_id else book.business_date - WATCHED
    # A takeover's move to the tendered shares has not been given up: it has taken place.
    stages = (notice for notice in terms.documents if terms.cancelled or not only_renames(Event.of([notice]), {}))
    announced = (notice.effective_date for notice in stages)
    return max((day for day in announced if day and since <= day <= reach), default=None)


def _recipes(event: StoredEvent, dossier: Dossier) -> list[Recipe]:
    """What is confirmed counts. Where that is too little, unconfirmed documents are better than not looking."""
    joined = [dossier.settled, dossier.known if dossier.waiting else None]
    return [Recipe(_numbered(terms, event), event.inputs) for terms in joined if terms]


def _numbered(terms: Event, event: StoredEvent) -> Event:
    """With the ID that marks the rows of a book that we have written."""
    return replace(terms, id=event.key or terms.id)


def _books_before(session: Session, event: StoredEvent, day: date, book: BookVersion) -> list[BookVersion]:
    outdated = outdated_for(session, event)

    def serves(version: BookVersion) -> bool:
        # No other book has the positions of the last cum day.
        return version.last_trade_date >= trading_day(day, -1) or not any(version in span for span in outdated)

    check = session.get(BookCheck, event.id)
    known = session.get(BookVersion, check.before_id) if check and check.before_id else None
    if check and known and known.as_of != book.as_of and serves(known):
        is_nearest = check.is_final and trading_day(day, -1) <= known.business_date < day
        # Every book since one with breaks is as doubtful as that one.
        if is_nearest or check.verdict == InBook.PARTLY:
            return [known]
    others = _given_around(session, day, book, serves)
    if earlier := [version for version in others if version.business_date < day]:
        surely_before = [n for n, version in enumerate(earlier) if version.last_trade_date < trading_day(day, -1)]
        first, *rest = earlier[max(surely_before, default=0) :]
        return [first, *rest[-_CUM_DAY_BOOKS:]]
    if event.release_id:
        made_from = session.get_one(BookVersion, session.get_one(Release, event.release_id).book_id)
        return [] if made_from.as_of == book.as_of else [made_from]
    # A date that is only assumed may be too late: the first book then still serves to notice an adjustment.
    return [first for first in others[:1] if first.stated_date is None and day >= first.business_date - WATCHED]


def _given_around(
    session: Session, day: date, book: BookVersion, serves: Callable[[BookVersion], bool]
) -> list[BookVersion]:
    """The books from a little before that day up to this one, by date. A late one may have come out of turn."""
    found: dict[datetime, BookVersion] = {}
    last_cum_day = trading_day(day, -1)
    for version in session.scalars(
        given_books().where(BookVersion.as_of != book.as_of).execution_options(yield_per=20)
    ):
        if version.business_date <= book.business_date and serves(version):
            found.setdefault(version.as_of, version)
        if sum(each.last_trade_date < last_cum_day for each in found.values()) > _LATE_BOOKS:
            break
    return sorted(found.values(), key=lambda version: (version.business_date, version.id))


def _products_of_others(session: Session, event: StoredEvent, first: date, last: date) -> set[str]:
    is_near = or_(StoredEvent.due_date.between(first, last), StoredEvent.breaks > 0)
    listed = session.scalars(select(StoredEvent.products).where(is_near, StoredEvent.id != event.id))
    return {code for products in listed for code in products.split()}


def _other_events(session: Session, event: StoredEvent, before: BookVersion, until: date) -> list[Recipe]:
    found = []
    for other in neighbours(session, event):
        if other.due_date and before.business_date < other.due_date <= trading_day(until, 1):
            check = session.get(BookCheck, other.id)
            is_shown = check and check.verdict in (InBook.SHOWN, InBook.PARTLY)
            if not (check and is_shown and (check.before_id or 0) < before.id):
                found += _recipes(other, dossier_of(session, other))[-1:]
    return found
