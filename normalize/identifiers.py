"""ISINs and product codes, each settled once for the whole document."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from extract.mentions.gather import Mentions
from extract.mentions.tokens import Token
from normalize.isin import IsinMention, IsinReading, resolve_isins
from normalize.ledger import Ledger
from normalize.second_reads import rereads_of

_CODE_SHAPE = str.maketrans("OQDIL|SBZG", "0001115826")


class Isins:
    def __init__(self, mentions: Mentions, known: Collection[str], ledger: Ledger) -> None:
        self._ledger = ledger
        in_rows = (token for row in mentions.tables.rows for cell in row.values() for token in cell)
        tokens = {token.start: token for token in (*mentions.tokens, *in_rows) if token.kind == "isin"}
        found = []
        for token in tokens.values():
            is_ocr = any(placed.page.ocr for placed in ledger.document.words_in(token.start, token.end))
            found.append(IsinMention(token.text, tuple(rereads_of(ledger.document, token)), is_ocr))
        self._from_ocr = any(mention.ocr for mention in found)
        self._readings: dict[int, IsinReading] = dict(zip(tokens, resolve_isins(found, known), strict=True))
        self._repaired = {token.text for start, token in tokens.items() if self._readings[start].status == "repaired"}

    def value(self, token: Token) -> str:
        return self._readings[token.start].value

    def readings(self, token: Token) -> set[str]:
        return {self.value(token), token.text, *self._readings[token.start].alternatives}

    def record(self, path: str, token: Token) -> str:
        reading, raw = self._readings[token.start], self._ledger.raw(token)
        self._ledger.cite_figure(path, token, reading.value, repaired=reading.status == "repaired", corroborated=True)
        if reading.status == "doubtful":
            if reading.value != token.text:
                self._ledger.cite(path, token, "repaired")
            readings = " or ".join(dict.fromkeys((reading.value, *reading.alternatives)))
            self._ledger.warn(
                "doubtful_isin",
                path,
                f"The ISIN is printed or read as “{raw}”; it may be {readings}.",
                reading.alternatives,
            )
        elif self._repaired == {token.text} and len(token.text) < len(reading.value) and not self._from_ocr:
            # In otherwise clean text this is the publisher's slip, and other systems may have taken it over.
            self._ledger.warn("misprinted_isin", path, f"The document prints “{raw}”, which lacks a character.")
        return reading.value


class Codes:
    """A code has no check digit, so look-alike spellings of it vote, with Eurex's habits as a guide."""

    def __init__(self, tokens: Iterable[Token], ledger: Ledger) -> None:
        self._ledger = ledger
        self._votes: dict[str, Counter[str]] = defaultdict(Counter)
        self._places: dict[str, set[int]] = defaultdict(set)
        for token in {(token.start, token.text): token for token in tokens}.values():
            shape = _shape(token.text)
            self._places[shape].add(token.start)
            self._votes[shape][token.text] += 2
            for reread in rereads_of(ledger.document, token):
                if _shape(reread) == shape:
                    self._votes[shape][reread] += 1
        self._all = {spelling.upper() for votes in self._votes.values() for spelling in votes}

    def value(self, token: Token, product_type: str | None = None) -> str:
        votes = self._votes[_shape(token.text)]
        is_ocr = any(placed.page.ocr for placed in self._ledger.document.words_in(token.start, token.end))
        if not is_ocr and token.text.isupper():
            return token.text
        spellings = [spelling for spelling in (token.text, *votes) if not _is_neighbour(spelling, token.text, votes)]
        best = max(spellings, key=lambda spelling: (spelling.isupper(), votes[spelling]))
        return best.replace("l", "I").upper()

    def record(self, path: str, token: Token) -> str:
        code = self.value(token)
        corroborated = len(self._places[_shape(token.text)]) > 1
        self._ledger.cite_figure(path, token, code, repaired=code != token.text, corroborated=corroborated)
        return code


def _shape(code: str) -> str:
    return re.sub(r"\W", "", code).upper().translate(_CODE_SHAPE)


def _is_neighbour(spelling: str, code: str, votes: Counter[str]) -> bool:
    """ABCG and ABC6, or ABC1 and ABCI, can both be products; each then stands in the document more than once."""
    return spelling != code and min(votes[spelling], votes[code]) >= 6
