"""The Event: one corporate action, known from its notice, updates, language twins and results."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, cmp_to_key

from engine.events.grouping import fullness, grouped
from engine.events.ids import LASTING, UNKNOWN_KIND, kind_in, unique_id, usual_id
from engine.events.matching import relation
from engine.events.merging import merge
from normalize.schema import Finding, Notice, day_of

__all__ = ["LASTING", "UNKNOWN_KIND", "Event", "join_events", "kind_in", "with_unique_ids"]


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
        return cls(id or usual_id(ordered), ordered, notice, sources)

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
        is_open = day and not any(map(day_of, self.documents)) and self.id == usual_id(self.documents)
        return (
            usual_id([notice.model_copy(update={"page_date": day}) for notice in self.documents])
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
    events = [_doubted(Event.of(group), doubt) for group, doubt in grouped(notices)]
    return sorted(with_unique_ids(events), key=lambda event: (day_of(event.notice) or date.max, event.id))


def with_unique_ids(events: Iterable[Event]) -> list[Event]:
    """Of those that share an ID the first announced keeps it, since it may have been given out already."""
    events = list(events)
    sharing: dict[str, list[int]] = {}
    for index, event in enumerate(events):
        sharing.setdefault(event.id, []).append(index)
    taken = set(sharing)
    for indexes in (indexes for _, indexes in sorted(sharing.items()) if indexes[1:]):
        first, *others = sorted(indexes, key=lambda index: _seniority(events[index].documents[0]))
        for index in (index for index in others if events[index].documents != events[first].documents):
            events[index] = replace(events[index], id=unique_id(events[index].documents, taken))
            taken.add(events[index].id)
    return events


def _seniority(notice: Notice) -> tuple[date, date, str]:
    day = day_of(notice) or date.max
    return notice.issue_date or day, day, fullness(notice)[-1]


def _doubted(event: Event, doubt: str | None) -> Event:
    if doubt is None:
        return event
    message = f"This is taken as a second event of the company. {doubt} If so, leave the outdated one out."
    finding = Finding(code="may_be_one_event", severity="warning", path="/effective_date", message=message)
    return replace(event, notice=event.notice.model_copy(update={"findings": (finding, *event.notice.findings)}))


def _in_order(documents: Iterable[Notice]) -> tuple[Notice, ...]:
    def compare(one: Notice, other: Notice) -> int:
        if lead := {"later": -1, "earlier": 1}.get(relation(one, other)):
            return lead
        first, second = _rank(one), _rank(other)
        return (first > second) - (first < second)

    return tuple(sorted(sorted(documents, key=fullness), key=cmp_to_key(compare)))


def _rank(notice: Notice) -> tuple[bool, int, date, int]:
    """For documents whose headers do not tell: news of a cancellation or a delay comes after the announcement."""
    dated = notice.page_date if notice.kind == "result" else None
    return notice.event_status != "scheduled", notice.sequence or 1, dated or date.min, notice.result_part or 0
