"""The words that a book uses for product types, calls and puts, yes and no."""

from collections.abc import Mapping
from typing import TypeVar

from eurex_notices.books.columns import simplified
from eurex_notices.books.errors import CellError
from eurex_notices.books.numbers import BLANKS, bare
from normalize.schema import ProductType

Meaning = TypeVar("Meaning")


def _lookup(words: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {simplified(word): meaning for meaning, listed in words.items() for word in listed.split(", ")}


_TYPE_WORDS: dict[ProductType, str] = {
    "option": "option, options, optionen, opt, o, ostk, stock option, equity option, aktienoption, lepo, "
    "c, p, call, put",
    "future": "future, futures, fut, f, fstk, ssf, stock future, single stock future, equity future, aktienfuture",
    "total_return_future": "total return future, total return futures, equity total return future, trf, etrf",
    "tracking_future": "tracking future, tracking futures, stock tracking future",
    "dividend_future": "dividend future, dividend futures, single stock dividend future, dividendenfuture, ssdf",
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


def read_type(text: str) -> ProductType | None:
    return _read(text, _TYPES, f"one of {', '.join(_TYPE_WORDS)}")


def read_call_put(text: str) -> str | None:
    return _read(text, _CALL_PUT, "C or P")


def read_flag(text: str) -> bool | None:
    return _read(text, _FLAGS, "yes or no")
