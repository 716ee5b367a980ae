"""What there is to say about a book's date against its events. The engine has no clock, so today is known only here."""

import datetime
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from engine.applying.row_findings import Remarks
from engine.comparing.timing import last_listed_month
from engine.planning.plan import Plan
from eurex_notices.books.book import Book
from eurex_notices.books.errors import BookError
from eurex_notices.books.passes import Pass
from eurex_notices.books.rows import DATE_COLUMNS, SeriesReader
from eurex_notices.books.unknown_dates import late_dates
from normalize.schema import Finding

_LONG_WEEKEND = 5  # days; adjusting this much before or after the ex date is usual
_YEAR = 366
_FRIDAY = 4


def warned_if_early(plan: Plan) -> Plan:
    """A folder holds next month's notices too."""
    if plan.is_idle or plan.date is None or (plan.date - datetime.date.today()).days <= _LONG_WEEKEND:
        return plan
    message = f"It takes effect only on {plan.date}, but is applied with the others. Leave it out until then."
    return replace(plan, findings=(*plan.findings, _warning("not_yet_effective", message)))


def on_the_date(run: Pass, given: datetime.date | None) -> Iterator[Finding]:
    """After the pass. `given` is the date that the user gave."""
    book, situation = run.book, run.situation
    if given and book.business_date and given != book.business_date:
        message = f"The book's date is taken as {given}, as given, though the book itself says {book.business_date}."
        yield _warning("book_date_overridden", message)
    applied = {plan: plan.date for plan in run.plans if plan.date and run.report.rows_of[plan]}
    if given is None:
        yield from late_dates(book, {code: day for plan, day in reversed(applied.items()) for code in plan.products})
    if situation.as_of or situation.catch_up:
        return
    if past := [plan.mark.event for plan in run.report.held if situation.phase(plan).is_past]:
        message = (
            f"The book holds an option that expires in {situation.latest_expiry[:7]}, which Eurex had not yet listed "
            f"at the time of {', '.join(sorted(past)[:5])}. So the book is later, and that is not applied. "
            "Give the book's date with --as-of, and --catch-up if the book lacks it."
        )
        yield _warning("book_undated", message)
    expiry, number = max(_other_expiries(run), default=("", 0))
    if early := [plan for plan, day in applied.items() if expiry > last_listed_month(day)]:
        message = (
            f"Row {number} holds an option that expires in {expiry[:7]}, so the book is probably later than "
            f"{early[0].mark.event}, which was applied to it. Give the book's date with --as-of."
        )
        yield _warning("book_undated", message)
        return
    today, lacked = datetime.date.today(), run.outcomes.chain.surely_lacked()
    old = [plan for plan, day in applied.items() if (today - day).days > (_YEAR if plan in lacked else _LONG_WEEKEND)]
    if old and not situation.correct and _is_probably_current(book, today):
        message = (
            f"The book has no date and no expired series, so it is probably today's, but {old[0].mark.event} of "
            f"{old[0].date} was applied to it. Series listed since must not be adjusted: give the book's date with "
            "--as-of."
        )
        yield _warning("book_undated", message)


def _other_expiries(run: Pass) -> Iterator[tuple[str, int]]:
    """Of options that no event names. They may not be Eurex's stock options, so they only raise a doubt."""
    for number, cells in run.other_options.values():
        with suppress(BookError):
            series = run.outcomes.reader.read(number, cells, Remarks())
            if series.strike and series.expiry and series.type in (None, "option"):
                yield series.expiry, number


def _is_probably_current(book: Book, today: datetime.date) -> bool:
    reader, when, expiries = SeriesReader(book), book.key_getter(*DATE_COLUMNS), dict[object, str | None]()
    for number, cells in book.rows():
        if (key := when(cells)) not in expiries:
            expiries[key] = None
            with suppress(BookError):
                expiries[key] = reader.expiry(number, cells, Remarks())
            if (expiry := expiries[key]) and _last_day(expiry) < today:
                return False
    return any(expiries.values())


def _last_day(expiry: str) -> datetime.date:
    """A month's series expire on its third Friday."""
    if len(expiry) > len("YYYY-MM"):
        return datetime.date.fromisoformat(expiry)
    earliest = datetime.date.fromisoformat(f"{expiry}-15")
    return earliest + datetime.timedelta((_FRIDAY - earliest.weekday()) % 7)


def _warning(code: str, message: str) -> Finding:
    return Finding(code=code, severity="warning", message=message)
