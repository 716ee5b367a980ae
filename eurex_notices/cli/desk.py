"""`serve`, `ingest` and `list`."""

import json
import logging
from contextlib import closing
from dataclasses import replace
from ipaddress import ip_network
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eurex_notices.cli import desk_admin, desk_alerts, desk_day
from eurex_notices.cli.desk_options import DEFAULT_HOME, HomeOption, open_store, say, working_in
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
Books = Annotated[
    Path | None, typer.Option(exists=True, file_okay=False, help="Take the nightly book from here, not HOME/books.")
]
Workers = Annotated[int | None, typer.Option(min=1, max=32, help="Reading processes: by default one a core, up to 4.")]
Seconds = Annotated[int, typer.Option(min=1, max=86_400, help="Seconds for reading one file.")]
Megabytes = Annotated[int, typer.Option(min=256, max=2**20, help="Megabytes for one reading process.")]


def register(app: typer.Typer) -> None:
    app.command()(serve)
    app.command()(ingest)
    app.command("list")(list_documents)
    desk_day.register(app)
    desk_alerts.register(app)
    desk_admin.register(app)


def serve(
    home: HomeOption = DEFAULT_HOME,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="Address to listen on.")] = "127.0.0.1",
    allow_host: Annotated[list[str] | None, typer.Option(help="A further name by which browsers may come.")] = None,
    trust_proxy: Annotated[
        list[str] | None, typer.Option(metavar="ADDRESS", help="A proxy whose X-Forwarded-For is believed.")
    ] = None,
    inbox: Inbox = None,
    books: Books = None,
    workers: Workers = None,
    time_limit: Seconds = READ_SECONDS,
    memory_limit: Megabytes = WORKER_MEMORY_MEGABYTES,
) -> None:
    """Watch the inbox and the book folder, and serve the desk and its HTTP API."""
    from eurex_notices.desk.web import server
    from eurex_notices.desk.web.context import Desk

    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    logging.getLogger("eurex_notices").setLevel(logging.INFO)
    with working_in(home) as folder:
        options = _inbox_options(folder, inbox, workers, time_limit, memory_limit)
        book_folder, proxies = _book_folder(folder, books, inbox), _proxies(trust_proxy or [])
        server.serve(Desk(open_store(folder), options, book_folder), host, port, allow_host or [], say, proxies)


def ingest(
    home: HomeOption = DEFAULT_HOME,
    inbox: Inbox = None,
    books: Books = None,
    workers: Workers = None,
    time_limit: Seconds = READ_SECONDS,
    memory_limit: Megabytes = WORKER_MEMORY_MEGABYTES,
) -> None:
    """Take in all that lies in the inbox and the book folder. Exits with 1 if anything is left for another run."""
    from eurex_notices.desk.inbox.one_pass import run_one_pass

    with working_in(home) as folder:
        options = _inbox_options(folder, inbox, workers, time_limit, memory_limit)
        book_folder = _book_folder(folder, books, inbox)
        with closing(open_store(folder)) as store:
            is_complete = run_one_pass(store, options)
            is_complete &= _finish_the_day(store, options, book_folder)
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


def _finish_the_day(store: "Store", options: "InboxOptions", books: Path | None) -> bool:
    """Takes the nightly book, and sends what is due to the outbox and as alerts."""
    from eurex_notices.desk.alerts.service import AlertService
    from eurex_notices.desk.day.service import DayService
    from eurex_notices.desk.inbox.one_pass import PATIENCE
    from eurex_notices.desk.workers import Worker

    with closing(Worker(options.limits)) as worker:
        service = DayService(store, worker, PATIENCE, books)
        for version in service.run_once():
            say(
                printable(
                    f"{version.file}: {f'set aside. {version.problem}' if version.problem else 'the standing book'}"
                )
            )
    alerts = AlertService(store)
    alerts.run_once()
    problems = service.problems() + alerts.problems() + ["A book is still being written"] * service.books.is_waiting
    for problem in problems:
        say(printable(f"error: {problem}"))
    return not problems


def _proxies(addresses: list[str]) -> list[str]:
    for address in addresses:
        try:
            # Strictly, as uvicorn reads it: that would take 10.0.0.1/24 for a name, and trust nobody.
            ip_network(address)
        except ValueError as error:
            raise InvalidInputError(f"--trust-proxy takes one IP address or network: {error}") from None
    return addresses


def _book_folder(home: "Home", books: Path | None, inbox: Path | None) -> Path | None:
    others = (home.originals, home.outbox, home.adjustments, home.scratch, inbox or home.inbox)
    if any(_overlap(books or home.books, other) for other in others):
        raise InvalidInputError("The book folder is emptied as it is read: keep it apart from the desk's other folders")
    return books and books.absolute()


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
