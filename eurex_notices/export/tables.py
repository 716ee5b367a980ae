"""A Notice as tables: one long list of fields for CSV, and a sheet for each of its lists for XLSX."""

import io
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from eurex_notices.books.csv_output import csv_text
from normalize.schema import ABOUT_THE_READING, Notice

_LISTS = {"products": "Products", "reference_changes": "Reference changes", "successors": "Successors"}
_PUBLISHED = {
    "contract_sizes": "Published sizes",
    "strikes": "Published strikes",
    "settlement_prices": "Published prices",
    "equalization_payments": "Published payments",
}
_FINDING_COLUMNS = ("severity", "path", "message", "code")


def leaves(value: Any, pointer: str = "") -> Iterator[tuple[str, Any]]:
    """Each stated value with its JSON pointer."""
    if isinstance(value, dict | list | tuple):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, f"{pointer}/{key}")
    elif value is not None:
        yield pointer, value


def to_csv(notice: Notice) -> bytes:
    """One row for each value, with any finding on it beside it. Other findings follow."""
    remarks: dict[str, list[str]] = {}
    for finding in notice.findings:
        remarks.setdefault(finding.path, []).append(f"{finding.severity}: {finding.message}")
    rows = [["field", "value", "findings"]]
    for pointer, value in leaves(notice.model_dump(exclude=ABOUT_THE_READING)):
        rows.append([pointer, _text(value), " ".join(remarks.pop(pointer, []))])
    rows += [[pointer or "/", "", " ".join(messages)] for pointer, messages in remarks.items()]
    return csv_text(rows).encode("utf-8-sig", "replace")


def _text(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value).lower() if isinstance(value, bool) else str(value)


def to_xlsx(notice: Notice) -> bytes:
    from eurex_notices.books.sheets import write_workbook

    fields = notice.model_dump(exclude={"evidence"})
    findings = [{column: finding[column] for column in _FINDING_COLUMNS} for finding in fields.pop("findings")]
    tables = {
        "Findings": findings,
        **{title: fields.pop(name) for name, title in _LISTS.items()},
        **{title: fields["published"].pop(name) for name, title in _PUBLISHED.items()},
    }
    sheets = [(title, list(rows[0]), [list(row.values()) for row in rows]) for title, rows in tables.items() if rows]
    write_workbook(buffer := io.BytesIO(), [("Notice", ("field", "value"), leaves(fields)), *sheets])
    return buffer.getvalue()
