"""The Event: one corporate action, known from its notice, updates, language twins and results."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, cmp_to_key

from engine.events.matching import codes_of, distance, families, match_keys, name_words, relation
from engine.events.merging import merge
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
_NAME_LENGTH = 20  # so that an ID fits the 35 characters of ISO 20022


@dataclass(frozen=True)
class Event:
    """Made by `Event.of` or `join_events`."""

    id: str
    documents: tuple[Notice, ...] = field(repr=False)  # in order of issue, results last
    notice: Notice = field(repr=False)  # what they say together
    sources: Mapping[str, int] = field(repr=False)  # a JSON pointer into `notice` to an index into `documents`

    @classmethod
    def of(cls, documents: Iterable[Notice], id: str | None = None) -> "Event":
        """From documents known to belong together, in any order. `id` keeps one that was given out before."""
        ordered = _in_order(documents)
        if not ordered:
            raise ValueError("an event needs at least one document")
        notice, sources = merge(ordered)
        return cls(id or _event_id(ordered), ordered, notice, sources)

    @property
    def cancelled(self) -> bool:
        return self.notice.event_status == "cancelled"

    @property
    def has_result(self) -> bool:
        return self.documents[-1].kind == "result"

    @property
    def effective_date(self) -> date | None:
        return self.notice.effective_date

    def id_on(self, day: date | None) -> str:
        """The ID once the user has given the day, for an event whose documents have no date at all."""
        is_open = day and not any(map(day_of, self.documents)) and self.id == _event_id(self.documents)
        return (
            _event_id([notice.model_copy(update={"page_date": day}) for notice in self.documents])
            if is_open
            else self.id
        )

    @cached_property
    def predecessor(self) -> "Event | None":
        """The event as it stood before its latest document and that one's twins."""
        earlier = [other for other in self.documents[:-1] if relation(self.documents[-1], other) != "twin"]
        return Event.of(earlier, self.id) if earlier else None

    def source_of(self, pointer: str) -> Notice | None:
        """The document that gave the value at this pointer, such as /terms/ratio/held."""
        while pointer and pointer not in self.sources:
            pointer = pointer.rpartition("/")[0]
        return self.documents[self.sources[pointer]] if pointer else None


def join_events(notices: Iterable[Notice]) -> list[Event]:
    """In date order, undated ones last. Documents of kind `other` belong to no event."""
    groups: list[list[Notice]] = []
    by_key: dict[str, set[int]] = {}
    # Those that say most go first, so that a bare page finds the document that links it to the others.
    for notice in sorted((notice for notice in notices if notice.kind != "other"), key=_fullness, reverse=True):
        keys = match_keys(notice)
        candidates = {number for key in keys for number in by_key.get(key, ())}
        ranks = [(rank, number) for number in candidates if (rank := _nearness(notice, groups[number]))]
        number = min(ranks)[1] if ranks else len(groups)
        if ranks:
            groups[number].append(notice)
        else:
            groups.append([notice])
        for key in keys:
            by_key.setdefault(key, set()).add(number)
    return sorted(map(Event.of, groups), key=lambda event: (day_of(event.notice) or date.max, event.id))


def _nearness(notice: Notice, group: list[Notice]) -> tuple[int, int] | None:
    """The lower, the surer. An undated document goes to the latest event that fits, and never links two."""
    dated = [other for other in group if day_of(other)] if day_of(notice) else []
    found = [apart for other in dated or group if (apart := distance(notice, other)) is not None]
    return (min(found), -(day_of(group[0]) or date.min).toordinal()) if found else None


def _fullness(notice: Notice) -> tuple[bool, bool, bool, int, str]:
    """Ends in the content itself, so that the order in which documents are given never matters."""
    stated = sum(value is not None for _, value in notice.terms) + len(codes_of(notice)) + len(notice.reference_changes)
    content = notice.model_dump_json(exclude={"evidence", "published", "unread", "sentences"})
    return bool(notice.effective_date), bool(day_of(notice)), bool(notice.isin), stated, content


def _in_order(documents: Iterable[Notice]) -> tuple[Notice, ...]:
    def compare(one: Notice, other: Notice) -> int:
        if lead := {"later": -1, "earlier": 1}.get(relation(one, other)):
            return lead
        first, second = _rank(one), _rank(other)
        return (first > second) - (first < second)

    return tuple(sorted(sorted(documents, key=_fullness), key=cmp_to_key(compare)))


def _rank(notice: Notice) -> tuple[bool, int, date]:
    """For documents whose headers do not tell: news of a cancellation or a delay comes after the announcement."""
    dated = notice.page_date if notice.kind == "result" else None
    return notice.event_status != "scheduled", notice.sequence or 1, dated or date.min


def kind_in(event_id: str) -> str:
    return next((word for word in event_id.split("-")[1:] if word in _KINDS.values()), UNKNOWN_KIND)


def _kind(notice: Notice) -> str:
    found = families(notice)
    return next((kind for family, kind in _KINDS.items() if family in found), UNKNOWN_KIND)


def _event_id(documents: Sequence[Notice]) -> str:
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
