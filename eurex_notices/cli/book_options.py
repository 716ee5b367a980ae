"""The options that `adjust` and `reconcile` share: what the notices leave open, and how to read a book."""

import datetime
import sys
from collections.abc import Callable, Iterable
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli.columns import named_columns
from eurex_notices.cli.messages import fail, printable

if TYPE_CHECKING:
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
Strict = Annotated[bool, typer.Option("--strict", help="Refuse on any warning.")]
AsOf = Annotated[
    str | None, typer.Option(metavar="YYYY-MM-DD", help="The day whose close the book shows.", rich_help_panel=TIMING)
]
TakePrinted = Annotated[
    bool,
    typer.Option("--take-printed", help="Use Eurex's printed figure where ours differs.", rich_help_panel=_LACKING),
]
Prices = Annotated[list[str] | None, _lacking("[ISIN=]X", "A close on the last cum day: 49.22, 226GBX.")]
Rates = Annotated[list[str] | None, _lacking("EURGBP=X", "An exchange rate: here pounds for one euro.")]
RFactors = Annotated[list[str] | None, _lacking("X", "Eurex's R-factor.")]
Dates = Annotated[list[str] | None, _lacking("YYYY-MM-DD", "The effective date.")]
Products = Annotated[list[str] | None, _lacking("CODE", "A further affected product.")]
Components = Annotated[list[str] | None, _lacking("ISIN=X", "A quantity in the basket.")]
Sizes = Annotated[list[str] | None, _lacking("N", "The standard size, for a book without sizes.")]
Columns = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=HEADING", help="Which column is which, as strike=Strk.", rich_help_panel=_READING),
]
ProductList = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Sizes, types and decimals.", readable=False, rich_help_panel=_READING),
]
Decimals = Annotated[DecimalMark | None, typer.Option(help="What 1.000 means.", rich_help_panel=_READING)]
Order = Annotated[DateOrder | None, typer.Option(help="What 01/02 means.", rich_help_panel=_READING)]
Encoding = Annotated[str | None, typer.Option(help="A CSV's code page.", rich_help_panel=_READING)]
Sheet = Annotated[str | None, typer.Option(help="A workbook's sheet.", rich_help_panel=_READING)]


def book_reader(
    product_list: Path | None, decimal: Decimals, date_order: Order, encoding: Encoding, sheet: Sheet
) -> Callable[[Path, Columns], "Book"]:
    from eurex_notices.books import BookError, read_book

    def read(path: Path, column: Columns) -> "Book":
        try:
            return read_book(
                path,
                decimal_mark=None if decimal is None else "." if decimal == "point" else ",",
                date_order=None if date_order is None else "dmy" if date_order == "dmy" else "mdy",
                encoding=encoding,
                sheet=sheet,
                columns=named_columns(column or ()),
                product_list=product_list,
            )
        except BookError as error:
            fail(f"{path}: {error}")

    return read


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


def typed_inputs(**options: list[str] | None) -> dict[str, str]:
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
