"""A book's rows as series, and what can be known of the book only from all its rows."""

import re
from collections.abc import Hashable
from contextlib import suppress
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series
from engine.planning.event_history import Mark, Trace, read_history
from eurex_notices.books.book import Book, NoDate
from eurex_notices.books.deliverables import read_deliverable
from eurex_notices.books.errors import BookError, CellError
from eurex_notices.books.history import EVENTS, trace_of
from eurex_notices.books.numbers import BLANKS, NOT_AVAILABLE, bare, refuse_error_value
from eurex_notices.books.total_words import says_total
from eurex_notices.books.words import exchange_named, read_call_put, says_flex

_FIGURES = ("strike", "contract_size", "settlement_price")
_WORDS = ("type", "call_put", "version", "lepo", "flex", "strike_decimals", "price_decimals")
_TEXTS = ("underlying_isin", "currency")
DATE_COLUMNS = ("expiry", "expiry_month", "expiry_year", "expiry_day")
CONTRACT_COLUMNS = ("contract_size", *(column for column in _WORDS if column != "call_put"), *_TEXTS)
_LEVELS_KEPT, _KINDS_KEPT = 200, 100_000


class SeriesReader:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._dates = book.cell_getter(*DATE_COLUMNS)
        self._words_key = book.key_getter(*_WORDS, *_TEXTS)
        self._words: dict[Hashable, dict[str, Any]] = {}

    def read(self, number: int, cells: list[str], remarks: Remarks, code: str = "", dated: bool = True) -> Series:
        """Raises BookError with the row and column."""
        book, value = self._book, self._book.value
        if "#" in "".join(cells):
            cells = self._without_idle_errors(number, cells)
        series = Series(
            number,
            code or book.code(cells) or "",
            expiry=self.expiry(number, cells, remarks) if dated else None,
            strike=value(number, cells, "strike"),
            contract_size=value(number, cells, "contract_size"),
            settlement_price=value(number, cells, "settlement_price"),
            **self._read_words(number, cells),
        )
        if series.type == "share" and (series.strike or series.expiry):  # Equity, said of an option's asset class
            series.type = None
        if dated and self._is_total_of_product(series, cells):
            series.type = "other"
        if book.earlier:
            self._add_history(series, cells)
        if book.product_list:
            book.product_list.complete(series, remarks)
        if exchange_named(exchange := cells[book.index("exchange")]) == "unknown":
            remarks.add(Remark.UNKNOWN_EXCHANGE, exchange.strip()[:40])
        if book.code_is_ticker(cells) and not series.underlying_isin:
            remarks.add(Remark.BY_TICKER, series.product)
        return series

    def _is_total_of_product(self, series: Series, cells: list[str]) -> bool:
        is_bare = not (series.expiry or series.strike or series.contract_size) and "expiry" in self._book.columns
        return is_bare and any(says_total(cells[index]) for index in self._book.holder_columns)

    def _without_idle_errors(self, number: int, cells: list[str]) -> list[str]:
        """A look-up finds no strike for a future, and no price for many an option. Other error values are refused."""
        book, cells = self._book, cells.copy()
        kind = book.value(number, cells, "type")
        idle: tuple[str, ...]
        if kind in ("share", "other"):
            idle = (*_FIGURES, *DATE_COLUMNS, "call_put", "version")
        elif kind == "option" or (kind is None and re.search("[1-9]", cells[book.index("strike")])):
            idle = ("settlement_price",)
        else:
            idle = ("strike", "call_put", "version") if kind else ()
        for index in map(book.index, idle):
            if NOT_AVAILABLE.match(cells[index]):
                cells[index] = ""
        for column in (*_TEXTS, *DATE_COLUMNS, "exchange"):
            book.value(number, cells, column, refuse_error_value)
        return cells

    def expiry(self, number: int, cells: list[str], remarks: Remarks) -> str | None:
        text, month, year, day = (part.strip() for part in self._dates(cells))
        if not text and month and year:
            with suppress(CellError):
                iso = self._book.read_date(f"{month}/{year}")
                return self._book.read_date(f"{iso}-{day}") if day.strip("0") else iso
            remarks.add(Remark.UNREADABLE_EXPIRY)
        expiry: str | None = self._book.value(number, cells, "expiry")
        if isinstance(expiry, NoDate):
            remarks.add(Remark.UNREADABLE_EXPIRY)
            return None
        return expiry

    def _read_words(self, number: int, cells: list[str]) -> dict[str, Any]:
        """These cells repeat from row to row, so they are read once for each combination."""
        key, book = self._words_key(cells), self._book
        if words := self._words.get(key):
            return words
        words = {column: book.value(number, cells, column) for column in _WORDS}
        texts = {column: bare(cells[book.index(column)]) for column in _TEXTS}
        words |= {column: None if text.lower() in BLANKS else text.upper() for column, text in texts.items()}
        kind = cells[book.index("type")]
        if words["call_put"] is None:
            with suppress(CellError):  # a column headed Type often holds Call or Put
                words["call_put"] = read_call_put(kind)
        if words["lepo"] is None and kind.strip().lower() == "lepo":
            words["lepo"] = True
        if words["flex"] is None and says_flex(kind):
            words["flex"] = True
        if len(self._words) < 10_000:
            self._words[key] = words
        return words

    def _add_history(self, series: Series, cells: list[str]) -> None:
        book, number = self._book, series.row
        series.history = book.value(number, cells, EVENTS, _history) or ()
        old = {column: book.value(number, cells, f"{column}_before", book.readers[column]) for column in _FIGURES}
        if not series.history and (trace := trace_of({name: (old[name], getattr(series, name)) for name in _FIGURES})):
            series.history = (trace,)
        was_scaled = old["contract_size"] not in (None, series.contract_size)
        series.price_is_stale = was_scaled and old["settlement_price"] == series.settlement_price
        if size := series.contract_size:
            series.holdings = book.value(number, cells, "deliverable", lambda text: read_deliverable(text, size)) or ()


