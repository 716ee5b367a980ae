"""What the user adds to a notice, what is still lacking, and the refusal that says so."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from normalize.schema import Finding, Money

# Keys of MarketData.prices for what may have no known ISIN.
SHARE, RECEIVED, BASKET = "share", "received", "basket"
UNNAMED = ""


@dataclass(frozen=True)
class MarketData:
    prices: Mapping[str, Money | Decimal] = field(default_factory=dict)  # last cum day's closes, by ISIN or key above
    fx: Mapping[str, Decimal] = field(default_factory=dict)  # "EURGBP" to the pounds that one euro buys
    r_factor: Decimal | None = None
    date: datetime.date | None = None
    products: tuple[str, ...] = ()  # affected codes that the notice does not list
    components: Mapping[str, Decimal] = field(default_factory=dict)  # a basket's quantities by ISIN, before the event
    contract_size: Decimal | None = None  # of unadjusted series, for a book without sizes
    # Among several events, the inputs for just one: by its ID, ISIN or date, or by one of its product codes.
    scoped: Mapping[str, "MarketData"] = field(default_factory=dict)
    take_printed: bool = False  # where ours differs, Eurex's printed figure is taken, since that is what clears


@dataclass(frozen=True)
class RequiredInput:
    key: str  # "date", "r_factor", "products", "components", "price:<ISIN or key>" or "fx:<pair>"; then any "@<scope>"
    label: str
    option: str  # how the command line takes it
    optional: bool = False  # it stands in for the others, or is needed in some cases only


R_FACTOR_INSTEAD = RequiredInput("r_factor", "Eurex's R-factor", "--r-factor X", optional=True)


class AdjustmentRefusedError(Exception):
    """The adjustment cannot be made. The message is one line that names the cause."""

    def __init__(self, message: str, missing: Sequence[RequiredInput] = ()) -> None:
        super().__init__(message)
        self.missing = tuple(missing)

    @classmethod
    def lacking(cls, missing: Sequence[RequiredInput]) -> "AdjustmentRefusedError":
        needed = "; ".join(f"{item.option} ({item.label})" for item in missing if not item.optional)
        message = f"give {needed}."
        for item in missing:
            if item.optional and item.label == R_FACTOR_INSTEAD.label:
                message += f" {item.option} takes the place of the prices and rates that R needs."
            elif item.optional:
                message += f" Add {item.option} ({item.label})."
        return cls(message, missing)


@dataclass
class Notes:
    """What planning has to say, gathered so that one refusal can name everything that is missing."""

    findings: list[Finding] = field(default_factory=list)
    explanation: list[str] = field(default_factory=list)
    missing: list[RequiredInput] = field(default_factory=list)
    indicative: bool = False
    factor_is_implied: bool = False  # by a result's figures, and so less precise than Eurex's own

    def warn(self, code: str, message: str, path: str = "") -> None:
        self.findings.append(Finding(code=code, severity="warning", path=path, message=message))

    def remark(self, code: str, message: str, path: str = "") -> None:
        self.findings.append(Finding(code=code, severity="info", path=path, message=message))

    def unconfirmed(self, rule: str) -> None:
        self.indicative = True
        self.warn("indicative", f"The figures are indicative: they rest on an unconfirmed rule, {rule}.")

    def need(self, *inputs: RequiredInput) -> None:
        for item in inputs:
            if all(item.key != other.key for other in self.missing):
                self.missing.append(item)
