"""The columns that an adjusted book adds, and what they tell when that book meets the next event."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from engine.planning.event_history import Trace
from eurex_notices.books.words import simplified

CHANGING = ("product", "strike", "version", "contract_size", "settlement_price")
EVENTS = "applied_events"
OUTCOME = ("deliverable", "equalization_payment", "indicative", EVENTS)
_ADDED = ("status", *(f"{column}_before" for column in CHANGING), *OUTCOME, "reconciliation", "close_out_price")


def earlier_columns(headings: Sequence[str]) -> dict[str, int]:
    """Empty unless the book is an adjusted one. Where it had a column of the same name, ours has a prefix."""
    places = {simplified(heading): index for index, heading in reversed(list(enumerate(headings)))}
    spellings = ((name, simplified(heading)) for name in _ADDED for heading in (name, f"adjustment_{name}"))
    found = {name: places[heading] for name, heading in spellings if heading in places}
    return found if "product_before" in found or EVENTS in found else {}


def trace_of(figures: Mapping[str, tuple[Decimal | None, Decimal | None]]) -> Trace | None:
    """From each figure's old and present value, for a row that was adjusted without recording by what."""
    traces = [Trace(column, old, new) for column, (old, new) in figures.items() if old and new and old != new]
    # A size in whole shares says less about R than a strike does.
    return min(traces, key=lambda trace: trace.column != "contract_size" or trace.new % 1 == 0, default=None)
