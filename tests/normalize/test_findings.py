"""The catalogue of findings, against the manual and against the source."""

import pytest

from normalize.findings import CATALOGUE, SECTIONS, entry_for, remedy_for
from scripts.write_findings import PAGE, page


def test_the_manual_lists_the_catalogue():
    assert PAGE.read_text(encoding="utf-8") == page(), "run scripts/write_findings.py"


def test_no_code_is_declared_twice():
    assert sorted(entry.code for entries in SECTIONS.values() for entry in entries) == sorted(CATALOGUE)


@pytest.mark.parametrize("code", ["catching_up_3", "catching_up_3_14"])
def test_numbers_may_follow_a_code(code):
    assert entry_for(code) is CATALOGUE["catching_up"]


def test_no_remedy_is_added_to_a_message_that_has_it_or_to_a_code_that_is_gone():
    remedy = CATALOGUE["total_differs"].remedy
    assert remedy_for("total_differs", "Totals differ.") == remedy
    assert remedy_for("total_differs", f"Totals differ. {remedy}") == remedy_for("long_gone", "Old.") == ""
