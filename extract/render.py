"""A page as the reviewer sees it. Evidence boxes are fractions of this picture."""

import io
from contextlib import closing
from pathlib import Path

from PIL import Image

from extract.errors import UnreadableFileError
from extract.files import load
from extract.ocr.image_files import ImagePages
from extract.pdf.drawings import survey
from extract.pdf.files import open_pdf
from extract.pdf.frame import Frame

_LONGEST_SIDE = 6000
_JPEG_QUALITY = 85


def render_page(path: Path, number: int, rotation: int = 0, width: int = 1400) -> bytes:
    """Page `number`, from 1, turned clockwise by `Page.rotation`: a PNG, or a JPEG where it is a scan."""
    data, file_type = load(path)
    if file_type in ("text", "word"):
        raise UnreadableFileError("a text or Word file has no page images")
    draw = _pdf_page if file_type == "pdf" else _image_page
    picture, is_scan = draw(data, number, rotation % 360, width)
    output = io.BytesIO()
    if is_scan:
        picture.save(output, "JPEG", quality=_JPEG_QUALITY)
    else:
        picture.save(output, "PNG", compress_level=3)
    return output.getvalue()


def _pdf_page(data: bytes, number: int, rotation: int, width: int) -> tuple[Image.Image, bool]:
    with open_pdf(data) as pdf:
        _check_number(number, len(pdf))
        with closing(pdf[number - 1]) as page:
            page.set_rotation((page.get_rotation() + rotation) % 360)
            frame = Frame(page)
            pictured = sum(picture.area for picture in survey(frame).pictures)
            # pypdfium2 rounds the size up.
            scale = _scale(frame.width, frame.height, width) * frame.scale * (1 - 1e-6)
            return page.render(scale=scale).to_pil().convert("RGB"), pictured > frame.width * frame.height / 2


def _image_page(data: bytes, number: int, rotation: int, width: int) -> tuple[Image.Image, bool]:
    pages = ImagePages(data)
    _check_number(number, pages.count)
    picture = pages.page(number - 1).rotate(-rotation, expand=True)
    scale = _scale(picture.width, picture.height, width)
    size = (max(round(picture.width * scale), 1), max(round(picture.height * scale), 1))
    return picture.resize(size, Image.Resampling.LANCZOS, reducing_gap=2), True


def _scale(across: float, down: float, width: int) -> float:
    return min(width / across, _LONGEST_SIDE / max(across, down))


def _check_number(number: int, count: int) -> None:
    if not 1 <= number <= count:
        raise UnreadableFileError(f"there is no page {number}; the file has {count}")
