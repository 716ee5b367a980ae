"""The `adjust` command."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli.columns import named_columns
from eurex_notices.cli.messages import fail, printable

if TYPE_CHECKING:
    from eurex_notices.adjusting import Adjustment
    from normalize.schema import Notice

NoticeFiles = Annotated[
    list[Path], typer.Argument(metavar="NOTICE...", help="Documents, folders, or Notices as JSON.", readable=False)
]
_LACKING, _READING = "What the notices leave open; X@CODE is for one of several events", "How to read the book"


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"


class DateOrder(StrEnum):
    dmy = "dmy"
    mdy = "mdy"


def register(app: typer.Typer) -> None:
    app.command()(adjust)


def _lacking(metavar: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar=metavar, help=text, rich_help_panel=_LACKING)
    return option


def adjust(
    notices: NoticeFiles,
    book: Annotated[Path, typer.Option(metavar="FILE", help="Positions: CSV, XLSX, XLS or ODS.", readable=False)],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the adjusted book: .csv or .xlsx.")] = None,
    bookings: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write closing and opening lines and cash: .csv or .xlsx.")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Refuse on any warning.")] = False,
    reapply: Annotated[bool, typer.Option("--reapply", help="Adjust rows that only look adjusted.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the adjustment as JSON.")] = False,
    price: Annotated[list[str] | None, _lacking("[ISIN=]X", "A close on the last cum day: 49.22, 226GBX.")] = None,
    fx: Annotated[list[str] | None, _lacking("EURGBP=X", "An exchange rate: here pounds for one euro.")] = None,
    r_factor: Annotated[list[str] | None, _lacking("X", "Eurex's R-factor.")] = None,
    date: Annotated[list[str] | None, _lacking("YYYY-MM-DD", "The effective date.")] = None,
    product: Annotated[list[str] | None, _lacking("CODE", "A further affected product.")] = None,
    component: Annotated[list[str] | None, _lacking("ISIN=X", "A quantity in the basket.")] = None,
    contract_size: Annotated[list[str] | None, _lacking("N", "The standard size, for a book without sizes.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=HEADING", help="Which column is which, as strike=Strk.", rich_help_panel=_READING),
    ] = None,
    product_list: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Sizes, types and decimals.", readable=False, rich_help_panel=_READING),
    ] = None,
    decimal: Annotated[DecimalMark | None, typer.Option(help="What 1.000 means.", rich_help_panel=_READING)] = None,
    date_order: Annotated[DateOrder | None, typer.Option(help="What 01/02 means.", rich_help_panel=_READING)] = None,
    encoding: Annotated[str | None, typer.Option(help="A CSV's code page.", rich_help_panel=_READING)] = None,
    sheet: Annotated[str | None, typer.Option(help="A workbook's sheet.", rich_help_panel=_READING)] = None,
) -> None:
    """Adjust a book of options and futures as Eurex does, once for each event, and show how."""
    from eurex_notices import adjusting, books

    inputs = _inputs(
        price=price,
        fx=fx,
        r_factor=r_factor,
        date=date,
        products=product,
        components=component,
        contract_size=contract_size,
    )
    try:
        market = adjusting.market_data(inputs)
        documents = [notice for path in notices for notice in load_or_fail(path, out, bookings)]
        positions = books.read_book(
            book,
            decimal_mark=None if decimal is None else "." if decimal == "point" else ",",
            date_order=None if date_order is None else "dmy" if date_order == "dmy" else "mdy",
            encoding=encoding,
            sheet=sheet,
            columns=named_columns(column or ()),
            product_list=product_list,
        )
        adjustment = adjusting.adjust(
            documents, positions, market, out=out, bookings=bookings, strict=strict, reapply=reapply
        )
        _print(adjustment, as_json)
    except adjusting.AdjustmentRefusedError as error:
        fail(f"Not adjusted: {error}")
    except books.BookError as error:
        fail(f"{book}: {error}")
    for path in filter(None, (out, bookings)):
        print(printable(f"Wrote {path}"), file=sys.stderr)


def _inputs(**options: list[str] | None) -> dict[str, str]:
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


def _print(adjustment: "Adjustment", as_json: bool) -> None:
    if not as_json:
        from eurex_notices.cli.adjustment_summary import print_adjustment

        print_adjustment(adjustment)
        return
    for finding in adjustment.findings:
        if finding.severity != "info":
            print(printable(f"{finding.severity}: {finding.message}"), file=sys.stderr)
    sys.stdout.writelines(adjustment.json_parts())
    print()
