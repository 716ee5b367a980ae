"""Books past a limit are refused, and large ones adjusted, in a process with capped memory and processor time."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

from eurex_notices.adjusting import adjust
from eurex_notices.books import BookError, limits, read_book
from tests.engine.builders import notice

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
HEADER = b"product,strike,contract_size\n"
SHEET = "xl/worksheets/sheet1.xml"
CAPPED = """
import os, resource
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_DATA, ({megabytes} * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from eurex_notices.cli.main import main
main()
"""


def adjust_capped(path, megabytes=250):
    path.with_name("notice.json").write_text(notice(r="0.5").model_dump_json())
    command = [sys.executable, "-c", CAPPED.format(megabytes=megabytes), "adjust", "notice.json", "--book", path.name]
    return subprocess.run([*command, "--out", "out.csv"], cwd=path.parent, capture_output=True, text=True, check=False)


def sparse(path, start, size):
    with path.open("wb") as file:
        file.write(start)
        file.truncate(size)


def workbook_with(path, part, pieces):
    Workbook().save(path.with_name("empty.xlsx"))
    with (
        zipfile.ZipFile(path.with_name("empty.xlsx")) as empty,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for name in set(empty.namelist()) - {part}:
            archive.writestr(name, empty.read(name))
        with archive.open(part, "w") as content:
            content.writelines(pieces)


def sheet(*rows, prologue=b""):
    start = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>'
    heading = b'<row r="1"><c t="inlineStr"><is><t>product</t></is></c></row>'
    return [prologue, start, heading, *rows, b"</sheetData></worksheet>"]


ENTITIES = b"".join(b'<!ENTITY e%d "%s">' % (n + 1, b"&e%d;" % n * 10) for n in range(10))
TOO_LARGE = {
    "CSV bytes": (lambda path: sparse(path, HEADER, limits.MAX_CSV_BYTES + 1), "500 MB"),
    "CSV rows": (lambda path: path.write_bytes(HEADER + b"A\n" * (limits.MAX_CSV_ROWS + 100)), "5,000,000 rows"),
    "line": (lambda path: path.write_bytes(HEADER + b"," * 30_000_000), "line is longer"),
    "columns": (lambda path: path.write_bytes(b"product" + b",x" * 5000 + b"\n"), "250 columns"),
    "XLSX bytes": (lambda path: sparse(path, b"PK\x03\x04", limits.MAX_XLSX_BYTES + 1), "50 MB"),
    "unpacked": (lambda path: workbook_with(path, SHEET, [b" " * 10**6] * 201), "unpacks to more"),
    "styles": (lambda path: workbook_with(path, "xl/styles.xml", [b" " * 10**6] * 21), "unpacks to more"),
    "XLSX rows": (
        lambda path: workbook_with(path, SHEET, sheet(b"<row><c><v>1</v></c></row>" * 300_000)),
        "200,000 rows",
    ),
    "far row": (
        lambda path: workbook_with(path, SHEET, sheet(b'<row r="2000000000"><c><v>1</v></c></row>')),
        "200,000 rows",
    ),
    "cells": (lambda path: workbook_with(path, SHEET, sheet(b"<row>" + b"<c/>" * 5_000_000 + b"</row>")), "cells"),
    "wide rows": (
        lambda path: workbook_with(
            path, SHEET, sheet(*(b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (n, n) for n in range(2, 9000)))
        ),
        "cells",
    ),
    "entities": (
        lambda path: workbook_with(
            path,
            SHEET,
            sheet(b"<row><c><v>&e10;</v></c></row>", prologue=b'<!DOCTYPE a [<!ENTITY e0 "1">' + ENTITIES + b"]>"),
        ),
        "damaged",
    ),
}


@pytest.mark.parametrize("kind", TOO_LARGE)
def test_past_a_limit(tmp_path, kind):
    make, cause = TOO_LARGE[kind]
    make(tmp_path / "book")
    outcome = adjust_capped(tmp_path / "book")
    assert (outcome.returncode, outcome.stderr.count("\n")) == (1, 1), outcome.stderr
    assert cause in outcome.stderr


def test_a_book_larger_than_the_memory_allowed_streams(tmp_path):
    rows = (b"OPT,%d.00,100,%s\n" % (10 + number % 500, b"x" * 1000) for number in range(110_000))
    with (tmp_path / "book").open("wb") as file:
        file.writelines([HEADER.replace(b"\n", b",note\n"), *rows])
    outcome = adjust_capped(tmp_path / "book", megabytes=100)
    assert "110,000 adjusted" in outcome.stdout, outcome.stderr
    with (tmp_path / "out.csv").open("rb") as file:
        assert sum(b",200.0000," in line for line in file) == 110_000


def test_a_large_book_that_changes_between_passes_is_refused(tmp_path):
    path = tmp_path / "book.csv"
    path.write_bytes(HEADER + (b"ELSE," + b"x" * 9000 + b",1\n") * 1000)
    adjustment = adjust(notice(r="0.5"), read_book(path))
    path.write_bytes(HEADER)
    with pytest.raises(BookError, match="changed"):
        adjustment.to_json()


def test_damaged_books_give_a_result_or_an_error():
    command = [sys.executable, "-m", "tests.eurex_notices.books.mutating", "70"]
    outcome = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stderr
    assert "adjusted" in outcome.stdout and "refused" in outcome.stdout
