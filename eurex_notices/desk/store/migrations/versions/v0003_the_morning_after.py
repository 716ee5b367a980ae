"""Dated books, breaks and corrections; owners and notes; passed sentences; alerts that reach some recipients.

Open and lately released events are left without a `state`. The desk works that out anew when it opens the home.
"""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    _extend_events()
    _extend_releases()
    _extend_deliveries()
    _extend_alerts()
    _create_breaks()
    op.create_table(
        "passed_sentences",
        _id(),
        _reference("passed_sentences", "document_id", "documents", index=True),
        _required("wording", sa.String, index=True),
        *(_required(name, sa.String) for name in ("raw", "methods", "passed_by")),
        _required("passed_at", sa.DateTime),
        _required("counts", sa.Boolean),
    )


def _extend_events() -> None:
    _add(
        "events",
        *(_required(name, sa.Boolean, "0", index=True) for name in ("needs_summary", "needs_check")),
        _required("breaks", sa.Integer, "0", index=True),
        *(sa.Column(name, sa.String) for name in ("key", "owner", "may_be_because")),
        sa.Column("may_be_event", sa.Integer),
    )
    op.create_table(
        "event_notes",
        _id(),
        _reference("event_notes", "event_id", "events", index=True),
        *(_required(name, sa.String) for name in ("author", "text")),
        _required("at", sa.DateTime),
    )
    op.execute("DELETE FROM previews")
    op.drop_column("previews", "footprint")
    recent = "SELECT id FROM releases WHERE released_at > (SELECT datetime(max(as_of), '-14 days') FROM book_versions)"
    op.execute(f"UPDATE events SET state = NULL WHERE is_open OR is_pending OR release_id IN ({recent})")


def _extend_releases() -> None:
    _add("book_versions", sa.Column("stated_date", sa.Date))
    _add(
        "releases",
        sa.Column("corrects_id", sa.Integer),
        *(_required(name, sa.Boolean, "0") for name in ("is_corrected", "is_delivered")),
    )
    op.execute("UPDATE releases SET is_delivered = 1 WHERE NOT outbox_due OR withdrawn_at IS NOT NULL")
    # Books are now compared with each other, so what a release remembered of their series is of no use.
    op.execute("UPDATE releases SET in_book = 'lacking' WHERE in_book = 'moved'")
    for name in ("footprint", "was_booked"):
        op.drop_column("releases", name)


def _extend_deliveries() -> None:
    _add("deliveries", sa.Column("event_id", sa.Integer, index=True))
    op.create_index("ix_deliveries_event", "deliveries", ["event"])
    op.execute("UPDATE deliveries SET event_id = (SELECT event_id FROM documents WHERE documents.id = document_id)")


def _extend_alerts() -> None:
    _add(
        "alerts",
        sa.Column("path", sa.String),
        _required("raised_at", sa.DateTime, "1970-01-01 00:00:00.000000"),
        _required("reached", sa.JSON, "[]"),
        _required("given_up", sa.Boolean, "0"),
    )
    op.execute("UPDATE alerts SET raised_at = next_try")


def _create_breaks() -> None:
    op.create_table(
        "book_checks",
        _reference("book_checks", "event_id", "events", primary_key=True),
        _reference("book_checks", "book_id", "book_versions"),
        _reference("book_checks", "before_id", "book_versions", nullable=True),
        *(_required(name, sa.String) for name in ("terms", "verdict")),
        *(_required(name, sa.Integer) for name in ("right", "trades")),
        *(_required(name, sa.Boolean) for name in ("is_final", "is_provisional")),
        sa.Column("problem", sa.String),
    )
    op.create_table(
        "breaks",
        _id(),
        _reference("breaks", "event_id", "events", index=True),
        _reference("breaks", "book_id", "book_versions"),
        *(_required(name, sa.String) for name in ("key", "kind", "cause")),
        *(_required(name, sa.JSON) for name in ("expected", "found")),
        *(sa.Column(name, sa.String) for name in ("account", "explanation")),
        *(sa.Column(name, sa.DateTime) for name in ("mended_at", "explained_at")),
        sa.Column("row", sa.Integer),
        sa.Column("explained_by", sa.JSON),
        _required("found_at", sa.DateTime),
        _required("is_proposed", sa.Boolean),
        _required("is_open", sa.Boolean, index=True),
    )


def _add(table: str, *columns: sa.Column[Any]) -> None:
    for column in columns:
        op.add_column(table, column)


def _id() -> sa.Column[Any]:
    return sa.Column("id", sa.Integer, primary_key=True)


def _required(name: str, kind: Any, default: str | None = None, index: bool = False) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False, server_default=default, index=index)


def _reference(table: str, name: str, target: str, nullable: bool = False, **options: Any) -> sa.Column[Any]:
    key = sa.ForeignKey(f"{target}.id", name=f"fk_{table}_{name}")
    return sa.Column(name, sa.Integer, key, nullable=nullable, **options)
