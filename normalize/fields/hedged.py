"""Warns where the words around a term or the effective date say that it is not simply that figure."""

from collections.abc import Sequence

from extract.mentions.prose.explanations import Item
from extract.mentions.prose.hedges import hedge_of, weekday_of
from normalize.ledger import Ledger
from normalize.schema import Notice

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday")


def warn_of_hedges(notice: Notice, items: Sequence[Item], ledger: Ledger) -> None:
    for path, evidence in ledger.evidence.items():
        if evidence.span and (path == "/effective_date" or path.startswith("/terms/")):
            start, end = evidence.span
            cited = (item for item in items if start <= item.token.start < end)
            if doubt := next(filter(None, (_doubt(item, notice, ledger) for item in cited)), None):
                ledger.warn("ambiguous", path, f"{doubt}. Check the value against its sentence.")


def _doubt(item: Item, notice: Notice, ledger: Ledger) -> str | None:
    printed, day = ledger.raw(item.token), notice.effective_date
    if hedge := hedge_of(item):
        return f"“{printed}” {hedge}"
    named = weekday_of(item)
    if named and day and _WEEKDAYS.index(named.tagged("weekday")[0]) != day.weekday():
        return f"“{printed}” is a {day:%A}, but the text says “{named.text}”"
    return None
