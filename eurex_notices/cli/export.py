"""The `export` command."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli.book_options import NoticeFiles, load_or_fail
from eurex_notices.cli.messages import fail, printable

if TYPE_CHECKING:
    from engine.events.event import Event


class ExportFormat(StrEnum):
    csv = "csv"
    xlsx = "xlsx"
    xml = "xml"


def register(app: typer.Typer) -> None:
    app.command()(export)


def export(
    notice_files: NoticeFiles,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Where to write, or a folder for a file an event; else standard output."),
    ] = None,
    to: Annotated[
        ExportFormat | None,
        typer.Option("--format", help="xml is ISO 20022 seev.031 or 039. By default the ending of --out, else csv."),
    ] = None,
) -> None:
    """Export an event, from all its documents, as CSV, XLSX or an ISO 20022 message."""
    from engine.events.event import Event, join_events

    folder = out if out and out.is_dir() else None
    name = to.value if to else out.suffix.lower().removeprefix(".") if out and not folder else "csv"
    if name not in ExportFormat.__members__:
        fail(f"{out} must end in .csv, .xlsx or .xml, or --format must name one of these")
    if name == "xlsx" and out is None and sys.stdout.isatty():
        fail("a workbook cannot be shown in the terminal; give --out FILE.xlsx")
    notices = [notice for path in notice_files for notice in load_or_fail(path, out)]
    events = join_events(notices) or [Event.of([notice]) for notice in notices]
    ids = [event.id for event in events]
    if len(events) > 1 and not folder:
        fail(f"The documents are about {len(events)} events ({', '.join(ids)}); name an existing folder with --out")
    if twice := next((event_id for event_id in ids if ids.count(event_id) > 1), None):
        fail(f"Two events have the ID {twice}; export each by itself")
    for event in events:
        for finding in event.notice.findings:
            if finding.severity != "info":
                about = f"{event.id}: " if folder else ""
                print(printable(f"{about}{finding.severity} {finding.path}: {finding.message}"), file=sys.stderr)
        _write(_content(event, name), folder / f"{event.id}.{name}" if folder else out)


def _content(event: "Event", name: str) -> bytes:
    from eurex_notices.export import ExportError, to_csv, to_message, to_xlsx

    try:
        return to_message(event) if name == "xml" else (to_csv if name == "csv" else to_xlsx)(event.notice)
    except ExportError as error:
        fail(f"Not exported: {error}")


def _write(content: bytes, out: Path | None) -> None:
    from eurex_notices.books.safety import replacing

    if out is None:
        sys.stdout.buffer.write(content)
        return
    try:
        with replacing(out) as file:
            file.write(content)
    except OSError as error:
        fail(f"{out} cannot be written: {error.strerror}")
