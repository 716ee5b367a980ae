"""What a book holds, found inside a worker process."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import get_args

from eurex_notices.books import Book, BookError
from eurex_notices.books.book import product_code
from eurex_notices.books.rows import Survey as BookSurvey
from eurex_notices.books.rows import codes_in
from eurex_notices.desk.adjusting.jobs import refusals
from eurex_notices.desk.adjusting.recipes import BookFile
from eurex_notices.desk.errors import InvalidInputError
from normalize.schema import ProductType

_TYPES = get_args(ProductType)


@dataclass(frozen=True)
class Survey:
    rows: int
    holdings: Mapping[tuple[str, str], int]
    types: Mapping[str, str | None]
    columns: Mapping[str, str]
    headings: Sequence[str]
    remarks: Sequence[str]
    business_date: date | None


def survey(file: BookFile) -> Survey:
    with refusals():
        book = file.open()
        counts = book.product_counts()
        if not counts:
            raise InvalidInputError(
                "Book: it holds no option or future. Check that it is the right file, and its column of types"
            )
        underlyings = BookSurvey(book).underlyings
        holdings = Counter[tuple[str, str]]()
        for text, count in counts.items():
            # A code among other text is not adjusted, but its event must not pass for one that touches nothing.
            for code in {text, *codes_in(text)}:
                holdings[code, min(filter(None, underlyings[text]), default="")] += count
        rows, types = sum(1 for _ in book.rows()), _types(book, counts)
        remarks = [finding.message for finding in book.findings]
        return Survey(rows, holdings, types, book.mapping, book.headings, remarks, book.business_date)


def _types(book: Book, codes: Collection[str]) -> dict[str, str | None]:
    cells_of, types = book.cell_getter("product", "type"), dict[str, str | None].fromkeys(codes)
    for (text, _), (number, cells) in {cells_of(row[1]): row for row in book.rows()}.items():
        with suppress(BookError):
            if (code := product_code(text)) in types and (kind := book.value(number, cells, "type")) in _TYPES:
                types[code or ""] = kind
    return types
