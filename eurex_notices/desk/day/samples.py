"""The sample day. Its files hold stand-in dates, which are replaced by days around today as they are loaded."""

import io
from collections.abc import Mapping
from datetime import date, timedelta
from pathlib import Path

from eurex_notices.desk.day.due import trading_day
from eurex_notices.desk.day.standing import set_book
from eurex_notices.desk.day.touching import standing_book
from eurex_notices.desk.home import SAMPLES
from eurex_notices.desk.inbox.intake import take_in
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.files import partial_file
from eurex_notices.desk.workers import Worker

FOLDER = SAMPLES / "day"
TRADING_DAYS = {"11.11.1901": -12, "11.11.1902": -1, "11.11.1904": 1, "11.11.1905": 6, "11.11.1906": 9}
"""Each is as long as a date, so that a PDF's offsets hold."""
MONTHS = {"1911-01": 2, "1911-02": 5}
_BOOKS = {"earlier-book.csv": -2, "book.csv": 0}
"""Between the two, the position system has adjusted for one event, and missed a row."""
_MONTH_NAMES = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()


def dated(data: bytes, today: date) -> bytes:
    for stand_in, text in _replacements(today).items():
        data = data.replace(stand_in.encode(), text.encode())
    return data


def load_samples(store: Store, worker: Worker, actor: str, today: date) -> None:
    """A desk that has a standing book keeps it."""
    with store.read() as session:
        has_book = standing_book(session) is not None
    if not has_book:
        for name, days in _BOOKS.items():
            book, day = io.BytesIO(dated((FOLDER / name).read_bytes(), today)), trading_day(_last_cum_day(today), days)
            set_book(store, worker, book, f"sample-{name}", actor, as_of=day)
    for path in sorted(FOLDER.glob("*.pdf")):
        data, name = dated(path.read_bytes(), today), f"sample-{path.name}"
        if "scan" in name:
            data, name = worker.call(_scanned, store.home.scratch, data), name.replace(".pdf", ".png")
        take_in(store, io.BytesIO(data), name, actor)


def _scanned(scratch: Path, pdf: bytes) -> bytes:
    from extract.render import render_page

    with partial_file(scratch) as path:
        path.write_bytes(pdf)
        return render_page(path, 1, 0, width=1800)


def _last_cum_day(today: date) -> date:
    """Of what is due next. On a weekend or holiday, that is the trading day before."""
    return trading_day(today + timedelta(1), -1)


def _replacements(today: date) -> Mapping[str, str]:
    last_cum_day = _last_cum_day(today)
    found = {stand_in: f"{trading_day(last_cum_day, days):%d.%m.%Y}" for stand_in, days in TRADING_DAYS.items()}
    for number, (stand_in, months) in enumerate(MONTHS.items(), 1):
        year, month = divmod(today.year * 12 + today.month - 1 + months, 12)
        found |= {stand_in: f"{year}-{month + 1:02}", f"XXX0{number}": f"{_MONTH_NAMES[month]}{year % 100:02}"}
    return found
