"""Which list and which products a result's rows belong to, by the headings above them."""

from extract.language.codes import code_list, code_lists
from extract.language.rules import rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, at, read_by
from extract.mentions.prose.products import ProductMention, product_type, usual_type
from extract.mentions.results.row import ResultRow

_SECTION, _END, _HEADING = (rule_set(__name__, name) for name in ("section", "end_of_statement", "list_heading"))
_LISTS = {
    "size": "size",
    "VERSION": "size",
    "version": "size",
    "lepo": "size",
    "settlement_price": "price",
    "series": "series",
}


def _is_expiry_heading(words: Tokens, index: int) -> bool:
    if words[index].kind != "expiry":
        return False
    following = at(words, index + 1 + (at(words, index + 1).text == ":"))
    is_labelled = any(word.has("expiry") for word in words[:index][-2:])
    return is_labelled or (words[index].starts_line and following.starts_line)


class Headings:
    """Is given what stands before each row, in order."""

    def __init__(self, idle: set[Token]) -> None:
        self._idle = idle
        self._sections: list[Token] = []
        self._section_codes: tuple[Token, ...] = ()
        self._codes: dict[str, tuple[Token, ...]] = {}
        self._price_type: Token | None = None
        self._lepo = False
        self._last_list = ""
        self._products: list[ProductMention] = []
        self._expiry: Token | None = None
        self.overruled: list[Token] = []
        """Codes in a heading whose rows name another known product themselves."""

    def list_of(self, lead: Tokens, row: ResultRow) -> str:
        """By the last word that names a list; `Version 1 series` names none, nor does a version amid strikes."""
        if self._last_list == "series" and not row.products and not any(word.kind == "word" for word in lead):
            return "series"
        words = [*lead, *row.place.parts]
        named = (word for i, word in enumerate(words) if not (word.has("series") and at(words, i - 2).has("version")))
        under_options = ["series"] * any(word.has("type.option") for word in words)
        *_, last = self._last_list, *under_options, *(_LISTS[t] for word in named for t in word.tags & _LISTS.keys())
        return "" if last == "payment" else last  # A figure that changes is no payment, so its own heading was lost.

    def expiry_of(self, kind: str, lead: Tokens, row: ResultRow) -> Token | None:
        """Its own, or a heading's: `Expiry JUL26`, or `JUL26` on a line of its own, holds up to the next words."""
        own = row.cells.get("expiry")
        words = [*lead, *row.place.parts]
        heads = [word for index, word in enumerate(words) if _is_expiry_heading(words, index)]
        if own or heads or kind != self._last_list or any(word.kind == "word" and not word.is_code for word in lead):
            self._expiry = heads[0] if len(heads) == 1 else None
            self._expiry = (own or self._expiry) if kind == "payment" else self._expiry  # it is filled down
        return own or (self._expiry if kind in ("price", "payment") else None)

    def follow(self, kind: str, lead: Tokens, own: Tokens, *, has_version: bool) -> tuple[tuple[Token, ...], bool]:
        """The products of the next row, which may have its `own`, and whether it stands under a heading for LEPOs."""
        is_headed = bool(lead) and self._read(kind, Sentence(lead))
        self._note_overruled(kind, lead)
        if own:
            self._codes[kind] = tuple(own)
        elif kind not in self._codes or (kind == "price" and self._last_list == "size" and not is_headed):
            self._codes[kind] = (self._codes.get("size", ()) if kind == "price" else ()) or self._section_codes
        self._lepo &= is_headed or kind == self._last_list
        self._last_list = kind
        word = (self._price_type if kind == "price" else None) or next(reversed(self._sections), None)
        # A section's type is not that of a row which such products lack.
        if word and (product_type(word) == "option") != (kind in ("series", "payment") or has_version):
            word = None
        for code in self._codes[kind]:
            self._products.append(
                ProductMention(
                    read_by(code.rule or "result.heads_a_row", code), product_type(word) if word else None, word
                )
            )
        return self._codes[kind], self._lepo

    def products(self, rest: Tokens) -> list[ProductMention]:
        """Under `Futures`, a product that was not adjusted is a future if its code looks like one."""
        self._note_sections(Sentence(rest))
        for code in self._idle:
            section = next((word for word in reversed(self._sections) if word.start < code.start), None)
            if section and product_type(section) == usual_type(code.text) == "future":
                self._products.append(ProductMention(code, "future", section))
        return self._products

    def _read(self, kind: str, lead: Sentence) -> bool:
        """Whether the lead names products or starts a list."""
        self._note_sections(lead)
        start = max((index + 1 for index in _END.places(lead) if _END.gives(lead, index) == "end"), default=0)
        words = lead.tokens[start:]
        lists = [codes for codes, _, end in code_lists(words) if not at(words, end).has("legal_form")]
        codes = next((tuple(codes) for codes in reversed(lists) if codes[0] not in self._idle), ())
        starts_list = any(_HEADING.gives(lead, i) == kind for i in _HEADING.places(lead) if i >= start)
        if codes or starts_list:
            self._codes[kind] = codes or self._section_codes or (self._codes.get("size", ()) if kind == "price" else ())
        is_lepo = any(word.has("lepo") for word in words)
        if is_lepo or codes or starts_list or kind != self._last_list:
            self._lepo = is_lepo
        if kind == "price" and starts_list:
            types = [word for word in words if product_type(word)]
            self._price_type = types[0] if len(types) == 1 else None
        return bool(codes) or starts_list or self._lepo

    def _note_overruled(self, kind: str, lead: Tokens) -> None:
        """The row's own code is the last in its lead."""
        lists = [codes for codes, _, _ in code_lists(lead)]
        known = {product.code.text for product in self._products}
        if kind == "price" and len(lists) > 1 and len(lists[-2]) == 1 and all(code.text in known for code in lists[-1]):
            (code,) = lists[-2]
            if code.text not in known and at(lead, lead.index(code) - 1).has("settlement_price"):
                self.overruled.append(code)

    def _note_sections(self, lead: Sentence) -> None:
        for index in _SECTION.places(lead):
            word = lead.tokens[index]
            codes = code_list(lead.tokens, index + 1 + (at(lead.tokens, index + 1).text == ":"))[0]
            if _SECTION.at(lead, index) and not self._idle.intersection(codes[:1]):
                self._section_codes, self._codes = tuple(codes), {}
                self._sections += [word] if product_type(word) else []
                self._products += [
                    ProductMention(read_by("section.type", code), product_type(word), word) for code in codes
                ]
