"""Sharing outcomes among rows never changes a figure, a count or a finding."""

from random import Random

import pytest

from eurex_notices import adjust, read_book
from eurex_notices.books import passes
from eurex_notices.books.layout import Layout
from tests.engine.builders import WHOLE_SHARES, future, in_turn, notice, option, read_csv, terms, write_book

PAYMENT = {"product": "OPT", "expiry": "2025-12", "strike": "20", "call_put": "P", "amount": "0.07"}
PRICE = {"product": "FUT", "expiry": "2025-12", "before": "21.5", "after": "18.7561"}
CLOSE = terms(closing_price="21 EUR")
SPLIT, PAYOUT = notice(r="0.3", terms=CLOSE), notice("spin_off", "0.8723748", effective_date=WHOLE_SHARES, terms=CLOSE)
RESULT = notice(
    terms=CLOSE,
    r="0.8723748",
    effective_date=WHOLE_SHARES,
    kind="result",
    published={"equalization_payments": [PAYMENT], "settlement_prices": [PRICE]},
)


def random_rows(seed):
    pick = Random(seed).choice
    for _ in range(400):
        cells = {"expiry": pick(["2024-03", "2025-03", "2025-12", "2031-06", "W2"]), "position": pick([1, -2])}
        cells["settlement_price"] = pick(["", "21.5", "6.00", "0.125", " 7", "EUR 3"])
        series = option(pick(["20", "20.01", "31.5", "0.01", "EUR 7"]), call_put=pick("CP"), version=pick([0, 1]))
        yield pick([series, series, series | {"product": "ELSE"}, future(), future(product="DIV")]) | cells


@pytest.mark.parametrize(
    ("limit", "remembered"), [("_REMEMBERED", 7), ("_STRIKES_REMEMBERED", 2), ("_REMEMBERED", 999)]
)
@pytest.mark.parametrize("events", [[SPLIT], [PAYOUT], [RESULT], [SPLIT, PAYOUT]])
def test_the_fast_pass_equals_the_exact_one(tmp_path, monkeypatch, events, limit, remembered):
    monkeypatch.setattr(passes, limit, remembered)
    book = read_book(write_book(tmp_path / "book.csv", list(random_rows(1))))
    adjustment = adjust(events, book, out=tmp_path / "out.csv")
    exact = adjustment.again(Layout(adjustment.plans, book), exact=True)
    rows = [outcome.pick(cells + outcome.texts) for _, cells, outcome in exact]
    assert [tuple(row.values()) for row in read_csv(tmp_path / "out.csv")] == rows
    assert exact.report.counts == adjustment.counts
    assert set(exact.report.remarks.findings()) <= set(adjustment.findings)


def test_strikes_that_share_an_outcome_are_each_checked_for_collisions(tmp_path):
    rows = [option(strike) for strike in ("40", "30", "20", "20.01", "50", "30")]
    adjustment = adjust(SPLIT, read_book(write_book(tmp_path / "book.csv", rows)), out=tmp_path / "out.csv")
    assert [row["strike"] for row in read_csv(tmp_path / "out.csv")] == "12.00 9.00 6.00 6.00 15.00 9.00".split()
    assert any("20 and 20.01 become 6.00" in finding.message for finding in adjustment.findings)


def test_one_run_equals_a_run_for_each_event(tmp_path):
    rows = list(random_rows(2))
    together, apart = in_turn(tmp_path, rows, [PAYOUT, SPLIT])[1], in_turn(tmp_path, rows, SPLIT, PAYOUT)[1]
    current = [name for name in together[0] if not name.endswith("_before")]
    assert [[row[name] for name in current] for row in together] == [[row[name] for name in current] for row in apart]
