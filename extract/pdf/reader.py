"""Reads each page of a PDF as a viewer shows it: from its text layer as far as that holds, and else by OCR."""

from collections.abc import Iterator
from contextlib import closing

import pypdfium2 as pdfium

from extract.layout.asides import set_aside, without_overprints
from extract.layout.sheet import Piece, Sheet
from extract.layout.upright import level_headings
from extract.limits import MAX_TEXT_CHARS, refuse_beyond
from extract.options import ReadOptions
from extract.pdf.annotations import Annotation, draw_in, mark_annotated
from extract.pdf.damage import mend_by_ocr, mend_by_second_opinion
from extract.pdf.drawings import Drawings, is_inner, survey
from extract.pdf.files import open_pdf
from extract.pdf.footnotes import without_footnote_marks
from extract.pdf.frame import Frame
from extract.pdf.glyphs import Glyphs, text_turn
from extract.pdf.spelling import is_gibberish, spell
from extract.pdf.strikes import without_struck
from extract.pdf.switching import discard, left_out
from extract.pdf.text_layer import TextLayer, read_words
from extract.pdf.visibility import hidden_characters, weigh_hidden

# About six outlined letters.
_MANY_CURVES = 300
# In square points: a date's worth.
_SMALLEST_PRINT = 400
_MOSTLY_DAMAGED = 0.5
# In different words.
_LONGEST_STAMP = 30


def read_sheets(data: bytes, options: ReadOptions) -> Iterator[Sheet]:
    characters = 0
    with open_pdf(data) as pdf:
        for index in range(len(pdf)):
            with closing(pdf[index]) as page:
                if min(page.get_size()) <= 0:  # Its CropBox lies beside its MediaBox.
                    yield Sheet(1, 1)
                    continue
                annotations = draw_in(pdf, index, page)
                text_page = page.get_textpage()
                characters += text_page.count_chars()
                refuse_beyond(MAX_TEXT_CHARS, characters, f"the PDF up to page {index + 1}", "characters")
                yield _read_page(text_page, annotations, data, index, options)


def _read_page(
    text_page: pdfium.PdfTextPage, annotations: list[Annotation], data: bytes, index: int, options: ReadOptions
) -> Sheet:
    page = text_page.page
    shown, upright = page.get_rotation(), text_turn(text_page)
    if upright not in (None, shown):
        page.set_rotation(upright)  # In memory only. pdfium finds words and lines best on an upright page.
        text_page = page.get_textpage()
    frame = Frame(page)
    drawings = survey(frame)
    layer, hidden = _shown_and_hidden(text_page, frame, drawings)
    if layer.damaged:
        mend_by_second_opinion(layer, data, index, frame)
    if sheet := _from_text_layer(layer, hidden, frame, drawings, options):
        sheet.rotation = (frame.turn - shown) % 360
    else:
        from extract.pdf.pictures import read_whole  # OpenCV and Tesseract are slow to import

        page.set_rotation(shown)
        is_stamped = drawings.pictures and len(set(layer.tilted)) < _LONGEST_STAMP
        with left_out(layer.tilted_objects if is_stamped else ()):
            sheet = read_whole(Frame(page), drawings.pictures, options)
        layer.tilted = layer.tilted if is_stamped else []
    if layer.tilted:
        sheet.doubts.append(set_aside("Slanted text", " ".join(layer.tilted)))
    mark_annotated(sheet, annotations, frame)
    return sheet


def _shown_and_hidden(text_page: pdfium.PdfTextPage, frame: Frame, drawings: Drawings) -> tuple[TextLayer, list[Piece]]:
    glyphs = Glyphs(text_page, frame, drawings.texts)
    has_respelled = any(text.is_respelled for text in drawings.texts.values())
    spelling = spell(glyphs, has_respelled)
    indexes, unseen = hidden_characters(glyphs, drawings)
    if not indexes:
        layer = read_words(glyphs, spelling)
        return layer, layer.out_of_sight
    hidden = read_words(glyphs, spelling.without(set(range(len(glyphs.text))) - indexes))
    if unseen:
        discard(drawings, unseen)
        glyphs = Glyphs(frame.page.get_textpage(), frame, drawings.texts)
        spelling, (indexes, _) = spell(glyphs, has_respelled), hidden_characters(glyphs, drawings)
    layer = read_words(glyphs, spelling.without(indexes))
    return layer, hidden.pieces + hidden.out_of_sight + layer.out_of_sight


def _from_text_layer(
    layer: TextLayer, hidden: list[Piece], frame: Frame, drawings: Drawings, options: ReadOptions
) -> Sheet | None:
    """None where the whole page needs OCR."""
    if not layer.pieces and (drawings.pictures or drawings.curves or layer.tilted):
        return None
    is_askew = len(set(layer.tilted)) > max(len(layer.pieces), _LONGEST_STAMP)
    if is_askew or len(layer.damaged) > _MOSTLY_DAMAGED * len(layer.pieces):
        return None
    if layer.damaged:
        mend_by_ocr(layer, frame, options)
    if is_gibberish([piece.word.text for piece in layer.pieces]):
        return None
    sheet = Sheet(
        frame.width, frame.height, without_footnote_marks(layer.pieces), drawings.level_rules, drawings.upright_rules
    )
    without_overprints(sheet)
    without_struck(sheet, drawings, layer.glyphs)
    if levelled := {layer.upright[word] for word in level_headings(sheet, list(layer.upright))}:
        layer.tilted = [word for index, word in enumerate(layer.tilted) if index not in levelled]
    pictured = sum(picture.area for picture in drawings.pictures if is_inner(picture.place, frame))
    if pictured > _SMALLEST_PRINT or drawings.inner_curves > _MANY_CURVES:
        from extract.pdf.pictures import with_print_of_pictures

        if not (completed := with_print_of_pictures(sheet, frame, drawings, options)):
            return None
        sheet = completed
    sheet.doubts += weigh_hidden(hidden, sheet.pieces)
    return sheet
