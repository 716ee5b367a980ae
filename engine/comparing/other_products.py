"""Products that no event concerns, but that a system has adjusted by one."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache

from engine import rules
from engine.comparing.contracts import Precision
from engine.comparing.positions import Difference, Position
from engine.planning.plan import Plan


def adjusted_by_mistake(
    strays: Sequence[Position],
    sizes_before: Mapping[str, Collection[Decimal | None]],
    plans: Sequence[Plan],
    kept: Precision,
) -> Iterator[Difference]:
    """`strays` have a size that their product did not have before."""

    @cache
    def culprit(code: str, size: Decimal) -> Plan | None:
        # Another company's event of the same night may well give the same round size.
        olds = list(filter(None, sizes_before.get(code, ())))
        scaling = (plan for plan in plans if plan.factors and plan.r_factor and (size % 1 or _resembles(code, plan)))
        return next((plan for plan in scaling if any(_gives(plan, old, size, kept) for old in olds)), None)

    for found in strays:
        code, size = found.contract.product, found.contract.contract_size
        if size and (plan := culprit(code, size)):
            text = f"{code} seems adjusted by this event's R, but no document lists it. If it is due, give --product."
            holder, event = found.holder or None, plan.mark.event
            yield Difference("wrong_figures", found.row, holder, None, found.figures(), "not_due", text, event)


def _resembles(code: str, plan: Plan) -> bool:
    return any(code[:3] == other[:3] for other in plan.products)


def _gives(plan: Plan, old: Decimal, size: Decimal, kept: Precision) -> bool:
    sizes = (rules.adjusted_size(old, plan.r_factor or Decimal(1), whole) for whole in {False, plan.whole_shares})
    return any(kept.is_size(new, size) for new in sizes)
