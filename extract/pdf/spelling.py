"""Finds the characters of a text layer that cannot be what the page shows. Each keeps its index."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from extract.layout.sheet import BULLET
from extract.pdf.glyphs import Glyphs

UNKNOWN = "\ufffd"
_USUAL = re.compile(r"[ -~\r\n\x02\xa0-\xff\u2010-\u20ac\uf0b7\ufffe]*")
# Ghostscript writes the letters of a ligature with their bytes swapped, so that ti, 0074 0069, becomes 7400 6900.
_SWAPPED = re.compile(f"[{''.join(chr(letter << 8) for letter in b'abcdefghijklmnopqrstuvwxyz')}]{{2,3}}")
_FOREIGN = r"[\u0180-\u0217\u021c-\u02af\u0370-\u1dff\u2e80-\ud7ff]"
_MEANINGLESS = re.compile(
    r"[\x00\x01\x03-\x08\x0e-\x1f\x7f-\x9f\ue000-\uefff\uf100-\uf8ff\ufffd]|\(cid:\d+\)"
    r"|(?<=\w)[\uf000-\uf0ff](?=\w)|[\uf000-\uf0ff]{2,}"
    # Word gives a ligature the letter whose code is its glyph's number.
    rf"|(?<=[A-Za-z]){_FOREIGN}+|{_FOREIGN}{{1,3}}(?=[a-z]{{2}})|(?<=[a-z])[ŌĸĨĬŅŀ]"
)
# Others give it the next free code, as in Op5on.
_ODD_SIGN = re.compile(r"([!-&(-,0-@\[-^`{-~])(?<=[A-Za-z][a-z].)([a-z]{2,12})[ ,\r]")
_SOUND_WORD = re.compile(r"\W{0,2}(?:(?:[A-ZÀ-Þ]?[a-zß-ž]+|[A-ZÀ-Þ\d]+)(?:\W{1,3}|$))*")
_NO_SMALL_LETTERS = bytes(code for code in range(128) if not chr(code).islower())
_LEAST_TO_JUDGE = 30


@dataclass(frozen=True, slots=True)
class Spelling:
    text: str
    """With UNKNOWN for each character that has no meaning."""
    mended: frozenset[int] = field(default_factory=frozenset)

    def without(self, indexes: Iterable[int]) -> "Spelling":
        return replace(self, text=_with(self.text, indexes, " "))


def spell(glyphs: Glyphs, has_respelled: bool) -> Spelling:
    text, unknown, mended = glyphs.text, set(glyphs.unmapped()), set[int]()
    if not _USUAL.fullmatch(text):
        mended = {index for match in _SWAPPED.finditer(text) for index in range(*match.span())}
        text = _SWAPPED.sub(lambda match: "".join(chr(ord(char) >> 8) for char in match[0]), text)
        unknown.update(index for match in _MEANINGLESS.finditer(text) for index in range(*match.span()))
    unknown.update(_odd_signs(text), _false_accents(glyphs), _stand_ins(glyphs) if has_respelled else ())
    in_words = {text[index] for index in unknown if not _starts_line_alone(text, index)}
    bullets = {index for index in unknown if text[index] not in in_words and not text[index].isdigit()}
    return Spelling(_with(_with(text, unknown, UNKNOWN), bullets, BULLET), frozenset(mended))


def _odd_signs(text: str) -> Iterator[int]:
    for sign, count in Counter(sign for sign, _ in set(_ODD_SIGN.findall(text))).items():
        if count >= 3:
            within, at_an_end = r"(?<=[A-Za-z]){0}(?=[a-z])", r"|(?<!\S){0}(?=[a-z]{{3}})|(?<=[a-z]{{3}}){0}(?!\w)"
            pattern = within if sign in '!"%(),:;?*' else within + at_an_end
            yield from (match.start() for match in re.finditer(pattern.format(re.escape(sign)), text))


def _stand_ins(glyphs: Glyphs) -> list[int]:
    """Letters in /ActualText spell out a ligature, but digits could pass off one figure as another."""
    owners = glyphs.owners(range(len(glyphs.text)))
    figures = {owner for char, owner in zip(glyphs.text, owners, strict=True) if char.isdigit()}
    return [index for index, owner in enumerate(owners) if owner and owner.is_respelled and owner in figures]


def _false_accents(glyphs: Glyphs) -> list[int]:
    """Ghostscript may store U+FB00 and the ligatures after it as û, ü, ý and þ. A true ü is as wide as a u."""
    places = [match.start() for match in re.finditer("[ûüýþ]", glyphs.text)]
    owners = glyphs.owners(places)
    types = glyphs.types(owners, places)
    # Widths are measured across the page.
    places = [place for place, owner in zip(places, owners, strict=True) if not (owner and types[owner].tilt)]
    if not places:
        return []
    plain = {index for place in places for index in (glyphs.text.find("u", place), glyphs.text.rfind("u", 0, place))}
    measured = glyphs.widths([*places, *(index for index in plain if index >= 0)])
    widths = dict(measured[len(places) :])
    return [
        index
        for index, (font, width) in zip(places, measured, strict=False)
        if abs(width - widths.get(font, width if glyphs.text[index] == "ü" else 0)) > 0.01 * width
    ]


def _starts_line_alone(text: str, index: int) -> bool:
    return (not index or text[index - 1] == "\n") and text[index + 1 : index + 2].isspace()


def _with(text: str, indexes: Iterable[int], sign: str) -> str:
    if not (places := list(indexes)):
        return text
    characters = list(text)
    for index in places:
        characters[index] = sign
    return "".join(characters)


def is_gibberish(words: Sequence[str]) -> bool:
    """Whether a page's fonts give their glyphs the wrong meanings throughout."""
    if len(words) < _LEAST_TO_JUDGE:
        return False
    sample = [word[:24] for word in words[:: len(words) // _LEAST_TO_JUDGE]]
    letters = "".join(words[:200]).encode("ascii", "ignore").translate(None, _NO_SMALL_LETTERS)
    lacks_vowels = len(letters) > 200 and sum(map(letters.count, b"aeiou")) < 0.25 * len(letters)
    return lacks_vowels or sum(not _SOUND_WORD.fullmatch(word) for word in sample) > 0.4 * len(sample)
