"""A Notice as an ISO 20022 CorporateActionNotification, seev.031.001.16.

The message describes the event on the share. What Eurex does to its contracts has no elements of its own there
and goes into the narrative.
"""

import hashlib
import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

from engine.quotes import new_share_isin
from eurex_notices.books.safety import xml_safe
from eurex_notices.export.tables import leaves
from normalize.formulas import RATIO_ROLES, is_sane, major_currency, round_half_up
from normalize.schema import Action, Money, Notice

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.16"
# A message has one event type. Of a combined event's actions, the first one here is taken.
EVENT_CODES: dict[Action, str] = {
    "merger": "MRGR",
    "takeover": "EXOF",
    "spin_off": "SOFF",
    "rights_issue": "RHDI",
    "capital_repayment": "CAPD",
    "special_dividend": "DVCA",
    "bonus_issue": "BONU",
    "stock_dividend": "DVSE",
    "split": "SPLF",
    "reverse_split": "SPLR",
    "delisting": "DLST",
    "name_change": "CHAN",
    "isin_change": "CHAN",
    "basket_change": "CHAN",
}
_WITH_EX_DATE = {"SOFF", "RHDI", "CAPD", "DVCA", "BONU", "DVSE"}
_RATIO_ELEMENTS = {"instead": "NewToOd", "rights": "AddtlQtyForSbcbdRsltntScties"}
_ISIN = re.compile("[A-Z]{2}[A-Z0-9]{9}[0-9]")

Node = ElementTree.Element


class ExportError(ValueError):
    """The notice cannot be put in this format."""


def to_seev031(notice: Notice) -> bytes:
    if notice.kind == "other":
        raise ExportError("the document is no company's corporate action, so there is no event to notify.")
    code = event_code(notice)
    message = _node(
        "CorpActnNtfctn",
        _general_information(notice),
        _node(
            "CorpActnGnlInf",
            _node("CorpActnEvtId", _event_id(notice)),
            _node("EvtTp/Cd", code),
            _node("MndtryVlntryEvtTp/Cd", "VOLU" if code in ("EXOF", "TEND") else "MAND"),
            _node("UndrlygScty", _security(notice.isin, notice.company)),
        ),
        _node("AcctDtls/ForAllAccts/IdCd", "GENR"),
        _details(notice, code),
        _option(notice, code),
        _node(
            "AddtlInf/AddtlTxt", _node("Lang", "en"), *(_node("AddtlInf", line[:8000]) for line in _narrative(notice))
        ),
    )
    document = _node("Document", message)
    document.set("xmlns", NAMESPACE)
    ElementTree.indent(document)
    content: bytes = ElementTree.tostring(document, encoding="UTF-8", xml_declaration=True)
    return content + b"\n"


def event_code(notice: Notice) -> str:
    code = next((code for action, code in EVENT_CODES.items() if action in notice.actions), "OTHR")
    for_cash = notice.terms.cash_per_share or any(step.method == "fair_value" for step in notice.steps)
    return "TEND" if code == "EXOF" and notice.terms.ratio is None and for_cash else code


def _node(path: str, *content: str | Node | None) -> Node:
    """Nested elements, the innermost holding this text or these children."""
    name, _, rest = path.partition("/")
    node = Node(name)
    for item in [_node(rest, *content)] if rest else content:
        if isinstance(item, str):
            node.text = xml_safe(item)
        elif item is not None:
            node.append(item)
    return node


def _general_information(notice: Notice) -> Node:
    is_complete = notice.effective_date is not None and not notice.date_to_be_announced
    in_doubt = notice.event_status != "scheduled" or any(finding.severity == "error" for finding in notice.findings)
    return _node(
        "NtfctnGnlInf",
        _node("NtfctnTp", "REPL" if (notice.sequence or 1) > 1 or notice.kind == "result" else "NEWM"),
        _node(
            "PrcgSts/Cd",
            _node("EvtCmpltnsSts", "COMP" if is_complete else "INCO"),
            _node("EvtConfSts", "UCON" if in_doubt else "CONF"),
        ),
    )


def _event_id(notice: Notice) -> str:
    """The same for the updates and translations of a notice, as long as the year stays."""
    share = notice.isin or hashlib.sha256(xml_safe(notice.company or "").encode()).hexdigest()[:12].upper()
    dated = notice.effective_date or notice.page_date or notice.issue_date
    return "-".join(filter(None, [share[:12], event_code(notice), str(dated.year) if dated else ""]))


def _security(isin: str | None, name: str | None) -> Node:
    is_valid = isin is not None and _ISIN.fullmatch(isin)
    description = " ".join(filter(None, [name, None if is_valid else isin]))[:140] or (None if is_valid else "unknown")
    return _node(
        "FinInstrmId", _node("ISIN", isin) if is_valid else None, _node("Desc", description) if description else None
    )


def _date(name: str, day: date | None) -> Node:
    return _node(f"{name}/Dt", day.isoformat()) if day else _node(f"{name}/DtCd/Cd", "UKWN")


