"""The books that the desk has been given or has written, their dates, and the releases made on them."""

from dataclasses import replace
from datetime import date
from enum import StrEnum
from pathlib import Path

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from eurex_notices.desk.adjusting.recipes import COLUMN, BookFile
from eurex_notices.desk.day.due import trading_day
from eurex_notices.desk.day.touching import standing_book
from eurex_notices.desk.errors import RefusedError
from eurex_notices.desk.home import Home
from eurex_notices.desk.store.day_tables import BookVersion, Release

GIVEN, RELEASED = "given", "release"
PRODUCT_LIST = "product_list"
"""The option that holds the SHA-256 of a stored product list."""


class InBook(StrEnum):
    SHOWN = "shown"
    LACKING = "lacking"
    """No row has the event, so it may still be applied."""
    PARTLY = "partly"
    """Some rows have it and others not, or they have other figures. It must not be applied again."""
    UNKNOWN = "unknown"


def book_file(home: Home, path: Path, options: dict[str, str]) -> BookFile:
    return BookFile(path, options, home.original(options[PRODUCT_LIST]) if PRODUCT_LIST in options else None)


def file_of(home: Home, version: BookVersion, latest: BookVersion | None = None) -> BookFile:
    """A column that has been named for the `latest` book is named in an earlier one with that heading too."""
    file = book_file(home, home.original(version.sha256), version.options)
    later = latest.options.items() if latest else ()
    named = {key: text for key, text in later if key.startswith(COLUMN) and text in (*version.headings, "-")}
    return replace(file, options={**named, **version.options})


def versions(session: Session, limit: int | None = None) -> list[BookVersion]:
    """Latest first, with the files that were set aside."""
    return list(session.scalars(select(BookVersion).order_by(BookVersion.id.desc()).limit(limit)))


def set_aside_lately(session: Session) -> BookVersion | None:
    """Unless a book has been given since."""
    last = session.scalar(select(BookVersion).filter_by(source=GIVEN).order_by(BookVersion.id.desc()).limit(1))
    return last if last and last.problem else None


def require_book(session: Session) -> BookVersion:
    book = standing_book(session)
    if book is None:
        raise RefusedError("There is no standing book yet: upload one on the Book page, or use `book set`")
    return book


def given_books() -> Select[BookVersion]:
    """Latest first."""
    return select(BookVersion).filter_by(source=GIVEN, problem=None).order_by(BookVersion.id.desc())


def last_given(session: Session) -> BookVersion | None:
    return session.scalar(given_books().limit(1))


def newest_given(session: Session) -> BookVersion | None:
    """The last, unless it is of an earlier day than the one before it. One wrong date thus does not last."""
    books = session.scalars(given_books().limit(2)).all()
    return max(books, key=lambda book: (book.business_date, book.id), default=None)


def is_outdated(book: BookVersion, today: date) -> bool:
    return book.last_trade_date < trading_day(today, -1)


def releases_on(session: Session, book: BookVersion) -> list[Release]:
    """Those in force that were made on its positions or applied to them first, in the order to apply them."""
    made = session.scalars(select(Release).join(BookVersion).where(BookVersion.as_of == book.as_of)).all()
    numbers = {number for release in made for number in (release.id, *release.recipe["caught_up"])}
    return in_force(session, sorted(numbers))


def releases_lacking(session: Session) -> list[Release]:
    query = select(Release.id).filter_by(in_book=InBook.LACKING, withdrawn_at=None, is_corrected=False)
    return in_force(session, list(session.scalars(query)))


def in_force(session: Session, numbers: list[int]) -> list[Release]:
    """Each release as last corrected, unless it is withdrawn. Oldest first."""
    found = {}
    for number in numbers:
        release = session.get_one(Release, number)
        while release.is_corrected:
            release = session.scalars(select(Release).filter_by(corrects_id=release.id)).one()
        if not release.withdrawn_at:
            found[release.id] = release
    return [found[number] for number in sorted(found)]
