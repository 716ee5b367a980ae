"""The XML elements that ISO 20022 messages are built from."""

import re
from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

from eurex_notices.books.safety import xml_safe
from extract.isin_shape import ISIN_SHAPE
from normalize.formulas import is_sane, major_currency, round_half_up
from normalize.schema import Money

Node = ElementTree.Element


def node(path: str, *content: str | Node | None) -> Node:
    """Nested elements, the innermost holding this text or these children."""
    name, _, rest = path.partition("/")
    element = Node(name)
    for item in [node(rest, *content)] if rest else content:
        if isinstance(item, str):
            element.text = xml_safe(item)
        elif item is not None:
            element.append(item)
    return element


def serialized(message: Node, version: str) -> bytes:
    document = node("Document", message)
    document.set("xmlns", f"urn:iso:std:iso:20022:tech:xsd:{version}")
    ElementTree.indent(document)
    content: bytes = ElementTree.tostring(document, encoding="UTF-8", xml_declaration=True)
    return content + b"\n"


def is_isin(text: str | None) -> bool:
    return bool(re.fullmatch(ISIN_SHAPE, text or ""))


def security_node(isin: str | None, name: str | None) -> Node:
    is_valid = is_isin(isin)
    description = " ".join(filter(None, [name, None if is_valid else isin]))[:140] or (None if is_valid else "unknown")
    return node(
        "FinInstrmId", node("ISIN", isin) if is_valid else None, node("Desc", description) if description else None
    )


def date_node(name: str, day: date | None) -> Node:
    return node(f"{name}/Dt", day.isoformat()) if day else node(f"{name}/DtCd/Cd", "UKWN")


def amount_node(name: str, money: Money | None) -> Node | None:
    """ISO 4217 has no pence. An amount that the schema cannot hold is left to the narrative."""
    if money is None or not re.fullmatch("[A-Z]{3}", money.currency or "") or not fits(money.amount):
        return None
    element = node(name, f"{money.amount.scaleb(-2 if money.currency == 'GBX' else 0):f}")
    element.set("Ccy", major_currency(money.currency or ""))
    return element


def fits(figure: Decimal) -> bool:
    return is_sane(figure) and 0 < figure < 10**7 and figure == round_half_up(figure, 9)
