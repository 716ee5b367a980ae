"""An event divided by R-factor: most events are one part, but a share class or a single product may have its own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from engine.auditing.audit import OWN_FACTOR, audit, own_factors
from engine.events.answers import open_findings
from engine.events.event import Event
from engine.planning.pence import DEAREST_IN_POUNDS
from normalize.formulas import RATIO_ROLES
from normalize.schema import Finding, Money, Notice, Published, Step

_TERMS_OF = {
    "special_dividend": ("special_dividend",),
    "capital_repayment": ("capital_repayment", "repayment_per"),
    "rights_issue": ("subscription_price", "dividend_disadvantage"),
}


@dataclass(frozen=True, eq=False)
class Part:
    event: Event
    notice: Notice  # the event's, with only the steps, products and figures of this part
    findings: tuple[Finding, ...]
    is_main: bool = True  # it serves every product that no step names

    @property
    def codes(self) -> list[str]:
        return affected_codes(self.notice)


def affected_codes(notice: Notice) -> list[str]:
    published = notice.published
    codes = [
        *(product.code for product in notice.products),
        *(change.code_old for change in notice.reference_changes),
        *(row.product for row in published.contract_sizes),
        *(row.product for row in published.strikes),
        *(row.product for row in published.settlement_prices),
        *(row.product for row in published.equalization_payments),
        *published.not_adjusted,
        *(code for step in notice.steps for code in step.products),
    ]
    return list(dict.fromkeys(code.strip().upper() for code in codes if code))


def parts_of(event: Event) -> list[Part]:
    """The main part comes first."""
    notice = _with_pence_as_pence(event.notice)
    findings = _findings(notice, open_findings(event))
    own: dict[tuple[str, ...], list[Step]] = {}
    for step in notice.steps:
        own.setdefault(tuple(code.upper() for code in step.products), []).append(step)
    usual = own.pop((), [])
    named = {code for codes in own for code in codes}
    own |= {(code,): [Step(method="r_factor")] for code in own_factors(notice) if code not in named}
    if not own:
        return [Part(event, notice, findings)]
    errors = tuple(finding for finding in findings if finding.severity == "error")
    parts = [Part(event, _own_notice(notice, codes, steps), errors, False) for codes, steps in own.items()]
    if rest := [code for code in affected_codes(notice) if all(code not in codes for codes in own)]:
        parts.insert(0, Part(event, _restricted(notice, [*rest, None], usual), errors))
    return [replace(parts[0], findings=findings), *parts[1:]]


def _findings(notice: Notice, own: Sequence[Finding]) -> tuple[Finding, ...]:
    """The documents' own findings, and the audit's of what they say together."""
    known = {(finding.code, finding.path) for finding in own}
    findings = [*own, *(finding for finding in audit(notice) if (finding.code, finding.path) not in known)]
    # The document is right about such a product, but the R that a book gets for it is only inferred.
    return tuple(f.model_copy(update={"severity": "warning"}) if f.code == OWN_FACTOR else f for f in findings)


def _with_pence_as_pence(notice: Notice) -> Notice:
    """Eurex sometimes prints a closing price in pence as GBP."""
    close = notice.terms.closing_price
    if close is None or close.currency != "GBP":
        return notice
    strikes = [row.before for row in notice.published.strikes]
    if close.amount < DEAREST_IN_POUNDS and not (strikes and median(strikes) < close.amount * 10):
        return notice
    terms = notice.terms.model_copy(update={"closing_price": Money(amount=close.amount, currency="GBX")})
    return notice.model_copy(update={"terms": terms})


def _restricted(notice: Notice, codes: Sequence[str | None], steps: Sequence[Step]) -> Notice:
    def is_its(code: str | None) -> bool:
        return (code and code.upper()) in codes

    tables = {
        name: tuple(row for row in rows if is_its(row if isinstance(row, str) else row.product))
        for name, rows in notice.published
    }
    return notice.model_copy(
        update={
            "steps": tuple(steps),
            "products": tuple(product for product in notice.products if is_its(product.code)),
            "reference_changes": tuple(change for change in notice.reference_changes if is_its(change.code_old)),
            "published": Published.model_construct(None, **tables),
        }
    )


def _own_notice(notice: Notice, codes: Sequence[str], steps: Sequence[Step]) -> Notice:
    own = _restricted(notice, codes, [step.model_copy(update={"products": tuple(codes)}) for step in steps])
    close = next((step.closing_price for step in steps if step.closing_price), None)
    followed = next((step.actions for step in steps if step.actions), None)
    if followed or (close is None and {product.type for product in own.products} == {"total_return_future"}):
        actions = followed or notice.actions
        ignored = {term: None for action, terms in _TERMS_OF.items() if action not in actions for term in terms}
        ignored |= {} if RATIO_ROLES.keys() & set(actions) else {"ratio": None}
        return own.model_copy(
            update={"actions": actions, "terms": notice.terms.model_copy(update=ignored), "successors": ()}
        )
    # Another class of shares: the notice's ISINs and price are those of the first.
    isin = next((change.underlying_isin_old for change in own.reference_changes if change.underlying_isin_old), None)
    terms = notice.terms.model_copy(update={"closing_price": close})
    return own.model_copy(update={"isin": isin, "new_isin": None, "terms": terms, "successors": ()})
