"""The Plan: everything about an adjustment that does not depend on the book."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

from engine import rules
from engine.planning.baskets import Holding
from engine.planning.event_history import Mark
from engine.planning.factor_groups import Part
from engine.planning.input_doubts import SharePrice
from engine.planning.inputs import RequiredInput
from normalize.schema import Finding, Notice, ProductType, ReferenceChange

Status = Literal["adjusted", "unaffected", "no_open_interest", "close_out", "already_adjusted"]
_ABOUT_PRODUCTS = ("/products", "/exempt_products", "/unread", "/kind", "/published/strikes")


@dataclass(frozen=True)
class ProductPlan:
    code: str
    type: ProductType | None
    status: Status
    change: ReferenceChange
    underlying_isin: str | None

    @property
    def is_like_dividend_future(self) -> bool:
        """Of a future. Where no document gives the type, a digit in second place is the sign of one."""
        return self.type == "dividend_future" or (self.type is None and self.code[1:2].isdigit())


@dataclass(frozen=True, eq=False)
class Plan:
    part: Part
    mark: Mark  # what an adjusted row records
    products: dict[str, ProductPlan]
    factors: tuple[Decimal, ...] = ()  # those that change strikes, sizes and prices, in order
    r_factor: Decimal | None = None  # the one to report: their product, or a basket's
    holdings: tuple[Holding, ...] = ()
    is_basket: bool = False
    close: Decimal | None = None  # the share's closing price; in pence for a British share
    lepo_close: Decimal | None = None  # the same, less a regular dividend of the day
    close_request: RequiredInput | None = None
    typed_price: SharePrice | None = None  # what the user's inputs say that the share is worth
    settlement_price: Decimal | None = None  # of the share, for a close-out at intrinsic value
    currency: str | None = None
    currency_is_stated: bool = False  # by a price or by amounts in the home currency, not by the ISIN alone
    strikes_in_pence: Literal["stated", "likely"] | None = None
    contract_size: Decimal | None = None
    indicative: bool = False
    factor_is_implied: bool = False
    takes_printed: bool = False
    is_idle: bool = False
    is_called_off: bool = False  # cancelled, or postponed without a new date
    lacks_factor: bool = False  # a past event whose inputs were not given: the book is checked as far as it can be
    explanation: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def notice(self) -> Notice:
        return self.part.notice

    @property
    def date(self) -> datetime.date | None:
        return self.mark.date

    @cached_property
    def has_figures(self) -> bool:
        """Whether a result prints any to reconcile with."""
        published = self.notice.published
        return any(
            (published.contract_sizes, published.strikes, published.settlement_prices, published.equalization_payments)
        )

    @property
    def predates_lepo_rule(self) -> bool:
        return self.date is not None and self.date < rules.LEPO_RULE_CHECKED_FROM

    @property
    def pays_out_with_ratio(self) -> bool:
        terms = self.notice.terms
        return bool(terms.ratio and (terms.special_dividend or terms.capital_repayment))

    @cached_property
    def whole_shares(self) -> bool:
        return self.date is not None and self.date >= rules.WHOLE_SHARES_FROM


def bears_on_products(finding: Finding) -> bool:
    """Whether it could mean that the event touches rows which it seems not to."""
    return finding.path.startswith(_ABOUT_PRODUCTS) and not finding.path.endswith("after")
