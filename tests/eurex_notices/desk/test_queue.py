from datetime import date

import pytest

from eurex_notices.desk.store import queue
from eurex_notices.desk.store.queue import QueueQuery
from eurex_notices.desk.store.records import get_document, set_four_eyes
from tests.eurex_notices.desk.support import ISIN, act, dividend, doubt, other_company, put, split


def found(store, **query):
    with store.read() as session:
        return [document.id for document in queue.find(session, QueueQuery(**query)).documents]


@pytest.fixture
def filled(store):
    put(store, split(effective_date="2025-09-01"))
    put(store, other_company(effective_date=None, findings=[doubt("/isin")]), "Maßnahme_17.pdf")
    put(store, dividend(company="Münchner Rück AG", isin=None, products=[], findings=[doubt("/isin", "error")]))
    put(store, other_company(kind="result", effective_date=None, page_date="2025-07-01"))
    return store


def test_open_documents_come_soonest_first_and_undated_last(filled):
    assert found(filled) == [3, 4, 1, 2]


def test_an_undated_postponement_queues_at_the_date_of_its_event(filled):
    notice = put(filled, split(effective_date="2021-01-04", issue_date="2020-12-14", sequence=1))
    postponement = put(
        filled, split(effective_date=None, issue_date="2020-12-30", sequence=2, event_status="postponed")
    )
    assert found(filled) == [notice, postponement, 3, 4, 1, 2]
    act(filled, postponement, "dismiss")
    with filled.read() as session:
        assert queue.next_to_review(session, get_document(session, postponement), "reviewer").id == 3


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"q": "nordw"}, [1]),
        ({"q": ISIN.lower()}, [1]),
        ({"q": "NWKF"}, [1]),
        ({"q": "hafenbau split"}, [4, 2]),
        ({"q": "rück"}, [3]),
        ({"q": "Rueck"}, [3]),
        ({"q": "munchner"}, [3]),
        ({"q": "massnahme"}, [2]),
        ({"q": "nordwerk dividend"}, []),
        ({"q": "viewopen"}, []),
        ({"kind": "result"}, [4]),
        ({"action": "special_dividend"}, [3]),
        ({"findings": "errors"}, [3]),
        ({"findings": "warnings"}, [2]),
        ({"findings": "clean"}, [4, 1]),
        ({"first_day": date(2025, 7, 1)}, [4, 1]),
        ({"last_day": date(2025, 7, 1)}, [3, 4]),
        ({"view": "confirmed"}, []),
    ],
)
def test_search_and_filters(filled, query, expected):
    assert found(filled, **query) == expected


@pytest.mark.parametrize(
    "typed",
    ["lodz", "Łódź", "\u0141o\u0301dz\u0301", "orsted", "oersted", "Ru\u0308ck", "rueck", "İzmir", "NWK1", "nwkg"],
)
def test_search_finds_any_spelling_and_new_codes(filled, typed):
    codes = {"reference_changes": [{"code_old": "NWK", "code_new": "NWK1"}], "successors": [{"code": "NWKG"}]}
    document_id = put(filled, split(company="Łódź Ørsted", new_name="Izmir Ru\u0308ck", **codes))
    assert document_id in found(filled, q=typed) != found(filled)


@pytest.mark.parametrize("typed", ['"nordwerk', "nordwerk*)", "^(nordwerk:", "nordwerk';--", "-nordwerk\0"])
def test_search_text_is_never_syntax(filled, typed):
    assert found(filled, q=typed) == [1]


@pytest.mark.parametrize(("view", "expected"), [("open", [3, 4, 1, 2]), ("all", [2, 1, 4, 3])])
def test_pages_hold_every_document_once(filled, view, expected):
    with filled.read() as session:
        first = queue.find(session, QueueQuery(view, limit=3))
        second = queue.find(session, QueueQuery(view, limit=3, after=first.next_after))
        assert [document.id for document in first.documents + second.documents] == expected
        assert second.next_after is None


def test_a_confirmed_document_changes_queues(filled):
    act(filled, 1, "confirm")
    assert (found(filled), found(filled, view="confirmed")) == ([3, 4, 2], [1])
    with filled.read() as session:
        assert queue.count(session, "open") == 3


def test_the_next_document_wraps_around_and_skips_what_the_reviewer_has_approved(filled):
    with filled.write() as session:
        set_four_eyes(session, "test", True)
    act(filled, 1, "confirm")
    with filled.read() as session:

        def after(document_id, reviewer):
            return queue.next_to_review(session, get_document(session, document_id), reviewer).id

        assert (after(4, "reviewer"), after(4, "second-reviewer"), after(2, "reviewer")) == (2, 1, 3)


def test_the_next_document_stays_within_the_filters(filled):
    with filled.read() as session:

        def after(document_id, **query):
            return queue.next_to_review(session, get_document(session, document_id), "reviewer", QueueQuery(**query)).id

        assert (after(4, q="hafenbau"), after(2, q="hafenbau"), after(4, view="all")) == (2, 4, 3)
