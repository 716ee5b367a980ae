"""Plays a working day over and over, killing the desk at random moments, and compares each with an undisturbed one.

python -m tests.eurex_notices.desk.killing [--kills 1000] [--seed 1]

Each life of the desk is a fork of this warm process, and runs the workers' jobs itself. Half the kills come after a
random time. The others come at a random write or commit, since a timer seldom hits the short gaps between those.
"""

import argparse
import hashlib
import json
import mmap
import os
import random
import shutil
import signal
import sqlite3
import tempfile
import time
import traceback
from collections import Counter
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

from sqlalchemy import select

from eurex_notices.desk.day.book_folder import BookFolder
from eurex_notices.desk.day.due import State
from eurex_notices.desk.day.following import follow_reviews
from eurex_notices.desk.day.previews import refresh_listed
from eurex_notices.desk.day.release_files import deliver_releases
from eurex_notices.desk.day.steps import Step
from eurex_notices.desk.events.grouping import siblings
from eurex_notices.desk.home import Home
from eurex_notices.desk.inbox import jobs
from eurex_notices.desk.inbox.folder import InboxFolder, Patience
from eurex_notices.desk.inbox.intake import Intake
from eurex_notices.desk.inbox.reader import read_next
from eurex_notices.desk.outbox import flush_outbox
from eurex_notices.desk.review.concerns import concerns_of
from eurex_notices.desk.review.workflow import Review
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent
from tests.eurex_notices.arrivals import packing
from tests.eurex_notices.desk.crashing import die_at
from tests.eurex_notices.desk.day_support import BOOK, TODAY, TOMORROW, rows_of, strikes

HERE = SimpleNamespace(call=lambda job, *arguments: job(*arguments), closed=False)
AT_ONCE = Patience(0, 0)
MOST_STEPS = 60


def dated(text):
    days = {"02 June 2025": TOMORROW, "Jun 02, 2025": TOMORROW, "12 May 2025": TODAY}
    for printed, day in days.items():
        text = text.replace(printed, day.strftime("%d %B %Y"))
    return text


DIVIDEND = packing.pdf(dated(packing.DIVIDEND))
DROPPED = {
    "inbox/a.eml": packing.mail(files={"notice.pdf": DIVIDEND}),
    "inbox/b.zip": packing.zipped({"all.pdf": packing.pdf(dated(packing.SPLIT), packing.WEB_PAGE)}),
    "inbox/c.msg": packing.outlook(dated(packing.RESULT)),
    "inbox/more/again.pdf": DIVIDEND,
    "books/book.csv": BOOK.encode(),
}


def take_in(store):
    list(Intake(store, InboxFolder(store.home.inbox, AT_ONCE)).sweep())
    BookFolder(store, HERE, InboxFolder(store.home.books, AT_ONCE)).sweep()


def read(store):
    while read_next(store, HERE, jobs.read):
        pass


def confirm(store):
    while True:
        with store.write() as session:
            document = session.scalar(select(StoredDocument).filter_by(status=Status.REVIEW).order_by("id"))
            if document is None:
                return
            review = Review.at_revision(session, document.id, document.revision, "reviewer")
            concerns = concerns_of(document.content, siblings(session, document))
            review.acknowledge([concern.key for concern in concerns if concern.is_open])
            review.confirm()


def adjust(store):
    while True:
        refresh_listed(store, HERE, TODAY)
        with store.read() as session:
            event = session.scalar(select(StoredEvent).filter_by(state=State.READY, touches=True).order_by("id"))
        if event is None:
            return
        Step(store, HERE, event.id, event.seal, "reviewer").release(acknowledged=True)


def deliver(store):
    flush_outbox(store)
    deliver_releases(store)


WORK = (take_in, read, confirm, adjust, deliver)
PHASES = ("open", *(work.__name__ for work in WORK))


def live(home, phase):
    phase[0] = 0
    with closing(Store(home)) as store:
        follow_reviews(store)
        for phase[0], work in enumerate(WORK, 1):
            work(store)


