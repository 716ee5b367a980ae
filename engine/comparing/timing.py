"""Where a book stands in time against an event, and what that means for a series of each look."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from engine.comparing.looks import Look
from engine.comparing.timing_findings import Timing
from engine.planning.plan import Plan
from normalize.values.trading_days import is_trading_day

_MONTHS_LISTED = 63  # Eurex lists stock options up to five years ahead
_RECENT_DAYS = 31  # after that, a holder may well have only series that were listed since
_DAYS_UNTIL_CODES_RETURN = 366  # an adjusted future runs off, and its code may be given out again
HAD_IT = (Look.RECORDED, Look.SHOWN, Look.LIKELY)


class Phase(Enum):
    """Of the book."""

    UNDATED = auto()
    BEFORE = auto()
    LAST_CUM_DAY = auto()
    EX_DATE = auto()
    JUST_AFTER = auto()
    AFTER = auto()
    LONG_AFTER = auto()

    @property
    def is_past(self) -> bool:
        return self in (Phase.JUST_AFTER, Phase.AFTER, Phase.LONG_AFTER)


def phase_on(day: datetime.date | None, ex_date: datetime.date | None) -> Phase:
    if day is None or ex_date is None:
        return Phase.UNDATED
    days = (day - ex_date).days
    if days > 0:
        late = Phase.LONG_AFTER if days > _DAYS_UNTIL_CODES_RETURN else Phase.AFTER
        return Phase.JUST_AFTER if days <= _RECENT_DAYS else late
    between = (day + datetime.timedelta(ahead) for ahead in range(1, -days))
    return Phase.EX_DATE if days == 0 else Phase.BEFORE if any(map(is_trading_day, between)) else Phase.LAST_CUM_DAY


def last_listed_month(day: datetime.date) -> str:
    """The latest expiry that an option can have had on this day, to be compared with an ISO expiry."""
    year, month = divmod(day.year * 12 + day.month - 1 + _MONTHS_LISTED, 12)
    return f"{year:04}-{month + 1:02}~"


@dataclass(frozen=True)
class Situation:
    """The book's date, what the user asks for, and what an earlier pass has seen of the whole book."""

    as_of: datetime.date | None = None
    catch_up: bool = False  # past events are applied to rows that seem to lack them
    mend: bool = False  # and without that, to those that surely do
    reapply: bool = False  # the user knows that rows which only look adjusted are not
    correct: bool = False
    not_due: frozenset[Plan] = frozenset()  # left out, as they lie after the book that is to be reconciled
    looks: Mapping[Plan, frozenset[Look]] = field(default_factory=dict)
    latest_expiry: str = ""  # of an option

    def phase(self, plan: Plan) -> Phase:
        is_later = self.as_of is None and plan.date and self.latest_expiry > last_listed_month(plan.date)
        return Phase.AFTER if is_later else phase_on(self.as_of, plan.date)


Decision = tuple[bool, Timing | None]  # whether to apply the event, and what to say
BookHas = Callable[..., bool]  # whether any of the event's series in the book has one of these looks


def decide(look: Look, phase: Phase, situation: Situation, book_has: BookHas) -> Decision:
    """Time decides and looks confirm, but around the ex date a system may or may not have adjusted yet."""
    if look is Look.SHOWN:
        return False, Timing.AHEAD_OF_ITS_DATE if phase is Phase.BEFORE else Timing.SHOWS_RESULT
    if situation.reapply and (situation.catch_up or not phase.is_past):
        return True, None
    if phase.is_past:
        return _after_the_event(look, phase, situation, book_has)
    if phase is Phase.BEFORE:
        return (False, Timing.AHEAD_OF_ITS_DATE) if look is Look.LIKELY else (True, None)
    if situation.correct and look not in (Look.LIKELY, Look.STANDARD, Look.LACKING):
        is_unadjusted = book_has(Look.STANDARD, Look.LACKING)
        if look is Look.NEAR or not is_unadjusted:
            return False, Timing.CANNOT_CORRECT
    return _around_the_event(look, phase, book_has)


