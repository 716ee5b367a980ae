"""Whether one line in a column carries on the line above it, and how the two are joined."""

import re
from collections.abc import Sequence

from extract.document import Cell, Word
from extract.layout.labels import is_broken_word
from extract.layout.rows import fuse

_ISIN_START = re.compile(r"[A-Z]{2}(?=.*[\dO])[A-Z\d]{3,9}")
_ISIN_REST = re.compile(r"[A-Z\d]{0,6}[\dOSIl][.,;)]?")
_VALUE = re.compile(r"[-+]?\d[\d.,']*%?|(?=.*[A-Z])[A-Z\d]{3,4}|[A-Z]{2}[A-Z\d]{9,11}")
_LINKING_WORDS = "and at for in of on or the to & an auf bzw. der des die für im oder und von zum"
LINKS = frozenset(_LINKING_WORDS.split())
_AFTER_OPEN_HYPHEN = frozenset(("und", "oder", "bzw.", "sowie", "and", "or"))


def is_value(text: str) -> bool:
    """A figure, a product code or an ISIN, and nothing else."""
    return text != "ISIN" and _VALUE.fullmatch(text) is not None


def are_two_values(above: str, below: str) -> bool:
    return is_value(above) and is_value(below) and not is_broken_isin(above, below)


def is_broken_isin(start: str, rest: str) -> bool:
    fits = len(start) + len(rest.rstrip(".,;)")) in ((12, 13) if len(start) > 8 else (12,))
    return fits and bool(_ISIN_START.fullmatch(start) and _ISIN_REST.fullmatch(rest))


def reads_on(above: str, below: str) -> bool:
    """Whether the wording alone shows that `below` carries on `above`."""
    last, first = above.rpartition(" ")[2], below.partition(" ")[0]
    is_open = last in LINKS or (len(last) > 1 and last.endswith(("-", "/", ",")))
    return is_open or first[0].islower() or first[0] == "(" or is_broken_isin(last, first)


def join_lines(lines: Sequence[Sequence[Word]], overflowing: Sequence[bool] = ()) -> Cell:
    """The words of a cell. `overflowing` marks the lines that are one word from border to border."""
    words: list[Word] = []
    for index, line in enumerate(lines):
        was_full = 0 < index <= len(overflowing) and overflowing[index - 1]
        if words and line and _is_one_word(words[-1].text, line[0].text, was_full):
            words[-1:] = [fuse((words[-1], line[0])), *line[1:]]
        else:
            words += line
    return tuple(words)


def _is_one_word(start: str, rest: str, was_full: bool) -> bool:
    if len(start) > 1 and start.endswith(("-", "/")):
        return rest not in _AFTER_OPEN_HYPHEN
    if is_broken_isin(start, rest) or is_broken_word(start, rest):
        return True
    if (
        not was_full
        or len(rest) > 4
        or rest in LINKS
        or rest in ("alt", "neu", "old", "new", "code", "name", "size", "plc")
    ):
        return False
    return (start[-1].isalpha() and rest.islower()) or (start.replace(",", ".").count(".") == 1 and rest.isdigit())
