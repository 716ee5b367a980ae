"""The terms and the printed R-factor, chosen together so that the arithmetic can settle doubts."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice, product
from typing import Any

from extract.mentions.gather import Mentions
from extract.mentions.prose.factors import FigureMention
from normalize.fields.amounts import elect_amounts
from normalize.fields.election import Candidate, Election, elect
from normalize.fields.ratio import RATIO_ACTIONS, elect_ratio, show_ratio
from normalize.formulas import USUAL_RATES, NoFormulaError, derive_r_factor, r_factor_from_terms
from normalize.ledger import Ledger
from normalize.money import show_money
from normalize.schema import Action, Published, Terms
from normalize.values.numbers import NumberReader

_MOST_COMBINATIONS = 400
_CLEARLY_NEARER = 2
_R = "r_factor"
Elections = dict[str, Election[Any]]


def read_terms(
    mentions: Mentions,
    actions: Collection[Action],
    own_names: Sequence[str],
    published: Published,
    numbers: NumberReader,
    ledger: Ledger,
) -> tuple[Terms, Election[Decimal] | None]:
    found: dict[str, Election[Any] | None] = {
        "ratio": elect_ratio(mentions.ratios, actions, numbers),
        **elect_amounts(mentions.amounts, actions, own_names, numbers),
        "exchange_rate": elect(_figures(mentions.exchange_rates, numbers)),
        _R: elect(_figures(mentions.r_factors, numbers)),
    }
    elections = {name: election for name, election in found.items() if election}
    elections |= _repayment_basis(mentions, actions, elections)
    elections = _settle(elections, actions, _implied_factor(published))
    elections |= _price_in_pence(elections, actions)
    r_factor = elections.pop(_R, None)
    values = {}
    for name, election in elections.items():
        show = (
            show_ratio
            if name == "ratio"
            else _show_basis
            if name == "repayment_per"
            else str
            if name == "exchange_rate"
            else show_money
        )
        values[name] = election.record(ledger, f"/terms/{name}", show)
    _warn_of_guesses(elections, actions, ledger)
    return Terms(**values), r_factor


def _show_basis(basis: str | None) -> str:
    return "per new share" if basis == "new_share" else "per old share"


def _figures(mentions: Sequence[FigureMention], numbers: NumberReader) -> Iterator[Candidate[Decimal]]:
    for mention in mentions:
        if number := numbers.read(mention.figure, "decimal"):
            weight = 1.0 if len(mention.figure.text) > 6 else 0.5
            yield Candidate(number.value, mention.figure, weight, mention.standing, number.repaired)


def _repayment_basis(mentions: Mentions, actions: Collection[Action], elections: Elections) -> Elections:
    """With a consolidation, a payout may be per share before it or after it."""
    payout = elections.get("capital_repayment") or elections.get("special_dividend")
    if payout is None or "reverse_split" not in actions:
        return {}
    figure = payout.options[0].token
    roles = ("capital_repayment", "special_dividend")
    stated = next((m for m in mentions.amounts if m.per and (m.figure is figure or m.role in roles)), None)
    first = stated.per if stated and stated.per != "unknown" else None
    second = "old_share" if first == "new_share" else "new_share"
    options = (Candidate(first, figure), Candidate(second, figure, note="The R-factor shows it."))
    rivals = options[1:] if stated and first is None else ()
    return {"repayment_per": Election(options, rivals, corroborated=True)}


def _implied_factor(published: Published) -> Decimal | None:
    sizes = (row.before / row.after for row in published.contract_sizes if row.before and row.after and not row.lepo)
    return next(sizes, None)


def _settle(elections: Elections, actions: Collection[Action], implied: Decimal | None) -> Elections:
    """The likeliest readings that give the printed R-factor; each that matters to the sum is then beyond doubt."""
    if _R not in elections and implied is None:
        return elections
    ranked = [list(enumerate(election.options[:4])) for election in elections.values()]
    combinations = sorted(
        islice(product(*ranked), _MOST_COMBINATIONS), key=lambda options: sum(rank for rank, _ in options)
    )
    for combination in combinations:
        options = {name: option for name, (_, option) in zip(elections, combination, strict=True)}
        values = {name: option.value for name, option in options.items()}
        target = values.pop(_R, implied)
        computed = r_factor_from_terms(actions, Terms(**values))
        if computed is not None and abs(computed - target) <= _tolerance(target, printed=_R in elections):
            matters = {
                name for name in values if r_factor_from_terms(actions, Terms(**values | {name: None})) != computed
            }
            matters |= {name for name in values if options[name] is not elections[name].options[0]}
            # Another R-factor beside the one that fits may be meant for some of the products.
            if (
                _R in elections
                and any(abs(rival.value - target) > _tolerance(target, printed=True) for rival in elections[_R].rivals)
                and options[_R] is elections[_R].options[0]
            ):
                return elections | {name: elections[name].settled_on(options[name]) for name in matters}
            return elections | {
                name: elections[name].settled_on(options[name]) for name in (matters | {_R}) & elections.keys()
            }
    return elections


def _price_in_pence(elections: Elections, actions: Collection[Action]) -> Elections:
    """Where no rate is printed the sum cannot be exact, but a usual rate still tells pence from pounds."""
    price = elections.get("closing_price")
    if price is None or price.settled or _R not in elections or price.value.currency != "GBP":
        return {}
    values = {name: election.value for name, election in elections.items() if name != _R}
    misses = []
    for option in price.options:
        with suppress(NoFormulaError, ArithmeticError):
            derived = derive_r_factor(actions, Terms(**values | {"closing_price": option.value}), USUAL_RATES)
            misses.append((abs(derived.r_factor - elections[_R].value), option))
    misses.sort(key=lambda miss: miss[0])
    is_clear = len(misses) > 1 and misses[0][0] * _CLEARLY_NEARER < misses[1][0]
    return {"closing_price": price.settled_on(misses[0][1])} if is_clear else {}


def _tolerance(target: Decimal, *, printed: bool) -> Decimal:
    if not printed:
        return target * Decimal("0.000005")
    return max(Decimal(1).scaleb(min(int(target.as_tuple().exponent), -4)), Decimal("0.00000001"))


def _warn_of_guesses(elections: Elections, actions: Collection[Action], ledger: Ledger) -> None:
    for name, election in elections.items():
        winner = election.options[0]
        if winner.weight < 0.35 and not election.corroborated and not election.rivals:
            ledger.warn(
                "inferred",
                f"/terms/{name}",
                f"The text does not plainly say that “{ledger.raw(winner.token)}” is the {name.replace('_', ' ')}.",
            )
    if "repayment_per" in elections and elections["repayment_per"].value is None:
        del ledger.evidence["/terms/repayment_per"]
    with_ratio = [
        action for action in RATIO_ACTIONS if action in actions and not (action == "takeover" and "merger" in actions)
    ]
    ratio = elections.get("ratio")
    if len(with_ratio) > 1 and ratio and ratio.rivals:
        ledger.report(
            "info",
            "two_ratios",
            "/terms/ratio",
            f"Only one ratio is shown, but {' and '.join(with_ratio).replace('_', ' ')} each have their own.",
        )
