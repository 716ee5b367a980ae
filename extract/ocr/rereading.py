"""Reads every figure, code and ISIN again, and settles on the reading with most weight behind it."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from statistics import median

from stdnum import isin

from extract.document import Doubt
from extract.isin_shape import ISIN_SHAPE
from extract.ocr.code_reader import CUT, OTHER, CodeRead, read_code
from extract.ocr.engines import Language
from extract.ocr.spacing import misfit, spare_room, width_of
from extract.ocr.strips import Cut
from extract.ocr.words import Reader, ScanWord, words_of

_CODE_CUTS = (CUT, replace(CUT, margin=0.27, stretch=0.9, gamma=1.35))
# In coarse print the height of a capital is often a tenth off, and with it the width that tells 0 from O.
_FURTHER_CUTS = (replace(CUT, stretch=0.82), replace(CUT, margin=0.29, stretch=1.1, gamma=1.35))
_ISIN = re.compile(rf"\W?({ISIN_SHAPE})\W*")
_THIRD_CUT = Cut(margin=0.3, stretch=1.15, gamma=1.3)
_FIGURE_OR_CODE = re.compile(r"\d|[A-Z].?[A-Z]|^\W*[a-z|\[\]]+[A-Z]|^\(?[lIOSB|\]!][).,]*$|\(\)")
_ONLY_A_LABEL = re.compile(r"\W*(?:\+\d\d.*|(?:[^\W\d]+-)?ISINs?(?:-\w+)?|R-Fa[ck]tors?)\W*")
_SHAPES = str.maketrans("OQDØ@IL|[]!JTS$§BZ?G,;", "00000111111115558276..")
_CODES = re.compile(r"(?=.*[A-Z])[A-Z\d/]{3,}[,;]?")
_TORN_ONE = re.compile(r"1[Il]|[Il]1")
_CERTAIN = 0.85
# In heights of a capital. The figure 1 is so narrow that Tesseract sees a space of up to this width beside it.
_FALSE_SPACE = 0.55
_NARROWEST_SPACE = 0.27
_A_NARROW_LETTER = 0.5
_LONGEST_VALUE = 14


def reread(lines: Sequence[list[ScanWord]], reader: Reader, language: Language) -> list[list[ScanWord]]:
    settled = [_with_true_spaces(line, reader) for line in lines]
    open_cases: list[tuple[list[ScanWord], int, list[CodeRead]]] = []
    for line in settled:
        for index, word in enumerate(line):
            if not _is_figure_or_code(word, line):
                continue
            codes = _code_reads(word, reader)
            if _are_enough(word.text, codes):
                line[index] = _settle(word, codes, None)
            elif _FIGURE_OR_CODE.search(word.text) or any(code.text != word.text for code in codes):
                open_cases.append((line, index, codes))
    for other_language in ("eng", "deu"):
        # The other language's model is the more independent reader, but the English one knows no umlauts.
        cases = [case for case in open_cases if _third_language(case[0][case[1]].text, language) == other_language]
        thirds = reader.lines([line[index].ink for line, index, _ in cases], other_language, _THIRD_CUT)
        for (line, index, codes), third in zip(cases, thirds, strict=True):
            line[index] = _settle(line[index], codes, "".join(part.text for part in third))
    return _with_short_reads_doubted(settled)


def _with_short_reads_doubted(lines: list[list[ScanWord]]) -> list[list[ScanWord]]:
    """All reads may skip the same spoilt character, but its ink is still there."""
    words = [word for line in lines for word in line if len(word.text) > 3]
    breadths = [
        (word.ink.right - word.ink.left) / word.ink.cap_height / sum(map(width_of, word.text)) for word in words
    ]
    breadth = median(breadths or [1])
    for line in lines:
        for index, word in enumerate(line):
            if word.rereads and len(word.text) < _LONGEST_VALUE and not word.doubt and not _is_isin(word.text):
                letters = int((word.ink.blots.height > 0.6 * word.ink.cap_height).sum())
                has_more = letters > sum(char not in ".,-:'" for char in word.text)
                if has_more and spare_room(word.text, word.ink, breadth) > _A_NARROW_LETTER:
                    message = f"The scan reads as “{word.text}”, but shows more characters than that."
                    line[index] = replace(word, doubt=Doubt("cut_short", "warning", message))
    return lines


def _is_figure_or_code(word: ScanWord, line: list[ScanWord]) -> bool:
    """A short word alone in its cell, or listed with codes, may be a code that was read in small letters."""
    if _ONLY_A_LABEL.fullmatch(word.text):
        return False
    if _FIGURE_OR_CODE.search(word.text):
        return True
    return len(word.text) <= 5 and all(other is word or _CODES.fullmatch(other.text) for other in line)


def _third_language(text: str, first: Language) -> Language:
    return "eng" if first == "deu" and text.isascii() else "deu"


def _code_reads(word: ScanWord, reader: Reader) -> list[CodeRead]:
    reader.check_time()

    def read_with(cut: Cut) -> CodeRead:
        text, certainty = read_code(cut.picture(reader.grey, word.ink))
        return CodeRead(_spelled_out(text, word.text), certainty)

    reads = list(map(read_with, _CODE_CUTS))
    if reads[0].text != reads[1].text or not (reads[0].text == word.text or _is_isin(reads[0].text)):
        reads += map(read_with, _FURTHER_CUTS)
        votes = Counter(read.text for read in reads)
        # A read that drops a character is certain of the rest, so an ISIN's length and agreement come first.
        reads.sort(
            key=lambda read: (not read.text, not _ISIN.fullmatch(read.text), -votes[read.text] / 4 - read.certainty)
        )
        del reads[len(_CODE_CUTS) :]
    return [read for read in reads if read.text]


def _is_isin(text: str) -> bool:
    match = _ISIN.fullmatch(text)
    return match is not None and isin.calc_check_digit(match[1][:-1]) == match[1][-1]


def _spelled_out(code: str, first: str) -> str:
    """Takes the small letters and rare signs, which the code reader does not tell apart, from the first read."""
    code = code.replace(" ", "")
    if len(code) == len(first) and re.search(r"\d[.,]\d", first):
        code = "".join(theirs if theirs in "$€£" else ours for ours, theirs in zip(code, first, strict=True))
    if len(code) == len(first):  # Set off by spaces, a slash looks to the code reader like a 7.
        code = "".join("/" if ours + theirs == "7/" else ours for ours, theirs in zip(code, first, strict=True))
    if OTHER not in code:
        return code
    ours, theirs = re.split(f"{OTHER}+", code), re.split(r"([^A-Z\d.,:/()+%'= -]+)", first)
    if len(theirs) != 2 * len(ours) - 1 or any(len(a) != len(b) for a, b in zip(ours, theirs[::2], strict=True)):
        return ""
    theirs[::2] = ours
    return "".join(theirs)


def _are_enough(first: str, codes: list[CodeRead]) -> bool:
    """No third read is needed where all agree, or where the first only shows Tesseract's known weakness."""
    if len(codes) < len(_CODE_CUTS) or codes[0].text != codes[1].text:
        return False
    is_certain = min(code.certainty for code in codes) >= _CERTAIN
    return codes[0].text == first or _is_isin(codes[0].text) or (is_certain and _is_look_alike(first, codes[0].text))


