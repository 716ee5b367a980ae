"""A row's product code at Eurex. Other exchanges and brokers use the same letters for other companies."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from eurex_notices.books.headings import TICKER
from eurex_notices.books.numbers import bare
from eurex_notices.books.words import exchange_named, simplified

TOTAL = re.compile(r"total|\bsum\b|summe|gesamt|ergebnis", re.IGNORECASE)
_SUM = r"(?:(?:SUB|GRAND )?TOTAL|(?:ZWISCHEN|GESAMT)?SUMME|SUM|GESAMT|ERGEBNIS):?"
_TOTAL_OF_PRODUCT = re.compile(rf"{_SUM} \w{{2,5}}:?|\w{{2,5}} {_SUM}")
_SERIES = re.compile(r"(?:([CP] +)|(?!(?:CALL|PUT|FUT|OPT)\b))((?=[0-9]*[A-Z])[A-Z0-9]{2,4})[ _-].*[0-9].*")
_EXCHANGES_OWN = ("symbol", "localsymbol", "optionsymbol", "seriessymbol", "series", "serie")
_exchange = lru_cache(maxsize=1000)(exchange_named)


def product_code(text: str) -> str | None:
    return bare(text).strip().upper() or None


@lru_cache(maxsize=50_000)
def _code(text: str) -> str | None:
    code = product_code(text)
    return None if code and _TOTAL_OF_PRODUCT.fullmatch(code) else code


@lru_cache(maxsize=50_000)
def _code_in_symbol(symbol: str, ticker: str) -> str | None:
    """Brokers also make names of their own from the ticker, but never in Eurex's form, C AIR 20191220 120 M."""
    match = _SERIES.fullmatch(product_code(symbol[:200]) or "")
    return match[2] if match and (match[1] or match[2] != product_code(ticker)) else None


class Codes:
    def __init__(
        self, headings: Sequence[str], columns: Mapping[str, int], symbols: Sequence[int], is_named: bool
    ) -> None:
        self._product, self._exchange = columns["product"], columns.get("exchange")
        self._has_tickers = not is_named and bool(TICKER.search(simplified(headings[self._product])))
        own = (i for i in symbols if simplified(headings[i]) in _EXCHANGES_OWN or i == columns.get("symbol"))
        self._symbol = next(own, None) if self._has_tickers else None
        self.columns = [index for index in (self._exchange, self._symbol) if index is not None]  # beside the product's

    def code(self, cells: list[str]) -> str | None:
        """None for a row of another exchange, and for a product's total."""
        if not self.columns:
            return _code(cells[self._product])
        return None if self.other_exchange(cells) else self._from_symbol(cells) or _code(cells[self._product])

    def other_exchange(self, cells: list[str]) -> str | None:
        if self._exchange is None or _exchange(cells[self._exchange]) != "other":
            return None
        return cells[self._exchange].strip()[:40]

    def is_ticker(self, cells: list[str]) -> bool:
        """Whether only the share's ticker says what the product is."""
        return self._has_tickers and not self._from_symbol(cells)

    def _from_symbol(self, cells: list[str]) -> str | None:
        return None if self._symbol is None else _code_in_symbol(cells[self._symbol], cells[self._product])
