"""Product codes in prose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from extract.language.codes import code_lists
from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, at, read_by

_PRODUCT, _IDLE = rule_set(__name__, "product"), rule_set(__name__, "idle")


@dataclass(frozen=True)
class ProductMention:
    code: Token
    type: str | None = None
    type_word: Token | None = None
    without_open_interest: bool = False


def product_type(token: Token) -> str | None:
    return types[0] if (types := token.tagged("type")) else None


def read_products(sentences: Sequence[Sentence]) -> Iterator[ProductMention]:
    for sentence in _with_their_remarks(sentences):
        tokens, since = sentence.tokens, 0
        for codes, start, end in code_lists(tokens):
            idle, named = _IDLE.at(sentence, start, end), _PRODUCT.at(sentence, start, end)
            is_idle = idle is not None and idle.gives == "idle"
            hit = named or (idle if is_idle else None)
            if hit and hit.gives != "nothing":
                types = [token for token in tokens[since:start] if product_type(token)]
                following = at(tokens, end + (at(tokens, end).text == "("))
                if at(tokens, end).text == "(" and product_type(following) and at(tokens, end + 2).text == ")":
                    types = [following]
                types = types or [token for token in (*tokens[:since], following) if product_type(token)][-1:]
                for code, word in zip(codes, _type_words(types, tokens[since:start], codes), strict=True):
                    word = None if hit.gives == "option" else word
                    kind = product_type(word) if word else "option" if hit.gives == "option" else None
                    yield ProductMention(read_by(hit.rule.name, code), kind, word, is_idle)
                since = end


def _with_their_remarks(sentences: Sequence[Sentence]) -> Iterator[Sentence]:
    """A line that ends with a code heads the next, if that opens with `Not adjusted` and names no product itself."""
    for sentence, following in pairwise([*sentences, Sentence([])]):
        is_remark = at(following.tokens, 0).has("not_adjusted", "no_open_interest") and not following.has("CAPITALS")
        is_heading = is_remark and sentence.tokens[-1].is_code
        yield Sentence([*sentence.tokens, *following.tokens], sentence.update) if is_heading else sentence


def _type_words(types: Tokens, lead: Tokens, codes: Tokens) -> list[Token | None]:
    """`options and futures (A/B)` pairs them off. With more codes than words, each code's form tells."""
    if len({product_type(word) for word in types}) < 2:
        word = types[-1] if types else None
        texts = {code.text for code in codes}
        # ABCF beside ABC is a future, whatever the nearest word says of options.
        is_option = word is not None and product_type(word) == "option"
        return [None if is_option and c.text[:3] in texts and c.text[3:] in ("F", "G", "H") else word for c in codes]
    if len(types) == len(codes):
        return list(types)
    between = lead[lead.index(types[-2]) + 1 : lead.index(types[-1])]
    if len(codes) == 1 or not all(t.has("function", "eurex", "on_top") or t.text in ",/" for t in between):
        return [types[-1]] * len(codes)
    words = {product_type(word): word for word in types}
    return [words.get(usual_type(code.text)) for code in codes]


def usual_type(code: str) -> str:
    """Eurex's habit: ABC and its European twin ABCE are options, ABCF to ABCQ futures, and A2BC a dividend future."""
    if len(code) == 4 and code[1].isdigit():
        return "dividend_future"
    return "future" if len(code) == 4 and "F" <= code[3] <= "Q" and code[0] != "T" else "option" * (code[3:] in "E")
