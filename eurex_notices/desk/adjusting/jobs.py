"""Calls to the engine, made inside a worker process."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from engine.events.event import Event
from eurex_notices.adjusting import (
    AdjustmentRefusedError,
    RequiredInput,
    required_inputs,
)
from eurex_notices.books import BookError, read_book
from eurex_notices.books.errors import CellError, ColumnQuestionError
from eurex_notices.books.safety import replacing
from eurex_notices.desk.adjusting.effect import effect_of
from eurex_notices.desk.adjusting.recipes import AS_OF, BookFile, Recipe
from eurex_notices.desk.adjusting.wording import for_the_desk
from eurex_notices.desk.errors import InvalidInputError, StorageError
from eurex_notices.typed_inputs import typed_day


class MissingInputsError(InvalidInputError):
    code = "missing_inputs"

    def __init__(self, missing: Sequence[RequiredInput]) -> None:
        super().__init__(missing)
        self.missing = missing

    def __str__(self) -> str:
        return "Give " + "; ".join(f"{item.key} ({item.label})" for item in self.missing if not item.optional)


def check_book(path: Path) -> None:
    with refusals():
        read_book(path)


def list_inputs(event: Event, book: Path | None) -> list[RequiredInput]:
    with refusals():
        return required_inputs(event, read_book(book) if book else None)


def write_adjusted(recipe: Recipe, book: Path, out: Path) -> dict[str, Any]:
    """Write a .csv, .xlsx or .json, and return the effect. The recipe's inputs also say how to read the book."""
    with refusals():
        day = typed_day(recipe.inputs[AS_OF]) if recipe.inputs.get(AS_OF) else None
        adjustment = recipe.apply(
            BookFile(book, recipe.inputs).open(), None if out.suffix == ".json" else out, as_of=day
        )
        if out.suffix == ".json":
            with replacing(out) as file:
                file.writelines(part.encode() for part in adjustment.json_parts())
        return effect_of(adjustment, with_bookings=False)


@contextmanager
def refusals() -> Iterator[None]:
    try:
        yield
    except AdjustmentRefusedError as error:
        raise (
            MissingInputsError(error.missing)
            if error.missing
            else InvalidInputError(for_the_desk(f"Not adjusted: {error}"))
        ) from None
    except ColumnQuestionError as error:
        name = error.column.replace("_", " ")
        message = f"Is the book's column {error.heading[:60]!r} its {name}? Give that heading for it, or - for none"
        raise InvalidInputError(message) from None
    except BookError as error:
        raise InvalidInputError(f"Book: {error}") from None
    except CellError as error:
        raise InvalidInputError(f"The book's date {error}") from None
    except OSError as error:
        raise StorageError(f"Cannot write the adjusted book: {error.strerror}") from None
