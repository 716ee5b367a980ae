"""A book from .xlsx to .xlsx, beside a plain copy through the same two libraries."""

import csv
import sys
from collections.abc import Iterator
from pathlib import Path

import benchmark_books
from benchmark_timing import Row, run, side_by_side, within
from xlsxwriter import Workbook

COPY = """import sys, python_calamine, xlsxwriter
rows = python_calamine.CalamineWorkbook.from_path(sys.argv[1]).get_sheet_by_index(0).to_python()
with xlsxwriter.Workbook(sys.argv[2], {"constant_memory": True}) as copy:
    sheet = copy.add_worksheet()
    for number, row in enumerate(rows):
        sheet.write_row(number, 0, row)"""


def write_workbook(path: Path, rows: int) -> None:
    """One event touches all its rows. Figures are stored as numbers, with prices in a format of two decimals."""
    benchmark_books.write_book(path.with_suffix(".csv"), rows, benchmark_books.CODES[:1])
    with path.with_suffix(".csv").open(newline="") as file, Workbook(path, {"strings_to_numbers": True}) as workbook:
        sheet, price = workbook.add_worksheet(), workbook.add_format({"num_format": "0.00"})
        for number, row in enumerate(csv.reader(file)):
            for column, text in enumerate(row):
                sheet.write(number, column, text, price if "." in text else None)


def measure(scratch: Path, rows: int = 100_000) -> Iterator[Row]:
    source, out = scratch / "book.xlsx", scratch / "out.xlsx"
    write_workbook(source, rows)
    event = benchmark_books.write_events(scratch / "one.json", 1)
    ours, copy = side_by_side(
        lambda: run(sys.executable, "-m", "eurex_notices", "adjust", event, "--book", source, "--out", out),
        lambda: run(sys.executable, "-c", COPY, source, out),
        rounds=3,
    )
    yield within(f"a workbook of {rows:,} rows, against a copy through calamine and XlsxWriter", ours, copy, 2.5)
