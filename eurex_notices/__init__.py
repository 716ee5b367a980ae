"""Read Eurex corporate-action notices and adjust a book as Eurex does.

    adjustment = adjust(parse("notice.pdf"), read_book("book.csv"))

Each name loads its module on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from eurex_notices.shadowing import refuse_if_hidden

if TYPE_CHECKING:
    from engine.comparing.positions import Difference
    from engine.events.event import Event, join_events
    from engine.planning.inputs import AdjustmentRefusedError, MarketData, RequiredInput
    from eurex_notices.adjusting import adjust, required_inputs
    from eurex_notices.arrivals import parse, parse_all
    from eurex_notices.books import (
        Book,
        BookError,
        ColumnQuestionError,
        read_book,
        write_adjustment,
        write_bookings,
        write_reconciliation,
    )
    from eurex_notices.books.adjusted import AdjustedRow, Adjustment
    from eurex_notices.books.bookings import Booking
    from eurex_notices.books.reconciled import EventCheck, Reconciliation
    from eurex_notices.export import ExportError, to_csv, to_message, to_seev031, to_seev039, to_xlsx
    from eurex_notices.notice_files import load_notice, load_notices
    from eurex_notices.reading import recheck
    from eurex_notices.reconciling import reconcile
    from extract.errors import LimitExceededError, OcrUnavailableError, UnreadableFileError
    from extract.options import ReadOptions
    from normalize.schema import Finding, Money, Notice

__all__ = [
    "AdjustedRow",
    "Adjustment",
    "AdjustmentRefusedError",
    "Book",
    "BookError",
    "Booking",
    "ColumnQuestionError",
    "Difference",
    "Event",
    "EventCheck",
    "ExportError",
    "Finding",
    "LimitExceededError",
    "MarketData",
    "Money",
    "Notice",
    "OcrUnavailableError",
    "ReadOptions",
    "Reconciliation",
    "RequiredInput",
    "UnreadableFileError",
    "adjust",
    "join_events",
    "load_notice",
    "load_notices",
    "parse",
    "parse_all",
    "read_book",
    "recheck",
    "reconcile",
    "required_inputs",
    "to_csv",
    "to_message",
    "to_seev031",
    "to_seev039",
    "to_xlsx",
    "write_adjustment",
    "write_bookings",
    "write_reconciliation",
]

_HOMES = {
    "engine.events.event": "Event join_events",
    "engine.planning.inputs": "AdjustmentRefusedError MarketData RequiredInput",
    "eurex_notices.adjusting": "adjust required_inputs",
    "eurex_notices.arrivals": "parse parse_all",
    "eurex_notices.books": "Book BookError ColumnQuestionError read_book write_adjustment write_bookings",
    "eurex_notices.books.output": "write_reconciliation",
    "eurex_notices.books.reconciled": "EventCheck Reconciliation",
    "eurex_notices.reconciling": "reconcile",
    "engine.comparing.positions": "Difference",
    "eurex_notices.books.bookings": "Booking",
    "eurex_notices.books.adjusted": "AdjustedRow Adjustment",
    "eurex_notices.export": "ExportError to_csv to_message to_seev031 to_seev039 to_xlsx",
    "eurex_notices.notice_files": "load_notice load_notices",
    "eurex_notices.reading": "recheck",
    "extract.errors": "LimitExceededError OcrUnavailableError UnreadableFileError",
    "extract.options": "ReadOptions",
    "normalize.schema": "Finding Money Notice",
}

refuse_if_hidden()

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(module), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
