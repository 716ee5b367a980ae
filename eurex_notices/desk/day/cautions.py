"""What whoever releases an event must have seen. Only the unusual is here, or ticking the box would be a habit."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from sqlalchemy.orm import Session

from engine.applying.row_findings import Remark
from eurex_notices.desk.adjusting.recipes import UNREAD_SENTENCE
from eurex_notices.desk.adjusting.remedies import remedy_at_desk
from eurex_notices.desk.day.dossier import Dossier
from eurex_notices.desk.day.due import UNDATED, trading_day
from eurex_notices.desk.day.touching import neighbours, standing_book
from eurex_notices.desk.day.versions import is_outdated, newest_given
from eurex_notices.desk.day.work import book_for
from eurex_notices.desk.store.day_tables import BookCheck, BookVersion, Preview
from eurex_notices.desk.store.tables import StoredEvent

ON_A_SENTENCE = "Open the document, and enter what the sentence changes, or pass it as harmless."


def is_said_elsewhere(finding: dict[str, Any]) -> bool:
    """Indicative payments are a label on the cash. Unread sentences are quoted with their document."""
    is_about_payments = finding["code"] == "indicative" and finding["message"].startswith(Remark.EQUALIZATION.message)
    return bool(is_about_payments or finding["code"] == UNREAD_SENTENCE)


def cautions(session: Session, event: StoredEvent, dossier: Dossier, preview: Preview, today: date) -> dict[str, str]:
    """Each warning, with what to do about it where it does not say so itself."""
    effect = preview.effect
    found = dict.fromkeys(dossier.unread_sentences, ON_A_SENTENCE)
    for finding in effect.get("findings", ()):
        if finding["severity"] != "info" and not is_said_elsewhere(finding):
            found[finding["message"]] = remedy_at_desk(finding)
    return found | dict(_about_the_book(session, event, effect, today))


def _about_the_book(
    session: Session, event: StoredEvent, effect: dict[str, Any], today: date
) -> Iterator[tuple[str, str]]:
    standing = standing_book(session)
    if standing is None or event.due_date is None or "figures" not in effect:
        return
    if not effect["has_bookings"]:
        yield "The book has no positions, so no bookings are written.", "If it has, name their column on the Book page."
    elif effect["effective_date"] is None:
        yield "No document states the effective date, so the bookings have none. Give it among the inputs.", ""
    if event.due_date != UNDATED:
        yield from _about_dates(event.due_date, book_for(session, event, standing), today)
    if (newest := newest_given(session)) and newest.business_date > standing.business_date:
        yield (
            f"The standing book is of {standing.business_date}, but {newest.file} was of {newest.business_date}.",
            "See on the Book page whether the right one stands. If not, upload the later book again.",
        )
    if (check := session.get(BookCheck, event.id)) and check.problem:
        yield (
            f"It is not known whether the book has this event already. {check.problem}",
            "Make sure in your position system that these series are not adjusted yet.",
        )
    for other in neighbours(session, event):
        if other.release_id and (other.due_date or date.min) > event.due_date:
            yield (
                f"Release {other.release_id} of a later event is already in these series.",
                "For Eurex's rounding, withdraw that release, and release both in the order of their dates.",
            )


def _about_dates(day: date, book: BookVersion, today: date) -> Iterator[tuple[str, str]]:
    if today < (last_cum_day := trading_day(day, -1)):
        yield (
            f"The last cum day is {last_cum_day}. Positions opened until then would need a correction.",
            "Wait for that day's book, unless the positions will not change.",
        )
    elif is_outdated(book, min(today, day)):
        yield (
            f"The book is of {book.business_date}. Positions opened since would not be booked.",
            "Upload the book of the last trading day before the event on the Book page.",
        )
    if book.last_trade_date >= day:
        yield (
            f"The book {'is' if book.stated_date else 'may be'} of {book.last_trade_date}, not from before the event. "
            "It may hold series that were listed since, or that another system has adjusted.",
            "Check the book's date on the Book page, and that the rows below were held before the event.",
        )
