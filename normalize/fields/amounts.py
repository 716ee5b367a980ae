"""Which amount is which term."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from extract.language.names import name_words, same_company
from extract.language.sentences import any_has
from extract.language.tokens import Token
from extract.language.vocabulary import vocabulary
from extract.mentions.prose.amounts import AmountMention
from normalize.fields.election import Candidate, Election, elect
from normalize.money import money_key, show_money
from normalize.schema import Action, Money
from normalize.values.numbers import NumberReader, Usage

_PAYOUTS = ("special_dividend", "capital_repayment")
_BIDS = {"takeover", "merger", "delisting"}


def elect_amounts(
    mentions: Sequence[AmountMention], actions: Collection[Action], own_names: Sequence[str], numbers: NumberReader
) -> dict[str, Election[Money]]:
    """`own_names` are the company's name and product codes, by which its closing price is known."""
    candidates: dict[str, list[Candidate[Money]]] = defaultdict(list)
    named = {mention.role for mention in mentions}
    replaced = [mention for mention in mentions if mention.standing.superseded]
    cash_parts = {mention.standing.update for mention in mentions if "cash_part" in mention.manner}
    for mention in (mention for mention in mentions if not mention.standing.superseded):
        if mention.standing.update in cash_parts and "whole_offer" in mention.manner:
            continue  # it counts the shares offered too
        for term, weight in _terms(mention, set(actions), named, own_names):
            candidates[term] += _candidates(
                mention, weight * mention.weight * (0.4 if "approximate" in mention.manner else 1), numbers
            )
    for found in candidates.values():
        found += [candidate for mention in replaced for candidate in _candidates(mention, 0.1, numbers)]
    elections = {term: election for term, found in candidates.items() if (election := elect(found, key=money_key))}
    total = elections.pop("total", None)
    if total and "special_dividend" in actions and "special_dividend" not in elections:
        elections |= _special_part(total, elections.get("regular_dividend"))
    return elections


def _terms(
    mention: AmountMention, actions: set[Action], named: set[str], own_names: Sequence[str]
) -> Iterator[tuple[str, float]]:
    role = mention.role
    payout = next((name for name in _PAYOUTS if name in actions), None)
    unnamed = 0.6 if "per_share" in mention.manner else 0.3
    if role == "closing_price":
        in_kind = "special_dividend" in actions and named.isdisjoint(_PAYOUTS)
        has_two_shares = in_kind or actions & {"takeover", "merger", "spin_off"}
        is_other = mention.owner and has_two_shares and not _is_own(mention.owner, own_names)
        is_basket = mention.owner and any_has(mention.owner.parts, "basket")
        yield "received_share_price" if is_other and not is_basket else role, 0.5 if is_basket else 1
    elif role in _PAYOUTS and "instalment" in named:
        return  # each instalment has its own ex date and adjustment
    elif role in _PAYOUTS:
        # Headers and prose do not always use the same one of the two words.
        misnamed = payout and role not in actions and payout not in named
        yield payout if payout and misnamed else role, 1
    elif role in ("regular_dividend", "dividend_disadvantage", "total") or (
        role == "subscription_price" and "rights_issue" in actions
    ):
        yield role, 1
    elif role == "instalment" and payout:
        yield payout, 1
    elif role in ("decoy", "range", "settlement_price"):
        return
    elif role == "dividend" and "denied" in mention.manner and "rights_issue" in actions:
        yield "dividend_disadvantage", 1
    elif (
        payout
        and payout not in named
        and ("on_top" in mention.manner or "regular_dividend" in named or role != "dividend" or "total" not in named)
    ):
        yield (
            payout,
            1
            if "on_top" in mention.manner
            else unnamed * (1 if role == "dividend" and "unnamed" not in named else 0.8 if role == "dividend" else 1),
        )
    elif role == "dividend":
        if (
            "regular_dividend" not in named
            and (payout or actions & {"stock_dividend", "bonus_issue"})
            and not ("approximate" in mention.manner or (mention.standing.revised and "on_top" not in mention.manner))
        ):
            yield "regular_dividend", unnamed
    elif "rights_issue" in actions and not payout:
        yield "subscription_price", 0.9 if role == "price" and "subscription_price" not in named else unnamed * 0.9
    elif actions & _BIDS or ("spin_off" in actions and role == "cash_per_share"):
        is_named = role != "unnamed" or mention.standing.revised
        yield "cash_per_share", 1 if is_named else unnamed * 0.9 if "takeover" in actions else 0.3


def _is_own(owner: Token, own_names: Sequence[str]) -> bool:
    words = name_words(owner.text)
    return not words or any(same_company(owner.text, name) or words[:1] == name_words(name)[:1] for name in own_names)


def read_money(figure: Token, numbers: NumberReader, usage: Usage = "amount") -> Iterator[tuple[Money, float]]:
    """Each reading with its weight, likeliest first. Eurex sometimes prints pence as GBP."""
    number = numbers.read(figure, usage)
    if number is None:
        return
    in_cents = any(part.text in vocabulary().subunits for part in figure.parts)
    currency = figure.value if figure.kind == "money" else None
    for value, share in ((number.value, 1), (number.other, 0.6 if number.doubtful else 0.05)):
        if value is not None:
            yield Money(amount=value.scaleb(-2) if in_cents else value, currency=currency), share
    if currency == "GBP":
        yield Money(amount=number.value, currency="GBX"), 0.05


def _candidates(mention: AmountMention, weight: float, numbers: NumberReader) -> Iterator[Candidate[Money]]:
    figure = mention.figure
    repaired = (number := numbers.read(figure, "amount")) is not None and number.repaired
    for money, share in read_money(figure, numbers, "price" if mention.role == "closing_price" else "amount"):
        note = (
            "Printed as GBP, but the R-factor shows pence."
            if (figure.value, money.currency) == ("GBP", "GBX")
            else None
        )
        yield Candidate(money, figure, weight * share, mention.standing, repaired, note)


def _special_part(total: Election[Money], regular: Election[Money] | None) -> dict[str, Election[Money]]:
    whole = total.options[0]
    if regular is None or regular.value.currency != whole.value.currency or regular.value.amount >= whole.value.amount:
        return {}
    rest = Money(amount=whole.value.amount - regular.value.amount, currency=whole.value.currency)
    note = f"The total less the regular dividend of {show_money(regular.value)}."
    return {"special_dividend": Election((Candidate(rest, whole.token, note=note),), (), corroborated=False)}
