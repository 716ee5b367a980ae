"""The `adjust` command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli import book_options as options
from eurex_notices.cli.book_options import TIMING, NoticeFiles, load_or_fail
from eurex_notices.cli.findings import as_printed
from eurex_notices.cli.messages import fail, printable


def register(app: typer.Typer) -> None:
    app.command()(options.with_shared_options(adjust))


def _flag(name: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(name, help=text, rich_help_panel=TIMING)
    return option


def adjust(
    shared: options.Shared,
    notices: NoticeFiles,
    book: Annotated[Path, typer.Option(metavar="FILE", help="Positions: CSV, XLSX, XLS or ODS.", readable=False)],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the adjusted book: .csv or .xlsx.")] = None,
    bookings: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write closing and opening lines and cash: .csv or .xlsx.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the adjustment as JSON.")] = False,
    catch_up: Annotated[bool, _flag("--catch-up", "Apply past events to rows that lack them.")] = False,
    correct: Annotated[bool, _flag("--correct", "Redo rows that had other figures; book the difference.")] = False,
    reapply: Annotated[bool, _flag("--reapply", "Adjust rows that only look adjusted.")] = False,
) -> None:
    """Adjust a book of options and futures as Eurex does, once for each event, and show how."""
    from eurex_notices import adjusting, books

    day = options.day_given("--as-of", shared.as_of)
    try:
        market = shared.market()
        documents = [notice for path in notices for notice in load_or_fail(path, out, bookings)]
        adjustment = adjusting.adjust(
            documents,
            shared.read(book),
            market,
            out=out,
            bookings=bookings,
            strict=shared.strict,
            reapply=reapply,
            as_of=day,
            catch_up=catch_up,
            correct=correct,
            take_printed=shared.take_printed,
        )
        findings = as_printed(adjustment.findings, shared.remedies)
        if as_json:
            options.print_warnings(findings)
            sys.stdout.writelines(adjustment.json_parts())
            print()
        else:
            from eurex_notices.cli.adjustment_summary import print_adjustment

            print_adjustment(adjustment, findings)
    except adjusting.AdjustmentRefusedError as error:
        fail(f"Not adjusted: {error}")
    except books.BookError as error:
        fail(f"{book}: {error}")
    for path in filter(None, (out, bookings)):
        print(printable(f"Wrote {path}"), file=sys.stderr)
