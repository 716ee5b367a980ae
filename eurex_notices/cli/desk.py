"""`serve`, `ingest` and `list`."""

import json
import logging
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eurex_notices.cli import desk_admin
from eurex_notices.cli.desk_options import DEFAULT_HOME, HomeOption, say, working_in
from eurex_notices.cli.messages import printable
from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.limits import READ_SECONDS, WORKER_MEMORY_MEGABYTES
from eurex_notices.desk.status import Status

if TYPE_CHECKING:
    from eurex_notices.desk.home import Home
    from eurex_notices.desk.inbox.service import InboxOptions
    from eurex_notices.desk.store.database import Store

Inbox = Annotated[
    Path | None, typer.Option(exists=True, file_okay=False, help="Take files from here, not from HOME/inbox.")
]
Workers = Annotated[int | None, typer.Option(min=1, max=32, help="Reading processes: by default one a core, up to 4.")]
Seconds = Annotated[int, typer.Option(min=1, max=86_400, help="Seconds for reading one file.")]
Megabytes = Annotated[int, typer.Option(min=256, max=2**20, help="Megabytes for one reading process.")]


def register(app: typer.Typer) -> None:
    app.command()(serve)
    app.command()(ingest)
    app.command("list")(list_documents)
    desk_admin.register(app)


def serve(
    home: HomeOption = DEFAULT_HOME,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="Address to listen on.")] = "127.0.0.1",
    allow_host: Annotated[list[str] | None, typer.Option(help="A further name by which browsers may come.")] = None,
    inbox: Inbox = None,
    workers: Workers = None,
    time_limit: Seconds = READ_SECONDS,
    memory_limit: Megabytes = WORKER_MEMORY_MEGABYTES,
) -> None:
    """Watch the inbox, and serve the review page and the HTTP API."""
    from eurex_notices.desk.web import server
    from eurex_notices.desk.web.context import Desk

    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    logging.getLogger("eurex_notices").setLevel(logging.INFO)
    with working_in(home) as folder:
        options = _inbox_options(folder, inbox, workers, time_limit, memory_limit)
        server.serve(Desk(_open(folder), options), host, port, allow_host or [], say)


def ingest(
    home: HomeOption = DEFAULT_HOME,
    inbox: Inbox = None,
    workers: Workers = None,
    time_limit: Seconds = READ_SECONDS,
    memory_limit: Megabytes = WORKER_MEMORY_MEGABYTES,
) -> None:
    """Take in all that lies in the inbox, then exit. Exits with 1 if anything is left for another run."""
    from eurex_notices.desk.inbox.one_pass import run_one_pass

    with working_in(home) as folder:
        options = _inbox_options(folder, inbox, workers, time_limit, memory_limit)
        with closing(_open(folder)) as store:
            is_complete = run_one_pass(store, options)
    raise typer.Exit(0 if is_complete else 1)


def list_documents(
    home: HomeOption = DEFAULT_HOME,
    status: Annotated[Status | None, typer.Option(help="Only documents of this status.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="One JSON object a line.")] = False,
) -> None:
    """List the stored documents, one a line."""
    from eurex_notices.desk import listing

    with working_in(home) as folder:
        if not folder.database.exists():
            say(f"Nothing is stored in {folder.root} yet.")
            return
        for document in listing.list_documents(folder, status):
            print(json.dumps(document) if as_json else _line(document))


def _line(document: dict[str, Any]) -> str:
    reason = f"  ({document['reason']})" if document["reason"] else ""
    return printable(
        f"{document['id']:>5}  {document['sha256'][:12]}  {document['status']:<13}  "
        f"{document['effective_date'] or '':<10}  {document['company'] or '':<32.32}  {document['file']}{reason}"
    )


def _open(home: "Home") -> "Store":
    from eurex_notices.desk.store.database import Store
    from eurex_notices.desk.store.shares import is_on_a_share

    if is_on_a_share(home.root):
        say(
            f"warning: {home.root} is on a network share, where a second machine or a lost connection can damage the "
            "database. Keep --home on a local disk, and give the share as --inbox."
        )
    return Store(home)


def _inbox_options(
    home: "Home", inbox: Path | None, workers: int | None, seconds: int, megabytes: int
) -> "InboxOptions":
    from eurex_notices.desk.inbox.service import InboxOptions
    from eurex_notices.desk.workers import WorkerLimits

    if inbox and any(_overlap(inbox, own) for own in (home.originals, home.outbox, home.adjustments, home.scratch)):
        raise InvalidInputError("The inbox is emptied as it is read, so it cannot hold the desk's own files")
    options = InboxOptions(inbox and inbox.absolute(), limits=WorkerLimits(seconds, megabytes))
    return replace(options, workers=workers or options.workers)


def _overlap(one: Path, other: Path) -> bool:
    return one.resolve().is_relative_to(other.resolve()) or other.resolve().is_relative_to(one.resolve())
