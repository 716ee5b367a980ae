"""Assembles the commands. Each module imports its heavy dependencies only when its command runs."""

import typer

from eurex_notices.cli import adjust, desk, parse, regress
from eurex_notices.threads import use_one_thread

app = typer.Typer(
    help="Read Eurex corporate-action notices and adjust a book as Eurex does.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for commands in (parse, adjust, desk, regress):
    commands.register(app)


def main() -> None:
    use_one_thread()
    app()
