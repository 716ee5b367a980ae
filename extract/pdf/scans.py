"""Takes a scanned page's own pixels, where drawing the page would only copy them at several times the cost."""

import numpy as np
import pypdfium2 as pdfium
from PIL.Image import Image, Resampling
from pypdfium2 import raw

from extract.layout.sheet import shade_of
from extract.pdf.frame import Frame

# The page is drawn this many times smaller to see whether all of the picture shows. A digit is larger than that.
_COARSER = 6
_SAME_SHADE = 6


def own_pixels(frame: Frame, pixels_per_point: float) -> Image | None:
    """In grey. None unless the page is one upright picture of this resolution, all of which shows as it is stored."""
    page = frame.page
    if frame.turn or raw.FPDFPage_CountObjects(page) != 1:
        return None
    scan = next(page.get_objects(max_depth=1))
    if not isinstance(scan, pdfium.PdfImage) or not _fills(scan, frame, pixels_per_point):
        return None
    try:
        pixels: Image = scan.get_bitmap().to_pil().convert("L")
    except pdfium.PdfiumError:
        return None
    return pixels if _shows_as_stored(pixels, page, pixels_per_point * frame.scale) else None


def _fills(scan: pdfium.PdfImage, frame: Frame, pixels_per_point: float) -> bool:
    matrix, size = scan.get_matrix(), (frame.width * pixels_per_point, frame.height * pixels_per_point)
    place = [edge * pixels_per_point for edge in frame.place(*scan.get_bounds())]
    is_upright = matrix.a > 0 and matrix.d > 0 and not (matrix.b or matrix.c)
    return is_upright and np.allclose([*place, *scan.get_px_size()], [0, 0, *size, *size], rtol=0, atol=0.5)


def _shows_as_stored(pixels: Image, page: pdfium.PdfPage, scale: float) -> bool:
    """A mask, a clip or a layer that is switched off lets the ground through; a way of blending changes the shade."""
    drawn = page.render(
        scale=scale / _COARSER,
        fill_color=(0, 0, 0, 0),
        draw_annots=False,
        may_draw_forms=False,
        extra_flags=raw.FPDF_RENDER_NO_SMOOTHIMAGE,
    ).to_numpy()
    stored = np.asarray(pixels.resize((drawn.shape[1], drawn.shape[0]), Resampling.NEAREST))
    blue, green, red = (float(drawn[..., channel].mean()) for channel in range(3))
    return bool(drawn[..., 3].min() == 255 and abs(shade_of((red, green, blue)) - stored.mean()) < _SAME_SHADE)