def _details(notice: Notice, code: str) -> Node:
    effective = notice.effective_date if notice.event_status == "scheduled" else None
    return _node(
        "CorpActnDtls",
        _node(
            "DtDtls",
            _node("AnncmntDt/Dt/Dt", notice.issue_date.isoformat()) if notice.issue_date else None,
            _date("FctvDt", effective),
            _date("ExDvddDt", effective) if code in _WITH_EX_DATE else None,
        ),
        _node("DvddTp/Cd", "SPEC") if code == "DVCA" else None,
        _node("ChngTp/Cd", "NAME") if code == "CHAN" and "name_change" in notice.actions else None,
        _node("AddtlInf/NewCpnyNm", notice.new_name[:350]) if notice.new_name else None,
    )


def _option(notice: Notice, code: str) -> Node | None:
    shares, cash = list(_share_movements(notice)), list(_cash_movements(notice))
    if not shares and not cash:
        return None
    kind = "EXER" if code == "RHDI" else "CASE" if shares and cash else "SECU" if shares else "CASH"
    is_default = code not in ("RHDI", "EXOF", "TEND")
    return _node(
        "CorpActnOptnDtls",
        _node("OptnNb", "001"),
        _node("OptnTp/Cd", kind),
        _node("DfltPrcgOrStgInstr/DfltOptnInd", str(is_default).lower()),
        *shares,
        *cash,
    )


def _share_movements(notice: Notice) -> Iterator[Node]:
    ratio, roles = notice.terms.ratio, {RATIO_ROLES[action] for action in notice.actions if action in RATIO_ROLES}
    if ratio is None or len(roles) != 1 or not (_fits(ratio.held) and _fits(ratio.received)):
        return
    role = roles.pop()
    quantities = (_node("Qty1", f"{ratio.received:f}"), _node("Qty2", f"{ratio.held:f}"))
    if role == "distributed":
        components = [part for step in notice.steps[:1] if step.basket for part in step.basket.components]
        others = [part for part in components if part.isin != notice.isin] if notice.isin else components[1:]
        # With several companies spun off, the one ratio holds only for those of matching quantity.
        fitting = [part for part in others if len(others) == 1 or (part.quantity or 0) * ratio.held == ratio.received]
        securities = [_security(part.isin, part.name) for part in fitting] or [_security(None, None)]
    elif {"merger", "takeover"} & set(notice.actions):
        securities = [_security(new_share_isin(notice), notice.new_name)]
    else:
        securities = [_security(new_share_isin(notice) or notice.isin, notice.new_name or notice.company)]
    for security in securities:
        yield _node(
            "SctiesMvmntDtls",
            _node("SctyDtls", security),
            _node("CdtDbtInd", "CRDT"),
            _node("DtDtls", _date("PmtDt", None)),
            _node(f"RateDtls/{_RATIO_ELEMENTS.get(role, 'AddtlQtyForExstgScties')}/QtyToQty", *quantities),
        )


def _cash_movements(notice: Notice) -> Iterator[Node]:
    terms = notice.terms
    # A repayment per new share is no rate on the shares held, so only the narrative can state it.
    payouts = [] if terms.repayment_per == "new_share" else [terms.special_dividend, terms.capital_repayment]
    for money in payouts:
        if (amount := _amount("Amt", money)) is not None:
            yield _cash("CRDT", _node("RateAndAmtDtls/GrssDstrbtnRate", amount))
    for side, element, money in (
        ("CRDT", "GncCshPricRcvdPerPdct", terms.cash_per_share),
        ("DBIT", "GncCshPricPdPerPdct", terms.subscription_price),
    ):
        if (amount := _amount("PricVal", money)) is not None:
            yield _cash(side, _node(f"PricDtls/{element}/AmtPric", _node("AmtPricTp", "ACTU"), amount))


def _cash(side: str, figure: Node) -> Node:
    return _node("CshMvmntDtls", _node("CdtDbtInd", side), _node("DtDtls", _date("PmtDt", None)), figure)


def _amount(name: str, money: Money | None) -> Node | None:
    """ISO 4217 has no pence. An amount that the schema cannot hold is left to the narrative."""
    if money is None or not re.fullmatch("[A-Z]{3}", money.currency or "") or not _fits(money.amount):
        return None
    node = _node(name, f"{money.amount.scaleb(-2 if money.currency == 'GBX' else 0):f}")
    node.set("Ccy", major_currency(money.currency or ""))
    return node


def _fits(figure: Decimal) -> bool:
    return is_sane(figure) and 0 < figure < 10**7 and figure == round_half_up(figure, 9)


def _narrative(notice: Notice) -> Iterator[str]:
    if notice.event_status != "scheduled":
        yield f"The event is {notice.event_status}."
    yield f"Eurex {notice.kind}: {', '.join(notice.actions) or 'no action stated'}"
    stated = notice.model_dump(mode="json", include={"products", "terms", "steps", "reference_changes", "successors"})
    for field, content in stated.items():
        for item in content if isinstance(content, list) else [content]:
            if values := [f"{pointer[1:]}={value}" for pointer, value in leaves(item)]:
                yield f"{field}: {'; '.join(values)}"
    for finding in notice.findings:
        if finding.severity != "info":
            yield f"{finding.severity} {finding.path}: {finding.message}"
