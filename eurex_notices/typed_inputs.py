"""Prices, rates, factors and dates as users type them."""

import datetime
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from engine.planning.inputs import BASKET, RECEIVED, SHARE, AdjustmentRefusedError, MarketData
from eurex_notices.books.dates import read_date
from eurex_notices.books.errors import AmbiguousCellError, CellError
from eurex_notices.books.numbers import read_number
from normalize.schema import Money

_PRICE = re.compile(r"([A-Za-z]{3}|[€£$])?\s*([-+0-9.,' ]+?)\s*([A-Za-z]{3}|[€£$p])?")
_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "$": "USD", "p": "GBX", "GBp": "GBX"}


def market_data(inputs: Mapping[str, str]) -> MarketData:
    """From typed text, keyed like RequiredInput.key; also "contract_size" and "take_printed". Skips empty texts."""
    market = MarketData()
    for key, text in inputs.items():
        if text.strip():
            try:
                market = _with_scoped_input(market, key, text.strip())
            except CellError as error:
                name = key.partition("@")[0].replace(":", " ").replace("_", "-").strip()
                raise AdjustmentRefusedError(f"the {name} {text[:40]!r} {error}.") from None
    return market


def _with_scoped_input(market: MarketData, key: str, text: str) -> MarketData:
    key, _, scope = key.partition("@")
    if not scope:
        return _with_input(market, key, text)
    scoped = _with_input(market.scoped.get(scope.strip().upper(), MarketData()), key, text)
    return replace(market, scoped={**market.scoped, scope.strip().upper(): scoped})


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
        case "take_printed":
            if text.lower() not in ("yes", "no"):
                raise CellError("is neither yes nor no")
            return replace(market, take_printed=text.lower() == "yes")
        case "date":
            return replace(market, date=typed_day(text))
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


def typed_day(text: str) -> datetime.date:
    with suppress(ValueError):
        return datetime.date.fromisoformat(read_date(text) or "")
    raise CellError("is not a day; write it as YYYY-MM-DD")
