"""An adjustment or a reconciliation at a glance: findings, then the method, then the rows."""

import shutil
import textwrap
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import typer

from engine.comparing.positions import Difference, Figures
from eurex_notices.adjusting import AdjustedRow, Adjustment
from eurex_notices.books.reconciled import Reconciliation
from eurex_notices.cli.messages import printable
from normalize.schema import Finding

_COLOURS = {"error": "red", "warning": "yellow", "info": "cyan"}
_WORDS = ("product", "series", "Eurex", "note", "kind", "account", "expected", "found", "cause")
_DIFFERENCES_SHOWN = 40
_CHANGING = {"product": "product", "strike": "strike", "version": "version", "size": "contract_size"}


def _head(adjustment: Adjustment, findings: Sequence[Finding]) -> None:
    for plan in (plan for plan in adjustment.plans if plan.part.is_main or len(adjustment.plans) == 1):
        event = ", ".join(plan.notice.actions).replace("_", " ") or "adjustment"
        effective = f", effective {plan.date}" if plan.date else ""
        name = f" ({plan.mark.event})" if len(adjustment.events) > 1 else ""
        typer.secho(printable(f"{plan.notice.company or 'Notice'}: {event}{effective}{name}"), bold=True)
    for finding in findings:
        label = typer.style(f"{finding.severity:8}", fg=_COLOURS[finding.severity])
        _paragraph(finding.message + (f" [{finding.path}]" if finding.path else ""), label, 8)
    if not findings:
        typer.secho("No findings.", fg="green")
    typer.echo()
    for line in adjustment.explanation:
        _paragraph(line, "- ", 2)


def print_reconciliation(result: Reconciliation, findings: Sequence[Finding]) -> None:
    _head(result.adjustment, findings)
    shown = result.differences[:_DIFFERENCES_SHOWN]
    if shown:
        typer.echo()
        _table(list(map(_difference_cells, shown)))
    if causes := dict.fromkeys((d.cause, d.explanation) for d in shown if d.is_break):
        typer.echo()
    for cause, explanation in causes:
        _paragraph(f"{cause.replace('_', ' ')}: {explanation}", "- ", 2)
    breaks, trades = len(result.breaks), len(result.differences) - len(result.breaks)
    total = f"{result.matched:,} as expected, {trades:,} that may be trades, {breaks:,} break{'s' * (breaks != 1)}"
    typer.secho(f"\nPositions: {total}.", bold=True, fg="red" if breaks else None)
    if len(result.differences) > len(shown):
        typer.echo(f"The first {len(shown)} differences are shown; --out and --json give all.")


def _difference_cells(difference: Difference) -> dict[str, str]:
    def position(figures: Figures | None) -> str:
        parts: tuple[tuple[str, str], ...] = (
            ("", "product"),
            ("", "strike"),
            ("v", "version"),
            ("size ", "contract_size"),
            ("pos ", "position"),
        )
        parts += (("on ", "underlying_isin"),) if (difference.expected or {}).get("underlying_isin") else ()
        return " ".join(label + _text(figures[name]) for label, name in parts if figures and figures[name] is not None)

    series = difference.found or difference.expected or {}
    return {
        "row": _text(difference.row),
        "kind": difference.kind.replace("_", " "),
        "account": _text(difference.account),
        "series": " ".join(filter(None, (_text(series.get(column)) for column in ("expiry", "call_put")))),
        "expected": position(difference.expected),
        "found": position(difference.found),
        "cause": difference.cause.replace("_", " ") if difference.is_break else "",
    }


def print_adjustment(adjustment: Adjustment, findings: Sequence[Finding]) -> None:
    _head(adjustment, findings)
    if adjustment.as_of:
        _paragraph(f"The book shows the close of {adjustment.as_of}.", "- ", 2)
    columns = (name if name == heading else f"{name} = {heading}" for name, heading in adjustment.book.mapping.items())
    _paragraph(f"Columns: {', '.join(columns)}.", "- ", 2)
    if adjustment.preview:
        typer.echo()
        _table([_cells(row) for row in adjustment.preview])
        _deliveries(adjustment.preview)
    typer.echo()
    _totals(adjustment)


