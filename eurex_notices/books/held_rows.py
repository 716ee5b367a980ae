"""The rows of some products, reduced to what tells who holds how much of which series."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from operator import itemgetter

from eurex_notices.books.book import Book
from eurex_notices.books.errors import BookError
from eurex_notices.books.rows import DATE_COLUMNS
from normalize.findings import CATALOGUE
from normalize.schema import Finding, Severity

_SERIES = ("product", *DATE_COLUMNS, "call_put", "type", "strike", "version", "contract_size")
_ROWS_NAMED = 5

Rows = Iterable[tuple[int, list[str]]]


@dataclass(slots=True, eq=False)
class HeldRow:
    number: int
    code: str
    texts: dict[int, str]  # by column; an empty cell is left out
    quantity: Decimal

    def key(self, columns: Sequence[int]) -> tuple[str, ...]:
        return tuple(self.texts.get(index, "") for index in columns)


def rows_by_series(
    book: Book, codes: Collection[str], columns: Sequence[int], rows: Rows | None
) -> list[list[HeldRow]]:
    """Each row keeps its texts in these columns."""
    # Short Put and Long Put are one series.
    places = [book.index(name) for name in _SERIES if book.index(name) != book.columns.get("side")]
    series_of, found, shared = itemgetter(*places), dict[Hashable, list[HeldRow]](), dict[str, str]()
    for number, cells in book.rows() if rows is None else rows:
        if (code := book.code(cells)) and code in codes:
            quantity = None
            with suppress(BookError):  # it is raised again if the row is booked
                quantity = book.position(number, cells)
            texts = {i: shared.setdefault(text, text) for i in columns if (text := cells[i].strip())}
            key = code, *(text.strip().upper() for text in series_of(cells)[1:])
            found.setdefault(tuple(map(_plain, key)), []).append(HeldRow(number, code, texts, quantity or Decimal(0)))
    return list(found.values())


def _plain(text: str) -> str:
    """150 and 150.00 are one strike."""
    return text.rstrip("0").rstrip(".,") if "." in text or "," in text else text


def grouped(rows: Iterable[HeldRow], columns: Sequence[int]) -> list[list[HeldRow]]:
    groups: dict[tuple[str, ...], list[HeldRow]] = {}
    for row in rows:
        groups.setdefault(row.key(columns), []).append(row)
    return list(groups.values())


def finding_on(rows: Iterable[HeldRow], code: str, severity: Severity, text: str, remedy: str = "") -> list[Finding]:
    """None if there are no rows. `remedy` is for a case that needs more than the catalogue says."""
    remedy = remedy or CATALOGUE[code].remedy
    numbers = sorted({row.number for row in rows})
    more = f" and {len(numbers) - _ROWS_NAMED:,} more" if numbers[_ROWS_NAMED:] else ""
    named = f"{'rows' if numbers[1:] else 'row'} {', '.join(map(str, numbers[:_ROWS_NAMED]))}{more}"
    return [Finding(code=code, severity=severity, message=f"{text}: {named}. {remedy}".strip())] if numbers else []
