"""Redoes the events that a row records from its earlier figures, and says what comes out otherwise."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from math import prod

from engine import rules
from engine.applying.adjusted_series import Change
from engine.applying.row_findings import Remarks
from engine.applying.series import Series
from engine.comparing.already_adjusted import Once
from engine.comparing.contracts import Contract, Precision
from engine.planning.baskets import Holding
from engine.planning.event_history import Mark
from engine.planning.plan import ProductPlan

Step = tuple[Once, ProductPlan]
_FIGURES = ("strike", "contract_size", "settlement_price")
_EXACTLY = Precision()
_ROUNDING = Decimal("0.02")  # of a figure; whole shares and whole pence move it this much


class CannotRedoError(Exception):
    """The row no longer holds what a correction needs. The message says what."""


def correction(series: Series, steps: Sequence[Step], remarks: Remarks) -> Change | None:
    """From the series as it stands to what its events now make of it. None where nothing would change.

    `steps` are the events of this run that know its product.
    """
    recorded = {mark: step for step in steps if not step[0].plan.lacks_factor and (mark := _mark_of(step, series))}
    wanted = [mark for mark, step in recorded.items() if _may_differ(mark, step)]
    if not wanted:
        return None
    marks = _latest_adjustment(series, wanted)
    if unknown := [mark.event for mark in marks if mark not in recorded or _is_idle(recorded[mark])]:
        raise CannotRedoError(f"it was adjusted together with {unknown[0]}; give that event and its inputs too")
    origin, changes, redone = _origin(series, marks), list[Change](), Remarks()
    after = origin
    for mark in marks:
        once, product = recorded[mark]
        if product.status in ("adjusted", "close_out"):
            changes.append(once.applier.apply(product, after, redone))
            after = changes[-1].after
        elif once.plan.notice.isin:
            after = replace(after, underlying_isin=product.change.underlying_isin_old or once.plan.notice.isin)
            after.holdings = (Holding(once.plan.notice.isin, Decimal(1)),)
    first, product = recorded[min(wanted, key=series.history.index)]
    change = Change(first.plan, product, "adjusted", series, after.copy(), series.is_option(product))
    change.is_correction = change.is_particular = True
    _settle(change, origin, marks, changes)
    if _is_same(series, change.after) and not change.cash:
        change.status = "already_adjusted"  # only its record changes
        return change if change.after.history != series.history else None
    remarks.update(redone)
    return change


def describe(change: Change) -> str:
    old, new = change.before, change.after
    names = [name for name in ("product", "version", *_FIGURES) if getattr(old, name) != getattr(new, name)]
    parts = [f"{name.replace('_', ' ')} {getattr(old, name)} -> {getattr(new, name)}" for name in names]
    return ", ".join([*parts, *([f"payment by {change.payment:+f}"] if change.payment else [])]) or "cash"


def _mark_of(step: Step, series: Series) -> Mark | None:
    mark = step[0].record_in(series)
    return mark if mark and (mark.stage == step[0].plan.mark.stage or step[0].plan.is_called_off) else None


def _is_idle(step: Step) -> bool:
    return step[0].plan.is_idle and not step[0].plan.is_called_off


def _may_differ(mark: Mark, step: Step) -> bool:
    plan, product = step[0].plan, step[1]
    if _is_idle(step) or mark.by == "fair_value":
        return False
    if plan.factor_is_implied and mark.has_factor_of(plan.mark) and not plan.notice.published.equalization_payments:
        return False  # the recorded R is the finer one
    is_off = product.status in ("unaffected", "no_open_interest")
    return is_off or (bool(plan.factors) and (plan.has_figures or (mark.by, mark.date) != (plan.mark.by, plan.date)))


def _factor(marks: Sequence[Mark]) -> Decimal:
    return prod((mark.by for mark in marks if isinstance(mark.by, Decimal)), start=Decimal(1))


def _latest_adjustment(series: Series, wanted: Sequence[Mark]) -> list[Mark]:
    """The events that lead from the `_before` columns to the present figures."""
    earlier, marks = series.earlier, [mark for mark in series.history if isinstance(mark, Mark)]
    ratios = [
        new / old if name != "contract_size" else old / new
        for name in (["strike"] if series.strike and not series.is_lepo else ["contract_size", "settlement_price"])
        if earlier and (old := getattr(earlier, name)) and (new := getattr(series, name))
    ]
    if not ratios:
        raise CannotRedoError("its figures from before the adjustment are gone")
    ratio = next((ratio for ratio in ratios if ratio != 1), ratios[0])
    errors = [abs(_factor(marks[start:]) / ratio - 1) for start in range(len(marks))]
    if earlier and series.strike and series.version is not None and earlier.version is not None:
        scalings = series.version - earlier.version
        counts = [sum(isinstance(mark.by, Decimal) for mark in marks[start:]) for start in range(len(marks))]
        if scalings in counts:
            errors = [Decimal(count != scalings) for count in counts]
    start = min(map(marks.index, wanted))
    fitting = [index for index in range(start + 1) if errors[index] == min(errors) <= _ROUNDING]
    if not fitting:
        raise CannotRedoError("a later adjustment or an edit has replaced its figures from before this event")
    return marks[fitting[-1] :]


def _origin(series: Series, marks: Sequence[Mark]) -> Series:
    earlier, origin, r_factor = series.earlier, series.copy(), _factor(marks)
    assert earlier is not None
    origin.history = series.history[: series.history.index(marks[0])]
    origin.product, origin.strike = earlier.product or series.product, earlier.strike or series.strike
    origin.settlement_price, origin.price_is_stale = earlier.settlement_price, False
    origin.version, origin.contract_size = earlier.version, earlier.contract_size
    if series.strike and series.version and earlier.version in (None, series.version):  # the book had no versions
        origin.version = max(series.version - sum(isinstance(mark.by, Decimal) for mark in marks), 0)
    size = series.contract_size
    if size and (not earlier.contract_size or abs(size * r_factor - earlier.contract_size) > r_factor):
        standard = [old for old in rules.STANDARD_SIZES if abs(old / r_factor - size) <= (0.001 if size % 1 else 0.5)]
        if not standard and not (series.is_lepo and earlier.contract_size):
            raise CannotRedoError("its contract size from before the adjustment is gone")
        origin.contract_size = standard[0] if standard else earlier.contract_size
    return origin


def _settle(change: Change, origin: Series, marks: Sequence[Mark], redone: Sequence[Change]) -> None:
    """Gives the correction its figures and the cash that is still due."""
    series, after = change.before, change.after
    for step in redone:
        for name, figure in step.printed.items():
            if getattr(series, name) == figure:  # Eurex's figure was taken before, and stays
                setattr(after, name, figure)
    if not _has_adjusted_price(series, origin, marks):
        after.settlement_price = series.settlement_price
    change.currency = next((step.currency for step in redone), series.currency or change.plan.currency)
    change.indicative = any(step.indicative for step in redone)
    if redone:
        change.verdict, change.differences, change.is_lepo = redone[-1].verdict, redone[-1].differences, series.is_lepo
    paid = _paid(series, origin, marks)
    due = tuple(amount for step in redone for amount in step.cash)
    if due != paid:
        change.cash = (*due, *(-amount for amount in paid))
        change.payment = sum(map(rules.in_cents, change.cash), Decimal("0.00"))


def _has_adjusted_price(series: Series, origin: Series, marks: Sequence[Mark]) -> bool:
    """A future's price may have been replaced by a later day's, which no correction concerns."""
    old, new = origin.settlement_price, series.settlement_price
    return not series.strike and bool(old and new) and abs((old or 0) * _factor(marks) - (new or 0)) < Decimal("0.001")


def _paid(series: Series, origin: Series, marks: Sequence[Mark]) -> tuple[Decimal, ...]:
    """For one contract, as it was booked: unrounded where the formula gave or confirmed it."""
    assert series.earlier is not None
    recorded, price, size = series.earlier.payment, origin.settlement_price, origin.contract_size
    if recorded is None:
        return ()
    paying = [mark for mark in series.history if isinstance(mark, Mark) and _pays(mark)]
    amounts = []
    for mark in filter(_pays, marks):
        if size and price is not None and isinstance(mark.by, Decimal):
            new = series.contract_size if mark is marks[-1] else rules.adjusted_size(size, mark.by, True)
            amounts.append(rules.unrounded_payment(price, rules.rounding_gain(size, new or size, mark.by)))
            size = new
    if any(mark not in marks for mark in paying):
        if not amounts and any(map(_pays, marks)):
            raise CannotRedoError("its equalization_payment is the sum for several events")
        return tuple(filter(None, amounts))
    is_ours = sum(map(rules.in_cents, amounts)) == recorded
    return tuple(filter(None, amounts if is_ours else [recorded]))


def _pays(mark: Mark) -> bool:
    return isinstance(mark.by, Decimal) and bool(mark.date and mark.date >= rules.WHOLE_SHARES_FROM)


def _is_same(one: Series, other: Series) -> bool:
    is_undone = len(one.history) != len(other.history)
    is_alike = not _EXACTLY.differing(Contract.of(one), Contract.of(other))
    return is_alike and not is_undone and one.settlement_price == other.settlement_price
