"""The events of a year, and the turns that each takes. Days are counted in trading days."""

from dataclasses import dataclass, field
from decimal import Decimal

from tests.eurex_notices.desk.year.model.clearing_house import CLOSE_OUTS, Adjustment, Company, rounded

PRICED = ("special_dividend", "capital_repayment", "rights_issue")
BY_RATIO = ("bonus_issue", "stock_dividend", "split", "reverse_split")
FINAL = ("merger", "spin_off", "takeover", "delisting")
"""After these, the company has no further event, but a basket loses its second share."""
RENAMING = ("name_change", "isin_change")
LEFT_UNADJUSTED = ("one_row", "one_account", "futures", "all_rows")
FAULTS = (*LEFT_UNADJUSTED, "other_factor", "twice", "size", "version", "strike")

_FIRST_EX_DAY, _DAYS_BETWEEN, _SLOTS = 24, 33, 7
"""Three slots are some 140 calendar days, the gap at which a second dividend looks most like an update."""
_COMPANIES = (
    ("Ahlbeck Werke AG", "AHL"),
    ("Birkenfeld Chemie SE", "BKF"),
    ("Corvey Versicherung AG", "CVY"),
    ("Dornum Logistik SE", "DRN"),
    ("Elbrand Optik AG", "ELB"),
)


@dataclass(eq=False)
class Event:
    company: Company
    kind: str
    announced: int
    ex: int
    is_released: bool
    """By the desk. Otherwise the position system adjusts by itself, and the desk only checks it."""
    turn: str | None
    """`new_terms`, `new_date`, `postponed` or `cancelled` before the day; `corrected` or `revoked` after it."""
    turn_after: int
    has_twin: bool
    result_parts: int
    fault: str | None
    fault_nights: int
    terms: dict = field(default_factory=dict)
    products: list = field(default_factory=list)
    new_codes: dict = field(default_factory=dict)
    late_trades: list = field(default_factory=list)
    """In series that are then corrected."""
    sequence: int = 0
    close: Decimal | None = None
    adjustment: Adjustment | None = None
    withdrawn: Adjustment | None = None
    """The adjustment that was corrected or revoked."""

    def __str__(self):
        words = (self.company.name, self.kind, self.turn, "released" if self.is_released else "adjusted elsewhere")
        return ", ".join(filter(None, words))

    @property
    def last_turn(self):
        return self.ex + (self.turn_after if self.turn in ("corrected", "revoked") else 0)


def isin(body):
    digits = "".join(str(int(sign, 36)) for sign in body)
    total = sum(sum(divmod(int(digit) * (2 - place % 2), 10)) for place, digit in enumerate(reversed(digits)))
    return f"{body}{-total % 10}"


def companies(chance):
    prices = (Decimal(chance.randrange(3000, 12000)) / 100 for _ in _COMPANIES)
    return [Company(name, isin(f"DE000{code}100"), code, [f"{code}F"], next(prices)) for name, code in _COMPANIES]


def events_of_a_year(chance, listed):
    events, listed, dividends = [], list(listed), {}
    for slot in range(_SLOTS):
        chosen = chance.sample(listed, min(len(listed), chance.choice((1, 1, 2))))
        repeats = dividends.get(slot - 3) in listed and chance.random() < 0.8
        for company in dict.fromkeys([dividends[slot - 3], *chosen[1:]] if repeats else chosen):
            is_renamed = any(event.company is company and event.kind in RENAMING for event in events)
            kinds = (
                *PRICED * 2,
                "special_dividend",
                *BY_RATIO,
                *RENAMING * (not is_renamed),
                *FINAL * (len(listed) > 2),
            )
            kind = "special_dividend" if repeats and company is dividends[slot - 3] else chance.choice(kinds)
            events.append(_event(chance, company, kind, _FIRST_EX_DAY + slot * _DAYS_BETWEEN + chance.randrange(3)))
            if kind == "special_dividend":
                dividends[slot] = company
            if kind in FINAL:
                listed.remove(company)
            if kind == "spin_off" and slot + 2 < _SLOTS:
                events.append(_event(chance, company, "basket_change", events[-1].ex + 2 * _DAYS_BETWEEN))
    return events


def draw_terms(chance, kind, price):
    def part(low, high):
        return rounded(price * chance.randrange(low, high) / 1000, 2)

    match kind:
        case "special_dividend":
            return {"amount": part(10, 90)} | ({"regular": part(5, 30)} if chance.random() < 0.3 else {})
        case "capital_repayment":
            return {"amount": part(10, 90)}
        case "rights_issue":
            return {"held": chance.randrange(3, 12), "received": chance.choice((1, 2)), "amount": part(550, 800)}
        case "bonus_issue" | "stock_dividend":
            return {"held": chance.randrange(4, 21), "received": 1}
        case "split":
            return {"held": 1, "received": chance.choice((2, 3, 4))}
        case "reverse_split":
            return {"held": chance.choice((2, 3, 5)), "received": 1}
        case "merger":
            return {"held": chance.choice((4, 5, 7)), "received": chance.choice((3, 6, 9))}
        case "spin_off":
            return {"held": chance.choice((2, 5, 10)), "received": 1}
        case "basket_change":
            return {"factor": Decimal(chance.randrange(70_000_000, 95_000_000)) / 10**8}
        case "takeover":
            return {"amount": part(1100, 1400)}
    return {}


def _event(chance, company, kind, ex):
    turns = [None, None, None, "new_date", "postponed", "cancelled"]
    turns += ["new_terms", "revoked"] * (kind in PRICED + BY_RATIO) + ["corrected"] * 3 * (kind in PRICED)
    turn = chance.choice(turns)
    faults = FAULTS if kind in PRICED + BY_RATIO + ("merger",) else ("one_row", "one_account", "all_rows")
    fault = "withdrawn_factor" if turn in ("corrected", "revoked") else chance.choice(faults)
    return Event(
        company,
        kind,
        announced=ex - chance.randrange(13, 19),
        ex=ex,
        is_released=chance.random() < 0.6,
        turn=turn,
        turn_after=chance.choice((1, 2)),
        has_twin=chance.random() < 0.4,
        result_parts=chance.choice((1, 1, 2, 3)),
        fault=fault if chance.random() < 0.5 and turn != "cancelled" else None,
        fault_nights=chance.choice((1, 1, 2)) + (kind in CLOSE_OUTS),
    )
