"""From a file to a Document. A file's type is told by its content."""

import stat
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from extract.document import Document
from extract.encryption import encryption_of
from extract.errors import NoTextError, UnreadableFileError
from extract.layout.flow import lay_out
from extract.layout.sheet import Sheet
from extract.limits import MAX_FILE_BYTES, refuse_beyond
from extract.options import ReadOptions
from extract.text import read_text

FileType = Literal["pdf", "image", "text", "word"]

IMAGE_SIGNATURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff")
ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
WORD_PART = b"word/document"
OFFICE_PARTS = {
    b"xl/workbook": "an Excel workbook",
    b"ppt/presentation": "a PowerPoint presentation",
    b"application/vnd.oasis.opendocument": "an OpenDocument file",
}
_FOREIGN_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "an Office document in an old format; save it as .docx or PDF",
    b"\x78\x9f\x3e\x22": "an Outlook winmail.dat; open it in Outlook and save its attachments",
    b"%!PS": "a PostScript file; save it as PDF",
    b"GIF8": "a GIF image; save it as PNG",
    b"\x1f\x8b": "a gzip archive; unpack it first",
    b"7z\xbc\xaf": "a 7z archive; unpack it first",
    b"Rar!\x1a": "a RAR archive; unpack it first",
}
# PDF readers accept this much of a mail's or a server's debris before the signature.
_PDF_SIGNATURE_REACH = 1024


@dataclass(frozen=True)
class Source:
    """A file that has been read, with what is needed to lay out some of its pages by themselves."""

    data: bytes
    type: FileType
    document: Document
    sheets: Sequence[Sheet] = ()


def read_document(path: Path, options: ReadOptions) -> Document:
    return read_source(*load(path), options).document


def read_source(data: bytes, file_type: FileType, options: ReadOptions) -> Source:
    if file_type == "text":
        return Source(data, file_type, read_text(data))
    if file_type == "word":
        from extract.word.reader import read_word

        return Source(data, file_type, read_word(data))
    if file_type == "pdf":
        from extract.pdf.reader import read_sheets
    else:
        from extract.ocr.image_files import read_sheets
    sheets = list(read_sheets(data, options))
    document = Document.from_pages(lay_out(sheets))
    if not document.words and not any(page.failure for page in document.pages):
        raise NoTextError("no text was found on any page; if it is a scan, scan the printed side again")
    return Source(data, file_type, document, sheets)


def load(path: Path) -> tuple[bytes, FileType]:
    data = read_bytes(path)
    return data, type_of(data, path.suffix.lower())


def read_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            what = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or pipe"
            raise UnreadableFileError(f"this is {what}, not a file")
        refuse_beyond(MAX_FILE_BYTES, status.st_size, "the file", "bytes")
        return path.read_bytes()
    except FileNotFoundError:
        raise UnreadableFileError("the file does not exist; check its name and folder") from None
    except OSError as error:
        raise UnreadableFileError(f"the file cannot be opened: {error.strerror or error}") from error


def type_of(data: bytes, suffix: str) -> FileType:
    if not data:
        raise UnreadableFileError("the file is empty; download or copy it again")
    if data.startswith(IMAGE_SIGNATURES):
        return "image"
    if data.startswith(ZIP_SIGNATURES) and WORD_PART in data:
        return "word"
    if cause := encryption_of(data, suffix):
        raise UnreadableFileError(cause)
    if foreign := _foreign_type(data):
        raise UnreadableFileError(f"the file is not a PDF but {foreign}")
    if b"%PDF-" in data[:_PDF_SIGNATURE_REACH]:
        return "pdf"
    # Such a file is mostly a failed download: a login or error page under the notice's name.
    if suffix == ".pdf":
        raise UnreadableFileError("the file is named .pdf but is not a PDF; download it again")
    if suffix in _IMAGE_SUFFIXES:
        raise UnreadableFileError(f"the file is named {suffix} but is not a PNG, JPEG or TIFF image; save it as one")
    return "text"


def _foreign_type(data: bytes) -> str | None:
    if data.startswith(ZIP_SIGNATURES):
        office = (f"{name}; save it as PDF" for part, name in OFFICE_PARTS.items() if part in data)
        return next(office, "a zip archive")
    return next((name for signature, name in _FOREIGN_SIGNATURES.items() if data.startswith(signature)), None)
