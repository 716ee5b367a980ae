"""Applies a Plan to one series after another. Whether a series should have it is for `comparing` to say."""

from decimal import Decimal

from engine import rules
from engine.applying.adjusted_series import Change
from engine.applying.product_conventions import BookFacts, Conventions, follows_share
from engine.applying.r_factor_method import find_size, scale
from engine.applying.reference_data import move_references
from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series
from engine.planning.input_doubts import BookPrices
from engine.planning.plan import Plan, ProductPlan
from normalize.formulas import major_currency
from normalize.schema import Finding


class Applier:
    """For one pass over a book."""

    def __init__(self, plan: Plan, facts: BookFacts | None = None) -> None:
        self.plan, self._facts, self._prices = plan, facts or BookFacts(), BookPrices()
        self._products: dict[tuple[str, bool], Conventions] = {}

    def doubt(self) -> Finding | None:
        """On a typed input, once the book has been seen."""
        plan = self.plan
        if plan.typed_price is None:
            return None
        return self._prices.doubt(plan.typed_price, plan.date, plan.strikes_in_pence is not None)

    def conventions(self, product: ProductPlan, series: Series) -> Conventions:
        key = product.code, series.is_option(product)
        if key not in self._products:
            self._products[key] = Conventions(self.plan, product, series, self._facts)
        return self._products[key]

    def apply(self, product: ProductPlan, series: Series, remarks: Remarks) -> Change:
        plan = self.plan
        change = Change(plan, product, product.status, series, series, series.is_option(product))
        if product.status in ("no_open_interest", "already_adjusted"):
            return change
        self._note_price(change)
        if product.status == "unaffected":
            return change
        known = self.conventions(product, series)
        change.is_particular = known.printed.has_prices
        change.after = series.copy()
        change.after.history += (plan.mark,)
        change.indicative = plan.indicative
        if product.status == "adjusted" or plan.factors:
            self._adjust(change, known, remarks)
        elif product.underlying_isin not in (None, plan.notice.isin):
            move_references(plan, product, change.after, remarks)
        if plan.settlement_price is not None:
            self._close_out(change, plan.settlement_price / (100 if known.in_pounds else 1))
        change.currency = known.currency or self._currency(change, remarks)
        return change

    def _currency(self, change: Change, remarks: Remarks) -> str | None:
        """The contract's. A book's column may give the account's instead."""
        ours, books = self.plan.currency, change.before.currency
        if not ours or not books or major_currency(ours) == major_currency(books):
            return books or ours
        currency = ours if self.plan.currency_is_stated else books
        if change.payment or change.close_out_price or books == "USD":  # a row in dollars may be an American one
            remarks.add(Remark.OTHER_CURRENCY, f"the book says {books}, the event {ours}; booked in {currency}")
        return currency

    def _note_price(self, change: Change) -> None:
        series, product = change.before, change.product
        if self.plan.typed_price is None:
            return
        if change.is_option and series.strike and not series.is_lepo:
            self._prices.add_strike(series.strike)
        elif series.settlement_price and not change.is_option and follows_share(product, series):
            self._prices.add_future(series.settlement_price, series.expiry)

    def _adjust(self, change: Change, known: Conventions, remarks: Remarks) -> None:
        series = change.before
        if not series.contract_size:
            find_size(change, known, remarks)
        if self.plan.factors:
            scale(change, known, remarks)
        move_references(self.plan, change.product, change.after, remarks)
        if self.plan.factors and series.is_on_basket and change.verdict != "matches":
            change.indicative = True
            remarks.add(Remark.ON_BASKET)

    def _close_out(self, change: Change, share_price: Decimal) -> None:
        series, change.is_particular = change.after, True
        if change.is_option and series.strike and series.call_put:
            change.close_out_price = rules.intrinsic_value(share_price, series.strike, series.call_put)
        elif not change.is_option and "dividend_future" not in (series.type, change.product.type):
            change.close_out_price = share_price
