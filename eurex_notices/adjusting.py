"""Adjusts a book by events. The engine does the arithmetic; this joins it to books and files."""

import datetime
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from engine.applying.row_findings import Remarks
from engine.comparing.timing import Situation, phase_on
from engine.events.event import Event, join_events, with_unique_ids
from engine.planning.factor_groups import Part, affected_codes
from engine.planning.inputs import AdjustmentRefusedError, MarketData, Notes, RequiredInput
from engine.planning.plan import Plan
from engine.planning.schedule import Schedule
from engine.planning.share_prices import Quotes
from eurex_notices.books import Book, BookError
from eurex_notices.books.adjusted import AdjustedRow, Adjustment
from eurex_notices.books.csv_output import has_decimal_comma, write_csv
from eurex_notices.books.dating import on_the_date, warned_if_early
from eurex_notices.books.layout import Layout
from eurex_notices.books.output import is_csv, output_file, put_adjustment, put_bookings
from eurex_notices.books.passes import Pass, settled
from eurex_notices.books.rows import SeriesReader, Survey
from eurex_notices.typed_inputs import market_data
from normalize.schema import Finding, Notice

__all__ = [
    "AdjustedRow",
    "Adjustment",
    "AdjustmentRefusedError",
    "MarketData",
    "RequiredInput",
    "adjust",
    "event_codes",
    "market_data",
    "required_inputs",
]

IsDue = Callable[[datetime.date], bool]
Documents = Notice | Event | Iterable[Notice | Event]


def adjust(
    notice: Documents,
    book: Book,
    market: MarketData | None = None,
    *,
    out: str | Path | None = None,
    bookings: str | Path | None = None,
    strict: bool = False,
    reapply: bool = False,
    as_of: datetime.date | None = None,
    catch_up: bool = False,
    correct: bool = False,
    take_printed: bool = False,
) -> Adjustment:
    """Joins the notices into events and applies these in date order. Raises AdjustmentRefusedError or BookError.

    `out` and `bookings` are written only if all goes well; with `strict`, only if there is no warning.
    `reapply` adjusts rows that merely look adjusted, but never one that records the event.
    `as_of` is the day whose close the book shows. Events before it are only checked, unless `catch_up` is given.
    `correct` redoes rows that record an event with other figures, and books the difference.
    `take_printed` uses Eurex's printed figure wherever ours differs.
    """
    if out and bookings and Path(out).resolve() == Path(bookings).resolve():
        raise BookError("the adjusted book and the bookings need a file each; give them different names")
    situation = Situation(as_of or book.business_date, catch_up, reapply=reapply, correct=correct)
    market = replace(market or MarketData(), take_printed=True) if take_printed else market
    survey = Survey(book)
    plans, findings = plans_for(notice, book, survey, market, _due_in(situation), may_be_off=correct)
    if len(plans) > 1 and any(plan.part.event is not plans[0].part.event for plan in plans):
        plans = list(map(warned_if_early, plans))
    is_streamed = out is not None and is_csv(Path(out))
    with ExitStack() as files:
        book_file, bookings_file = (
            path and files.enter_context(output_file(Path(path), book)) for path in (out, bookings)
        )

        def consume(run: Pass) -> None:
            if book_file and is_streamed:
                book_file.seek(0)
                book_file.truncate()
                write_csv(run, book_file)
            else:
                deque(run, maxlen=0)

        run = settled(Layout(plans, book, is_streamed and has_decimal_comma(book)), survey, situation, consume)
        adjustment = Adjustment(run, [*findings, *on_the_date(run, as_of)])
        if bookings:
            adjustment.check_bookings()
        if strict:
            refuse_warnings(adjustment.findings)
        if out and book_file and not is_streamed:
            put_adjustment(adjustment, Path(out), book_file)
        if bookings and bookings_file:
            put_bookings(adjustment, Path(bookings), bookings_file)
    return adjustment


def plans_for(
    notice: Documents, book: Book, survey: Survey, market: MarketData | None, is_due: IsDue, may_be_off: bool
) -> tuple[list[Plan], list[Finding]]:
    """Raises AdjustmentRefusedError, naming all that is missing at once."""
    events, findings = _events(notice)
    schedule = Schedule(events, market or MarketData(), lambda: survey.histories, is_due, may_be_off)
    findings += _assume_products(schedule, survey, len(events))
    try:
        return schedule.plans(), findings
    except AdjustmentRefusedError as refusal:
        if not refusal.missing:
            raise
        raise AdjustmentRefusedError.lacking(_with_lepo_prices(schedule, [], refusal.missing, book)) from None


def _due_in(situation: Situation) -> IsDue:
    return lambda day: situation.catch_up or not phase_on(situation.as_of, day).is_past


