"""What Eurex does to positions, in arithmetic of its own. Nothing in this package imports the product."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal

WHOLE_SHARES_FROM = date(2025, 11, 14)
CLOSE_OUTS = ("takeover", "delisting")
EASTER = {2024: date(2024, 3, 31), 2026: date(2026, 4, 5)}
_CLOSED = {(1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)}


def trading_days(year):
    days = (date(year, 1, 1) + timedelta(number) for number in range(366))
    easter = (EASTER[year] - timedelta(2), EASTER[year] + timedelta(1))
    is_open = lambda day: day.weekday() < 5 and (day.month, day.day) not in _CLOSED and day not in easter  # noqa: E731
    return [day for day in days if day.year == year and is_open(day)]


def rounded(value, decimals, rounding=ROUND_HALF_UP):
    return value.quantize(Decimal(10) ** -decimals, rounding)


@dataclass(frozen=True, order=True)
class Series:
    product: str
    expiry: str
    call_put: str
    strike: Decimal
    """0 for a future."""
    version: int
    size: Decimal

    @property
    def last_day(self):
        first = date(*map(int, self.expiry.split("-")), 1)
        return first + timedelta((4 - first.weekday()) % 7 + 14)


@dataclass(eq=False)
class Company:
    name: str
    isin: str
    option: str
    futures: list[str]
    """The last is the one that is open for new positions."""
    price: Decimal
    is_listed: bool = True

    @property
    def products(self):
        return [self.option, *self.futures]

    def settlement_price(self, series):
        if not series.call_put:
            return self.price
        gain = self.price - series.strike if series.call_put == "C" else series.strike - self.price
        return rounded(max(gain, 0) + self.price / 40, 2)


@dataclass
class Ledger:
    positions: Counter = field(default_factory=Counter)
    """By account and series."""
    cash: Counter = field(default_factory=Counter)

    def add(self, other, sign=1):
        for own, more in ((self.positions, other.positions), (self.cash, other.cash)):
            for key, amount in more.items():
                own[key] += sign * amount
                if not own[key]:
                    del own[key]


def r_factor(kind, terms, close):
    held, received, amount = terms.get("held"), terms.get("received"), terms.get("amount")
    match kind:
        case "special_dividend" | "capital_repayment":
            net = close - terms.get("regular", 0)
            exact = (net - amount) / net
        case "rights_issue":
            exact = (held + received * amount / close) / (held + received)
        case "bonus_issue" | "stock_dividend":
            exact = Decimal(held) / (held + received)
        case "split" | "reverse_split" | "merger":
            exact = Decimal(held) / received
        case _:
            return None
    return rounded(exact, 8)


def scaled(series, r, day):
    if not series.call_put:
        return replace(series, size=rounded(series.size / r, 4))
    size = rounded(series.size / r, 0 if day >= WHOLE_SHARES_FROM else 4)
    return replace(series, strike=rounded(series.strike * r, 2), version=series.version + 1, size=size)


@dataclass(frozen=True)
class Adjustment:
    """One event on its ex date, at one R-factor."""

    kind: str
    day: date
    r: Decimal | None
    new_codes: dict
    before: dict
    """The quantity and the last settlement price, by account and series."""

    def successor(self, series):
        """None for a series that ends."""
        if self.kind in CLOSE_OUTS:
            return None
        if self.r:
            return scaled(series, self.r, self.day)
        return replace(series, product=self.new_codes.get(series.product, series.product))

    def movements(self):
        moved = Ledger()
        for (account, series), (quantity, price) in self.before.items():
            moved.positions[account, series] -= quantity
            if new := self.successor(series):
                moved.positions[account, new] += quantity
            # A size that is whole but for the ninth decimal of R has not been rounded.
            is_rounded = self.r and (series.size != 100 or rounded(series.size / self.r, 4) != new.size)
            if is_rounded and series.call_put and self.day >= WHOLE_SHARES_FROM:
                moved.cash[account] -= rounded(quantity * price * (new.size * self.r - series.size), 2)
            if self.kind == "delisting" and series.call_put == "P":  # The share is worthless.
                moved.cash[account] += rounded(quantity * series.size * series.strike, 2)
        return moved
