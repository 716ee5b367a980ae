"""PNG, JPEG and TIFF files, frame by frame."""

import io
import struct
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count, takewhile
from typing import Any

from PIL import Image
from PIL.ExifTags import Base

from extract.errors import LimitExceededError, UnreadableFileError
from extract.layout.sheet import Sheet
from extract.limits import MAX_PAGE_PIXELS, MAX_PAGES, refuse_beyond
from extract.options import ReadOptions

_DAMAGE = (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError, IndexError, struct.error, UserWarning)
_THUMBNAIL_OR_MASK = 0b101
_TURNS: dict[object, Image.Transpose] = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_SIDEWAYS = (5, 6, 7, 8)


def read_sheets(data: bytes, options: ReadOptions) -> Iterator[Sheet]:
    pages = ImagePages(data)
    from extract.ocr.page import read_image  # OpenCV and Tesseract are slow to import

    for index in range(pages.count):
        yield read_image(pages.page(index).convert("L"), options)


class ImagePages:
    """Opening checks every page against the limits, and decodes none."""

    def __init__(self, data: bytes) -> None:
        self._frames: list[int] = []
        with _named_errors():
            if data.startswith((b"II", b"MM")):  # Pillow only warns of a TIFF whose list of pages is cut off.
                warnings.filterwarnings("error", "Corrupt EXIF|Truncated", module=r"PIL\.TiffImagePlugin")
            self._image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
            for frame in takewhile(self._seek, count()):
                refuse_beyond(MAX_PAGES, frame + 1, "the TIFF", "or more pages")
                refuse_beyond(MAX_PAGE_PIXELS, self._image.width * self._image.height, "the image", "pixels")
                if not self._tags().get(Base.NewSubfileType, 0) & _THUMBNAIL_OR_MASK:
                    self._frames.append(frame)
        self._frames = self._frames or [0]
        self.count = len(self._frames)

    def page(self, index: int) -> Image.Image:
        """The page as a viewer shows it, in grey or RGB, with square pixels."""
        with _named_errors():
            self._image.seek(self._frames[index])
            orientation, tallness = self._orientation(), self._pixel_tallness()
            image = _on_white(self._image)
        # Pillow turns a TIFF as it decodes it.
        if orientation in _TURNS and self._image.format != "TIFF":
            image = image.transpose(_TURNS[orientation])
        if orientation in _SIDEWAYS:
            tallness = 1 / tallness
        if not 1.2 < max(tallness, 1 / tallness) < 4.5:
            return image
        size = round(image.width * max(1 / tallness, 1)), round(image.height * max(tallness, 1))
        refuse_beyond(MAX_PAGE_PIXELS, size[0] * size[1], "the image", "pixels")
        return image.resize(size, Image.Resampling.BICUBIC)

    def _tags(self) -> Mapping[int, Any]:
        return getattr(self._image, "tag_v2", {})

    def _orientation(self) -> object:
        try:
            return self._tags().get(Base.Orientation) or self._image.getexif().get(Base.Orientation)
        except _DAMAGE:  # Cameras and editors write sloppy EXIF around a sound picture.
            return None

    def _pixel_tallness(self) -> float:
        """A fax has half as many lines to the inch as columns."""
        tags, info = self._tags(), self._image.info
        stated = (tags.get(Base.XResolution), tags.get(Base.YResolution)) if tags else info.get("dpi")
        across, down = (float(dpi or 0) for dpi in stated or info.get("aspect") or (1, 1))
        return across / down if across > 0 and down > 0 else 1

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
            yield
    except Image.DecompressionBombError as error:
        raise LimitExceededError(
            f"the image has more pixels than the limit of {MAX_PAGE_PIXELS:,}; scan it at 300 dpi"
        ) from error
    except _DAMAGE as error:
        raise UnreadableFileError("the image is truncated or damaged; copy or scan it again") from error
