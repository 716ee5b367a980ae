"""Read Eurex corporate-action notices and adjust a book as Eurex does.

    notice = parse("notice.pdf")
    adjustment = adjust(notice, read_book("book.csv"), MarketData())

Each name loads its module on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from eurex_notices.reading import parse, recheck
    from extract.errors import LimitExceededError, OcrUnavailableError, UnreadableFileError
    from extract.options import ReadOptions
    from normalize.schema import Finding, Notice

_MODULES = ("extract.errors", "extract.options", "normalize.schema", "eurex_notices.reading")

__all__ = [
    "Finding",
    "LimitExceededError",
    "Notice",
    "OcrUnavailableError",
    "ReadOptions",
    "UnreadableFileError",
    "parse",
    "recheck",
]

if not TYPE_CHECKING:

    def __getattr__(name):
        for module in map(import_module, _MODULES if name in __all__ else ()):
            if hasattr(module, name):
                return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
