"""What a mail or archive holds, and the count that keeps it within the limits."""

import re
import unicodedata
from dataclasses import dataclass

from extract.errors import LimitExceededError
from extract.limits import MAX_MEMBERS, MAX_NESTING, MAX_UNPACKED_BYTES

_REMEDY = "save the notices out of it"

_LONGEST_LABEL = 150


@dataclass(frozen=True)
class Member:
    name: str
    data: bytes = b""
    within: tuple[str, ...] = ()
    """The mails, archives and folders around it, outermost first, in words."""
    subject: str | None = None
    """Set where this is the text of a mail and no file."""
    failure: str | None = None
    """Why its bytes could not be had."""

    @property
    def suffix(self) -> str:
        return "." + self.name.rpartition(".")[2].lower() if "." in self.name else ""

    @property
    def place(self) -> str:
        return " > ".join((*self.within, self.name))


def label(text: str) -> str:
    """A name or subject as one short line that can be printed and stored."""
    line = "".join(char if char.isprintable() else " " for char in unicodedata.normalize("NFC", text[:2000]))
    line = " ".join(line.split())
    half = _LONGEST_LABEL // 2
    return line if len(line) <= _LONGEST_LABEL else f"{line[:half]}...{line[-half:]}"


def file_name(name: str) -> str:
    return label(re.split(r"[/\\]", name)[-1]) or "unnamed"


def mail_label(subject: str, sender: str, sent: str) -> str:
    words = f'mail "{label(subject)}"' if subject.strip() else "mail"
    return words + (f" from {label(sender)}" if sender.strip() else "") + (f" of {sent}" if sent else "")


class Allowance:
    """Shared by all levels, so that nesting multiplies no limit."""

    def __init__(self) -> None:
        self._members = 0
        self._bytes = 0

    def count(self, members: int = 1) -> None:
        self._members += members
        if self._members > MAX_MEMBERS:
            raise LimitExceededError(f"it holds more files and parts than the limit of {MAX_MEMBERS:,}; {_REMEDY}")

    def spend(self, size: int) -> None:
        self._bytes += size
        if self._bytes > MAX_UNPACKED_BYTES:
            raise LimitExceededError(
                f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB; {_REMEDY}"
            )

    @staticmethod
    def check_depth(depth: int) -> None:
        if depth > MAX_NESTING:
            raise LimitExceededError(
                f"its mails and archives are nested deeper than the limit of {MAX_NESTING}; {_REMEDY}"
            )
