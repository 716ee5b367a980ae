"""Printed dates → date."""

import re
from dataclasses import dataclass
from datetime import date

from extract.language.tokens import AS_DIGITS, Token
from extract.language.vocabulary import vocabulary


@dataclass(frozen=True, slots=True)
class Day:
    value: date
    other: date | None = None
    """The date with day and month swapped, where slashes leave that open."""
    repaired: bool = False
    year_inferred: bool = False


def read_date(token: Token | None, near: date | None = None) -> Day | None:
    """None if there is no such day. A missing year is the one that puts it closest to `near`."""
    if token is None or token.kind != "date":
        return None
    if not token.parts:
        return _read_digits(token)
    months = vocabulary().months
    month = next(months[part.stem] for part in token.parts if part.stem in months)
    printed = [part.text for part in token.parts if part.kind == "number"]
    day, *year = (int(number.translate(AS_DIGITS)) for number in printed)
    repaired = not all(number.isdigit() for number in printed)
    if year:
        found = _valid(year[0], month, day)
        return Day(found, repaired=repaired) if found else None
    if near is None:
        return None
    options = filter(None, (_valid(near.year + shift, month, day) for shift in (-1, 0, 1)))
    closest = min(options, key=lambda option: abs(option - near), default=None)
    return Day(closest, repaired=repaired, year_inferred=True) if closest else None


def _read_digits(token: Token) -> Day | None:
    text = token.text
    first, second, third = map(int, re.split(r"[./-]", text.translate(AS_DIGITS)))
    if "-" in text:
        readings = [_valid(first, second, third)]
    else:
        year = third + 2000 * (third < 100)
        readings = [] if token.has("month_first") else [_valid(year, second, first)]
        readings += [_valid(year, first, second)] if "/" in text and not token.has("day_first") else []
    days = list(dict.fromkeys(filter(None, readings)))
    return Day(days[0], days[1] if len(days) > 1 else None, text != text.translate(AS_DIGITS)) if days else None


def _valid(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if 1990 <= year <= 2100 else None
    except ValueError:
        return None
