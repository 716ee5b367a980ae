from decimal import Decimal

import pytest

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.review.corrections import Edit, apply_edit, keep_corrections, protected_parts
from eurex_notices.desk.values.pointers import values_of
from eurex_notices.desk.values.shapes import coerce, shape_at, written
from tests.eurex_notices.desk.support import ISIN, doubt, split

THREE_PRODUCTS = split(
    products=[{"code": code} for code in ("AAA", "BBB", "CCC")],
    evidence={f"/products/{row}/code": {"raw": raw} for row, raw in enumerate(("AAA", "BBB", "CCC"))},
    findings=[doubt("/products/1/code"), doubt("/products/2/code"), doubt("/isin")],
)


@pytest.mark.parametrize(
    ("path", "typed", "value"),
    [
        ("/effective_date", "3.6.2025", "2025-06-03"),
        ("/isin", " de000 nwk ", "DE000NWK"),
        ("/company", "", None),
        ("/sequence", "003", 3),
        ("/date_to_be_announced", "yes", True),
        ("/steps/0/r_factor", "0,333", "0.333"),
        ("/terms/ratio", "1:1.742", {"held": "1", "received": "1.742"}),
        ("/terms/special_dividend", "eur 0,55", {"amount": "0.55", "currency": "EUR"}),
        ("/terms/closing_price", "240.60 GBp", {"amount": "240.60", "currency": "GBX"}),
        ("/terms/ratio/received", 4, "4"),
        ("/steps/0/basket/isin", ISIN, ISIN),
        ("/steps/0/settlement_price", "12,5 CHF", {"amount": "12.5", "currency": "CHF"}),
    ],
)
def test_typed_text_becomes_a_value_that_reads_back_the_same(path, typed, value):
    assert apply_edit(split(), Edit("replace", path, typed)).after == value
    assert coerce(shape_at(path), written(value)) == value


@pytest.mark.parametrize(
    ("op", "path", "value", "cause"),
    [
        ("replace", "/terms/ratio", "1 : 1,742", "ambiguous"),
        ("replace", "/steps/0/r_factor", "1e999999", "no figure"),
        ("replace", "/steps/0/r_factor", "NaN", "no figure"),
        ("replace", "/steps/0/r_factor", 0.1, "as a string"),
        ("replace", "/effective_date", "06/03/2025", "no date"),
        ("replace", "/effective_date", "31.02.2025", "no date"),
        ("replace", "/effective_date", "0205-06-03", "outside the years"),
        ("add", "/published/settlement_prices/-", {"expiry": "soon", "after": "1"}, "no expiry"),
        ("add", "/published/settlement_prices/-", {"expiry": "2024-13", "after": "1"}, "no expiry"),
        ("replace", "/kind", "letter", "Choose one of"),
        ("replace", "/kind", None, "cannot be empty"),
        ("replace", "/company", "x" * 501, "at most"),
        ("replace", "/company", ["x"], "Expected"),
        ("replace", "/findings", [], "no field"),
        ("replace", "/evidence/x", {}, "no field"),
        ("replace", "", {}, "no field"),
        ("replace", "/products/7/code", "X", "no row"),
        ("replace", "/products/-/code", "X", "no row"),
        ("replace", "/terms/special_dividend/currency", "EUR", "required"),
        ("remove", "/products/2", None, "no row"),
        ("add", "/products/5", {"code": "X"}, "no row"),
        ("add", "/products/-", {"type": "option"}, "Give code"),
        ("add", "/products/-", {"code": "X", "colour": "red"}, "Unknown field"),
    ],
)
def test_bad_edits_are_refused_with_their_cause(op, path, value, cause):
    with pytest.raises(InvalidInputError, match=cause):
        apply_edit(split(), Edit(op, path, value))


@pytest.mark.parametrize("typed", ["2024-09", "2024-9", "Sep 24", "SEP24", "September 2024", "09/2024", "202409"])
def test_an_expiry_is_a_year_and_month(typed):
    assert coerce(shape_at("/published/equalization_payments/0/expiry"), typed) == "2024-09"


