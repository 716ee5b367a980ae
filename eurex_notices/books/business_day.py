"""The day whose close a book shows, from a column or from the title above its header."""

import datetime
import re
from collections.abc import Callable, Iterator, Sequence

from eurex_notices.books.errors import AmbiguousCellError, CellError
from normalize.schema import Finding

_DATE = re.compile(
    r"(?<![\w.])(\d{4}[-/]\d\d[-/]\d\d|20\d{6}|\d\d?[./-]\d\d?[./-](?:\d\d){1,2}"
    r"|\d\d?\.?[ -]?[^\W\d]{3,9}\.?[ -]?(?:\d\d){1,2}|[^\W\d]{3,9}\.? \d\d?,? \d{4})(?!\d)"
)
_CUE = re.compile(
    r"(\bas.?(of|at)|\bper|\bzum|\bvom|\bcob|\beod|stand|stichtag|geschäftstag|(bewertungs|berichts|bestands)\w+|"
    r"(business|report|reporting|valuation|position|statement).?(date|day)|close of business)( date)?\W*$",
    re.IGNORECASE,
)
_OTHER_DAY = re.compile(
    r"(print|creat|generat|export|\brun|druck|erstell|erzeug|expir|verfall|\bex\b|from|since|seit)\D*$", re.IGNORECASE
)


def business_day(
    days: Sequence[datetime.date], title: str, captions: Sequence[str], read: Callable[[str], str | None]
) -> tuple[datetime.date | None, list[Finding]]:
    """`days` are those in the book's column, in order."""
    if not days:
        try:
            cued = set(_in_title("\n".join([title, *captions]), read, cued=True))
            days = sorted(cued or set(_in_title(title, read, cued=False)))
        except AmbiguousCellError as error:
            return None, [_warning(f"The date in the book's title {error}, or give --as-of.")]
    if len(days) > 1:
        message = f"The book shows several days, from {days[0]} to {days[-1]}. The last is taken as its date"
        return days[-1], [_warning(f"{message}; if they are the days of trades, give --column opened=HEADING.")]
    return (days[0] if days else None), []


def _in_title(title: str, read: Callable[[str], str | None], cued: bool) -> Iterator[datetime.date]:
    for line in title.splitlines():
        for match in _DATE.finditer(line):
            lead = line[: match.start()]
            if _CUE.search(lead) if cued else not (_OTHER_DAY.search(lead) or match[1].isdigit()):
                try:
                    iso = read(match[1]) or ""
                except AmbiguousCellError:
                    raise
                except CellError:
                    continue
                if len(iso) == len("YYYY-MM-DD"):
                    yield datetime.date.fromisoformat(iso)


def _warning(message: str) -> Finding:
    return Finding(code="book_date_unclear", severity="warning", message=message)
