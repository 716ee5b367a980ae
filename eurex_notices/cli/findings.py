"""The `findings` command, and the option `--remedies` of the commands that report findings."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli.messages import fail

if TYPE_CHECKING:
    from normalize.schema import Finding

Remedies = Annotated[bool, typer.Option("--remedies", help="Say what to do about each warning and error.")]


def register(app: typer.Typer) -> None:
    app.command()(findings)


def findings(
    code: Annotated[str | None, typer.Argument(help="A finding's code, as --json gives it; else all.")] = None,
) -> None:
    """Say what a finding means, and what to do about it."""
    from normalize.findings import CATALOGUE, entry_for

    for entry in sorted(CATALOGUE.values()) if code is None else [entry_for(code)]:
        if not entry.meaning:
            similar = " or ".join(get_close_matches(entry.code, CATALOGUE))
            hint = f"Did you mean {similar}?" if similar else "`eurex-notices findings` lists them all."
            fail(f"No finding has the code {entry.code!r}. {hint}")
        typer.secho(entry.code, bold=True)
        typer.echo(f"  {entry.meaning}\n  What to do: {entry.remedy or 'Nothing.'}")
        if entry.at_desk:
            typer.echo(f"  At the desk: {entry.at_desk}")


def as_printed(found: Iterable["Finding"], remedies: bool) -> tuple["Finding", ...]:
    """If asked, each warning and error ends with its remedy."""
    if not remedies:
        return tuple(found)
    from normalize.findings import remedy_for

    return tuple(
        finding.model_copy(update={"message": f"{finding.message} → {remedy}"})
        if finding.severity != "info" and (remedy := remedy_for(finding.code, finding.message))
        else finding
        for finding in found
    )
