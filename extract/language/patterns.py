"""Patterns over the tokens of a sentence. The notation is in docs/developing/wording.md.

spaCy's token matcher has no alternatives of several tokens, no look-around and no captures, which most rules need.
Here a set of places in a sentence is an integer with one bit a place, and each part of a pattern maps one such set to
the next. So nothing backtracks, and no text can make a rule slow.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from extract.language.sentences import Sentence

# Nearly every sentence has these.
_EVERYWHERE = frozenset({"_", "WORD", "LOWER", "UPPER", "PLAIN", "NAME", "MARK", "function"})

Needs = tuple[frozenset[str], ...]
"""A sentence cannot match unless it has one feature of each of these sets, which is quick to tell."""


class Part(Protocol):
    def reach(self, sentence: Sentence, places: int, forward: bool) -> int:
        """The places between tokens at which this part can end, if it begins at any of `places`."""

    def needs(self) -> Needs: ...


def needs_of(run: Iterable[Part]) -> Needs:
    """The rarest first, as far as can be guessed: concepts and words are rarer than kinds and shapes."""
    telling = dict.fromkeys(need for part in run for need in part.needs() if _EVERYWHERE.isdisjoint(need))
    return tuple(sorted(telling, key=lambda need: (any(map(str.isupper, need)), len(need))))


def needs_of_any(alternatives: Iterable[Needs]) -> Needs:
    rarest = [needs[0] if needs else None for needs in alternatives]
    return () if None in rarest else (frozenset[str]().union(*filter(None, rarest)),)


@dataclass(frozen=True, eq=False, slots=True)
class Test:
    """One token, which has any of the features in `plain`, or passes all the tests of one of the `joint` lists."""

    plain: frozenset[str]
    traits: tuple[str, ...]
    """Those of `plain` that are traits or marks."""
    joint: tuple[tuple[tuple[bool, "Test"], ...], ...]

    def tokens(self, sentence: Sentence) -> int:
        found = sentence.memo.get(self)
        if found is None:
            found = 0 if self.plain.isdisjoint(sentence.present) else sentence.with_any(self.plain)
            for trait in self.traits:
                found |= sentence.with_trait(trait)
            for tests in self.joint:
                passing = sentence.all_places >> 1
                for wanted, test in tests:
                    passing &= test.tokens(sentence) if wanted else ~test.tokens(sentence)
                    if not passing:
                        break
                found |= passing
            sentence.memo[self] = found
        return found

    def needs(self) -> Needs:
        joint = (needs_of(test for wanted, test in tests if wanted) for tests in self.joint)
        return () if self.traits else needs_of_any([(self.plain,), *joint])

    def reach(self, sentence: Sentence, places: int, forward: bool) -> int:
        tokens = sentence.memo.get(self)
        if tokens is None:
            tokens = self.tokens(sentence)
        return (places & tokens) << 1 if forward else (places >> 1) & tokens


@dataclass(frozen=True, eq=False, slots=True)
class Choice:
    runs: tuple[tuple[Part, ...], ...]

    def reach(self, sentence: Sentence, places: int, forward: bool) -> int:
        ends = 0
        for run in self.runs:
            ends |= _follow(run if forward else run[::-1], sentence, places, forward)
        return ends

    def needs(self) -> Needs:
        return needs_of(self.runs[0]) if len(self.runs) == 1 else needs_of_any(map(needs_of, self.runs))


@dataclass(frozen=True, eq=False, slots=True)
class Repeat:
    part: Part
    least: int
    most: int

    def reach(self, sentence: Sentence, places: int, forward: bool) -> int:
        for _ in range(self.least):
            places = self.part.reach(sentence, places, forward)
        ends = places
        for _ in range(self.most - self.least):
            places = self.part.reach(sentence, places, forward) & ~ends
            if not places:
                break
            ends |= places
        return ends

    def needs(self) -> Needs:
        return self.part.needs() if self.least else ()


@dataclass(frozen=True, eq=False, slots=True)
class Look:
    part: Part
    behind: bool
    wanted: bool

    def reach(self, sentence: Sentence, places: int, forward: bool) -> int:
        holds = sentence.memo.get(self)
        if holds is None:
            holds = sentence.memo[self] = self.part.reach(sentence, sentence.all_places, self.behind)
        return places & (holds if self.wanted else ~holds)

    def needs(self) -> Needs:
        return self.part.needs() if self.wanted else ()


def _follow(parts: tuple[Part, ...], sentence: Sentence, places: int, forward: bool) -> int:
    for part in parts:
        places = part.reach(sentence, places, forward)
        if not places:
            break
    return places


@dataclass(frozen=True, slots=True)
class Side:
    """What stands on one side of the target, in order from the target outwards."""

    parts: tuple[Part, ...]
    names: tuple[str, ...]
    forward: bool

    def captures(self, sentence: Sentence, place: int) -> Iterator[tuple[str, range]]:
        """A named part takes as many tokens as it can, and any other as few."""
        for position, (part, name) in enumerate(zip(self.parts, self.names, strict=True) if any(self.names) else ()):
            rest = _follow(self.parts[:position:-1], sentence, sentence.all_places, not self.forward)
            ends = part.reach(sentence, 1 << place, self.forward) & rest
            end = (ends if bool(name) == self.forward else ends & -ends).bit_length() - 1
            if name:
                yield name, range(min(place, end), max(place, end))
            place = end


@dataclass(frozen=True, slots=True)
class Pattern:
    """`left @ right`, where `@` stands for the target."""

    left: Side
    right: Side
    needs: Needs

    def match(self, sentence: Sentence, start: int, end: int) -> dict[str, range] | None:
        for features in self.needs:
            if features.isdisjoint(sentence.present):
                return None
        if self.left.parts and not _follow(self.left.parts, sentence, 1 << start, False):
            return None
        if not _follow(self.right.parts, sentence, 1 << end, True):
            return None
        return dict((*self.left.captures(sentence, start), *self.right.captures(sentence, end)))


def occurs(part: Part, sentence: Sentence) -> bool:
    return bool(part.reach(sentence, sentence.all_places, True))


def places_in(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
