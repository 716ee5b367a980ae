"""Recomputes what a document prints: its R-factor from its terms, and a result's figures from its R-factor."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal, localcontext
from math import prod

from engine import rules
from engine.auditing.figures import Figure, published_figures
from engine.auditing.terms import CODE, audit_terms
from normalize.formulas import ARITHMETIC, is_sane, r_factor_from_terms, round_half_up
from normalize.schema import Finding, Notice, PublishedSize, PublishedStrike, day_of

OWN_FACTOR = "own_r_factor"
OUTVOTED_BY = 3  # this many more figures must agree on another factor before the printed one is doubted
PRECISE = Decimal("0.0001")  # a figure that confines R this narrowly confirms it


def audit(notice: Notice) -> list[Finding]:
    """Never raises: values that no arithmetic can be done on are reported as such."""
    findings: list[Finding] = []
    audits: list[Callable[[Notice], Iterator[Finding]]] = [_ranges, _r_factor, _figures, _versions, _basket]
    with localcontext(ARITHMETIC):
        for part in audits if notice.kind != "other" else []:
            with suppress(ArithmeticError):
                findings.extend(part(notice))
    return findings


def own_factors(notice: Notice) -> dict[str, Decimal]:
    """The products whose published figures agree on another R than the printed one."""
    figures, factors = list(published_figures(notice)), list(_printed_factors(notice).values())
    with localcontext(ARITHMETIC), suppress(ArithmeticError):
        wrong = [figure for figure in figures if not any(map(figure.fits, factors))]
        return _products_with_own_factor(figures, wrong)
    return {}


def factor_from_figures(notice: Notice) -> Decimal | None:
    """The R that a result's figures imply, where it prints none. One size to four decimals is enough."""
    with suppress(ArithmeticError):
        figures = list(published_figures(notice))
        spans = _spans(figures)
        factor = implied_factor(figures, least=1 if len(spans) == 1 else 2)
        if factor and any(low <= factor <= high and high - low < PRECISE * factor for low, high in spans):
            return round_half_up(factor, 8)
    return None


def _printed_factors(notice: Notice) -> dict[str, Decimal]:
    factors = {f"/steps/{index}/r_factor": step.r_factor for index, step in enumerate(notice.steps)}
    return {path: factor for path, factor in factors.items() if factor is not None and is_sane(factor) and factor > 0}


def _has_basket(notice: Notice) -> bool:
    return any(step.method == "basket" or step.basket or step.removed_isin for step in notice.steps)


def _ranges(notice: Notice) -> Iterator[Finding]:
    for index, step in enumerate(notice.steps):
        if step.r_factor is not None and not (is_sane(step.r_factor) and step.r_factor > 0):
            message = f"{step.r_factor:.12} cannot be an R-factor, which is above 0 and of a usual size."
            yield Finding(code="r_factor_range", severity="error", path=f"/steps/{index}/r_factor", message=message)
    for table in ("contract_sizes", "strikes", "settlement_prices"):
        for index, row in enumerate(getattr(notice.published, table)):
            for side, value in (("before", row.before), ("after", row.after)):
                if value is not None and (not is_sane(value) or value < 0):
                    path, message = f"/published/{table}/{index}/{side}", "This figure is negative or out of range."
                    yield Finding(code="published_range", severity="warning", path=path, message=message)


def _r_factor(notice: Notice) -> Iterator[Finding]:
    # The terms describe the event as a whole, not one step of several, nor a component leaving a basket.
    usual = [index for index, step in enumerate(notice.steps) if step.method == "r_factor" and not step.products]
    if not _has_basket(notice) and len(usual) == 1:
        path = f"/steps/{usual[0]}/r_factor"
        if printed := _printed_factors(notice).get(path):
            yield from audit_terms(notice, printed, path)


