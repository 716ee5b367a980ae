"""Where alerts go: a plain web address that is sent JSON, or an Apprise URL."""

from urllib.parse import urlsplit

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from eurex_notices.desk.alerts.recipients import is_known_service
from eurex_notices.desk.alerts.webhooks import web_address
from eurex_notices.desk.errors import InvalidInputError, RefusedError
from eurex_notices.desk.store.day_tables import Alert, AlertTarget
from eurex_notices.desk.store.records import get, record

_AS_JSON = {"http": "json", "https": "jsons"}
_WITH_A_HOST = {"mailto": "Mail", "mailtos": "Mail", "json": "Webhook", "jsons": "Webhook"}
_MAX_LENGTH = 4000


def all_targets(session: Session) -> list[AlertTarget]:
    return list(session.scalars(select(AlertTarget).order_by(AlertTarget.id)))


def add_target(session: Session, actor: str, url: str) -> AlertTarget:
    target = AlertTarget(url=url.strip())
    if not _is_address(target.url):
        raise InvalidInputError(
            "That is no address for alerts. Write https://HOST/PATH for a webhook, "
            "or mailtos://USER:PASSWORD@HOST?from=ADDRESS&to=ADDRESS for mail"
        )
    if _plain(target) in map(_plain, all_targets(session)):
        raise RefusedError("Alerts go there already")
    session.add(target)
    session.flush()
    record(session, None, actor, "added a target for alerts", note=name_of(target))
    return target


def remove_target(session: Session, actor: str, target_id: int) -> None:
    target = get(session, AlertTarget, target_id, "target")
    session.execute(delete(Alert).filter_by(target_id=target.id))
    session.delete(target)
    record(session, None, actor, "removed a target for alerts", note=name_of(target))


def name_of(target: AlertTarget) -> str:
    """Any other part may be a secret, and for most services the host is one too."""
    scheme = _scheme(target)
    return f"{scheme}://{urlsplit(target.url).hostname if scheme in _WITH_A_HOST else '…'}"


def kind_of(target: AlertTarget) -> str:
    return _WITH_A_HOST.get(_scheme(target), "Service")


def _scheme(target: AlertTarget) -> str:
    scheme = target.url.partition(":")[0].lower()
    return _AS_JSON.get(scheme, scheme)


def _plain(target: AlertTarget) -> str:
    return web_address(target.url) or target.url


def _is_address(url: str) -> bool:
    if len(url) > _MAX_LENGTH or not url.isprintable():
        return False
    try:
        if not web_address(url):
            return is_known_service(url)
        parts = urlsplit(url)
        return bool((parts.hostname or "").encode("idna")) and parts.port != 0 and " " not in parts.netloc
    except ValueError:
        return False
