"""A Notice laid out for the review page. It follows the schema, so a new field shows up without a change here."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.review.concerns import Concern
from eurex_notices.desk.review.corrections import PICKED
from eurex_notices.desk.review.sentences import settled_sentences
from eurex_notices.desk.review.unread_items import items_under, unread_items, used_items
from eurex_notices.desk.values.labels import label, pointer_label
from eurex_notices.desk.values.pointers import evidence_for, parts_of, value_at, values_of
from eurex_notices.desk.values.shapes import Shape, shape_at, written
from normalize.schema import Notice, Unread

_EVENT = (
    "company",
    "isin",
    "effective_date",
    "event_status",
    "new_name",
    "new_isin",
    "date_to_be_announced",
    "actions",
    "dates",
)
_OWN_SECTIONS = ("terms", "steps", "products", "exempt_products", "reference_changes", "successors", "published")
_ALWAYS_SHOWN = {"/company", "/isin", "/effective_date"}
_OF_THE_WHOLE = ("/kind", "/language")
_PLACEHOLDERS = {
    "date": "2024-12-16",
    "money": "0.55 EUR",
    "ratio": "held : received",
    "figure": "0.00",
    "expiry": "2024-09",
}


@dataclass(frozen=True)
class Cell:
    path: str
    shape: Shape
    text: str
    mark: str
    """The severity of an open finding on it, or else how the value came about."""

    @property
    def label(self) -> str:
        return _name_of(self.path)

    @property
    def shown(self) -> str:
        return label(self.text) if self.shape.kind in ("choice", "flag") else self.text

    @property
    def is_unused(self) -> bool:
        is_blank = not self.text or (self.shape.kind == "flag" and self.text == "no")
        return is_blank and self.mark not in ("error", "warning") and self.path not in _ALWAYS_SHOWN


@dataclass(frozen=True)
class Row:
    path: str
    mark: str
    columns: list[list[Cell]]
    """An old value and its new one share a column."""


@dataclass(frozen=True)
class Table:
    path: str
    headings: list[str]
    rows: list[Row]
    inputs: dict[str, Shape]
    """What a new row asks for. The one input of a plain list has no name."""

    @property
    def label(self) -> str:
        return _name_of(self.path)


@dataclass
class Section:
    title: str
    cells: list[Cell] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    row: str | None = None
    """The pointer by which the whole section is removed."""

    @property
    def is_unused(self) -> bool:
        return all(cell.is_unused for cell in self.cells) and not any(table.rows for table in self.tables)


class Sheet:
    def __init__(self, notice: Notice, concerns: Iterable[Concern]) -> None:
        self._notice = notice
        self._values = values_of(notice)
        used = used_items(notice, self._values)
        self.once_unread = unread_items(notice)
        self.settled_sentences = settled_sentences(notice)
        gone = {*used, *self.settled_sentences}
        self.unread = {pointer: item for pointer, item in self.once_unread.items() if pointer not in gone}
        self._marks: dict[str, str] = {}
        self._runs: dict[str, list[str]] = {}
        for concern in concerns:
            if concern.is_open:
                self._runs[concern.finding.path] = items_under(concern.finding, notice)
                self._marks.setdefault(concern.finding.path, concern.finding.severity)

    def sections(self) -> list[Section]:
        rest = [name for name in self._values if name not in (*_EVENT, *_OWN_SECTIONS, "schema_version")]
        steps = [f"/steps/{number}" for number in range(len(self._notice.steps))]
        return [
            self._section("Event", [f"/{name}" for name in _EVENT]),
            self._section("Terms", ["/terms"]),
            *(self._section(pointer_label(step), [step], row=step) for step in steps),
            Section(
                "Further steps" if steps else "Steps",
                tables=[Table("/steps", [], [], {"method": shape_at("/steps/0/method")})],
            ),
            self._section("Products", ["/products", "/exempt_products", "/reference_changes", "/successors"]),
            self._section("Published figures", ["/published"]),
            self._section("Document", [f"/{name}" for name in rest]),
        ]

    def cell_for(self, pointer: str) -> Cell | None:
        """The single value that a finding concerns, where there is one."""
        try:
            shape = shape_at(pointer)
        except InvalidInputError:
            return None
        return self._cell(pointer, shape) if shape.is_single_value else None

    def codes_offered(self) -> dict[str, Unread]:
        """Where no product was found, each unread code may be one, also after another has been added."""
        places = (evidence_for(self._notice, f"/products/{row}/code") for row in range(len(self._notice.products)))
        is_lacking = all(place and place.rule == PICKED for place in places) and self._notice.kind != "other"
        codes = [item for item in self.unread.values() if is_lacking and item.kind == "code"]
        return {item.raw: item for item in codes}

    def receding(self) -> list[tuple[int, int]]:
        """The spans of the sentences that hold nothing to check: no value, and nothing unread."""
        marked = [item.span for item in self.unread.values() if item.span]
        marked += [
            place.span
            for pointer, place in self._notice.evidence.items()
            if place.span and place.how != "derived" and pointer not in _OF_THE_WHOLE
        ]
        usual = [sentence.span for sentence in self._notice.sentences if sentence.role in ("stock", "beside_the_point")]
        return [(start, end) for start, end in usual if not any(first < end and start < last for first, last in marked)]

    def places(self) -> dict[str, dict[str, Any]]:
        """By pointer, where the page's script is to mark each value and each unread item."""
        places = {}
        for pointer, evidence in self._notice.evidence.items():
            value = value_at(self._values, pointer)
            if value is not None or evidence.how == "corrected":
                places[pointer] = evidence.model_dump(exclude_none=True) | {"value": written(value)}
        doubted = {pointer for run in self._runs.values() for pointer in run}
        for pointer, item in self.unread.items():
            state = {"how": "unread", "open": pointer in doubted, "run": self._span_of_run(pointer)}
            places[pointer] = item.model_dump(exclude_none=True) | state
        for pointer in self.settled_sentences:
            note = self.settled_sentences[pointer].reason
            places[pointer] = self.once_unread[pointer].model_dump(exclude_none=True) | {"how": "settled", "note": note}
        return places

    def _span_of_run(self, pointer: str) -> tuple[int, int] | None:
        """Of the figures under one warning, which are used together as rows."""
        spans = [span for each in self._runs.get(pointer, ()) if (span := self.once_unread[each].span)]
        return (spans[0][0], spans[-1][1]) if spans else None

    def _section(self, title: str, pointers: Iterable[str], row: str | None = None) -> Section:
        section = Section(title, row=row)
        for pointer in pointers:
            self._fill(section, pointer, shape_at(pointer))
        return section

    def _fill(self, section: Section, pointer: str, shape: Shape) -> None:
        if shape.is_single_value:
            section.cells.append(self._cell(pointer, shape))
        elif shape.item:
            section.tables.append(self._table(pointer, shape.item))
        else:
            for name, part in shape.fields.items():
                self._fill(section, f"{pointer}/{name}", part)

    def _table(self, pointer: str, item: Shape) -> Table:
        inputs = dict(item.fields) or {"": item}
        columns: dict[str, list[str]] = {}
        for name in inputs:
            columns.setdefault(name.removesuffix("_old").removesuffix("_new"), []).append(name)
        rows = []
        for number in range(len(value_at(self._values, pointer) or ())):
            row = f"{pointer}/{number}"
            cells = [[self._cell(f"{row}/{n}".rstrip("/"), inputs[n]) for n in names] for names in columns.values()]
            rows.append(Row(row, self._marks.get(row, ""), cells))
        return Table(pointer, [label(name) for name in columns], rows, inputs)

    def _cell(self, pointer: str, shape: Shape) -> Cell:
        text = written(value_at(self._values, pointer))
        places = [pointer, *(f"{pointer}/{half}" for half in shape.fields)]
        severity = next(filter(None, map(self._marks.get, places)), None)
        evidence = evidence_for(self._notice, pointer) if text else None
        return Cell(pointer, shape, text, severity or (evidence.how if evidence else ""))


def _name_of(pointer: str) -> str:
    parts = parts_of(pointer)
    if parts[0] == "steps" and parts[-1] in ("products", "actions"):
        return f"Only for {parts[-1]}"
    return label("_".join(parts[-2:]) if "basket" in parts else parts[-1])


def editor_of(shape: Shape) -> dict[str, Any]:
    """What the page's script needs to build an input for this shape."""
    choices = ("no", "yes") if shape.kind == "flag" else ("",) * shape.nullable + shape.choices
    if shape.kind in ("choice", "flag"):
        return {"choices": [(choice, label(choice) or "–") for choice in choices]}
    return {"placeholder": _PLACEHOLDERS.get(shape.kind, "")}
