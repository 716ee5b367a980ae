"""The text of an RTF file or mail, with its table rows and what is struck in it."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from extract.errors import UnreadableFileError
from extract.html_text import visible_text
from extract.struck import struck

SIGNATURE = b"{\\rtf"
_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|((?:\\'[0-9a-fA-F]{2})+)|\\(.)|([{}])|[\r\n]+|([^\\{}\r\n]+)", re.DOTALL
)
_UNSEEN = frozenset(
    "fonttbl colortbl stylesheet info pict object fldinst listtable listoverridetable revtbl pntxta pntxtb "
    "nonesttables footer footerl footerr footerf".split()
)
_SIGNS = {
    **dict.fromkeys(("line", "\n", "\r"), "\n"),
    **dict.fromkeys(("par", "sect", "page"), "\n"),
    **dict.fromkeys(("emspace", "enspace", "qmspace", "~"), " "),
    **{"tab": "\t", "emdash": "—", "endash": "–", "bullet": "•", "_": "-", "lquote": "‘", "rquote": "’"},
    **{"ldblquote": "“", "rdblquote": "”", "{": "{", "}": "}", "\\": "\\"},
}
_SWITCHES = {
    **dict.fromkeys(("listtext", "pntext"), "is_list_mark"),
    **dict.fromkeys(("strike", "striked"), "is_struck"),
    **{"deleted": "is_deleted", "v": "is_hidden", "super": "is_raised", "htmlrtf": "is_rtf_only"},
}
_DEEPEST = 1000


@dataclass(slots=True)
class _Group:
    is_unseen: bool = False
    is_struck: bool = False
    is_deleted: bool = False
    is_hidden: bool = False
    is_raised: bool = False
    is_list_mark: bool = False
    is_rtf_only: bool = False
    """Outlook wraps a mail's HTML in RTF, and marks what it adds for readers of RTF."""
    stand_ins: int = 1
    """How many characters follow a Unicode one, for programs that do not know it."""


def rtf_text(data: bytes) -> str:
    reader, at = _Reader(), 0
    while token := _TOKEN.search(data, at):
        at = token.end() + (max(int(token[2] or 0), 0) if token[1] == b"bin" else 0)
        reader.take(token)
        if len(reader.groups) == 1:
            # A negative number is half of a pair in UTF-16.
            text = "".join(reader.parts).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            return visible_text(text) if reader.wraps_html else text
        if len(reader.groups) > _DEEPEST:
            break
    raise UnreadableFileError("the rich text is cut off or damaged")


class _Reader:
    def __init__(self) -> None:
        self.groups, self.parts = [_Group()], list[str]()
        self.wraps_html = self._in_table = self._is_optional = False
        self._encoding, self._to_skip = "cp1252", 0

    def take(self, token: re.Match[bytes]) -> None:
        word, number, escaped, sign, brace, plain = token.groups()
        if word:
            self._command(word.decode(), None if number is None else int(number))
        elif brace == b"{":
            self.groups.append(replace(self.groups[-1]))
        elif brace:
            self.groups.pop()
            self._to_skip = 0
        elif sign == b"*":
            self._is_optional = True
        elif sign:
            self._command(sign.decode("latin-1"), None)
        elif data := plain or bytes.fromhex((escaped or b"").replace(b"\\'", b"").decode()):
            skipped, self._to_skip = self._to_skip, max(self._to_skip - len(data), 0)
            self._write(data[skipped:].decode(self._encoding, "replace"))

    def _command(self, word: str, number: int | None) -> None:
        group, is_optional, self._is_optional = self.groups[-1], self._is_optional, False
        if word == "htmltag":
            group.is_rtf_only = False
        elif word in _UNSEEN or (is_optional and word not in ("shpinst", "nesttableprops")):
            group.is_unseen = True
        elif word in _SWITCHES:
            setattr(group, _SWITCHES[word], number != 0)
        elif word in _SIGNS:
            self._write(" " if self._in_table and _SIGNS[word].isspace() else _SIGNS[word])
        elif word == "u" and number is not None:
            self._write(chr(number % 0x10000))
            self._to_skip = group.stand_ins
        elif word in ("cell", "nestcell", "row", "nestrow") and not (group.is_unseen or group.is_rtf_only):
            if word.endswith("row") and self.parts[-1:] == ["\t"]:
                self.parts.pop()
            self.parts.append("\n" if word.endswith("row") else "\t")
        else:
            self._setting(group, word, number)

    def _setting(self, group: _Group, word: str, number: int | None) -> None:
        if word in ("intbl", "pard"):
            self._in_table = word == "intbl" and not self.wraps_html
        elif word == "plain":
            group.is_struck = group.is_deleted = group.is_hidden = group.is_raised = False
        elif word in ("nosupersub", "sub"):
            group.is_raised = False
        elif word == "uc":
            group.stand_ins = max(number or 0, 0)
        elif word == "fromhtml":
            self.wraps_html = True
        elif word == "ansicpg":
            with suppress(LookupError):
                b" ".decode(f"cp{number}", "replace")
                self._encoding = f"cp{number}"

    def _write(self, text: str) -> None:
        group = self.groups[-1]
        if group.is_unseen or group.is_rtf_only or (not self.wraps_html and group.is_hidden):
            return
        if self.wraps_html:
            self.parts.append(text)
        elif group.is_list_mark:
            self.parts.append(text.replace("\t", " "))
        elif not (group.is_raised and text.strip(" )").isdigit()):
            self.parts.append(struck(text) if group.is_struck or group.is_deleted else text)