def test_a_correction_keeps_its_place_and_drops_only_its_own_findings():
    notice = split(
        evidence={"/terms/ratio": {"raw": "1:8", "span": (4, 7)}},
        findings=[doubt("/terms/ratio", "error"), doubt("/isin")],
    )
    corrected = apply_edit(notice, Edit("replace", "/terms/ratio/received", "4")).notice
    evidence = corrected.evidence["/terms/ratio/received"]
    assert (evidence.how, evidence.raw, evidence.span, evidence.note) == ("corrected", "1:8", (4, 7), "Was 3")
    assert corrected.terms.ratio.received == Decimal(4)
    assert [finding.path for finding in corrected.findings] == ["/isin"]


def test_an_error_on_a_whole_row_becomes_a_warning_once_a_cell_is_corrected():
    notice = split(findings=[doubt("/products/0", "error", [{"code": "NWX"}]), doubt("", "error")])
    findings = apply_edit(notice, Edit("replace", "/products/0/type", "future")).notice.findings
    assert [(finding.severity, finding.alternatives) for finding in findings] == [("warning", ()), ("error", ())]


def test_removing_a_row_moves_the_evidence_and_findings_of_those_below():
    notice = apply_edit(THREE_PRODUCTS, Edit("remove", "/products/1")).notice
    assert {path: place.raw for path, place in notice.evidence.items()} == {
        "/products/0/code": "AAA",
        "/products/1/code": "CCC",
    }
    assert [(finding.path, finding.message) for finding in notice.findings] == [
        ("/products/1/code", "Doubt about /products/2/code."),
        ("/isin", "Doubt about /isin."),
    ]


def test_inserting_a_row_moves_them_down():
    notice = apply_edit(THREE_PRODUCTS, Edit("add", "/products/1", {"code": "new", "type": ""})).notice
    assert [product.code for product in notice.products] == ["AAA", "NEW", "BBB", "CCC"]
    assert notice.evidence["/products/1"].how == "corrected"
    assert notice.evidence["/products/3/code"].raw == "CCC"
    assert [finding.path for finding in notice.findings] == ["/products/2/code", "/products/3/code", "/isin"]


def test_a_component_can_be_added_to_a_step_without_a_basket():
    correction = apply_edit(split(), Edit("add", "/steps/0/basket/components/-", {"isin": ISIN, "quantity": "0.5"}))
    assert correction.path == "/steps/0/basket/components/0"
    assert correction.notice.steps[0].basket.components[0].quantity == Decimal("0.5")


def test_a_new_reading_changes_all_but_the_corrected_parts():
    earlier = split(company="Nordwek AG")
    current = apply_edit(earlier, Edit("replace", "/terms/ratio", "1:4")).notice
    current = apply_edit(current, Edit("remove", "/products/1")).notice
    corrected = protected_parts("/terms/ratio") + protected_parts("/products/1")
    fresh = split(findings=[doubt("/terms/ratio"), doubt("/company")], evidence={"/terms/ratio": {"raw": "1:3"}})
    merged = keep_corrections(fresh, current, earlier, corrected)
    assert values_of(merged) == values_of(current) | {"company": "Nordwerk AG"}
    assert merged.evidence["/terms/ratio"].how == "corrected"
    assert [finding.path for finding in merged.findings] == ["/company"]


def test_rows_that_only_a_new_reading_found_are_offered_and_not_lost_in_silence():
    current = apply_edit(split(), Edit("replace", "/products/0/code", "NWX")).notice
    merged = keep_corrections(THREE_PRODUCTS, current, split(), ["/products"])
    assert merged.products == current.products
    offer = merged.findings[-1]
    assert (offer.code, offer.severity) == ("reread_differs", "warning")
    assert (
        apply_edit(merged, Edit("replace", offer.path, offer.alternatives[0])).notice.products
        == THREE_PRODUCTS.products
    )
