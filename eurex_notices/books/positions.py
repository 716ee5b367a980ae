"""Who holds how much, for bookings and for comparing books. Every column that could change that is accounted for."""

from collections.abc import Collection
from decimal import Decimal

from eurex_notices.books.book import Book
from eurex_notices.books.column_contents import bears_out
from eurex_notices.books.errors import BookError, column_letter
from eurex_notices.books.held_rows import HeldRow, Rows, finding_on, grouped, rows_by_series
from eurex_notices.books.holders import headed_holders, possible_holders, telling_apart
from eurex_notices.books.numbers import bare, is_error_value
from eurex_notices.books.position_doubts import doubts_on_netting, doubts_on_rows, heading_of
from eurex_notices.books.quantity_units import doubt_on_unit
from eurex_notices.books.totals import Totals
from eurex_notices.books.words import simplified


class Positions:
    """For the rows of these products. Raises BookError where a guess could book the wrong amount."""

    def __init__(self, book: Book, codes: Collection[str], rows: Rows | None = None) -> None:
        """A caller that holds the products' rows already saves a pass over the book by giving them."""
        self._book, self._columns = book, headed_holders(book)
        candidates = possible_holders(book)
        worded = [i for i in (*book.unknown_columns, *book.symbols) if not bears_out("position", book.sample(i))]
        extra = [book.columns[name] for name in ("as_of", "opened", "side", "long", "short") if name in book.columns]
        series = rows_by_series(book, codes, [*self._columns, *book.unknown_columns, *book.symbols, *extra], rows)
        self._refuse_error_values(series)
        totals = Totals(series, self._columns, worded)
        self._repeats = {row.number for row in totals.repeats}
        series = [[row for row in rows if row.number not in self._repeats] for rows in series]
        groups = [held for rows in series for held in grouped(rows, self._columns)]
        self._refuse_several_days(groups)
        assumed = telling_apart(groups, candidates)
        self.findings = [
            *totals.findings(),
            *doubt_on_unit(book, codes),
            *doubts_on_rows(book, [row for rows in series for row in rows], self._columns),
        ]
        if "account" not in book.names.named:
            self._columns = [index for index in _holder_places(book).values() if index in (*self._columns, *assumed)]
        for index, told_apart in assumed.items():
            text = f"The column {heading_of(book, index)} tells equal rows apart, so it is taken to name holders"
            remedy = 'Name the holder yourself with --column "account=HEADING+HEADING", or account= if there is none.'
            self.findings += finding_on(told_apart, "holder_assumed", "warning", text, remedy)
        netted = [held for rows in groups for held in grouped(rows, list(assumed))]
        self.findings += doubts_on_netting(book, netted, has_holders=bool(self._columns))

    @classmethod
    def pair(
        cls, before: Book, after: Book, codes: Collection[str], rows: tuple[Rows | None, Rows | None] = (None, None)
    ) -> tuple["Positions", "Positions"]:
        """Both name their holders by the same columns, as far as both books have them."""
        first, second = cls(before, codes, rows[0]), cls(after, codes, rows[1])
        places = [_holder_places(book) for book in (before, after)]
        used = [
            name
            for positions, place in zip((first, second), places, strict=True)
            for name, index in place.items()
            if index in positions._columns
        ]
        shared = [name for name in dict.fromkeys(used) if name in places[0] and name in places[1]]
        if shared or not (first._columns and second._columns):
            first._columns, second._columns = ([place[name] for name in shared] for place in places)
        return first, second

    def holder(self, cells: list[str]) -> str:
        names = [bare(cells[index]) for index in self._columns]
        return " / ".join(names) if any(names) else ""

    def is_repeat(self, number: int, cells: list[str]) -> bool:
        """Whether the row is a total, or a lot beside its summary."""
        return number in self._repeats

    def quantity(self, number: int, cells: list[str]) -> Decimal | None:
        """Negative when short, and 0 for a row that repeats others."""
        return Decimal(0) if number in self._repeats else self._book.position(number, cells)

    def _refuse_error_values(self, series: list[list[HeldRow]]) -> None:
        for index in self._columns:
            for text, row in {row.texts.get(index, ""): row for rows in series for row in rows}.items():
                if is_error_value(text):
                    place = f"row {row.number}, column {column_letter(index)} ({self._book.headings[index]})"
                    raise BookError(f"{place}: {text!r} is a spreadsheet's error value, so the holder is unknown")

    def _refuse_several_days(self, groups: list[list[HeldRow]]) -> None:
        index = self._book.index("as_of")
        for rows in groups if "as_of" in self._book.columns else ():
            days = {self._book.read_date(row.texts[index]): row.number for row in rows if index in row.texts}
            if len(days) > 1:
                one, other, *_ = days.values()
                raise BookError(f"rows {one} and {other} show one position on different days; give a book of one day")


def _holder_places(book: Book) -> dict[str, int]:
    """Each column by a name that another book may share, in an order that outlasts a change of layout."""
    account = book.columns.get("account")
    places = {} if account is None else {"account": account}
    for name, index in sorted((simplified(heading), index) for index, heading in enumerate(book.headings)):
        if index != account:
            places[f"{name} {index}" if name in places else name] = index
    return places
