"""Seeded properties: an adjustment keeps a contract's value, and no figures break the engine."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import get_args

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from engine.applying.applier import Applier
from engine.applying.row_findings import Remarks
from engine.applying.series import Series
from engine.auditing.audit import audit
from engine.events.event import Event
from engine.planning.factor_groups import parts_of
from engine.planning.inputs import AdjustmentRefusedError, MarketData
from engine.planning.planner import make_plan
from normalize import schema
from normalize.formulas import r_factor_from_terms
from tests.engine.builders import OTHER, SHARE, THIRD, WHOLE_SHARES, notice, terms

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)


def figures(low, high, places):
    return st.decimals(low, high, places=places)


factors, sizes, prices = figures("0.02", "50", 8), figures("50", "5000", 4), figures("1", "2000", 2)
HALF = Fraction(1, 2)


def adjust_one(event, series, **market):
    return change_of(event, series, **market).after


def change_of(event, series, **market):
    plan = plan_of(event, MarketData(**market))
    return Applier(plan).apply(plan.products["OPT" if series.strike else "FUT"], series, Remarks())


def plan_of(event, market):
    return make_plan(parts_of(Event.of([event]))[0], market)


def assert_value_kept(old, new, price_step, size_step):
    """The product moves by no more than half a step of rounding in each of its factors."""
    (old_price, old_size), (price, size) = map(Fraction, old), map(Fraction, new)
    price_error, size_error = HALF * Fraction(price_step), HALF * Fraction(size_step)
    assert abs(price * size - old_price * old_size) <= price_error * size + size_error * (price + price_error)


@seeded
@given(factors, sizes, prices)
def test_option_and_future_keep_their_value(r, size, price):
    option = adjust_one(notice(r=r), Series(1, strike=price, contract_size=size, version=0))
    assert_value_kept((price, size), (option.strike, option.contract_size), "0.01", "0.0001")
    future = adjust_one(notice(r=r), Series(1, settlement_price=price, contract_size=size))
    assert_value_kept((price, size), (future.settlement_price, future.contract_size), "0.0001", "0.0001")


@seeded
@given(factors, sizes, prices)
def test_lepo_keeps_its_inner_value(r, size, close):
    strike = Decimal("0.01")
    lepo = adjust_one(notice(r=r), Series(1, strike=strike, contract_size=size, version=0), prices={SHARE: close})
    assert_value_kept((close - strike, size), (close * r - strike, lepo.contract_size), "1e-8", "0.0001")


@seeded
@given(factors, sizes, prices)
def test_equalization_makes_up_for_whole_shares(r, size, premium):
    series = Series(1, strike=Decimal(100), contract_size=size, settlement_price=premium, version=0)
    change = change_of(notice(r=r, effective_date=WHOLE_SHARES), series)
    option = change.after
    assert option.contract_size % 1 == 0
    assert abs(premium * r * option.contract_size - change.payment - premium * size) <= Decimal("0.005")


@seeded
@given(st.integers(1, 40), st.integers(1, 40), prices, figures("0.05", "0.95", 2))
def test_rights_leave_a_holder_as_rich_as_before(held, received, close, share):
    stated = terms(ratio=f"{held}:{received}", subscription_price=str(close * share), closing_price=str(close))
    ex_price = close * r_factor_from_terms(["rights_issue"], stated)
    assert (
        abs((held + received) * ex_price - received * close * share - held * close) <= (held + received) * close / 10**8
    )


@seeded
@given(st.lists(st.tuples(figures("0.1", "3", 2), figures("5", "200", 2)), min_size=3, max_size=3))
def test_a_basket_keeps_its_worth_when_a_component_leaves(parts):
    quantities, closes = (
        {isin: part[side] for isin, part in zip((SHARE, OTHER, THIRD), parts, strict=True)} for side in (0, 1)
    )
    event = notice("spin_off", steps=[{"method": "r_factor", "removed_isin": THIRD}])
    plan = plan_of(event, MarketData(prices=closes, components=quantities))
    worth = sum(quantity * close for quantity, close in parts)
    assert abs(sum(held.quantity * closes[held.isin] for held in plan.holdings) - worth) <= worth * Decimal("2e-5")


@seeded
@given(factors, st.lists(st.integers(100, 90_000), min_size=5, max_size=12, unique=True), st.integers(2, 90))
def test_the_audit_finds_exactly_the_spoilt_strike(r, strikes, error):
    rows = [{"before": old, "after": int(old * r + Decimal("0.5"))} for old in strikes]
    assume(all(row["after"] for row in rows))
    assert audit(notice(r=r, kind="result", published={"strikes": rows})) == []
    rows[2]["after"] += error
    findings = audit(notice(r=r, kind="result", published={"strikes": rows}))
    assert [finding.path for finding in findings] == ["/published/strikes/2/after"]


wild = (
    st.sampled_from(["0", "-1", "1", "0.01", "0.5", "100", "1e-12", "1e12", "1e30", "1e-400", "1e99999"]).map(Decimal)
    | prices
)
isins = st.sampled_from([None, SHARE, OTHER, "GB0000000009"])
moneys = st.builds(schema.Money, amount=wild, currency=st.sampled_from([None, "EUR", "GBP", "GBX", "USD", "?"]))


def some(strategy):
    return st.lists(strategy, max_size=3).map(tuple)


maybe = st.none() | wild
components = st.builds(schema.Component, isin=isins, quantity=maybe)
wild_notices = st.builds(
    schema.Notice,
    kind=st.sampled_from(["notice", "result"]),
    isin=isins,
    new_isin=isins,
    effective_date=st.sampled_from([date.min, date(2024, 1, 2), date.max]),
    actions=some(st.sampled_from(get_args(schema.Action))),
    products=st.just((schema.Product(code="OPT"),)),
    terms=st.builds(
        schema.Terms,
        ratio=st.none() | st.builds(schema.Ratio, held=wild, received=wild),
        exchange_rate=maybe,
        repayment_per=st.sampled_from([None, "new_share"]),
        **{
            name: st.none() | moneys
            for name, field in schema.Terms.model_fields.items()
            if "Money" in str(field.annotation)
        },
    ),
    steps=some(
        st.builds(
            schema.Step,
            method=st.sampled_from(["r_factor", "r_factor", "basket", "fair_value"]),
            r_factor=st.none() | factors | wild,
            removed_isin=st.none() | isins,
            basket=st.none() | st.builds(schema.Basket, components=some(components)),
        )
    ),
    published=st.builds(
        schema.Published,
        contract_sizes=some(
            st.builds(schema.PublishedSize, before=maybe, after=wild, lepo=st.booleans(), product=isins)
        ),
        strikes=some(st.builds(schema.PublishedStrike, before=wild, after=wild)),
        settlement_prices=some(st.builds(schema.PublishedPrice, before=maybe, after=wild, product=isins)),
    ),
)


@settings(seeded, max_examples=600)
@given(wild_notices, st.dictionaries(isins.map(lambda isin: isin or ""), prices), st.sampled_from(["0.01", "20"]))
def test_any_notice_is_audited_and_then_adjusted_or_refused(event, closes, strike):
    assert all(finding.path.startswith("/") and len(finding.message) < 1000 for finding in audit(event))
    with suppress(AdjustmentRefusedError):
        option = adjust_one(event, Series(1, strike=Decimal(strike), contract_size=Decimal(100)), prices=closes)
        assert option.strike > 0 and option.contract_size > 0
