"""The texts and attachments of an .eml file, a mailbox, or a web page saved as .mht."""

import codecs
import email
import mimetypes
import re
from collections.abc import Iterator
from contextlib import suppress
from email import errors
from email.header import decode_header
from email.message import Message
from email.utils import parsedate_to_datetime
from typing import Any

from extract.containers.bodies import body_members
from extract.containers.members import Allowance, Member, file_name, mail_label
from extract.encryption import SEALED
from extract.errors import UnreadableFileError
from extract.html_text import visible_text
from extract.limits import MAX_MAIL_LINES, refuse_beyond
from extract.text import decode, in_a_known_encoding

_HEADER_BLOCK = re.compile(rb"(?:From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*)+\r?(?:\n|\Z)")
_MIME_HEADER = re.compile(rb"(?im)^(?:mime-version|content-type|message-id|received|return-path):")
_BARE_HEADERS = re.compile(rb"(?im)^(from|subject|von|betreff):")
_MAILBOX_SEPARATOR = re.compile(rb"(?m)^From \S+ .*\d\d:\d\d.*\n(?=[!-9;-~]+:)")
_HEADER_REACH = 200_000
_LONGEST_HEADER = 20_000
_STATIONERY = re.compile(
    r"text/(?:css|calendar|(?:x-)?vcard|rfc822-headers)|font/|message/d|.*(?:signature|script|font)"
)
_CUT_SHORT = (errors.CloseBoundaryNotFoundDefect, errors.StartBoundaryNotFoundDefect)


def is_mail(data: bytes) -> bool:
    block = _HEADER_BLOCK.match(_as_sent(data[:_HEADER_REACH]))
    if block is None or data.startswith(b"%PDF", block.end()):  # A download with its server's headers.
        return False
    return bool(_MIME_HEADER.search(block[0])) or len({name.lower() for name in _BARE_HEADERS.findall(block[0])}) > 1


def _as_sent(data: bytes) -> bytes:
    """Undoes what an editor or a script did in saving the mail."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8).lstrip()
    return data if b"\n" in data else data.replace(b"\r", b"\n")


def mail_members(data: bytes, within: tuple[str, ...], allowance: Allowance, depth: int) -> Iterator[Member]:
    refuse_beyond(MAX_MAIL_LINES, max(data.count(b"\n"), data.count(b"\r")), "the mail", "lines")
    data = _as_sent(data)

    class CountedPart(Message):
        def __init__(self, *arguments: Any, **named: Any) -> None:
            allowance.count()
            super().__init__(*arguments, **named)

        def set_raw(self, name: str, value: str) -> None:
            # The library takes quadratic time over a header's parameters.
            super().set_raw(name, value[:_LONGEST_HEADER])

    try:
        for mail in _MAILBOX_SEPARATOR.split(data)[1:] or [data] if data.startswith(b"From ") else [data]:
            yield from _members(email.message_from_bytes(mail, CountedPart), within, allowance, depth)
    except RecursionError:
        raise UnreadableFileError("the mail's parts are nested too deeply; save the notice out of it") from None
    except (ValueError, TypeError, LookupError, errors.MessageError) as error:
        raise UnreadableFileError("the mail's headers are damaged; save the notice out of it") from error


def _members(mail: Message, within: tuple[str, ...], allowance: Allowance, depth: int) -> Iterator[Member]:
    allowance.check_depth(depth)
    subject = _header(mail.get("subject") or mail.get("betreff", ""))
    within = (*within, mail_label(subject, _header(mail.get("from", "")), _sent(mail)))
    texts = []
    for part in _leaves(mail):
        kind = part.get_content_type()
        name = _header(part.get_filename(""))
        if _STATIONERY.match(kind):
            continue
        if any(isinstance(defect, _CUT_SHORT) for defect in part.defects):
            yield Member("its end", within=within, failure="the mail is cut off, so attachments may be missing")
        elif part.is_multipart() and _encoding(part) != "base64":
            yield from _members(_children(part)[0], within, allowance, depth + 1)
        elif _is_text(part) and not name:
            texts.append(_text(part))
        else:
            yield _attachment(part, name or "attachment" + (mimetypes.guess_extension(kind) or ""), within, allowance)
    yield from body_members("\n\n".join(texts), subject, within)


def _leaves(part: Message) -> Iterator[Message]:
    """Of a text's alternatives only the last, which is the richest. A multipart is listed only if it is cut off."""
    if part.get_content_maintype() != "multipart":
        yield part
        return
    branches = [list(_leaves(child)) for child in _children(part)]
    if part.get_content_subtype() == "alternative":
        richest = next((branch for branch in reversed(branches) if any(map(_says_something, branch))), [])
        branches = [[leaf for leaf in branch if branch is richest or not _is_text(leaf)] for branch in branches]
    for branch in branches:
        yield from branch
    if any(isinstance(defect, _CUT_SHORT) for defect in part.defects):
        yield part


def _children(part: Message) -> list[Message]:
    payload = part.get_payload()
    return [child for child in payload if isinstance(child, Message)] if isinstance(payload, list) else []


def _is_text(part: Message) -> bool:
    return part.get_content_type() in ("text/plain", "text/html") and part.get_content_disposition() != "attachment"


def _says_something(part: Message) -> bool:
    return _is_text(part) and bool(_text(part).strip())


def _encoding(part: Message) -> str:
    return str(part.get("content-transfer-encoding", "")).strip().lower()


def _bytes(part: Message) -> bytes:
    if part.is_multipart():
        # An attached mail in base64 is against the standard, so the library has left it as a text without headers.
        part = _children(part)[0]
        part["Content-Transfer-Encoding"] = "base64"
    elif _encoding(part):
        part.replace_header("content-transfer-encoding", _encoding(part))
    payload = part.get_payload(decode=True)
    return payload if isinstance(payload, bytes) else b""


def _attachment(part: Message, name: str, within: tuple[str, ...], allowance: Allowance) -> Member:
    if part.get_content_subtype().endswith(("pkcs7-mime", "pgp-encrypted")):
        return Member(file_name(name), within=within, failure=SEALED)
    data = _bytes(part)
    allowance.spend(len(data))
    if any(isinstance(defect, errors.InvalidBase64LengthDefect) for defect in part.defects):
        return Member(file_name(name), within=within, failure="it is damaged in the mail")
    charset = part.get_content_charset() if part.get_content_maintype() == "text" else None
    return Member(file_name(name), in_a_known_encoding(data, charset), within)


def _text(part: Message) -> str:
    text = decode(_bytes(part), part.get_content_charset())
    if part.get_content_subtype() == "html":
        return visible_text(text)
    if str(part.get_param("format")).lower() == "flowed" and str(part.get_param("delsp")).lower() == "yes":
        return re.sub(r" \r?\n(?:>+ ?)?", "", text)
    return text


def _header(value: Any) -> str:
    try:
        pieces = decode_header(value)
    except errors.HeaderParseError:
        return str(value)
    return "".join(piece if isinstance(piece, str) else decode(piece, charset) for piece, charset in pieces)


def _sent(mail: Message) -> str:
    with suppress(ValueError, OverflowError):
        return parsedate_to_datetime(str(mail.get("date"))).date().isoformat()
    return ""
