"""Writes an adjusted book in the format that the file's name asks for."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from eurex_notices.books.adjusted import Adjustment
from eurex_notices.books.book import Book
from eurex_notices.books.csv_output import write_csv
from eurex_notices.books.errors import BookError
from eurex_notices.books.safety import is_same_file, replacing


def write_adjustment(adjustment: Adjustment, path: str | Path) -> None:
    """Write a .csv or an .xlsx, whole or not at all. Raises BookError."""
    path = Path(path)
    with output_file(path, adjustment.book) as file:
        if is_csv(path):
            write_csv(adjustment.plan, adjustment.book, adjustment.entries(), file)
        else:
            from eurex_notices.books.xlsx_output import write_xlsx  # openpyxl is slow to import

            write_xlsx(adjustment, file)


def is_csv(path: Path) -> bool:
    return path.suffix.lower() == ".csv"


@contextmanager
def output_file(path: Path, book: Book) -> Iterator[BinaryIO]:
    if is_same_file(path, book.path):
        raise BookError(f"the output {path.name} is the book itself, which is never overwritten; choose another name")
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise BookError(f"the output {path.name} must end in .csv or .xlsx")
    try:
        with replacing(path) as file:
            yield file
    except OSError as error:
        raise BookError(f"the output {path} cannot be written: {error.strerror}") from None
