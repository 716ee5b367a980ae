"""Documents, events, history and settings. A change here needs a migration in `migrations/versions`."""

from datetime import date, datetime
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    ForeignKey,
    Index,
    Text,
)
from sqlalchemy.orm import Mapped, mapped_column, relationship

from eurex_notices.desk.store.base import Base, now
from normalize.schema import Notice


class StoredEvent(Base):
    """From `state` on, the columns sum up its documents and the book, so that the start page need load neither."""

    __tablename__ = "events"
    __table_args__ = (Index(None, "touches", "due_date"), Index(None, "touches", "is_open", "due_date"))

    id: Mapped[int] = mapped_column(primary_key=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    inputs: Mapped[dict[str, str]] = mapped_column(JSON, default=dict)
    closed_terms: Mapped[str | None]
    """The `terms` under which it was closed without a release."""
    closed_note: Mapped[str | None]
    state: Mapped[str | None] = mapped_column(index=True)
    """None until it has been summed up."""
    next_step: Mapped[str] = mapped_column(default="")
    next_actor: Mapped[str] = mapped_column(default="")
    seal: Mapped[str] = mapped_column(default="")
    """A digest of what a user sees before acting on it."""
    release_id: Mapped[int | None] = mapped_column(index=True)
    company: Mapped[str | None]
    isin: Mapped[str | None]
    event_status: Mapped[str | None]
    actions: Mapped[str] = mapped_column(default="")
    products: Mapped[str] = mapped_column(default="")
    documents: Mapped[list[int]] = mapped_column(JSON, default=list)
    effective_date: Mapped[date | None]
    due_date: Mapped[date | None]
    """The last of all days while nothing dates it; None for an event that is in no list."""
    rows: Mapped[int] = mapped_column(default=0)
    touches: Mapped[bool] = mapped_column(default=False)
    """Also where that cannot be ruled out."""
    is_open: Mapped[bool] = mapped_column(default=False)
    """Whether it is overdue once its day has passed."""
    terms: Mapped[str] = mapped_column(default="")
    """A digest of its confirmed values."""
    news_id: Mapped[int | None]
    """The last document to arrive that said something new."""
    is_pending: Mapped[bool] = mapped_column(default=False)
    """Confirmed, and neither released, closed, cancelled nor put off: its state follows from the book."""
    needs_preview: Mapped[bool] = mapped_column(default=False, index=True)
    needs_summary: Mapped[bool] = mapped_column(default=False, index=True)
    needs_check: Mapped[bool] = mapped_column(default=False, index=True)
    """The latest book, or its terms, have changed since the two were compared."""
    breaks: Mapped[int] = mapped_column(default=0, index=True)
    """How many are open."""
    key: Mapped[str | None]
    """Its ID in the outbox and on adjusted rows."""
    owner: Mapped[str | None]
    may_be_event: Mapped[int | None]
    """A finished event that this one may be part of, until a reviewer has said."""
    may_be_because: Mapped[str | None]


class EventNote(Base):
    __tablename__ = "event_notes"

    id: Mapped[int] = mapped_column(primary_key=True)
    event_id: Mapped[int] = mapped_column(ForeignKey("events.id"), index=True)
    author: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)
    text: Mapped[str]


class EventKey(Base):
    """A product code or ISIN by which an event touches the book."""

    __tablename__ = "event_keys"

    key: Mapped[str] = mapped_column(primary_key=True)
    event_id: Mapped[int] = mapped_column(ForeignKey("events.id"), primary_key=True, index=True)


class StoredDocument(Base):
    """A file and its state. From `kind` on, the columns repeat the Notice so that the queue need not load it."""

    __tablename__ = "documents"

    id: Mapped[int] = mapped_column(primary_key=True)
    sha256: Mapped[str] = mapped_column(unique=True)
    file: Mapped[str]
    received_at: Mapped[datetime] = mapped_column(default=now)
    status: Mapped[str] = mapped_column(index=True)
    reason: Mapped[str | None]
    """Why it is unreadable or was dismissed."""
    revision: Mapped[int] = mapped_column(default=0)
    readings: Mapped[int] = mapped_column(default=0)
    first_reviewer: Mapped[str | None]
    returned_to: Mapped[str | None]
    """The first reviewer, while it is sent back to them."""
    outbox_due: Mapped[bool] = mapped_column(default=False, index=True)
    event_id: Mapped[int | None] = mapped_column(ForeignKey("events.id"), index=True)
    grouped_by_reviewer: Mapped[bool] = mapped_column(default=False)
    position: Mapped[int | None] = mapped_column(BigInteger, unique=True)
    """Its place in the queue, and its rowid in the search index."""
    kind: Mapped[str | None]
    language: Mapped[str | None]
    sequence: Mapped[int | None]
    company: Mapped[str | None]
    isin: Mapped[str | None]
    effective_date: Mapped[date | None]
    page_date: Mapped[date | None]
    event_status: Mapped[str | None]
    actions: Mapped[str] = mapped_column(default="")
    products: Mapped[str] = mapped_column(default="")
    errors: Mapped[int] = mapped_column(default=0)
    warnings: Mapped[int] = mapped_column(default=0)
    first_finding: Mapped[str | None]
    updates_confirmed: Mapped[bool] = mapped_column(default=False)
    confirmed_by: Mapped[str | None]
    confirmed_at: Mapped[datetime | None]
    blocked: Mapped[str | None]
    """Why it adjusts no book although it is confirmed."""

    content: Mapped["Content | None"] = relationship()


class Content(Base):
    __tablename__ = "contents"

    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), primary_key=True)
    notice: Mapped[Notice]
    as_read: Mapped[Notice] = mapped_column(deferred=True)
    text: Mapped[str] = mapped_column(Text, deferred=True)
    rotations: Mapped[list[int]] = mapped_column(JSON)
    """One for each page; none for text."""
    words: Mapped[list[list[int]] | None] = mapped_column(JSON(none_as_null=True), deferred=True)
    """Where each word of the text stands on its page."""
    corrected: Mapped[list[str]] = mapped_column(JSON, default=list)
    """Pointers of the fields and tables that a new reading must leave alone."""
    acknowledged: Mapped[dict[str, str]] = mapped_column(JSON, default=dict)
    """Who acknowledged each warning, by the warning's key."""


class Part(Base):
    """A document's place in the mail, archive or merged file that it came in."""

    __tablename__ = "parts"

    origin_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), index=True)
    place: Mapped[str]


class MatchKey(Base):
    """An ISIN, product code or word of the company's name, by which related documents are found."""

    __tablename__ = "match_keys"

    key: Mapped[str] = mapped_column(primary_key=True)
    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), primary_key=True, index=True)


class ConfirmedIsin(Base):
    __tablename__ = "confirmed_isins"

    isin: Mapped[str] = mapped_column(primary_key=True)
    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), primary_key=True, index=True)


class HistoryEntry(Base):
    """Triggers refuse any update or delete."""

    __tablename__ = "history"

    id: Mapped[int] = mapped_column(primary_key=True)
    document_id: Mapped[int | None] = mapped_column(ForeignKey("documents.id"), index=True)
    at: Mapped[datetime] = mapped_column(default=now)
    actor: Mapped[str]
    action: Mapped[str]
    path: Mapped[str | None]
    before: Mapped[Any] = mapped_column(JSON(none_as_null=True), nullable=True)
    after: Mapped[Any] = mapped_column(JSON(none_as_null=True), nullable=True)
    note: Mapped[str | None]


class Setting(Base):
    __tablename__ = "settings"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]
