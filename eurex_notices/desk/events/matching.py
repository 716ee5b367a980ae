"""Whether two documents concern the same corporate action. No side effects."""

import re
import unicodedata
from datetime import date

from rapidfuzz import fuzz

from normalize.schema import Money, Notice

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
_SIDE_EFFECTS = {"isin_change", "name_change"}
_DAYS_APART = 150
"""Less than the half year between two dividends."""
_DAYS_APART_IN_LONG_RUNNING_EVENTS = 450
_DAYS_A_DATE_MAY_SLIP = 30


def name_words(company: str | None) -> list[str]:
    """The words that tell a company apart, alike for Rück, Rueck and Ruck."""
    plain = unicodedata.normalize("NFKD", (company or "").casefold()).encode("ascii", "ignore").decode()
    words = re.findall("[a-z0-9]+", plain.replace(".", ""))
    return [re.sub("(?<=[aou])e", "", word) for word in words if word not in _LEGAL_FORMS]


def match_keys(notice: Notice) -> set[str]:
    if notice.kind == "other":
        return set()
    return {*_isins(notice), *_codes(notice), *name_words(notice.company)[:1]}


def distance(one: Notice, other: Notice) -> int | None:
    """None for different events; else the lower, the surer."""
    if "other" in (one.kind, other.kind) or not _same_company(one, other) or not _same_action(one, other):
        return None
    agreeing, conflicting = _compare_terms(one, other)
    first, second = day_of(one), day_of(other)
    if first is None or second is None:
        # Dividends recur, so without a date only their amount tells which one is meant.
        is_sure = not conflicting and (agreeing or "payment" not in _families(one) | _families(other))
        return _DAYS_APART if is_sure else None
    days = abs((first - second).days)
    return days if days <= _days_allowed(one, other, conflicting) else None


def _days_allowed(one: Notice, other: Notice, conflicting: bool) -> int:
    is_update = (one.sequence or 1) != (other.sequence or 1) or one.event_status != other.event_status
    both_fixed = all(notice.effective_date or notice.kind == "result" for notice in (one, other))
    if both_fixed and not is_update:
        return _DAYS_A_DATE_MAY_SLIP if conflicting or one.kind == other.kind == "result" else _DAYS_APART
    recurs = (_families(one) | _families(other)) & {"payment", "more_shares"}
    return _DAYS_APART if recurs else _DAYS_APART_IN_LONG_RUNNING_EVENTS


def _same_company(one: Notice, other: Notice) -> bool:
    if one.isin and other.isin:
        return bool(_isins(one) & _isins(other))
    if _codes(one) and _codes(other):
        # Share classes have one name and products of their own.
        return bool(_codes(one) & _codes(other))
    first, second = name_words(one.company), name_words(other.company)
    if not first or not second:
        return False
    shorter, longer = sorted((first, second), key=len)
    return longer[: len(shorter)] == shorter or fuzz.ratio(" ".join(first), " ".join(second)) >= _SAME_SPELLING


def _same_action(one: Notice, other: Notice) -> bool:
    first, second = _families(one), _families(other)
    if first and second and not (first & second) - _SIDE_EFFECTS:
        # A bare change of name or ISIN belongs to the action that announces the same change.
        return bool(first & second) and (first <= _SIDE_EFFECTS or second <= _SIDE_EFFECTS)
    return True


def _compare_terms(one: Notice, other: Notice) -> tuple[bool, bool]:
    """Whether any term that both state agrees, and whether any conflicts."""
    outcomes = set()
    for name, first in one.terms:
        second = getattr(other.terms, name)
        if isinstance(first, Money) and second and first.currency == second.currency:
            outcomes.add(first.amount == second.amount)
    if (mine := one.terms.ratio) and (theirs := other.terms.ratio):
        outcomes.add(mine.held * theirs.received == theirs.held * mine.received)
    return True in outcomes, False in outcomes


def _families(notice: Notice) -> set[str]:
    return {_FAMILIES.get(action, action) for action in notice.actions}


def _isins(notice: Notice) -> set[str]:
    # After a merger the new ISIN is the other party's, whose own notice is another event.
    successor = None if "combination" in _families(notice) else notice.new_isin
    return {isin for isin in (notice.isin, successor) if isin}


def _codes(notice: Notice) -> set[str]:
    return {product.code for product in notice.products}


def day_of(notice: Notice) -> date | None:
    return notice.effective_date or notice.page_date or notice.issue_date
