"""What stands among a result's rows and is in none. However it might be explained in prose, here it is unread."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence

from extract.language.tokens import Token, Tokens, at, index_at
from extract.mentions.results.row import IN_COLUMNS, ResultRow
from extract.mentions.results.stream import is_figure

# So many words around a token tell whether it stands in a sentence.
_AROUND = 5
_WORDS_OF_A_SENTENCE = 2
_BEYOND_THE_ROWS = 12


def left_over(stream: Tokens, rows: Sequence[ResultRow], products: Collection[str]) -> Iterator[Token]:
    """`stream` has whole versions and expiries, and `products` are the codes that are accounted for."""
    if not rows:
        return
    held = sorted({token.start for row in rows for token in _held_by(row)})
    first, last = index_at(stream, held[0]), index_at(stream, held[-1])
    reach = last + _BEYOND_THE_ROWS
    for index in range(max(first - _BEYOND_THE_ROWS, 0), len(stream)):
        token = stream[index]
        if index > reach:
            return
        is_held = (place := bisect_right(held, token.end - 1)) and held[place - 1] >= token.start
        if not is_held and _is_cell(stream, index, products, is_above=index < first) and not _in_prose(stream, index):
            reach = max(reach, index + _BEYOND_THE_ROWS)
            yield token


def _held_by(row: ResultRow) -> Tokens:
    """A heading may name columns that the Notice has no place for."""
    return (*row.held, *row.place.parts) if row.place.rule == IN_COLUMNS else row.held


def _is_cell(stream: Tokens, index: int, products: Collection[str], *, is_above: bool) -> bool:
    token, before, after = stream[index], at(stream, index - 1), at(stream, index + 1)
    if token.kind == "expiry" or token.has("VERSION"):
        return not (token.parts and any(part.rule for part in token.parts))
    if is_above or token.rule:
        return False
    if token.is_code:
        return token.text not in products and (is_figure(after) or after.kind == "expiry")
    is_numbering = token.starts_line and len(token.text) == 1 and (after.kind == "word" or after.text == ".")
    return is_figure(token) and not is_numbering and not before.has("page") and not at(stream, index - 3).has("page")


def _in_prose(stream: Tokens, index: int) -> bool:
    """By the words around it on its line that no row would have."""
    start = end = index
    while start > max(index - _AROUND, 0) and not stream[start].starts_line:
        start -= 1
    while end < min(index + _AROUND, len(stream) - 1) and not stream[end + 1].starts_line:
        end += 1
    words = [token for token in stream[start : end + 1] if token.kind == "word" and not token.is_code]
    return sum(not word.tags or word.has("function", "share") for word in words) >= _WORDS_OF_A_SENTENCE
