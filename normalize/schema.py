"""The Notice: one corporate-action document, normalized. Imports no reader, so that it loads fast."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, JsonValue, PlainSerializer, WithJsonSchema

Figure = Annotated[
    Decimal,
    PlainSerializer(lambda value: format(value, "f"), return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]
Kind = Literal["notice", "result", "other"]
Language = Literal["de", "en"]
EventStatus = Literal["scheduled", "postponed", "cancelled"]
Action = Literal[
    "special_dividend",
    "capital_repayment",
    "rights_issue",
    "bonus_issue",
    "stock_dividend",
    "split",
    "reverse_split",
    "spin_off",
    "merger",
    "takeover",
    "basket_change",
    "name_change",
    "isin_change",
    "delisting",
]
REFERENCE_CHANGES: frozenset[Action] = frozenset({"name_change", "isin_change"})
SIDE_EFFECTS: frozenset[Action] = REFERENCE_CHANGES | {"basket_change"}
"""Actions that often come with another one."""
ProductType = Literal["option", "future", "total_return_future", "tracking_future", "dividend_future"]
Method = Literal["r_factor", "basket", "fair_value", "reference_data"]
DateRole = Literal["last_cum", "ex", "record", "payment", "underlying_switch", "last_trading", "settlement", "book_out"]
UnreadKind = Literal["figure", "amount", "ratio", "isin", "code", "date", "sentence"]
SentenceRole = Literal["read", "stock", "beside_the_point", "unread"]
Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")  # gravest first
How = Literal["read", "repaired", "derived", "corrected"]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Money(Record):
    amount: Figure
    currency: str | None = Field(None, description="ISO 4217; pence are GBX. Null where none is printed.")


class Ratio(Record):
    """For every `held` shares, `received` shares: instead of them or in addition, as the action has it."""

    held: Figure
    received: Figure


class Terms(Record):
    ratio: Ratio | None = None
    special_dividend: Money | None = None
    regular_dividend: Money | None = None
    capital_repayment: Money | None = None
    repayment_per: Literal["old_share", "new_share"] | None = None
    subscription_price: Money | None = None
    dividend_disadvantage: Money | None = Field(None, description="The dividend that new shares do not carry.")
    cash_per_share: Money | None = None
    closing_price: Money | None = None
    received_share_price: Money | None = Field(None, description="Closing price of the share offered or distributed.")
    exchange_rate: Figure | None = Field(None, description="As printed; documents do not say which way it runs.")


class RoleDate(Record):
    role: DateRole
    date: date


class Product(Record):
    code: str
    type: ProductType | None = None


class Component(Record):
    name: str | None = None
    isin: str | None = None
    quantity: Figure | None = None


class Basket(Record):
    isin: str | None = None
    components: tuple[Component, ...] = ()


class Step(Record):
    method: Method
    effective_date: date | None = None
    r_factor: Figure | None = Field(None, description="The printed one only.")
    removed_isin: str | None = None
    basket: Basket | None = None
    products: tuple[str, ...] = Field(
        (), description="The codes that this step is for, in place of the steps that name none, which serve the rest."
    )
    actions: tuple[Action, ...] = Field((), description="The only actions that these products follow, if not all.")
    closing_price: Money | None = Field(None, description="Of these products' own underlying, such as a share class.")
    settlement_price: Money | None = Field(None, description="The share price for a close-out at intrinsic value.")


class ReferenceChange(Record):
    code_old: str | None = None
    code_new: str | None = None
    product_isin_old: str | None = None
    product_isin_new: str | None = None
    underlying_isin_old: str | None = None
    underlying_isin_new: str | None = None
    name_old: str | None = None
    name_new: str | None = None


class Successor(Record):
    type: ProductType | None = None
    code: str | None = None
    contract_size: Figure | None = None


class PublishedSize(Record):
    product: str | None = None
    lepo: bool = False
    version_before: int | None = None
    version_after: int | None = None
    before: Figure | None = None
    after: Figure


class PublishedStrike(Record):
    """Eurex prints these without the decimal point: 2100 is 21.00."""

    product: str | None = None
    before: Figure
    version_before: int | None = None
    after: Figure
    version_after: int | None = None


class PublishedPrice(Record):
    product: str | None = None
    expiry: str | None = Field(None, description="Year and month, as 2024-09.")
    before: Figure | None = None
    after: Figure


class PublishedPayment(Record):
    product: str | None = None
    expiry: str | None = None
    strike: Figure
    call_put: Literal["C", "P"]
    amount: Figure


class Published(Record):
    """A result's figures as printed, misprints included."""

    contract_sizes: tuple[PublishedSize, ...] = ()
    strikes: tuple[PublishedStrike, ...] = ()
    settlement_prices: tuple[PublishedPrice, ...] = ()
    equalization_payments: tuple[PublishedPayment, ...] = ()
    not_adjusted: tuple[str, ...] = ()


