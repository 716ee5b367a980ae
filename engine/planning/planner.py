"""From a notice and the user's inputs to a Plan."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext
from math import prod
from typing import Literal

from engine.planning.baskets import Baskets, Holding
from engine.planning.dates import adjustment_date, is_settlement_open, until_settlement
from engine.planning.event_history import Mark, Method
from engine.planning.factor_groups import Part
from engine.planning.input_doubts import doubt_inputs
from engine.planning.inputs import AdjustmentRefusedError, MarketData, Notes, RequiredInput
from engine.planning.methods import explain, follow_baskets, implied_steps, refuse_unplaced_factor
from engine.planning.plan import Plan, ProductPlan, Status, bears_on_products
from engine.planning.r_factors import checked, contract_factors
from engine.planning.share_prices import Quotes, changes_company, home_currency, new_share_isin, quoted_in
from normalize.formulas import (
    ARITHMETIC,
    NoFormulaError,
    is_sane,
    less_regular_dividend,
    price_currency,
    round_half_up,
)
from normalize.money import in_pence
from normalize.schema import Finding, Money, Notice, ReferenceChange, Step


def make_plan(part: Part, market: MarketData) -> Plan:
    """Raises AdjustmentRefusedError, naming all that is missing at once."""
    is_dated = market.date and part.notice.effective_date is None
    findings = [f for f in part.findings if not (is_dated and f.path == "/effective_date") or f.severity == "error"]
    notes = Notes(findings=findings)
    _refuse_unusable(part.notice, market, notes)
    try:
        with localcontext(ARITHMETIC):
            return _plan(part, market, notes)
    except (NoFormulaError, ArithmeticError):
        raise AdjustmentRefusedError("a figure in the notice or a price is zero, negative or out of range.") from None


def idle_plan(part: Part, mark: Mark, status: Status, finding: Finding) -> Plan:
    """For an event that has nothing to do in this book, so that it needs no inputs."""
    return Plan(
        part,
        mark,
        dict(_products(part.notice, part.codes, status, None)),
        findings=(finding, *filter(bears_on_products, part.findings)),
        is_idle=True,
    )


def _refuse_unusable(notice: Notice, market: MarketData, notes: Notes) -> None:
    if notice.kind == "other":
        raise AdjustmentRefusedError(
            "the document announces no company's corporate action; see what `parse` reads in it."
        )
    if notice.event_status == "cancelled":
        raise AdjustmentRefusedError("the event is cancelled, so there is nothing to adjust.")
    if errors := [finding for finding in notes.findings if finding.severity == "error"]:
        count = f"{len(errors)} errors" if errors[1:] else "an error"
        listed = " ".join(f"{error.path}: {error.message}" if error.path else error.message for error in errors[:3])
        raise AdjustmentRefusedError(f"the notice has {count} to correct first. {listed}")
    prices = (price.amount if isinstance(price, Money) else price for price in market.prices.values())
    size = [] if market.contract_size is None else [market.contract_size]
    if not all(is_sane(figure) and figure > 0 for figure in (*prices, *market.fx.values(), *size)):
        raise AdjustmentRefusedError("prices, rates and sizes must be above 0 and of a usual size.")


def _plan(part: Part, market: MarketData, notes: Notes) -> Plan:
    notice = part.notice
    quotes = Quotes(notice, market, notes)
    baskets = Baskets(notice, market, quotes, notes)
    steps = notice.steps or implied_steps(notice, market, notes)
    is_waiting = False
    if is_settlement_open(notice, part.event, steps, market):
        steps, date_of_switch = until_settlement(notice, part.event, notes)
        market, is_waiting = replace(market, date=date_of_switch), not steps
        steps = steps or (Step(method="fair_value"),)
    scaling = follow_baskets(notice, steps, baskets)
    if scaling and market.r_factor is None:
        refuse_unplaced_factor(notice, scaling[0])
    factors = contract_factors(notice, scaling, market, quotes, notes) if scaling else []
    date = adjustment_date(notice, part.event, market, scaling, notes)
    codes = list(dict.fromkeys([*part.codes, *(code.strip().upper() for code in market.products)]))
    if not codes:
        notes.need(RequiredInput("products", "each affected product, as the notice lists none", "--product CODE"))
    if notes.missing:
        raise AdjustmentRefusedError.lacking(notes.missing)

    price = quotes.share_price()
    close = in_pence(price) if price and is_sane(price.amount) else None
    status = (
        "unaffected" if is_waiting else _status(steps, bool(scaling) and not factors and not baskets.holdings, notes)
    )
    _remark_on_unused(market, quotes, bool(scaling or baskets.r_factor), notes)
    explain(notice, factors, date, notes)
    share = new_share_isin(notice) or (None if changes_company(notice) and factors else notice.isin)
    is_tendered = status == "close_out" and "isin_change" in notice.actions  # until then, on the tendered shares
    share = notice.isin if status != "adjusted" and not (factors or is_tendered) else share
    overall = factors[0] if len(factors) == 1 else round_half_up(prod(factors, start=Decimal(1)), 8)
    checked(overall, "the steps together give")
    products = dict(_products(notice, codes, status, baskets.isin if baskets.holdings else share))
    products |= _exempt(part, market, notes)
    _doubt_ownerless_strikes(notice, products, notes)
    method: Method = "fair_value" if status == "close_out" else "basket" if baskets.holdings else "reference_data"
    settlement = next((in_pence(step.settlement_price) for step in steps if step.settlement_price), None)
    pence, home = _pence(notice, close or settlement, market), home_currency(notice.isin)
    return Plan(
        part=part,
        mark=Mark(part.event.id_on(date), date, overall if factors else method),
        products=products,
        factors=tuple(factors),
        r_factor=overall if scaling else baskets.r_factor,
        holdings=tuple(baskets.holdings) or (Holding(share, Decimal(1)),),
        is_basket=bool(baskets.holdings),
        close=close.amount if close else None,
        lepo_close=less_regular_dividend(close, notice.terms, market.fx) if close else None,
        close_request=quotes.request("closing_price"),
        typed_price=doubt_inputs(notice, market, quotes, overall if len(factors) == 1 else None, notes),
        settlement_price=settlement.amount if settlement and is_sane(settlement.amount) else None,
        currency=(close and close.currency) or quotes.likely_currency() or home,
        currency_is_stated=bool(close and close.currency) or quotes.likely_currency() == quoted_in(home or "EUR"),
        strikes_in_pence=pence,
        takes_printed=market.take_printed,
        contract_size=market.contract_size,
        indicative=notes.indicative,
        factor_is_implied=notes.factor_is_implied,
        explanation=tuple(notes.explanation),
        findings=tuple(notes.findings),
    )


def _status(steps: Sequence[Step], worthless_rights: bool, notes: Notes) -> Status:
    if any(step.method == "fair_value" for step in steps):
        price = next((step.settlement_price for step in steps if step.settlement_price), None)
        value = f"their intrinsic value on a share price of {price.amount:f}" if price else None
        notes.explanation.append(f"Positions are closed out at {value or 'fair values that Eurex publishes'}.")
        return "close_out"
    if all(step.method == "reference_data" for step in steps):
        notes.explanation.append("Only reference data changes. Strikes, sizes and versions stay.")
    return "unaffected" if worthless_rights else "adjusted"


def _remark_on_unused(market: MarketData, quotes: Quotes, uses_r_factor: bool, notes: Notes) -> None:
    if unused := quotes.unused():
        notes.remark("unused_input", f"Not needed: the price of {', '.join(unused)}.")
    if market.r_factor is not None and not uses_r_factor:
        notes.warn("unused_input", "The R-factor given is not used, as the notice has no R-factor step.")


def _products(
    notice: Notice, codes: Sequence[str], status: Status, underlying: str | None
) -> Iterator[tuple[str, ProductPlan]]:
    published = notice.published
    options = {row.product for row in published.strikes} | {row.product for row in published.equalization_payments}
    options |= {row.product for row in published.contract_sizes if row.lepo or row.version_after}
    types = {product.code.upper(): product.type for product in notice.products}
    changes = {(change.code_old or "").upper(): change for change in notice.reference_changes}
    idle = {code.upper() for code in published.not_adjusted}
    priced = {row.product for row in published.settlement_prices}
    for code in codes:
        change = changes.get(code, ReferenceChange())
        kind = types.get(code) or ("option" if code in options - priced else None)
        usual = None if kind == "dividend_future" else underlying
        its_status = "no_open_interest" if code in idle else status
        yield code, ProductPlan(code, kind, its_status, change, change.underlying_isin_new or usual)


def _exempt(part: Part, market: MarketData, notes: Notes) -> dict[str, ProductPlan]:
    """The products that the notice leaves out, unless the user names them."""
    notice, named = part.notice, {code.strip().upper() for code in market.products}
    codes = [code for code in map(str.upper, notice.exempt_products) if code not in named]
    codes = [code for code in codes if part.is_main or code in part.codes]
    if codes:
        message = f"The notice says that {', '.join(codes)} will not be adjusted, so those rows are left as they are."
        notes.remark("exempt_product", message, "/exempt_products")
    tables = (rows for name, rows in notice.published if name != "not_adjusted")
    if printed := sorted({row.product for rows in tables for row in rows if row.product in codes}):
        message = f"The result prints new figures for the exempt {', '.join(printed)}; to adjust them, give --product."
        notes.warn("exempt_product", message, "/exempt_products")
    return {code: ProductPlan(code, None, "unaffected", ReferenceChange(), None) for code in codes}


def _doubt_ownerless_strikes(notice: Notice, products: Mapping[str, ProductPlan], notes: Notes) -> None:
    """Where no listed product can be the option, the book's options would be passed over."""
    priced = {row.product for row in notice.published.settlement_prices}
    may_own = (p for p in products.values() if p.type == "option" or (p.type is None and p.code not in priced))
    if any(row.product is None for row in notice.published.strikes) and not any(may_own):
        message = "The result's strikes belong to no product, so no option is adjusted. To name it, give --product."
        notes.warn("strikes_without_product", message, "/published/strikes")


def _pence(notice: Notice, close: Money | None, market: MarketData) -> Literal["stated", "likely"] | None:
    currency = (close and close.currency) or price_currency(notice.terms)
    if currency in ("GBP", "GBX"):
        return "stated"
    if close and close.currency:
        return None
    by_rate = currency is not None and any("GBP" in (pair[:3], pair[3:]) for pair in market.fx)
    return "likely" if by_rate or (currency in (None, "USD") and home_currency(notice.isin) == "GBP") else None
