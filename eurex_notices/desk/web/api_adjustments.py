"""The JSON API for books and adjustments."""

from datetime import datetime
from typing import Any

from fastapi import APIRouter, UploadFile
from fastapi.responses import FileResponse, Response
from pydantic import Field

from eurex_notices.adjusting import RequiredInput
from eurex_notices.desk.adjusting import adjustments, books
from eurex_notices.desk.web.api_models import Answer, Body, Text
from eurex_notices.desk.web.context import TheDesk, User

router = APIRouter(tags=["adjustments"])


class BookSummary(Answer):
    id: int
    file: str
    sha256: str
    given_by: str
    given_at: datetime


class AdjustmentRequest(Body):
    book: int
    inputs: dict[Text, Text] = Field({}, max_length=50, examples=[{"price:DE0005140008": "17.89"}])


class AdjustmentSummary(Answer):
    id: int
    document_id: int
    revision: int
    book_id: int
    inputs: dict[str, str]
    outcome: dict[str, Any] = Field(
        description="As `adjust --json`, with the first affected rows as `preview` in place of `rows`."
    )


@router.post("/books", status_code=201)
def upload_book(desk: TheDesk, user: User, file: UploadFile) -> BookSummary:
    book = books.keep_book(desk.store, desk.adjuster, file.file, file.filename or "", user.name)
    return BookSummary.model_validate(book)


@router.get("/books")
def list_books(desk: TheDesk) -> list[BookSummary]:
    """The most recent ones."""
    with desk.store.read() as session:
        return [BookSummary.model_validate(book) for book in books.recent_books(session)]


@router.get("/documents/{document_id}/inputs")
def list_inputs(desk: TheDesk, document_id: int, book: int | None = None) -> list[RequiredInput]:
    """The prices, rates and dates that the notice leaves open. Give them by their `key`."""
    return adjustments.inputs_needed(desk.store, desk.adjuster, document_id, book)


@router.post("/documents/{document_id}/adjustments", status_code=201)
def adjust(desk: TheDesk, user: User, document_id: int, body: AdjustmentRequest) -> AdjustmentSummary:
    """Only a confirmed notice that nothing has superseded adjusts a book."""
    adjustment = adjustments.adjust_book(desk.store, desk.adjuster, document_id, body.book, body.inputs, user.name)
    return AdjustmentSummary.model_validate(adjustment)


@router.get("/adjustments/{adjustment_id}/download", response_class=FileResponse)
def download_adjustment(desk: TheDesk, adjustment_id: int, format: adjustments.Format = "csv") -> Response:
    """Every row of the book. `json` is what `adjust --json` prints."""
    path, name = adjustments.adjusted_file(desk.store, desk.adjuster, adjustment_id, format)
    return FileResponse(path, filename=name)
