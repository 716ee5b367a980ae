"""What one event does to one series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from engine import rules
from engine.applying.published_check import Verdict
from engine.applying.series import Series, contract_value
from engine.planning.plan import Plan, ProductPlan, Status


@dataclass(slots=True)
class Change:
    plan: Plan
    product: ProductPlan
    status: Status
    before: Series
    after: Series
    is_option: bool = False
    is_lepo: bool = False
    indicative: bool = False
    is_correction: bool = False  # it leads from a wrong adjustment to the right one
    payment: Decimal | None = None  # per contract, as it is shown
    cash: tuple[Decimal, ...] = ()  # the same unrounded, in parts that are each rounded for the position
    close_out_price: Decimal | None = None
    currency: str | None = None
    verdict: Verdict | None = None  # None without a result
    differences: Sequence[str] = ()
    printed: Mapping[str, Decimal] = field(default_factory=dict)  # Eurex's figures, by column, where ours differ
    # Whether another price, expiry or side would change more than the one figure that is the price times `scale`.
    is_particular: bool = False
    scale: tuple[Decimal, int] | None = None  # factor and decimals: of a future's price, or of an option's payment
    strike_scale: tuple[Decimal, int] | None = None  # set where another strike would change only the new strike

    @property
    def is_applied(self) -> bool:
        return self.after is not self.before and self.status != "already_adjusted"

    def values(self) -> tuple[Decimal | None, Decimal | None]:
        """One contract's value before and after, which an adjustment keeps within rounding."""
        close = self.plan.lepo_close if self.is_lepo else None
        ex_close = close and rules.adjusted_price(close, self.plan.r_factor or Decimal(1), 8)
        return contract_value(self.before, self.is_option, close), contract_value(self.after, self.is_option, ex_close)
