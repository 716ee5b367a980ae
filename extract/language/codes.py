"""Lists of product codes, such as `VVU, VVU1/2/4/5`."""

import re
from collections.abc import Iterator

from extract.language.tokens import Token, Tokens, at

_DAMAGED_CODE = re.compile(r"[A-Za-z\d]{2,5}")
_LONGEST_REMARK = 3
_SHORTHAND = re.compile(r"\d(?:,\d)*")


def could_be_code(token: Token) -> bool:
    """Where a code is expected, also what OCR makes of one (`lPEU`) and what is elsewhere a word (`SIX`)."""
    if token.kind not in ("word", "number", "expiry") or not _DAMAGED_CODE.fullmatch(token.text):
        return False
    return sum(char.isupper() or char.isdigit() for char in token.text) >= 2 and not token.text.isdigit()


def with_codes_in_full(words: Tokens) -> Iterator[Token]:
    """`VVU1/2/4` and `DBW1,2,4` are three codes each."""
    code = None
    for index, word in enumerate(words):
        if code and _is_shorthand(words, index):
            stem = code.text[:-1] if code.text[-1].isdigit() or len(code.text) > 3 else code.text
            for position, digit in enumerate(word.text.split(",")):
                yield from [Token("mark", ",", code.start, word.end, "")] if position else ()
                yield Token("word", stem + digit, code.start, word.end, "" if position else word.gap)
        else:
            code = word if word.is_code else code if word.text in ("/", ",") else None
            yield word


def _is_shorthand(words: Tokens, index: int) -> bool:
    before, word, after = words[index - 1], words[index], at(words, index + 1)
    opens_a_clause = before.text == "," and word.gap and after.kind == "word" and not after.starts_line
    is_short = before.text in ("/", ",") and _SHORTHAND.fullmatch(word.text) and not word.starts_line
    return bool(is_short and not opens_a_clause)


def code_lists(tokens: Tokens) -> Iterator[tuple[list[Token], int, int]]:
    """Each list of codes, with its start and end."""
    end = 0
    for start, token in enumerate(tokens):
        if start >= end and token.is_code:
            codes, end = code_list(tokens, start)
            yield codes, start, end


def code_list(tokens: Tokens, start: int, *, expected: bool = False) -> tuple[list[Token], int]:
    """The codes listed from `start` on, and the index after them."""
    codes: list[Token] = []
    index = end = start
    while True:
        token = at(tokens, index)
        if token.is_code or (expected and could_be_code(token) and not token.has("label.isin")):
            codes.append(token)
        else:
            return codes, end
        end = _after_remark(tokens, index + 1) if expected else index + 1
        index = end
        while at(tokens, index).text in ("/", ",", ";", "&") or at(tokens, index).has("and", "on_top"):
            index += 1 + (tokens[index].text == "bzw" and at(tokens, index + 1).text == ".")
        if index == end and not expected:
            return codes, end


def _after_remark(tokens: Tokens, start: int) -> int:
    """`VLDE (European)`. A bracket with more than a few words, or with a code, is no mere remark."""
    inside = tokens[start + 1 : start + 2 + _LONGEST_REMARK] if at(tokens, start).text == "(" else ()
    length = next((index for index, token in enumerate(inside) if token.text == ")"), None)
    is_remark = length and not any(token.is_code or token.has("negation", "not_adjusted") for token in inside[:length])
    return start + 2 + length if length and is_remark else start
