"""The texts and attachments of an Outlook .msg file."""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from typing import TYPE_CHECKING

from extract.containers.bodies import body_members
from extract.containers.members import Allowance, Member, file_name, mail_label
from extract.errors import UnreadableFileError
from extract.html_text import visible_text
from extract.limits import MAX_PACKED_RTF_BYTES, refuse_beyond
from extract.rtf import rtf_text
from extract.text import decode, in_a_known_encoding

if TYPE_CHECKING:
    from oxmsg.storage import Storage

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGED = "the Outlook message is truncated or damaged"
_LOSS = re.compile("incomplete|out of range|less than declared|not enough|too large|unhandled|more than once")
_PROPERTIES = "__properties_version1.0"
_EMBEDDED_MAIL = "__substg1.0_3701000D"
# Bytes before the first property, by MS-OXMSG 2.4.1.
_TOP_HEADER, _EMBEDDED_HEADER, _ATTACHMENT_HEADER = 32, 24, 8
# Property IDs and types, by MS-OXPROPS.
_SUBJECT, _SENT, _SENDER_NAME, _SENDER_ADDRESS = 0x0037, 0x0039, 0x0C1A, 0x5D01
_BODY, _RTF_BODY, _HTML_BODY, _INTERNET_CODE_PAGE, _CODE_PAGE = 0x1000, 0x1009, 0x1013, 0x3FDE, 0x3FFD
_DATA, _SHORT_NAME, _LONG_NAME, _DISPLAY_NAME, _CHARSET = 0x3701, 0x3704, 0x3707, 0x3001, 0x371B
_ANSI, _UNICODE, _BINARY = 0x001E, 0x001F, 0x0102
_TICKS_A_DAY = 864_000_000_000


def is_outlook_mail(data: bytes) -> bool:
    return data.startswith(_COMPOUND_FILE) and _PROPERTIES.encode("utf-16-le") in data


def outlook_members(data: bytes, within: tuple[str, ...], allowance: Allowance, depth: int) -> list[Member]:
    import olefile
    from oxmsg.storage import Storage

    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            # oxmsg loads every stream, and streams may claim the same sectors many times over.
            allowance.spend(sum(entry.size for entry in file.direntries if entry))
            root = Storage.from_ole(file)
        # olefile can only refuse all defects or none, and some programs write harmless ones.
        if any(_LOSS.search(message) for _, message in file.parsing_issues):
            raise UnreadableFileError(_DAMAGED)
        return list(_members(_Properties(root, _TOP_HEADER), within, allowance, depth))
    except (UnreadableFileError, MemoryError):
        raise
    except Exception as error:  # Neither library has an error of its own for damage.
        raise UnreadableFileError(_DAMAGED) from error


class _Properties:
    """oxmsg's own refuse a code page that is 0, or that is not the one in which the text is stored."""

    def __init__(self, storage: "Storage", header: int, outer: "_Properties | None" = None) -> None:
        self.storage = storage
        table = storage.properties_stream_bytes[header:]
        entries = list(struct.iter_unpack("<HH4xQ", table[: len(table) // 16 * 16]))
        self._listed = {(number, kind) for kind, number, _ in entries}
        self.numbers: dict[int, int] = {number: value for _, number, value in entries}
        self.internet_charset = self._charset(_INTERNET_CODE_PAGE)
        self.charset: str | None = (
            self._charset(_CODE_PAGE) or self.internet_charset or (outer.charset if outer else None)
        )

    def _charset(self, number: int) -> str | None:
        from oxmsg.domain.encodings import encoding_from_codepage

        with suppress(Exception):  # Its errors for an unknown code page have no common class.
            return encoding_from_codepage(self.numbers[number] & 0xFFFFFFFF)
        return None

    def stream(self, number: int, kind: int = _BINARY) -> bytes | None:
        return self.storage.property_stream_bytes(number, kind) if (number, kind) in self._listed else None

    def string(self, *numbers: int) -> str:
        for number in numbers:
            wide, narrow = self.stream(number, _UNICODE), self.stream(number, _ANSI) or b""
            if (
                text := wide.decode("utf-16-le", "replace").rstrip("\0")
                if wide
                else decode(narrow.rstrip(b"\0"), self.charset)
            ):
                return text
        return ""


def _members(mail: _Properties, within: tuple[str, ...], allowance: Allowance, depth: int) -> Iterator[Member]:
    allowance.check_depth(depth)
    subject = mail.string(_SUBJECT)
    within = (*within, mail_label(subject, mail.string(_SENDER_ADDRESS, _SENDER_NAME), _sent(mail)))
    for storage in mail.storage.iter_attachment_storages():
        allowance.count()
        attachment = _Properties(storage, _ATTACHMENT_HEADER, mail)
        name = file_name(attachment.string(_LONG_NAME, _SHORT_NAME, _DISPLAY_NAME))
        inner = next((inner for inner in storage.storages if inner.name == _EMBEDDED_MAIL), None)
        if inner and any(stream.name == _PROPERTIES for stream in inner.streams):
            yield from _members(_Properties(inner, _EMBEDDED_HEADER, mail), within, allowance, depth + 1)
        elif (data := attachment.stream(_DATA)) is not None:
            yield Member(name, in_a_known_encoding(data, attachment.string(_CHARSET)), within)
        else:
            yield Member(name, within=within, failure="it is a link or an embedded object; save it as a file")
    try:
        text = _text(mail, allowance)
    except _RichTextError as error:
        yield Member("its text", within=within, failure=f"{error}; save the mail as text or PDF")
    else:
        yield from body_members(text, subject, within)


def _sent(mail: _Properties) -> str:
    with suppress(KeyError, OverflowError):
        return (date(1601, 1, 1) + timedelta(mail.numbers[_SENT] // _TICKS_A_DAY)).isoformat()
    return ""


class _RichTextError(Exception):
    pass


def _text(mail: _Properties, allowance: Allowance) -> str:
    """The plain text comes last, since it has no tables and does not show what is struck."""
    markup = mail.stream(_HTML_BODY)
    html = decode(markup, mail.internet_charset or mail.charset) if markup else mail.string(_HTML_BODY)
    if text := visible_text(html):
        return text
    plain, packed = mail.string(_BODY), mail.stream(_RTF_BODY)
    if not packed:
        return plain
    try:
        rich = _unpacked(packed)
        text = rtf_text(rich)
    except UnreadableFileError as error:
        if plain.strip():
            return plain
        raise _RichTextError(error) from error
    allowance.spend(len(rich))
    return text if text.strip() else plain


def _unpacked(packed: bytes) -> bytes:
    from compressed_rtf import decompress  # type: ignore[import-untyped]

    refuse_beyond(MAX_PACKED_RTF_BYTES, len(packed), "the rich text", "bytes")
    try:
        return bytes(decompress(packed))
    except MemoryError:
        raise
    except Exception as error:  # It raises the bare class.
        raise UnreadableFileError("the rich text is cut off or damaged") from error
