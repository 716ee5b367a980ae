"""Takes the nightly book from its folder. A file leaves only once it stands, or is recorded as set aside."""

import logging
from pathlib import Path

from sqlalchemy import select

from eurex_notices.desk.day.standing import set_book
from eurex_notices.desk.day.versions import GIVEN
from eurex_notices.desk.errors import InvalidInputError, StorageError, TooLargeError
from eurex_notices.desk.inbox.folder import InboxFolder
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import BookVersion
from eurex_notices.desk.store.files import check_size, display_name, keep_original
from eurex_notices.desk.store.records import SYSTEM
from eurex_notices.desk.workers import JobFailedError, Worker, WorkerDiedError

log = logging.getLogger(__name__)


class BookFolder:
    def __init__(self, store: Store, worker: Worker, folder: InboxFolder) -> None:
        self._store, self._worker, self.folder = store, worker, folder
        self.is_waiting = False

    def sweep(self) -> list[BookVersion]:
        """Oldest first, and no further than a file that is not whole, so that the latest one stands in the end."""
        if not self.folder.path.is_dir():
            raise StorageError(f"The book folder {self.folder.path} cannot be reached")
        taken, self.is_waiting = [], False
        with self._store.storage_errors(), self._store.lock("book-folder"):
            for path, mark in sorted(self.folder.scan(), key=lambda entry: entry[1].modified):
                try:
                    check_size(mark.size)
                    if not self.folder.is_whole(path, mark):
                        self.is_waiting = True
                        break
                    arrival = f"{display_name(path.name)}:{mark.inode}:{mark.size}:{mark.modified}"
                    if arrival != self._last_arrival():
                        taken.append(self._take(path, arrival))
                    self.folder.remove(path, mark)
                except FileNotFoundError:
                    continue
                except (OSError, TooLargeError) as error:
                    cause = getattr(error, "strerror", None) or error
                    raise StorageError(f"{display_name(path.name)} stays in the book folder. {cause}") from error
            self.folder.tidy()
        return taken

    def _last_arrival(self) -> str | None:
        """Taken again after a crash, that file would replace a book that has been released since."""
        query = select(BookVersion.arrival).where(BookVersion.arrival.is_not(None)).order_by(BookVersion.id.desc())
        with self._store.read() as session:
            return session.scalar(query.limit(1))

    def _take(self, path: Path, arrival: str) -> BookVersion:
        with path.open("rb") as source:
            try:
                version = set_book(self._store, self._worker, source, path.name, SYSTEM, arrival=arrival)
            except (InvalidInputError, JobFailedError) as error:
                if isinstance(error, WorkerDiedError) and self._worker.closed:
                    raise
                source.seek(0)
                sha256, name = keep_original(self._store.home, source), display_name(path.name)
                version = BookVersion(sha256=sha256, file=name, source=GIVEN, given_by=SYSTEM, problem=str(error))
                version.arrival = arrival
                with self._store.write() as session:
                    session.add(version)
        log.info("%s: %s", version.file, version.problem or "the standing book")
        return version