@lru_cache(maxsize=10_000)
def _history(text: str) -> tuple[Mark | Trace, ...]:
    try:
        return read_history(text)
    except ValueError:
        raise CellError("is not a list of events as an adjusted book has it") from None


class Survey:
    """Each answer takes a pass over the book, so it is worked out only when it is asked for."""

    def __init__(self, book: Book) -> None:
        self._book = book

    def _distinct(self, column: str) -> set[tuple[str | None, str]]:
        """Each product with each of its texts in this column."""
        code, index = self._book.code, self._book.index(column)
        return {(code(cells), cells[index]) for _, cells in self._book.rows()}

    @cached_property
    def histories(self) -> dict[str, set[tuple[Mark | Trace, ...]]]:
        """By product, what its rows record. A code among other text counts, since the pass remarks on those."""
        found: dict[str, set[tuple[Mark | Trace, ...]]] = {}
        book, seen = self._book, set[Hashable]()
        kind, dated = (
            book.key_getter("product", EVENTS, "type", also=book.symbols),
            book.cell_getter("strike", *DATE_COLUMNS),
        )
        for number, cells in book.rows():
            is_bare = not "".join(dated(cells)).strip()
            if (key := (kind(cells), is_bare)) in seen:
                continue
            if len(seen) < _KINDS_KEPT:
                seen.add(key)
            with suppress(BookError):
                if is_bare and book.value(number, cells, "type") in ("share", "other"):
                    continue
            own = book.code(cells)
            for code in codes_in(" ".join([own, *(cells[index] for index in book.symbols)])) if own else ():
                found.setdefault(code, set()).add(book.value(number, cells, EVENTS, _history) or ())
        return found

    @cached_property
    def underlyings(self) -> dict[str, set[str | None]]:
        listed = self._book.product_list.underlyings() if self._book.product_list else {}
        found: dict[str, set[str | None]] = {}
        for code, underlying in self._distinct("underlying_isin"):
            if code:
                found.setdefault(code, set()).add(underlying.strip().upper() or listed.get(code))
        return found

    @cached_property
    def with_open_interest(self) -> set[str | None]:
        """Open interest is a matter of the whole product: it has none only if each of its rows says 0."""
        found = set()
        for code, interest in self._distinct("open_interest"):
            with suppress(CellError):
                if interest.strip() and self._book.readers["open_interest"](interest) == 0:
                    continue
            found.add(code)
        return found

    @cached_property
    def _levels(self) -> dict[str | None, list[Decimal]]:
        book, texts = self._book, dict[str | None, tuple[set[str], set[str]]]()
        cells_of = book.cell_getter("strike", "settlement_price")
        for _, cells in book.rows():
            product, (strike, price) = book.code(cells), cells_of(cells)
            strikes, prices = texts.get(product) or texts.setdefault(product, (set(), set()))
            if len(strikes) < _LEVELS_KEPT:
                strikes.add(strike)
            if len(prices) < _LEVELS_KEPT:
                prices.add(price)
        return {code: self._figures(strikes) or self._figures(prices) for code, (strikes, prices) in texts.items()}

    def _figures(self, texts: set[str]) -> list[Decimal]:
        figures = []
        for text in texts:
            with suppress(CellError):
                figures.append(self._book.readers["strike"](text))
        return list(filter(None, figures))

    def levels_of(self, code: str) -> list[Decimal]:
        """A product's strikes, or else its prices."""
        return self._levels.get(code, [])


def codes_in(text: str) -> list[str]:
    """The words that could be product codes."""
    return [word for word in re.findall(r"[A-Z\d]+", text.upper()) if not word.isdigit()]
