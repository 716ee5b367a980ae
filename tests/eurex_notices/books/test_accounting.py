"""What a book says of its day, its exchanges and its products, and cells that hold an error value."""

import pytest

from eurex_notices import BookError, adjust, read_book
from tests.engine.builders import after, codes, notice, statuses

SERIES, CALL = "product,expiry,call_put,strike,contract_size", "OPT,2025-12,C,20,100"
BROKER = "AssetClass,Symbol,UnderlyingSymbol,Multiplier,Strike,Expiry,Put/Call\n"


@pytest.fixture
def opened(tmp_path):
    def opened(content, **columns):
        (tmp_path / "book.csv").write_text(content, "utf-8")
        return read_book(tmp_path / "book.csv", columns=columns)

    return opened


@pytest.fixture
def halve(opened):
    return lambda content, **columns: adjust(notice(r="0.5"), opened(content, **columns)).to_json()


@pytest.mark.parametrize(
    "content",
    [
        f"ReportDate,{SERIES}\n20240531,{CALL}",
        f"Stichtag,{SERIES}\n31.05.2024 18:00,{CALL}\n,,,,,",
        f"Datum,{SERIES}\n31.05.2024,{CALL}\n31.05.2024,{CALL}",
        f"Bestand per 31.05.2024\nErstellt am 04.06.2024\n{SERIES}\n{CALL}",
        f"Business date:,2024-05-31,Run:,2024-06-04\n{SERIES}\n{CALL}",
        f"{SERIES}\n{CALL}\nStand: 31.05.2024,,,,",
        f"Open positions 31 May 2024\n{SERIES}\n{CALL}",
    ],
)
def test_a_book_dates_itself(opened, content):
    book = opened(content)
    assert (str(book.business_date), book.findings) == ("2024-05-31", ())


def test_a_book_of_several_days_has_the_last_under_a_warning(opened):
    book = opened(f"As of,{SERIES}\n2024-05-30,{CALL}\n2024-05-31,{CALL}")
    assert (str(book.business_date), book.findings[0].code) == ("2024-05-31", "book_date_unclear")
    assert opened(f"Printed on 2024-06-04\n{SERIES}\n{CALL}").business_date is None


@pytest.mark.parametrize(
    ("heading", "early", "late"),
    [("OpenDateTime", "20240502;093000", "20240605;101500"), ("Datum", "02.05.2024", "05.06.2024")],
)
def test_the_day_of_each_trade(opened, heading, early, late):
    book = opened(f"{heading},{SERIES}\n{early},{CALL}\n{late},{CALL}")
    assert [str(book.opened(*row)) for row in book.rows()] == ["2024-05-02", "2024-06-05"]
    assert book.business_date is None


@pytest.mark.parametrize(
    ("heading", "day", "warnings"),
    [("BDT", "2024-06-05", ["unknown_column"]), ("BDT", "2024-05-05", []), ("Valuta", "2024-06-05", [])],
)
def test_an_unknown_date_matters_only_after_the_ex_date(halve, heading, day, warnings):
    assert codes(halve(f"{heading},{SERIES}\n{day},{CALL}")) == warnings


@pytest.mark.parametrize("heading", ["Exchange", "Börsenplatz", "Market"])
def test_another_exchanges_rows_are_left_alone(halve, heading):
    result = halve(f"{heading},{SERIES}\nXEUR,{CALL}\nCBOE,{CALL}\nEuronext Paris,{CALL}")
    assert (statuses(result), codes(result)) == (["adjusted", "unaffected", "unaffected"], [])


def test_an_unknown_exchange_is_a_warning(halve):
    assert codes(halve(f"Exchange,{SERIES}\nEurex,{CALL}\nOTC,{CALL}")) == ["unknown_exchange"]


def test_a_brokers_row_is_known_by_its_symbol_and_not_by_the_shares_ticker(halve):
    result = halve(
        BROKER + "OPT,C OPT 20251219 20 M,SHR,100,20,20251219,C\nOPT,C EAD 20251219 20 M,OPT,100,20,20251219,C"
    )
    assert (statuses(result), codes(result)) == (["adjusted", "unaffected"], [])
    assert after(result, "Symbol", "product") == ("C OPT 20251219 10 M", "SHR")
    content = BROKER + "OPT,Beispiel 19DEC25 20 C,OPT,100,20,20251219,C"
    assert (codes(halve(content)), codes(halve(content, product="UnderlyingSymbol"))) == (["share_ticker"], [])


@pytest.mark.parametrize(
    ("headings", "cells", "expiry"),
    [
        ("Expiry Year,Expiry Month", "2025,12", "2025-12"),
        ("Expiry Year,Expiry Month,Expiry Day", "2025,12,19", "2025-12-19"),
        ("Verfallsjahr,Verfallsmonat", "25,Dez", "2025-12"),
        ("Verfall", "Jun-25", "2025-06"),
        ("Verfall", "01.06.2025", "2025-06"),
        ("Verfall", "01.08.2025", "2025-08-01"),
        ("Expiry (local)", "2025-06-20", "2025-06-20"),
    ],
)
def test_expiries(opened, headings, cells, expiry):
    book = opened(f"{headings},product,strike,contract_size,qty\n{cells},OPT,20,100,1")
    assert {line.expiry for line in adjust(notice(r="0.5"), book).bookings()} == {expiry}


@pytest.mark.parametrize("column", range(5))
@pytest.mark.parametrize("error", ["#N/A", "#BEZUG!"])
def test_an_error_value_is_refused(halve, column, error):
    cells = [error if index == column else cell for index, cell in enumerate(CALL.split(","))]
    with pytest.raises(BookError, match=f"row 3, column {'ABCDE'[column]}.*error value"):
        halve(f"{SERIES}\n{CALL}\n{','.join(cells)}")


def test_a_failed_look_up_of_what_a_row_does_not_need_is_no_error(halve):
    rows = "future,FUT,2025-12,#N/A,#N/A,100,21.5\n" + f"option,{CALL},#N/A\noption,ELSE,#REF!,C,20,100,1"
    assert statuses(halve(f"type,{SERIES},settlement_price\n{rows}")) == ["adjusted", "adjusted", "unaffected"]


def test_holders_that_only_head_a_section_are_a_warning(opened, tmp_path):
    book = opened(f"{SERIES},qty\nKonto A\n{CALL},5\nKonto B\n{CALL},3")
    assert codes(adjust(notice(r="0.5"), book, bookings=tmp_path / "bookings.csv").to_json()) == ["no_holder"]


def test_a_month_without_its_year_is_no_expiry(halve):
    assert codes(halve("product,expiry,strike,contract_size\nOPT,Jun,20,100")) == ["unreadable_expiry"]
