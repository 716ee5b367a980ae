"""What a column's cells say of it, where its heading is vague or unknown."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence

from eurex_notices.books.dates import Day, read_date
from eurex_notices.books.errors import AmbiguousCellError, CellError, ErrorValueError
from eurex_notices.books.headings import (
    DAY_COLUMNS,
    EXPIRY,
    FIGURE_COLUMNS,
    HOLDER,
    MARKET,
    REMARK,
    SHORT_FLAGS,
    SIDE,
    VAGUE_DAY,
)
from eurex_notices.books.numbers import BLANKS, bare, read_number
from eurex_notices.books.words import (
    exchange_named,
    read_call_put,
    read_flag,
    read_side,
    read_type,
    simplified,
    without_side,
)

Sample = Callable[[int], list[str]]  # a column's first texts, each once

_OF_THE_SHARE = re.compile("underl|undr|basiswert|primary|heimat|rating|recommend|empfehl|signal")
_OTHER_LETTERS = re.compile("sett?l|deliver|liefer|erfull|capacity|origin|status")  # C for cash, P for physical
_FIGURES_OF_ONE = re.compile("delta|chang|diff|qty|quant|menge|anzahl|pnl|trade")
_PAIRS = ({"l", "s"}, {"b", "s"}, {"k", "v"}, {"+", "-"}, {"1", "-1"})


def bears_out(column: str, cells: Sequence[str]) -> bool:
    """Whether most cells are what the column would hold. A settlement may be a price, a date or a method."""
    if column == "side":  # one that is not understood must not go unnoticed
        return not (cells and _all(read_call_put, cells))
    if column == "expiry_month":
        return are_months(cells)
    read = _figure if column in (*FIGURE_COLUMNS, "version") else _READERS.get(column)
    return read is None or sum(_is_read(read, cell) for cell in cells) * 2 >= len(cells)


def are_months(cells: Sequence[str]) -> bool:
    """Without their year."""
    return _all(lambda text: read_date(f"{text}/2000") if re.fullmatch(r"\d\d?|\D+", bare(text)) else None, cells)


def are_days(cells: Sequence[str]) -> bool:
    """Five or six digits are more often an amount than a date."""
    return _all(lambda text: isinstance(text, Day) or (len(bare(text)) > 7 and len(read_date(text) or "") > 7), cells)


def are_sides(cells: Sequence[str]) -> bool:
    return _mostly(_side_word, cells)


def is_no_quantity(cells: Sequence[str]) -> bool:
    """A column headed Position may number the lines, or say Long and Short."""
    counts_lines = len(cells) > 1 and [bare(cell) for cell in cells] == list(map(str, range(1, len(cells) + 1)))
    return counts_lines or not bears_out("position", cells)


def told_by_cells(
    headings: Sequence[str], columns: Mapping[str, int], named: Collection[str], sample: Sample
) -> dict[str, int]:
    """The columns that no heading names, but that their cells leave no doubt about."""
    found: dict[str, int] = {}
    taken = {*columns, *named, *(["expiry"] if "expiry_month" in columns else [])}
    for index, heading in enumerate(map(simplified, headings)):
        is_free = index not in columns.values() or (index == columns.get("short") and "long" not in columns)
        if is_free and (column := _told(heading, sample(index))) and column not in taken:
            found.setdefault(column, index)
    for index in (columns[column] for column in ("type", "call_put") if column in columns and "side" not in taken):
        if any(without_side(text) != " ".join(text.split()) and text.split()[1:] for text in sample(index)):
            found.setdefault("side", index)
    return found


def _told(heading: str, cells: Sequence[str]) -> str | None:
    words = {bare(cell).lower() for cell in cells}
    if heading in SHORT_FLAGS and cells and all(_is_read(read_flag, cell) for cell in cells):
        return "side"
    if SIDE.search(heading) and bears_out("side", cells):
        return "side"
    if MARKET.search(heading) and any(re.fullmatch("X[A-Z]{3}|OTC", bare(cell)) for cell in cells):
        return "exchange"
    if _OF_THE_SHARE.search(heading) or HOLDER.search(heading) or REMARK.search(heading):
        return None
    is_plain = not _OTHER_LETTERS.search(heading) and (words != {"1", "-1"} or not _FIGURES_OF_ONE.search(heading))
    if is_plain and (words in _PAIRS or are_sides(cells)):
        return "side"
    if is_plain and _all(read_call_put, cells):
        return "call_put"
    if _mostly(lambda text: exchange_named(text) != "unknown" and simplified(text) != "eur", cells):
        return "exchange"
    if EXPIRY.search(heading) and _all(read_date, cells):
        return "expiry"
    if VAGUE_DAY.search(heading) and _all(read_date, cells):
        return "as_of" if len({re.split(r"[T ;]\d\d:?\d\d", cell)[0] for cell in cells}) == 1 else "opened"
    return None


def _side_word(text: str) -> object:
    return len(bare(text)) > 2 and len(text.split()) <= 3 and not re.search("[0-9]", text) and read_side(text)


def _filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if bare(cell).lower() not in BLANKS]


def _all(read: Callable[[str], object], cells: Sequence[str]) -> bool:
    filled = _filled(cells)
    return bool(filled) and all(_gives_value(read, cell) for cell in filled)


def _mostly(read: Callable[[str], object], cells: Sequence[str]) -> bool:
    filled = _filled(cells)
    return bool(filled) and sum(_gives_value(read, cell) for cell in filled) * 2 >= len(filled)


def _gives_value(read: Callable[[str], object], text: str) -> bool:
    try:
        return bool(read(text))
    except CellError as error:
        return isinstance(error, AmbiguousCellError)


def _is_read(read: Callable[[str], object], text: str) -> bool:
    try:
        read(text)
    except CellError as error:
        return isinstance(error, AmbiguousCellError | ErrorValueError)
    return True


def _figure(text: str) -> None:
    if re.fullmatch("(19|20)[0-9]{2}[01][0-9]([0-3][0-9])?", bare(text)):
        raise CellError("is a date")
    read_number(text, ".")


def _matching(pattern: str) -> Callable[[str], None]:
    def read(text: str) -> None:
        if not re.fullmatch(pattern, bare(text)):
            raise CellError("has another form")

    return read


_READERS: dict[str, Callable[[str], object]] = {
    "type": read_type,
    "call_put": read_call_put,
    "expiry_year": _matching("(20)?[0-9]{2}"),
    "expiry_day": _matching("[0-3]?[0-9]"),
    "underlying_isin": _matching("[A-Z]{2}[A-Z0-9]{9}[0-9]"),
    **dict.fromkeys(("expiry", *DAY_COLUMNS), read_date),
}
