"""The tables of the standing book, releases and alerts. A change here needs a migration in `migrations/versions`."""

from datetime import date, datetime, time, timedelta
from typing import Any

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from eurex_notices.desk.store.base import Base, now
from normalize.values.trading_days import is_trading_day

_TRADING_STARTS, _TRADING_ENDS = time(9), time(17, 30)


class BookVersion(Base):
    """The latest one without a `problem` is the standing book."""

    __tablename__ = "book_versions"

    id: Mapped[int] = mapped_column(primary_key=True)
    sha256: Mapped[str]
    file: Mapped[str]
    source: Mapped[str]
    """`given`, or written by a `release`."""
    given_by: Mapped[str]
    given_at: Mapped[datetime] = mapped_column(default=now)
    as_of: Mapped[datetime] = mapped_column(default=now)
    """When its positions reached the desk. A version that is made from another has the same."""
    stated_date: Mapped[date | None]
    """The business day whose close it shows, where a user or one of its columns has said."""
    options: Mapped[dict[str, str]] = mapped_column(JSON, default=dict)
    """How it is read."""
    rows: Mapped[int] = mapped_column(default=0)
    columns: Mapped[dict[str, str]] = mapped_column(JSON, default=dict)
    """The heading that was taken for each column."""
    headings: Mapped[list[str]] = mapped_column(JSON, default=list)
    remarks: Mapped[list[str]] = mapped_column(JSON, default=list)
    arrival: Mapped[str | None]
    """Its name and fingerprint in the book folder."""
    problem: Mapped[str | None]
    """Why a file from the book folder was set aside."""

    @property
    def business_date(self) -> date:
        """The day whose close it shows. Unless that is stated, the last close before it came."""
        return self.stated_date or self._last_trading_day(_TRADING_ENDS)

    @property
    def last_trade_date(self) -> date:
        """An undated book that came during trading hours may hold that day's trades too."""
        return self.stated_date or self._last_trading_day(_TRADING_STARTS)

    def _last_trading_day(self, reached_at: time) -> date:
        came = self.as_of.astimezone()
        day = came.date() - timedelta(came.time() < reached_at)
        while not is_trading_day(day):
            day -= timedelta(1)
        return day


class Holding(Base):
    """A product of the standing book."""

    __tablename__ = "holdings"

    product: Mapped[str] = mapped_column(primary_key=True)
    underlying_isin: Mapped[str] = mapped_column(primary_key=True, index=True)
    """Empty where the book names none."""
    rows: Mapped[int]


class Preview(Base):
    """What an event does to the standing book."""

    __tablename__ = "previews"

    event_id: Mapped[int] = mapped_column(ForeignKey("events.id"), primary_key=True)
    basis: Mapped[str]
    """A digest of all that it was worked out from."""
    state: Mapped[str]
    next_step: Mapped[str]
    next_actor: Mapped[str]
    digest: Mapped[str]
    """Of its figures and warnings."""
    effect: Mapped[dict[str, Any]] = mapped_column(JSON, deferred=True)


class Release(Base):
    __tablename__ = "releases"

    id: Mapped[int] = mapped_column(primary_key=True)
    company: Mapped[str]
    stem: Mapped[str]
    """Of its files in the adjustments folder."""
    book_id: Mapped[int] = mapped_column(ForeignKey("book_versions.id"))
    """The version that it was made from."""
    event_key: Mapped[str] = mapped_column(index=True)
    """The ID that it left on the rows."""
    revisions: Mapped[str]
    """A digest of its documents' revisions."""
    recipe: Mapped[dict[str, Any]] = mapped_column(JSON, deferred=True)
    """The notices and inputs that were applied."""
    effect: Mapped[dict[str, Any]] = mapped_column(JSON, deferred=True)
    only_renames: Mapped[bool]
    products: Mapped[list[str]] = mapped_column(JSON)
    released_by: Mapped[list[str]] = mapped_column(JSON)
    released_at: Mapped[datetime] = mapped_column(default=now, index=True)
    in_book: Mapped[str] = mapped_column(default="shown")
    """Whether the standing book shows it."""
    withdrawn_by: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    withdrawn_at: Mapped[datetime | None]
    reason: Mapped[str | None]
    corrects_id: Mapped[int | None]
    """The release whose figures it replaces. Its bookings are then only the difference."""
    is_corrected: Mapped[bool] = mapped_column(default=False)
    outbox_due: Mapped[bool] = mapped_column(default=True, index=True)
    is_delivered: Mapped[bool] = mapped_column(default=False)
    """Its own files have been in the outbox, whatever its withdrawal's have."""


