"""The labels around a row's figures: its codes, expiries and versions, or those of its neighbours."""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

from extract.language.tokens import Token, Tokens, at, index_at
from extract.mentions.results.row import FIGURES, IN_COLUMNS, VERSIONS, ResultRow

Sort = Literal["code", "expiry", "version"]
SORTS: tuple[Sort, ...] = ("code", "expiry", "version")
_JOINS = ("/", ",", ";", "&", "=", "+")
_HEADING_WORDS = ("size", "settlement_price", "series", "adjusted")
_REACH = 24


@dataclass(frozen=True)
class Surroundings:
    row: ResultRow
    leading: Tokens
    """The labels before its figures, with what joins them."""
    leading_on_line: Tokens
    between: Tokens
    trailing: Tokens
    """Those after its figures, on the same line."""
    ends_line: bool
    meets_heading: bool
    """Whether the next list's heading follows on the same line."""

    @property
    def is_closed(self) -> bool:
        """Whether no further row follows its trailing labels at once."""
        return self.ends_line or self.meets_heading


def of_sort(tokens: Tokens, sort: Sort) -> list[Token]:
    return [token for token in tokens if _sort_of(token) == sort]


def _sort_of(token: Token) -> Sort | None:
    if token.has("VERSION"):
        return "version"
    return "code" if token.is_code else "expiry" if token.kind == "expiry" else None


class Lines:
    """`stream` lacks fillers such as brackets, so `starts` tells where in the text the lines begin."""

    def __init__(self, stream: Tokens, starts: Sequence[int], idle: Collection[Token]) -> None:
        self._stream, self._starts, self._idle = stream, starts, idle

    def around(self, row: ResultRow) -> Surroundings:
        stream = self._stream
        names = (*FIGURES, *VERSIONS) if row.list == "series" else FIGURES
        places = [index_at(stream, cell.start) for name, cell in row.cells.items() if name in names]
        first, last = min(places), max(places)
        leading = self._leading(row, first)
        onwards = stream[last + 1 : last + _REACH]
        trailing = list(takewhile(lambda t: self._share_a_line(t, stream[last]) and self._is_label(t), onwards))
        following = at(stream, last + 1 + len(trailing))
        ends_line = following.text in ("", ".") or not self._share_a_line(following, stream[last])
        return Surroundings(
            row=row,
            leading=leading,
            leading_on_line=[label for label in leading if self._share_a_line(label, stream[first])],
            between=stream[first:last],
            trailing=trailing,
            ends_line=ends_line,
            meets_heading=not ends_line and following.has(*_HEADING_WORDS),
        )

    def _leading(self, row: ResultRow, first: int) -> list[Token]:
        """No label of the row stands before a code that opens its line."""
        found: list[Token] = []
        for token in reversed(self._stream[max(first - _REACH, 0) : first]):
            if not (self._is_label(token) or token in row.place.parts or self._names_figure(token)):
                break
            found.append(token)
            if token.is_code and token.starts_line:
                break
        return found[::-1]

    def _share_a_line(self, one: Token, other: Token) -> bool:
        return bisect_right(self._starts, one.start) == bisect_right(self._starts, other.start)

    def _is_label(self, token: Token) -> bool:
        if token in self._idle or token.rule == IN_COLUMNS:
            return False
        return bool(_sort_of(token) or token.text in _JOINS or token.has("and", "lepo"))

    def _names_figure(self, word: Token) -> bool:
        """The words in `JUN25 new settlement price 10.25` or `VLD contract size 100` part no label from its figure."""
        if not word.has("new", "settlement_price", "size"):
            return False
        index = index_at(self._stream, word.start)
        before, after = self._stream[max(index - 2, 0) : index], self._stream[index + 1 : index + 3]
        follows_a_label = any(
            _sort_of(token) in ("code", "expiry") and self._share_a_line(token, word) for token in before
        )
        is_a_heading = any(token.has("adjusted") for token in before)
        return follows_a_label and not is_a_heading and any(t.kind == "number" or t.has("VERSION") for t in after)
