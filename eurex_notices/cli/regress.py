"""The `regress` command."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli.messages import fail, printable

if TYPE_CHECKING:
    from eurex_notices.regression import Result


def register(app: typer.Typer) -> None:
    app.command()(regress)


def regress(
    folder: Annotated[Path | None, typer.Argument(help="Documents, each beside its NAME.expected.json.")] = None,
    home: Annotated[Path | None, typer.Option(metavar="DIR", help="Check the confirmed notices of this desk.")] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the results as JUnit XML.")] = None,
    update: Annotated[bool, typer.Option("--update", help="Rewrite expectations that are missing or not met.")] = False,
    jobs: Annotated[int, typer.Option(min=0, help="Processes to use; 0 picks a number that suits the work.")] = 0,
) -> None:
    """Reread archived documents and compare them with what is expected. Exits with 1 on any difference."""
    from eurex_notices.books.safety import replacing
    from eurex_notices.regression import junit_xml

    results = []
    for result in _run(folder, home, update, jobs):
        results.append(result)
        _print_result(result)
    if not results:
        fail(f"{folder} holds no documents" if folder else f"{home} holds no confirmed notices")
    _print_totals(results)
    if junit:
        try:
            junit.parent.mkdir(parents=True, exist_ok=True)
            with replacing(junit) as file:
                file.write(junit_xml(results))
        except OSError as error:
            fail(f"{junit} cannot be written: {error.strerror}")
    raise typer.Exit(0 if all(result.passed or result.updated for result in results) else 1)


def _run(folder: Path | None, home: Path | None, update: bool, jobs: int) -> Iterator["Result"]:
    from eurex_notices.regression import run_cases, run_folder

    place = folder or home
    if place is None or (folder and home):
        raise typer.BadParameter("give either FOLDER or --home DIR")
    if not place.is_dir():
        fail(f"{place} is not a folder")
    if folder:
        return run_folder(folder, update=update, jobs=jobs)
    if update:
        fail("--update never changes what reviewers confirmed; correct those notices on the review page")
    from eurex_notices.desk.archive import confirmed_cases
    from eurex_notices.desk.errors import DeskError

    try:
        return run_cases(confirmed_cases(place), jobs)
    except DeskError as error:
        fail(str(error))


def _print_result(result: "Result") -> None:
    if result.passed and not result.updated:
        return
    label, colour = ("updated", "cyan") if result.updated else ("FAILED", "red")
    typer.echo(f"{typer.style(label, fg=colour)} {printable(result.name)}")
    for line in [result.problem] if result.problem else result.differences:
        typer.echo(f"    {printable(line)}")


def _print_totals(results: Sequence["Result"]) -> None:
    from eurex_notices.regression import accuracy

    fields = accuracy(result for result in results if not result.updated)
    if fields:
        fields["all"] = (sum(right for right, _ in fields.values()), sum(total for _, total in fields.values()))
        width = max(map(len, fields))
        typer.secho(f"\n{'field':{width}}  {'right':>7} {'of':>7}  accuracy", bold=True)
        for field, (right, total) in fields.items():
            percent = right * 10_000 // total / 100  # rounded down, so that 100% means all
            line = f"{printable(field):{width}}  {right:7} {total:7}  {percent:7.2f}%"
            typer.secho(line, fg=None if right == total else "red")
    updated = sum(result.updated for result in results)
    passed = sum(result.passed and not result.updated for result in results)
    summary = f"{passed} of {len(results)} documents as expected"
    typer.secho(f"\n{summary}{f', {updated} expectation(s) written' if updated else ''}.", bold=True)
