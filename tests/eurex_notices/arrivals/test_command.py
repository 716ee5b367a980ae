import json
import os
import subprocess
import sys
from importlib.metadata import version

import pytest

from extract.errors import UnreadableFileError
from extract.layout.sheet import Sheet
from tests.engine.command import run
from tests.eurex_notices.arrivals.packing import DIVIDEND, SPLIT, mail, pdf


def lines_of(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_split_gives_each_notice_and_each_failure_a_line(tmp_path):
    (tmp_path / "a.eml").write_bytes(mail(files={"cut.pdf": pdf(SPLIT)[:500], "all.pdf": pdf(DIVIDEND, SPLIT)}))
    (tmp_path / "b.txt").write_text(SPLIT, "utf-8")
    result = run("parse", "--json", "--split", tmp_path)
    assert [(line["file"][-5:], line["part"], line.get("company") or line["error"]) for line in lines_of(result)] == [
        ("a.eml", 1, "Nordwerk AG"),
        ("a.eml", 2, "Hafenbau SE"),
        ("a.eml", 3, "the PDF is truncated: its end is missing; download or copy it again"),
        ("b.txt", 1, "Hafenbau SE"),
    ]
    assert (result.exit_code, "cut.pdf: the PDF is truncated" in result.stderr) == (1, True)
    assert all(finding["code"] != "several_notices" for finding in lines_of(result)[0]["findings"])


def test_without_split_a_file_has_one_line(tmp_path):
    (tmp_path / "all.pdf").write_bytes(pdf(DIVIDEND, SPLIT))
    [line] = lines_of(run("parse", "--json", tmp_path / "all.pdf"))
    assert (line["company"], line["findings"][0]["code"], "part" in line) == ("Nordwerk AG", "several_notices", False)


def test_explain_accounts_for_each_part_by_itself(tmp_path):
    (tmp_path / "all.pdf").write_bytes(pdf(DIVIDEND, SPLIT))
    lines = lines_of(run("parse", "--json", "--split", "--explain", tmp_path))
    isins = [[row["raw"] for row in line["explanation"]["candidates"] if row["path"] == "/isin"] for line in lines]
    assert isins == [["DE000NWK1003"], ["DE000HFB2001"]]
    assert "won: it has no rival" in " ".join(run("parse", "--explain", tmp_path).stdout.split())


def parsed_with(tmp_path, monkeypatch, read_sheets):
    monkeypatch.setattr("extract.pdf.reader.read_sheets", read_sheets)
    (tmp_path / "a.pdf").write_bytes(pdf(DIVIDEND))
    result = run("parse", "--json", tmp_path / "a.pdf")
    return result.exit_code, lines_of(result)[0].get("error")


def test_a_file_of_which_nothing_was_read_is_an_error(tmp_path, monkeypatch):
    sheets = [Sheet(595, 842), Sheet(595, 842, ocr=True, failure="OCR took too long")]
    assert parsed_with(tmp_path, monkeypatch, lambda *_: sheets) == (1, "nothing was read; page 2: OCR took too long")


def test_stray_marks_are_no_reading(tmp_path):
    (tmp_path / "a.pdf").write_bytes(pdf("| ~ ee 1 ,, rn"))
    result = run("parse", tmp_path / "a.pdf")
    assert (result.exit_code, "no page shows legible text" in result.stderr) == (1, True)


def caused_by(cause):
    error = UnreadableFileError("the image is truncated or damaged")
    error.__cause__ = cause
    return error


@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        RuntimeError("std::bad_alloc"),
        ImportError("cv2.so: failed to map segment from shared object"),
        caused_by(OSError(12, "Cannot allocate memory")),
    ],
)
def test_running_out_of_memory_is_reported_as_that(tmp_path, monkeypatch, error):
    def failing(*_):
        raise error

    status, message = parsed_with(tmp_path, monkeypatch, failing)
    assert (status, message.partition(";")[0]) == (1, "there was not enough memory to read it")


WRITE = """
import sys
from eurex_notices.cli import main
main.app = lambda: [print("Rück → 2 × Łódź … 株 \\udcfc", file=stream) for stream in (sys.stdout, sys.stderr)]
main.main()
"""
ASCII_LOCALE = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


@pytest.mark.parametrize(
    ("environment", "expected"),
    [
        ({"PYTHONIOENCODING": "cp1252"}, "Rück -> 2 × Lódz … ? ?".encode("cp1252")),
        (ASCII_LOCALE, b"Rueck -> 2 x Lodz ... ? ?"),
        ({"PYTHONIOENCODING": "utf-8"}, "Rück → 2 × Łódź … 株 ?".encode()),
    ],
)
def test_output_is_spelt_in_what_the_encoding_has(tmp_path, environment, expected):
    (tmp_path / "write.py").write_text(WRITE, "utf-8")
    done = subprocess.run([sys.executable, tmp_path / "write.py"], env=os.environ | environment, capture_output=True)
    assert (done.stdout.strip(), done.stderr.strip()) == (expected, expected)


def test_a_summary_with_an_arrow_can_be_redirected_on_windows(tmp_path):
    table = "Product code old\tProduct code new\tUnderlying ISIN old\tUnderlying ISIN new\n"
    (tmp_path / "a.txt").write_text(f"{SPLIT}\n{table}HFB\tHFB1\tDE000HFB2001\tDE000NWK1003\n", "utf-8")
    command = [sys.executable, "-m", "eurex_notices", "parse", tmp_path / "a.txt"]
    done = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True, check=True)
    assert b"HFB -> HFB1" in done.stdout


def test_version():
    assert run("--version").stdout == f"eurex-notices {version('eurex-notices')}\n"
