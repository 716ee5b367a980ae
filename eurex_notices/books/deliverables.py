"""What one contract stands for, as the adjusted book writes it: "100 DE0005439004 + 228 DE000SHA0019"."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from engine import rules
from engine.planning.baskets import Holding
from eurex_notices.books.errors import CellError
from extract.isin_shape import ISIN_SHAPE
from normalize.formulas import ARITHMETIC

_PART = re.compile(r"([0-9]{1,13}(?:[.,][0-9]{1,20})?) (.+)")
_ISIN = re.compile(ISIN_SHAPE)
_UNNAMED = "shares"


def deliverable_text(size: Decimal, holdings: Sequence[Holding], write: Callable[[Decimal], str]) -> str:
    if len(holdings) == 1 and holdings[0].quantity == 1:
        return f"{write(size)} {holdings[0].isin or _UNNAMED}"
    return " + ".join(f"{write(rules.shares_of(size, held.quantity))} {held.label}" for held in holdings)


def read_deliverable(text: str, size: Decimal) -> tuple[Holding, ...]:
    holdings = []
    for part in re.split(r" \+ (?=[0-9])", " ".join(text.split())):
        match = _PART.fullmatch(part)
        if match is None:
            raise CellError("is not a list of shares, such as 100 DE0005439004 + 228 DE000SHA0019")
        quantity = ARITHMETIC.divide(Decimal(match[1].replace(",", ".")), size)
        isin = match[2] if _ISIN.fullmatch(match[2]) else None
        holdings.append(Holding(isin, quantity, None if isin or match[2] == _UNNAMED else match[2]))
    # A single share goes by the size, even if the user has corrected that since.
    return tuple(holdings) if len(holdings) > 1 else (Holding(holdings[0].isin, Decimal(1)),)


def deliverable_parts(size: Decimal | None, holdings: Sequence[Holding]) -> list[dict[str, Any]]:
    """As JSON gives them: whole shares, and the fraction that is settled in cash."""
    parts = []
    for held in holdings:
        if size:
            shares, fraction = rules.delivery(size, held.quantity)
            parts.append(
                {"isin": held.isin, "shares": shares, "cash_fraction": fraction.normalize(), "name": held.name}
            )
    return parts
