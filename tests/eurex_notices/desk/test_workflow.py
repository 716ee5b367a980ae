import json

import pytest

from eurex_notices.desk import outbox
from eurex_notices.desk.errors import InvalidInputError, RefusedError, StaleError
from eurex_notices.desk.review.concerns import concerns_of
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.review.workflow import Review
from eurex_notices.desk.store.records import history_of, set_four_eyes
from tests.eurex_notices.desk.support import ISIN, act, dividend, doubt, load, put, read_as, split

RENAME = [Edit("replace", "/company", "Nordwerk SE")]


def keys(store, document_id):
    return [concern.key for concern in concerns_of(load(store, document_id).content, []) if concern.is_open]


def test_checks_run_again_after_a_correction_and_an_error_blocks(store):
    document_id = put(store, split())
    wrong_check_digit = ISIN[:-1] + str((int(ISIN[-1]) + 1) % 10)
    assert act(store, document_id, "correct", [Edit("replace", "/isin", wrong_check_digit)]).errors == 1
    with pytest.raises(RefusedError, match="Correct the error"):
        act(store, document_id, "confirm")
    with pytest.raises(InvalidInputError):
        act(store, document_id, "acknowledge", keys(store, document_id))
    act(store, document_id, "correct", [Edit("replace", "/isin", ISIN)])
    assert act(store, document_id, "confirm").status == "confirmed"


def test_a_warning_must_be_acknowledged(store):
    document_id = put(store, split(findings=[doubt("/company"), doubt("/isin", "info")]))
    with pytest.raises(RefusedError, match="Acknowledge"):
        act(store, document_id, "confirm")
    act(store, document_id, "acknowledge", keys(store, document_id))
    assert act(store, document_id, "confirm").status == "confirmed"


def test_an_acknowledgement_holds_only_for_the_value_that_was_seen(store):
    document_id = put(store, split(findings=[doubt("/products")]))
    assert act(store, document_id, "acknowledge", keys(store, document_id)).warnings == 0
    assert act(store, document_id, "correct", RENAME).warnings == 0
    assert act(store, document_id, "correct", [Edit("replace", "/products/1/code", "NWKG")]).warnings == 1


def test_a_printed_r_factor_is_never_offered_a_computed_one(api, store):
    document_id = put(store, split(findings=[doubt("/isin", alternatives=[ISIN])]))
    act(store, document_id, "correct", [Edit("replace", "/steps/0/r_factor", "0.4")])
    offered = {
        found["path"]: found["alternatives"] for found in api.get(f"/documents/{document_id}").json()["findings"]
    }
    assert (offered["/steps/0/r_factor"], offered["/isin"]) == ([], [ISIN])


def test_a_value_that_is_put_back_has_its_evidence_and_doubts_again(store):
    evidence = {"/company": {"raw": "Nordwerk AG", "span": (0, 11)}, "/products/0/code": {"raw": "NWK"}}
    notice = split(evidence=evidence, findings=[doubt("/company"), doubt("/products/0/code")])
    document_id = put(store, notice, text="Nordwerk AG or Südwerk AG")
    edits = [Edit("replace", "/company", "Südwerk AG", span=(15, 25)), Edit("remove", "/products/0")]
    assert act(store, document_id, "correct", edits).warnings == 0
    undoing = [
        Edit("replace", "/company", "Nordwerk AG"),
        Edit("add", "/products/0", {"code": "NWK", "type": "option"}),
    ]
    assert act(store, document_id, "correct", undoing).content.notice == notice


def test_a_stale_edit_is_refused_and_names_the_colleague(store):
    seen = load(store, put(store, split()))
    act(store, seen.id, "correct", RENAME, actor="second-reviewer")
    with pytest.raises(StaleError, match="second-reviewer: corrected"), store.write() as session:
        Review.at_revision(session, seen.id, seen.revision, "reviewer")


def test_edits_apply_all_or_none(store):
    document_id = put(store, split())
    with pytest.raises(InvalidInputError):
        act(store, document_id, "correct", [*RENAME, Edit("replace", "/effective_date", "soon")])
    assert load(store, document_id).content.notice == split()


