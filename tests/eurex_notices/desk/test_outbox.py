import errno
import json
from contextlib import closing
from xml.etree import ElementTree

import pytest

from eurex_notices import load_notice
from eurex_notices.desk.errors import StorageError
from eurex_notices.desk.outbox import flush_outbox
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.records import set_four_eyes
from tests.eurex_notices.desk.home_dump import DUMPS, restore
from tests.eurex_notices.desk.support import ISIN, act, load, put, split


def taken(store):
    """What a consumer finds, and removes."""
    flush_outbox(store)
    files = {}
    for path in sorted(store.home.outbox.iterdir()):
        files[path.name] = json.loads(path.read_bytes()) if path.suffix == ".json" else ElementTree.parse(path)
        path.unlink()
    return files


def said(message, *paths):
    return tuple(message.findtext(".//" + "/".join(f"{{*}}{name}" for name in path.split("/"))) for path in paths)


def test_a_delivery_says_who_confirmed_when_and_from_which_file(store):
    with store.write() as session:
        set_four_eyes(session, "test", True)
    document_id = act(store, put(store, split(), "Maßnahme.txt"), "confirm").id
    assert taken(store) == {}
    document = act(store, document_id, "confirm", actor="second-reviewer")
    flush_outbox(store)
    assert load_notice(store.home.outbox / "000001-r3-nordwerk-ag.json") == split()
    content, message = taken(store).values()
    delivery = content["delivery"]
    assert (delivery["type"], delivery["confirmed_by"]) == ("confirmation", ["reviewer", "second-reviewer"])
    assert (delivery["file"], delivery["sha256"], delivery["replaces"]) == ("Maßnahme.txt", document.sha256, None)
    remark = f"Confirmed by reviewer and second-reviewer at {delivery['confirmed_at']}."
    assert remark in message.getroot().itertext()


def test_reopening_withdraws_and_confirming_again_replaces(store):
    document_id = act(store, put(store, split()), "confirm").id
    _, first = taken(store).values()
    act(store, document_id, "reopen", "Wrong name")
    act(store, document_id, "correct", [Edit("replace", "/company", "Südwerk AG")])
    files = taken(store)
    assert list(files) == ["000001-r3-nordwerk-ag.seev039.xml", "000001-r3-nordwerk-ag.withdrawal.json"]
    cancellation, withdrawal = files.values()
    assert (withdrawal["kind"], withdrawal["steps"], withdrawal["isin"]) == ("other", [], ISIN)
    delivery = withdrawal["delivery"]
    assert (delivery["withdraws"], delivery["withdrawn_by"]) == ("000001-r2", ["reviewer"])
    assert delivery["reason"] == "Reopened for review. Wrong name"

    act(store, document_id, "confirm")
    content, message = taken(store).values()
    assert (content["delivery"]["type"], content["delivery"]["replaces"]) == ("replacement", "000001-r2")
    assert said(message, "NtfctnTp", "NtfctnId", "PrvsNtfctnId/Id") == ("REPL", "000001-r5", "000001-r2")
    assert said(first, "CorpActnEvtId") == said(cancellation, "CorpActnEvtId") == said(message, "CorpActnEvtId")
    assert taken(store) == {}


def test_dismissing_is_told_only_after_a_delivery(store):
    act(store, put(store, split()), "dismiss")
    assert taken(store) == {}
    document_id = act(store, put(store, split()), "confirm").id
    act(store, document_id, "reopen")
    taken(store)
    act(store, document_id, "dismiss")
    cancellation, withdrawal = taken(store).values()
    assert said(cancellation, "CxlRsnCd") == ("PROC",)
    assert withdrawal["delivery"]["reason"] == "Dismissed; no replacement will follow."


