"""Opens a home folder's database, migrating it if need be, and hands out transactions."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock
from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DBAPIError, IntegrityError
from sqlalchemy.orm import Session

from eurex_notices.desk.errors import StorageError
from eurex_notices.desk.home import SCHEMA_REVISION, Home
from eurex_notices.desk.store.revision import stored_revision

MIGRATIONS = Path(__file__).with_name("migrations")
_BUSY_SECONDS = 30


class Store:
    def __init__(self, home: Home) -> None:
        self.home = home
        self.before_commit: list[Callable[[Session], None]] = []
        """For the layers above, to keep what they derive in step with every change."""
        self.engine = _create_engine(home.database)
        self._writer = self.engine.execution_options(begin="BEGIN IMMEDIATE")
        with self.storage_errors():
            home.create()
            with self.lock("schema"):
                self._bring_up_to_date()

    @contextmanager
    def read(self) -> Iterator[Session]:
        with self.storage_errors(), Session(self.engine) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """Takes the write lock at once: SQLite fails, without waiting, a reader that turns writer too late."""
        with self.storage_errors(), Session(self._writer, expire_on_commit=False) as session, session.begin():
            yield session
            for step in self.before_commit:
                step(session)

    def lock(self, name: str) -> FileLock:
        """Excludes other threads and instances, and is freed by the system if its holder dies."""
        return FileLock(self.home.scratch / f"{name}.lock")

    @contextmanager
    def storage_errors(self) -> Iterator[None]:
        try:
            yield
        except IntegrityError:
            raise
        except (DBAPIError, sqlite3.Error, OSError) as error:
            cause = getattr(error, "orig", None) or getattr(error, "strerror", None) or error
            raise StorageError(f"Cannot use the home folder {self.home.root}: {cause}") from error

    def close(self) -> None:
        self.engine.dispose()

    def _bring_up_to_date(self) -> None:
        if not self.home.database.exists():
            self.home.database.touch(mode=0o600)
        with closing(sqlite3.connect(self.home.database, timeout=_BUSY_SECONDS)) as connection:
            connection.execute("PRAGMA journal_mode = WAL")
            revision = stored_revision(connection)
        if revision != SCHEMA_REVISION:
            self._migrate(revision)

    def _migrate(self, revision: str | None) -> None:
        from alembic import command
        from alembic.config import Config
        from alembic.script import ScriptDirectory

        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        if revision is not None and revision not in known:
            raise StorageError(f"{self.home.root} was written by a newer eurex-notices: upgrade to open it")
        with self._writer.begin() as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, "head")


def _create_engine(database: Path) -> Engine:
    engine = create_engine(
        URL.create("sqlite", database=str(database)), connect_args={"timeout": _BUSY_SECONDS}, max_overflow=-1
    )

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: Any) -> None:
        # Left to itself, sqlite3 begins no transaction for a SELECT or for DDL.
        connection.isolation_level = None
        connection.execute("PRAGMA foreign_keys = ON")
        # In WAL mode, NORMAL may lose the last commit at a power cut, when its file has already left the inbox.
        connection.execute("PRAGMA synchronous = FULL")
        # On macOS a plain fsync stops at the drive's cache.
        connection.execute("PRAGMA fullfsync = ON")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql(connection.get_execution_options().get("begin", "BEGIN"))

    return engine
