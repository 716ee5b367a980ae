"""What stands among a result's rows and is in none. However it might be explained in prose, here it is unread."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, index_at
from extract.language.vocabulary import vocabulary
from extract.mentions.results.row import IN_COLUMNS, ResultRow
from extract.mentions.results.stream import age_of, is_figure

_NO_CELL, _NEXT_TO_A_CELL = rule_set(__name__, "no_cell"), rule_set(__name__, "code_or_month")
# So many words around a token tell whether it stands in a sentence.
_AROUND = 5
_WORDS_OF_A_SENTENCE = 2
_OF_ROWS = ("size", "series", "settlement_price", "version", "VERSION", "lepo", "expiry", "contract", "code", "revised")


def left_over(stream: Sentence, rows: Sequence[ResultRow], products: Collection[str], start: int) -> Iterator[Token]:
    """The lists begin at `start` in the text, and `products` are the codes that are accounted for."""
    held = sorted({token.start for row in rows for token in _held_by(row)})
    tokens = stream.tokens
    for index in range(index_at(tokens, start), len(tokens)):
        token = tokens[index]
        is_held = (place := bisect_right(held, token.end - 1)) and held[place - 1] >= token.start
        if not is_held and _is_cell(stream, index, products) and not _in_prose(tokens, index):
            yield token
    for index, row in enumerate(rows):
        if not (index and rows[index - 1].unknown):  # once for a whole column
            yield from (replace(token, kind="other") if is_figure(token) else token for token in row.unknown)


def _held_by(row: ResultRow) -> Tokens:
    """A heading may name columns that the Notice has no place for."""
    return (*row.held, *row.place.parts) if row.place.rule == IN_COLUMNS else row.held


def _is_cell(stream: Sentence, index: int, products: Collection[str]) -> bool:
    token = stream.tokens[index]
    if token.kind == "expiry" or token.has("VERSION"):
        return not (token.parts and any(part.rule for part in token.parts))
    if token.rule:
        return False
    if token.stem in vocabulary().months:
        return _NEXT_TO_A_CELL.at(stream, index) is not None
    if token.is_code:
        return token.text not in products and _NEXT_TO_A_CELL.at(stream, index) is not None
    return is_figure(token) and not _NO_CELL.at(stream, index)


def _in_prose(stream: Tokens, index: int) -> bool:
    """By the words around it on its line that no row would have."""
    start = end = index
    while start > max(index - _AROUND, 0) and not stream[start].starts_line:
        start -= 1
    while end < min(index + _AROUND, len(stream) - 1) and not stream[end + 1].starts_line:
        end += 1
    words = [t for t in stream[start : end + 1] if t.kind in ("word", "other") and not _is_of_rows(t)]
    has_a_subject = any(word.kind == "other" or word.tags - {"function"} for word in words)  # an address, say
    return has_a_subject or len(words) >= _WORDS_OF_A_SENTENCE


def _is_of_rows(word: Token) -> bool:
    return len(word.text) == 1 or word.is_code or word.has(*_OF_ROWS) or bool(word.tagged("type") or age_of(word))
