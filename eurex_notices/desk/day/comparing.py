"""One event's rows in two books, compared by the engine inside a worker process."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from eurex_notices import Reconciliation, reconcile
from eurex_notices.adjusting import market_data, required_inputs
from eurex_notices.books import Book
from eurex_notices.desk.adjusting.jobs import refusals
from eurex_notices.desk.adjusting.recipes import BookFile, Recipe, market_inputs, market_of
from eurex_notices.desk.day.versions import InBook

_VERDICTS = {
    "adjusted": InBook.SHOWN,
    "not_adjusted": InBook.LACKING,
    "not_due": InBook.LACKING,
    "broken": InBook.PARTLY,
}


@dataclass(frozen=True)
class DatedBook:
    id: int
    file: BookFile
    day: date
    others: Sequence[Recipe] = ()
    """Other events on the same products, which it lacks and a later book may have."""


@dataclass(frozen=True)
class Comparison:
    recipes: Sequence[Recipe]
    """The first that lacks no input counts."""
    earlier: Sequence[DatedBook]
    """Oldest first. All but the first are of the last cum day, and so may have the event or not."""
    book: DatedBook
    other_products: Collection[str]
    """Those of the other events of these days, which may have the same R."""


@dataclass(frozen=True)
class Compared:
    verdict: InBook = InBook.UNKNOWN
    recipe: int | None = None
    """Which of them counted. None if nothing was compared."""
    before_id: int | None = None
    right: int = 0
    trades: int = 0
    breaks: list[dict[str, Any]] = field(default_factory=list)
    """With `is_own`, which is false where another event is to blame."""
    problem: str | None = None


def compare(comparison: Comparison) -> Compared:
    with refusals():
        before = comparison.earlier[0]
        workable = (n for n, recipe in enumerate(comparison.recipes) if _is_workable(recipe, before.file.open()))
        if (number := next(workable, None)) is None:
            return Compared()
        recipe = comparison.recipes[number]
        was_shown = False
        for later in (*comparison.earlier[1:], comparison.book):
            found = reconciled(recipe, before, later)
            found.leave_out(comparison.other_products)
            verdict, right = _verdict(recipe, found)
            is_without = verdict in (InBook.LACKING, InBook.UNKNOWN)
            if was_shown and is_without and not right and not found.breaks:
                # Only the old positions themselves could prove that it has been taken out again.
                verdict, is_without = InBook.SHOWN, False
            was_shown = not is_without
            if is_without and later is not comparison.book:
                before = later
        own = [difference for difference in found.differences if difference.event == _id_of(recipe)]
        return Compared(
            verdict,
            number,
            before.id,
            right=right,
            trades=sum(not difference.is_break for difference in own),
            breaks=list(_breaks(recipe, found, before, comparison.book)),
        )


def _breaks(recipe: Recipe, found: Reconciliation, before: DatedBook, book: DatedBook) -> Iterator[dict[str, Any]]:
    """The engine names a position's last event, even on the eve of that one."""
    own = _id_of(recipe)
    days = {_id_of(other): market_of(other.inputs).date or other.event.notice.effective_date for other in before.others}
    to_come = {name for name, day in days.items() if day and day > book.day}
    for each in found.breaks:
        is_concerned = own in (each.event, *each.earlier_events)
        only_lacks_another = each.kind == "not_adjusted" and each.before is not None and not is_concerned
        if not only_lacks_another:
            yield each.to_json() | {"is_own": each.event == own or (is_concerned and each.event in to_come)}


def reconciled(recipe: Recipe, before: DatedBook, book: DatedBook) -> Reconciliation:
    earlier = before.file.open()
    recipes = [recipe, *(other for other in before.others if _is_workable(other, earlier))]
    inputs = {
        key if "@" in key or not recipes[1:] else f"{key}@{each.event.id}": text
        for each in recipes
        for key, text in market_inputs(each.inputs).items()
    }
    return reconcile(
        [each.event for each in recipes],
        earlier,
        book.file.open(),
        market_data(inputs),
        as_of=book.day,
        before_as_of=before.day,
    )


def _is_workable(recipe: Recipe, book: Book) -> bool:
    is_off = recipe.event.notice.event_status != "scheduled"
    return is_off or all(item.optional for item in required_inputs(recipe.event, book, market_of(recipe.inputs)))


def _id_of(recipe: Recipe) -> str:
    return recipe.event.id_on(market_of(recipe.inputs).date)


def _verdict(recipe: Recipe, found: Reconciliation) -> tuple[InBook, int]:
    """With the number of positions that are as they should be."""
    own = next((check for check in found.events if check.id == _id_of(recipe)), None)
    return (_VERDICTS.get(own.state, InBook.UNKNOWN), own.matched) if own else (InBook.UNKNOWN, 0)
