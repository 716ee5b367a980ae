"""Which corporate actions a document is about. The header or title leads; prose adds what has terms."""

from typing import cast

from extract.language.tokens import Token
from extract.mentions.gather import Mentions
from extract.mentions.prose.actions import Naming
from normalize.fields.identity import Identity
from normalize.fields.inference import ACTION_BY_AMOUNT, Inference, infer_action
from normalize.ledger import Ledger, Verdict
from normalize.schema import REFERENCE_CHANGES, SIDE_EFFECTS, Action
from normalize.values.numbers import NumberReader

# One event is often called by several names of a family; the first one used counts.
_FAMILIES = (
    {"merger", "takeover"},
    {"split", "reverse_split", "bonus_issue", "stock_dividend"},
    {"special_dividend", "capital_repayment"},
)
_AMOUNT_OF: dict[str, str] = {action: amount for amount, action in ACTION_BY_AMOUNT.items()}


def read_actions(mentions: Mentions, numbers: NumberReader, text: str) -> tuple[dict[Action, Token], Inference | None]:
    """The actions with the words for them, and the inference by which the first was found, if no word names it."""
    actions = _named_actions(mentions)
    inferred = None if actions.keys() - REFERENCE_CHANGES else infer_action(mentions, numbers, text)
    if inferred and (inferred.by_terms or not actions or mentions.r_factors):
        return {inferred.action: inferred.token} | actions, inferred
    return actions, None


def record_actions(
    actions: dict[Action, Token], inferred: Inference | None, identity: Identity, mentions: Mentions, ledger: Ledger
) -> tuple[Action, ...]:
    """A new ISIN or name adds its action."""
    for index, token in enumerate(actions.values()):
        ledger.cite(f"/actions/{index}", token)
    if inferred:
        ledger.cite("/actions/0", inferred.token, "derived", inferred.message)
        ledger.warn("inferred", "/actions/0", inferred.message)
    _warn_of_mere_hints(actions, mentions, ledger)
    listed = list(actions)
    effects: tuple[tuple[Action, str | None, str], ...] = (
        ("isin_change", identity.new_isin, "/new_isin"),
        ("name_change", identity.new_name, "/new_name"),
    )
    for action, value, path in effects:
        if value and action not in listed:
            ledger.evidence[f"/actions/{len(listed)}"] = ledger.evidence[path].model_copy(update={"how": "derived"})
            listed.append(action)
    passed_over = {
        n.name: n.token for n in (*mentions.prose_actions, *mentions.headline_actions) if n.name not in listed
    }
    for name, token in passed_over.items():
        ledger.verdicts.append(Verdict("/actions", name, token, 0, "lost: it has no terms of its own", is_open=True))
    return tuple(listed)


def _warn_of_mere_hints(actions: dict[Action, Token], mentions: Mentions, ledger: Ledger) -> None:
    """`offer` in running text may be a takeover, a rights issue or neither."""
    named = {*REFERENCE_CHANGES, *(naming.name for naming in mentions.headline_actions)}
    named |= {naming.name for naming in mentions.prose_actions if naming.explicit}
    named |= {"takeover" if m.role == "cash_per_share" else ACTION_BY_AMOUNT.get(m.role, "") for m in mentions.amounts}
    for index, (action, token) in enumerate(actions.items()):
        if action not in named and token.has(f"hint.{action}"):
            message = f"Only “{ledger.raw(token)}” suggests a {action.replace('_', ' ')}."
            ledger.warn("inferred", f"/actions/{index}", message)


def _named_actions(mentions: Mentions) -> dict[Action, Token]:
    priced = {amount.role for amount in mentions.amounts if not amount.standing.superseded}
    chosen: dict[str, Token] = {}
    for naming in _resolve_hints(mentions.headline_actions, mentions.prose_actions, priced):
        chosen.setdefault(naming.name, naming.token)
    if not (mentions.header.is_form and chosen):
        _add_from_prose(chosen, mentions, priced)
    # The end of trading is no delisting of the share where an offer ends the contracts.
    if "delisting" in chosen and not chosen["delisting"].has("action.delisting") and "cash_per_share" in priced:
        del chosen["delisting"]
    if "reverse_split" in chosen:
        chosen.pop("split", None)
    return cast(dict[Action, Token], chosen)


def _add_from_prose(chosen: dict[str, Token], mentions: Mentions, priced: set[str]) -> None:
    is_untitled = not chosen
    for naming in sorted(mentions.prose_actions, key=lambda naming: not naming.explicit):
        is_first = not chosen or (naming.explicit and chosen.keys() <= SIDE_EFFECTS)
        completes = not naming.explicit and naming.name in SIDE_EFFECTS and chosen.keys() <= SIDE_EFFECTS
        if _has_terms(naming, mentions, priced, chosen) or (is_untitled and (is_first or completes)):
            chosen.setdefault(naming.name, naming.token)
    if special := next((amount for amount in mentions.amounts if amount.role == "special_dividend"), None):
        chosen.setdefault("special_dividend", special.figure)
    # A title may call a repayment a special dividend, or the reverse; the words at the amount count.
    for named, paid in (("special_dividend", "capital_repayment"), ("capital_repayment", "special_dividend")):
        if paid in chosen and paid in priced and named not in priced:
            chosen.pop(named, None)


def _resolve_hints(headline: list[Naming], prose: list[Naming], priced: set[str]) -> list[Naming]:
    """`Capital increase` may be one from reserves, and `Capital reduction` a consolidation."""
    explicit = [naming for naming in headline if naming.explicit]
    named = {naming.name for naming in explicit}
    resolved = []
    for naming in headline:
        if naming.explicit or naming.name in priced or _AMOUNT_OF.get(naming.name) in priced:
            resolved.append(naming)
            continue
        rivals = {"rights_issue": {"bonus_issue", "stock_dividend"}, "capital_repayment": {"reverse_split"}}.get(
            naming.name, set()
        )
        meant = next((other for other in (*explicit, *prose) if other.name in rivals), None)
        if meant or not named - SIDE_EFFECTS or naming.name in (*SIDE_EFFECTS, "rights_issue"):
            resolved.append(meant or naming)
    return resolved


def _has_terms(naming: Naming, mentions: Mentions, priced: set[str], chosen: dict[str, Token]) -> bool:
    if naming.name in _AMOUNT_OF:
        return _AMOUNT_OF[naming.name] in priced
    if naming.name in SIDE_EFFECTS:
        return naming.explicit
    if naming.name == "reverse_split":
        has_own_ratio = any(abs(ratio.place.end - naming.token.start) < 5 for ratio in mentions.ratios)
        return (
            bool(mentions.ratios)
            and (naming.explicit or has_own_ratio)
            and not chosen.keys() & {"merger", "takeover", "spin_off"}
        )
    family = next((family for family in _FAMILIES if naming.name in family), set())
    is_share_issue = naming.name in _FAMILIES[1] and naming.explicit and bool(mentions.ratios)
    return is_share_issue and not chosen.keys() & (family | {"rights_issue", "spin_off", "merger", "takeover"})
