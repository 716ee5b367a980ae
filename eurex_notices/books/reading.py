"""Reads a book, with its product list."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from engine.applying.row_findings import Remarks
from engine.applying.series import Series
from eurex_notices.books.book import Book
from eurex_notices.books.columns import ColumnNames
from eurex_notices.books.dates import DateOrder
from eurex_notices.books.errors import BookError
from eurex_notices.books.numbers import Mark
from eurex_notices.books.opening import open_table
from eurex_notices.books.product_list import ProductList
from eurex_notices.books.rows import SeriesReader
from eurex_notices.books.series_names import with_series_columns


def read_book(
    path: str | Path,
    *,
    decimal_mark: Mark | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    product_list: str | Path | None = None,
) -> Book:
    """Open a CSV file or a workbook. Its rows are checked as they are used, so BookError may also come later.

    `columns` maps a column's name to its heading, or to "" where the book has none.
    """
    names = ColumnNames(columns)
    book = Book(Path(path), open_table(Path(path), names, encoding, sheet), decimal_mark, date_order, names)
    if table := with_series_columns(book):
        book = Book(book.path, table, decimal_mark or book.decimal_mark, date_order, names)
    if product_list is not None:
        try:
            book.product_list = ProductList(
                Path(product_list), _listed(read_book(product_list, decimal_mark=decimal_mark))
            )
        except BookError as error:
            raise BookError(f"the product list {Path(product_list).name}: {error}") from None
    return book


def _listed(listing: Book) -> Iterator[Series]:
    """One series for each product, version and size."""
    reader, seen = SeriesReader(listing), set()
    kind, strike = listing.key_getter("product", "version", "contract_size", "lepo"), listing.cell_getter("strike")
    for number, cells in listing.rows():
        key = kind(cells), strike(cells).strip().replace(",", ".").rstrip("0") == "0.01"
        if key not in seen:
            seen.add(key)
            yield reader.read(number, cells, Remarks(), dated=False)
