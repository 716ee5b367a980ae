"""What every route is given: the running desk and the user."""

from dataclasses import dataclass, field
from typing import Annotated, cast

from fastapi import Depends, Request

from eurex_notices.desk.inbox.service import InboxOptions, InboxService
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.tables import Account
from eurex_notices.desk.workers import Worker


@dataclass
class Desk:
    store: Store
    options: InboxOptions = field(default_factory=InboxOptions)

    def __post_init__(self) -> None:
        self.inbox = InboxService(self.store, self.options)
        # pdfium is not thread-safe, and a large book would hold up every other request.
        self.renderer = Worker(self.options.limits)
        self.adjuster = Worker(self.options.limits)

    def close(self) -> None:
        self.inbox.stop()
        self.renderer.close()
        self.adjuster.close()
        self.store.close()


async def _desk(request: Request) -> Desk:
    return cast(Desk, request.app.state.desk)


async def _user(request: Request) -> Account:
    return cast(Account, request.state.account)


TheDesk = Annotated[Desk, Depends(_desk)]
User = Annotated[Account, Depends(_user)]
