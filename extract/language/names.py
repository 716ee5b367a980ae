"""Company names in running text."""

import re
from collections.abc import Iterator

from rapidfuzz.distance import Levenshtein

from extract.language.spelling import fold
from extract.language.tokens import Token, Tokens, at
from extract.language.vocabulary import vocabulary

_LONGEST = 11
_ADJECTIVE_ENDINGS = ("e", "en", "er", "em", "s", "t", "al", "ic", "y", "or", "an", "d", "ig", "ch")
_INNER_CAPITAL = re.compile(r"(?<=[a-z]{3})(?=[A-HJ-Z][a-z]{2})")
_NEVER_IN_A_NAME = frozenset(
    """function per each share entitlement holders target company contract basket size series eurex result page_title
    circular r_factor form_title update code successor adjusted lepo version ratio subscription_ratio new_name
    new_isin to_be_announced table_word label.isin label.author label.other label.contact label.action settlement_price
    amount.closing_price date.ex""".split()
)


def is_name_word(token: Token) -> bool:
    if token.kind != "word" or token.text.islower() or not token.tags.isdisjoint(_NEVER_IN_A_NAME):
        return token.has("legal_form")
    return not any(tag.startswith(("action.", "type.", "method.")) for tag in token.tags)


def is_never_in_a_name(token: Token) -> bool:
    return token.has(*_NEVER_IN_A_NAME - {"function"}) or any(
        tag.startswith(("action.", "type.")) for tag in token.tags
    )


def name_from(tokens: Tokens, start: int, *, certain: bool = False) -> Tokens:
    """The name that begins at `start`. Where one is `certain` to stand there, it may begin in lower case."""
    first = at(tokens, start)
    lower_case = _lower_case_start(tokens, start) or int(certain and _is_plain_word(first))
    if first.has("legal_form") or (first.value and first.kind == "word") or not (is_name_word(first) or lower_case):
        return ()
    end = start + (lower_case or 1)
    while end - start < _LONGEST and (step := _continuation(tokens, end)):
        end += step
    return tokens[start:end]


def _continuation(tokens: Tokens, index: int) -> int:
    """How many tokens from `index` on still belong to the name."""
    before, token, after = tokens[index - 1], at(tokens, index), at(tokens, index + 1)
    if token.starts_block or token.starts_cell:
        return 0
    if token.has("legal_form"):
        return 1
    if token.text in ("&", ",", ".") and after.has("legal_form") and (token.text != "." or before.text == "Co"):
        return 2
    if before.has("legal_form"):
        return 0
    if _is_plain_word(token) and after.has("legal_form") and after.text.islower():
        return 2
    if step := _link(tokens, index):
        return step
    return int(
        is_name_word(token)
        or (
            token.kind == "number"
            and token.text.isalnum()
            and len(token.text) < 3
            and (after.has("share") or is_name_word(after))
        )
    )


def _link(tokens: Tokens, index: int) -> int:
    """The length of what joins two words of a name, with the second: `de la Sarthe`, `'t Hoff`, `(Holdings)`."""
    before, token, after = tokens[index - 1], at(tokens, index), at(tokens, index + 1)
    if token.text in (".", "@") and not token.gap and not after.gap and after.text.isalpha():
        return 2 * (token.text == "@" or len(after.text) <= 3 or is_name_word(after))
    if token.text == "(" and at(tokens, index + 2).text == ")" and at(tokens, index + 3).has("legal_form"):
        return 4
    is_short = before.text in vocabulary().name_abbreviations or (len(before.text) == 1 and before.text.isupper())
    if (token.text == "." and is_short) or (token.text == "und" and token.gap.startswith("-")):
        return 2 * is_name_word(after)
    ahead = tokens[index : index + 4]
    length = next((i for i, word in enumerate(ahead) if not _is_particle(word, first=i == 0)), 0)
    if not length or ahead[length].starts_cell:
        return 0
    is_foreign = token.text not in ("of", "&", "+") and token.kind == "word" and ahead[length].tags == {"function"}
    return (length + 1) * (is_name_word(ahead[length]) or (is_foreign and ahead[length].text.istitle()))


