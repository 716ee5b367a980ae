"""Which column of a book is which: by its heading, by what it holds, or because the user says so."""

import re
from collections.abc import Mapping, Sequence

from eurex_notices.books import column_contents as contents
from eurex_notices.books.column_contents import Sample, bears_out
from eurex_notices.books.errors import BookError, column_letter
from eurex_notices.books.headings import (
    ADJUSTED_COLUMNS,
    FIGURE_COLUMNS,
    HEADINGS,
    HOLDER,
    KNOWN,
    LOOK_ALIKES,
    LOOSE,
    SYMBOLS,
    UNRELATED_FIGURE,
)
from eurex_notices.books.numbers import bare
from eurex_notices.books.words import simplified

__all__ = ["ADJUSTED_COLUMNS", "FIGURE_COLUMNS", "HEADINGS", "ColumnNames", "look_alikes"]


class ColumnNames:
    """`named` maps a column's name to its heading in this book, or to "" where the book has no such column.

    The account may be several headings, joined by +.
    """

    def __init__(self, named: Mapping[str, str] | None = None) -> None:
        self.named = {_column_name(name): heading.strip() for name, heading in (named or {}).items()}
        self._given = {_key(heading): name for name, heading in self.named.items() if heading}
        if len(self._given) < sum(map(bool, self.named.values())):
            raise BookError("--column names one heading for two columns")
        self._holders = [_key(part) for part in self.named.get("account", "").split("+") if part.strip()]

    def meaning(self, heading: str) -> tuple[str, int]:
        """The column that a heading names, and its rank among that column's headings."""
        if column := self._given.get(_key(heading)):
            return column, -1
        if _key(heading) in self._holders:
            return ("account", -1) if _key(heading) == self._holders[0] else ("", 0)
        column, rank = KNOWN.get(simplified(heading), ("", 0))
        return ("", 0) if column in self.named else (column, rank)

    def score(self, cells: Sequence[str]) -> int:
        """How many known columns a row names; 0 unless the product is among them."""
        columns = {self.meaning(cell)[0] for cell in cells[:1000]} - {""}
        return len(columns) if "product" in columns else 0

    @property
    def no_header(self) -> str:
        if heading := self.named.get("product"):
            return f"no header row was found with a column headed {heading!r}"
        return "no header row was found: a book needs a column headed product or Produkt, or --column product=HEADING"

    def find(self, headings: Sequence[str], row: int, sample: Sample) -> dict[str, int]:
        found: dict[str, tuple[int, int]] = {}
        for index, heading in enumerate(headings):
            column, rank = self.meaning(heading)
            if column == "expiry" and rank >= 0 and contents.are_months(sample(index)):
                column = "expiry_month"
            if column == "type" and rank >= 0 and not bears_out(column, sample(index)):
                column = "" if contents.are_sides(sample(index)) else column
            if not column or (rank >= LOOSE and not bears_out(column, sample(index))):
                continue
            if column == "position" and rank >= 0 and contents.is_no_quantity(sample(index)):
                rank += 2 * LOOSE
            other_rank, other = found.setdefault(column, (rank, index))
            is_twin = rank == other_rank or (column in ADJUSTED_COLUMNS and max(rank, other_rank) < LOOSE)
            if other != index and is_twin and (rank < LOOSE or column in ADJUSTED_COLUMNS):
                both = " and ".join(f"column {column_letter(i)} ({headings[i]})" for i in (other, index))
                raise BookError(f"row {row}: {both} could both be the {column}; rename one, or give --column")
            found[column] = min(found[column], (rank, index))
        if absent := [heading for name, heading in self.named.items() if heading and name not in found]:
            raise BookError(f"row {row}: no column is headed {absent[0]!r}")
        if found.get("position", (0, 0))[0] >= 2 * LOOSE and {"long", "short"} <= found.keys():
            del found["position"]
        columns = {column: index for column, (_, index) in found.items()}
        self._settle_expiry(columns)
        # A broker's Symbol names the whole series, and the share's ticker stands in a column of its own.
        ticker = next((i for i, heading in enumerate(headings) if simplified(heading) == "underlyingsymbol"), None)
        if ticker is not None and "product" not in self.named and any(map(_names_series, sample(columns["product"]))):
            columns["product"] = ticker
        return columns | contents.told_by_cells(headings, columns, self.named, sample)

    def _settle_expiry(self, columns: dict[str, int]) -> None:
        """A year is part of the expiry only beside a month, and a day only beside both."""
        if "expiry_year" not in columns and "expiry_month" in columns and "expiry_month" not in self.named:
            columns.setdefault("expiry", columns.pop("expiry_month"))
        if "expiry_month" not in columns:
            for column in {"expiry_year", "expiry_day"} - self.named.keys():
                columns.pop(column, None)

    def holders(self, headings: Sequence[str], columns: Mapping[str, int], row: int) -> list[int]:
        """The columns whose headings say who holds a position, the account first."""
        if "account" in self.named:
            keys = list(map(_key, headings))
            parts = [whole] if (whole := _key(self.named["account"])) in keys and whole else self._holders
            if absent := [part for part in parts if part not in keys]:
                raise BookError(f"row {row}: no column is headed {absent[0]!r}")
            return list(map(keys.index, parts))
        others = [i for i, text in enumerate(headings) if HOLDER.search(simplified(text)) and i not in columns.values()]
        return [columns["account"], *others] if "account" in columns else others

    def symbols(self, headings: Sequence[str], columns: Mapping[str, int]) -> list[int]:
        """The columns that may name a series by its strike and version."""
        if "symbol" in self.named:
            return [columns["symbol"]] if "symbol" in columns else []
        return [i for i, heading in enumerate(headings) if simplified(heading) in SYMBOLS and i not in columns.values()]


def look_alikes(headings: Sequence[str], unknown: Sequence[int], sample: Sample) -> dict[str, int]:
    """Unknown columns of figures, by the adjusted column that each resembles; "" for any other with fractions."""
    found: dict[str, int] = {}
    for index in unknown:
        name, cells = simplified(headings[index]), sample(index)
        if not UNRELATED_FIGURE.search(name) and cells and bears_out("strike", cells):
            column = next((column for column, pattern in LOOK_ALIKES.items() if pattern.search(name)), "")
            if column or any(re.search("[.,][0-9]", cell) for cell in cells):
                found.setdefault(column, index)
    return found


def _key(heading: str) -> str:
    return " ".join(heading.casefold().split())


def _column_name(text: str) -> str:
    name = re.sub("[ /-]+", "_", text.strip().lower())
    if name not in HEADINGS:
        raise BookError(f"--column takes one of {', '.join(HEADINGS)}, not {text[:40]!r}")
    return name


def _names_series(text: str) -> bool:
    return not re.fullmatch(r"[\w.]{1,6}", bare(text))
