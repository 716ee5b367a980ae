"""Printed numbers → Decimal. `1,742` has two readings, and says so."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Literal

from extract.language.tokens import AS_DIGITS, Token, Tokens
from normalize.schema import Language

Usage = Literal["amount", "price", "count", "size", "decimal", "pence"]
_FRACTION_DIGITS = 12
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"\d{1,3}(?:([.,])\d{3})(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")


@dataclass(frozen=True, slots=True)
class Number:
    value: Decimal
    other: Decimal | None = None
    """The value if the separator is the other kind."""
    doubtful: bool = False
    repaired: bool = False
    fraction: Fraction | None = None
    """The exact value, where it is printed as a fraction."""


class NumberReader:
    """Knows which decimal marks the document uses where there is no doubt."""

    def __init__(self, tokens: Tokens, language: Language | None) -> None:
        figures = [token for token in tokens if token.kind in ("number", "money")]
        numbers = (part for token in figures for part in ((token,) if token.kind != "money" else token.parts))
        plain = (re.fullmatch(r"\d+([.,])\d+", part.text) for part in numbers if part.kind == "number")
        self._marks = Counter(match[1] for match in plain if match and not _AMBIGUOUS.fullmatch(match[0]))
        self._native = "," if language == "de" else "."

    def read(self, token: Token | None, usage: Usage) -> Number | None:
        """A count that is left unsaid, as in `each share`, is one."""
        if token is None or (token.kind == "word" and token.has("article")):
            return Number(Decimal((token and token.value) or 1))
        figure = (
            next((part for part in token.parts if part.kind == "number"), token) if token.kind == "money" else token
        )
        if figure.value and "/" in figure.value:
            exact = Fraction(figure.value)
            return Number(_as_decimal(exact), fraction=exact)
        if token.kind == "word":
            return Number(Decimal(token.value or 0)) if token.value or token.has("nil") else None
        printed = figure.text
        text = printed.translate(AS_DIGITS)
        repaired = any(char.isalpha() for char in printed)
        if _AMBIGUOUS.fullmatch(text):
            in_pence = token.value == "GBX" and text[-4] != self._native
            return self._either(text, "pence" if in_pence else usage, repaired)
        if (grouped := _GROUPED.fullmatch(text)) and not re.fullmatch(r"\d+[.,]\d+", text):
            text = text.replace(grouped[1], "")
        text = text.replace(",", ".")
        return Number(Decimal(text), repaired=repaired) if re.fullmatch(r"\d+(\.\d+)?", text) else None

    def _either(self, text: str, usage: Usage, repaired: bool) -> Number:
        mark = text[-4]
        fraction, whole = Decimal(text.replace(mark, ".")), Decimal(text.replace(mark, ""))
        is_round = text.endswith("00")
        used_as_decimal = self._marks[mark] > 0 or (mark == self._native and not self._marks)
        if usage == "size":
            groups, doubtful = is_round and fraction < 10, False
        elif usage in ("decimal", "pence"):
            groups, doubtful = usage == "pence", False
        elif used_as_decimal:
            groups, doubtful = False, usage != "price" and mark != self._native and self._marks[self._native] > 0
        else:
            groups, doubtful = is_round and mark != self._native, not is_round or mark == self._native
        return Number(whole, fraction, doubtful, repaired) if groups else Number(fraction, whole, doubtful, repaired)


def _as_decimal(fraction: Fraction) -> Decimal:
    return Context(prec=_FRACTION_DIGITS).divide(fraction.numerator, fraction.denominator)
