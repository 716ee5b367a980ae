"""Decides page by page between a PDF's text layer and OCR."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

import pypdfium2 as pdfium

from extract.layout.sheet import Piece, Sheet
from extract.limits import MAX_TEXT_CHARS, refuse_beyond
from extract.options import ReadOptions
from extract.pdf.drawings import Drawings, Picture, survey
from extract.pdf.files import open_pdf
from extract.pdf.frame import Frame
from extract.pdf.text_layer import TextLayer, text_turn

if TYPE_CHECKING:
    from PIL.Image import Image

_FEW_WORDS = 40
_MANY_CURVES = 1500
# Fractions of the page.
_FULL_PAGE, _PASTED_SCAN = 0.7, 0.06
_LEAST_DPI, _MOST_DPI = 150, 300
_MOST_DRAWN_PIXELS = 20_000_000


def read_sheets(data: bytes, options: ReadOptions) -> Iterator[Sheet]:
    characters = 0
    with open_pdf(data) as pdf:
        for index in range(len(pdf)):
            with closing(pdf[index]) as page:
                text_page = page.get_textpage()
                characters += text_page.count_chars()
                refuse_beyond(MAX_TEXT_CHARS, characters, f"the PDF up to page {index + 1}", "characters")
                yield _read_page(page, text_page, options)


def _read_page(page: pdfium.PdfPage, text_page: pdfium.PdfTextPage, options: ReadOptions) -> Sheet:
    shown, upright = page.get_rotation(), text_turn(text_page)
    if upright not in (None, shown):
        page.set_rotation(upright)  # In memory only. pdfium finds words and lines best on an upright page.
        text_page = page.get_textpage()
    frame = Frame(page)
    drawings = survey(page, frame)
    layer = TextLayer(text_page, frame, drawings)
    pieces = layer.pieces()
    if layer.is_garbled or _shows_more_than(pieces, drawings, page, frame):
        from extract.ocr.page import read_image  # OpenCV and Tesseract are slow to import

        page.set_rotation(shown)
        return read_image(_draw(page, drawings.pictures), options)
    rotation = (frame.turn - shown) % 360
    return Sheet(frame.width, frame.height, pieces, drawings.level_rules, drawings.upright_rules, rotation=rotation)


def _shows_more_than(pieces: Sequence[Piece], drawings: Drawings, page: pdfium.PdfPage, frame: Frame) -> bool:
    """Whether there may be text on the page that its visible text layer lacks, or has only from someone's OCR."""
    covered = sum(picture.area for picture in drawings.pictures) / (frame.width * frame.height)
    if not pieces:
        return covered > 0 or drawings.curves > 0
    if len(pieces) < _FEW_WORDS and drawings.curves > _MANY_CURVES:
        return True
    if covered < _PASTED_SCAN:
        return False
    from extract.ocr.pictures import shows_print

    return shows_print(_pictures_alone(page))


def _pictures_alone(page: pdfium.PdfPage) -> "Image":
    """The page drawn without its text, which tells a scan from a letterhead behind digital text."""
    texts = list(page.get_objects(filter=[pdfium.raw.FPDF_PAGEOBJ_TEXT]))
    for text in texts:
        pdfium.raw.FPDFPageObj_SetIsActive(text.raw, False)
    picture = _draw(page, [])
    for text in texts:
        pdfium.raw.FPDFPageObj_SetIsActive(text.raw, True)
    return picture


def _draw(page: pdfium.PdfPage, pictures: Sequence[Picture]) -> "Image":
    """At the scan's own resolution where that is sensible, since every resampling blurs it."""
    width, height = page.get_size()
    largest = max(pictures, key=lambda picture: picture.area, default=None)
    is_scan = largest is not None and largest.area > _FULL_PAGE * width * height
    scale = math.sqrt(largest.pixels / largest.area) if largest and is_scan else _MOST_DPI / 72
    # Some scanners make each pixel a point, so the page's size in inches means nothing.
    a4_scale = math.sqrt(595 * 842 / (width * height))
    scale = min(
        max(scale, _LEAST_DPI / 72 * a4_scale),
        _MOST_DPI / 72 * max(a4_scale, 1),
        math.sqrt(_MOST_DRAWN_PIXELS / (width * height)),
    )
    # pypdfium2 rounds the size up, which would add a pixel to a scan that fits exactly.
    picture: Image = page.render(scale=scale * (1 - 1e-5), grayscale=True).to_pil()
    return picture
