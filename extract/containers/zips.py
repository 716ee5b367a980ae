"""The files in a zip archive."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress

from extract.containers.members import Allowance, Member, file_name, label
from extract.errors import UnreadableFileError
from extract.files import OFFICE_PARTS, ZIP_SIGNATURES
from extract.limits import MAX_FILE_BYTES, MAX_MEMBERS, refuse_beyond

_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, OSError, RuntimeError, OverflowError)
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_OFFICE_ENTRY = re.compile(
    rb"\[Content_Types]|mimetype|_rels/|docProps/|customXml/|word/(?:\w+\.xml|_rels/|theme/|media/)"
)
_DIRECTORY_ENTRY = b"PK\x01\x02"


def is_zip(data: bytes) -> bool:
    """An Office file is a zip too, but only its first entries tell it from an archive that holds one."""
    if not data.startswith(ZIP_SIGNATURES):
        return False
    return not (data.startswith(tuple(OFFICE_PARTS), 30) or _OFFICE_ENTRY.match(data, 30))


def zip_members(data: bytes, within: tuple[str, ...], allowance: Allowance) -> Iterator[Member]:
    # zipfile loads the whole directory before anything can be counted.
    refuse_beyond(MAX_MEMBERS, data.count(_DIRECTORY_ENTRY), "the zip archive", "entries")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE as error:
        raise UnreadableFileError("the zip archive is truncated or damaged; download or copy it again") from error
    allowance.count(len(archive.infolist()))
    for entry in archive.infolist():
        *folders, name = re.split(r"[/\\]", _name(entry))
        if not name or any(map(_is_hidden_folder, folders)):
            continue
        place = (*within, label("/".join(folders))) if folders else within
        if failure := _obstacle(entry):
            yield Member(file_name(name), within=place, failure=failure)
            continue
        allowance.spend(entry.file_size)
        try:
            with archive.open(entry) as file:
                # Without a size, zipfile inflates all there is before it cuts it to what the directory claims.
                yield Member(file_name(name), file.read(entry.file_size + 1), place)
        except _DAMAGE:
            yield Member(file_name(name), within=place, failure="it is damaged in the archive")


def _name(entry: zipfile.ZipInfo) -> str:
    """macOS and Linux write UTF-8 without saying so, and zipfile then takes it for the DOS code page."""
    if not entry.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode("utf-8")
    return entry.filename


def _is_hidden_folder(name: str) -> bool:
    return name in ("__MACOSX", "$RECYCLE.BIN") or (name.startswith(".") and name not in (".", ".."))


def _obstacle(entry: zipfile.ZipInfo) -> str | None:
    if entry.flag_bits & _ENCRYPTED:
        return "it is password-protected in the archive; unpack it first"
    # zipfile cannot bound what bzip2 and LZMA unpack to.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "it is packed by another method than Deflate; unpack it first"
    if entry.file_size > MAX_FILE_BYTES:
        return f"it unpacks to {entry.file_size:,} bytes; the limit is {MAX_FILE_BYTES:,}"
    return None
