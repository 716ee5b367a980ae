"""Applies a Plan to one series after another: once only, and checked against Eurex's figures."""

from decimal import Decimal

from engine import rules
from engine.applying.adjusted_series import Change
from engine.applying.product_conventions import BookFacts, Conventions, follows_share
from engine.applying.published_check import Verdict, shows_result
from engine.applying.r_factor_method import find_size, scale
from engine.applying.reference_data import has_holdings, has_references, move_references
from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Series, has_expired
from engine.comparing.already_adjusted import Repeats
from engine.planning.event_history import Mark
from engine.planning.input_doubts import BookPrices
from engine.planning.plan import Plan, ProductPlan
from normalize.schema import Finding


class Applier:
    """For one pass over a book."""

    def __init__(self, plan: Plan, facts: BookFacts | None = None) -> None:
        self.plan, self._facts = plan, facts or BookFacts()
        self._repeats, self._prices = Repeats(plan), BookPrices()
        self._products: dict[tuple[str, bool], Conventions] = {}

    def doubt(self) -> Finding | None:
        """On a typed input, once the book has been seen."""
        plan = self.plan
        if plan.typed_price is None:
            return None
        return self._prices.doubt(plan.typed_price, plan.date, plan.strikes_in_pence is not None)

    def apply(self, product: ProductPlan, series: Series, remarks: Remarks) -> Change:
        plan = self.plan
        change = Change(plan, product, product.status, series, series, series.is_option(product))
        if product.status in ("no_open_interest", "already_adjusted"):
            return change
        key = product.code, change.is_option
        if key not in self._products:
            self._products[key] = Conventions(plan, product, series, self._facts)
        known = self._products[key]
        change.is_particular = known.printed.has_prices
        if product.status != "unaffected" and self._is_done(change, known, remarks):
            return change
        self._note_price(change)
        if product.status == "unaffected":
            return change
        change.after = series.copy()
        change.after.history += (plan.mark,)
        change.indicative = plan.indicative
        change.currency = known.currency or series.currency or plan.currency
        if product.status == "adjusted" or plan.factors:
            self._adjust(change, known, remarks)
        elif product.underlying_isin not in (None, plan.notice.isin):
            move_references(plan, product, change.after, remarks)
        if plan.settlement_price is not None:
            self._close_out(change, plan.settlement_price / (100 if known.in_pounds else 1))
        return change

    def _is_done(self, change: Change, known: Conventions, remarks: Remarks) -> bool:
        plan, series, repeats = self.plan, change.before, self._repeats
        has_strike = change.is_option and series.strike and not series.is_lepo
        shown, decimals = None, known.decimals(series) if has_strike else None
        if plan.factors and plan.has_figures:
            shown = shows_result(known.printed, series, decimals)
        if series.history and (mark := repeats.recorded(series, remarks)):
            if not plan.factors and self._corrects(mark, change):
                remarks.pop(Remark.RECORDED, None)
                return False
            if plan.factors and plan.has_figures and mark is series.history[-1]:
                verdict = _verdict_on_new(change, known, decimals, remarks) if shown else "not_listed"
                change.verdict = verdict if mark.has_factor_of(plan.mark) else "differs"
        elif shown and not repeats.is_explained(series):
            is_sure = repeats.is_telling(series.contract_size) or _shows_new_price_or_strike(series, known, decimals)
            if self._facts.reapply and not is_sure:
                return False
            remarks.add(Remark.SHOWS_RESULT if is_sure else Remark.SEEMS_ADJUSTED)
            change.verdict = _verdict_on_new(change, known, decimals, remarks)
            if is_sure:
                self._record(change)
        elif shown is False or self._facts.reapply or change.status == "close_out":
            return False
        elif not plan.factors:
            if series.history or not has_references(plan, change.product, series):
                return False
            remarks.add(Remark.SHOWS_RESULT)
        elif sign := repeats.traced(series, remarks):
            if sign is Remark.SHOWS_RESULT:
                self._record(change)
        elif series.history or not repeats.looks_adjusted(change.product, series, remarks):
            return False
        change.status = "close_out" if change.status == "close_out" else "already_adjusted"
        return True

    def _record(self, change: Change) -> None:
        change.after = change.before.copy()
        change.after.history += (self.plan.mark,)

    def _corrects(self, mark: Mark, change: Change) -> bool:
        """An update may give another basket or ISIN, and setting those again does no harm."""
        series = change.before
        if mark is not series.history[-1] or mark.by != self.plan.mark.by or change.status != "adjusted":
            return False
        moved = series.copy()
        move_references(self.plan, change.product, moved, Remarks())
        return (moved.product, moved.underlying_isin) != (series.product, series.underlying_isin) or (
            bool(series.holdings) and not has_holdings(moved, series.holdings)
        )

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
        if has_expired(series.expiry, self.plan.date):
            remarks.add(Remark.EXPIRED)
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


def _verdict_on_new(change: Change, known: Conventions, decimals: int | None, remarks: Remarks) -> Verdict:
    """For a series that shows Eurex's new size: another system may have left its strike as it was."""
    series, printed = change.before, known.printed
    if decimals is None or not printed.has_strikes or printed.strike(series, decimals, after=True):
        return "matches"
    if series.flex or not printed.versions_at(series, decimals):
        return "not_listed"
    change.differences = [f"strike {series.strike} beside the new size, which Eurex lists as an old one"]
    remarks.add(Remark.DIFFERS, f"{change.product.code} {change.differences[0]}")
    return "differs"


def _shows_new_price_or_strike(series: Series, known: Conventions, decimals: int | None) -> bool:
    if decimals is not None:
        return known.printed.strike(series, decimals, after=True) is not None
    if series.is_lepo:  # its version is all that it has besides its size
        return bool(series.version)
    row, price = known.printed.price(series), series.settlement_price
    return row is not None and price is not None and price * known.printed.per_book_unit == row.after
