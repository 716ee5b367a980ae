"""The standing book: uploaded, set from the shell, or dropped into its folder."""

import io
import json
import os
from unittest.mock import Mock

import pytest
from openpyxl import Workbook

from eurex_notices.desk.day.service import DayService
from eurex_notices.desk.inbox.folder import InboxFolder
from tests.eurex_notices.desk.day_support import BOOK, EXPIRY, HEADER, OTHER, TODAY, TOMORROW, on, split, strikes
from tests.eurex_notices.desk.support import QUICK, other_company, put

ODD = BOOK.replace("product", "Papier").replace("strike", "Spalte F")
COLUMNS = {"column:product": "Papier", "column:strike": "Spalte F"}


def versions(day):
    return [
        (version["file"], version["rows"], bool(version["problem"]))
        for version in day.client.get("/book/versions").json()
    ]


def test_the_mapping_is_remembered_across_books_and_releases(day):
    assert day.give(ODD).status_code == 422
    assert day.give(ODD, **COLUMNS).json()["columns"]["strike"] == "Spalte F"
    day.release(day.confirmed(split()))
    assert day.released(1)[0]["Spalte F"] == "20.00"
    assert day.give(ODD.replace("-2", "-4"), "next.csv").json()["options"] == COLUMNS
    assert versions(day) == [("next.csv", 3, False), ("release-000001.csv", 3, False), ("book.csv", 3, False)]
    assert day.client.get("/book/versions/1/download").text == ODD


def test_a_book_of_another_layout_drops_the_mapping_and_says_so(day):
    day.give(ODD, **COLUMNS)
    version = day.give(BOOK).json()
    assert (version["options"], "did not fit" in version["remarks"][0]) == ({}, True)


def test_a_question_about_a_column_is_answered_without_another_upload(day):
    day.give(BOOK.replace("strike", "Strike neu"))
    day.confirmed(split())
    assert day.event(1)["next_step"].startswith("Is the book's column 'Strike neu' its strike?")
    day.client.patch("/book", json={"options": {"column:strike": "Strike neu"}}).raise_for_status()
    assert day.event(1)["state"] == "ready"


def test_a_dash_says_that_the_book_has_no_such_column(day):
    assert "version" not in day.give(**{"column:version": "-"}).json()["columns"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("just,some\nwords,here\n", {}),
        (HEADER, {}),
        (BOOK, {"colour": "red"}),
        (BOOK, {"product_list": "../desk.sqlite"}),
    ],
)
def test_a_refused_book_leaves_the_standing_one(day, text, options):
    day.give()
    assert day.give(text, "bad.csv", **options).json()["code"] == "invalid"
    assert versions(day) == [("book.csv", 3, False)]


def test_a_book_that_has_shrunk_by_half_is_remarked_on(day):
    day.give()
    assert "the book before it had 3" in day.give(HEADER + OTHER).json()["remarks"][0]


def german_csv():
    return BOOK.replace(",", ";").replace(".", ",").replace("A;", "Kö;").encode("cp1252")


def workbook():
    book, file = Workbook(), io.BytesIO()
    book.active.title = "Positions"
    for line in BOOK.splitlines():
        book.active.append([float(cell) if cell.endswith(".00") else cell for cell in line.split(",")])
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (german_csv, {"encoding": "cp1252", "decimal_mark": ","}),
        (workbook, {"sheet": "Positions", "decimal_mark": ","}),
    ],
)
def test_a_released_book_is_read_as_we_wrote_it_and_the_next_nightly_one_as_before(day, make, options):
    day.give(make(), **options).raise_for_status()
    day.release(day.confirmed(split()))
    second = day.event(day.confirmed(on(TOMORROW, other_company)))
    assert second["effect"]["preview"][0]["after"]["strike"] == "4.00"
    assert day.give(make()).json()["options"] == options


def test_the_folder_takes_books_oldest_first_and_sets_aside_what_is_none(day, desk, home, browser_client):
    for age, (name, text) in enumerate((("a.csv", "no book"), ("b.csv", BOOK), ("c.csv", HEADER + OTHER))):
        (home.books / name).write_text(text)
        os.utime(home.books / name, (1000 - age, 1000 - age))
    desk.day.run_once()
    assert versions(day) == [("a.csv", 0, True), ("b.csv", 3, False), ("c.csv", 1, False)]
    assert (list(home.books.iterdir()), len(strikes(day.standing()))) == ([], 2)
    assert "The book a.csv was set aside" in browser_client.get("/").text
    assert day.client.get("/book/versions/3/download").text == "no book"