class ReleasedDocument(Base):
    """A release follows its documents, into whichever event they are moved."""

    __tablename__ = "released_documents"

    release_id: Mapped[int] = mapped_column(ForeignKey("releases.id"), primary_key=True)
    document_id: Mapped[int] = mapped_column(ForeignKey("documents.id"), primary_key=True, index=True)


class BookCheck(Base):
    """How the latest given book compares with what an event should have made of an earlier one."""

    __tablename__ = "book_checks"

    event_id: Mapped[int] = mapped_column(ForeignKey("events.id"), primary_key=True)
    terms: Mapped[str]
    """A digest of the values and inputs that it went by."""
    book_id: Mapped[int] = mapped_column(ForeignKey("book_versions.id"))
    before_id: Mapped[int | None] = mapped_column(ForeignKey("book_versions.id"))
    """The last book without the event."""
    verdict: Mapped[str]
    right: Mapped[int] = mapped_column(default=0)
    trades: Mapped[int] = mapped_column(default=0)
    is_final: Mapped[bool] = mapped_column(default=False)
    """A book of the ex date or later has shown the event, so that no later one can make it due again."""
    is_provisional: Mapped[bool] = mapped_column(default=False)
    """It went by documents that are not confirmed."""
    problem: Mapped[str | None]


class Break(Base):
    """A row that a book has otherwise than an event should have left it."""

    __tablename__ = "breaks"

    id: Mapped[int] = mapped_column(primary_key=True)
    event_id: Mapped[int] = mapped_column(ForeignKey("events.id"), index=True)
    key: Mapped[str]
    """Names the position as it was before the event, and so is the same from night to night."""
    kind: Mapped[str]
    account: Mapped[str | None]
    row: Mapped[int | None]
    """In the latest book that has the break."""
    expected: Mapped[dict[str, Any]] = mapped_column(JSON)
    found: Mapped[dict[str, Any]] = mapped_column(JSON)
    cause: Mapped[str]
    book_id: Mapped[int] = mapped_column(ForeignKey("book_versions.id"))
    """The first book that had it."""
    found_at: Mapped[datetime] = mapped_column(default=now)
    mended_at: Mapped[datetime | None]
    is_proposed: Mapped[bool] = mapped_column(default=False)
    """Part of the explanation that was last put to a second person."""
    explained_at: Mapped[datetime | None]
    explained_by: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    explanation: Mapped[str | None]
    is_open: Mapped[bool] = mapped_column(default=True, index=True)


class AlertTarget(Base):
    __tablename__ = "alert_targets"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    url: Mapped[str] = mapped_column(unique=True)
    added_at: Mapped[datetime] = mapped_column(default=now)


class Alert(Base):
    __tablename__ = "alerts"
    __table_args__ = (UniqueConstraint("target_id", "key"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    target_id: Mapped[int] = mapped_column(ForeignKey("alert_targets.id"))
    key: Mapped[str]
    """Names the occasion, so that it is raised once."""
    title: Mapped[str]
    body: Mapped[str]
    attempts: Mapped[int] = mapped_column(default=0)
    failure: Mapped[str | None]
    path: Mapped[str | None]
    """The page of the desk that it links to."""
    raised_at: Mapped[datetime] = mapped_column(default=now)
    reached: Mapped[list[str]] = mapped_column(JSON, default=list)
    """The recipients that have it."""
    given_up: Mapped[bool] = mapped_column(default=False)
    next_try: Mapped[datetime] = mapped_column(default=now)
    sent_at: Mapped[datetime | None] = mapped_column(index=True)
