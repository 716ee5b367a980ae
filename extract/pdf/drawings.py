"""One walk over a page's objects, for its rulings, its pictures, and how its text is painted."""

import ctypes
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from extract.layout.sheet import Colour, Rect, Rule, shade_of
from extract.limits import MAX_PAGE_OBJECTS, MAX_PAGE_PIXELS, refuse_beyond
from extract.pdf.calls import unchecked
from extract.pdf.frame import Frame

_THICKEST_RULE = 3.2
_PALEST_LINE = 215
_DEEPEST_FORM = 64
_LAYER_MARK = "OC\0".encode("utf-16-le")
# The fraction of the page, at its head and its foot, that logos and addresses keep to.
_MARGIN = 0.14

Handle = Any
# Reused for speed. pdfium's lock guards them.
_CHANNELS = (ctypes.c_uint * 4)()
_TO_CHANNELS = tuple(ctypes.byref(_CHANNELS, index * ctypes.sizeof(ctypes.c_uint)) for index in range(4))
_PAGE_OBJECT = unchecked(raw.FPDFPage_GetObject, raw.FPDF_PAGEOBJECT)
_KIND, _MODE = unchecked(raw.FPDFPageObj_GetType), unchecked(raw.FPDFTextObj_GetTextRenderMode)
_FILL_COLOUR, _MARK_COUNT = unchecked(raw.FPDFPageObj_GetFillColor), unchecked(raw.FPDFPageObj_CountMarks)
_STROKE_COLOUR = unchecked(raw.FPDFPageObj_GetStrokeColor)
_CLIP, _PATH_COUNT = unchecked(raw.FPDFPageObj_GetClipPath, raw.FPDF_CLIPPATH), unchecked(raw.FPDFClipPath_CountPaths)


@dataclass(frozen=True, slots=True)
class Picture:
    place: Rect
    size: tuple[int, int]
    """In pixels."""

    @property
    def area(self) -> float:
        left, top, right, bottom = self.place
        return (right - left) * (bottom - top)


@dataclass(frozen=True, slots=True)
class Patch:
    """A painted area, which may hide text."""

    place: Rect
    order: int
    shade: float | None = None
    """None for a picture or a gradient."""


@dataclass(slots=True, eq=False)
class Stroke:
    """A straight line that runs more across than down, from left to right. It may strike something out."""

    handle: Handle
    start: tuple[float, float]
    end: tuple[float, float]

    @property
    def middle(self) -> float:
        return (self.start[1] + self.end[1]) / 2


@dataclass(slots=True, eq=False)
class TextObject:
    handle: Handle
    outer: pdfium.PdfMatrix | None
    """Inside a form, the matrix that puts it on the page."""
    order: int
    mode: int
    colour: Colour
    is_conditional: bool = False
    """Whether it is clipped, or may be in a layer that is switched off."""
    is_respelled: bool = False
    """Whether /ActualText stands in for its glyphs."""


@dataclass(slots=True)
class Drawings:
    level_rules: list[Rule] = field(default_factory=list)
    upright_rules: list[Rule] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    patches: list[Patch] = field(default_factory=list)
    texts: dict[int, TextObject] = field(default_factory=dict)
    """By `address`."""
    curves: int = 0
    """Points of curves, which abound where letters were turned into outlines."""
    inner_curves: int = 0


def address(handle: Handle) -> int:
    return ctypes.addressof(handle.contents)


def is_inner(place: Rect, frame: Frame) -> bool:
    return place[3] > _MARGIN * frame.height and place[1] < (1 - _MARGIN) * frame.height


def survey(frame: Frame) -> Drawings:
    drawings = Drawings()
    for order, (handle, kind, matrix) in enumerate(_objects(frame.page.raw, None, 0), 1):
        refuse_beyond(MAX_PAGE_OBJECTS, order, "a page", "or more drawn objects")
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            drawings.texts[address(handle)] = _text(handle, matrix, order)
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(drawings, handle, matrix, frame, order)
        elif kind == raw.FPDF_PAGEOBJ_SHADING:
            drawings.patches.append(Patch(bounds(handle, matrix, frame), order))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            width, height = ctypes.c_uint(), ctypes.c_uint()
            raw.FPDFImageObj_GetImagePixelSize(handle, width, height)
            refuse_beyond(MAX_PAGE_PIXELS, width.value * height.value, "an image in the PDF", "pixels")
            drawings.pictures.append(Picture(bounds(handle, matrix, frame), (width.value, height.value)))
            drawings.patches.append(Patch(drawings.pictures[-1].place, order))
    return drawings


def _text(handle: Handle, outer: pdfium.PdfMatrix | None, order: int) -> TextObject:
    text = TextObject(handle, outer, order, _MODE(handle), _colour(handle))
    # pdfium does not tell whether a form belongs to a layer.
    text.is_conditional = outer is not None or _is_clipped(handle)
    for index in range(_MARK_COUNT(handle)):
        mark, name, length = raw.FPDFPageObj_GetMark(handle, index), (ctypes.c_ushort * 3)(), ctypes.c_ulong()
        raw.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), length)
        text.is_conditional |= bytes(name) == _LAYER_MARK
        text.is_respelled |= bool(raw.FPDFPageObjMark_GetParamValueType(mark, b"ActualText"))
    return text


