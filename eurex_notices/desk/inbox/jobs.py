"""What runs inside worker processes. The parser is imported there, and never by the process that hands out jobs."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from eurex_notices.desk.home import SAMPLES
from normalize.schema import Notice

_MORE_PATIENCE = 4


@dataclass(frozen=True)
class Reading:
    notice: Notice
    text: str
    rotations: list[int]


def read(path: Path, known_isins: Collection[str], again: bool) -> Reading:
    """A page may have timed out the first time, so another reading gives each page longer."""
    from eurex_notices.reading import parse_document
    from extract.files import read_document
    from extract.options import ReadOptions

    options = ReadOptions()
    if again:
        options = replace(options, page_timeout=options.page_timeout * _MORE_PATIENCE)
    document = read_document(path, options)
    notice = parse_document(document, known_isins=known_isins)
    return Reading(notice, document.text, [page.rotation for page in document.pages])


def warm_up() -> None:
    """Load the parser, its vocabulary and the calendar before the first file arrives."""
    read(SAMPLES / "notice.pdf", (), again=False)


def render(path: Path, number: int, rotation: int) -> bytes:
    from extract.render import render_page

    return render_page(path, number, rotation, width=1600)
