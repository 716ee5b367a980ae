import datetime

import pytest
from openpyxl import load_workbook

from eurex_notices import BookError, adjust
from tests.engine.builders import WHOLE_SHARES, book, future, notice, option, read_csv, terms

EVENT = notice(r="0.8723748", effective_date=WHOLE_SHARES)  # pays 1.94 for an option at 6.00


def held(account, position, **cells):
    return option(account=account, position=position, settlement_price="6.00", expiry="19.06.2026", **cells)


def booked(tmp_path, event, rows, *columns):
    adjust(event, book(*rows), bookings=tmp_path / "bookings.csv")
    return [" ".join(line[column] for column in columns).strip() for line in read_csv(tmp_path / "bookings.csv")]


def test_lines_are_netted_by_account_and_series_and_cash_is_totalled(tmp_path):
    rows = [held("B", -2), held("A", 4), held("A", 6), held("C", 1), held("C", -1), held("A", 9, product="ELSE")]
    assert booked(tmp_path, EVENT, rows, "account", "kind", "strike", "quantity", "amount", "currency") == [
        "A close 20.00 -10  EUR",
        "A open 17.45 10  EUR",
        "A cash 17.45 10 -19.39 EUR",
        "B close 20.00 2  EUR",
        "B open 17.45 -2  EUR",
        "B cash 17.45 -2 3.88 EUR",
        "A total   -19.39 EUR",
        "B total   3.88 EUR",
        "total   -15.51 EUR",
    ]


def test_a_future_closes_and_opens_at_its_prices(tmp_path):
    lines = booked(tmp_path, notice(r="0.5"), [future(position=3)], "kind", "contract_size", "price", "quantity")
    assert lines == ["close 100 21.5000 -3", "open 200.0000 10.7500 3"]


@pytest.mark.parametrize("cells", [{"position": 2, "side": "Short"}, {"long": 1, "short": 3}])
def test_a_short_position_need_not_have_a_sign(tmp_path, cells):
    assert booked(tmp_path, EVENT, [option(settlement_price="6.00", **cells)], "amount")[-1] == "3.88"


def test_cash_on_a_british_share_is_in_pence(tmp_path):
    event = EVENT.model_copy(update={"terms": terms(closing_price="570 GBX")})
    assert booked(tmp_path, event, [held("A", 1, strike="560", currency="GBP")], "currency")[-1] == "GBX"


def test_a_close_out_has_only_a_closing_line(tmp_path):
    event = notice("delisting", steps=[{"method": "fair_value", "settlement_price": {"amount": "0"}}])
    lines = booked(tmp_path, event, [option(call_put="P", position=2)], "kind", "price", "quantity", "amount")
    assert lines == ["close 20.00 -2 4000.00", "total   4000.00"]


def test_nothing_is_booked_twice(tmp_path):
    adjust(EVENT, book(held("A", 1)), out=tmp_path / "out.csv")
    assert booked(tmp_path, EVENT, read_csv(tmp_path / "out.csv"), "kind") == []


def test_without_positions_nothing_is_written(tmp_path):
    with pytest.raises(BookError, match="position"):
        adjust(EVENT, book(option()), out=tmp_path / "out.csv", bookings=tmp_path / "bookings.csv")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["out", "bookings"])
def test_workbooks_have_real_dates_and_print_one_page_wide(tmp_path, name):
    adjust(EVENT, book(held("A", 1)), **{name: tmp_path / "file.xlsx"})
    sheet = load_workbook(tmp_path / "file.xlsx").worksheets[0]
    assert dict(zip(*list(sheet.values)[:2], strict=True))["expiry"] == datetime.datetime(2026, 6, 19)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert (sheet.page_setup.fitToWidth or 1, sheet.page_setup.fitToHeight) == (1, 0)
