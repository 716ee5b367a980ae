"""A book of positions: its columns, its way of writing figures and dates, and its rows as series."""

import calendar
import datetime
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cache, cached_property, lru_cache
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any

from engine.rules import MAX_DECIMALS
from eurex_notices.books.business_day import business_day
from eurex_notices.books.columns import ColumnNames, look_alikes
from eurex_notices.books.dates import DateOrder, read_date
from eurex_notices.books.errors import AmbiguousCellError, BookError, CellError, ErrorValueError, column_letter
from eurex_notices.books.headings import DAY_COLUMNS, FIGURE_COLUMNS
from eurex_notices.books.history import earlier_columns
from eurex_notices.books.notation import are_months_as_days, mark_in_use, order_in_use
from eurex_notices.books.numbers import Mark, figure_reader, is_error_value, read_number, refuse_error_value
from eurex_notices.books.product_codes import TOTAL, Codes, product_code
from eurex_notices.books.product_list import ProductList
from eurex_notices.books.sides import Sides
from eurex_notices.books.table import Table
from eurex_notices.books.uncalculated import check_formulas
from eurex_notices.books.words import read_call_put, read_flag, read_type
from normalize.schema import Finding

__all__ = ["Book", "CellValue", "NoDate", "product_code"]

CellValue = Decimal | int | bool | str | None

_SAMPLE_ROWS = 2000
_SAMPLE_CELLS = 100
_remembering = lru_cache(maxsize=50_000, typed=True)
_KEEP_THEIR_HEADING = (*DAY_COLUMNS, "exchange")
_NEVER_NEGATIVE = ("strike", "contract_size", "settlement_price")


