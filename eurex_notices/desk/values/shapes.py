"""What each place in a Notice may hold, taken from the schema, and how a reviewer writes it."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.limits import MAX_VALUE_LENGTH
from eurex_notices.desk.values.pointers import parts_of
from eurex_notices.desk.values.printed import expiry_of
from normalize.schema import ABOUT_THE_READING, Money, Notice, Ratio

ShapeKind = Literal[
    "text", "code", "figure", "integer", "date", "expiry", "flag", "choice", "money", "ratio", "record", "list"
]

_NOT_CORRECTED = ABOUT_THE_READING | {"schema_version"}
_CODE_FIELD = re.compile(r"isin|code|currency|^(exempt_)?products?$|^not_adjusted$")
_PLAIN_KINDS: dict[Any, ShapeKind] = {Decimal: "figure", int: "integer", date: "date", bool: "flag"}
_RECORD_KINDS: dict[Any, ShapeKind] = {Money: "money", Ratio: "ratio"}


@dataclass(frozen=True)
class Shape:
    kind: ShapeKind
    nullable: bool = False
    required: bool = False
    choices: tuple[str, ...] = ()
    fields: Mapping[str, "Shape"] = field(default_factory=dict)
    item: "Shape | None" = None

    @property
    def is_single_value(self) -> bool:
        return self.kind not in ("record", "list")


def shape_at(pointer: str) -> Shape:
    shape: Shape | None = _shape(Notice, "") if pointer.startswith("/") else None
    for part in parts_of(pointer):
        if shape and shape.item:
            shape = shape.item if re.fullmatch(r"-|0|[1-9][0-9]{0,8}", part) else None
        elif shape:
            shape = shape.fields.get(part)
    if shape is None:
        raise InvalidInputError(f"{pointer[:80]!r} names no field that can be corrected")
    return shape


def places(values: Any, pointer: str = "", shape: Shape | None = None) -> Iterator[tuple[str, Shape, Any]]:
    """Each single value and each table within `values`, which stand at `pointer`, with the values of the rows."""
    shape = shape or (shape_at(pointer) if pointer else _shape(Notice, ""))
    if shape.kind != "record":
        yield pointer, shape, values
    if shape.item:
        for number, row in enumerate(values or ()):
            yield from places(row, f"{pointer}/{number}", shape.item)
    elif shape.kind == "record":
        for name, part in shape.fields.items():
            yield from places((values or {}).get(name), f"{pointer}/{name}", part)


def coerce(shape: Shape, value: Any) -> Any:
    """Typed text or JSON, as the JSON that the schema wants. What is ambiguous is refused."""
    if isinstance(value, str):
        value = one_line(value) or None
    if value is None:
        if shape.nullable:
            return None
        raise InvalidInputError("This value cannot be empty")
    if shape.item and isinstance(value, list):
        return [coerce(shape.item, item) for item in value]
    if shape.fields and isinstance(value, dict):
        return _coerce_record(shape, value)
    if isinstance(value, float):
        raise InvalidInputError('Give a figure as a string, such as "0.55", so that it stays exact')
    if not shape.is_single_value or not isinstance(value, str | int):
        raise InvalidInputError(f"Expected a value of type {shape.kind}")
    if shape.kind == "choice" and value not in shape.choices:
        raise InvalidInputError(f"Choose one of {', '.join(shape.choices)}")
    return _READERS.get(shape.kind, str)(str(value))


def written(value: Any) -> str:
    """A JSON value as the page shows it. For a single value, `coerce` reads this back."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case {"held": held, "received": received}:
            return f"{held} : {received}"
        case {"amount": amount, "currency": currency}:
            return f"{amount} {currency or ''}".strip()
        case dict():
            return " · ".join(written(part) for part in value.values() if part is not False and written(part))
        case list():
            return ", ".join(map(written, value))
    return str(value)


def read_figure(text: str) -> str:
    if re.fullmatch(r"-?[1-9][0-9]{0,2},[0-9]{3}", text):
        raise InvalidInputError(f"{text} is ambiguous: write {text.replace(',', '.')} or {text.replace(',', '')}")
    if not re.fullmatch(r"-?[0-9]{1,15}([.,][0-9]{1,15})?", text):
        raise InvalidInputError(f"{text} is no figure: write it as 1234.56")
    return text.replace(",", ".")


