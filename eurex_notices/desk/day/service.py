"""The day's chores: for ever under `serve`, once under `ingest`."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from eurex_notices.desk import clock
from eurex_notices.desk.chores import Chores
from eurex_notices.desk.day.book_folder import BookFolder
from eurex_notices.desk.day.previews import refresh_listed
from eurex_notices.desk.day.release_files import deliver_releases
from eurex_notices.desk.inbox.folder import InboxFolder, Patience
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import BookVersion
from eurex_notices.desk.workers import Worker

_IDLE_SECONDS = 0.5
_RETRY_SECONDS = 3.0
_PREVIEWS_AT_ONCE = 5


class DayService:
    def __init__(self, store: Store, worker: Worker, patience: Patience, folder: Path | None = None) -> None:
        self._store, self._worker = store, worker
        self.books = BookFolder(store, worker, InboxFolder(folder or store.home.books, patience))
        self._chores = Chores()

    def problems(self) -> list[str]:
        return self._chores.failures()

    def start(self) -> None:
        """Each has a thread of its own, so that a large book holds up nothing else."""
        for task, step, pause in (
            ("books", self.books.sweep, _IDLE_SECONDS),
            ("previews", partial(self._preview, _PREVIEWS_AT_ONCE), _IDLE_SECONDS),
            ("releases", partial(deliver_releases, self._store), _IDLE_SECONDS),
        ):
            self._chores.spawn(partial(self._repeat, task, step, pause))

    def stop(self) -> None:
        self._chores.stopping.set()
        self._worker.close()
        self._chores.join()

    def run_once(self) -> list[BookVersion]:
        """Returns the books that were taken or set aside."""
        taken: list[BookVersion] = []
        deadline = time.monotonic() + self.books.folder.patience.cut_short + 1
        while self._chores.guarded("books", lambda: taken.extend(self.books.sweep())):
            if not self.books.is_waiting or time.monotonic() > deadline:
                break
            time.sleep(_IDLE_SECONDS / 5)
        self._chores.guarded("previews", self._preview)
        self._chores.guarded("releases", partial(deliver_releases, self._store))
        return taken

    def _preview(self, limit: int | None = None) -> None:
        refresh_listed(self._store, self._worker, clock.today(), limit)

    def _repeat(self, task: str, step: Callable[[], object], pause: float) -> None:
        while not self._chores.stopping.wait(pause if self._chores.guarded(task, step) else _RETRY_SECONDS):
            pass
