"""Looks twice at words that may be part of a name, since a name has no check digit."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from extract.document import Doubt
from extract.ocr.engines import Language
from extract.ocr.strips import Cut
from extract.ocr.words import Reader, ScanWord

# What Tesseract makes of legal forms, which its dictionaries lack.
_LEGAL_FORMS = {
    "plc": r"p[il1I|!][ce]",
    "S.p.A.": r"[$S5§8]{1,2}[.,]p[.,]?A[.,]?",
    "S.A.": r"[$5§S]{1,2}[.,]A[.,]",
    "N.V.": r"N[.,]V[.,]",
    "SE": r"[$§]S?E|S\$E",
    "SA": r"[$§]S?A|S\$A",
    "Oyj": r"[O0]y[ji]",
    "Inc.": r"[l|1]nc\.",
    "KGaA": r"KG[aä8]A",
    "A/S": r"A/[$5]",
}
_LEGAL_FORM = re.compile("(?:{})(?=[,.;:)]?$)".format("|".join(f"({pattern})" for pattern in _LEGAL_FORMS.values())))
_NAME = re.compile(r"\W?[A-ZÄÖÜ][^\W\d]*[a-zäöüß][\w&'’.-]*\W?")
_SHAPES = str.maketrans("GOQlecoF", "CCCiaaaE")
_CUTS = (Cut(margin=0.3, stretch=1.1, gamma=1.25, tail=0.15), Cut(margin=0.45, stretch=1.25, gamma=0.85, tail=0.15))
# Tesseract's confidence, from 0 to 100.
_SURE, _LEGIBLE = 80, 50


def with_names_checked(lines: Sequence[list[ScanWord]], reader: Reader, language: Language) -> list[list[ScanWord]]:
    checked = [_with_legal_forms(list(map(_with_its_j, line))) for line in lines]
    sure = {part for line in checked for word in line if word.confidence >= _SURE for part in _parts(word.text)}
    # Of two words that differ only in C and G, or the like, the rarer may be the other misread.
    counts = Counter(part for line in checked for word in line for part in _parts(word.text) if part.istitle())
    commonest = {part.translate(_SHAPES): part for part in sorted(counts, key=counts.__getitem__)}
    twins = {part for part in counts if len(part) > 3 and counts[commonest[part.translate(_SHAPES)]] > counts[part]}
    sure -= twins
    unsure = [
        (line, index)
        for line in checked
        for index, word in enumerate(line)
        if word.confidence < _SURE or not twins.isdisjoint(_parts(word.text))
        if _NAME.fullmatch(word.text) and not sure.issuperset(_parts(word.text))
        if not word.rereads and not re.search("[^ -~äöüÄÖÜß]", word.text)  # Other accents were read from the ink.
    ]
    inks = [line[index].ink for line, index in unsure]
    for (line, index), *reads in zip(unsure, *(reader.lines(inks, language, cut) for cut in _CUTS), strict=True):
        line[index] = _settled(line[index], reads, sure, not twins.isdisjoint(_parts(line[index].text)))
    return checked


def _with_its_j(word: ScanWord) -> ScanWord:
    """Tesseract knows no Dutch, and reads ij as ii although the ink hangs below the line."""
    if "ii" not in word.text or re.search(r"[gjpqyJQ,;()]", word.text):
        return word
    hangs = word.ink.blots.bottom.max() > word.ink.baseline + 0.15 * word.ink.cap_height
    return replace(word, text=word.text.replace("ii", "ij", 1), confidence=100) if hangs else word


def _with_legal_forms(line: list[ScanWord]) -> list[ScanWord]:
    words = line[:1]
    for word in line[1:]:
        match = _LEGAL_FORM.match(word.text)
        if match and match.lastindex and any(map(str.isupper, words[-1].text)):
            form = list(_LEGAL_FORMS)[match.lastindex - 1]
            word = replace(word, text=form + word.text[match.end() :], rereads=(), confidence=100)
        words.append(word)
    return words


def _settled(word: ScanWord, reads: list[list[ScanWord]], sure: set[str], is_twin: bool) -> ScanWord:
    """The reading whose parts were surely read elsewhere on the page, or else the one that was read most and best."""
    others = [replace(read[0], text="".join(part.text for part in read)) for read in reads if read]
    readings = [word, *(other for other in others if _NAME.fullmatch(other.text))]
    votes = Counter(_parts(reading.text) for reading in readings)

    def known(reading: ScanWord) -> float:
        return fmean(part in sure for part in _parts(reading.text))

    best = max(readings, key=lambda reading: (known(reading), votes[_parts(reading.text)], reading.confidence))
    if _parts(best.text) == _parts(word.text):
        best = word
    is_unopposed = len(readings) == 1 or (best is word and votes[_parts(word.text)] > 1)
    is_legible = max(reading.confidence for reading in readings if reading.text == best.text) >= _LEGIBLE
    if known(best) == 1 or (not is_twin and is_unopposed and is_legible):
        return replace(word, text=best.text)
    texts = " or ".join(f"“{text}”" for text in dict.fromkeys(reading.text for reading in (best, *readings)))
    but = ", but nearly the same word stands elsewhere" if is_twin else "" if is_legible else ", but only faintly"
    message = f"The scan reads as {texts}{but}."
    return replace(word, text=best.text, doubt=Doubt("unsure_word", "warning", message))


def _parts(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", text))
