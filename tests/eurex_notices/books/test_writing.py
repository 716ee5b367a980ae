import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from eurex_notices.adjusting import AdjustmentRefusedError, adjust
from eurex_notices.books import BookError, read_book, write_adjustment
from eurex_notices.books.csv_output import csv_text
from eurex_notices.books.safety import defused
from tests.engine.builders import OTHER, SHARE, WHOLE_SHARES, book, future, notice, option, read_csv, write_book

FORMULAS = ["=1+1", "+cmd|x", "-2+3", "@SUM(A1)", "\t=1"]
MARKUP = ["<r>a & b</r>", " padded ", "two\nlines", "x" * 100]


def test_csv_holds_after_and_before(tmp_path):
    positions = book(option(status="open", note='a "b", c', settlement_price="6", position=-5), future(product="ELSE"))
    adjust(notice(r="0.8723748", effective_date=WHOLE_SHARES), positions, out=tmp_path / "out.csv")
    first, second = read_csv(tmp_path / "out.csv")
    expected = {
        **{"strike": "17.45", "version": "1", "contract_size": "115.0000", "position": "-5", "note": 'a "b", c'},
        **{"strike_before": "20.00", "version_before": "0", "contract_size_before": "100", "status": "open"},
        **{"adjustment_status": "adjusted", "equalization_payment": "1.94", "indicative": "yes"},
        "deliverable": f"115.0000 {SHARE}",
    }
    assert expected.items() <= first.items()
    assert (second["adjustment_status"], second["settlement_price"]) == ("unaffected", "21.5000")


@pytest.mark.parametrize("strike", ["20,00", "20"])
def test_csv_keeps_the_books_way_of_writing(tmp_path, strike):
    (tmp_path / "in.csv").write_bytes(f"Produkt;Basispreis;Kontraktgröße\nOPT;{strike};100\n".encode("cp1252"))
    adjust(notice(r="0.5"), read_book(tmp_path / "in.csv"), out=tmp_path / "out.csv")
    (row,) = read_csv(tmp_path / "out.csv", ";")
    assert (row["Basispreis"], row["Kontraktgröße"], row["version"]) == ("10,00", "200,0000", "1")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_output_is_a_book_for_the_next_event(tmp_path, suffix):
    first, second = tmp_path / f"first{suffix}", tmp_path / f"second{suffix}"
    adjust(notice(r="0.8"), book(option(), future()), out=first)
    assert "already_adjusted" in [finding.code for finding in adjust(notice(r="0.8"), read_book(first)).findings]
    adjust(notice(r="0.3", effective_date="2025-06-03"), read_book(first), out=second)
    again = read_book(second)
    record = again.record(next(again.rows())[1])
    assert again.headings == read_book(first).headings
    assert [str(record[name]) for name in ("strike", "strike_before", "version")] == ["4.80", "16.00", "2"]


