"""Accounts for every sentence: each is read, stock, beside the point, or unread."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from extract.language.screen import NEWS
from extract.language.tokens import codes_among
from extract.mentions.gather import Mentions
from extract.mentions.prose.news import FREE_ROLES
from extract.mentions.prose.statements import Statement
from normalize.accounting import Entry
from normalize.ledger import Ledger
from normalize.schema import Notice, Sentence, SentenceRole
from normalize.values.dates import read_date

# From these odds that it changes what is booked, a sentence is a warning. They go by what it holds.
_WARNS = {"another date": 0.1, "a term": 0.8, "listed cue": 0.5, "listed": 0.75, "cue": 0.3, "other": 0.4}
# From these it is marked for the reviewer, by whether it gave a value.
_MARKED = {False: 0.2, True: 0.5}
# A company's own steps, such as the entry in the register, fall within days of the ex date.
_NEARBY = timedelta(days=4)
_OF_NEWS = """no only except unlike but apart this_time off late halted early moved wrong mended in_part tentative net
    counted unit choice by_hand stays""".split()
_OF_OTHER_METHODS = {
    "stock_r_factor": ("r_factor", "version"),
    "stock_basket": ("series", "size", "version"),
    "stock_close_out": ("settled", "closed_out", "method.fair_value", "date.book_out"),
}
_STOCK_UNDER = {
    "r_factor": {"stock_r_factor"},
    "basket": {"stock_basket"},
    "fair_value": {"stock_close_out"},
    "reference_data": {"stock_basket"},
}
_OTHER_METHOD = "describes another procedure than the one that will be applied"
MAY = {
    "called_off": "may call the event or its adjustment off",
    "postponed": "may put the event off",
    "moved": "may give the event another date",
    "exempt": "may leave a product or position out, or treat it differently",
    "qualified": "may qualify an amount or the ratio",
    "handling": "may depart from the usual procedure",
    "corrected": "may correct a value",
} | dict.fromkeys(_OF_OTHER_METHODS, _OTHER_METHOD)
_STOCK = {
    "stock": "the usual procedure",
    "stock_r_factor": "the usual procedure under an R-factor",
    "stock_basket": "the usual procedure where strikes and sizes stay",
    "stock_close_out": "the usual procedure of a close-out",
}


@dataclass(frozen=True)
class Judgement:
    statement: Statement
    role: SentenceRole
    reason: str
    warns: bool = False

    @property
    def sentence(self) -> Sentence:
        return Sentence(span=(self.statement.place.start, self.statement.place.end), role=self.role, reason=self.reason)


def judge_sentences(notice: Notice, mentions: Mentions, entries: list[Entry], ledger: Ledger) -> list[Judgement]:
    judge = _Judge(notice, mentions, entries, ledger)
    return [judge.of(statement) for statement in mentions.statements]


class _Judge:
    def __init__(self, notice: Notice, mentions: Mentions, entries: list[Entry], ledger: Ledger) -> None:
        self._notice = notice
        cited = (
            (e.span[0], path) for path, e in ledger.evidence.items() if e.span and path not in ("/kind", "/language")
        )
        repeats = ((entry.token.start, f"repeat/{entry.token.kind}") for entry in entries if entry.fate == "repeat")
        self._read = sorted((*cited, *repeats))
        self._accounted_dates = {e.token.start for e in entries if e.fate in ("value", "repeat")}
        self._accounted_dates |= {mention.date.start for mention in mentions.dates if mention.standing.superseded}
        self._rival_dates = set(_rival_dates(notice, mentions))
        self._accounted_dates -= self._rival_dates
        self._replaced = {amount.figure.start for amount in mentions.amounts if amount.standing.superseded}
        put_off = (m.statement for m in mentions.statuses if m.status == "postponed")
        self._overruled = {statement.place.start for statement in put_off if statement}
        """Postponements, which either gave the status or were answered by a new date."""
        self._left_out = {*notice.exempt_products, *notice.published.not_adjusted}
        self._left_out |= {code for step in notice.steps for code in step.products}
        self._is_moved = any(mention.is_new for mention in mentions.dates) or mentions.header.has_replaced_date
        # An offer may end in either way, and its notice describes both.
        is_open = not notice.steps or not {"takeover", "merger", "delisting"}.isdisjoint(notice.actions)
        in_force = set[str]().union(*(_STOCK_UNDER[step.method] for step in notice.steps))
        self._other_methods = set() if is_open else _OF_OTHER_METHODS.keys() - in_force
        self._not_done = {"none"} | {method for method, stock in _STOCK_UNDER.items() if stock <= self._other_methods}
        self._is_off = notice.event_status != "scheduled"

    def of(self, statement: Statement) -> Judgement:
        if not self._is_off and statement.odds and statement.methods & self._not_done:
            return Judgement(statement, "unread", _OTHER_METHOD, warns=True)
        start, end = (bisect_left(self._read, (edge, "")) for edge in (statement.place.start, statement.place.end))
        gave = {path for _, path in self._read[start:end]}
        chance, likeliest = self._unheeded(statement, gave)
        if chance and chance >= self._threshold(statement, gave):
            return Judgement(statement, "unread", MAY[likeliest], warns=True)
        if chance >= _MARKED[bool(gave)]:
            return Judgement(statement, "unread", "says something that no field holds")
        if any(not path.startswith("repeat") for path in gave):
            return Judgement(statement, "read", "it gave a value")
        if not statement.odds:
            return Judgement(statement, "stock", "a heading or label")
        stock = max(_STOCK, key=statement.chance_of)
        if statement.chance_of(*_STOCK) >= max(statement.chance_of("aside"), statement.chance_of("background")):
            return Judgement(statement, "stock", _STOCK[stock])
        if statement.known_as == "further_reading" or statement.chance_of("aside") > statement.chance_of("background"):
            return Judgement(statement, "beside_the_point", "it is not about the terms or the contracts")
        names = (f"{family}.{action}" for action in self._notice.actions for family in ("action", "hint"))
        if gave or (statement.sentence.has(*names) and not statement.has_cue(*_OF_NEWS)):
            return Judgement(statement, "read", "it repeats a value")
        return Judgement(statement, "unread", "says something that no field holds")

    def _unheeded(self, statement: Statement, gave: set[str]) -> tuple[float, str]:
        """How likely it is to say something that the Notice does not heed, and the likeliest such meaning."""
        if statement.has_cue("unlike") and statement.has_cue("as_usual") and statement.chance_of("aside") < 0.5:
            return 1, "handling"  # it says itself that it is no stock
        if statement.chance_of(*NEWS, *self._other_methods) < min(_WARNS.values()):
            return 0, ""
        answered = set(self._answered(statement, gave))
        news = {meaning: statement.chance_of(meaning) for meaning in self._news(statement) if meaning not in answered}
        return sum(news.values()), max(news, key=news.__getitem__, default="")

    def _threshold(self, statement: Statement, gave: set[str]) -> float:
        if any(token.start in self._rival_dates for token in statement.tokens) and statement.chance_of("aside") < 0.5:
            return _WARNS["another date"]
        if _gave_a_term(gave, "/successors"):
            return _WARNS["a term"]
        if statement.has_cue(*_OF_NEWS):
            return _WARNS["listed cue" if statement.is_listed else "cue"]
        return _WARNS["listed" if statement.is_listed or statement.known_as == "is_adjusted" else "other"]

    def _news(self, statement: Statement) -> Iterator[str]:
        """The usual procedure of another method is news too."""
        yield from NEWS
        for stock in self._other_methods:
            is_denial = statement.has_cue("no", "stays", "except")
            is_claim = statement.words[-1:] != [":"] and is_denial == (stock == "stock_basket")
            if is_claim and statement.sentence.has(*_OF_OTHER_METHODS[stock]):
                yield stock

    def _answered(self, statement: Statement, gave: set[str]) -> Iterator[str]:
        """The meanings that the Notice's values already heed, were they this sentence's."""
        if self._notice.event_status == "cancelled":
            yield from MAY
        if self._notice.event_status == "postponed":
            yield from ("postponed", "moved")
        days = [token.start for token in statement.tokens if token.kind == "date"]
        if days and self._accounted_dates.issuperset(days):
            yield from ("moved", "corrected", "postponed") if self._is_moved else ("moved",)
        elif self._is_moved and not days:
            yield "moved"
        if "/date_to_be_announced" in gave:
            yield from ("postponed", "moved")
        replaces_a_term = any(token.start in self._replaced for token in statement.tokens)
        if replaces_a_term or (_gave_a_term(gave) and not statement.has_cue("wrong")):
            yield "corrected"
        if statement.place.start in self._overruled:
            yield "postponed"
        codes = {code.text for code in codes_among(statement.tokens)}
        if statement.known_as == "without_open_interest" or (codes and codes <= self._left_out):
            yield from ("exempt", "called_off")
        if statement.known_as == "under_a_condition":
            yield from ("called_off", "postponed", *_OF_OTHER_METHODS)
        if self._notice.steps and all(step.method == "reference_data" for step in self._notice.steps):
            yield from ["called_off"] * statement.sentence.has("adjusted", "not_adjusted")


def _gave_a_term(paths: set[str], *others: str) -> bool:
    return any(path.startswith(("/terms", "/published", "repeat/money", "repeat/pair", *others)) for path in paths)


def _rival_dates(notice: Notice, mentions: Mentions) -> Iterator[int]:
    """The start of each date that may be a new one: it lies ahead yet well apart from the effective date."""
    if notice.effective_date is None:
        return
    held = {notice.effective_date, *(step.effective_date for step in notice.steps)}
    roles = {m.date: "replaced" if m.standing.superseded else m.role for m in mentions.dates}
    for token in (token for s in mentions.statements for token in s.tokens if token.kind == "date"):
        day = read_date(token, notice.effective_date) if roles.get(token, "unknown") in FREE_ROLES else None
        is_apart = day and day.value not in held and abs(day.value - notice.effective_date) > _NEARBY
        if day and is_apart and day.value > (notice.issue_date or notice.effective_date):
            yield token.start
