"""Product codes. They have no check digit, so look-alike spellings vote, with Eurex's habits as a guide."""

import re
from collections import Counter, defaultdict

from extract.language.tokens import Token, codes_among
from extract.mentions.gather import Mentions
from normalize.ledger import Ledger
from normalize.values.second_reads import rereads_of

_SHAPES = str.maketrans("OQDI|SBZG", "000115826")
_HABITS = {"tracking_future": re.compile(r"1[A-Z]\w\w"), "dividend_future": re.compile(r"[A-Z]\d\w\w")}
# In votes: two for the reading at a place, and one for each further read of it.
_FIRM_VOTES = 6
_RIVAL_SHARE = 0.6
_FUTURE_LENGTH, _SHORTEST_OPTION = 4, 3


class Codes:
    def __init__(self, mentions: Mentions, ledger: Ledger) -> None:
        self._ledger = ledger
        listed = [code for code, _ in mentions.header.products]
        cells = (cell for row in mentions.tables.rows for column, cell in row.items() if column.content == "code")
        in_tables = [code for cell in cells for code in cell]
        self._in_small_print = {code.start for code in in_tables}
        self._futures = {code.start for code, product_type in mentions.header.products if product_type != "option"}
        self._listed = {code.text for code in listed if self._is_unanimous(code)}
        self._votes: dict[str, Counter[str]] = defaultdict(Counter)
        self._places: dict[str, set[int]] = defaultdict(set)
        everywhere = (*listed, *in_tables, *codes_among(mentions.tokens))
        for token in {(token.start, token.text): token for token in everywhere}.values():
            shape = code_shape(token.text)
            self._places[shape].add(token.start)
            for read in (token.text, token.text, *rereads_of(ledger.document, token)):
                if code_shape(read) == shape:
                    # A small letter shows damage, so its likeliest capital is a weak witness.
                    self._votes[shape][_in_capitals(read)] += read.isupper()
        for code, product_type in mentions.header.products:
            self._favour_habit(code, product_type)

    def value(self, token: Token) -> str:
        return self._readings(token)[0]

    def record(self, path: str, token: Token) -> str:
        code, *rivals = self._readings(token)
        corroborated = bool(rivals) or len(self._places[code_shape(token.text)]) > 1
        self._ledger.cite_figure(path, token, code, repaired=code != token.text, corroborated=corroborated)
        if rivals:
            self._ledger.warn("ocr_disputed", path, f"The code reads as {' or '.join((code, *rivals))}.", rivals)
        is_future = token.start in self._futures or path.startswith("/successors")
        if (
            len(code) < (_FUTURE_LENGTH if is_future else _SHORTEST_OPTION)
            and self._ledger.is_scanned(token)
            and len(self._places[code_shape(code)]) < 2
        ):
            self._ledger.warn(
                "cut_short", path, f"“{code}” is short for such a code, and may have lost a letter in the scan."
            )
        return code

    def _readings(self, token: Token) -> list[str]:
        """The likeliest spelling, then any that are nearly as likely."""
        is_plain = self._is_unanimous(token) and token.start not in self._in_small_print
        if token.text.isupper() and (is_plain or not self._ledger.is_scanned(token)):
            return [token.text]
        own, votes = _in_capitals(token.text), self._votes[code_shape(token.text)]
        spellings = [own, *(other for other in votes if other != own and not self._are_two_products(token, other))]
        spellings.sort(key=lambda spelling: -votes[spelling])
        return [s for s in spellings if s == spellings[0] or votes[s] >= _RIVAL_SHARE * votes[spellings[0]] > 0]

    def _is_unanimous(self, token: Token) -> bool:
        rereads = rereads_of(self._ledger.document, token)
        alike = [_in_capitals(read) for read in rereads if code_shape(read) == code_shape(token.text)]
        return len(alike) > 1 and set(alike) == {token.text}

    def _are_two_products(self, token: Token, other: str) -> bool:
        """ABCG and ABC6, or ABC1 and ABCI, can both be products; each is then read plainly somewhere."""
        votes = self._votes[code_shape(other)]
        is_firm = all(spelling in self._listed or votes[spelling] >= _FIRM_VOTES for spelling in (token.text, other))
        return is_firm and self._is_unanimous(token)

    def _favour_habit(self, code: Token, product_type: str) -> None:
        votes = self._votes[code_shape(code.text)]
        if product_type == "tracking_future" and code_shape(code.text).startswith("1"):
            votes["1" + _in_capitals(code.text)[1:]] += 1
        habit = _HABITS.get(product_type)
        if habit and any(map(habit.fullmatch, votes)):
            for spelling in votes:
                votes[spelling] = votes[spelling] + 1 if habit.fullmatch(spelling) else 0


def _in_capitals(code: str) -> str:
    return code.replace("l", "I").upper()


def code_shape(code: str) -> str:
    return _in_capitals(code if code.isalnum() else re.sub(r"\W", "", code)).translate(_SHAPES)
