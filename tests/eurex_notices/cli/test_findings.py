import json
import re

from typer.main import get_command
from typer.testing import CliRunner

from eurex_notices.cli.main import app
from normalize.findings import CATALOGUE
from tests.engine.builders import option, write_book
from tests.notices import form_text


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def said(*arguments):
    return " ".join(run(*arguments).output.split())


def test_a_code_is_looked_up_and_a_slip_gets_a_hint():
    entry = CATALOGUE["weekend"]
    assert said("findings", "weekend") == f"weekend {entry.meaning} What to do: {entry.remedy}"
    assert said("findings").count("What to do:") == len(CATALOGUE)
    slip = run("findings", "weekends")
    assert (slip.exit_code, slip.stdout) == (1, "")
    assert "Did you mean weekend?" in slip.stderr


def test_parse_gives_remedies_only_when_asked_and_never_in_json(tmp_path):
    path = tmp_path / "notice.txt"
    path.write_text(form_text("Stock Split", "The shares are split."), "utf-8")
    assert CATALOGUE["missing"].remedy in said("parse", path, "--remedies")
    assert CATALOGUE["missing"].remedy not in said("parse", path)
    assert run("parse", path, "--json", "--remedies").stdout == run("parse", path, "--json").stdout


def test_adjust_and_reconcile_give_remedies_only_when_asked(tmp_path):
    notice, book = tmp_path / "notice.json", write_book(tmp_path / "book.csv", [option()])
    notice.write_text(json.dumps({"actions": ["split"], "terms": {"ratio": {"held": 1, "received": 2}}}))
    on_a_sunday = (notice, "--book", book, "--date", "2024-06-02")
    for command in (("adjust", *on_a_sunday), ("reconcile", *on_a_sunday, "--before", book)):
        assert CATALOGUE["date_doubted"].remedy in said(*command, "--remedies")
        assert CATALOGUE["date_doubted"].remedy not in said(*command)
        assert run(*command, "--json", "--remedies").stdout == run(*command, "--json").stdout


def test_remedies_name_only_options_that_exist():
    commands = get_command(app).commands.values()
    options = {name for command in commands for parameter in command.params for name in parameter.opts}
    named = {name for entry in CATALOGUE.values() for name in re.findall(r"--[a-z-]+", entry.remedy)}
    assert named and named <= options
