"""What the commands on a home folder share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli.messages import fail
from eurex_notices.desk.errors import DeskError
from eurex_notices.desk.home import Home

DEFAULT_HOME = Path("~/eurex-notices-home")
HomeOption = Annotated[
    Path, typer.Option("--home", envvar="EUREX_NOTICES_HOME", help="Folder of the inbox, outbox and database.")
]


def say(message: str) -> None:
    typer.echo(message, err=True)


@contextmanager
def working_in(folder: Path) -> Iterator[Home]:
    """Ends the command with one line if the desk refuses."""
    try:
        yield Home(folder.expanduser().absolute())
    except DeskError as error:
        fail(str(error))
