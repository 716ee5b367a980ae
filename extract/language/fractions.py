"""Fractions of a share or of a penny, such as `1 3/4` and `½`, each as one number."""

import re
import unicodedata

from extract.language.tokens import Token, Tokens, at, join
from extract.language.vocabulary import vocabulary

_WITH_ONE_SIGN = re.compile(r"\d{0,3}[¼-¾⅐-⅞]")
_PLAIN_DIGITS = re.compile(r"[1-9]\d{0,2}")
_SLASHES = ("/", "⁄")
_NOUN_WITHIN = 7


def with_fractions(words: Tokens) -> list[Token]:
    """Such a number's `value` is one fraction, as `7/4`."""
    merged: list[Token] = []
    end = 0
    for index in [i for i, word in enumerate(words) if word.kind == "number" or not word.text.isascii()]:
        length, whole, above, below = (index >= end and _fraction_at(words, index)) or (0, 0, 0, 0)
        if not length:
            continue
        merged += words[end:index]
        parts = [*words[index : index + length]]
        if not whole and merged and _is_whole(merged[-1]) and parts[0].gap in (" ", "-", "\xa0"):
            parts.insert(0, merged.pop())
            whole = int(parts[0].text)
        merged.append(join(parts, "number"))
        merged[-1].value = f"{whole * below + above}/{below}"
        end = index + length
    return [*merged, *words[end:]]


def _fraction_at(words: Tokens, index: int) -> tuple[int, int, int, int] | None:
    """Its length in tokens, its whole part, numerator and denominator."""
    first = words[index]
    if not first.text.isascii() and _WITH_ONE_SIGN.fullmatch(first.text):
        above, below = unicodedata.normalize("NFKC", first.text[-1]).split("⁄")
        return 1, int(first.text[:-1] or 0), int(above), int(below)
    if first.kind != "number" or at(words, index + 1).text not in _SLASHES:
        return None
    slash, second = words[index + 1], at(words, index + 2)
    is_proper = _is_whole(first) and _is_whole(second) and int(first.text) < int(second.text)
    if is_proper and not slash.gap and not second.gap and first.gap and _counts_something(words, index + 3):
        return 3, 0, int(first.text), int(second.text)
    return None


def _is_whole(token: Token) -> bool:
    return token.kind == "number" and _PLAIN_DIGITS.fullmatch(token.text) is not None


def _counts_something(words: Tokens, start: int) -> bool:
    """Elsewhere a slash parts two versions, a page from the total, or a circular from its year."""
    known = vocabulary()
    if at(words, start).text in ("p", "pence"):
        return True
    for word in words[start : start + _NOUN_WITHIN]:
        concepts = known.concepts.get((word.stem,), ())
        if word.kind != "word" or word.starts_block or word.starts_cell or (word is words[start] and word.starts_line):
            return False
        if "share" in concepts:
            return True
    return False
