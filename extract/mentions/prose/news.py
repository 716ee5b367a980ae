"""The common news about an event: it is off, put off or moved, or a product is left out.

A rule finds the words, and the screen must agree that they are said of this event.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile

from extract.language.rules import rule_set
from extract.language.screen_features import cues_in, cues_of
from extract.language.sentences import Sentence
from extract.language.tokens import Token, codes_among, read_by
from extract.mentions.prose.dates import DateMention
from extract.mentions.prose.standing import standing
from extract.mentions.prose.statements import Statement, Statements

_STATUS, _EXEMPT = rule_set(__name__, "status"), rule_set(__name__, "exempt")
# How likely the screen must find it, by how the word stands to the event, and where no rule knows a word.
_NEEDED = {"object": 0.03, "beside": 0.15, "event": 0.6}
_SURE = 0.9
_MOVED = 0.45
_FAR_LIKELIER = 5
_OF_CHANGE = ("late", "moved", "early", "mended", "unlike", "but", "wrong", "afresh")
_OF_THE_EVENT = ("date.ex", "date.effective", "adjusted", "action.*", "hint.*", "event", "postponed", "label.date")
FREE_ROLES = ("ex", "effective", "contracts", "unknown", "not_adjusted", "of_the_company_s_affairs", "settlement")
"""The roles of a date that may after all be the event's new one."""


@dataclass(frozen=True)
class StatusMention:
    status: str
    token: Token
    update: Token | None
    statement: Statement | None = None
    """None in a title."""


def read_statuses(headline: Sequence[Sentence], statements: Statements) -> Iterator[StatusMention]:
    for hit in _STATUS.read(headline):
        yield StatusMention(_status_of(hit.token), hit.token, None)
    for statement in statements:
        chance = statement.chance_of("called_off", "postponed", "moved")
        if chance < _NEEDED["object"] or statement.has_cue("independent"):
            continue
        if statement.known_as != "without_open_interest":
            yield from _statuses_in(statement, chance)


def _statuses_in(statement: Statement, chance: float) -> Iterator[StatusMention]:
    update, hits = statement.sentence.update, list(_STATUS.read([statement.sentence]))
    # A date that is `withdrawn` puts the event off, and does not end it.
    is_only_late = statement.chance_of("postponed", "moved") > _FAR_LIKELIER * statement.chance_of("called_off")
    for hit in hits:
        # `no risk that it is called off`
        is_denied = any(token.has("negation") and token.start < hit.token.start for token in statement.tokens)
        if chance >= _NEEDED[hit.gives] and not is_denied:
            yield StatusMention("postponed" if is_only_late else _status_of(hit.token), hit.token, update, statement)
    after_a_denial = list(dropwhile(lambda word: "no" not in cues_of(word), statement.words))
    may_be_denied = not cues_in(after_a_denial).isdisjoint(("off", "late"))
    if not hits and not may_be_denied and statement.known_as != "under_a_condition":
        for status, meaning in (("cancelled", "called_off"), ("postponed", "postponed")):
            if statement.chance_of(meaning) >= _SURE and statement.sentence.has(*_OF_THE_EVENT, "contract"):
                yield StatusMention(status, read_by(f"screen.{meaning}", statement.place), update, statement)


def _status_of(token: Token) -> str:
    return "postponed" if token.has("postponed") else "cancelled"


def read_exempt_codes(statements: Statements) -> Iterator[Token]:
    sentences = [s.sentence for s in statements if s.sentence.has("not_adjusted", "excepted") and s.known_as is None]
    for hit in _EXEMPT.read(sentences):
        yield from (read_by(hit.rule.name, code) for code in codes_among(hit.part("products")))


def with_new_dates(dates: list[DateMention], statements: Statements) -> list[DateMention]:
    """A sentence that moves the event gives its new date, and one on other things gives no date of it."""
    by_token = {mention.date: mention for mention in dates}
    for statement in statements:
        days = [token for token in statement.tokens if token.kind == "date"]
        if days and statement.chance_of("aside") > 0.5:
            for mention in (by_token[day] for day in days if day in by_token):
                if mention.role in ("ex", "effective", "contracts"):
                    by_token[mention.date] = replace(mention, role="unknown")
        elif days and (_moves_the_event(statement) or statement.chance_of("moved") >= _SURE):
            sentence = statement.sentence
            standings = {day: standing(sentence, sentence.tokens.index(day)) for day in days}
            free = [day for day in days if day not in by_token or by_token[day].role in FREE_ROLES]
            if len(new := [day for day in free if not standings[day].superseded]) == 1:
                known = by_token.get(new[0])
                role = known.role if known and known.role in ("ex", "settlement") else "effective"
                new[0].rule = "screen.moved"
                # Only words of change let it replace another date of the prose unasked.
                in_force = replace(standings[new[0]], revised=_moves_the_event(statement))
                by_token[new[0]] = DateMention(new[0], role, 6, in_force, is_new=True)
    return [*by_token.values(), *(mention for mention in dates if mention.date not in by_token)]


def _moves_the_event(statement: Statement) -> bool:
    is_change = statement.has_cue(*_OF_CHANGE) or statement.sentence.has("postponed", "revised")
    is_of_the_event = statement.sentence.has(*_OF_THE_EVENT) and not statement.has_cue("independent")
    return statement.chance_of("moved") >= _MOVED and is_change and is_of_the_event
