"""Every finding's code, with its meaning and what to do about it. Plain data, so that the engine can import it.

A message says what happened in one case, and is written where the case arises. To add a finding, declare its code in
one of these modules and run `scripts/write_findings.py`.
"""

from normalize.findings import book_rows, books, checks, events, inputs, pages, reading, timing
from normalize.findings.entry import Entry

SECTIONS: dict[str, tuple[Entry, ...]] = {
    "Files, pages and scans": pages.ENTRIES,
    "Reading the text": reading.ENTRIES,
    "Checks on a document": checks.ENTRIES,
    "Events": events.ENTRIES,
    "Prices, rates and other inputs": inputs.ENTRIES,
    "Reading a book": books.ENTRIES,
    "Whether a book has the event already": timing.ENTRIES,
    "Adjusting and reconciling rows": book_rows.ENTRIES,
}
CATALOGUE = {entry.code: entry for entries in SECTIONS.values() for entry in entries}


def entry_for(code: str) -> Entry:
    """An empty one for a stored code that no longer arises. Numbers may follow a code, as in `catching_up_3_4`."""
    return CATALOGUE.get(code.rstrip("_0123456789")) or Entry(code, "")


def remedy_for(code: str, message: str) -> str:
    """What is left to say after the message."""
    remedy = entry_for(code).remedy
    return "" if remedy in message else remedy
