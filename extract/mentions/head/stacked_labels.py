"""A form whose text was taken column by column: a run of labels, and then their values, a line each."""

from collections.abc import Iterator

from extract.language.codes import code_list
from extract.language.tokens import Tokens

_KIND_OF_VALUE = {"issue_date": "date", "effective_date": "date", "isin": "isin"}
_FREE_TEXT = ("contact", "action", "company", "rules")
_MOST_LINES_OF_RULES = 5


def stacked_values(tokens: Tokens, places: dict[str, int]) -> dict[str, range]:
    """Where each stacked label's value stands. A stack counts only if every line is of the kind that its label asks."""
    found: dict[str, range] = {}
    stack: list[str] = []
    for label, place in places.items():
        stack.append(label)
        after = place + 1 + (place + 1 < len(tokens) and tokens[place + 1].text == ":")
        if after not in places.values():
            is_checkable = len(stack) > 1 and any(each not in _FREE_TEXT for each in stack[1:])
            found |= _paired(tokens, stack, list(_lines(tokens, after, len(stack)))) if is_checkable else {}
            stack = []
    return found


def _lines(tokens: Tokens, start: int, labels: int) -> Iterator[range]:
    for _ in range(labels + _MOST_LINES_OF_RULES):
        if start >= len(tokens) or not tokens[start].starts_line:
            return
        end = next((index for index in range(start + 1, len(tokens)) if tokens[index].starts_line), len(tokens))
        yield range(start, end)
        start = end


def _paired(tokens: Tokens, labels: list[str], lines: list[range]) -> dict[str, range]:
    values: dict[str, range] = {}
    for label, following in zip(labels, [*labels[1:], None], strict=True):
        if not lines or not _fits(label, tokens[lines[0].start : lines[0].stop]):
            return {}
        values[label] = lines.pop(0)
        while label == "rules" and following and lines and not _fits(following, tokens[lines[0].start : lines[0].stop]):
            values[label] = range(values[label].start, lines.pop(0).stop)
    return values


def _fits(label: str, line: Tokens) -> bool:
    if label in _KIND_OF_VALUE:
        return any(token.kind == _KIND_OF_VALUE[label] or token.has("to_be_announced") for token in line)
    is_all_codes = code_list(line, 0, expected=True)[1] == len(line)
    if label in _FREE_TEXT:
        return line[0].kind not in ("date", "isin") and not (is_all_codes and line[-1].is_code and label != "company")
    return is_all_codes
