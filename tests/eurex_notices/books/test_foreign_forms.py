"""Series' names, months and quantities, as brokers and other systems write them."""

import pytest

from eurex_notices import adjust, read_book
from tests.engine.builders import book, future, notice, option, read_csv

SPLIT = notice(r="0.5")


def warnings_of(adjustment):
    return [finding.code for finding in adjustment.findings if finding.severity != "info"]


def test_a_book_of_series_names_gets_their_columns_and_meets_the_event_once(tmp_path):
    lines = [
        "Symbol;Multiplier;Qty;Note",
        "P OPT  20251219 20.5 M;100,0;5",
        "",
        "FUT\xa020251219 M;100;2;x",
        "OPT;1;70;",
    ]
    (tmp_path / "0.csv").write_text("\n".join(lines), "utf-8")
    for run in (1, 2):
        adjustment = adjust(SPLIT, read_book(tmp_path / f"{run - 1}.csv"), out=tmp_path / f"{run}.csv")
        rows = read_csv(tmp_path / f"{run}.csv", ";")
        assert [(row["Symbol"], row["strike"], row["Multiplier"]) for row in rows] == [
            ("P OPT  20251219 10.25 M", "10,25", "200,0000"),
            ("FUT\xa020251219 M", "", "200,0000"),
            ("OPT", "", "1"),
        ]
        assert not warnings_of(adjustment)


def test_a_name_that_may_hold_a_ticker_is_left():
    adjustment = adjust(SPLIT, book({"Symbol": "OPT DEC25 20 C", "Multiplier": 100}))
    assert "code_in_text" in warnings_of(adjustment)


def test_a_strike_in_cents_is_renamed():
    adjustment = adjust(SPLIT, book(option("15.00", Series="C OPT  JUN 26 1500")))
    assert adjustment.rows[0].after["Series"] == "C OPT  JUN 26 750"


@pytest.mark.parametrize(("expiry", "status"), [("H24", "unaffected"), ("M24", "adjusted"), ("01.06.2024", "adjusted")])
def test_a_month_by_its_letter_or_its_first_day(expiry, status):
    adjustment = adjust(SPLIT, book(option(expiry=expiry), option(expiry="19.12.2025")))
    assert (adjustment.rows[0].status, warnings_of(adjustment)) == (status, [])


@pytest.mark.parametrize(
    ("rows", "is_doubted"),
    [
        ([future("20", Quantity=300, Value=6000)], True),
        ([future("20", Quantity=300, Value=600000)], False),
        ([future(Quantity=300, Unit="Shares")], True),
        ([future(Quantity="309.36", contract_size="103.12"), future(Quantity=100)], True),
        ([future(Stück=300)], True),
        ([future(Stück=3)], False),
        ([future(Quantity=300)], False),
        ([future(Quantity=count * 100) for count in (1, 3, 7, 12)], True),
        ([future(Contracts=count * 100) for count in (1, 3, 7, 12)], False),
        ([future(Quantity=3, Closed="2024-02-01"), future(Quantity=4)], True),
    ],
)
def test_a_quantity_that_may_not_be_contracts_held(tmp_path, rows, is_doubted):
    adjustment = adjust(SPLIT, book(*rows), bookings=tmp_path / "bookings.csv")
    assert warnings_of(adjustment) == ["unknown_column"] * is_doubted