def read_date(text: str) -> str:
    german = re.fullmatch(r"([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})", text)
    try:
        day = date(*map(int, reversed(german.groups()))) if german else date.fromisoformat(text)
    except ValueError:
        raise InvalidInputError(f"{text} is no date: write it as 2024-12-16 or 16.12.2024") from None
    if not 1990 <= day.year <= 2099:
        raise InvalidInputError(f"{text} is outside the years 1990 to 2099")
    return day.isoformat()


def _read_expiry(text: str) -> str:
    if expiry := expiry_of(text):
        return expiry
    raise InvalidInputError(f"{text} is no expiry: write its year and month, as 2024-09 or Sep 24")


def _read_integer(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise InvalidInputError(f"{text} is no whole number")
    return int(text)


def _read_flag(text: str) -> bool:
    if text.lower() not in ("yes", "true", "no", "false"):
        raise InvalidInputError("Choose yes or no")
    return text.lower() in ("yes", "true")


def _read_money(text: str) -> dict[str, str | None]:
    found = re.fullmatch(r"([A-Za-z]{3})? ?([-0-9.,]+) ?([A-Za-z]{3})?", text)
    if not found or (found[1] and found[3]):
        raise InvalidInputError(f"{text} is no amount: write it as 0.55 EUR")
    currency = found[1] or found[3]
    # Market data writes pence as GBp, which in capitals would be a hundred times as much.
    currency = "GBX" if currency == "GBp" else currency and currency.upper()
    return {"amount": read_figure(found[2]), "currency": currency}


def _read_ratio(text: str) -> dict[str, str]:
    held, colon, received = text.partition(":")
    if not colon:
        raise InvalidInputError(f"{text} is no ratio: write it as held : received, such as 1 : 3")
    return {"held": read_figure(held.strip()), "received": read_figure(received.strip())}


_READERS: dict[ShapeKind, Callable[[str], Any]] = {
    "code": lambda text: text.replace(" ", "").upper(),
    "figure": read_figure,
    "integer": _read_integer,
    "date": read_date,
    "expiry": _read_expiry,
    "flag": _read_flag,
    "money": _read_money,
    "ratio": _read_ratio,
}


def one_line(text: str) -> str:
    if len(text) > MAX_VALUE_LENGTH:
        raise InvalidInputError(f"A value may have at most {MAX_VALUE_LENGTH} characters")
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def _coerce_record(shape: Shape, record: dict[str, Any]) -> dict[str, Any]:
    if unknown := record.keys() - shape.fields.keys():
        raise InvalidInputError(f"Unknown field {min(unknown)[:80]!r}; the fields are {', '.join(shape.fields)}")
    given = {name: value for name, value in record.items() if value not in (None, "")}
    if missing := [name for name, part in shape.fields.items() if part.required and name not in given]:
        raise InvalidInputError(f"Give {' and '.join(missing).replace('_', ' ')}")
    return {name: coerce(shape.fields[name], value) for name, value in given.items()}


@cache
def _shape(annotation: Any, name: str, nullable: bool = False, required: bool = False) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _shape(arguments[0], name, nullable, required)
    if origin in (Union, UnionType):
        return _shape(next(part for part in arguments if part is not NoneType), name, True, required)
    if origin is Literal:
        return Shape("choice", nullable, required, choices=arguments)
    if origin is tuple:
        return Shape("list", nullable, required, item=_shape(arguments[0], name))
    if issubclass(annotation, BaseModel):
        fields = {
            part: _shape(info.annotation, part, required=info.is_required())
            for part, info in annotation.model_fields.items()
            if part not in _NOT_CORRECTED
        }
        return Shape(_RECORD_KINDS.get(annotation, "record"), nullable, required, fields=fields)
    text_kind: ShapeKind = "expiry" if name == "expiry" else "code" if _CODE_FIELD.search(name) else "text"
    return Shape(_PLAIN_KINDS.get(annotation, text_kind), nullable, required)