def is_killed(home, phase, lots, seconds):
    soon = lots.random() ** 2
    delay, step = (0.001 + soon * seconds, None) if lots.random() < 0.5 else (120, 1 + int(soon * MOST_STEPS))
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_REAL, delay)  # Unhandled, it ends the process as abruptly as SIGKILL.
            die_at(step, str(home.root))
            live(home, phase)
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL if step else -signal.SIGALRM), f"the desk failed or hung in {home.root}"
    return status != 0


def new_home(root):
    for name, data in DROPPED.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(data)
    return Home(root)


def files_in(folder):
    return [path for path in folder.rglob("[!.]*") if path.is_file()]


def assert_nothing_is_lost(home):
    waiting = {path.read_bytes() for folder in (home.inbox, home.books) for path in files_in(folder)}
    for name, data in DROPPED.items():
        assert data in waiting or home.original(hashlib.sha256(data).hexdigest()).read_bytes() == data, name


def collect(home, received):
    """As a consumer would. A file may come twice after a crash, but only whole and the same."""
    for path in files_in(home.outbox):
        data = path.read_bytes()
        {".json": json.loads, ".xml": ElementTree.fromstring, ".csv": bytes.decode}[path.suffix](data)
        assert received.setdefault(path.name, data) == data, path
        path.unlink()


def outcome(home, received):
    """All that must not depend on crashes. A file that was stored but not yet removed counts as a duplicate."""
    queries = (
        "PRAGMA integrity_check",
        "SELECT id, sha256, file, status, revision, readings, event_id FROM documents",
        "SELECT * FROM parts",
        "SELECT document_id, kind, stem, written FROM deliveries",
        "SELECT id, event_key, outbox_due FROM releases",
        "SELECT id, state, release_id FROM events",
        "SELECT sha256, source FROM book_versions ORDER BY id",
        "SELECT document_id, action FROM history WHERE action != 'received a duplicate' ORDER BY id",
    )
    with closing(sqlite3.connect(home.database)) as database:
        tables = {query: database.execute(query).fetchall() for query in queries}
        for (sha256,) in database.execute("SELECT sha256 FROM documents UNION SELECT sha256 FROM book_versions"):
            assert hashlib.sha256(home.original(sha256).read_bytes()).hexdigest() == sha256
    left = files_in(home.inbox) + files_in(home.books)
    return tables | {"left": left} | {name: data if name.endswith(".csv") else True for name, data in received.items()}


def undisturbed_day(root):
    home, received, start = new_home(root), {}, time.perf_counter()
    live(home, bytearray(1))
    seconds = time.perf_counter() - start
    collect(home, received)
    _, last_book = sorted(name for name in received if name.endswith(".book.csv"))
    assert strikes(rows_of(received[last_book].decode("utf-8-sig"))) == [("NWK", "58.50", "1"), ("HFB", "3.00", "1")]
    assert sum(name.endswith(".seev031.xml") for name in received) == 4
    return outcome(home, received), seconds


def run(folder, kills, seed):
    """Returns how many kills fell into each phase, and the number of days."""
    undisturbed_day(folder / "cold")
    expected, seconds = undisturbed_day(folder / "warm")
    lots, phase, hits, days = random.Random(seed), mmap.mmap(-1, 1), Counter(), 0
    while hits.total() < kills:
        days += 1
        home, received = new_home(folder / str(days)), {}
        while is_killed(home, phase, lots, seconds / 2):
            hits[PHASES[phase[0]]] += 1
            assert_nothing_is_lost(home)
            collect(home, received)
        collect(home, received)
        found = outcome(home, received)
        differences = {key: (expected.get(key), found.get(key)) for key in expected | found}
        assert found == expected, (home.root, {key: pair for key, pair in differences.items() if pair[0] != pair[1]})
        shutil.rmtree(home.root)
    return hits, days


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    scratch = Path(tempfile.mkdtemp(prefix="eurex-notices-kills-"))  # It stays if a day goes wrong.
    counts, total = run(scratch, options.kills, options.seed)
    shutil.rmtree(scratch)
    where = ", ".join(f"{name} {counts[name]}" for name in PHASES)
    print(f"{counts.total()} kills in {total} days ({where}): nothing lost, nothing done twice")
