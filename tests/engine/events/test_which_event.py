"""Which event a document belongs to, how sure that is, and the events' IDs."""

import datetime
import os
from random import Random

import pytest

from engine.events import verdicts
from engine.events.ids import unique_id
from engine.events.matching import doubt_about_joining, nearness
from eurex_notices import Event, join_events
from tests.engine.builders import OTHER, dividend, notice, result_of, terms

FIRST = {"sequence": 1, "issue_date": "2024-05-02"}


def split(**fields):
    return notice(terms=terms(ratio="1:3"), **fields)


def warnings(events):
    return [finding.code for event in events for finding in event.notice.findings]


@pytest.mark.parametrize(
    "documents",
    [
        [split(**FIRST), split(sequence=2, issue_date="2024-05-28", effective_date="2025-01-10")],
        [dividend(**FIRST), dividend(sequence=2, issue_date="2024-05-28", effective_date="2024-12-10")],
        [
            dividend(**FIRST),
            dividend(sequence=2, issue_date="2024-05-28", effective_date=None, event_status="postponed"),
            dividend(sequence=3, issue_date="2024-11-01", effective_date="2024-12-10"),
        ],
    ],
)
def test_an_event_put_off_by_months_is_one_event(documents):
    (event,) = join_events(documents)
    assert (event.effective_date, warnings([event])) == (documents[-1].effective_date, [])
    assert doubt_about_joining(documents[-1], documents[:-1]) is None


@pytest.mark.parametrize(
    "second",
    [
        dividend("5", sequence=1, issue_date="2024-05-20", effective_date="2024-06-24"),
        dividend(sequence=1, issue_date="2024-09-20", effective_date="2024-10-21"),
        dividend("3", sequence=2, issue_date="2024-09-20", effective_date="2024-10-21"),
        dividend(sequence=1, issue_date="2024-05-02", effective_date="2024-09-02"),
    ],
)
def test_a_second_dividend_joins_neither_the_first_nor_its_result(second):
    first = dividend(**FIRST)
    assert nearness(second, [first, result_of(first, "0.95")]) is None
    events = join_events([second, first, result_of(first, "0.95")])
    assert (len({event.id for event in events}), warnings(events)) == (2, [])


@pytest.mark.parametrize(
    ("second", "count"),
    [
        (dividend(sequence=2, issue_date="2024-07-01", effective_date="2024-08-01"), 1),
        (dividend(effective_date="2024-10-21"), 2),
        (dividend("5", effective_date="2024-06-24"), 2),
    ],
)
def test_where_it_could_be_either_there_is_a_warning(second, count):
    events = join_events([dividend(**FIRST), second])
    assert (len(events), len(warnings(events))) == (count, 1)
    assert bool(doubt_about_joining(second, [dividend(**FIRST)])) == (count == 1)


def test_the_first_announced_keeps_the_usual_id():
    first, second = dividend(**FIRST), dividend("5", sequence=1, issue_date="2024-05-20", effective_date="2024-06-24")
    assert [event.id for event in join_events([second, first])] == ["BEISPIEL-DIV-202406", "BEISPIEL-DIV-20240624"]
    assert unique_id([second], {"BEISPIEL-DIV-202406", "BEISPIEL-DIV-20240624"}) == "BEISPIEL-DIV-20240624-2"


def test_share_classes_of_a_long_name_get_ids_that_leave_room_for_a_message_number():
    name = "Vereinigte Beispielwerke Nord AG"
    classes = [dividend(company=name), dividend(company=name, isin=OTHER, products=[{"code": "VZ"}])]
    ids = {event.id for event in join_events(classes)}
    assert len(ids) == 2 and Event.of(classes[:1]).id in ids and max(map(len, ids)) <= 31


def test_companies_that_share_a_first_word_are_not_compared(monkeypatch):
    compared = []
    monkeypatch.setattr(verdicts, "same_company", lambda *pair: compared.append(pair))
    documents = [dividend(company=f"Deutsche {n}", isin=None, products=[{"code": f"D{n}"}]) for n in range(50)]
    assert (len(join_events(documents)), compared) == (50, [])


def history(chance):
    """One company's events over some years, each with its documents and the day on which it ends up."""
    day, days = datetime.date(2020, 3, 2), lambda least, most: datetime.timedelta(chance.randint(least, most))
    for number in range(chance.randint(2, 4)):
        is_split, amount = number == 1 and chance.random() < 0.4, chance.choice(["2", "2", f"3.{number}"])
        make = split if is_split else lambda amount=amount, **fields: dividend(amount, **fields)
        issued, day, sequence = day + days(2, 200), None, 1
        day = issued + days(10, 60)
        documents = [make(sequence=1, issue_date=issued, effective_date=day, language="en")]
        fate = chance.choice(["plain", "plain", "moved", "postponed", "cancelled"])
        if fate != "plain":
            sequence, issued = 2, issued + days(4, 9)
            status = "scheduled" if fate == "moved" else fate
            day += days(1, 220)
            stated = day if fate == "moved" else None
            documents.append(make(sequence=2, issue_date=issued, effective_date=stated, event_status=status))
        if fate == "postponed":
            documents.append(make(sequence=sequence + 1, issue_date=day - days(1, 1), effective_date=day))
        documents += [one.model_copy(update={"language": "de"}) for one in documents if chance.random() < 0.4]
        if fate != "cancelled" and chance.random() < 0.7:
            documents.append(result_of(documents[0], "0.95", f"{40 + number} EUR", page_date=day - days(0, 3)))
        yield documents, None if fate == "cancelled" else day


def judged(seed):
    truth = list(history(Random(seed)))
    events = join_events(document for documents, _ in truth for document in documents)
    assert len({event.id for event in events}) == len(events)
    is_right = [day for _, day in truth if day] == [event.effective_date for event in events if not event.cancelled]
    return is_right and len(events) == len(truth), bool(warnings(events))


def test_invented_histories_are_told_apart():
    outcomes = {seed: judged(seed) for seed in range(int(os.environ.get("HISTORIES", "150")))}
    assert [seed for seed, (is_right, _) in outcomes.items() if not is_right] == []
    assert sum(is_warned for _, is_warned in outcomes.values()) <= len(outcomes) / 20


def test_a_second_reverse_split_is_no_update_of_the_first():
    def consolidation(ratio, **fields):
        return notice("reverse_split", terms=terms(ratio=ratio), **fields)

    first = [consolidation("2:1", **FIRST), consolidation("2:1", sequence=2, issue_date="2024-05-28")]
    second = consolidation("3:1", sequence=1, issue_date="2024-06-19", effective_date="2024-07-16")
    assert [len(event.documents) for event in join_events([*first, second])] == [2, 1]