def _figures(notice: Notice) -> Iterator[Finding]:
    unprinted = {code for step in notice.steps if step.r_factor is None for code in step.products}
    figures = [figure for figure in published_figures(notice) if figure.product not in unprinted]
    if not figures:
        return
    printed = _printed_factors(notice)
    from_terms = r_factor_from_terms(notice.actions, notice.terms)
    factors = list(printed.values())
    if len(factors) > 1:  # several factors apply one after the other, or each to its own products
        factors.append(prod(factors, start=Decimal(1)))
    if from_terms and (not factors or _misfits(figures, [from_terms]) < _misfits(figures, factors)):
        factors = [from_terms]
    implied = implied_factor(figures)
    if implied and not factors:
        factors = [implied]
    elif implied and _misfits(figures, [implied]) + OUTVOTED_BY <= _misfits(figures, factors):
        yield _outvoted(next(iter(printed), "/terms"), factors[0], implied)
        factors = [implied]
    if not factors:
        yield from _without_factor(figures)
        return
    exact = factors[0] is not implied  # an implied factor is too rough for figures that had no say in it
    wrong = [figure for figure in figures if (exact or figure.factors) and not any(map(figure.fits, factors))]
    apart = _products_with_own_factor(figures, wrong)
    for product, factor in apart.items():
        message = f"The figures of {product} agree on an R-factor of their own, about {round_half_up(factor, 6)}."
        yield Finding(code=OWN_FACTOR, severity="info", path="/published", message=message)
    for figure in wrong:
        if figure.product not in apart:
            yield from _differing(notice, figure, factors[0], exact)


def _products_with_own_factor(figures: Sequence[Figure], wrong: Sequence[Figure]) -> dict[str, Decimal]:
    """A product on a basket that holds the share has another R. Its size and a price or strike must agree on it."""
    suspects = {figure.product for figure in wrong}
    others = _spans([figure for figure in figures if figure.product not in suspects])
    if len(suspects) > 2 or not any(high - low < PRECISE for low, high in others):
        return {}
    own = {}
    for product in sorted(filter(None, suspects)):
        its = [figure for figure in figures if figure.product == product]
        size = next((figure for figure in its if figure.label == "contract size" and figure.after > 0), None)
        if size is None or all(figure.product != product or figure.label.endswith("size") for figure in wrong):
            continue
        for before in [size.before] if size.before else rules.STANDARD_SIZES:
            if before > 0 and not _misfits(its, [before / size.after]):
                own[product] = before / size.after
    return own


def _misfits(figures: Sequence[Figure], factors: Sequence[Decimal]) -> int:
    """Repeats count once: a size printed for five products is one piece of evidence."""
    return len({(figure.before, figure.after) for figure in figures if not any(map(figure.fits, factors))})


def _spans(figures: Sequence[Figure]) -> set[tuple[Decimal, Decimal]]:
    return {figure.factors for figure in figures if figure.factors}


def implied_factor(figures: Sequence[Figure], least: int = 2) -> Decimal | None:
    """A factor that most of the figures agree on."""
    spans = _spans(figures)
    edges = sorted([(low, 1) for low, _ in spans] + [(high, -1) for _, high in spans])
    depth, most, low, high = 0, 0, Decimal(0), Decimal(0)
    for index, (edge, change) in enumerate(edges):
        depth += change
        if depth > most:
            most, low, high = depth, edge, edges[index + 1][0]
    if most < least or most * 2 <= len(spans) or high <= 0:
        return None
    middle = (max(low, Decimal(0)) + high) / 2
    # The plainest factor in reach is the likeliest, and an exact one settles figures that lie on a rounding edge.
    candidates = [round_half_up(middle, decimals) for decimals in (2, 8, 14)]
    return min((factor for factor in candidates if factor > 0), key=lambda f: _misfits(figures, [f]), default=None)


def _outvoted(path: str, stated: Decimal, implied: Decimal) -> Finding:
    about = f"{round_half_up(implied, 8):f}"
    message = f"The published figures agree on an R-factor of about {about}, not {stated:f}."
    return Finding(code=CODE, severity="warning", path=path, message=message)


