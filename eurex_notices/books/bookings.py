"""What the back office books: for each event, account and series, the closing line, the opening line and any cash."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from typing import Literal

from engine import rules
from engine.applying.adjusted_series import Change
from engine.applying.series import Series
from engine.planning.plan import Plan
from eurex_notices.books.book import Book
from eurex_notices.books.errors import BookError
from eurex_notices.books.passes import Entry
from eurex_notices.books.positions import Positions

Kind = Literal["close", "open", "cash", "total"]


@dataclass(frozen=True, slots=True)
class Booking:
    event: str
    date: datetime.date | None
    account: str | None
    kind: Kind
    product: str | None = None
    expiry: str | None = None
    call_put: str | None = None
    strike: Decimal | None = None
    version: int | None = None
    contract_size: Decimal | None = None
    underlying_isin: str | None = None
    price: Decimal | None = None  # a future's settlement price, a close-out price, or the payment per contract
    quantity: Decimal | None = None  # contracts; a closing line has the position's opposite sign
    amount: Decimal | None = None  # positive when the account receives
    currency: str | None = None
    indicative: bool = False


HEADINGS = [field.name for field in fields(Booking)]


_Line = tuple[Booking, tuple[Decimal, ...]]  # for one long contract, with the unrounded parts of its amount


def bookings_of(plans: Sequence[Plan], book: Book, held: Positions, entries: Iterable[Entry]) -> Iterator[Booking]:
    """Rows of one holder and series are netted. Each event ends in its cash totals, by holder and overall."""
    if not book.has_positions:
        raise BookError("bookings need the book's positions; --column position=HEADING names their column")
    positions: dict[Plan, dict[tuple[str, tuple[_Line, ...]], Decimal]] = {plan: {} for plan in plans}
    shared: dict[tuple[_Line, ...], tuple[_Line, ...]] = {}  # so that each series is held in memory once
    for number, cells, outcome in entries:
        for change in outcome.applied:
            quantity, lines = held.quantity(number, cells), tuple(_per_contract(change))
            if quantity is None:
                raise BookError(
                    f"row {number}: the position is empty, so it cannot be booked; write 0 if there is none"
                )
            key = held.holder(cells), shared.setdefault(lines, lines)
            positions[change.plan][key] = positions[change.plan].get(key, 0) + quantity
    for netted in positions.values():
        in_order = sorted(netted.items(), key=lambda item: item[0][0])
        booked = (_for_position(*line, name, count) for (name, lines), count in in_order if count for line in lines)
        yield from with_totals(line for line in booked if line.kind != "cash" or line.amount)


def with_totals(lines: Iterable[Booking]) -> Iterator[Booking]:
    """For the lines of one event."""
    by_account: dict[tuple[str | None, str | None], Booking] = {}
    overall: dict[tuple[str | None, str | None], Booking] = {}
    for booking in lines:
        yield booking
        if booking.amount is not None:
            _add_up(overall, replace(booking, account=None))
            if booking.account:
                _add_up(by_account, booking)
    yield from (*by_account.values(), *overall.values())


def _per_contract(change: Change) -> Iterator[_Line]:
    before, after = change.before, change.after
    closing, opening = _line(change, "close", before), _line(change, "open", after)
    is_new_basket = change.plan.is_basket and not change.is_correction
    if change.status == "close_out":
        value, size = change.close_out_price, before.contract_size
        # A future's gain or loss is its variation margin, which is booked as on any other day.
        yield replace(closing, price=value), (value * size,) if value is not None and change.is_option and size else ()
    elif replace(closing, kind="open", quantity=opening.quantity) != opening or is_new_basket:
        yield from ((closing, ()), (opening, ()))
    if change.cash:
        yield replace(opening, kind="cash", price=change.payment), tuple(-part for part in change.cash)


def _line(change: Change, kind: Kind, series: Series) -> Booking:
    plan = change.plan
    old_underlying = (
        None
        if kind == "open" or change.is_correction
        else change.product.change.underlying_isin_old or plan.notice.isin
    )
    return Booking(
        plan.mark.event,
        plan.date,
        None,
        kind,
        series.product,
        series.expiry,
        series.call_put,
        series.strike or None,
        series.version,
        series.contract_size,
        series.underlying_isin or (old_underlying if change.after.underlying_isin else None),
        price=None if change.is_option else series.settlement_price,
        quantity=Decimal(1 if kind == "open" else -1),
        currency=change.currency,
        indicative=change.indicative,
    )


def _for_position(line: Booking, parts: Sequence[Decimal], holder: str, position: Decimal) -> Booking:
    amount = sum((rules.in_cents(part, position) for part in parts), Decimal(0)) if parts else None
    return replace(line, account=holder or None, quantity=position * (line.quantity or 1), amount=amount)


def _add_up(totals: dict[tuple[str | None, str | None], Booking], booking: Booking) -> None:
    empty = Booking(booking.event, booking.date, booking.account, "total", currency=booking.currency)
    total = totals.get((booking.account, booking.currency), empty)
    amount = (total.amount or 0) + (booking.amount or Decimal("0.00"))
    indicative = total.indicative or booking.indicative
    totals[booking.account, booking.currency] = replace(total, amount=amount, indicative=indicative)
