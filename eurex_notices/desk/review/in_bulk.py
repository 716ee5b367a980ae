"""Confirming or dismissing many documents at once. Each is a step of its own, so one refusal stops no other."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from eurex_notices.desk.errors import NotFoundError, RefusedError
from eurex_notices.desk.review.stock import passes_in
from eurex_notices.desk.review.workflow import Review
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.tables import StoredDocument


@dataclass(frozen=True)
class Outcome:
    id: int
    status: str | None
    problem: str | None = None


def is_quiet(document: StoredDocument) -> bool:
    """Whether the queue shows all that there is to say of it. News of a confirmed event must be opened."""
    is_plain = document.kind in ("notice", "result") and document.event_status == "scheduled"
    is_news = document.kind == "notice" and document.updates_confirmed
    return is_plain and not (document.errors or document.warnings or document.returned_to or is_news)


def confirm_if_quiet(review: Review) -> None:
    content = review.document.content
    was_judged = content and (
        content.corrected or content.acknowledged or passes_in(review.session, content.document_id)
    )
    if review.document.first_reviewer and was_judged:
        raise RefusedError("The first reviewer changed or accepted something: open it, and look at that")
    if content and not is_quiet(review.document):
        raise RefusedError(f"Open it first: {review.document.first_finding or 'it is no plain notice or result'}")
    review.confirm()


def take_for_each(
    store: Store, actor: str, seen: Iterable[tuple[int, int]], step: Callable[[Review], None]
) -> list[Outcome]:
    """`seen` holds each document's id and the revision that the list showed."""
    outcomes = []
    for document_id, revision in seen:
        try:
            with store.write() as session:
                review = Review.at_revision(session, document_id, revision, actor)
                step(review)
            outcomes.append(Outcome(document_id, review.document.status))
        except (RefusedError, NotFoundError) as error:
            outcomes.append(Outcome(document_id, None, str(error)))
    return outcomes
