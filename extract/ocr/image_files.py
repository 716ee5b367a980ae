"""PNG, JPEG and TIFF files, frame by frame."""

import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import Image, ImageOps

from extract.errors import LimitExceededError, UnreadableFileError
from extract.layout.sheet import Sheet
from extract.limits import MAX_PAGE_PIXELS, MAX_PAGES, refuse_beyond
from extract.options import ReadOptions

_DAMAGE = (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError, IndexError, struct.error, UserWarning)


def read_sheets(data: bytes, options: ReadOptions) -> Iterator[Sheet]:
    pages = ImagePages(data)
    from extract.ocr.page import read_image  # OpenCV and Tesseract are slow to import

    for index in range(pages.count):
        yield read_image(pages.page(index).convert("L"), options)


class ImagePages:
    """Opening checks every page against the limits, and decodes none."""

    def __init__(self, data: bytes) -> None:
        with _named_errors():
            self._image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
            self.count = 0
            while self._seek(self.count):
                self.count += 1
                refuse_beyond(MAX_PAGES, self.count, "the TIFF", "or more pages")
                refuse_beyond(MAX_PAGE_PIXELS, self._image.width * self._image.height, "the image", "pixels")

    def page(self, index: int) -> Image.Image:
        """The page as a viewer shows it, in grey or RGB."""
        with _named_errors():
            self._image.seek(index)
            across, down = (float(dpi) for dpi in self._image.info.get("dpi", (1, 1)))
            image = _on_white(ImageOps.exif_transpose(self._image))
        if down > 0 and 1.2 < across / down < 2.5:  # A fax has half as many lines to the inch as columns.
            return image.resize((image.width, round(image.height * across / down)), Image.Resampling.BICUBIC)
        return image

    def _seek(self, index: int) -> bool:
        if index and self._image.format != "TIFF":  # A photo's further frames are previews.
            return False
        try:
            self._image.seek(index)
        except EOFError:
            return False
        return True


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        return image.convert("I").point(lambda value: value * (1 / 256)).convert("L")
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")
    return image.convert("L" if image.mode in ("1", "L") else "RGB")


@contextmanager
def _named_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # Pillow only warns of a TIFF whose list of pages is cut off.
            warnings.filterwarnings("error", "(?i).*(truncated|corrupt exif)", module=r"PIL\.TiffImagePlugin")
            yield
    except Image.DecompressionBombError as error:
        raise LimitExceededError(f"the image has more pixels than the limit of {MAX_PAGE_PIXELS:,}") from error
    except _DAMAGE as error:
        raise UnreadableFileError("the image is truncated or damaged") from error
