"""Writes the manual's list of findings from the catalogue: python scripts/write_findings.py"""

import re
from pathlib import Path

from normalize.findings import SECTIONS
from normalize.findings.entry import Entry

PAGE = Path(__file__).parents[1] / "docs/using/findings.md"

_HEAD = """\
# Findings

<!-- Written by scripts/write_findings.py from normalize/findings. Make changes there. -->

A finding is something that the product has to say about a document, an event or a book. The desk shows what to do
beside each warning and error. In the terminal, add `--remedies` to `parse`, `adjust` or `reconcile`, or look up a code
from their JSON with `eurex-notices findings CODE`.

| severity | means | and |
|---|---|---|
| `error` | a value cannot be right | the document can be neither confirmed nor applied until it is corrected |
| `warning` | someone must look | the desk asks you to correct or acknowledge it; `adjust --strict` refuses |
| `info` | a sure repair, or a remark | nothing needs doing |

Some codes are a warning in one case and a remark in another. To correct a value without the desk, save the output of
`parse --json`, edit it, and give that file to `adjust`. At the desk, options such as `--date` are an event's inputs.
"""
_CODE = re.compile(r"`[^`]*`|--[a-z-]*[a-z](?: (?:[a-z_]+=)?[A-Z][A-Z@=+]*\b| [a-z_]+=)?")


def page() -> str:
    tables = (
        f"\n## {title}\n\n| code | means | what to do |\n|---|---|---|\n{''.join(map(_row, sorted(entries)))}"
        for title, entries in SECTIONS.items()
    )
    return _HEAD + "".join(tables)


def _row(entry: Entry) -> str:
    remedy = _CODE.sub(lambda code: f"`{code[0].strip('`')}`", entry.remedy) or "Nothing."
    at_desk = f" **At the desk:** {entry.at_desk}" if entry.at_desk else ""
    return f"| `{entry.code}` | {entry.meaning} | {remedy}{at_desk} |\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
