"""A result's tokens as the readers of rows see them: with whole expiries and versions, and without fillers."""

import re
from collections.abc import Iterator
from dataclasses import replace

from extract.language.tokens import AS_DIGITS, Token, Tokens, at, join
from extract.language.vocabulary import vocabulary
from extract.mentions.results.row import IN_COLUMNS

_MONTH, _YEAR = r"(?P<month>0?[1-9]|1[0-2])", r"20(?P<year>[0-4]\d)"
_EXPIRIES_IN_FIGURES = [
    re.compile(pattern)
    for pattern in (
        rf"{_MONTH}[/-]{_YEAR}",
        rf"{_YEAR}[/-]{_MONTH}(?:-\d\d)?",
        rf"\d\d?\.{_MONTH}\.{_YEAR}",
        r"(?P<month>0[1-9]|1[0-2])/(?P<year>[0-4]\d)",
    )
]
# Elsewhere these are figures or codes.
_EXPIRIES_IN_A_COLUMN = [re.compile(rf"{_MONTH}\.{_YEAR}"), re.compile(rf"{_YEAR}{_MONTH}(?:\d\d)?")]
_MONTH_LETTERS = "FGHJKMNQUVXZ"
_SHORT_VERSION = re.compile(r"[Vv]\d\d?")
_BEFORE_AN_AGED_FIGURE = ("size", "series", "settlement_price", "amount.price", "contract", "version", "lepo")


def is_figure(token: Token) -> bool:
    return token.kind in ("number", "money")


def has_decimals(token: Token) -> bool:
    return is_figure(token) and not token.text.isalnum()


def age_of(word: Token) -> str | None:
    """`old` or `new`, if the word says so of a figure or a column."""
    if word.kind != "word":
        return None
    age = vocabulary().columns.get((word.stem,))
    if word.has("old", "superseded") or age == "old":
        return "old"
    return "new" if word.has("new", "adjusted") or age == "new" else None


def old_figures(tokens: Tokens) -> set[Token]:
    """Those that are called old: `old size 100`, `previously 100`, `100 (old)`."""
    found = set()
    for index in (index for index, word in enumerate(tokens) if age_of(word) == "old"):
        if at(tokens, index - 1).text == "(" and at(tokens, index + 1).text == ")" and is_figure(at(tokens, index - 2)):
            found.add(tokens[index - 2])
            continue
        for place, token in enumerate(tokens[index + 1 : index + 7], index + 1):
            is_version = tokens[place - 1].has("version") or token.has("VERSION")
            if is_figure(token) and not is_version:
                found.add(token)
            if not (is_version or token.has(*_BEFORE_AN_AGED_FIGURE) or token.text in (":", "=", "(", ")")):
                break
    return found


def with_expiries(tokens: Tokens) -> list[Token]:
    """Makes one token of `Dec 24`, `Dec'24`, `12/2024` and the like, with `2024-12` as its value."""
    tokens = list(_without_false_dates(tokens))
    merged: list[Token] = []
    index = 0
    while index < len(tokens):
        length, value = _expiry_at(tokens, index, is_expected=_announces_an_expiry(merged[-2:]))
        parts = tokens[index : index + length]
        whole = join(parts) if length > 1 else parts[0]
        merged.append(replace(whole, kind="expiry", value=value, rule=None) if value else whole)
        index += length
    return merged


def _without_false_dates(tokens: Tokens) -> Iterator[Token]:
    """There is no 25 September in `Jun-25 Sep-25`."""
    for index, token in enumerate(tokens):
        is_attached = token.gap == "-" or (not token.gap and at(tokens, index - 1).text in ("'", "’"))
        is_false = token.kind == "date" and is_attached and len(token.parts) == 2 and token.parts[0].kind == "number"
        yield from token.parts if is_false else (token,)


def as_expiry(token: Token) -> Token | None:
    """What stands in a column of expiries."""
    if token.kind == "expiry":
        return token
    value = _in_figures(token.text, _EXPIRIES_IN_A_COLUMN) or _by_letter(token.text)
    return replace(token, kind="expiry", value=value) if value else None


def _announces_an_expiry(last: Tokens) -> bool:
    words = [token for token in last if token.text not in (":", ";", ",")]
    return bool(words) and (words[-1].kind == "expiry" or words[-1].has("expiry") or words[-1].text in ("C", "P"))


def _expiry_at(tokens: Tokens, index: int, *, is_expected: bool) -> tuple[int, str | None]:
    """Its length in tokens, and its value."""
    token, months = tokens[index], vocabulary().months
    if token.kind == "date" and len(token.parts) == 2:
        return 1, _year_and_month(token.parts[1].text, months.get(token.parts[0].stem))
    if at(tokens, index - 1).is_code and (value := _after_a_code(tokens, index)):
        return 1, value
    if token.stem in months:
        length = 3 if at(tokens, index + 1).text in ("'", "’", "/", ".") else 2
        year = at(tokens, index + length - 1)
        if year.kind == "number" and re.fullmatch(
            r"20\w\w" if length == 2 and year.gap != "-" else r"(20)?\d\d", year.text
        ):
            return length, _year_and_month(year.text, months[token.stem])
    if token.kind not in ("number", "date") or (token.rule and token.kind == "date"):
        return 1, None
    for length in (3, 2, 1):
        text = token.text + "".join(part.gap + part.text for part in tokens[index + 1 : index + length])
        if index + length <= len(tokens) and (value := _in_figures(text, _EXPIRIES_IN_FIGURES)):
            follows_a_figure = any(map(has_decimals, tokens[max(index - 6, 0) : index]))
            is_in_a_row = token.kind != "date" and (is_expected or token.starts_cell or follows_a_figure)
            return (length, value) if is_in_a_row or _leads_a_figure(tokens, index + length) else (1, None)
    return 1, None


