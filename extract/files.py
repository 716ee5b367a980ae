"""From a file to a Document. A file's type is told by its content."""

import stat
from pathlib import Path
from typing import Literal

from extract.document import Document
from extract.errors import UnreadableFileError
from extract.layout.flow import lay_out
from extract.limits import MAX_FILE_BYTES, refuse_beyond
from extract.options import ReadOptions
from extract.text import read_text

FileType = Literal["pdf", "image", "text"]

_IMAGE_SIGNATURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff")
_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_OFFICE_PARTS = {
    b"word/document": "a Word document",
    b"xl/workbook": "an Excel workbook",
    b"ppt/presentation": "a PowerPoint presentation",
    b"application/vnd.oasis.opendocument": "an OpenDocument file",
}
_FOREIGN_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "an Office document or Outlook message; save the notice as PDF",
    b"{\\rtf": "an RTF document; save it as PDF",
    b"%!PS": "a PostScript file; save it as PDF",
    b"GIF8": "a GIF image; save it as PNG",
    b"\x1f\x8b": "a gzip archive; unpack it first",
    b"7z\xbc\xaf": "a 7z archive; unpack it first",
    b"Rar!\x1a": "a RAR archive; unpack it first",
}
# PDF readers accept this much of a mail's or a server's debris before the signature.
_PDF_SIGNATURE_REACH = 1024


def read_document(path: Path, options: ReadOptions) -> Document:
    data, file_type = load(path)
    if file_type == "text":
        return read_text(data)
    if file_type == "pdf":
        from extract.pdf.reader import read_sheets
    else:
        from extract.ocr.image_files import read_sheets
    document = Document.from_pages(lay_out(read_sheets(data, options)))
    if not document.words and not any(page.failure for page in document.pages):
        raise UnreadableFileError("no text was found on any page")
    return document


def load(path: Path) -> tuple[bytes, FileType]:
    data = _read_bytes(path)
    if not data:
        raise UnreadableFileError("the file is empty")
    return data, _file_type(data, path.suffix.lower())


def _read_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            what = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or pipe"
            raise UnreadableFileError(f"this is {what}, not a file")
        refuse_beyond(MAX_FILE_BYTES, status.st_size, "the file", "bytes")
        return path.read_bytes()
    except FileNotFoundError:
        raise UnreadableFileError("the file does not exist") from None
    except OSError as error:
        raise UnreadableFileError(f"the file cannot be opened: {error.strerror or error}") from error


def _file_type(data: bytes, suffix: str) -> FileType:
    if data.startswith(_IMAGE_SIGNATURES):
        return "image"
    if foreign := _foreign_type(data):
        raise UnreadableFileError(f"the file is not a PDF but {foreign}")
    if b"%PDF-" in data[:_PDF_SIGNATURE_REACH]:
        return "pdf"
    # Such a file is mostly a failed download: a login or error page under the notice's name.
    if suffix == ".pdf":
        raise UnreadableFileError("the file is named .pdf but is not a PDF")
    if suffix in _IMAGE_SUFFIXES:
        raise UnreadableFileError(f"the file is named {suffix} but is not a PNG, JPEG or TIFF image")
    return "text"


def _foreign_type(data: bytes) -> str | None:
    if data.startswith(_ZIP_SIGNATURES):
        office = (f"{name}; save it as PDF" for part, name in _OFFICE_PARTS.items() if part in data)
        return next(office, "a zip archive; unpack it first")
    return next((name for signature, name in _FOREIGN_SIGNATURES.items() if data.startswith(signature)), None)
