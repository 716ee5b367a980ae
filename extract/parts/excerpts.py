"""A stretch of a file's text as a Document of its own, and as a file of its own."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from extract.document import Box, Document, Doubt, Page
from extract.files import Source
from extract.layout.flow import lay_out

_FILE_ID = re.compile(rb"/ID ?\[[^]]{0,200}](?=[^%]{0,400}%%EOF\s*\Z)")
_WHOLE_PAGE = Box(0, 0, 1, 1)
# Fractions of the page.
_MARGIN_ACROSS, _MARGIN_DOWN = 0.02, 0.006


@dataclass(frozen=True)
class Excerpt:
    source: Source
    start: int
    end: int

    @property
    def is_whole(self) -> bool:
        return self.end - self.start == len(self.source.document.text)

    @property
    def text(self) -> str:
        return self.source.document.text[self.start : self.end]

    @property
    def place(self) -> str:
        if pages := self._pages():
            first, last = pages[0].number, pages[-1].number
            return f"page {first}" if first == last else f"pages {first}-{last}"
        text = self.source.document.text
        first, last = (text.count("\n", 0, at) + 1 for at in (self.start, self.start + len(self.text.rstrip())))
        return f"line {first}" if first == last else f"lines {first}-{last}"

    def document(self) -> Document:
        """Its pages keep the numbers that they have in the file."""
        if self.is_whole:
            return self.source.document
        if not (pages := self._pages()):
            return Document(self.text, doubts=tuple(self._doubts()))
        if any(map(self._is_shared, pages)):
            return Document.from_pages(pages)
        # Laid out anew, since the notice before may have made its title look like a running head.
        alone = lay_out(self.source.sheets[pages[0].number - 1 : pages[-1].number])
        return Document.from_pages(replace(new, number=old.number) for old, new in zip(pages, alone, strict=True))

    def _doubts(self) -> Iterator[Doubt]:
        for doubt in self.source.document.doubts:
            if doubt.span is None:
                yield doubt
            elif self.start <= doubt.span[0] < self.end:
                yield doubt.at((doubt.span[0] - self.start, doubt.span[1] - self.start))

    @property
    def suffix(self) -> str:
        return {"text": ".txt", "word": ".txt", "pdf": ".pdf", "image": ".tif"}[self.source.type]

    def as_file(self) -> bytes:
        """A page that it shares with another notice is cropped. The same excerpt always gives the same bytes."""
        if self.suffix == ".txt":
            return self.text.strip().encode(errors="replace") + b"\n"
        areas = [(page, self._area(page)) for page in self._pages()]
        return (_pdf_of if self.source.type == "pdf" else _tiff_of)(self.source.data, areas)

    def _pages(self) -> list[Page]:
        """With only the lines that begin in the excerpt. A page without words goes with the page before it."""
        document, pages, index, at = self.source.document, [], 0, 0
        for page in document.pages:
            lines = []
            for line in page.lines:
                if count := sum(map(len, line.cells)):
                    at, index = document.words[index].start, index + count
                if self.start <= at < self.end:
                    lines.append(line)
            if lines or (not page.lines and self.start <= at < self.end):
                pages.append(replace(page, lines=tuple(lines)))
        return pages

    def _is_shared(self, page: Page) -> bool:
        return len(page.lines) < len(self.source.document.pages[page.number - 1].lines)

    def _area(self, page: Page) -> Box:
        if not self._is_shared(page):
            return _WHOLE_PAGE
        box = Box.around(word.box for line in page.lines for cell in line.cells for word in cell)
        across, down = _MARGIN_ACROSS, _MARGIN_DOWN
        return Box(
            max(box.left - across, 0), max(box.top - down, 0), min(box.right + across, 1), min(box.bottom + down, 1)
        )


def _pdf_of(data: bytes, areas: list[tuple[Page, Box]]) -> bytes:
    """The other pages are deleted from a copy, which keeps the layers and form fields that importing would lose."""
    from pypdfium2 import raw

    from extract.pdf.files import open_pdf

    output = io.BytesIO()
    with open_pdf(data) as pdf:
        for page, area in areas:
            if area != _WHOLE_PAGE:
                sheet = pdf[page.number - 1]
                box = _turned_back(area, page.rotation + sheet.get_rotation())
                left, bottom, right, top = sheet.get_bbox()
                width, height = right - left, top - bottom
                sheet.set_cropbox(
                    left + box.left * width, top - box.bottom * height, left + box.right * width, top - box.top * height
                )
                sheet.close()
        for index in sorted(set(range(len(pdf))) - {page.number - 1 for page, _ in areas}, reverse=True):
            pdf.del_page(index)
        pdf.save(output, flags=raw.FPDF_REMOVE_SECURITY)
    # pdfium draws the file's ID by lot, which would hide that a notice has come before.
    return _FILE_ID.sub(lambda match: b" " * len(match[0]), output.getvalue())


def _turned_back(box: Box, clockwise: int) -> Box:
    for _ in range(clockwise // 90 % 4):
        box = Box(box.top, 1 - box.right, box.bottom, 1 - box.left)
    return box


def _tiff_of(data: bytes, areas: list[tuple[Page, Box]]) -> bytes:
    from PIL.TiffImagePlugin import AppendingTiffWriter

    from extract.ocr.image_files import ImagePages

    output, pages = io.BytesIO(), ImagePages(data)
    with AppendingTiffWriter(output) as tiff:
        for page, area in areas:
            picture, box = pages.page(page.number - 1), _turned_back(area, page.rotation)
            width, height = picture.size
            picture = picture.crop((box.left * width, box.top * height, box.right * width, box.bottom * height))
            picture.info.clear()
            picture.save(tiff, "TIFF", compression="tiff_adobe_deflate")
            tiff.newFrame()
    return output.getvalue()
