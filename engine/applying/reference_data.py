"""A series' code, underlying and deliverable after an event. What the event does not change stays as it was."""

from collections.abc import Sequence
from dataclasses import replace

from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series
from engine.planning.baskets import Holding
from engine.planning.plan import Plan, ProductPlan
from engine.planning.share_prices import changes_company


def move_references(plan: Plan, product: ProductPlan, series: Series, remarks: Remarks) -> None:
    """Changes the series in place."""
    change, share = product.change, plan.notice.isin
    series.product = change.code_new or series.product
    if plan.is_basket:
        removed = {step.removed_isin for step in plan.notice.steps}
        kept = {None, share, *removed, *(holding.isin for holding in plan.holdings)}
        if len(series.holdings) > 1 and (lost := [held.label for held in series.holdings if held.isin not in kept]):
            remarks.add(Remark.BASKET_REPLACED, ", ".join(lost))
        series.holdings, series.underlying_isin = plan.holdings, product.underlying_isin or series.underlying_isin
    elif series.is_on_basket:
        new = plan.holdings[0].isin
        series.holdings = tuple(
            replace(h, isin=new) if new and share and h.isin == share else h for h in series.holdings
        )
        if change.underlying_isin_new and change.underlying_isin_new not in (share, new):
            series.underlying_isin = change.underlying_isin_new
    else:
        _move_share(plan, product, series, remarks)


def _move_share(plan: Plan, product: ProductPlan, series: Series, remarks: Remarks) -> None:
    share, new, held = plan.notice.isin, plan.holdings[0], series.underlying_isin
    is_dividend_future = "dividend_future" in (series.type, product.type) or (held or "").startswith("X")
    known = (share, product.change.underlying_isin_old, product.underlying_isin)
    if share and held and held not in known and not is_dividend_future:
        remarks.add(Remark.OTHER_UNDERLYING, held)
    if product.underlying_isin and (product.underlying_isin != share or not held):
        series.underlying_isin = product.underlying_isin
    if new.isin is None and changes_company(plan.notice) and plan.factors:
        series.holdings = plan.holdings
        if held and product.underlying_isin is None and not is_dividend_future:
            remarks.add(Remark.OLD_UNDERLYING, held)
    elif new.isin is None:  # a result names no ISIN
        series.holdings = series.holdings or (Holding(None if is_dividend_future else held, new.quantity),)
    else:
        series.holdings = plan.holdings


def has_references(plan: Plan, product: ProductPlan, series: Series) -> bool:
    """Whether the series shows the outcome of an event that changes no figures."""
    old = product.change.underlying_isin_old or plan.notice.isin
    if product.change.code_new not in (None, series.product) or not product.underlying_isin:
        return False
    if series.underlying_isin != product.underlying_isin:
        return False
    if plan.is_basket and series.holdings:
        return has_holdings(series, plan.holdings)
    return old not in (None, product.underlying_isin) and "basket_change" not in plan.notice.actions


def has_holdings(series: Series, holdings: Sequence[Holding]) -> bool:
    ours, theirs = ([(holding.isin, holding.quantity) for holding in side] for side in (series.holdings, holdings))
    return ours == theirs
