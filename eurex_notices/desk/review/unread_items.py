"""What the reader left unread, and whether a reviewer has since put it into a field. No side effects."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from eurex_notices.desk.review.corrections import PICKED
from eurex_notices.desk.review.sentences import WARNING
from eurex_notices.desk.values import printed
from eurex_notices.desk.values.pointers import value_at
from eurex_notices.desk.values.shapes import places
from normalize.schema import Evidence, Finding, Notice, Unread
from normalize.unread_runs import others_in_run

Part = Decimal | str


@dataclass(frozen=True)
class _Corrected:
    pointer: str
    place: Evidence
    parts: set[Part]


def unread_items(notice: Notice) -> dict[str, Unread]:
    return {f"/unread/{index}": item for index, item in enumerate(notice.unread)}


def items_under(finding: Finding, notice: Notice) -> list[str]:
    """The pointers of the items that a finding is about: one warning stands for a whole run of figures."""
    first = re.fullmatch(r"/unread/([0-9]+)", finding.path)
    if first is None:
        return []
    start = int(first[1])
    if finding.code == WARNING:
        return [finding.path]
    end = min(start + 1 + others_in_run(finding.message), len(notice.unread))
    return [f"/unread/{index}" for index in range(start, end)]


def used_items(notice: Notice, values: dict[str, Any]) -> dict[str, str]:
    """For each unread item that a corrected value holds, by its pointer, the pointer of that value."""
    corrected = list(_corrected(notice, values)) if notice.unread else []
    used = {}
    for pointer, item in unread_items(notice).items() if corrected else ():
        if item.kind == "sentence":  # A figure of it in a field does not settle its words.
            continue
        readings = _readings(item)
        if holder := next((value for value in corrected if _holds(value, item, readings)), None):
            used[pointer] = holder.pointer
    return used


def printed_parts(value: Any, pointer: str) -> set[Part]:
    """What would stand in a document that states the value or row. A choice, such as an action, has nothing."""
    parts: set[Part] = set()
    for _, shape, single in places(value, pointer):
        if single is None or shape.kind in ("choice", "flag", "list"):
            continue
        if shape.kind in ("money", "ratio"):
            parts |= {Decimal(half) for name, half in single.items() if name != "currency"}
        else:
            parts.add(Decimal(single) if shape.kind in ("figure", "integer") else single)
    return parts


def _corrected(notice: Notice, values: dict[str, Any]) -> Iterator[_Corrected]:
    for pointer, place in notice.evidence.items():
        if place.how == "corrected" and (value := value_at(values, pointer)) is not None:
            yield _Corrected(pointer, place, printed_parts(value, pointer))


def _holds(value: _Corrected, item: Unread, readings: set[Part]) -> bool:
    """A value that was picked on the page settles only what stands at its own place."""
    place = value.place
    if place.rule == PICKED and place.span and item.span:
        if place.span[1] <= item.span[0] or item.span[1] <= place.span[0]:
            return False
        # What OCR has garbled is picked and then mended, so its value is not what is printed.
        if place.raw.strip("()[].,;:").split() == item.raw.split():
            return True
    if item.kind == "ratio":
        return bool(readings) and readings <= value.parts
    return not readings.isdisjoint(value.parts)


def _readings(item: Unread) -> set[Part]:
    if item.kind == "date":
        return {*printed.dates_in(item.raw), *printed.expiries_in(item.raw)}
    if item.kind in ("isin", "code"):
        return {"".join(item.raw.split()).upper()}
    return set(map(Decimal, printed.figures_in(item.raw)))
