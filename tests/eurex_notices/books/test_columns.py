"""Books in other layouts: which column is which, series' names, shares and product lists."""

from decimal import Decimal

import pytest

from engine.applying.series import Series
from eurex_notices import BookError, ColumnQuestionError, adjust, read_book
from eurex_notices.books.symbols import renamed
from tests.engine.builders import after, codes, notice, read_csv, statuses

UNTYPED = notice(r="0.5", products=[{"code": "OPT"}, {"code": "FUT"}])
PRISMA = "Product ID,Contract Date,Call Put Flag,Exercise Price,Version Number,Net LS Balance,Instrument Type\n"


@pytest.fixture
def halve(tmp_path):
    def halve(content, event=None, products=None, **options):
        (tmp_path / "book.csv").write_text(content)
        if products:
            (tmp_path / "products.csv").write_text(products)
        book = read_book(tmp_path / "book.csv", product_list=products and tmp_path / "products.csv", **options)
        return adjust(event or notice(r="0.5"), book, out=tmp_path / "out.csv").to_json()

    return halve


@pytest.mark.parametrize(
    "content",
    [
        "prodId;prodTypId;exerPrcDcml;cntrClasCod;cntrExpMthDat;cntrExpYrDat;cntrExerPrc;cntrVersNo;lepoFlg;trdUnt\n"
        "OPT;OSTK;2;C;12;2025;30.00;0;N;100",
        "AssetClass,Symbol,UnderlyingSymbol,Multiplier,Strike,Expiry,Put/Call\n"
        "OPT,C OPT 20251220 30 M,OPT,100,30,20251220,C",
        "Product,Exp,Right,Strk,Ver,Mult,Asset Class\nOPT,2025-12,C,30,0,100,Equity",
    ],
)
def test_layouts(halve, content):
    result = halve(content)
    assert (after(result, "strike", "version", "contract_size"), codes(result)) == (("15.00", 1, "200.0000"), [])


def test_the_mapping_is_reported(halve):
    columns = halve("Kürzel,Notiz,Basispreis\nOPT,x,30")["columns"]
    assert columns == {"product": "Kürzel", "strike": "Basispreis"}


def test_month_and_year_in_two_columns_are_the_expiry(halve):
    assert "expired" in codes(halve("prodId,cntrExpMthDat,cntrExpYrDat,cntrExerPrc\nOPT,3,2020,30"), "info")


def test_flexible_contracts_in_a_prisma_file(halve):
    assert after(halve(PRISMA + "OPT,20251126,C,30.1234,0,10,Flex Option"), "strike") == ("15.0617",)


@pytest.mark.parametrize(
    ("content", "column", "heading"),
    [
        ("Product,Basis,Contract Size\nOPT,30,100", "strike", "Basis"),
        ("Product,Spalte 3,Contract Size\nOPT,30.50,100", "strike", "Spalte 3"),
        ("Product,Strike,Vers-Nr,Contract Size\nOPT,30,0,100", "version", "Vers-Nr"),
        ("Product,Strike,Size\nOPT,30,100", "contract_size", "Size"),
        ("Product,Type,Kurs,Contract Size\nFUT,future,21.5,100", "settlement_price", "Kurs"),
    ],
)
def test_a_column_that_looks_like_a_figure_is_a_question(halve, content, column, heading):
    with pytest.raises(ColumnQuestionError, match=f'--column "{column}={heading}"'):
        halve(content, UNTYPED)
    row = halve(content, UNTYPED, columns={column: heading})["rows"][0]
    assert row["after"][column] != row["before"][column]
    row = halve(content, UNTYPED, columns={column: ""})["rows"][0]
    assert row["after"][heading] == row["before"][heading]


@pytest.mark.parametrize(
    ("heading", "cell"), [("Settlement", "20251220"), ("Settlement", "Cash"), ("Cost Price", "19.5")]
)
def test_other_columns_pass_through(halve, heading, cell):
    result = halve(f"Product,Contract Size,{heading}\nFUT,100,{cell}")
    assert (after(result, "contract_size", heading), codes(result)) == (("200.0000", cell), [])


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"strike": "Nope"}, "no column is headed 'Nope'"), ({"colour": "A"}, "takes one of"), ({"product": "B"}, "'B'")],
)
def test_a_wrong_column_name_is_refused(halve, columns, message):
    with pytest.raises(BookError, match=message):
        halve("Product,A\nOPT,1", columns=columns)


@pytest.mark.parametrize("share", ["OPT,STK,,,1,500", "OPT,,,,1,500", "OPT,,,,,500", "OPT,Warrant,2025-12,30,1,500"])
def test_shares_pass_through(halve, share):
    result = halve(f"Symbol,Type,Expiry,Strike,Multiplier,Quantity\n{share}\nOPT,OPT,2025-12,30,100,5")
    assert (statuses(result), codes(result)) == (["unaffected", "adjusted"], [])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("C BC8  20211217 21 M", "C NEW  20211217 10.5 M"),
        ("BC8 17DEC21 21 C", "NEW 17DEC21 10.5 C"),
        ("BC8 Dez 21 Call 21,00 V0", "NEW Dez 21 Call 10,50 V1"),
        ("BC8-2021-12-C-21.00-0", "NEW-2021-12-C-10.50-1"),
        ("BC8   211217C00021000", "NEW   211217C00010500"),
        ("BC8 12/21 C21", "NEW 12/21 C10.5"),
        ("Bechtle options", "Bechtle options"),
        ("BC8 21 21", None),
        ("BC8 C 2100", None),
    ],
)
def test_a_series_name_follows_its_figures(old, new):
    before = Series(1, "BC8", strike=Decimal("21.00"), version=0)
    assert renamed(old, before, Series(1, "NEW", strike=Decimal("10.50"), version=1)) == new


def test_names_are_rewritten_in_the_book_or_reported(halve, tmp_path):
    result = halve(
        "Product,Series,Strike,Multiplier,Settlement Price\nOPT,OPT C30 V0,30,100,2\nOPT,OPT C 3000,30,100,2"
    )
    assert [row["Series"] for row in read_csv(tmp_path / "out.csv")] == ["OPT C15 V1", "OPT C 3000"]
    assert codes(result) == ["symbol_unchanged"]


def test_a_product_list_gives_sizes_types_and_decimals(halve):
    products = (
        "product,type,version,contract_size,strike_decimals\nOPT,option,0,100,3\nOPT,,1,101.3204,\nFUT,future,,500,"
    )
    result = halve(
        PRISMA + "OPT,20251220,C,30.01,1,1,\nOPT,20251220,C,30,0,1,\nFUT,20251220,,0,0,1,", UNTYPED, products
    )
    figures = [after(result, "strike", "contract_size", row=row) for row in range(3)]
    assert figures == [("15.005", "202.6408"), ("15.000", "200.0000"), ("0", "1000.0000")]
    assert codes(halve("product,strike,version,contract_size\nOPT,30,0,10", None, products)) == ["product_list_differs"]


@pytest.mark.parametrize(
    ("products", "message"),
    [
        ("product,contract_size\nOPT,100\nOPT,10", "rows 2 and 3 give two sizes"),
        ("product\nOPT", "gives no contract_size"),
    ],
)
def test_a_useless_product_list_is_refused(halve, products, message):
    with pytest.raises(BookError, match=f"the product list products.csv: .*{message}"):
        halve("product,strike\nOPT,30", None, products)
