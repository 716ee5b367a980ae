"""Writes a stacked fraction on one line, so that its numerator is not taken for the result."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from extract.document import Box, Word
from extract.layout.sheet import Piece, Rule, Sheet, text_of

_LEAD = re.compile(r"(?i)(?:[=+×*·(−–-]|\bx|\bR|fa[ck]tors?\)?)\s*:?$")
_TYPED_BAR = re.compile(r"[-_–—─]{4,}")
_TYPED_FRACTION = re.compile(
    rf"(?m)^(?P<above>.{{0,200}}\S) *\n\n?(?P<lead>.{{1,40}}=)"
    rf"[ \t]*+{_TYPED_BAR.pattern}+(?P<rest>.*)\n\n?(?P<below>.*\S)"
)
_TABLED_FRACTION = re.compile(
    r"(?m)^(?P<lead>[^\t\n]{1,40}=) ?\t(?P<above>[^\t\n]+)(?P<rest>.*)\n\t(?P<below>[^\t\n]+)\t*$"
)
_TOUCH = 2.5
# In line heights.
_ABOVE_OR_BELOW, _OVERHANG, _BESIDE = 1.25, 0.6, 0.75
_MOST_BARS = 200


def leads_to_fraction(text: str) -> bool:
    return _LEAD.search(text) is not None


def in_line(above: Sequence[str], below: Sequence[str]) -> list[str]:
    return [*_bracketed(above), "/", *_bracketed(below)]


def _bracketed(words: Sequence[str]) -> list[str]:
    text = " ".join(words)
    return (f"({text})" if re.search(r"\s|.[-+−/×*]", text) else text).split()


def with_typed_fractions_in_line(text: str) -> str:
    """Three lines of a text with dashes for the bar, or two rows of a table."""

    def written(found: re.Match[str]) -> str:
        lead, above, below, rest = (found[name].split() for name in ("lead", "above", "below", "rest"))
        return " ".join([*lead, *in_line(above, below), *rest])

    text = _TABLED_FRACTION.sub(written, text) if "=\t" in text.replace("= ", "=") else text
    return _TYPED_FRACTION.sub(written, text) if _TYPED_BAR.search(text) else text


def with_fractions_in_line(sheet: Sheet) -> Sheet:
    """Its rulings are merged ones."""
    typed = [piece for piece in sheet.pieces if piece.word.text[0] in "-_–—─" and _TYPED_BAR.fullmatch(piece.word.text)]
    bars: list[tuple[Rule, Piece | None]] = [(Rule(piece.middle, piece.left, piece.right), piece) for piece in typed]
    bars += [(rule, None) for rule in sheet.level_rules[:_MOST_BARS] if not _is_border(rule, sheet.upright_rules)]
    for bar, dashes in sorted(bars[:_MOST_BARS], key=lambda pair: pair[0].start):
        near = [
            p for p in sheet.pieces if abs(p.top + p.bottom - 2 * bar.at) < 2 * _ABOVE_OR_BELOW * (p.bottom - p.top)
        ]
        near = sorted((piece for piece in near if piece is not dashes), key=lambda piece: piece.left)
        if line := _formula(bar, near):
            gone = {*line[0], dashes}
            pieces = [piece for piece in sheet.pieces if piece not in gone] + line[1]
            sheet = replace(sheet, pieces=pieces, level_rules=[rule for rule in sheet.level_rules if rule != bar])
    return sheet


def _is_border(rule: Rule, walls: Sequence[Rule]) -> bool:
    return any(
        wall.start - _TOUCH < rule.at < wall.end + _TOUCH and rule.start - _TOUCH < wall.at < rule.end + _TOUCH
        for wall in walls
    )


def _formula(bar: Rule, near: list[Piece]) -> tuple[list[Piece], list[Piece]] | None:
    """The pieces that go, and those that take their place."""
    over = [piece for piece in near if piece.left < bar.end - 1 and piece.right > bar.start + 1]
    above, below = [p for p in over if p.middle < bar.at], [p for p in over if p.middle >= bar.at]
    if not (_fits(above, bar) and _fits(below, bar)):
        return None
    top, bottom = above[0].middle - 1, below[0].middle + 1
    before = [piece for piece in near if piece.right <= bar.start + 1 and top < piece.middle < bottom]
    level = [piece for piece in before if abs(piece.middle - before[-1].middle) < piece.size / 3]
    # Level with a row, it may be the label of a table's line.
    is_centred = bool(level) and top + level[-1].size / 4 < level[-1].middle < bottom - level[-1].size / 4
    if not level or not (leads_to_fraction(text_of(level)) if is_centred else level[-1].word.text.endswith("=")):
        return None
    texts = in_line(*([piece.word.text for piece in side] for side in (above, below)))
    words = [*(p.word for p in above), Word("/", Box.around(p.word.box for p in over)), *(p.word for p in below)]
    last = level[-1]
    start = min(bar.start, last.right + last.size / 4) if last.word.text[-1] in "=+×*x-−(" else bar.start
    step = (bar.end - start) / len(words)
    return over, [
        Piece(word._replace(text=text), start + index * step, last.top, start + (index + 1) * step, last.bottom)
        for index, (word, text) in enumerate(zip(words, texts, strict=True))
    ]


def _fits(side: list[Piece], bar: Rule) -> bool:
    """One phrase that keeps within the bar."""
    if not side:
        return False
    size = side[0].size
    is_phrase = all(after.left - before.right < _BESIDE * size for before, after in pairwise(side))
    return is_phrase and side[0].left > bar.start - _OVERHANG * size and side[-1].right < bar.end + _OVERHANG * size
