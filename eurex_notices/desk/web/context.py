"""What every route is given: the running desk and the user."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, cast

from fastapi import Depends, Request

from eurex_notices.desk.alerts.service import AlertService
from eurex_notices.desk.day.following import follow_reviews
from eurex_notices.desk.day.service import DayService
from eurex_notices.desk.day.upgrading import sum_up_older_events
from eurex_notices.desk.errors import ForbiddenError, StorageError
from eurex_notices.desk.inbox.service import InboxOptions, InboxService
from eurex_notices.desk.store.account_tables import Account
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.workers import Worker


@dataclass
class Desk:
    store: Store
    options: InboxOptions = field(default_factory=InboxOptions)
    book_folder: Path | None = None

    def __post_init__(self) -> None:
        follow_reviews(self.store)
        sum_up_older_events(self.store)
        self.inbox = InboxService(self.store, self.options)
        # pdfium is not thread-safe, and a large book would hold up every other request.
        self.renderer = Worker(self.options.limits)
        self.adjuster = Worker(self.options.limits)
        self.day = DayService(self.store, self.adjuster, self.options.patience, self.book_folder)
        self.alerts = AlertService(self.store)

    def problems(self) -> list[str]:
        return [*self.inbox.problems(), *self.day.problems(), *self.alerts.problems()]

    def close(self) -> None:
        self.inbox.stop()
        self.renderer.close()
        self.day.stop()
        self.alerts.stop()
        self.store.close()


def _desk(request: Request) -> Desk:
    desk = cast(Desk, request.app.state.desk)
    # A script that reviews through a store of its own leaves its events marked.
    with suppress(StorageError):
        follow_reviews(desk.store)
    return desk


async def _user(request: Request) -> Account:
    return cast(Account, request.state.account)


async def _administrator(request: Request) -> Account:
    account = await _user(request)
    if not account.admin:
        raise ForbiddenError("Only an administrator can do this")
    return account


Administrator = Annotated[Account, Depends(_administrator)]
TheDesk = Annotated[Desk, Depends(_desk)]
User = Annotated[Account, Depends(_user)]
