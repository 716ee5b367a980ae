"""Checks a Notice against itself. They use its values alone, so they can run again after a correction."""

from collections.abc import Iterator
from datetime import timedelta

from normalize.checks.essentials import missing_essentials
from normalize.schema import Finding, Money, Notice, Severity
from normalize.values.isin import is_valid_isin
from normalize.values.trading_days import is_trading_day

_FARTHEST_AHEAD = timedelta(days=300)
_DAYS_FROM_THE_EX_DATE = {
    "last_cum": ("last cum day", -10, -1),
    "record": ("record date", -90, 25),
    "payment": ("payment date", -25, 300),
    "last_trading": ("last trading day", -200, 200),
}
# These markets trade on some of Eurex's holidays, such as 1 May, so their shares can go ex then.
_OTHER_HOLIDAYS = ("US", "CA", "GB", "JE")


def check(notice: Notice) -> list[Finding]:
    if notice.kind == "other":
        return [_finding("info", "not_a_corporate_action", "/kind", "This is no company's corporate action.")]
    checks = (_status, _company, _isins, _products, _dates, _timetable, _terms, _baskets, missing_essentials)
    return [finding for each in checks for finding in each(notice)]


def _finding(severity: Severity, code: str, path: str, message: str) -> Finding:
    return Finding(code=code, severity=severity, path=path, message=message)


def _status(notice: Notice) -> Iterator[Finding]:
    if notice.event_status != "scheduled":
        is_open = notice.event_status == "cancelled" or notice.effective_date is None
        yield _finding(
            "warning" if is_open else "info",
            notice.event_status,
            "/event_status",
            f"The event has been {notice.event_status}.",
        )


def _company(notice: Notice) -> Iterator[Finding]:
    renamed = [change for change in notice.reference_changes if change.name_old and change.name_old != change.name_new]
    if notice.company and renamed and all(change.name_new == notice.company for change in renamed):
        message = f"The table has {notice.company} as the new name, and {renamed[0].name_old} as the old one."
        yield _finding("warning", "company_against_table", "/company", message)


def _all_isins(notice: Notice) -> Iterator[tuple[str, str | None]]:
    yield "/isin", notice.isin
    yield "/new_isin", notice.new_isin
    for index, change in enumerate(notice.reference_changes):
        yield from ((f"/reference_changes/{index}/{name}", value) for name, value in change if "isin" in name)
    for index, step in enumerate(notice.steps):
        yield f"/steps/{index}/removed_isin", step.removed_isin
        if step.basket:
            yield f"/steps/{index}/basket/isin", step.basket.isin
            for position, component in enumerate(step.basket.components):
                yield f"/steps/{index}/basket/components/{position}/isin", component.isin


def _isins(notice: Notice) -> Iterator[Finding]:
    for path, isin in _all_isins(notice):
        if isin is not None and not is_valid_isin(isin):
            yield _finding(
                "error", "invalid_isin", path, f"{isin} is not a valid ISIN: its form or check digit is wrong."
            )
    olds = {change.underlying_isin_old for change in notice.reference_changes} - {None}
    shares = {isin for isin in olds if isin and not isin.startswith("XC")}
    on_other_line = {"basket_change", "takeover", "merger"} & set(notice.actions) or notice.kind == "result"
    if notice.isin and shares and notice.isin not in shares and not on_other_line:
        for path in ("/isin", "/reference_changes"):
            yield _finding(
                "warning",
                "isin_not_in_table",
                path,
                f"The header has {notice.isin}, but the table has {', '.join(sorted(shares))}.",
            )


def _products(notice: Notice) -> Iterator[Finding]:
    listed = {product.code for product in notice.products}
    in_table = {change.code_old or change.code_new for change in notice.reference_changes}
    strangers = [
        (i, c.code_old) for i, c in enumerate(notice.reference_changes) if c.code_old and c.code_old not in listed
    ]
    for index, code in strangers:
        yield _finding(
            "warning",
            "product_not_listed",
            f"/reference_changes/{index}/code_old",
            f"{code} is in the table, but not among the products.",
        )
    for index, product in enumerate(notice.products if in_table else ()):
        # A dividend future's own underlying often stays as it is, and an idle product is left alone.
        exempt = product.type in ("dividend_future", None) or product.code in notice.published.not_adjusted
        if product.code not in in_table and (strangers or not exempt):
            message = f"{product.code} is among the products, but has no row in the table."
            yield _finding(
                "warning",
                "product_not_in_table",
                f"/products/{index}/code" if strangers else "/reference_changes",
                message,
            )
    if strangers and listed <= in_table:
        yield _finding(
            "warning",
            "product_not_listed",
            "/products",
            f"The table also has {', '.join(code for _, code in strangers)}, which the list of products lacks.",
        )


