"""The commands of a page's `console` blocks, run on a copy of the samples.

`python -m tests.docs.transcript` writes their present output into the walk-through.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
WALKTHROUGH = ROOT / "docs/using/walkthrough.md"

_BLOCK = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)", re.MULTILINE)
_PROGRAM = f'eurex_notices() {{ {shlex.quote(sys.executable)} -m eurex_notices "$@"; }}\n'


def with_present_output(page):
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(ROOT / "eurex_notices/samples", Path(scratch) / "tour")
        return _BLOCK.sub(lambda block: "".join(_run(command, folder) for command in _COMMAND.findall(block[0])), page)


def _run(command, folder):
    shown = subprocess.run(
        ["sh", "-c", _PROGRAM + command.replace("eurex-notices", "eurex_notices")],
        cwd=folder,
        env={
            "PATH": os.environ["PATH"],
            "PYTHONPATH": str(ROOT),
            "PYTHONUTF8": "1",
            "PYTHONUNBUFFERED": "1",
            "COLUMNS": "80",
        },
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    ).stdout
    return "".join(f"{line.rstrip()}\n" for line in f"$ {command}\n{shown}".rstrip().splitlines())


if __name__ == "__main__":
    WALKTHROUGH.write_text(with_present_output(WALKTHROUGH.read_text("utf-8")), "utf-8")
