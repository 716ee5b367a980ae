"""A book of twenty companies' contracts, and an event for each."""

import csv
import json
from decimal import ROUND_HALF_UP, Decimal
from itertools import islice, product
from pathlib import Path
from random import Random
from string import ascii_uppercase

CODES = [(f"K{letter}O", f"K{letter}OF") for letter in "ABCDEFGHIJKLMNOPQRST"]


def many_codes(count: int) -> list[tuple[str, str]]:
    names = ("".join(letters) for letters in product(ascii_uppercase, repeat=3))
    return [(name, f"{name}F") for name in islice(names, count)]


def write_book(path: Path, rows: int, codes: list[tuple[str, str]], is_split: bool = False) -> None:
    """Of these options and futures. Most series occur only a few times. `is_split`: after the first event."""
    lots = Random(1)
    with path.open("w", newline="") as file:
        book = csv.writer(file)
        book.writerow(
            "account product type expiry call_put strike version contract_size settlement_price position".split()
        )
        for _ in range(rows):
            option, future = lots.choice(codes)
            expiry = f"{lots.randint(2025, 2029)}-{lots.randint(7, 12):02}"
            price = f"{lots.randint(1, 199)}.{lots.randrange(100):02}"
            series = (
                (option, "option", expiry, lots.choice("CP"), f"{lots.randint(20, 400)}.{lots.choice(('00', '50'))}")
                if lots.random() < 0.8
                else (future, "future", expiry, "", "")
            )
            terms = 0, 100
            if is_split and option == codes[0][0]:
                strike = series[4] and str((Decimal(series[4]) / 2).quantize(Decimal("0.01"), ROUND_HALF_UP))
                series, terms = (*series[:4], strike), (1 if strike else 0, 200)
            book.writerow([f"A{lots.randrange(5000)}", *series, *terms, price, lots.randint(-500, 500)])


def write_events(path: Path, count: int, codes: list[tuple[str, str]] = CODES) -> Path:
    notices = [
        {
            "company": f"{option} AG",
            "effective_date": "2025-06-02",
            "actions": ["split"],
            "products": [{"code": option, "type": "option"}, {"code": future, "type": "future"}],
            "terms": {"ratio": {"held": 1, "received": 2 + number % 3}},
        }
        for number, (option, future) in enumerate(codes[:count])
    ]
    path.write_text(json.dumps(notices), "utf-8")
    return path