def _around_the_event(look: Look, phase: Phase, book_has: BookHas) -> Decision:
    def is_unadjusted() -> bool:
        """Before the ex date there are no new series, so a standard one shows it too."""
        return book_has(Look.LACKING) or (phase is not Phase.EX_DATE and book_has(Look.STANDARD))

    if look is Look.LACKING:
        return True, None
    if look is Look.LIKELY or (look is Look.FITTING and not is_unadjusted()):
        return False, Timing.SHOWS_RESULT if phase is Phase.EX_DATE else Timing.SEEMS_ADJUSTED
    if look is Look.STANDARD:
        if phase is Phase.EX_DATE and book_has(*HAD_IT, Look.FITTING) and not book_has(Look.LACKING):
            return False, Timing.LISTED_SINCE
        if phase is Phase.EX_DATE and book_has(Look.SHOWN, Look.LIKELY):  # the system has done a part of its work
            return False, Timing.MAYBE_LISTED_SINCE
        is_doubtful = phase is not Phase.LAST_CUM_DAY and book_has(Look.SHOWN, Look.LIKELY)
        return (False, Timing.MAYBE_LISTED_SINCE) if is_doubtful and not book_has(Look.LACKING) else (True, None)
    is_suggested = (book_has(Look.LIKELY) and not book_has(Look.LACKING)) or (
        book_has(Look.FITTING) and not is_unadjusted()
    )
    if is_suggested or book_has(Look.SHOWN, Look.LATER):
        is_plain = phase is Phase.EX_DATE and look in (Look.UNKNOWN, Look.POSSIBLE) and not book_has(Look.LACKING)
        return False, Timing.SHOWS_RESULT if is_plain else Timing.SEEMS_ADJUSTED
    if look is Look.OTHER or (look is Look.UNKNOWN and phase is not Phase.EX_DATE):
        return True, None
    is_sure = book_has(Look.LACKING) or (phase is Phase.LAST_CUM_DAY and is_unadjusted())
    return True, None if is_sure else Timing.MAYBE_ADJUSTED


def _after_the_event(look: Look, phase: Phase, situation: Situation, book_has: BookHas) -> Decision:
    had_it = (*HAD_IT, Look.FITTING, Look.POSSIBLE)
    if look is Look.LACKING and phase is not Phase.LONG_AFTER:
        return (True, None) if situation.catch_up or situation.mend else (False, Timing.LACKS_PAST_EVENT)
    if look in had_it:
        is_chance = look is not Look.LIKELY and situation.catch_up and book_has(Look.LACKING)
        return False, Timing.SEEMS_ADJUSTED if is_chance else Timing.SHOWS_RESULT
    if look is Look.NEAR and (phase is Phase.JUST_AFTER or situation.catch_up or situation.correct):
        return False, Timing.OTHER_FACTOR
    if situation.catch_up and not book_has(*had_it):
        if look is Look.UNKNOWN and not book_has(Look.LACKING, Look.STANDARD, Look.OTHER):
            return True, Timing.CAUGHT_UP_BLINDLY
        return True, None if phase is Phase.JUST_AFTER else Timing.CAUGHT_UP_LATE
    if situation.catch_up and look is not Look.UNKNOWN:
        return False, Timing.MAYBE_LISTED_SINCE if look is Look.STANDARD else Timing.SEEMS_ADJUSTED
    is_suspect = phase is not Phase.LONG_AFTER and book_has(Look.LACKING)
    if phase is Phase.JUST_AFTER:
        is_suspect |= look is Look.OTHER or (look is Look.STANDARD and not book_has(*had_it))
    if is_suspect:
        return False, Timing.MAY_LACK_PAST_EVENT
    return False, Timing.LISTED_SINCE if look in (Look.STANDARD, Look.LACKING) else Timing.PAST_EVENT
