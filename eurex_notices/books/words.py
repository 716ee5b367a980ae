"""The words that a book uses for product types, calls and puts, sides, exchanges, yes and no."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal, TypeVar

from engine.applying.series import SeriesType
from eurex_notices.books.errors import CellError
from eurex_notices.books.numbers import BLANKS, bare, refuse_error_value

Meaning = TypeVar("Meaning")


@lru_cache(maxsize=4096)
def simplified(text: str) -> str:
    """Without case, accents, punctuation or a unit in brackets; ö, oe and o are the same."""
    text = re.sub(r"[(\[](eur|chf|gbp|gbx|usd|sek|€|[ymdjt./-]+)[)\]]\s*$", "", text[:80].casefold())
    text = re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text))
    return re.sub(r"([aou])e", r"\1", text)


def _lookup(words: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {simplified(word): meaning for meaning, listed in words.items() for word in listed.split(", ")}


_TYPE_WORDS: dict[SeriesType, str] = {
    "option": "option, options, optionen, opt, o, ostk, stock option, equity option, aktienoption, lepo, "
    "c, p, call, put, call option, put option, kaufoption, verkaufsoption, "
    "equity and index options, flex option, flexible option, oinx, index option, ofut, fop, listed option",
    "future": "future, futures, fut, f, fstk, ssf, stock future, single stock future, equity future, aktienfuture, "
    "flex future, flexible future, finx, index future",
    "total_return_future": "total return future, total return futures, equity total return future, trf, etrf",
    "tracking_future": "tracking future, tracking futures, stock tracking future",
    "dividend_future": "dividend future, dividend futures, single stock dividend future, dividendenfuture, ssdf",
    "share": "share, shares, stock, stocks, stk, equity, equities, eq, aktie, aktien, common stock",
    "other": "other, cash, bond, anleihe, fund, fonds, etf, cfd, warrant, war, optionsschein, zertifikat, right",
}
_TYPES = _lookup(_TYPE_WORDS)
_CALL_PUT = _lookup(
    {
        "C": "c, call, calls, call option, kaufoption",
        "P": "p, put, puts, put option, verkaufsoption",
        None: "f, fut, future",
    }
)
_FLAGS = _lookup(
    {True: "true, t, yes, y, ja, j, wahr, x, 1, 1.0, lepo, flex", False: "false, f, no, n, nein, falsch, 0, 0.0"}
)
_SIDES = _lookup(
    {
        1: "long, lng, buy, bot, bought, buyer, purchase, purchased, kauf, gekauft, käufer, l, b, k, 1",
        -1: "short, sht, shrt, sell, sld, sold, seller, sale, write, written, writer, verkauf, verkauft, verkäufer, "
        "stillhalter, geschrieben, leerverkauf, s, v, vk",
    }
)
_SIGNS = {"+": 1, "+1": 1, "-": -1, "-1": -1, "\u2212": -1}
_EUREX = re.compile("eurex|^(xeur|xeum|eux|eur|dtb|soffex|ecag)$")
_OTHER_EXCHANGES = re.compile(
    "cbo|euronext|nasdaq|nyse|liffe|monep|matif|meff|idem|belfox|miax|borsaitaliana|^ice|^omx|montreal|osaka|"
    "^(amex|arca|ise|phlx|box|bats|pse|occ|opra|cme|cbot|cfe|fta|oms|edx|enx|hkex|hkfe|sehk|ose|asx|sgx|tom|cedx|"
    "xcbo|xcme|xcbt|xase|arco|xisx|xphl|xpho|xbox|xndq|xmio|xmon|xmat|xeue|xeuc|xbrd|xlif|iflo|ifll|ifeu|xdmi|xmrv|"
    "xmod|xhkf|xose)$"
)


def _read(text: str, words: Mapping[str, Meaning], expected: str) -> Meaning | None:
    if bare(text).lower() in BLANKS:
        return None
    refuse_error_value(text)
    try:
        return words[simplified(text)]
    except KeyError:
        raise CellError(f"is not {expected}") from None


def says_flex(type_text: str) -> bool:
    return simplified(type_text).startswith("flex")


def read_side(text: str) -> int | None:
    """1 for long and -1 for short. The word may stand among others, as in Sell to Open or Short Put."""
    if sign := _SIGNS.get(bare(text)):
        return sign
    words = re.findall(r"[^\W\d_]{3,}", re.sub("s?position", " ", text[:80].lower()))
    sides = {_SIDES.get(simplified(word)) for word in words} - {None}
    return sides.pop() if len(sides) == 1 else _read(text, _SIDES, "long or short")


def without_side(text: str) -> str:
    """Put, of Short Put."""
    words = text.split()
    return " ".join(word for word in words if simplified(word) not in ("long", "short")) if words[1:] else text


def exchange_named(text: str) -> Literal["eurex", "other", "unknown"] | None:
    if bare(text).lower() in BLANKS:
        return None
    name = simplified(text)
    return "eurex" if _EUREX.search(name) else "other" if _OTHER_EXCHANGES.search(name) else "unknown"


def read_type(text: str) -> SeriesType | None:
    return _read(without_side(text), _TYPES, f"one of {', '.join(list(_TYPE_WORDS)[:-1])}")


def read_call_put(text: str) -> str | None:
    return _read(without_side(text), _CALL_PUT, "C or P")


def read_flag(text: str) -> bool | None:
    return _read(text, _FLAGS, "yes or no")
