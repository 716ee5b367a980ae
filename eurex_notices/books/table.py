"""What CSV files and workbooks have in common once opened: a header and rows of text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from eurex_notices.books import limits
from eurex_notices.books.columns import ColumnNames
from eurex_notices.books.errors import BookError
from normalize.schema import Finding


@dataclass(frozen=True)
class Table:
    header_row: int  # counted from 1, as a spreadsheet shows it
    headings: list[str]
    body: Callable[[], Iterator[list[str]]]  # the rows below the header, as new lists on each call
    delimiter: str | None = None  # None for a workbook
    plain_utf8: bool = True
    findings: tuple[Finding, ...] = ()
    uncalculated: tuple[tuple[int, int], ...] = ()  # formulas without a result: row from 1, column from 0
    title: str = ""  # what stands above the header, a line for each row

    def __post_init__(self) -> None:
        if len(self.headings) > limits.MAX_COLUMNS:
            raise BookError(f"the book has more than {limits.MAX_COLUMNS} columns, which is the limit; export fewer")


def best_header(rows: Iterable[Sequence[str]], names: ColumnNames) -> tuple[int, int]:
    """The score and the index of the row near the top that names the most known columns."""
    scores = [names.score(cells) for cells in islice(rows, limits.MAX_TITLE_ROWS)] or [0]
    return max(scores), scores.index(max(scores))


def title_of(rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(" ".join(filter(None, cells))[:500] for cells in rows)
