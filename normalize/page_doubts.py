"""What the page readers doubt, as findings on the fields that it touches."""

import re

from extract.document import Doubt
from extract.struck import STRUCK, UNREPLACED
from normalize.ledger import Ledger
from normalize.values.cut_short import warn_of_figures_cut_short

# Many words of prose are marked so; they matter only where a value rests on them.
_ONLY_ON_A_FIELD = ("unsure_word", "repaired_text", "cut_short")
# Something that was printed is not in the text, so a value may be missing, or a neighbour taken for it.
_LOSSES = (UNREPLACED, "pen_mark")
_AMOUNT = re.compile(r"(?<![\d.])\d+[.,]\d(?!\d*\.\d)")
# In characters.
_NEAR = 100


def report_page_doubts(ledger: Ledger) -> None:
    warn_of_figures_cut_short(ledger)
    for page in ledger.document.pages:
        if page.failure:
            ledger.report("error", "page_unread", "", f"Page {page.number} was not read: {page.failure}")
    said = {
        (path, doubt.severity, doubt.code, doubt.message): None
        for doubt in ledger.document.doubts
        for path in _paths(doubt, ledger)
    }
    for path, severity, code, message in said:
        ledger.report(severity, STRUCK if code == UNREPLACED else code, path, message)


def _paths(doubt: Doubt, ledger: Ledger) -> list[str]:
    paths = ledger.paths_read_in(doubt.span) if doubt.span else []
    if doubt.code == UNREPLACED or (doubt.code in _LOSSES and not paths):
        text = ledger.document.text
        near = ledger.paths_read_in(_around(doubt.span, text)) if doubt.span else []
        # Without its own figure, a term is given any other that fits.
        is_amount = _AMOUNT.search(
            text[slice(*doubt.span)] if doubt.code != UNREPLACED and doubt.span else doubt.message
        )
        return [*near, *["/terms"] * bool(is_amount), "/unread"]
    if paths or doubt.code in _ONLY_ON_A_FIELD:
        return paths
    return ["/unread" if doubt.code == "unread_print" else ""]


def _around(span: tuple[int, int], text: str) -> tuple[int, int]:
    """Its row of a table, or its neighbourhood in a paragraph."""
    start, end = max(span[0] - _NEAR, 0), min(span[1] + _NEAR, len(text))
    line = text[text.rfind("\n", 0, span[0]) + 1 : span[1]] + text[span[1] : end].partition("\n")[0]
    border = "\n" if "\t" in line else "\n\n"
    first, last = text.rfind(border, start, span[0]), text.find(border, span[1], end)
    return max(first, start), end if last < 0 else last
