"""A home folder as SQL text beside its files. Run as a module, it writes a small one of the present format."""

import io
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from pathlib import Path

from eurex_notices.desk.access import accounts, credentials
from eurex_notices.desk.adjusting.adjustments import adjust_book
from eurex_notices.desk.adjusting.books import keep_book
from eurex_notices.desk.day import teamwork
from eurex_notices.desk.day.following import follow_reviews
from eurex_notices.desk.day.previews import refresh_preview
from eurex_notices.desk.day.standing import set_book
from eurex_notices.desk.day.steps import Step
from eurex_notices.desk.home import SCHEMA_REVISION, Home
from eurex_notices.desk.inbox.intake import take_in
from eurex_notices.desk.inbox.reader import read_next
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.store.account_tables import Credential
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.records import SYSTEM, get_event, set_four_eyes
from eurex_notices.desk.workers import Worker, WorkerLimits
from tests.eurex_notices.desk.stand_ins import read_json
from tests.eurex_notices.desk.support import BOOK, PASSWORD, act, doubt, load, other_company, put, split

DUMPS = Path(__file__).with_name("homes")
TOKEN = "token-of-the-dumped-home"
_FOLDERS = ("originals", "adjustments")


def restore(dump: Path, home: Home) -> None:
    for name in _FOLDERS:
        shutil.copytree(dump / name, home.root / name)
    with closing(sqlite3.connect(home.database)) as database:
        database.executescript((dump / "desk.sql").read_text("utf-8"))


def write_dump(home: Home, dump: Path) -> None:
    dump.mkdir()
    for name in _FOLDERS:
        shutil.copytree(home.root / name, dump / name)
    with closing(sqlite3.connect(home.database)) as database:
        (dump / "desk.sql").write_text("".join(f"{line};\n" for line in _statements(database)), "utf-8")


def _statements(database: sqlite3.Connection) -> Iterator[str]:
    """`iterdump` would write FTS5's inner tables, as blobs that it cannot read back."""
    schema = "SELECT type, name, sql FROM sqlite_master WHERE name NOT GLOB 'sqlite_*' AND name NOT GLOB 'search_*'"
    yield "BEGIN"
    for kind, name, sql in database.execute(schema).fetchall():
        yield "\n".join(line.rstrip() for line in sql.splitlines())
        if kind == "table":
            columns = ["rowid"] * (name == "search")
            columns += [f'"{row[1]}"' for row in database.execute(f"PRAGMA table_info({name})")]
            for row in database.execute(f"SELECT {', '.join(f'quote({column})' for column in columns)} FROM {name}"):
                yield f"INSERT INTO {name} ({', '.join(columns)}) VALUES ({', '.join(row)})"
    yield "COMMIT"


def _fill(store: Store, worker: Worker) -> None:
    """Leaves a document in each status."""
    follow_reviews(store)
    with store.write() as session:
        account = accounts.add_account(session, SYSTEM, "reviewer", PASSWORD)
        accounts.add_account(session, "reviewer", "second-reviewer", PASSWORD)
        session.add(Credential(account=account, kind=credentials.TOKEN, secret_hash=credentials.digest(TOKEN)))
    misread = split(company="Nordwerk A6", sequence=1, evidence={"/company": {"raw": "Nordwerk A6", "span": (0, 11)}})
    first = put(store, misread, "nordwerk-en.txt", "Nordwerk A6 splits each share into three.")
    act(store, first, "correct", [Edit("replace", "/company", "Nordwerk AG")])
    act(store, first, "confirm")
    book = keep_book(store, worker, io.BytesIO(BOOK.encode()), "book.csv", "reviewer")
    adjust_book(store, worker, first, book.id, {}, "reviewer")

    _release_and_withdraw(store, worker, load(store, first).event_id)

    twin = split(language="de", sequence=1, findings=[doubt("/isin")])
    put(store, twin, "Maßnahme Nordwerk.txt", "Die Nordwerk AG teilt jede Aktie in drei.")
    with store.write() as session:
        set_four_eyes(session, "reviewer", True)
    act(store, put(store, other_company(), "hafenbau.txt", "Hafenbau SE splits each share into three."), "confirm")
    hours = put(store, split(kind="other"), "hours.txt", "Trading hours change.")
    for actor in ("reviewer", "second-reviewer"):
        act(store, hours, "dismiss", "No corporate action", actor=actor)
    take_in(store, io.BytesIO(b"junk"), "junk.bin", SYSTEM)
    read_next(store, worker, read_json)
    take_in(store, io.BytesIO(b'{"company": "Late AG"}'), "late.txt", SYSTEM)


def _release_and_withdraw(store: Store, worker: Worker, event_id: int) -> None:
    def step() -> Step:
        refresh_preview(store, worker, event_id)
        with store.read() as session:
            return Step(store, worker, event_id, get_event(session, event_id).seal, "reviewer")

    def give(book: str, as_of: date) -> None:
        options = {"column:strike": "strike"}
        set_book(store, worker, io.BytesIO(book.encode()), "positions.csv", "reviewer", options, as_of=as_of)

    give(BOOK.replace(",5\n", ",4\n"), date(2025, 5, 29))
    step().release(acknowledged=True)
    give(BOOK, date(2025, 5, 30))
    step().correct(acknowledged=True)
    give(BOOK, date(2025, 6, 2))
    step().explain("The back office is late")
    step().withdraw("Too early")
    with store.write() as session:
        teamwork.set_owner(session, get_event(session, event_id), "reviewer", "reviewer")
        teamwork.add_note(session, get_event(session, event_id), "Release it again on Tuesday", "reviewer")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, closing(Store(Home(Path(folder)))) as filled:
        with closing(Worker(WorkerLimits())) as running:
            _fill(filled, running)
        write_dump(filled.home, DUMPS / SCHEMA_REVISION)
