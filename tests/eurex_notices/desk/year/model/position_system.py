"""The bank's position system: it books what the desk delivers, and exports a book that may have faults."""

import csv
import io
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from decimal import ROUND_DOWN, Decimal

from tests.eurex_notices.desk.year.model.clearing_house import Ledger, Series, rounded, scaled

_HEADINGS = {
    ",": "account,product,type,expiry,call_put,strike,version,contract_size,settlement_price,position",
    ";": "Konto;Produkt;Typ;Verfall;C/P;Basispreis;Version;Kontraktgröße;Abrechnungspreis;Bestand",
}


@dataclass(frozen=True)
class Fault:
    """One position that a book shows in the wrong series."""

    event: object
    account: str
    right: Series | None
    """None where it should have been closed."""
    shown: Series
    quantity: int


@dataclass(frozen=True)
class Book:
    day: date
    text: str
    positions: dict
    faults: tuple

    def with_its_date(self):
        heading, *lines = self.text.splitlines()
        delimiter = ";" if ";" in heading else ","
        return "\n".join(
            [f"{heading}{delimiter}business_date", *(f"{line}{delimiter}{self.day}" for line in lines), ""]
        )


def booked(text):
    """What a file of bookings does to positions and cash, and the event IDs that it names."""
    moved, ids = Ledger(), set()
    delimiter = text[len("event")]
    for line in csv.DictReader(io.StringIO(text.replace(",", ".") if delimiter == ";" else text), delimiter=delimiter):
        ids.add(line["event"])
        if line["kind"] in ("close", "open"):
            figures = Decimal(line["strike"] or 0), int(line["version"] or 0), Decimal(line["contract_size"])
            series = Series(line["product"], line["expiry"], line["call_put"], *figures)
            moved.positions[line["account"], series] += Decimal(line["quantity"])
        if line["kind"] != "total" and line["amount"]:
            moved.cash[line["account"]] += Decimal(line["amount"])
    return moved, ids


def plant(chance, event, known):
    """Only among `known` positions: of any other, the desk has never seen what it was before."""
    adjustment, withdrawn = event.adjustment, event.withdrawn
    held = [key for key in (adjustment or withdrawn).before if key in known]
    if not held:
        return []
    one = chance.choice([key for key in held if key[1].call_put] or held)
    victims = {
        "one_account": [key for key in held if key[0] == one[0]],
        "futures": [key for key in held if not key[1].call_put],
        **dict.fromkeys(("all_rows", "other_factor", "withdrawn_factor", "strike"), held),
    }.get(event.fault, [one])
    faults = []
    for account, old in victims:
        right = adjustment.successor(old) if adjustment else old
        shown = withdrawn.successor(old) if withdrawn else _wrong(event.fault, old, right, adjustment)
        if shown != right:
            faults.append(Fault(event, account, right, shown, (adjustment or withdrawn).before[account, old][0]))
    return faults


def export(chance, day, positions, faults, companies, delimiter):
    shown = Counter(positions)
    for fault in faults:
        shown[fault.account, fault.shown] += shown.pop((fault.account, fault.right), 0) or fault.quantity
    lines = []
    for (account, series), quantity in shown.items():
        company = next(each for each in companies if series.product[:3] == each.isin[5:8])
        kind, strike = ("option", rounded(series.strike, 2)) if series.call_put else ("future", "")
        figures = (strike, series.version, rounded(series.size, 4), company.settlement_price(series), quantity)
        line = delimiter.join(map(str, (account, series.product, kind, series.expiry, series.call_put, *figures)))
        lines.append(line.replace(".", ",") if delimiter == ";" else line)
    chance.shuffle(lines)
    return Book(day, "\n".join([_HEADINGS[delimiter], *lines, ""]), dict(shown), tuple(faults))


def _wrong(fault, old, right, adjustment):
    match fault:
        case "other_factor":
            return scaled(old, rounded(adjustment.r * Decimal("1.004"), 8), adjustment.day)
        case "twice":
            return adjustment.successor(right)
        case "size":
            return replace(right, size=old.size)
        case "version":
            return replace(right, version=old.version)
        case "strike":
            return replace(right, strike=rounded(old.strike * adjustment.r, 2, ROUND_DOWN))
    return old
