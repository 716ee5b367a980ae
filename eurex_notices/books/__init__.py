"""Books of positions, read as users save them and written back adjusted."""

from eurex_notices.books.book import Book
from eurex_notices.books.errors import BookError, ColumnQuestionError
from eurex_notices.books.output import write_adjustment, write_bookings, write_reconciliation
from eurex_notices.books.reading import read_book

__all__ = [
    "Book",
    "BookError",
    "ColumnQuestionError",
    "read_book",
    "write_adjustment",
    "write_bookings",
    "write_reconciliation",
]
