"""Which series a product has after an event, so that a trade in one can be told from a fault."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from engine import rules
from engine.comparing.causes import Course
from engine.comparing.contracts import Contract, Precision, comes_from_standard_strike
from engine.comparing.positions import Expected

_Kind = tuple[int | None, Decimal | None, bool]  # version, size, and whether it is a LEPO


def _kind(contract: Contract) -> _Kind:
    return contract.version, contract.contract_size, contract.strike == rules.LEPO_STRIKE


def _is_plain(contract: Contract) -> bool:
    return bool(contract.strike) and not contract.version and contract.contract_size in (None, *rules.STANDARD_SIZES)


@dataclass
class _Product:
    course: Course
    is_changed: bool = False
    old: set[_Kind] = field(default_factory=set)
    old_strikes: set[tuple[int | None, Decimal | None]] = field(default_factory=set)  # each with its version
    new: dict[_Kind, set[Decimal | None]] = field(default_factory=dict)  # with the strikes that anyone holds


class Listings:
    """Known from all holders' positions. Eurex lists new standard options from the ex date on."""

    def __init__(self, expected: Iterable[Expected], kept: Precision, day: datetime.date | None) -> None:
        self._kept, self._day = kept, day
        self._products: dict[str, _Product] = {}
        for due in expected:
            for code in {due.old.product, due.position.contract.product}:
                product = self._products.get(code) or self._products.setdefault(code, _Product(due.course))
                if due.is_changed:
                    product.is_changed, product.course = True, due.course
                    product.old.add(_kind(due.old))
                    product.old_strikes.add((due.old.version, due.old.strike))
            for contract in filter(None, (due.position.contract, due.printed)):
                self._products[contract.product].new.setdefault(_kind(contract), set()).add(contract.strike)

    def course_of(self, code: str) -> Course | None:
        return product.course if (product := self._products.get(code)) else None

    def _is_kind(self, kind: _Kind, contract: Contract) -> bool:
        like = contract._replace(version=kind[0], contract_size=kind[1])
        return kind[2] == _kind(contract)[2] and not self._kept.differing(like, contract)

    def is_standard(self, contract: Contract) -> bool:
        """Whether it can be an option that was listed since."""
        product = self._products.get(contract.product)
        ex_date = product.course.plan.date if product and product.is_changed else None
        return _is_plain(contract) and not (self._day and ex_date and self._day < ex_date)

    def is_listed(self, contract: Contract) -> bool:
        """Whether there is reason to think that Eurex has such a series."""
        product = self._products.get(contract.product)
        if product is None or self.is_standard(contract):
            return True
        r_factor, strike = product.course.r_factor, contract.strike
        return any(
            strike in strikes or not strike or kind[0] != 1 or comes_from_standard_strike(strike, r_factor)
            for kind, strikes in product.new.items()
            if self._is_kind(kind, contract)
        )

    def is_old(self, contract: Contract) -> bool:
        """Whether it has the version and size of series that the event has changed, and of none that is left."""
        product = self._products.get(contract.product)
        if product is None or self.is_standard(contract) or any(self._is_kind(k, contract) for k in product.new):
            return False
        return _is_plain(contract) or any(self._is_kind(kind, contract) for kind in product.old)

    def is_adjusted_standard(self, contract: Contract) -> bool:
        """Whether the event makes it of a standard option. An earlier event may have given others the same size."""
        product, strike, size = self._products.get(contract.product), contract.strike, contract.contract_size
        if product is None or contract.version != 1 or not strike or not size or (1, strike) in product.old_strikes:
            return False
        r_factor = product.course.r_factor
        has_size = any(abs(standard / r_factor - size) <= Decimal("0.5") for standard in rules.STANDARD_SIZES)
        return r_factor != 1 and has_size and comes_from_standard_strike(strike, r_factor)

    def cannot_exist(self, contract: Contract) -> bool:
        """A version has one size, whoever holds it."""
        product = self._products.get(contract.product)
        if product is None or not product.is_changed or self.is_standard(contract):
            return False
        if any(self._is_kind(kind, contract) for kind in product.new):
            return False
        version, _, is_lepo = _kind(contract)
        is_known = any(kind[0] == version and kind[2] == is_lepo for kind in product.new)
        return version == 0 or not contract.strike or (version is not None and is_known)
