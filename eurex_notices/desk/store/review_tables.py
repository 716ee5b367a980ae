"""What the desk learns, is asked and delivers. A change here needs a migration in `migrations/versions`."""

from datetime import datetime

from sqlalchemy import (
    JSON,
    ForeignKey,
    UniqueConstraint,
)
from sqlalchemy.orm import Mapped, mapped_column

from eurex_notices.desk.store.base import Base, now
from normalize.schema import Notice


class LearnedPhrase(Base):
    __tablename__ = "learned_phrases"
    __table_args__ = (UniqueConstraint("concept", "phrase"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    concept: Mapped[str]
    phrase: Mapped[str]
    document_id: Mapped[int | None] = mapped_column(ForeignKey("documents.id"))
    added_by: Mapped[str]
    added_at: Mapped[datetime] = mapped_column(default=now)


class KnownProduct(Base):
    """One without a document comes from a book."""

    __tablename__ = "known_products"

    id: Mapped[int] = mapped_column(primary_key=True)
    code: Mapped[str] = mapped_column(index=True)
    type: Mapped[str | None]
    isin: Mapped[str | None] = mapped_column(index=True)
    document_id: Mapped[int | None] = mapped_column(ForeignKey("documents.id"), index=True)


class PassedSentence(Base):
    """An unread sentence that a reviewer has passed as harmless."""

    __tablename__ = "passed_sentences"

    id: Mapped[int] = mapped_column(primary_key=True)
    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), index=True)
    raw: Mapped[str]
    wording: Mapped[str] = mapped_column(index=True)
    methods: Mapped[str] = mapped_column(default="")
    passed_by: Mapped[str]
    passed_at: Mapped[datetime] = mapped_column(default=now)
    counts: Mapped[bool] = mapped_column(default=True)


class Proposal(Base):
    """What the first of two people has asked for."""

    __tablename__ = "proposals"

    subject: Mapped[str] = mapped_column(primary_key=True)
    action: Mapped[str]
    basis: Mapped[str]
    proposed_by: Mapped[str]
    proposed_at: Mapped[datetime] = mapped_column(default=now)
    note: Mapped[str | None]


class Delivery(Base):
    """What went to the outbox for a document."""

    __tablename__ = "deliveries"

    id: Mapped[int] = mapped_column(primary_key=True)
    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), index=True)
    revision: Mapped[int]
    kind: Mapped[str]
    stem: Mapped[str]
    event: Mapped[str] = mapped_column(default="", index=True)
    """The ID under which its event went out."""
    event_id: Mapped[int | None] = mapped_column(index=True)
    """The stored event that it spoke of, which its document may have left since."""
    notice: Mapped[Notice] = mapped_column(deferred=True)
    actors: Mapped[list[str]] = mapped_column(JSON)
    at: Mapped[datetime] = mapped_column(default=now)
    reason: Mapped[str | None]
    written: Mapped[bool] = mapped_column(default=False)
