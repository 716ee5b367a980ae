"""The `adjust` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli import book_options as options
from eurex_notices.cli.book_options import TIMING, NoticeFiles, load_or_fail
from eurex_notices.cli.messages import fail, printable


def register(app: typer.Typer) -> None:
    app.command()(adjust)


def _flag(name: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(name, help=text, rich_help_panel=TIMING)
    return option


def adjust(
    notices: NoticeFiles,
    book: Annotated[Path, typer.Option(metavar="FILE", help="Positions: CSV, XLSX, XLS or ODS.", readable=False)],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the adjusted book: .csv or .xlsx.")] = None,
    bookings: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write closing and opening lines and cash: .csv or .xlsx.")
    ] = None,
    strict: options.Strict = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the adjustment as JSON.")] = False,
    as_of: options.AsOf = None,
    catch_up: Annotated[bool, _flag("--catch-up", "Apply past events to rows that lack them.")] = False,
    correct: Annotated[bool, _flag("--correct", "Redo rows that had other figures; book the difference.")] = False,
    reapply: Annotated[bool, _flag("--reapply", "Adjust rows that only look adjusted.")] = False,
    take_printed: options.TakePrinted = False,
    price: options.Prices = None,
    fx: options.Rates = None,
    r_factor: options.RFactors = None,
    date: options.Dates = None,
    product: options.Products = None,
    component: options.Components = None,
    contract_size: options.Sizes = None,
    column: options.Columns = None,
    product_list: options.ProductList = None,
    decimal: options.Decimals = None,
    date_order: options.Order = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
) -> None:
    """Adjust a book of options and futures as Eurex does, once for each event, and show how."""
    from eurex_notices import adjusting, books

    inputs = options.typed_inputs(
        price=price,
        fx=fx,
        r_factor=r_factor,
        date=date,
        products=product,
        components=component,
        contract_size=contract_size,
    )
    read = options.book_reader(product_list, decimal, date_order, encoding, sheet)
    day = options.day_given("--as-of", as_of)
    try:
        market = adjusting.market_data(inputs)
        documents = [notice for path in notices for notice in load_or_fail(path, out, bookings)]
        adjustment = adjusting.adjust(
            documents,
            read(book, column),
            market,
            out=out,
            bookings=bookings,
            strict=strict,
            reapply=reapply,
            as_of=day,
            catch_up=catch_up,
            correct=correct,
            take_printed=take_printed,
        )
        if as_json:
            options.print_warnings(adjustment.findings)
            sys.stdout.writelines(adjustment.json_parts())
            print()
        else:
            from eurex_notices.cli.adjustment_summary import print_adjustment

            print_adjustment(adjustment)
    except adjusting.AdjustmentRefusedError as error:
        fail(f"Not adjusted: {error}")
    except books.BookError as error:
        fail(f"{book}: {error}")
    for path in filter(None, (out, bookings)):
        print(printable(f"Wrote {path}"), file=sys.stderr)
