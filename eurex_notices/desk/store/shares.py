"""Whether a folder lies on a network share. SQLite turns its write-ahead log on there without complaint."""

import re
from pathlib import Path

MOUNTS = Path("/proc/self/mounts")
_NETWORK_TYPES = {"nfs", "nfs4", "cifs", "smb3", "9p", "afs", "ceph", "fuse.glusterfs", "fuse.sshfs", "fuse.rclone"}


def is_on_a_share(folder: Path) -> bool:
    """Knows Linux's mounts and Windows' UNC paths, to which mapped drives resolve."""
    folder = folder.resolve()
    try:
        lines = MOUNTS.read_text(errors="surrogateescape").splitlines()
    except OSError:
        return folder.drive.startswith("\\\\")
    types = {Path(_unescaped(point)): kind for _, point, kind, *_ in (line.split(" ") for line in lines)}
    return next((types[place] for place in (folder, *folder.parents) if place in types), None) in _NETWORK_TYPES


def _unescaped(point: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), point)
