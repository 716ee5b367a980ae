import multiprocessing
import os
import shutil
import sys
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

import pytest

from eurex_notices.desk import limits
from eurex_notices.desk.inbox.folder import InboxFolder, Patience
from eurex_notices.desk.inbox.intake import Intake
from eurex_notices.desk.inbox.one_pass import run_one_pass
from eurex_notices.desk.inbox.reader import read_next
from eurex_notices.desk.inbox.service import InboxService
from eurex_notices.desk.listing import list_documents
from eurex_notices.desk.workers import Worker, WorkerLimits
from tests.eurex_notices.desk.stand_ins import read_json
from tests.eurex_notices.desk.support import ISIN, QUICK, act, eventually, load, other_company, put, split

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="rests on Linux's leases, limits or file names")


@pytest.fixture
def intake(store):
    return Intake(store, InboxFolder(store.home.inbox, Patience(whole=0, cut_short=3600)))


@pytest.fixture
def worker():
    with closing(Worker(WorkerLimits(seconds=60, megabytes=1024))) as running:
        yield running


@contextmanager
def watching(store):
    service = InboxService(store, QUICK)
    service.start()
    try:
        yield service
    finally:
        service.stop()


def drop(store, name, content):
    path = store.home.inbox / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def stored(store, *columns):
    return [tuple(document[column] for column in columns) for document in list_documents(store.home)]


def files_in(folder):
    return sorted(path.name for path in folder.rglob("*") if not path.is_dir())


def test_files_leave_the_inbox_and_duplicates_are_recognised(store, intake):
    for name, content in {"a.txt": "one", "copy of a.txt": "one", "März/Kapitalmaßnahme.txt": "two"}.items():
        drop(store, name, content)
    assert [(arrival.id, arrival.duplicate) for arrival in intake.sweep()] == [(1, False), (1, True), (2, False)]
    assert stored(store, "file") == [("a.txt",), ("Kapitalmaßnahme.txt",)]
    assert [path.name for path in store.home.inbox.rglob("*")] == ["März"]


@linux_only
def test_a_name_in_windows_1252_is_taken(store, intake):
    drop(store, os.fsdecode("Rück.txt".encode("cp1252")), "one")
    assert [arrival.file for arrival in intake.sweep()] == ["Rück.txt"]


def test_temporary_files_and_links_are_left_alone(store, intake):
    for name in (".hidden", "~$lock.docx", "a.pdf.crdownload", "b.part", "Thumbs.db", ".sync/state"):
        drop(store, name, name)
    (store.home.inbox / "link.txt").symlink_to(store.home.database)
    assert list(intake.sweep()) == []
    assert len(files_in(store.home.inbox)) == 7


@pytest.mark.parametrize("half", [b"", b"%PDF-1.7 first half", b"text" + bytes(100)])
def test_a_half_copied_file_waits_for_its_rest(store, intake, half):
    path = drop(store, "a.pdf", half)
    assert (list(intake.sweep()), intake.waiting) == ([], [path])
    path.write_bytes(b"%PDF-1.7 first half, second half %%EOF\n")
    [arrival] = intake.sweep()
    assert store.home.original(load(store, arrival.id).sha256).read_bytes().endswith(b"%%EOF\n")


def test_a_file_must_stay_unchanged_for_a_while(store, monkeypatch):
    intake = Intake(store, InboxFolder(store.home.inbox, Patience(whole=10, cut_short=10)))
    taken = []
    for second, content in [(0, "a"), (9, "ab"), (18, None), (19, None)]:
        monkeypatch.setattr("eurex_notices.desk.inbox.folder.monotonic", lambda second=second: second)
        if content:
            drop(store, "a.txt", content)
        taken.append(len(list(intake.sweep())))
    assert taken == [0, 0, 0, 1]


@linux_only
def test_a_file_that_is_open_for_writing_waits(store, intake):
    with (store.home.inbox / "a.txt").open("w") as writer:
        writer.write("first half")
        writer.flush()
        assert list(intake.sweep()) == []
    assert len(list(intake.sweep())) == 1


def test_a_newcomer_under_the_same_name_is_not_removed_with_its_predecessor(store, intake, monkeypatch):
    rename = Path.rename

    def overtaken(path, target):
        path.write_text("the newcomer")
        return rename(path, target)

    drop(store, "a.txt", "first")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", overtaken)
        list(intake.sweep())
    assert [(arrival.file, arrival.duplicate) for arrival in intake.sweep()] == [("a.txt", False)]
    assert list(store.home.inbox.iterdir()) == []


