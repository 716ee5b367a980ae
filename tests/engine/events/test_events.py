"""Documents joined into events."""

from itertools import permutations

import pytest

from eurex_notices import Event, join_events
from tests.engine.builders import BASKET, OTHER, SHARE, dividend, notice, result_of, terms

WARNING = {"code": "missing", "severity": "warning", "message": "None was found."}


def test_notice_update_twin_and_result_are_one_event_in_any_order():
    first, update = dividend(sequence=1), dividend("2.50", sequence=2, language="en")
    documents = [first, update, dividend("2.50", sequence=2, language="de"), result_of(update, "0.9375", "40 EUR")]
    (event,), *others = (join_events(order) for order in permutations(documents))
    assert all(other == [event] for other in others)
    assert (event.id, str(event.effective_date), event.notice.isin) == ("BEISPIEL-DIV-202406", "2024-06-03", SHARE)
    assert event.notice.terms == terms(special_dividend="2.50 EUR", closing_price="40 EUR")
    assert [str(step.r_factor) for step in event.notice.steps] == ["0.9375"]
    assert event.source_of("/terms/special_dividend/amount").sequence == 2
    assert event.source_of("/terms/closing_price").kind == "result"
    assert event.notice.findings == ()


def test_the_id_is_the_same_from_each_document_and_outlasts_an_update():
    first, moved = dividend(), dividend(sequence=2, effective_date="2024-07-15")
    result = result_of(first, "0.95", company="BEISPIEL")
    assert Event.of([result]).id == Event.of([first]).id == Event.of([moved, first]).id
    assert Event.of([moved, first]).predecessor == Event.of([first])
    assert Event.of([first]).predecessor is None


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (dividend(), dividend(effective_date="2024-11-04")),
        (dividend(), dividend("0.40", effective_date="2024-08-05")),
        (dividend(), dividend(issue_date="2024-08-12", effective_date="2024-09-02")),
        (dividend(sequence=2), dividend("3", sequence=1, issue_date="2024-08-12", effective_date="2024-09-02")),
        (dividend(effective_date=None), dividend("2.10", effective_date=None)),
    ],
)
def test_two_dividends_in_a_year_are_two_events(first, second):
    events = join_events([second, first])
    assert [event.documents for event in events] == [(first,), (second,)]
    assert events[0].id != events[1].id


def test_a_cancellation_without_terms_or_date_ends_the_event():
    cancellation = notice("", steps=[], effective_date=None, event_status="cancelled")
    (event,) = join_events([cancellation, dividend()])
    assert event.cancelled and not event.predecessor.cancelled
    assert event.id == Event.of([dividend()]).id


def test_a_postponement_takes_the_date_away():
    postponed = dividend(sequence=2, event_status="postponed", effective_date=None)
    assert Event.of([dividend(), postponed]).effective_date is None


def test_an_update_with_other_terms_does_not_inherit_the_factor():
    first = notice(r="0.5", terms=terms(ratio="1:2"))
    for steps in ([{"method": "r_factor"}], []):
        event = Event.of([first, notice(sequence=2, terms=terms(ratio="1:4"), steps=steps)])
        assert [step.r_factor for step in event.notice.steps] == [None]


@pytest.mark.parametrize(
    ("other", "path"),
    [
        (dividend("2.10", language="de"), "/terms/special_dividend"),
        (result_of(dividend("2.10"), "0.95"), "/terms/special_dividend"),
        (result_of(dividend(), "0.95", page_date="2024-06-24"), "/effective_date"),
        (dividend(sequence=2, products=[{"code": "OPT"}]), "/products"),
    ],
)
def test_differences_that_no_update_explains_are_warnings(other, path):
    findings = Event.of([dividend(language="en"), other]).notice.findings
    assert [(finding.code, finding.path) for finding in findings] == [("documents_disagree", path)]


def test_one_document_settles_what_the_other_lacks():
    result = result_of(dividend(), "0.95", findings=[WARNING | {"path": "/effective_date"}])
    doubtful = dividend(findings=[WARNING | {"path": "/terms/special_dividend"}])
    assert [finding.path for finding in Event.of([result, doubtful]).notice.findings] == ["/terms/special_dividend"]


