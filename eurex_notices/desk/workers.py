"""A process that stays warm between jobs, under limits of time and memory, and is replaced when it breaks them."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar, cast

from eurex_notices.desk import limits
from eurex_notices.desk.errors import DeskError
from eurex_notices.threads import use_one_thread
from extract.errors import UnreadableFileError, is_out_of_memory

Result = TypeVar("Result")

_START_SECONDS = 120


class JobFailedError(DeskError):
    http_status = 422
    code = "failed"


class WorkerDiedError(JobFailedError):
    """The process ended without an answer, which need not be the job's fault."""


@dataclass(frozen=True)
class WorkerLimits:
    seconds: float = limits.READ_SECONDS
    megabytes: int = limits.WORKER_MEMORY_MEGABYTES


class Worker:
    """Runs one job at a time; callers on other threads wait their turn."""

    def __init__(self, bounds: WorkerLimits, warm_up: Callable[[], None] | None = None) -> None:
        self._bounds = bounds
        self._warm_up = warm_up
        self._turn = threading.RLock()
        self._running: tuple[BaseProcess, Connection] | None = None
        self.closed = False

    def start(self) -> Connection:
        with self._turn:
            if self.closed:
                raise WorkerDiedError("The desk is shutting down")
            if self._running and self._running[0].is_alive():
                return self._running[1]
            self._discard()
            # A forked child would inherit the server's threads' locks, its sockets and its file locks.
            context = multiprocessing.get_context("spawn")
            ours, theirs = context.Pipe()
            process = context.Process(target=_work, args=(theirs, self._bounds, self._warm_up))
            process.start()
            theirs.close()
            self._running = process, ours
            self._receive(ours, _START_SECONDS)
            return ours

    def call(self, function: Callable[..., Result], *arguments: Any) -> Result:
        """`function` must be importable by its name. Whatever goes wrong in it is raised here as a DeskError."""
        with self._turn:
            connection = self.start()
            with suppress(OSError):  # A dead process shows when its answer is read.
                connection.send((function, arguments))
            answer = self._receive(connection, self._bounds.seconds)
            if isinstance(answer, MemoryError):
                self._discard()
                raise JobFailedError(f"Needed more than the limit of {self._bounds.megabytes} MB of memory")
            if isinstance(answer, DeskError):
                raise answer
            return cast(Result, answer)

    def close(self) -> None:
        self.closed = True
        while not self._turn.acquire(timeout=0.05):
            if running := self._running:
                _kill(running[0])
        self._discard()
        self._turn.release()

    def _receive(self, connection: Connection, seconds: float) -> Any:
        try:
            if connection.poll(seconds):
                return connection.recv()
        except (EOFError, OSError):
            raise WorkerDiedError(f"The work on it broke off (status {self._discard()}). Try again") from None
        self._discard()
        raise JobFailedError(f"Took longer than the limit of {seconds:g} seconds")

    def _discard(self) -> int | None:
        if self._running is None:
            return None
        (process, connection), self._running = self._running, None
        _kill(process)
        process.join()
        connection.close()
        return process.exitcode


def _kill(process: BaseProcess) -> None:
    if sys.platform != "win32" and process.pid and process.exitcode is None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _work(connection: Connection, bounds: WorkerLimits, warm_up: Callable[[], None] | None) -> None:
    _confine(bounds)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if warm_up:
        with suppress(Exception):  # The first job will meet the same failure, and report it.
            warm_up()
    with suppress(EOFError, OSError):
        connection.send(None)
        while True:
            connection.send(_attempt(*connection.recv()))


def _attempt(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    try:
        return function(*arguments)
    except DeskError as error:
        return error
    except Exception as error:
        if is_out_of_memory(error):
            return MemoryError()
        if isinstance(error, UnreadableFileError):
            return JobFailedError(str(error)[:1].upper() + str(error)[1:])
        first_line = str(error).partition("\n")[0][:300]
        return JobFailedError(f"Failed unexpectedly ({type(error).__name__}: {first_line})")


def _confine(bounds: WorkerLimits) -> None:
    use_one_thread()
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        return
    import resource

    # A group of its own: Ctrl-C does not reach it, and a Tesseract that it started dies with it.
    os.setsid()
    # Unlike RLIMIT_AS, this leaves out the address space that libraries map or reserve and never write to.
    with suppress(ValueError, OSError):  # Already lower, or not supported.
        resource.setrlimit(resource.RLIMIT_DATA, (bounds.megabytes * limits.MEGABYTE,) * 2)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
