"""From a file as it arrives, be it a mail, an archive or several notices in one, to each notice that it holds."""

from collections.abc import Collection
from functools import partial
from pathlib import Path

from eurex_notices.arrivals.contents import Contents, read_contents
from eurex_notices.garbage import collected_rarely
from eurex_notices.reading import parse_document
from extract.language.tagging import Learned
from extract.options import ReadOptions
from normalize.schema import Notice

__all__ = ["Contents", "contents_of", "parse", "parse_all"]


def parse(path: str | Path, *, known_isins: Collection[str] = (), options: ReadOptions | None = None) -> Notice:
    """Read a PDF, image, text, web page, mail or zip. Raises UnreadableFileError, whose message names the cause.

    Of a file that holds several notices this gives the first, with the warning `several_notices`.
    """
    with collected_rarely():  # until the words are freed
        return contents_of(path, known_isins=known_isins, options=options).first()


def parse_all(
    path: str | Path, *, known_isins: Collection[str] = (), options: ReadOptions | None = None
) -> list[Notice]:
    """Every notice in the file. Raises UnreadableFileError if any of them cannot be read."""
    with collected_rarely():
        return contents_of(path, known_isins=known_isins, options=options).every()


def contents_of(
    path: str | Path, *, known_isins: Collection[str] = (), options: ReadOptions | None = None, learned: Learned = ()
) -> Contents:
    read = partial(parse_document, known_isins=known_isins, learned=learned)
    with collected_rarely():
        return read_contents(Path(path), options or ReadOptions(), read)
