"""Sends the raised alerts. Each is tried by itself, ever more slowly, until every recipient has it."""

import secrets
import threading
import time
from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, and_, func, select, update
from sqlalchemy.orm import Session

from eurex_notices.desk.alerts import message as messages
from eurex_notices.desk.alerts.links import desk_address
from eurex_notices.desk.alerts.message import Failure, Message
from eurex_notices.desk.alerts.recipients import recipients_of
from eurex_notices.desk.alerts.targets import name_of
from eurex_notices.desk.store.base import now
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.day_tables import Alert, AlertTarget
from eurex_notices.desk.store.records import get, record

FIRST_PAUSE = timedelta(seconds=15)
_DOUBLINGS = 6
_TRIES_WITHOUT_AN_ANSWER = 3
_TIMEOUTS_IN_A_PASS = 3


@dataclass(frozen=True)
class Backlog:
    target: AlertTarget
    alerts: int
    failure: str

    def __str__(self) -> str:
        return f"Alerts to {name_of(self.target)} that have not gone yet: {self.alerts}. {self.failure}".strip()


def targets_with_alerts_due(store: Store) -> list[int]:
    with store.read() as session:
        return list(session.scalars(select(Alert.target_id).where(_is_waiting(), Alert.next_try <= now()).distinct()))


def send_to(store: Store, target_id: int, stopping: threading.Event | None = None) -> None:
    """One pass, in which each alert is tried once. A new one goes before any that has failed."""
    tried: list[int] = []
    patience = _TIMEOUTS_IN_A_PASS * messages.ANSWER_SECONDS
    due = select(Alert, AlertTarget.url).join(AlertTarget).where(AlertTarget.id == target_id, _is_waiting())
    with store.storage_errors(), store.lock(f"alerts-{target_id}"):
        while patience > 0 and not (stopping and stopping.is_set()):
            with store.read() as session:
                untried = due.where(Alert.next_try <= now(), Alert.id.not_in(tried)).order_by(Alert.attempts, Alert.id)
                found, address = session.execute(untried.limit(1)).first(), desk_address(session)
            if found is None:
                return
            started = time.monotonic()
            if not _try(store, *found, address):
                tried.append(found[0].id)
                patience -= time.monotonic() - started


def send_test(target: AlertTarget, address: str) -> str | None:
    """Why it was not taken, or None."""
    body = f"Alerts reach you here.\nOn the desk: {address}/"
    message = Message(f"test-{secrets.token_hex(8)}", "Test of eurex-notices", body, f"{address}/")
    return _summary(_send(target.url, message, ())[1]) or None


def backlogs(session: Session, older_than: timedelta | None = None) -> list[Backlog]:
    """Of the alerts that have failed or, given `older_than`, of all that have waited so long."""
    is_late = Alert.attempts > 0 if older_than is None else Alert.raised_at < now() - older_than
    query = select(AlertTarget, func.count(), func.max(Alert.failure)).join(Alert).group_by(AlertTarget.id)
    rows = session.execute(query.where(_is_waiting(), is_late))
    return [Backlog(target, number, failure or "") for target, number, failure in rows]


def give_up(session: Session, actor: str, target_id: int) -> None:
    """For alerts that a receiver will never take."""
    target = get(session, AlertTarget, target_id, "target")
    failed = update(Alert).where(Alert.target_id == target.id, _is_waiting(), Alert.attempts > 0)
    session.execute(failed.values(given_up=True))
    record(session, None, actor, "gave up the alerts that had failed", note=name_of(target))


def latest_alerts(session: Session, limit: int) -> list[Alert]:
    return list(session.scalars(select(Alert).order_by(Alert.id.desc()).limit(limit)))


def _is_waiting() -> ColumnElement[bool]:
    return and_(Alert.sent_at.is_(None), Alert.given_up.is_(False))


def _try(store: Store, alert: Alert, url: str, address: str) -> bool:
    link = address + (alert.path or "/")
    # An alert of format 0002 has its path in its body.
    body = f"{alert.body}\nOn the desk: {link}" if alert.path else alert.body.replace("desk: /", f"desk: {address}/")
    message = Message(f"alert-{alert.target_id}-{alert.id}", alert.title, body, link)
    reached, failures = _send(url, message, alert.reached)
    values: dict[str, object] = {"reached": [*alert.reached, *reached], "failure": _summary(failures) or None}
    if failures:
        is_unanswered = all(failure.may_have_arrived for failure in failures.values())
        # Failures of another kind do not count: none of those tries can have arrived.
        is_repeat = is_unanswered and alert.failure == values["failure"]
        values |= {
            "attempts": alert.attempts + 1,
            "next_try": now() + FIRST_PAUSE * 2 ** min(alert.attempts, _DOUBLINGS),
            "given_up": is_repeat and alert.attempts + 1 >= _TRIES_WITHOUT_AN_ANSWER,
        }
    else:
        values["sent_at"] = now()
    with store.write() as session:
        session.execute(update(Alert).filter_by(id=alert.id, given_up=False).values(values))
    return not failures


def _send(url: str, message: Message, reached: Collection[str]) -> tuple[list[str], dict[str, Failure]]:
    outcomes = {name: send(message) for name, send in recipients_of(url).items() if name not in reached}
    failures = {name: failure for name, failure in outcomes.items() if failure}
    return [name for name in outcomes if name not in failures], failures


def _summary(failures: dict[str, Failure]) -> str:
    return " ".join(f"Recipient {name}: {each.reason}" if name else each.reason for name, each in failures.items())
