import pytest

from eurex_notices.comparison import compare
from eurex_notices.regression import expectation
from tests.engine.builders import OTHER, SHARE, notice, terms

STRIKES = [{"before": "100", "after": "50"}, {"before": "200", "after": "100"}]
FOUND = notice(
    "split isin_change",
    "0.50000000",
    terms=terms(ratio="1:2", special_dividend="42.5 GBX"),
    published={"strikes": STRIKES},
    findings=[{"code": "x", "severity": "warning", "path": "/terms/ratio", "message": "Look."}],
)
EXACT = {"schema_version": 1}


def differing(expected):
    facts = compare(expected, FOUND)
    assert facts
    return [fact.path for fact in facts if not fact.right]


@pytest.mark.parametrize(
    "expected",
    [
        expectation(FOUND),
        FOUND.model_dump(mode="json"),
        {"company": "BEISPIEL", "source": "anywhere", "remarks": "none"},
        {"isin": {"any_of": [OTHER, SHARE]}},
        {"actions": ["split"]},
        {"products": [{"code": "FUT"}, {"code": "DIV"}, {"code": "OPT", "type": "option"}]},
        {"terms": {"ratio": {"held": "5", "received": 10}, "closing_price": None}},
        {"terms": {"special_dividend": {"amount": "0.425", "currency": "GBP"}}},
        {"terms": {"special_dividend": {"amount": "42.50", "currency": None}}},
        {"steps": [{"r_factor": "0.5"}], "successors": []},
        {"published": {"strikes": STRIKES[::-1]}},
        {"warns": ["terms"]},
    ],
)
def test_met(expected):
    assert differing(expected) == []


@pytest.mark.parametrize(
    ("expected", "paths"),
    [
        ({"company": "Beispiel Bank AG"}, ["/company"]),
        (EXACT | {"company": "Beispiel", "actions": ["split"]}, ["/company", "/actions"]),
        ({"isin": None, "new_isin": OTHER}, ["/isin", "/new_isin"]),
        (
            {"products": [{"code": "OPT", "type": "future"}, {"code": "FUT"}, {"code": "NEW"}]},
            ["/products/OPT/type", "/products/NEW", "/products/DIV"],
        ),
        ({"products": []}, ["/products"]),
        ({"terms": {"ratio": {"held": "2", "received": "1"}}}, ["/terms/ratio"]),
        (
            {"terms": {"ratio": "1:2", "special_dividend": {"amount": "x", "currency": "GBX"}}},
            ["/terms/ratio", "/terms/special_dividend"],
        ),
        ({"terms": {"special_dividend": {"amount": "42.5", "currency": "GBP"}}}, ["/terms/special_dividend"]),
        ({"steps": [{"r_factor": "0.50000001"}, {"method": "basket"}]}, ["/steps/0/r_factor", "/steps/1"]),
        ({"published": {"strikes": [STRIKES[0], {"before": "200", "after": "101"}]}}, ["/published/strikes/1/after"]),
        ({"published": {"strikes": STRIKES[1:]}}, ["/published/strikes/0"]),
        ({"warns": ["steps"]}, ["/warns/steps"]),
        (EXACT | {"warns": []}, ["/warns/terms"]),
        ({"compnay": "Beispiel AG"}, ["/compnay"]),
    ],
)
def test_not_met(expected, paths):
    assert differing(expected) == paths
