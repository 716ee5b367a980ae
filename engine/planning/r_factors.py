"""The R-factors that apply to the contracts: given, printed or worked out from the terms."""

from collections.abc import Sequence
from decimal import Decimal

from engine.auditing.audit import factor_from_figures
from engine.planning.inputs import R_FACTOR_INSTEAD, AdjustmentRefusedError, MarketData, Notes, RequiredInput
from engine.planning.share_prices import Quotes
from normalize.formulas import (
    RATIO_ROLES,
    Derivation,
    MissingRateError,
    NoFormulaError,
    derive_r_factor,
    is_sane,
    prices_needed,
    ratio_role,
)
from normalize.schema import Notice, Step

SUSPICIOUS_PAYOUT = Decimal("0.5")  # a payout of over half the price more often means pounds taken for pence


def checked(r_factor: Decimal, source: str) -> Decimal:
    if not is_sane(r_factor) or r_factor <= 0:
        raise AdjustmentRefusedError(f"{source} an R-factor of {r_factor:.12}; it must be above 0 and of a usual size.")
    return r_factor


def stated_factor(step: Step, market: MarketData, notes: Notes) -> Decimal | None:
    """The factor that the user gave, else the printed one."""
    if market.r_factor is not None:
        given = checked(market.r_factor, "you gave")
        if step.r_factor not in (None, given):
            message = f"The R-factor given, {given:f}, is used instead of the printed {step.r_factor}."
            notes.warn("r_factor_overridden", message, "/steps")
        notes.explanation.append(f"R = {given:f}, as given.")
        return given
    if step.r_factor is not None:
        printed = checked(step.r_factor, "the notice prints")
        notes.explanation.append(f"R = {printed:f}, as printed.")
        return printed
    return None


def contract_factors(
    notice: Notice, steps: Sequence[Step], market: MarketData, quotes: Quotes, notes: Notes
) -> list[Decimal]:
    """In the order in which they apply. None are left where an input is missing or rights are worthless."""
    if len(steps) > 1:
        return _several(notice, steps, market, notes)
    stated = stated_factor(steps[0], market, notes)
    if stated is not None:
        _compare_with_terms(notice, stated, market, notes)
        return [stated]
    lacking = Notes()
    derived = _from_terms(notice, quotes, lacking)
    if derived is None:
        return _from_figures(notice, lacking.missing, notes)
    for rule in derived.unconfirmed:
        notes.unconfirmed(rule)
    terms = notice.terms
    if terms.subscription_price and terms.regular_dividend and not terms.dividend_disadvantage:
        message = "R leaves out the regular dividend. If the new shares do not carry it, give --r-factor."
        notes.warn("dividend_ignored", message, "/terms/regular_dividend")
    if derived.worthless_rights:
        notes.explanation.append("The rights cost no less than the share, so they are worthless and nothing changes.")
        return []
    checked(derived.r_factor, f"check the prices and their units: {derived.formula} gives")
    is_payout = terms.ratio is None or (market.prices and ratio_role(notice.actions, terms) == "distributed")
    if derived.r_factor < SUSPICIOUS_PAYOUT and is_payout:
        notes.warn("large_payout", "The payout is more than half the price. Check that both are in the same unit.")
    notes.explanation.append(f"R = {derived.formula} = {derived.r_factor:f}")
    return [derived.r_factor]


def _from_figures(notice: Notice, lacking: Sequence[RequiredInput], notes: Notes) -> list[Decimal]:
    """A result that prints neither R nor a price still shows R in its figures."""
    implied = factor_from_figures(notice)
    if implied is None:
        notes.need(*lacking)
        return []
    notes.factor_is_implied = True
    notes.explanation.append(f"R = about {implied:f}, as the published figures imply.")
    return [implied]


def _from_terms(notice: Notice, quotes: Quotes, notes: Notes) -> Derivation | None:
    try:
        needed = prices_needed(notice.actions, notice.terms)
    except NoFormulaError as error:
        notes.need(_r_factor_input(f"the notice prints none, and {error}"))
        return None
    terms = quotes.priced_terms(needed) if needed else notice.terms
    lacking = [quotes.request(term) for term in needed if getattr(terms, term) is None]
    if lacking:
        notes.need(*lacking, *filter(None, [quotes.request_rate()]), R_FACTOR_INSTEAD)
        return None
    try:
        return derive_r_factor(notice.actions, terms, quotes.rates(terms))
    except MissingRateError as error:
        notes.need(*filter(None, [quotes.request_rate(error.pair)]), R_FACTOR_INSTEAD)
        return None
    except NoFormulaError as error:
        raise AdjustmentRefusedError(f"the terms give no R-factor: {error}.") from None


def _compare_with_terms(notice: Notice, stated: Decimal, market: MarketData, notes: Notes) -> None:
    """Shows the working beside a stated factor. The audit covers a printed one against printed terms alone."""
    aside = Notes()
    try:
        derived = _from_terms(notice, Quotes(notice, market, aside), aside)
    except AdjustmentRefusedError:
        return
    if derived is None:
        return
    notes.explanation.append(f"The terms give {derived.formula} = {derived.r_factor:f}")
    if (market.prices or market.r_factor) and abs(derived.r_factor - stated) > Decimal("1e-8"):
        message = f"The R-factor {stated:f} is used, but the terms and prices give {derived.r_factor:f}. Check both."
        notes.warn("r_factor_differs", message, "/steps")


def _several(notice: Notice, steps: Sequence[Step], market: MarketData, notes: Notes) -> list[Decimal]:
    """The terms describe the whole event, so they cannot give the factor of one step among several."""
    causes = [action for action in notice.actions if action in (*RATIO_ROLES, "special_dividend", "capital_repayment")]
    in_turn = len(causes) >= len(steps) or len({step.effective_date for step in steps}) == len(steps)
    unprinted = sum(step.r_factor is None for step in steps)
    if in_turn and unprinted <= (market.r_factor is not None):
        factors = [stated_factor(step, market if step.r_factor is None else MarketData(), notes) for step in steps]
        if unprinted or market.r_factor is None:
            notes.unconfirmed("that several R-factors apply in turn, each with its own rounding and version")
            return [factor for factor in factors if factor]
        del notes.explanation[-len(steps) :]
    if market.r_factor is None:
        printed = ", ".join(str(step.r_factor or "one unprinted") for step in steps)
        why = "one is not printed" if in_turn else "they may be meant for different products"
        notes.need(_r_factor_input(f"the notice has {len(steps)} factors ({printed}), and {why}"))
        return []
    notes.warn("steps_merged", f"The R-factor given stands for all {len(steps)} R-factor steps.", "/steps")
    return [factor for factor in [stated_factor(Step(method="r_factor"), market, notes)] if factor]


def _r_factor_input(reason: str) -> RequiredInput:
    return RequiredInput("r_factor", f"Eurex's R-factor: {reason}", R_FACTOR_INSTEAD.option)
