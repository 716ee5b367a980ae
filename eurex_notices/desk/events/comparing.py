"""Where the values of two documents of one event differ. No side effects."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from eurex_notices.desk.values.labels import label, pointer_label
from eurex_notices.desk.values.pointers import leaves, values_of
from eurex_notices.desk.values.shapes import Shape, shape_at, written
from normalize.schema import Notice

# Names and rule numbers are left out: they are spelled differently from one document to the next.
_FIELDS = ("effective_date", "event_status", "isin", "new_isin")
_ROW_KEYS = {
    "/reference_changes": ("code_old",),
    "/successors": ("type", "code"),
    "/published/contract_sizes": ("product", "lepo", "version_before", "before"),
    "/published/strikes": ("product", "before", "version_before"),
    "/published/settlement_prices": ("product", "expiry"),
    "/published/equalization_payments": ("product", "expiry", "strike", "call_put"),
}


@dataclass(frozen=True)
class Fact:
    path: str
    value: Any
    comparable: Any
    transferable: bool = True
    """Whether `value` is what belongs at `path`, and not just a summary of it."""


@dataclass(frozen=True)
class Difference:
    label: str
    here: Fact | None
    there: Fact | None


def differences(notice: Notice, other: Notice) -> list[Difference]:
    """Between a notice and a result, which state different things, only the values that both give are compared."""
    here, there = dict(_facts(notice)), dict(_facts(other))
    names = [name for name in here | there if notice.kind == other.kind or (name in here and name in there)]
    return [
        Difference(name, here.get(name), there.get(name))
        for name in names
        if name not in here or name not in there or here[name].comparable != there[name].comparable
    ]


def comparable_values(notice: Notice) -> dict[str, Any]:
    return {name: fact.comparable for name, fact in _facts(notice)}


def _facts(notice: Notice) -> Iterator[tuple[str, Fact]]:
    values = values_of(notice)
    single = {f"/{name}": values[name] for name in _FIELDS}
    single |= {f"/terms/{name}": value for name, value in values["terms"].items()}
    for number, step in enumerate(values["steps"]):
        basket = step.pop("basket") or {}
        single |= dict(leaves(step, f"/steps/{number}")) | {f"/steps/{number}/basket/isin": basket.get("isin")}
        yield from _row_facts(f"/steps/{number}/basket/components", basket.get("components", []), ("isin",))
    for path, value in single.items():
        if value is not None:
            yield pointer_label(path), Fact(path, value, _comparable(shape_at(path), value))
    summaries = {"/actions": map(label, notice.actions), "/products": (product.code for product in notice.products)}
    for path, names in summaries.items():
        if listed := sorted(set(names)):
            yield pointer_label(path), Fact(path, listed, listed, transferable=False)
    for path, keys in _ROW_KEYS.items():
        table = values["published"] if path.startswith("/published") else values
        yield from _row_facts(path, table[path.rpartition("/")[2]], keys)


def _row_facts(table: str, rows: list[dict[str, Any]], keys: tuple[str, ...]) -> Iterator[tuple[str, Fact]]:
    """Rows are known by their key columns, since their order differs between documents."""
    columns = shape_at(f"{table}/0").fields
    for number, row in enumerate(rows):
        row_name = written({key: row[key] for key in keys}).replace("_", " ") or str(number + 1)
        for column, value in row.items():
            if value is not None and column not in keys and not column.startswith("name"):
                fact = Fact(f"{table}/{number}/{column}", value, _comparable(columns[column], value))
                yield f"{pointer_label(table)} › {row_name} › {label(column)}", fact


def _comparable(shape: Shape, value: Any) -> Any:
    """1.50 is 1.5, and 2 : 6 is 1 : 3."""
    if shape.kind == "figure":
        return Decimal(value)
    if shape.kind == "money":
        return Decimal(value["amount"]), value["currency"]
    if shape.kind == "ratio" and Decimal(value["held"]):
        return Decimal(value["received"]) / Decimal(value["held"])
    return value
