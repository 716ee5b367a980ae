"""The tables. A change here needs a migration in `migrations/versions`."""

from datetime import UTC, date, datetime
from typing import Any, ClassVar

from sqlalchemy import JSON, BigInteger, DateTime, Dialect, ForeignKey, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from normalize.schema import Notice


def now() -> datetime:
    return datetime.now(UTC)


class UtcTime(TypeDecorator[datetime]):
    impl = DateTime
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class NoticeJson(TypeDecorator[Notice]):
    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Notice | None, dialect: Dialect) -> str | None:
        return value.model_dump_json() if value else None

    def process_result_value(self, value: str | None, dialect: Dialect) -> Notice | None:
        return Notice.model_validate_json(value) if value else None


class Base(DeclarativeBase):
    # SQLite migrations can drop only constraints that have a name.
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {datetime: UtcTime, Notice: NoticeJson}


class Event(Base):
    __tablename__ = "events"

    id: Mapped[int] = mapped_column(primary_key=True)
    created_at: Mapped[datetime] = mapped_column(default=now)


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

    content: Mapped["Content | None"] = relationship()


class Content(Base):
    __tablename__ = "contents"

    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), primary_key=True)
    notice: Mapped[Notice]
    as_read: Mapped[Notice] = mapped_column(deferred=True)
    text: Mapped[str] = mapped_column(Text, deferred=True)
    rotations: Mapped[list[int]] = mapped_column(JSON)
    """One for each page; none for text."""
    corrected: Mapped[list[str]] = mapped_column(JSON, default=list)
    """Pointers of the fields and tables that a new reading must leave alone."""
    acknowledged: Mapped[dict[str, str]] = mapped_column(JSON, default=dict)
    """Who acknowledged each warning, by the warning's key."""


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


class StoredBook(Base):
    __tablename__ = "books"

    id: Mapped[int] = mapped_column(primary_key=True)
    sha256: Mapped[str] = mapped_column(unique=True)
    file: Mapped[str]
    given_by: Mapped[str]
    given_at: Mapped[datetime] = mapped_column(default=now)


class StoredAdjustment(Base):
    __tablename__ = "adjustments"

    id: Mapped[int] = mapped_column(primary_key=True)
    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), index=True)
    revision: Mapped[int]
    book_id: Mapped[int] = mapped_column(ForeignKey("books.id"))
    inputs: Mapped[dict[str, str]] = mapped_column(JSON)
    outcome: Mapped[dict[str, Any]] = mapped_column(JSON, deferred=True)
    stem: Mapped[str]
    """Of its files in the adjustments folder."""
    made_by: Mapped[str]
    made_at: Mapped[datetime] = mapped_column(default=now)

    book: Mapped[StoredBook] = relationship(lazy="joined")


class Account(Base):
    __tablename__ = "accounts"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str]
    admin: Mapped[bool] = mapped_column(default=False)
    disabled: Mapped[bool] = mapped_column(default=False)

    @property
    def role(self) -> str:
        return "disabled" if self.disabled else "administrator" if self.admin else "reviewer"


class Credential(Base):
    """A browser's login or an API token. Only the hash of the secret is kept."""

    __tablename__ = "credentials"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    kind: Mapped[str]
    secret_hash: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str] = mapped_column(default="")
    created_at: Mapped[datetime] = mapped_column(default=now)

    account: Mapped[Account] = relationship(lazy="joined")


class LoginAttempt(Base):
    __tablename__ = "login_attempts"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    address: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)


class Setting(Base):
    __tablename__ = "settings"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]
