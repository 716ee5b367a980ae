"""The affected products and their successors."""

import re
from typing import cast

from rapidfuzz.distance import Hamming

from extract.language.tokens import read_by
from extract.mentions.gather import Mentions
from extract.mentions.prose.products import ProductMention
from extract.mentions.tables.rows import Row
from normalize.ledger import Ledger
from normalize.schema import Product, ProductType, Successor
from normalize.values.codes import Codes
from normalize.values.identifiers import Isins
from normalize.values.numbers import NumberReader

# Eurex's codes for dividend and tracking futures, which prose also calls plain futures.
_SPECIAL_FUTURE = re.compile(r"[A-Z]\d[A-Z\d]{2}|1[A-Z\d]{3}")


def read_products(
    mentions: Mentions, codes: Codes, isins: Isins, successors: tuple[Successor, ...], ledger: Ledger
) -> tuple[Product, ...]:
    found = [ProductMention(code, product_type) for code, product_type in mentions.header.products]
    from_header = bool(found)
    for token in mentions.header.unread_products():
        ledger.warn(
            "unread_code", "/products", f"“{ledger.raw(token)}” stands among the products, but was not read as a code."
        )
    if not from_header:
        new_codes = {successor.code for successor in successors}
        renamed = {
            code.text
            for row in mentions.tables.rows
            for column, cell in row.items()
            if column.age == "new"
            for code in cell
        }
        found += (m for m in (*mentions.products, *mentions.results.products) if m.code.text not in new_codes | renamed)
        for row in mentions.tables.rows:
            found += (
                ProductMention(code, _type_by_isin(row, isins))
                for column, cell in row.items()
                if column.content == "code" and column.age != "new"
                for code in cell
            )
        found = found or [ProductMention(read_by("title.code", code)) for code in mentions.title.codes]
    by_code: dict[str, list[ProductMention]] = {}
    for mention in sorted(found, key=lambda mention: mention.code.start):
        by_code.setdefault(codes.value(mention.code), []).append(mention)
    products = []
    for index, (code, same) in enumerate(by_code.items()):
        codes.record(f"/products/{index}/code", same[0].code)
        typed = [m for m in same if m.type and (from_header or _is_believed(m, code, by_code))]
        if typed:
            ledger.cite(f"/products/{index}/type", typed[0].type_word or typed[0].code)
        others = sorted({m.type for m in typed if m.type and m.type != typed[0].type})
        if others and (from_header or "option" in (typed[0].type, *others)):
            ledger.warn(
                "ambiguous", f"/products/{index}/type", f"{code} is also called {' and '.join(others)}.", others
            )
        products.append(Product(code=code, type=cast(ProductType, typed[0].type) if typed else None))
    return tuple(products)


def _type_by_isin(row: Row, isins: Isins) -> str | None:
    """Only the standard option has its share's ISIN as its product ISIN."""
    olds = [isins.readings(cell[0]) for column, cell in row.items() if column.holds_isin and column.age != "new"]
    return "option" if len(olds) == 2 and olds[0] & olds[1] else None


def _is_believed(mention: ProductMention, code: str, all_codes: dict[str, list[ProductMention]]) -> bool:
    """A bare `Futures` may stand over dividend futures too; `stock futures contract` means what it says."""
    if mention.type != "future" or (mention.type_word and len(mention.type_word.parts) > 2):
        return True
    shares_stem = any(other != code and other[:2] == code[:2] for other in all_codes)
    return not _SPECIAL_FUTURE.fullmatch(code) or shares_stem or len(all_codes) == 1


def read_successors(mentions: Mentions, codes: Codes, numbers: NumberReader, ledger: Ledger) -> tuple[Successor, ...]:
    successors = []
    for index, mention in enumerate(mentions.successors):
        path = f"/successors/{index}"
        ledger.cite(f"{path}/type", mention.word)
        size = numbers.read(mention.size, "size") if mention.size else None
        if size and mention.size:
            ledger.cite_figure(f"{path}/contract_size", mention.size, size.value, repaired=size.repaired)
        code = codes.record(f"{path}/code", mention.code) if mention.code else None
        product_type = mention.type or _predecessors_type(mentions, code)
        successors.append(
            Successor(type=cast(ProductType | None, product_type), code=code, contract_size=size and size.value)
        )
    return tuple(successors)


def _predecessors_type(mentions: Mentions, code: str | None) -> str | None:
    """A successor's code differs from the old one in one place: ABCF and ABCG, A2BC and A3BC."""
    current = [*mentions.header.products, *((mention.code, mention.type) for mention in mentions.products)]
    types = {
        kind for old, kind in current if code and kind and kind != "option" and Hamming.distance(old.text, code) == 1
    }
    return types.pop() if len(types) == 1 else None
