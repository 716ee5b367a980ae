"""From a notice and the user's inputs to a Plan: everything about an adjustment that does not depend on the book."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from math import prod
from typing import Literal

from engine import rules
from engine.audit import OWN_FACTOR, audit
from engine.baskets import Baskets, Holding
from engine.factors import checked, contract_factors
from engine.market import AdjustmentRefusedError, MarketData, Notes, RequiredInput
from engine.quotes import Quotes, changes_company, home_currency, new_share_isin
from normalize.formulas import ARITHMETIC, NoFormulaError, is_sane, price_currency, round_half_up
from normalize.schema import Finding, Method, Money, Notice, ProductType, ReferenceChange, Step

Status = Literal["adjusted", "unaffected", "no_open_interest", "close_out"]


@dataclass(frozen=True)
class ProductPlan:
    code: str
    type: ProductType | None
    status: Status
    change: ReferenceChange
    underlying_isin: str | None


@dataclass(frozen=True)
class Plan:
    notice: Notice
    products: dict[str, ProductPlan]
    factors: tuple[Decimal, ...]  # those that change strikes, sizes and prices, in order
    r_factor: Decimal | None  # the one to report: their product, or a basket's
    holdings: tuple[Holding, ...]
    is_basket: bool
    date: datetime.date | None
    close: Decimal | None  # the share's closing price, which LEPOs need
    close_request: RequiredInput
    strikes_in_pence: Literal["stated", "likely"] | None
    contract_size: Decimal | None
    indicative: bool
    explanation: tuple[str, ...]
    findings: tuple[Finding, ...]

    @property
    def whole_shares(self) -> bool:
        return self.date is not None and self.date >= rules.WHOLE_SHARES_FROM


def affected_codes(notice: Notice, market: MarketData) -> list[str]:
    published = notice.published
    codes = [
        *(product.code for product in notice.products),
        *(change.code_old for change in notice.reference_changes),
        *(row.product for row in published.contract_sizes),
        *published.not_adjusted,
        *market.products,
    ]
    return list(dict.fromkeys(code.strip().upper() for code in codes if code))


def make_plan(notice: Notice, market: MarketData) -> Plan:
    """Raises AdjustmentRefusedError, naming all that is missing at once."""
    notes = Notes(findings=_notice_findings(notice, market))
    _refuse_unusable(notice, market, notes)
    try:
        with localcontext(ARITHMETIC):
            return _plan(notice, market, notes)
    except (NoFormulaError, ArithmeticError):
        raise AdjustmentRefusedError("a figure in the notice or a price is zero, negative or out of range.") from None


def _notice_findings(notice: Notice, market: MarketData) -> list[Finding]:
    """The notice's own findings, and the audit's for a notice that was never checked."""
    known = {(finding.code, finding.path) for finding in notice.findings}
    findings = [*notice.findings, *(finding for finding in audit(notice) if (finding.code, finding.path) not in known)]
    settled = "/effective_date" if market.date and notice.effective_date is None else None
    return [
        # The document is right about such a product, but a book that holds it would be adjusted by the wrong R.
        finding.model_copy(update={"severity": "warning"}) if finding.code == OWN_FACTOR else finding
        for finding in findings
        if finding.path != settled or finding.severity == "error"
    ]


def _refuse_unusable(notice: Notice, market: MarketData, notes: Notes) -> None:
    if notice.kind == "other":
        raise AdjustmentRefusedError("the document is of kind other: it announces no company's corporate action.")
    if notice.event_status == "cancelled":
        raise AdjustmentRefusedError("the event is cancelled, so there is nothing to adjust.")
    if errors := [finding for finding in notes.findings if finding.severity == "error"]:
        listed = " ".join(f"{error.path}: {error.message}" if error.path else error.message for error in errors[:3])
        raise AdjustmentRefusedError(f"the notice has {len(errors)} error finding(s) to correct first. {listed}")
    prices = (price.amount if isinstance(price, Money) else price for price in market.prices.values())
    size = [] if market.contract_size is None else [market.contract_size]
    if not all(is_sane(figure) and figure > 0 for figure in (*prices, *market.fx.values(), *size)):
        raise AdjustmentRefusedError("prices, rates and sizes must be above 0 and of a usual size.")


def _plan(notice: Notice, market: MarketData, notes: Notes) -> Plan:
    quotes = Quotes(notice, market, notes)
    baskets = Baskets(notice, market, quotes, notes)
    steps = notice.steps or _implied_steps(notice, market, notes)
    scaling = _follow_baskets(notice, steps, baskets)
    if scaling and market.r_factor is None:
        _refuse_unplaced_factor(notice, scaling[0])
    factors = contract_factors(notice, scaling, market, quotes, notes) if scaling else []
    date = _date(notice, market, scaling, notes)
    codes = affected_codes(notice, market)
    if not codes:
        notes.need(RequiredInput("products", "each affected product, as the notice lists none", "--product CODE"))
    if notes.missing:
        raise AdjustmentRefusedError.lacking(notes.missing)

    close = quotes.share_price()
    status = _status(steps, bool(scaling) and not factors and not baskets.holdings, notes)
    _remark_on_unused(market, quotes, bool(scaling or baskets.r_factor), notes)
    _explain(notice, factors, date, notes)
    share = new_share_isin(notice) or (None if changes_company(notice) and factors else notice.isin)
    share = notice.isin if status != "adjusted" and not factors else share
    overall = factors[0] if len(factors) == 1 else round_half_up(prod(factors, start=Decimal(1)), 8)
    checked(overall, "the steps together give")
    return Plan(
        notice=notice,
        products=dict(_products(notice, codes, status, baskets.isin if baskets.holdings else share)),
        factors=tuple(factors),
        r_factor=overall if scaling else baskets.r_factor,
        holdings=tuple(baskets.holdings) or (Holding(share, Decimal(1)),),
        is_basket=bool(baskets.holdings),
        date=date,
        close=_in_strike_units(close),
        close_request=quotes.request("closing_price"),
        strikes_in_pence=_pence(notice, close, market),
        contract_size=market.contract_size,
        indicative=notes.indicative,
        explanation=tuple(notes.explanation),
        findings=tuple(notes.findings),
    )


def _implied_steps(notice: Notice, market: MarketData, notes: Notes) -> tuple[Step, ...]:
    """Web announcements and hand-written notices often name no method."""
    actions, terms = set(notice.actions), notice.terms
    method: Method = "r_factor"
    if market.r_factor is not None:
        return (Step(method=method),)
    if market.components or "basket_change" in actions:
        method = "basket"
    elif actions and actions <= {"name_change", "isin_change"}:
        method = "reference_data"
    elif ("delisting" in actions or terms.cash_per_share) and not (terms.ratio or terms.special_dividend):
        method = "fair_value"
        notes.warn("method_assumed", "The notice names no method; a close-out at fair value is assumed.", "/steps")
    elif "spin_off" in actions:
        notes.warn("method_assumed", "The notice names no method; the R-factor method is assumed.", "/steps")
    return (Step(method=method),)


def _follow_baskets(notice: Notice, steps: Sequence[Step], baskets: Baskets) -> list[Step]:
    """Works through the basket steps, and returns the R-factor steps that change the contracts instead."""
    forming = [step for step in steps if step.method == "basket"]
    for step in forming:
        baskets.form(step)
    only_basket_actions = set(notice.actions) <= {"spin_off", "basket_change", "name_change", "isin_change"}
    scaling = []
    for step in steps:
        if step.method == "r_factor" or (step.method == "basket" and step.removed_isin and step.r_factor):
            if step.removed_isin or (step.basket and step.basket.components) or (forming and only_basket_actions):
                baskets.remove(step)
            else:
                scaling.append(step)
    return scaling


def _refuse_unplaced_factor(notice: Notice, step: Step) -> None:
    published = notice.published
    changes_contracts = published.contract_sizes or published.strikes or published.settlement_prices
    if notice.kind == "result" and "spin_off" in notice.actions and step.r_factor and not changes_contracts:
        raise AdjustmentRefusedError(
            "this spin-off's result prints an R-factor but no new strikes, sizes or prices, so R may belong to a "
            f"basket. Adjust by the event's notice, with --r-factor {step.r_factor}; "
            "give that option here only if strikes and sizes do change."
        )


def _date(notice: Notice, market: MarketData, scaling: Sequence[Step], notes: Notes) -> datetime.date | None:
    printed = next(filter(None, [*(step.effective_date for step in scaling), notice.effective_date]), None)
    postponed = notice.event_status == "postponed"
    if market.date is None and (postponed or (scaling and printed is None)):
        why = "the event is postponed" if postponed else "the notice states none, and it decides how sizes are rounded"
        hint = f"; the page is dated {notice.page_date}, which is often that day" if notice.page_date else ""
        notes.need(RequiredInput("date", f"effective date: {why}{hint}", "--date YYYY-MM-DD"))
    elif postponed:
        notes.warn("postponed", f"The event was postponed; it is adjusted as of {market.date}.", "/event_status")
    elif market.date and printed and market.date != printed:
        message = f"The date given, {market.date}, is used instead of the printed {printed}."
        notes.warn("date_overridden", message, "/effective_date")
    return market.date or printed


def _status(steps: Sequence[Step], worthless_rights: bool, notes: Notes) -> Status:
    if any(step.method == "fair_value" for step in steps):
        notes.explanation.append("Positions are closed out at fair values that Eurex publishes.")
        return "close_out"
    if all(step.method == "reference_data" for step in steps):
        notes.explanation.append("Only reference data changes. Strikes, sizes and versions stay.")
    return "unaffected" if worthless_rights else "adjusted"


def _remark_on_unused(market: MarketData, quotes: Quotes, uses_r_factor: bool, notes: Notes) -> None:
    if unused := quotes.unused():
        notes.remark("unused_input", f"Not needed: the price of {', '.join(unused)}.")
    if market.r_factor is not None and not uses_r_factor:
        notes.warn("unused_input", "The R-factor given is not used, as the notice has no R-factor step.")


def _explain(notice: Notice, factors: Sequence[Decimal], date: datetime.date | None, notes: Notes) -> None:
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


def _products(
    notice: Notice, codes: Sequence[str], status: Status, underlying: str | None
) -> Iterator[tuple[str, ProductPlan]]:
    types = {product.code.upper(): product.type for product in notice.products}
    changes = {(change.code_old or "").upper(): change for change in notice.reference_changes}
    idle = {code.upper() for code in notice.published.not_adjusted}
    for code in codes:
        change = changes.get(code, ReferenceChange())
        usual = None if types.get(code) == "dividend_future" else underlying
        its_status = "no_open_interest" if code in idle else status
        yield code, ProductPlan(code, types.get(code), its_status, change, change.underlying_isin_new or usual)


def _in_strike_units(close: Money | None) -> Decimal | None:
    if close is None or not is_sane(close.amount):
        return None
    return close.amount * 100 if close.currency == "GBP" else close.amount


def _pence(notice: Notice, close: Money | None, market: MarketData) -> Literal["stated", "likely"] | None:
    currency = (close and close.currency) or price_currency(notice.terms)
    if currency in ("GBP", "GBX"):
        return "stated"
    if close and close.currency:
        return None
    by_rate = currency is not None and any("GBP" in (pair[:3], pair[3:]) for pair in market.fx)
    return "likely" if by_rate or (currency in (None, "USD") and home_currency(notice.isin) == "GBP") else None
