"""The accuracy that the documentation states, on the labelled corpus where there is one beside the checkout."""

import json
import shlex
import subprocess
import sys

import pytest

from tests.reading.notices import SHARED

pytestmark = pytest.mark.skipif(not (SHARED / "score.py").exists(), reason="no corpus beside the checkout")


@pytest.mark.parametrize(
    ("folder", "form", "least_right", "most_false_alarms"),
    [
        ("real", "text", 100, 0),
        ("real", "pdf", 100, 0),
        ("forms", "text", 99.5, 0.05),
        ("forms", "pdf", 99.5, 0.05),
        ("results", "text", 98, 0),
        ("announcements", "text", 95, 0.15),
        ("", "scan", 98.5, 0.15),
        ("", "awkward", 98.5, 0.15),
    ],
)
def test_score(folder, form, least_right, most_false_alarms):
    command = shlex.join([sys.executable, "-m", "eurex_notices"])
    arguments = [SHARED / "score.py", "-v", "--only", form, "--command", command, SHARED / "corpus" / folder]
    report = subprocess.check_output([sys.executable, *arguments], text=True)
    totals = json.loads(report.splitlines()[-1])
    assert totals["right_percent"] >= least_right, report
    assert totals["silent"] == 0, report
    assert totals["false_alarms"] <= most_false_alarms * totals["documents"], report
