"""The address under which an alert's reader finds the desk."""

import re

from sqlalchemy.orm import Session

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.store.records import record
from eurex_notices.desk.store.tables import Setting

_CHOSEN, _SERVED = "desk_address", "served_at"
_DEFAULT = "http://127.0.0.1:8000"


def desk_address(session: Session) -> str:
    """The one that an administrator has set, else where `serve` last ran."""
    settings = (session.get(Setting, name) for name in (_CHOSEN, _SERVED))
    return next((setting.value for setting in settings if setting and setting.value), _DEFAULT)


def set_desk_address(session: Session, actor: str, address: str) -> None:
    """An empty one goes back to where the desk is served."""
    address = address.strip().rstrip("/")
    if address and not re.fullmatch(r"https?://(?:[\w.-]{1,253}|\[[0-9a-fA-F:]+\])(?::[0-9]{1,5})?", address):
        raise InvalidInputError("Write the desk's address as colleagues open it, such as https://desk.example")
    session.merge(Setting(name=_CHOSEN, value=address))
    record(session, None, actor, "set the address for links in alerts", note=address or "Where the desk is served")


def note_served_address(session: Session, address: str) -> None:
    session.merge(Setting(name=_SERVED, value=address))
