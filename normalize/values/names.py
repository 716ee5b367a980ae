"""Company names as the Notice holds them. In a scan, the places where a word stands vote on its spelling."""

import re
from collections import Counter

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from extract.document import Document
from extract.language.spelling import fold
from extract.language.tokens import Token
from normalize.ledger import Ledger
from normalize.values.cut_short import has_room_after

# Shorter words differ by one letter too often.
_WORD = re.compile(r"(?<![^\W_])[^\W_]{5,40}(?![^\W_])")
_MISREAD_PLC = re.compile(r"(?<= )p[liI1!][ce]$")
# del, de l'Adour, F.lli
_MISREAD_L = re.compile(r"(?<= de)[!I1](?= )|(?<=[a-z] )[I1](?=['’][A-ZÉ])|(?<=\bF\.)[I1](?=li )")
# A font without the letter prints a box; OCR makes a bracket of a J or an l.
_LOST_LETTER = re.compile(r"(?<=\w)[■□▪▯\ufffd]+\w*")
_NO_LETTER = re.compile(r"[?{}\[\]\\#@$§°%^~<>]|(?<=[a-zäöü])[\d!;](?=[a-zäöü])")
_SHAPES = str.maketrans("l1|0c5", "iiioes")


def clean_name(token: Token) -> str:
    """On one line, without the space that wrapping leaves at a hyphen."""
    return re.sub(r"(?<=\w)(?: -|- )(?=[A-ZÄÖÜ])", "-", " ".join(token.text.replace("|", " ").split())).strip(" ,;:")


def record_name(ledger: Ledger, path: str, token: Token) -> str:
    printed = clean_name(token)
    ledger.cite(path, token)
    rest = _LOST_LETTER.match(ledger.document.text, token.end)
    if rest or _LOST_LETTER.search(printed):
        ledger.warn("damaged_text", path, f"The file lacks a letter of “{printed}{rest[0] if rest else ''}”.")
    if not ledger.is_scanned(token):
        return printed
    counts = Counter(_WORD.findall(ledger.document.text))
    mended = _MISREAD_PLC.sub("plc", _MISREAD_L.sub("l", printed))
    name = _WORD.sub(lambda word: _spellings(word[0], counts)[0], mended)
    rival = _WORD.sub(lambda word: _spellings(word[0], counts)[-1], mended)
    if name != printed:
        ledger.cite_figure(path, token, name, repaired=True, corroborated=True)
    if rival != name:
        ledger.warn("ocr_disputed", path, f"The scan spells the name “{name}” and “{rival}”.", [rival])
    elif _NO_LETTER.search(name):
        ledger.warn("ocr_disputed", path, f"A letter of “{name}” could not be read.")
    elif spoilt := _spoilt_word(ledger.document, token):
        ledger.warn("cut_short", path, f"“{spoilt}” may have lost a letter in the scan. Compare with the page.")
    elif name == printed:
        ledger.uncorroborated[path] = token
    return name


def _spoilt_word(document: Document, token: Token) -> str | None:
    """A word of the name that is spoilt in half of its places or more, which then confirm nothing."""
    for text in (placed.word.text for placed in document.words_in(token.start, token.end)):
        places = [
            placed
            for placed in document.words
            if len(text) > 3 and placed.word.text[:4] == text[:4] and Levenshtein.distance(placed.word.text, text) < 3
        ]
        spoilt = sum(
            bool(placed.word.doubt and placed.word.doubt.code == "unsure_word") or has_room_after(placed, document)
            for placed in places
        )
        if 2 * spoilt >= len(places) > 0:
            return text
    return None


def _spellings(word: str, counts: Counter[str]) -> list[str]:
    """The likeliest spelling of the word, then any that leave it in doubt."""
    near = [other for other, _, _ in process.extract(word, [*counts], scorer=Levenshtein.distance, score_cutoff=3)]
    alike = sorted({word, *(other for other in near if _look_alike(word, other))})
    # OCR loses an accent far more often than it makes one up.
    best = max(alike, key=lambda other: counts[other] * (1 if other.isascii() else 2.5))
    if counts[best] == 1 and (slips := [other for other in near if _is_slip(word, other)]):
        return sorted([word, max(slips, key=counts.__getitem__)], key=lambda other: -counts[other])
    return [best, *(other for other in alike if other != best and counts[other] >= counts[best])]


def _look_alike(word: str, other: str) -> bool:
    same_initial = other[0].isupper() == word[0].isupper() and fold(other[0]) == fold(word[0])
    return same_initial and _shape(other) == _shape(word)


def _is_slip(word: str, other: str) -> bool:
    """One letter apart, and not in the ending that grammar changes."""
    one, two = fold(word), fold(other)
    return len(word) > 6 and word[0] + one[-2:] == other[0] + two[-2:] and Levenshtein.distance(one, two) == 1


def _shape(word: str) -> str:
    return fold(word).replace("rn", "m").replace("fi", "n").translate(_SHAPES)