def test_basket_deliverable(tmp_path):
    components = [{"isin": SHARE, "quantity": "1"}, {"isin": OTHER, "quantity": "0.125"}]
    event = notice("spin_off", steps=[{"method": "basket", "basket": {"components": components}}])
    adjust(event, book(option()), out=tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv")[0]["deliverable"] == f"100 {SHARE} + 12.5 {OTHER}"


def test_workbook_is_formatted_and_explains_itself(tmp_path):
    write_adjustment(adjust(notice(r="0.57405281"), book(option(account="007"))), tmp_path / "out.xlsx")
    workbook = load_workbook(tmp_path / "out.xlsx")
    row = {heading.value: cell for heading, cell in zip(*workbook["Adjusted book"].rows, strict=True)}
    assert (row["contract_size"].value, row["contract_size"].number_format) == (174.2, "0.0000")
    assert [row[name].value for name in ("strike", "strike_before", "account", "value_after")] == [
        11.48,
        20,
        "007",
        1999.82,
    ]
    assert row["strike"].fill.fill_type == "solid" and row["product"].fill.fill_type is None
    assert ("R-factor", "0.57405281") in workbook["Explanation"].values


def test_a_workbook_keeps_any_text_and_its_look(tmp_path):
    texts = [*MARKUP, "_x0041_"]
    adjust(notice(r="0.5"), book(*(option(note=text) for text in texts)), out=tmp_path / "out.xlsx")
    again = read_book(tmp_path / "out.xlsx")
    assert [cells[again.headings.index("note")].strip() for _, cells in again.rows()] == list(map(str.strip, texts))
    sheet = load_workbook(tmp_path / "out.xlsx").worksheets[0]
    assert (sheet["A1"].font.bold, sheet.freeze_panes, sheet.auto_filter.ref) == (True, "A2", sheet.dimensions)
    notes = next(column for column in sheet.columns if column[0].value == "note")
    assert [cell.value for cell in notes if cell.alignment.wrap_text] == [MARKUP[-1]]


def test_rows_that_share_an_outcome_have_their_own_values_in_a_workbook(tmp_path):
    rows = [*(option(f"{20 + n}.50") for n in range(4)), *(future(f"{20 + n}.125") for n in range(4))]
    adjustment = adjust(notice(r="0.57405281"), book(*rows), out=tmp_path / "out.xlsx")
    _, *written = load_workbook(tmp_path / "out.xlsx").worksheets[0].values
    assert [row[-2:] for row in written] == [(float(r.value_before), float(r.value_after)) for r in adjustment.rows]


def test_text_never_becomes_a_formula(tmp_path):
    positions = book(*(option(**{"=note": text}) for text in [*FORMULAS, "bell\x07"]))
    adjustment = adjust(notice(r="0.5", company="=EVIL()"), positions, out=tmp_path / "out.csv")
    assert [row["'=note"] for row in read_csv(tmp_path / "out.csv")][:-1] == ["'" + text for text in FORMULAS]
    write_adjustment(adjustment, tmp_path / "out.xlsx")
    cells = [cell for sheet in load_workbook(tmp_path / "out.xlsx") for row in sheet.rows for cell in row]
    assert {"=note", "=EVIL()", *FORMULAS} <= {cell.value for cell in cells if cell.data_type == "s"}
    assert all(cell.data_type != "f" for cell in cells)


@settings(derandomize=True, database=None, deadline=None, max_examples=1500)
@given(
    st.lists(st.lists(st.text('-+=@1a., ;"\t\r\n', max_size=4), min_size=2, max_size=2), min_size=1, max_size=2),
    st.sampled_from(",;\t"),
)
def test_the_fast_writer_equals_the_plain_one(rows, delimiter):
    plain = io.StringIO()
    csv.writer(plain, delimiter=delimiter).writerows([defused(cell) for cell in row] for row in rows)
    assert csv_text(rows, delimiter) == plain.getvalue()


def test_the_input_is_never_overread_csv(tmp_path):
    path = write_book(tmp_path / "book.csv", [option()])
    original = path.read_bytes()
    (tmp_path / "link.csv").symlink_to(path)
    for out in (path, tmp_path / "link.csv"):
        with pytest.raises(BookError, match="never overwritten"):
            adjust(notice(r="0.5"), read_book(path), out=out)
    assert path.read_bytes() == original


def test_a_refusal_halfway_leaves_the_old_output(tmp_path):
    (tmp_path / "out.csv").write_text("earlier")
    with pytest.raises(AdjustmentRefusedError, match="row 2002"):
        adjust(notice(r="0.5"), book(*[option()] * 2000, option("")), out=tmp_path / "out.csv")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.csv", "earlier")]


@pytest.mark.parametrize(("name", "message"), [("out.pdf", "must end in"), ("no/out.csv", "cannot be written")])
def test_unusable_output(tmp_path, name, message):
    with pytest.raises(BookError, match=message):
        adjust(notice(r="0.5"), book(option()), out=tmp_path / name)
