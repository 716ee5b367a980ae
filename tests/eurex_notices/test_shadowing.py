import os
import subprocess
import sys

import pytest

from tests.notices import ROOT


def run_beside(folder, own_file):
    (folder / own_file).parent.mkdir(exist_ok=True)
    (folder / own_file).write_text("")
    (folder / "script.py").write_text("from eurex_notices import adjust")
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    return subprocess.run([sys.executable, "script.py"], cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("own_file", ["engine.py", "extract.py", "normalize/__init__.py"])
def test_a_users_module_of_the_same_name_is_named_with_the_remedy(tmp_path, own_file):
    error = run_beside(tmp_path, own_file).stderr.splitlines()[-1]
    assert str(tmp_path / own_file) in error
    assert "Rename" in error


def test_a_plain_folder_of_that_name_hides_nothing(tmp_path):
    assert run_beside(tmp_path, "extract/notes.txt").returncode == 0
