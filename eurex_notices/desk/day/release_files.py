"""A release's files in the outbox. Its commit marks them as due, so a crash or a full disk only delays them."""

import json
import shutil
from pathlib import Path
from typing import Any, Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.desk.home import Home
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import BookVersion, Release
from eurex_notices.desk.store.files import partial_file, publish, slug, write_atomically
from eurex_notices.desk.syncing import make_folder

Part = Literal["book", "bookings", "reversal"]
FOLDER = "releases"
"""Of its own within the outbox, since what reads notices there takes every JSON file for one."""


def stored_file(home: Home, stem: str, part: Part | Literal["whole"]) -> Path:
    return home.adjustments / f"{stem}.{part}.csv"


def file_name(release: Release, ending: str) -> str:
    return f"release-{release.id:06d}-{slug(release.company)}.{ending}"


def deliver_releases(store: Store) -> None:
    with store.read() as session:
        due = session.scalars(select(Release.id).where(Release.outbox_due.is_(True)).order_by(Release.id)).all()
    for release_id in due:
        with store.write() as session:
            release = session.get_one(Release, release_id)
            if release.outbox_due:
                _update_files(session, store.home, release)
                release.outbox_due = False


def _update_files(session: Session, home: Home, release: Release) -> None:
    """Nothing that was delivered is changed or removed: a withdrawal is further files."""
    own: list[Part] = ["book", "bookings"] if release.effect["has_bookings"] else ["book"]
    statement = _statement(session, release)
    if not release.is_delivered:
        _deliver(home, release, own, "json", statement)
        release.is_delivered = True
    if release.withdrawn_at:
        statement |= {"withdrawn_by": release.withdrawn_by, "withdrawn_at": release.withdrawn_at.isoformat()}
        statement |= {"kind": "withdrawal", "reason": release.reason, "files": _names(release, own)}
        # One that was withdrawn in format 0002 has no reversing lines.
        reversal: list[Part] = ["reversal"] if stored_file(home, release.stem, "reversal").exists() else []
        _deliver(home, release, reversal, "withdrawal.json", statement)


def _deliver(home: Home, release: Release, parts: list[Part], ending: str, statement: dict[str, Any]) -> None:
    """The JSON comes last: whoever sees it finds the files that it names."""
    folder, names = home.outbox / FOLDER, _names(release, parts)
    make_folder(folder)
    for part, name in names.items():
        with partial_file(folder) as partial:
            shutil.copyfile(stored_file(home, release.stem, part), partial)
            publish(partial, folder / name)
    values = statement | {"files": statement.get("files", {}) | names}
    write_atomically(folder / file_name(release, ending), json.dumps(values, indent=2, ensure_ascii=False).encode())


def _names(release: Release, parts: list[Part]) -> dict[Part, str]:
    return {part: file_name(release, f"{part}.csv") for part in parts}


def _statement(session: Session, release: Release) -> dict[str, Any]:
    book, effect, recipe = session.get_one(BookVersion, release.book_id), release.effect, release.recipe
    return {
        "kind": "correction" if release.corrects_id else "release",
        "release": release.id,
        "replaces": recipe["replaces"],
        "corrects": release.corrects_id,
        "event": recipe["id"],
        "company": release.company,
        **{name: effect[name] for name in ("effective_date", "r_factor", "counts", "reconciliation", "findings")},
        "inputs": recipe["inputs"],
        "documents": recipe["documents"],
        "book": {
            "file": book.file,
            "sha256": book.sha256,
            "version": book.id,
            "business_date": book.business_date.isoformat(),
            "is_latest": recipe.get("is_latest", True),
        },
        "caught_up": recipe["caught_up"],
        "released_by": release.released_by,
        "released_at": release.released_at.isoformat(),
    }
