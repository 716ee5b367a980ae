"""The shapes of the requests and answers by which a document is reviewed."""

from datetime import datetime
from typing import Literal

from pydantic import Field, JsonValue

from eurex_notices.desk.review.corrections import Operation
from eurex_notices.desk.review.rows import MAX_ROWS
from eurex_notices.desk.web.api_models import Answer, Body, DocumentDetail, Text


class AtRevision(Body):
    revision: int = Field(description="The revision that you read. Any other than the present one gives 409.")


class EditBody(Body):
    op: Operation = "replace"
    path: Text = Field(examples=["/effective_date"])
    value: JsonValue = None
    span: tuple[int, int] | None = Field(None, description="Where the value stands in the document's text.")
    outside: bool = Field(False, description="The value has another source than the document.")


class Corrections(AtRevision):
    edits: list[EditBody] = Field(min_length=1, max_length=MAX_ROWS, description="Applied in order, all or none.")


class Acknowledgement(AtRevision):
    acknowledge: list[Text] = Field([], description="The `key` of each warning that you have looked at.")


class Passing(AtRevision):
    sentences: list[Text] = Field(min_length=1, max_length=MAX_ROWS, examples=[["/unread/0"]])
    harmless: bool = Field(True, description="False takes the pass back.")


class Reasoned(AtRevision):
    reason: Text = ""


class Commented(AtRevision):
    comment: Text = ""


class Vouching(AtRevision):
    key: Text
    note: Text


class Regrouping(AtRevision):
    join_document: int | None = Field(None, description="Null moves the document to an event of its own.")


class Use(Answer):
    path: str
    label: str
    shown: str
    replaces: str
    edit: EditBody | None = Field(description="Null for several rows, which `rows` reads.")
    further: list[EditBody] = Field([], description="Edits to send along with it.")


class Uses(Answer):
    span: tuple[int, int] = Field(description="Widened to the whole date or amount that it was a part of.")
    uses: list[Use]
    phrase: str | None = Field(description="The text, if it could be remembered as naming an action or a term.")


class RowSource(Body):
    table: Text = Field(examples=["/published/strikes"])
    text: str = ""
    span: tuple[int, int] | None = Field(None, description="In place of `text`, a part of the document's own.")
    columns: list[Text] | None = Field(None, description="Each column's field; an empty name leaves it out.")
    for_all: dict[Text, Text] = Field({}, description="Values of fields that no column gives.")
    decimal_mark: Literal["", ".", ","] = Field("", description="For figures such as 1,742, if no other cell tells.")


class RowField(Answer):
    name: str
    label: str
    kind: str
    choices: dict[str, str]


class RowLine(Answer):
    cells: list[str]
    shown: str
    problem: str | None
    edits: list[EditBody]


class RowPreview(Answer):
    fields: list[RowField]
    columns: list[str]
    lines: list[RowLine]


class Words(Body):
    concept: Text = Field(examples=["action.split", "amount.special_dividend"])
    phrase: Text
    document_id: int | None = Field(None, description="The document in which they were marked.")


class RememberedWords(Answer):
    id: int
    concept: str
    phrase: str
    document_id: int | None
    added_by: str
    added_at: datetime


class PassedWording(Answer):
    id: int
    wording: str
    example: str
    documents: list[int] = Field(description="The confirmed ones in which it was passed.")
    events: int
    passed_by: list[str]
    is_stock: bool


class Request(Answer):
    action: str
    proposed_by: str
    proposed_at: datetime
    note: str | None


class ReviewedDocument(DocumentDetail):
    first_reviewer: str | None = None
    returned_to: str | None = Field(None, description="The first reviewer, while it is sent back to them.")
    request: Request | None = Field(None, description="A dismissal or reopening that waits for a second person.")