def _is_particle(token: Token, *, first: bool) -> bool:
    if token.text in ("&", "+", "'", "’", "d", "l") or (token.text == "!" and not token.gap):
        return True
    if token.text == "of":
        return first
    if token.text in ("der", "den", "t"):
        return not first
    return token.text in vocabulary().name_particles and not token.has("and", "for") and token.text != "von"


def _is_plain_word(token: Token) -> bool:
    return token.kind == "word" and not token.tags and token.text.islower()


def _lower_case_start(tokens: Tokens, index: int) -> int:
    """How many lower-case words begin a name here: `ams-OSRAM AG`, `innogy SE`, `zooplus pets AG`."""
    before, after = at(tokens, index - 1), at(tokens, index + 1)
    if not _is_plain_word(at(tokens, index)):
        return 0
    if (
        after.has("legal_form")
        or after.text in vocabulary().name_endings
        or (not after.gap and after.text in ("@", "!"))
    ):
        return 1
    if after.text == "." and at(tokens, index + 2).text in ("de", "com") and not at(tokens, index + 2).gap:
        return 1
    if after.gap == "-" and (is_name_word(after) or after.has("share", "holders")):
        return 1
    if after.gap == "-" and _is_plain_word(after) and any(t.has("legal_form") for t in tokens[index + 2 : index + 5]):
        return 2 * (at(tokens, index + 2).has("legal_form") or is_name_word(at(tokens, index + 2)))
    opens = index == 0 or before.has("company", "to_be_announced") or before.kind == "date" or before.text == ":"
    is_verb = tokens[index].text.endswith(("ed", "ing", "es")) or (
        before.has("company") and tokens[index].text[-1] in "st"
    )
    if is_verb or not (opens or before.has("function", "target", "new_name", "revised")):
        return 0
    opens |= not tokens[index].text.endswith(_ADJECTIVE_ENDINGS)
    if _is_plain_word(after) and at(tokens, index + 2).has("legal_form"):
        return 2
    return int(
        opens and is_name_word(after) and any(token.has("legal_form") for token in tokens[index + 2 : index + 4])
    )


def names_in(tokens: Tokens) -> Iterator[tuple[int, int]]:
    """The start and end of each name. After `the company` one may begin in lower case."""
    index = 0
    while index < len(tokens):
        is_introduced = at(tokens, index - 1).has("company") and not tokens[index].text.islower()
        if length := len(name_from(tokens, index, certain=is_introduced)):
            yield index, index + length
        index += length or 1


def name_until(tokens: Tokens, end: int) -> Tokens:
    """The longest name that ends just before `end`."""
    for start in range(max(end - _LONGEST, 0), end):
        if start + len(name_from(tokens, start)) == end:
            return tokens[start:end]
    return ()


def name_words(name: str) -> list[str]:
    """What tells a name from others: its words without legal form, `Group` and the like."""
    known = vocabulary()
    common = known.legal_forms | known.name_endings | known.name_particles
    return [
        fold(word)
        for word in re.findall(r"[^\W_]+", _INNER_CAPITAL.sub(" ", name.replace(".", "")))
        if word not in common
    ]


def same_company(one: str, other: str) -> bool:
    """Whether one is a short form of the other: its first words, a word of it, or its initials."""
    short, long = sorted((name_words(one), name_words(other)), key=len)
    if not short:
        return False
    if all(any(_same_word(word, candidate) for candidate in long) for word in short):
        return True
    initials = (
        "".join(word[0] for word in long),
        "".join(word[0] for word in re.findall(r"\w+", fold(max(one, other, key=len)))),
    )
    return len(short) == 1 and len(short[0]) > 1 and any(letters.startswith(short[0]) for letters in initials)


def _same_word(one: str, other: str) -> bool:
    one, other = one.replace("rn", "m"), other.replace("rn", "m")
    return one == other or Levenshtein.distance(one, other) <= (min(len(one), len(other)) - 1) // 5