def required_inputs(
    notice: Documents,
    book: Book | None = None,
    market: MarketData | None = None,
    *,
    as_of: datetime.date | None = None,
    catch_up: bool = False,
) -> list[RequiredInput]:
    """What to ask the user for, beyond `market`. Empty too where no input would help: `adjust` then says why."""
    survey, as_of = book and Survey(book), as_of or (book.business_date if book else None)
    is_due = _due_in(Situation(as_of, catch_up))
    try:
        events = _events(notice)[0]
        schedule = Schedule(events, market or MarketData(), lambda: survey.histories if survey else None, is_due)
        if survey:
            _assume_products(schedule, survey, len(events))
    except AdjustmentRefusedError:
        return []
    try:
        return _with_lepo_prices(schedule, schedule.plans(), (), book)
    except AdjustmentRefusedError as refusal:
        return _with_lepo_prices(schedule, [], refusal.missing, book) if refusal.missing else []


def event_codes(event: Event | Notice) -> list[str]:
    """The product codes that an event touches."""
    return affected_codes(event.notice if isinstance(event, Event) else event)


def _events(given: Documents) -> tuple[list[Event], list[Finding]]:
    items = [given] if isinstance(given, Notice | Event) else list(given)
    notices = [item for item in items if isinstance(item, Notice)]
    events = with_unique_ids([*(item for item in items if isinstance(item, Event)), *join_events(notices)])
    others = [notice for notice in notices if notice.kind == "other"]
    if not events and not others:
        raise AdjustmentRefusedError("there is no notice to adjust by.")
    if not events or not others:
        return events or [Event.of(others[:1])], []
    # One that names contracts or raised a doubt may have been misread.
    is_doubtful = any(other.products or any(f.severity != "info" for f in other.findings) for other in others)
    message = f"Documents that announce no company's corporate action are left out: {len(others)}."
    message += " One may be misread; see what `parse` says of them." if is_doubtful else ""
    return events, [Finding(code="other_documents", severity="warning" if is_doubtful else "info", message=message)]


def _assume_products(schedule: Schedule, survey: Survey, events: int) -> list[Finding]:
    """Where a notice lists no products, the book may tell: by the underlying, or by holding only one."""
    findings = []
    for part, given in schedule.markets.items():
        if not part.codes and not given.products:
            held, isin = survey.underlyings, part.notice.isin
            codes = [code for code, underlyings in held.items() if isin and isin in underlyings]
            is_only_choice = len(held) == events == 1 and not (isin and any(map(any, held.values())))
            if products := tuple(sorted(codes or (held if is_only_choice else ()))):
                schedule.markets[part] = replace(given, products=products)
                message = f"The notice lists no products, so it is applied to the book's {', '.join(products)}."
                message += " To confirm or change that, give --product."
                findings.append(Finding(code="products_assumed", severity="warning", path="/products", message=message))
    return findings


def _with_lepo_prices(
    schedule: Schedule, plans: Sequence[Plan], missing: Sequence[RequiredInput], book: Book | None
) -> list[RequiredInput]:
    """A LEPO's new size needs the share's price, even where R does not. `plans` are none if inputs are missing."""
    notes = Notes(missing=list(missing))
    scaling = [plan.part for plan in plans if plan.factors] if plans else filter(_is_scaling, schedule.open_parts())
    for part in scaling:
        market = schedule.markets[part]
        quotes = Quotes(part.notice, market, Notes())
        is_printed = any(row.lepo for row in part.notice.published.contract_sizes)
        if (
            book
            and quotes.share_price() is None
            and not is_printed
            and _holds_lepo(book, [*part.codes, *market.products])
        ):
            request = quotes.request("closing_price")
            notes.need(schedule.scoped(replace(request, label=f"{request.label}, for the book's LEPOs"), part))
    return notes.missing


def _is_scaling(part: Part) -> bool:
    return all(step.method == "r_factor" and not step.basket for step in part.notice.steps)


def _holds_lepo(book: Book, codes: list[str]) -> bool:
    cells_of, reader = book.cell_getter("strike", "lepo"), SeriesReader(book)
    with suppress(BookError):  # the adjustment itself reports it
        for number, cells in book.rows():
            strike, mark = cells_of(cells)
            is_candidate = (mark or "01" in strike) and book.code(cells) in codes
            if is_candidate and reader.read(number, cells, Remarks()).is_lepo:
                return True
    return False


def refuse_warnings(findings: Sequence[Finding]) -> None:
    if warnings := [finding.message for finding in findings if finding.severity != "info"]:
        count = "is a warning" if len(warnings) == 1 else f"are {len(warnings)} warnings"
        raise AdjustmentRefusedError(f"--strict is given, and there {count}. {' '.join(warnings)}")
