"""The inbox at work: for ever under `serve`, for one pass under `ingest`."""

import logging
import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

import watchfiles

from eurex_notices.desk import clock
from eurex_notices.desk.chores import Chores
from eurex_notices.desk.inbox import jobs
from eurex_notices.desk.inbox.folder import InboxFolder, Patience
from eurex_notices.desk.inbox.intake import Arrival, Intake
from eurex_notices.desk.inbox.reader import ReadJob, read_next, unread
from eurex_notices.desk.outbox import flush_outbox
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.files import display_name, remove_abandoned
from eurex_notices.desk.store.tables import StoredDocument
from eurex_notices.desk.workers import Worker, WorkerLimits

log = logging.getLogger(__name__)

_SWEEP_MILLISECONDS = 500
_IDLE_SECONDS = 0.2
_RETRY_SECONDS = 3.0
_STALLED_AFTER = timedelta(minutes=15)


@dataclass(frozen=True)
class InboxOptions:
    folder: Path | None = None
    workers: int = min(os.cpu_count() or 1, 4)
    limits: WorkerLimits = field(default_factory=WorkerLimits)
    patience: Patience = field(default_factory=Patience)
    read: ReadJob = jobs.read
    warm_up: Callable[[], None] | None = jobs.warm_up


class InboxService:
    def __init__(self, store: Store, options: InboxOptions) -> None:
        self._store = store
        self._options = options
        self.intake = Intake(store, InboxFolder(options.folder or store.home.inbox, options.patience))
        self._workers = [Worker(options.limits, options.warm_up) for _ in range(options.workers)]
        self._chores = Chores()
        self._stop = self._chores.stopping
        self._swept_at = self._read_at = clock.now()
        self._waiting_since: dict[Path, datetime] = {}
        remove_abandoned(store.home)

    def problems(self) -> list[str]:
        """What an operator must mend; each is tried again by itself."""
        stuck = [f"{name} stays in the inbox. {reason}" for name, reason in self.intake.stuck.items()]
        return [*self._chores.failures(), *stuck]

    def stalls(self) -> list[str]:
        """The problems, and what hangs without failing. It is for a service that has been started."""
        now, found = clock.now(), self.problems()
        if now - self._swept_at > _STALLED_AFTER:
            found.append("The inbox folder has stopped answering. Look at its disk or share.")
        # A worker that dies is given the same file once more.
        if now - self._read_at > _STALLED_AFTER + timedelta(seconds=2 * self._options.limits.seconds):
            found.append("No document is being read any more. Restart the desk.")
        waiting = [path for path, since in self._waiting_since.items() if now - since > _STALLED_AFTER]
        return found + [f"{display_name(path.name)} stays in the inbox. It is still being written" for path in waiting]

    def start(self) -> None:
        self._chores.spawn(self._watch)
        for worker in self._workers:
            self._chores.spawn(partial(self._keep_reading, worker, lambda _document: None, warm=True))

    def stop(self) -> None:
        self._stop.set()
        for worker in self._workers:
            worker.close()
        self._chores.join()

    def take_all(self) -> Iterator[Arrival]:
        """Take in what lies in the inbox, waiting a while for files that are still being written."""
        deadline = None
        while True:
            for arrival in self.intake.sweep():
                deadline = None
                yield arrival
            deadline = deadline or time.monotonic() + self._options.patience.cut_short + 1
            if not self.intake.waiting or time.monotonic() > deadline:
                break
            time.sleep(_IDLE_SECONDS / 2)
        self.intake.stuck |= {display_name(path.name): "It is still being written" for path in self.intake.waiting}

    def read_all(self, on_read: Callable[[StoredDocument], None]) -> None:
        """Return when no document is left unread, by this instance or another, or when the store fails."""
        for worker in self._workers:
            self._chores.spawn(partial(self._keep_reading, worker, on_read, warm=False))
        while not self._chores.failures() and unread(self._store, 1):
            time.sleep(_IDLE_SECONDS / 4)
        self._chores.guarded("outbox", partial(flush_outbox, self._store))

    def _watch(self) -> None:
        """Events only hasten a sweep. The timeout sweeps anyway, since network shares send none."""
        while not self._stop.is_set():
            self._sweep()
            # The folder is gone, or the system has no watches left.
            with suppress(OSError, RuntimeError):
                for _changes in watchfiles.watch(
                    self.intake.folder.path,
                    watch_filter=None,
                    debounce=_SWEEP_MILLISECONDS,
                    rust_timeout=_SWEEP_MILLISECONDS,
                    yield_on_timeout=True,
                    stop_event=self._stop,
                ):
                    self._sweep()
            self._stop.wait(_SWEEP_MILLISECONDS / 1000)

    def _sweep(self) -> None:
        self._chores.guarded("intake", self._take_what_is_whole)
        self._chores.guarded("outbox", partial(flush_outbox, self._store))

    def _take_what_is_whole(self) -> None:
        for arrival in self.intake.sweep():
            log.info("%s: %s %d", arrival.file, "duplicate of" if arrival.duplicate else "document", arrival.id)
            self._swept_at = clock.now()
            if self._stop.is_set():
                return
        self._swept_at = clock.now()
        self._waiting_since = {path: self._waiting_since.get(path, self._swept_at) for path in self.intake.waiting}

    def _keep_reading(self, worker: Worker, on_read: Callable[[StoredDocument], None], warm: bool) -> None:
        def read_one() -> None:
            if warm:
                worker.start()
            if document := read_next(self._store, worker, self._options.read):
                on_read(document)
            else:
                self._stop.wait(_IDLE_SECONDS)
            self._read_at = clock.now()

        while not self._stop.is_set():
            if not self._chores.guarded(f"reading {id(worker)}", read_one):
                self._stop.wait(_RETRY_SECONDS)
