"""Eurex's own figures, from the documents and cases in ../shared."""

import json
from decimal import Decimal

import pytest

from eurex_notices.arrivals import parse
from eurex_notices.notice_files import notice_from_json
from tests.engine.builders import adjusted, after, delivered, option, write_book
from tests.engine.command import run
from tests.engine.corpus import CORPUS, labelled, needs_corpus

pytestmark = needs_corpus


@pytest.fixture
def adjust(tmp_path):
    def adjust(document, row, *options):
        return run("adjust", CORPUS / document, "--book", write_book(tmp_path / "book.csv", [row]), "--json", *options)

    return adjust


def test_every_published_figure_is_reproduced():
    for case in json.loads((CORPUS / "engine-cases.json").read_text("utf-8")):
        result = adjusted(notice_from_json(case["notice"]), *(row["book"] for row in case["rows"]))
        assert Decimal(result["r_factor"]) == Decimal(case.get("r_factor", result["r_factor"])), case["name"]
        for row, outcome in zip(case["rows"], result["rows"], strict=True):
            for column, published in row["published"].items():
                assert Decimal(outcome["after"][column]) == Decimal(published), (case["name"], row)


@pytest.mark.parametrize("suffix", ["txt", "pdf"])
def test_peugeot(adjust, suffix):
    result = json.loads(adjust(f"real/de-peugeot-2021-merger.{suffix}", option(product="PEU", expiry="2021-06")).stdout)
    columns = ("strike", "contract_size", "version", "underlying_isin")
    assert after(result, *columns) == ("11.48", "174.2000", 1, "NL00150001Q9")


def test_valeo(adjust):
    assert "--date" in adjust("real/de-valeo-2016-split.txt", option(product="VSA", expiry="2016-12")).stderr
    result = json.loads(
        adjust("real/de-valeo-2016-split.txt", option(product="VSA", expiry="2016-12"), "--date", "2016-06-06").stdout
    )
    assert after(result, "contract_size", "underlying_isin") == ("300.0000", "FR0013176526")


@pytest.mark.parametrize("suffix", ["txt", "pdf"])
def test_vitesco(adjust, suffix):
    result = json.loads(adjust(f"real/de-vitesco-2024-merger.{suffix}", option(product="CONB")).stdout)
    assert delivered(result) == [("DE0005439004", "100", "0"), ("DE000SHA0019", "228", "0")]


def test_vivendi(adjust):
    document, row = "real/en-vivendi-2024-spin-off.txt", option(product="VVU")
    assert "--price FR001400T0D6=X" in adjust(document, row).stderr
    result = json.loads(adjust(document, row, "--r-factor", "0.68184153").stdout)
    quantities = {part["isin"]: part["quantity"] for part in result["basket"]}
    assert quantities == dict.fromkeys(["FR0000127771", "NL0015002AH0", "FR001400TL40"], "1.466616")
    assert after(result, "product", "strike", "contract_size") == ("VVUB", "20.00", "100")


def test_a_result_supplies_its_price_and_factor(adjust):
    row = option("0.01", product="EFC")
    result = json.loads(adjust("results/colruyt-2023-special-dividend.txt", row, "--date", "2023-12-20").stdout)
    assert (result["r_factor"], *after(result, "contract_size")) == ("0.97558594", "102.5031")


def test_audit_of_the_results_as_read():
    found = {}
    for name, label, _ in labelled("results"):
        findings = parse(CORPUS / "results" / f"{name}.txt").findings
        found[name] = [item for item in findings if item.code.endswith("_mismatch") or item.code == "published_version"]
        assert {item.path.split("/")[1] for item in found[name]} <= set(label.get("may_warn", [])), name
    assert [item.alternatives for item in found["prysmian-2018-rights-issue"]] == [("1547",), ("2997",)]
    assert "regular dividend of EUR 0.16" in found["inditex-2016-special-dividend"][0].message
