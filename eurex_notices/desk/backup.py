"""A copy of a home folder that is itself a home folder, safe to make while the desk runs."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from eurex_notices.desk.errors import InvalidInputError, StorageError
from eurex_notices.desk.home import Home
from eurex_notices.desk.store.files import partial_file, publish
from eurex_notices.desk.syncing import make_folder, sync_file, sync_folder


def back_up(home: Home, destination: Path) -> None:
    home.require()
    if destination.resolve().is_relative_to(home.root.resolve()):
        raise InvalidInputError("The backup must lie outside the home folder")
    copy = Home(destination)
    try:
        if destination.exists() and any(destination.iterdir()):
            raise InvalidInputError(f"{destination} is not empty: name a new or empty folder")
        make_folder(destination)
        copy.create()
        with partial_file(destination) as partial:
            partial.touch(mode=0o600)
            with closing(sqlite3.connect(home.database)) as source, closing(sqlite3.connect(partial)) as target:
                source.backup(target)
            # Files are stored before their rows and never change, so all that the snapshot names is there by now.
            for folder in (home.originals, home.adjustments):
                _copy_durably(folder, destination / folder.name)
            # The database comes last: a backup that was cut short does not look like a home folder.
            publish(partial, copy.database)
    except (OSError, sqlite3.Error) as error:
        raise StorageError(f"Cannot write the backup to {destination}: {error}") from error


def _copy_durably(folder: Path, target: Path) -> None:
    target.mkdir(exist_ok=True)
    for path in folder.iterdir():
        if path.is_dir():
            _copy_durably(path, target / path.name)
        elif not path.name.startswith("."):  # A hidden file is still being written, and no row names it.
            shutil.copyfile(path, target / path.name)
            sync_file(target / path.name)
            shutil.copystat(path, target / path.name)
    sync_folder(target)
