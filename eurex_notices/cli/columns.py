"""The option --column, which says which of a book's columns is which."""

from collections.abc import Iterable

from eurex_notices.cli.messages import fail


def named_columns(texts: Iterable[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for text in texts:
        name, equals, heading = map(str.strip, text.partition("="))
        if not equals or columns.setdefault(name, heading) != heading:
            fail(f"--column takes NAME=HEADING, and each name once, not {text}")
    return columns
