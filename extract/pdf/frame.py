"""From PDF space, which starts at the bottom left of the unturned medium, to the upright visible page."""

import pypdfium2 as pdfium

Rect = tuple[float, float, float, float]


class Frame:
    def __init__(self, page: pdfium.PdfPage) -> None:
        # Unlike the page's own CropBox entry, this heeds inherited boxes and is cut to the MediaBox.
        self._left, self._bottom, self._right, self._top = page.get_bbox()
        self.turn: int = page.get_rotation()
        across, down = self._right - self._left, self._top - self._bottom
        self.width: float = down if self.turn % 180 else across
        self.height: float = across if self.turn % 180 else down

    def place(self, left: float, bottom: float, right: float, top: float) -> Rect:
        """The rectangle as left, top, right, bottom."""
        if self.turn == 0:
            return left - self._left, self._top - top, right - self._left, self._top - bottom
        if self.turn == 90:
            return bottom - self._bottom, left - self._left, top - self._bottom, right - self._left
        if self.turn == 180:
            return self._right - right, bottom - self._bottom, self._right - left, top - self._bottom
        return self._top - top, self._right - right, self._top - bottom, self._right - left
