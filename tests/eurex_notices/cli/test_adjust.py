import json
import subprocess
import sys

import pytest

from tests.engine.builders import SHARE, after, codes, future, notice, option, write_book
from tests.engine.command import run

MINIMAL = {"effective_date": "2024-06-03", "actions": ["split"], "terms": {"ratio": {"held": 1, "received": 1.742}}}


@pytest.fixture
def adjust(tmp_path):
    def adjust(content, *options, rows=None, encoding="utf-8"):
        path = tmp_path / "notice.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding)
        return run("adjust", path, "--book", write_book(tmp_path / "book.csv", rows or [option()]), *options)

    return adjust


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_json_may_leave_fields_out_and_use_numbers(adjust, encoding):
    content = json.dumps(MINIMAL | {"company": "Müller", "steps": None, "file": "a.pdf"}, ensure_ascii=False)
    result = json.loads(adjust(content, "--json", encoding=encoding).stdout)
    assert after(result, "strike", "contract_size", "version") == ("11.48", "174.2000", 1)
    assert codes(result) == ["products_assumed"]


def test_an_unknown_key_gets_a_warning(adjust):
    content = MINIMAL | {"steps": [{"method": "r_factor", "rfactor": "0.5"}]}
    finding = json.loads(adjust(content, "--json").stdout)["findings"][0]
    assert (finding["path"], finding["severity"]) == ("/steps/0/rfactor", "warning")
    assert "Is r_factor meant?" in finding["message"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ('{"kind": ', "not valid JSON"),
        ("{}\n{}", "more than one"),
        ("[1, 2]", "one object"),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
        ('{"kind": "notice", "kind": "other"}', "given twice"),
        ({"file": "a.pdf", "error": "truncated"}, "could not be read: truncated"),
        ({"effective_date": "03.06.2024"}, "/effective_date is '03.06.2024': write it as YYYY-MM-DD"),
        ({"steps": [{"method": "r_factor", "r_factor": "NaN"}]}, "/steps/0/r_factor"),
        ({"steps": [{"method": "r_factor", "r_factor": "1e999999999"}]}, "out of range"),
        ({"schema_version": 2}, "/schema_version"),
        ({}, "--r-factor X"),
    ],
)
def test_a_bad_notice_gets_one_line(adjust, content, cause):
    outcome = adjust(content)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (1, "", 1)
    assert cause in outcome.stderr


def test_missing_files_are_named(tmp_path):
    (tmp_path / "n.json").write_text(json.dumps(MINIMAL))
    assert "gone.pdf: the file cannot be read" in run("adjust", tmp_path / "gone.pdf", "--book", "b.csv").stderr
    assert (
        "gone.csv: the file cannot be read"
        in run("adjust", tmp_path / "n.json", "--book", tmp_path / "gone.csv").stderr
    )


def test_one_price_given_twice_is_refused(adjust):
    assert "given twice" in adjust(MINIMAL, "--price", f"{SHARE}=1", "--price", f"{SHARE}=2").stderr


def test_summary_puts_findings_first_and_keeps_text_as_text(adjust):
    event = notice(r="0.5", company="[bold]A\x1b[2J").model_dump(mode="json")
    lines = adjust(event, rows=[option(expiry="week 2"), future(), option(product="ELSE")]).stdout.splitlines()
    assert lines[0] == "[bold]A?[2J: split, effective 2024-06-03"
    assert lines[1].startswith("warning The expiry is not a date")
    assert any("20.00 -> 10.00" in line and "100 -> 200.0000" in line for line in lines)
    assert lines[-1] == "3 rows: 2 adjusted, 1 unaffected."


def test_a_large_book_is_summarised(adjust):
    stdout = adjust(notice(r="0.5").model_dump(mode="json"), rows=[option()] * 3000).stdout
    assert "3,000 rows: 3,000 adjusted." in stdout and stdout.count("\n") < 70


def test_adjusting_by_json_loads_no_reader(tmp_path):
    (tmp_path / "n.json").write_text(json.dumps(MINIMAL))
    arguments = ["adjust", tmp_path / "n.json", "--book", write_book(tmp_path / "b.csv", [option()])]
    command = [sys.executable, "-X", "importtime", "-c", "from eurex_notices.cli.main import main; main()", *arguments]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "engine.planning.plan" in loaded
    assert not loaded & {"spacy", "numpy", "pandas", "openpyxl", "sqlalchemy", "fastapi"}
