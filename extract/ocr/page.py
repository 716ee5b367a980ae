"""From the image of a page to its words and rulings."""

import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np
from PIL.Image import Image

from extract.document import Doubt, Word
from extract.layout.asides import set_aside
from extract.layout.sheet import BULLET, Piece, Rect, Rule, Sheet, line_of_type, text_of
from extract.layout.strikes import take_out, tell_nearest
from extract.layout.upright import Upright, level_headings
from extract.ocr.accents import with_accents
from extract.ocr.cleaning import Straightened, straighten
from extract.ocr.engines import Engine, OcrFailedError, choose_engine
from extract.ocr.legibility import legible, without_drawings
from extract.ocr.marks import Bounds, lift_marks, with_strokes_doubted, without_footnote_marks
from extract.ocr.names import with_names_checked
from extract.ocr.pixels import Pixels
from extract.ocr.rereading import reread
from extract.ocr.rulings import Rulings, lift_rulings
from extract.ocr.slanted import read_slanted, split_off_slanted
from extract.ocr.strips import Cut, Strip, find_strips, split_off_marks
from extract.ocr.upright import UprightWord, lift_upright
from extract.ocr.words import Reader, ScanWord, confidence_of, first_cut, language_of
from extract.options import ReadOptions
from extract.struck import UNREPLACED

_SAMPLE_STRIPS = 3
# In letters.
_A_LINE = 20
# Tesseract's confidence, from 0 to 100.
_SURELY_UPRIGHT, _MAYBE_UPRIGHT = 75, 55
# A scan's stated resolution is often missing or wrong, so its body text is taken to be of this size.
_BODY_POINTS = 10
_CAP_HEIGHT, _X_HEIGHT = 0.71, 0.52
_STRUCK = Doubt(UNREPLACED, "warning", "Something is struck out beside this, and was left out. Compare with the page.")
_TALL = re.compile(r"[A-ZÄÖÜ\dbdfhiklßäöü/()]")


@dataclass(frozen=True, slots=True)
class _Attempt:
    """The page one way up, with its longest lines read."""

    page: Straightened
    rulings: Rulings
    reader: Reader
    cut: Cut
    strips: list[Strip]
    sample: list[list[ScanWord]]
    slanted: list[Strip]
    marks: list[ScanWord]
    strikes: list[Rule]
    touched: list[Bounds]
    """Where a pen has crossed the print."""
    headings: list[UprightWord]


def read_image(image: Image, options: ReadOptions, *, is_level: bool = False) -> Sheet:
    """`is_level`: it is known to stand upright and straight."""
    engine = choose_engine(options.ocr_engine)
    deadline = time.monotonic() + options.page_timeout
    try:
        attempt = _best_way_up(np.asarray(image), is_level, engine, deadline)
        return _read(attempt) if attempt else Sheet(*image.size, ocr=True)
    except TimeoutError:
        return Sheet(*image.size, ocr=True, failure=f"OCR took longer than {options.page_timeout:g} seconds")
    except OcrFailedError as error:
        return Sheet(*image.size, ocr=True, failure=str(error))


def _best_way_up(scan: Pixels, is_level: bool, engine: Engine, deadline: float) -> _Attempt | None:
    attempts: list[_Attempt] = []
    for crosswise in (False, True):
        if (page := straighten(scan, is_level=is_level, crosswise=crosswise)) is None:
            return None
        attempts.append(_attempt(page, engine, deadline))
        if not is_level and confidence_of(attempts[-1].sample) < _SURELY_UPRIGHT:
            attempts.append(_attempt(page.upside_down(), engine, deadline))
        best = max(attempts, key=_legible_letters)
        if is_level or (confidence_of(best.sample) > _MAYBE_UPRIGHT and _legible_letters(best) > _A_LINE):
            break
    return best


def _legible_letters(attempt: _Attempt) -> float:
    return sum(len(word.text) * (word.confidence / 100) ** 3 for line in attempt.sample for word in line)


