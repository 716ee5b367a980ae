"""Files that are whole or absent, whenever the process dies."""

import hashlib
import re
import secrets
import shutil
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from eurex_notices.desk import limits
from eurex_notices.desk.errors import TooLargeError
from eurex_notices.desk.home import Home
from eurex_notices.desk.syncing import make_folder, sync_file, sync_folder

_ABANDONED_AFTER_SECONDS = 3600


@contextmanager
def partial_file(folder: Path) -> Iterator[Path]:
    """A hidden name to write to; whatever still has that name afterwards is removed."""
    path = folder / f".{secrets.token_hex(8)}.part"
    try:
        yield path
    finally:
        path.unlink(missing_ok=True)


def publish(partial: Path, target: Path) -> None:
    sync_file(partial)
    partial.replace(target)
    sync_folder(target.parent)


def write_atomically(target: Path, data: bytes) -> None:
    with partial_file(target.parent) as partial:
        partial.write_bytes(data)
        publish(partial, target)


def keep_original(home: Home, source: BinaryIO, check: Callable[[Path], None] | None = None) -> str:
    """Store the bytes under their SHA-256, and return it. If `check` raises, nothing is stored."""
    digest = hashlib.sha256()
    with partial_file(home.scratch) as partial:
        with partial.open("wb") as copy:
            while chunk := source.read(limits.MEGABYTE):
                digest.update(chunk)
                copy.write(chunk)
                check_size(copy.tell())
        if check:
            check(partial)
        target = home.original(digest.hexdigest())
        if not target.exists():
            make_folder(target.parent)
            publish(partial, target)
    return digest.hexdigest()


def check_size(size: int) -> None:
    if size > limits.MAX_UPLOAD_BYTES:
        raise TooLargeError(f"Larger than the limit of {limits.MAX_UPLOAD_BYTES // limits.MEGABYTE} MB")


def remove_abandoned(home: Home) -> None:
    """Clear what a killed process left half written. Young files may belong to another instance."""
    for path in (*home.scratch.glob(".*.part"), *home.outbox.rglob(".*.part")):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                shutil.rmtree(path) if path.is_dir() else path.unlink()


def display_name(name: str) -> str:
    """A file's name as storable text: shares deliver Windows-1252 bytes, and macOS decomposes umlauts."""
    raw = name.encode("utf-8", "surrogateescape")
    try:
        text = raw.decode("utf-8")
    except UnicodeDecodeError:
        text = raw.decode("cp1252", "replace")
    last_part = re.split(r"[/\\]", unicodedata.normalize("NFC", text))[-1]
    return "".join(char if char.isprintable() else " " for char in last_part).strip()[-255:] or "unnamed"


def slug(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text.casefold()).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "-", plain)[:60].strip("-") or "notice"
