"""How a book writes figures and dates, as far as its cells prove it."""

import calendar
import datetime
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache

from eurex_notices.books.dates import DateOrder, order_shown
from eurex_notices.books.numbers import Mark, mark_shown

_ROWS_AT_LEAST, _ROWS_AT_MOST = 2000, 100_000


def mark_in_use(figures: Iterable[Sequence[str]], delimiter: str | None) -> Mark | None:
    """From each row's figures. None if they show both marks, or neither and the delimiter is no clue."""
    marks, has_commas = set[Mark | None](), False
    for count, texts in enumerate(figures):
        for text in texts:
            if type(text) is str and ("." in text or "," in text):
                marks.add(mark_shown(text))
                has_commas |= "," in text
        if count >= _ROWS_AT_LEAST and (marks - {None} or (count >= _ROWS_AT_MOST and delimiter)):
            break
    if shown := marks - {None}:
        return shown.pop() if len(shown) == 1 else None
    if delimiter is None:
        return None if marks else "."  # a workbook's numbers have a point
    return "." if delimiter == "," and not has_commas else None


def order_in_use(dates: Iterable[Sequence[str]]) -> DateOrder | None:
    shown = lru_cache(maxsize=50_000)(order_shown)
    orders = {shown(text) for texts in dates for text in texts} - {None}
    return orders.pop() if len(orders) == 1 else None


def are_months_as_days(expiries: Iterable[str], read: Callable[[str], str | None]) -> bool:
    """A spreadsheet turns Jun-25 into the first of June. Only weekly and flexible series expire on such a day."""
    days = set()
    for text in expiries:
        with suppress(ValueError):
            days.add(datetime.date.fromisoformat(read(text) or ""))
    return all(day.day == 1 for day in days) and any(day.weekday() != calendar.FRIDAY for day in days)
