"""The `parse` and `schema` commands."""

import json
import sys
from typing import Annotated

import typer

from eurex_notices.cli.findings import Remedies, as_printed
from eurex_notices.cli.messages import printable


def register(app: typer.Typer) -> None:
    app.command()(parse)
    app.command()(schema)


def parse(
    files: Annotated[
        list[str],
        typer.Argument(help="PDFs, images, texts, web pages, mails, zips, or folders.", metavar="FILE_OR_FOLDER..."),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print one Notice a line, as JSON.")] = False,
    split: Annotated[bool, typer.Option("--split", help="Give every notice of a file that holds several.")] = False,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each candidate, the rule that read it, and why it won or lost.")
    ] = False,
    remedies: Remedies = False,
    jobs: Annotated[int, typer.Option(min=0, help="Processes to use; 0 picks a number that suits the work.")] = 0,
) -> None:
    """Read documents and show what they say, findings first."""
    from rich.console import Console

    from eurex_notices.batch import documents_in, parse_many
    from eurex_notices.cli.notice_summary import print_notice

    console = Console(highlight=False)
    failed = False
    documents = [file for name in files for file in documents_in(name)]
    for outcome in parse_many(documents, jobs, split=split, explain=explain):
        title = outcome.file + (f", part {outcome.part}: {outcome.place}" if split and outcome.count > 1 else "")
        if outcome.notice is None:
            failed = True
            print(printable(f"{title}: {outcome.error}"), file=sys.stderr)
        if as_json:
            part = {"part": outcome.part, "place": outcome.place} if outcome.part else {}
            fields: dict[str, object]
            fields = outcome.notice.model_dump(mode="json") if outcome.notice else {"error": outcome.error}
            if outcome.explanation:
                fields["explanation"] = outcome.explanation.model_dump(mode="json")
            print(json.dumps({"file": outcome.file, **part, **fields}), flush=True)
        elif outcome.notice:
            findings = as_printed(outcome.notice.findings, remedies)
            print_notice(console, printable(title), outcome.notice.model_copy(update={"findings": findings}))
            if outcome.explanation:
                from eurex_notices.cli.explanation import print_explanation  # loads the reader

                print_explanation(console, outcome.explanation)
    raise typer.Exit(1 if failed else 0)


def schema() -> None:
    """Print the JSON Schema of a Notice."""
    from normalize.schema import Notice

    print(json.dumps(Notice.model_json_schema(mode="serialization"), indent=2))