def _is_clipped(handle: Handle) -> bool:
    """By anything but rectangles that hold all of it."""
    clip = _CLIP(handle)
    if (paths := _PATH_COUNT(clip)) <= 0:
        return False
    left, bottom, right, top = _own_bounds(handle)
    x, y = ctypes.c_float(), ctypes.c_float()
    for path in range(paths):
        if (points := raw.FPDFClipPath_CountPathSegments(clip, path)) not in (4, 5):
            return True
        corners = set()
        for point in range(points):
            raw.FPDFPathSegment_GetPoint(raw.FPDFClipPath_GetPathSegment(clip, path, point), x, y)
            corners.add((x.value, y.value))
        (x0, y0), (x1, y1) = min(corners), max(corners)
        is_rectangle = corners == {(x0, y0), (x0, y1), (x1, y0), (x1, y1)}
        if not (is_rectangle and x0 < left + 1 and y0 < bottom + 1 and x1 > right - 1 and y1 > top - 1):
            return True
    return False


def shows(stroke: Stroke) -> bool:
    fill, pen = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(stroke.handle, fill, pen)
    paints = [_FILL_COLOUR] * bool(fill.value) + [_STROKE_COLOUR] * bool(pen.value)
    return any(shade_of(_colour(stroke.handle, paint)) < _PALEST_LINE for paint in paints)


def _colour(handle: Handle, paint: Any = _FILL_COLOUR) -> Colour:
    """White where it is a pattern."""
    if not paint(handle, *_TO_CHANNELS):
        return 255, 255, 255
    red, green, blue, cover = _CHANNELS[:]
    paper = 255 - cover
    return red * cover // 255 + paper, green * cover // 255 + paper, blue * cover // 255 + paper


def _objects(parent: Handle, matrix: pdfium.PdfMatrix | None, depth: int) -> Iterator[tuple[Handle, int, Any]]:
    """Each object with its kind and, inside a form, the matrix that puts it on the page."""
    count, get = (
        (raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject)
        if depth
        else (raw.FPDFPage_CountObjects, _PAGE_OBJECT)
    )
    for index in range(count(parent)):
        handle = get(parent, index)
        kind = _KIND(handle)
        yield handle, kind, matrix
        if kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            yield from _objects(handle, _matrix(handle, matrix), depth + 1)


def _matrix(handle: Handle, outer: pdfium.PdfMatrix | None) -> pdfium.PdfMatrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, own)
    matrix = pdfium.PdfMatrix.from_raw(own)
    return matrix.multiply(outer) if outer else matrix


def _own_bounds(handle: Handle) -> list[float]:
    sides = [ctypes.c_float() for _ in range(4)]
    raw.FPDFPageObj_GetBounds(handle, *sides)
    return [side.value for side in sides]


def bounds(handle: Handle, matrix: pdfium.PdfMatrix | None, frame: Frame) -> Rect:
    rect = _own_bounds(handle)
    return frame.place(*(matrix.on_rect(*rect) if matrix else rect))


def _add_path(drawings: Drawings, handle: Handle, outer: pdfium.PdfMatrix | None, frame: Frame, order: int) -> None:
    place = bounds(handle, outer, frame)
    if _add_rule(drawings, place, handle):
        return
    fill, stroke, pen = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
    raw.FPDFPath_GetDrawMode(handle, fill, stroke)
    raw.FPDFPageObj_GetStrokeWidth(handle, pen)
    matrix = _matrix(handle, outer)
    if fill.value or pen.value * math.hypot(matrix.a, matrix.b) * frame.scale > _THICKEST_RULE:
        drawings.patches.append(Patch(place, order, shade_of(_colour(handle))))
    outlines, curves = _outlines(handle, matrix)
    drawings.curves += curves
    drawings.inner_curves += curves * is_inner(place, frame)
    for points in outlines:
        # A stroked outline is a ruling on each side; a filled one is a ruling if it is thin, and else shading.
        for part in pairwise(points) if stroke.value else [] if curves else [points]:
            xs, ys = zip(*part, strict=True)
            left, top, right, bottom = rect = frame.place(min(xs), min(ys), max(xs), max(ys))
            if not _add_rule(drawings, rect, handle) and stroke.value and right - left > bottom - top:
                drawings.strokes.append(Stroke(handle, (left, top), (right, bottom)))


def _outlines(handle: Handle, matrix: pdfium.PdfMatrix) -> tuple[list[list[tuple[float, float]]], int]:
    """The straight runs of a path, and how many points of curves it has."""
    curves = 0
    outlines: list[list[tuple[float, float]]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(min(raw.FPDFPath_CountSegments(handle), MAX_PAGE_OBJECTS)):
        segment = raw.FPDFPath_GetPathSegment(handle, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        curves += kind == raw.FPDF_SEGMENT_BEZIERTO
        if kind != raw.FPDF_SEGMENT_LINETO or not outlines:
            outlines.append([])
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return [points for points in outlines if len(points) > 1], curves


def _add_rule(drawings: Drawings, rect: Rect, handle: Handle) -> bool:
    left, top, right, bottom = rect
    if min(right - left, bottom - top) > _THICKEST_RULE:
        return False
    if right - left > bottom - top:
        middle = (top + bottom) / 2
        drawings.level_rules.append(Rule(middle, left, right))
        drawings.strokes.append(Stroke(handle, (left, middle), (right, middle)))
    else:
        drawings.upright_rules.append(Rule((left + right) / 2, top, bottom))
    return True
