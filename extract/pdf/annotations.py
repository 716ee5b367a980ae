"""Notes, stamps and form fields, which a viewer draws over the page but which are no part of its text."""

import ctypes
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from extract.document import Doubt, Word, quoted
from extract.layout.asides import set_aside
from extract.layout.sheet import Piece, Rect, Sheet, line_of_type, overlap
from extract.pdf.frame import Frame
from extract.struck import STRUCK, UNREPLACED

_NOT_DRAWN = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_MOST_ANNOTATIONS = 2000
_NOTE_SIZE = 10
_ADDED = " The line was added to the file afterwards: make sure that the change is Eurex's."
_DOUBTS = {
    raw.FPDF_ANNOT_FREETEXT: "This is a note that someone added to the page.",
    raw.FPDF_ANNOT_STAMP: "This stands within a stamp that someone added to the page.",
    raw.FPDF_ANNOT_STRIKEOUT: "Someone has struck this out on the page.",
    raw.FPDF_ANNOT_INK: "Someone has drawn over this on the page.",
    raw.FPDF_ANNOT_REDACT: "Someone has marked this for removal.",
}


@dataclass(frozen=True, slots=True)
class Annotation:
    kind: int
    rect: tuple[float, float, float, float]
    """In PDF space."""
    contents: str
    has_look: bool


def draw_in(pdf: pdfium.PdfDocument, index: int, page: pdfium.PdfPage) -> list[Annotation]:
    """Puts what the annotations show on top of the page's own objects, in memory."""
    if not any(_annotations(page)):
        return []
    page.render(scale=8 / max(*page.get_size(), 1))  # Drawing gives a look to most of those that have none.
    annotations = [annotation for annotation in _annotations(page) if annotation]
    # Flattening the page itself would cut it off from the resources and boxes that it inherits.
    with pdfium.PdfDocument.new() as scratch:
        scratch.import_pages(pdf, [index])
        with closing(scratch[0]) as copy:
            copy.set_rotation(0)
            copy.set_mediabox(*page.get_bbox())
            copy.set_cropbox(*page.get_bbox())
            for number, annotation in reversed(list(enumerate(_annotations(copy)))):
                if not annotation:
                    raw.FPDFPage_RemoveAnnot(copy, number)
            own_objects = raw.FPDFPage_CountObjects(copy)
            raw.FPDFPage_Flatten(copy, raw.FLAT_NORMALDISPLAY)
        with closing(scratch.page_as_xobject(0, pdf)) as flattened:
            form = flattened.as_pageobject()
    for _ in range(min(own_objects, raw.FPDFFormObj_CountObjects(form))):
        own = raw.FPDFFormObj_GetObject(form, 0)
        if raw.FPDFFormObj_RemoveObject(form, own):
            raw.FPDFPageObj_Destroy(own)
    form.transform(pdfium.PdfMatrix().translate(*page.get_bbox()[:2]))
    page.insert_obj(form)
    return annotations


def _annotations(page: pdfium.PdfPage) -> Iterator[Annotation | None]:
    """None for each that draws nothing."""
    for index in range(min(raw.FPDFPage_GetAnnotCount(page), _MOST_ANNOTATIONS)):
        handle, rect = raw.FPDFPage_GetAnnot(page, index), raw.FS_RECTF()
        kind, annotation = raw.FPDFAnnot_GetSubtype(handle), None
        if kind not in _NOT_DRAWN and not raw.FPDFAnnot_GetFlags(handle) & _NOT_SHOWN:
            raw.FPDFAnnot_GetRect(handle, rect)
            place = (rect.left, rect.bottom, rect.right, rect.top)
            annotation = Annotation(kind, place, _contents(handle), bool(raw.FPDFAnnot_HasKey(handle, b"AP")))
        raw.FPDFPage_CloseAnnot(handle)
        yield annotation


def _contents(handle: Any) -> str:
    size = raw.FPDFAnnot_GetStringValue(handle, b"Contents", None, 0)
    buffer = (ctypes.c_ushort * (size // 2))()
    raw.FPDFAnnot_GetStringValue(handle, b"Contents", buffer, size)
    return " ".join(bytes(buffer)[:-2].decode("utf-16-le", "replace").split())


def mark_annotated(sheet: Sheet, annotations: list[Annotation], frame: Frame) -> None:
    """Tells the words of notes from those of the notice, and reports the comments that open only on a click."""
    for annotation in annotations:
        place, is_note = frame.place(*annotation.rect), annotation.kind == raw.FPDF_ANNOT_FREETEXT
        within = [piece for piece in sheet.pieces if overlap(piece.rect, place, 0.5)]
        if is_note and not annotation.has_look and not within:
            within = _set_in_type(annotation.contents, place, frame)
            sheet.pieces = [*sheet.pieces, *within]
        elif annotation.contents and annotation.kind != raw.FPDF_ANNOT_WIDGET and not (is_note and annotation.has_look):
            sheet.doubts.append(set_aside("A comment", annotation.contents))
            if is_note:
                for piece in within:
                    piece.doubt(
                        Doubt("covered_text", "warning", f"A note over this says {quoted(annotation.contents)}.")
                    )
        if annotation.kind in (raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_LINE) and _warn_of_strike(sheet, place):
            continue
        for piece in within if annotation.kind in _DOUBTS else ():
            if not piece.word.doubt and (not is_note or piece.word.text in annotation.contents):
                piece.doubt(Doubt("added_text", "warning", _DOUBTS[annotation.kind]))


def _warn_of_strike(sheet: Sheet, place: Rect) -> bool:
    """Whether its words were taken out. Unlike a strike in the text, anyone may have added it."""
    reach = (0, place[1] - 2 * _NOTE_SIZE, sheet.width, place[3] + 2 * _NOTE_SIZE)
    told = [(piece, piece.word.doubt) for piece in sheet.pieces if piece.word.doubt and overlap(piece.rect, reach)]
    told = [(piece, doubt) for piece, doubt in told if doubt.code in (STRUCK, UNREPLACED)]
    for piece, doubt in told:
        if not doubt.message.endswith(_ADDED):
            piece.doubt(Doubt(doubt.code, "warning", doubt.message + _ADDED))
    return bool(told)


def _set_in_type(text: str, place: Rect, frame: Frame) -> list[Piece]:
    """Viewers typeset a note that has no look of its own; pdfium does not."""
    pieces, left = [], place[0]
    for word in text.split():
        rect = line_of_type(left, left + _NOTE_SIZE / 2 * len(word), place[1] + 1.1 * _NOTE_SIZE, _NOTE_SIZE)
        pieces.append(Piece(Word(word, frame.box(*rect)), *rect))
        left = rect[2] + _NOTE_SIZE / 4
    return pieces
