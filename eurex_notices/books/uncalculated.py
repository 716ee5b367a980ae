"""Formulas that a program wrote into a workbook, and that no spreadsheet has calculated since."""

from collections.abc import Collection, Iterator

from eurex_notices.books.errors import BookError, column_letter
from eurex_notices.books.product_codes import TOTAL
from eurex_notices.books.table import Table
from normalize.schema import Finding

_REMEDY = "open the workbook in a spreadsheet program and save it, or have it written with values"


def check_formulas(table: Table, product: int, needed: Collection[int]) -> Iterator[Finding]:
    """Raises BookError for one in a needed column."""
    if not table.uncalculated:
        return
    # A total's row holds no position, so its sums do not matter.
    totals = {
        number
        for number, row in enumerate(table.body(), table.header_row + 1)
        if TOTAL.search("".join(row[product : product + 1]) or " ".join(row))
    } - {row for row, index in table.uncalculated if index == product}
    cells = [(row, index) for row, index in table.uncalculated if row > table.header_row and row not in totals]
    for row, index in cells:
        if index in needed:
            place = f"cell {column_letter(index)}{row} ({table.headings[index].strip()})"
            raise BookError(f"{place} holds a formula that was never calculated; {_REMEDY}")
    if cells:
        place = f"{column_letter(cells[0][1])}{cells[0][0]}"
        message = f"Formulas that were never calculated, first in cell {place}, are copied as empty or 0; {_REMEDY}."
        yield Finding(code="uncalculated_formulas", severity="warning", message=message)
