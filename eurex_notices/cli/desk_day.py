"""`due` and `book`."""

import json
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eurex_notices.cli.columns import named_columns
from eurex_notices.cli.desk_options import ACTOR, DEFAULT_HOME, HomeOption, open_store, say, transaction, working_in
from eurex_notices.cli.messages import fail, printable

if TYPE_CHECKING:
    from eurex_notices.desk.home import Home
    from eurex_notices.desk.store.database import Store
    from eurex_notices.desk.workers import Worker

book = typer.Typer(help="The desk's standing book.", no_args_is_help=True)

_DAY = ["%Y-%m-%d", "%d.%m.%Y"]
AsJson = Annotated[bool, typer.Option("--json", help="One JSON object a line.")]


def register(app: typer.Typer) -> None:
    app.command()(due)
    app.add_typer(book, name="book")


def due(
    home: HomeOption = DEFAULT_HOME,
    today: Annotated[datetime | None, typer.Option(formats=_DAY, help="Take this day for today.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the events that are overdue or ahead, one a line."""
    from eurex_notices.desk import clock
    from eurex_notices.desk.day.previews import due_lines
    from eurex_notices.desk.day.touching import standing_book

    with working_in(home) as folder:
        if not folder.database.exists():
            say(f"Nothing is stored in {folder.root} yet.")
            return
        with _desk(folder) as (store, worker):
            lines = due_lines(store, worker, today.date() if today else clock.today())
            with store.read() as session:
                if standing_book(session) is None:
                    say("There is no standing book, so no event touches a row. Give one with `book set FILE`.")
    for line in lines:
        print(json.dumps(line) if as_json else _due_line(line))
    if not lines:
        say("Nothing is due.")


@book.command("set")
def set_book(
    file: Annotated[Path, typer.Argument(help="A book as CSV or as a workbook.")],
    home: HomeOption = DEFAULT_HOME,
    as_of: Annotated[datetime | None, typer.Option(formats=_DAY, help="The business day whose close it shows.")] = None,
    column: Annotated[list[str] | None, typer.Option(metavar="NAME=HEADING", help="Names a column.")] = None,
    product_list: Annotated[Path | None, typer.Option(help="Sizes, types and decimals by product.")] = None,
    decimal_mark: Annotated[str | None, typer.Option("--decimal", "--decimal-mark", help="point or comma.")] = None,
    date_order: Annotated[str | None, typer.Option(help="dmy or mdy.")] = None,
    encoding: Annotated[str | None, typer.Option(help="Of a CSV file, such as cp1252.")] = None,
    sheet: Annotated[str | None, typer.Option(help="Of a workbook.")] = None,
    forget: Annotated[bool, typer.Option("--forget", help="Forget the options of earlier books.")] = False,
) -> None:
    """Make this the standing book. The options are remembered for later ones."""
    from eurex_notices.desk.adjusting.recipes import COLUMN
    from eurex_notices.desk.day import standing
    from eurex_notices.desk.day.due import Agenda
    from eurex_notices.desk.day.versions import PRODUCT_LIST
    from eurex_notices.desk.store.files import keep_original

    mark = {"point": ".", "comma": ","}.get(decimal_mark or "", decimal_mark)
    named = {"decimal_mark": mark, "date_order": date_order, "encoding": encoding, "sheet": sheet}
    options = {name: text for name, text in named.items() if text is not None}
    options |= {COLUMN + name: heading for name, heading in named_columns(column or ()).items()}
    try:
        with file.open("rb") as source, working_in(home) as folder, _desk(folder) as (store, worker):
            if product_list:
                with product_list.open("rb") as products:
                    options[PRODUCT_LIST] = keep_original(folder, products)
            day = as_of.date() if as_of else None
            version = standing.set_book(store, worker, source, file.name, ACTOR, options, forget=forget, as_of=day)
            with store.read() as session:
                broken = Agenda(session, version.business_date).broken()
    except OSError as error:
        fail(f"Cannot read {error.filename}: {error.strerror}")
    columns = ", ".join(name if name == heading else f"{name} = {heading}" for name, heading in version.columns.items())
    for line in (
        f"{version.file} is the standing book. Rows: {version.rows:,}",
        f"Business day: {version.business_date}{'' if version.stated_date else ' (assumed; --as-of gives it)'}",
        f"Columns: {columns}",
        *version.remarks,
        *(f"Open breaks of event {event.id}, {event.company}: {event.breaks:,}" for event in broken),
    ):
        say(printable(line))


@book.command("list")
def list_versions(home: HomeOption = DEFAULT_HOME, as_json: AsJson = False) -> None:
    """List its versions, latest first. Each file is in HOME/originals, under its SHA-256."""
    from eurex_notices.desk.day.versions import versions

    with transaction(home) as session:
        found = versions(session)
    for version in found:
        names = ("id", "file", "sha256", "source", "given_by", "rows", "columns", "problem")
        values = {name: getattr(version, name) for name in names} | {"given_at": version.given_at.isoformat()}
        values |= {"business_date": str(version.business_date), "date_is_stated": version.stated_date is not None}
        line = (
            f"{version.id:>5}  {version.sha256[:12]}  {version.given_at.astimezone():%Y-%m-%d %H:%M}  "
            f"of {version.business_date}{' ' if version.stated_date else '?'}  {version.rows:>9,}  "
            f"{version.file}{f'  (set aside: {version.problem})' if version.problem else ''}"
        )
        print(json.dumps(values) if as_json else printable(line))


@book.command("settled")
def settle(before: Annotated[datetime, typer.Argument(formats=_DAY)], home: HomeOption = DEFAULT_HOME) -> None:
    """Say that the book reflects every event before this day, so that none of them is overdue."""
    from eurex_notices.desk import clock
    from eurex_notices.desk.day.due import set_settled_before

    if before.date() > clock.today():
        fail("Events that are still ahead cannot be settled.")
    with transaction(home) as session:
        set_settled_before(session, ACTOR, before.date())


@contextmanager
def _desk(home: "Home") -> Iterator[tuple["Store", "Worker"]]:
    from eurex_notices.desk.workers import Worker, WorkerLimits

    with closing(open_store(home)) as store, closing(Worker(WorkerLimits())) as worker:
        yield store, worker


def _due_line(line: dict[str, Any]) -> str:
    actor = f" ({line['next_actor']})" if line["next_actor"] else ""
    state = f"{line['breaks']:,} break{'s' * (line['breaks'] > 1)}" if line["breaks"] else line["state"]
    rows = "?" if line["touches"] and not line["rows"] else f"{line['rows']:,}"
    return printable(
        f"{line['id']:>5}  {line['due_date'] or 'no date':<10}  {'overdue' if line['overdue'] else '':<7}  "
        f"{line['company']:<32.32}  {rows:>7} {'row ' if rows == '1' else 'rows'}  {state:<9}  "
        f"{line['next_step']}{actor}"
    )
