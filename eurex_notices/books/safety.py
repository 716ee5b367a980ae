"""Writing files for spreadsheets safely: text stays text, and a file is whole or not there."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

FORMULA_STARTS = "=+-@\t\r"
_SIGNED_NUMBER = re.compile(r"[-+]?[0-9.,' ]*")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def defused(text: str) -> str:
    """A CSV cell that a spreadsheet would run as a formula gets an apostrophe before it."""
    is_formula = text[:1] in FORMULA_STARTS or text.lstrip()[:1] in FORMULA_STARTS
    return "'" + text if is_formula and not _SIGNED_NUMBER.fullmatch(text.strip()) else text


def xml_safe(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def is_same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return False


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """The file appears under its name only once it is complete. Raises OSError."""
    path = path.resolve()
    if path.exists() and not path.is_file():
        raise OSError(0, "it is not an ordinary file")
    partial = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