@pytest.mark.parametrize("blocked", ["open", "rename"])
def test_a_busy_file_is_reported_and_tried_again(store, intake, monkeypatch, blocked):
    def busy(*_arguments):
        raise PermissionError(13, "Permission denied")

    drop(store, "a.txt", "one")
    with monkeypatch.context() as patch:
        patch.setattr(Path, blocked, busy)
        arrivals = [*intake.sweep(), *intake.sweep()]
    assert "Permission denied" in intake.stuck["a.txt"]
    assert len([*arrivals, *intake.sweep()]) == 1
    assert (intake.stuck, files_in(store.home.inbox)) == ({}, [])


def test_a_file_past_the_size_limit_stays_and_is_reported(store, intake):
    with drop(store, "huge.pdf", "%PDF").open("r+b") as file:
        file.truncate(limits.MAX_UPLOAD_BYTES + 1)
    assert list(intake.sweep()) == []
    assert intake.stuck == {"huge.pdf": "Larger than the limit of 200 MB"}


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("junk", "This is no notice"),
        ("bug", "Failed unexpectedly (KeyError"),
        ("half a character", "cannot be stored (UnicodeEncodeError)"),
        ("die", "broke off"),
        pytest.param("hog", "limit of 1024 MB", marks=linux_only),
    ],
)
def test_one_bad_file_is_set_aside_and_stops_nothing(store, intake, worker, content, reason):
    drop(store, "1.txt", content)
    drop(store, "2.txt", split().model_dump_json())
    list(intake.sweep())
    bad, good, none = (read_next(store, worker, read_json) for _ in range(3))
    assert (bad.status, good.status, none) == ("unreadable", "review", None)
    assert reason in bad.reason


def test_a_reading_that_hangs_is_ended(store, intake):
    drop(store, "1.txt", "hang")
    list(intake.sweep())
    with closing(Worker(WorkerLimits(seconds=0.2))) as worker:
        others = set(multiprocessing.active_children())
        worker.start()
        [hung] = set(multiprocessing.active_children()) - others
        assert read_next(store, worker, read_json).reason == "Took longer than the limit of 0.2 seconds"
        assert not hung.is_alive()


def test_an_unreadable_file_can_be_retried(store, intake, worker):
    drop(store, "1.txt", "second time lucky")
    list(intake.sweep())
    assert read_next(store, worker, read_json).status == "unreadable"
    act(store, 1, "reread")
    document = read_next(store, worker, read_json)
    assert (document.status, document.reason, document.company) == ("review", None, "Late AG")


def test_a_failed_second_reading_keeps_the_first(store, worker):
    act(store, put(store, split(), text="junk"), "reread")
    document = read_next(store, worker, read_json)
    assert (document.status, document.reason, document.company) == ("review", "This is no notice", "Nordwerk AG")


def test_only_confirmed_isins_reach_later_readings(store, intake, worker):
    act(store, put(store, split()), "confirm")
    reopened = put(store, other_company())
    act(store, reopened, "confirm")
    act(store, reopened, "reopen")
    drop(store, "scan.txt", "known isins")
    list(intake.sweep())
    assert read_next(store, worker, read_json).content.notice.rule_references == (ISIN,)


def test_the_watcher_takes_files_from_a_share_that_sends_no_events(store, monkeypatch, tmp_path):
    import watchfiles

    silent, watch = tmp_path / "silent", watchfiles.watch
    silent.mkdir()
    monkeypatch.setattr(watchfiles, "watch", lambda _folder, **options: watch(silent, **options))
    with watching(store):
        for number, notice in enumerate((split(), other_company()), 1):
            drop(store, "a.txt", notice.model_dump_json())
            eventually(lambda number=number: stored(store, "status") == [("review",)] * number)


def test_the_watcher_outlives_an_inbox_that_goes_away(store):
    with watching(store) as service:
        shutil.rmtree(store.home.inbox)
        assert "cannot be reached" in eventually(service.problems)[0]
        drop(store, "a.txt", split().model_dump_json())
        eventually(lambda: stored(store, "status") == [("review",)] and not service.problems())


def test_stopping_in_mid_reading_leaves_the_document_for_the_next_start(store):
    drop(store, "a.txt", "hang")
    with watching(store):
        eventually(lambda: list(store.home.scratch.glob("reading-*")))
    assert stored(store, "status") == [("reading",)]


def test_another_folder_can_be_the_inbox(store, tmp_path):
    (tmp_path / "share").mkdir()
    (tmp_path / "share" / "a.txt").write_text("one")
    service = InboxService(store, replace(QUICK, folder=tmp_path / "share"))
    assert [arrival.file for arrival in service.take_all()] == ["a.txt"]


def test_a_subfolder_that_cannot_be_read_is_reported_and_fails_the_pass(store, monkeypatch, capsys):
    scandir = os.scandir

    def refusing(path):
        if str(path).endswith("locked"):
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    drop(store, "locked/a.txt", split().model_dump_json())
    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", refusing)
        assert not run_one_pass(store, QUICK)
    assert "What is in locked stays in the inbox. The folder cannot be read: Permission" in capsys.readouterr().err
    assert run_one_pass(store, QUICK)
