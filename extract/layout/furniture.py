"""Leaves out what the stationery adds: address blocks, page numbers and running heads."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from extract.isin_shape import ISIN_SHAPE
from extract.layout.rows import Phrase, Row, pitch_between, without
from extract.layout.sheet import Sheet

_ADDRESS = re.compile(
    r"\+\d\d[\d\s()/-]{7}|\b\d{4,5} [A-ZÄÖÜ][a-zäöü]{3}|www\.|\w@\w|ARBN|HRB|(?:platz|stra(?:ß|ss|B)e|allee) \d"
    r"|(?i:postfach|postanschrift|mailing add?ress|p\.? ?o\.? box|(?:management|executive|supervisory) board"
    r"|geschäftsf|aufsichtsrat|vorstand|amtsgericht|registered office|sitz der)"
)
_CONTENT = re.compile(
    rf"\b{ISIN_SHAPE}\b"
    r"|\d[.,]\d\d|\b\d{1,2}\.? [A-Z][a-zä]+ \d{4}|[A-Z][a-z]+ \d{1,2}, \d{4}\b|\d/\d\d?/\d"
    r"|\b(?:Contact|Kontakt|ISIN|EUR|CHF|USD|GB[PXp])\b|(?i:circular|rundschreiben|corporate action|kapitalma)"
)
_PHONE = re.compile(r"\d\d-\d\d-\d{3}-[\d .,]*")
_PAGE_LABEL = re.compile(r"(?i)(?:page|seite) ?[\d|lI]+(?: ?(?:of|von|/) ?\d+)?")
_BARE_NUMBER = re.compile(r"[-–]? ?(\d+) ?(?:[-–]|(?:of|von|/|\|) ?\d+)?")
_SMALL_PRINT = 0.87
_LONGEST_ADDRESS_LINE = 9
_SHORTEST_STACK = 5
_SET_OFF = 1.7
_WIDER_THAN_A_LINE = 1.5
# Fractions of the page.
_HEAD, _FOOT, _SIDE, _MARGIN = 0.16, 0.78, 0.33, 0.1


def without_furniture(rows: list[Row], sheet: Sheet, number: int, seen_in_margins: set[str]) -> list[Row]:
    """`seen_in_margins` gathers the running heads and feet from page to page."""
    if not rows:
        return rows
    sizes = sorted(size for row in rows for phrase in row.phrases for size in [phrase.size] * len(phrase.pieces))
    small = _SMALL_PRINT * sizes[len(sizes) * 2 // 3]
    rows = without(rows, {*_side_addresses(rows, sheet.width, small), *_page_numbers(rows, sheet.height, number)})
    blocks = _blocks(rows)
    unwanted: set[Phrase] = set()
    for block in blocks:
        unwanted.update(_address(block, sheet.height, small))
    for block in blocks[:1] + blocks[1:][-1:]:
        if all(not _MARGIN < row.middle / sheet.height < 1 - _MARGIN for row in block) and len(block) < 3:
            phrases = [phrase for row in block for phrase in row.phrases]
            text = " ".join(phrase.text for phrase in phrases)
            if text in seen_in_margins and len(phrases) < 3:
                unwanted.update(phrases)
            seen_in_margins.add(text)
    return without(rows, unwanted)


def without_stationery(blocks: list[str]) -> list[str]:
    """Of the paragraphs in a Word file's header, footer or side box, those that say something of the notice."""
    blocks = [text for block in blocks if not _BARE_NUMBER.fullmatch(text := _PAGE_LABEL.sub("", block).strip(" \t|"))]
    is_address = sum(len(_ADDRESS.findall(block)) for block in blocks) > 1
    return [block for block in blocks if block and (not is_address or _says_something(block))]


def _blocks(rows: Sequence[Row]) -> list[list[Row]]:
    blocks = [list(rows[:1])] if rows else []
    for above, below in pairwise(rows):
        if pitch_between(above, below) > _SET_OFF:
            blocks.append([])
        blocks[-1].append(below)
    return blocks


