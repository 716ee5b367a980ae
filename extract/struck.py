"""Struck text is not in force: it is left out, and the words beside it say what they replace."""

import re
from collections.abc import Iterator

from extract.document import Doubt, quoted

# Word, HTML and RTF hand on what is struck as Unicode writes it, so it survives in the text of a mail.
OVERLAY = "\u0336"
STRUCK, UNREPLACED = "struck_text", "struck_unreplaced"
_RUN = re.compile(rf"[^{OVERLAY}\t\n]{OVERLAY}(?: *[^{OVERLAY}\t\n]{OVERLAY})*+")
_CODE = re.compile(r"\b(?=\d*[A-Z])[A-Z\d]{3,12}\b")
_LINKS = re.compile(r"(?i)\W*(?:EUR|CHF|USD|GB[PX]|and|und)?\W*")
# In characters: the longest word that is looked at.
_REACH = 60


def struck(text: str) -> str:
    return re.sub(rf"([^\t\r\n{OVERLAY}]){OVERLAY}?", rf"\1{OVERLAY}", text)


def replaced(old: str) -> Doubt:
    return Doubt(STRUCK, "info", f"{quoted(old)} is struck out here, and was left out.")


def unreplaced(old: str) -> Doubt:
    """Words alone are an edit. A figure or a code was a value, which may now be missing."""
    if not _shape(old):
        return replaced(old)
    message = f"{quoted(old)} is struck out with nothing in its place. Check that no value is missing or taken for it."
    return Doubt(UNREPLACED, "warning", message)


def replacement(old: str, neighbours: list[str]) -> list[int]:
    """Which of the words on one side, from the nearest on, stand for `old`. A date may open with its month."""
    for index, word in enumerate(neighbours[:2]):
        if _shape(word) & _shape(old) or (word.istitle() and old.istitle() and not _shape(old)):
            return [index]
        if not (_LINKS.fullmatch(word) or (word.isalpha() and len(old.split()) > 1)):
            break
    return []


def _shape(text: str) -> set[str]:
    codes = [code for code in _CODE.findall(text) if not _LINKS.fullmatch(code)]
    return {name for name, found in (("code", codes), ("figure", re.search(r"\d", _CODE.sub("", text)))) if found}


def without_struck(text: str) -> tuple[str, tuple[Doubt, ...]]:
    if OVERLAY not in text:
        return text, ()
    kept: list[str] = []
    cuts: list[tuple[int, str]] = []
    length = done = 0
    for run in _RUN.finditer(text):
        before = text[done : run.start()].replace(OVERLAY, "")
        done, old = run.end(), run[0].replace(OVERLAY, "")
        # One of the spaces around it goes too. Its own spaces still part the words on either side.
        if before.endswith(" ") and text[done : done + 1] in " .,;:)\t\n":
            before = before[:-1]
        elif text[done : done + 1] == " " and text[max(run.start() - 1, 0) : run.start()] in "\t\n(":
            done += 1
        elif before[-1:].isalnum() and text[done : done + 1].isalnum() and old != old.strip():
            before += " "
        kept.append(before)
        length += len(before)
        cuts.append((length, old.strip()))
    text = "".join(kept) + text[done:].replace(OVERLAY, "")
    return text, tuple(doubt for at, old in cuts if any(map(str.isalnum, old)) for doubt in _doubts(text, at, old))


def _doubts(text: str, at: int, old: str) -> Iterator[Doubt]:
    start = max(text.rfind("\n", max(at - _REACH, 0), at) + 1, at - _REACH)
    words = list(re.compile(r"\S+").finditer(text, start, at + _REACH))
    words = [word for word in words if "\n" not in text[at : word.start()]]
    within = [word for word in words if word.start() < at < word.end()]
    before, after = [word for word in words[::-1] if word.start() < at], [word for word in words if word.end() > at]
    new = within if within and text[at - 1 : at + 1].isalnum() else []
    new = new or [side[i] for side in (before, after) for i in replacement(old, [word[0] for word in side])]
    for span in dict.fromkeys(word.span() for word in new):
        yield replaced(old).at(span)
    if not new:
        yield unreplaced(old).at((at, at))
