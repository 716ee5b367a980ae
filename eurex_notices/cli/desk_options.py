"""What the commands on a home folder share."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli.messages import fail
from eurex_notices.desk.errors import DeskError
from eurex_notices.desk.home import Home

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from eurex_notices.desk.store.database import Store

ACTOR = "(command line)"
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


def open_store(home: Home) -> "Store":
    from eurex_notices.desk.day.following import follow_reviews
    from eurex_notices.desk.day.upgrading import sum_up_older_events
    from eurex_notices.desk.store.database import Store
    from eurex_notices.desk.store.shares import is_on_a_share

    if is_on_a_share(home.root):
        say(
            f"warning: {home.root} is on a network share, where a second machine or a lost connection can damage the "
            "database. Keep --home on a local disk, and give the share as --inbox."
        )
    store = Store(home)
    follow_reviews(store)
    sum_up_older_events(store, say)
    return store


@contextmanager
def transaction(home: Path, create: bool = False) -> Iterator["Session"]:
    from eurex_notices.desk.store.database import Store

    with working_in(home) as folder:
        if not create:
            folder.require()
        with closing(Store(folder)) as store, store.write() as session:
            yield session
