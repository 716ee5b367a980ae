"""What must be booked on top of a release to put it right, worked out inside a worker process."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import Any

from eurex_notices.books.bookings import Booking
from eurex_notices.books.journal import booking_difference, read_bookings
from eurex_notices.desk.adjusting.effect import BOOKED, booked, total_cash
from eurex_notices.desk.adjusting.recipes import Recipe
from eurex_notices.desk.day.comparing import DatedBook, reconciled
from eurex_notices.desk.day.dossier import digest

_NAMING = ("product", "expiry", "call_put", "strike", "version")
Series = tuple[object, ...]
Move = tuple[Booking, Booking]
"""The line that closes a series, and the one that opens what it became."""


@dataclass(frozen=True)
class Delivered:
    recipe: Recipe
    effect: Mapping[str, Any]
    bookings: Path | None
    """All that it and the releases that it corrects have booked, as if in one."""
    since: tuple[DatedBook, DatedBook] | None = None
    """The last book without it and the latest with it, between which its series may have been traded."""


def further_lines(delivered: Delivered, right: Iterable[Booking]) -> list[Booking]:
    """Contracts that were traded in a wrongly adjusted series move to the right one too. Cash does not follow them."""
    old, new = read_bookings(delivered.bookings) if delivered.bookings else [], list(right)
    old_moves = {_series_of(opening): (closing, opening) for closing, opening in _moves(old)}
    new_moves = {_series_of(closing): (closing, opening) for closing, opening in _moves(new)}
    for account, series, quantity in _trades(delivered):
        if wrong := old_moves.get(series):
            old += _for_trade(wrong, account, quantity)
            if move := new_moves.get(_series_of(wrong[0])):
                new += _for_trade(move, account, quantity)
    return booking_difference(old, new)


def correction_of(
    delivered: Delivered, effect: Mapping[str, Any], lines: Sequence[Booking] | None
) -> dict[str, Any] | None:
    """Old beside new. None if the release still holds. `lines` are None for a book without positions."""
    old = delivered.effect
    if effect["figures"] == old["figures"] or lines == []:
        return None
    released = {_row_key(row): row for row in old["preview"]}
    pairs = [(released.pop(_row_key(row), None), row) for row in effect["preview"]]
    is_whole = len(old["preview"]) == old["rows"] and len(effect["preview"]) == effect["rows"]
    # Of a long list only the first rows are kept, so one that is missing there may not be missing from the book.
    pairs = [*pairs, *((row, None) for row in released.values())] if is_whole else [pair for pair in pairs if pair[0]]
    return {
        **{name: {"released": old[name], "corrected": effect[name]} for name in ("r_factor", "effective_date")},
        "rows": [_side_by_side(*pair) for pair in pairs if _figures(pair[0]) != _figures(pair[1])],
        "are_all_rows": is_whole,
        "lines": sum(line.kind != "total" for line in lines or ()),
        "cash": total_cash(booked(lines or ())[1]),
        "digest": digest(lines),
    }


def _series_of(line: Booking) -> Series:
    return _series({name: getattr(line, name) for name in _NAMING})


def _moves(lines: Sequence[Booking]) -> Iterator[Move]:
    return ((one, other) for one, other in pairwise(lines) if (one.kind, other.kind) == ("close", "open"))


def _trades(delivered: Delivered) -> Iterator[tuple[str | None, Series, Decimal]]:
    for difference in reconciled(delivered.recipe, *delivered.since).differences if delivered.since else ():
        expected, found = difference.expected or {}, difference.found or {}
        quantity = Decimal(found.get("position") or 0) - Decimal(expected.get("position") or 0)
        if quantity and not difference.is_break:
            yield difference.account or None, _series(expected or found), quantity


def _for_trade(move: Move, account: str | None, quantity: Decimal) -> list[Booking]:
    return [replace(move[0], account=account, quantity=-quantity), replace(move[1], account=account, quantity=quantity)]


def _series(row: Mapping[str, Any]) -> Series:
    """Without the size, which systems round in their own ways."""
    return tuple(Decimal(row.get(name) or 0) if name in ("strike", "version") else row.get(name) for name in _NAMING)


def _row_key(row: Mapping[str, Any]) -> tuple[object, ...]:
    return tuple(row["before"].get(name) for name in ("account", *_NAMING))


def _figures(row: Mapping[str, Any] | None) -> dict[str, Any] | None:
    if row is None:
        return None
    after = {name: row["after"].get(name) for name in (*BOOKED, "position")}
    return after | {"payment": row["equalization_payment"], "close_out_price": row["close_out_price"]}


def _side_by_side(old: Mapping[str, Any] | None, new: Mapping[str, Any] | None) -> dict[str, Any]:
    before = (new or old or {})["before"]
    series = {name: before.get(name) for name in ("account", *_NAMING)}
    return {"series": series, "released": _figures(old), "corrected": _figures(new)}
