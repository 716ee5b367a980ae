"""The catalogue of findings, against the manual and against the source."""

import pytest

from normalize.findings import CATALOGUE, SECTIONS, entry_for, remedy_for
from scripts.write_findings import PAGE, page
from tests.normalize.emitted_codes import codes_in, emitted


def test_the_manual_lists_the_catalogue():
    assert PAGE.read_text(encoding="utf-8") == page(), "run scripts/write_findings.py"


def test_every_code_that_the_source_gives_is_declared():
    assert sorted(emitted().keys() - CATALOGUE.keys()) == [], "declare them in normalize/findings"


def test_every_declared_code_can_arise():
    assert sorted(CATALOGUE.keys() - emitted().keys()) == []


def test_whatever_can_be_a_warning_or_an_error_has_a_remedy():
    assert [code for code, is_grave in emitted().items() if is_grave and not entry_for(code).remedy] == []


def test_the_scan_follows_a_code_through_helpers_and_stops_at_one_that_it_cannot_follow():
    helper = "def tell(path, code):\n    return Finding(code=code, severity='warning')"
    caller = "def check(x):\n    notes.tell('/', 'odd' if x else 'even')"
    assert dict(codes_in({"helper": helper, "caller": caller})) == {"odd": True, "even": True}
    with pytest.raises(AssertionError, match="as a literal"):
        list(codes_in({"helper": helper, "caller": "tell('/', f'odd_{x}')"}))


def test_no_code_is_declared_twice():
    assert sorted(entry.code for entries in SECTIONS.values() for entry in entries) == sorted(CATALOGUE)


@pytest.mark.parametrize("code", ["catching_up_3", "catching_up_3_14"])
def test_numbers_may_follow_a_code(code):
    assert entry_for(code) is CATALOGUE["catching_up"]


def test_no_remedy_is_added_to_a_message_that_has_it_or_to_a_code_that_is_gone():
    remedy = CATALOGUE["total_differs"].remedy
    assert remedy_for("total_differs", "Totals differ.") == remedy
    assert remedy_for("total_differs", f"Totals differ. {remedy}") == remedy_for("long_gone", "Old.") == ""
