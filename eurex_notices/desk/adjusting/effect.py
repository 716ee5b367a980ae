"""An adjustment summed up by account, as the desk's pages and the API show it."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from eurex_notices.adjusting import AdjustedRow, Adjustment
from eurex_notices.books.bookings import Booking
from eurex_notices.desk.adjusting.wording import for_the_desk

PREVIEW_ROWS = 500
_MAX_ACCOUNTS = 500
_SERIES = ("product", "expiry", "expiry_month", "expiry_year", "call_put", "strike", "version", "contract_size")
_POSITION = ("account", "position", "side", "long", "short")
BOOKED = ("product", "strike", "version", "contract_size", "settlement_price", "underlying_isin", "deliverable")


def effect_of(adjustment: Adjustment, with_bookings: bool = True) -> dict[str, Any]:
    """`figures` changes with anything that would be booked, and with nothing else in the book."""
    summary = adjustment.summary()
    accounts: dict[str, Counter[str]] = defaultdict(Counter)
    shown: dict[bool, list[AdjustedRow]] = {True: [], False: []}
    figures, statuses, products = [], Counter[str](), set[str]()
    for row in _own_rows(adjustment):
        account = _account(row)
        statuses[row.status] += 1
        accounts[account].update(("rows", row.reconciliation or "unchecked"))
        if len(kept := shown[row.reconciliation == "differs"]) < PREVIEW_ROWS:
            kept.append(row)
        products.update(filter(None, (row.before.get("product"), row.after.get("product"))))
        changes = [
            _position_in(row.before),
            row.status,
            row.equalization_payment,
            row.close_out_price,
            *map(row.after.get, BOOKED),
        ]
        figures.append(hashlib.sha256(json.dumps(changes, default=str).encode()).digest())
    contracts, cash, indicative = booked(
        adjustment.bookings() if with_bookings and adjustment.book.has_positions else ()
    )
    rows = sorted([*shown[True], *shown[False]][:PREVIEW_ROWS], key=lambda row: row.row)
    statuses["unaffected"] = sum(adjustment.counts.values()) - len(figures)
    return summary | {
        "findings": [finding | {"message": for_the_desk(finding["message"])} for finding in summary["findings"]],
        "counts": dict(+statuses),
        "rows": len(figures),
        "figures": hashlib.sha256(b"".join([str(summary["effective_date"]).encode(), *sorted(figures)])).hexdigest(),
        "has_bookings": adjustment.book.has_positions,
        "cash": total_cash(cash),
        "cash_is_indicative": bool(indicative),
        "products": sorted(products),
        "account_count": len(accounts),
        "accounts": [
            {
                "account": account,
                "rows": counts["rows"],
                "long": f"{contracts[account, True].normalize():f}",
                "short": f"{contracts[account, False].normalize():f}",
                "cash": {currency: f"{amount:f}" for currency, amount in cash[account].items()},
                "cash_is_indicative": account in indicative,
                "reconciliation": {name: count for name, count in counts.items() if name not in ("rows", "unchecked")},
            }
            for account, counts in sorted(accounts.items())[:_MAX_ACCOUNTS]
        ],
        "preview": [row.to_json() | {"row": row.row} for row in rows],
    }


def _position_in(record: Mapping[str, Any]) -> dict[str, str]:
    """Written alike however a system pads its figures. Stored releases hold digests of this."""
    values = {column: record[column] for column in (*_SERIES, *_POSITION) if record.get(column) is not None}
    if isinstance(size := values.get("contract_size"), Decimal):
        values["contract_size"] = Decimal(f"{size:.2f}")
    return {
        name: f"{value.normalize():f}" if isinstance(value, Decimal) else str(value) for name, value in values.items()
    }


def total_cash(by_account: Mapping[str, Mapping[str, Decimal]]) -> dict[str, str]:
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for amounts in by_account.values():
        for currency, amount in amounts.items():
            totals[currency] += amount
    return {currency: f"{amount:f}" for currency, amount in totals.items()}


def _own_rows(adjustment: Adjustment) -> Iterator[AdjustedRow]:
    """A row that an earlier event closed out keeps that status, and is none of this event's."""
    return (adjustment.row(entry) for entry in adjustment.affected_entries() if entry[2].changes)


def _account(row: AdjustedRow) -> str:
    return str(row.before.get("account") or "")


def booked(
    bookings: Iterable[Booking],
) -> tuple[dict[tuple[str, bool], Decimal], dict[str, dict[str, Decimal]], set[str]]:
    """By account: the long and the short contracts that are closed, the cash by currency, and if it is indicative."""
    indicative: set[str] = set()
    contracts: dict[tuple[str, bool], Decimal] = defaultdict(Decimal)
    cash: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for booking in bookings:
        if booking.kind == "close" and booking.quantity:
            contracts[booking.account or "", booking.quantity < 0] += abs(booking.quantity)
        elif booking.kind == "cash" and booking.amount:
            cash[booking.account or ""][booking.currency or ""] += booking.amount
            indicative.update([booking.account or ""] * booking.indicative)
    return contracts, cash, indicative
