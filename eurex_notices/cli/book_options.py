"""The options that `adjust` and `reconcile` share: what the notices leave open, and how to read a book."""

import datetime
import inspect
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eurex_notices.cli.columns import named_columns
from eurex_notices.cli.findings import Remedies
from eurex_notices.cli.messages import fail, printable

if TYPE_CHECKING:
    from engine.planning.inputs import MarketData
    from eurex_notices.books import Book
    from normalize.schema import Finding, Notice

_LACKING, _READING = "What the notices leave open; X@CODE is for one of several events", "How to read the book"
TIMING = "Which events the book has had"


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"


class DateOrder(StrEnum):
    dmy = "dmy"
    mdy = "mdy"


def _lacking(metavar: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar=metavar, help=text, rich_help_panel=_LACKING)
    return option


NoticeFiles = Annotated[
    list[Path], typer.Argument(metavar="NOTICE...", help="Documents, folders, or Notices as JSON.", readable=False)
]


def _reading(text: str, metavar: str | None = None) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar=metavar, help=text, readable=False, rich_help_panel=_READING)
    return option


@dataclass(frozen=True)
class Shared:
    strict: Annotated[bool, typer.Option("--strict", help="Refuse on any warning.")] = False
    remedies: Remedies = False
    as_of: Annotated[
        str | None,
        typer.Option(metavar="YYYY-MM-DD", help="The day whose close the book shows.", rich_help_panel=TIMING),
    ] = None
    take_printed: Annotated[
        bool,
        typer.Option("--take-printed", help="Use Eurex's printed figure where ours differs.", rich_help_panel=_LACKING),
    ] = False
    price: Annotated[list[str] | None, _lacking("[ISIN=]X", "A close on the last cum day: 49.22, 226GBX.")] = None
    fx: Annotated[list[str] | None, _lacking("EURGBP=X", "An exchange rate: here pounds for one euro.")] = None
    r_factor: Annotated[list[str] | None, _lacking("X", "Eurex's R-factor.")] = None
    date: Annotated[list[str] | None, _lacking("YYYY-MM-DD", "The effective date.")] = None
    product: Annotated[list[str] | None, _lacking("CODE", "A further affected product.")] = None
    component: Annotated[list[str] | None, _lacking("ISIN=X", "A quantity in the basket.")] = None
    contract_size: Annotated[list[str] | None, _lacking("N", "The standard size, for a book without sizes.")] = None
    column: Annotated[list[str] | None, _reading("Which column is which, as strike=Strk.", "NAME=HEADING")] = None
    product_list: Annotated[Path | None, _reading("Sizes, types and decimals.", "FILE")] = None
    decimal: Annotated[DecimalMark | None, _reading("What 1.000 means.")] = None
    date_order: Annotated[DateOrder | None, _reading("What 01/02 means.")] = None
    encoding: Annotated[str | None, _reading("A CSV's code page.")] = None
    sheet: Annotated[str | None, _reading("A workbook's sheet.")] = None

    def market(self) -> "MarketData":
        """Raises AdjustmentRefusedError."""
        from eurex_notices.typed_inputs import market_data

        return market_data(
            _typed_inputs(
                price=self.price,
                fx=self.fx,
                r_factor=self.r_factor,
                date=self.date,
                products=self.product,
                components=self.component,
                contract_size=self.contract_size,
            )
        )

    def read(self, path: Path, column: list[str] | None = None) -> "Book":
        """`column` replaces the shared option."""
        from eurex_notices.books import BookError, read_book

        try:
            return read_book(
                path,
                decimal_mark=None if self.decimal is None else "." if self.decimal == "point" else ",",
                date_order=None if self.date_order is None else "dmy" if self.date_order == "dmy" else "mdy",
                encoding=self.encoding,
                sheet=self.sheet,
                columns=named_columns(column or self.column or ()),
                product_list=self.product_list,
            )
        except BookError as error:
            fail(f"{path}: {error}")


def with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """Typer reads options from a signature, so the command's first parameter is replaced by the fields of `Shared`."""
    shared, own = inspect.signature(Shared).parameters, inspect.signature(command).parameters
    parameters = [*list(own.values())[1:], *shared.values()]

    @wraps(command)
    def run(**given: Any) -> None:
        command(Shared(**{name: given.pop(name) for name in shared}), **given)

    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return run


def day_given(option: str, text: str | None) -> datetime.date | None:
    from eurex_notices.books.errors import CellError
    from eurex_notices.typed_inputs import typed_day

    try:
        return None if text is None else typed_day(text)
    except CellError as error:
        fail(f"{option} {text} {error}")


def print_warnings(findings: Iterable["Finding"]) -> None:
    """Beside JSON, which nobody may read."""
    for finding in findings:
        if finding.severity != "info":
            print(printable(f"{finding.severity}: {finding.message}"), file=sys.stderr)


def _typed_inputs(**options: list[str] | None) -> dict[str, str]:
    """Keyed as `market_data` takes them."""
    inputs: dict[str, str] = {}
    for kind, texts in options.items():
        option = "--" + kind.replace("_", "-").removesuffix("s")
        for text in filter(None, texts or ()):
            value, at, scope = text.partition("@")
            name, _, value = value.rpartition("=") if kind in ("price", "fx") else ("", "", value)
            key = (f"{kind}:{name.upper()}" if kind in ("price", "fx") else kind) + at + scope.upper()
            if not value.strip():
                fail(f"{option} {text} has no value")
            if kind in ("products", "components"):
                inputs[key] = f"{inputs.get(key, '')} {value}"
            elif inputs.setdefault(key, value) != value:
                fail(f"{option} is given twice; write {'NAME=X or ' * (kind == 'price')}X@CODE to tell them apart")
    return inputs


def load_or_fail(path: Path, *outputs: Path | None) -> list["Notice"]:
    from eurex_notices.books.safety import is_same_file
    from eurex_notices.notice_files import load_notices
    from extract.errors import UnreadableFileError

    if any(output and is_same_file(path, output) for output in outputs):
        fail(f"{path} is the notice itself, which is never overwritten; choose another name for the output")
    try:
        return load_notices(path)
    except UnreadableFileError as error:
        fail(f"{path}: {error}")
