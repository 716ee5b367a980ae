"""Products known from confirmed notices and from books. They supply missing types and expose stray or missed codes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import get_args

from sqlalchemy import delete, or_, select
from sqlalchemy.orm import Session

from eurex_notices.desk.review.corrections import rechecked
from eurex_notices.desk.store.review_tables import KnownProduct
from eurex_notices.desk.values.labels import label
from eurex_notices.desk.values.pointers import evidence_for
from normalize.schema import Evidence, Finding, Notice, Product, ProductType, Severity, Unread

RULE = "known_product"
_LOOK_ALIKES = str.maketrans("OQDILSBZG", "000115826")


def learn_from_notice(session: Session, document_id: int, notice: Notice) -> None:
    """A product is known under the share's old ISIN and its new one, by its old code and its new one."""
    forget_notice(session, document_id)
    types = {product.code: product.type for product in notice.products}
    types |= {row.code_new: types.get(row.code_old or "") for row in notice.reference_changes if row.code_new}
    types |= {successor.code: successor.type for successor in notice.successors if successor.code}
    session.add_all(
        KnownProduct(code=code, type=kind, isin=isin, document_id=document_id)
        for code, kind in types.items()
        for isin in _shares(notice) or [None]
    )


def forget_notice(session: Session, document_id: int) -> None:
    session.execute(delete(KnownProduct).where(KnownProduct.document_id == document_id))


def learn_from_book(session: Session, products: Iterable[tuple[str, str | None]]) -> None:
    """A product stays known after its last position is closed. The latest book gives its type."""
    held = {row.code: row for row in session.scalars(select(KnownProduct).where(KnownProduct.document_id.is_(None)))}
    for code, kind in products:
        row = held.setdefault(code, KnownProduct(code=code))
        row.type = kind if kind in get_args(ProductType) else row.type
        session.add(row)


def with_known_products(session: Session, document_id: int, notice: Notice, text: str) -> Notice:
    """A fresh reading, completed and questioned by what the desk knows."""
    if notice.kind == "other":
        return notice
    concerned = or_(
        KnownProduct.code.in_([product.code for product in notice.products]),
        KnownProduct.isin.in_(_shares(notice)),
        KnownProduct.document_id.is_(None),
    )
    rows = session.scalars(select(KnownProduct).where(concerned).order_by(KnownProduct.id.desc()))
    knowledge = _Knowledge([row for row in rows if row.document_id != document_id], notice)
    typed = _with_types(notice, knowledge)
    questioned = _with_missed_codes(_with(typed, _strays(typed, knowledge)), knowledge, text)
    return questioned if typed is notice else rechecked(questioned)


class _Knowledge:
    def __init__(self, latest_first: Sequence[KnownProduct], notice: Notice) -> None:
        self.rows: dict[str, list[KnownProduct]] = {}
        # A book calls every future a future, where a notice tells their kinds apart.
        for row in sorted(latest_first, key=lambda row: row.document_id is None):
            self.rows.setdefault(row.code, []).append(row)
        shares = _shares(notice)
        self.has_share = bool(shares)
        self.of_this_share = sorted({row.code for row in latest_first if row.isin in shares})
        self.mentioned = _codes_of(notice)

    def typed(self, code: str) -> KnownProduct | None:
        return next((row for row in self.rows.get(code, ()) if row.type), None)

    def source_of(self, code: str) -> str:
        return _source(self.rows[code][0])

    def resembling(self, code: str) -> list[str]:
        """Known codes that the notice lacks: this share's if one sign differs, any other if it looks the same."""
        near = [known for known in self.of_this_share if _differ_in_one_sign(known, code)]
        alike = [known for known in self.rows if known.translate(_LOOK_ALIKES) == code.translate(_LOOK_ALIKES)]
        return [known for known in dict.fromkeys(near + alike) if known not in self.mentioned]


