"""Books that show another event in a way that no longer holds, so that a later book differs for that reason alone."""

from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from eurex_notices.desk.day.due import UNDATED
from eurex_notices.desk.day.touching import neighbours
from eurex_notices.desk.day.versions import given_books
from eurex_notices.desk.store.day_tables import BookVersion, Break
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent


@dataclass(frozen=True)
class Outdated:
    """The books from one event's first day until the one that stood when it was last mended or amended."""

    first_day: date
    until: datetime

    def __contains__(self, book: BookVersion) -> bool:
        return book.business_date >= self.first_day and book.as_of < self.until


def outdated_for(session: Session, event: StoredEvent) -> list[Outdated]:
    found = []
    for other in neighbours(session, event, cancelled_too=True):
        mended = select(func.min(Break.book_id), func.max(Break.mended_at))
        first_id, mended_at = session.execute(
            mended.where(Break.event_id == other.id, Break.mended_at.is_not(None))
        ).one()
        news = session.get(StoredDocument, other.news_id) if other.news_id else None
        changed_at = max(filter(None, [mended_at, news.received_at if news else None]), default=None)
        if changed_at and (until := _book_standing_at(session, changed_at)):
            first_broken = session.get_one(BookVersion, first_id).business_date if first_id else UNDATED
            found.append(Outdated(min(other.due_date or UNDATED, first_broken), until))
    return found


def _book_standing_at(session: Session, moment: datetime) -> datetime | None:
    """When that book came. A break is found mended a moment after the book that mends it."""
    book = session.scalar(given_books().where(BookVersion.given_at <= moment).limit(1))
    return book.as_of if book else None
