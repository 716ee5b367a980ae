"""Writes an adjusted book, its bookings or a reconciliation in the format that the file's name asks for."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from eurex_notices.books import limits
from eurex_notices.books.adjusted import Adjustment
from eurex_notices.books.book import Book
from eurex_notices.books.csv_output import has_decimal_comma, write_bookings_csv, write_csv, write_values_csv
from eurex_notices.books.errors import BookError
from eurex_notices.books.layout import Layout
from eurex_notices.books.reconciled import HEADINGS, Reconciliation
from eurex_notices.books.safety import is_same_file, replacing


def write_adjustment(adjustment: Adjustment, path: str | Path) -> None:
    """Write a .csv or an .xlsx, whole or not at all. Raises BookError."""
    with output_file(Path(path), adjustment.book) as file:
        put_adjustment(adjustment, Path(path), file)


def write_bookings(adjustment: Adjustment, path: str | Path) -> None:
    """Write a .csv or an .xlsx, whole or not at all. Raises BookError."""
    with output_file(Path(path), adjustment.book) as file:
        put_bookings(adjustment, Path(path), file)


def write_reconciliation(reconciliation: Reconciliation, path: str | Path) -> None:
    """Write a .csv or an .xlsx, whole or not at all. Raises BookError."""
    if is_same_file(Path(path), reconciliation.adjustment.book.path):
        raise BookError(f"the output {Path(path).name} is the book before, which is never overwritten")
    with output_file(Path(path), reconciliation.book) as file:
        put_reconciliation(reconciliation, Path(path), file)


def put_reconciliation(reconciliation: Reconciliation, path: Path, file: BinaryIO) -> None:
    if is_csv(path):
        write_values_csv(reconciliation.book, HEADINGS, reconciliation.rows(), file)
        return
    if len(reconciliation.differences) > limits.MAX_XLSX_ROWS:
        raise BookError(f"a workbook is limited to {limits.MAX_XLSX_ROWS:,} rows; write a .csv instead")
    from eurex_notices.books.sheets import write_workbook

    differences = "Differences", HEADINGS, reconciliation.rows()
    write_workbook(file, [differences, ("Explanation", ("item", "detail"), reconciliation.explanation())])


def put_adjustment(adjustment: Adjustment, path: Path, file: BinaryIO) -> None:
    if is_csv(path):
        write_csv(adjustment.again(Layout(adjustment.plans, adjustment.book, has_decimal_comma(adjustment.book))), file)
    else:
        from eurex_notices.books.xlsx_output import write_xlsx  # openpyxl is slow to import

        write_xlsx(adjustment, file)


def put_bookings(adjustment: Adjustment, path: Path, file: BinaryIO) -> None:
    if is_csv(path):
        write_bookings_csv(adjustment.book, adjustment.bookings(), file)
    else:
        from eurex_notices.books.xlsx_output import write_bookings_xlsx

        write_bookings_xlsx(adjustment, file)


def is_csv(path: Path) -> bool:
    return path.suffix.lower() == ".csv"


@contextmanager
def output_file(path: Path, book: Book) -> Iterator[BinaryIO]:
    for what, source in (("book", book), ("product list", book.product_list)):
        if source and is_same_file(path, source.path):
            raise BookError(
                f"the output {path.name} is the {what} itself, which is never overwritten; choose another name"
            )
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise BookError(f"the output {path.name} must end in .csv or .xlsx")
    try:
        with replacing(path) as file:
            yield file
    except OSError as error:
        raise BookError(f"the output {path} cannot be written: {error.strerror}") from None
