"""Compares a book that was adjusted elsewhere with what the events make of the book before."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

from engine.applying.row_findings import Remark
from engine.comparing.breaks import Comparison
from engine.comparing.contracts import FEWEST_DECIMALS
from engine.comparing.decimals_kept import precision_of
from engine.comparing.other_products import adjusted_by_mistake
from engine.comparing.positions import Expected, Position
from engine.comparing.timing import Phase, Situation, phase_on
from engine.planning.inputs import AdjustmentRefusedError, MarketData
from engine.planning.plan import Plan
from eurex_notices.adjusting import Documents, plans_for, refuse_warnings
from eurex_notices.books import Book, BookError
from eurex_notices.books.adjusted import Adjustment
from eurex_notices.books.holdings import After, Before
from eurex_notices.books.layout import Layout
from eurex_notices.books.output import output_file, put_reconciliation
from eurex_notices.books.passes import settled
from eurex_notices.books.positions import Positions
from eurex_notices.books.reconciled import Reconciliation
from eurex_notices.books.rows import Survey
from eurex_notices.books.safety import is_same_file
from normalize.schema import Finding

IN_BOOK_BEFORE = "in the book before"
# Of the adjustment's findings, these concern cash, prices or a written book, none of which is compared.
_BESIDE_THE_POINT = frozenset(
    "no_settlement_price option_price other_currency payments_added symbol_unchanged price_decimals".split()
)


def reconcile(
    notice: Documents,
    before: Book,
    book: Book,
    market: MarketData | None = None,
    *,
    out: str | Path | None = None,
    strict: bool = False,
    as_of: datetime.date | None = None,
    before_as_of: datetime.date | None = None,
    catch_up: bool = False,
    take_printed: bool = False,
) -> Reconciliation:
    """Raises AdjustmentRefusedError or BookError as `adjust` does. A break raises nothing: see `breaks`.

    `as_of` is the day whose close `book` shows, and `before_as_of` that of `before`.
    `catch_up` says that `before` lacks the events, even if it is dated after them.
    """
    if out and is_same_file(Path(out), before.path):
        raise BookError(f"the output {Path(out).name} is the book before, which is never overwritten")
    day = as_of or book.business_date
    with _naming(before):
        start = before_as_of or before.business_date
    if start and day and start > day:
        raise AdjustmentRefusedError(f"the book before is of {start}, the other of {day}. Are the two swapped?")

    def is_due(date: datetime.date) -> bool:
        return (catch_up or not phase_on(start, date).is_past) and phase_on(day, date) is not Phase.BEFORE

    market, survey = replace(market or MarketData(), take_printed=True) if take_printed else market, Survey(before)
    with output_file(Path(out), book) if out else nullcontext() as file:
        with _naming(before):
            plans, findings = plans_for(notice, before, survey, market, is_due, may_be_off=True)
        early = frozenset(plan for plan in plans if phase_on(day, plan.date) is Phase.BEFORE)
        situation = Situation(start, catch_up, mend=True, not_due=early)
        result = _compare(plans, survey, situation, (before, book), day, findings)
        # On the last cum day, a system may or may not have adjusted yet.
        on_the_eve = (plan for plan in plans if phase_on(day, plan.date) is Phase.LAST_CUM_DAY)
        if waiting := {plan for plan in on_the_eve if plan.mark.event in result.unshown and not plan.is_idle}:
            result = _compare(plans, survey, replace(situation, not_due=early | waiting), (before, book), day, findings)
        if strict:
            refuse_warnings(result.findings)
        if out and file:
            put_reconciliation(result, Path(out), file)
    return result


@contextmanager
def _naming(before: Book) -> Iterator[None]:
    """So that an error says which of the two books it is in."""
    try:
        yield
    except BookError as error:
        error.args = (f"{IN_BOOK_BEFORE}, {before.path.name}: {error}",)
        raise


def _compare(
    plans: Sequence[Plan],
    survey: Survey,
    situation: Situation,
    books: tuple[Book, Book],
    day: datetime.date | None,
    findings: Sequence[Finding],
) -> Reconciliation:
    before, after = Before(books[0]), After(books[1])
    with _naming(before.book):
        run = settled(Layout(plans, before.book), survey, situation, before.read)
        adjustment = Adjustment(run, findings, finds_collisions=False)
    sizes_before = before.other_sizes()
    successors = {new.code for plan in plans for new in plan.notice.successors if new.code}
    codes = {*run.outcomes.chain.codes, *(successors - sizes_before.keys())}
    after.read(codes, sizes_before)
    held_before, held = Positions.pair(*books, codes, rows=(before.affected, after.affected))
    columns = {*after.book.columns, *(["contract_size"] if after.book.product_list else [])}
    with _naming(before.book):
        expected = list(before.expected(held_before, columns))
    found, strays = list(after.positions(after.affected, held)), list(after.stray_positions(held))
    kept = precision_of(expected, found, sizes_before)
    _leave_out_what_one_lacks(expected, [*found, *strays], books)
    comparison = Comparison(expected, found, strays, kept, day)
    comparison.add(adjusted_by_mistake(strays, sizes_before, plans, kept))
    own = [f for f in adjustment.findings if f.code not in _BESIDE_THE_POINT and not _is_on_cash(f)]
    own += [f.model_copy(update={"message": f"In the book before: {f.message}"}) for f in held_before.findings]
    own += [*after.book.findings, *held.findings, *_on_columns(expected, comparison, after.book)]
    if kept.size < FEWEST_DECIMALS:
        unit = "one decimal" if kept.size else "whole shares"
        message = f"The books keep contract sizes to {unit}, so they are checked no finer. Export four decimals."
        own.append(Finding(code="not_checked", severity="warning", message=message))
    return Reconciliation(adjustment, after.book, day, comparison, situation.not_due, own)


def _is_on_cash(finding: Finding) -> bool:
    return finding.message.startswith(Remark.EQUALIZATION.message)


def _leave_out_what_one_lacks(expected: Sequence[Expected], found: Sequence[Position], books: Sequence[Book]) -> None:
    """Positions pair only by what both books say."""
    has_expiries = all({"expiry", "expiry_month"} & book.columns.keys() for book in books)
    has_sides = all({"call_put", "type"} & book.columns.keys() for book in books)
    has_quantities = all(book.has_positions for book in books)
    if not (has_expiries and has_sides and has_quantities):
        for position in (*(due.position for due in expected), *found):
            position.expiry = position.expiry if has_expiries else None
            position.call_put = position.call_put if has_sides else None
            position.quantity = position.quantity if has_quantities else None


def _on_columns(expected: Sequence[Expected], comparison: Comparison, book: Book) -> Iterator[Finding]:
    changed = [due for due in expected if due.course.applied and not due.course.is_close_out]
    if unseen := sorted({due.old.product for due in changed if not due.is_changed}):
        message = (
            f"The books show nothing that the event changes for {', '.join(unseen[:10])}, so those rows cannot be "
            "checked. Export the contract size and the underlying's ISIN too, or name their columns with --column."
        )
        yield Finding(code="not_checked", severity="warning", message=message)
    elif "contract_size" not in book.columns and any(due.course.r_factor != 1 for due in changed):
        message = "The book has no contract sizes, so they are not checked; --column contract_size=HEADING names them."
        yield Finding(code="not_checked", severity="warning", message=message)
    if changed and not comparison.matched and not any(d.is_break for d in comparison.differences):
        message = "No position of the book before is found again. Do both books name products and holders alike?"
        yield Finding(code="nothing_paired", severity="warning", message=message)
