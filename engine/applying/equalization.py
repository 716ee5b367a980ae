"""The payment that makes up for rounding an option's size to whole shares."""

from decimal import Decimal

from engine import rules
from engine.applying.adjusted_series import Change
from engine.applying.published_figures import Printed
from engine.applying.row_findings import Remark, Remarks

_NO_PAYMENT = Decimal("0.00")
_ROUNDING_OF_R = Decimal("5e-9")  # for each share, a size that came out whole is off by no more


def equalize(change: Change, printed: Printed, decimals: int | None, remarks: Remarks) -> None:
    plan, before, after = change.plan, change.before, change.after
    price = before.settlement_price
    if not plan.whole_shares:
        return
    gain, after_size = None, after.contract_size
    if before.contract_size and after_size and plan.r_factor:
        gain = rules.rounding_gain(before.contract_size, after_size, plan.r_factor)
    change.is_particular = printed.has_payments or price is None or bool(before.history)
    if (published := _published(change, printed, decimals, gain)) is not None:
        change.payment, exact = (
            published,
            None if gain is None or price is None else rules.unrounded_payment(price, gain),
        )
        # The list rounds for one contract, but Eurex Clearing rounds for the position.
        is_confirmed = exact is not None and rules.in_cents(exact) == published
        change.cash = tuple(filter(None, [exact if is_confirmed else published]))
    elif gain is None or after_size is None:
        return
    elif not gain or (abs(gain) <= after_size * _ROUNDING_OF_R and before.has_standard_size):
        change.payment = _NO_PAYMENT
    elif price is None:
        remarks.add(Remark.NO_OPTION_PRICE)
    else:
        exact = rules.unrounded_payment(price, gain)
        change.payment, change.scale = rules.in_cents(exact), (gain, rules.PAYMENT_DECIMALS)
        change.cash = (exact,) if exact else ()
        change.indicative = True
        remarks.add(Remark.EQUALIZATION)
        if before.price_is_stale:
            remarks.add(Remark.STALE_OPTION_PRICE)


def _published(change: Change, printed: Printed, decimals: int | None, gain: Decimal | None) -> Decimal | None:
    """Eurex's list names no versions. A payment is a series' own if nothing points to another with that strike."""
    series = change.before
    amounts = {row.amount for row in printed.payments(series) if gain is None or row.amount * gain >= 0}
    if len(amounts) != 1 or change.differences:
        return None
    versions = set() if decimals is None else printed.versions_at(series, decimals)
    if versions - {None}:
        is_own = (series.version or 0) in versions and (len(versions) == 1 or not series.version)
    else:  # a strike that was adjusted before is seldom round, as those of version 0 are
        is_own = not series.version or (not change.is_lepo and bool((series.strike or 0) * 20 % 1))
    return amounts.pop().scaleb(-printed.per_book_unit.adjusted()) if is_own else None
