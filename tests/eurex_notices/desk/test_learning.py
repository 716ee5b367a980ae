"""What the desk learns from its reviewers, and what it then expects of the reader."""

import json

import pytest
from typer.testing import CliRunner

from eurex_notices.cli.main import app
from eurex_notices.desk.archive import confirmed_cases
from eurex_notices.desk.inbox import jobs
from eurex_notices.desk.inbox.reader import known_isins
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.review.known_products import learn_from_book
from eurex_notices.desk.review.learned_words import learned_pairs
from tests.eurex_notices.desk.support import OTHER_ISIN, act, dividend, load, other_company, put, split

LATER = {"issue_date": "2026-05-12", "effective_date": "2026-06-02"}


def products(*codes):
    return [dict(zip(("code", "type"), code.split(), strict=False)) for code in codes]


def warnings(store, notice, text=None):
    findings = load(store, put(store, notice, text=text)).content.notice.findings
    return [(finding.path, finding.message, finding.alternatives) for finding in findings if finding.severity != "info"]


def test_a_confirmed_notice_supplies_types_until_it_is_reopened(store):
    first = act(store, put(store, split()), "confirm").id
    untyped = split(products=products("NWK", "NWKF"), **LATER)
    notice = load(store, put(store, untyped)).content.notice
    assert [product.type for product in notice.products] == ["option", "future"]
    assert notice.evidence["/products/1/type"].note == "NWKF has this type in confirmed document 1"
    act(store, first, "reopen")
    assert load(store, put(store, untyped)).content.notice.products == untyped.products


def test_known_products_expose_stray_and_missed_codes(store):
    act(store, put(store, split()), "confirm")
    assert warnings(store, split(**LATER)) == []
    assert warnings(store, split(products=products("NWK option", "NWKE future"), **LATER)) == [
        ("/products/1/code", "NWKE is no known product, but NWKF is one in confirmed document 1.", ("NWKF",))
    ]
    assert "not among this share's known" in warnings(store, split(products=products("NWK option", "CET future")))[0][1]
    assert "on another share" in warnings(store, other_company(products=products("HFB option", "NWKF future")))[0][1]
    assert warnings(store, split(products=products("NWK future")))[0][::2] == ("/products/0/type", ("option",))
    assert warnings(store, split(products=products("NWK option")), "NWK and NWKF") == [
        ("/unread/0", "NWKF is a product in confirmed document 1, and not read here.", ())
    ]


def test_products_stay_known_through_a_change_of_isin_and_code(store):
    changes = [{"code_old": "NWK", "code_new": "NWB"}, {"code_old": "NWKF", "code_new": "NWKF"}]
    act(store, put(store, split(new_isin=OTHER_ISIN, reference_changes=changes)), "confirm")
    assert warnings(store, split(isin=OTHER_ISIN, products=products("NWB option", "NWKF future"), **LATER)) == []


def test_a_book_supplies_types_and_exposes_look_alikes_only(store):
    with store.write() as session:
        learn_from_book(session, [("NWK", "option"), ("NWO1", "future"), ("NWKG", "future"), ("NWK", None)])
    notice = split(products=products("NWK", "NW01 future", "NWKF future"))
    assert [warning[::2] for warning in warnings(store, notice)] == [("/products/1/code", ("NWO1",))]
    assert load(store, 1).content.notice.products[0].type == "option"


NOTICE = """Corporate Action Information
Issue Date: 2 May 2024
Effective Date: 3 June 2024
Company\tTalgrund Werke AG
ISIN\tDE000NWK1003
Options contracts on stocks\tTGW

The general meeting of Talgrund Werke AG resolved on a quibbleworth of EUR 0.80 per share.
The contracts are adjusted by the R-factor method.
"""


def read_on_desk(store, tmp_path, text):
    (tmp_path / "notice.txt").write_text(text)
    with store.read() as session:
        notice = jobs.read(tmp_path / "notice.txt", known_isins(session), False, learned_pairs(session)).notice
    return put(store, notice, text=text)


def confirm_as_it_is(api, document_id):
    detail = api.get(f"/documents/{document_id}").json()
    keys = [finding["key"] for finding in detail["findings"] if finding["severity"] == "warning"]
    answer = api.post(f"/documents/{document_id}/confirm", json={"revision": detail["revision"], "acknowledge": keys})
    assert answer.status_code == 200, answer.text


