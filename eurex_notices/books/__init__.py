"""Books of positions, read as users save them and written back adjusted."""

from eurex_notices.books.book import Book, read_book
from eurex_notices.books.errors import BookError
from eurex_notices.books.output import write_adjustment

__all__ = ["Book", "BookError", "read_book", "write_adjustment"]
