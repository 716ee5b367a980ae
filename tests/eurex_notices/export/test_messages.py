from typing import get_args

import pytest
from lxml import etree

from engine.events.event import Event, join_events
from eurex_notices.export import ExportError, to_message, to_seev031, to_seev039
from normalize.schema import Action, Notice
from tests.engine.builders import OTHER, SHARE, dividend, notice, result_of, terms
from tests.engine.corpus import SHARED, labelled, needs_corpus

WARNING = {"code": "x", "severity": "warning", "path": "/isin", "message": "Look."}
SPLIT = notice(r="0.10000000", company="=A & <B>\x07", terms=terms(ratio="1:10"), findings=[WARNING])
REORGANISATION = notice("capital_repayment reverse_split", terms=terms(ratio="19:15", capital_repayment="0.5 GBP"))
ODD = [
    REORGANISATION,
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
    found = etree.fromstring(event if isinstance(event, bytes) else to_message(event)).iterfind(
        ".//" + "/".join("{*}" + name for name in path.split("/"))
    )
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
        (notice("rights_issue", terms=terms(subscription_price="11.65 EUR")), "RHTS", "PricVal", ["11.65 EUR"]),
        (notice("rights_issue", terms=terms(ratio="11:4")), "RHTS", "AddtlQtyForExstgScties/QtyToQty/*", ["4", "11"]),
        (REORGANISATION, "EXOF", "NewToOd/QtyToQty/*", ["15", "19"]),
        (notice("takeover", terms=terms(cash_per_share="62 EUR")), "TEND", "MndtryVlntryEvtTp/Cd", ["VOLU"]),
        (notice("takeover", new_isin=OTHER, terms=terms(ratio="5:8")), "EXOF", "SctyDtls/*/ISIN", [SHARE, OTHER]),
        (notice("reverse_split capital_repayment", sequence=2), "CAPD", "NtfctnTp", ["REPL"]),
        (notice("name_change", new_name="Neu AG"), "CHAN", "NewCpnyNm", ["Neu AG"]),
        (notice("merger"), "MRGR", "FctvDt/Dt", ["2024-06-03"]),
        (notice("delisting", event_status="postponed"), "DLST", "FctvDt/DtCd/Cd", ["UKWN"]),
    ],
)
def test_message(event, code, path, expected):
    assert (texts(event, "EvtTp/Cd"), texts(event, path)) == ([code], expected)


@pytest.mark.parametrize(
    ("event", "participation", "options"),
    [
        (notice("rights_issue", terms=terms(ratio="11:4")), "CHOS", {"EXER": "false", "LAPS": "true"}),
        (notice("takeover", terms=terms(cash_per_share="62 EUR")), "VOLU", {"CASH": "false", "NOAC": "true"}),
        (notice("takeover", terms=terms(ratio="5:8")), "VOLU", {"SECU": "false", "NOAC": "true"}),
        (notice("merger", terms=terms(ratio="5:8", cash_per_share="1 EUR")), "MAND", {"CASE": "true"}),
        (REORGANISATION, "MAND", {"CASE": "true"}),
    ],
)
def test_what_a_holder_may_choose(event, participation, options):
    assert texts(event, "MndtryVlntryEvtTp/Cd") == [participation]
    assert dict(zip(texts(event, "OptnTp/Cd"), texts(event, "DfltOptnInd"), strict=True)) == options


def test_narrative_carries_the_adjustment_and_the_warnings():
    lines = texts(SPLIT, "AddtlTxt/AddtlInf")
    assert {"steps: method=r_factor; r_factor=0.10000000", "warning /isin: Look."} <= set(lines)


def test_no_message_for_another_kind_of_document():
    with pytest.raises(ExportError):
        to_seev031(Notice(kind="other"))


FIRST = dividend(issue_date="2024-05-02")
UPDATE = dividend("2.50", sequence=2, issue_date="2024-05-20", effective_date="2024-07-01")
CANCELLATION = dividend(sequence=3, issue_date="2024-05-25", effective_date=None, event_status="cancelled")


def chain(event):
    return [*texts(event, "NtfctnTp"), *texts(event, "NtfctnId"), *texts(event, "PrvsNtfctnId/Id")]


def test_each_message_of_an_event_has_its_id_and_names_the_one_before():
    documents = [FIRST, UPDATE, result_of(UPDATE, "0.95", "50 EUR")]
    stages = [Event.of(documents[:count]) for count in (1, 2, 3)]
    assert {name for stage in stages for name in texts(stage, "CorpActnEvtId")} == {"BEISPIEL-DIV-202406"}
    assert list(map(chain, stages)) == [
        ["NEWM", "BEISPIEL-DIV-202406-1"],
        ["REPL", "BEISPIEL-DIV-202406-2", "BEISPIEL-DIV-202406-1"],
        ["REPL", "BEISPIEL-DIV-202406-R1", "BEISPIEL-DIV-202406-2"],
    ]


