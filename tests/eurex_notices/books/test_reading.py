"""Books as people save them."""

import datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from eurex_notices.adjusting import AdjustmentRefusedError, adjust, market_data
from eurex_notices.books import BookError, read_book
from eurex_notices.books.dates import read_date
from eurex_notices.books.numbers import read_number
from tests.engine.builders import after, codes, notice

HEADER = "product,expiry,call_put,strike,version,contract_size"
PLAIN = f"{HEADER}\nOPT,2025-12-20,C,1200.50,0,1000\n"
GERMAN = "Produkt;Verfall;Call/Put;Basispreis;Version;Kontraktgröße\r\nopt;20.12.2025;Call;1.200,50;0;1.000\r\n"
COLUMNS = ("product", "expiry", "call_put", "strike", "version", "contract_size")
HALVED = ("OPT", "2025-12-20", "C", "600.25", 1, "2000.0000")


@pytest.fixture
def halve(tmp_path):
    def halve(content, given=None, **options):
        path = tmp_path / "book"
        if isinstance(content, Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return adjust(notice(r="0.5"), read_book(path, **options), market_data(given or {})).to_json()

    return halve


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace("\n", "\r"),
        PLAIN.upper().replace(",", "\t"),
        PLAIN.replace(",", " | "),
        PLAIN.replace("\n", ",\n"),
        'Positions "as of" today\n\nDesk:,Equity\n' + PLAIN.replace("\n", "\n,,,,,\n  \n") + HEADER,
        "sep=;\n" + GERMAN,
        f'{HEADER}\n"OPT", "Dec 20, 2025", "c", "1,200.50", "0.0", "1,000"\n',
        f"{HEADER}\nOPT,12/20/2025,C,CHF 1'200.50,0,1E+3\n",
        "Product,CallPut,Strike,ExpirationDate,ContractSize,ProductID,Version\nOPT,C,1200.5,2025-12-20T00:00:00Z,1000,7,0",
        "Product,Type,Strike,Expiry,Contract size\nOPT,Call,1200.5,20-Dec-25,1000",
        GERMAN.replace("größe", "groesse").replace("preis", "preis (EUR)"),
        *(
            GERMAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850")
        ),
    ],
)
def test_the_same_book_in_other_forms(halve, content):
    result = halve(content)
    figures = after(result, *COLUMNS)
    assert figures[:2] + figures[3:] == HALVED[:2] + HALVED[3:] and figures[2] in ("C", None)
    assert (len(result["rows"]), codes(result)) == (1, [])


def test_prisma_file(halve):
    content = (
        "Product ID,Contract Date,Call Put Flag,Exercise Price,Version Number,Net LS Balance\n"
        "OPT,20251220,P,30,0,-5\nFUT,20251220,,0,0,7\n"
    )
    result = halve(content)
    assert after(result, *COLUMNS, "position") == ("OPT", "2025-12-20", "P", "15.00", 1, None, "-5")
    assert codes(result) == ["no_contract_size"]
    assert after(halve(content, {"contract_size": "100"}), "contract_size", row=1) == ("200.0000",)


