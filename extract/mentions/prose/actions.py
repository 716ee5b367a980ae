"""Words that name an action or a method."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, codes_among, join

_ACTION, _METHOD, _EXCEPTION = (rule_set(__name__, name) for name in ("action", "method", "exception"))


@dataclass(frozen=True)
class Naming:
    name: str
    token: Token
    explicit: bool = True
    """False for a mere hint, such as `offer` for a takeover or `basket` for the basket method."""
    update: Token | None = None


@dataclass(frozen=True)
class Exemption:
    """Products that follow only a part of the event."""

    place: Token
    codes: list[Token]
    actions: list[str]


def read_actions(sentences: Sequence[Sentence]) -> Iterator[Naming]:
    for hit in _ACTION.read(sentences):
        yield from (Naming(name, hit.token) for name in hit.token.tagged("action"))
        hints = hit.token.tagged("hint") if hit.gives == "named" else (hit.gives,)
        yield from (Naming(name, hit.token, explicit=False) for name in hints)


def read_methods(sentences: Sequence[Sentence]) -> Iterator[Naming]:
    for hit in _METHOD.read(sentences):
        name = next(iter(hit.token.tagged("method")), None) or min(hit.token.tags & {"r_factor", "basket"})
        yield Naming(name, hit.token, hit.gives == "stated", hit.sentence.update)


def read_exemptions(sentences: Sequence[Sentence]) -> Iterator[Exemption]:
    for hit in _EXCEPTION.read(sentences):
        tokens = hit.sentence.tokens
        followed = [name for token in hit.part("followed") for name in token.tagged("action")]
        yield Exemption(join(tokens), codes_among(tokens), followed)
