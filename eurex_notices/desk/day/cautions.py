"""What whoever releases an event must have seen. Only the unusual is here, or ticking the box would be a habit."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from sqlalchemy.orm import Session

from engine.applying.row_findings import Remark
from eurex_notices.desk.adjusting.recipes import UNREAD_SENTENCE
from eurex_notices.desk.day.dossier import Dossier
from eurex_notices.desk.day.due import UNDATED, trading_day
from eurex_notices.desk.day.touching import neighbours, standing_book
from eurex_notices.desk.day.versions import is_outdated, newest_given
from eurex_notices.desk.day.work import book_for
from eurex_notices.desk.store.day_tables import BookCheck, BookVersion, Preview
from eurex_notices.desk.store.tables import StoredEvent


def is_said_elsewhere(finding: dict[str, Any]) -> bool:
    """Indicative payments are a label on the cash. Unread sentences are quoted with their document."""
    is_about_payments = finding["code"] == "indicative" and finding["message"].startswith(Remark.EQUALIZATION.message)
    return bool(is_about_payments or finding["code"] == UNREAD_SENTENCE)


def cautions(session: Session, event: StoredEvent, dossier: Dossier, preview: Preview, today: date) -> list[str]:
    effect, standing = preview.effect, standing_book(session)
    warnings = (finding for finding in effect.get("findings", ()) if finding["severity"] != "info")
    found = [*dossier.unread_sentences, *(finding["message"] for finding in warnings if not is_said_elsewhere(finding))]
    if standing is None or event.due_date is None or "figures" not in effect:
        return found
    if not effect["has_bookings"]:
        found.append("The book has no positions, so no bookings are written.")
    elif effect["effective_date"] is None:
        found.append("No document states the effective date, so the bookings have none. Give it among the inputs.")
    if event.due_date != UNDATED:
        found += _about_dates(event.due_date, book_for(session, event, standing), today)
    if (newest := newest_given(session)) and newest.business_date > standing.business_date:
        found.append(
            f"The standing book is of {standing.business_date}, but {newest.file} was of {newest.business_date}."
        )
    if (check := session.get(BookCheck, event.id)) and check.problem:
        found.append(f"It is not known whether the book has this event already. {check.problem}")
    later = (
        each for each in neighbours(session, event) if each.release_id and (each.due_date or date.min) > event.due_date
    )
    return found + [f"Release {other.release_id} of a later event is already in these series." for other in later]


def _about_dates(day: date, book: BookVersion, today: date) -> Iterator[str]:
    if today < (last_cum_day := trading_day(day, -1)):
        yield f"The last cum day is {last_cum_day}. Positions opened until then would need a correction."
    elif is_outdated(book, min(today, day)):
        yield f"The book is of {book.business_date}. Positions opened since would not be booked."
    if book.last_trade_date >= day:
        yield (
            f"The book {'is' if book.stated_date else 'may be'} of {book.last_trade_date}, not from before the event. "
            "It may hold series that were listed since, or that another system has adjusted."
        )
