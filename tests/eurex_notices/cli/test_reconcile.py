import json

import pytest
from openpyxl import load_workbook

from tests.engine.builders import dividend, option, read_csv, write_book
from tests.engine.command import run

OLD = option(account="=A", position=10)
NEW = OLD | {"strike": "19.00", "version": 1, "contract_size": "105.26"}


@pytest.fixture
def reconcile(tmp_path):
    def call(after, *options, before=OLD):
        (tmp_path / "n.json").write_text(dividend(r="0.95").model_dump_json())
        books = (write_book(tmp_path / name, [row]) for name, row in (("before.csv", before), ("after.csv", after)))
        return run("reconcile", tmp_path / "n.json", "--before", next(books), "--book", next(books), *options)

    return call


def test_the_exit_status_says_whether_there_is_a_break(reconcile):
    clean, broken = reconcile(NEW | {"position": 12}), reconcile(OLD)
    assert (clean.exit_code, broken.exit_code) == (0, 1)
    assert "1 that may be trades, 0 breaks." in clean.stdout and "still in the old series" in broken.stdout


def test_json_and_files_show_expected_beside_found(reconcile, tmp_path):
    (found,) = json.loads(reconcile(OLD, "--json", "--out", tmp_path / "d.csv").stdout)["differences"]
    assert (found["kind"], found["row"], found["account"]) == ("not_adjusted", 2, "=A")
    assert (found["expected"]["strike"], found["found"]["strike"]) == ("19.00", "20.00")
    (line,) = read_csv(tmp_path / "d.csv")
    assert (line["account"], line["contract_size_expected"], line["break"]) == ("'=A", "105.2632", "yes")
    reconcile(OLD, "--out", tmp_path / "d.xlsx")
    headings, row = load_workbook(tmp_path / "d.xlsx")["Differences"].values
    assert dict(zip(headings, row, strict=True)).items() >= {"account": "=A", "strike_found": 20}.items()


def test_errors_name_their_book_and_neither_is_overwritten(reconcile, tmp_path):
    assert "before.csv: row 2" in reconcile(NEW, before=OLD | {"strike": "x"}).stderr
    assert "after.csv: row 2" in reconcile(NEW | {"strike": "x"}).stderr
    for name in ("before.csv", "after.csv"):
        assert "never overwritten" in reconcile(NEW, "--out", tmp_path / name).stderr
    assert "--as-of 2024-06 is not a day" in reconcile(NEW, "--as-of", "2024-06").stderr
