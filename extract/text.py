"""Plain text and saved web pages, in the encodings that editors and browsers write."""

import codecs
import re
import unicodedata
from contextlib import suppress

from extract.document import Document
from extract.errors import NoTextError, UnreadableFileError
from extract.html_text import looks_like_markup, visible_text
from extract.layout.fractions import with_typed_fractions_in_line
from extract.limits import MAX_TEXT_CHARS, refuse_beyond
from extract.rtf import SIGNATURE, rtf_text
from extract.struck import without_struck

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r*\n|[\r\f\v\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\x1a]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_RAISED = re.compile("[⁰¹²³⁴-⁹]++⁾?")
_MOJIBAKE = re.compile("Ã[¤¶¼Ÿ„–œ©]")
# A saved page is mostly scripts and styles, so its source may be far longer than its text.
_MARKUP_ALLOWANCE = 10


def read_text(data: bytes) -> Document:
    if data.startswith(SIGNATURE):
        refuse_beyond(MAX_TEXT_CHARS * _MARKUP_ALLOWANCE, len(data), "the rich text", "bytes")
        return document_of(rtf_text(data))
    text = _decode(data)
    if len(_CONTROL.findall(text[:20_000])) > len(text[:20_000]) // 100:
        raise UnreadableFileError("the file is neither a PDF, an image nor text; save it as PDF")
    if looks_like_markup(text):
        refuse_beyond(MAX_TEXT_CHARS * _MARKUP_ALLOWANCE, len(text), "the text", "characters")
        text = visible_text(text)
    return document_of(text)


def document_of(text: str) -> Document:
    refuse_beyond(MAX_TEXT_CHARS, len(text), "the text", "characters")
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", _LINE_END.sub("\n", _undo_double_encoding(text))))
    text, doubts = without_struck(with_typed_fractions_in_line(_without_footnote_marks(text)))
    if not text.strip():
        raise NoTextError("all its text is struck out" if doubts else "the file holds no text")
    return Document(text, doubts=doubts)


def _without_footnote_marks(text: str) -> str:
    """After a letter it may be part of a name, unless a note begins with it."""
    notes = {mark[0] for mark in _RAISED.finditer(text) if text[mark.start() - 1] == "\n"}
    return _RAISED.sub(lambda mark: mark[0] * (text[mark.start() - 1].isalpha() and mark[0] not in notes), text)


def in_a_known_encoding(data: bytes, charset: str | None) -> bytes:
    """An attached text, in UTF-8 if it would be misread without the charset that its mail declares."""
    if (
        not charset
        or data.startswith((b"%PDF", b"PK", SIGNATURE))
        or _CONTROL.search(data[:2000].decode(errors="ignore").replace("\0", ""))
    ):
        return data
    with suppress(UnreadableFileError):
        if (text := decode(data, charset)) != _decode(data):
            return text.encode(errors="replace")
    return data


def decode(data: bytes, charset: str | None) -> str:
    """Text from a mail. Programs label anything as ASCII or Latin-1, so those labels count for nothing."""
    with suppress(LookupError, ValueError):
        if (
            charset
            and not data.startswith(tuple(mark for mark, _ in _MARKED_ENCODINGS))
            and codecs.lookup(charset).name not in ("ascii", "iso8859-1")
        ):
            return data.decode(charset)
    return _decode(data)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return _decode_as(data, encoding)
    head = data[:2000]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) // 3:
            return _decode_as(data, encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _decode_mixed(data)


def _decode_mixed(data: bytes) -> str:
    """Windows-1252, unless it is UTF-8 into which a few such bytes were pasted."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if 2 * strays > len(text) - len(text.encode("ascii", "ignore")):
        return data.decode("cp1252", errors="replace")
    return _STRAY_BYTE.sub(lambda byte: byte[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), text)


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise UnreadableFileError(
            f"the text is cut off or damaged at byte {error.start} ({encoding}); save it again as UTF-8"
        ) from error


def _undo_double_encoding(text: str) -> str:
    """UTF-8 that was opened as Windows-1252 and saved again shows ä as Ã¤."""
    if not _MOJIBAKE.search(text):
        return text
    try:
        return text.encode("cp1252").decode("utf-8")
    except UnicodeError:
        return text
