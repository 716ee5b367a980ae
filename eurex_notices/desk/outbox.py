"""The outbox holds the JSON and seev.031 of confirmed notices.

The commit that confirms or reopens a document also marks it as due here, so a crash or a full disk only delays this.
"""

from sqlalchemy import select

from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.files import slug, write_atomically
from eurex_notices.desk.store.records import content_of, get_document
from eurex_notices.desk.store.tables import StoredDocument


def flush_outbox(store: Store) -> None:
    with store.read() as session:
        due = session.scalars(select(StoredDocument.id).where(StoredDocument.outbox_due.is_(True))).all()
    for document_id in due:
        with store.write() as session:
            document = get_document(session, document_id)
            if document.outbox_due:
                _update_files(store, document)
                document.outbox_due = False


def _update_files(store: Store, document: StoredDocument) -> None:
    files = _files_of(document) if document.status == Status.CONFIRMED else {}
    for path in store.home.outbox.glob(f"{document.id:06d}-r*"):
        if path.name not in files:
            path.unlink(missing_ok=True)
    for name, data in files.items():
        write_atomically(store.home.outbox / name, data)


def _files_of(document: StoredDocument) -> dict[str, bytes]:
    from eurex_notices.export import to_seev031

    notice = content_of(document).notice
    stem = f"{document.id:06d}-r{document.revision}-{slug(notice.company or document.file)}"
    return {f"{stem}.seev031.xml": to_seev031(notice), f"{stem}.json": notice.model_dump_json(indent=2).encode()}
