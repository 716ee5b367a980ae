"""Plays a year at the desk beside the model, and holds the desk to its promises every morning."""

import random
from collections import Counter
from contextlib import closing
from datetime import datetime, time

from sqlalchemy import func, select

from eurex_notices.desk import clock
from eurex_notices.desk.alerts.occasions import raise_alerts
from eurex_notices.desk.store.day_tables import Alert, AlertTarget
from tests.eurex_notices.desk.year.model.clearing_house import CLOSE_OUTS
from tests.eurex_notices.desk.year.model.events import LEFT_UNADJUSTED
from tests.eurex_notices.desk.year.model.world import World
from tests.eurex_notices.desk.year.staff import BrokenPromiseError, Staff

_QUIET_NIGHTS_WITH_A_BOOK = 0.02


def play(seed, office, every_night=False):
    """Returns a tally of what happened. Far from any event few books come, unless `every_night`."""
    year = _Year(random.Random(seed), every_night)
    with clock.set_to(lambda: year.moment), closing(Staff(office, year.chance.random() < 0.25)) as staff:
        try:
            year.play(staff)
        except BrokenPromiseError as error:
            raise BrokenPromiseError(error.args[0], f"{year.moment:%Y-%m-%d}: {error.args[1]}") from None
    return year.tally


def _hold(is_kept, promise, detail):
    if not is_kept:
        raise BrokenPromiseError(promise, detail)


