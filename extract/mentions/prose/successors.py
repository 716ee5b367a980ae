"""New standard products that take over from the adjusted ones."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from extract.language.rules import RuleSet, rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens
from extract.mentions.prose.products import product_type

_NOUN, _CODE, _SIZE = (rule_set(__name__, name) for name in ("successor", "successor_code", "successor_size"))
_PRODUCT = ("type.*", "contract", "successor")
_NEWS = ("new", "successor", "additional", "another", "CAPITALS")
_FOLLOW_UPS = 2
_MOST = 60


@dataclass(frozen=True)
class SuccessorMention:
    word: Token
    type: str | None
    code: Token | None = None
    size: Token | None = None


def read_successors(
    sentences: Sequence[Sentence], current: Collection[str], futures: Collection[str]
) -> list[SuccessorMention]:
    """`current` are the codes of the affected products; one of them is a successor only if it is handed on.

    The header's `futures` keep their codes, so none of these is one.
    """
    found: list[SuccessorMention] = []
    topic: str | None = None
    is_listing = False
    last_announced, count = -_FOLLOW_UPS - 1, 0
    for number, sentence in enumerate(sentences):
        tokens = sentence.tokens
        is_listing &= tokens[0].kind == "bullet" and not sentence.has("adjusted", "r_factor")
        is_follow_up = number - last_announced <= _FOLLOW_UPS
        if not sentence.has("ARROW") and (
            is_follow_up or (sentence.has(*_PRODUCT) and (is_listing or sentence.has(*_NEWS)))
        ):
            in_use = futures if is_listing else current
            sentence.mark("CURRENT", (index for index, token in enumerate(tokens) if token.text in in_use))
            codes, sizes = _places(_CODE, sentence, "NEW_CODE"), _places(_SIZE, sentence, "NEW_SIZE")
            if announced := list(_announced(sentence, codes, sizes, topic)):
                found += announced
                last_announced, count = number, len(announced)
            elif is_follow_up:
                of_all = count if len(sizes) == 1 and not codes else 1
                found[-of_all:] = [_completed(mention, sentence, codes, sizes) for mention in found[-of_all:]]
        is_listing |= tokens[0].has("new", "successor") and any(t.has("contract", "successor") for t in tokens[:2])
        if len(tokens) < 5 or not topic:
            topic = next(filter(None, map(product_type, tokens)), topic)
    return _without_repeats(found[:_MOST])


def _places(rules: RuleSet, sentence: Sentence, mark: str) -> list[int]:
    places = [hit.index for hit in rules.read([sentence])]
    sentence.mark(mark, places)
    return places


def _announced(sentence: Sentence, codes: list[int], sizes: list[int], topic: str | None) -> Iterator[SuccessorMention]:
    """A sentence announces by the words called new; failing those by its words for types, or else by any one word."""
    tokens = sentence.tokens
    hits = list(_NOUN.read([sentence]))
    ranks = ([hit.index for hit in hits if hit.gives == rank] for rank in ("called_new", "typed"))
    nouns = next(filter(None, ranks), [hit.index for hit in sorted(hits, key=lambda hit: -hit.rule.weight)[:1]])
    own = [code for code in codes if _type_word(tokens, code) in (None, *nouns)]
    if nouns and len(own) > len(nouns):
        # Several codes under one word for their type share the size that stands with that word.
        of_word = dict(zip(nouns, _share_out(sizes, nouns, tokens), strict=True))
        shared = [of_word.get(_type_word(tokens, code) or 0) for code in own]
        if 1 < len(sizes) < len(own):
            sizes = [tokens.index(size) for size in shared if size] if all(shared) else sizes
        nouns = codes = own
    if nouns and len(sizes) == 1 and not nouns[0] < sizes[0] < nouns[-1]:  # one size before or after all is that of all
        sizes = sizes * len(nouns)
    for noun, code, size in zip(nouns, _share_out(codes, nouns, tokens), _share_out(sizes, nouns, tokens), strict=True):
        word = _type_word(tokens, noun) if tokens[noun].is_code else noun
        kinds = [product_type(tokens[word])] if word is not None else []
        kinds += [] if tokens[noun].is_code else [*map(product_type, tokens), topic]
        yield SuccessorMention(tokens[noun], next(filter(None, kinds), None), code, size)


def _type_word(tokens: Tokens, code: int) -> int | None:
    return next((index for index in range(code, -1, -1) if product_type(tokens[index])), None)


def _completed(mention: SuccessorMention, sentence: Sentence, codes: list[int], sizes: list[int]) -> SuccessorMention:
    """`Its code will be ABCG.`"""
    if sentence.has("series", "negation", "basket") or len(codes) > 1:
        return mention
    code = sentence.tokens[codes[0]] if codes and sentence.has("code") else None
    size = sentence.tokens[sizes[0]] if sizes and not sentence.has("r_factor", "adjusted") else None
    return replace(mention, code=mention.code or code, size=mention.size or size)


def _share_out(places: list[int], nouns: list[int], tokens: Tokens) -> list[Token | None]:
    """One for each noun if they match in number; else each goes to the product word before it."""
    if len(places) == len(nouns) or not nouns:
        return [tokens[place] for place in places[: len(nouns)]]
    words = sorted({*nouns, *(index for index, token in enumerate(tokens) if product_type(token))})
    bounds = dict(zip(words, zip([0, *words[1:]], [*words[1:], len(tokens)], strict=True), strict=True))
    return [next((tokens[place] for place in places if place in range(*bounds[noun])), None) for noun in nouns]


def _without_repeats(mentions: list[SuccessorMention]) -> list[SuccessorMention]:
    merged: list[SuccessorMention] = []
    for mention in mentions:
        for index, other in enumerate(merged):
            if mention.code.text == other.code.text if mention.code and other.code else mention.type == other.type:
                merged[index] = replace(other, code=other.code or mention.code, size=other.size or mention.size)
                break
        else:
            merged.append(mention)
    return merged
