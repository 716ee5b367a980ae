"""JSON pointers into a Notice. Its field names hold no `/` or `~`, so nothing needs escaping."""

from collections.abc import Iterator
from typing import Any

from normalize.schema import ABOUT_THE_READING, Evidence, Notice


def parts_of(pointer: str) -> list[str]:
    return pointer.split("/")[1:]


def parent_of(pointer: str) -> str:
    return pointer.rpartition("/")[0]


def is_within(pointer: str, outer: str) -> bool:
    return pointer == outer or pointer.startswith(outer + "/")


def values_of(notice: Notice) -> dict[str, Any]:
    return notice.model_dump(mode="json", exclude=ABOUT_THE_READING)


def value_at(values: Any, pointer: str) -> Any:
    """None where the pointer leads nowhere."""
    for part in parts_of(pointer):
        if isinstance(values, list):
            values = values[int(part)] if part.isdecimal() and int(part) < len(values) else None
        else:
            values = values.get(part) if isinstance(values, dict) else None
    return values


def leaves(values: Any, pointer: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(values, dict | list):
        for part, value in values.items() if isinstance(values, dict) else enumerate(values):
            yield from leaves(value, f"{pointer}/{part}")
    elif values is not None:
        yield pointer, values


def isins_in(notice: Notice) -> set[str]:
    values = notice.model_dump(exclude=ABOUT_THE_READING | {"published"}, mode="json")
    return {value for pointer, value in leaves(values) if "isin" in parts_of(pointer)[-1]}


def evidence_for(notice: Notice, pointer: str) -> Evidence | None:
    """The value's own evidence, or else its nearest parent's."""
    while pointer and pointer not in notice.evidence:
        pointer = parent_of(pointer)
    return notice.evidence.get(pointer)


def shifted(pointer: str, row: str, by: int) -> str:
    """Where `pointer` leads once the rows of a table, from `row` on, have moved `by` places."""
    table, _, first = row.rpartition("/")
    index, slash, rest = pointer.removeprefix(table + "/").partition("/")
    if not pointer.startswith(table + "/") or not index.isdecimal() or int(index) < int(first):
        return pointer
    return f"{table}/{int(index) + by}{slash}{rest}"
