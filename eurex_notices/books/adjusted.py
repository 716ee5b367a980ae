"""An adjusted book. Rows are worked out as they are asked for, so that memory does not grow with the book."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

from engine import rules
from engine.plan import Plan, ProductPlan, Status
from engine.remarks import Remark, Remarks
from engine.series import Figures, Series, SeriesAdjuster, contract_values
from eurex_notices.books.book import Book, product_code
from eurex_notices.books.numbers import written
from normalize.schema import Finding

PREVIEW_ROWS = 40
_PRODUCTS_REMEMBERED = 20_000
_SEVERITIES = ("error", "warning", "info")

# Row number, cells, status, and for an adjusted row its product, its series and its new figures.
Entry = tuple[int, list[str], Status, tuple[ProductPlan, Series, Figures] | None]


class Pass:
    """One pass over a book. Once it has been iterated to its end, it knows what there is to report."""

    def __init__(self, plan: Plan, book: Book) -> None:
        self.plan, self.book = plan, book
        self.counts: dict[Status, int] = {}
        self.preview: list[Entry] = []
        self.remarks = Remarks()

    def __iter__(self) -> Iterator[Entry]:
        plan, book, counts, preview = self.plan, self.book, self.counts, self.preview
        columns = book.columns
        adjuster = SeriesAdjuster(
            plan, self.remarks, marks_lepos="lepo" in columns, has_sizes="contract_size" in columns
        )
        identity = book.cell_getter("product", "underlying_isin")
        known: dict[tuple[str, str], tuple[ProductPlan | None, Remark | None]] = {}
        for number, cells in book.rows():
            texts = identity(cells)
            if texts not in known:
                if len(known) > _PRODUCTS_REMEMBERED:
                    known.clear()
                known[texts] = self._look_up(number, cells, *texts)
            product, remark = known[texts]
            if remark:
                self.remarks.add(remark, number, "{}", texts[0])
            status: Status = product.status if product else "unaffected"
            change = None
            if product and (status == "adjusted" or (status == "close_out" and plan.factors)):
                series, is_dated = book.series(number, cells)
                change = (product, series, adjuster.adjust(product, series))
                if not is_dated:
                    self.remarks.add(Remark.UNREADABLE_EXPIRY, number)
            elif status == "no_open_interest" and book.value(number, cells, "position"):
                self.remarks.add(Remark.IDLE_POSITION, number)
            counts[status] = counts.get(status, 0) + 1
            entry = (number, cells, status, change)
            if product and len(preview) < PREVIEW_ROWS:
                preview.append(entry)
            yield entry

    @cached_property
    def _without_open_interest(self) -> set[str | None]:
        """Open interest is a matter of the whole product: it has none only if each of its rows says 0."""
        book, idle = self.book, set[str | None](self.plan.products)
        cells_of, code_of = book.cell_getter("product", "open_interest"), lru_cache(_PRODUCTS_REMEMBERED)(product_code)
        for number, cells in book.rows():
            text, interest = cells_of(cells)
            if interest != "0" and code_of(text) in idle and book.value(number, cells, "open_interest") != 0:
                idle.discard(code_of(text))
        return idle

    def _look_up(
        self, number: int, cells: list[str], text: str, underlying: str
    ) -> tuple[ProductPlan | None, Remark | None]:
        code, underlying, share = product_code(text), underlying.strip().upper(), self.plan.notice.isin
        products = self.plan.products
        product = products.get(code or "")
        if product and self.book.value(number, cells, "open_interest") == 0 and code in self._without_open_interest:
            return replace(product, status="no_open_interest"), None
        if product:
            old = product.change.underlying_isin_old or share
            is_new = bool(old) and underlying == product.underlying_isin != old
            return product, Remark.ALREADY_RENAMED if is_new else None
        if code and any(code == other.change.code_new for other in products.values()):
            return None, Remark.ALREADY_RENAMED
        if code and not products.keys().isdisjoint(re.findall(r"[A-Z\d]+", code)):
            return None, Remark.CODE_IN_TEXT
        return None, Remark.UNLISTED if underlying == share else None

    def findings(self) -> list[Finding]:
        findings = [*self.plan.findings, *self.book.table.findings, *self.remarks.findings()]
        if not self.preview:
            message = f"No row of the book holds an affected product ({', '.join(self.plan.products)})."
            findings.append(Finding(code="nothing_affected", severity="warning", message=message))
        return sorted(findings, key=lambda finding: _SEVERITIES.index(finding.severity))


@dataclass(frozen=True)
class AdjustedRow:
    row: int  # its number in the file
    status: Status
    before: dict[str, Any]
    after: dict[str, Any]
    equalization_payment: Decimal | None = None
    value_before: Decimal | None = None
    value_after: Decimal | None = None
    indicative: bool = False  # a figure in it rests on an unconfirmed rule

    def to_json(self) -> dict[str, Any]:
        return {name: _json(value) for name, value in vars(self).items() if name != "row"}


def _json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_json(item) for item in value]
    return written(value) if isinstance(value, Decimal) else value


class Adjustment:
    """The outcome of `adjust`. `rows` holds the whole book; `iter_rows` streams it."""

    def __init__(self, finished: Pass) -> None:
        self.plan, self.book = finished.plan, finished.book
        self.r_factor = finished.plan.r_factor
        self.explanation = finished.plan.explanation
        self.findings = tuple(finished.findings())
        self.counts = finished.counts
        self.preview = [self.row(entry) for entry in finished.preview]  # the first rows of affected products

    def entries(self) -> Iterator[Entry]:
        return iter(Pass(self.plan, self.book))

    def iter_rows(self) -> Iterator[AdjustedRow]:
        return map(self.row, self.entries())

    @cached_property
    def rows(self) -> list[AdjustedRow]:
        return list(self.iter_rows())

    def summary(self) -> dict[str, Any]:
        """All of the JSON but its rows."""
        plan = self.plan
        return {
            "r_factor": _json(self.r_factor),
            "effective_date": plan.date and plan.date.isoformat(),
            "explanation": list(self.explanation),
            "basket": [_json(vars(holding)) for holding in plan.holdings if plan.is_basket],
            "successors": [successor.model_dump(mode="json") for successor in plan.notice.successors],
            "counts": self.counts,
            "findings": [finding.model_dump(mode="json") for finding in self.findings],
        }

    def to_json(self) -> dict[str, Any]:
        return self.summary() | {"rows": [row.to_json() for row in self.iter_rows()]}

    def json_parts(self) -> Iterator[str]:
        """The text of `to_json` piece by piece, so that a large book need not fit in memory."""
        yield json.dumps(self.summary()).removesuffix("}") + ', "rows": ['
        for index, row in enumerate(self.iter_rows()):
            yield (", " if index else "") + json.dumps(row.to_json())
        yield "]}"

    def row(self, entry: Entry) -> AdjustedRow:
        number, cells, status, change = entry
        before = self.book.record(cells)
        after: dict[str, Any] = {**before, "underlying_isin": before.get("underlying_isin"), "deliverable": []}
        if change is None:
            return AdjustedRow(number, status, before, after)
        product, series, figures = change
        after |= reference_data(product, self.book)
        for column in ("strike", "version", "contract_size", "settlement_price"):
            if column in after or getattr(figures, column) is not None:
                after[column] = getattr(figures, column)
        for holding in self.plan.holdings if figures.contract_size else ():
            shares, fraction = rules.delivery(figures.contract_size or Decimal(), holding.quantity)
            after["deliverable"].append(
                {"isin": holding.isin, "shares": shares, "cash_fraction": fraction.normalize(), "name": holding.name}
            )
        old, new = contract_values(self.plan, series, figures) or (None, None)
        return AdjustedRow(number, status, before, after, figures.equalization_payment, old, new, figures.indicative)


def reference_data(product: ProductPlan, book: Book) -> dict[str, str]:
    """The new codes, ISINs and names of a product, by column."""
    change = product.change
    new = {
        "product": change.code_new if change.code_new != product.code else None,
        "underlying_isin": product.underlying_isin,
        "product_isin": change.product_isin_new,
        "product_name": change.name_new if "product_name" in book.columns else None,
    }
    return {column: value for column, value in new.items() if value}
