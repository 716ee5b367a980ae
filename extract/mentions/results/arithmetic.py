"""Tells a result's rows by what the R-factor does to them: prices and strikes go times R, and sizes over R."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction

from extract.language.tokens import AS_DIGITS, Token, Tokens
from extract.mentions.results.row import ResultRow

_STANDARD_SIZES = (1, 5, 10, 50, 100, 500, 1000, 2500, 5000)
# Shorter figures fit some factor by chance.
_LEAST_DIGITS = 3
# An option's size follows from its rounded strike, and so only nearly from R.
_NEARLY = Fraction(1, 1000)


class Arithmetic:
    def __init__(self, factors: Tokens) -> None:
        self.factors = {value for token in factors for value, _ in _readings(token) if 0 < value < 1000 and value != 1}
        self.start = min((token.start for token in factors), default=0)
        """Where the first factor stands; a result's rows follow it."""

    def allows(self, row: ResultRow) -> bool:
        """Whether the row's figures fit its list, or any list if it has none. True where nothing can be tested."""
        if not self.factors or "before" not in row.cells:
            return True
        powers = {"size": (-1,), "": (-1, 1)}.get(row.list, (1,))
        return any(
            abs(before * factor**power - after) <= max(unit, after * _NEARLY)
            for before, _ in _readings(row.cells["before"])
            for after, unit in _readings(row.cells["after"])
            for factor in self.factors
            for power in powers
        )

    def list_of(self, cells: Mapping[str, Token], heading: str) -> str:
        """The list that the figures fit. `heading` decides where they fit several or none."""
        fitting = {kind for factor in self.factors for kind in _fitting(cells, factor)}
        if len(fitting) != 1:
            return heading
        (kind,) = fitting
        has_few_decimals = not re.search(r"[.,]\w{3,}$", cells["after"].text)
        is_strike = "version_after" in cells or (has_few_decimals and heading == "series")
        is_strike |= not heading and cells["after"].text.isalnum()
        return "series" if kind == "price" and is_strike and "expiry" not in cells else kind


def _fitting(cells: Mapping[str, Token], factor: Fraction) -> Iterator[str]:
    befores = [value for value, _ in _readings(cells["before"])] if "before" in cells else []
    for after, unit in _readings(cells["after"]):
        if after < 10 ** (_LEAST_DIGITS - 1) * unit or after in befores:
            continue
        if any(abs(before * factor - after) <= unit for before in befores):
            yield "price"
        if any(
            abs(before / factor - after) <= unit for before in befores or _STANDARD_SIZES * (unit < Fraction(1, 999))
        ):
            yield "size"


def _readings(token: Token) -> Iterator[tuple[Fraction, Fraction]]:
    """The figure and the unit of its last digit, with its last separator as the decimal mark and as none."""
    number = next((part for part in token.parts if part.kind == "number"), token)
    *groups, last = re.split("[.,]", number.text.translate(AS_DIGITS))
    if (digits := "".join(groups) + last).isdecimal():
        if groups:
            yield Fraction(int(digits), 10 ** len(last)), Fraction(1, 10 ** len(last))
        if not groups or (len(last) == 3 and int(groups[0] or 0)):
            yield Fraction(int(digits)), Fraction(1)
