"""What an event's documents say together. The latest notice gives the terms; a result gives prices, R and figures."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

from engine.events.disagreements import DISAGREE, disagreements, dropped_products, is_for_other_class
from engine.events.likeness import MARKET_TERMS, codes_of, compare_terms
from engine.events.result_parts import continued, missing_parts
from normalize.schema import Finding, Notice, Published, Record, Step, Terms

Row = TypeVar("Row", bound=Record)

__all__ = ["DISAGREE", "merge"]

_SINGLE = ("language", "sequence", "issue_date", "effective_date", "company", "isin", "new_name", "new_isin")
_WHOLE = ("actions", "rule_references", "page_date")
_ROW_KEYS: dict[str, Callable[[Any], Hashable]] = {
    "products": lambda row: row.code,
    "dates": lambda row: row.role,
    "reference_changes": lambda row: row.code_old or row.underlying_isin_old,
    "successors": lambda row: (row.type, row.code),
}
_PUBLISHED_KEYS: dict[str, Callable[[Any], Hashable]] = {
    "contract_sizes": lambda row: (row.product, row.lepo, row.version_before),
    "strikes": lambda row: (row.product, row.before, row.version_before),
    "settlement_prices": lambda row: (row.product, row.expiry),
    "equalization_payments": lambda row: (row.product, row.expiry, row.strike, row.call_put),
    "not_adjusted": lambda code: code,
}


def merge(documents: Sequence[Notice]) -> tuple[Notice, dict[str, int]]:
    """The documents are in order. Also returns, by JSON pointer, the index of the one that gave each value."""
    merger = _Merger(continued(documents))
    notice = merger.notice() if len(documents) > 1 else documents[0]
    if missing := missing_parts(documents):
        notice = notice.model_copy(update={"findings": (missing, *notice.findings)})
    return notice, merger.sources


class _Merger:
    def __init__(self, documents: Sequence[Notice]) -> None:
        self._documents = documents
        self.sources: dict[str, int] = {}
        self._merged = Notice()
        self._disagreements: list[Finding] = []
        for index, document in enumerate(documents):
            self._add(index, document)

    def notice(self) -> Notice:
        findings = [
            finding
            for index, document in enumerate(self._documents)
            for finding in document.findings
            if self._still_concerns(finding, index)
        ]
        unique = {(finding.code, finding.path, finding.message): finding for finding in findings}
        return self._merged.model_copy(update={"findings": (*self._disagreements, *unique.values())})

    def _still_concerns(self, finding: Finding, index: int) -> bool:
        """A doubt about a value, or about its absence, ends when another document gives that value."""
        parts = finding.path.split("/")
        pointer = "/".join(parts[: 3 if finding.path.startswith("/terms/") else 2])
        if finding.code == "missing" and parts[-1] == "r_factor" and self._documents[index].kind == "result":
            return not any(step.r_factor for step in self._merged.steps)
        is_shared = pointer in ("/products", "/reference_changes", "/published", "/steps") and len(parts) > 2
        return is_shared or self.sources.get(pointer, index) == index

    def _add(self, index: int, document: Notice) -> None:
        known = self._merged
        # A result repeats the notice's terms in short, so it only fills their gaps.
        defers = document.kind == "result" and self._documents[0].kind != "result"
        if index:
            self._disagreements += disagreements(known, document, self._documents[:index], self.sources)
        values: dict[str, Any] = {"kind": document.kind, "date_to_be_announced": False}
        status = "scheduled" if self._names_new_date(index) else document.event_status
        if document.event_status == "postponed" or (document.date_to_be_announced and document.sequence):
            values |= {"effective_date": None, "dates": ()}
            known = known.model_copy(update=values)
            self.sources.pop("/effective_date", None)
        for name in (*_SINGLE, *_WHOLE):
            if getattr(document, name) and not (defers and name != "page_date" and getattr(known, name)):
                values[name] = self._take(index, f"/{name}", getattr(document, name))
        is_other_class = is_for_other_class(known, document, self._documents[:index])
        terms = {
            name: self._take(index, f"/terms/{name}", value)
            for name, value in document.terms
            if value is not None
            and not (getattr(known.terms, name) and (is_other_class or (defers and name not in MARKET_TERMS)))
        }
        values["terms"] = Terms.model_construct(**dict(known.terms) | terms)
        for name, key in _ROW_KEYS.items():
            if rows := getattr(document, name):
                values[name] = self._take(index, f"/{name}", _united(getattr(known, name), rows, key, defers))
        if dropped := dropped_products(known, document):
            values["products"] = tuple(product for product in values["products"] if product.code not in dropped)
        if exempt := _exempt(known, document):
            self.sources |= {"/exempt_products": index} if document.exempt_products else {}
        values["exempt_products"] = exempt
        if document.steps:
            values["steps"] = self._take(index, "/steps", _steps(known, document, self._documents[:index]))
        elif False in compare_terms(known, document).values() and not defers:
            values["steps"] = tuple(step.model_copy(update={"r_factor": None}) for step in known.steps)
        if document.published != Published():
            values["published"] = self._take(index, "/published", _published(known.published, document.published))
        if known.event_status != "cancelled" or (document.kind == "notice" and document.effective_date):
            values["event_status"] = self._take(index, "/event_status", status)
        if not values.get("effective_date", known.effective_date):
            values["date_to_be_announced"] = document.date_to_be_announced
        self._merged = known.model_copy(update=values)

    def _names_new_date(self, index: int) -> bool:
        """A postponement to a day that no earlier document gave leaves nothing open."""
        document = self._documents[index]
        before = [other.effective_date for other in self._documents[:index] if other.event_status == "scheduled"]
        day = None if document.date_to_be_announced else document.effective_date
        is_new = day is not None and any(before) and day > max(filter(None, before))
        return document.event_status == "postponed" and is_new

    def _take(self, index: int, pointer: str, value: Any) -> Any:
        self.sources[pointer] = index
        return value


def _filled(row: Row, other: Row) -> Row:
    return row.model_copy(update={name: value for name, value in other if getattr(row, name) in (None, ())})


def _united(old: Sequence[Row], new: Sequence[Row], key: Callable[[Row], Hashable], defers: bool) -> tuple[Row, ...]:
    rows = {key(row): row for row in old}
    for row in new:
        earlier = rows.get(key(row), row)
        rows[key(row)] = _filled(earlier, row) if defers else _filled(row, earlier)
    return tuple(rows.values()) if old else tuple(new)


def _exempt(known: Notice, document: Notice) -> tuple[str, ...]:
    """A later number that lists a product, and no longer exempts it, lifts the exemption."""
    is_update = document.kind == "notice" and (document.sequence or 0) > (known.sequence or 1)
    kept = (code for code in known.exempt_products if not (is_update and code in codes_of(document)))
    return tuple(dict.fromkeys([*kept, *document.exempt_products]))


def _published(old: Published, new: Published) -> Published:
    """A later result corrects the rows that it repeats."""
    tables = {}
    for name, key in _PUBLISHED_KEYS.items():
        repeated = set(map(key, getattr(new, name)))
        tables[name] = (*(row for row in getattr(old, name) if key(row) not in repeated), *getattr(new, name))
    return Published.model_construct(None, **tables)


def _steps(known: Notice, document: Notice, earlier: Sequence[Notice]) -> tuple[Step, ...]:
    if document.kind == "result":
        return _with_result(known, document, earlier)
    terms_changed = False in compare_terms(known, document).values()
    if terms_changed or [step.method for step in known.steps] != [step.method for step in document.steps]:
        return document.steps
    undated = (step.model_copy(update={"effective_date": None}) for step in known.steps)
    return tuple(map(_filled, document.steps, undated if document.effective_date else known.steps))


def _with_result(known: Notice, result: Notice, earlier: Sequence[Notice]) -> tuple[Step, ...]:
    """The notice says how the event is handled, and the result with which factor or price."""
    if any(step.method == "fair_value" for step in (*known.steps, *result.steps)):
        return result.steps
    steps, served = list(known.steps), set[int]()
    for step in result.steps:
        if is_for_other_class(known, result, earlier) and not step.products:
            own = {"products": tuple(sorted(codes_of(result))), "closing_price": result.terms.closing_price}
            step = step.model_copy(update=own)
        alike = (i for i, other in enumerate(steps) if i not in served and _is_same_step(other, step))
        # Of several steps, the result is for the one whose factor the notice had to leave open.
        index = min(alike, key=lambda i: (steps[i].r_factor != step.r_factor, bool(steps[i].r_factor)), default=None)
        if index is None:
            index = len(steps)
            steps.append(step)
        printed = {"r_factor": step.r_factor} if step.r_factor else {}
        steps[index] = _filled(steps[index], step).model_copy(update=printed)
        served.add(index)
    return tuple(steps)


def _is_same_step(one: Step, other: Step) -> bool:
    same_products = one.products == other.products or not set(one.products).isdisjoint(other.products)
    return one.method == other.method and same_products
