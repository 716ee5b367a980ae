"""Chooses among all that a document says of one value: the latest update wins, then agreement."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Generic, TypeVar

from extract.language.tokens import Token
from extract.mentions.prose.standing import Standing
from normalize.ledger import Ledger, Verdict
from normalize.values.dates import read_date

T = TypeVar("T")
_RIVAL_SHARE = 0.55
_SUBSTANTIAL = 0.5
# No word names a candidate of this weight or less, so it may be something other than an earlier figure.
_VAGUE = 0.6
_OPEN = ("lost: it has less weight", "lost: it does not give the R-factor")


@dataclass(frozen=True)
class Candidate(Generic[T]):
    value: T
    token: Token
    weight: float = 1.0
    standing: Standing = field(default_factory=Standing)
    repaired: bool = False
    note: str | None = None
    """How the value follows from the text, if it is not simply printed."""


@dataclass(frozen=True)
class Election(Generic[T]):
    options: tuple[Candidate[T], ...]
    """One for each value, best first."""
    rivals: tuple[Candidate[T], ...]
    corroborated: bool
    entrants: tuple[Candidate[T], ...] = ()
    """All that stood for election."""
    key: Callable[[T], Hashable] = lambda value: value
    settled: bool = False
    """Whether arithmetic chose."""
    reason: str | None = None
    """Why the first option won, where something other than the election itself chose it."""

    @property
    def value(self) -> T:
        return self.options[0].value

    def settled_on(self, option: Candidate[T]) -> "Election[T]":
        return replace(self, options=(option,), rivals=(), corroborated=True, settled=True)

    def record(self, ledger: Ledger, path: str, show: Callable[[T], str] = str) -> T:
        winner = self.options[0]
        ledger.cite_figure(
            path, winner.token, show(winner.value), repaired=winner.repaired, corroborated=self.corroborated
        )
        if winner.note:
            ledger.cite(path, winner.token, "derived", winner.note)
        if self.rivals:
            readings = " or ".join(f"{show(c.value)} (“{ledger.raw(c.token)}”)" for c in (winner, *self.rivals))
            ledger.warn("ambiguous", path, f"The text allows {readings}.", [rival.value for rival in self.rivals])
        elif winner.standing.superseded and not self.corroborated:
            ledger.warn(
                "superseded", path, f"{show(winner.value)} seems to be an earlier figure, but no later one was found."
            )
        self.log(ledger, path, show)
        return winner.value

    def log(self, ledger: Ledger, path: str, show: Callable[[T], str] = str) -> None:
        for entrant in self.entrants or self.options[:1]:
            outcome = self._outcome(entrant)
            verdict = Verdict(path, show(entrant.value), entrant.token, entrant.weight, outcome, outcome in _OPEN)
            ledger.verdicts.append(verdict)

    def _why_it_won(self) -> str:
        others = [entrant for entrant in self.entrants if self.key(entrant.value) != self.key(self.value)]
        if self.reason or self.settled:
            return self.reason or "it gives the R-factor"
        if not others:
            return "it has no rival"
        in_force = _in_force(list(self.entrants), self.key)
        if any(other in in_force for other in others):
            return "it has the most weight"
        replaced = {self.key(other.value) for other in others if other.standing.superseded}
        is_replacement = all(self.key(other.value) in replaced for other in others)
        return "the text replaces the others" if is_replacement else "it is the latest update or a correction"

    def _outcome(self, entrant: Candidate[T]) -> str:
        winner, key = self.options[0], self.key(entrant.value)
        if key == self.key(winner.value):
            return f"won: {self._why_it_won()}" if entrant.token is winner.token else "agrees with the winner"
        if self.reason:
            return "lost: another is confirmed"
        if entrant.standing.superseded or any(
            c.standing.superseded and self.key(c.value) == key for c in self.entrants
        ):
            return "lost: the text replaces it"
        if _recency(entrant) < _recency(winner) and entrant.weight > _VAGUE:
            return "lost: a later update or a correction gives another"
        if any(key == self.key(rival.value) for rival in self.rivals):
            return "lost narrowly: a warning offers it"
        return _OPEN[self.settled]


def update_date(update: Token | None) -> date:
    day = read_date(update)
    return day.value if day else date.min


def elect(candidates: Iterable[Candidate[T]], key: Callable[[T], Hashable] = lambda value: value) -> Election[T] | None:
    everyone = list(candidates)
    if not everyone:
        return None
    in_force = _in_force(everyone, key)
    totals: dict[Hashable, Candidate[T]] = {}
    for candidate in sorted(in_force, key=lambda c: -c.weight):
        best = totals.get(key(candidate.value))
        # Saying a thing again adds less than saying it once, so a repeated figure cannot drown a rival.
        totals[key(candidate.value)] = replace(best, weight=best.weight + candidate.weight * 0.3) if best else candidate
    ranking = sorted(totals.values(), key=lambda c: -c.weight)
    winner = ranking[0]
    rivals = tuple(c for c in ranking[1:4] if c.weight >= winner.weight * _RIVAL_SHARE)
    outdated = {key(c.value): c for c in everyone if key(c.value) not in totals and not c.standing.superseded}
    places = {c.token.start for c in everyone if key(c.value) == key(winner.value) and c.weight >= _SUBSTANTIAL}
    return Election((*ranking, *outdated.values()), rivals, len(places) > 1, tuple(everyone), key)


def _in_force(candidates: list[Candidate[T]], key: Callable[[T], Hashable]) -> list[Candidate[T]]:
    current = [c for c in candidates if not c.standing.superseded]
    if not current:
        return candidates
    replaced = {key(c.value) for c in candidates if c.standing.superseded}
    current = [c for c in current if key(c.value) not in replaced] or current
    latest = max(map(_recency, [c for c in current if c.weight >= _SUBSTANTIAL] or current))
    return [c for c in current if _recency(c) == latest]


def _recency(candidate: Candidate[T]) -> tuple[date, bool]:
    return update_date(candidate.standing.update), candidate.standing.revised
