"""How an event is handled: by an R-factor, a basket, a close-out or new reference data alone."""

import datetime
from collections.abc import Sequence
from decimal import Decimal

from engine import rules
from engine.planning.baskets import Baskets
from engine.planning.inputs import AdjustmentRefusedError, MarketData, Notes
from normalize.schema import REFERENCE_CHANGES, SIDE_EFFECTS, Method, Notice, Step

_NO_METHOD = "No document names the method; add Eurex's full notice to be sure."


def implied_steps(notice: Notice, market: MarketData, notes: Notes) -> tuple[Step, ...]:
    """Web announcements and hand-written notices often name no method."""
    actions, terms = set(notice.actions), notice.terms
    method: Method = "r_factor"
    if market.r_factor is not None:
        return (Step(method=method),)
    if market.components or "basket_change" in actions:
        method = "basket"
    elif actions and actions <= REFERENCE_CHANGES:
        method = "reference_data"
    elif ("delisting" in actions or terms.cash_per_share) and not (terms.ratio or terms.special_dividend):
        method = "fair_value"
        notes.warn("method_assumed", f"A close-out at fair value is assumed. {_NO_METHOD}", "/steps")
    elif "spin_off" in actions:
        notes.warn("method_assumed", f"An R-factor is assumed, not a basket. {_NO_METHOD}", "/steps")
    return (Step(method=method),)


def follow_baskets(notice: Notice, steps: Sequence[Step], baskets: Baskets) -> list[Step]:
    """Works through the basket steps, and returns the R-factor steps that change the contracts instead."""
    forming = [step for step in steps if step.method == "basket"]
    for step in forming:
        baskets.form(step)
    only_basket_actions = set(notice.actions) <= {"spin_off", *SIDE_EFFECTS}
    scaling = []
    for step in steps:
        if step.method == "r_factor" or (step.method == "basket" and step.removed_isin and step.r_factor):
            if step.removed_isin or (step.basket and step.basket.components) or (forming and only_basket_actions):
                baskets.remove(step)
            else:
                scaling.append(step)
    return scaling


def refuse_unplaced_factor(notice: Notice, step: Step) -> None:
    published = notice.published
    changes_contracts = published.contract_sizes or published.strikes or published.settlement_prices
    if notice.kind == "result" and "spin_off" in notice.actions and step.r_factor and not changes_contracts:
        raise AdjustmentRefusedError(
            "this spin-off's result prints an R-factor but no new strikes, sizes or prices, so R may belong to a "
            f"basket. Adjust by the event's notice, with --r-factor {step.r_factor}; "
            "give that option here only if strikes and sizes do change."
        )


def explain(notice: Notice, factors: Sequence[Decimal], date: datetime.date | None, notes: Notes) -> None:
    if factors:
        notes.explanation.append("Strikes and futures prices × R, contract sizes / R, option versions + 1.")
    if factors and date and date >= rules.WHOLE_SHARES_FROM:
        notes.explanation.append(
            "Option sizes are rounded to whole shares. The equalization payment per contract is "
            "settlement price × (new size × R - old size), negative when the holder receives."
        )
    for successor in notice.successors:
        name = " ".join(filter(None, [(successor.type or "product").replace("_", " "), successor.code]))
        size = f" of size {successor.contract_size}" if successor.contract_size else ""
        notes.explanation.append(f"Successor {name}{size}; existing positions do not move to it.")
