"""Text for the terminal that cannot steer it."""

import sys
from typing import NoReturn

import typer


def printable(text: str) -> str:
    """One line, without control characters or any that the terminal's encoding lacks."""
    text = "".join(char if char.isprintable() else " " if char.isspace() else "?" for char in text)
    encoding = sys.stdout.encoding or "utf-8"
    return text if encoding == "utf-8" else text.replace("×", "x").encode(encoding, "replace").decode(encoding)


def fail(message: str) -> NoReturn:
    print(printable(message), file=sys.stderr)
    raise typer.Exit(1)
