"""A reviewer's edit applied to a Notice, with its evidence and findings kept in step. No side effects."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import ValidationError

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.values.labels import pointer_label
from eurex_notices.desk.values.pointers import (
    evidence_for,
    is_within,
    parent_of,
    parts_of,
    shifted,
    value_at,
    values_of,
)
from eurex_notices.desk.values.shapes import coerce, shape_at, written
from normalize.schema import ABOUT_THE_READING, Evidence, Finding, Notice

Operation = Literal["replace", "add", "remove"]

# As the `rule` of a corrected value's evidence, these say where the reviewer had it from. Without one it was typed.
PICKED = "picked_on_the_page"
SUGGESTED = "suggestion_taken"
OUTSIDE = "from_outside_the_document"


@dataclass(frozen=True)
class Edit:
    """As in JSON Patch: `add` inserts a row, at the end if the path ends in `/-`; `remove` takes a row or a value."""

    op: Operation
    path: str
    value: Any = None
    span: tuple[int, int] | None = None
    """Where the value stands in the document's text."""
    outside: bool = False
    """Whether the reviewer has it from another source than the document."""


@dataclass(frozen=True)
class Correction:
    notice: Notice
    path: str
    before: Any
    after: Any
    is_removed_row: bool = False


def apply_edit(notice: Notice, edit: Edit, place: Evidence | None = None, rule: str | None = None) -> Correction:
    """The findings of the checks are left for `recheck` to make anew. Without a `place`, the value keeps its own."""
    shape = shape_at(edit.path)
    values = values_of(notice)
    container = _container(values, parent_of(edit.path))
    name = parts_of(edit.path)[-1]
    is_row = isinstance(container, list)
    if edit.op == "add" and is_row:
        index = _row_index(container, name, edit.path, past_end=True)
        container.insert(index, coerce(shape, edit.value))
        path = f"{parent_of(edit.path)}/{index}"
        made_room = notice if name == "-" else _moved(notice, lambda pointer: shifted(pointer, path, 1))
        return _finish(made_room, values, path, None, place, rule)
    key = _row_index(container, name, edit.path) if is_row else name
    before = value_at(values, edit.path)
    if edit.op == "remove" and is_row:
        del container[key]
        rest = _moved(_without(notice, edit.path), lambda pointer: shifted(pointer, edit.path, -1))
        return Correction(_with_values(rest, values), edit.path, before, None, is_removed_row=True)
    emptied: Any = [] if shape.item else None
    container[key] = coerce(shape, emptied if edit.op == "remove" else edit.value)
    return _finish(notice, values, edit.path, before, place or evidence_for(notice, edit.path), rule)


def with_reading_restored(correction: Correction, as_read: Notice) -> Notice:
    """A value that has been put back, as by an undo, has the reading's evidence and doubts again."""
    path, notice = correction.path, correction.notice
    mark = notice.evidence.get(path)
    if correction.after == correction.before or mark is None or mark.rule or correction.is_removed_row:
        return notice
    # In a table, only an equal row shows that the pointer still means the same place.
    row = re.match(r"(?:/steps/\d+)?[a-z_/]*?/\d+", path) if not re.fullmatch(r"/steps/\d+/\w+", path) else None
    scope = row[0] if row else path
    field = {parts_of(path)[0]}
    present, read = (value_at(each.model_dump(mode="json", include=field), scope) for each in (notice, as_read))
    if present != read:
        return notice
    evidence = {pointer: place for pointer, place in notice.evidence.items() if pointer != path}
    evidence |= {pointer: place for pointer, place in as_read.evidence.items() if is_within(pointer, path)}
    doubts = (found for found in as_read.findings if found.origin == "reading" and is_within(found.path, path))
    return notice.model_copy(update={"evidence": evidence, "findings": (*notice.findings, *doubts)})


def protected_parts(pointer: str) -> list[str]:
    """What a correction at `pointer` shields from a new reading: its field, or the whole of its table."""
    first, *rest = parts_of(pointer)
    group = shape_at(f"/{first}")
    return [f"/{first}/{name}" for name in rest[:1] or group.fields] if group.kind == "record" else [f"/{first}"]


