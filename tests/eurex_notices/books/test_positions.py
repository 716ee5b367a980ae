"""Who holds how much: sides, holders, totals and lots, as other systems export them."""

import os
from random import Random

import pytest

from eurex_notices import BookError, adjust, read_book
from eurex_notices.books.positions import Positions
from tests.engine.builders import notice

SERIES, CALL, PUT = "product,expiry,call_put,strike,contract_size", "OPT,2025-12,C,20,100", "OPT,2025-12,P,20,100"


@pytest.fixture
def booked(tmp_path):
    """Rows are parted by semicolons, and are of the call unless they name a series."""

    def booked(headings, rows, **columns):
        lines = [row if "OPT" in row else f"{row},{CALL}" for row in rows.split("; ")]
        (tmp_path / "book.csv").write_text("\n".join([f"{headings},{SERIES}", *lines]), "utf-8")
        book = read_book(tmp_path / "book.csv", columns=columns)
        adjustment = adjust(notice(r="0.5"), book, bookings=tmp_path / "bookings.csv")
        opened = (line for line in adjustment.bookings() if line.kind == "open")
        held = "; ".join(sorted(f"{line.account or ''} {line.quantity}".strip() for line in opened))
        return held, [finding.code for finding in adjustment.findings if finding.severity != "info"]

    return booked


@pytest.mark.parametrize(
    ("headings", "rows", "held"),
    [
        *((f"{heading},qty", "Short,10", "-10") for heading in ("Direction", "Richtung", "Spalte 1", "Positionsart")),
        *(("Side,qty", f"{side},10", "-10") for side in ("SLD", "Sell to Open", "V", "Stillhalter", "-", "-1")),
        ("Kz,qty", f"L,3; S,10,{PUT}", "-10; 3"),
        ("Side,qty", f"Short,-3; ,10,{PUT}", "-3; 10"),
        ("Short,qty", f"Y,3; N,10,{PUT}", "-3; 10"),
        ("Type,qty", "Short Call,3", "-3"),
        ("Position,Quantity", "Short,3", "-3"),
        ("Position,Bestand", f"1,7; 2,-9,{PUT}", "-9; 7"),
        ("Quantity,Contracts", "300,3", "3"),
        ("Long Balance,Short Balance", "1,4", "-3"),
        ("Art,qty", "Verkauf,3", "-3"),
        ("Geschäftsart,qty", f"Verkauf Eröffnung,3; Stillhalterposition,4,{PUT}", "-3; -4"),
        ("Client Side,qty", "S,3", "-3"),
        ("Faktor,qty", f"-1,3; 1,4,{PUT}", "-3; 4"),
        ("Account,qty", "A,10; B,5; Alle Fonds,15", "A 10; B 5"),
        ("Account,qty", "A,10; Summe,10,OPT,,,,", "A 10"),
        ("Rating,qty", "Sell,3", "3"),
        ("Mandant,qty", "A,10; B,-10", "A 10; B -10"),
        ("Mandant,Konto,qty", "1,100,10; 2,100,-10", "100 / 1 10; 100 / 2 -10"),
        ("Konto,Unterkonto,qty", "7,01,10; 7,02,-10", "7 / 01 10; 7 / 02 -10"),
        ("Account,Account Name,Desk,qty", "A,Anna,D,10; B,Ben,D,-10", "A 10; B -10"),
        ("Account,Trade ID,Cost Price,Book Value,qty", "A,T1,1.5,150,4; A,T2,1.7,170,6", "A 10"),
        ("Account,Note,qty", "A,hedge,4; A,roll,6", "A 10"),
        ("Account,LevelOfDetail,LotRef,qty", "A,SUMMARY,,5; A,LOT,x,3; A,LOT,y,2; B,SUMMARY,,4", "A 5; B 4"),
        ("Ebene,qty", "Position,5; Einzelgeschäft,3; Einzelgeschäft,2", "5"),
        ("Ebene,qty", "Detail,3; Detail,2; Summe,5", "5"),
        *(("Account,qty", f"A,10; B,5; {total},15", "A 10; B 5") for total in ("Summe", "Grand Total", "ALL", "*", "")),
        ("Account,qty", "A,4; A,6; A Ergebnis,10; B,5; B Ergebnis,5; Gesamtergebnis,15", "A 10; B 5"),
        ("Fund,Account,qty", "F,A,4; F,B,6; F,Total,10; G,A,1; G,Total,1", "A / F 4; A / G 1; B / F 6"),
        ("Account,qty", f"A,10; A,5,{PUT}; ,15,OPT Total,,,,", "A 10; A 5"),
        ("Account,qty", "A,10; Total Return Fund,10", "A 10; Total Return Fund 10"),
        ("Account,Description,qty", "A,Total SA,10; B,Total SA,10", "A 10; B 10"),
    ],
)
def test_what_a_book_says_plainly_is_booked_without_a_warning(booked, headings, rows, held):
    assert booked(headings, rows) == (held, [])


