"""Raises and sends alerts: for ever under `serve`, once under `ingest`."""

import threading
from datetime import date
from functools import partial

from eurex_notices.desk import clock
from eurex_notices.desk.alerts.occasions import raise_alerts
from eurex_notices.desk.alerts.sending import backlogs, send_to, targets_with_alerts_due
from eurex_notices.desk.chores import Chores
from eurex_notices.desk.store.database import Store

_PAUSE_SECONDS = 2.0
_STOP_SECONDS = 5.0


class AlertService:
    """Each target has a thread while it is sent to, so that a slow one holds up no other."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._chores = Chores()
        self._senders: dict[int, threading.Thread] = {}

    def failures(self) -> list[str]:
        return self._chores.failures()

    def problems(self) -> list[str]:
        with self._store.read() as session:
            return [*self.failures(), *map(str, backlogs(session))]

    def start(self) -> None:
        self._chores.spawn(self._keep_alerting)

    def stop(self) -> None:
        """A send that hangs is left behind, and tried again at the next start."""
        self._chores.stopping.set()
        self._chores.join()
        for sender in self._senders.values():
            sender.join(_STOP_SECONDS)

    def run_once(self, today: date | None = None) -> None:
        self._chores.guarded("alerts", partial(self._alert, today or clock.today()))
        for sender in self._senders.values():
            sender.join()

    def _keep_alerting(self) -> None:
        while not self._chores.stopping.is_set():
            self._chores.guarded("alerts", partial(self._alert, clock.today()))
            self._chores.stopping.wait(_PAUSE_SECONDS)

    def _alert(self, today: date) -> None:
        raise_alerts(self._store, today)
        self._senders = {target: sender for target, sender in self._senders.items() if sender.is_alive()}
        for target in set(targets_with_alerts_due(self._store)) - self._senders.keys():
            send = partial(send_to, self._store, target, self._chores.stopping)
            sender = threading.Thread(target=self._chores.guarded, args=(f"target {target}", send), daemon=True)
            self._senders[target] = sender
            sender.start()