def test_rows_of_other_products_are_not_judged(halve):
    result = halve(PLAIN + "ELSE,soon,?,n.n.,x,\n,,,1200.50,,Total\n")
    assert [row["status"] for row in result["rows"]] == ["adjusted", "unaffected", "unaffected"]
    assert result["rows"][1]["before"]["strike"] == "n.n."


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "product;strike;contract_size\nOPT;20;1.000",
            r"row 2, column C \(contract_size\): '1.000' could be 1.000 or 1000",
        ),
        ('product,strike\nOPT,"1,200"', r"row 2, column B \(strike\).*--decimal"),
        ("product;strike\nOPT;20,5\nOPT;20.5\nOPT;1.200", "row 4, column B"),
        ("Title\nproduct,expiry,strike\n\nOPT,01/02/2025,20", r"row 4, column B \(expiry\).*--date-order"),
        ("product,strike\nOPT,about 20", "row 2, column B.*not a number"),
        ("product,strike\nOPT,-20", "row 2, column B.*negative"),
        ("product,strike\nOPT,1e99", "too many digits"),
        ("product,strike,version\nOPT,20,1.5", "row 2, column C.*whole number"),
        ("product,strike,call_put\nOPT,20,X", "row 2, column C.*C or P"),
        ("product,strike,note\nOPT,20,50,\nOPT,21,", "row 2, column D.*more cells"),
        ("product,strike\nOPT,20\n,21", "row 3, column A.*empty"),
        ('product,strike,note\nOPT,20,"open\nOPT,21,x', "line 3: a quote"),
        ("product,Strike,Exercise Price\nOPT,20,21", "column B.*column C.*both"),
        ("OPT,20,100", "no header"),
        ("  \n", "empty"),
        (b"%PDF-1.7\0\x01", "neither CSV nor XLSX"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
        (PLAIN.encode("utf-16")[:-1], "cut short"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(halve, content, message):
    with pytest.raises(BookError, match=message):
        halve(content)


def test_options_and_other_rows_settle_what_is_ambiguous(halve):
    content = "product;expiry;strike;contract_size\nOPT;01/04/2025;20;1.000\n"
    columns = ("expiry", "contract_size")
    assert after(halve(content, decimal_mark=".", date_order="mdy"), *columns) == ("2025-01-04", "2.0000")
    assert after(halve(content + "ELSE;19/03/2025;20,5;1"), *columns) == ("2025-04-01", "2000.0000")


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        *(
            (text, "2021-03")
            for text in ("2021-03", "202103", "03/2021", "3.2021", "MAR21", "Mär 21", "March 2021", "03/21")
        ),
        *(
            (text, "2021-03-19")
            for text in (
                "20210319",
                "19.3.21",
                "19. März 2021",
                "19MAR2021",
                "Fri, March 19th, 2021",
                "2021/03/19",
                "44274",
                "3/19/2021 12:00:00 AM",
            )
        ),
    ],
)
def test_dates(text, iso):
    assert read_date(text) == iso


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("0,125", "0.125"),
        ("1 234,5", "1234.5"),
        ("1.234.567", "1234567"),
        (".5", "0.5"),
        ("(5)", "-5"),
        ("5-", "-5"),
        ("−5", "-5"),
        ('="20.10"', "20.10"),
        ("20,00 €", "20.00"),
    ],
)
def test_numbers_that_need_no_convention(text, number):
    assert str(read_number(text, None)) == number


def workbook(*rows):
    book = Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Positions")
    for row in (["Month end"], [], *rows):
        sheet.append([None, *row])
    return book


def test_workbook(halve):
    rows = [
        ["OPT", datetime.datetime(2025, 12, 20), "C", 1200.5 + 1e-13, 0, "1.000"],
        ["DIV", 202512, None, None, 0, "1.000,0", 1.742],
    ]
    book = workbook([*COLUMNS, "settlement_price"], *rows)
    book["Positions"]["H5"].number_format = "0.0000"
    result = halve(book)
    assert after(result, *COLUMNS) == HALVED
    assert after(result, "expiry", "settlement_price", row=1) == ("2025-12", "0.8710")


def test_workbook_text_can_be_ambiguous_but_its_numbers_are_not(halve):
    assert after(halve(workbook(["product", "strike"], ["OPT", 1.742])), "strike") == ("0.8710",)
    with pytest.raises(BookError, match=r"row 4, column C \(strike\)"):
        halve(workbook(["product", "strike"], ["OPT", "1.742"]))


def test_a_second_sheet_of_positions_is_not_passed_over_in_silence(halve):
    book = workbook(COLUMNS, ["OPT", None, "C", 20, 0, 100])
    book.copy_worksheet(book["Positions"])["E4"] = 30
    assert codes(halve(book)) == ["other_sheets"]
    assert after(halve(book, sheet="Positions Copy"), "strike") == ("15.00",)


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(st.lists(st.text("0123456789.,-/e' \"CPmar²\n", max_size=9) | st.text(max_size=4), min_size=5, max_size=5))
def test_any_cells_are_read_or_refused(tmp_path_factory, cells):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text(HEADER.replace(",", ";") + "\nOPT;" + ";".join(cells), "utf-8")
    try:
        row = adjust(notice(r="0.5"), read_book(path)).rows[0]
    except (BookError, AdjustmentRefusedError) as error:
        assert "\n" not in str(error)
    else:
        assert abs(row.after["strike"] * 2 - row.before["strike"]) <= Decimal("0.01")
