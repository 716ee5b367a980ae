"""What a pattern can ask of a token: its concepts, its kind, its spelling, and these traits."""

from collections.abc import Callable
from functools import lru_cache

import regex

from extract.language.names import is_name_word
from extract.language.tokens import Kind, Token

TRAITS: dict[str, Callable[[Token], bool]] = {
    "PHRASE": lambda token: token.kind == "word" and bool(token.parts),
    "LINE": lambda token: "\n" in token.gap,
    "CELL": lambda token: token.starts_cell,
    "HYPHENATED": lambda token: token.gap == "-",
    "DASHED": lambda token: token.gap in ("-", "–"),
    "TOUCHING": lambda token: not token.gap,
    "STARRED": lambda token: token.gap.strip() == "*",
    "QUOTED": lambda token: any(quote in token.gap for quote in '"„“'),
}
# These follow from a token's kind, text and concepts.
CLASSES: dict[str, Callable[[Token], bool]] = {"CODE": lambda token: token.is_code, "NAME": is_name_word}
# Readers mark these, from what the rest of the document says.
MARKS = (
    "REPLACED",
    "TAKEN",
    "SET_ASIDE",
    "SUPPOSED",
    "OWN",
    "CURRENT",
    "NEW_CODE",
    "NEW_SIZE",
    "VERSION",
    "VERSIONS",
    "HELD",
    "RECEIVED",
    "NAMED",
    "UNCOUNTED",
)
# These follow from a token's kind and text alone.
SHAPES: dict[str, tuple[str, str]] = {
    "UPPER": ("", r"\p{Lu}.*"),
    "LOWER": ("", r"\P{Lu}*\p{Ll}\P{Lu}*"),
    "CAPITALS": ("word", r"[\p{Lu}\d]+"),
    "APOSTROPHE": ("mark", r"['’`]"),
    "WHOLE": ("number", r"\w+"),
    "SMALL": ("number", r"\w\w?"),
    "ROUND": ("number", r".+[0O]"),
    "YEAR": ("number", r"(?:19|20)\d\d"),
    "DECIMAL": ("number", r".*[.,]\w+"),
    "PRECISE": ("number", r".*[.,]\w{6,}"),
    "CHAPTER": ("number", r"\d\d?\.\d\d?"),
    "SECTION": ("number", r"\d(?:\.\d\d?){2,4}"),
    "GROUPED": ("", r".*\d(?:[.,'’]\d{3}){2}.*"),
    "WHOLE_AMOUNT": ("money", r"\D+\d+"),
    "GARBLED": ("word", r"\d\w*[.,]\d\w*"),
    "VARIABLE": ("word", r"\p{Lu}\d"),
    "LONG_CODE": ("word", r"[\p{Lu}\d]{5}"),
}
_SHAPES = [(name, kind, regex.compile(pattern, regex.DOTALL)) for name, (kind, pattern) in SHAPES.items()]


@lru_cache(maxsize=20_000)
def plain_features(kind: Kind, text: str, tags: frozenset[str]) -> frozenset[str]:
    shapes = (name for name, wanted, shape in _SHAPES if wanted in ("", kind) and shape.fullmatch(text))
    plain = ["PLAIN"] if kind == "word" and not tags else []
    plain += ["COUNT"] if kind == "number" or "number_word" in tags else []
    plain += [name for name, holds in CLASSES.items() if holds(Token(kind, text, 0, 0, tags=tags))]
    families = {f"{tag.partition('.')[0]}.*" for tag in tags if "." in tag}
    return frozenset({"_", kind.upper(), f"'{text.lower()}", *tags, *families, *shapes, *plain})
