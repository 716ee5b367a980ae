"""What is compared, and what comes of it: positions as they should be, as they are, and their differences."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from engine.comparing.causes import Course
from engine.comparing.contracts import Contract

Kind = Literal["not_adjusted", "wrong_figures", "position", "missing", "new"]
BREAKS: tuple[Kind, ...] = ("not_adjusted", "wrong_figures")
Figures = dict[str, Decimal | int | str | None]


@dataclass(slots=True, eq=False)
class Position:
    row: int
    holder: str
    expiry: str | None
    call_put: str | None
    quantity: Decimal | None
    contract: Contract
    opened: datetime.date | None = None

    def figures(self) -> Figures:
        product, strike, version, size, underlying = self.contract
        series: Figures = {"product": product, "expiry": self.expiry, "call_put": self.call_put, "strike": strike}
        return series | {
            "version": version,
            "contract_size": size,
            "underlying_isin": underlying,
            "position": self.quantity,
        }


@dataclass(slots=True, eq=False)
class Expected:
    """A position of the book before, as the events leave it."""

    position: Position  # with the new contract, and the row of the book before
    old: Contract
    course: Course
    printed: Contract | None = None  # with Eurex's figures where they differ from ours; that is right too
    rest: Decimal | None = None  # the quantity that is lacking, where its series is there

    @property
    def is_changed(self) -> bool:
        return self.old != self.position.contract


@dataclass(frozen=True, slots=True)
class Difference:
    kind: Kind
    row: int | None  # in the book that is checked, with the header as 1
    account: str | None
    expected: Figures | None
    found: Figures | None
    cause: str  # a code
    explanation: str
    event: str | None = None
    before_row: int | None = None
    before: Figures | None = None  # the position in the book before
    earlier_events: tuple[str, ...] = ()  # those that the position goes through before `event`

    @property
    def is_break(self) -> bool:
        """The other kinds may be trades."""
        return self.kind in BREAKS

    def to_json(self) -> dict[str, Any]:
        def text(value: object) -> object:
            if isinstance(value, dict):
                return {name: text(figure) for name, figure in value.items()}
            if isinstance(value, tuple):
                return list(value)
            return f"{value:f}" if isinstance(value, Decimal) else value

        return {name: text(getattr(self, name)) for name in self.__slots__}
