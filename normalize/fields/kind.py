"""Whether a document is about a company's corporate action at all. `other` must be earned, and so must `notice`."""

from collections.abc import Collection

from extract.mentions.gather import Mentions
from normalize.ledger import Ledger
from normalize.schema import SIDE_EFFECTS, Action

# A page that names this many kinds of action, and has no title that names a company, describes them in general.
_A_CATALOGUE = 4


def is_corporate_action(mentions: Mentions, actions: Collection[Action]) -> bool:
    if mentions.header.is_form:
        return True
    if _is_about_other_products(mentions):
        return False
    if mentions.title.name and (actions or mentions.tables.rows or _has_terms(mentions)):
        return True
    named = {naming.name for naming in mentions.prose_actions if naming.explicit}
    named |= {amount.role for amount in mentions.amounts} & {"subscription_price", "special_dividend"}
    if len(named - SIDE_EFFECTS) >= _A_CATALOGUE or _is_general(mentions):
        return False
    if mentions.results.rows or (mentions.tables.rows and mentions.company):
        return True
    of_contracts = bool(mentions.products or mentions.first("type.option", "type.future", "contract", "eurex"))
    if mentions.company is None:
        return _has_terms(mentions) and of_contracts and _speaks_of_adjustment(mentions)
    if _has_terms(mentions):
        return bool(named) or (of_contracts and (bool(actions) or _speaks_of_adjustment(mentions)))
    has_legal_form = mentions.company.name.parts[-1].has("legal_form")
    return bool(named) and has_legal_form and (_speaks_of_adjustment(mentions) or bool(mentions.products))


def warn_if_in_doubt(mentions: Mentions, ledger: Ledger) -> None:
    """Of a document taken for `other`. One that says by its title or its words what else it is leaves no doubt."""
    if (
        mentions.title.about_products
        or _is_general(mentions)
        or (mentions.scope.index_product and not _has_terms(mentions))
    ):
        return
    signs = [mention.figure for mention in mentions.r_factors] + [ratio.place for ratio in mentions.ratios]
    if _speaks_of_adjustment(mentions):
        signs += [naming.token for naming in mentions.prose_actions if naming.explicit]
        signs += [amount.figure for amount in mentions.amounts if "per_share" in amount.manner]
    if signs:
        ledger.cite("/kind", signs[0], "derived")
        message = f"It mentions “{ledger.raw(signs[0])}”, but no company's action was found."
        ledger.warn("inferred", "/kind", message, ["notice"])


def warn_of_another_exchange(mentions: Mentions, ledger: Ledger) -> None:
    if sign := mentions.scope.other_exchange:
        ledger.cite("/kind", sign, "derived")
        message = (
            f"“{ledger.raw(sign)}” suggests that this is another exchange's notice. Its products, dates and rounding "
            "need not be Eurex's: dismiss it, and wait for Eurex's own."
        )
        ledger.warn("other_exchange", "/kind", message, ["other"])


def _is_about_other_products(mentions: Mentions) -> bool:
    """Eurex's range of products, or those on an index."""
    if mentions.r_factors and mentions.results.rows:
        return False
    return mentions.title.about_products or (mentions.scope.index_product is not None and not mentions.r_factors)


def _is_general(mentions: Mentions) -> bool:
    """A simulation, a brochure, or a text whose every amount belongs to an example."""
    example = mentions.first("example")
    figures = [amount.figure for amount in mentions.amounts] + [ratio.place for ratio in mentions.ratios]
    all_in_example = example is not None and bool(figures) and all(example.start < figure.start for figure in figures)
    return all_in_example or mentions.first("in_general") is not None


def _has_terms(mentions: Mentions) -> bool:
    priced = (
        amount.role not in ("unnamed", "decoy", "range", "price")
        or (amount.role != "decoy" and "per_share" in amount.manner)
        for amount in mentions.amounts
    )
    return bool(mentions.ratios or mentions.r_factors or any(priced))


def _speaks_of_adjustment(mentions: Mentions) -> bool:
    return mentions.first("adjusted", "not_adjusted", "result", "method.fair_value", "method.basket") is not None
