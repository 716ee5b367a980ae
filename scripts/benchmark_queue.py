"""Times the queue page and searches, through the web application, with 200 and with 20,000 stored notices."""

import hashlib
import random
import statistics
import tempfile
import time
from contextlib import ExitStack, closing
from datetime import date, timedelta
from pathlib import Path

from fastapi.testclient import TestClient

from eurex_notices.desk.access.accounts import add_account
from eurex_notices.desk.access.credentials import start_login
from eurex_notices.desk.home import Home
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.queue import index_document
from eurex_notices.desk.store.tables import Content, StoredDocument
from eurex_notices.desk.web.app import create_app
from eurex_notices.desk.web.context import Desk
from eurex_notices.desk.web.guard import LOGIN_COOKIE
from normalize.schema import Notice

SIZES = (200, 20_000)
ROUNDS = 25
PAGES = (
    "/",
    "/?view=confirmed",
    "/?view=all&q=dividend",
    "/?view=all&q=nordwerk",
    "/?view=all&q=DE0000000007",
    "/?view=all&q=nothing+matches",
    "/?view=all&kind=result&action=split",
    "/?findings=warnings",
    "/?view=confirmed&first_day=2015-01-01&last_day=2019-12-31",
)
ACTIONS = ("special_dividend", "special_dividend", "split", "rights_issue", "takeover")
NAMES = [start + end for start in ("Nord", "Hafen", "Alpen", "Rhein") for end in ("werk", "bau", "bank", "tech")]


def fill(store: Store, size: int) -> None:
    """Three in ten are open, so both stores fill the first page of the queue."""
    chance = random.Random(1)
    with store.write() as session:
        for number in range(1, size + 1):
            document = StoredDocument(
                id=number,
                sha256=hashlib.sha256(str(number).encode()).hexdigest(),
                file=f"notice-{number}.pdf",
                status=Status.REVIEW if chance.random() < 0.3 else Status.CONFIRMED,
                kind=chance.choice(("notice", "notice", "result")),
                language=chance.choice(("de", "en")),
                company=f"{chance.choice(NAMES)} {number // 4} AG",
                isin=f"DE{number // 4:010d}",
                effective_date=date(2010, 1, 1) + timedelta(chance.randrange(5800)),
                actions=chance.choice(ACTIONS),
                products=f"P{number // 4:03X} F{number // 4:03X}",
                event_status="scheduled",
                errors=0,
                warnings=chance.random() < 0.3,
            )
            notice = Notice(company=document.company)
            document.content = Content(notice=notice, as_read=notice, text="", rotations=[])
            session.add(document)
            index_document(session, document, [document.isin or ""])


def client_of(desk: Desk) -> TestClient:
    with desk.store.write() as session:
        secret = start_login(session, add_account(session, "benchmark", "reviewer", "a long password"))
    return TestClient(
        create_app(desk), base_url="http://127.0.0.1", cookies={LOGIN_COOKIE: secret}, follow_redirects=False
    )


def seconds_for(client: TestClient, page: str) -> float:
    started = time.perf_counter()
    client.get(page).raise_for_status()
    return time.perf_counter() - started


def measure_pages() -> dict[str, tuple[float, float]]:
    """Median seconds for each page. The two stores take turns, so that other load hits both alike."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        clients = []
        for size in SIZES:
            desk = stack.enter_context(closing(Desk(Store(Home(Path(folder, str(size)))))))
            fill(desk.store, size)
            clients.append(stack.enter_context(client_of(desk)))
        medians = {}
        for page in PAGES:
            small, large = zip(*([seconds_for(client, page) for client in clients] for _ in range(ROUNDS)), strict=True)
            medians[page] = statistics.median(small), statistics.median(large)
        return medians


def measure() -> tuple[float, float]:
    """Seconds for all the pages: with 200 notices, and with 20,000."""
    small, large = zip(*measure_pages().values(), strict=True)
    return sum(small), sum(large)


if __name__ == "__main__":
    for page, (small, large) in measure_pages().items():
        print(f"{small * 1000:6.1f} ms {large * 1000:6.1f} ms {large / small:5.2f}x  {page}")