@pytest.mark.parametrize(
    ("headings", "rows", "held", "warning"),
    [
        ("OE,qty", "X,10; Y,-10", "X 10; Y -10", "holder_assumed"),
        ("Account,Nr,qty", "A,1,10; A,2,-10", "A / 1 10; A / 2 -10", "holder_assumed"),
        ("Kz,qty", "S,10", "10", "unknown_column"),
        ("Quantity,Net,x", "10,-10,", "10", "unknown_column"),
        ("Account,qty", "A,10; ,4", "4; A 10", "no_holder"),
        ("Account,qty", "A,10; B,5; Total,16", "A 10; B 5", "total_differs"),
        ("Level,qty", "Summary,6; Lot,3; Lot,2", "6", "total_differs"),
        ("Trade Date,qty", ",5; 2024-01-05,3; 2024-02-05,2", "5", "may_be_total"),
        ("Account,Lot,qty", "A,0,5; A,1,3; A,2,2", "A 5", "may_be_total"),
        ("Position ID,qty", "x,5; y,-5", "", "no_holder"),
        ("Status,qty", "storniert,5", "5", "unknown_column"),
        ("Quantity,Short Qty", "0,5", "", "unknown_column"),
        ("Account,qty", f"A,1; B,2; Haus,3; A,4,{PUT}; Haus,4,{PUT}", "A 1; A 4; B 2; Haus 3; Haus 4", "may_be_total"),
        ("Long,Short", "5,5", "", "gross_position"),
    ],
)
def test_what_is_open_to_doubt_is_a_warning(booked, headings, rows, held, warning):
    assert booked(headings, rows) == (held, [warning])


@pytest.mark.parametrize(
    ("headings", "rows", "message"),
    [
        ("Side,qty", "2,10", r"row 2, column A \(Side\): '2' is not long or short"),
        ("Side,qty", "Long,-10", "the side is long, but the position is negative"),
        ("Side,qty", "Long,10; ,5", "row 3.*the side is empty"),
        ("Long,Short", "#N/A,30", r"column A \(Long\): '#N/A' is a spreadsheet's error value"),
        ("Account,qty", "#REF!,30", "the holder is unknown"),
        ("Stichtag,qty", "2024-05-29,5; 2024-05-30,5", "rows 2 and 3 show one position on different days"),
    ],
)
def test_what_cannot_be_booked_is_refused(booked, headings, rows, message):
    with pytest.raises(BookError, match=message):
        booked(headings, rows)


def test_the_user_names_the_holder_and_the_side(booked):
    assert booked("OE,Nr,qty", "X,1,10; X,2,-4", account="OE+Nr") == ("X / 1 10; X / 2 -4", [])
    assert booked("OE,Nr,qty", "X,1,10; X,2,-4", account="OE") == ("X 6", [])
    assert booked("OE,Side,qty", "X,?,10; Y,?,-4", account="", side="") == ("6", [])


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Account,Desk,qty\nA,1,5\nA,2,5", "Desk,Konto,qty\n1,A,5"),
        ("Account,Desk,qty\nA,1,5\nA,2,5", "Konto,qty\nA,5"),
        ("Client,qty\nA,5", "Mandant,qty\nA,5"),
    ],
)
def test_two_books_name_a_holder_alike(tmp_path, before, after):
    books = []
    for name, text in (("before", before), ("after", after)):
        header, *rows = text.splitlines()
        (tmp_path / name).write_text("\n".join([f"{header},{SERIES}", *(f"{row},{CALL}" for row in rows)]))
        books.append(read_book(tmp_path / name))
    first, second = (
        positions.holder(next(book.rows())[1])
        for positions, book in zip(Positions.pair(*books, {"OPT"}), books, strict=True)
    )
    assert first == second and first.startswith("A")


def dressed(chance):
    """Positions as some system might export them, and the quantities that it holds."""
    holders = chance.sample(
        ["Account", "Mandant", "Fund", "Depot", "Sub-Portfolio", "OE", "Unit"], chance.randint(1, 2)
    )
    side = chance.choice([None, None, "Side", "Direction", "K/V", "Flag"])
    words = chance.choice([("Long", "Short"), ("B", "S"), ("BOT", "SLD"), ("Kauf", "Verkauf")])
    level, total = chance.choice([None, None, "Level"]), chance.choice([None, None, "Total", "Gesamt"])
    rows, held = [], []

    def add(names, quantity, kind, series):
        figure = [words[quantity < 0], abs(quantity)] if side else [quantity]
        rows.append(",".join(map(str, [*names, *figure, *([kind] if level else []), series])))

    for series in chance.sample([CALL, PUT], chance.randint(1, 2)):
        everyone = sorted({tuple(chance.choice("XYZ") for _ in holders) for _ in range(4)})
        quantities = [chance.choice([-10, -4, 2, 4, 6, 10]) for _ in everyone]
        for names, quantity in zip(everyone, quantities, strict=True):
            add(names, quantity, "Summary", series)
            for _ in range(2 if level and chance.random() < 0.6 else 0):
                add(names, quantity // 2, "Lot", series)
        if total:
            add([total, *[""] * (len(holders) - 1)], sum(quantities), "Summary", series)
        held += quantities
    return ",".join([*holders, *filter(None, [side, "Quantity", level])]), "; ".join(rows), sorted(held)


def test_invented_exports_are_never_silently_wrong(booked):
    count, wrong = int(os.environ.get("EXPORTS", "60")), []
    for seed in range(count):
        headings, rows, quantities = dressed(Random(seed))
        held, warnings = booked(headings, rows)
        if sorted(int(line.split()[-1]) for line in held.split("; ") if line) != quantities:
            assert warnings, seed
            wrong.append(seed)
    assert len(wrong) <= count / 20, wrong
