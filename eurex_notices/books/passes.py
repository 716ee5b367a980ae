"""One pass over a book. Rows that are alike share an outcome, so that most rows cost a few look-ups."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal

from engine import rules
from engine.applying.row_findings import Remarks
from engine.applying.series import is_listed_strike
from engine.applying.tally import ROWS_NAMED
from engine.comparing.timing import Situation, last_listed_month
from eurex_notices.books.errors import BookError
from eurex_notices.books.history import CHANGING, EVENTS
from eurex_notices.books.layout import Layout
from eurex_notices.books.numbers import plain_test
from eurex_notices.books.outcomes import Outcome, Outcomes, Strikes
from eurex_notices.books.report import Report
from eurex_notices.books.rows import CONTRACT_COLUMNS, DATE_COLUMNS, Survey

PREVIEW_ROWS = 40
_REMEMBERED, _STRIKES_REMEMBERED, _PRICES_REMEMBERED = 40_000, 100_000, 200_000
_STOCK_OPTION = re.compile("(?!O...)[A-Z0-9]{2,4}")  # options on indices, such as OESX, run for longer
_HISTORY = (EVENTS, "deliverable", *(f"{name}_before" for name in CHANGING[:-1]), "equalization_payment")

Entry = tuple[int, list[str], Outcome]  # row number, cells, outcome
NewStrike = tuple[Strikes, str]  # with the new one as written


@dataclass(slots=True)
class _Kind:
    """Affected rows that are alike but for their series."""

    outcomes: dict[Hashable, Outcome] = field(default_factory=dict)
    # Where the strike is all that can differ, they share one outcome.
    shared: Outcome | None = None
    by_strike: dict[str, str] = field(default_factory=dict)  # the new one, as written


class Pass:
    """Once it has been iterated to its end, it knows what there is to report.

    With `exact`, each outcome holds its row's own series. Without, it may hold another row's: the one figure that
    follows from the price is put into the row's spare cell, and the new strike is the row's only until the next row.
    """

    def __init__(self, layout: Layout, survey: Survey, situation: Situation, *, exact: bool = False) -> None:
        self.layout, self.survey, self.situation, self._exact = layout, survey, situation, exact
        self.plans, self.book = layout.plans, layout.book
        self.outcomes = Outcomes(self.plans, self.book, survey, situation)
        self.report = Report()
        self.preview: list[tuple[int, list[str]]] = []
        book = self.book
        contract = ("product", "status", *CONTRACT_COLUMNS)
        self._days = sorted({plan.date for plan in self.plans if plan.date})
        self._iso_days = [day.isoformat() for day in self._days]
        self._last_listed = list(map(last_listed_month, self._days))
        self._opened_classes: dict[str, Hashable] = {}
        self._kind = self._with_opening(book.key_getter(*contract, also=book.symbols))
        self._when = book.key_getter(*DATE_COLUMNS, "call_put")
        self._identity = self._with_opening(book.key_getter(*contract, *DATE_COLUMNS, "call_put", also=book.symbols))
        self._series = book.key_getter("strike", *_HISTORY)
        self._price = book.key_getter("settlement_price", "settlement_price_before")
        self._by_identity: dict[Hashable, Outcome | _Kind] = {}
        self._shared: dict[Hashable, Outcome | _Kind] = {}
        self._particular: dict[Hashable, Outcome] = {}
        self._by_price: dict[tuple[Decimal, int], dict[str, str]] = {}
        self._new_strikes: dict[tuple[str, Decimal, int], NewStrike] = {}
        self._strikes_remembered = 0
        # Keys share their texts, which keeps the tables of a book of many products within the processor's cache.
        self._texts: dict[str, str] = {}
        self._room_for_prices, self._is_plain = _PRICES_REMEMBERED, plain_test(book.decimal_mark)
        self._made: list[Outcome] = []
        self.other_options: dict[Hashable, tuple[int, list[str]]] = {}  # of unaffected shares: a row for each expiry
        self._strike = book.index("strike")

    def __iter__(self) -> Iterator[Entry]:
        by_identity, identity, series = self._by_identity, self._identity, self._series
        price, strike, previewing = self.book.index("settlement_price"), self.book.index("strike"), True
        for number, cells in self.book.rows():
            found = by_identity.get(identity(cells))
            if found is None:
                found = self._route(number, cells)
            if isinstance(found, _Kind):
                if (new := found.by_strike.get(cells[strike])) and (outcome := found.shared):
                    outcome.texts[outcome.strike_at] = new
                else:
                    outcome = found.outcomes.get(series(cells)) or self._first_of_its_kind(number, cells, found)
                if outcome.by_price is not None:
                    if text := outcome.by_price.get(cells[price]) or self._scaled(cells[price], outcome):
                        cells[-1] = text
                    else:
                        outcome = self._particular_outcome(number, cells)
                if previewing and outcome.changes:
                    self.preview.append((number, [*cells[:-1], ""]))
                    previewing = len(self.preview) < PREVIEW_ROWS
            else:
                outcome = found
            outcome.count += 1
            if outcome.count <= ROWS_NAMED:
                outcome.first_rows.append(number)
            yield number, cells, outcome
        self._forget()

    def _with_opening(self, key: Callable[[list[str]], Hashable]) -> Callable[[list[str]], Hashable]:
        """Positions that were opened between the same two events are alike."""
        if "opened" not in self.book.columns:
            return key
        index, classes = self.book.index("opened"), self._opened_classes
        return lambda cells: (key(cells), classes.get(cells[index]) or self._opened_class(cells[index], cells))

    def _opened_class(self, text: str, cells: list[str]) -> Hashable:
        found: Hashable = (text,)
        with suppress(BookError):  # it is raised again if the row is affected
            if day := self.book.opened(0, cells):
                found = bisect_right(self._days, day) + 1
        if len(self._opened_classes) < _STRIKES_REMEMBERED:
            self._opened_classes[text] = found
        return found

    def _scaled(self, price: str, outcome: Outcome) -> str | None:
        """The figure that follows from this price. None where the row needs an outcome of its own."""
        if outcome.is_particular or not outcome.scale or not self._is_plain(price):
            return None
        text = self.layout.write(rules.adjusted_price(Decimal(price.replace(",", ".")), *outcome.scale))
        if self._room_for_prices and outcome.by_price is not None:
            outcome.by_price[price] = text
            self._room_for_prices -= 1
        return text

    def _route(self, number: int, cells: list[str]) -> Outcome | _Kind:
        """The outcome of an unaffected row, or the kind within which an affected one finds its own."""
        if len(self._by_identity) >= _REMEMBERED or self._is_full():
            self._forget()
        key: Hashable = self._kind(cells)
        found = self._shared.get(key)
        if found is None and self.outcomes.code_of(cells) is None:
            found = self._shared[key] = self._keep(self.outcomes.untouched(cells))
        elif found is None:
            found = self._shared.setdefault((key, self._expiry_class(number, cells)), _Kind())
        if cells[self._strike] and isinstance(found, Outcome) and (when := self._when(cells)) not in self.other_options:
            self._note_other_option(when, number, cells)
        identity = self._identity(cells)
        if isinstance(identity, tuple):
            identity = tuple(map(self._texts.setdefault, identity, identity))
        self._by_identity[identity] = found
        return found

    def _note_other_option(self, when: Hashable, number: int, cells: list[str]) -> None:
        if len(self.other_options) < _REMEMBERED and _STOCK_OPTION.fullmatch(self.book.code(cells) or ""):
            self.other_options[when] = number, cells

    def _expiry_class(self, number: int, cells: list[str]) -> Hashable:
        """Calls and puts of all expiries are adjusted alike, if they were listed at the same events."""
        with suppress(BookError):  # it is raised again if the row is a contract
            expiry = self.outcomes.reader.expiry(number, cells, Remarks())
            if expiry and self.book.value(number, cells, "call_put"):
                return bisect_left(self._iso_days, expiry + "~"), bisect_left(self._last_listed, expiry)
        return (self._when(cells),)

    def _first_of_its_kind(self, number: int, cells: list[str], kind: _Kind) -> Outcome:
        if self._exact:
            outcome = Outcome("unaffected", Remarks(), is_particular=True)
        elif shared := self._with_other_strike(kind, cells):
            return shared
        else:
            outcome = self._keep(self.outcome_of(number, cells))
        if outcome.is_particular:
            outcome.by_price = {}
        elif outcome.scale:
            outcome.by_price = self._by_price.setdefault(outcome.scale, {})
        kind.outcomes[self._series(cells)] = outcome
        return outcome

    def _with_other_strike(self, kind: _Kind, cells: list[str]) -> Outcome | None:
        """The kind's shared outcome, which begins as a copy of its latest."""
        book, like = self.book, kind.shared or next(reversed(kind.outcomes.values()), None)
        if like is None or not like.strike_at or len(like.changes) > 1 or book.symbols or book.earlier:
            return None
        scale, text = like.changes[0].strike_scale, cells[book.index("strike")]
        if scale is None or not (new := self._new_strike(text, *scale)):
            return None
        if kind.shared is None:
            kind.shared = self._keep(replace(like, count=0, first_rows=[], texts=like.texts.copy(), all_strikes={}))
        text = self._texts.setdefault(text, text)
        kind.shared.all_strikes[text], kind.by_strike[text] = new
        kind.shared.texts[like.strike_at] = kind.by_strike[text]
        self._strikes_remembered += 1
        self._free_when_full()
        return kind.shared

    def _new_strike(self, text: str, factor: Decimal, decimals: int) -> NewStrike | None:
        if (key := (text, factor, decimals)) not in self._new_strikes:
            old = Decimal(text.replace(",", ".")) if self._is_plain(text) else rules.LEPO_STRIKE
            new = rules.adjusted_price(old, factor, decimals)
            if old <= rules.LEPO_STRIKE or not new or not is_listed_strike(old, decimals):
                return None
            self._new_strikes[key] = (old, new), self.layout.write(new)
        return self._new_strikes[key]

    def _particular_outcome(self, number: int, cells: list[str]) -> Outcome:
        key = self._identity(cells), self._series(cells), self._price(cells)
        outcome = self._particular.get(key)
        if outcome is None:
            outcome = self.outcome_of(number, cells)
            outcome.is_particular = True
            self._keep(outcome)
            if outcome.status != "no_open_interest":  # what is said of it depends on the position
                self._particular[key] = outcome
        return outcome

    def outcome_of(self, number: int, cells: list[str]) -> Outcome:
        return self.outcomes.of(number, cells, self.outcomes.code_of(cells) or "")

    def _keep(self, outcome: Outcome) -> Outcome:
        if not outcome.texts:
            self.layout.prepare(outcome)
        self._made.append(outcome)
        self._free_when_full()
        return outcome

    def _is_full(self) -> bool:
        return len(self._made) >= _REMEMBERED or self._strikes_remembered >= _STRIKES_REMEMBERED

    def _free_when_full(self) -> None:
        if self._is_full():
            self._by_identity.clear()  # so that the next row is routed anew, which frees the rest

    def _forget(self) -> None:
        """Adds up what the outcomes so far have to report, and frees them."""
        for outcome in self._made:
            if outcome.count:
                self.report.add(outcome)
        for table in (self._made, self._by_identity, self._shared, self._particular, self._new_strikes, self._texts):
            table.clear()
        self._strikes_remembered = 0


def settled(layout: Layout, survey: Survey, situation: Situation, consume: Callable[[Pass], object]) -> Pass:
    """Runs a pass, and another where its later rows show that earlier ones were misjudged. That is rare."""
    while True:
        consume(run := Pass(layout, survey, situation))
        if (learned := run.outcomes.chain.learned()) is None:
            return run
        situation = learned
