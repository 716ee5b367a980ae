"""The accuracy that the documentation states, on the labelled corpus where there is one beside the checkout."""

import json
import shlex
import subprocess
import sys

import pytest

from tests.notices import SHARED

pytestmark = pytest.mark.skipif(not (SHARED / "score.py").exists(), reason="no corpus beside the checkout")


@pytest.mark.parametrize(
    ("folder", "form", "least_exact", "most_false_alarms"),
    [
        ("corpus", "text", 0.97, 0.16),
        ("hard/faults", "text", 1, 0.15),
        # One real notice bars exercise for a day, and a few forms warn of a sentence; no label calls for that.
        ("corpus/real", "pdf", 1, 0.34),
        ("corpus/forms", "pdf", 1, 0.16),
        ("corpus", "scan", 0.95, 0.2),
        ("corpus", "awkward", 0.95, 0.16),
        ("hard/word", "awkward", 0.94, 0.11),
    ],
)
def test_score(folder, form, least_exact, most_false_alarms):
    command = shlex.join([sys.executable, "-m", "eurex_notices"])
    arguments = [SHARED / "score.py", "-v", "--only", form, "--command", command, SHARED / folder]
    report = subprocess.check_output([sys.executable, *arguments], text=True)
    totals = json.loads(report.splitlines()[-1])
    assert totals["exact"] >= least_exact * totals["documents"], report
    assert totals["misleading"] == 0, report
    assert totals["false_alarms"] <= most_false_alarms * totals["documents"], report


def test_an_added_sentence_is_heeded():
    command = shlex.join([sys.executable, "-m", "eurex_notices"])
    arguments = [SHARED / "meanings.py", "-v", "--command", command, SHARED / "corpus/meanings.toml"]
    report = subprocess.check_output([sys.executable, *arguments, SHARED / "corpus/forms"], text=True)
    totals = json.loads(report.splitlines()[-1])
    assert (totals["overlooked"], totals["harmed"]) == (0, 0), report
    assert totals["noisy"] <= 0.05 * totals["harmless"], report