def _page_numbers(rows: list[Row], height: float, number: int) -> Iterator[Phrase]:
    for row in rows:
        if not _HEAD < row.middle / height < 0.88:
            for phrase in row.phrases:
                bare = _BARE_NUMBER.fullmatch(phrase.text)
                is_alone = len(row.phrases) == 1 and not _MARGIN < row.middle / height < 1 - _MARGIN
                is_outermost = row is rows[0] or row is rows[-1]
                if _PAGE_LABEL.fullmatch(phrase.text) or (
                    bare and bare[1] == str(number) and is_alone and is_outermost
                ):
                    yield phrase


def _address(block: list[Row], height: float, small: float) -> list[Phrase]:
    """The part of a block at the head or foot of the page that is an address."""
    if block[-1].middle < _HEAD * height:
        phrases = [phrase for row in block for phrase in row.phrases if phrase.size < small]
    elif block[-1].middle > _FOOT * height:
        tail: list[Row] = []
        for row in reversed(block):
            if row.middle < _FOOT * height or any(map(_is_content, row.phrases)):
                break
            tail.append(row)
        is_whole = len(tail) == len(block)
        phrases = [phrase for row in tail for phrase in row.phrases if is_whole or phrase.size < small]
    else:
        return []
    is_small = all(phrase.size < small for phrase in phrases)
    phrases = [phrase for phrase in phrases if not _is_content(phrase)]
    return phrases if _address_signs(phrases) >= (2 if is_small else 3) else []


def _side_addresses(rows: list[Row], width: float, small: float) -> Iterator[Phrase]:
    phrases = [phrase for row in rows for phrase in row.phrases]
    at_right = [phrase for phrase in phrases if phrase.left > (1 - _SIDE) * width]
    at_left = [phrase for phrase in phrases if phrase.right < _SIDE * width]
    for side in (at_right, at_left):
        signs = [phrase for phrase in side if _ADDRESS.search(phrase.text)] if len(side) >= _SHORTEST_STACK else []
        if len(signs) < 3:
            continue
        left, right = min(sign.left for sign in signs), max(sign.right for sign in signs)
        size = max(sign.size for sign in signs)
        column = [
            phrase for phrase in side if phrase.left < right and phrase.right > left and phrase.size < 1.15 * size
        ]
        for stack in _stacks(column) if size < small else map(_until_address_ends, _stacks(column)):
            if _address_signs(stack) >= (2 if size < small else 3) and _stands_clear(stack, phrases):
                yield from (phrase for phrase in stack if not _is_content(phrase))


def _stacks(column: list[Phrase]) -> list[list[Phrase]]:
    stacks: list[list[Phrase]] = []
    for phrase in column:
        if not stacks or phrase.middle - stacks[-1][-1].middle > 4 * phrase.size:
            stacks.append([])
        stacks[-1].append(phrase)
    return stacks


def _until_address_ends(stack: list[Phrase]) -> list[Phrase]:
    """In the size of the text, an address may be followed by short lines of that text."""
    last_sign = max((index for index, phrase in enumerate(stack) if _ADDRESS.search(phrase.text)), default=0)
    for index in range(last_sign + 1, len(stack)):
        if stack[index].middle - stack[index - 1].middle > _WIDER_THAN_A_LINE * stack[index].size:
            return stack[:index]
    return stack


def _stands_clear(stack: list[Phrase], phrases: list[Phrase]) -> bool:
    """Whether the stack is a column of its own: no other text runs through it, and it is no part of a footer."""
    left, right = min(phrase.left for phrase in stack), max(phrase.right for phrase in stack)
    beside = [other for other in phrases if stack[0].middle <= other.middle <= stack[-1].middle and other not in stack]
    return (
        _address_signs(beside) < 3
        and not any(other.left < right and other.right > left for other in beside)
        and len(stack) >= _SHORTEST_STACK
    )


def _address_signs(phrases: Sequence[Phrase]) -> int:
    return sum(len(_ADDRESS.findall(phrase.text)) for phrase in phrases)


def _is_content(phrase: Phrase) -> bool:
    return _says_something(phrase.text)


def _says_something(text: str) -> bool:
    words = text.count(" ") + 1
    is_sentence = words > _LONGEST_ADDRESS_LINE or (words > 4 and text.endswith("."))
    return bool(_CONTENT.search(_PHONE.sub("", text))) or (is_sentence and len(_ADDRESS.findall(text)) < 2)
