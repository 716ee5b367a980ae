"""Changing the standing book. Whoever does so holds `book_lock` from first reading it to the commit."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path
from typing import BinaryIO

from filelock import FileLock
from sqlalchemy import delete, insert, update
from sqlalchemy.orm import Session

from eurex_notices.desk import clock
from eurex_notices.desk.adjusting.recipes import COLUMN, is_book_option
from eurex_notices.desk.day import surveying
from eurex_notices.desk.day.checks import mark_for_checks, refresh_checks
from eurex_notices.desk.day.summary import summarize_event
from eurex_notices.desk.day.surveying import Survey
from eurex_notices.desk.day.touching import follow_book, passed_untouched, standing_book
from eurex_notices.desk.day.versions import GIVEN, PRODUCT_LIST, book_file, file_of, last_given, require_book
from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.review.known_products import learn_from_book
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import BookVersion, Holding
from eurex_notices.desk.store.files import display_name, keep_original
from eurex_notices.desk.store.records import record
from eurex_notices.desk.workers import Worker


def book_lock(store: Store) -> FileLock:
    return store.lock("book")


def set_book(
    store: Store,
    worker: Worker,
    source: BinaryIO,
    name: str,
    actor: str,
    options: Mapping[str, str] | None = None,
    forget: bool = False,
    arrival: str | None = None,
    as_of: date | None = None,
) -> BookVersion:
    """`options` add to the remembered ones. A blank one is forgotten; a blank column says that the book has none."""
    found = []
    with store.storage_errors(), book_lock(store):
        with store.read() as session:
            remembered, previous = {} if forget else _remembered(session), standing_book(session)

        def check(path: Path) -> None:
            def survey(chosen: dict[str, str]) -> None:
                found.append((chosen, worker.call(surveying.survey, book_file(store.home, path, chosen))))

            try:
                survey(_overlaid(remembered, options or {}))
            except InvalidInputError:
                # A remembered choice may not fit a book of another layout, which the user's own choices must.
                if (fresh := _overlaid({}, options or {})) == _overlaid(remembered, options or {}):
                    raise
                survey(fresh)

        sha256 = keep_original(store.home, source, check)
        [(chosen, survey)] = found
        version = BookVersion(sha256=sha256, file=display_name(name), source=GIVEN, given_by=actor, options=chosen)
        version.arrival, version.as_of, version.stated_date = arrival, clock.now(), as_of or survey.business_date
        dropped = sorted(_overlaid(remembered, options or {}).keys() - chosen.keys())
        notes = [f"The remembered {', '.join(dropped)} did not fit it and is forgotten."] if dropped else []
        if previous and version.stated_date and version.stated_date < previous.business_date:
            notes.append(f"It is of {version.stated_date}, and the book before it was of {previous.business_date}.")
            if arrival and previous.stated_date:
                raise InvalidInputError(f"{notes[-1]} To go back to it, upload it or use `book set`.")
        with store.write() as session:
            _close_what_passed(session)
            install(session, version, survey, notes)
        refresh_checks(store, worker)
        return version


def change_options(store: Store, worker: Worker, actor: str, options: Mapping[str, str]) -> BookVersion:
    """Read the same file in another way, as a version of its own."""
    with store.storage_errors(), book_lock(store):
        with store.read() as session:
            old = require_book(session)
        version = copy_of(old, actor)
        version.options = _overlaid(old.options, options)
        survey = worker.call(surveying.survey, file_of(store.home, version))
        version.stated_date = old.stated_date or survey.business_date
        with store.write() as session:
            install(session, version, survey)
        refresh_checks(store, worker)
        return version


def set_date(store: Store, worker: Worker, actor: str, day: date) -> BookVersion:
    """Of the standing book, and so of all versions with its positions."""
    with store.storage_errors(), book_lock(store):
        with store.write() as session:
            book = require_book(session)
            if day != book.stated_date:
                change = {"before": str(book.business_date), "after": str(day)}
                record(session, None, actor, "dated the standing book", note=book.file, **change)
                mark_for_checks(session, min(day, book.business_date))
                session.execute(update(BookVersion).filter_by(as_of=book.as_of).values(stated_date=day))
                follow_book(session)
        refresh_checks(store, worker)
        return book


def copy_of(old: BookVersion, actor: str) -> BookVersion:
    """It is as old as the file, however often that is put back."""
    kept = {name: getattr(old, name) for name in ("sha256", "file", "source", "options", "as_of", "stated_date")}
    return BookVersion(given_by=actor, **kept)


def install(session: Session, version: BookVersion, survey: Survey, notes: Sequence[str] = ()) -> None:
    """Make it the standing book."""
    previous = standing_book(session)
    version.rows, version.columns, version.headings = survey.rows, dict(survey.columns), list(survey.headings)
    version.remarks = [*notes, *survey.remarks]
    if previous and survey.rows * 2 < previous.rows:
        version.remarks.insert(0, f"It has {survey.rows:,} rows, and the book before it had {previous.rows:,}.")
    since = min(book.business_date for book in (version, previous) if book)
    if version.source == GIVEN:
        # An event that gives its products new codes touches only the book before.
        mark_for_checks(session, since)
    session.add(version)
    session.execute(delete(Holding))
    holdings = [{"product": code, "underlying_isin": isin, "rows": n} for (code, isin), n in survey.holdings.items()]
    session.execute(insert(Holding), holdings)
    learn_from_book(session, survey.types.items())
    record(session, None, version.given_by, "set the standing book", note=version.file)
    session.flush()
    follow_book(session)
    if version.source == GIVEN:
        mark_for_checks(session, since)


def _close_what_passed(session: Session) -> None:
    previous = standing_book(session)
    until = min(previous.last_trade_date, clock.today() - timedelta(1)) if previous else date.min
    for event in passed_untouched(session, until):
        event.closed_terms, event.closed_note = event.terms, "No positions on its day"
        summarize_event(session, event.id)


def _remembered(session: Session) -> dict[str, str]:
    """Columns named while a released book stood hold for the next given one too."""
    last, standing = last_given(session), standing_book(session)
    return (last.options if last else {}) | (standing.options if standing else {})


def _overlaid(remembered: Mapping[str, str], options: Mapping[str, str]) -> dict[str, str]:
    if unknown := [key for key in options if key != PRODUCT_LIST and not is_book_option(key)]:
        raise InvalidInputError(f"{unknown[0]} is no option of a book")
    chosen = {**remembered, **options}
    return {key: text for key, text in chosen.items() if text or key.startswith(COLUMN)}
