"""What is decided once for each product: its unit, its strikes' decimals, and what Eurex prints for it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal

from engine.applying.published_figures import Printed
from engine.applying.row_findings import Remark
from engine.applying.series import Series
from engine.planning.pence import is_in_pounds
from engine.planning.plan import Plan, ProductPlan


@dataclass(frozen=True)
class BookFacts:
    """What the book as a whole says, where one row does not."""

    columns: Collection[str] = ("contract_size",)
    levels_of: Callable[[str], Sequence[Decimal]] = lambda code: ()  # a product's strikes, or else its prices


class Conventions:
    """`series` is the product's first in the book."""

    def __init__(self, plan: Plan, product: ProductPlan, series: Series, facts: BookFacts) -> None:
        is_option = series.is_option(product)
        self.facts, self.in_pounds = facts, False
        self.unit_remark: Remark | None = None  # None unless the share is British
        if plan.strikes_in_pence:
            own = series.strike if is_option else series.settlement_price
            levels = facts.levels_of(series.product) or list(filter(None, [own]))
            close = plan.close or (plan.typed_price and plan.typed_price.amount) or plan.settlement_price or None
            in_pounds, is_sure = is_in_pounds(levels, close)
            self.in_pounds = in_pounds and (is_option or follows_share(product, series))
            if is_sure and (plan.strikes_in_pence == "stated" or in_pounds or plan.notice.published.strikes):
                self.unit_remark = Remark.POUNDS if in_pounds else Remark.PENCE
            else:
                self.unit_remark = Remark.LIKELY_POUNDS if in_pounds else Remark.LIKELY_PENCE
        self.printed = Printed(plan, product.code, is_option, self.in_pounds)

    @property
    def currency(self) -> str | None:
        return None if self.unit_remark is None else "GBP" if self.in_pounds else "GBX"

    def decimals(self, series: Series) -> int:
        """Of the product's listed strikes."""
        if series.strike_decimals is not None:
            return series.strike_decimals
        if self.unit_remark:
            return 2 if self.in_pounds else 0
        printed = self.printed.strike_decimals(series.strike or Decimal(0))
        return 2 if printed is None else printed


def follows_share(product: ProductPlan, series: Series) -> bool:
    """Whether a future's price is a measure of the share's."""
    return not product.is_like_dividend_future and {series.type, product.type} <= {None, "future", "tracking_future"}
