"""Where an event's documents differ and no update explains it."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from engine.events.likeness import codes_of, compare_terms
from engine.events.matching import doubt_about_joining, relation
from engine.events.verdicts import DAYS_FROM_PAGE_TO_EX_DATE
from normalize.money import show_money
from normalize.schema import Finding, Money, Notice, Ratio, Terms, day_of

DISAGREE = "documents_disagree"
_LAST_DIGIT = Decimal("1e-8")
_LANGUAGES = {"de": "German", "en": "English"}


def disagreements(
    known: Notice, document: Notice, earlier: Sequence[Notice], sources: Mapping[str, int]
) -> list[Finding]:
    """`known` is what the earlier documents say together, and `sources` which of them gave each value."""
    found = list(_differences(known, document, earlier, sources))
    is_dated = day_of(document) and any(map(day_of, earlier))
    if is_dated and not found and (doubt := doubt_about_joining(document, earlier)):
        return [_warning("/effective_date", f"{doubt} They are taken as one; if they are two, adjust by each in turn.")]
    return found


def _differences(
    known: Notice, document: Notice, earlier: Sequence[Notice], sources: Mapping[str, int]
) -> Iterator[Finding]:
    previous = earlier[-1]
    is_result, step = document.kind == "result", relation(previous, document)
    changed = [name for name, agrees in compare_terms(known, document).items() if not agrees]
    day = document.effective_date or (document.page_date if is_result else None)
    days = abs((day - known.effective_date).days) if day and known.effective_date else 0
    is_numbered_update = not is_result and (document.sequence or 1) > (known.sequence or 1)
    is_update = is_numbered_update or document.event_status != previous.event_status
    is_update |= step == "later" and not is_result and not (changed and days) and days <= 30
    if dropped := dropped_products(known, document):
        yield _warning("/products", f"The update no longer lists {', '.join(sorted(dropped))}, which are left out.")
    if is_update or is_for_other_class(known, document, [previous]):
        return

    def differs(path: str, what: str, here: object, there: object) -> Finding:
        source = earlier[sources.get(path, len(earlier) - 1)]
        new, old = _title(document, source), _title(source, document)
        old = "another one" if new == old else old
        message = f"{new[0].upper()}{new[1:]} gives {what} as {here}, and {old} as {there}."
        is_later = is_result and source.kind == "result" and day_of(document) != day_of(source)
        return _warning(path, f"{message} The later result supersedes the earlier." if is_later else message)

    for name in changed:
        here, there = (_written(getattr(notice.terms, name)) for notice in (document, known))
        yield differs(f"/terms/{name}", f"the {name.replace('_', ' ')}", here, there)
    if days > (0 if document.effective_date else DAYS_FROM_PAGE_TO_EX_DATE):
        yield differs("/effective_date", "the date", day, known.effective_date)
    if _factors_differ(known, document):
        yield differs("/steps", "R", f"{_factors(document)[0]:f}", f"{_factors(known)[0]:f}")


def _title(document: Notice, other: Notice) -> str:
    """Such as "the German notice 002 of 2024-05-06". The language is named where it tells the two apart."""
    language = _LANGUAGES.get(document.language or "") if document.language != other.language else None
    day = document.issue_date or document.page_date
    number = document.sequence and f"{document.sequence:03}"
    return " ".join(str(word) for word in ("the", language, document.kind, number, day and f"of {day}") if word)


def dropped_products(known: Notice, document: Notice) -> set[str]:
    """A numbered update that restates the event restates its products too. A short correction does not."""
    is_update = document.kind == "notice" and (document.sequence or 0) > (known.sequence or 1)
    restates = is_update and document.steps and document.terms != Terms() and codes_of(known) & codes_of(document)
    return codes_of(known) - codes_of(document) if restates else set()


def _factors(notice: Notice) -> list[Decimal]:
    return [step.r_factor for step in notice.steps if step.r_factor and not step.products]


def is_for_other_class(known: Notice, result: Notice, earlier: Sequence[Notice]) -> bool:
    """Each class of shares may get a result of its own, with its own products and R."""
    settled = {code for other in earlier if other.kind == "result" for code in codes_of(other)}
    return result.kind == "result" and (
        bool(settled and codes_of(result)) and settled.isdisjoint(codes_of(result)) and _factors_differ(known, result)
    )


def _factors_differ(one: Notice, other: Notice) -> bool:
    first, second = _factors(one), _factors(other)
    return len(one.steps) == len(first) == len(second) == 1 and abs(first[0] - second[0]) > _LAST_DIGIT


def _written(value: Money | Ratio) -> str:
    return f"{value.received:f} for {value.held:f}" if isinstance(value, Ratio) else show_money(value)


def _warning(path: str, message: str) -> Finding:
    return Finding(code=DISAGREE, severity="warning", path=path, message=message)
