"""A correction redoes rows from their earlier figures and books only the difference."""

from collections import Counter
from decimal import Decimal

import pytest

from eurex_notices import adjust, read_book
from eurex_notices.adjusting import market_data
from tests.engine.builders import WHOLE_SHARES, codes, dividend, future, notice, option, read_csv, write_book

ROWS = [
    option("32", settlement_price="6.20", position=1000, account="A"),
    option("19.51", version=1, contract_size=104, settlement_price="3.10", position=-7, account="B"),
    future(position=3, account="A"),
    option(product="ELSE", position=1, account="A"),
]
FIGURES = (
    "product",
    "strike",
    "version",
    "contract_size",
    "settlement_price",
    "equalization_payment",
    "applied_events",
)


def payout(r, **fields):
    return dividend(r=r, **{"effective_date": WHOLE_SHARES} | fields)


def listing(amount, **published):
    payment = {"product": "OPT", "expiry": "2026-06", "strike": "32.00", "call_put": "C", "amount": amount}
    return payout("0.8723748", kind="result", published={"equalization_payments": [payment]} | published)


class Journal:
    def __init__(self, folder, rows=ROWS):
        folder.mkdir(exist_ok=True)
        self.folder, self.path, self.lines, self.runs = folder, write_book(folder / "0.csv", rows), [], 0

    def run(self, events, given=None, **options):
        self.runs += 1
        positions, self.path = read_book(self.path), self.folder / f"{self.runs}.csv"
        bookings = self.folder / "bookings.csv"
        result = adjust(events, positions, market_data(given or {}), out=self.path, bookings=bookings, **options)
        self.latest = [line for line in read_csv(bookings) if line["kind"] != "total"]
        self.lines += self.latest
        return result.to_json()

    def book(self):
        return [[row[name] and _plain(row[name]) for name in FIGURES] for row in read_csv(self.path)]

    def summed(self):
        sums = Counter()
        for line in self.lines:
            series = (_plain(line[name]) for name in ("account", "product", "strike", "version", "contract_size"))
            key, figure = (
                (line["account"], line["amount"]) if line["kind"] == "cash" else (tuple(series), line["quantity"])
            )
            sums[key] += Decimal(figure)
        return {key: figure for key, figure in sums.items() if figure}


def _plain(text):
    return str(Decimal(text).normalize()) if text.replace(".", "").lstrip("-").isdigit() else text


SECOND = notice("bonus_issue", "0.9", effective_date="2026-05-04")


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ([dividend(r="0.95")], [dividend(r="0.951")]),
        ([payout("0.87")], [payout("0.8723748")]),
        ([payout("0.8723748")], [listing("2.17")]),
        ([listing("2.17")], [listing("2.71")]),
        ([listing("2.17")], [listing("2.00")]),
        ([payout("0.87"), SECOND], [payout("0.8723748"), SECOND]),
        ([payout("0.87")], [payout("0.8723748"), SECOND]),
        ([payout("0.87", effective_date="2025-11-13")], [payout("0.87")]),
    ],
)
def test_all_lines_summed_lead_to_the_right_book(tmp_path, wrong, right):
    corrected, direct = Journal(tmp_path / "corrected"), Journal(tmp_path / "direct")
    corrected.run(wrong)
    assert "adjusted_differently" in codes(corrected.run(right[: len(wrong)])) and not corrected.latest
    corrected.run(right, correct=True)
    direct.run(right)
    assert (corrected.book(), corrected.summed()) == (direct.book(), direct.summed())
    corrected.run(right, correct=True)
    assert not corrected.latest and corrected.book() == direct.book()


def test_payments_that_arrive_later_book_only_cash(tmp_path):
    journal = Journal(tmp_path)
    journal.run(payout("0.8723748"))
    journal.run(listing("2.17"), correct=True)
    assert [(line["kind"], line["amount"]) for line in journal.latest] == [("cash", "-166.77")]
    assert read_csv(journal.path)[0]["indicative"] == ""


def test_a_listed_payment_that_confirms_the_formula_is_booked_unrounded(tmp_path):
    journal = Journal(tmp_path, ROWS[:1])
    assert codes(journal.run(listing("2.00"))) == [] and journal.summed()["A"] == Decimal("-2003.23")


def test_a_cancelled_event_is_undone(tmp_path):
    journal = Journal(tmp_path)
    journal.run(payout("0.87"))
    journal.run([payout("0.87"), payout(None, sequence=2, event_status="cancelled")], correct=True)
    assert journal.summed() == {}
    assert [row[1:4] + row[6:] for row in journal.book()[:2]] == [["32", "0", "1E+2", ""], ["19.51", "1", "104", ""]]


def test_eurexs_figure_is_taken_on_request_and_then_stays(tmp_path):
    strikes = [{"product": "OPT", "before": "3200", "version_before": 0, "after": "3045", "version_after": 1}]
    result, journal = dividend(r="0.95", kind="result", published={"strikes": strikes}), Journal(tmp_path)
    assert "differs_from_eurex" in codes(journal.run(result)) and journal.book()[0][1] == "30.4"
    journal.run(result, correct=True, take_printed=True)
    assert [(line["kind"], line["strike"]) for line in journal.latest] == [("close", "30.40"), ("open", "30.45")]
    journal.run(result, correct=True)
    assert not journal.latest


def test_a_row_whose_earlier_figures_are_gone_is_not_corrected(tmp_path):
    journal = Journal(tmp_path)
    journal.run(dividend(r="0.95"))
    journal.run(SECOND)
    assert "not_corrected" in codes(journal.run(dividend(r="0.951"), correct=True)) and not journal.latest


@pytest.mark.parametrize("size", ["105.1525", "104.1667"])
def test_another_systems_adjustment_is_not_adjusted_again(tmp_path, size):
    journal = Journal(tmp_path, [option("19.02", version=1, contract_size=size, position=1)])
    assert codes(journal.run(dividend(r="0.95"), correct=True)) == ["not_corrected"] and not journal.latest


def test_cash_is_in_the_contracts_currency(tmp_path):
    journal = Journal(tmp_path, [ROWS[0] | {"currency": "CHF"}])
    assert "other_currency" in codes(journal.run(payout("0.8723748")))
    assert {line["currency"] for line in journal.latest} == {"EUR"}


def test_a_product_that_turns_out_to_be_exempt_is_undone(tmp_path):
    journal = Journal(tmp_path)
    journal.run(dividend(r="0.95"))
    journal.run(dividend(r="0.95", exempt_products=["FUT"]), correct=True)
    lines = [(line["kind"], line["product"], line["contract_size"], line["price"]) for line in journal.latest]
    assert lines == [("close", "FUT", "105.2632", "20.4250"), ("open", "FUT", "100", "21.5000")]
