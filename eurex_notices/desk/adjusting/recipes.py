"""The desk's one way to adjust, for a release and for any other book. All of it can be sent to a worker process."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, get_args

from engine.events.event import Event
from eurex_notices.adjusting import Adjustment, MarketData, adjust, market_data
from eurex_notices.books import Book, read_book
from eurex_notices.books.dates import DateOrder
from eurex_notices.books.numbers import Mark
from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.events.arrival_order import numbered_by_arrival
from normalize.schema import Finding, Notice

BOOK_OPTIONS: dict[str, tuple[str, ...]] = {
    "decimal_mark": get_args(Mark),
    "date_order": get_args(DateOrder),
    "encoding": (),
    "sheet": (),
}
"""Inputs that say how to read the book, with their choices where those are few."""
COLUMN = "column:"
"""With a column's name, the key of an input that gives its heading, or - if the book has no such column."""
AS_IS = "book_as_is"
"""The input by which a user overrules what is concluded from a book's date and series."""
AS_OF = "as_of"
"""The input that dates any book but the standing one."""
UNREAD_SENTENCE = "unread_sentence"


def is_book_option(key: str) -> bool:
    return key in BOOK_OPTIONS or key.startswith(COLUMN)


def market_inputs(inputs: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in inputs.items() if key not in (AS_IS, AS_OF) and not is_book_option(key)}


def market_of(inputs: Mapping[str, str]) -> MarketData:
    return market_data(market_inputs(inputs))


def reviewed_event(notices: Iterable[Notice]) -> Event:
    """Reviewers have settled the warnings, which would only be asked a second time. An unread sentence stays one."""

    def stays(finding: Finding) -> bool:
        return finding.severity == "info" or finding.code == UNREAD_SENTENCE

    ordered = numbered_by_arrival(notices)
    return Event.of(notice.model_copy(update={"findings": tuple(filter(stays, notice.findings))}) for notice in ordered)


@dataclass(frozen=True)
class BookFile:
    path: Path
    options: Mapping[str, str]
    product_list: Path | None = None

    def open(self) -> Book:
        chosen: dict[str, Any] = {name: self.options.get(name) or None for name in BOOK_OPTIONS}
        for name, choices in BOOK_OPTIONS.items():
            if choices and chosen[name] not in (None, *choices):
                raise InvalidInputError(f"{name} is one of: {' '.join(choices)}")
        named = {key.removeprefix(COLUMN): text for key, text in self.options.items() if key.startswith(COLUMN)}
        columns = {name: "" if heading == "-" else heading for name, heading in named.items()}
        return read_book(self.path, columns=columns, product_list=self.product_list, **chosen)

    def adjusted(self, path: Path, book: Book) -> "BookFile":
        """The CSV that an adjustment wrote from it."""
        outdated = ("encoding", "sheet") if book.table.delimiter else ("encoding", "sheet", "decimal_mark")
        return BookFile(
            path, {key: text for key, text in self.options.items() if key not in outdated}, self.product_list
        )


@dataclass(frozen=True)
class Recipe:
    event: Event
    inputs: Mapping[str, str]

    def to_json(self) -> dict[str, Any]:
        notices = [notice.model_dump(mode="json") for notice in self.event.documents]
        return {"id": self.event.id, "notices": notices, "inputs": self.inputs}

    @staticmethod
    def from_json(values: Mapping[str, Any]) -> "Recipe":
        return Recipe(Event.of(map(Notice.model_validate, values["notices"]), values["id"]), values["inputs"])

    def apply(
        self,
        book: Book,
        out: Path | None = None,
        bookings: Path | None = None,
        as_of: date | None = None,
        catch_up: bool = False,
    ) -> Adjustment:
        return adjust(
            self.event,
            book,
            market_of(self.inputs),
            out=out,
            bookings=bookings,
            as_of=as_of,
            catch_up=catch_up or AS_IS in self.inputs,
            reapply=AS_IS in self.inputs,
        )
