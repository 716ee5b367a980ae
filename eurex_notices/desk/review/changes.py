"""How a Notice differs from its reading, and which differences come from outside its document. No side effects."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any, Literal

from eurex_notices.desk.review.corrections import OUTSIDE, PICKED, SUGGESTED
from eurex_notices.desk.review.known_products import RULE as KNOWN_PRODUCT
from eurex_notices.desk.review.unread_items import printed_parts
from eurex_notices.desk.values import printed
from eurex_notices.desk.values.pointers import evidence_for, is_within, values_of
from eurex_notices.desk.values.shapes import Shape, shape_at
from normalize.schema import Finding, Notice


@dataclass(frozen=True)
class Change:
    kind: Literal["changed", "added", "removed"]
    path: str
    """Of a removed row: its table."""
    before: Any
    after: Any
    path_as_read: str = ""
    """Of a removed row."""


class Changes:
    def __init__(self, as_read: Notice, notice: Notice, text: str) -> None:
        self._as_read, self._notice, self._text = as_read, notice, text
        before, after = values_of(as_read), values_of(notice)
        self.all = [
            change
            for name in after
            if before[name] != after[name]
            for change in _differences(f"/{name}", f"/{name}", shape_at(f"/{name}"), before[name], after[name])
        ]

    @cached_property
    def by_reviewers(self) -> list[Change]:
        return [change for change in self.all if self._rules(change) != {KNOWN_PRODUCT}]

    def removed_places(self) -> dict[str, dict[str, Any]]:
        """Where the values of removed rows were read, by their former pointers under `/removed`."""
        rows = [change.path_as_read for change in self.all if change.path_as_read]
        return {
            f"/removed{pointer}": place.model_dump(exclude_none=True) | {"how": "removed"}
            for pointer, place in self._as_read.evidence.items()
            if any(is_within(pointer, row) for row in rows)
        }

    @cached_property
    def overruled(self) -> list[Finding]:
        """The reader's doubts that went because a reviewer saved the value as it was."""
        return [
            finding
            for finding in self._as_read.findings
            if finding.origin == "reading"
            and finding.severity != "info"
            and (place := self._notice.evidence.get(finding.path))
            and place.how == "corrected"
            and not any(
                is_within(change.path, finding.path) or is_within(finding.path, change.path) for change in self.all
            )
        ]

    def is_from_outside(self, change: Change) -> bool:
        """Typing over a value that was read mends a misreading, unless the reviewer says otherwise."""
        rules = self._rules(change)
        if rules & {OUTSIDE, KNOWN_PRODUCT}:
            return True
        page_date = self._notice.page_date
        if change.before is None and (SUGGESTED in rules or (page_date and change.after == page_date.isoformat())):
            return True
        if change.after is None or PICKED in rules:
            return False
        return (change.before is None or SUGGESTED in rules) and not self._is_printed(change)

    def _rules(self, change: Change) -> set[str | None]:
        if change.path_as_read:
            return set()
        inner = [place for pointer, place in self._notice.evidence.items() if is_within(pointer, change.path)]
        around = evidence_for(self._notice, change.path)
        return {place.rule for place in inner} or {around.rule if around else None}

    def _is_printed(self, change: Change) -> bool:
        parts = printed_parts(change.after, change.path) - self._values
        return all(
            isinstance(part, str) and re.search(rf"(?<!\w){re.escape(part.casefold())}(?!\w)", self._words)
            for part in parts
        )

    @cached_property
    def _words(self) -> str:
        return " ".join(self._text.casefold().split())

    @cached_property
    def _values(self) -> set[Decimal | str]:
        finders = (printed.dates_in, printed.expiries_in, printed.codes_in)
        return {
            *map(Decimal, printed.figures_in(self._text)),
            *(found for find in finders for found in find(self._text)),
        }


def _differences(path: str, former: str, shape: Shape, before: Any, after: Any) -> Iterator[Change]:
    if before == after:
        return
    if shape.item:
        yield from _row_differences(path, former, shape.item, before or [], after or [])
    elif shape.is_single_value:
        yield Change("added" if before is None else "removed" if after is None else "changed", path, before, after)
    else:
        for name, part in shape.fields.items():
            yield from _differences(
                f"{path}/{name}", f"{former}/{name}", part, (before or {}).get(name), (after or {}).get(name)
            )


def _row_differences(table: str, former: str, shape: Shape, before: list[Any], after: list[Any]) -> Iterator[Change]:
    """`former` is the table's pointer in the reading: it differs within a step that has moved."""
    matcher = SequenceMatcher(None, list(map(json.dumps, before)), list(map(json.dumps, after)), autojunk=False)
    for _, old_start, old_end, start, end in (block for block in matcher.get_opcodes() if block[0] != "equal"):
        unmatched = list(range(old_start, old_end))
        for number in range(start, end):
            shared = [_cells_in_common(before[old], after[number]) for old in unmatched]
            if any(shared):
                old = unmatched.pop(shared.index(max(shared)))
                yield from _differences(f"{table}/{number}", f"{former}/{old}", shape, before[old], after[number])
            else:
                yield Change("added", f"{table}/{number}", None, after[number])
        yield from (Change("removed", table, before[old], None, f"{former}/{old}") for old in unmatched)


def _cells_in_common(first: Any, second: Any) -> int:
    """No count unless they are half of the cells: a row of another product is no correction of this one."""
    if not isinstance(first, dict):
        return 1
    filled = [name for name, value in first.items() if value and second[name]]
    same = sum(first[name] == second[name] for name in filled)
    return same if 2 * same >= len(filled) else 0
