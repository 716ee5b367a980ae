"""What CSV and XLSX files have in common once opened: a header and rows of text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from eurex_notices.books import limits
from eurex_notices.books.columns import header_score
from eurex_notices.books.errors import BookError
from normalize.schema import Finding

NO_HEADER = "no header row was found: a book needs a column headed product, Produkt or Product ID"


@dataclass(frozen=True)
class Table:
    header_row: int  # counted from 1, as a spreadsheet shows it
    headings: list[str]
    body: Callable[[], Iterator[list[str]]]  # the rows below the header, as new lists on each call
    delimiter: str | None = None  # None for a workbook
    plain_utf8: bool = True
    findings: tuple[Finding, ...] = ()

    def __post_init__(self) -> None:
        if len(self.headings) > limits.MAX_COLUMNS:
            raise BookError(f"the book has more than {limits.MAX_COLUMNS} columns, which is the limit")


def best_header(rows: Iterable[Sequence[str]]) -> tuple[int, int]:
    """The score and the index of the row near the top that names the most known columns."""
    scores = [header_score(cells) for cells in islice(rows, limits.MAX_TITLE_ROWS)] or [0]
    return max(scores), scores.index(max(scores))