def test_four_eyes_need_two_accounts_on_the_same_values(store):
    with store.write() as session:
        set_four_eyes(session, "test", True)
    document_id = put(store, split())
    assert act(store, document_id, "confirm").status == "second_review"
    with pytest.raises(RefusedError, match="someone else"):
        act(store, document_id, "confirm")
    assert act(store, document_id, "correct", RENAME, actor="second-reviewer").status == "review"
    assert act(store, document_id, "confirm", actor="second-reviewer").status == "second_review"
    assert act(store, document_id, "confirm").status == "confirmed"


def test_the_history_says_who_changed_what(store):
    document_id = put(store, split())
    act(store, document_id, "correct", RENAME, actor="second-reviewer")
    act(store, document_id, "confirm")
    with store.read() as session:
        entries = [(e.actor, e.action, e.path, e.before, e.after) for e in history_of(session, document_id)]
    assert entries[:2] == [
        ("reviewer", "confirmed", None, None, None),
        ("second-reviewer", "corrected", "/company", "Nordwerk AG", "Nordwerk SE"),
    ]


@pytest.mark.parametrize("step", [("correct", RENAME), ("reread",), ("dismiss",), ("confirm",)])
def test_a_confirmed_document_must_be_reopened_first(store, step):
    document_id = put(store, split())
    act(store, document_id, "confirm")
    with pytest.raises(RefusedError, match="reopen it first"):
        act(store, document_id, *step)


def test_a_document_of_kind_other_is_dismissed_not_confirmed(store):
    document_id = put(store, split(kind="other"))
    with pytest.raises(RefusedError, match="dismiss it"):
        act(store, document_id, "confirm")
    assert act(store, document_id, "dismiss", "A holiday calendar").reason == "A holiday calendar"
    assert act(store, document_id, "reopen").status == "review"


def test_a_correction_outlasts_any_number_of_readings(store):
    document_id = put(store, split())
    act(store, document_id, "correct", RENAME)
    for company in ("Nordwerk SE", "Nordwek"):
        act(store, document_id, "reread")
        read_as(store, document_id, split(company=company, sequence=2))
    notice = load(store, document_id).content.notice
    assert (notice.company, notice.sequence, notice.evidence["/company"].how) == ("Nordwerk SE", 2, "corrected")


def test_a_page_that_stays_unread_can_be_vouched_for_after_a_second_reading(store):
    notice = split(findings=[doubt("", "error")])
    document_id = put(store, notice)
    with pytest.raises(RefusedError, match="second reading"):
        act(store, document_id, "vouch", keys(store, document_id)[0], "Page 2 is blank")
    act(store, document_id, "reread")
    read_as(store, document_id, notice)
    act(store, document_id, "vouch", keys(store, document_id)[0], "Page 2 is blank")
    confirmed = act(store, document_id, "confirm")
    assert "Checked by reviewer: Page 2 is blank" in confirmed.content.notice.findings[0].message


def test_the_outbox_holds_only_what_is_confirmed(store):
    def flushed():
        outbox.flush_outbox(store)
        return sorted(path.name for path in store.home.outbox.iterdir())

    document_id = put(store, split(company="../Nordwerk AG"))
    assert flushed() == []
    act(store, document_id, "confirm")
    assert flushed() == ["000001-r2-nordwerk-ag.json", "000001-r2-nordwerk-ag.seev031.xml"]
    assert json.loads((store.home.outbox / flushed()[0]).read_text())["isin"] == ISIN
    assert ISIN in (store.home.outbox / flushed()[1]).read_text()
    act(store, document_id, "reopen")
    assert flushed() == ["000001-r3-nordwerk-ag.seev039.xml", "000001-r3-nordwerk-ag.withdrawal.json"]


def test_a_warning_that_another_document_answers_needs_no_acknowledgement(store):
    missing = doubt("/terms/special_dividend") | {"code": "missing"}
    result = put(store, dividend(kind="result", terms={}, findings=[missing]))
    assert load(store, result).warnings == 1
    notice = put(store, dividend())
    assert load(store, result).warnings == 0
    act(store, notice, "dismiss")
    assert load(store, result).warnings == 1
    act(store, notice, "reopen")
    assert act(store, result, "confirm").status == "confirmed"
