"""Who holds how much, for bookings and for comparing books. Every column that could change that is accounted for."""

from collections.abc import Collection, Iterator
from decimal import Decimal

from eurex_notices.books.book import Book
from eurex_notices.books.column_contents import bears_out, is_no_quantity
from eurex_notices.books.errors import BookError, column_letter
from eurex_notices.books.held_rows import HeldRow, Rows, finding_on, grouped, rows_by_series
from eurex_notices.books.holders import headed_holders, possible_holders, telling_apart
from eurex_notices.books.numbers import bare, is_error_value
from eurex_notices.books.totals import Totals
from eurex_notices.books.words import simplified
from normalize.schema import Finding

_LIKE_SHORT = {"s", "v", "sh", "w", "d"}


class Positions:
    """For the rows of these products. Raises BookError where a guess could book the wrong amount."""

    def __init__(self, book: Book, codes: Collection[str], rows: Rows | None = None) -> None:
        """A caller that holds the products' rows already saves a pass over the book by giving them."""
        self._book, self._columns = book, headed_holders(book)
        candidates = possible_holders(book)
        worded = [i for i in (*book.unknown_columns, *book.symbols) if not bears_out("position", book.sample(i))]
        extra = [book.columns[name] for name in ("as_of", "opened", "side", "long", "short") if name in book.columns]
        series = rows_by_series(book, codes, [*self._columns, *candidates, *worded, *extra], rows)
        self._refuse_error_values(series)
        totals = Totals(series, self._columns, worded)
        self._repeats = {row.number for row in totals.repeats}
        series = [[row for row in rows if row.number not in self._repeats] for rows in series]
        groups = [held for rows in series for held in grouped(rows, self._columns)]
        self._refuse_several_days(groups)
        assumed = telling_apart(groups, candidates)
        self.findings = [*totals.findings(), *self._on_missing_holders(series), *self._on_columns(series, worded)]
        self._columns = sorted({*self._columns, *assumed})
        for index, told_apart in assumed.items():
            text = f"The column {self._heading(index)} tells rows of one series apart, so it is taken to name holders"
            remedy = 'Name the holder yourself with --column "account=HEADING+HEADING", or account= if there is none.'
            self.findings += finding_on(told_apart, "holder_assumed", "warning", text, remedy)
        self.findings += self._on_gross_positions([held for rows in groups for held in grouped(rows, list(assumed))])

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

    def _heading(self, index: int) -> str:
        return repr(self._book.headings[index][:40]) if self._book.headings[index] else column_letter(index)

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

    def _on_missing_holders(self, series: list[list[HeldRow]]) -> list[Finding]:
        rows = [row for rows in series for row in rows if row.quantity]
        nameless = [row for row in rows if self._columns and self._columns[0] not in row.texts]
        text, remedy = "Rows have no holder, though others do", "If the one above is meant, fill it in."
        return finding_on(nameless if len(nameless) < len(rows) else (), "no_holder", "warning", text, remedy)

    def _on_columns(self, series: list[list[HeldRow]], worded: list[int]) -> Iterator[Finding]:
        """Unknown columns that may say how much is held, or on which side."""
        book, rows = self._book, [row for rows in series for row in rows]
        if "position" not in book.columns or not rows:
            return
        own = book.columns["position"]
        for index in book.unknown_columns if "position" not in book.names.named else ():
            is_rival = book.names.meaning(book.headings[index])[0] == "position"
            if is_rival and not is_no_quantity(cells := book.sample(index)) and not self._agree(own, index) and cells:
                message = f"The position is taken from {self._heading(own)}, but {self._heading(index)} differs from it"
                yield Finding(code="unknown_column", severity="warning", message=f"{message}; see --column position=.")
        if "side" in book.columns or "side" in book.names.named or any(row.quantity < 0 for row in rows):
            return
        for index in worded:
            if len(book.sample(index)) <= 2 and not simplified(book.headings[index]).startswith(("sett", "status")):
                marked = [row for row in rows if row.texts.get(index, "").lower() in _LIKE_SHORT]
                text = f"All positions are taken as long, though the column {self._heading(index)} may mark short ones"
                remedy = "If it does, give --column side=HEADING; if not, --column side=."
                yield from finding_on(marked, "unknown_column", "warning", text, remedy)

    def _agree(self, own: int, other: int) -> bool:
        """The other column may count shares, or leave out the sign."""
        book = self._book
        for count, (number, cells) in enumerate(book.rows()):
            try:
                contracts, size = (book.value(number, cells, name) or 0 for name in ("position", "contract_size"))
                figure = book.readers["position"](cells[other]) or 0
            except (BookError, ValueError):
                continue
            is_signed_alike = figure >= 0 or contracts < 0 or "side" in book.columns
            if figure and (abs(figure) not in (abs(contracts), abs(contracts) * size) or not is_signed_alike):
                return False
            if count > 2000:
                break
        return True

    def _on_gross_positions(self, groups: list[list[HeldRow]]) -> list[Finding]:
        """An omnibus account holds both sides at once. Where they cancel out, nothing would be seen of them."""
        book = self._book
        sides = [book.columns[name] for name in ("long", "short") if name in book.columns]

        def is_gross(row: HeldRow) -> bool:
            if "side" in book.columns:
                return row.texts.get(book.columns["side"], "").lower() in ("long", "l") and bool(row.quantity)
            return len(sides) == 2 and all(row.texts.get(index, "").strip("0.,-") for index in sides)

        hidden = [rows for rows in groups if not sum(row.quantity for row in rows) and any(map(is_gross, rows))]
        text = "Long and short positions of one holder cancel out, so no line is booked for them"
        return finding_on((row for rows in hidden for row in rows), "gross_position", "warning", text)


def _holder_places(book: Book) -> dict[str, int]:
    """Each column by a name that another book may share."""
    places = {simplified(heading): index for index, heading in enumerate(book.headings)}
    if "account" in book.columns:
        places = {name: index for name, index in places.items() if index != book.columns["account"]}
        places["account"] = book.columns["account"]
    return dict(sorted(places.items(), key=lambda item: item[1]))
