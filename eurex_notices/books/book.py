"""A book of positions: its columns, its way of writing figures and dates, and its rows as series."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import cache, lru_cache
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any, BinaryIO

from engine.rules import MAX_DECIMALS
from engine.series import Series
from eurex_notices.books import limits
from eurex_notices.books.columns import FIGURE_COLUMNS, find_columns
from eurex_notices.books.csv_input import Opener, open_csv
from eurex_notices.books.dates import DateOrder, order_shown, read_date
from eurex_notices.books.errors import AmbiguousCellError, BookError, CellError, column_letter
from eurex_notices.books.numbers import Mark, bare, figure_reader, mark_shown, read_number
from eurex_notices.books.table import Table
from eurex_notices.books.words import read_call_put, read_flag, read_type
from eurex_notices.books.xlsx_input import open_xlsx

CellValue = Decimal | int | bool | str | None

_HELD_IN_MEMORY = 8_000_000  # bytes; a larger file is opened again for each pass
_SAMPLE_ROWS = 2000
_TOTAL = re.compile(r"total|\bsum\b|summe|gesamt", re.IGNORECASE)
_remembering = lru_cache(maxsize=50_000)
_SERIES_FIGURES = ("strike", "contract_size", "settlement_price")
_SERIES_WORDS = ("type", "expiry", "call_put", "version", "lepo", "flex", "strike_decimals", "price_decimals")


def read_book(
    path: str | Path,
    *,
    decimal_mark: Mark | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> "Book":
    """Open a CSV or XLSX book. Its rows are checked as they are used, so BookError may also come later."""
    path = Path(path)
    try:
        opener, size = _opener(path)
        with opener() as file:
            start = file.read(4)
            if start == b"\xd0\xcf\x11\xe0":
                raise BookError("the file is an old .xls or a password-protected workbook; save it as XLSX or CSV")
            limit = limits.MAX_XLSX_BYTES if start == b"PK\x03\x04" else limits.MAX_CSV_BYTES
            if size > limit:
                raise BookError(f"the file is larger than the limit of {limit // 10**6} MB")
            table = open_xlsx(file, sheet) if start == b"PK\x03\x04" else open_csv(opener, encoding)
    except OSError as error:
        raise BookError(f"the file cannot be read: {error.strerror}") from None
    return Book(path, table, decimal_mark, date_order)


def _opener(path: Path) -> tuple[Opener, int]:
    with path.open("rb") as file:
        start = file.read(_HELD_IN_MEMORY + 1)
    if len(start) <= _HELD_IN_MEMORY:
        return (lambda: io.BytesIO(start)), len(start)
    if not path.is_file():
        raise BookError("a book this large must be a file, not a pipe")
    first = path.stat()

    def reopen() -> BinaryIO:
        with suppress(OSError):
            if (path.stat().st_mtime_ns, path.stat().st_size) == (first.st_mtime_ns, first.st_size):
                return path.open("rb")
        raise BookError("the file changed while it was being adjusted")

    return reopen, first.st_size


class Book:
    def __init__(self, path: Path, table: Table, decimal_mark: Mark | None, date_order: DateOrder | None) -> None:
        self.path, self.table = path, table
        self.headings = [heading.strip() for heading in table.headings]
        self.columns = find_columns(self.headings, table.header_row)
        self._width = len(self.headings)
        # In a comma-separated file, spare empty cells on some rows only betray an unquoted decimal comma.
        lengths = [
            len(cells) for cells in islice(table.body(), _SAMPLE_ROWS) if len(cells) >= self._width and any(cells)
        ]
        self._longest = min(lengths, default=self._width) if table.delimiter == "," else None
        self.decimal_mark = decimal_mark or self._mark_in_use()
        self._read_figure = figure_reader(self.decimal_mark)
        order = cache(lambda: date_order or self._order_in_use())
        self._readers: dict[str, Callable[[str], Any]] = {
            "product": product_code,
            "type": _remembering(read_type),
            "expiry": _remembering(lambda text: read_date(text, order)),
            "call_put": _remembering(read_call_put),
            "version": _remembering(lambda text: self._read_whole(text, 999)),
            "lepo": read_flag,
            "flex": read_flag,
            **dict.fromkeys(("strike_decimals", "price_decimals"), lambda text: self._read_whole(text, MAX_DECIMALS)),
            **dict.fromkeys(FIGURE_COLUMNS, lambda text: read_number(text, self.decimal_mark)),
            **dict.fromkeys(_SERIES_FIGURES, self._read_figure),
        }
        self._keys = self._column_keys()
        self._figure_cells = self.cell_getter(*_SERIES_FIGURES)
        self._word_cells = self.cell_getter(*_SERIES_WORDS)
        self._words = _remembering(self._read_words)

    def cell_getter(self, *columns: str) -> Callable[[list[str]], Any]:
        """Picks these columns from a row of `rows()`; an absent one is empty."""
        return itemgetter(*(self.columns.get(column, self._width) for column in columns))

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not empty, with its number. It has one cell for each heading, and one spare empty one."""
        width, product, header = self._width, self.columns["product"], self.table.headings
        for number, cells in enumerate(self.table.body(), self.table.header_row + 1):
            if len(cells) != width or not cells[product].strip():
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
        if names_series and not cells[self.columns["product"]].strip() and not _TOTAL.search(" ".join(cells)):
            raise BookError(f"{self._place(number, 'product')}: the product is empty")
        return cells

    def series(self, number: int, cells: list[str]) -> tuple[Series, bool]:
        """The row's series, and whether its expiry was readable. Raises BookError with the row and column."""
        read = self._read_figure
        strike, size, price = self._figure_cells(cells)
        try:
            kind, expiry, call_put, version, lepo, flex, strikes, prices, is_dated = self._words(
                self._word_cells(cells)
            )
            return Series(
                number,
                kind,
                expiry,
                call_put,
                read(strike),
                version,
                read(size),
                read(price),
                lepo,
                flex,
                strikes,
                prices,
            ), is_dated
        except CellError:
            for column in (*_SERIES_FIGURES, *_SERIES_WORDS):
                self.value(number, cells, column)
            raise

    def _read_words(self, texts: tuple[str, ...]) -> tuple[Any, ...]:
        """These cells repeat from row to row, so they are read once for each combination."""
        cells = dict(zip(_SERIES_WORDS, texts, strict=True))
        values = {column: self._read(column, text) for column, text in cells.items()}
        if values["call_put"] is None:
            with suppress(CellError):  # a column headed Type often holds Call or Put
                values["call_put"] = read_call_put(cells["type"])
        if values["lepo"] is None and cells["type"].strip().lower() == "lepo":
            values["lepo"] = True
        is_dated = not isinstance(values["expiry"], _NoDate)
        return (*(values | ({} if is_dated else {"expiry": None})).values(), is_dated)

    def _read(self, column: str, text: str) -> Any:
        try:
            return self._readers[column](text) if text else None
        except CellError as error:
            if column != "expiry" or isinstance(error, AmbiguousCellError):
                raise
            return _NoDate(text)

    def value(self, number: int, cells: list[str], column: str) -> CellValue:
        text = cells[self.columns.get(column, self._width)]
        try:
            value: CellValue = self._read(column, text)
        except CellError as error:
            raise BookError(f"{self._place(number, column)}: {text.strip()[:40]!r} {error}") from None
        return value

    def record(self, cells: list[str]) -> dict[str, CellValue]:
        """A row by column name. What cannot be read stays text, as do the columns that are not known."""
        record: dict[str, CellValue] = {}
        for key, text in zip(self._keys, cells, strict=False):
            if key in self._readers:
                try:
                    record[key] = self._read(key, text)
                except CellError:
                    record[key] = text.strip()
            elif text.strip() or not key.startswith("("):  # a column without a heading counts only where it is filled
                record[key] = text.strip() or None
        return record

    def _column_keys(self) -> list[str]:
        known = {index: column for column, index in self.columns.items()}
        keys: list[str] = []
        for index, heading in enumerate(self.headings):
            is_free = heading and heading not in keys and heading not in self.columns
            keys.append(known.get(index) or (heading if is_free else f"{heading} ({column_letter(index)})".strip()))
        return keys

    def _place(self, number: int, column: str) -> str:
        index = self.columns[column]
        return f"row {number}, column {column_letter(index)} ({self.headings[index]})"

    def _read_whole(self, text: str, most: int) -> int | None:
        number = read_number(text, self.decimal_mark)
        if number is not None and (number != int(number) or not 0 <= number <= most):
            raise CellError(f"is not a whole number from 0 to {most}")
        return None if number is None else int(number)

    def _mark_in_use(self) -> Mark | None:
        """The decimal mark that the figures prove. None if they show both, or neither and the delimiter is no clue."""
        figures, marks = self.cell_getter(*FIGURE_COLUMNS), set[Mark | None]()
        for count, (_, cells) in enumerate(self.rows()):
            marks.update(mark_shown(text) for text in figures(cells) if "." in text or "," in text)
            if count >= _SAMPLE_ROWS and (marks - {None} or count >= 50 * _SAMPLE_ROWS):
                break
        shown = marks - {None}
        if shown:
            return shown.pop() if len(shown) == 1 else None
        return "." if self.table.delimiter == "," and not self._has_commas_in_figures() else None

    def _has_commas_in_figures(self) -> bool:
        figures = self.cell_getter(*FIGURE_COLUMNS)
        return any("," in text for _, cells in islice(self.rows(), 50 * _SAMPLE_ROWS) for text in figures(cells))

    def _order_in_use(self) -> DateOrder | None:
        expiry, shown = self.cell_getter("expiry"), _remembering(order_shown)
        orders = {shown(expiry(cells)) for _, cells in self.rows()} - {None}
        return orders.pop() if len(orders) == 1 else None


class _NoDate(str):
    """An expiry that is no date, such as a week's name. No figure depends on it, so it stops nothing."""

    __slots__ = ()


def product_code(text: str) -> str | None:
    return bare(text).strip().upper() or None
