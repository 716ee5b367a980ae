"""The market and the bank, one trading day after another."""

from dataclasses import replace
from decimal import Decimal

from tests.eurex_notices.desk.year.model import documents, position_system
from tests.eurex_notices.desk.year.model.clearing_house import (
    CLOSE_OUTS,
    EASTER,
    Adjustment,
    Ledger,
    Series,
    r_factor,
    rounded,
    trading_days,
)
from tests.eurex_notices.desk.year.model.events import companies, draw_terms, events_of_a_year

ACCOUNTS = ("A1", "A2", "P1")
_OPTIONS_HELD = 6
_DAYS_WATCHED = 5
_DAYS_MOVED = 4


class World:
    def __init__(self, chance):
        self.chance = chance
        year = chance.choice(sorted(EASTER))
        self.days = trading_days(year)
        self.companies = companies(chance)
        self.events = events_of_a_year(chance, self.companies)
        self.clearing, self.system = Ledger(), Ledger()
        """The truth, and what the bank has from its trades, its own adjustments and the desk's bookings."""
        self._expiries = (f"{year}-06", f"{year}-12", f"{year + 1}-06")
        self._delimiter = chance.choice(",,;")
        self._faults, self._known = {}, {}
        self.today = 0
        for company in self.companies:
            for number in range(_OPTIONS_HELD + 2):
                self._open(company, is_option=number < _OPTIONS_HELD)

    def before_the_open(self, today):
        """Adjusts as the clearing house does overnight. Returns each document of the night, with its event."""
        self.today = today
        return [(event, values) for event in self.events for values in self._news_of(event)]

    def is_near_an_event(self):
        return any(map(self._is_watched, self.events))

    def trade(self):
        for company in self.companies:
            company.price = rounded(company.price * self.chance.randrange(992, 1009) / 1000, 2)
        near = [event.company for event in self.events if self._is_watched(event)]
        for company in (*near, *self.chance.sample(self.companies, self.chance.random() < 0.15)):
            if company.is_listed and not self._is_in_doubt(company):
                self._trade_in(company)
        for event in self.events:
            if event.turn == "corrected" and not event.fault and event.ex <= self.today < event.last_turn:
                self._trade_in_a_wrong_series(event)
        day = self.days[self.today]
        for key, quantity in list(self.clearing.positions.items()):
            if key[1].last_day <= day:
                self._book(key, -quantity)

    def export(self):
        for event in self.events:
            if event.fault and event.last_turn == self.today:
                self._faults[event] = position_system.plant(self.chance, event, self._known.get(event, ()))
        lasting = [event for event in self._faults if self.today < event.last_turn + event.fault_nights]
        day = self.days[self.today]
        faults = [fault for event in lasting for fault in self._faults[event] if fault.shown.last_day > day]
        return position_system.export(self.chance, day, self.system.positions, faults, self.companies, self._delimiter)

    def note_delivered(self, book):
        for event in self.events:
            if book.day < self.days[event.ex]:
                self._known[event] = book.positions

    def _news_of(self, event):
        today, ex, turn = self.today, event.ex, event.turn
        moved = _DAYS_MOVED if turn in ("new_date", "postponed") else 0
        if today == event.announced:
            event.terms = draw_terms(self.chance, event.kind, event.company.price)
            event.products = event.company.products
            if event.kind == "spin_off" or (event.kind == "name_change" and event.has_twin):
                event.new_codes = {event.company.option: f"{event.company.option[:3]}{event.ex % 9 + 1}"}
            yield from self._notices(event, ex - moved)
        if today == ex - 8 and turn == "new_terms":
            event.terms = draw_terms(self.chance, event.kind, event.company.price)
        if today == ex - 8 and turn in ("postponed", "cancelled"):
            yield from self._notices(event, None, turn)
        if (today, turn) in ((ex - 8, "new_terms"), (ex - 8, "new_date"), (ex - 3, "postponed")):
            yield from self._notices(event, ex)
        if today == ex and turn != "cancelled":
            yield from self._go_ex(event)
        if today == event.last_turn and today > ex:
            yield from self._take_back(event)

    def _notices(self, event, ex, status="scheduled"):
        event.sequence += 1
        english = documents.notice(event, self.days[self.today - 1], ex and self.days[ex], status)
        yield from self.chance.sample([english, english | {"language": "de"}], 1 + event.has_twin)

    def _go_ex(self, event):
        company = event.company
        held = {key: number for key, number in self.clearing.positions.items() if key[1].product in event.products}
        before = {key: (number, company.settlement_price(key[1])) for key, number in held.items()}
        event.close = company.price + (Decimal("1.37") if event.turn == "corrected" else 0)
        r = r_factor(event.kind, event.terms, event.close)
        self._adjust(event, Adjustment(event.kind, self.days[event.ex], r, event.new_codes, before))
        if r:
            yield from documents.result(event, self.days[event.ex - 1], event.result_parts)
            company.price = rounded(company.price * r, 2)
            if event.turn != "revoked":
                company.futures = [*company.futures, company.futures[-1][:3] + chr(ord(company.futures[-1][3]) + 1)]
        company.option = event.new_codes.get(company.option, company.option)
        company.is_listed = event.kind not in (*CLOSE_OUTS, "merger")
        if event.kind == "isin_change":
            company.isin = documents.new_isin(event)
        if event.kind == "name_change":
            company.name = f"Neue {company.name}"

    def _take_back(self, event):
        event.withdrawn = event.adjustment
        self._adjust(event, None)
        if event.turn == "revoked":
            event.company.price = rounded(event.company.price / event.withdrawn.r, 2)
            yield from self._notices(event, None, "cancelled")
        else:
            event.close -= Decimal("1.37")
            self._adjust(event, replace(event.withdrawn, r=r_factor(event.kind, event.terms, event.close)))
            self._move_late_trades(event)
            yield from documents.result(event, self.days[self.today - 1], 1)

    def _adjust(self, event, adjustment):
        """Without an adjustment, the one that stands is undone."""
        moved = (adjustment or event.adjustment).movements()
        for ledger in self._ledgers_of(event):
            ledger.add(moved, 1 if adjustment else -1)
        event.adjustment = adjustment

    def _trade_in_a_wrong_series(self, event):
        live = [key for key in sorted(event.adjustment.before) if key[1].last_day > self.days[event.last_turn]]
        for account, old in self.chance.sample(live, min(1, len(live))):
            quantity = self.chance.randrange(1, 20) * (1 if event.adjustment.before[account, old][0] > 0 else -1)
            self._book((account, event.adjustment.successor(old)), quantity)
            event.late_trades.append((account, old, quantity))

    def _move_late_trades(self, event):
        """They change series with the rest, and get no payment, since they were never rounded."""
        moved = Ledger()
        for account, old, quantity in event.late_trades:
            moved.positions[account, event.withdrawn.successor(old)] -= quantity
            moved.positions[account, event.adjustment.successor(old)] += quantity
        for ledger in self._ledgers_of(event):
            ledger.add(moved)

    def _ledgers_of(self, event):
        return (self.clearing,) if event.is_released else (self.clearing, self.system)

    def _is_watched(self, event):
        return event.turn != "cancelled" and event.ex - 1 <= self.today <= event.last_turn + event.fault_nights * bool(
            event.fault
        )

    def _is_in_doubt(self, company):
        """No position is opened or closed while it is about to be corrected, or the books show it wrongly."""
        return any(
            event.company is company and event.ex <= self.today and self._is_watched(event)
            for event in self.events
            if event.fault or event.last_turn > event.ex
        )

    def _trade_in(self, company):
        held = sorted(key for key in self.clearing.positions if key[1].product in company.products)
        for key in self.chance.sample(held, min(2, len(held))):
            quantity = self.clearing.positions[key]
            closes = len(held) > _OPTIONS_HELD and self.chance.random() < 0.3
            self._book(key, -quantity if closes else self.chance.randrange(1, 20) * (1 if quantity > 0 else -1))
        if len(held) < 2 * _OPTIONS_HELD:
            self._open(company, is_option=self.chance.random() < 0.7)

    def _open(self, company, is_option):
        """A standard series. It may have the strike that an adjusted one had, if the account still holds that one."""
        chance, account, day = self.chance, self.chance.choice(ACCOUNTS), self.days[self.today]
        series = Series(company.futures[-1], chance.choice(self._expiries), "", Decimal(0), 0, Decimal(100))
        recent = [
            event for event in self.events if event.company is company and 0 <= self.today - event.ex < _DAYS_WATCHED
        ]
        if is_option:
            strike = max(Decimal(1), rounded(company.price * chance.randrange(80, 121) / 100, 0))
            series = replace(series, product=company.option, call_put=chance.choice("CP"), strike=strike)
        for adjustment in (event.adjustment for event in recent if event.adjustment and event.adjustment.r):
            again = [key for key in adjustment.before if key[1].call_put and not key[1].version]
            account, series = chance.choice(again) if again and chance.random() < 0.4 else (account, series)
            if (account, series) in adjustment.before and (
                account,
                adjustment.successor(series),
            ) not in self.clearing.positions:
                return
        if series.last_day > day:
            self._book((account, series), chance.choice((-1, 1)) * chance.randrange(1, 200))

    def _book(self, key, quantity):
        for ledger in (self.clearing, self.system):
            ledger.add(Ledger({key: quantity}))
