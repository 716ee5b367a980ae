"""A series' name in one cell, such as "C BC8 20211217 150 M", with its code, strike and version brought up to date."""

import re
from decimal import Decimal

from engine.applying.series import Series
from eurex_notices.books.numbers import written

_MONTHS = "JAN|FEB|MAR|MÄR|APR|MAY|MAI|JUN|JUL|AUG|SEP|OCT|OKT|NOV|DEC|DEZ"
_DATE = re.compile(
    rf"(?:(?<![0-9.,])[0-3]?[0-9]-?)?(?:{_MONTHS})[ '-]?(?:20)?[0-9]{{2}}(?![0-9])"
    r"|(?<![0-9])(?:20[0-9]{2}-[01][0-9](?:-[0-3][0-9])?|[0-9]{1,2}([./])[0-9]{1,2}\1(?:20)?[0-9]{2}"
    r"|[01]?[0-9]/(?:20)?[0-9]{2}|(?:20)?[0-9]{2}[01][0-9][0-3][0-9])(?![0-9])",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_SIDE = r"(?<![A-Za-z])(?:[CP]|call|put)(?![A-Za-z])"
_IN_CENTS = re.compile(r"[CP] [ \0]+([0-9]{3,5})")  # C BC8 DEC 21 15000, once its code and date are blanked out
_PADDED = 6  # a strike of this many digits is written without its point, in hundredths or thousandths


def renamed(text: str, before: Series, after: Series) -> str | None:
    """None where the text seems to hold the strike, but not plainly enough to replace it."""
    code = re.compile(rf"(?<![A-Za-z0-9]){re.escape(before.product)}(?![A-Za-z0-9])", re.IGNORECASE)
    # Dates and the code hold digits too, so they are blanked out, keeping every position.
    rest = _DATE.sub(lambda match: "\0" * len(match[0]), code.sub(lambda match: "\0" * len(match[0]), text))
    edits = [(match.span(), after.product) for match in code.finditer(text) if after.product != before.product]
    if before.strike and after.strike:
        places = [(m, new) for m in _NUMBER.finditer(rest) if (new := _as_strike(m[0], before.strike, after.strike))]
        if not places and (last := _IN_CENTS.fullmatch(rest)) and int(last[1]) == before.strike * 100:
            in_cents = after.strike * 100
            places = [(m, str(int(in_cents))) for m in _NUMBER.finditer(rest, last.start(1)) if not in_cents % 1]
        if len(places) > 1:
            places = [(match, new) for match, new in places if _is_beside_side(rest, match)]
        if len(places) != 1 and before.strike != after.strike:
            has_figure = _NUMBER.search(rest) and re.search(_SIDE, rest, re.IGNORECASE)
            if has_figure or any(_as_strike(n, before.strike, after.strike) for n in _NUMBER.findall(rest)):
                return None
        edits += [(match.span(), new) for match, new in places[:1] if before.strike != after.strike]
        if after.version not in (None, before.version):
            old = before.version or 0
            marked = re.compile(rf"(?<![A-Za-z])V(?:er|ersion)?\.? ?({old})(?![0-9.,])", re.IGNORECASE).search(rest)
            following = places and re.compile(rf"(?: ?[CP])?[ _/.-]+({old})(?![0-9.,])").match(rest, places[0][0].end())
            if version := marked or following:
                edits.append((version.span(1), str(after.version)))
    for (start, end), new in sorted(edits, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def _as_strike(digits: str, old: Decimal, new: Decimal) -> str | None:
    """The new strike, written as these digits write the old one; None if they are another number."""
    number = Decimal(digits.replace(",", "."))
    if number == old:
        text = written(new) if not digits.isdigit() else written(new.normalize())
        return text.replace(".", ",") if "," in digits else text
    for scale in (100, 1000) if digits.isdigit() and len(digits) >= _PADDED else ():
        if number == old * scale and new * scale % 1 == 0:
            return str(int(new * scale)).zfill(len(digits))
    return None


def _is_beside_side(text: str, number: re.Match[str]) -> bool:
    leads = re.search(rf"{_SIDE} ?$", text[: number.start()], re.IGNORECASE)
    return bool(leads or re.match(rf" ?{_SIDE}", text[number.end() :], re.IGNORECASE))
