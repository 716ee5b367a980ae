"""The day on which an event takes effect, and what holds while that day is open."""

import datetime
from collections.abc import Sequence

from engine.events.answers import names_new_date
from engine.events.event import Event
from engine.planning.inputs import MarketData, Notes, RequiredInput
from engine.planning.share_prices import new_share_isin
from normalize.schema import Notice, Step
from normalize.values.trading_days import is_trading_day

_NEWSBOARD = "dateline.of_the_newsboard"
_CLOSING_ROLES = ("settlement", "last_trading", "book_out")


def is_put_off(event: Event) -> bool:
    return event.notice.event_status == "postponed" and not names_new_date(event)


def likely_ex_date(event: Event) -> datetime.date | None:
    """By a page's own date. A result on the newsboard appears on the evening before."""
    day, page = event.notice.page_date, event.source_of("/page_date") or event.documents[-1]
    evidence = page.evidence.get("/page_date")
    if day is None or evidence is None or evidence.rule != _NEWSBOARD or page.kind != "result":
        return day
    return next(filter(is_trading_day, (day + datetime.timedelta(ahead) for ahead in range(1, 10))))


def adjustment_date(
    notice: Notice, event: Event, market: MarketData, scaling: Sequence[Step], notes: Notes
) -> datetime.date | None:
    printed = next(filter(None, [*(step.effective_date for step in scaling), notice.effective_date]), None)
    postponed = is_put_off(event)
    if market.date is None and scaling and printed is None and notice.kind == "result" and notice.page_date:
        day = likely_ex_date(event)
        source = "the result's own date" if day == notice.page_date else "the trading day after the result"
        notes.findings = [finding for finding in notes.findings if finding.path != "/effective_date"]
        message = f"No document states the ex date, so {source} is used, {day}. If that is wrong, give --date."
        notes.warn("date_assumed", message, "/effective_date")
        return day
    if market.date is None and (postponed or (scaling and printed is None)):
        why = "the event is postponed" if postponed else "the notice states none, and it decides how sizes are rounded"
        hint = f"; the page is dated {notice.page_date}, which is often that day" if notice.page_date else ""
        notes.need(RequiredInput("date", f"effective date: {why}{hint}", "--date YYYY-MM-DD"))
    elif postponed:
        notes.warn("postponed", f"The event was postponed; it is adjusted as of {market.date}.", "/event_status")
    elif market.date and printed and market.date != printed:
        message = f"The date given, {market.date}, is used instead of the printed {printed}."
        notes.warn("date_overridden", message, "/effective_date")
    return market.date or printed


def is_settlement_open(notice: Notice, event: Event, steps: Sequence[Step], market: MarketData) -> bool:
    """Of a close-out. The day on which the contracts move to the tendered shares is not its day."""
    if not steps or any(step.method not in ("fair_value", "reference_data") for step in steps):
        return False
    closings = [step for step in steps if step.method == "fair_value"]
    if not closings or is_put_off(event) or any(entry.role in _CLOSING_ROLES for entry in notice.dates):
        return False
    if notice.kind == "result" or any(step.settlement_price for step in closings):
        return False
    switch = _day_of_switch(notice, event)
    return all(day in (None, switch) for day in (market.date or notice.effective_date, closings[0].effective_date))


def _day_of_switch(notice: Notice, event: Event) -> datetime.date | None:
    stated = [entry.date for entry in notice.dates if entry.role == "underlying_switch"]
    stated += [step.effective_date for step in notice.steps if step.method == "reference_data" and step.effective_date]
    moving = (other.effective_date for other in event.documents if new_share_isin(other) and other.effective_date)
    return stated[0] if stated else next(moving, None)


def until_settlement(notice: Notice, event: Event, notes: Notes) -> tuple[tuple[Step, ...], datetime.date | None]:
    """The steps that are due meanwhile, and their day."""
    remedy = "Run this again with the notice that names it, or give it with --date."
    if new_share_isin(notice) is None:
        notes.warn("settlement_open", f"The day of settlement is still open, so nothing is closed out. {remedy}")
        return (), None
    message = f"The day of settlement is still open, so the contracts only move to the tendered shares. {remedy}"
    notes.remark("settlement_open", message)
    return (Step(method="reference_data"),), _day_of_switch(notice, event)