def test_the_results_factor_goes_to_the_step_that_lacks_it():
    steps = [{"method": "basket", "basket": {"isin": BASKET}}, {"method": "r_factor", "removed_isin": OTHER}]
    announced = notice("spin_off", steps=steps)
    basket, removal = Event.of([announced, result_of(announced, "0.75")]).notice.steps
    assert (basket.basket.isin, removal.removed_isin, str(removal.r_factor)) == (BASKET, OTHER, "0.75")


def test_each_share_class_keeps_the_factor_of_its_own_result():
    results = [result_of(dividend(), r, products=[{"code": code}]) for code, r in (("OPT", "0.95"), ("FUT", "0.9"))]
    (event,) = join_events([dividend(), *results])
    factors = {step.products: str(step.r_factor) for step in event.notice.steps}
    assert factors in ({(): "0.95", ("FUT",): "0.9"}, {(): "0.9", ("OPT",): "0.95"})


@pytest.mark.parametrize(("r", "events"), [("0.95", 1), ("0.96", 2)])
def test_an_undated_result_without_the_amount_is_known_by_its_factor(r, events):
    result = result_of(dividend(), r, page_date=None, terms=terms(closing_price="40 EUR"))
    assert len(join_events([result, dividend()])) == events


def test_a_postponement_that_names_the_new_date_is_the_event_on_that_date():
    event = Event.of([dividend(), dividend(sequence=2, event_status="postponed", effective_date="2024-07-15")])
    assert (event.notice.event_status, str(event.effective_date)) == ("scheduled", "2024-07-15")
    assert Event.of([dividend(), dividend(sequence=2, event_status="postponed")]).notice.event_status == "postponed"


def test_an_exemption_lasts_until_an_update_lists_the_product():
    first = dividend(products=[{"code": "OPT"}], exempt_products=["FUT"])
    assert Event.of([first, result_of(first, "0.95")]).notice.exempt_products == ("FUT",)
    assert Event.of([first, dividend(sequence=2, products=[{"code": "OPT"}])]).notice.exempt_products == ("FUT",)
    assert Event.of([first, dividend(sequence=2)]).notice.exempt_products == ()
    assert Event.of([dividend(), dividend(sequence=2, exempt_products=["DIV"])]).notice.exempt_products == ("DIV",)


def test_a_corrected_result_says_which_it_supersedes():
    results = [result_of(dividend(), "0.95"), result_of(dividend(), "0.951", page_date="2024-06-05")]
    assert [finding.message for finding in Event.of(results).notice.findings] == [
        "The result of 2024-06-05 gives R as 0.951, and the result of 2024-06-03 as 0.95. "
        "The later result supersedes the earlier."
    ]


def part(number, codes=(), **fields):
    r, close = ("0.95", "40 EUR") if number == 1 else (None, None)
    return result_of(dividend(), r, close, result_part=number, products=[{"code": code} for code in codes], **fields)


def test_parts_of_a_result_share_its_factor_and_continue_its_table():
    strikes = {"strikes": [{"before": "2000", "after": "1900"}]}
    no_factor = WARNING | {"path": "/steps/0/r_factor"}
    parts = [part(1, ["FUT", "OPT"]), part(2, published=strikes), part(3, ["OPT2"], findings=[no_factor])]
    for order in permutations(parts):
        (event,) = join_events(order)
        assert [str(step.r_factor) for step in event.notice.steps] == ["0.95"]
        assert (event.notice.published.strikes[0].product, event.notice.findings) == ("OPT", ())


@pytest.mark.parametrize(
    ("parts", "named"),
    [
        ([part(1), part(3)], "Part 2 of"),
        ([part(3)], "Parts 1 and 2 of"),
        ([part(1, result_parts=3), part(2)], "Part 3 of"),
    ],
)
def test_a_missing_part_is_named(parts, named):
    (finding,) = join_events(parts)[0].notice.findings
    assert finding.code == "part_missing" and finding.message.startswith(named)
