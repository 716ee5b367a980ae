"""A book that names each series in one cell, as "C BC8 20211217 150 M", gets the columns that the name stands for."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from eurex_notices.books.book import Book
from eurex_notices.books.headings import SYMBOLS
from eurex_notices.books.table import Table
from eurex_notices.books.words import simplified

_CODE_AND_DAY = r"(?P<product>[A-Z0-9]{2,4}) +(?P<expiry>20[0-9]{6})"
# Only Eurex's own form: in any other, the letters may be a share's ticker.
_OPTION = re.compile(rf"(?P<call_put>[CP]) +{_CODE_AND_DAY} +(?P<strike>[0-9]+(?:\.[0-9]+)?)(?: +[MW])?")
_FUTURE = re.compile(rf"{_CODE_AND_DAY} +[MW]")


def with_series_columns(book: Book) -> Table | None:
    """None unless the product's column holds such names."""
    table, index = book.table, book.columns["product"]
    is_symbol = simplified(book.headings[index]) in SYMBOLS and "product" not in book.names.named
    if not is_symbol or not any(map(_match, book.sample(index))):
        return None
    given = {*book.columns, *book.names.named, *(["expiry"] if "expiry_month" in book.columns else [])}
    added = ["product", *(name for name in ("expiry", "call_put", "strike") if name not in given)]
    width, mark = len(table.headings), book.decimal_mark or "."

    @lru_cache(maxsize=50_000)
    def cells_for(name: str) -> list[str]:
        match = _match(name)
        parts = match.groupdict() if match else {"product": name}
        return [parts.get(column, "").replace(".", mark if column == "strike" else ".") for column in added]

    def body() -> Iterator[list[str]]:
        for cells in table.body():
            own = cells[:width] + [""] * (width - len(cells))
            yield [*own, *(added if cells == table.headings else cells_for(own[index])), *cells[width:]]

    return replace(table, headings=[*table.headings, *added], body=body)


def _match(name: str) -> re.Match[str] | None:
    name = " ".join(name[:200].split())
    return _OPTION.fullmatch(name) or _FUTURE.fullmatch(name)
