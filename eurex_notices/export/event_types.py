"""ISO 20022's codes for an event, and for what it asks of a holder."""

from normalize.formulas import is_dividend_in_kind
from normalize.schema import Action, Notice

# A message has one event type. Of a combined event's actions, the first one here is taken.
EVENT_CODES: dict[Action, str] = {
    "merger": "MRGR",
    "takeover": "EXOF",
    "spin_off": "SOFF",
    "rights_issue": "RHTS",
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


def event_code(notice: Notice) -> str:
    code = next((code for action, code in EVENT_CODES.items() if action in notice.actions), "OTHR")
    if code == "DVCA" and is_dividend_in_kind(notice.actions, notice.terms):
        return "SOFF"
    if code in ("CAPD", "DVCA") and notice.terms.ratio and {"split", "reverse_split"} & set(notice.actions):
        return "EXOF"  # a capital reorganisation: a payout alone leaves the number of shares as it is
    for_cash = notice.terms.cash_per_share or any(step.method == "fair_value" for step in notice.steps)
    return "TEND" if code == "EXOF" and notice.terms.ratio is None and for_cash else code


def participation(notice: Notice) -> str:
    """An offer is voluntary. Rights come unasked, but leave a choice."""
    code = event_code(notice)
    if code in ("EXOF", "TEND") and "takeover" in notice.actions:
        return "VOLU"
    return "CHOS" if code == "RHTS" else "MAND"
