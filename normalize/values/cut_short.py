"""Warns of a scanned figure whose end may be lost: under a stroke, a blot or a fold, or too faint to be seen."""

import re
from itertools import pairwise
from statistics import median

from extract.document import Document, PlacedWord
from normalize.ledger import Ledger

_FIGURES = re.compile(r"/terms/(?!ratio)\w+|/steps/\d+/r_factor")
_FIGURE = re.compile(r"\d[\d'’]*(?:[.,]\d+)*")
_DECIMAL = re.compile(r"(?<![\d.,])\d+[.,]\d+(?![.,]?\d)")
# Without its decimals before its unit, or with a stroke that was read as a slash.
_BROKEN = re.compile(r"(?m)(?<![\w.,])\d+[.,](?: (?:p\b|pence|€|%)|\d+[/\\]$)")
# In the line's usual spaces. A digit is about two wide.
_HOLE = 2.0
# In characters.
_REACH = 600


def warn_of_figures_cut_short(ledger: Ledger) -> None:
    document = ledger.document
    if not ledger.has_ocr:
        return
    for broken in _BROKEN.finditer(document.text):
        if any(placed.word.ocr for placed in document.words_in(*broken.span())):
            message = f"“{broken[0]}” seems to be a spoilt figure, so a value may be missing. Compare with the page."
            ledger.warn("cut_short", "/unread", message)
    decimals = {figure.replace(",", "."): figure for figure in _DECIMAL.findall(document.text)}
    for path, evidence in ledger.evidence.items():
        found = _FIGURE.search(document.text, *evidence.span) if evidence.span and _FIGURES.fullmatch(path) else None
        words = document.words_in(*found.span()) if found else ()
        if not found or not words or not words[-1].word.ocr:
            continue
        figure = found[0].replace(",", ".")
        start, (_, _, fraction) = figure if "." in figure else figure + ".", figure.partition(".")
        longer = [
            as_read for other, as_read in decimals.items() if other.startswith(start) and other[len(start) :].strip("0")
        ]
        if longer and len(fraction) < 2:
            ledger.warn("cut_short", path, f"“{found[0]}” may be cut short: the scan also has “{longer[0]}”.")
        elif len(fraction) < 2 and _breaks_off(words[-1], found.end(), ledger):
            ledger.warn("cut_short", path, f"“{found[0]}” seems to break off in the scan. Compare with the page.")


def _breaks_off(placed: PlacedWord, end: int, ledger: Ledger) -> bool:
    """A comma with nothing after it, or room for more digits before the next word."""
    text = ledger.document.text
    rest = text[end : placed.end]
    is_last_in_row = text[placed.end : placed.end + 1] in "\n" and "\t" in text[text.rfind("\n", 0, end) + 1 : end]
    return rest in ("", ",", ".") and ((rest == "," and is_last_in_row) or has_room_after(placed, ledger.document))


def has_room_after(placed: PlacedWord, document: Document) -> bool:
    """Whether a character could have stood between it and the next word of its cell."""
    text = document.text
    if text[placed.end : placed.end + 1] != " ":
        return False
    start, stop = text.rfind("\n", 0, placed.end) + 1, text.find("\n", placed.end)
    stop = len(text) if stop < 0 else stop
    gaps = _spaces(document, start, stop)
    # Justified prose has spaces of its own in each line, and a cell too few to tell.
    usual = gaps if len(gaps) > 4 else _spaces(document, max(start - _REACH, 0), stop + _REACH)
    return len(usual) > 2 and gaps.get(placed.start, 0) > _HOLE * median(usual.values())


def _spaces(document: Document, start: int, stop: int) -> dict[int, float]:
    pairs = (pair for pair in pairwise(document.words_in(start, stop)) if document.text[pair[0].end] == " ")
    return {a.start: gap for a, b in pairs if (gap := b.word.box.left - a.word.box.right) > 0}
