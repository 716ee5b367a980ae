"""Rules as data: each has a name, patterns, what it gives, and examples. See docs/developing/wording.md."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

from extract.language.notation import Parser
from extract.language.patterns import Needs, Part, Pattern, Test, needs_of, needs_of_any, occurs, places_in
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens


@dataclass(frozen=True)
class Rule:
    name: str
    source: Mapping[str, Any]
    parser: Parser

    @cached_property
    def gives(self) -> str:
        """Unless stated, the rule's own name."""
        return str(self.source.get("gives", self.name.partition(".")[2]))

    @property
    def weight(self) -> float:
        return float(self.source.get("weight", 1))

    @cached_property
    def patterns(self) -> list[Pattern]:
        sources = self.source["pattern"]
        return [self.parser.pattern(source) for source in ([sources] if isinstance(sources, str) else sources)]

    @cached_property
    def conditions(self) -> list[tuple[Part, bool]]:
        """What must, and must not, stand anywhere in the sentence."""
        return [(self.parser.part(self.source[key]), key == "if") for key in ("if", "unless") if key in self.source]

    @cached_property
    def needs(self) -> Needs:
        of_patterns = needs_of_any(pattern.needs for pattern in self.patterns)
        return of_patterns + needs_of(part for part, wanted in self.conditions if wanted)

    def match(self, sentence: Sentence, start: int, end: int) -> "Hit | None":
        for part, wanted in self.conditions:
            if occurs(part, sentence) != wanted:
                return None
        for pattern in self.patterns:
            if (captures := pattern.match(sentence, start, end)) is not None:
                return Hit(self, sentence, start, captures)
        return None


@dataclass(frozen=True, slots=True)
class Hit:
    rule: Rule
    sentence: Sentence
    index: int
    captures: dict[str, range]

    @property
    def token(self) -> Token:
        return self.sentence.tokens[self.index]

    @property
    def gives(self) -> str:
        return self.rule.gives

    def part(self, name: str) -> Tokens:
        """The tokens that the pattern captured under this name, if any."""
        return [self.sentence.tokens[index] for index in self.captures.get(name, ())]

    def first(self, name: str) -> Token | None:
        return next(iter(self.part(name)), None)


@dataclass(frozen=True)
class RuleSet:
    """Rules that answer one question about a kind of token. The first that matches wins."""

    package: str
    file: str
    name: str

    @cached_property
    def rules(self) -> list[Rule]:
        data, parser = _load(self.package, self.file)
        sources = data[self.name].items()
        return [Rule(f"{self.name}.{name}", source, parser) for name, source in sources if name != "target"]

    @cached_property
    def target(self) -> Test:
        data, parser = _load(self.package, self.file)
        return parser.test(data[self.name]["target"])

    def places(self, sentence: Sentence) -> Iterator[int]:
        return places_in(self.target.tokens(sentence))

    def at(self, sentence: Sentence, start: int, end: int | None = None) -> Hit | None:
        """The answer for one token, or for the run from `start` to `end`."""
        lacks = sentence.present.isdisjoint
        for rule in self.rules:
            for features in rule.needs:
                if lacks(features):
                    break
            else:
                if hit := rule.match(sentence, start, end or start + 1):
                    return hit
        return None

    def gives(self, sentence: Sentence, start: int, end: int | None = None) -> str | None:
        hit = self.at(sentence, start, end)
        return hit.gives if hit else None

    def read(self, sentences: Iterable[Sentence]) -> Iterator[Hit]:
        """The answer for each target that has one other than `nothing`. The token then bears the rule's name."""
        for sentence in sentences:
            targets = self.target.tokens(sentence)
            for index in places_in(targets) if targets else ():
                if (hit := self.at(sentence, index)) and hit.gives != "nothing":
                    hit.token.rule = hit.token.rule or hit.rule.name
                    yield hit


@cache
def _load(package: str, file: str) -> tuple[dict[str, Any], Parser]:
    data = tomllib.loads(files(package).joinpath(f"{file}.toml").read_text("utf-8"))
    return data, Parser(_common_parts() | data.get("parts", {}))


@cache
def _common_parts() -> dict[str, str]:
    return tomllib.loads(files("extract.language").joinpath("parts.toml").read_text("utf-8"))


def rule_set(module: str, name: str) -> RuleSet:
    """The set of this name in the TOML file beside a module. It is loaded on first use."""
    package, _, file = module.rpartition(".")
    return RuleSet(package, file, name)