def _read(attempt: _Attempt) -> Sheet:
    language = language_of(attempt.sample)
    read = attempt.sample + attempt.reader.lines(attempt.strips[_SAMPLE_STRIPS:], language, attempt.cut)
    lines, doubts = legible(list(zip(attempt.strips, read, strict=True)))
    if stamps := read_slanted(attempt.slanted, attempt.reader):
        doubts.append(set_aside("Slanted text", stamps))
    lines = with_accents(reread(lines, attempt.reader, language), attempt.reader, language)
    lines = with_strokes_doubted(with_names_checked(lines, attempt.reader, language), attempt.touched)
    sheet = _sheet(attempt, lines)
    return replace(sheet, doubts=doubts + sheet.doubts)


def _attempt(page: Straightened, engine: Engine, deadline: float) -> _Attempt:
    rulings, threshold, unit = lift_rulings(page), page.threshold, page.letter_height
    reader = Reader(engine, rulings.grey.copy(), deadline)  # What is no level print is whitened in this copy.
    strikes, touched = lift_marks(reader.grey, threshold, unit)
    strips, rest = find_strips(reader.grey, threshold, unit, rulings.upright)
    if headings := lift_upright(strips, rest, rulings.level, reader, threshold, unit):
        strips, rest = find_strips(reader.grey, threshold, unit, rulings.upright)
    strips, slanted = split_off_slanted(without_drawings(strips, unit))
    strips, marks = split_off_marks(strips, rest, rulings.upright)
    strips = sorted(without_footnote_marks(strips, reader.grey), key=lambda strip: -strip.letters_in_line)
    cut = first_cut(strips[:_SAMPLE_STRIPS])
    sample = reader.lines(strips[:_SAMPLE_STRIPS], "deu", cut)
    bullets = [ScanWord(BULLET, mark, 100) for mark in marks]
    return _Attempt(page, rulings, reader, cut, strips, sample, slanted, bullets, strikes, touched, headings)


def _sheet(attempt: _Attempt, lines: list[list[ScanWord]]) -> Sheet:
    page = attempt.page
    sizes = _font_sizes(lines)
    body = median(size for size, line in zip(sizes, lines, strict=True) for _ in line) if lines else _BODY_POINTS
    scale = _BODY_POINTS / body

    def piece(text: str, place: Rect, rereads: tuple[str, ...] = (), doubt: Doubt | None = None) -> Piece:
        left, top, right, bottom = (length * scale for length in place)
        return Piece(Word(text, page.box(*place), rereads, doubt, ocr=True), left, top, right, bottom)

    pieces = [
        piece(word.text, line_of_type(word.ink.left, word.ink.right, word.ink.baseline, size), word.rereads, word.doubt)
        for line, size in (*zip(lines, sizes, strict=True), (attempt.marks, body))
        for word in line
    ]
    struck = [piece("~", line_of_type(each.start, each.end, each.at + 0.3 * body, body)) for each in attempt.strikes]
    level, upright = (
        [Rule(*(length * scale for length in rule)) for rule in rules]
        for rules in (attempt.rulings.level, attempt.rulings.upright)
    )
    height, width = page.grey.shape
    sheet = Sheet(width * scale, height * scale, pieces + struck, level, upright, ocr=True, rotation=page.turn)
    for place in struck:
        tell_nearest(place, _STRUCK, sheet, set(struck))
    take_out(sheet, set(struck))
    headings = [Upright(piece(word.text, word.place), word.runs_up) for word in attempt.headings]
    levelled = level_headings(sheet, headings)
    if others := text_of(word.piece for word in headings if word not in levelled):
        sheet.doubts.append(set_aside("Slanted text", others))
    return sheet


def _font_sizes(lines: Sequence[list[ScanWord]]) -> list[float]:
    """In pixels. A line's measure is off by one or two, so it takes the size that most lines near it in size have."""
    measured = np.array(
        [
            line[0].ink.cap_height / (_CAP_HEIGHT if any(_TALL.search(w.text) for w in line) else _X_HEIGHT)
            for line in lines
        ]
    )
    by_word = np.repeat(measured, [len(line) for line in lines]) if lines else measured
    return [float(np.median(by_word[np.abs(by_word / size - 1) < 0.13])) for size in measured]
