"""Each sentence of the prose, with what it is likely to mean."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from extract.language.names import name_words
from extract.language.rules import rule_set
from extract.language.screen import Odds, screen
from extract.language.screen_features import concepts_of, cues_of, features, plain_words
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, join

_STATEMENT, _PROCEDURE = rule_set(__name__, "statement"), rule_set(__name__, "procedure")
_LEAST_WORDS = 3


@dataclass(frozen=True)
class Statement:
    sentence: Sentence
    tokens: Tokens
    """All of the sentence, or a part of it between a result's rows."""
    words: list[str]
    """With names and figures left out."""
    odds: Odds
    """Empty for a heading or other fragment, which is too short to judge."""

    @cached_property
    def place(self) -> Token:
        return join(self.tokens[1:] if self.tokens[0].kind == "bullet" and self.tokens[1:] else self.tokens)

    @cached_property
    def known_as(self) -> str | None:
        """The rule that knows what kind of sentence this is, if any."""
        return _STATEMENT.gives(self.sentence, 0)

    @cached_property
    def methods(self) -> set[str]:
        """Those whose procedure it plainly states, or `none` for one that is no method's."""
        hits = (_PROCEDURE.at(self.sentence, index) for index in _PROCEDURE.places(self.sentence))
        return {hit.gives for hit in hits if hit} - {"nothing"}

    def chance_of(self, *meanings: str) -> float:
        return sum(self.odds.get(meaning, 0) for meaning in meanings)

    def has_cue(self, *cues: str) -> bool:
        return any(cue in cues for word in self.words for cue in cues_of(word))


class Statements(list[Statement]):
    def around(self, token: Token) -> Statement | None:
        index = bisect_right(self, token.start, key=lambda statement: statement.tokens[0].start) - 1
        return self[index] if index >= 0 and token.start < self[index].tokens[-1].end else None


def read_statements(sentences: Sequence[Sentence], rows: Tokens, company: str) -> Statements:
    """`rows` are the places of a result's rows, which are no prose."""
    own, starts = set(name_words(company)), sorted((row.start, row.end) for row in rows)
    found = Statements()
    for sentence in sentences:
        for tokens in _outside(sentence.tokens, starts) if starts else [sentence.tokens]:
            words = plain_words(tokens, own)
            is_prose = sum(word.isalpha() for word in words) >= _LEAST_WORDS or "<date>" in words or "<code>" in words
            is_prose &= sum(word.isalpha() for word in words) > 1
            found.append(
                Statement(sentence, tokens, words, screen(features(words, concepts_of(tokens))) if is_prose else {})
            )
    return found


def _outside(tokens: Tokens, spans: list[tuple[int, int]]) -> Iterator[Tokens]:
    def is_in_a_row(token: Token) -> bool:
        index = bisect_right(spans, token.start, key=lambda span: span[0]) - 1
        return index >= 0 and token.start < spans[index][1]

    return (list(run) for in_a_row, run in groupby(tokens, is_in_a_row) if not in_a_row)
