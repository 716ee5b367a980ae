"""Each sentence of the prose, with what it is likely to mean."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, zip_longest

from extract.language.names import name_words
from extract.language.rules import rule_set
from extract.language.screen import NEWS, Odds, screen
from extract.language.screen_features import cues_in, cues_of, features, plain_words
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, join

_STATEMENT, _PROCEDURE = rule_set(__name__, "statement"), rule_set(__name__, "procedure")
_LEAST_WORDS = 3
_PRONOUNS = ("it", "they", "er", "sie")


@dataclass(frozen=True)
class Statement:
    sentence: Sentence
    tokens: Tokens
    """All of the sentence, or a part of it between a result's rows."""
    words: list[str]
    """With names and figures left out."""
    odds: Odds
    """Empty for a heading or other fragment, which is too short to judge."""
    is_listed: bool = False
    """Whether it is a step of the procedure or a line of a list, where little but stock stands."""
    goes_on_from: "Statement | None" = None
    """The one before, if this begins with a pronoun that points back to it."""

    @cached_property
    def place(self) -> Token:
        return join(self.tokens[1:] if self.tokens[0].kind == "bullet" and self.tokens[1:] else self.tokens)

    @cached_property
    def known_as(self) -> str | None:
        """The rule that knows what kind of sentence this is, if any."""
        own = _STATEMENT.gives(self.sentence, 0)
        return own or (_STATEMENT.gives(self.goes_on_from.sentence, 0) if self.goes_on_from else None)

    @cached_property
    def methods(self) -> set[str]:
        """Those whose procedure it plainly states, or `none` for one that is no method's."""
        hits = (_PROCEDURE.at(self.sentence, index) for index in _PROCEDURE.places(self.sentence))
        return {hit.gives for hit in hits if hit} - {"nothing"}

    def chance_of(self, *meanings: str) -> float:
        return sum([self.odds.get(meaning, 0) for meaning in meanings])

    def has_cue(self, *cues: str) -> bool:
        return not self._cues.isdisjoint(cues)

    @cached_property
    def _cues(self) -> frozenset[str]:
        return cues_in(self.words)


class Statements(list[Statement]):
    def around(self, token: Token) -> Statement | None:
        index = bisect_right(self, token.start, key=lambda statement: statement.tokens[0].start) - 1
        return self[index] if index >= 0 and token.start < self[index].tokens[-1].end else None


def read_statements(sentences: Sequence[Sentence], rows: Tokens, company: str) -> Statements:
    """`rows` are the places of a result's rows, which are no prose."""
    own, starts = set(name_words(company)), sorted((row.start, row.end) for row in rows)
    found, in_procedure = Statements(), False
    for sentence, following in zip_longest(sentences, sentences[1:]):
        in_procedure |= sentence.tokens[0].has("procedure") and sentence.tokens[0].text[0].isupper()
        for tokens in _outside(sentence.tokens, starts) if starts else [sentence.tokens]:
            is_heading = sentence.update is tokens[-1 - (tokens[-1].text == ":" and len(tokens) > 1)]
            words = plain_words(tokens, own)
            odds = {} if is_heading else _odds(tokens, words)
            if following and tokens[-1].text == ";":  # the news may lie in the two halves together
                whole = [*tokens, *following.tokens]
                odds = max(odds, _odds(whole, plain_words(whole, own)), key=_chance_of_news)
            is_listed = in_procedure or tokens[0].kind == "bullet" or tokens[-1].text[-1] not in ".;!"
            before = found[-1] if found and words and words[0] in _PRONOUNS else None
            found.append(Statement(sentence, tokens, words, odds, is_listed, before))
    return found


def _odds(tokens: Tokens, words: list[str]) -> Odds:
    return screen(features(tokens, words)) if _is_prose(words) else {}


def _chance_of_news(odds: Odds) -> float:
    return sum(odds.get(meaning, 0) for meaning in NEWS)


def _is_prose(words: list[str]) -> bool:
    count = sum(map(str.isalpha, words))
    return count >= _LEAST_WORDS or (
        count == _LEAST_WORDS - 1 and any(w in ("<date>", "<code>") or cues_of(w) for w in words)
    )


def _outside(tokens: Tokens, spans: list[tuple[int, int]]) -> Iterator[Tokens]:
    def is_in_a_row(token: Token) -> bool:
        index = bisect_right(spans, token.start, key=lambda span: span[0]) - 1
        return index >= 0 and token.start < spans[index][1]

    return (list(run) for in_a_row, run in groupby(tokens, is_in_a_row) if not in_a_row)
