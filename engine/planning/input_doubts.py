"""Typed prices, rates, factors and dates, each against a second source: the notice, the usual range or the book."""

import datetime
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from statistics import median_high, median_low

from engine import rules
from engine.auditing.terms import audit_terms
from engine.events.matching import families
from engine.planning.inputs import RECEIVED, SHARE, MarketData, Notes
from engine.planning.pence import DEAREST_IN_POUNDS
from engine.planning.r_factors import SUSPICIOUS_PAYOUT
from engine.planning.share_prices import Quotes
from normalize.formulas import (
    USUAL_RATES,
    MissingRateError,
    NoFormulaError,
    Rates,
    amounts_of,
    converted,
    derive_r_factor,
    prices_needed,
    round_half_up,
)
from normalize.money import in_pence
from normalize.schema import REFERENCE_CHANGES, Finding, Money, Notice

CODE = "price_doubted"
# Units per euro since 2003, with a margin.
_RATES = {"USD": "0.93 1.65", "GBP": "0.62 0.99", "CHF": "0.85 1.7", "SEK": "8 13", "NOK": "7 14", "DKK": "7.3 7.6"}
_SMALLEST_PAYOUT = Decimal("0.001")  # of the price
_SUBSCRIPTION_PRICES = (Decimal("0.8"), Decimal(12))  # the share's price, in subscription prices
_FUTURES_BAND, _BAND_PER_YEAR = Decimal("0.1"), Decimal("0.04")  # dividends and interest part the two over time
_FROM_ANY_STRIKE, _FROM_MIDDLE_STRIKE = Decimal("2.5"), 4  # factors
_RATE_MARGIN = Decimal("0.4")
_RARE_IN_PENCE = 10_000
_DAYS_FROM_PAGE = 31
_KEPT = 500
_PRICES_SEARCHED = (Decimal("0.001"), Decimal(1_000_000))


@dataclass(frozen=True)
class SharePrice:
    """What the inputs say that the share was worth on the last cum day; in pence for a British share."""

    amount: Decimal
    claim: str  # the start of a sentence
    has_unit: bool = True
    margin: Decimal = Decimal(0)  # the share of it by which a guessed exchange rate may be off


def doubt_inputs(
    notice: Notice, market: MarketData, quotes: Quotes, r_factor: Decimal | None, notes: Notes
) -> SharePrice | None:
    """Warns of what the notice alone shows to be unlikely, and returns the price to hold against the book."""
    terms = notice.terms
    _doubt_rates(market, notes)
    if market.date and notice.effective_date is None:
        _doubt_date(notice, market.date, notes)
    if market.r_factor is not None and r_factor is not None:
        _doubt_factor(notice, r_factor, notes)
    if terms.closing_price:  # a typed price or factor that differs has its own warning
        return None
    if typed := quotes.given(SHARE):
        price = in_pence(Money(amount=typed.amount, currency=typed.currency or quotes.likely_currency()))
        _doubt_beside_amounts(notice, price, market, notes)
        claim = f"The price given is {typed.amount:f} {typed.currency or price.currency or ''}".strip()
        return SharePrice(price.amount, claim, typed.currency is not None)
    # Without an ISIN, amounts in dollars or a second currency leave open which one the share is quoted in.
    is_unit_open = not notice.isin and (terms.exchange_rate or any(m.currency == "USD" for m in amounts_of(terms)))
    if r_factor and not is_unit_open and (market.r_factor is not None or quotes.given(RECEIVED)):
        for rates, margin in ((market.fx, Decimal(0)), (USUAL_RATES, _RATE_MARGIN)):
            with suppress(NoFormulaError, ArithmeticError):
                amount = _implied_price(notice, quotes.likely_currency(), rates, r_factor)
                claim = f"R = {r_factor:f} implies a share price of about {amount}"
                return SharePrice(amount, claim, margin=margin) if amount else None
    return None


def _doubt_rates(market: MarketData, notes: Notes) -> None:
    spans = {currency: [Decimal(end) for end in span.split()] for currency, span in (_RATES | {"EUR": "1 1"}).items()}
    for pair, rate in market.fx.items():
        if pair[:3] in spans and pair[3:] in spans:
            base, quote = spans[pair[:3]], spans[pair[3:]]
            low, high = quote[0] / base[1], quote[1] / base[0]
            if pair in ("GBPUSD", "USDGBP"):  # both move against the euro, so the crossed span is too wide
                low, high = (Decimal(1), Decimal("2.2")) if pair == "GBPUSD" else (Decimal("0.45"), Decimal(1))
            if not low <= rate <= high:
                message = f"One {pair[:3]} does not usually buy {rate:f} {pair[3:]}. Does the rate run the other way?"
                notes.warn("rate_doubted", message)


def _doubt_date(notice: Notice, day: datetime.date, notes: Notes) -> None:
    page = notice.page_date if notice.kind == "result" else None
    if page and abs((day - page).days) > _DAYS_FROM_PAGE:
        notes.warn("date_doubted", f"The date given is {day}, but the result is dated {page}.", "/effective_date")
    elif notice.issue_date and notice.kind == "notice" and day < notice.issue_date:
        message = f"The date given, {day}, lies before the notice of {notice.issue_date}."
        notes.warn("date_doubted", message, "/effective_date")
    elif day.weekday() > 4:
        notes.warn("date_doubted", f"The date given, {day}, falls on a weekend.", "/effective_date")


