"""Calls to the engine, made inside a worker process."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, get_args

from eurex_notices.adjusting import (
    Adjustment,
    AdjustmentRefusedError,
    RequiredInput,
    adjust,
    market_data,
    required_inputs,
)
from eurex_notices.books import Book, BookError, read_book
from eurex_notices.books.dates import DateOrder
from eurex_notices.books.numbers import Mark
from eurex_notices.books.safety import replacing
from eurex_notices.desk.errors import InvalidInputError, StorageError
from normalize.schema import Notice

PREVIEW_ROWS = 500
BOOK_OPTIONS: dict[str, tuple[str, ...]] = {
    "decimal_mark": get_args(Mark),
    "date_order": get_args(DateOrder),
    "encoding": (),
    "sheet": (),
}
"""Inputs that say how to read the book, with their choices where those are few."""


class MissingInputsError(InvalidInputError):
    code = "missing_inputs"

    def __init__(self, missing: Sequence[RequiredInput]) -> None:
        super().__init__(missing)
        self.missing = missing

    def __str__(self) -> str:
        return "Give " + "; ".join(f"{item.key} ({item.label})" for item in self.missing if not item.optional)


def check_book(path: Path) -> None:
    with _refusals():
        read_book(path)


def list_inputs(notice: Notice, book: Path | None) -> list[RequiredInput]:
    with _refusals():
        return required_inputs(notice, read_book(book) if book else None)


def write_adjusted(notice: Notice, book: Path, inputs: Mapping[str, str], out: Path) -> dict[str, Any]:
    """Write a .csv, .xlsx or .json. Returns the summary, with the first affected rows."""
    with _refusals():
        market = market_data({key: text for key, text in inputs.items() if key not in BOOK_OPTIONS})
        adjustment = adjust(notice, _open(book, inputs), market, out=None if out.suffix == ".json" else out)
        if out.suffix == ".json":
            with replacing(out) as file:
                file.writelines(part.encode() for part in _json_parts(adjustment))
        affected = (entry for entry in adjustment.entries() if entry[2] != "unaffected")
        number = sum(count for status, count in adjustment.counts.items() if status != "unaffected")
        rows = map(adjustment.row, islice(affected, min(number, PREVIEW_ROWS)))
        return adjustment.summary() | {"preview": [row.to_json() | {"row": row.row} for row in rows]}


def _json_parts(adjustment: Adjustment) -> Iterator[str]:
    yield json.dumps(adjustment.summary()).removesuffix("}") + ', "rows": ['
    for number, row in enumerate(adjustment.iter_rows()):
        yield ("," if number else "") + json.dumps(row.to_json())
    yield "]}"


def _open(path: Path, inputs: Mapping[str, str]) -> Book:
    options: dict[str, Any] = {name: inputs.get(name) or None for name in BOOK_OPTIONS}
    for name, choices in BOOK_OPTIONS.items():
        if choices and options[name] not in (None, *choices):
            raise InvalidInputError(f"{name} is one of: {' '.join(choices)}")
    return read_book(path, **options)


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except AdjustmentRefusedError as error:
        raise (
            MissingInputsError(error.missing) if error.missing else InvalidInputError(f"Not adjusted: {error}")
        ) from None
    except BookError as error:
        raise InvalidInputError(f"Book: {error}") from None
    except OSError as error:
        raise StorageError(f"Cannot write the adjusted book: {error.strerror}") from None
