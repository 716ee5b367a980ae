"""A message as it leaves the desk, and why it may not have arrived."""

from dataclasses import dataclass

ANSWER_SECONDS = 30.0
"""How long a receiver may take. One that is merely slow has the message, and would get it again."""


@dataclass(frozen=True)
class Message:
    id: str
    """The same at every try, so that a receiver can tell a repeat."""
    title: str
    body: str
    link: str


@dataclass(frozen=True)
class Failure:
    reason: str
    may_have_arrived: bool = False
