"""The words by which a book marks a total or a lot."""

import re
from functools import lru_cache
from typing import Literal

_SUM = (
    r"(?:(?:sub|grand|net)[ -]?)?totals?|sum|summary|aggregated?|consolidated|overall|"
    r"(?:zwischen|gesamt|end|teil)?(?:summe|ergebnis)|(?:ins)?gesamt(?:bestand|position)?|konsolidiert|σ|∑"
)
_TOTAL = re.compile(rf"\W*(?:{_SUM}|alle?(?: (?:accounts|clients|konten|depots|kunden|mandanten))?|netto?)\W*|\*+")
_AMONG_WORDS = re.compile(rf"\b(?:{_SUM}|alle?|konzern|group|gruppe|firm|global)\b(?! ?return)")
_LOT = re.compile(r"(?:tax ?|open ?)?lots?|details?|trade|execution|einzel\w*|tranche")
Label = Literal["total", "like_total", "lot"]


@lru_cache(maxsize=10_000)
def label_of(text: str) -> Label | None:
    text = text[:80].lower().replace("_", " ")
    if _TOTAL.fullmatch(text):
        return "total"
    return "like_total" if _AMONG_WORDS.search(text) else "lot" if _LOT.fullmatch(text) else None


def says_total(text: str) -> bool:
    return label_of(text.strip()) in ("total", "like_total")
