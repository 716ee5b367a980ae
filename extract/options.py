"""The choices that a caller has in how a file is read."""

from dataclasses import dataclass
from typing import Literal

OcrEngineName = Literal["auto", "tesserocr", "system"]


@dataclass(frozen=True, slots=True)
class ReadOptions:
    ocr_engine: OcrEngineName = "auto"
    """`auto` obeys the environment variable EUREX_NOTICES_OCR, and without it takes the first engine that works."""
    page_timeout: float = 60.0
    """Seconds that OCR may spend on one page."""
