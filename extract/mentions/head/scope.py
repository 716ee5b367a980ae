"""Whose document this is, and whether its products are those on a company's shares."""

from collections.abc import Sequence
from dataclasses import dataclass

from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens

_LETTERHEAD, _EXCHANGE, _SUBJECT = (rule_set(__name__, name) for name in ("letterhead", "exchange", "products_on"))
_TOP = 30


@dataclass(frozen=True)
class Scope:
    other_exchange: Token | None
    """The words by which another exchange seems to have published it, or to adjust its own contracts."""
    index_product: Token | None
    """Set where products on an index are all that it speaks of."""


def read_scope(tokens: Tokens, sentences: Sequence[Sentence]) -> Scope:
    signs = [*_LETTERHEAD.read([Sentence(tokens[:_TOP])]), *_EXCHANGE.read(sentences)]
    names_eurex = bool(signs) and any(token.has("eurex") or "eurex" in token.text.lower() for token in tokens)
    foreign = next((hit for hit in signs if hit.gives == "in_any_case" or not names_eurex), None)
    products = list(_SUBJECT.read(sentences)) if any(sentence.has("index") for sentence in sentences) else []
    on_index = [hit.token for hit in products if hit.gives == "an_index"]
    is_on_index = bool(on_index) and len(on_index) == len(products)
    return Scope(foreign.token if foreign else None, on_index[0] if is_on_index else None)
