"""The action that a document's terms, factor, method or rule section imply where no known word names it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extract.language.tokens import Token
from extract.mentions.gather import Mentions
from normalize.fields.ratio import elect_ratio
from normalize.formulas import r_factor_from_terms
from normalize.schema import Action, Terms
from normalize.values.numbers import NumberReader

ACTION_BY_AMOUNT: dict[str, Action] = {
    "special_dividend": "special_dividend",
    "capital_repayment": "capital_repayment",
    "subscription_price": "rights_issue",
}
# Paragraphs of section 1.6.7 or 2.6.10.1. They are a hint only: Eurex has cited (3) for a merger.
_BY_PARAGRAPH: dict[str, Action] = {"2": "special_dividend", "3": "rights_issue", "7": "takeover", "8": "spin_off"}
_PARAGRAPH = re.compile(r"(?:1\.6\.7|2\.6\.10(?:\.1)?)\.?\s*\((\d)\)")


@dataclass(frozen=True)
class Inference:
    action: Action
    token: Token
    reason: str
    by_terms: bool = True
    """Whether terms imply it, so that it stands even beside a change of name or ISIN that the text names."""

    @property
    def message(self) -> str:
        return f"No action was recognised; it is taken for a {self.action.replace('_', ' ')}, as {self.reason}."


def infer_action(mentions: Mentions, numbers: NumberReader, text: str) -> Inference | None:
    return next(_inferences(mentions, numbers, text), None)


def _inferences(mentions: Mentions, numbers: NumberReader, text: str) -> Iterator[Inference]:
    """The surest first."""
    amounts = [amount for amount in mentions.amounts if not amount.standing.superseded]
    methods = {naming.name: naming.token for naming in mentions.methods}
    for amount in amounts:
        if amount.role in ACTION_BY_AMOUNT:
            yield Inference(
                ACTION_BY_AMOUNT[amount.role], amount.figure, f"it states a {amount.role}".replace("_", " ")
            )
    price = next((amount.figure for amount in amounts if amount.role == "cash_per_share"), None)
    if price and "fair_value" in methods:
        yield Inference("takeover", price, "the contracts are settled at a fair value that rests on an offer price")
    if intrinsic := mentions.first("intrinsic"):
        yield Inference("delisting", intrinsic, "the contracts are settled at intrinsic value", by_terms=False)
    if "basket" in methods and any(ratio.is_exchange for ratio in mentions.ratios):
        yield Inference("merger", methods["basket"], "the shares are exchanged for others")
    if "basket" in methods and mentions.ratios:
        yield Inference("spin_off", methods["basket"], "shares are handed out and the underlying becomes a basket")
    yield from _by_factor(mentions, numbers)
    if (cited := _PARAGRAPH.search(text)) and cited[1] in _BY_PARAGRAPH:
        place = Token("other", cited[0], cited.start(), cited.end())
        yield Inference(
            _BY_PARAGRAPH[cited[1]], place, f"it cites section {' '.join(cited[0].split())}", by_terms=False
        )
    if token := price or methods.get("fair_value"):
        yield Inference("takeover", token, "it speaks of an offer price or a fair value", by_terms=False)


def _by_factor(mentions: Mentions, numbers: NumberReader) -> Iterator[Inference]:
    """R = h/r fits a split and a share exchange alike, and 1 for 2 a bonus issue too, so none of these is sure."""
    printed = {number.value for m in mentions.r_factors if (number := numbers.read(m.figure, "decimal"))}
    is_exchange = any(ratio.received_name for ratio in mentions.ratios)
    candidates: tuple[Action, ...] = ("merger",) if is_exchange else ("split", "reverse_split", "bonus_issue")
    for action in candidates if printed else ():
        election = elect_ratio(mentions.ratios, [action], numbers)
        if election and r_factor_from_terms([action], Terms(ratio=election.value)) in printed:
            yield Inference(action, election.options[0].token, "its ratio gives the printed R-factor", by_terms=False)
