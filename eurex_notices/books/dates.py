"""Dates as people and spreadsheets write them, to ISO: a day, or a month where no day is given."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from typing import Literal

from eurex_notices.books.errors import AmbiguousCellError, CellError
from eurex_notices.books.numbers import BLANKS, bare, refuse_error_value

DateOrder = Literal["dmy", "mdy"]

_MONTH_NAMES = (
    "january januar jänner; february februar; march märz maerz marz mrz; april; may mai; june juni; july juli; "
    "august; september; october oktober; november; december dezember"
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES.split("; "), 1)
    for name in names.split()
    for length in (3, 4, len(name))
}
_TIME = re.compile(
    r"[t ,;]+[0-9]{1,2}:[0-9]{2}[0-9:.]* ?([ap]m)? ?([a-z]{1,4}|[+-][0-9:]+)?$"
    r"|(?:(?<=[0-9]{8})[t ;-]?|(?<=-[0-9]{2})[t ;])[0-2][0-9][0-5][0-9][0-5][0-9]$"
)
_WEEKDAY = re.compile(r"^(mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*\.?,? ")
_DAY_AND_MONTH = re.compile(r"([0-9]{1,2}) ?([./-]) ?([0-9]{1,2}) ?\2 ?([0-9]{4}|[0-9]{2})")
_MONTH_LETTERS = "fghjkmnquvxz"  # as futures are named: Z25 is December 2025
_MONTH_CODE = re.compile(rf"([{_MONTH_LETTERS}]) ?((?:20)?[0-9]{{2}})")
_SPREADSHEET_EPOCH = date(1899, 12, 30)


class Day(str):
    """The ISO text of a cell that a spreadsheet stores as a date, and that is written back as one."""

    __slots__ = ()


def _tidied(text: str) -> str:
    return _WEEKDAY.sub("", _TIME.sub("", " ".join(bare(text[:60]).lower().split())))


def order_shown(text: str) -> DateOrder | None:
    """The order that a date proves by itself, as 19/03/2021 does."""
    match = _DAY_AND_MONTH.fullmatch(_tidied(text))
    if match is None or (int(match[1]) > 12) == (int(match[3]) > 12):
        return None
    return "dmy" if int(match[1]) > 12 else "mdy"


def read_date(text: str, order: Callable[[], DateOrder | None] = lambda: None) -> str | None:
    """`order` is asked only for a date such as 01/02/2024."""
    refuse_error_value(text)
    text = _tidied(text)
    if text in BLANKS:
        return None
    try:
        year, month, day = _parts(text, order)
        iso = date(year + 2000 if year < 100 else year, month, 1 if day is None else day).isoformat()
    except (ValueError, KeyError, OverflowError) as error:
        raise error if isinstance(error, CellError) else CellError("is not a date") from None
    if not "1990" <= iso < "2200":
        raise CellError("is not a date")
    return iso[:7] if day is None else iso


def _parts(text: str, order: Callable[[], DateOrder | None]) -> tuple[int, int, int | None]:
    if match := _DAY_AND_MONTH.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        known = order_shown(text) or ("dmy" if match[2] == "." or first == second or first > 12 else order())
        if known is None:
            raise AmbiguousCellError("could have the day or the month first; give --date-order dmy or --date-order mdy")
        return (year, second, first) if known == "dmy" else (year, first, second)
    if match := _MONTH_CODE.fullmatch(text):
        return int(match[2]), _MONTH_LETTERS.index(match[1]) + 1, None
    words = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b|(?<=[0-9]{5})[.,]0+$", "", text))
    numbers = [word for word in words if word.isdigit()]
    if len(numbers) < len(words):
        (name,) = (word for word in words if not word.isdigit())
        return _with_month_name(_MONTHS[name], numbers)
    match [len(number) for number in numbers]:
        case [8] | [6]:
            return int(numbers[0][:4]), int(numbers[0][4:6]), int(numbers[0][6:]) if numbers[0][6:] else None
        case [5]:
            day = _SPREADSHEET_EPOCH + timedelta(days=int(numbers[0]))
            return day.year, day.month, day.day
        case [4, _, _]:
            return int(numbers[0]), int(numbers[1]), int(numbers[2])
        case [4, _]:
            return int(numbers[0]), int(numbers[1]), None
        case [_, 4] | [_, 2] if int(numbers[1]) > 12:
            return int(numbers[1]), int(numbers[0]), None
    raise CellError("is not a date")


def _with_month_name(month: int, numbers: list[str]) -> tuple[int, int, int | None]:
    if not numbers:
        raise CellError("is not a date")
    if len(numbers) == 1:
        return int(numbers[0]), month, None
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return int(year), month, int(day)