class EvidenceBox(Record):
    """Fractions of the page's width and height, once it is turned clockwise by `rotation` degrees."""

    left: float
    top: float
    right: float
    bottom: float
    origin: Literal["top-left"] = "top-left"
    rotation: int = 0


class Evidence(Record):
    raw: str
    how: How = "read"
    span: tuple[int, int] | None = Field(None, description="Start and end in the document's text.")
    page: int | None = None
    box: EvidenceBox | None = None
    note: str | None = Field(None, description="How a derived value follows from the raw text.")
    rule: str | None = Field(None, description="The name of the rule that read it.")


class Unread(Record):
    """Something in the document that no field holds and nothing explains."""

    raw: str
    kind: UnreadKind
    span: tuple[int, int] | None = Field(None, description="Start and end in the document's text.")
    page: int | None = None
    box: EvidenceBox | None = None
    wording: str | None = Field(None, description="Of a sentence: its words, with names and figures left out.")


class Sentence(Record):
    """What became of one sentence of the document."""

    span: tuple[int, int] = Field(description="Start and end in the document's text.")
    role: SentenceRole
    reason: str | None = Field(None, description="The stock statement that it makes, or why it has this role.")


class Finding(Record):
    code: str
    severity: Severity
    path: str = Field("", description="JSON pointer of the value concerned; empty for the whole document.")
    message: str
    alternatives: tuple[JsonValue, ...] = Field((), description="Other plausible values for `path`, as JSON.")
    origin: Literal["reading", "check"] = Field(
        "check", description="A check's finding follows from the values alone and is made anew after a correction."
    )


class Notice(Record):
    schema_version: Literal[1] = 1
    kind: Kind = "notice"
    language: Language | None = None
    sequence: int | None = None
    result_part: int | None = Field(None, description="Its number, where a long result comes in parts.")
    result_parts: int | None = Field(None, description="How many parts there are, where the title says so.")
    issue_date: date | None = None
    effective_date: date | None = None
    dates: tuple[RoleDate, ...] = ()
    page_date: date | None = Field(None, description="A web page's unlabelled date: often, not always, the ex date.")
    date_to_be_announced: bool = False
    event_status: EventStatus = "scheduled"
    company: str | None = None
    isin: str | None = None
    new_name: str | None = None
    new_isin: str | None = None
    actions: tuple[Action, ...] = ()
    rule_references: tuple[str, ...] = ()
    products: tuple[Product, ...] = ()
    exempt_products: tuple[str, ...] = Field((), description="Codes that the notice says will not be adjusted.")
    terms: Terms = Terms()
    steps: tuple[Step, ...] = ()
    reference_changes: tuple[ReferenceChange, ...] = ()
    successors: tuple[Successor, ...] = ()
    published: Published = Published()
    unread: tuple[Unread, ...] = ()
    sentences: tuple[Sentence, ...] = ()
    evidence: dict[str, Evidence] = Field(default_factory=dict, description="Keyed by the value's JSON pointer.")
    findings: tuple[Finding, ...] = ()


ABOUT_THE_READING = {"unread", "sentences", "evidence", "findings"}
"""The fields of a Notice that say how it was read, as against its values."""


def day_of(notice: Notice) -> date | None:
    """The best date that a document has to place it in time."""
    return notice.effective_date or notice.page_date or notice.issue_date