def keep_corrections(fresh: Notice, current: Notice, earlier: Notice, corrected: Collection[str]) -> Notice:
    """The `fresh` reading, with the `corrected` parts taken from `current`. `earlier` is the reading before."""

    def is_kept(pointer: str) -> bool:
        return any(is_within(pointer, part) for part in corrected)

    values, current_values, earlier_values = values_of(fresh), values_of(current), values_of(earlier)
    findings = [finding for finding in fresh.findings if not is_kept(finding.path)]
    findings += [finding for finding in current.findings if is_kept(finding.path)]
    for part in corrected:
        read, kept = value_at(values, part), value_at(current_values, part)
        if read not in (kept, value_at(earlier_values, part)):
            findings.append(_read_differently(part, read))
        value_at(values, parent_of(part))[parts_of(part)[-1]] = kept
    evidence = {pointer: place for pointer, place in fresh.evidence.items() if not is_kept(pointer)}
    evidence |= {pointer: place for pointer, place in current.evidence.items() if is_kept(pointer)}
    return _with_values(fresh.model_copy(update={"evidence": evidence, "findings": tuple(findings)}), values)


def rechecked(notice: Notice) -> Notice:
    # The parser takes seconds to import, and most commands never change a value.
    from eurex_notices.reading import recheck

    return recheck(notice)


def _read_differently(pointer: str, value: Any) -> Finding:
    message = "The new reading differs here. The reviewer's correction was kept."
    return Finding(
        code="reread_differs",
        severity="warning",
        path=pointer,
        message=message,
        alternatives=(value,),
        origin="reading",
    )


def _container(values: dict[str, Any], pointer: str) -> Any:
    """The record or table at `pointer`. An absent record, such as a step's basket, is made."""
    found = value_at(values, pointer)
    if found is not None:
        return found
    parent = _container(values, parent_of(pointer))
    if isinstance(parent, list):
        raise InvalidInputError(f"There is no row {pointer}")
    empty: Any = [] if shape_at(pointer).item else {}
    parent[parts_of(pointer)[-1]] = empty
    return empty


def _row_index(rows: list[Any], name: str, pointer: str, past_end: bool = False) -> int:
    index = len(rows) if name == "-" else int(name)
    if index >= len(rows) + past_end:
        raise InvalidInputError(f"There is no row {pointer}")
    return index


def _finish(
    notice: Notice, values: dict[str, Any], path: str, before: Any, place: Evidence | None, rule: str | None
) -> Correction:
    note = f"Was {written(before)[:200]}" if written(before) else "Added by a reviewer"
    if before is not None and before == value_at(values, path):
        note = (place.note if place and place.how == "corrected" else None) or "Kept as it was read"
    mark = (place or Evidence(raw="")).model_copy(update={"how": "corrected", "note": note, "rule": rule})
    rest = _without(notice, path)
    corrected = _with_values(rest.model_copy(update={"evidence": rest.evidence | {path: mark}}), values)
    return Correction(corrected, path, before, value_at(values_of(corrected), path))


def _without(notice: Notice, path: str) -> Notice:
    """Drop what the reading said about the value at `path`."""
    evidence = {pointer: place for pointer, place in notice.evidence.items() if not is_within(pointer, path)}
    # An amount or a ratio is one value, whichever of its halves is corrected.
    whole = parent_of(path) if parent_of(path) and shape_at(parent_of(path)).is_single_value else path
    findings = tuple(_eased(finding, path) for finding in notice.findings if not is_within(finding.path, whole))
    return notice.model_copy(update={"evidence": evidence, "findings": findings})


def _eased(finding: Finding, path: str) -> Finding:
    """A finding on the row or table around a correction may concern another cell: it stays, but blocks no longer.

    Its alternatives go, since they would undo the correction.
    """
    if finding.origin != "reading" or not finding.path or not is_within(path, finding.path):
        return finding
    severity = "warning" if finding.severity == "error" else finding.severity
    return finding.model_copy(update={"severity": severity, "alternatives": ()})


def _moved(notice: Notice, move: Callable[[str], str]) -> Notice:
    evidence = {move(pointer): place for pointer, place in notice.evidence.items()}
    findings = tuple(
        finding if (path := move(finding.path)) == finding.path else finding.model_copy(update={"path": path})
        for finding in notice.findings
    )
    return notice.model_copy(update={"evidence": evidence, "findings": findings})


def _with_values(notice: Notice, values: dict[str, Any]) -> Notice:
    try:
        return Notice.model_validate(values | {name: getattr(notice, name) for name in ABOUT_THE_READING})
    except ValidationError as error:
        problem = error.errors()[0]
        place = pointer_label("".join(f"/{part}" for part in problem["loc"]))
        raise InvalidInputError(f"{place}: {problem['msg']}") from None
