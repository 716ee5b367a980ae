"""What a sheet holds beyond its values: number formats, error values, merged cells and uncalculated formulas."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple
from xml.parsers import expat

from eurex_notices.books import limits
from eurex_notices.books.dates import Day
from eurex_notices.books.errors import BookError
from eurex_notices.books.numbers import Exact

TOO_LARGE = "; save the book as CSV, which may be far larger"
TOO_MANY_ROWS = f"the workbook has more than {limits.MAX_XLSX_ROWS:,} rows, which is the limit{TOO_LARGE}"
TOO_MANY_CELLS = f"the workbook has more than {limits.MAX_XLSX_CELLS:,} cells, which is the limit{TOO_LARGE}"
UNPACKS_TOO_LARGE = f"the workbook unpacks to more than the limit allows{TOO_LARGE}"
MOST_ROWS = limits.MAX_XLSX_ROWS + limits.MAX_TITLE_ROWS
BUILT_IN_FORMATS = {17: "mmm-yy"} | dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00")


class Look(NamedTuple):
    """What a number format shows that the value does not say."""

    decimals: int = 0
    digits: int = 0  # with leading zeros
    is_month: bool = False


RowLooks = tuple[tuple[int, Look], ...]  # by column


@dataclass
class Details:
    """Rows and columns count from 0."""

    looks: dict[int, RowLooks] = field(default_factory=dict)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # column, first row, last row
    uncalculated: list[tuple[int, int]] = field(default_factory=list)
    _shared: dict[RowLooks, RowLooks] = field(default_factory=dict)

    def add_looks(self, row: int, looks: RowLooks) -> None:
        looks = self.looks.get(row, ()) + looks
        self.looks[row] = self._shared.setdefault(looks, looks)


@lru_cache(maxsize=1000)
def look_of(number_format: str) -> Look | None:
    code = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", number_format[:255]).partition(";")[0].lower()
    if "m" in code and "y" in code and "d" not in code:
        return Look(is_month=True)
    if re.fullmatch("0[0 -]*0", code):
        return Look(digits=code.count("0"))
    shown = re.search(r"0\.(0{1,20})(?![0e%])", code)
    return Look(decimals=len(shown[1])) if shown else None


def cell_text(value: object, look: Look | None = None) -> str:
    look = look or Look()
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # A spreadsheet keeps 15 digits; what lies beyond is binary noise. Its format shows the trailing zeros.
        number = Decimal(f"{value:.15g}" if isinstance(value, float) else value)
        if not number.is_finite():
            return "#NUM!"
        text = f"{number:.{max(look.decimals, -int(number.as_tuple().exponent), 0)}f}"
        return text.zfill(look.digits) if text.isdigit() and len(text) < look.digits else Exact(text)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    if type(value) is not datetime.date:
        return str(value)
    return f"{value:%Y-%m}" if look.is_month and value.day == 1 else Day(value)


def xml_parser(start: Callable[[str, dict[str, str]], None]) -> expat.XMLParserType:
    """It refuses a document type, whose entities could blow a small file up."""

    def refuse(*_: object) -> None:
        raise BookError("the workbook is damaged: it declares a document type; save it again, or as CSV")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler, parser.buffer_text = start, refuse, True
    return parser


@lru_cache(maxsize=1000)
def local(name: str) -> str:
    """An XML name without its prefix."""
    return name.rpartition(":")[2]
