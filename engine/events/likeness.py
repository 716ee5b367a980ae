"""What two documents have in common: the company, the kind of action and the terms."""

import re
import unicodedata

from rapidfuzz import fuzz

from normalize.formulas import is_dividend_in_kind, r_factor_from_terms
from normalize.money import in_pence
from normalize.schema import REFERENCE_CHANGES, Money, Notice, Ratio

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
MARKET_TERMS = ("closing_price", "received_share_price", "exchange_rate")


def name_words(company: str | None) -> list[str]:
    """The words that tell a company apart, alike for Rück, Rueck and Ruck."""
    plain = unicodedata.normalize("NFKD", (company or "").casefold()).encode("ascii", "ignore").decode()
    words = re.findall("[a-z0-9]+", plain.replace(".", ""))
    return [re.sub("(?<=[aou])e", "", word) for word in words if word not in _LEGAL_FORMS]


def gives_factor(notice: Notice, result: Notice) -> bool:
    """Whether the notice's terms, at the result's prices, give the result's R."""
    prices = {name: value for name in MARKET_TERMS if (value := getattr(result.terms, name))}
    r_factor = r_factor_from_terms(notice.actions, notice.terms.model_copy(update=prices))
    return r_factor is not None and any(step.r_factor == r_factor for step in result.steps)


def same_company(one: Notice, other: Notice) -> bool:
    if one.isin and other.isin:
        return bool(isins_of(one) & isins_of(other))
    if codes_of(one) and codes_of(other) and not _continues(one, other):
        # Share classes have one name and products of their own.
        return bool(codes_of(one) & codes_of(other))
    first, second = name_words(one.company), name_words(other.company)
    if not first or not second:
        return False
    shorter, longer = sorted((first, second), key=len)
    return longer[: len(shorter)] == shorter or fuzz.ratio(" ".join(first), " ".join(second)) >= _SAME_SPELLING


def is_continuation(notice: Notice) -> bool:
    """Of a result in parts, only the first prints the closing price and R."""
    is_bare = not notice.terms.closing_price and not any(step.r_factor for step in notice.steps)
    return notice.kind == "result" and (notice.result_part > 1 if notice.result_part else is_bare)


def _continues(one: Notice, other: Notice) -> bool:
    """Each part of a result has products of its own."""
    is_same_issue = one.kind == other.kind and one.page_date is not None and one.page_date == other.page_date
    is_numbered = bool(one.result_part and other.result_part and one.result_part != other.result_part)
    return (is_same_issue or is_numbered) and (is_continuation(one) or is_continuation(other))


def same_action(one: Notice, other: Notice) -> bool:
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


def isins_of(notice: Notice) -> set[str]:
    # After a merger the new ISIN is the other party's, whose own notice is another event.
    successor = None if "combination" in families(notice) else notice.new_isin
    return {isin for isin in (notice.isin, successor) if isin}


def codes_of(notice: Notice) -> set[str]:
    return {product.code for product in notice.products}
