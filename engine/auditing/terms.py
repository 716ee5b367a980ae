"""A printed R-factor against the terms of the event."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import floor

from pydantic import JsonValue

from engine.rules import decimals_of, significant_decimals
from normalize.formulas import (
    USUAL_RATES,
    MissingRateError,
    NoFormulaError,
    converted,
    derive_r_factor,
    price_currency,
    prices_needed,
    printed_rate,
    r_factor_from_terms,
    ratio_role,
    round_half_up,
)
from normalize.schema import Finding, Money, Notice, Ratio, Terms

CODE = "r_factor_mismatch"
RATE_SWING = Decimal("1.6")  # how far an exchange rate may lie from the usual one
_AMOUNTS = ("special_dividend", "capital_repayment", "subscription_price", "cash_per_share")


def agrees(printed: Decimal, exact: Fraction) -> bool:
    """Whether the printed factor is the exact one, rounded or cut off at four decimals or more."""
    decimals = min(8, max(4, significant_decimals(printed)))
    shown = round_half_up(printed, decimals)
    return shown == round_half_up(exact, decimals) or Fraction(shown) * 10**decimals == floor(exact * 10**decimals)


def audit_terms(notice: Notice, printed: Decimal, path: str) -> Iterator[Finding]:
    try:
        needed = prices_needed(notice.actions, notice.terms)
        if any(getattr(notice.terms, term) is None for term in needed):
            yield from _against_bounds(notice, printed, path)
        else:
            yield from _against_formula(notice, printed, path)
    except MissingRateError:
        yield from _against_usual_rates(notice, printed, path)
    except NoFormulaError:
        return


def _against_formula(notice: Notice, printed: Decimal, path: str) -> Iterator[Finding]:
    derived = derive_r_factor(notice.actions, notice.terms)
    computed = f"{derived.r_factor:f}"
    if agrees(printed, derived.exact):
        if printed != derived.r_factor:
            message = f"The printed R-factor {printed:f} is a shortened form of {computed}, which the terms give."
            yield Finding(code="r_factor_shortened", severity="info", path=path, message=message)
        return
    if _fits_printed_rate(notice, printed):
        return
    message = f"The printed R-factor is {printed:f}, but the terms give {derived.formula} = {computed}."
    term, value, remark = next(_explanations(notice, printed), (_suspect(notice.terms), None, ""))
    alternatives = (computed,) if derived.r_factor > 0 else ()
    yield Finding(code=CODE, severity="warning", path=path, message=message + remark, alternatives=alternatives)
    yield _on_term(term, f"These terms give an R-factor of {computed}, not the printed {printed:f}.{remark}", value)


def _fits_printed_rate(notice: Notice, printed: Decimal) -> bool:
    """A printed exchange rate is rounded, and may run either way."""
    for pair, rate in printed_rate(notice.terms).items():
        half = Decimal(5).scaleb(-1 - decimals_of(rate))
        for way in (pair, pair[3:] + pair[:3]):
            ends = [
                derive_r_factor(notice.actions, notice.terms, {way: end}).r_factor for end in (rate - half, rate + half)
            ]
            if min(ends) <= printed <= max(ends):
                return True
    return False


def _against_bounds(notice: Notice, printed: Decimal, path: str) -> Iterator[Finding]:
    """Without prices the terms still confine R: paying out value always lowers it."""
    role, ratio = ratio_role(notice.actions, notice.terms), notice.terms.ratio
    low, high = Fraction(0), Fraction(1)
    if ratio and role in ("instead", "free", "rights"):
        bare = derive_r_factor(["split" if role == "instead" else "bonus_issue"], Terms(ratio=ratio)).exact
        if role != "rights":
            high = bare
        elif not (notice.terms.special_dividend or notice.terms.capital_repayment):
            low = bare
    yield from _outside(notice, printed, path, (low, high), "at any closing price")


def _against_usual_rates(notice: Notice, printed: Decimal, path: str) -> Iterator[Finding]:
    try:
        bounds = [
            derive_r_factor(notice.actions, notice.terms, USUAL_RATES | {pair: rate * swing}).exact
            for pair, rate in USUAL_RATES.items()
            for swing in (RATE_SWING, 1 / RATE_SWING)
        ]
    except NoFormulaError:
        return
    yield from _outside(notice, printed, path, (min(bounds), max(bounds)), "at any likely exchange rate")


def _outside(
    notice: Notice, printed: Decimal, path: str, bounds: tuple[Fraction, Fraction], condition: str
) -> Iterator[Finding]:
    low, high = (round_half_up(bound, 8) for bound in bounds)
    if low <= printed <= high or any(agrees(printed, bound) for bound in bounds):
        return
    message = f"The printed R-factor is {printed:f}, but {condition} the terms give one from {low:f} to {high:f}."
    yield Finding(code=CODE, severity="warning", path=path, message=message)
    yield _on_term(_suspect(notice.terms), f"These terms cannot give the printed R-factor {printed:f}.")


def _suspect(terms: Terms) -> str:
    return next(term for term in ("ratio", *_AMOUNTS) if getattr(terms, term))


def _on_term(term: str, message: str, value: Money | Ratio | None = None) -> Finding:
    alternatives: tuple[JsonValue, ...] = (value.model_dump(mode="json"),) if value else ()
    return Finding(
        code="terms_mismatch", severity="warning", path=f"/terms/{term}", message=message, alternatives=alternatives
    )


def _explanations(notice: Notice, printed: Decimal) -> Iterator[tuple[str, Money | Ratio | None, str]]:
    """Single changes to the terms after which they give the printed factor."""
    changes: list[tuple[str, Money | Ratio, str]] = list(_other_ratios(notice.terms))
    changes += _unprinted_dividends(notice, Fraction(printed))
    for term, value, remark in changes:
        r_factor = r_factor_from_terms(notice.actions, notice.terms.model_copy(update={term: value}))
        if r_factor and agrees(printed, Fraction(r_factor)):
            yield term, value, f" {remark} would explain it."


def _other_ratios(terms: Terms) -> Iterator[tuple[str, Ratio, str]]:
    if terms.ratio is None:
        return
    first, second = terms.ratio.held, terms.ratio.received
    low, high = sorted((first, second))
    for held, received in ((second, first), (low, high - low), (first, first + second), (second, first + second)):
        yield "ratio", Ratio(held=held, received=received), f"A ratio of {received:f} received for {held:f} held"


def _unprinted_dividends(notice: Notice, printed: Fraction) -> Iterator[tuple[str, Money, str]]:
    terms, currency = notice.terms, price_currency(notice.terms)
    if terms.closing_price is None:
        return

    def value(money: Money | None) -> Fraction:
        return converted(money.amount, money.currency, currency, printed_rate(terms)).value if money else Fraction(0)

    close, role = value(terms.closing_price), ratio_role(notice.actions, terms)
    per_share = Fraction(terms.ratio.received) / Fraction(terms.ratio.held) if terms.ratio else Fraction(1)
    if role == "rights":
        term = "dividend_disadvantage"
        amount = (printed * (1 + per_share) - 1) * close / per_share - value(terms.subscription_price)
    elif role in (None, "instead") and printed * per_share < 1:
        term = "regular_dividend"
        amount = close - (value(terms.special_dividend) + value(terms.capital_repayment)) / (1 - printed * per_share)
    else:
        return
    if 0 < amount < close / 4:
        for decimals in (2, 3, 4):
            money = Money(amount=round_half_up(amount, decimals), currency=currency)
            yield (
                term,
                money,
                " ".join(filter(None, ["A", term.replace("_", " "), "of", currency, f"{money.amount:f}"])),
            )