def _without_factor(figures: Sequence[Figure]) -> Iterator[Finding]:
    if len(_spans(figures)) > 1:
        message = "No R-factor is printed, and no single one gives most of the published figures."
        yield Finding(code="published_mismatch", severity="warning", path="/published", message=message)


def _differing(notice: Notice, figure: Figure, r_factor: Decimal, exact: bool) -> Iterator[Finding]:
    expected = figure.expected(r_factor)
    subject = " ".join(
        filter(None, ["The", figure.product, figure.label, f"{figure.before:f}" if figure.before else ""])
    )
    basis = f"R = {r_factor:f}" if exact else "the R-factor that the other figures imply"
    message = f"{subject} is printed as adjusted to {figure.after:f}, but {basis} gives {expected[0]:f}."
    if figure.lepo and _follows_earlier_lepo_rule(notice, figure, r_factor):
        message += " It follows a variant of the LEPO formula that Eurex used before 2022."
        yield Finding(code="published_variant", severity="info", path=figure.path, message=message)
        return
    alternatives = (f"{expected[0]:f}",)
    yield Finding(
        code="published_mismatch", severity="warning", path=figure.path, message=message, alternatives=alternatives
    )
    terms = notice.terms
    if figure.lepo and not (terms.special_dividend or terms.capital_repayment or terms.subscription_price):
        message = "This price does not give the published LEPO size, and nothing else confirms it."
        yield Finding(code="terms_mismatch", severity="warning", path="/terms/closing_price", message=message)


def _follows_earlier_lepo_rule(notice: Notice, figure: Figure, r_factor: Decimal) -> bool:
    """The ex price was then rounded to four decimals, or had the regular dividend taken off too."""
    dated, terms = day_of(notice), notice.terms
    if terms.closing_price is None or (dated and dated >= rules.LEPO_RULE_CHECKED_FROM):
        return False
    close, strike = terms.closing_price.amount, rules.LEPO_STRIKE
    regular = terms.regular_dividend.amount if terms.regular_dividend else 0
    ex_prices = {rules.adjusted_price(cum, r_factor, 4) for cum in (close, close - regular)} - {strike}
    sizes = [figure.before] if figure.before else rules.STANDARD_SIZES
    variants = (round_half_up(size * (close - strike) / (ex - strike), 4) for size in sizes for ex in ex_prices)
    return figure.after in variants


def _versions(notice: Notice) -> Iterator[Finding]:
    steps = max(1, len(_printed_factors(notice)))
    tables: dict[str, Sequence[PublishedSize | PublishedStrike]] = {
        "contract_sizes": notice.published.contract_sizes,
        "strikes": notice.published.strikes,
    }
    futures = {product.code for product in notice.products if product.type not in (None, "option")}
    for table, rows in tables.items():
        for index, row in enumerate(rows):
            old, new = row.version_before, row.version_after
            if old is None or new is None or 1 <= new - old <= steps or row.product in futures:
                continue
            yield Finding(
                code="published_version",
                severity="warning",
                path=f"/published/{table}/{index}/version_after",
                message=f"Version {old} is printed as becoming version {new}, but an adjustment raises it by one.",
                alternatives=(old + 1,),
            )


def _basket(notice: Notice) -> Iterator[Finding]:
    """After a component has left, each quantity is a plain one divided by R."""
    factors = list(_printed_factors(notice).values())
    if notice.kind != "result" or len(factors) != 1:
        return
    for step_index, step in enumerate(notice.steps):
        for index, component in enumerate(step.basket.components if step.basket else ()):
            quantity = component.quantity
            if quantity is None or not is_sane(quantity) or rules.significant_decimals(quantity) < 5:
                continue
            computed = rules.adjusted_quantity(round_half_up(quantity * factors[0], 3), factors[0])
            if computed != round_half_up(quantity, 6):
                yield Finding(
                    code="published_mismatch",
                    severity="warning",
                    path=f"/steps/{step_index}/basket/components/{index}/quantity",
                    message=f"The quantity is printed as {quantity:f}, but R = {factors[0]:f} gives {computed:f}.",
                    alternatives=(f"{computed:f}",),
                )
