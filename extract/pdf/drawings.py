"""One walk over a page's objects, for its rulings, its images and the text that does not show."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from extract.layout.sheet import Rule
from extract.limits import MAX_PAGE_OBJECTS, MAX_PAGE_PIXELS, refuse_beyond
from extract.pdf.frame import Frame, Rect

_THICKEST_RULE = 3.2
_DEEPEST_FORM = 12
_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_NEARLY_WHITE = 240

Handle = Any


@dataclass(frozen=True, slots=True)
class Picture:
    place: Rect
    pixels: int

    @property
    def area(self) -> float:
        left, top, right, bottom = self.place
        return (right - left) * (bottom - top)


@dataclass(slots=True)
class Drawings:
    level_rules: list[Rule] = field(default_factory=list)
    upright_rules: list[Rule] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    invisible_text: set[int] = field(default_factory=set)
    white_text: set[int] = field(default_factory=set)
    """Text objects, by `address`. White text shows only on a dark ground."""
    curves: int = 0
    """Curved strokes, which abound where letters were turned into outlines."""


def address(handle: Handle) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


def survey(page: pdfium.PdfPage, frame: Frame) -> Drawings:
    drawings = Drawings()
    red, green, blue, alpha = colour = [ctypes.c_uint() for _ in range(4)]
    for count, (handle, kind, matrix) in enumerate(_objects(page.raw, None, 0), 1):
        refuse_beyond(MAX_PAGE_OBJECTS, count, "a page", "or more drawn objects")
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            mode = raw.FPDFTextObj_GetTextRenderMode(handle)
            is_filled = mode == raw.FPDF_TEXTRENDERMODE_FILL and raw.FPDFPageObj_GetFillColor(handle, *colour)
            if mode in _UNPAINTED or (is_filled and not alpha.value):
                drawings.invisible_text.add(address(handle))
            elif is_filled and min(red.value, green.value, blue.value) > _NEARLY_WHITE:
                drawings.white_text.add(address(handle))
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(drawings, handle, matrix, frame)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            width, height = ctypes.c_uint(), ctypes.c_uint()
            raw.FPDFImageObj_GetImagePixelSize(handle, width, height)
            refuse_beyond(MAX_PAGE_PIXELS, width.value * height.value, "an image in the PDF", "pixels")
            drawings.pictures.append(Picture(_bounds(handle, matrix, frame), width.value * height.value))
    return drawings


def _objects(parent: Handle, matrix: pdfium.PdfMatrix | None, depth: int) -> Iterator[tuple[Handle, int, Any]]:
    """Each object with its kind and, inside a form, the matrix that puts it on the page."""
    count, get = (
        (raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject)
        if depth
        else (raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject)
    )
    for index in range(count(parent)):
        handle = get(parent, index)
        kind = raw.FPDFPageObj_GetType(handle)
        yield handle, kind, matrix
        if kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            yield from _objects(handle, _matrix(handle, matrix), depth + 1)


def _matrix(handle: Handle, outer: pdfium.PdfMatrix | None) -> pdfium.PdfMatrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, own)
    matrix = pdfium.PdfMatrix.from_raw(own)
    return matrix.multiply(outer) if outer else matrix


def _bounds(handle: Handle, matrix: pdfium.PdfMatrix | None, frame: Frame) -> Rect:
    sides = [ctypes.c_float() for _ in range(4)]
    raw.FPDFPageObj_GetBounds(handle, *sides)
    rect = [side.value for side in sides]
    return frame.place(*(matrix.on_rect(*rect) if matrix else rect))


def _add_path(drawings: Drawings, handle: Handle, outer: pdfium.PdfMatrix | None, frame: Frame) -> None:
    if _add_rule(drawings, _bounds(handle, outer, frame)):
        return
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(handle, fill, stroke)
    for points in _outlines(drawings, handle, _matrix(handle, outer)):
        # A stroked outline is a ruling on each side; a filled one is a ruling if it is thin, and else shading.
        for part in pairwise(points) if stroke.value else [points]:
            xs, ys = zip(*part, strict=True)
            _add_rule(drawings, frame.place(min(xs), min(ys), max(xs), max(ys)))


def _outlines(drawings: Drawings, handle: Handle, matrix: pdfium.PdfMatrix) -> list[list[tuple[float, float]]]:
    outlines: list[list[tuple[float, float]]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(min(raw.FPDFPath_CountSegments(handle), MAX_PAGE_OBJECTS)):
        segment = raw.FPDFPath_GetPathSegment(handle, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        drawings.curves += kind == raw.FPDF_SEGMENT_BEZIERTO
        if kind != raw.FPDF_SEGMENT_LINETO or not outlines:
            outlines.append([])
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return [points for points in outlines if len(points) > 1]


def _add_rule(drawings: Drawings, rect: Rect) -> bool:
    left, top, right, bottom = rect
    if min(right - left, bottom - top) > _THICKEST_RULE:
        return False
    if right - left > bottom - top:
        drawings.level_rules.append(Rule((top + bottom) / 2, left, right))
    else:
        drawings.upright_rules.append(Rule((left + right) / 2, top, bottom))
    return True
