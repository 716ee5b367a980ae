"""Steps that need two people under the four-eyes rule: the first proposes, and the second agrees."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.desk.errors import RefusedError
from eurex_notices.desk.store.base import now
from eurex_notices.desk.store.records import four_eyes
from eurex_notices.desk.store.review_tables import Proposal
from eurex_notices.desk.store.tables import StoredDocument


def agreed(
    session: Session, subject: str, action: str, basis: str, actor: str, note: str | None = None
) -> list[str] | None:
    """Who stands behind the step if it may go ahead, or None if it has only been proposed.

    `basis` names what the actor saw, such as a revision: a proposal made on another basis counts for nothing.
    """
    first = pending(session, subject, basis)
    if four_eyes(session) and (first is None or first.action != action):
        session.merge(
            Proposal(subject=subject, action=action, basis=basis, proposed_by=actor, proposed_at=now(), note=note)
        )
        return None
    if first and first.proposed_by == actor:
        raise RefusedError(f"You asked to {action} it: someone else must agree")
    withdraw(session, subject)
    return [first.proposed_by, actor] if first else [actor]


def pending(session: Session, subject: str, basis: str) -> Proposal | None:
    proposal = session.get(Proposal, subject)
    return proposal if proposal and proposal.basis == basis and four_eyes(session) else None


def withdraw(session: Session, subject: str) -> None:
    if proposal := session.get(Proposal, subject):
        session.delete(proposal)
        session.flush()


def subject_of(document: StoredDocument) -> str:
    return f"document:{document.id}"


def requests_on_documents(session: Session) -> dict[int, tuple[StoredDocument, Proposal]]:
    """All that wait for a second person, by the document's id."""
    subjects = session.scalars(select(Proposal.subject).where(Proposal.subject.startswith("document:"))).all()
    documents = [session.get_one(StoredDocument, int(subject.partition(":")[2])) for subject in subjects]
    return {document.id: (document, found) for document in documents if (found := pending_on(session, document))}


def pending_on(session: Session, document: StoredDocument) -> Proposal | None:
    """A dismissal or reopening that waits for a second person."""
    return pending(session, subject_of(document), str(document.revision))
