"""Finds the characters of a digital page that a line runs through."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from extract.document import Doubt
from extract.layout.sheet import Piece, Rule, Sheet
from extract.layout.strikes import say_what_is_struck, take_out
from extract.pdf.drawings import Drawings, Stroke, shows
from extract.pdf.glyphs import Glyphs

_CROSSED = Doubt("pen_mark", "warning", "A line runs through this, which may strike it out. Compare with the page.")
# From the top of a line of type, in its height. The baseline is at 0.78, and small letters begin at 0.33.
_HIGHEST, _LOWEST = 0.3, 0.69
# In line heights: how far a strike may reach beyond its words.
_OVERHANG = 1.5


def without_struck(sheet: Sheet, drawings: Drawings, glyphs: Glyphs) -> None:
    strikes: dict[Piece, list[Rule]] = defaultdict(list)
    for stroke, crossed in _crossings(sheet.pieces, drawings.strokes):
        reach = _OVERHANG * crossed[0].size
        left, right = min(piece.left for piece in crossed), max(piece.right for piece in crossed)
        is_level = abs(stroke.start[1] - stroke.end[1]) < 0.15 * crossed[0].size
        for piece in crossed:
            if is_level and left - reach < stroke.start[0] and stroke.end[0] < right + reach:
                strikes[piece].append(Rule(stroke.middle, stroke.start[0], stroke.end[0]))
            else:
                piece.doubt(piece.word.doubt or _CROSSED)
    if not strikes:
        return
    indexes = [index for index, char in enumerate(glyphs.text) if not char.isspace()]
    places = sorted(zip(*glyphs.origins(indexes)[::-1], glyphs.right_edges(indexes), strict=True))
    pieces, struck = [], set()
    for piece in sheet.pieces:
        for part, is_struck in _parts(piece, strikes[piece], places) if piece in strikes else [(piece, False)]:
            pieces.append(part)
            struck.update([part] if is_struck else [])
    sheet.pieces = pieces
    lines = {rule for rules in strikes.values() for rule in rules}
    sheet.level_rules = [rule for rule in sheet.level_rules if rule not in lines]
    say_what_is_struck(sheet, struck)
    take_out(sheet, struck)


def _crossings(pieces: list[Piece], strokes: list[Stroke]) -> Iterator[tuple[Stroke, list[Piece]]]:
    if not strokes:
        return
    lines: dict[tuple[float, float], list[Piece]] = defaultdict(list)
    for piece in pieces:
        lines[piece.top, piece.bottom].append(piece)
    strokes = sorted(strokes, key=lambda stroke: stroke.middle)
    heights = [stroke.middle for stroke in strokes]
    crossed: dict[Stroke, list[Piece]] = defaultdict(list)
    for (top, bottom), line in lines.items():
        first, last = (bisect_left(heights, top + share * (bottom - top)) for share in (_HIGHEST, _LOWEST))
        for stroke in strokes[first:last]:
            start, end = stroke.start[0] + 0.1 * (bottom - top), stroke.end[0] - 0.1 * (bottom - top)
            crossed[stroke] += (piece for piece in line if piece.left < end and start < piece.right)
    yield from ((stroke, words) for stroke, words in crossed.items() if words and shows(stroke))


def _parts(piece: Piece, rules: list[Rule], places: list[tuple[float, float, float]]) -> Iterator[tuple[Piece, bool]]:
    """A tracked change joins the old figure and the new in one word. `places`: baseline, left and right."""
    text, width = piece.word.text, piece.right - piece.left
    line = places[bisect_left(places, (piece.middle,)) : bisect_left(places, (piece.bottom,))]
    spans = sorted((left, right) for _, left, right in line if piece.left < (left + right) / 2 < piece.right)
    if len(spans) != len(text):  # It has a ligature, or was mended.
        spans = [
            (piece.left + width * i / len(text), piece.left + width * (i + 1) / len(text)) for i in range(len(text))
        ]
    are_struck = [any(rule.start < (left + right) / 2 < rule.end for rule in rules) for left, right in spans]
    box = piece.word.box
    for is_struck, group in groupby(range(len(text)), are_struck.__getitem__):
        run = list(group)
        left, right = spans[run[0]][0], spans[run[-1]][1]
        start, end = (box.left + (x - piece.left) / width * (box.right - box.left) for x in (left, right))
        word = piece.word._replace(text=text[run[0] : run[-1] + 1], box=box._replace(left=start, right=end))
        yield replace(piece, word=word, left=left, right=right), is_struck
