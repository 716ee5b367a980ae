"""An event's merged values, each with the documents that it comes from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from eurex_notices.desk.day.dossier import Dossier
from eurex_notices.desk.store.records import content_of
from eurex_notices.desk.store.tables import StoredDocument
from eurex_notices.desk.values.labels import label
from eurex_notices.desk.values.pointers import values_of
from eurex_notices.desk.values.shapes import written

_SINGLE = ("effective_date", "isin", "new_isin", "new_name")
_OF_A_STEP = ("method", "r_factor", "closing_price", "settlement_price", "removed_isin", "basket")


@dataclass(frozen=True)
class Term:
    label: str
    value: str
    documents: list[int]


def terms_of(dossier: Dossier) -> list[Term]:
    if dossier.known is None:
        return []
    values = values_of(dossier.known.notice)
    stated = {document: values_of(content_of(document).notice) for document in dossier.documents}
    terms = [*_single_terms(dossier, values), *_step_terms(values, stated), *_table_terms(values, stated)]
    return [term for term in terms if term.value]


def _single_terms(dossier: Dossier, values: dict[str, Any]) -> Iterator[Term]:
    single = {f"/{name}": values[name] for name in _SINGLE}
    if values["event_status"] != "scheduled":
        single["/event_status"] = label(values["event_status"])
    if not values["effective_date"]:
        single["/page_date"] = values["page_date"]
    for pointer, value in (single | {f"/terms/{name}": value for name, value in values["terms"].items()}).items():
        source = dossier.source_of(pointer)
        yield Term(label(pointer.rpartition("/")[2]), written(value), [source.id] if source else [])


def _step_terms(values: dict[str, Any], stated: dict[StoredDocument, dict[str, Any]]) -> Iterator[Term]:
    """A step is put together from the notice and the result, so each value is looked for in both."""
    for number, step in enumerate(values["steps"], 1):
        scope = " ".join(step["products"]) or (f"step {number}" if values["steps"][1:] else "")
        for name in (*_OF_A_STEP, *["effective_date"] * (step["effective_date"] != values["effective_date"])):
            sources = [
                doc.id for doc, own in stated.items() if any(step[name] == other[name] for other in own["steps"])
            ]
            value = label(step[name]) if name == "method" else written(step[name])
            yield Term(label(name) + (f" ({scope})" if scope else ""), value, sources)


def _table_terms(values: dict[str, Any], stated: dict[StoredDocument, dict[str, Any]]) -> Iterator[Term]:
    def sources(name: str, rows: list[Any]) -> list[int]:
        return [document.id for document, own in stated.items() if any(row in rows for row in own[name])]

    for row in values["dates"]:
        if row["date"] != values["effective_date"]:
            yield Term(label(row["role"]), row["date"], sources("dates", [row]))
    codes = [product["code"] for product in values["products"]]
    listing = [doc.id for doc, own in stated.items() if any(product["code"] in codes for product in own["products"])]
    yield Term("Products", " ".join(codes), listing)
    exempting = [document.id for document, own in stated.items() if own["exempt_products"]]
    yield Term("Exempt products", " ".join(values["exempt_products"]), exempting)
    renamed = [row for row in values["reference_changes"] if row["code_new"] not in (None, row["code_old"])]
    changes = ", ".join(f"{row['code_old']} → {row['code_new']}" for row in renamed)
    yield Term("New codes", changes, sources("reference_changes", renamed))
    successors = [row for row in values["successors"] if row["code"]]
    yield Term("Successors", " ".join(row["code"] for row in successors), sources("successors", successors))
    for name, rows in values["published"].items():
        printing = [document.id for document, own in stated.items() if own["published"][name]]
        if name == "not_adjusted":
            yield Term("Not adjusted", " ".join(rows), printing)
        elif rows:
            yield Term(label(name), f"{len(rows)} printed", printing)
