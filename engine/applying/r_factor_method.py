"""An R-factor applied to one series: its size found, its figures worked out and held against Eurex's."""

from dataclasses import replace
from decimal import Decimal

from engine.applying.adjusted_series import Change
from engine.applying.equalization import equalize
from engine.applying.product_conventions import Conventions
from engine.applying.published_check import check_against
from engine.applying.published_figures import Printed, is_same_size
from engine.applying.row_findings import Remark, Remarks
from engine.applying.series import Figures, adjust_future, adjust_lepo, adjust_option
from engine.planning.event_history import Mark
from engine.planning.inputs import AdjustmentRefusedError
from engine.planning.plan import Plan, ProductPlan


def find_size(change: Change, known: Conventions, remarks: Remarks) -> None:
    plan, series = change.plan, change.before
    row = known.printed.size(series) if series.contract_size is None else None
    is_first = not series.version and all(isinstance(m, Mark) and isinstance(m.by, str) for m in series.history)
    size = row.before if row else plan.contract_size if is_first and series.contract_size is None else None
    if size and row is None and _is_unlikely_size(plan, change.product, size):
        remarks.add(Remark.SIZE_DOUBTED, change.product.code)
    if size:
        change.before = series.copy()
        change.before.contract_size = change.after.contract_size = size
    elif row is None and (plan.factors or plan.is_basket):
        if "contract_size" in known.facts.columns:
            raise series.refusal("contract_size", "the contract size is empty or 0")
        remarks.add(Remark.NO_SIZE)


def scale(change: Change, known: Conventions, remarks: Remarks) -> None:
    plan, before, after, decimals = change.plan, change.before, change.after, None
    if not change.is_option:
        figures = adjust_future(plan, change.product, after, remarks)
        if figures.price_decimals is None or len(plan.factors) > 1 or before.settlement_price is None:
            change.is_particular = True
        else:
            change.scale = (plan.factors[0], figures.price_decimals)
        if change.product.type == "total_return_future" and plan.part.is_main and plan.pays_out_with_ratio:
            remarks.add(Remark.PAYOUT_ON_TRF)
    elif not before.strike:
        remedy = "" if "strike" in known.facts.columns else "; --column strike=HEADING names its column"
        raise before.refusal("strike", f"an option needs a strike above 0{remedy}")
    elif before.is_lepo and _treat_as_lepo(change, known, remarks):
        figures = _lepo(change, known.printed, remarks)
    else:
        decimals = known.decimals(before)
        figures = adjust_option(plan, after, decimals, remarks)
        if len(plan.factors) == 1 and not (
            plan.has_figures or plan.typed_price or figures.indicative or before.is_lepo
        ):
            change.strike_scale = (plan.factors[0], decimals)
        if known.unit_remark and before.strike_decimals is None and not before.flex:
            remarks.add(known.unit_remark)
    if before.contract_size and after.contract_size == 0:
        raise before.refusal("contract_size", f"the size {before.contract_size:f} would be rounded to 0")
    change.is_lepo = figures.is_lepo
    change.indicative |= figures.indicative
    if plan.has_figures:
        _reconcile(change, known.printed, decimals, remarks)
    if change.is_option:
        after.version = _next_version(change, known.printed, remarks)
        after.price_is_stale = True
        equalize(change, known.printed, decimals, remarks)


def _treat_as_lepo(change: Change, known: Conventions, remarks: Remarks) -> bool:
    if change.before.lepo is None:
        unmarked = "lepo" in known.facts.columns and change.plan.close is None
        remarks.add(Remark.MAYBE_LEPO if unmarked else Remark.LEPO_ASSUMED)
        return not unmarked
    return True


def _lepo(change: Change, printed: Printed, remarks: Remarks) -> Figures:
    plan, series = change.plan, change.before
    if series.contract_size is not None and plan.lepo_close is not None:
        return adjust_lepo(plan, change.after, plan.lepo_close, remarks)
    row = printed.size(series)
    if series.contract_size is not None and (
        row is None or (row.before and not is_same_size(row.before, series.contract_size))
    ):
        assert plan.close_request is not None
        request = replace(plan.close_request, label=f"{plan.close_request.label}, for the LEPO in row {series.row}")
        raise AdjustmentRefusedError.lacking([request])
    change.after.contract_size = None  # the printed one takes its place
    return Figures(is_lepo=True)


def _reconcile(change: Change, printed: Printed, decimals: int | None, remarks: Remarks) -> None:
    plan = change.plan
    comparison = check_against(printed, change.before, change.after, plan, decimals)
    change.verdict, change.differences = comparison.verdict, comparison.differences
    change.printed = comparison.printed
    if comparison.differences:
        remarks.add(Remark.DIFFERS, f"{change.product.code} {'; '.join(comparison.differences)}")
    if comparison.settled:
        remarks.add(Remark.AS_PRINTED, "; ".join(comparison.settled))
    if change.verdict == "matches":
        change.indicative = False
        remarks.pop(Remark.EARLY_LEPO, None)
    elif plan.factor_is_implied:
        change.indicative = True
        remarks.add(Remark.ROUGH_FACTOR)


def _next_version(change: Change, printed: Printed, remarks: Remarks) -> int | None:
    series, version = change.before, change.before.version
    if version is None and (row := printed.size(series)):
        version = row.version_before
    if version is None:
        remarks.add(Remark.VERSION_ASSUMED if series.has_standard_size else Remark.NO_VERSION)
        version = 0 if series.has_standard_size else None
    return None if version is None else version + len(change.plan.factors)


def _is_unlikely_size(plan: Plan, product: ProductPlan, size: Decimal) -> bool:
    """One size given for a whole book rarely fits every kind of product. A successor shows the standard one."""
    standard = {new.contract_size for new in plan.notice.successors if new.type == product.type and new.contract_size}
    return size not in standard if standard else product.type == "dividend_future" and size < 1000
