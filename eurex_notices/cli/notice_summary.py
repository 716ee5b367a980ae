"""A Notice at a glance, findings first."""

from collections import Counter
from collections.abc import Iterator

from rich.console import Console
from rich.table import Table
from rich.text import Text

from normalize.schema import Money, Notice, Step

_STYLES = {"error": "bold red", "warning": "yellow", "info": "dim"}
_MOST_FINDINGS, _MOST_UNREAD = 25, 12


def print_notice(console: Console, file: str, notice: Notice) -> None:
    console.rule(Text(file), align="left", style="dim")
    console.print(_findings(notice))
    facts = Table.grid(padding=(0, 2))
    facts.add_column(style="bold", no_wrap=True)
    facts.add_column(overflow="fold")
    for label, value in _facts(notice):
        if value:
            facts.add_row(label, plain(value))
    console.print(facts)
    console.print()


def plain(text: str, style: str = "") -> Text:
    """Text from a document is never markup, nor a terminal's control sequence."""
    return Text("".join(char if char.isprintable() or char == "\n" else " " for char in text), style)


def _findings(notice: Notice) -> Table | Text:
    if not notice.findings:
        return Text("No findings.\n", "green")
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True)
    table.add_column(overflow="fold")
    findings = sorted(notice.findings, key=lambda finding: list(_STYLES).index(finding.severity))
    for finding in findings[:_MOST_FINDINGS]:
        table.add_row(
            Text(finding.severity, _STYLES[finding.severity]),
            plain(finding.message) + Text(f"  {finding.path}", "dim"),
        )
    hidden = len(findings) - _MOST_FINDINGS
    table.add_row("", f"… and {hidden} more; --json lists them all.\n" if hidden > 0 else "")
    return table


def _facts(notice: Notice) -> Iterator[tuple[str, str]]:
    number = f" {notice.sequence:03}" if notice.sequence else ""
    yield (
        "Document",
        _joined(f"{notice.kind}{number}", notice.language, notice.issue_date and f"issued {notice.issue_date}"),
    )
    yield "Company", _joined(notice.company, notice.isin)
    yield "Becomes", _joined(notice.new_name, notice.new_isin)
    yield (
        "Action",
        _joined(
            *map(_words, notice.actions), notice.event_status.upper() if notice.event_status != "scheduled" else None
        ),
    )
    yield "Effective", str(notice.effective_date or ("to be announced" if notice.date_to_be_announced else ""))
    yield (
        "Dates",
        _joined(
            *(
                f"{_words(day.role)} {day.date}"
                for day in notice.dates
                if day.date != notice.effective_date or day.role != "ex"
            )
        ),
    )
    yield "Products", _joined(*(f"{p.code} ({_words(p.type)})" if p.type else p.code for p in notice.products))
    yield "Exempt", _joined(*notice.exempt_products)
    if ratio := notice.terms.ratio:
        yield "Ratio", f"{ratio.received:f} for every {ratio.held:f} held"
    for name, value in notice.terms:
        if isinstance(value, Money):
            yield _words(name).capitalize(), f"{value.currency or ''} {value.amount:f}".strip()
    yield "Paid per", _words(notice.terms.repayment_per or "")
    for index, step in enumerate(notice.steps, 1):
        yield f"Step {index}" if len(notice.steps) > 1 else "Method", _step(step)
    yield "Reference data", "\n".join(_reference_changes(notice))
    yield (
        "Successors",
        "\n".join(
            _joined(s.code, _words(s.type or ""), s.contract_size and f"size {s.contract_size:f}")
            for s in notice.successors
        ),
    )
    lists = ((name, len(rows)) for name, rows in notice.published if name != "not_adjusted")
    yield "Published", _joined(*(f"{_words(name)}: {count}" for name, count in lists if count))
    yield "Not adjusted", _joined(*notice.published.not_adjusted)
    items = [item for item in notice.unread if item.kind != "sentence"]
    rest = len(items) - _MOST_UNREAD
    yield (
        "Unread",
        _joined(*(" ".join(item.raw.split()) for item in items[:_MOST_UNREAD]), rest > 0 and f"{rest} more"),
    )
    roles = Counter(sentence.role for sentence in notice.sentences)
    yield "Sentences", _joined(*(f"{count} {_words(role)}" for role, count in roles.most_common()))


def _step(step: Step) -> str:
    method = "R-factor" if step.method == "r_factor" else _words(step.method)
    basket = step.basket
    head = _joined(
        f"{method} {step.r_factor:f}" if step.r_factor is not None else method,
        step.products and f"for {'/'.join(step.products)}",
        step.actions and f"{' and '.join(map(_words, step.actions))} only",
        step.settlement_price and f"at intrinsic value on a price of {step.settlement_price.amount:f}",
        basket and basket.isin,
        step.removed_isin and f"removes {step.removed_isin}",
        step.effective_date,
    )
    parts = (
        f"  {'?' if c.quantity is None else c.quantity} × {_joined(c.name, c.isin)}"
        for c in (basket.components if basket else ())
    )
    return "\n".join((head, *parts))


def _reference_changes(notice: Notice) -> Iterator[str]:
    for change in notice.reference_changes:
        code = (
            change.code_old if change.code_new in (None, change.code_old) else f"{change.code_old} → {change.code_new}"
        )
        new = (
            (label, getattr(change, f"{name}_new"))
            for label, name in (("underlying", "underlying_isin"), ("product ISIN", "product_isin"), ("name", "name"))
            if getattr(change, f"{name}_new") != getattr(change, f"{name}_old")
        )
        yield f"{code}: {_joined(*(f'{label} {value}' for label, value in new if value)) or 'unchanged'}"


def _words(name: str) -> str:
    return name.replace("_", " ").replace("isin", "ISIN")


def _joined(*parts: object) -> str:
    return ", ".join(str(part) for part in parts if part)
