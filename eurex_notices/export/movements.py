"""What a holder of the share gives and gets, and which terms of that are unknown."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from engine.planning.share_prices import new_share_isin
from eurex_notices.export.elements import Node, amount_node, date_node, fits, is_isin, node, security_node
from eurex_notices.export.event_types import participation
from normalize.formulas import RATIO_ROLES, is_dividend_in_kind
from normalize.schema import DateRole, Notice, Ratio

_WITHOUT_INSTRUCTION = {"CHOS": "LAPS", "VOLU": "NOAC"}
_COMBINATIONS = {"merger", "takeover"}
_AMOUNTS = {
    "special_dividend": "special_dividend",
    "capital_repayment": "capital_repayment",
    "rights_issue": "subscription_price",
}
_ONE_FOR_ONE = Ratio(held=Decimal(1), received=Decimal(1))


def options(notice: Notice) -> Iterator[Node]:
    """Where a holder has a choice, the default is to do nothing."""
    shares, cash, choice = list(_credited_shares(notice)), list(_cash_movements(notice)), participation(notice)
    if not shares and not cash:
        return
    kind = "EXER" if choice == "CHOS" else "CASE" if shares and cash else "SECU" if shares else "CASH"
    is_replaced = (shares and _role(notice) == "instead") or (_is_combination(notice) and notice.terms.cash_per_share)
    debit = _shares(notice, "DBIT", notice.isin, notice.company) if is_replaced else None
    yield _option("001", kind, choice == "MAND", debit, *shares, *cash)
    if choice != "MAND":
        yield _option("002", _WITHOUT_INSTRUCTION[choice], True)


def _option(number: str, kind: str, is_default: bool, *movements: Node | None) -> Node:
    default = node("DfltPrcgOrStgInstr/DfltOptnInd", str(is_default).lower())
    return node("CorpActnOptnDtls", node("OptnNb", number), node("OptnTp/Cd", kind), default, *movements)


def lacking_terms(notice: Notice) -> list[str]:
    """What a receiver needs to book the event, and would not find in the message's elements."""
    terms, actions = notice.terms, set(notice.actions)
    in_kind = is_dividend_in_kind(actions, terms)
    for_cash_alone = _is_combination(notice) and terms.cash_per_share and not terms.ratio
    needs_ratio = bool(actions & RATIO_ROLES.keys() and not for_cash_alone) or in_kind
    amounts = [term for action, term in _AMOUNTS.items() if action in actions and not in_kind]
    amounts += ["cash_per_share"] if terms.cash_per_share else []
    is_stated = {
        "action": actions,
        "ISIN": is_isin(notice.isin),
        "effective date": notice.effective_date
        and not notice.date_to_be_announced
        and notice.event_status != "postponed",
        "ratio": not needs_ratio or (terms.ratio and _ratio(notice)),
        "ISIN of the share received": not _ratio(notice) or all(is_isin(isin) for isin, _ in _received(notice)),
        "new ISIN": "isin_change" not in actions or new_share_isin(notice),
        "new name": "name_change" not in actions or notice.new_name,
        "payment per share held": terms.repayment_per != "new_share" or not amounts,
        **{term.replace("_", " "): amount_node("Amt", getattr(terms, term)) is not None for term in amounts},
    }
    return [name for name, stated in is_stated.items() if not stated]


def day_with_role(notice: Notice, role: DateRole) -> date | None:
    return next((dated.date for dated in notice.dates if dated.role == role), None)


def _is_combination(notice: Notice) -> bool:
    return bool(_COMBINATIONS.intersection(notice.actions))


def _role(notice: Notice) -> str | None:
    if is_dividend_in_kind(notice.actions, notice.terms):
        return "distributed"
    roles = {RATIO_ROLES[action] for action in notice.actions if action in RATIO_ROLES}
    if not roles and "isin_change" in notice.actions and new_share_isin(notice):
        return "instead"
    return roles.pop() if len(roles) == 1 else None


def _ratio(notice: Notice) -> Ratio | None:
    """Only where the message can say what it means."""
    is_renumbered = _role(notice) == "instead" and not RATIO_ROLES.keys() & set(notice.actions)
    ratio = notice.terms.ratio or (_ONE_FOR_ONE if is_renumbered else None)
    return ratio if ratio and _role(notice) and fits(ratio.held) and fits(ratio.received) else None


def _received(notice: Notice) -> list[tuple[str | None, str | None]]:
    """The ISIN and name of each share that the ratio gives."""
    if _role(notice) == "distributed" and (ratio := notice.terms.ratio):
        components = [part for step in notice.steps[:1] if step.basket for part in step.basket.components]
        others = [part for part in components if part.isin != notice.isin] if notice.isin else components[1:]
        # With several companies spun off, the one ratio holds only for those of matching quantity.
        fitting = [part for part in others if len(others) == 1 or (part.quantity or 0) * ratio.held == ratio.received]
        return [(part.isin, part.name) for part in fitting] or [(None, None)]
    if _is_combination(notice) or "isin_change" in notice.actions:
        return [(new_share_isin(notice), notice.new_name or (None if _is_combination(notice) else notice.company))]
    return [(new_share_isin(notice) or notice.isin, notice.new_name or notice.company)]


def _credited_shares(notice: Notice) -> Iterator[Node]:
    if ratio := _ratio(notice):
        element = "NewToOd" if _role(notice) == "instead" else "AddtlQtyForExstgScties"
        for isin, name in _received(notice):
            quantities = (node("Qty1", f"{ratio.received:f}"), node("Qty2", f"{ratio.held:f}"))
            yield _shares(notice, "CRDT", isin, name, node(f"RateDtls/{element}/QtyToQty", *quantities))


def _shares(notice: Notice, side: str, isin: str | None, name: str | None, rate: Node | None = None) -> Node:
    security = node("SctyDtls", security_node(isin, name))
    return node("SctiesMvmntDtls", security, node("CdtDbtInd", side), _payment_date(notice), rate)


def _cash_movements(notice: Notice) -> Iterator[Node]:
    terms = notice.terms
    # A repayment per new share is no rate on the shares held, so only the narrative can state it.
    payouts = [] if terms.repayment_per == "new_share" else [terms.special_dividend, terms.capital_repayment]
    for money in payouts:
        if (amount := amount_node("Amt", money)) is not None:
            yield _cash(notice, "CRDT", node("RateAndAmtDtls/GrssDstrbtnRate", amount))
    for side, element, money in (
        ("CRDT", "GncCshPricRcvdPerPdct", terms.cash_per_share),
        ("DBIT", "GncCshPricPdPerPdct", terms.subscription_price),
    ):
        if (amount := amount_node("PricVal", money)) is not None:
            yield _cash(notice, side, node(f"PricDtls/{element}/AmtPric", node("AmtPricTp", "ACTU"), amount))


def _cash(notice: Notice, side: str, figure: Node) -> Node:
    return node("CshMvmntDtls", node("CdtDbtInd", side), _payment_date(notice), figure)


def _payment_date(notice: Notice) -> Node:
    return node("DtDtls", date_node("PmtDt", day_with_role(notice, "payment")))
