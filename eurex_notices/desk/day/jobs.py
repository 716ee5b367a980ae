"""Adjusting the standing book and correcting a release, inside a worker process."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from eurex_notices.adjusting import RequiredInput
from eurex_notices.books import Book
from eurex_notices.books.journal import write_booking_lines
from eurex_notices.desk.adjusting.effect import effect_of
from eurex_notices.desk.adjusting.jobs import MissingInputsError, refusals
from eurex_notices.desk.adjusting.recipes import UNREAD_SENTENCE, BookFile, Recipe
from eurex_notices.desk.adjusting.wording import for_the_desk
from eurex_notices.desk.day.corrections import Delivered, correction_of, further_lines
from eurex_notices.desk.errors import InvalidInputError

_PAST_AND_LACKING = (
    "The book is dated after the event, and does not show it. To apply it now, choose to adjust the book as it is "
    "among the inputs. If its positions are from after the event, close the event."
)


@dataclass(frozen=True)
class Order:
    book: BookFile
    recipe: Recipe
    scratch: Path
    as_of: date | None
    is_lacking: bool = False
    """The book is known to be without the event, whatever its date."""
    catch_up: Sequence[Recipe] = ()
    """Released events that the book lacks."""
    delivered: Delivered | None = None
    """The release that this would correct."""


@dataclass(frozen=True)
class Files:
    book: Path
    bookings: Path
    whole: Path
    """Of a correction: the bookings as a first release would have had them."""


@dataclass(frozen=True)
class Outcome:
    effect: dict[str, Any]
    is_shown: bool = False
    written: BookFile | None = None


def preview(order: Order) -> Outcome:
    with refusals(), _caught_up(order) as (_, book):
        adjustment = order.recipe.apply(book, as_of=order.as_of, catch_up=order.is_lacking)
        own = [finding for finding in adjustment.findings if finding.code != UNREAD_SENTENCE]
        adjustment.check_bookings()
        effect = effect_of(adjustment)
        if order.delivered:
            lines = further_lines(order.delivered, adjustment.bookings()) if book.has_positions else None
            return Outcome(effect | {"correction": correction_of(order.delivered, effect, lines)})
        touched = effect["counts"].keys() - {"unaffected", "no_open_interest"}
        doubts = [for_the_desk(finding.message) for finding in own if finding.severity != "info"]
        if not effect["rows"] and any(finding.code == "settlement_open" for finding in own):
            raise MissingInputsError([RequiredInput("date", "the day of settlement", "--date D")])
        if not effect["rows"]:
            raise InvalidInputError(" ".join(["Not adjusted.", *doubts]))
        if touched != {"already_adjusted"}:
            return Outcome(effect)
        if any(finding.code == "not_adjusted" for finding in adjustment.findings):
            raise InvalidInputError(_PAST_AND_LACKING)
        if doubts:
            raise InvalidInputError(f"The book looks adjusted: close the event if it is. {doubts[0]}")
        return Outcome(effect, is_shown=True)


def write_release(order: Order, files: Files) -> Outcome:
    with refusals(), _caught_up(order) as (file, book):
        bookings = (files.whole if order.delivered else files.bookings) if book.has_positions else None
        adjustment = order.recipe.apply(book, files.book, bookings, order.as_of, order.is_lacking)
        effect = effect_of(adjustment)
        if order.delivered:
            lines = further_lines(order.delivered, adjustment.bookings()) if bookings else None
            effect["correction"] = correction_of(order.delivered, effect, lines)
            if lines is not None:
                write_booking_lines(lines, files.bookings, book)
        return Outcome(effect, written=file.adjusted(files.book, book))


def write_reversal(delivered: Delivered, book: BookFile, out: Path) -> None:
    with refusals():
        write_booking_lines(further_lines(delivered, ()), out, book.open())


@contextmanager
def _caught_up(order: Order) -> Iterator[tuple[BookFile, Book]]:
    with tempfile.TemporaryDirectory(dir=order.scratch, prefix=".", suffix=".part") as folder:
        file = order.book
        for number, recipe in enumerate(order.catch_up):
            book, out = file.open(), Path(folder, f"{number}.csv")
            recipe.apply(book, out, as_of=order.as_of, catch_up=True)
            file = file.adjusted(out, book)
        yield file, file.open()
