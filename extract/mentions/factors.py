"""Printed R-factors and exchange rates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from extract.mentions.sentences import Sentence
from extract.mentions.standing import Standing, standing
from extract.mentions.tokens import Token, Tokens, at

_OPERATORS = ("/", "+", "x", "×", "−", "(", ")")
_PRECISE = 6


@dataclass(frozen=True)
class FigureMention:
    figure: Token
    standing: Standing


def read_r_factors(sentences: Sequence[Sentence]) -> Iterator[FigureMention]:
    """A figure that follows its label directly, or ends a calculation, or has the many decimals of a factor."""
    carried = in_result = False
    for sentence in sentences:
        tokens = sentence.tokens
        in_result |= sentence.has("result")
        label = -1 if carried else None
        for index, token in enumerate(tokens):
            if token.has("r_factor") or token.text == "R":
                label = index
            elif token.has(
                "amount.closing_price", "size", "exchange_rate", "series", "composition"
            ) and not _in_formula(tokens, index):
                label = None
            elif token.kind == "number" and label is not None and _is_factor(tokens, label, index):
                status = standing(sentence, index, index + 1)
                yield FigureMention(token, replace(status, revised=True) if in_result else status)
                label = None
        carried = label is not None and label >= len(tokens) - 4 and label >= 0


def _in_formula(tokens: Tokens, index: int) -> bool:
    return at(tokens, index - 1).text in (*_OPERATORS, "=") or at(tokens, index - 1).has("function")


def _is_factor(tokens: Tokens, label: int, index: int) -> bool:
    figure, before, after = tokens[index], at(tokens, index - 1), at(tokens, index + 1)
    decimals = 0 if figure.text.isalnum() else len(figure.text.replace(",", ".").rpartition(".")[2])
    is_minus = (after.kind == "bullet" and not after.starts_line and at(tokens, index + 2).kind != "word") or (
        "*" in after.gap + figure.gap and decimals < _PRECISE
    )
    continues = after.text in _OPERATORS[:5] or (after.text == ":" and at(tokens, index + 2).kind == "number")
    if continues or is_minus or before.text in _OPERATORS[:5] or after.kind == "arrow" or after.has("share", "new"):
        return False
    if decimals >= _PRECISE:
        return True
    between = [token for token in tokens[label + 1 : index] if token.text not in ("(", "R", ")")]
    direct = label >= 0 and all(token.has("of") or token.text in (":", "=") for token in between)
    is_numbered_heading = not decimals and (
        (after.text == "." and at(tokens, index + 2).text[:1].isupper() and not between)
        or tokens[label].tagged("method")
    )
    ends_calculation = before.text == "=" and decimals > 0 and after.text != ")"
    return ends_calculation or (direct and not is_numbered_heading and (decimals > 0 or not after.text[:1].islower()))


def read_exchange_rates(sentences: Sequence[Sentence]) -> Iterator[FigureMention]:
    for sentence in sentences:
        for label, token in enumerate(sentence.tokens):
            if token.has("exchange_rate"):
                for index, figure in enumerate(sentence.after(label, 8), label + 1):
                    if figure.kind == "number" and not figure.text.isdigit():
                        yield FigureMention(figure, standing(sentence, index, index + 1))
                        break
