"""When a document was issued, when its event takes effect, and whether it still does."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import get_args

from extract.language.tokens import Token
from extract.mentions.gather import Mentions
from extract.mentions.prose.dates import DateMention
from extract.mentions.prose.news import StatusMention
from extract.mentions.prose.standing import Standing
from normalize.fields.election import Candidate, elect, update_date
from normalize.fields.status import latest_status, record_status
from normalize.ledger import Ledger, Verdict
from normalize.schema import Action, DateRole, EventStatus, RoleDate
from normalize.values.dates import read_date

_CALLED_EX, _IMPLIED = 3.0, 0.3
# In a delisting with no day of settlement these may stand for it, with a warning.
_STAND_INS = ("last_trading", "share_delisted")


@dataclass(frozen=True)
class Timing:
    issue_date: date | None
    page_date: date | None
    effective_date: date | None
    to_be_announced: bool
    status: EventStatus

    @property
    def anchor(self) -> date | None:
        return self.effective_date or self.page_date or self.issue_date


def read_issue_date(mentions: Mentions, ledger: Ledger) -> date | None:
    return _labelled(mentions.header.first("issue_date", "date") or mentions.dateline.issue_date, "/issue_date", ledger)


def read_timing(mentions: Mentions, actions: Collection[Action], ledger: Ledger) -> Timing:
    header = mentions.header
    issued = read_issue_date(mentions, ledger)
    paged = _labelled(mentions.dateline.page_date, "/page_date", ledger)
    in_full = (day.value for token in mentions.tokens if (day := read_date(token)))
    near = paged or issued or max(in_full, default=None)
    in_prose = _eligible(mentions, paged)
    open_words = [token for token in header.values.get("effective_date", ()) if token.has("to_be_announced")]
    status = latest_status(mentions, actions, ledger)
    effective = None
    if stated := header.first("effective_date", "date"):
        effective = _labelled(stated, "/effective_date", ledger, near)
        if moved := _moved_from(effective, mentions, near, ledger):
            effective = moved
        else:
            _compare_with_prose(effective, in_prose, near, ledger, in_steps=bool(mentions.removals))
    elif not open_words:
        if status and status.status == "postponed":
            # A date given before the postponement is the one that was put off.
            in_prose = [mention for mention in in_prose if _is_after(mention, status)]
            open_words = [] if _candidates(in_prose, near) else [status.token]
        if not open_words:
            effective, open_words = _from_prose(in_prose, near, paged, ledger)
    if effective is None and not open_words:
        _offer_unknown_dates(mentions, near, ledger)
    if open_words:
        ledger.cite("/date_to_be_announced", open_words[0])
    return Timing(issued, paged, effective, bool(open_words), record_status(status, effective, ledger))


def _moved_from(stated: date | None, mentions: Mentions, near: date | None, ledger: Ledger) -> date | None:
    """The new date, where the text moves the event and the header still has the old one."""
    new = _candidates((mention for mention in mentions.dates if mention.is_new), stated or near)
    latest = max(new, key=lambda c: (update_date(c.standing.update), c.token.start, c.weight), default=None)
    election = elect(candidate for candidate in new if latest and candidate.token is latest.token)
    if election is None or stated in [option.value for option in election.options]:
        return None
    replaced = {c.value for c in _candidates(mentions.dates, stated or near) if c.standing.superseded}
    if stated not in replaced:
        message = f"The header gives {stated}, but the text moves the event to {election.value}, which was taken."
        ledger.warn("conflict", "/effective_date", message, [stated])
    return election.record(ledger, "/effective_date")


def _offer_unknown_dates(mentions: Mentions, near: date | None, ledger: Ledger) -> None:
    unknown = _candidates((mention for mention in mentions.dates if mention.role == "unknown"), near)
    for candidate in unknown:
        outcome = "lost: its clause is not about the event or the contracts"
        ledger.verdicts.append(Verdict("/effective_date", str(candidate.value), candidate.token, 0, outcome))
    if days := sorted({candidate.value for candidate in unknown}):
        message = (
            f"Something takes effect on {' and '.join(map(str, days))}, but the text does not say that the event does."
        )
        ledger.report("info", "inferred", "/effective_date", message, days)


def _eligible(mentions: Mentions, page_date: date | None) -> list[DateMention]:
    """The dates whose role can make them the effective one. That of a close-out is the day of settlement."""

    def having(*roles: str) -> list[DateMention]:
        return [mention for mention in mentions.dates if mention.role in roles]

    methods = {naming.name for naming in mentions.methods}
    is_close_out = "fair_value" in methods and not mentions.r_factors
    if having("settlement") and (is_close_out or not (methods or having("ex"))):
        return having("settlement", "ex")
    found = having("ex", "effective") + [day for day in having("contracts", "unknown") if _falls_on(day, page_date)]
    if found or (is_close_out and having("underlying_switch")):
        return found
    is_delisting = mentions.first("action.delisting", "hint.delisting") or is_close_out
    stand_ins = having(*_STAND_INS) if is_delisting and not mentions.first("action.takeover", "action.merger") else []
    return having("underlying_switch") or [replace(mention, weight=_IMPLIED) for mention in stand_ins]


def read_roles(mentions: Mentions, timing: Timing, ledger: Ledger) -> tuple[RoleDate, ...]:
    """In order of time. Where the text leaves two days for one role, both are listed."""
    found = []
    for role in get_args(DateRole):
        election = elect(_candidates((m for m in mentions.dates if m.role == role), timing.anchor))
        for option in (election.options[0], *election.rivals) if election else ():
            found += [] if option.standing.superseded else [(RoleDate(role=role, date=option.value), option.token)]
    found.sort(key=lambda entry: entry[0].date)
    for index, (_, token) in enumerate(found):
        ledger.cite(f"/dates/{index}", token)
    return tuple(day for day, _ in found)


def date_candidates(token: Token, near: date | None, weight: float, standing: Standing) -> Iterator[Candidate[date]]:
    if day := read_date(token, near):
        note = f"No year is printed; {day.value.year} fits the document's other dates." if day.year_inferred else None
        yield Candidate(day.value, token, weight, standing, day.repaired, note)
        if day.other:
            yield Candidate(day.other, token, weight * 0.9, standing)


def _falls_on(mention: DateMention, page_date: date | None) -> bool:
    """A day on which something else happens counts only if the page is dated alike."""
    day = read_date(mention.date, page_date)
    return day is not None and day.value == page_date


def _labelled(token: Token | None, path: str, ledger: Ledger, near: date | None = None) -> date | None:
    if token is None:
        return None
    election = elect(date_candidates(token, near, 1, Standing()))
    if election is None:
        ledger.cite(path, token)
        ledger.warn("unreadable_date", path, f"“{ledger.raw(token)}” is not a date.")
    return election.record(ledger, path) if election else None


def _candidates(mentions: Iterable[DateMention], near: date | None) -> list[Candidate[date]]:
    return [
        candidate
        for mention in mentions
        for candidate in date_candidates(mention.date, near, mention.weight, mention.standing)
    ]


def _from_prose(
    mentions: list[DateMention], near: date | None, page_date: date | None, ledger: Ledger
) -> tuple[date | None, list[Token]]:
    election = elect(_candidates(mentions, near))
    # A page's own date is often the ex date, so it confirms one that the text gives.
    for option in (election.options[0], *election.rivals) if election else ():
        if election and option.value == page_date:
            reason = "the page bears the same date" if election.rivals else None
            election = replace(election, options=(option,), rivals=(), corroborated=True, reason=reason)
    still_open = [mention for mention in mentions if mention.date.kind != "date"]
    if election is None:
        return None, [mention.date for mention in still_open]
    winner = election.options[0]
    is_weak = winner.weight <= _IMPLIED
    for mention in still_open:
        later = update_date(mention.standing.update) > update_date(winner.standing.update)
        if (
            later
            or winner.standing.superseded
            or (winner.weight < _CALLED_EX and mention.standing.update is winner.standing.update)
        ):
            return None, [mention.date]
    if winner.standing.superseded:
        return None, []
    if is_weak and not election.rivals and not election.corroborated:
        ledger.warn(
            "inferred", "/effective_date", f"The text does not call {winner.value} the effective date in so many words."
        )
    return election.record(ledger, "/effective_date"), []


def _compare_with_prose(
    stated: date | None, mentions: list[DateMention], near: date | None, ledger: Ledger, *, in_steps: bool
) -> None:
    named = [mention for mention in mentions if mention.role == "ex" and not mention.standing.superseded]
    for mention in named:
        if mention.date.kind != "date":
            ledger.warn(
                "conflict",
                "/effective_date",
                f"The header gives {stated}, but the text says “{ledger.raw(mention.date)}”.",
            )
            return
    # An ex date that had passed when the notice was issued is another event's.
    days = {c.value for c in _candidates(named, stated or near) if not (near and stated and c.value < near <= stated)}
    if stated in {candidate.value for candidate in _candidates(mentions, stated)}:
        ledger.uncorroborated.pop("/effective_date", None)
    if days and stated not in days and not in_steps:
        others = " and ".join(map(str, sorted(days)))
        ledger.warn(
            "conflict", "/effective_date", f"The header gives {stated}, but the text gives {others}.", sorted(days)
        )


def _is_after(mention: DateMention, status: StatusMention) -> bool:
    return update_date(mention.standing.update) >= update_date(status.update) and not mention.standing.superseded
