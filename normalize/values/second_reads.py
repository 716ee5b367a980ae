"""Warns of figures and codes that rest on one OCR read which another disputes."""

import re
from collections import Counter

from extract.document import Document, PlacedWord
from extract.language.tokens import AS_DIGITS, Token
from normalize.ledger import Ledger

# Torn between a digit and a letter, Tesseract writes both.
_TORN = re.compile(r"(?<=1)[Il]|[Il](?=1)|(?<=0)O|O(?=0)|(?<=5)S|S(?=5)")


def rereads_of(document: Document, token: Token) -> list[str]:
    """The token as each further read has it, where that can be told from the rest of its word."""
    words = document.words_in(token.start, token.end)
    if len(words) != 1 or not words[0].word.rereads:
        return []
    placed = words[0]
    pieces = re.findall(r"[^\W_]+", placed.word.text)
    if token.text not in pieces:
        return []
    others = (re.findall(r"[^\W_]+", reread) for reread in placed.word.rereads)
    return [other[pieces.index(token.text)] for other in others if len(other) == len(pieces)]


def warn_of_disputes(ledger: Ledger) -> None:
    document = ledger.document
    if not ledger.has_ocr:
        return
    seen = Counter(_essence(placed.word.text) for placed in document.words)
    for path, token in ledger.uncorroborated.items():
        for placed in document.words_in(token.start, token.end):
            essence = _essence(placed.word.text)
            # Short figures such as 1 or 100 recur by chance.
            is_repeated = seen[essence] > 1 and len(essence) > 3
            if (dissent := _dissent(placed)) and not is_repeated:
                readings = " or ".join(f"“{reading}”" for reading in (placed.word.text, *dissent))
                ledger.warn("ocr_disputed", path, f"The scan reads as {readings}, and nothing else confirms it.")


def _dissent(placed: PlacedWord) -> list[str]:
    essence = _essence(placed.word.text)
    reads = [reread for reread in placed.word.rereads if _essence(reread)]
    if (single := _TORN.sub("", placed.word.text)) != placed.word.text and single in reads:
        return [single]
    others = [read for read in reads if essence not in (_essence(read), _essence(_TORN.sub("", read)))]
    agreeing = len(reads) - len(others)
    return list(dict.fromkeys(others)) if len(others) >= agreeing else []


def _essence(word: str) -> str:
    """What matters of a word: no punctuation around it, and in a figure no difference of O and 0, comma and point."""
    core = re.sub(r"^[\W_]+|[\W_]+$", "", word).replace(",", ".").replace(" ", "")
    as_figure = core.translate(AS_DIGITS)
    return (
        as_figure
        if re.fullmatch(r"[\d.:/]+", as_figure) and any(char.isdigit() for char in core)
        else core.replace("l", "I").upper()
    )
