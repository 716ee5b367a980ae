"""The form in which a finding is declared."""

from typing import NamedTuple

IN_MESSAGE = ""
"""As `at_desk`: each message of this code ends with the step that fits its case, so the desk adds none."""


class Entry(NamedTuple):
    code: str
    meaning: str
    remedy: str = ""
    """Empty for a code that is only ever a remark."""
    at_desk: str | None = None
    """What to do at the desk, where that is something else."""