def regress(store, tmp_path):
    """The exit status and output, which the desk and its export must agree on."""
    export, home = str(tmp_path / f"export-{len(list(tmp_path.iterdir()))}"), str(store.home.root)
    commands = ["export-archive", export, "--home", home], ["regress", export], ["regress", "--home", home]
    _, exported, direct = (CliRunner().invoke(app, command) for command in commands)
    assert (exported.exit_code, exported.stdout) == (direct.exit_code, direct.stdout)
    return direct.exit_code, direct.stdout


def test_remembered_words_are_read_listed_and_removed(api, store, tmp_path):
    for concept in ("action.capital_repayment", "amount.capital_repayment"):
        assert api.post("/words", json={"concept": concept, "phrase": " “Quibbleworth”, "}).status_code == 201
    document_id = read_on_desk(store, tmp_path, NOTICE)
    notice = load(store, document_id).content.notice
    assert (notice.actions, str(notice.terms.capital_repayment.amount)) == (("capital_repayment",), "0.80")
    confirm_as_it_is(api, document_id)
    assert regress(store, tmp_path)[0] == 0

    listed = api.get("/words").json()
    assert [(words["phrase"], words["added_by"]) for words in listed] == [("Quibbleworth", "robot")] * 2
    assert [api.delete(f"/words/{words['id']}").status_code for words in listed * 2] == [204, 204, 404, 404]
    assert "/actions: expected" in regress(store, tmp_path)[1]


@pytest.mark.parametrize(
    ("concept", "phrase", "cause"),
    [
        ("action.holiday", "rest", "Words can stand for"),
        ("action.split", "EUR 0.80", "no digits"),
        ("action.split", "a", "3 letters"),
        ("action.merger", "QUIBBLE", "remembered already"),
        ("action.merger", "general  meeting", "stands in 3 confirmed notices"),
    ],
)
def test_words_that_would_spoil_readings_are_refused(api, store, concept, phrase, cause):
    for year in (2023, 2025, 2026):
        act(store, put(store, split(issue_date=None, effective_date=f"{year}-06-02"), text=NOTICE), "confirm")
    api.post("/words", json={"concept": "action.split", "phrase": "quibble"})
    assert cause in api.post("/words", json={"concept": concept, "phrase": phrase}).json()["detail"]


SPLIT = NOTICE.replace("a quibbleworth of EUR 0.80 per share", "a stock split at a ratio of 1:4 for EUR 0.80 in fees")


@pytest.mark.parametrize(
    ("edit", "is_regression"),
    [
        (Edit("replace", "/terms/closing_price", "61.20 EUR"), False),
        (Edit("add", "/products/0", {"code": "TGWF", "type": "future"}), False),
        (Edit("add", "/steps/0/basket/components/-", {"isin": OTHER_ISIN, "quantity": "0.7"}), False),
        (Edit("replace", "/effective_date", "2024-06-04", outside=True), False),
        (Edit("replace", "/effective_date", "2024-06-04"), True),
        (Edit("replace", "/terms/cash_per_share", "0.8 EUR"), True),
        (Edit("remove", "/products/0/type"), True),
    ],
)
def test_only_what_the_document_gives_is_expected_of_the_reader(api, store, tmp_path, edit, is_regression):
    document_id = read_on_desk(store, tmp_path, SPLIT)
    act(store, document_id, "correct", [edit])
    confirm_as_it_is(api, document_id)
    assert regress(store, tmp_path)[0] == is_regression


def test_an_isin_that_another_notice_repaired_is_no_regression(api, store, tmp_path):
    for text in (SPLIT, SPLIT.replace("2024", "2026").replace("NWK1003", "NWK103")):
        confirm_as_it_is(api, read_on_desk(store, tmp_path, text))
    assert [case.expected.get("known_isins") for case in confirmed_cases(store.home.root)] == [None, ["DE000NWK1003"]]
    assert regress(store, tmp_path)[0] == 0
    act(store, 1, "reopen")
    assert "/isin: expected" in regress(store, tmp_path)[1]


def test_a_suggested_date_and_a_known_type_count_as_supplied(api, store):
    act(store, put(store, split()), "confirm")
    result = dividend(kind="result", effective_date=None, page_date="2025-06-02", products=products("NWK"))
    document_id = put(store, result, text="2 June 2025 NWK")
    act(store, document_id, "correct", [Edit("replace", "/effective_date", "2025-06-02")])
    confirm_as_it_is(api, document_id)
    expected = confirmed_cases(store.home.root)[1].expected
    assert json.loads(json.dumps(expected))["supplied"] == {"/effective_date": None, "/products/0/type": None}
    assert expected["effective_date"] == "2025-06-02"
