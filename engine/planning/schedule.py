"""From events and the user's inputs to plans in date order. Each input goes to the one event that it is meant for."""

import datetime
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from engine.events.event import Event
from engine.planning.dates import is_put_off, likely_ex_date
from engine.planning.event_history import Mark, Recognition, Trace
from engine.planning.factor_groups import Part, parts_of
from engine.planning.inputs import AdjustmentRefusedError, MarketData, RequiredInput
from engine.planning.plan import Plan, Status
from engine.planning.planner import idle_plan, make_plan
from engine.planning.share_prices import new_share_isin
from normalize.schema import Finding, Severity, day_of

Holdings = Mapping[str, Collection[tuple[Mark | Trace, ...]]]  # a book's product codes, each with its rows' histories
_OPTIONS = {"r_factor": "--r-factor", "date": "--date", "products": "--product", "components": "--component"}


class Schedule:
    """`holdings` is asked only where the book decides: an event that has nothing to do in it needs no inputs."""

    def __init__(
        self,
        events: Sequence[Event],
        market: MarketData,
        holdings: Callable[[], Holdings | None],
        is_due: Callable[[datetime.date], bool] = lambda day: True,
        may_be_off: bool = False,
    ) -> None:
        """Nor does one on a day that is not due. With `may_be_off`, a lone cancelled event is no reason to refuse."""
        self._events, self._holdings, self._is_due = events, holdings, is_due
        self._may_be_off = may_be_off or len(events) > 1
        self.parts = [part for event in events for part in parts_of(event)]
        shared = MarketData(fx=market.fx, contract_size=market.contract_size, take_printed=market.take_printed)
        self.markets = dict.fromkeys(self.parts, shared)
        if len(self.parts) == 1 and not market.scoped:
            self.markets[self.parts[0]] = market
            return
        for scope, scoped in market.scoped.items():
            if scope.upper() not in self._by_scope:
                known = ", ".join(dict.fromkeys(map(self.scope_of, self.parts)))
                raise AdjustmentRefusedError(f"@{scope} names none of the events, which are {known}.")
            self._share_out(scoped, self._by_scope[scope.upper()])
        self._share_out(replace(market, fx={}, contract_size=None), self.parts)

    @cached_property
    def _by_scope(self) -> dict[str, list[Part]]:
        found: dict[str, list[Part]] = {}
        for part in self.parts:
            for scope in _scopes(part):
                found.setdefault(scope, []).append(part)
        return found

    def plans(self) -> list[Plan]:
        """Raises AdjustmentRefusedError, naming all that is missing at once."""
        plans, missing = [], list[RequiredInput]()
        for part in self.parts:
            try:
                plans.append(make_plan(part, self.markets[part]))
            except AdjustmentRefusedError as refusal:
                if idle := self._idle(part, refusal):
                    plans.append(idle)
                elif refusal.missing:
                    missing += (self.scoped(item, part) for item in refusal.missing)
                else:
                    whose = f"{part.event.id}: " if len(self._events) > 1 else ""
                    raise AdjustmentRefusedError(f"{whose}{refusal}") from None
        if missing:
            raise AdjustmentRefusedError.lacking(missing)
        return sorted(plans, key=lambda plan: plan.date or day_of(plan.notice) or datetime.date.max)

    def open_parts(self) -> list[Part]:
        """Those that have work to do in the book."""
        return list(filter(self._is_open, self.parts))

    def scope_of(self, part: Part) -> str:
        """The shortest way to name the part after an @."""
        choices = [*([] if part.is_main else part.codes), part.event.id, *(f"{part.event.id}:{c}" for c in part.codes)]
        if part.is_main and len(self._events) == 1:
            choices = [*part.codes, *choices]
        return next((s for s in choices if self._means_only(s, part)), part.event.id)

    def _means_only(self, scope: str, part: Part) -> bool:
        return all(other is part for other in self._by_scope.get(scope, ()))

    def scoped(self, item: RequiredInput, part: Part) -> RequiredInput:
        if len(self._events) == 1 and (part.is_main or item.key == "date"):
            return item
        scope = part.event.id if item.key == "date" else self.scope_of(part)
        return replace(item, key=f"{item.key}@{scope}", option=f"{item.option}@{scope}")

    def _share_out(self, market: MarketData, parts: Sequence[Part]) -> None:
        for part in parts:
            own = self.markets[part]
            size = market.contract_size or own.contract_size
            take = market.take_printed or own.take_printed
            self.markets[part] = replace(own, fx={**own.fx, **market.fx}, contract_size=size, take_printed=take)
        for name, option in _OPTIONS.items():
            if value := getattr(market, name):
                taker = self._taker(parts, name, option)
                for part in [other for other in parts if other.event is taker.event] if name == "date" else [taker]:
                    self._give(part, {name: value})
        owners: dict[str, list[Part]] = {}
        for part in parts if market.prices else ():
            for isin in _isins(part):
                owners.setdefault(isin, []).append(part)
        for key, price in sorted(market.prices.items(), reverse=True):
            taker = self._taker(owners.get(key, parts), "price", "--price")
            self._give(taker, {"prices": {key: price, **self.markets[taker].prices}})

    def _give(self, part: Part, values: dict[str, Any]) -> None:
        self.markets[part] = replace(self.markets[part], **values)

    def _taker(self, parts: Sequence[Part], kind: str, option: str) -> Part:
        """The part that lacks such an input and has work to do; else the only one that could take it."""
        if len(parts) > 1:
            is_date = kind == "date"  # which a postponed event is waiting for
            parts = [part for part in parts if self._is_open(part) or (is_date and is_put_off(part.event))] or parts
            parts = [part for part in parts if self._lacks(part, kind)] or parts
        if any(part.event is not parts[0].event for part in parts):
            scopes = ", ".join(dict.fromkeys(f"@{self.scope_of(part)}" for part in parts))
            raise AdjustmentRefusedError(f"{option} fits several events; say which by ending its value in {scopes}.")
        return parts[0]

    def _lacks(self, part: Part, kind: str) -> bool:
        try:
            make_plan(part, self.markets[part])
        except AdjustmentRefusedError as refusal:
            return any(item.key.partition(":")[0] == kind for item in refusal.missing)
        return False

    def _mark(self, part: Part) -> Mark:
        """Enough to recognise the event by, without its factor."""
        day = self.markets[part].date or part.notice.effective_date or likely_ex_date(part.event)
        return Mark(part.event.id_on(day), day, "basket")

    def _records(self, part: Part) -> Iterator[bool]:
        """For each kind of row that the part touches, whether it records the event."""
        ours, codes = Recognition(part.event, self._mark(part)), {*part.codes} - {*part.notice.exempt_products}
        codes |= {*self.markets[part].products}
        # An earlier event of this run may give a held product one of these codes.
        codes |= {old for code in codes for old in self._old_codes.get(code, ())}
        for code in codes | {change.code_new or "" for change in part.notice.reference_changes}:
            for history in (self._held or {}).get(code, ()):
                marks = (mark for mark in history if isinstance(mark, Mark) and mark.stage)
                yield any(map(ours.is_same, marks))

    def _is_open(self, part: Part) -> bool:
        is_unknown = self._held is None or not (part.codes or self.markets[part].products)
        return not self._is_off(part) and self._has_time(part) and (is_unknown or not all(self._records(part)))

    def _is_off(self, part: Part) -> bool:
        is_waiting = is_put_off(part.event) and self.markets[part].date is None
        return part.event.cancelled or (is_waiting and self._may_be_off)

    def _has_time(self, part: Part) -> bool:
        day = self._mark(part).date
        return day is None or self._is_due(day)

    @cached_property
    def _held(self) -> Holdings | None:
        return self._holdings()

    @cached_property
    def _old_codes(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for change in (change for part in self.parts for change in part.notice.reference_changes):
            if change.code_old and change.code_new:
                found.setdefault(change.code_new, []).append(change.code_old)
        return found

    def _idle(self, part: Part, refusal: AdjustmentRefusedError) -> Plan | None:
        def idle(status: Status, code: str, severity: Severity, message: str) -> Plan:
            return idle_plan(part, self._mark(part), status, Finding(code=code, severity=severity, message=message))

        is_alone = len(self.parts) == 1
        if len(self._events) > 1 and any(item.key == "products" for item in refusal.missing):
            message = f"No document lists its products, so it is left out. Give --product CODE@{part.event.id}."
            return idle("unaffected", "no_products", "warning", message)
        if self._is_open(part):
            return None
        is_recorded = any(self._records(part))
        if self._is_off(part):
            if not self._may_be_off:
                return None
            state = "cancelled" if part.event.cancelled else "postponed"
            if is_recorded:
                message = f"The event is {state}, but rows were adjusted for it. --correct undoes that."
                return replace(idle("unaffected", state, "warning", message), is_called_off=True)
            message = f"The event is {state}, so nothing is adjusted for it."
            return replace(idle("unaffected", state, "info", message), is_called_off=True)
        if not self._has_time(part) and not (is_recorded and all(self._records(part))):
            needed = ", ".join(item.option for item in refusal.missing if not item.optional)
            message = "The event is not applied to a book of this date" + (
                needed and f"; to check its figures, give {needed}"
            )
            return replace(idle("adjusted", "not_applied", "info", f"{message}."), lacks_factor=True)
        if is_recorded:
            return idle("already_adjusted", "already_adjusted", "info", "Every row already records this event.")
        return None if is_alone else idle("unaffected", "not_held", "info", "The book holds none of its products.")


def _scopes(part: Part) -> set[str]:
    event = part.event
    days = (str(day) for day in (part.notice.effective_date, part.notice.page_date) if day)
    return {event.id, part.notice.isin or event.id, *days, *part.codes, *(f"{event.id}:{code}" for code in part.codes)}


def _isins(part: Part) -> set[str]:
    notice = part.notice
    baskets = [step.basket for step in notice.steps if step.basket]
    components = (component.isin for basket in baskets for component in basket.components)
    return set(filter(None, [notice.isin, new_share_isin(notice), *(basket.isin for basket in baskets), *components]))
