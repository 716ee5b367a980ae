"""Table rows → changes of reference data."""

from collections.abc import Iterator

from extract.language.tokens import Token, join
from extract.mentions.gather import Mentions
from extract.mentions.tables.headings import Column, Row
from normalize.ledger import Ledger
from normalize.schema import ReferenceChange
from normalize.values.codes import Codes
from normalize.values.identifiers import Isins
from normalize.values.names import record_name

Cells = dict[str, Token]


def table_cells(mentions: Mentions) -> list[Cells]:
    """One for each product, keyed by the fields of a ReferenceChange."""
    return [cells for row in mentions.tables.rows for cells in _cells(row)]


def _cells(row: Row) -> Iterator[Cells]:
    count = max(len(cell) for column, cell in row.items() if column.content == "code")
    for position in range(count):
        cells: Cells = {}
        for column, cell in row.items():
            if column.content == "other" or not cell:
                continue
            for age in _ages(column):
                index = min(position, len(cell) - 1) if column.content == "code" else -(age == "new")
                cells.setdefault(f"{column.content}_{age}", join(cell) if column.content == "name" else cell[index])
        yield cells


def _ages(column: Column) -> tuple[str, ...]:
    if column.age in ("old", "new"):
        return (column.age,)
    return ("new",) if column.content == "name" and column.age is None else ("old", "new")


def read_reference_changes(
    rows: list[Cells], unread: list[Token], isins: Isins, codes: Codes, ledger: Ledger
) -> tuple[ReferenceChange, ...]:
    changes: list[ReferenceChange] = []
    seen = set()
    for cells in rows:
        printed = tuple((name, token.text) for name, token in cells.items())
        if printed in seen:
            continue
        seen.add(printed)
        values = {}
        for name, token in cells.items():
            path = f"/reference_changes/{len(changes)}/{name}"
            if name.startswith("name"):
                values[name] = record_name(ledger, path, token)
            else:
                values[name] = (codes if name.startswith("code") else isins).record(path, token)
        changes.append(ReferenceChange(**values))
    for token in unread[:5]:
        ledger.warn(
            "unread_row",
            "/reference_changes",
            f"The table row with “{ledger.raw(token)}” fits no heading and was not read.",
        )
    return tuple(changes)
