"""The book that an event is released or corrected on, and the releases that must be applied to it first."""

from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy.orm import Session

from eurex_notices.desk.adjusting.recipes import AS_IS, Recipe
from eurex_notices.desk.day.baselines import comparison_for
from eurex_notices.desk.day.corrections import Delivered
from eurex_notices.desk.day.dossier import Dossier
from eurex_notices.desk.day.due import BACKLOG, UNDATED, trading_day
from eurex_notices.desk.day.jobs import Order
from eurex_notices.desk.day.release_files import stored_file
from eurex_notices.desk.day.touching import neighbours, standing_book
from eurex_notices.desk.day.versions import (
    InBook,
    file_of,
    given_books,
    in_force,
    newest_given,
    releases_lacking,
    releases_on,
)
from eurex_notices.desk.home import Home
from eurex_notices.desk.store.day_tables import BookCheck, BookVersion, Release
from eurex_notices.desk.store.tables import StoredEvent


@dataclass(frozen=True)
class Work:
    order: Order
    book: BookVersion
    caught_up: list[Release]
    is_latest: bool
    """Whether the book has the standing one's positions, so that the adjusted one may take its place."""


def work_for(session: Session, home: Home, event: StoredEvent, dossier: Dossier) -> Work | None:
    standing = standing_book(session)
    if dossier.settled is None or standing is None:
        return None
    release = session.get(Release, event.release_id) if event.release_id else None
    check = session.get(BookCheck, event.id)
    book = book_for(session, event, standing)
    is_latest = book.as_of == standing.as_of
    if release and is_latest:
        # The standing book has the release in it, so start again from the one that was given.
        book = session.scalar(given_books().where(BookVersion.as_of == book.as_of).limit(1)) or book
        behind = in_force(session, [other.id for other in (*releases_on(session, book), *releases_lacking(session))])
    elif is_latest:
        behind = [] if event.inputs.get(AS_IS) else releases_lacking(session)
    elif release and release.book_id == book.id:
        behind = in_force(session, release.recipe["caught_up"])
    else:
        behind = _released_since(session, event, book)
    behind = [other for other in behind if other is not release]
    is_lacking = release is not None or (check is not None and check.verdict == InBook.LACKING)
    order = Order(
        file_of(home, book, standing),
        Recipe(replace(dossier.settled, id=release.event_key if release else event.key or ""), event.inputs),
        home.scratch,
        _date_to_go_by(event, book),
        is_lacking,
        [Recipe.from_json(other.recipe) for other in behind],
        delivered_by(session, home, event, dossier, release) if release else None,
    )
    return Work(order, book, behind, is_latest)


def book_for(session: Session, event: StoredEvent, standing: BookVersion) -> BookVersion:
    """Eurex adjusts the positions of the last cum day, so the book that comes nearest to those."""
    check = session.get(BookCheck, event.id)
    before = session.get(BookVersion, check.before_id) if check and check.before_id else None
    if event.release_id:
        made_from = session.get_one(BookVersion, session.get_one(Release, event.release_id).book_id)
        is_later = before and (before.business_date, before.as_of) > (made_from.business_date, made_from.as_of)
        return before if before and is_later else made_from
    if before and event.due_date and event.due_date <= standing.business_date and not event.inputs.get(AS_IS):
        return before if before.last_trade_date >= trading_day(event.due_date, -1) else standing
    return standing


def delivered_by(session: Session, home: Home, event: StoredEvent, dossier: Dossier, release: Release) -> Delivered:
    whole = stored_file(home, release.stem, "whole" if release.corrects_id else "bookings")
    delivered = Delivered(Recipe.from_json(release.recipe), release.effect, whole if whole.exists() else None)
    check, given = session.get(BookCheck, event.id), newest_given(session)
    if check and given and check.verdict in (InBook.SHOWN, InBook.PARTLY) and not check.problem:
        comparison = comparison_for(session, home, event, dossier, given)
        for before in comparison.earlier if comparison else ():
            if comparison and before.id == check.before_id:
                return replace(delivered, since=(before, comparison.book))
    return delivered


def _released_since(session: Session, event: StoredEvent, book: BookVersion) -> list[Release]:
    """Of earlier events on the same products, the releases that this book lacks."""
    numbers = []
    for other in neighbours(session, event):
        check = session.get(BookCheck, other.id)
        is_lacking = check and (check.verdict == InBook.LACKING or (check.before_id or 0) >= book.id)
        if other.release_id and is_lacking and (other.due_date or UNDATED) <= (event.due_date or UNDATED):
            numbers.append(other.release_id)
    return in_force(session, numbers)


def _date_to_go_by(event: StoredEvent, book: BookVersion) -> date | None:
    """An assumed date rules out no recent event. For an old one, the engine dates the book by its series."""
    if book.stated_date or event.due_date is None or event.due_date == UNDATED:
        return book.stated_date
    is_old = event.due_date < book.business_date - BACKLOG
    return None if is_old else min(book.last_trade_date, trading_day(event.due_date, -1))
