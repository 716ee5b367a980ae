"""What becomes of one row, worked out in full."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from engine.applying.adjusted_series import Change
from engine.applying.product_conventions import BookFacts
from engine.applying.published_check import VERDICTS, Verdict
from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Earlier, Series
from engine.comparing.event_chain import Chain
from engine.comparing.timing import Situation
from engine.planning.event_history import Trace
from engine.planning.plan import Plan, Status
from eurex_notices.books.book import Book, product_code
from eurex_notices.books.columns import ADJUSTED_COLUMNS
from eurex_notices.books.errors import ColumnQuestionError
from eurex_notices.books.history import CHANGING
from eurex_notices.books.numbers import read_number
from eurex_notices.books.rows import SeriesReader, Survey, codes_in
from eurex_notices.books.symbols import renamed

_LONGEST_SYMBOL = 200
_STATUSES: tuple[Status, ...] = ("close_out", "adjusted", "already_adjusted", "no_open_interest", "unaffected")

Strikes = tuple[Decimal, Decimal]  # old and new


@dataclass(slots=True)
class Outcome:
    """Rows that are alike share one."""

    status: Status
    remarks: Remarks
    changes: Sequence[Change] = ()  # one for each event that names the row's product
    applied: Sequence[Change] = ()
    symbols: dict[int, str] | None = None  # new texts, by column
    earlier_payment: Decimal | None = None
    is_particular: bool = False  # it holds only for rows of the same price, expiry and side
    scale: tuple[Decimal, int] | None = None  # else one figure may be the row's price times this factor
    strikes: Strikes | None = None
    # Set by the pass.
    by_price: dict[str, str] | None = None  # that figure, as written; None where the price changes nothing
    all_strikes: dict[str, Strikes] = field(default_factory=dict)  # by their cell, where rows of many share the outcome
    count: int = 0
    first_rows: list[int] = field(default_factory=list)
    # Set by the layout: the output row is `pick(cells + texts)`.
    pick: Callable[[list[str]], Any] = tuple
    texts: list[str] = field(default_factory=list)
    strike_at: int = 0  # the new strike's place in `texts`, if it has one

    @property
    def after(self) -> Series:
        return self.changes[-1].after

    @property
    def payment(self) -> Decimal | None:
        payments = [change.payment for change in self.applied if change.payment is not None]
        return sum(payments[1:], payments[0]) if payments else None

    @property
    def verdict(self) -> Verdict | None:
        return max((change.verdict for change in self.changes if change.verdict), key=VERDICTS.index, default=None)

    @property
    def indicative(self) -> bool:
        return any(change.indicative for change in self.applied)

    @property
    def is_corrected(self) -> bool:
        return bool(self.applied) and self.applied[0].is_correction

    @property
    def close_out_price(self) -> Decimal | None:
        return self.applied[-1].close_out_price if self.applied else None


class Outcomes:
    """For one pass over a book."""

    def __init__(self, plans: Sequence[Plan], book: Book, survey: Survey, situation: Situation) -> None:
        self._book, self._survey, self.reader = book, survey, SeriesReader(book)
        # An earlier run may have added the column of sizes, and filled it only for its own products.
        facts = BookFacts(book.columns.keys() - ({"contract_size"} if book.earlier else set()), survey.levels_of)
        self.chain = Chain(plans, facts, situation)
        self._shares = {plan.notice.isin for plan in plans if plan.part.is_main} - {None}
        self._listed = book.product_list.underlyings() if book.product_list else {}
        self._cells = book.cell_getter("product", "underlying_isin", "status")

    def code_of(self, cells: list[str]) -> str | None:
        """The affected product that the row holds. A series' name may be more exact than its product column."""
        code, codes = self._book.code(cells), self.chain.codes
        if code is None or code not in codes:
            return None
        words = (word for index in self._book.symbols for word in codes_in(cells[index]) if word != code)
        return next((word for word in words if any(word in plan.products for plan, _ in self.chain.steps(code))), code)

    def untouched(self, cells: list[str]) -> Outcome:
        text, underlying, status = self._cells(cells)
        remarks, code = Remarks(), self._book.code(cells) or ""
        if exchange := self._book.other_exchange(cells):
            if product_code(text) in self.chain.codes:
                remarks.add(Remark.OTHER_EXCHANGE, exchange)
        elif any(word in self.chain.codes for word in codes_in(code)):
            remarks.add(Remark.CODE_IN_TEXT, text)
        elif (underlying.strip().upper() or self._listed.get(code)) in self._shares or any(
            isin and isin in cells[self._book.index("deliverable")] for isin in self._shares
        ):
            remarks.add(Remark.UNLISTED, text)
        elif not underlying.strip() and self.chain.resembles_affected(code):
            remarks.add(Remark.SIBLING, text)
        return Outcome("close_out" if _is_close_out(status) else "unaffected", remarks)

    def of(self, number: int, cells: list[str], code: str) -> Outcome:
        book, remarks = self._book, Remarks()
        series = self.reader.read(number, cells, remarks, code)
        if self._is_no_contract(series):
            return Outcome("unaffected", Remarks({Remark.SHARES: ""}))
        series.opened = book.opened(number, cells)
        if series.history:
            series.earlier = self._earlier(number, cells)
        is_idle = book.value(number, cells, "open_interest") == 0 and code not in self._survey.with_open_interest
        if book.look_alikes and not is_idle:
            self._ask_about_columns(series, remarks)
        changes = self.chain.apply(series, remarks, has_open_interest=not is_idle)
        was_closed = _is_close_out(self._cells(cells)[2])
        status = "close_out" if was_closed else min((change.status for change in changes), key=_STATUSES.index)
        applied = [c for c in changes if c.is_applied and not (was_closed and c.status == "close_out")]
        outcome = Outcome(status, remarks, changes, applied)
        outcome.is_particular = any(change.is_particular for change in changes) or status == "no_open_interest"
        outcome.is_particular |= any(isinstance(entry, Trace) for entry in series.history)
        if status == "no_open_interest" and book.position(number, cells):
            remarks.add(Remark.IDLE_POSITION)
        if scales := [change.scale for change in applied if change.scale]:
            outcome.scale = scales[0]
            outcome.is_particular |= len(applied) > 1
        if applied and series.strike and outcome.after.strike:
            outcome.strikes = series.strike, outcome.after.strike
        if series.earlier and series.earlier.payment and outcome.payment is not None:
            outcome.earlier_payment, outcome.is_particular = series.earlier.payment, True
            if not all(change.is_correction for change in applied):
                remarks.add(Remark.PAYMENTS_ADDED)
        if book.symbols and applied:
            self._rename(cells, series, outcome)
        return outcome

    def _is_no_contract(self, series: Series) -> bool:
        if series.type in ("share", "other"):
            return True
        if series.type or series.strike or series.call_put or series.expiry:
            return False
        # An option's code is often the share's ticker too.
        types = {product.type for _, product in self.chain.steps(series.product)}
        is_one_share = series.contract_size == 1 or (series.contract_size is None and types == {"option"})
        return is_one_share and {"strike", "expiry", "position"} <= self._book.columns.keys()

    def _ask_about_columns(self, series: Series, remarks: Remarks) -> None:
        """Adjusting some of a row's figures and not the others would leave it wrong."""
        book, steps = (
            self._book,
            [(plan, product) for plan, product in self.chain.steps(series.product) if plan.factors],
        )
        if not steps:
            return
        plan, product = steps[0]
        is_option, is_unknown = series.is_option(product), not (series.type or product.type)
        wanted = {
            "strike": is_option or is_unknown,
            "version": is_option,
            "contract_size": series.contract_size is None,
            "settlement_price": not is_option or plan.whole_shares,
        }
        open_columns = [c for c in ADJUSTED_COLUMNS if wanted[c] and c not in (*book.columns, *book.names.named)]
        for column in open_columns:
            if column in book.look_alikes:
                raise ColumnQuestionError(column, book.headings[book.look_alikes[column]])
        if "" in book.look_alikes and "strike" in open_columns:
            raise ColumnQuestionError("strike", book.headings[book.look_alikes[""]])
        if "" in book.look_alikes and "settlement_price" in open_columns and not is_option:
            remarks.add(Remark.UNKNOWN_FIGURE, book.headings[book.look_alikes[""]])
        elif "strike" in book.look_alikes and is_option and "strike" not in book.names.named:
            remarks.add(Remark.UNKNOWN_FIGURE, book.headings[book.look_alikes["strike"]])

    def _earlier(self, number: int, cells: list[str]) -> Earlier:
        book = self._book
        old = {name: book.value(number, cells, f"{name}_before", book.readers[name]) for name in CHANGING}
        payment = book.value(number, cells, "equalization_payment", lambda text: read_number(text, book.decimal_mark))
        return Earlier(**old, payment=payment)

    def _rename(self, cells: list[str], before: Series, outcome: Outcome) -> None:
        outcome.symbols = {}
        for index in self._book.symbols:
            text = renamed(cells[index][:_LONGEST_SYMBOL], before, outcome.after)
            if text is None:
                outcome.remarks.add(Remark.SYMBOL_UNCLEAR, cells[index][:40])
            elif len(cells[index]) <= _LONGEST_SYMBOL:
                outcome.symbols[index] = text


def _is_close_out(status: str) -> bool:
    return status.strip().lower() == "close_out"
