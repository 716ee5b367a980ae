"""An event's ID: its company, kind and month, with more where that is taken."""

from collections.abc import Container, Iterator, Sequence
from itertools import count

from engine.events.likeness import codes_of, families, name_words
from normalize.formulas import amounts_of
from normalize.schema import Notice, day_of

# An event of several actions is known by the first of these.
_KINDS = {
    "combination": "MRG",
    "spin_off": "SPN",
    "rights_issue": "RTS",
    "payment": "DIV",
    "reverse_split": "CON",
    "more_shares": "SPL",
    "basket_change": "BSK",
    "delisting": "DLS",
    "name_change": "CHG",
    "isin_change": "CHG",
}
LASTING = ("MRG", "DLS", "CHG")  # these take months and do not recur in a year, so their IDs name no month
UNKNOWN_KIND = "EVT"
_NAME_LENGTH = 20
_LONGEST = 31  # so that a message's number still fits the 35 characters of ISO 20022


def kind_in(event_id: str) -> str:
    return next((word for word in event_id.split("-")[1:] if word in _KINDS.values()), UNKNOWN_KIND)


def _kind(notice: Notice) -> str:
    found = families(notice)
    return next((kind for family, kind in _KINDS.items() if family in found), UNKNOWN_KIND)


def usual_id(documents: Sequence[Notice]) -> str:
    """Company, kind and month, as the first document has them, so that an update leaves the ID as it is.

    The name stands for the company because results and web pages state no ISIN.
    """
    names = ["".join(name_words(notice.company)).upper() for notice in documents]
    others = [notice.isin or min(codes_of(notice), default="") for notice in documents]
    company = next(filter(None, [*names, *("".join(filter(str.isalnum, text)) for text in others)]), "UNNAMED")
    kind = next((kind for kind in map(_kind, documents) if kind != UNKNOWN_KIND), UNKNOWN_KIND)
    return "-".join(filter(None, [company[:_NAME_LENGTH], kind, _period(documents, kind)]))


def _period(documents: Sequence[Notice], kind: str) -> str:
    """Where no document has a date, the amount tells one dividend from the next."""
    if days := list(filter(None, map(day_of, documents))):
        return str(min(days).year) if kind in LASTING else f"{days[0].year}{days[0].month:02}"
    paid = (money for notice in documents for money in amounts_of(notice.terms))
    return next((f"{money.amount.normalize():f}"[:10] for money in paid if kind == "DIV"), "")


def unique_id(documents: Sequence[Notice], taken: Container[str]) -> str:
    """The usual ID if it is free. Else it names the day, and then gets a number."""
    return next(candidate for candidate in _candidates(documents) if candidate not in taken)


def _candidates(documents: Sequence[Notice]) -> Iterator[str]:
    yield (usual := usual_id(documents))
    company, kind, *period = usual.split("-", 2)
    day = next(filter(None, map(day_of, documents)), None)
    when = [f"{day:%Y%m%d}"] if day else period

    def fitted(*parts: str) -> str:
        tail = "-".join([kind, *parts])
        return f"{company[: _LONGEST - len(tail) - 1]}-{tail}"

    yield fitted(*when)
    yield from (fitted(*when, str(number)) for number in count(2))
