"""Seeded mornings beside a small model of a position system. Quantities repeat, so they tell little."""

from decimal import ROUND_HALF_UP, Decimal
from random import Random

import pytest

from eurex_notices import reconcile
from tests.engine.builders import book, dividend, future, notice, option


def rounded(figure, decimals):
    return Decimal(figure).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)


def adjusted(row, r, is_whole):
    if "strike" not in row:
        return row | {"contract_size": rounded(row["contract_size"] / r, 4)}
    size = rounded(row["contract_size"] / r, 0 if is_whole else 4)
    return row | {"strike": rounded(row["strike"] * r, 2), "version": row["version"] + 1, "contract_size": size}


def evening(lots, is_whole):
    earlier = Decimal(lots.randrange(9000, 9990)) / 10000 + Decimal("0.00001234")
    step = Decimal(lots.choice(["0.2", "1", "5"]))
    standard = [option(step * n, call_put=side) for n in range(18, 30) for side in "CP"]
    series = [*standard, *(adjusted(row, earlier, is_whole) for row in standard[::3])]
    rows = [(row, account) for account in "ABC" for row in (*lots.sample(series, 8), future())]
    return [row | {"account": name, "position": lots.choice([-10, -5, 1, 5, 10, 20])} for row, name in rows], step


def faulty(lots, old, right, r, is_whole):
    kept = (right | {name: old[name]} for name in ("strike", "version", "contract_size") if name in old)
    other = adjusted(old, r * Decimal(lots.choice(["1.003", "0.99"])), is_whole)
    return lots.choice([old, adjusted(right, r, is_whole), other, *kept])


def morning(seed):
    """The event, both books, and the numbers of the faulty rows."""
    lots = Random(seed)
    is_whole = lots.random() < 0.5
    r = Decimal(
        lots.choice(["0.5", "0.33333333", "4", "0.90909091", *(f"0.9{lots.randrange(10**7):07}" for _ in "123")])
    )
    event = (dividend if r > Decimal("0.91") and r < 1 else notice)(
        r=r, effective_date=f"{2026 if is_whole else 2024}-05-06"
    )
    before, step = evening(lots, is_whole)
    after = []
    for old in before:
        right, fate = adjusted(old, r, is_whole), lots.random()
        if fate < 0.08 and seed % 3:
            found = faulty(lots, old, right, r, is_whole)
            after.append((found, found != right))
        elif fate < 0.14:
            after.append((right | {"position": right["position"] + 100}, False))
        elif fate < 0.2:
            after += [(right | {"position": part}, False) for part in (right["position"] + 3, -3)]
        elif fate > 0.25:
            after.append((right, False))
    strikes = (step * n for n in lots.sample(range(60, 90), 3))
    after += [(option(strike, account=lots.choice("ABD"), position=7), False) for strike in strikes]
    lots.shuffle(after)
    wrong = {number for number, (_, is_faulty) in enumerate(after, 2) if is_faulty}
    return event, book(*before), book(*(row for row, _ in after)), wrong


@pytest.mark.parametrize("seed", range(30))
def test_exactly_the_faulty_rows_are_breaks(seed):
    event, before, after, wrong = morning(seed)
    assert {difference.row for difference in reconcile(event, before, after).breaks} == wrong
