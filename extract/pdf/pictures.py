"""OCR on a PDF page: of all of it, or only of what its text layer lacks."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, median

from PIL import Image

from extract.document import Doubt
from extract.errors import OcrUnavailableError
from extract.layout.sheet import Piece, Rect, Rule, Sheet, overlap
from extract.ocr.page import read_image
from extract.ocr.pictures import letters_of_print
from extract.options import ReadOptions
from extract.pdf.drawings import Drawings, Picture
from extract.pdf.frame import Frame
from extract.pdf.switching import left_out

# Of the page's area.
_FULL_PAGE = 0.7
_LEAST_DPI, _MOST_DPI = 150, 300
_MOST_DRAWN_PIXELS = 20_000_000
_FEWEST_LETTERS = 6
_FAX_WIDTH = 1728


def read_whole(frame: Frame, pictures: Sequence[Picture], options: ReadOptions) -> Sheet:
    return read_image(frame.draw(_scale(frame, pictures)), options)


def read_spots(spots: Sequence[Rect], frame: Frame, options: ReadOptions) -> list[Piece]:
    """The words in these places, which are level lines of type."""
    page = frame.draw(_scale(frame, []))
    only, scale = Image.new("L", page.size, 255), page.width / frame.width
    for left, top, right, bottom in spots:
        crop = [round(edge * scale) for edge in (left - 0.5, top, right + 0.5, bottom)]
        only.paste(page.crop((crop[0], crop[1], crop[2], crop[3])), (crop[0], crop[1]))
    return _on_page(_try_reading(only, options, is_level=True), frame).pieces


def _try_reading(image: Image.Image, options: ReadOptions, *, is_level: bool = False) -> Sheet:
    """Where OCR is missing, the page's exact text is still worth having."""
    try:
        return read_image(image, options, is_level=is_level)
    except OcrUnavailableError as error:
        return Sheet(*image.size, failure=str(error))


def with_print_of_pictures(sheet: Sheet, frame: Frame, drawings: Drawings, options: ReadOptions) -> Sheet | None:
    """Adds what pictures and outlined letters say. None if the page is a scan with a little text stamped on it."""
    with left_out(drawings.texts.values()):
        letters = letters_of_print(frame.draw(_LEAST_DPI / 72))
        if letters < _FEWEST_LETTERS:
            return sheet
        if letters > 3 * sum(len(piece.word.text) for piece in sheet.pieces) and _scan_among(drawings.pictures, frame):
            return None
        read = _try_reading(frame.draw(_scale(frame, drawings.pictures)), options)
    if read.failure or read.rotation:
        cause = read.failure or "it is turned against the text"
        sheet.doubts.append(Doubt("unread_print", "warning", f"A picture with print in it was not read: {cause}."))
        return sheet
    read = _on_page(read, frame)
    added = [piece for piece in read.pieces if not any(overlap(piece.rect, own.rect) for own in sheet.pieces)]
    if len(read.pieces) - len(added) > len(sheet.pieces) / 2:  # The text is someone's OCR, painted over the scan.
        return replace(read, ocr=True)
    return replace(
        sheet,
        pieces=[*sheet.pieces, *added],
        level_rules=sheet.level_rules + read.level_rules,
        upright_rules=sheet.upright_rules + read.upright_rules,
        doubts=sheet.doubts + read.doubts,
    )


def _on_page(read: Sheet, frame: Frame) -> Sheet:
    """In the page's own lengths. Its lines stay level, though the picture may be askew."""
    if not read.pieces:
        return Sheet(frame.width, frame.height, doubts=read.doubts)
    widest = sorted(read.pieces, key=lambda piece: piece.left - piece.right)[:9]
    scale = median((p.word.box.right - p.word.box.left) * frame.width / (p.right - p.left) for p in widest)
    across = fmean(piece.word.box.left * frame.width - piece.left * scale for piece in read.pieces)
    down = fmean(piece.word.box.top * frame.height - piece.top * scale for piece in read.pieces)

    def rules(scanned: list[Rule], aside: float, along: float) -> list[Rule]:
        return [Rule(at * scale + aside, start * scale + along, end * scale + along) for at, start, end in scanned]

    pieces = [
        Piece(p.word, p.left * scale + across, p.top * scale + down, p.right * scale + across, p.bottom * scale + down)
        for p in read.pieces
    ]
    level, upright = rules(read.level_rules, down, across), rules(read.upright_rules, across, down)
    return Sheet(frame.width, frame.height, pieces, level, upright, doubts=read.doubts)


def _scan_among(pictures: Sequence[Picture], frame: Frame) -> Picture | None:
    largest = max(pictures, key=lambda picture: picture.area, default=None)
    return largest if largest and largest.area > _FULL_PAGE * frame.width * frame.height else None


def _resolution(scan: Picture) -> float:
    """In pixels to the point. Of a fax's two it is the finer; every fax is 1728 pixels wide."""
    left, top, right, bottom = scan.place
    if _FAX_WIDTH in scan.size:
        return _FAX_WIDTH / min(right - left, bottom - top)
    return math.sqrt(scan.size[0] * scan.size[1] / scan.area)


def _scale(frame: Frame, pictures: Sequence[Picture]) -> float:
    """In pixels to the point: the scan's own resolution where that is sensible, since every resampling blurs it."""
    scan, area = _scan_among(pictures, frame), frame.width * frame.height
    scale = _resolution(scan) if scan else _MOST_DPI / 72
    # A scan's size in inches means little, so its resolution is judged as if it were A4.
    a4_scale = math.sqrt(595 * 842 / area)
    least, most = _LEAST_DPI / 72 * a4_scale, _MOST_DPI / 72 * max(a4_scale, 1)
    return min(max(scale, least), most, math.sqrt(_MOST_DRAWN_PIXELS / area))
