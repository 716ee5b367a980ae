"""Cells that point to another: a ditto mark to the one above, and `unchanged` to the old one beside it."""

import re
from collections.abc import Sequence

from extract.mentions.tables.headings import Column, Layout, Row

_AS_ABOVE = re.compile(
    r"""[-–]?\s?(?:["„“”″〃]{1,2}|''|,,)\s?[-–]?|ditto|dito|dto\.?|do\.|idem|(?:same )?as above|wie oben|s\.\s?o\.""",
    re.IGNORECASE,
)
_AS_BEFORE = re.compile(
    r"\(?(?:(?:remains )?unchanged|no change|same|(?:bleibt )?unverändert|keine änderung|wie bisher)\)?", re.IGNORECASE
)


def repeated_cells(layout: Layout, printed: Sequence[str], row: Row, above: Row) -> Row:
    """What such cells stand for. `printed` is the text of each cell, since quotation marks are no tokens."""
    found: Row = {}
    for column, text in zip(layout, printed, strict=False):
        if _AS_ABOVE.fullmatch(text.strip()) and column in above:
            found[column] = above[column]
    for column, text in zip(layout, printed, strict=False):
        old = found.get(Column(column.content, "old")) or row.get(Column(column.content, "old"))
        if _AS_BEFORE.fullmatch(text.strip()) and column.age == "new" and old:
            found[column] = old
    return found
