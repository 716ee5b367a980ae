"""What the day's API takes and gives."""

from datetime import date, datetime
from typing import Annotated, Any

from pydantic import Field

from eurex_notices.adjusting import RequiredInput
from eurex_notices.desk.day.due import State
from eurex_notices.desk.day.terms import Term
from eurex_notices.desk.web.api_models import Answer, Body, Text

Texts = Annotated[dict[Text, Text], Field(max_length=50)]


class DueEvent(Answer):
    id: int
    company: str | None
    isin: str | None
    actions: list[str]
    products: list[str]
    event_status: str | None
    effective_date: date | None
    due_date: date | None = Field(description="Differs while a later date is unconfirmed, or only a page is dated.")
    overdue: bool
    documents: list[int]
    rows: int = Field(description="Of the standing book, or of the book that was released.")
    touches: bool = Field(description="Also true with no rows, where the documents name no products.")
    state: State
    breaks: int = Field(description="How many are open. An event stays listed while it has any.")
    owner: str | None
    next_step: str
    next_actor: str
    release: int | None


class DueList(Answer):
    events: list[DueEvent]


class Question(Answer):
    event: int = Field(description="A finished event that this one may be part of.")
    reason: str


class Note(Answer):
    author: str
    at: datetime
    text: str


class BreakDetail(Answer):
    id: int
    event_id: int
    kind: str = Field(description="`not_adjusted`, `wrong_figures`, or `unchecked` for a book that cannot be compared.")
    row: int | None = Field(description="In the latest book that has it, with the header as 1.")
    account: str | None
    expected: dict[str, Any]
    found: dict[str, Any]
    cause: str
    book_id: int = Field(description="The first book that had it.")
    found_at: datetime


class EventDetail(DueEvent):
    seal: str = Field(description="Changes with the documents, the inputs and the figures. Each step must name it.")
    terms: list[Term]
    inputs: dict[str, str]
    missing: list[RequiredInput]
    warnings: list[str] = Field(description="A release must acknowledge them.")
    effect: dict[str, Any] | None = Field(description="As `adjust --json`, with `accounts`, and `preview` for `rows`.")
    proposed: str | None = Field(description="The step that waits for a second person.")
    correction: dict[str, Any] | None = Field(description="Where a release no longer holds: old beside new.")
    superseded: list[str] = Field(description="Which document replaced a value of which.")
    question: Question | None
    notes: list[Note]


class Sealed(Body):
    seal: Text


class Inputs(Sealed):
    inputs: Texts


class Releasing(Sealed):
    acknowledge: bool = False


class Reasoned(Sealed):
    reason: Text


class Declining(Sealed):
    reason: Text = ""


class Explaining(Reasoned):
    breaks: list[int] | None = Field(None, description="By default those that were proposed, or else all.")


class Owner(Body):
    owner: Text | None


class NewNote(Body):
    text: Text


class Version(Answer):
    id: int
    file: str
    sha256: str
    source: str
    given_by: str
    given_at: datetime
    business_date: date = Field(description="The day whose close it shows.")
    stated_date: date | None = Field(description="Null where `business_date` is assumed from when it came.")
    rows: int
    columns: dict[str, str]
    options: dict[str, str]
    remarks: list[str]
    problem: str | None = Field(description="Why a file from the book folder was set aside.")


class BookOptions(Body):
    options: Texts | None = Field(None, examples=[{"column:strike": "Basis", "decimal_mark": ","}])
    as_of: date | None = Field(None, description="The business day whose close it shows.")
