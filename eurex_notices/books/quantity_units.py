"""Whether a column headed Quantity counts shares, where contracts are meant."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from eurex_notices.books.book import Book
from eurex_notices.books.errors import BookError, CellError
from eurex_notices.books.words import simplified
from normalize.schema import Finding

_OF_CONTRACTS = re.compile("contract|kontrakt|lots|balance")
_OF_VALUE = re.compile("valu|wert|^mv$|^mtm$")
_OF_UNIT = re.compile("unit|einheit|uom|(qty|quantity|mengen?)(typ|art)")
_SHARES = ("share", "shares", "shs", "aktie", "aktien")
_ROWS_LOOKED_AT, _ROWS_COMPARED = 20_000, 200
_NO_CHANCE = 4  # so many different quantities that the size divides
_VALUE_TOLERANCE = Decimal("0.25")  # the value may be in another currency


class _Row(NamedTuple):
    quantity: Decimal
    size: Decimal
    price: Decimal | None
    cells: list[str]


def doubt_on_unit(book: Book, codes: Collection[str]) -> Iterator[Finding]:
    if "position" not in book.columns or "position" in book.names.named:
        return
    heading = book.headings[book.columns["position"]]
    if _OF_CONTRACTS.search(simplified(heading)):
        return
    rows = list(islice(_rows(book, codes), _ROWS_COMPARED))
    if rows and (reason := _sign_of_shares(book, rows, simplified(heading))):
        message = (
            f"The column {heading[:40]!r} is taken to count contracts, but may count shares: {reason}. If it does, "
            f'add a column of contracts; if not, give --column "position={heading[:40]}".'
        )
        yield Finding(code="unknown_column", severity="warning", message=message)


def _rows(book: Book, codes: Collection[str]) -> Iterator[_Row]:
    for number, cells in islice(book.rows(), _ROWS_LOOKED_AT):
        with suppress(BookError):  # it is raised again if the row is booked
            if book.code(cells) in codes:
                quantity, size = (book.value(number, cells, name) for name in ("position", "contract_size"))
                if quantity and size and size > 1:
                    yield _Row(abs(quantity), size, book.value(number, cells, "settlement_price"), cells)


def _sign_of_shares(book: Book, rows: list[_Row], heading: str) -> str | None:
    for index in book.unknown_columns:
        name = simplified(book.headings[index])
        if _OF_UNIT.search(name) and any(simplified(row.cells[index]) in _SHARES for row in rows):
            return f"{book.headings[index][:40]!r} says so"
    if any(row.quantity % 1 for row in rows):
        return "it holds fractions"
    if any(row.quantity % row.size for row in rows):
        return None
    for index in (i for i in book.unknown_columns if _OF_VALUE.search(simplified(book.headings[i]))):
        if all(_is_value(book, row, index, row.size) for row in rows):
            return None
        if all(_is_value(book, row, index, Decimal(1)) for row in rows):
            return f"{book.headings[index][:40]!r} is the quantity times the price, without the contract size"
    is_suspect = heading.startswith("stuck") or len({row.quantity for row in rows}) >= _NO_CHANCE
    is_suspect |= any(row.size % 10 for row in rows)
    return "each quantity is a multiple of its contract size" if is_suspect else None


def _is_value(book: Book, row: _Row, index: int, size: Decimal) -> bool:
    with suppress(CellError):
        if row.price and (value := book.readers["position"](row.cells[index])):
            return bool(abs(abs(value) / (row.quantity * size * row.price) - 1) <= _VALUE_TOLERANCE)
    return False
