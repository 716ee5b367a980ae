"""The `reconcile` command."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli import book_options as options
from eurex_notices.cli.book_options import TIMING, NoticeFiles, load_or_fail
from eurex_notices.cli.findings import as_printed
from eurex_notices.cli.messages import fail, printable


def register(app: typer.Typer) -> None:
    app.command()(options.with_shared_options(reconcile))


def reconcile(
    shared: options.Shared,
    notices: NoticeFiles,
    before: Annotated[Path, typer.Option(metavar="FILE", help="The book from before the events.", readable=False)],
    book: Annotated[Path, typer.Option(metavar="FILE", help="The book that was adjusted elsewhere.", readable=False)],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the differences: .csv or .xlsx.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the reconciliation as JSON.")] = False,
    before_as_of: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="As --as-of, for the book before.", rich_help_panel=TIMING)
    ] = None,
    catch_up: Annotated[
        bool, typer.Option("--catch-up", help="The book before lacks even past events.", rich_help_panel=TIMING)
    ] = False,
    before_column: Annotated[
        list[str] | None, typer.Option(metavar="NAME=HEADING", help="As --column, where the book before differs.")
    ] = None,
) -> None:
    """Check a book that was adjusted elsewhere against the book before. Exit 1 if there is a break."""
    from eurex_notices import adjusting, books, reconciling

    day, day_before = options.day_given("--as-of", shared.as_of), options.day_given("--before-as-of", before_as_of)
    try:
        market = shared.market()
        documents = [notice for path in notices for notice in load_or_fail(path, out)]
        result = reconciling.reconcile(
            documents,
            shared.read(before, before_column),
            shared.read(book),
            market,
            out=out,
            strict=shared.strict,
            as_of=day,
            before_as_of=day_before,
            catch_up=catch_up,
            take_printed=shared.take_printed,
        )
    except adjusting.AdjustmentRefusedError as error:
        fail(f"Not reconciled: {error}")
    except books.BookError as error:
        fail(f"Not reconciled: {error}" if str(error).startswith(reconciling.IN_BOOK_BEFORE) else f"{book}: {error}")
    findings = as_printed(result.findings, shared.remedies)
    if as_json:
        options.print_warnings(findings)
        print(json.dumps(result.to_json()))
    else:
        from eurex_notices.cli.adjustment_summary import print_reconciliation

        print_reconciliation(result, findings)
    if out:
        print(printable(f"Wrote {out}"), file=sys.stderr)
    if result.breaks:
        raise typer.Exit(1)
