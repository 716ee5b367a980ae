"""A few simulated years. `python -m tests.eurex_notices.desk.year` plays many."""

import re
from pathlib import Path

import pytest

from engine import rules
from eurex_notices.desk.day import breaks
from tests.eurex_notices.desk.year.playing import play
from tests.eurex_notices.desk.year.staff import BrokenPromiseError, Office


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    with Office(tmp_path_factory.mktemp("year")) as opened:
        yield opened


@pytest.mark.parametrize("seed", [2, 3, 5])
def test_a_year_keeps_every_promise(office, seed):
    tally = play(seed, office)
    assert tally["step: release"] and tally["faulty rows"]


def test_a_desk_that_sees_no_break_is_caught(office, monkeypatch):
    monkeypatch.setattr(breaks, "enter", lambda *_: None)
    with pytest.raises(BrokenPromiseError, match="every fault is a break"):
        play(2, office)


def test_a_desk_that_books_other_figures_is_caught(office, monkeypatch):
    monkeypatch.setattr(rules, "PAYMENT_DECIMALS", 0)
    with pytest.raises(BrokenPromiseError, match="bookings lead to the model's cash"):
        play(7, office)


def test_the_model_imports_nothing_of_the_product():
    sources = [path.read_text() for path in (Path(__file__).parent / "year" / "model").glob("*.py")]
    imported = {name for source in sources for name in re.findall(r"^\s*(?:from|import) ([\w.]+)", source, re.M)}
    foreign = {name for name in imported if not name.startswith("tests.eurex_notices.desk.year.model")}
    assert foreign == {"collections", "csv", "dataclasses", "datetime", "decimal", "io"}
