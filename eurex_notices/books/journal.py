"""Bookings as a journal: what was delivered stays, and further lines lead from it to what is right."""

import csv
import datetime
from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from eurex_notices.books.book import Book
from eurex_notices.books.bookings import HEADINGS, Booking, Kind, with_totals
from eurex_notices.books.csv_output import write_bookings_csv
from eurex_notices.books.output import output_file
from eurex_notices.books.safety import defused

_UNDOING: dict[Kind, Kind] = {"close": "open", "open": "close", "cash": "cash"}
_FIGURES = ("strike", "contract_size", "price", "quantity", "amount")


def booking_difference(delivered: Iterable[Booking], right: Iterable[Booking]) -> list[Booking]:
    """For the lines of one event. With nothing `right`, they are all reversed."""
    netted: dict[Booking, Booking] = {}
    intended: dict[Booking, Decimal] = {}
    for sign, lines in ((-1, delivered), (1, right)):
        for line in (line for line in lines if line.kind != "total"):
            key = replace(line, quantity=None, amount=None, indicative=False)
            so_far = netted.get(key, key)
            quantity = (so_far.quantity or 0) + sign * (line.quantity or Decimal(0))
            amount = so_far.amount if line.amount is None else (so_far.amount or 0) + sign * line.amount
            netted[key] = replace(line, quantity=quantity, amount=amount)
            if sign > 0:
                intended[key] = intended.get(key, 0) + (line.quantity or Decimal(0))
    further = [
        line if (line.quantity or 0) * intended.get(key, 0) > 0 else replace(line, kind=_UNDOING[line.kind])
        for key, line in netted.items()
        if line.quantity or line.amount
    ]
    return list(with_totals(sorted(further, key=_place)))


def read_bookings(path: Path) -> list[Booking]:
    """From a CSV file that we have written, with any delimiter and decimal mark."""
    readers: dict[str, Callable[[str], Any]] = {
        **dict.fromkeys(_FIGURES, lambda text: Decimal(text.replace(",", "."))),
        "date": datetime.date.fromisoformat,
        "version": int,
    }

    def booking(row: dict[str, str]) -> Booking:
        values = {name: readers.get(name, _as_given)(text) if text else None for name, text in row.items()}
        return replace(Booking(**values), indicative=bool(row["indicative"]))  # type: ignore[arg-type]

    with path.open(encoding="utf-8-sig", newline="") as file:
        delimiter = file.readline()[len(HEADINGS[0])]
        file.seek(0)
        return list(map(booking, csv.DictReader(file, delimiter=delimiter)))


def write_booking_lines(lines: Iterable[Booking], path: Path, book: Book) -> None:
    with output_file(path, book) as file:
        write_bookings_csv(book, lines, file)


def _as_given(text: str) -> str:
    """Without the apostrophe that kept a spreadsheet from running it."""
    return text[1:] if defused(text[1:]) == text else text


def _place(line: Booking) -> tuple[object, ...]:
    return line.account or "", line.expiry or "", line.call_put or "", list(_UNDOING).index(line.kind)