def _doubt_factor(notice: Notice, r_factor: Decimal, notes: Notes) -> None:
    if any(finding.code in ("r_factor_overridden", "r_factor_differs", "steps_merged") for finding in notes.findings):
        return
    kinds = families(notice) - REFERENCE_CHANGES
    lowers = (
        kinds and kinds <= {"payment", "more_shares", "rights_issue", "spin_off"} and not notice.terms.repayment_per
    )
    if (lowers and r_factor > 1) or (kinds == {"reverse_split"} and r_factor < 1):
        effect = "lower" if lowers else "raise"
        message = f"The R-factor given is {r_factor:f}, but this action can only {effect} strikes. Is it the inverse?"
        notes.warn("r_factor_doubted", message, "/steps")
    elif kinds == {"payment"} and r_factor < SUSPICIOUS_PAYOUT:
        notes.warn("r_factor_doubted", f"The R-factor given, {r_factor:f}, means that over half the price is paid out.")
    elif any(finding.severity != "info" for finding in audit_terms(notice, r_factor, "/steps")):
        notes.warn("r_factor_doubted", f"The terms cannot give the R-factor given, {r_factor:f}.", "/steps")


def _doubt_beside_amounts(notice: Notice, price: Money, market: MarketData, notes: Notes) -> None:
    def share_of(money: Money) -> Fraction:
        return converted(money.amount, money.currency, price.currency, market.fx).value / Fraction(price.amount)

    terms = notice.terms
    with suppress(NoFormulaError, ArithmeticError):
        paid = terms.special_dividend or terms.capital_repayment
        if paid and share_of(paid) < _SMALLEST_PAYOUT:
            notes.warn(CODE, "The payout is less than a thousandth of the price given. Check the price and its unit.")
        low, high = _SUBSCRIPTION_PRICES
        if terms.subscription_price and not low <= 1 / share_of(terms.subscription_price) <= high:
            message = f"The price given is far from the subscription price of {terms.subscription_price.amount:f}."
            notes.warn(CODE, f"{message} Check the price and its unit.")


def _implied_price(notice: Notice, currency: str | None, rates: Rates, r_factor: Decimal) -> Decimal | None:
    """The price at which the terms give this R, found by halving, so that no formula is written a second time."""
    needed = [term for term in prices_needed(notice.actions, notice.terms) if getattr(notice.terms, term) is None]
    if len(needed) != 1:
        return None
    low, high = _PRICES_SEARCHED
    falls = notice.terms.subscription_price is not None  # for a payout or an offer, R rises with the price
    for _ in range(30):
        middle = round_half_up((low * high).sqrt(), 10)
        terms = notice.terms.model_copy(update={needed[0]: Money(amount=middle, currency=currency)})
        try:
            is_too_high = (derive_r_factor(notice.actions, terms, rates).exact > r_factor) != falls
        except MissingRateError:
            raise
        except NoFormulaError:  # the price is below the regular dividend
            is_too_high = False
        low, high = (low, middle) if is_too_high else (middle, high)
    if low == _PRICES_SEARCHED[0] or high == _PRICES_SEARCHED[1]:
        return None
    return round_half_up(low if needed == ["closing_price"] else low / r_factor, 2)


@dataclass
class BookPrices:
    """What the rows that an event touches say about the share's price, each in the book's own unit."""

    futures: dict[Decimal, str | None] = field(default_factory=dict)  # with the expiry of each
    strikes: set[Decimal] = field(default_factory=set)

    def add_future(self, price: Decimal, expiry: str | None) -> None:
        if price and len(self.futures) < _KEPT:
            self.futures[price] = expiry

    def add_strike(self, strike: Decimal) -> None:
        if len(self.strikes) < _KEPT:
            self.strikes.add(strike)

    def doubt(self, price: SharePrice, day: datetime.date | None, is_sterling: bool) -> Finding | None:
        levels = sorted(self.futures or self.strikes)
        if not levels:
            return None
        what = "futures stand at" if self.futures else "strikes are"
        span = f"{levels[0]:f}" if len(levels) == 1 else f"{levels[0]:f} to {levels[-1]:f}"
        if self._fits(price.amount, price.margin, day):
            looks_like_pounds = any(map(rules.decimals_of, self.strikes)) or (not self.strikes and price.amount < 50)
            if not (is_sterling and not price.has_unit and price.amount < DEAREST_IN_POUNDS and looks_like_pounds):
                return None
            message = f"{price.claim}, and the book's {what} {span}. If these are pounds, write the price with GBP."
        elif is_sterling and price.amount < _RARE_IN_PENCE and self._fits(price.amount / 100, price.margin, day):
            return None
        else:
            message = f"{price.claim}, but the book's {what} {span}. Check the figure and its unit."
        return Finding(code=CODE, severity="warning", message=message)

    def _fits(self, amount: Decimal, margin: Decimal, day: datetime.date | None) -> bool:
        if not self.futures:
            is_near = min(self.strikes) / _FROM_ANY_STRIKE <= amount <= max(self.strikes) * _FROM_ANY_STRIKE
            middle = median_low(self.strikes), median_high(self.strikes)
            return is_near and middle[0] / _FROM_MIDDLE_STRIKE <= amount <= middle[1] * _FROM_MIDDLE_STRIKE
        years = {expiry: int(expiry[:4]) - day.year if expiry and day else 1 for expiry in self.futures.values()}
        return any(
            abs(amount - future) <= future * (margin + _FUTURES_BAND + _BAND_PER_YEAR * min(max(years[expiry], 0), 5))
            for future, expiry in self.futures.items()
        )
