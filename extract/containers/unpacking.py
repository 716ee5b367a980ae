"""Opens mails and archives to any depth within the limits, and leaves out what is no document."""

import io
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace

from extract.containers.members import Allowance, Member
from extract.containers.mime import is_mail, mail_members
from extract.containers.outlook import is_outlook_mail, outlook_members
from extract.containers.zips import is_zip, zip_members
from extract.encryption import encryption_of
from extract.errors import LimitExceededError, UnreadableFileError
from extract.files import IMAGE_SIGNATURES
from extract.litter import is_litter

_STATIONERY = {".gif", ".svg", ".ico", ".emz", ".wmz", ".emf", ".wmf", ".p7s", ".asc", ".sig", ".vcf", ".ics", ".css"}
_STATIONERY |= {".js", ".mso", ".thmx", ".woff", ".woff2", ".ttf", ".url", ".lnk"}
_PICTURES = {".png", ".jpg", ".jpeg", ".bmp", ".webp"}
# A screenshot of the shortest announcement is larger in each of these.
_LEAST_WIDTH, _LEAST_HEIGHT, _LEAST_BYTES = 400, 130, 1500
_BANNER_SHAPE, _LARGEST_BADGE = 2.5, 800


def is_container(data: bytes) -> bool:
    return is_zip(data) or is_outlook_mail(data) or is_mail(data)


def unpack(data: bytes) -> list[Member]:
    """The files and mail texts in a container, in their order. Past a limit, none is given."""
    return list(_flattened(data, (), Allowance(), 1))


def _flattened(data: bytes, within: tuple[str, ...], allowance: Allowance, depth: int) -> Iterator[Member]:
    for member in _members(data, within, allowance, depth):
        if not (is_litter(member.name) or is_container(member.data)) and (
            cause := encryption_of(member.data, member.suffix)
        ):
            yield replace(member, subject=None, failure=member.failure or cause)
        elif member.subject is not None:
            allowance.count()
            yield member
        elif is_litter(member.name) or member.suffix in _STATIONERY or _is_logo(member):
            continue
        elif is_container(member.data):
            try:
                yield from _flattened(member.data, (*member.within, member.name), allowance, depth + 1)
            except LimitExceededError:
                raise
            except UnreadableFileError as error:
                yield replace(member, failure=str(error))
        else:
            yield member


def _members(data: bytes, within: tuple[str, ...], allowance: Allowance, depth: int) -> Iterable[Member]:
    allowance.check_depth(depth)
    if is_zip(data):
        return zip_members(data, within, allowance)
    reader = outlook_members if is_outlook_mail(data) else mail_members
    return reader(data, within, allowance, depth)


def is_banner(member: Member) -> bool:
    """Whether it has the shape of a signature's or an advertisement's picture, and not that of a page."""
    size = _size(member)
    return size is not None and (size[0] >= _BANNER_SHAPE * size[1] or max(size) <= _LARGEST_BADGE)


def _is_logo(member: Member) -> bool:
    if _is_picture(member) and len(member.data) < _LEAST_BYTES:
        return True
    size = _size(member)
    return size is not None and (size[0] < _LEAST_WIDTH or size[1] < _LEAST_HEIGHT)


def _is_picture(member: Member) -> bool:
    return not member.failure and (member.suffix in _PICTURES or member.data.startswith(IMAGE_SIGNATURES))


def _size(member: Member) -> tuple[int, int] | None:
    if not _is_picture(member):
        return None
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"):
            return Image.open(io.BytesIO(member.data), formats=("PNG", "JPEG", "BMP", "WEBP")).size
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None  # Reading it will say what is wrong.
