"""Pairs one holder's positions of one product, expiry and side with what they should be: the surest pairs first."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from decimal import Decimal

from engine.comparing.causes import NOT_ADJUSTED, Cause, cause_of
from engine.comparing.contracts import FEWEST_DECIMALS, Contract, Precision
from engine.comparing.listings import Listings
from engine.comparing.positions import Expected, Position
from normalize.formulas import round_half_up

_CANDIDATES = 6  # for one position, those with the nearest strikes
_NEAREST_STRIKES = Decimal("0.002")  # listed ones lie several times further apart
Fault = tuple[Expected, Position, Cause]


def _strike_key(contract: Contract) -> Hashable:
    return contract.strike and round_half_up(contract.strike, FEWEST_DECIMALS)


def is_right(due: Expected, found: Position, kept: Precision) -> bool:
    if not kept.differing(due.position.contract, found.contract):
        return True
    return due.printed is not None and not kept.differing(due.printed, found.contract)


class Pairing:
    """What is left in `expected` and `found` in the end has no counterpart."""

    def __init__(self, expected: list[Expected], found: list[Position], kept: Precision, listings: Listings) -> None:
        self.expected, self.found = dict.fromkeys(expected), dict.fromkeys(found)
        self._kept, self._listings = kept, listings
        self.right: list[Expected] = []
        self.traded: list[tuple[list[Expected], list[Position]]] = []  # the right series in another quantity
        self.faults: list[Fault] = []
        self._pair_exactly()
        if self.expected and self.found:
            self._pair_the_rest()

    def _by_strike(self) -> dict[Hashable, list[Expected]]:
        index: dict[Hashable, list[Expected]] = {}
        for due in self.expected:
            for key in {_strike_key(contract) for contract in (due.position.contract, due.printed) if contract}:
                index.setdefault(key, []).append(due)
        return index

    def _pair_exactly(self) -> None:
        index: dict[Hashable, list[Expected]] = {}
        for key, dues in self._by_strike().items():
            for due in dues:
                index.setdefault((key, due.position.quantity), []).append(due)
        for found in list(self.found):
            dues = index.get((_strike_key(found.contract), found.quantity), [])
            if same := next((d for d in dues if d in self.expected and is_right(d, found, self._kept)), None):
                dues.remove(same)
                del self.expected[same], self.found[found]
                self.right.append(same)

    def _series(self) -> list[tuple[list[Expected], list[Position]]]:
        """The series that both books have, each with its rows."""
        index, by_contract, taken = self._by_strike(), dict[Contract, list[Position]](), set[Expected]()
        for found in self.found:
            by_contract.setdefault(found.contract, []).append(found)
        series = []
        for contract, rows in by_contract.items():
            alike = (due for due in index.get(_strike_key(contract), ()) if due not in taken)
            if dues := [due for due in alike if is_right(due, rows[0], self._kept)]:
                taken.update(dues)
                series.append((dues, rows))
        return series

    def _pair_the_rest(self) -> None:
        present = {due for dues, _ in self._series() for due in dues}
        absent = [due for due in self.expected if due not in present]
        self._pair_faults(absent, lambda due: due.position.quantity, self._is_fault_beside_same_quantity)
        # Lots may have been merged or split, and only some of them adjusted.
        rests = []
        for dues, rows in self._series():
            for due in dues:
                del self.expected[due]
            for row in rows:
                del self.found[row]
            dues[0].rest = total(due.position for due in dues) - total(rows)
            if dues[0].rest:
                rests.append((dues, rows))
            else:
                self.right += dues
        count = len(self.faults)
        self._pair_faults([dues[0] for dues, _ in rests], lambda due: due.rest, self._is_fault_beside_same_quantity)
        explained = {due for due, _, _ in self.faults[count:]}
        self.traded += (series for series in rests if series[0][0] not in explained)
        self._pair_faults(list(self.expected), None, self._is_fault_beside_a_trade)

    def _pair_faults(
        self,
        dues: list[Expected],
        quantity: Callable[[Expected], Decimal | None] | None,
        is_fault: Callable[[Expected, Position, Cause], bool],
    ) -> None:
        """Without `quantity`, any may pair, and a position may have been split into several rows."""
        index: dict[Hashable, list[Expected]] = {}
        for due in dues:
            index.setdefault(quantity and quantity(due), []).append(due)
        faults = [
            (_rank(due, found, cause), due, found, cause)
            for found in self.found
            for due, cause in self._causes(index.get(quantity and found.quantity, ()), found)
            if is_fault(due, found, cause)
        ]
        paired: dict[Expected, Contract] = {}
        for _, due, found, cause in sorted(faults, key=lambda fault: fault[0]):
            is_free = due not in paired or (quantity is None and paired[due] == found.contract)
            if is_free and found in self.found:
                paired[due] = found.contract
                self.expected.pop(due, None)
                del self.found[found]
                self.faults.append((due, found, cause))
        if quantity is None:
            self._drop_lots_of(paired)

    def _drop_lots_of(self, paired: Iterable[Expected]) -> None:
        """Further lots of a series that is reported as a break are not missing as well."""
        reported = {due.old for due in paired}
        self.expected = {due: None for due in self.expected if due.old not in reported}

    def _causes(self, dues: Iterable[Expected], found: Position) -> Iterator[tuple[Expected, Cause]]:
        nearest = sorted(dues, key=lambda due: _distance(due, found))[:_CANDIDATES]
        for due in nearest:
            if not is_right(due, found, self._kept):
                yield due, cause_of(due.old, due.position.contract, found.contract, due.course, self._kept)

    def _is_new_trade(self, due: Expected, found: Position) -> bool:
        day = due.course.plan.date
        return bool(found.opened and day and found.opened >= day) and self._listings.is_listed(found.contract)

    def _is_fault_beside_same_quantity(self, due: Expected, found: Position, cause: Cause) -> bool:
        """Else the holder has moved the position to another series."""
        if self._is_new_trade(due, found):
            return False
        if due.is_changed:
            return cause.is_telling or not self._listings.is_listed(found.contract)
        return cause.is_telling and not self._listings.is_listed(found.contract)

    def _is_fault_beside_a_trade(self, due: Expected, found: Position, cause: Cause) -> bool:
        if self._is_new_trade(due, found) or (not due.is_changed and not cause.is_telling):
            return False
        if cause is NOT_ADJUSTED or cause.steps_done or (due.is_changed and is_quantity_adjusted(due, found)):
            return True
        if due.is_changed and _is_beside(due.position.contract, found.contract):
            return True
        if self._listings.is_listed(found.contract) or self._listings.is_old(found.contract):
            return False
        return cause.is_telling or self._listings.cannot_exist(found.contract)


def _is_beside(right: Contract, found: Contract) -> bool:
    """Whether the strike is too near the right one to be another series of the same adjusted version."""
    if not (right.strike and found.strike and right.version) or found.version != right.version:
        return False
    return 0 < abs(found.strike / right.strike - 1) < _NEAREST_STRIKES


def is_quantity_adjusted(due: Expected, found: Position) -> bool:
    """Other exchanges multiply the position in a split. Eurex never does."""
    old, new, r_factor = due.position.quantity, found.quantity, due.course.r_factor
    is_scaled = bool(old and new and old != new) and abs((old or 0) / r_factor - (new or 0)) < Decimal("0.01")
    return is_scaled and found.contract.strike == due.position.contract.strike


def total(positions: Iterable[Position]) -> Decimal:
    return sum((position.quantity or Decimal(0) for position in positions), Decimal(0))


def _distance(due: Expected, found: Position) -> Decimal:
    strike, right = found.contract.strike or Decimal(0), due.position.contract.strike or Decimal(0)
    return min(abs(strike - near) for near in (right, due.old.strike or Decimal(0), right * due.course.r_factor))


def _rank(due: Expected, found: Position, cause: Cause) -> tuple[bool, bool, Decimal]:
    return cause is not NOT_ADJUSTED, not cause.is_telling, _distance(due, found)
