"""Figures as people and spreadsheets write them: decimal point or comma, grouped thousands, signs and units."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Literal

from eurex_notices.books.errors import AmbiguousCellError, CellError, ErrorValueError

Mark = Literal[".", ","]

BLANKS = frozenset({"", "-", "--", "–", "—", "n/a", "n.a.", "na", "nan", "null", "none", "k.a.", "\\n"})
NOT_AVAILABLE = re.compile(r"\s*#(N/A|NV)\b", re.IGNORECASE)
_ERROR_VALUE = re.compile(
    r"#(N/A\b.*|NV|[A-ZÄÖÜ_/0]+[!?]|#+|ERROR|FEHLER|GETTING_DATA)|(Err|Fehler):\d+", re.IGNORECASE
)
_UNIT = r"(?:[€£$]|EUR|CHF|GBP|GBX|GBp|USD|SEK|NOK|DKK)?"
_NUMBER = re.compile(
    rf"(?P<open>\()?(?P<sign>[-+])?{_UNIT} ?(?P<inner>-)?(?P<digits>[0-9.,][0-9.,' ]*?)"
    rf"(?P<exponent>[eE][-+]?[0-9]{{1,2}})? ?{_UNIT}(?P<trailing>-)?(?(open)\))"
)
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPING: dict[Mark, str] = {".": ",", ",": "."}
_READINGS: dict[Mark, re.Pattern[str]] = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[{group}' ][0-9]{{3}})+)(?:[{mark}]([0-9]*))?")
    for mark, group in _GROUPING.items()
}
_LOOK_ALIKES = str.maketrans({"\u2212": "-", "–": "-", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "})


class Exact(str):
    """The text of a cell that a spreadsheet stores as a number. It has a decimal point, whatever the book's mark."""

    __slots__ = ()


def bare(text: str) -> str:
    """Without padding, or the wrapping that keeps a spreadsheet from converting a value."""
    text = text.strip().strip("\u200b\ufeff")
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def is_error_value(text: str) -> bool:
    """What a spreadsheet shows where a formula has failed."""
    return bool(_ERROR_VALUE.fullmatch(text.strip()))


def refuse_error_value(text: str) -> None:
    if is_error_value(text):
        raise ErrorValueError("is a spreadsheet's error value; mend the formula or type the value, and save the book")


def _parts(text: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(bare(text).translate(_LOOK_ALIKES)) if len(text) < 100 else None


def mark_shown(text: str) -> Mark | None:
    """The decimal mark that a figure proves by its shape alone. 1.000 and 1,742 prove none."""
    parts = None if isinstance(text, Exact) else _parts(text)
    if parts is None or _TWO_READINGS.fullmatch(parts["digits"]):
        return None
    marks = [mark for mark, reading in _READINGS.items() if reading.fullmatch(parts["digits"])]
    return marks[0] if len(marks) == 1 else None


def read_number(text: str, mark: Mark | None) -> Decimal | None:
    """`mark` decides only where the figure's own shape does not."""
    if bare(text).lower() in BLANKS:
        return None
    parts = _parts(text)
    if parts is None or not re.search("[0-9]", parts["digits"]):
        refuse_error_value(text)
        raise CellError("is not a number")
    digits, mark = parts["digits"], "." if isinstance(text, Exact) else mark
    if _TWO_READINGS.fullmatch(digits) and mark is None:
        readings = f"{digits.replace(',', '.')} or {re.sub('[.,]', '', digits)}"
        raise AmbiguousCellError(f"could be {readings}; give --decimal point or --decimal comma")
    match = _READINGS[mark_shown(text) or mark or "."].fullmatch(digits)
    if match is None:
        raise CellError("is not a number")
    sign = "-" if parts["open"] or parts["inner"] or parts["trailing"] or parts["sign"] == "-" else ""
    number = Decimal(f"{sign}0{re.sub('[^0-9]', '', match[1])}.{match[2] or ''}{parts['exponent'] or ''}")
    if number.adjusted() > 11 or int(number.as_tuple().exponent) < -20:
        raise CellError("has too many digits")
    return Decimal(f"{number:f}")


def plain_test(mark: Mark | None) -> Callable[[str], object]:
    """Tells a figure that is only digits and this decimal mark."""
    fraction = rf"(?:[{mark}][0-9]{{1,20}})?" if mark else ""
    return re.compile(rf"[0-9]{{1,12}}{fraction}").fullmatch


def figure_reader(mark: Mark | None) -> Callable[[str], Decimal | None]:
    """Reads strikes, sizes and prices, which are never negative. The plain form takes a short cut."""
    is_plain, has_comma = plain_test(mark), mark == ","

    def read(text: str) -> Decimal | None:
        if is_plain(text):
            return Decimal(text.replace(",", ".") if has_comma else text)
        number = read_number(text, mark) if text else None
        if number is not None and number < 0:
            raise CellError("is negative")
        return number

    return read


def written(figure: Decimal | None) -> str:
    if figure is None:
        return ""
    text = str(figure)
    return text if "E" not in text else f"{figure:f}"