def test_an_update_by_itself_follows_on_by_its_number():
    assert chain(dividend(sequence=3)) == ["REPL", "BEISPIEL-DIV-202406-3", "BEISPIEL-DIV-202406-2"]


def test_two_dividends_of_a_year_are_two_events():
    events = join_events([FIRST, dividend(effective_date="2024-11-04")])
    assert [texts(event, "CorpActnEvtId") for event in events] == [["BEISPIEL-DIV-202406"], ["BEISPIEL-DIV-202411"]]


def test_a_sender_may_number_its_own_messages():
    assert chain(to_seev031(UPDATE, message_id="12-r2")) == ["NEWM", "12-r2"]
    replacement = to_seev031(FIRST, message_id="12-r4", replaces="12-r2", remarks=["Confirmed by <b>."])
    assert chain(replacement) == ["REPL", "12-r4", "12-r2"]
    assert texts(replacement, "AddtlTxt/AddtlInf")[-1] == "Confirmed by <b>."
    with pytest.raises(ExportError, match="35 characters"):
        to_seev031(FIRST, message_id="1" * 36)


def test_a_cancelled_event_is_a_cancellation_advice():
    advice = to_message(Event.of([FIRST, UPDATE, CANCELLATION]))
    assert b"seev.039.001.13" in advice
    assert texts(advice, "CxlRsnCd") + texts(advice, "CorpActnEvtId") == ["WITH", "BEISPIEL-DIV-202406"]
    assert texts(advice, "AddtlTxt") == ["Cancels notification BEISPIEL-DIV-202406-2."]


def test_a_sender_withdraws_its_own_message_as_a_processing_error():
    advice = to_seev039(FIRST, message_id="12-r3", cancels="12-r2")
    assert texts(advice, "CxlRsnCd") + texts(advice, "AddtlTxt") == [
        "PROC",
        "Message 12-r3.",
        "Cancels notification 12-r2.",
    ]


@pytest.mark.parametrize(
    ("event", "movements"),
    [
        (notice("merger", new_isin=OTHER, terms=terms(ratio="5:8")), [("DBIT", SHARE), ("CRDT", OTHER)]),
        (notice("takeover", terms=terms(cash_per_share="62 EUR")), [("DBIT", SHARE)]),
        (notice("reverse_split", new_isin=OTHER, terms=terms(ratio="10:1")), [("DBIT", SHARE), ("CRDT", OTHER)]),
        (notice("isin_change", new_isin=OTHER), [("DBIT", SHARE), ("CRDT", OTHER)]),
        (notice("bonus_issue", terms=terms(ratio="10:1")), [("CRDT", SHARE)]),
        (FIRST, []),
    ],
)
def test_a_share_that_is_replaced_is_debited(event, movements):
    sides, shares = texts(event, "SctiesMvmntDtls/CdtDbtInd"), texts(event, "SctyDtls/FinInstrmId/ISIN")
    assert list(zip(sides, shares, strict=True)) == movements
    assert texts(event, "EvtCmpltnsSts") == ["COMP"]


@pytest.mark.parametrize(
    ("event", "lack"),
    [
        (notice("special_dividend"), "special dividend"),
        (notice("special_dividend", terms=terms(special_dividend="2")), "special dividend"),
        (dividend(effective_date=None), "effective date"),
        (dividend(event_status="postponed"), "effective date"),
        (dividend(isin=None), "ISIN"),
        (notice("split", r="0.5"), "ratio"),
        (notice("rights_issue", terms=terms(ratio="2:1")), "subscription price"),
        (notice("merger", terms=terms(ratio="2:1")), "ISIN of the share received"),
        (notice("special_dividend", terms=terms(ratio="20:1")), "ISIN of the share received"),
        (notice("name_change"), "new name"),
    ],
)
def test_a_message_that_lacks_a_term_is_incomplete_and_says_which(event, lack):
    assert texts(event, "EvtCmpltnsSts") == ["INCO"]
    assert f"Incomplete: it lacks the {lack}." in texts(event, "AddtlTxt/AddtlInf")


def test_record_and_payment_dates_are_passed_on():
    event = dividend(dates=[{"role": "record", "date": "2024-06-04"}, {"role": "payment", "date": "2024-06-05"}])
    assert texts(event, "RcrdDt/Dt") + texts(event, "PmtDt/Dt") == ["2024-06-04", "2024-06-05"]


@needs_corpus
@pytest.mark.parametrize(("write", "version"), [(to_seev031, "seev.031.001.16"), (to_seev039, "seev.039.001.13")])
def test_messages_are_valid(write, version):
    schema = etree.XMLSchema(etree.parse(SHARED / f"{version}.xsd"))
    corpus = [event for folder in ("real", "forms", "announcements", "results") for *_, event in labelled(folder)]
    dated = dividend(dates=[{"role": role, "date": "2024-06-04"} for role in ("record", "payment")])
    for event in (*ODD, dated, *(event for event in corpus if event.kind != "other"), *join_events(corpus)):
        assert schema.validate(etree.fromstring(write(event))), schema.error_log
