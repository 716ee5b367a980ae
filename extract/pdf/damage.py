"""Reads the damaged words of a text layer again: by pdfplumber, which decodes fonts in its own way, or else by OCR."""

import io
import logging
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from extract.document import Doubt, Word, quoted
from extract.layout.sheet import Piece, text_of
from extract.options import ReadOptions
from extract.pdf.frame import Frame
from extract.pdf.spelling import UNKNOWN, is_gibberish
from extract.pdf.text_layer import TextLayer

_REREAD = Doubt("repaired_text", "info", "The file's text is damaged here, so the word was read again from the page.")
_LOST = Doubt("damaged_text", "warning", "The file's text is damaged here, and the page could not be read instead.")
_UNDECODED = re.compile(r"\(cid:|[^ -~\xa0-\u017f\u2010-\u20ac]")
_LIGATURES = frozenset("ff fi fl ft fj fb fh fk ti tt tf st ct Th ffi ffl fft ffj tti ttf fti".split())

Reads = dict[Piece, list[Piece]]


def mend_by_second_opinion(layer: TextLayer, data: bytes, index: int, frame: Frame) -> None:
    """All or nothing: where pdfplumber only guesses at a font, some of its words look right by chance."""
    reads = _by_place(layer, _plumbed_words(data, index, frame))
    for piece, read in reads.items():
        text = text_of(read)
        is_same_damage = text == layer.damaged[piece] and piece not in layer.stand_ins
        if not read or is_same_damage or _UNDECODED.search(text) or not _gaps(piece, text):
            return
    if is_gibberish([part.word.text for read in reads.values() for part in read]):
        return
    for piece, read in reads.items():
        if text_of(read) != (stored := layer.damaged[piece]):
            differs = Doubt(
                "covered_text", "warning", f"The file stores {quoted(stored)} for what the page shows here."
            )
            for part in read:
                part.doubt(differs if piece in layer.stand_ins else _REREAD)
    _put_in(layer, reads)


def mend_by_ocr(layer: TextLayer, frame: Frame, options: ReadOptions) -> None:
    from extract.pdf.pictures import read_spots  # OpenCV and Tesseract are slow to import

    reads = _by_place(layer, read_spots([piece.rect for piece in layer.damaged], frame, options))
    ligatures = _ligatures(layer, reads)
    for piece, read in reads.items():
        stored = layer.damaged[piece]
        unknown = [was for was, now in zip(stored, piece.word.text, strict=False) if now == UNKNOWN]
        if len(stored) == len(piece.word.text) and all(sign in ligatures for sign in unknown):
            text = piece.word.text.replace("%", "%%").replace(UNKNOWN, "%s") % tuple(map(ligatures.get, unknown))
            read[:] = [replace(piece, word=Word(text, piece.word.box, doubt=_REREAD))]
        elif stored.isalpha() and len(text_of(read)) == len(stored) and set(unknown) <= set("ûüýþ"):
            read[:] = [replace(piece, word=Word(stored, piece.word.box))]  # A true accent after all.
        elif read:
            for part in read:
                part.doubt(part.word.doubt or _REREAD)
        else:
            text = stored if stored.isalpha() else piece.word.text
            read.append(replace(piece, word=Word(text, piece.word.box, doubt=_LOST)))
    _put_in(layer, reads)


def _ligatures(layer: TextLayer, reads: Reads) -> dict[str, str]:
    """The letters for which a stored sign stands in all its words. The others of such a word stay as stored."""
    seen: dict[str, set[str]] = defaultdict(set)
    for piece, read in reads.items():
        signs = [was for was, now in zip(layer.damaged[piece], piece.word.text, strict=False) if now == UNKNOWN]
        if (match := _gaps(piece, text_of(read))) and len(signs) == len(match.groups()):
            for sign, letters in zip(signs, match.groups(), strict=True):
                seen[sign] |= {letters} & _LIGATURES
    # Two fonts may use one sign for different ligatures.
    return {sign: ligatures.pop() for sign, ligatures in seen.items() if len(ligatures) == 1}


def _gaps(piece: Piece, read: str) -> re.Match[str] | None:
    """What the read has in place of the unknown characters, if it agrees with the known ones."""
    known = re.split(f"{UNKNOWN}+", piece.word.text)
    return re.fullmatch("(.+?)".join(map(re.escape, known)), read) if len(known) < 8 else None


def _by_place(layer: TextLayer, words: Sequence[Piece]) -> Reads:
    """Each word on the line of the damaged piece in which it lies."""
    return {
        piece: [
            replace(word, top=piece.top, bottom=piece.bottom, colour=piece.colour)
            for word in sorted(words, key=lambda word: word.left)
            if piece.top < word.middle < piece.bottom and piece.left < (word.left + word.right) / 2 < piece.right
        ]
        for piece in layer.damaged
    }


def _put_in(layer: TextLayer, reads: Reads) -> None:
    layer.pieces = [part for piece in layer.pieces for part in reads.get(piece, [piece])]
    layer.damaged.clear()


def _plumbed_words(data: bytes, index: int, frame: Frame) -> list[Piece]:
    import pdfplumber

    logging.getLogger("pdfminer").setLevel(logging.ERROR)  # It remarks on every oddity of a font.
    try:
        with pdfplumber.open(io.BytesIO(data), pages=[index + 1]) as pdf:
            page = pdf.pages[0]
            words, (x, y, *_) = page.extract_words(x_tolerance_ratio=0.15), page.cropbox
    except Exception:  # pdfminer has no one class for the files that it cannot read, and OCR is still to come.
        return []
    pieces = []
    for word in words:
        left, top, right, bottom = (
            edge * frame.scale for edge in (word["x0"] - x, word["top"] - y, word["x1"] - x, word["bottom"] - y)
        )
        pieces.append(Piece(Word(word["text"], frame.box(left, top, right, bottom)), left, top, right, bottom))
    return pieces
