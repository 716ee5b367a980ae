"""The likely cause of a contract that is not as it should be."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from math import prod
from typing import Literal

from engine.applying.adjusted_series import Change
from engine.comparing.contracts import FEWEST_DECIMALS, Contract, Precision
from engine.planning.plan import Plan
from normalize.formulas import round_half_up

# Other systems read these codes. docs/using/reconciling.md explains each.
CauseCode = Literal[
    "not_adjusted",
    "not_closed_out",
    "other_factor",
    "inverse_factor",
    "twice",
    "event_missing",
    "size_kept",
    "version_kept",
    "strike_kept",
    "underlying_kept",
    "code",
    "position_adjusted",
    "rounding",
    "not_due",
    "other_figures",
    "trade",
]

_TICK = Decimal("0.01")
_SAME_FACTOR = Decimal("0.006")  # whole shares move a size of 100 by half a percent
_NAMES = {"strike": "strike", "version": "version", "contract_size": "contract size", "underlying_isin": "underlying"}
_KEPT: dict[str, CauseCode] = {
    "strike": "strike_kept",
    "version": "version_kept",
    "contract_size": "size_kept",
    "underlying_isin": "underlying_kept",
}


@dataclass(frozen=True)
class Cause:
    code: CauseCode
    explanation: str
    is_telling: bool = True  # no trade leaves such figures beside the same position
    steps_done: int = 0  # of several events, those that the series has had


NOT_ADJUSTED = Cause("not_adjusted", "The position is still in the old series.")


def wrong_code(right: Contract) -> Cause:
    return Cause("code", f"The product code should be {right.product}.")


@dataclass(eq=False)
class Course:
    """The events that series of one kind go through."""

    changes: tuple[Change, ...]  # all that name their product
    applied: tuple[Change, ...]

    @cached_property
    def r_factor(self) -> Decimal:
        return prod((factor for change in self.applied for factor in change.plan.factors), start=Decimal(1))

    @property
    def plan(self) -> Plan:
        return (self.applied or self.changes)[-1].plan

    @property
    def is_close_out(self) -> bool:
        return any(change.status == "close_out" for change in self.changes)


def cause_of(old: Contract, right: Contract, found: Contract, course: Course, kept: Precision) -> Cause:
    """`found` differs from `right`, which is what the events make of `old`."""
    wrong, moved = kept.differing(right, found), kept.differing(old, found)
    if old == right:
        is_adjusted = "contract_size" in moved or len(moved) > 1 or moved <= {"product", "underlying_isin"}
        is_telling = is_adjusted and _has_factor(old, found, _factor_of(old, found))
        return Cause("not_due", "The series was changed, though no event calls for that.", is_telling)
    if not moved:
        return NOT_ADJUSTED
    for done, (change, following) in enumerate(pairwise(course.applied), 1):
        halfway = Contract.of(change.after)._replace(strike=None)
        if not kept.differing(halfway, found) and _has_factor(old, found, _factor_of(old, halfway)):
            return Cause("event_missing", f"The series lacks {following.plan.mark.event}.", steps_done=done)
    if "product" in wrong and len(wrong) == 1:
        return wrong_code(right)
    if course.r_factor != 1 and _is_twice(right, found, course):
        return Cause("twice", "The series was adjusted twice.")
    if wrong.isdisjoint(moved) and "product" not in wrong:
        names = [name for name in _NAMES if name in wrong]
        listed = " and the ".join(_NAMES[name] for name in names)
        is_telling = "strike" not in names or not found.strike or bool(moved)
        code = _KEPT["contract_size" if "contract_size" in names else names[0]]
        return Cause(code, f"The {listed} {'were' if names[1:] else 'was'} left as before.", is_telling)
    return _other_figures(old, right, found, course, wrong)


def _other_figures(old: Contract, right: Contract, found: Contract, course: Course, wrong: set[str]) -> Cause:
    ours, theirs = right.contract_size, found.contract_size
    if wrong == {"strike"} and right.strike and found.strike and _is_a_tick_off(right.strike, found.strike):
        return Cause("rounding", "The strike is rounded otherwise than Eurex does, which is half up.")
    if wrong == {"contract_size"} and ours and theirs and abs(ours - theirs) <= 1 and not (ours % 1 and theirs % 1):
        rule = "to four decimals" if ours % 1 else "half up to a whole share"
        return Cause("rounding", f"The contract size is rounded otherwise than Eurex does, which is {rule}.")
    r_factor = _factor_of(old, found)
    if r_factor and course.r_factor != 1 and "version" not in wrong and _has_factor(old, found, r_factor):
        if abs(r_factor * course.r_factor - 1) < abs(r_factor - 1) / 20:
            return Cause(
                "inverse_factor", "The series was divided by R where it should be multiplied, and the reverse."
            )
        about = round_half_up(r_factor, 5)
        return Cause("other_factor", f"The series was adjusted by an R of about {about}, not {course.r_factor:.8f}.")
    listed = ", ".join(_NAMES.get(name, "product code") for name in Contract._fields if name in wrong)
    return Cause("other_figures", f"Neither the old nor the new series has this {listed}.", "strike" not in wrong)


def _is_a_tick_off(right: Decimal, found: Decimal) -> bool:
    is_pence = right.as_tuple().exponent == 0
    return abs(right - found) <= (1 if is_pence else _TICK)


def _factor_of(old: Contract, found: Contract) -> Decimal | None:
    """An uneven size shows R more finely than a strike does."""
    by_size = old.contract_size / found.contract_size if old.contract_size and found.contract_size else None
    is_strike_finer = by_size is None or not (found.contract_size or 0) % 1
    return (
        found.strike / old.strike if old.strike and found.strike and is_strike_finer and not _is_lepo(old) else by_size
    )


def _is_lepo(contract: Contract) -> bool:
    return contract.strike == _TICK


def _has_factor(old: Contract, found: Contract, r_factor: Decimal | None) -> bool:
    """Whether both the strike and the size of `found` come from `old` by this factor."""
    if not r_factor:
        return True
    if old.strike and found.strike and not _is_lepo(old):
        step = Decimal(1).scaleb(-FEWEST_DECIMALS if found.strike % 1 or found.strike < 100 else 0)
        is_size_rough = bool(found.contract_size and not found.contract_size % 1)
        if abs(old.strike * r_factor - found.strike) > step * 2 + (found.strike * _SAME_FACTOR if is_size_rough else 0):
            return False
    if old.contract_size and found.contract_size:
        return abs(old.contract_size / r_factor - found.contract_size) <= max(
            Decimal(1), found.contract_size * _SAME_FACTOR
        )
    return True


def _is_twice(right: Contract, found: Contract, course: Course) -> bool:
    if right.version is not None and found.version is not None and found.version <= right.version:
        return False
    for r_factor in {course.r_factor, *(factor for change in course.applied for factor in change.plan.factors)}:
        shown = _factor_of(right, found)
        if shown and _has_factor(right, found, r_factor) and abs(shown - r_factor) <= abs(1 - r_factor) / 2:
            return True
    return False
