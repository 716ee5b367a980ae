"""Adjusts a book by a notice. The engine does the arithmetic; this joins it to books and to what users type."""

import datetime
import re
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from engine.market import BASKET, RECEIVED, SHARE, AdjustmentRefusedError, MarketData, Notes, RequiredInput
from engine.plan import affected_codes, make_plan
from engine.quotes import Quotes
from engine.series import is_lepo
from eurex_notices.books import Book, BookError, write_adjustment
from eurex_notices.books.adjusted import AdjustedRow, Adjustment, Pass
from eurex_notices.books.book import product_code
from eurex_notices.books.csv_output import write_csv
from eurex_notices.books.dates import read_date
from eurex_notices.books.errors import AmbiguousCellError, CellError
from eurex_notices.books.numbers import read_number
from eurex_notices.books.output import is_csv, output_file
from normalize.schema import Finding, Money, Notice

__all__ = [
    "AdjustedRow",
    "Adjustment",
    "AdjustmentRefusedError",
    "MarketData",
    "RequiredInput",
    "adjust",
    "market_data",
    "required_inputs",
]

_PRICE = re.compile(r"([A-Za-z]{3}|[€£$])?\s*([-+0-9.,' ]+?)\s*([A-Za-z]{3}|[€£$p])?")
_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "$": "USD", "p": "GBX", "GBp": "GBX"}


def adjust(
    notice: Notice, book: Book, market: MarketData | None = None, *, out: str | Path | None = None
) -> Adjustment:
    """Raises AdjustmentRefusedError or BookError. `out` also writes the result, a .csv within the same pass."""
    market, assumed = _with_products(notice, book, market or MarketData())
    try:
        plan = make_plan(notice, market)
    except AdjustmentRefusedError as refusal:
        if not refusal.missing:
            raise
        raise AdjustmentRefusedError.lacking(required_inputs(notice, book, market)) from None
    run = Pass(replace(plan, findings=(*plan.findings, *assumed)), book)
    if out is not None and is_csv(Path(out)):
        with output_file(Path(out), book) as file:
            write_csv(plan, book, run, file)
        return Adjustment(run)
    deque(run, maxlen=0)
    adjustment = Adjustment(run)
    if out is not None:
        write_adjustment(adjustment, out)
    return adjustment


def required_inputs(notice: Notice, book: Book | None = None, market: MarketData | None = None) -> list[RequiredInput]:
    """What to ask the user for, beyond `market`. Empty too where no input would help: `adjust` then says why."""
    market = _with_products(notice, book, market or MarketData())[0] if book else market or MarketData()
    notes = Notes()
    try:
        scales = bool(make_plan(notice, market).factors)
    except AdjustmentRefusedError as refusal:
        notes.need(*refusal.missing)
        scales = bool(refusal.missing) and all(step.method == "r_factor" and not step.basket for step in notice.steps)
    quotes = Quotes(notice, market, Notes())
    if book and scales and quotes.share_price() is None and _holds_lepo(book, affected_codes(notice, market)):
        request = quotes.request("closing_price")
        notes.need(replace(request, label=f"{request.label}, for the book's LEPOs"))
    return notes.missing


def _holds_lepo(book: Book, codes: list[str]) -> bool:
    cells_of = book.cell_getter("product", "strike", "lepo")
    with suppress(BookError):  # the adjustment itself reports it
        for number, cells in book.rows():
            product, strike, mark = cells_of(cells)
            if (mark or "01" in strike) and product_code(product) in codes and is_lepo(book.series(number, cells)[0]):
                return True
    return False


def _with_products(notice: Notice, book: Book, market: MarketData) -> tuple[MarketData, list[Finding]]:
    """Where the notice lists no products, the book may tell: by the underlying, or by holding only one."""
    if affected_codes(notice, market):
        return market, []
    cells_of = book.cell_getter("product", "underlying_isin")
    held = {cells_of(cells) for _, cells in book.rows()}
    codes = {product_code(text) for text, underlying in held if underlying.strip().upper() == notice.isin}
    if not codes and not (notice.isin and any(underlying for _, underlying in held)):
        codes = {product_code(text) for text, _ in held} - {None}
        codes = codes if len(codes) == 1 else set()
    products = tuple(sorted(filter(None, codes)))
    message = f"The notice lists no products, so it is applied to the book's {', '.join(products)}."
    assumed = Finding(code="products_assumed", severity="warning", path="/products", message=message)
    return replace(market, products=products), [assumed]


def market_data(inputs: Mapping[str, str]) -> MarketData:
    """From typed text, keyed like RequiredInput.key; also takes "contract_size". Empty texts are left out."""
    market = MarketData()
    for key, text in inputs.items():
        if text.strip():
            try:
                market = _with_input(market, key, text.strip())
            except CellError as error:
                name = key.replace(":", " ").replace("_", "-").strip()
                raise AdjustmentRefusedError(f"the {name} {text[:40]!r} {error}.") from None
    return market


def _with_input(market: MarketData, key: str, text: str) -> MarketData:
    kind, _, name = (part.strip() for part in key.partition(":"))
    match kind:
        case "price":
            name = name.lower() if name.lower() in (SHARE, RECEIVED, BASKET) else name.upper()
            return replace(market, prices={**market.prices, name: _price(text)})
        case "fx":
            pair = name.upper().replace("/", "")
            if not re.fullmatch("[A-Z]{6}", pair) or pair[:3] == pair[3:] or "GBX" in (pair[:3], pair[3:]):
                raise CellError("needs a pair of currencies, as in EURGBP=0.83")
            return replace(market, fx={**market.fx, pair: _figure(text)})
        case "r_factor":
            return replace(market, r_factor=_figure(text))
        case "contract_size":
            return replace(market, contract_size=_figure(text))
        case "date":
            return replace(market, date=_day(text))
        case "products":
            return replace(market, products=tuple(re.findall(r"[^\s,;/]+", text.upper())))
        case "components":
            pairs = [part.partition("=") for part in re.findall(r"[^\s;+]+", text.upper())]
            return replace(market, components={isin: _figure(quantity) for isin, _, quantity in pairs})
    raise CellError("is not an input that an adjustment takes")


def _figure(text: str) -> Decimal:
    try:
        figure = read_number(text, None if "," in text else ".")
    except AmbiguousCellError:
        raise CellError("is ambiguous; write it with a decimal point and no thousands separator") from None
    if figure is None:
        raise CellError("is not a number")
    return figure


def _price(text: str) -> Money:
    match = _PRICE.fullmatch(text[:60])
    if match is None:
        raise CellError("is not a price such as 49.22 or 226GBX")
    unit = match[1] or match[3]
    return Money(amount=_figure(match[2]), currency=_CURRENCY_SIGNS.get(unit, unit.upper()) if unit else None)


def _day(text: str) -> datetime.date:
    with suppress(ValueError):
        return datetime.date.fromisoformat(read_date(text) or "")
    raise CellError("is not a day; write it as YYYY-MM-DD")
