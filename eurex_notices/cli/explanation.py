"""`parse --explain` in the terminal."""

from collections.abc import Iterable
from itertools import groupby

from rich.console import Console
from rich.padding import Padding

from eurex_notices.cli.notice_summary import plain
from eurex_notices.explaining import Explanation, Line

_LONGEST_QUOTE = 70
_MOST_ROWS = 3


def print_explanation(console: Console, explanation: Explanation) -> None:
    for heading, group in groupby(explanation.candidates, key=_heading):
        lines = shown = list(group)
        if heading.startswith("/published"):
            shown = sorted(lines, key=lambda line: line.span or (0, 0))[:_MOST_ROWS]
        _print(console, heading, shown)
        if hidden := len(lines) - len(shown):
            console.print(plain(f"  … and {hidden} more; --json lists them all.", "dim"))
    if explanation.figures:
        _print(console, "\nOther figures, codes and dates", explanation.figures)
    if explanation.sentences:
        _print(console, "\nSentences", explanation.sentences)
    console.print()


def _heading(line: Line) -> str:
    path = line.path or ""
    return path.rpartition("/")[0] if path.startswith("/published") else path


def _print(console: Console, heading: str, lines: Iterable[Line]) -> None:
    console.print(plain(heading, "bold"))
    for line in lines:
        value = f" as {line.value}" if line.value and line.value != line.raw else ""
        source = ", ".join(filter(None, [line.rule, "" if line.weight is None else f"weight {line.weight:g}"]))
        style = "" if line.outcome.startswith("won") else "yellow" if line.outcome.startswith("unread") else "dim"
        text = plain(f"“{line.raw[:_LONGEST_QUOTE]}”{value}: {line.outcome}", style)
        console.print(Padding(text + plain(f"  [{source}]" if source else "", "dim"), (0, 0, 0, 2), expand=False))
