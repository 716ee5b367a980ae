import pytest

from tests.notices import FUTURE_ISIN, NEW_ISIN, OLD_ISIN, doubts, form

HEADINGS = [
    "Product code old/new",
    "Underlying ISIN old",
    "Underlying ISIN new",
    "Product ISIN old/new",
    "Name old",
    "Name new",
]
ROWS = [
    ["VLD", OLD_ISIN, NEW_ISIN, OLD_ISIN, "Velden Werke AG", "Oster Technik SE"],
    ["VLDF", OLD_ISIN, NEW_ISIN, FUTURE_ISIN, "Velden Werke AG", "Oster Technik SE"],
]


def with_table(table):
    return form("Name Change", f"The reference data change:\n\n{table}\n\nThe orders are deleted.")


def rows_of(notice):
    return [
        [c.code_old, c.underlying_isin_old, c.underlying_isin_new, c.product_isin_new, c.name_old, c.name_new]
        for c in notice.reference_changes
    ]


@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4, 5), (4, 5, 0, 3, 2, 1), (0, 4, 5, 1, 3, 2)])
@pytest.mark.parametrize(
    ("between_cells", "between_rows"),
    [("\t", "\n"), (" | ", " |\n"), (" ", "\n"), ("   ", "\n\n"), ("\n", "\n"), ("\n\n", "\n\n"), (" ", " ")],
)
def test_columns_are_known_by_their_headings(order, between_cells, between_rows):
    notice = with_table(between_rows.join(between_cells.join(row[i] for i in order) for row in (HEADINGS, *ROWS)))
    assert rows_of(notice) == ROWS
    assert (notice.new_isin, notice.new_name, doubts(notice)) == (NEW_ISIN, "Oster Technik SE", set())


def test_a_markdown_table():
    lines = ["| " + " | ".join(row) + " |" for row in (HEADINGS, ["---"] * 6, *ROWS)]
    assert rows_of(with_table("\n".join(lines))) == ROWS


def test_an_isin_broken_over_two_lines():
    table = "\n".join(" ".join(row) for row in (HEADINGS, *ROWS))
    assert rows_of(with_table(table.replace(FUTURE_ISIN, f"{FUTURE_ISIN[:10]}\n{FUTURE_ISIN[10:]}"))) == ROWS


def test_headings_wrapped_into_two_lines():
    table = "Product code Underlying Underlying\nold/new ISIN old ISIN new\n"
    table += f"VLD {OLD_ISIN} {NEW_ISIN}\nVLDF {OLD_ISIN} {NEW_ISIN}"
    assert [row[:3] for row in rows_of(with_table(table))] == [row[:3] for row in ROWS]


def test_a_table_goes_on_after_another_and_after_a_footer():
    other = f"Product code old Product code new Underlying ISIN new\nVLD OST {NEW_ISIN}"
    table = f"{' '.join(HEADINGS)}\n\n{other}\n\nPage 2 of 3\n\n{' '.join(ROWS[1])}"
    notice = with_table(table)
    assert [(c.code_old, c.code_new, c.product_isin_old) for c in notice.reference_changes] == [
        ("VLD", "OST", None),
        ("VLDF", "VLDF", FUTURE_ISIN),
    ]


def test_an_empty_cell_and_an_unknown_column():
    table = "Product code\tCurrency\tProduct ISIN old\tUnderlying ISIN new\n"
    table += f"VLD\tEUR\t\t{NEW_ISIN}\nVLDF\tEUR\t{FUTURE_ISIN}\t{NEW_ISIN}"
    assert [(c.product_isin_old, c.underlying_isin_new) for c in with_table(table).reference_changes] == [
        (None, NEW_ISIN),
        (FUTURE_ISIN, NEW_ISIN),
    ]


def test_a_row_that_fits_no_heading_is_a_warning():
    notice = with_table(f"Code Underlying ISIN old Underlying ISIN new Product ISIN old/new\nVLD {OLD_ISIN} {NEW_ISIN}")
    assert "unread_row" in {finding.code for finding in notice.findings}


def test_shorthand_for_several_products():
    notice = form("Stock Split", "The split is 2:1.", options="VLD, VLW1/2/4/5")
    assert [product.code for product in notice.products] == ["VLD", "VLW1", "VLW2", "VLW4", "VLW5", "VLDF"]


def test_a_heading_that_a_narrow_column_broke_without_a_hyphen():
    table = (
        f"Produktkü rzel alt\tKürz el neu\tBasiswert-ISIN alt\tBasiswert-ISIN neu\nVLD\tVLDB\t{OLD_ISIN}\t{NEW_ISIN}"
    )
    (change,) = form("ISIN Change", table).reference_changes
    assert (change.code_old, change.code_new, change.underlying_isin_new) == ("VLD", "VLDB", NEW_ISIN)


def test_a_heading_whose_slash_ocr_ran_into_the_word_before():
    table = f"Produktkürzel alvneu Basiswert-ISIN alt Basiswert-ISIN neu VLD {OLD_ISIN} {NEW_ISIN}"
    assert [change.code_new for change in form("ISIN Change", table).reference_changes] == ["VLD"]


def test_a_table_without_isins_is_read_however_far_the_next_isin_is():
    table = "| Product code | Name old | Name new | | VLD | Velden Werke AG | Nordhaven AG | "
    notice = form("Name Change", table + "Orders remain valid. " * 200 + f"The ISIN stays {OLD_ISIN}.")
    assert [(change.code_old, change.name_new) for change in notice.reference_changes] == [("VLD", "Nordhaven AG")]


@pytest.mark.parametrize(("ditto", "unchanged"), [('"', "unchanged"), ("dto.", "unverändert"), ("〃", "no change")])
def test_cells_that_point_to_others(ditto, unchanged):
    table = "Product code\tProduct ISIN old\tProduct ISIN new\tUnderlying ISIN old\tUnderlying ISIN new\n"
    table += f"VLD\t{OLD_ISIN}\t{NEW_ISIN}\t{OLD_ISIN}\t{NEW_ISIN}\nVLDF\t{FUTURE_ISIN}\t{unchanged}\t{ditto}\t{ditto}"
    change = form("ISIN Change", table).reference_changes[1]
    assert (change.code_old, change.product_isin_old, change.product_isin_new) == ("VLDF", FUTURE_ISIN, FUTURE_ISIN)
    assert (change.underlying_isin_old, change.underlying_isin_new) == (OLD_ISIN, NEW_ISIN)
