"""Confirmed documents with their reviewers' values, as regression cases."""

import json
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.desk.errors import InvalidInputError, StorageError
from eurex_notices.desk.home import Home
from eurex_notices.desk.review.changes import Changes
from eurex_notices.desk.review.learned_words import learned_pairs
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.files import slug, write_atomically
from eurex_notices.desk.store.tables import ConfirmedIsin, Content, StoredDocument
from eurex_notices.desk.values.pointers import evidence_for, leaves, values_of
from eurex_notices.regression import SUFFIX, Case
from normalize.schema import Notice

_KEPT_SUFFIXES = (".pdf", ".docx", ".rtf", ".txt", ".html", ".png", ".jpg", ".tif", ".tiff")


def confirmed_cases(home: Path) -> list[Case]:
    return list(_cases(Home(home)))


def export_fixtures(home: Path, folder: Path) -> int:
    """Write each original beside its expectation, and return how many there are."""
    if folder.resolve().is_relative_to(home.resolve()):
        raise InvalidInputError("The export must lie outside the home folder")
    cases = confirmed_cases(home)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise InvalidInputError(f"{folder} is not empty: name a new or empty folder")
        for case in cases:
            write_atomically(folder / case.name, case.document.read_bytes())
            expectation = json.dumps(case.expected, indent=1, ensure_ascii=False) + "\n"
            write_atomically(folder / (Path(case.name).stem + SUFFIX), expectation.encode())
    except OSError as error:
        raise StorageError(f"Cannot write to {folder}: {error.strerror}") from error
    return len(cases)


def _cases(home: Home) -> Iterator[Case]:
    home.require()
    columns = (
        StoredDocument.id,
        StoredDocument.file,
        StoredDocument.sha256,
        Content.notice,
        Content.as_read,
        Content.text,
    )
    query = select(*columns).join(Content).where(StoredDocument.status == Status.CONFIRMED).order_by(StoredDocument.id)
    with closing(Store(home)) as store, store.read() as session:
        learned = list(map(list, learned_pairs(session)))
        for document_id, file, sha256, notice, as_read, text in session.execute(query):
            suffix = Path(file).suffix.lower()
            name = f"{document_id:06d}-{slug(Path(file).stem)}{suffix if suffix in _KEPT_SUFFIXES else '.document'}"
            aids = {"learned": learned, "known_isins": _repaired_by_others(session, document_id, as_read)}
            expected = _expectation(notice, as_read, text) | {key: aid for key, aid in aids.items() if aid}
            yield Case(name, home.original(sha256), expected)


def _repaired_by_others(session: Session, document_id: int, as_read: Notice) -> list[str]:
    """Its own confirmed ISINs would hand the reader the answer to what a reviewer had to correct."""
    repaired = [
        value
        for pointer, value in leaves(values_of(as_read))
        if "isin" in pointer and (evidence := evidence_for(as_read, pointer)) and evidence.how == "repaired"
    ]
    known = select(ConfirmedIsin.isin).where(ConfirmedIsin.isin.in_(repaired), ConfirmedIsin.document_id != document_id)
    return sorted(set(session.scalars(known)))


def _expectation(notice: Notice, as_read: Notice, text: str) -> dict[str, Any]:
    changes = Changes(as_read, notice, text)
    supplied = {change.path: change.before for change in changes.all if changes.is_from_outside(change)}
    values = values_of(notice)
    if "dates" not in as_read.model_fields_set:
        _drop_unasked(values, "dates")
        for step in values["steps"]:
            _drop_unasked(step, "products", "actions", "closing_price", "settlement_price")
    return values | ({"supplied": supplied} if supplied else {})


def _drop_unasked(values: dict[str, Any], *names: str) -> None:
    """The version that read the document had no such fields, so that they are empty confirms nothing."""
    for name in names:
        if not values[name]:
            del values[name]
