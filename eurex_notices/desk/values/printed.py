"""Values as documents and spreadsheets print them, in the form that the schema wants. No side effects.

Where print allows two readings, such as `1,742` or `06/03/2025`, both are given, and a reviewer chooses.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date

from extract.isin_shape import ISIN_SHAPE
from normalize.schema import Language

_MONTH_NAMES = (
    "jan(?:uary?)?|jänner",
    "feb(?:ruary?)?",
    "mar(?:ch)?|märz?|mrz|maerz",
    "apr(?:il)?",
    "ma[iy]",
    "jun[ei]?",
    "jul[iy]?",
    "aug(?:ust)?",
    "sep(?:t|tember)?",
    "o[ck]t(?:ober)?",
    "nov(?:ember)?",
    "de[cz](?:ember)?",
)
_MONTH = "|".join(_MONTH_NAMES)
_DAY, _YEAR = "(?P<day>[0-9]{1,2})", "(?P<year>[0-9]{4})"
_DATES = [
    re.compile(rf"(?<![\w.]){pattern}(?![0-9])", re.IGNORECASE)
    for pattern in (
        rf"{_YEAR}-(?P<month>[0-9]{{2}})-{_DAY}",
        rf"{_DAY}[./](?P<month>[0-9]{{1,2}})[./](?P<year>[0-9]{{4}}|[0-9]{{2}})",
        rf"(?P<month>[0-9]{{1,2}})/{_DAY}/{_YEAR}",
        rf"{_DAY}(?:st|nd|rd|th|\.)?[\s-]*(?:of\s)?(?P<month>{_MONTH})\.?[\s,-]*{_YEAR}",
        rf"(?P<month>{_MONTH})\.?\s+{_DAY}(?:st|nd|rd|th)?,?\s+{_YEAR}",
    )
]
NAMED_EXPIRY = re.compile(rf"\b(?P<month>{_MONTH})\.?[ '/-]?(?P<year>(?:20)?[0-9]{{2}})(?![.,]?[0-9])", re.IGNORECASE)
_EXPIRIES = (
    NAMED_EXPIRY,
    re.compile(r"(?<![0-9])(?P<year>20[0-9]{2})[-/](?P<month>[0-9]{1,2})(?![0-9])"),
    re.compile(r"^(?P<year>20[0-9]{2})(?P<month>[0-9]{2})$"),
    re.compile(r"(?<![0-9])(?P<month>[0-9]{1,2})[./](?P<year>20[0-9]{2})(?![0-9])"),
)
_NUMBER = r"[0-9]+(?:[.,'’][0-9]+|[\u00a0\u202f][0-9]{3}\b)*"
_FIGURE = re.compile(rf"(?:(?<![\w.,'’])[-−]?|(?<=EUR|CHF|USD|GB[PpX])){_NUMBER}(?![0-9]|[A-Za-oq-z])")
_CURRENCY_SIGNS = {"€": "EUR", "Euro": "EUR", "£": "GBP", "GBp": "GBX", "pence": "GBX", "Pence": "GBX", "p": "GBX"}
_CURRENCY = re.compile(
    r"(?<![A-Za-z])(?:EUR|CHF|USD|GB[PpX]|SEK|NOK|DKK|PLN|CZK|HUF|CAD|Euro|[Pp]ence|(?<=[0-9])p)(?![A-Za-z])|[€£]"
)
_COMPOUNDS = (
    re.compile(rf"(?:{_CURRENCY.pattern})[ \u00a0]?{_NUMBER}"),
    re.compile(rf"{_NUMBER}[ \u00a0]?(?:{_CURRENCY.pattern})"),
    re.compile(rf"{_NUMBER} ?: ?{_NUMBER}"),
)
_REACH = 40
_ISIN = re.compile(rf"\b{ISIN_SHAPE}\b")
_CODE = re.compile(r"(?<![\w/])((?=[0-9]*[A-Z])[A-Z0-9]{2,5})((?:/[A-Z0-9]{1,5})*)(?!\w)")


def figure_readings(text: str, decimal_mark: str = "") -> list[str]:
    """Of one printed number; none if it is no number. `decimal_mark` settles `1,742`, where it is known."""
    found = re.fullmatch(rf"([-−+]?)({_NUMBER})", text)
    if not found:
        return []
    sign, digits = "-" if found[1] in ("-", "−") else "", re.sub(r"['’\s]", "", found[2])
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", digits):
        fraction, whole = sign + digits.replace(",", "."), sign + digits.replace(digits[-4], "")
        return [fraction, whole] if not decimal_mark else [fraction if digits[-4] == decimal_mark else whole]
    if grouped := re.fullmatch(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?", digits):
        digits = digits.replace(grouped[1], "")
    return [sign + digits.replace(",", ".")] if re.fullmatch(r"[0-9]{1,15}([.,][0-9]{1,15})?", digits) else []


def decimal_mark_of(text: str) -> str:
    """The mark that the figures use which can be read in one way only; empty if there are none, or they differ."""
    sure = (number for number in _FIGURE.findall(_without_dates(text)) if len(figure_readings(number)) == 1)
    marks = {mark[1] for number in sure if (mark := re.search(r"([.,])[0-9]+$", number)) and number.count(mark[1]) == 1}
    return marks.pop() if len(marks) == 1 else ""


def figures_in(text: str, language: Language | None = None) -> list[str]:
    return _once(reading for readings in _figures(text, language) for reading in readings)


def amounts_in(text: str, language: Language | None = None) -> list[dict[str, str | None]]:
    currencies: list[str | None] = [*_once(_CURRENCY_SIGNS.get(sign, sign) for sign in _CURRENCY.findall(text))]
    return [
        {"amount": amount, "currency": currency}
        for amount in figures_in(text, language)
        for currency in currencies or [None]
    ]


def ratios_in(text: str, language: Language | None = None) -> list[dict[str, str]]:
    """Two figures, both ways round: print does not say which is the number held."""
    figures = list(_figures(text, language))
    pairs = [(first, second) for first in figures[0] for second in figures[1]] if len(figures) == 2 else []
    return [{"held": held, "received": received} for pair in pairs for held, received in _both_ways(*pair)]


def dates_in(text: str) -> list[str]:
    days = []
    for found in sorted((found for pattern in _DATES for found in pattern.finditer(text)), key=re.Match.start):
        with suppress(ValueError):
            days.append(date(_year(found), _month(found), int(found["day"])).isoformat())
    return _once(days)


def expiry_of(text: str) -> str | None:
    """`Sep 24`, `09/2024` and their like, as `2024-09`."""
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _EXPIRIES)), None)
    return _expiry(found) if found else None


def expiries_in(text: str) -> list[str]:
    months = (_expiry(found) for pattern in _EXPIRIES for found in pattern.finditer(_without_dates(text)))
    return _once(filter(None, months))


def isins_in_text(text: str) -> list[str]:
    return _once(_ISIN.findall(text))


def codes_in(text: str) -> list[str]:
    """`VVU1/2` is VVU1 and VVU2."""
    codes = []
    for first, rest in _CODE.findall(text):
        codes += [first, *(first[:-1] + more if len(more) == 1 else more for more in rest.split("/")[1:])]
    return _once(code for code in codes if code != "ISIN" and not _CURRENCY.fullmatch(code) and not expiry_of(code))


def widened(span: tuple[int, int], text: str) -> tuple[int, int]:
    """A click meets one word. If that is part of a date, an amount or a ratio, all of it is meant."""
    start, end = span
    piece = text[start:end]
    inner_start, inner_end = end - len(piece.lstrip("([")), start + len(piece.rstrip(")].,;:"))
    for pattern in (*_DATES, *_COMPOUNDS) if len(piece) <= _REACH else ():
        for found in pattern.finditer(text, max(0, start - _REACH), end + _REACH):
            if found.start() <= min(inner_start, inner_end) and max(inner_start, inner_end) <= found.end():
                return found.span()
    return span


def _figures(text: str, language: Language | None) -> Iterator[list[str]]:
    """The readings of each figure, the one that is usual in the language first."""
    for number in _FIGURE.findall(_without_dates(text)):
        usual = figure_readings(number, "," if language == "de" else ".")
        if usual:
            yield _once([*usual, *figure_readings(number)])


def _without_dates(text: str) -> str:
    for pattern in _DATES:
        text = pattern.sub(" ", text)
    return text


def _both_ways(first: str, second: str) -> list[tuple[str, str]]:
    return list(dict.fromkeys([(first, second), (second, first)]))


def _once(values: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(values))


def _year(found: re.Match[str]) -> int:
    return int(found["year"]) + 2000 * (len(found["year"]) == 2)


def _month(found: re.Match[str]) -> int:
    month = found["month"]
    if month.isdecimal():
        return int(month)
    return next(number for number, names in enumerate(_MONTH_NAMES, 1) if re.fullmatch(names, month, re.IGNORECASE))


def _expiry(found: re.Match[str]) -> str | None:
    return f"{_year(found)}-{_month(found):02}" if 1 <= _month(found) <= 12 else None
