"""The JSON API for a step on many documents."""

from collections.abc import Callable
from contextlib import suppress

from fastapi import APIRouter
from pydantic import Field

from eurex_notices.desk.errors import StorageError
from eurex_notices.desk.outbox import flush_outbox
from eurex_notices.desk.review.in_bulk import confirm_if_quiet, take_for_each
from eurex_notices.desk.review.workflow import Review
from eurex_notices.desk.web.api_models import Answer, Body, Text
from eurex_notices.desk.web.context import TheDesk, User
from eurex_notices.desk.web.review_models import AtRevision

router = APIRouter(prefix="/documents", tags=["documents"])


class Seen(AtRevision):
    id: int


class Several(Body):
    documents: list[Seen] = Field(min_length=1, max_length=500)


class SeveralReasoned(Several):
    reason: Text = ""


class StepOutcome(Answer):
    id: int
    status: str | None = Field(description="Null where the step was refused.")
    problem: str | None


@router.post("/confirm")
def confirm_several(desk: TheDesk, user: User, body: Several) -> list[StepOutcome]:
    """Only quiet documents: without an open finding, and neither an update, a cancellation nor a postponement."""
    return _for_each(desk, user, body, confirm_if_quiet)


@router.post("/dismiss")
def dismiss_several(desk: TheDesk, user: User, body: SeveralReasoned) -> list[StepOutcome]:
    """Under the four-eyes rule, the first call only asks for it, and leaves each `status` as it was."""
    return _for_each(desk, user, body, lambda review: review.dismiss(body.reason))


def _for_each(desk: TheDesk, user: User, body: Several, step: Callable[[Review], None]) -> list[StepOutcome]:
    outcomes = take_for_each(desk.store, user.name, [(seen.id, seen.revision) for seen in body.documents], step)
    with suppress(StorageError):  # The steps stand, and the inbox service tries the outbox again.
        flush_outbox(desk.store)
    return list(map(StepOutcome.model_validate, outcomes))
