"""What an event's documents say together. The latest notice gives the terms; a result gives prices, R and figures."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from engine.events.matching import MARKET_TERMS, codes_of, compare_terms, relation
from normalize.money import show_money
from normalize.schema import Finding, Money, Notice, Published, Ratio, Record, Step, Terms

Row = TypeVar("Row", bound=Record)

DISAGREE = "documents_disagree"
_DAYS_FROM_PAGE_TO_EX_DATE = 7
_LAST_DIGIT = Decimal("1e-8")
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
    merger = _Merger(documents)
    return (merger.notice() if len(documents) > 1 else documents[0]), merger.sources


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
        is_shared = pointer in ("/products", "/reference_changes", "/published", "/steps") and len(parts) > 2
        return is_shared or self.sources.get(pointer, index) == index

    def _add(self, index: int, document: Notice) -> None:
        known = self._merged
        # A result repeats the notice's terms in short, so it only fills their gaps.
        defers = document.kind == "result" and self._documents[0].kind != "result"
        if index:
            self._disagreements += _disagreements(known, document, self._documents[index - 1])
        values: dict[str, Any] = {"kind": document.kind, "date_to_be_announced": False}
        if document.event_status == "postponed" or (document.date_to_be_announced and document.sequence):
            values |= {"effective_date": None, "dates": ()}
            known = known.model_copy(update=values)
            self.sources.pop("/effective_date", None)
        for name in (*_SINGLE, *_WHOLE):
            if getattr(document, name) and not (defers and name != "page_date" and getattr(known, name)):
                values[name] = self._take(index, f"/{name}", getattr(document, name))
        is_other_class = _is_for_other_class(known, document, self._documents[:index])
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
        if dropped := _dropped_products(known, document):
            values["products"] = tuple(product for product in values["products"] if product.code not in dropped)
        if document.steps:
            values["steps"] = self._take(index, "/steps", _steps(known, document, self._documents[:index]))
        elif False in compare_terms(known, document).values() and not defers:
            values["steps"] = tuple(step.model_copy(update={"r_factor": None}) for step in known.steps)
        if document.published != Published():
            values["published"] = self._take(index, "/published", _published(known.published, document.published))
        if known.event_status != "cancelled" or (document.kind == "notice" and document.effective_date):
            values["event_status"] = self._take(index, "/event_status", document.event_status)
        if not values.get("effective_date", known.effective_date):
            values["date_to_be_announced"] = document.date_to_be_announced
        self._merged = known.model_copy(update=values)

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


def _dropped_products(known: Notice, document: Notice) -> set[str]:
    """A numbered update that restates the event restates its products too. A short correction does not."""
    is_update = document.kind == "notice" and (document.sequence or 0) > (known.sequence or 1)
    restates = is_update and document.steps and document.terms != Terms() and codes_of(known) & codes_of(document)
    return codes_of(known) - codes_of(document) if restates else set()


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
        if _is_for_other_class(known, result, earlier) and not step.products:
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


def _factors(notice: Notice) -> list[Decimal]:
    return [step.r_factor for step in notice.steps if step.r_factor and not step.products]


def _is_for_other_class(known: Notice, result: Notice, earlier: Sequence[Notice]) -> bool:
    """Each class of shares may get a result of its own, with its own products and R."""
    settled = {code for other in earlier if other.kind == "result" for code in codes_of(other)}
    return result.kind == "result" and (
        bool(settled and codes_of(result)) and settled.isdisjoint(codes_of(result)) and _factors_differ(known, result)
    )


def _factors_differ(one: Notice, other: Notice) -> bool:
    first, second = _factors(one), _factors(other)
    return len(one.steps) == len(first) == len(second) == 1 and abs(first[0] - second[0]) > _LAST_DIGIT


def _disagreements(known: Notice, document: Notice, previous: Notice) -> Iterator[Finding]:
    """Differences that no update explains."""
    is_result, step = document.kind == "result", relation(previous, document)
    who = "The result" if is_result else "The twin" if step == "twin" else "Another document of the event"
    changed = [name for name, agrees in compare_terms(known, document).items() if not agrees]
    day = document.effective_date or (document.page_date if is_result else None)
    days = abs((day - known.effective_date).days) if day and known.effective_date else 0
    is_numbered_update = not is_result and (document.sequence or 1) > (known.sequence or 1)
    is_update = is_numbered_update or document.event_status != previous.event_status
    # A later issue may change one thing. With another date and other terms it may as well be another event.
    is_update |= step == "later" and not is_result and not (changed and days) and days <= 30
    if dropped := _dropped_products(known, document):
        yield _warning("/products", f"The update no longer lists {', '.join(sorted(dropped))}, which are left out.")
    if is_update or _is_for_other_class(known, document, [previous]):
        return
    for name in changed:
        here, there = (_written(getattr(notice.terms, name)) for notice in (document, known))
        yield _warning(f"/terms/{name}", f"{who} gives the {name.replace('_', ' ')} as {here}, the other as {there}.")
    if days > (0 if document.effective_date else _DAYS_FROM_PAGE_TO_EX_DATE):
        yield _warning("/effective_date", f"{who} is for {day}, the other for {known.effective_date}.")
    if _factors_differ(known, document):
        yield _warning("/steps", f"{who} prints R = {_factors(document)[0]:f}, the other {_factors(known)[0]:f}.")


def _written(value: Money | Ratio) -> str:
    return f"{value.received:f} for {value.held:f}" if isinstance(value, Ratio) else show_money(value)


def _warning(path: str, message: str) -> Finding:
    return Finding(code=DISAGREE, severity="warning", path=path, message=message)
