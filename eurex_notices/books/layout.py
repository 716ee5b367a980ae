"""The rows of an adjusted book: its own columns with the new figures, then the old figures and the outcome.

Since the book's own columns hold the new state, the output is a book again and can meet the next event.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from engine import rules
from engine.plan import Plan
from eurex_notices.books.adjusted import Entry, reference_data
from eurex_notices.books.book import Book
from eurex_notices.books.numbers import written

CHANGING = ("product", "strike", "version", "contract_size", "settlement_price")
_OUTCOME = ("underlying_isin", "deliverable", "equalization_payment", "indicative")


class Layout:
    def __init__(self, plan: Plan, book: Book, decimal_comma: bool = False) -> None:
        self._plan, self._book, self._decimal_comma = plan, book, decimal_comma
        self.headings, self.columns = list(book.headings), dict(book.columns)
        is_earlier_output = "product_before" in book.headings
        has_own_status = "adjustment_status" in book.headings if is_earlier_output else self._has("status")
        self.columns["status"] = self._column("adjustment_status" if has_own_status else "status", is_earlier_output)
        if "strike" in book.columns:
            self._add("version", is_earlier_output)
        if plan.contract_size:
            self._add("contract_size", is_earlier_output)
        self._kept = [column for column in CHANGING if column in book.columns]
        for name in (*(f"{column}_before" for column in self._kept), *_OUTCOME):
            self._add(name, is_earlier_output)

    def _has(self, name: str) -> bool:
        return name in (heading.lower() for heading in self._book.headings)

    def _add(self, name: str, reuse: bool) -> None:
        if name not in self.columns:
            self.columns[name] = self._column(f"adjustment_{name}" if self._has(name) and not reuse else name, reuse)

    def _column(self, heading: str, reuse: bool) -> int:
        if not (reuse and heading in self.headings):
            self.headings.append(heading)
            return len(self.headings) - 1
        return self.headings.index(heading)

    def rows(self, entries: Iterable[Entry]) -> Iterator[list[str]]:
        plan, book, columns, width = self._plan, self._book, self.columns, len(self.headings)
        # Each row has a spare last cell, which takes what the book has no column for and is then dropped.
        padding = [""] * (width - len(book.headings))
        strike, version, size, price = (columns.get(column, width) for column in CHANGING[1:])
        status, deliverable, payment, indicative = (columns[column] for column in ("status", *_OUTCOME[1:]))
        kept = [(columns[f"{column}_before"], columns[column]) for column in self._kept]
        references = {
            code: [(columns[name], value) for name, value in reference_data(product, book).items() if name in columns]
            for code, product in plan.products.items()
        }
        text = _with_comma if self._decimal_comma else written
        share = f" {plan.holdings[0].isin or 'shares'}"
        for _, cells, its_status, change in entries:
            row = cells + padding
            for old, current in kept:
                row[old] = cells[current]
            row[status], row[payment], row[indicative] = its_status, "", ""
            if change:
                product, series, figures = change
                for index, value in references[product.code]:
                    row[index] = value
                if figures.strike is not series.strike:
                    row[strike] = text(figures.strike)
                if figures.version != series.version:
                    row[version] = str(figures.version)
                if figures.settlement_price is not series.settlement_price:
                    row[price] = text(figures.settlement_price)
                if new_size := figures.contract_size:
                    size_text = text(new_size)
                    if new_size is not series.contract_size:
                        row[size] = size_text
                    row[deliverable] = self._basket(new_size) if plan.is_basket else size_text + share
                if figures.equalization_payment is not None:
                    row[payment] = text(figures.equalization_payment)
                if figures.indicative:
                    row[indicative] = "yes"
            row.pop()
            yield row

    def _basket(self, size: Decimal) -> str:
        text = _with_comma if self._decimal_comma else written
        return " + ".join(
            [f"{text(rules.shares_of(size, holding.quantity))} {holding.label}" for holding in self._plan.holdings]
        )


def _with_comma(figure: Decimal | None) -> str:
    text = str(figure)
    return (written(figure) if figure is None or "E" in text else text).replace(".", ",")
