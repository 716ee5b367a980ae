"""One row of a result, as its readers pass it on."""

from dataclasses import dataclass

from extract.language.tokens import Token

VERSIONS = ("version_before", "version_after")
FIGURES = ("before", "after", "strike", "amount")
CELLS = (*FIGURES[:2], *VERSIONS, "expiry", "strike", "call_put", "amount")
IN_COLUMNS = "result.in_columns"
"""The rule of a row that was read under a heading for each column."""


@dataclass(frozen=True)
class ResultRow:
    list: str
    """payment, price, series or size; empty until arithmetic or a heading tells."""
    cells: dict[str, Token]
    place: Token
    lepo: bool = False
    products: tuple[Token, ...] = ()
    unknown: tuple[Token, ...] = ()
    """What stands in a column whose heading is in no vocabulary, or in an unknown word's place before the row."""

    @property
    def held(self) -> tuple[Token, ...]:
        return (*self.cells.values(), *self.products)

    @property
    def takes_labels(self) -> bool:
        """The rules for strikes and payments read the whole row themselves."""
        return self.list not in ("series", "payment")
