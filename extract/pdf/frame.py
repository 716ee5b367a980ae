"""From PDF space, which starts at the bottom left of the unturned medium, to the upright visible page."""

from typing import TYPE_CHECKING

import pypdfium2 as pdfium

from extract.document import Box
from extract.layout.sheet import Rect

if TYPE_CHECKING:
    from PIL.Image import Image

# pdfium ignores /UserUnit, and some scanners make each pixel a point. A page of no paper's size is taken for A4.
_SHORTEST_PAPER, _LONGEST_PAPER, _A4_HEIGHT = 300, 1700, 842


class Frame:
    def __init__(self, page: pdfium.PdfPage) -> None:
        self.page = page
        # Unlike the page's own CropBox entry, this heeds inherited boxes and is cut to the MediaBox.
        left, bottom, right, top = page.get_bbox()
        self.turn: int = page.get_rotation()
        longer = max(right - left, top - bottom, 1)
        self.scale: float = 1 if _SHORTEST_PAPER <= longer <= _LONGEST_PAPER else _A4_HEIGHT / longer
        across, down = (right - left) * self.scale, (top - bottom) * self.scale
        self.width: float = down if self.turn % 180 else across
        self.height: float = across if self.turn % 180 else down
        matrices = {
            0: (1, 0, 0, -1, -left, top),
            90: (0, 1, 1, 0, -bottom, -left),
            180: (-1, 0, 0, 1, right, -bottom),
            270: (0, -1, -1, 0, top, right),
        }
        self.matrix: tuple[float, ...] = tuple(entry * self.scale for entry in matrices[self.turn])

    def place(self, left: float, bottom: float, right: float, top: float) -> Rect:
        a, b, c, d, e, f = self.matrix
        x0, x1 = a * left + c * bottom + e, a * right + c * top + e
        y0, y1 = b * left + d * bottom + f, b * right + d * top + f
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def box(self, left: float, top: float, right: float, bottom: float) -> Box:
        width, height = self.width, self.height
        if left < 0 or top < 0 or right > width or bottom > height:
            left, top, right, bottom = max(left, 0), max(top, 0), min(right, width), min(bottom, height)
        return Box(left / width, top / height, right / width, bottom / height)

    def draw(self, pixels_per_point: float) -> "Image":
        """In grey. Annotations are left out, since `annotations.draw_in` has made them part of the page."""
        # pypdfium2 rounds the size up, which would add a pixel to a scan that fits exactly.
        scale = pixels_per_point * self.scale * (1 - 1e-5)
        picture: Image = self.page.render(scale=scale, grayscale=True, draw_annots=False, may_draw_forms=False).to_pil()
        return picture