def _is_look_alike(tesseract: str, code: str) -> bool:
    """Tesseract swaps letters with digits, and in a long code writes both where it is torn. Digits it reads well."""
    if re.fullmatch(r"[\W\d]+", tesseract) and re.fullmatch(r"[\W\d]+", code):
        return tesseract.strip(".,:;") == code.strip(".,:;")
    shapes = [text.upper().replace("W", "VV").translate(_SHAPES).strip(".:") for text in (tesseract, code)]
    if len(code) > 8:
        shapes = [re.sub(r"(.)\1+", r"\1", shape) for shape in shapes]
    return shapes[0] == shapes[1]


def _is_weak(tesseract: str, codes: list[CodeRead]) -> bool:
    """Whether a read has the marks of Tesseract's usual slips, and the code reader does not share it."""
    if any(code.text == tesseract for code in codes):
        return False
    has_stray_bracket = tesseract.count(")") > tesseract.count("(") and not any(")" in code.text for code in codes)
    is_spoilt_isin = not _is_isin(tesseract) and any(_ISIN.fullmatch(code.text) for code in codes)
    return has_stray_bracket or is_spoilt_isin or any(_is_look_alike(tesseract, code.text) for code in codes)


def _settle(word: ScanWord, codes: list[CodeRead], third: str | None) -> ScanWord:
    weights: dict[str, float] = defaultdict(float)
    for text, weight in ((word.text, 1.0), (third, 0.9)):
        if text:
            weights[text] += weight * (0.4 if _is_weak(text, codes) else 1)
    for code in codes:
        # The code reader's own weakness is to skip a character.
        is_short = word.text == third and len(code.text) < len(word.text) and not _is_look_alike(word.text, code.text)
        weights[code.text] += code.certainty**2 * (0.5 if is_short else 1) + _is_isin(code.text)
    best = max(weights, key=lambda text: weights[text])
    if _TORN_ONE.fullmatch(best) and "1" in weights and len(word.ink.blots) == 1:
        best = "1"
    is_other_length = abs(len(best) - len(word.text)) > 1 and not _is_look_alike(word.text, best)
    if is_other_length and misfit(best, word.ink) >= misfit(word.text, word.ink):
        best = word.text  # The second reads share one crop, which may have caught too much or too little.
    rereads = [code.text for code in codes] + [third] * bool(third) + [word.text] * (best != word.text)
    return replace(word, text=best, rereads=tuple(filter(None, rereads)))


