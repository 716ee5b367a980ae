import csv
import io
from typing import get_args

import pytest
from lxml import etree
from openpyxl import load_workbook

from eurex_notices.export import ExportError, to_csv, to_seev031, to_xlsx
from normalize.schema import Action, Notice
from tests.engine.builders import OTHER, SHARE, notice, terms
from tests.engine.command import run
from tests.engine.corpus import SHARED, labelled, needs_corpus

WARNING = {"code": "x", "severity": "warning", "path": "/isin", "message": "Look."}
SPLIT = notice(r="0.10000000", company="=A & <B>\x07", terms=terms(ratio="1:10"), findings=[WARNING])
ODD = [
    SPLIT,
    Notice(),
    notice("takeover", isin="short", new_name="N" * 400, terms=terms(ratio="1:1e30", cash_per_share="-1 eur")),
    notice("special_dividend", event_status="cancelled", terms=terms(special_dividend="0.123456789012345678 GBX")),
    *(
        notice(action, terms=terms(ratio="2:1", special_dividend="1 EUR", subscription_price="3 GBX"))
        for action in get_args(Action)
    ),
]


def texts(event, path):
    found = etree.fromstring(to_seev031(event)).iterfind(".//" + "/".join("{*}" + name for name in path.split("/")))
    return [" ".join([node.text, *node.attrib.values()]) for node in found]


@pytest.mark.parametrize(
    ("event", "code", "path", "expected"),
    [
        (SPLIT, "SPLF", "NewToOd/QtyToQty/*", ["10", "1"]),
        (SPLIT, "SPLF", "UndrlygScty/FinInstrmId/*", [SHARE, "=A & <B>\ufffd"]),
        (notice("bonus_issue", terms=terms(ratio="10:1")), "BONU", "AddtlQtyForExstgScties/QtyToQty/*", ["1", "10"]),
        (
            notice("special_dividend", terms=terms(special_dividend="42.5 GBX")),
            "DVCA",
            "GrssDstrbtnRate/Amt",
            ["0.425 GBP"],
        ),
        (notice("rights_issue", terms=terms(subscription_price="11.65 EUR")), "RHDI", "PricVal", ["11.65 EUR"]),
        (notice("takeover", terms=terms(cash_per_share="62 EUR")), "TEND", "MndtryVlntryEvtTp/Cd", ["VOLU"]),
        (notice("takeover", new_isin=OTHER, terms=terms(ratio="5:8")), "EXOF", "SctyDtls/FinInstrmId/ISIN", [OTHER]),
        (notice("reverse_split capital_repayment", sequence=2), "CAPD", "NtfctnTp", ["REPL"]),
        (notice("name_change", new_name="Neu AG"), "CHAN", "NewCpnyNm", ["Neu AG"]),
        (notice("merger"), "MRGR", "FctvDt/Dt", ["2024-06-03"]),
        (notice("delisting", event_status="postponed"), "DLST", "FctvDt/DtCd/Cd", ["UKWN"]),
    ],
)
def test_message(event, code, path, expected):
    assert (texts(event, "EvtTp/Cd"), texts(event, path)) == ([code], expected)


def test_narrative_carries_the_adjustment_and_the_warnings():
    lines = texts(SPLIT, "AddtlTxt/AddtlInf")
    assert {"steps: method=r_factor; r_factor=0.10000000", "warning /isin: Look."} <= set(lines)


def test_no_message_for_another_kind_of_document():
    with pytest.raises(ExportError):
        to_seev031(Notice(kind="other"))


@needs_corpus
def test_messages_are_valid():
    schema = etree.XMLSchema(etree.parse(SHARED / "seev.031.001.16.xsd"))
    corpus = [event for folder in ("real", "forms", "announcements", "results") for *_, event in labelled(folder)]
    for event in ODD + corpus:
        assert schema.validate(etree.fromstring(to_seev031(event))), schema.error_log


def test_csv():
    rows = list(csv.reader(io.StringIO(to_csv(SPLIT).decode("utf-8-sig"))))
    for row in (
        ["/isin", SHARE, "warning: Look."],
        ["/steps/0/r_factor", "0.10000000", ""],
        ["/company", "'=A & <B>\x07", ""],
    ):
        assert row in rows


def test_workbook():
    event = SPLIT.model_copy(
        update={"published": notice(published={"strikes": [{"before": "200", "after": "20"}]}).published}
    )
    workbook = load_workbook(io.BytesIO(to_xlsx(event)))
    assert workbook.sheetnames == ["Notice", "Findings", "Products", "Published strikes"]
    cells = {field.value: value for field, value in workbook["Notice"].rows}
    assert (cells["/steps/0/r_factor"].value, cells["/steps/0/r_factor"].number_format) == (0.1, "0.00000000")
    assert cells["/company"].data_type == "s"
    assert list(workbook["Published strikes"].values)[1] == (None, 200, None, 20, None)


def test_command(tmp_path):
    source = tmp_path / "notice.json"
    source.write_text(SPLIT.model_dump_json())
    outcome = run("export", source, "--out", tmp_path / "event.xml")
    assert (tmp_path / "event.xml").read_bytes() == to_seev031(SPLIT)
    assert outcome.stderr == "warning /isin: Look.\n"
    assert run("export", source).stdout_bytes == to_csv(SPLIT)
    assert "never overwritten" in run("export", source, "--out", source, "--format", "csv").stderr
    assert "must end in" in run("export", source, "--out", tmp_path / "event.pdf").stderr
