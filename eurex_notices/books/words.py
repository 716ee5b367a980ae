"""The words that a book uses for product types, calls and puts, yes and no."""

import re
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

from engine.applying.series import SeriesType
from eurex_notices.books.errors import CellError
from eurex_notices.books.numbers import BLANKS, bare

Meaning = TypeVar("Meaning")


def simplified(text: str) -> str:
    """Without case, accents, punctuation or a unit in brackets; ö, oe and o are the same."""
    text = re.sub(r"[(\[](eur|chf|gbp|gbx|usd|sek|€|[ymdjt./-]+)[)\]]\s*$", "", text[:80].casefold())
    text = re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text))
    return re.sub(r"([aou])e", r"\1", text)


def _lookup(words: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {simplified(word): meaning for meaning, listed in words.items() for word in listed.split(", ")}


_TYPE_WORDS: dict[SeriesType, str] = {
    "option": "option, options, optionen, opt, o, ostk, stock option, equity option, aktienoption, lepo, "
    "c, p, call, put, flex option, flexible option, oinx, index option, ofut, fop, listed option",
    "future": "future, futures, fut, f, fstk, ssf, stock future, single stock future, equity future, aktienfuture, "
    "flex future, flexible future, finx, index future",
    "total_return_future": "total return future, total return futures, equity total return future, trf, etrf",
    "tracking_future": "tracking future, tracking futures, stock tracking future",
    "dividend_future": "dividend future, dividend futures, single stock dividend future, dividendenfuture, ssdf",
    "share": "share, shares, stock, stocks, stk, equity, equities, eq, aktie, aktien, common stock",
    "other": "other, cash, bond, anleihe, fund, fonds, etf, cfd, warrant, war, optionsschein, zertifikat, right",
}
_TYPES = _lookup(_TYPE_WORDS)
_CALL_PUT = _lookup({"C": "c, call, calls, kaufoption", "P": "p, put, puts, verkaufsoption", None: "f, fut, future"})
_FLAGS = _lookup(
    {True: "true, t, yes, y, ja, j, wahr, x, 1, 1.0, lepo, flex", False: "false, f, no, n, nein, falsch, 0, 0.0"}
)


def _read(text: str, words: Mapping[str, Meaning], expected: str) -> Meaning | None:
    if bare(text).lower() in BLANKS:
        return None
    try:
        return words[simplified(text)]
    except KeyError:
        raise CellError(f"is not {expected}") from None


def says_flex(type_text: str) -> bool:
    return simplified(type_text).startswith("flex")


def is_short(side_text: str) -> bool:
    return simplified(side_text) in ("s", "short", "sell", "sold", "v", "verkauf", "stillhalter")


def read_type(text: str) -> SeriesType | None:
    return _read(text, _TYPES, f"one of {', '.join(list(_TYPE_WORDS)[:-1])}")


def read_call_put(text: str) -> str | None:
    return _read(text, _CALL_PUT, "C or P")


def read_flag(text: str) -> bool | None:
    return _read(text, _FLAGS, "yes or no")
