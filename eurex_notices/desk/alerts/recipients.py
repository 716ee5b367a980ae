"""Who is behind a target's address. Each is sent to alone, so that one who refuses costs the others nothing."""

import logging
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from eurex_notices.desk.alerts import message as messages
from eurex_notices.desk.alerts.message import Failure, Message
from eurex_notices.desk.alerts.webhooks import post, web_address

Sender = Callable[[Message], Failure | None]


def recipients_of(url: str) -> dict[str, Sender]:
    """By name. Mail addresses name themselves; any other name could be a secret, so it is a number."""
    from apprise.plugins.email import NotifyEmail

    if address := web_address(url):
        return {"": partial(post, address)}
    service = _service(url)
    targets = getattr(service, "targets", None)
    if not isinstance(targets, list) or len(targets) < 2:
        return {"": partial(_notify, url, None)}
    names = [target[1] if isinstance(service, NotifyEmail) else f"no. {n}" for n, target in enumerate(targets, 1)]
    return {name: partial(_notify, url, place) for place, name in enumerate(names)}


def is_known_service(url: str) -> bool:
    return _service(url) is not None


def _service(url: str) -> Any:
    from apprise import Apprise, AppriseAsset

    asset = AppriseAsset(app_id="eurex-notices", app_desc="Eurex notices", async_mode=False, http_redirects=False)
    return Apprise.instantiate(url, asset=asset)


def _notify(url: str, place: int | None, message: Message) -> Failure | None:
    from apprise import Apprise, NotifyFormat

    service = _service(url)
    if service is None:
        return Failure("Its address is no longer understood. Remove it, and add it again.")
    if place is not None:
        service.targets = service.targets[place : place + 1]
        if place and hasattr(service, "bcc"):  # Copies go with the first recipient's mail.
            service.cc, service.bcc = set(), set()
    for limit in ("socket_connect_timeout", "socket_read_timeout"):
        setattr(service, limit, max(getattr(service, limit), messages.ANSWER_SECONDS))
    log, warnings = logging.getLogger("apprise"), _OwnWarnings()
    log.addHandler(warnings)
    try:
        # Said to be text, the body is escaped for a service that shows HTML.
        if Apprise(service).notify(message.body, message.title, body_format=NotifyFormat.TEXT):
            return None
    finally:
        log.removeHandler(warnings)
    return Failure(warnings.first or "It was not accepted.")


class _OwnWarnings(logging.Handler):
    """Apprise tells the cause only to its log, which other threads write to as well."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self._thread, self.first = threading.get_ident(), ""

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread == self._thread and not self.first:
            self.first = record.getMessage().strip().partition("\n")[0]