def _paragraph(text: str, label: str, indent: int) -> None:
    width = max(shutil.get_terminal_size((10_000, 0)).columns - indent, 40)
    typer.echo(label + ("\n" + " " * indent).join(textwrap.wrap(printable(text), width, break_long_words=False)))


def _text(value: object) -> str:
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else printable(str(value))[:24]


def _change(before: object, after: object) -> str:
    return _text(before) if before == after else f"{_text(before)} -> {_text(after)}".strip()


def _cells(row: AdjustedRow) -> dict[str, str]:
    changes = {name: _change(row.before.get(column), row.after.get(column)) for name, column in _CHANGING.items()}
    prices = row.before.get("settlement_price"), row.after.get("settlement_price")
    status = "" if row.status == "adjusted" else row.status.replace("_", " ")
    return {
        "row": str(row.row),
        "product": changes.pop("product"),
        "series": " ".join(filter(None, (_text(row.before.get(column)) for column in ("expiry", "call_put")))),
        **changes,
        "price": _change(*prices) if prices[0] != prices[1] else "",
        "value": _change(row.value_before, row.value_after),
        "payment": _text(row.equalization_payment),
        "settled at": _text(row.close_out_price),
        "Eurex": (row.reconciliation or "").replace("_", " "),
        "note": status or ("indicative" if row.indicative else ""),
    }


def _table(rows: Sequence[dict[str, str]]) -> None:
    """Figures are never cut or wrapped, however narrow the terminal. Empty columns are left out."""
    widths = {name: max(len(name), *(len(row[name]) for row in rows)) for name in rows[0] if any(r[name] for r in rows)}
    for index, row in enumerate([{name: name for name in widths}, *rows]):
        cells = (row[name].ljust(width) if name in _WORDS else row[name].rjust(width) for name, width in widths.items())
        typer.secho("  ".join(cells).rstrip(), bold=index == 0)


def _deliveries(rows: Sequence[AdjustedRow]) -> None:
    products: dict[str, dict[str, None]] = {}
    for row in rows:
        after = row.after
        if after["deliverable"] and row.status == "adjusted":
            underlying = f"on {after['underlying_isin']}: " if after["underlying_isin"] else ""
            line = underlying + ", ".join(map(_delivery, after["deliverable"]))
            products.setdefault(line, {})[str(after["product"])] = None
    if products:
        typer.secho("\nOne contract now stands for", bold=True)
    for line, codes in products.items():
        _paragraph(f"{', '.join(codes)} {line}", "- ", 2)


def _delivery(part: dict[str, Any]) -> str:
    share = " ".join(filter(None, [part["name"], part["isin"]])) or "shares"
    cash = f" (+ {part['cash_fraction']:f} in cash)" if part["cash_fraction"] else ""
    return f"{part['shares']:f} {share}{cash}"


def _totals(adjustment: Adjustment) -> None:
    counts = adjustment.counts
    total = sum(counts.values())
    parts = ", ".join(f"{count:,} {status.replace('_', ' ')}" for status, count in sorted(counts.items()))
    if verdicts := adjustment.reconciliation:
        same, other, unlisted = verdicts.get("matches", 0), verdicts.get("differs", 0), verdicts.get("not_listed", 0)
        typer.echo(f"Against Eurex's figures: {same:,} matching, {other:,} differing, {unlisted:,} not listed.")
    typer.secho(f"{total:,} {'row' if total == 1 else 'rows'}{': ' if parts else ''}{parts}.", bold=True)
    if total - counts.get("unaffected", 0) > len(adjustment.preview):
        typer.echo(f"The first {len(adjustment.preview)} affected rows are shown; --out and --json give all.")
