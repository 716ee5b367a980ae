"""Cuts text into tokens. White space never decides what a token is, so reflowed text reads the same."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any, Literal

from stdnum import isin

from extract.language.spelling import UNKNOWN, shape
from extract.language.vocabulary import vocabulary

Kind = Literal["word", "number", "money", "pair", "date", "expiry", "isin", "arrow", "bullet", "mark", "other"]

_TOKEN = re.compile(
    r"""
    (?P<leader>[=~]{4,}+(?!\s{0,2}>) | \.{4,}+ | (?:\.\ ){3,}+\.? | …{2,}+)  # underlines and dotted lines
  | (?P<other>(?:https?://|www\.)[^\s<>]*[^\s<>.,;)] | \+\d[\d-]{6,}+(?:\ \d\d\b){0,3}
      | [\dOlI]{4}-[\dOlI]{2}-[\dOlI]{2}T[\dOlI]{2}:[\dOlI:]{2,5}Z?)
  | (?P<date>(?:[\dOlI]{1,2}[./][\dOlI]{1,2}[./][12lI][\dOlI]{3}
      | [\dOlI]{2}\.[\dOlI]{2}\.[\dOlI]{2}(?![OolISB]\b|[OolISB]{2})
      | [12lI][\dOlI]{3}-[\dOlI]{2}-[\dOlI]{2})(?![.,]?\d|[OolISB]\d))
  | (?P<arrow>(?:[-–—]\ (?=[-–—]))?[-–—=]{1,3}\s{0,2}> | [→⇒➔])
  | (?P<bullet>(?<!\S)(?:[-–—*•·▪■●○◦Ü®»o]|[\uf000-\uf8ff])(?!\S) | [•▪■●\uf000-\uf8ff])
  | (?P<dotted>(?:[A-Za-z]\.){1,3}[A-Za-z]\b\.? | (?:A/S|NV/SA|SA/NV)\b | [A-Z]\.[A-Z]{2}\b)
  | (?P<number>(?=[OolISB.,]{0,3}\d)[\dOolISB]{1,20}(?:[.,'’][\dOolISB]{1,20}){0,5}
        (?![.,]\d)(?:(?![^\W_])|(?=(?:p|st|nd|rd|th|x|EUR|CHF)\b)|(?<=\d\d)(?=[A-Za-z][a-z]{3,30}\b)))
        (?:[.,][-–—]{1,2}+(?![\w>]))?  # no cents, as in 4.–
  | (?P<word>(?:EUR|CHF|USD|GB[Pp])(?=\d+[.,]\d)
      | [^\W\d_]{16,30}(?=0\d\d\b) | [a-z]{3,12}(?=[A-Z][A-Z\d]{2,3}\b)
      | [A-Z][A-Z\d]{2,3}(?=[Aa]djusted\b) | \d[^\W_]*+(?:[.,]\d[^\W_]*+)*+ | [^\W_]++(?:\xad\s*[^\W_]++)*+\+?)
  | (?P<mark>[^\s\-‐‑–_|*\xad\#\\{}"„“”])
    """,
    re.VERBOSE,
)
_KINDS: dict[str, Kind] = {"dotted": "word"}
AS_DIGITS = str.maketrans("OolISB", "001158", "'’ ")
_CODE = re.compile(r"(?=\d*[A-Z])[A-Z\d]{2,5}")
_EXPIRY = re.compile(r"([^\W\d]{3,4})(\d\d|20\d\d)")
# OCR loses the space in `ABC JUN26`, and takes the slash of `ABCF/ABCP` for a letter.
_RUN_TOGETHER = re.compile(
    r"(?P<code>(?P<stem>[A-Z\d][A-Z\d][A-Z\d])[A-Z\d]?)"
    r"(?:(?P<slash>[Il])(?P<sibling>(?P=stem)[A-Z\d])|(?P<expiry>(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)\d\d))"
)
_ISIN_SHAPE = re.compile(r"[A-Za-z01568]{2}[^\W_]{8,13}")
_START = attrgetter("start")
_SINGLE_LETTERS = re.compile(r"[^\W_]{5,}")
_ISIN_START = re.compile(r"[A-Z]{2}[\dO]{2}")


@dataclass(slots=True, eq=False)
class Token:
    kind: Kind
    text: str
    start: int
    end: int
    gap: str = " "
    """What stands between this token and the one before: white space, hyphens, table rules."""
    stem: str = UNKNOWN
    tags: frozenset[str] = frozenset()
    parts: tuple["Token", ...] = ()
    value: str | None = None
    """The digits of a number word, fraction or month, or the currency of an amount."""
    rule: str | None = None
    """The name of the rule that read it."""

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def tagged(self, family: str) -> tuple[str, ...]:
        """The members of a family of concepts, such as `split` for the tag `action.split`."""
        return _members(self.tags, family)

    @property
    def starts_line(self) -> bool:
        return "\n" in self.gap

    @property
    def starts_block(self) -> bool:
        return self.gap.count("\n") > 1

    @property
    def starts_cell(self) -> bool:
        return "\t" in self.gap or "|" in self.gap

    @property
    def is_code(self) -> bool:
        if not self.text.isupper() or self.kind != "word" or not _CODE.fullmatch(self.text):
            return False
        return self.text not in vocabulary().not_codes or "listed_code" in self.tags


Tokens = Sequence[Token]
NO_TOKEN = Token("other", "", 0, 0)


@cache
def _members(tags: frozenset[str], family: str) -> tuple[str, ...]:
    return tuple(sorted(tag[len(family) + 1 :] for tag in tags if tag.startswith(family + ".")))


def at(tokens: Tokens, index: int) -> Token:
    """The token there, or an empty one beyond either end."""
    return tokens[index] if 0 <= index < len(tokens) else NO_TOKEN


def places_of(tokens: Tokens, *tags: str) -> list[int]:
    """The indexes of the tokens that have any of these tags."""
    return [index for index, token in enumerate(tokens) if not token.tags.isdisjoint(tags)]


def codes_among(tokens: Tokens) -> list[Token]:
    return [token for token in tokens if token.is_code]


def index_at(tokens: Tokens, offset: int) -> int:
    """Of the first token that starts at this place in the text, or after it."""
    return bisect_left(tokens, offset, key=_START)


def join(tokens: Tokens, kind: Kind = "other", text: str | None = None) -> Token:
    if text is None:
        text = tokens[0].text + "".join([token.gap + token.text for token in tokens[1:]])
    return Token(kind, text, tokens[0].start, tokens[-1].end, tokens[0].gap, parts=tuple(tokens), rule=tokens[0].rule)


def read_by(rule: str, token: Token) -> Token:
    token.rule = rule
    return token


def tokenize(text: str) -> list[Token]:
    tokens = _mend_words(_close_up_spaced_letters(list(_cut(text))))
    stem_of = vocabulary().lexicon.stem_of
    for token in tokens:
        if token.kind == "word":
            token.kind, token.text, token.value, token.stem = _as_word(token.text)
        elif token.kind == "mark" or token.text == "0":
            token.stem = stem_of(token.text)
    return tokens


def _cut(text: str) -> Iterator[Token]:
    end = 0
    for match in _TOKEN.finditer(text):
        group: Any = match.lastgroup
        if group == "leader":
            continue
        gap, (start, end), found = end, match.span(), match[group]
        kind = _KINDS.get(group, group)
        if kind == "number" and not _is_number(found):
            kind = "word"
        if kind == "word" and len(found) > 7 and (parts := _RUN_TOGETHER.fullmatch(found)):
            yield from _apart(parts, start, text[gap:start])
            continue
        if "\xad" in found:
            found = re.sub(r"\xad\s*", "", found)
        yield Token(kind, found, start, end, text[gap:start] if gap else "\n\n")


def _apart(parts: re.Match[str], offset: int, gap: str) -> Iterator[Token]:
    for name in ("code", "slash", "sibling", "expiry"):
        if parts[name]:
            start, end = (offset + edge for edge in parts.span(name))
            yield Token("mark", "/", start, end, "") if name == "slash" else Token("word", parts[name], start, end, gap)
            gap = ""


def _is_number(text: str) -> bool:
    """OCR puts letters among digits, but S1 and B2 are words."""
    digits = sum(map(str.isdigit, text))
    if "S" in text or "B" in text:
        return digits >= 2 and (not text.isalnum() or digits >= 3)
    return digits >= 2 or text[0].isdigit() or len(text) == 2 or not text.isalnum()


def _close_up_spaced_letters(tokens: Tokens) -> list[Token]:
    closed: list[Token] = []
    position = 0
    for run in _SINGLE_LETTERS.finditer("".join([token.text if len(token.text) == 1 else " " for token in tokens])):
        if sum(map(str.isalpha, run[0])) >= 5:
            start, end = run.span()
            closed += tokens[position:start]
            starts = [i for i in range(start, end) if i == start or _starts_spaced_word(tokens[i - 1], tokens[i])]
            for first, last in zip(starts, [*starts[1:], end], strict=True):
                word = run.string[first:last]
                closed.append(join(tokens[first:last], "number" if word.isdecimal() else "word", word))
            position = end
    return [*closed, *tokens[position:]]


def _starts_spaced_word(before: Token, letter: Token) -> bool:
    new_case = before.text.islower() and letter.text.isupper()
    return len(letter.gap) > 1 or new_case or before.text.isdigit() != letter.text.isdigit()


def _mend_words(tokens: Tokens) -> list[Token]:
    """Joins what a line end or a stray space has broken: hyphenated words, ISINs, 1 000."""
    mended: list[Token] = []
    first = None
    for second in tokens:
        if (
            first is not None
            and second.kind in ("word", "number")
            and not (second.gap == " " and first.text.islower())  # only a hyphen parts a word in lower case
            and (kind := _broken_kind(first, second))
            and not second.starts_cell
        ):
            mended[-1], first = join((first, second), kind, first.text + second.text), None
        else:
            mended.append(first := second)
    return mended


def _broken_kind(first: Token, second: Token) -> Kind | None:
    whole = first.text + second.text
    if len(whole) == 12 and whole.isupper() and whole.isalnum() and not whole.isalpha():
        wrapped = len(first.text) > 4 and _ISIN_START.match(first.text) and not second.is_code
        return "word" if wrapped or isin.is_valid(whole) else None
    if first.kind == "number" and second.text == "000" and len(first.text) < 3 and len(second.gap) == 1:
        return "number"
    if first.kind != "word" or not second.text.islower():
        return None
    known = vocabulary()
    knows = known.lexicon.knows
    if second.gap.startswith("-"):
        are_two_words = knows(first.text) and knows(second.text) and not second.starts_line
        return "word" if knows(whole) and not are_two_words else None
    # A column too narrow for its heading breaks the word without a hyphen.
    is_heading = first.text.istitle() and len(whole) > 5 and not known.is_function_word(second.text)
    return "word" if is_heading and not knows(first.text) and not knows(second.text) and knows(whole) else None


@cache
def _function_words_by_shape() -> dict[str, str]:
    return {shape(word): word for words in vocabulary().function_words.values() for word in sorted(words)}


@lru_cache(maxsize=20_000)
def _as_word(text: str) -> tuple[Kind, str, str | None, str]:
    """Its kind, mended text, value and stem."""
    known = vocabulary()
    if len(text) > 4 and text.islower() and not known.lexicon.knows(text):
        text = _function_words_by_shape().get(shape(text), text)
    if not text.isalpha() or text.isupper():
        expiry = _EXPIRY.fullmatch(text)
        if expiry and (month := known.months.get(known.lexicon.stem_of(expiry[1].replace("0", "O")))):
            return "expiry", text, f"20{expiry[2][-2:]}-{month:02}", UNKNOWN
        if _looks_like_isin(text):
            return "isin", text, None, UNKNOWN
    return "word", text, None, known.lexicon.stem_of(text.replace(".", ""))


def _looks_like_isin(text: str) -> bool:
    if not _ISIN_SHAPE.fullmatch(text) or text.islower() or sum(c.islower() for c in text[2:] if c not in "ol") > 3:
        return False
    return text[2:5].upper().replace("0", "O") == "OOO" or sum(char.isdigit() for char in text) >= 2
