"""Parses many files, in order, on as many cores as pay off. One bad file stops nothing."""

import os
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from eurex_notices.threads import use_one_thread
from extract.errors import UnreadableFileError
from normalize.schema import Notice

# Below this many bytes in all, starting the processes takes longer than the work.
_WORTH_A_POOL = 500_000


@dataclass(frozen=True)
class Outcome:
    file: str
    notice: Notice | None = None
    error: str | None = None


def documents_in(name: str) -> list[str]:
    """A folder's files at any depth, without hidden ones and expectations. Any other name stands for itself."""
    folder = Path(name)
    if not os.path.isdir(name):  # noqa: PTH112 - unlike Path.is_dir, it never raises
        return [name]
    files = [
        str(path)
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and path.suffix.lower() not in (".json", ".md")
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    return files or [name]


def parse_many(files: Sequence[str], jobs: int = 0) -> Iterator[Outcome]:
    if not jobs:
        is_large = sum(os.path.getsize(file) for file in files if os.path.isfile(file)) > _WORTH_A_POOL  # noqa: PTH113, PTH202
        jobs = min(_usable_cores(), 8) if is_large else 1
    if min(jobs, len(files)) < 2:
        yield from map(parse_one, files)
        return
    done = 0
    while done < len(files):
        try:
            for outcome in _in_processes(files[done:], jobs):
                done += 1
                yield outcome
        except BrokenProcessPool:
            yield _alone(files[done])
            done += 1


def parse_one(file: str) -> Outcome:
    from eurex_notices.reading import parse  # slow to import, so each process does it for itself

    try:
        if os.path.isdir(file):  # noqa: PTH112
            return Outcome(file, error="the folder holds no documents")
        return Outcome(file, parse(file))
    except UnreadableFileError as error:
        return Outcome(file, error=str(error))
    except Exception as error:
        return Outcome(file, error=f"a fault in eurex-notices stopped the reading ({error!r}); please report it")


def _in_processes(files: Sequence[str], jobs: int) -> Iterator[Outcome]:
    """Keeps only a few results waiting, so that memory stays flat however long the list is."""
    with ProcessPoolExecutor(jobs, initializer=use_one_thread) as pool:
        futures = (pool.submit(parse_one, file) for file in files)
        waiting = deque(islice(futures, jobs * 8))
        while waiting:
            yield waiting.popleft().result()
            waiting.extend(islice(futures, 1))


def _alone(file: str) -> Outcome:
    """After a process died, tells whether this file killed it."""
    try:
        return next(_in_processes([file], 1))
    except BrokenProcessPool:
        return Outcome(file, error="reading it crashed the process; the file is probably damaged")


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