def _after_a_code(tokens: Tokens, index: int) -> str | None:
    """Between a code and its prices, `Z25`, `202512`, `12.2025` and `19 Dec 2025` are expiries too."""
    token, months = tokens[index], vocabulary().months
    ahead = [other for other in tokens[index + 1 : index + 4] if other.text != ":"]
    if not has_decimals(at(ahead, 0)) or at(ahead, 1).kind != "arrow":
        return _by_letter(token.text) if has_decimals(at(ahead, 0)) else None
    if token.kind == "date" and len(token.parts) > 2 and len(token.parts[-1].text) == 4:
        return _year_and_month(
            token.parts[-1].text, next(filter(None, (months.get(p.stem) for p in token.parts)), None)
        )
    return expiry.value if token.kind != "expiry" and (expiry := as_expiry(token)) else None


def _leads_a_figure(tokens: Tokens, start: int) -> bool:
    def is_passed(token: Token) -> bool:
        return token.kind == "mark" or token.is_code or bool(age_of(token)) or token.has(*_BEFORE_AN_AGED_FIGURE)

    ahead = [token for token in tokens[start : start + 8] if not is_passed(token)]
    return any(map(has_decimals, ahead[:4])) and (is_figure(ahead[0]) or ahead[0].text in ("C", "P"))


def _in_figures(text: str, patterns: list[re.Pattern[str]]) -> str | None:
    found = next(filter(None, (pattern.fullmatch(text) for pattern in patterns)), None)
    return _year_and_month(found["year"], int(found["month"])) if found else None


def _by_letter(text: str) -> str | None:
    """Z24 is December 2024."""
    is_one = len(text) == 3 and text[0] in _MONTH_LETTERS and text[1:].isdecimal()
    return _year_and_month(text[1:], _MONTH_LETTERS.index(text[0]) + 1) if is_one else None


def _year_and_month(year: str, month: int | None) -> str | None:
    return f"20{year.translate(AS_DIGITS)[-2:]}-{month:02}" if month else None


def with_versions_in_full(tokens: Tokens) -> Iterator[Token]:
    """`V0` is `version 0`."""
    for token in tokens:
        if token.kind == "word" and _SHORT_VERSION.fullmatch(token.text):
            yield Token("word", "Version", token.start, token.start + 1, token.gap, tags=frozenset({"version"}))
            yield Token("number", token.text[1:], token.start + 1, token.end)
        else:
            yield token


def without_fillers(tokens: Tokens) -> Iterator[Token]:
    """Also makes one token of `Version 1` or `Version 0 -> 1`."""
    kept = [token for index, token in enumerate(tokens) if not _is_filler(tokens, index)]
    end = 0
    for index, token in enumerate(kept):
        if index < end:
            continue
        if token.has("version") and _is_version(at(kept, index + 1)) and not _heads_a_column(kept, index):
            end = _end_of_version(kept, index)
            tags = {"VERSION", "VERSIONS"} if end > index + 2 else {"VERSION"}
            yield replace(join(kept[index:end], "word"), tags=frozenset(tags))
        else:
            yield token


def _heads_a_column(tokens: Tokens, index: int) -> bool:
    """What follows `Version` may be the first strike, as in `80 0 -> 400 1`."""
    first, second = at(tokens, index + 1), at(tokens, index + 2)
    return first.rule == IN_COLUMNS or (_is_version(second) and len(second.text) == 1 < len(first.text))


def _end_of_version(tokens: Tokens, start: int) -> int:
    """In `100 version 0 -> version 1 200` the arrow is the sizes' own, so it stays."""
    last = start + 3 + at(tokens, start + 3).has("version")
    old, new, before = tokens[start + 1], at(tokens, last), at(tokens, start - 1)
    is_change = at(tokens, start + 2).kind == "arrow" and _is_version(new) and (old.text + new.text).isdecimal()
    is_of_sizes = before.kind == "number" and "arrow" not in (at(tokens, start - 2).kind, at(tokens, last + 2).kind)
    is_of_sizes &= at(tokens, last + 1).kind == "number" and not at(tokens, last + 1).starts_line
    return last + 1 if is_change and not is_of_sizes and int(new.text) - int(old.text) in (0, 1) else start + 2


def _is_version(token: Token) -> bool:
    return token.kind == "number" and len(token.text) <= 2


def _is_filler(tokens: Tokens, index: int) -> bool:
    token = tokens[index]
    if token.has("series"):
        return at(tokens, index - 2).has("version") and (token.text == "series" or not token.starts_line)
    if token.tagged("type"):
        return at(tokens, index - 1).text == "(" and at(tokens, index + 1).text == ")"
    is_stray_stop = token.text == "." and at(tokens, index + 1).kind == "arrow"
    return is_stray_stop or token.text in (":", "(", ")") or (token.has("old", "contract") and not token.has("size"))