def _with_types(notice: Notice, knowledge: _Knowledge) -> Notice:
    products, evidence, remarks = list(notice.products), dict(notice.evidence), []
    for index, product in enumerate(notice.products):
        if product.type is None and (known := knowledge.typed(product.code)):
            path, note = f"/products/{index}/type", f"{product.code} has this type in {_source(known)}"
            products[index] = Product.model_validate({"code": product.code, "type": known.type})
            place = evidence_for(notice, f"/products/{index}/code") or Evidence(raw=product.code)
            evidence[path] = place.model_copy(update={"how": "derived", "rule": RULE, "note": note})
            remarks.append(_finding("info", "known_type", path, f"No type was read. {note}."))
    if not remarks:
        return notice
    supplied = {remark.path for remark in remarks}
    findings = (*(finding for finding in notice.findings if finding.path not in supplied), *remarks)
    return notice.model_copy(update={"products": tuple(products), "evidence": evidence, "findings": findings})


def _strays(notice: Notice, knowledge: _Knowledge) -> Iterator[Finding]:
    for index, product in enumerate(notice.products):
        code, path = product.code, f"/products/{index}/code"
        elsewhere = next((row for row in knowledge.rows.get(code, ()) if row.isin), None)
        known = knowledge.typed(code)
        if code not in knowledge.rows and (similar := knowledge.resembling(code)):
            message = f"{code} is no known product, but {similar[0]} is one in {knowledge.source_of(similar[0])}."
            yield _finding("warning", "stray_product", path, message, similar)
        elif code not in knowledge.rows and knowledge.of_this_share:
            message = f"{code} is not among this share's known products: {', '.join(knowledge.of_this_share)}."
            yield _finding("warning", "stray_product", path, message)
        elif elsewhere and knowledge.has_share and code not in knowledge.of_this_share:
            message = f"{code} is a product on another share, {elsewhere.isin}, in {_source(elsewhere)}."
            yield _finding("warning", "stray_product", path, message)
        elif known and known.type and (known.type == "option") != (product.type == "option"):
            message = f"{code} has the type {label(known.type)} in {_source(known)}."
            yield _finding("warning", "known_type", f"/products/{index}/type", message, [known.type])


def _with_missed_codes(notice: Notice, knowledge: _Knowledge, text: str) -> Notice:
    """A known code that stands in the text and in no field becomes an unread item with a warning."""
    unread = list(notice.unread)
    for code in sorted(set(knowledge.of_this_share) - knowledge.mentioned - {item.raw for item in unread}):
        found = re.search(rf"\b{re.escape(code)}\b", text)
        if found and code not in (notice.company or "").split():
            unread.append(Unread(raw=code, kind="code", span=found.span()))
    warned = {finding.path for finding in notice.findings if finding.severity != "info"}
    first_places = {item.raw: f"/unread/{index}" for index, item in reversed(list(enumerate(unread)))}
    warnings = [
        _finding(
            "warning", "missed_product", path, f"{code} is a product in {knowledge.source_of(code)}, and not read here."
        )
        for code, path in sorted(first_places.items())
        if code in knowledge.rows and code not in knowledge.mentioned and path not in warned
    ]
    return _with(notice.model_copy(update={"unread": tuple(unread)}), warnings)


def _with(notice: Notice, findings: Iterable[Finding]) -> Notice:
    return notice.model_copy(update={"findings": (*notice.findings, *findings)})


def _finding(severity: Severity, code: str, path: str, message: str, alternatives: Sequence[str] = ()) -> Finding:
    return Finding(
        code=code, severity=severity, path=path, message=message, alternatives=tuple(alternatives), origin="reading"
    )


def _source(row: KnownProduct) -> str:
    return f"confirmed document {row.document_id}" if row.document_id else "the book"


def _shares(notice: Notice) -> list[str | None]:
    return [isin for isin in dict.fromkeys((notice.isin, notice.new_isin)) if isin]


def _codes_of(notice: Notice) -> set[str]:
    codes = [product.code for product in notice.products] + list(notice.published.not_adjusted)
    renamed = [code for row in notice.reference_changes for code in (row.code_old, row.code_new)]
    return set(filter(None, [*codes, *renamed, *(successor.code for successor in notice.successors)]))


def _differ_in_one_sign(first: str, second: str) -> bool:
    return len(first) == len(second) and sum(a != b for a, b in zip(first, second, strict=True)) == 1
