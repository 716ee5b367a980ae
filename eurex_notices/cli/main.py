"""Assembles the commands. Each module imports its heavy dependencies only when its command runs."""

import atexit
import gc
from typing import Annotated

import typer

from eurex_notices.cli import adjust, desk, export, findings, parse, reconcile, regress
from eurex_notices.cli.messages import survive_any_encoding
from eurex_notices.threads import use_one_thread

app = typer.Typer(
    help="Read Eurex corporate-action notices and adjust a book as Eurex does.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for commands in (parse, adjust, reconcile, export, findings, desk, regress):
    commands.register(app)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"eurex-notices {version('eurex-notices')}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    survive_any_encoding()
    use_one_thread()
    # Left alone, the collector scans all of spaCy many times over during its import, and once more at the exit.
    gc.set_threshold(100_000, 20, 100)
    atexit.register(gc.freeze)
    app()
