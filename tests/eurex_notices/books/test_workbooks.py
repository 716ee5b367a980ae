"""Workbooks in each format: number formats, error values, merged cells, and formulas that were never calculated."""

import datetime

import pytest

from eurex_notices import BookError, adjust, read_book
from tests.engine.builders import after, codes, notice
from tests.eurex_notices.books.making import Shown, ods, unzipped, xls, xlsx, zipped

HEADER = ["Produkt", "Verfall", "Basispreis", "Kontraktgröße", "Notiz"]
DAY = datetime.date(2025, 12, 20)
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def halve(tmp_path):
    def halve(data):
        (tmp_path / "book").write_bytes(data)
        return adjust(notice(r="0.5"), read_book(tmp_path / "book")).to_json()

    return halve


def with_results(data, *results):
    """The workbook with these stored results for its formulas."""
    parts = unzipped(data)
    sheet = parts[SHEET].replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
    for result in results:
        sheet = sheet.replace(b"<v></v>", b"<v>%s</v>" % result, 1)
    return zipped(parts | {SHEET: sheet})


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_each_format(halve, make):
    result = halve(make([["Bestand"], [], [None, *HEADER], [None, "OPT", DAY, 1.742, 100, "007"]]))
    assert after(result, "expiry", "strike", "contract_size", "Notiz") == ("2025-12-20", "0.8710", "200.0000", "007")


@pytest.mark.parametrize("make", [xlsx, ods])
@pytest.mark.parametrize(
    ("row", "cell"), [(["=A2", "=B2", "=C2", "=D2"], "A3"), (["OPT", DAY, "=C2+2", 100, "Total"], "C3")]
)
def test_a_formula_without_a_result_is_refused(halve, make, row, cell):
    with pytest.raises(BookError, match=f"cell {cell} .*never calculated; open the workbook"):
        halve(make([HEADER, ["OPT", DAY, 20, 100], row]))


def test_zero_is_a_result_only_if_some_formula_was_calculated(halve):
    data = xlsx([[*HEADER, "Version"], ["OPT", DAY, "=10+10", 100, None, "=1-1"]])
    with pytest.raises(BookError, match="cell C2"):
        halve(with_results(data, b"0", b"0"))
    assert after(halve(with_results(data, b"20", b"0")), "strike", "version") == ("10.00", 1)


def test_elsewhere_it_is_a_warning_and_in_a_total_nothing(halve):
    assert codes(halve(xlsx([HEADER, ["OPT", DAY, 20, 100, "=C2*D2"]]))) == ["uncalculated_formulas"]
    assert codes(halve(xlsx([HEADER, ["OPT", DAY, 20, 100], ["Summe", None, None, "=SUM(D2:D2)"]]))) == []


def test_a_sheet_too_large_to_hold_is_refused(halve):
    parts = unzipped(ods([HEADER]))
    parts["content.xml"] = parts["content.xml"].replace(
        b'"1024"/>', b'"1024" office:value-type="float" office:value="1"/>'
    )
    with pytest.raises(BookError, match=r"too large|limit"):
        halve(zipped(parts))


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_format_shows_leading_zeros_decimals_and_months(halve, make):
    month = Shown(datetime.date(2025, 6, 1), "mmm-yy", "Jun-25")
    rows = [
        ["DIV", month, Shown(4711, "000000", "004711"), 1000, Shown(1.7, "0.0000", "1,7000")],
        ["ELSE", DAY, 1, 1, 1],
    ]
    result = halve(make([["Produkt", "Verfall", "Konto", "Kontraktgröße", "Abrechnungspreis"], *rows]))
    assert after(result, "expiry", "account", "settlement_price") == ("2025-06", "004711", "0.8500")


@pytest.mark.parametrize("make", [xlsx, xls, ods])
@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!"])
def test_an_error_value_is_refused_in_each_format(halve, make, error):
    with pytest.raises(BookError, match=f"row 2, column D .*'{error}' is a spreadsheet's error value"):
        halve(make([HEADER, ["OPT", DAY, 20, error]]))
    assert after(halve(make([HEADER, ["OPT", DAY, 20, 100, error]])), "Notiz") == (error,)


def test_an_error_value_that_calamine_does_not_know_is_named(halve):
    parts = unzipped(xlsx([HEADER, ["OPT", DAY, 20, "#N/A"]]))
    with pytest.raises(BookError, match=r"error value"):
        halve(zipped(parts | {SHEET: parts[SHEET].replace(b"#N/A", b"#SPILL!")}))


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_merged_cell_holds_for_each_of_its_rows_unless_it_is_a_quantity(halve, make):
    header = [["Konto", "Produkt", "Basispreis", "Bestand", None], [None, None, None, "Long", "Short"]]
    rows = [*header, ["A", "OPT", 20, 5, 0], [None, None, 30, None, 2]]
    result = halve(make(rows, merged=[(0, 0, 1), (1, 0, 1), (2, 0, 1), (0, 2, 3), (1, 2, 3), (3, 2, 3)]))
    assert after(result, "account", "product", "strike", "long", "short", row=1) == ("A", "OPT", "15.00", None, "2")
