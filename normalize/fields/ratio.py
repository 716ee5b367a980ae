"""Which way a ratio runs. The action, the explaining words and the R-factor decide; see terms.py for the last."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from extract.mentions.prose.ratio_words import RatioMention
from normalize.fields.amounts import read_money
from normalize.fields.election import Candidate, Election, elect
from normalize.money import money_key
from normalize.schema import Action, Ratio
from normalize.values.numbers import Number, NumberReader

RATIO_ACTIONS: tuple[Action, ...] = (
    "merger",
    "takeover",
    "rights_issue",
    "spin_off",
    "reverse_split",
    "split",
    "bonus_issue",
    "stock_dividend",
)
_Reading = tuple[Decimal, Decimal, float, str | None]
_AS_HOLDING = "The text gives the holding afterwards; the shares held are taken off."
_MOST_SHARES = 100_000


def elect_ratio(
    mentions: list[RatioMention], actions: Collection[Action], numbers: NumberReader
) -> Election[Ratio] | None:
    action = next((action for action in RATIO_ACTIONS if action in actions), None)
    if action is None and "basket_change" not in actions and "special_dividend" not in actions:
        return None
    counted = [
        c for mention in mentions if mention.sense != "par_values" for c in _candidates(mention, action, numbers)
    ]
    by_par = (c for mention in mentions if mention.sense == "par_values" for c in _by_par(mention, action, numbers))
    return elect(counted or by_par, key=ratio_key)


def ratio_key(ratio: Ratio) -> Fraction:
    return Fraction(ratio.received) / Fraction(ratio.held)


def show_ratio(ratio: Ratio) -> str:
    return f"{ratio.received:f} for {ratio.held:f} held"


def _candidates(mention: RatioMention, action: Action | None, numbers: NumberReader) -> Iterator[Candidate[Ratio]]:
    first, second = numbers.read(mention.held, "count"), numbers.read(mention.received, "count")
    if not first or not second:
        return
    first, second = _in_whole_shares(first, second)
    for one, one_weight in _values(first):
        for other, other_weight in _values(second):
            for held, received, weight, note in _readings(one, other, mention.sense, action):
                if 0 < held < _MOST_SHARES and 0 < received < _MOST_SHARES:
                    weight *= one_weight * other_weight
                    ratio = Ratio(held=held, received=received)
                    yield Candidate(
                        ratio, mention.place, weight, mention.standing, first.repaired or second.repaired, note
                    )


def _in_whole_shares(first: Number, second: Number) -> tuple[Number, Number]:
    """A third has no exact decimal, so `1 1/3 for 1` is 4 for 3."""
    if all(number.fraction in (None, Fraction(number.value)) for number in (first, second)) or not first.value:
        return first, second
    ratio = (second.fraction or Fraction(second.value)) / (first.fraction or Fraction(first.value))
    return Number(Decimal(ratio.denominator)), Number(Decimal(ratio.numerator))


def _by_par(mention: RatioMention, action: Action | None, numbers: NumberReader) -> Iterator[Candidate[Ratio]]:
    """A consolidation often cuts the capital too, so there the par values only suggest the ratio."""
    figures = (figure for figure in (mention.held, mention.received) if figure)
    pars = [money_key(money) for figure in figures for money, _ in islice(read_money(figure, numbers), 1)]
    if len(pars) != 2 or pars[0][1] != pars[1][1] or not (pars[0][0] and pars[1][0]):
        return
    shares = Fraction(pars[0][0]) / Fraction(pars[1][0])
    is_split = action == "split" and shares > 1
    if (is_split or (action == "reverse_split" and shares < 1)) and max(shares.as_integer_ratio()) < _MOST_SHARES:
        ratio = Ratio(held=Decimal(shares.denominator), received=Decimal(shares.numerator))
        note = "The old par value over the new one."
        yield Candidate(ratio, mention.place, 0.45 if is_split else 0.3, mention.standing, note=note)


def _values(number: Number) -> Iterator[tuple[Decimal, float]]:
    yield number.value, 1.0
    if number.other:
        yield number.other, 0.6 if number.doubtful else 0.05


def _readings(first: Decimal, second: Decimal, sense: str, action: Action | None) -> list[_Reading]:
    low, high = sorted((first, second))
    is_bare = sense in ("bare", "subscription")
    if first == second and action == "reverse_split":
        return []
    if action == "split":
        with_held: _Reading = (first, first + second, 2, "The text gives the additional shares; those held are added.")
        if sense == "additional":
            return [with_held, (low, high, 0.2, None)]
        return [
            (low, high, 2, None),
            (*with_held[:2], 0.1, with_held[3]),
            (first, second, 1.9 * (first > second and not is_bare), None),
        ]
    if action == "reverse_split":
        return [(high, low, 2, None)]
    if is_bare and 1 in (first, second) and (first % 1 or second % 1):
        return [(Decimal(1), first * second, 2, None), (first * second, Decimal(1), 0.1, None)]
    if action in ("merger", "takeover", None):
        if is_bare:
            return [(first, second, 1, None), (second, first, 0.8, None)] if action else []
        return [(first, second, 2, None), (second, first, 0.05, None)]
    return _additive_readings(first, second, sense, action)


def _additive_readings(first: Decimal, second: Decimal, sense: str, action: Action | None) -> list[_Reading]:
    low, high = sorted((first, second))
    is_free = action in ("bonus_issue", "stock_dividend")
    if sense == "total":
        return [(first, second - first, 2, _AS_HOLDING)]
    if sense == "new_count":
        return [(first, second - first, 0.9, _AS_HOLDING), (first, second, 0.7, None)]
    if sense == "bare":
        return [
            (high, low, 1, None),
            (low, high, 0.8, None),
            (low, high - low, 0.7 if is_free and 1 < low < high < 2 * low else 0.05, _AS_HOLDING),
        ]
    if sense == "subscription":
        return [(first, second, 1.5, None), (second, first, 0.3 if first > second else 0.9, None)]
    if sense == "stated" and is_free and 1 < first < second < 2 * first:
        return [(first, second - first, 1, _AS_HOLDING), (first, second, 0.8, None)]
    return [(first, second, 2, None), (second, first, 0.05, None), (first, second - first, 0.05, _AS_HOLDING)]
