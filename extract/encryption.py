"""Names what is encrypted, which would else pass for a damaged file or for text that says nothing."""

import re

SEALED = "the mail is encrypted or sealed; open it in the mail program and save its attachments"
# The object identifiers of PKCS #7 signed, enveloped and authenticated data, at the start of an S/MIME file.
_SMIME = re.compile(
    rb"\x30.{1,5}\x06(?:\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07[\x02\x03]|\x0b\x2a\x86\x48\x86\xf7\x0d\x01\x09)", re.S
)
_RIGHTS_MANAGED = b"\x76\xe8\x04\x60\xc4\x11\xe3\x86"
_PGP = re.compile(rb"(?m)^-----BEGIN PGP MESSAGE-----")
_PROTECTED_OFFICE_FILE = "EncryptedPackage".encode("utf-16-le")


def encryption_of(data: bytes, suffix: str) -> str | None:
    """The cause and the remedy, if it is encrypted."""
    if suffix in (".p7m", ".rpmsg") or data.startswith(_RIGHTS_MANAGED) or (suffix != ".p7s" and _SMIME.match(data)):
        return SEALED
    if suffix in (".pgp", ".gpg") or _PGP.search(data, 0, 2000):
        return "it is encrypted with PGP; decrypt it first"
    if data.startswith(b"\xd0\xcf\x11\xe0") and _PROTECTED_OFFICE_FILE in data:
        return "it is an encrypted Office document; save a copy without the password"
    return None