def _dates(notice: Notice) -> Iterator[Finding]:
    issued, effective = notice.issue_date, notice.effective_date
    if issued and effective and notice.kind == "notice" and not timedelta(0) <= effective - issued <= _FARTHEST_AHEAD:
        relation = "before" if effective < issued else "many months after"
        if notice.event_status != "cancelled":
            for path in ("/effective_date", "/issue_date"):
                yield _finding(
                    "warning",
                    "date_order",
                    path,
                    f"The effective date {effective} is {relation} the issue date {issued}.",
                )
    if issued and issued.weekday() >= 5:
        yield _finding("warning", "weekend", "/issue_date", f"The issue date {issued} is a {issued:%A}.")
    days = [
        ("/effective_date", effective),
        *((f"/steps/{i}/effective_date", s.effective_date) for i, s in enumerate(notice.steps)),
    ]
    for path, day in days:
        if day and not is_trading_day(day):
            home_market_open = day.weekday() < 5 and next(
                filter(None, (isin for _, isin in _all_isins(notice))), ""
            ).startswith(_OTHER_HOLIDAYS)
            yield _finding(
                "info" if home_market_open else "warning",
                "not_a_trading_day",
                path,
                f"Eurex does not trade on {day:%A}, {day}.",
            )
    in_order = [day for _, day in days[1:] if day]
    if in_order != sorted(in_order):
        yield _finding("error", "date_order", "/steps", "The steps' dates are not in order.")


def _timetable(notice: Notice) -> Iterator[Finding]:
    """A misprinted year or month shows against the event's other days."""
    ex_dates = {notice.effective_date, *(step.effective_date for step in notice.steps)}
    if notice.effective_date is None or notice.event_status != "scheduled":
        return
    for role, (name, earliest, latest) in _DAYS_FROM_THE_EX_DATE.items():
        days = [day.date for day in notice.dates if day.role == role]
        if days and not any(earliest <= (day - ex).days <= latest for day in days for ex in ex_dates if ex):
            message = (
                f"The effective date {notice.effective_date} does not fit the {name}, {days[0]}. "
                "One of them is misprinted or misread: check both."
            )
            yield _finding("warning", "date_order", "/effective_date", message)
            return


def _terms(notice: Notice) -> Iterator[Finding]:
    for name, value in notice.terms:
        if isinstance(value, Money) and value.amount <= 0 and name != "regular_dividend":
            yield _finding("error", "not_positive", f"/terms/{name}", f"An amount of {value.amount} cannot be right.")
    for name in ("special_dividend", "capital_repayment"):
        if getattr(notice.terms, name) and name not in notice.actions:
            message = f"A {name.replace('_', ' ')} was read, but is not among the event's actions."
            yield _finding("warning", "term_without_action", f"/terms/{name}", message)
    ratio = notice.terms.ratio
    if ratio and min(ratio.held, ratio.received) <= 0:
        yield _finding("error", "not_positive", "/terms/ratio", "Both sides of the ratio must be above zero.")
    elif ratio and not {"rights_issue", "spin_off", "merger", "takeover"} & set(notice.actions):
        for action, fits in (("split", ratio.received > ratio.held), ("reverse_split", ratio.received < ratio.held)):
            if action in notice.actions and not fits:
                yield _finding(
                    "error",
                    "ratio_against_action",
                    "/terms/ratio",
                    f"A ratio of {ratio.received} for {ratio.held} held does not fit a {action.replace('_', ' ')}.",
                )
    for index, step in enumerate(notice.steps):
        if step.r_factor is not None and step.r_factor <= 0:
            yield _finding("error", "not_positive", f"/steps/{index}/r_factor", "The R-factor must be above zero.")


def _baskets(notice: Notice) -> Iterator[Finding]:
    ratio = notice.terms.ratio
    for index, step in enumerate(notice.steps):
        components = step.basket.components if step.basket else ()
        path = f"/steps/{index}/basket/components"
        isins = [component.isin for component in components if component.isin]
        if len(set(isins)) < len(isins):
            yield _finding("error", "component_twice", path, "Two components have the same ISIN.")
        quantities = [component.quantity for component in components if component.quantity is not None]
        if any(quantity <= 0 for quantity in quantities):
            yield _finding("error", "not_positive", path, "A component's quantity must be above zero.")
        is_plain_spin_off = (
            "spin_off" in notice.actions
            and not {"basket_change", "reverse_split"} & set(notice.actions)
            and notice.kind == "notice"
        )
        if is_plain_spin_off and ratio and ratio.held > 0 and quantities:
            expected = ratio.received / ratio.held
            if all(abs(quantity - expected) * 1000 > expected for quantity in quantities):
                for place in (path, "/terms/ratio"):
                    yield _finding(
                        "warning",
                        "basket_against_ratio",
                        place,
                        f"The ratio gives {expected:.6f} new shares a share, but no component has that quantity.",
                    )
