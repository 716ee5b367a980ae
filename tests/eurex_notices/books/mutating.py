"""Feeds the book readers damaged files under caps on memory and time. Each must give a result or a one-line error.

For a longer run than the test's: python -m tests.eurex_notices.books.mutating 5000 [SEED]
"""

import datetime
import re
import resource
import signal
import sys
import tempfile
import traceback
from collections import Counter
from pathlib import Path
from random import Random

from eurex_notices import AdjustmentRefusedError, BookError, adjust, read_book
from tests.engine.builders import SHARE, WHOLE_SHARES, dividend, notice, terms
from tests.eurex_notices.books.making import ods, unzipped, xls, xlsx, zipped

MEGABYTES, SECONDS = 400, 20
ROWS = [
    "account,product,series,type,expiry,call_put,strike,version,contract_size,settlement_price,position".split(","),
    ["A", "OPT", "OPT DEC30 C20 V0", "option", datetime.date(2025, 12, 20), "C", 20, 0, 100, 1.25, 5],
    ["A", "OPT", "OPT DEC30 C0.01", "option", "2025-12", "C", 0.01, 1, 104.5, 21, -2],
    ["B", "FUT", "FUT DEC30", "future", "20.12.2025", None, None, 0, 100, 21.5, 3],
    ["B", "ELSE", "Zürich", "share", None, None, None, None, 1, 9.5, 100],
]
PRODUCTS = b"product,type,version,contract_size,strike_decimals\nOPT,option,0,100,2\nFUT,future,,100,\n"
SIZES = [{"product": "OPT", "version_before": 0, "version_after": 1, "before": "100", "after": "115"}]
EVENTS = [
    notice(r="0.5", terms=terms(closing_price="21 EUR")),
    dividend(r="0.8723748", effective_date=WHOLE_SHARES, kind="result", published={"contract_sizes": SIZES}).model_copy(
        update={"terms": terms(closing_price="21 GBX")}
    ),
]
ODD = [
    b"",
    b"0",
    b"-1",
    b"1e99",
    b"0.00000001",
    b"9" * 12,
    b"9" * 40,
    b'"',
    b",",
    b"\n",
    b"=A1",
    b"\xff",
    b"/",
    SHARE.encode(),
]


def samples(folder):
    text = "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in ROWS)
    (folder / "plain.csv").write_text(text, "utf-8")
    adjust(EVENTS[0], read_book(folder / "plain.csv"), out=folder / "adjusted.csv")
    return {
        "csv": text.encode(),
        "csv, UTF-16": text.replace(",", ";").encode("utf-16"),
        "adjusted csv": (folder / "adjusted.csv").read_bytes(),
        "product list": PRODUCTS,
        "xlsx": xlsx(ROWS),
        "xls": xls(ROWS),
        "ods": ods(ROWS),
    }


def mutated(data, lots):
    if data.startswith(b"PK") and lots.random() < 0.85:
        parts = unzipped(data)
        name = lots.choice([*sorted(parts), *(name for name in parts if "sheet1" in name or "content" in name)])
        return zipped(parts | {name: mutated(parts[name], lots)})
    for _ in range(lots.randint(1, 3)):
        words = [match.span() for match in re.finditer(rb"[\w.]+", data)] or [(0, 0)]
        at, (start, end) = lots.randrange(len(data) + 1), lots.choice(words)
        data = lots.choice(
            [
                data[:start] + lots.choice(ODD) + data[end:],
                data[:start] + lots.choice(ODD) + data[end:],
                data[:start] + data[slice(*lots.choice(words))] + data[end:],
                data[:at] + lots.randbytes(1) + data[at + 1 :],
                data[:at] + data[at + lots.randint(1, 30) :],
                data[:at] if lots.random() < 0.3 else data[:at] + data[start:at] * 3 + data[at:],
            ]
        )
    return data


def outcome_of(folder, is_list):
    book, listing = ("plain.csv", folder / "file") if is_list else ("file", None)
    try:
        positions = read_book(folder / book, product_list=listing)
        adjust(EVENTS, positions, out=folder / "out.csv", bookings=folder / "bookings.csv").to_json()
    except (BookError, AdjustmentRefusedError) as error:
        assert len(str(error)) < 2000
        return "refused"
    return "adjusted"


def main(count, seed=0):
    resource.setrlimit(resource.RLIMIT_DATA, (MEGABYTES * 2**20,) * 2)
    signal.signal(signal.SIGPROF, lambda *_: sys.exit("a file took too long"))
    outcomes = Counter()
    with tempfile.TemporaryDirectory() as name:
        files = list(samples(Path(name)).items())
        for number in range(count):
            kind, data = files[number % len(files)]
            Path(name, "file").write_bytes(mutated(data, Random(f"{seed} {number}")))
            signal.setitimer(signal.ITIMER_PROF, SECONDS)
            try:
                outcomes[outcome_of(Path(name), kind == "product list")] += 1
            except Exception:
                outcomes["crashed"] += 1
                print(f"file {number} ({kind}): {traceback.format_exc(-2)}", file=sys.stderr)
    print(", ".join(f"{n} {outcome}" for outcome, n in sorted(outcomes.items())))
    return bool(outcomes["crashed"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