class _Year:
    def __init__(self, chance, every_night):
        self.chance, self.world, self._every_night = chance, World(chance), every_night
        self.tally = Counter()
        self._latest, self._explained, self._seen = None, set(), set()
        self._states_dates = chance.random() < 0.5
        self._set_clock(0, 7)

    def play(self, staff):
        self._staff, world, book = staff, self.world, None
        with staff.desk.store.write() as session:
            session.add(AlertTarget(url="json://127.0.0.1"))  # Alerts are raised for it, and never sent.
        for today in range(len(world.days)):
            news = world.before_the_open(today)
            if book or news:
                self._morning(today, book, news)
            world.trade()
            is_due = self._every_night or today == 0 or world.is_near_an_event() or self._is_unsettled()
            book = world.export() if is_due or self.chance.random() < _QUIET_NIGHTS_WITH_A_BOOK else None
        self._set_clock(-1, 7)
        left = [line for line in staff.call("GET", "/due")["events"] if line["overdue"] or line.get("breaks")]
        _hold(not left, "nothing stays due", str(left))
        self.tally.update(f"event: {word}" for event in world.events for word in (event.kind, event.turn) if word)
        self.tally.update(f"step: {step}" for step in staff.answers)
        self.tally["events"] = len(world.events)

    def _is_unsettled(self):
        return self._latest and self._latest.faults

    def _set_clock(self, today, hour):
        self.moment = datetime.combine(self.world.days[today], time(hour)).astimezone()

    def _morning(self, today, book, news):
        chance, staff = self.chance, self._staff
        is_needed = (
            any(today in (event.ex, event.last_turn) and event.is_released for event in self.world.events)
            or not self._latest
        )
        mishap = (
            chance.choice(["late", "lost", "garbled", "twice", "stale"]) if book and chance.random() < 0.2 else None
        )
        self._set_clock(today, 4)
        if mishap == "garbled":
            staff.drop("Export failed\n")
        elif book and mishap != "late" and (mishap != "lost" or is_needed):
            earlier = self._latest
            for _ in range(1 + (mishap == "twice")):
                self._give(book, is_dated=chance.random() < 0.5)
            if (
                mishap == "stale" and earlier and self._states_dates
            ):  # An older book comes once more, after the new one.
                staff.drop(earlier.with_its_date())
        self._set_clock(today, 7)
        for event, values in news:
            staff.review(event, values)
            self._maybe_restart()
        if mishap in ("late", "garbled"):
            self._set_clock(today, 11)
            self._give(book, is_dated=True)
        self.tally.update({"documents": len(news), f"book: {mishap}": 1} if mishap else {"documents": len(news)})
        if book:
            self._work(today)
        self._maybe_restart()
        self._check_the_outbox()
        if book:
            self._check_breaks()

    def _give(self, book, is_dated):
        if self._states_dates:
            self._staff.give(book.with_its_date())
        else:
            self._staff.give(book.text, book.day if is_dated else None)
        self._latest = book
        self.world.note_delivered(book)
        self.tally["books"] += 1

    def _maybe_restart(self):
        if self.chance.random() < 0.04:
            self._staff.restart()
            self.tally["restarts"] += 1

    def _work(self, today):
        """The staff take the step that is due, on the events that are theirs to release."""
        staff, days = self._staff, self.world.days
        for line in staff.call("GET", "/due")["events"]:
            events = {staff.event_of[number] for number in line["documents"]}
            _hold(len(events) == 1, "no two events are joined", " and ".join(map(str, events)))
            [event] = events
            is_unseen = (
                not event.is_released and event.adjustment and not any(event.adjustment.movements().positions.values())
            )
            if event.turn == "cancelled" or today < event.ex or not line["touches"]:
                continue
            if event.is_released and today == event.ex:
                self._take(line, "release", acknowledge=True)
            elif event.is_released and today == event.last_turn:
                step = (
                    ("withdraw", {"reason": "Revoked"})
                    if event.turn == "revoked"
                    else ("correct", {"acknowledge": True})
                )
                self._take(line, step[0], **step[1])
            elif is_unseen and line["state"] == "ready":
                self._take(line, "close", reason="No series changes")
            elif self._latest.day >= days[event.ex] and not self._is_left_wholly(event):
                _hold(line["state"] != "ready", "no event is offered twice", f"{event}: {line}")

    def _is_left_wholly(self, event):
        """A book in which no row has had the event may well be offered its first adjustment."""
        adjustment = event.adjustment
        is_left = event.fault in LEFT_UNADJUSTED and any(fault.event is event for fault in self._latest.faults)
        return is_left and not any(
            key in self._latest.positions for key in adjustment.movements().positions if key not in adjustment.before
        )

    def _take(self, line, step, **body):
        self._staff.take(line["id"], step, **body)
        self.tally[f"step: {step}"] += 1

    def _check_the_outbox(self):
        world, ids = self.world, self._staff.ids
        for moved in self._staff.empty_the_outbox():
            world.system.add(moved)
        for name in ("positions", "cash"):
            ours, theirs = getattr(world.system, name), getattr(world.clearing, name)
            apart = [(key, ours[key], theirs[key]) for key in {*ours, *theirs} if ours[key] != theirs[key]]
            _hold(not apart, f"bookings lead to the model's {name}", f"{self._near()}: {apart[:3]}")
        for event, given in ids.items():
            shared = [str(other) for other in ids if other is not event and ids[other] & given]
            _hold(len(given) == 1 and not shared, "each event has one ID", f"{event}: {given} {shared}")

    def _near(self):
        return "; ".join(str(event) for event in self.world.events if 0 <= self.world.today - event.ex < 6)

    def _check_breaks(self):
        staff, book, days = self._staff, self._latest, self.world.days
        breaks = staff.call("GET", "/breaks")
        due = staff.call("GET", "/due")["events"] if breaks else ()
        lines = {line["id"]: line for line in due if line["breaks"]}
        counts = {number: line["breaks"] for number, line in lines.items()}
        _hold(counts == Counter(each["event_id"] for each in breaks), "breaks count in what is due", str(counts))
        found = Counter((staff.event_of[lines[each["event_id"]]["documents"][0]], each["account"]) for each in breaks)
        planted = Counter((fault.event, fault.account) for fault in book.faults if fault.event not in self._explained)
        # A book from before a correction shows figures that were right when it was made.
        # Positions may still show on the day that they are settled.
        settling = {event for event, _ in planted if event.kind in CLOSE_OUTS and book.day == days[event.ex]}
        planted = Counter({key: number for key, number in planted.items() if key[0] not in settling})
        outrun = settling | {
            event for event in self.world.events if event.withdrawn and book.day < days[event.last_turn]
        }
        for event, account in {*found, *planted}:
            detail = f"{event}, fault {event.fault}, account {account}: {found[event, account]} breaks"
            detail += f" for {planted[event, account]} faults in the book of {book.day}"
            _hold(found[event, account] >= planted[event, account], "every fault is a break", detail)
            _hold(found[event, account] <= planted[event, account] or event in outrun, "no break is false", detail)
        fresh = {event for event, _ in planted} - self._seen
        if fresh:
            self._check_alerts(len(self._seen | fresh))
        for number, line in lines.items():
            event = staff.event_of[line["documents"][0]]
            if event in fresh and self.chance.random() < 0.25:
                self._take({"id": number}, "explain", reason="The back office knows")
                self._explained.add(event)
        self._seen |= fresh
        self.tally.update(f"fault: {event.fault}" for event in fresh)
        self.tally["faulty rows"] += sum(fault.event in fresh for fault in book.faults)

    def _check_alerts(self, events):
        store = self._staff.desk.store
        raise_alerts(store, clock.today())
        with store.read() as session:
            told = session.scalar(select(func.count(Alert.path.distinct())).where(Alert.key.startswith("breaks:")))
        _hold(told >= events, "breaks raise an alert", f"{told} alerts for {events} events")
