"""What a Notice must hold before a book can be adjusted by it."""

from collections.abc import Iterator

from normalize.formulas import is_dividend_in_kind, r_factor_from_terms
from normalize.schema import REFERENCE_CHANGES, Finding, Notice, Terms

_MOST_OFFERED = 6
_NEEDED_TERMS = {
    "special_dividend": ("special_dividend",),
    "capital_repayment": ("capital_repayment",),
    "rights_issue": ("ratio", "subscription_price"),
    "bonus_issue": ("ratio",),
    "stock_dividend": ("ratio",),
    "split": ("ratio",),
    "reverse_split": ("ratio",),
}


def missing_essentials(notice: Notice) -> Iterator[Finding]:
    for path, what in _missing(notice):
        yield Finding(code="missing", severity="warning", path=path, message=f"No {what} was found.")
    if not notice.products:
        yield _no_products(notice)
    if notice.effective_date is None and notice.event_status != "cancelled":
        message = (
            "The effective date is still to be announced."
            if notice.date_to_be_announced
            else "No effective date was found."
        )
        if notice.page_date and not notice.date_to_be_announced:
            message += f" The page is dated {notice.page_date}, which is often the ex date."
        yield Finding(
            code="date_to_be_announced" if notice.date_to_be_announced else "missing",
            # Few results state it, and the adjustment asks for it where it matters.
            severity="info" if notice.kind == "result" else "warning",
            path="/effective_date",
            message=message,
            alternatives=(notice.page_date.isoformat(),)
            if notice.page_date and not notice.date_to_be_announced
            else (),
        )


def _no_products(notice: Notice) -> Finding:
    codes = list(dict.fromkeys(item.raw for item in notice.unread if item.kind == "code"))[:_MOST_OFFERED]
    return Finding(
        code="missing",
        severity="warning",
        path="/products",
        message="No product code was found." + f" The text has {', '.join(codes)}, which may be one." * bool(codes),
        alternatives=([{"code": code, "type": None} for code in codes],) if codes else (),
    )


def _missing(notice: Notice) -> Iterator[tuple[str, str]]:
    if not notice.company:
        yield "/company", "company"
    is_by_factor = any(step.method == "r_factor" for step in notice.steps)
    if not set(notice.actions) - (REFERENCE_CHANGES if is_by_factor else set()):
        yield "/actions", "corporate action that calls for an R-factor" if notice.actions else "corporate action"
    if notice.rule_references:  # only the notice form has them, and it always has these
        yield from (
            (f"/{name}", what)
            for name, what in (("isin", "ISIN"), ("issue_date", "issue date"))
            if not getattr(notice, name)
        )
    if notice.event_status == "cancelled":
        return
    yield from _missing_terms(notice)
    if notice.kind == "result":
        is_printed = any(step.r_factor or step.basket for step in notice.steps)
        if not is_printed and r_factor_from_terms(notice.actions, notice.terms) is None:
            yield "/steps/0/r_factor" if notice.steps else "/steps", "R-factor"
        return
    if "isin_change" in notice.actions and not notice.new_isin and not notice.reference_changes:
        yield "/new_isin", "new ISIN"
    if "name_change" in notice.actions and not notice.new_name and not notice.reference_changes:
        yield "/new_name", "new name"
    if notice.actions and not notice.steps:
        yield "/steps", "method of adjustment"
    for index, step in enumerate(notice.steps):
        if step.method == "basket" and not (step.basket and step.basket.components):
            yield f"/steps/{index}/basket", "composition of the basket"
        for position, component in enumerate(step.basket.components if step.basket else ()):
            for name, what in (("isin", "ISIN"), ("quantity", "quantity")):
                if getattr(component, name) is None and (notice.isin or name != "isin"):  # web pages print no ISINs
                    yield (
                        f"/steps/{index}/basket/components/{position}/{name}",
                        f"{what} of {component.name or 'a component'}",
                    )
        if index and step.method == "r_factor" and notice.steps[0].basket and not step.removed_isin:
            yield f"/steps/{index}/removed_isin", "component to be removed"


def _missing_terms(notice: Notice) -> Iterator[tuple[str, str]]:
    terms = notice.terms
    if any(step.basket or step.removed_isin or step.method == "reference_data" for step in notice.steps) or (
        notice.event_status == "postponed" and terms == Terms()
    ):
        return
    needed = dict.fromkeys(term for action in notice.actions for term in _NEEDED_TERMS.get(action, ()))
    if is_dividend_in_kind(notice.actions, terms):
        needed.pop("special_dividend", None)
    yield from ((f"/terms/{term}", term.replace("_", " ")) for term in needed if getattr(terms, term) is None)
    if {"merger", "takeover", "spin_off"} & set(notice.actions) and not (terms.ratio or terms.cash_per_share):
        yield "/terms/ratio", "ratio or cash amount"
