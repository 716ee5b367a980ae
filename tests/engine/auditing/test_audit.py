import pytest

from engine.auditing.audit import audit
from tests.engine.builders import WHOLE_SHARES, notice, terms
from tests.engine.corpus import labelled, needs_corpus

SIZES = [
    {"product": "OPT", "version_before": 0, "version_after": 1, "before": "100.0000", "after": "125.0000"},
    {"product": "FUT", "before": "101.2345", "after": "126.5431"},
    {"product": "OPT", "lepo": True, "before": "100", "after": "125.0063"},
    {"product": "DIV", "after": "1250.0000"},
]
STRIKES = [{"before": str(old), "after": str(new)} for old, new in ((1, 1), (3333, 2666), (4000, 3200), (5555, 4444))]
PRICES = [{"product": "FUT", "before": "49.8765", "after": "39.9012"}, {"before": "1.2340", "after": "0.9870"}]


def result(r="0.8", table=None, index=0, change=None, **fields):
    published = {"contract_sizes": SIZES, "strikes": STRIKES, "settlement_prices": PRICES}
    if table:
        published[table] = [row | change if at == index else row for at, row in enumerate(published[table])]
    return notice("bonus_issue", r, kind="result", published=published, **{"terms": terms(closing_price="50")} | fields)


def warnings(event):
    return {finding.path: finding.alternatives for finding in audit(event) if finding.severity != "info"}


@pytest.mark.parametrize("r", ["0.8", None])
def test_a_correct_result_has_no_findings(r):
    assert audit(result(r)) == []


@pytest.mark.parametrize(
    ("table", "index", "printed", "computed"),
    [
        ("strikes", 2, "3260", "3200"),
        ("contract_sizes", 1, "126.5481", "126.5431"),
        ("contract_sizes", 1, "127.0000", "126.5431"),
        ("contract_sizes", 2, "125.0068", "125.0063"),
        ("contract_sizes", 3, "1250.0080", "1250.0000"),
        ("settlement_prices", 0, "39.9010", "39.9012"),
    ],
)
def test_a_misprint_gets_the_computed_figure(table, index, printed, computed):
    found = warnings(result("0.8", table, index, {"after": printed}))
    assert found.pop(f"/published/{table}/{index}/after") == (computed,)
    assert set(found) <= {"/terms/closing_price"}


def test_a_misprinted_size_is_not_taken_for_a_factor_of_its_own():
    published = {
        "contract_sizes": [SIZES[1], {"product": "DIV", "before": "1000", "after": "1250.0080"}],
        "settlement_prices": [{"product": "DIV", "before": "0.500", "after": "0.400"}],
    }
    assert list(warnings(notice(r="0.8", kind="result", published=published))) == ["/published/contract_sizes/1/after"]


def test_without_a_factor_the_figures_check_each_other():
    assert warnings(result(None, "strikes", 1, {"after": "2866"})) == {"/published/strikes/1/after": ("2666",)}


def test_a_misread_factor_is_blamed_instead_of_every_figure():
    assert list(warnings(result("0.3"))) == ["/steps/0/r_factor"]


def test_version_must_rise_by_one():
    found = warnings(result("0.8", "contract_sizes", 0, {"version_after": 0}))
    assert found == {"/published/contract_sizes/0/version_after": (1,)}


@pytest.mark.parametrize(
    ("dates", "size", "right"),
    [
        ({"effective_date": WHOLE_SHARES}, "115.0000", True),
        ({"effective_date": WHOLE_SHARES}, "114.6296", False),
        ({"effective_date": "2025-11-13"}, "115.0000", False),
        ({"effective_date": None, "page_date": "2021-05-03"}, "115.0000", False),
        ({"effective_date": None, "page_date": "2025-10-30"}, "115.0000", True),
        ({"effective_date": None}, "115.0000", True),
        ({"effective_date": None}, "114.6296", True),
        ({"effective_date": None}, "114.0000", False),
    ],
)
def test_whole_share_regime(dates, size, right):
    published = {"contract_sizes": [{"product": "OPT", "before": "100", "after": size}]}
    assert (not warnings(notice(r="0.8723748", kind="result", published=published, **dates))) == right


@pytest.mark.parametrize("printed", ["1.81818182", "1.81818181", "1.818182", "1.8182"])
def test_a_shortened_factor_is_no_warning(printed):
    assert warnings(notice("takeover", printed, terms=terms(ratio="1:0.55"))) == {}


@pytest.mark.parametrize(
    ("actions", "printed", "stated", "term", "remedy"),
    [
        ("split", "0.1", terms(ratio="10:1"), "ratio", {"held": "1", "received": "10"}),
        ("bonus_issue", "0.2", terms(ratio="1:5"), "ratio", {"held": "1", "received": "4"}),
        (
            "special_dividend",
            "0.9956488",
            terms(special_dividend="0.14 EUR", closing_price="32.335 EUR"),
            "regular_dividend",
            {"amount": "0.16", "currency": "EUR"},
        ),
        (
            "rights_issue",
            "0.9928836",
            terms(ratio="13:1", subscription_price="94.50", closing_price="108"),
            "dividend_disadvantage",
            {"amount": "2.74", "currency": None},
        ),
        ("merger", "0.57405281", terms(ratio="1:1742"), "ratio", None),
        ("special_dividend", "1.02", terms(special_dividend="1"), "special_dividend", None),
        ("rights_issue", "0.5", terms(ratio="4:1", subscription_price="3"), "ratio", None),
        ("special_dividend", "0.8", terms(special_dividend="1 USD", closing_price="50 EUR"), "special_dividend", None),
    ],
)
def test_a_factor_against_its_terms(actions, printed, stated, term, remedy):
    found = warnings(notice(actions, printed, terms=stated))
    assert list(found) == ["/steps/0/r_factor", f"/terms/{term}"]
    assert found[f"/terms/{term}"] == ((remedy,) if remedy else ())


@pytest.mark.parametrize("rate", [{}, {"exchange_rate": "0.96"}, {"exchange_rate": "1.04166667"}])
def test_a_rate_may_be_missing_or_run_either_way(rate):
    stated = terms(special_dividend="0.96 USD", closing_price="50 EUR", **rate)
    assert warnings(notice("special_dividend", "0.98", terms=stated)) == {}


def test_basket_quantities_against_the_factor():
    components = [{"quantity": "1.466616"}, {"quantity": "1.466818"}]
    steps = [{"method": "r_factor", "r_factor": "0.68184153", "basket": {"components": components}}]
    assert warnings(notice("spin_off", kind="result", steps=steps)) == {
        "/steps/0/basket/components/1/quantity": ("1.466616",)
    }


def test_a_product_with_a_factor_of_its_own():
    published = {
        "contract_sizes": [SIZES[1], {"product": "BSK", "before": "100", "after": "111.1111"}],
        "settlement_prices": [{"product": "BSK", "before": "20.0000", "after": "18.0000"}],
    }
    findings = audit(notice(r="0.8", kind="result", published=published))
    assert [(finding.code, finding.severity) for finding in findings] == [("own_r_factor", "info")]


@needs_corpus
@pytest.mark.parametrize("folder", ["results", "forms", "announcements", "real"])
def test_labels_get_warnings_only_where_the_source_is_at_fault(folder):
    for name, label, event in labelled(folder):
        assert {path.split("/")[1] for path in warnings(event)} <= set(label.get("may_warn", [])), name
