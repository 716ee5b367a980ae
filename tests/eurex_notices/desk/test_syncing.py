"""What must outlast a power cut is synced, with the folder that lists it."""

import io
import os
from contextlib import closing

import pytest

from eurex_notices.desk.backup import back_up
from eurex_notices.desk.home import Home
from eurex_notices.desk.inbox.intake import take_in
from eurex_notices.desk.store.database import Store


@pytest.fixture
def synced(monkeypatch):
    """The inodes in the order of their syncing."""
    inodes = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: inodes.append(os.fstat(descriptor).st_ino))
    return inodes


def test_a_backup_syncs_every_file_and_folder_before_its_database(store, tmp_path, synced):
    take_in(store, io.BytesIO(b"a notice"), "notice.txt", "test")
    (store.home.adjustments / "book.csv").write_text("a book")
    copy = Home(tmp_path / "backups" / "monday")
    back_up(store.home, copy.root)
    files = [*copy.originals.rglob("*"), *copy.adjustments.rglob("*")]
    assert len(files) == 3
    before_database = synced[: synced.index(copy.database.stat().st_ino)]
    for path in (*files, copy.originals, copy.adjustments, copy.root, copy.root.parent, tmp_path):
        assert path.stat().st_ino in before_database, path


def test_a_new_outbox_is_synced_into_the_home_folder(store, synced):
    store.home.outbox.rmdir()
    with closing(Store(store.home)):
        assert store.home.root.stat().st_ino in synced
