"""Whether two documents concern the same corporate action, and which of them is the later."""

import re
import unicodedata
from typing import Literal

from rapidfuzz import fuzz

from normalize.formulas import is_dividend_in_kind, r_factor_from_terms
from normalize.money import in_pence
from normalize.schema import REFERENCE_CHANGES, Money, Notice, Ratio, day_of

Relation = Literal["twin", "earlier", "later", "related"]

_LEGAL_FORMS = frozenset(
    """ab abp ag and asa cie co compagnie company corp corporation de group groupe gruppe holding holdings inc kg kgaa
    koninklijke limited ltd nv oy oyj plc sa sca se spa the und""".split()
)
_SAME_SPELLING = 90
# Eurex often names one action differently in the notice and in its result.
_FAMILIES = {
    "special_dividend": "payment",
    "capital_repayment": "payment",
    "split": "more_shares",
    "bonus_issue": "more_shares",
    "stock_dividend": "more_shares",
    "merger": "combination",
    "takeover": "combination",
}
_DAYS_APART = 150
"""Less than the half year between two dividends."""
_DAYS_APART_IN_LONG_RUNNING_EVENTS = 450
_DAYS_A_DATE_MAY_SLIP = 30
_DAYS_BETWEEN_TWINS = 3
_RECURRING = {"payment", "more_shares", "rights_issue", "spin_off"}
MARKET_TERMS = ("closing_price", "received_share_price", "exchange_rate")


def name_words(company: str | None) -> list[str]:
    """The words that tell a company apart, alike for Rück, Rueck and Ruck."""
    plain = unicodedata.normalize("NFKD", (company or "").casefold()).encode("ascii", "ignore").decode()
    words = re.findall("[a-z0-9]+", plain.replace(".", ""))
    return [re.sub("(?<=[aou])e", "", word) for word in words if word not in _LEGAL_FORMS]


def match_keys(notice: Notice) -> set[str]:
    if notice.kind == "other":
        return set()
    return {*_isins(notice), *codes_of(notice), *name_words(notice.company)[:1]}


def distance(one: Notice, other: Notice) -> int | None:
    """None for different events; else the lower, the surer."""
    if "other" in (one.kind, other.kind) or not _same_company(one, other) or not _same_action(one, other):
        return None
    if _follows(one, other) or _follows(other, one):
        return None
    outcomes = compare_terms(one, other).values()
    agreeing, conflicting = True in outcomes, False in outcomes
    first, second = day_of(one), day_of(other)
    if first is None or second is None:
        # Dividends recur, so without a date only their amount tells which one is meant.
        is_meant = one.event_status != other.event_status or _gives_factor(one, other) or _gives_factor(other, one)
        is_sure = not conflicting and (agreeing or is_meant or "payment" not in families(one) | families(other))
        return _DAYS_APART if is_sure else None
    days = abs((first - second).days)
    return days if days <= _days_allowed(one, other, conflicting) else None


def _gives_factor(notice: Notice, result: Notice) -> bool:
    """Whether the notice's terms, at the result's prices, give the result's R."""
    prices = {name: value for name in MARKET_TERMS if (value := getattr(result.terms, name))}
    r_factor = r_factor_from_terms(notice.actions, notice.terms.model_copy(update=prices))
    return r_factor is not None and any(step.r_factor == r_factor for step in result.steps)


def _follows(first: Notice, second: Notice) -> bool:
    """Whether the second announces the next such event, once the first has taken place."""
    if not (first.effective_date and second.issue_date and second.effective_date):
        return False
    is_update = (second.sequence or 1) > (first.sequence or 1) or first.event_status != second.event_status
    is_afterwards = first.effective_date < second.issue_date < second.effective_date
    return is_afterwards and not is_update and bool(families(first) & _RECURRING)


def _days_allowed(one: Notice, other: Notice, conflicting: bool) -> int:
    is_update = (one.sequence or 1) != (other.sequence or 1) or one.event_status != other.event_status
    both_fixed = all(notice.effective_date or notice.kind == "result" for notice in (one, other))
    if both_fixed and not is_update:
        return _DAYS_A_DATE_MAY_SLIP if conflicting or one.kind == other.kind == "result" else _DAYS_APART
    recurs = (families(one) | families(other)) & {"payment", "more_shares"}
    return _DAYS_APART if recurs else _DAYS_APART_IN_LONG_RUNNING_EVENTS


def _same_company(one: Notice, other: Notice) -> bool:
    if one.isin and other.isin:
        return bool(_isins(one) & _isins(other))
    if codes_of(one) and codes_of(other):
        # Share classes have one name and products of their own.
        return bool(codes_of(one) & codes_of(other))
    first, second = name_words(one.company), name_words(other.company)
    if not first or not second:
        return False
    shorter, longer = sorted((first, second), key=len)
    return longer[: len(shorter)] == shorter or fuzz.ratio(" ".join(first), " ".join(second)) >= _SAME_SPELLING


def _same_action(one: Notice, other: Notice) -> bool:
    first, second = families(one), families(other)
    if set(one.actions) & set(other.actions) - REFERENCE_CHANGES:
        return True
    if all(any(step.method == "fair_value" for step in notice.steps) for notice in (one, other)):
        return True
    if first and second and not (first & second) - REFERENCE_CHANGES:
        # A bare change of name or ISIN belongs to the action that announces the same change.
        return bool(first & second) and (first <= REFERENCE_CHANGES or second <= REFERENCE_CHANGES)
    return True


def compare_terms(one: Notice, other: Notice) -> dict[str, bool]:
    """For each term that both state in a comparable way, whether they agree."""
    outcomes = {}
    for name, first in one.terms:
        second = getattr(other.terms, name)
        if isinstance(first, Money) and second:
            first, second = in_pence(first), in_pence(second)
            if first.currency == second.currency or None in (first.currency, second.currency):
                outcomes[name] = first.amount == second.amount
        elif isinstance(first, Ratio) and second:
            outcomes[name] = first.held * second.received == second.held * first.received
    return outcomes


def families(notice: Notice) -> set[str]:
    found = {_FAMILIES.get(action, action) for action in notice.actions}
    return found - {"payment"} | {"spin_off"} if is_dividend_in_kind(notice.actions, notice.terms) else found


def _isins(notice: Notice) -> set[str]:
    # After a merger the new ISIN is the other party's, whose own notice is another event.
    successor = None if "combination" in families(notice) else notice.new_isin
    return {isin for isin in (notice.isin, successor) if isin}


def codes_of(notice: Notice) -> set[str]:
    return {product.code for product in notice.products}


def relation(notice: Notice, other: Notice) -> Relation:
    """What `other` is to `notice`. A twin is the same issue in the other language, or another copy of it."""
    if notice.kind != other.kind:
        return "later" if other.kind == "result" else "earlier"
    if notice.sequence and other.sequence:
        return _by_sign(other.sequence - notice.sequence)
    if notice.issue_date and other.issue_date:
        days = (other.issue_date - notice.issue_date).days
        if notice.language != other.language and abs(days) <= _DAYS_BETWEEN_TWINS:
            days = 0
        return _by_sign(days or (other.sequence or 1) - (notice.sequence or 1))
    same_issue = (notice.sequence, notice.issue_date) == (other.sequence, other.issue_date)
    return "twin" if same_issue and notice.language != other.language else "related"


def _by_sign(lead: int) -> Relation:
    return "twin" if lead == 0 else "later" if lead > 0 else "earlier"
