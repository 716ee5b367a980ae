"""The causes that the engine can give, against the manual."""

import re
from pathlib import Path
from typing import get_args

from engine.comparing.causes import CauseCode

MANUAL = Path(__file__).resolve().parents[3] / "docs/using/reconciling.md"


def test_the_manual_explains_each_cause_and_no_other():
    table = MANUAL.read_text("utf-8").partition("\n| cause |")[2].partition("\n\n")[0]
    first_cells = " ".join(line.split("|")[1] for line in table.splitlines()[1:])
    assert set(re.findall(r"`(\w+)`", first_cells)) == set(get_args(CauseCode))
