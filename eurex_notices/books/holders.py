"""The columns that name a position's holder: by their headings, or because they tell otherwise equal rows apart."""

import re
from collections.abc import Sequence

from eurex_notices.books.book import Book
from eurex_notices.books.column_contents import are_days, bears_out
from eurex_notices.books.headings import OF_ONE_LOT, REMARK, UNRELATED_FIGURE
from eurex_notices.books.held_rows import HeldRow, grouped
from eurex_notices.books.words import simplified


def headed_holders(book: Book) -> list[int]:
    """Of the columns headed like a holder, those that say more than the ones before. An account's name does not."""
    columns = book.holder_columns
    if "account" in book.names.named:
        return columns
    columns = [i for i in columns if i == book.columns.get("account") or not _holds_amounts(book, i)]
    if len(columns) < 2:
        return columns
    combinations = {tuple([cells[i].strip() for i in columns]) for _, cells in book.rows() if book.code(cells)}
    kept = [0] if "account" in book.columns else []
    for place in range(len(kept), len(columns)):
        told = {tuple(names[i] for i in kept) for names in combinations}
        if len({tuple(names[i] for i in (*kept, place)) for names in combinations}) > len(told):
            kept.append(place)
    return [columns[place] for place in kept or [0]]


def possible_holders(book: Book) -> list[int]:
    """The unknown columns that could name one. Those of words come first, and then those of fewer values."""
    if "account" in book.names.named:
        return []
    # Where the book has no column for the expiry, only a series' name tells two apart.
    names = [] if {"expiry", "expiry_month"} & book.columns.keys() else book.symbols
    names = [*names, *(i for i in book.symbols if simplified(book.headings[i]) == "name" and i not in names)]
    found = [index for index in (*book.unknown_columns, *names) if not _belongs_to_lot(book, index)]
    return sorted(found, key=lambda index: (bears_out("position", book.sample(index)), len(book.sample(index))))


def _holds_amounts(book: Book, index: int) -> bool:
    cells = book.sample(index)
    return bears_out("position", cells) and any(re.search(r"^[-(]|[.,][0-9]{1,2}$|[.,][0-9]{4,}$", c) for c in cells)


def _belongs_to_lot(book: Book, index: int) -> bool:
    heading, cells = simplified(book.headings[index]), book.sample(index)
    is_figure = bool(cells) and bears_out("position", cells)
    return bool(
        OF_ONE_LOT.search(heading)
        or (REMARK.search(heading) and book.holder_columns)
        or (is_figure and (UNRELATED_FIGURE.search(heading) or book.names.meaning(book.headings[index])[0]))
        or (is_figure and re.search("pri?ce?|preis|kurs", heading))
        or _holds_amounts(book, index)
        or are_days(cells)
    )


def telling_apart(groups: Sequence[list[HeldRow]], candidates: Sequence[int]) -> dict[int, list[HeldRow]]:
    """Each group is one series of one holder, as far as is known. Gives the columns that split some, with the rows."""
    found: dict[int, list[HeldRow]] = {}
    for index in candidates:
        parts = [grouped(rows, [index]) for rows in groups if rows[1:]]
        if split := [row for part in parts if part[1:] for rows in part for row in rows]:
            found[index] = split
            groups = [rows for part in parts for rows in part]
    return found