class Book:
    def __init__(
        self,
        path: Path,
        table: Table,
        decimal_mark: Mark | None,
        date_order: DateOrder | None,
        names: ColumnNames | None = None,
    ) -> None:
        self.path, self.table, self.names = path, table, names or ColumnNames()
        self.product_list: ProductList | None = None
        self.headings = [heading.strip() for heading in table.headings]
        self._width = len(self.headings)
        self._first_rows = list(islice(table.body(), _SAMPLE_ROWS))
        self._samples: dict[int, list[str]] = {}
        self.columns = self.names.find(self.headings, table.header_row, self.sample)
        self.symbols = self.names.symbols(self.headings, self.columns)
        self.earlier = earlier_columns(self.headings)  # those that an earlier adjustment added
        self._places = self.columns | self.earlier
        self.holder_columns = self.names.holders(self.headings, self.columns, table.header_row)
        self._codes = Codes(self.headings, self.columns, self.symbols, is_named="product" in self.names.named)
        self.code, self.other_exchange, self.code_is_ticker = (
            self._codes.code,
            self._codes.other_exchange,
            self._codes.is_ticker,
        )
        needed = {*self._places.values(), *self.holder_columns[:1]}
        self._findings = (*table.findings, *check_formulas(table, self.columns["product"], needed))
        # In a comma-separated file, spare empty cells on some rows only betray an unquoted decimal comma.
        lengths = [len(cells) for cells in self._first_rows if len(cells) >= self._width and any(cells)]
        self._longest = min(lengths, default=self._width) if table.delimiter == "," else None
        self.decimal_mark = decimal_mark or mark_in_use(self._texts(*FIGURE_COLUMNS), table.delimiter)
        order = cache(lambda: date_order or order_in_use(self._texts("expiry", *DAY_COLUMNS)))
        figure = figure_reader(self.decimal_mark)
        self.read_date = _remembering(lambda text: read_date(text, order))
        self.readers: dict[str, Callable[[str], Any]] = {
            "product": product_code,
            "type": _remembering(read_type),
            "expiry": _remembering(lambda text: self._as_expiry(self.read_date(text))),
            "call_put": _remembering(read_call_put),
            "version": _remembering(lambda text: self._read_whole(text, 999)),
            "lepo": read_flag,
            "flex": read_flag,
            **dict.fromkeys(("strike_decimals", "price_decimals"), lambda text: self._read_whole(text, MAX_DECIMALS)),
            **dict.fromkeys(FIGURE_COLUMNS, _remembering(lambda text: read_number(text, self.decimal_mark))),
            **dict.fromkeys(_NEVER_NEGATIVE, figure),
        }
        self.keys = self._column_keys()

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (*self._findings, *self._business_day[1])

    @property
    def business_date(self) -> datetime.date | None:
        """The day whose close the book shows, where a column or its title says so."""
        return self._business_day[0]

    @cached_property
    def _business_day(self) -> tuple[datetime.date | None, list[Finding]]:
        index, first_rows = self.index("as_of"), dict[str, tuple[int, list[str]]]()
        for number, cells in self.rows() if "as_of" in self.columns else ():
            if cells[index] not in first_rows and self.code(cells):
                first_rows[cells[index]] = number, cells
        days = {self.day(number, cells, "as_of") for number, cells in first_rows.values()}
        return business_day(sorted(filter(None, days)), self.table.title, self.captions, self.read_date)

    @cached_property
    def captions(self) -> list[str]:
        """Among the first rows, those that are a line of text: the head of a section, or a footer."""
        filled = ([cell.strip() for cell in row if cell.strip()] for row in self._first_rows if self._width > 3)
        return [" ".join(cells)[:200] for cells in filled if 0 < len(cells) <= 2]

    def opened(self, number: int, cells: list[str]) -> datetime.date | None:
        return self.day(number, cells, "opened")

    def day(self, number: int, cells: list[str], column: str) -> datetime.date | None:
        iso = self.value(number, cells, column, self.read_date)
        return datetime.date.fromisoformat(iso) if iso and len(iso) == len("YYYY-MM-DD") else None

    @property
    def mapping(self) -> dict[str, str]:
        """Which heading was taken for what, from left to right."""
        places = {"symbol": self.symbols[0]} if self.symbols else {}
        return {name: self.headings[i] for name, i in sorted((places | self.columns).items(), key=itemgetter(1))}

    @property
    def has_positions(self) -> bool:
        return "position" in self.columns or {"long", "short"} <= self.columns.keys()

    @cached_property
    def unknown_columns(self) -> list[int]:
        known = {*self._places.values(), *self.symbols, *self.holder_columns}
        return [index for index in range(self._width) if index not in known]

    @cached_property
    def look_alikes(self) -> dict[str, int]:
        return look_alikes(self.headings, self.unknown_columns, self.sample)

    def product_counts(self) -> dict[str, int]:
        """How many rows hold each product. Shares do not count."""
        counts, kind = Counter[str](), self.index("type")
        for (code, text), count in Counter((self.code(cells), cells[kind]) for _, cells in self.rows()).items():
            with suppress(CellError):
                if read_type(text) in ("share", "other"):
                    continue
            counts[code or ""] += count
        return {code: count for code, count in counts.items() if code}

    def sample(self, index: int) -> list[str]:
        """A column's first texts, each once."""
        if index not in self._samples:
            rows = (row for row in self._first_rows if len(row) > index and row != self.table.headings)
            self._samples[index] = list(dict.fromkeys(row[index] for row in rows if row[index].strip()))[:_SAMPLE_CELLS]
        return self._samples[index]

    def cell_getter(self, *columns: str) -> Callable[[list[str]], Any]:
        """Picks these columns from a row of `rows()`; an absent one is empty."""
        return itemgetter(*map(self.index, columns))

    def index(self, column: str) -> int:
        return self._places.get(column, self._width)

    def key_getter(self, *columns: str, also: Sequence[int] = ()) -> Callable[[list[str]], Hashable]:
        """Picks those of these columns that the book has, to tell rows apart by."""
        places = [self._places[column] for column in columns if column in self._places]
        places += [*also, *(self._codes.columns if "product" in columns else ())]
        return itemgetter(*dict.fromkeys(places or [self._width]))

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not empty, with its number. It has one cell for each heading, and one spare empty one."""
        width, product, header = self._width, self.columns["product"], self.table.headings
        for number, cells in enumerate(self.table.body(), self.table.header_row + 1):
            if len(cells) != width or cells[product].strip() < "$":  # empty, or begins with #
                if not "".join(cells).strip(" \t\xa0\x1a"):
                    continue
                cells = self._fitted(number, cells)
            if cells != header:
                cells.append("")
                yield number, cells

    def _fitted(self, number: int, cells: list[str]) -> list[str]:
        if "".join(cells[self._width :]).strip() or len(cells) > (self._longest or len(cells)):
            raise BookError(
                f"row {number}, column {column_letter(self._width)}: the row has more cells than the header; "
                "a heading is missing, or a comma in a cell is not quoted"
            )
        cells = (cells + [""] * self._width)[: self._width]
        names_series = re.search("[0-9]", "".join(self.cell_getter("strike", "expiry")([*cells, ""])))
        if names_series and not cells[self.columns["product"]].strip() and not TOTAL.search(" ".join(cells)):
            raise BookError(f"{self._place(number, 'product')}: the product is empty")
        if is_error_value(cells[self.columns["product"]]) and (names_series or "expiry" not in self.columns):
            self.value(number, [*cells, ""], "product", refuse_error_value)
        return cells

    def _read(self, column: str, text: str) -> Any:
        try:
            return self.readers[column](text) if text else None
        except CellError as error:
            if column != "expiry" or isinstance(error, AmbiguousCellError | ErrorValueError):
                raise
            return NoDate(text)

    def value(self, number: int, cells: list[str], column: str, read: Callable[[str], Any] | None = None) -> Any:
        """Raises BookError with the row and column."""
        text = cells[self.index(column)]
        try:
            return self._read(column, text) if read is None else read(text) if text.strip() else None
        except CellError as error:
            raise BookError(f"{self._place(number, column)}: {text.strip()[:40]!r} {error}") from None

    def position(self, number: int, cells: list[str]) -> Decimal | None:
        """Negative when short, whether a sign, a side or a column of its own says so."""
        if "position" not in self.columns and {"long", "short"} <= self.columns.keys():
            long, short = (self.value(number, cells, side) or Decimal(0) for side in ("long", "short"))
            return Decimal(long - abs(short))
        quantity: Decimal | None = self.value(number, cells, "position")
        if not quantity or "side" not in self.columns:
            return quantity
        try:
            return self._sides.signed(quantity, cells[self.columns["side"]])
        except CellError as error:
            raise BookError(f"{self._place(number, 'side')}: {error}") from None

    @cached_property
    def _sides(self) -> Sides:
        return Sides(self.headings[self.columns["side"]], self.sample(self.columns["side"]))

    def record(self, cells: list[str]) -> dict[str, CellValue]:
        """A row by column name. What cannot be read stays text, as do the columns that are not known."""
        record: dict[str, CellValue] = {}
        for key, text in zip(self.keys, cells, strict=False):
            if key in self.readers:
                try:
                    record[key] = self._read(key, text)
                except CellError:
                    record[key] = text.strip()
            elif text.strip() or not key.startswith("("):  # a column without a heading counts only where it is filled
                record[key] = text.strip() or None
        return record

    def _column_keys(self) -> list[str]:
        known = {index: column for column, index in reversed(self.columns.items()) if column not in _KEEP_THEIR_HEADING}
        keys: list[str] = []
        for index, heading in enumerate(self.headings):
            is_free = heading and heading not in keys and heading not in known.values()
            keys.append(known.get(index) or (heading if is_free else f"{heading} ({column_letter(index)})".strip()))
        return keys

    def _place(self, number: int, column: str) -> str:
        index = self.index(column)
        return f"row {number}, column {column_letter(index)} ({self.headings[index]})"

    def _read_whole(self, text: str, most: int) -> int | None:
        number = read_number(text, self.decimal_mark)
        if number is not None and (number != int(number) or not 0 <= number <= most):
            raise CellError(f"is not a whole number from 0 to {most}")
        return None if number is None else int(number)

    def _texts(self, *columns: str) -> Iterator[tuple[str, ...]]:
        return map(self.cell_getter(*columns), map(itemgetter(1), self.rows()))

    def _as_expiry(self, iso: str | None) -> str | None:
        if not iso or iso[7:] != "-01":
            return iso
        is_weekend = datetime.date.fromisoformat(iso).weekday() >= calendar.SATURDAY
        return iso[:7] if is_weekend or self._has_months_as_days else iso

    @cached_property
    def _has_months_as_days(self) -> bool:
        return are_months_as_days(self.sample(self.index("expiry")), self.read_date)


class NoDate(str):
    """An expiry that is no date, such as a week's name. No figure depends on it, so it stops nothing."""

    __slots__ = ()
