"""The desk's one clock, so that a test can play a year."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime

_sources: list[Callable[[], datetime]] = [lambda: datetime.now(UTC)]


def now() -> datetime:
    return _sources[-1]().astimezone(UTC)


def today() -> date:
    return now().astimezone().date()


@contextmanager
def set_to(source: Callable[[], datetime]) -> Iterator[None]:
    """For all threads of this process."""
    _sources.append(source)
    try:
        yield
    finally:
        _sources.pop()