def _with_true_spaces(line: list[ScanWord], reader: Reader) -> list[ScanWord]:
    """Tesseract breaks codes apart and runs formulas together. The ink and the code reader must both object."""
    words: list[ScanWord] = []
    for word in (part for whole in line for part in _parted(whole, reader)):
        if words and (joined := _joined(words[-1], word, reader)):
            words[-1] = joined
        else:
            words.append(word)
    return words


def _joined(before: ScanWord, word: ScanWord, reader: Reader) -> ScanWord | None:
    gap = (word.ink.left - before.ink.right) / word.ink.cap_height
    limit = _FALSE_SPACE if "1" in before.text[-1] + word.text[0] else _NARROWEST_SPACE
    if gap >= limit or not re.fullmatch(r"[A-Z\d.,()/]+", before.text + word.text):
        return None
    ink = before.ink.joined(word.ink)
    is_one = " " not in read_code(CUT.picture(reader.grey, ink)).text
    return ScanWord(before.text + word.text, ink, word.confidence) if is_one else None


def _parted_letters(word: ScanWord, reader: Reader) -> list[ScanWord]:
    """Squeezed, a lone capital runs into the next word. A wider cut shows whether it does."""
    gaps = word.ink.gaps() if word.text.istitle() else []
    widths = [(end - start) / word.ink.cap_height for start, end in gaps]
    if len(widths) < 2 or widths[0] < max(_NARROWEST_SPACE, 1.5 * max(widths[1:])):
        return [word]
    parts = reader.lines([word.ink], "deu", _THIRD_CUT)[0]
    return parts if len(parts) == 2 and parts[0].text == word.text[0] and word.text.endswith(parts[1].text) else [word]


def _parted(word: ScanWord, reader: Reader) -> list[ScanWord]:
    if word.text.isalpha():
        return _parted_letters(word, reader)
    if len(word.text) < 2 or not re.search(r"[\d=]", word.text):
        return [word]
    gaps = sorted((end - start) / word.ink.cap_height for start, end in word.ink.gaps())
    if not gaps or gaps[-1] < (_FALSE_SPACE if word.text.isalnum() else _NARROWEST_SPACE + 0.05):
        return [word]
    is_letter_spaced = word.text.isalnum() and gaps[0] > _NARROWEST_SPACE
    lengths = [len(part) for part in read_code(CUT.picture(reader.grey, word.ink)).text.split()]
    if is_letter_spaced or sum(lengths) != len(word.text):
        return [word]
    texts = [word.text[start:end] for start, end in pairwise(accumulate(lengths, initial=0))]
    # A narrow point or comma has white on both sides, but never parts a figure.
    if any(re.fullmatch(r"\d?[.,] \d|\d[.,]? [.,]\d?", f"{a[-2:]} {b[0]}") for a, b in pairwise(texts)):
        return [word]
    return words_of(texts, word.ink, [word.confidence] * len(texts))
