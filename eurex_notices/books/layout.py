"""The rows of an adjusted book: its own columns with the new figures, then the old figures and the outcome.

Since the book's own columns hold the new state, the output is a book again and can meet the next event.
"""

import sys
from collections.abc import Callable, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import Any

from engine.planning.plan import Plan
from eurex_notices.books.book import Book
from eurex_notices.books.deliverables import deliverable_text
from eurex_notices.books.history import CHANGING, EVENTS, OUTCOME
from eurex_notices.books.numbers import written
from eurex_notices.books.outcomes import Outcome
from eurex_notices.books.words import simplified


class Layout:
    def __init__(self, plans: Sequence[Plan], book: Book, decimal_comma: bool = False) -> None:
        self.plans, self.book = plans, book
        self.write: Callable[[Decimal], str] = _with_comma if decimal_comma else written
        self.headings, self.columns = list(book.headings), book.columns | book.earlier
        self._add("status")
        if "strike" in book.columns:
            self._add("version")
        if book.product_list or any(plan.contract_size or plan.notice.published.contract_sizes for plan in plans):
            self._add("contract_size")
        self._kept = [column for column in CHANGING if column in book.columns]
        for name in (*(f"{column}_before" for column in self._kept), "underlying_isin", *OUTCOME):
            self._add(name)
        if any(plan.has_figures for plan in plans):
            self._add("reconciliation")
        if any(plan.settlement_price is not None for plan in plans):
            self._add("close_out_price")
        self._picks: dict[tuple[object, ...], Callable[[list[str]], Any]] = {}

    def _add(self, name: str) -> None:
        if name not in self.columns:
            is_taken = simplified(name) in map(simplified, self.book.headings)
            self.columns[name] = len(self.headings)
            self.headings.append(f"adjustment_{name}" if is_taken else name)

    def prepare(self, outcome: Outcome) -> None:
        """Gives the outcome what makes an output row of a book's row."""
        columns, new = self.columns, self._new_texts(outcome)
        scaled = None
        if outcome.scale and not outcome.is_particular:
            scaled = "settlement_price" if outcome.payment is None else "equalization_payment"
        symbols = outcome.symbols or {}
        is_new = bool(outcome.applied) and not outcome.is_corrected  # a correction keeps the first figures
        shape = (*new, *symbols, scaled, is_new)
        if shape not in self._picks:
            places = [columns.get(name) for name in new] + list(symbols)
            self._picks[shape] = self._picker(places, columns[scaled] if scaled else None, is_new)
        outcome.pick, outcome.texts = self._picks[shape], ["", *map(sys.intern, new.values()), *symbols.values()]
        outcome.strike_at = list(new).index("strike") + 1 if "strike" in new else 0

    def _picker(self, places: list[int | None], scaled: int | None, is_applied: bool) -> Callable[[list[str]], Any]:
        """It picks from the row's cells, its spare cell, an empty text, and the texts for these places."""
        spare = len(self.book.headings)
        sources = [index if index < spare else spare + 1 for index in range(len(self.headings))]
        for column in self._kept:
            # A row that this run leaves alone keeps the figures from before its last adjustment.
            if is_applied or f"{column}_before" not in self.book.earlier:
                sources[self.columns[f"{column}_before"]] = self.columns[column]
        for source, place in enumerate(places, spare + 2):
            if place is not None:
                sources[place] = source
        if scaled is not None:
            sources[scaled] = spare
        return itemgetter(*sources)

    def _new_texts(self, outcome: Outcome) -> dict[str, str]:
        new, write = {"status": str(outcome.status)}, self.write
        if not outcome.changes:
            return new
        before, after = outcome.changes[0].before, outcome.after
        if after.history is not before.history:
            new[EVENTS] = " ".join(map(str, after.history))
        if outcome.applied or outcome.verdict:
            new["reconciliation"] = outcome.verdict or ""
        if not outcome.applied:
            return new
        for name, value in new_values(outcome).items():
            new[name] = write(value) if isinstance(value, Decimal) else str(value)
        if after.contract_size and after.holdings:
            new["deliverable"] = deliverable_text(after.contract_size, after.holdings, write)
        if (payment := outcome.payment) is not None:
            new["equalization_payment"] = write(payment + (outcome.earlier_payment or 0))
        if outcome.indicative or outcome.is_corrected:
            new["indicative"] = "yes" if outcome.indicative else ""
        if outcome.close_out_price is not None:
            new["close_out_price"] = write(outcome.close_out_price)
        return new


def new_values(outcome: Outcome) -> dict[str, Decimal | int | str]:
    """The columns that the events change or fill, by name."""
    before, after = outcome.changes[0].before, outcome.after
    values: dict[str, Decimal | int | str | None] = {
        "product": after.product if after.product != before.product else None,
        "strike": after.strike if after.strike is not before.strike else None,
        "version": after.version if after.version != before.version else None,
        "contract_size": after.contract_size,
        "settlement_price": after.settlement_price if after.settlement_price is not before.settlement_price else None,
        "underlying_isin": after.underlying_isin,
    }
    for change in outcome.applied:
        if (change.status == "adjusted" or change.plan.factors) and not change.plan.is_called_off:
            reference = change.product.change
            values["product_isin"] = reference.product_isin_new or values.get("product_isin")
            values["product_name"] = reference.name_new or values.get("product_name")
    return {name: value for name, value in values.items() if value is not None}


def _with_comma(figure: Decimal) -> str:
    return written(figure).replace(".", ",")