def test_a_book_that_could_not_leave_the_folder_is_not_taken_again_after_a_restart(day, desk, store, monkeypatch):
    (store.home.books / "night.csv").write_text(BOOK)
    with monkeypatch.context() as locked:
        locked.setattr(InboxFolder, "remove", Mock(side_effect=PermissionError(13, "Permission denied")))
        desk.day.run_once()
    assert desk.problems() == ["night.csv stays in the book folder. Permission denied"]
    day.release(day.confirmed(split()))
    DayService(store, desk.adjuster, QUICK.patience).run_once()
    assert [name for name, *_ in versions(day)] == ["release-000001.csv", "night.csv"]
    assert list(store.home.books.iterdir()) == []


def test_a_book_folder_that_is_gone_is_reported(desk, home):
    home.books.rmdir()
    desk.day.run_once()
    assert "cannot be reached" in desk.problems()[0]


def test_book_set_due_and_the_api_agree(run, day, store, tmp_path):
    (tmp_path / "odd.csv").write_text(ODD)
    put(store, split())
    assert "no standing book" in run("due").stderr
    done = run("book", "set", tmp_path / "odd.csv", "--column", "product=Papier", "--column", "strike=Spalte F")
    assert (done.exit_code, done.stdout, "strike = Spalte F" in done.stderr) == (0, "", True)
    day.confirmed(on(TOMORROW, other_company))
    lines = [json.loads(line) for line in run("due", "--json", "--today", TODAY).stdout.splitlines()]
    assert ([(line["rows"], line["state"]) for line in lines], lines) == ([(2, "review"), (1, "ready")], day.due())
    assert run("due", "--today", "2999-01-01").stdout.count("overdue") == 2

    (store.home.books / "night.csv").write_text(ODD.replace("NWKF", "ZZZF"))
    assert "night.csv: the standing book" in run("ingest", "--workers", "1").stderr
    assert [line.split()[-1] for line in run("book", "list").stdout.splitlines()] == ["night.csv", "odd.csv"]
    assert day.due()[0]["rows"] == 1


def test_a_product_list_is_remembered(run, day, tmp_path):
    (tmp_path / "bare.csv").write_text(f"product,expiry,call_put,strike,position\nNWK,{EXPIRY},C,60.00,5\n")
    (tmp_path / "products.csv").write_text("product,type,version,contract_size\nNWK,option,0,50\n")
    assert run("book", "set", tmp_path / "bare.csv", "--product-list", tmp_path / "products.csv").exit_code == 0
    day.give((tmp_path / "bare.csv").read_text())
    assert day.event(day.confirmed(split()))["effect"]["preview"][0]["after"]["contract_size"] == "150.0000"


def test_mistakes_with_a_book_get_one_line(run, jobs_in_process, tmp_path):
    (tmp_path / "book.csv").write_text(BOOK)
    for arguments, cause in (
        (["book", "set", tmp_path / "none.csv"], "No such file"),
        (["book", "set", tmp_path / "book.csv", "--column", "strike"], "NAME=HEADING"),
        (["book", "set", tmp_path / "book.csv", "--column", "strike=A", "--column", "strike=B"], "each name once"),
        (["book", "set", tmp_path / "book.csv", "--column", "strike=Basis"], "Basis"),
        (["book", "settled", "2999-01-01"], "still ahead"),
        (["ingest", "--books", tmp_path], "keep it apart"),
        (["serve", "--trust-proxy", "proxy"], "IP address"),
        (["serve", "--trust-proxy", "127.0.0.1/8"], "host bits"),
    ):
        done = run(*arguments)
        assert (done.exit_code, done.stderr.count("\n"), cause in done.stderr) == (1, 1, True), done.stderr


@pytest.mark.parametrize("option", [["--decimal", "comma"], ["--decimal-mark", ","]])
def test_the_decimal_mark_is_given_as_for_adjust_or_as_itself(run, day, tmp_path, option):
    (tmp_path / "book.csv").write_bytes(german_csv())
    assert run("book", "set", tmp_path / "book.csv", *option).exit_code == 0
    assert day.client.get("/book/versions").json()[0]["options"] == {"decimal_mark": ","}
