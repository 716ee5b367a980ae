"""Spares a reading most runs of Python's cycle collector, which would look at each of its words several times."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# More than a notice of several pages keeps alive. A long file still has its cycles collected.
_OBJECTS_BETWEEN_RUNS = 50_000
_IN_CHARGE = threading.Lock()


@contextmanager
def collected_rarely() -> Iterator[None]:
    """The setting is the whole process's, so only the first of several threads changes it, and puts it back."""
    if not _IN_CHARGE.acquire(blocking=False):
        yield
        return
    youngest, *older = gc.get_threshold()
    try:
        gc.set_threshold(youngest and max(youngest, _OBJECTS_BETWEEN_RUNS), *older)  # 0 switches it off
        yield
    finally:
        gc.set_threshold(youngest, *older)
        _IN_CHARGE.release()
