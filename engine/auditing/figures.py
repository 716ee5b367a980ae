"""A result's published figures, each as something that can be recomputed from an R-factor."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from engine import rules
from normalize.formulas import is_sane, less_regular_dividend, price_currency, round_half_up
from normalize.schema import Notice, PublishedPrice, PublishedSize, PublishedStrike

ANNOUNCED_AHEAD = timedelta(days=180)  # how long before the ex date a page may be dated
NEAR_STANDARD = Decimal("0.0002")  # no earlier adjustment leaves a size this close to a standard one


@dataclass(frozen=True)
class Figure:
    path: str
    label: str
    product: str | None
    before: Decimal | None
    after: Decimal
    # The values that would be right under a factor, the usual one first; none where it cannot be said.
    expected: Callable[[Decimal], list[Decimal]]
    # The factors that would give this figure, where it says something about them by itself.
    factors: tuple[Decimal, Decimal] | None = None
    lepo: bool = False

    def fits(self, r_factor: Decimal) -> bool:
        expected = self.expected(r_factor)
        return not expected or self.after in expected


def published_figures(notice: Notice) -> Iterator[Figure]:
    published, sizes = notice.published, _Sizes(notice)
    for index, size in enumerate(published.contract_sizes):
        if _usable(size.before, size.after):
            yield sizes.figure(f"/published/contract_sizes/{index}/after", size)
    for index, strike in enumerate(published.strikes):
        is_lepo = strike.before == strike.after and strike.before in (1, rules.LEPO_STRIKE)
        if _usable(strike.before, strike.after) and not is_lepo:
            yield _strike(f"/published/strikes/{index}/after", strike)
    for index, price in enumerate(published.settlement_prices):
        if price.before is not None and _usable(price.before, price.after):
            yield _price(f"/published/settlement_prices/{index}/after", price, price.before)


def _usable(before: Decimal | None, after: Decimal) -> bool:
    return is_sane(after) and (before is None or is_sane(before))


def _scaled(path: str, label: str, product: str | None, before: Decimal, after: Decimal, decimals: list[int]) -> Figure:
    decimals = [min(places, rules.MAX_DECIMALS) for places in decimals]
    half = Decimal(5).scaleb(-1 - min(places for places in decimals if places >= min(decimals[0], _places(after))))

    def expected(r_factor: Decimal) -> list[Decimal]:
        return [rules.adjusted_price(before, r_factor, places) for places in decimals]

    factors = ((after - half) / before, (after + half) / before) if before > 0 else None
    return Figure(path, label, product, before, after, expected, factors)


def _places(figure: Decimal) -> int:
    return rules.significant_decimals(figure)


def _strike(path: str, row: PublishedStrike) -> Figure:
    written = max(rules.decimals_of(row.before), rules.decimals_of(row.after))
    decimals = [max(2, written), *([0] if _places(row.before) == 0 and row.before >= 50 else [])] if written else [0]
    return _scaled(path, "strike", row.product, row.before, row.after, decimals)


def _price(path: str, row: PublishedPrice, before: Decimal) -> Figure:
    written = rules.decimals_of(row.after)
    decimals = [written, 4] if written in (2, 3) else [4]
    if _places(before) <= 3:  # dividend futures: rounded to three decimals, at times padded to four
        decimals.append(3)
    return _scaled(path, "settlement price", row.product, before, row.after, decimals)


class _Sizes:
    def __init__(self, notice: Notice) -> None:
        self.notice = notice
        self.types = {product.code: product.type for product in notice.products}
        self.whole_shares = self._whole_share_regime()

    def _close(self, product: str | None) -> Decimal | None:
        own = (step.closing_price for step in self.notice.steps if product in step.products)
        close = next(own, self.notice.terms.closing_price)
        return less_regular_dividend(close, self.notice.terms) if close and is_sane(close.amount) else None

    def _is_option(self, row: PublishedSize) -> bool | None:
        kind = self.types.get(row.product or "")
        return True if row.lepo else None if kind is None else kind == "option"

    def _whole_share_regime(self) -> bool | None:
        """None where neither a date nor the figures tell."""
        notice = self.notice
        if notice.effective_date:
            return notice.effective_date >= rules.WHOLE_SHARES_FROM
        dated = notice.page_date or notice.issue_date
        if dated and dated < rules.WHOLE_SHARES_FROM - ANNOUNCED_AHEAD:
            return False
        if notice.published.equalization_payments:
            return True
        options = [row.after for row in notice.published.contract_sizes if self._is_option(row) and is_sane(row.after)]
        return False if sum(_places(size) > 0 for size in options) > 1 else None

    def _roundings(self, row: PublishedSize) -> list[bool]:
        is_option = self._is_option(row)
        if is_option is False or self.whole_shares is False:
            return [False]
        if is_option and self.whole_shares:
            return [True]
        return [True, False] if _places(row.after) == 0 else [False]

    def figure(self, path: str, row: PublishedSize) -> Figure:
        roundings = self._roundings(row)

        def expected(r_factor: Decimal) -> list[Decimal]:
            before = row.before if row.before is not None else self._unprinted_size(row, r_factor)
            if before is None:
                return []
            sizes = [size for whole in roundings for size in self._adjusted(row, before, r_factor, whole)]
            if rules.decimals_of(row.after) in (2, 3):
                sizes += [round_half_up(size, rules.decimals_of(row.after)) for size in sizes]
            return sizes

        half = Decimal("0.5") if True in roundings else Decimal("0.00005")
        factors = None
        if row.before and not row.lepo and row.after > half:
            factors = (row.before / (row.after + half), row.before / (row.after - half))
        label = "LEPO size" if row.lepo else "contract size"
        return Figure(path, label, row.product, row.before, row.after, expected, factors, row.lepo)

    def _adjusted(self, row: PublishedSize, before: Decimal, r_factor: Decimal, whole: bool) -> list[Decimal]:
        if not row.lepo:
            return [rules.adjusted_size(before, r_factor, whole)]
        close = self._close(row.product)
        if close is None:
            return []
        strikes = [rules.LEPO_STRIKE, *([Decimal(1)] if price_currency(self.notice.terms) == "GBX" else [])]
        sizes = (rules.adjusted_lepo_size(before, r_factor, close, strike, whole) for strike in strikes)
        return [size for size in sizes if size is not None]

    def _unprinted_size(self, row: PublishedSize, r_factor: Decimal) -> Decimal | None:
        """The old size where it can be inferred: version 0 has a whole one, and a near miss was a standard one."""
        scale = self._adjusted(row, Decimal(10**6), r_factor, whole=False)
        if not scale or not scale[0]:
            return None
        implied = row.after * 10**6 / scale[0]
        standard = min(rules.STANDARD_SIZES, key=lambda size: abs(size - implied))
        if abs(implied - standard) <= standard * NEAR_STANDARD:
            return standard
        if row.version_before != 0:
            return None
        whole = round_half_up(implied, 0)
        return whole if row.after in self._adjusted(row, whole, r_factor, _places(row.after) == 0) else standard
