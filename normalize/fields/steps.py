"""How the contracts are adjusted, step by step."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import cast

from extract.language.tokens import Token
from extract.mentions.gather import Mentions
from normalize.fields.amounts import read_money
from normalize.fields.basket import BasketReader
from normalize.fields.election import Candidate, Election, elect, update_date
from normalize.fields.timing import Timing, date_candidates
from normalize.ledger import Ledger
from normalize.money import money_key, show_money
from normalize.schema import REFERENCE_CHANGES, Action, Basket, Method, Money, Step, Terms

_ALWAYS_BY_FACTOR = {
    "special_dividend",
    "capital_repayment",
    "rights_issue",
    "bonus_issue",
    "stock_dividend",
    "split",
    "reverse_split",
}


def choose_method(
    mentions: Mentions, actions: dict[Action, Token], terms: Terms, *, has_factor: bool, has_figures: bool
) -> tuple[Method, Token, bool] | None:
    """The first step's method, the words for it, and whether they state it rather than imply it."""
    named = {naming.name: naming.token for naming in reversed(mentions.methods)}
    headed = {naming.name: naming.token for naming in reversed(mentions.methods) if naming.explicit}
    main = actions.keys() - REFERENCE_CHANGES
    if "basket" in named and (
        "basket" in headed
        or mentions.compositions
        or "basket_change" in actions
        or (not has_factor and "r_factor" not in headed)
    ):
        return "basket", headed.get("basket") or named["basket"], True
    if "fair_value" in named and "r_factor" in named:
        by_factor = has_factor or (terms.ratio is not None and ("r_factor" in headed or "fair_value" not in headed))
        name = "r_factor" if by_factor or not main & {"takeover", "merger", "delisting"} else "fair_value"
        return cast(Method, name), headed.get(name) or named[name], True
    if actions and not main and not has_factor:
        return "reference_data", next(iter(actions.values())), False
    for name in ("fair_value", "r_factor"):
        if name in named:
            return cast(Method, name), headed.get(name) or named[name], True
    if has_factor:
        return "r_factor", mentions.r_factors[0].figure, True
    if main <= {"takeover", "merger", "delisting"} and not terms.ratio and (ending := mentions.first("closed_out")):
        return "fair_value", ending, False
    if switch := next((m.date for m in mentions.dates if m.role == "underlying_switch" and not has_figures), None):
        return "reference_data", switch, False
    if main & {"takeover", "merger"} and not has_figures:  # whatever comes with it, it may end in a close-out
        return None
    implying = [token for action, token in actions.items() if action in _ALWAYS_BY_FACTOR or has_figures]
    return ("r_factor", implying[0], False) if implying else None


def read_steps(
    method: tuple[Method, Token, bool] | None,
    r_factor: Election[Decimal] | None,
    actions: Collection[Action],
    timing: Timing,
    baskets: BasketReader,
) -> tuple[Step, ...]:
    if method is None:
        return ()
    name, token, stated = method
    mentions, ledger = baskets.mentions, baskets.ledger
    ledger.cite(
        "/steps/0/method", token, "read" if stated else "derived", None if stated else "The action implies the method."
    )
    if name == "fair_value" and _names_both_methods(mentions):
        ledger.warn("ambiguous", "/steps/0/method", "The text also names the R-factor method.", ["r_factor"])
    if name != "basket":
        factor = r_factor.record(ledger, "/steps/0/r_factor") if r_factor and name == "r_factor" else None
        price = _settlement_price(baskets) if name == "fair_value" else None
        return (Step(method=name, r_factor=factor, settlement_price=price),)
    basket = baskets.read("/steps/0/basket")
    by_factor = next((naming.token for naming in mentions.methods if naming.name == "r_factor"), None)
    if by_factor is None or not (mentions.removals or r_factor):
        return (Step(method="basket", basket=basket),)
    factor = r_factor.record(ledger, "/steps/1/r_factor") if r_factor else None
    if "spin_off" not in actions and mentions.removals:
        return (_only_removal(basket, factor, by_factor, baskets),)
    ledger.cite("/steps/1/method", by_factor)
    if timing.effective_date:
        ledger.evidence["/steps/0/effective_date"] = ledger.evidence["/effective_date"]
    second = Step(
        method="r_factor",
        effective_date=_removal_date(mentions, timing, ledger),
        r_factor=factor,
        removed_isin=baskets.removed(basket, "/steps/1/removed_isin"),
    )
    return Step(method="basket", effective_date=timing.effective_date, basket=basket), second


def _settlement_price(baskets: BasketReader) -> Money | None:
    """The share price on which contracts are settled at intrinsic value."""
    figures = (amount.figure for amount in baskets.mentions.amounts if amount.role == "settlement_price")
    found = (
        Candidate(money, figure, weight) for figure in figures for money, weight in read_money(figure, baskets.numbers)
    )
    election = elect(found, key=money_key)
    return election.record(baskets.ledger, "/steps/0/settlement_price", show_money) if election else None


def _names_both_methods(mentions: Mentions) -> bool:
    """In the latest update that names any, and neither under a condition."""
    stated = [naming for naming in mentions.methods if naming.explicit]
    latest = max((update_date(naming.update) for naming in stated), default=None)
    return {"r_factor", "fair_value"} <= {naming.name for naming in stated if update_date(naming.update) == latest}


def _only_removal(basket: Basket, factor: Decimal | None, word: Token, baskets: BasketReader) -> Step:
    """A component leaves a basket that an earlier event made."""
    ledger = baskets.ledger
    ledger.cite("/steps/0/method", word)
    if factor is not None:
        ledger.evidence["/steps/0/r_factor"] = ledger.evidence.pop("/steps/1/r_factor")
    return Step(
        method="r_factor", r_factor=factor, basket=basket, removed_isin=baskets.removed(basket, "/steps/0/removed_isin")
    )


def _removal_date(mentions: Mentions, timing: Timing, ledger: Ledger) -> date | None:
    candidates = (
        candidate
        for mention in mentions.dates
        if mention.role in ("removal", "ex", "effective")
        for candidate in date_candidates(
            mention.date, timing.anchor, 3 if mention.role == "removal" else 0.4, mention.standing
        )
        if (timing.effective_date is None and mention.role == "removal")
        or (timing.effective_date and candidate.value > timing.effective_date)
    )
    election = elect(candidates)
    return election.record(ledger, "/steps/1/effective_date") if election else None
