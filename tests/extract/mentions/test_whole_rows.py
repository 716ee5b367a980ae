"""Writes a result's rows in every order and grouping. Each label ends in its row, or a warning says otherwise."""

import os
import random
import re
from collections import Counter
from decimal import Decimal

import pytest

from tests.extract.mentions.result_layouts import HEAD, R, result, rows_in
from tests.notices import doubts, read

SEEDS = range(int(os.environ.get("FIRST_SEED", 0)), int(os.environ.get("LAST_SEED", 150)))

SIZE_ORDERS = [
    "{code} {old} {before} {arrow} {new} {after}",
    "{code} {old} {before} {arrow} {after} {new}",
    "{code} {before} {old} {arrow} {after} {new}",
    "{code} {before} {old} {arrow} {new} {after}",
    "{code} {old} {arrow} {new} {before} {arrow} {after}",
    "{code} {before} {arrow} {after} {old} {arrow} {new}",
    "{old} {code} {before} {arrow} {new} {after}",
    "{old} {before} {arrow} {new} {after} {code}",
    "{old} {before} {arrow} {after} {new} {code}",
    "{before} {old} {arrow} {after} {new} {code}",
    "{before} {arrow} {after} {code} {old} {arrow} {new}",
    "{old} {arrow} {new} {code} {before} {arrow} {after}",
]
PRICE_ORDERS = [
    "{code} {expiry} {before} {arrow} {after}",
    "{expiry} {code} {before} {arrow} {after}",
    "{code} {before} {arrow} {after} {expiry}",
    "{expiry} {before} {arrow} {after} {code}",
    "{before} {arrow} {after} {code} {expiry}",
    "{before} {arrow} {after} {expiry} {code}",
]
EXPIRIES = {"JUN25": "2025-06", "SEP25": "2025-09", "Dec 25": "2025-12", "MAR26": "2026-03", "Jun26": "2026-06"}


def four(value):
    return value.quantize(Decimal("0.0001"))


def sizes(chance, arrow):
    order, version = chance.choice(SIZE_ORDERS), chance.choice(["Version {}", "version {}:", "(Version {})"])
    label = chance.choice(["", "Adjusted contract size "])
    lines, rows = [] if label else ["Adjusted contract sizes"], []
    for number in range(chance.randint(1, 3)):
        codes = chance.sample(["VLD", "VLDE", "VLD1"], chance.choice([1, 1, 2]))
        before = four(100 + number * Decimal("1.3204"))
        after, old, new = four(before / R), version.format(number), version.format(number + 1)
        code = chance.choice(["/", ", ", " and "]).join(codes)
        lines.append(label + order.format(code=code, old=old, new=new, before=before, after=after, arrow=arrow))
        rows += [(code, number, number + 1, before, after) for code in codes]
    if chance.random() < 0.3:
        after = four(1000 / R)
        group = chance.choice(["VLD2 (Version 0)/VLDG", "VLD2 version 0 and VLDG"])
        lines.append(f"Adjusted contract size {group}: {after}")
        rows += [("VLD2", 0, None, None, after), ("VLDG", None, None, None, after)]
    return lines, rows


def prices(chance, arrow):
    order, lines, rows = chance.choice(PRICE_ORDERS), ["Adjusted settlement prices"], []
    for number in range(chance.randint(1, 3)):
        codes = chance.sample(["VLDF", "VLDP", "VLDH"], chance.choice([1, 1, 2]))
        expiries = chance.sample(sorted(EXPIRIES), chance.choice([1, 1, 2]))
        before = four(49 + number * Decimal("0.4127"))
        parts = {"code": "/".join(codes), "expiry": "/".join(expiries), "before": before, "after": four(before * R)}
        lines.append(order.format(arrow=arrow, **parts))
        rows += [(code, EXPIRIES[expiry], before, parts["after"]) for code in codes for expiry in expiries]
    return lines, rows


def outcome(seed, line_end):
    chance = random.Random(seed)
    arrow = chance.choice(["->", "-->", "→"])
    (size_lines, size_rows), (price_lines, price_rows) = sizes(chance, arrow), prices(chance, arrow)
    lines = size_lines + price_lines if chance.random() < 0.6 else price_lines + size_lines
    text = HEAD + line_end.join(lines)
    notice = read(text)
    found = [(r.product, r.version_before, r.version_after, r.before, r.after) for r in notice.published.contract_sizes]
    found += [(r.product, r.expiry, r.before, r.after) for r in notice.published.settlement_prices]
    is_warned = any(path.startswith(("/unread", "/published")) for path in doubts(notice))
    is_right = Counter(found) == Counter(size_rows + price_rows)
    return ("right" if is_right else "wrong") + (", warned" if is_warned else ""), text


@pytest.mark.parametrize("line_end", ["\n", " "])
def test_rows_are_read_in_any_order(line_end):
    assert [text for result, text in (outcome(seed, line_end) for seed in SEEDS) if result != "right"] == []


def laid_out(seed, damage=None):
    chance = random.Random(seed)
    lines, rows = result(chance)
    text = "\n".join(damage(chance, lines) if damage else lines)
    notice = read(HEAD + text)
    is_warned = bool(doubts(notice))
    is_right = Counter(rows_in(notice)) == Counter(rows)
    is_right &= {product.code for product in notice.products} == {row[1] for row in rows}
    return ("right" if is_right else "wrong") + (", warned" if is_warned else ""), text


def test_rows_are_read_in_any_layout():
    assert [text for verdict, text in map(laid_out, SEEDS) if verdict != "right"] == []


def with_an_unknown_word(chance, lines):
    """One of the words that name a list, a column or an age is in no vocabulary."""
    text = "\n".join(lines)
    word = chance.choice(list(re.finditer(r"\b[A-Za-z][a-zäöüß]{2,}\b(?![' -]\d\d\b| 20\d\d\b)", text)))
    return [text[: word.start()] + "zvaku" + text[word.end() :]]


def in_one_line(chance, lines):
    return [" ".join(" ".join(lines).split())]


@pytest.mark.parametrize("damage", [with_an_unknown_word, in_one_line])
def test_a_layout_that_is_not_understood_is_never_quiet(damage):
    assert [text for verdict, text in (laid_out(seed, damage) for seed in SEEDS) if verdict == "wrong"] == []


@pytest.mark.parametrize(
    ("row", "stray"),
    [
        ("Adjusted contract size VLD Version 0 100.0000 -> Version 1 102.4590 Version 2", "Version 2"),
        ("Adjusted settlement price VLDF JUN25 49.0000 -> 47.8240 SEP25", "SEP25"),
        ("Adjusted contract size VLDF 100.0000 -> 102.4590 VLDP", "VLDP"),
    ],
)
def test_a_label_too_many_is_unread(row, stray):
    notice = read(HEAD + row)
    assert [item.raw for item in notice.unread] == [stray]
    assert doubts(notice) == {"/unread/0"}
