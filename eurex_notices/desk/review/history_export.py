"""The whole history, oldest first, for auditors."""

import csv
import io
import json
from collections.abc import Iterator
from typing import Any, BinaryIO, Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.books.safety import defused
from eurex_notices.desk.store.tables import HistoryEntry, StoredDocument
from eurex_notices.desk.values.shapes import written

HistoryFormat = Literal["csv", "jsonl"]

_COLUMNS = {
    "id": HistoryEntry.id,
    "at": HistoryEntry.at,
    "actor": HistoryEntry.actor,
    "action": HistoryEntry.action,
    "document": HistoryEntry.document_id,
    "company": StoredDocument.company,
    "file": StoredDocument.file,
    "sha256": StoredDocument.sha256,
    "path": HistoryEntry.path,
    "before": HistoryEntry.before,
    "after": HistoryEntry.after,
    "note": HistoryEntry.note,
}


def write_history(session: Session, file: BinaryIO, file_format: HistoryFormat, document_id: int | None = None) -> int:
    """Returns the number of entries. The CSV has a byte-order mark, by which Excel knows its encoding."""
    output = io.TextIOWrapper(file, encoding="utf-8-sig" if file_format == "csv" else "utf-8", newline="")
    table = csv.writer(output)
    if file_format == "csv":
        table.writerow(_COLUMNS)
    count = 0
    for entry in _entries(session, document_id):
        count += 1
        if file_format == "csv":
            table.writerow(defused(written(value)) for value in entry.values())
        else:
            output.write(json.dumps(entry, ensure_ascii=False) + "\n")
    output.detach()
    return count


def _entries(session: Session, document_id: int | None) -> Iterator[dict[str, Any]]:
    query = select(*_COLUMNS.values()).outerjoin_from(HistoryEntry, StoredDocument).order_by(HistoryEntry.id)
    if document_id is not None:
        query = query.where(HistoryEntry.document_id == document_id)
    for row in session.execute(query).yield_per(1000):
        yield dict(zip(_COLUMNS, row, strict=True)) | {"at": row.at.isoformat(timespec="seconds")}
