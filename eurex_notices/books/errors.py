"""What goes wrong with books. Each message is one line that names the cause."""


class BookError(Exception):
    """A book cannot be read, or an adjusted one cannot be written."""


class ColumnQuestionError(BookError):
    """An unknown column looks like one that the adjustment changes. `columns=` of `read_book` answers this."""

    def __init__(self, column: str, heading: str) -> None:
        super().__init__(column, heading)
        self.column, self.heading = column, heading

    def __str__(self) -> str:
        name, heading = self.column, self.heading[:60]
        return (
            f'is the column {heading!r} the {name.replace("_", " ")}? If so, give --column "{name}={heading}"; '
            f"if the book has none, give --column {name}="
        )


class CellError(ValueError):
    """One cell's text is unreadable or ambiguous. The book adds its row and column."""


class AmbiguousCellError(CellError):
    """The text has two readings, and nothing else in the book decides between them."""


class ErrorValueError(CellError):
    """The cell holds #N/A or the like, so what it should hold is unknown."""


def column_letter(index: int) -> str:
    """A, B, ... Z, AA, as a spreadsheet shows it. `index` counts from 0."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
