"""How many decimals a system keeps, as its books show."""

from collections.abc import Sequence
from decimal import Decimal

from engine import rules
from engine.comparing.contracts import FEWEST_DECIMALS, SIZE_DECIMALS, Precision, decimals_kept
from engine.comparing.positions import Expected, Position


def precision_of(
    expected: Sequence[Expected],
    found: Sequence[Position],
    other_sizes: dict[str, set[Decimal | None]],
) -> Precision:
    contracts = {position.contract for position in found}
    size = min(decimals_kept({contract.contract_size for contract in contracts}), SIZE_DECIMALS)
    olds = {(due.old.contract_size, due.course) for due in expected}
    earlier = decimals_kept({*(old for old, _ in olds), *(size for sizes in other_sizes.values() for size in sizes)})
    if (coarse := _coarse_decimals(expected, {contract.contract_size for contract in contracts})) is not None:
        size = earlier = coarse
    factors = [course.r_factor for old, course in olds if _may_be_shortened(old, earlier)]
    slack = Decimal(1).scaleb(-earlier) / min(factors) + Decimal(1).scaleb(-size) / 2 if factors else Decimal(0)
    return Precision(decimals_kept({contract.strike for contract in contracts}), size, slack)


def _may_be_shortened(size: Decimal | None, decimals: int) -> bool:
    return bool(size and size not in rules.STANDARD_SIZES and (size % 1 or not decimals) and decimals < SIZE_DECIMALS)


def _coarse_decimals(expected: Sequence[Expected], found: set[Decimal | None]) -> int | None:
    """For a system that keeps one decimal of a size, or none. The book before must bear out that it keeps none."""
    decimals = max((rules.decimals_of(size) for size in found if size), default=FEWEST_DECIMALS)
    if decimals >= FEWEST_DECIMALS:
        return None
    pairs = {(due.old.contract_size, due.position.contract.contract_size) for due in expected}
    sizes = [(old, new) for old, new in pairs if old and new]
    # A size that was forgotten must not pass for one that was cut.
    if any(old != new and rules.is_kept_as(new, old, decimals) for old, new in sizes):
        return None
    if any(rules.significant_decimals(old) > decimals for old, _ in sizes):
        return None
    if decimals:
        return decimals if any(size and size % 1 for size in found) else None
    return 0 if any(old % 5 and new % 1 for old, new in sizes) else None
