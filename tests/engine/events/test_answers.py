"""What a document warns of reaches the adjustment, unless another document answers it."""

import pytest

from engine.events.answers import is_answered
from eurex_notices import AdjustmentRefusedError, Event, adjust, recheck
from tests.engine.builders import (
    THIRD,
    adjusted,
    book,
    codes,
    dividend,
    future,
    notice,
    option,
    result_of,
    statuses,
    terms,
)

SENTENCE = "The futures contract will be handled separately."
OTHER_EVENT = notice(r="0.5", company="Andere AG", isin=THIRD, products=[{"code": "ELSE", "type": "option"}])


def warning(code, path):
    return {"code": code, "severity": "warning", "path": path, "message": "Look at this.", "origin": "reading"}


def test_what_a_result_omits_and_its_notice_states_needs_no_attention():
    result = recheck(result_of(dividend(), "0.95", terms=terms(), products=[]))
    missing = [finding for finding in result.findings if finding.severity == "warning"]
    assert {finding.path for finding in missing} == {"/terms/special_dividend", "/products"}
    assert all(is_answered(finding, result, Event.of([dividend(), result])) for finding in missing)
    assert not any(is_answered(finding, result, Event.of([result])) for finding in missing)
    assert adjust([dividend(), result], book(option()), strict=True).counts == {"adjusted": 1}


def test_a_part_of_a_result_needs_no_r_factor_of_its_own():
    part = recheck(result_of(dividend(), None))
    assert "missing" in [finding.code for finding in part.findings if finding.path == "/steps/0/r_factor"]
    assert codes(adjusted([dividend(r="0.95"), part])) == []


@pytest.mark.parametrize("others", [[], [result_of(dividend(), "0.95")], [OTHER_EVENT]])
@pytest.mark.parametrize(("code", "path", "text"), [("unread_sentence", "/unread/0", SENTENCE), ("x", "/kind", "Look")])
def test_an_unread_sentence_or_another_exchange_stops_strict(others, code, path, text):
    doubtful = dividend(r="0.95", unread=[{"raw": SENTENCE, "kind": "sentence"}], findings=[warning(code, path)])
    with pytest.raises(AdjustmentRefusedError, match=text):
        adjust([doubtful, *others], book(option(), option(product="ELSE")), strict=True)


def test_an_exempt_product_is_left_with_a_remark():
    event = dividend(r="0.95", exempt_products=["FUT"])
    result = adjusted(event, option(), future())
    assert (statuses(result), codes(result)) == (["adjusted", "unaffected"], [])
    assert "exempt_product" in codes(result, "info")
    assert statuses(adjusted(event, future(), given={"products": "FUT"})) == ["adjusted"]


@pytest.mark.parametrize("status", ["cancelled", "postponed"])
def test_an_event_that_is_off_changes_nothing_and_holds_up_no_other(status):
    off = [dividend(), dividend(sequence=2, event_status=status)]
    assert statuses(adjusted([*off, OTHER_EVENT], option(), option(product="ELSE"))) == ["unaffected", "adjusted"]
    with pytest.raises(AdjustmentRefusedError, match=status):
        adjusted(off)


@pytest.mark.parametrize("status", ["scheduled", "postponed"])
def test_an_update_that_names_its_new_date_asks_for_nothing(status):
    update = recheck(dividend(r="0.95", sequence=2, event_status=status, effective_date="2024-06-17", isin=None))
    result = adjusted([dividend(r="0.95"), update])
    assert (result["effective_date"], codes(result)) == ("2024-06-17", [])