def test_an_update_follows_on_from_its_notice_which_holds_again_once_the_update_is_dismissed(store):
    act(store, put(store, split(sequence=1)), "confirm")
    update = act(store, put(store, split(sequence=2, effective_date="2025-06-03")), "confirm").id
    _, first, _, second = taken(store).values()
    assert said(second, "NtfctnTp", "PrvsNtfctnId/Id", "FctvDt/Dt") == ("REPL", "000001-r2", "2025-06-03")
    assert said(first, "CorpActnEvtId") == said(second, "CorpActnEvtId")
    act(store, update, "reopen")
    taken(store)
    act(store, update, "dismiss")
    assert said(taken(store)["000002-r4-nordwerk-ag.seev031.xml"], "NtfctnTp", "FctvDt/Dt") == ("REPL", "2025-06-02")


def test_a_cancelled_event_goes_out_as_a_cancellation_until_that_is_withdrawn(store):
    act(store, put(store, split(sequence=1)), "confirm")
    news = act(store, put(store, split(sequence=2, event_status="cancelled")), "confirm").id
    assert said(taken(store)["000002-r2-nordwerk-ag.seev039.xml"], "CxlRsnCd") == ("WITH",)
    act(store, news, "reopen")
    assert said(taken(store)["000002-r3-nordwerk-ag.seev039.xml"], "CxlRsnCd") == ("PROC",)


def test_steps_taken_while_the_disk_is_full_are_made_up_for_without_the_withdrawn_values(store, monkeypatch):
    def disk_full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    document_id = put(store, split())
    for step in ("confirm", "reopen", "confirm"):
        act(store, document_id, step)
        with monkeypatch.context() as patch, pytest.raises(StorageError, match="No space left"):
            patch.setattr("os.fsync", disk_full)
            flush_outbox(store)
        assert list(store.home.outbox.iterdir()) == []
    assert [name[7:9] + name[21:] for name in taken(store)] == [
        "r3.seev039.xml",
        "r3.withdrawal.json",
        "r4.json",
        "r4.seev031.xml",
    ]


def test_what_a_home_of_format_0001_delivered_is_withdrawn_under_its_own_id(home):
    restore(DUMPS / "0001", home)
    with closing(Store(home)) as store:
        content, _ = taken(store).values()
        assert (content["delivery"]["id"], content["delivery"]["confirmed_by"]) == ("000001-r3", ["reviewer"])
        act(store, 1, "reopen")
        act(store, 1, "reopen", actor="second-reviewer")
        cancellation, withdrawal = taken(store).values()
        assert said(cancellation, "CorpActnEvtId") == (f"{ISIN}-SPLF-2025",)
        assert (withdrawal["delivery"]["withdraws"], load(store, 1).outbox_due) == ("000001-r3", False)


def told(store):
    """Each message's kind, event and effective date."""
    messages = {name: message for name, message in taken(store).items() if name.endswith(".xml")}
    return [
        (name[-7:-4], *said(message, "NtfctnTp", "CorpActnEvtId", "FctvDt/Dt")) for name, message in messages.items()
    ]


def test_parting_restores_the_event_and_notifies_the_new_one_under_an_id_of_its_own(store):
    act(store, put(store, split(sequence=1)), "confirm")
    stray = act(store, put(store, split(sequence=2, effective_date="2025-06-20")), "confirm").id
    first = told(store)[0][2]
    act(store, stray, "regroup", None)
    restored, new = told(store)
    assert (restored, new[:2], new[3]) == (("031", "REPL", first, "2025-06-02"), ("031", "NEWM"), "2025-06-20")
    assert new[2] != first

    act(store, stray, "regroup", 1)
    cancelled, replaced = told(store)
    assert ((cancelled[0], cancelled[2]), replaced) == (("039", new[2]), ("031", "REPL", first, "2025-06-20"))


def test_an_events_only_delivered_document_takes_its_id_along(store):
    act(store, put(store, split()), "confirm")
    twin = put(store, split(language="de"))
    [(*_, first, _)] = told(store)
    act(store, 1, "regroup", None)
    assert told(store) == []
    act(store, twin, "confirm")
    act(store, 1, "reopen")
    assert [event == first for _, _, event, _ in told(store)] == [True, False]
