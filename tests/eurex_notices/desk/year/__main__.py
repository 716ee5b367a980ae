"""python -m tests.eurex_notices.desk.year --seeds 200"""

import argparse
import gc
import shutil
import sys
import tempfile
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from tests.eurex_notices.desk.year.playing import play
from tests.eurex_notices.desk.year.staff import BrokenPromiseError, Office


def play_all(seeds, options):
    """The tally of the years that kept every promise, and that of the broken promises."""
    tally, broken = Counter(), Counter()
    with tempfile.TemporaryDirectory() as scratch, Office(Path(scratch)) as office:
        for seed in seeds:
            try:
                tally += play(seed, office, options.every_night)
            except Exception as error:
                is_promise = isinstance(error, BrokenPromiseError)
                promise, detail = error.args if is_promise else ("nothing crashes", traceback.format_exc(limit=-4))
                broken[promise] += 1
                print(f"seed {seed}: broken: {promise}. {detail}", flush=True)
            if options.keep:
                shutil.copytree(office.home.root, options.keep / str(seed))
            gc.collect()
            gc.freeze()  # Or the collector would search the loaded libraries over and over.
    return tally, broken


def main():
    parser = argparse.ArgumentParser(description="Play years at the desk beside a model of Eurex and a bank.")
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--seeds", type=int, default=200)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--every-night", action="store_true", help="also give a book on nights far from any event")
    parser.add_argument("--keep", type=Path, help="leave each seed's home folder here")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.seeds)
    shares = [seeds[job :: options.jobs] for job in range(options.jobs)]
    with ProcessPoolExecutor(options.jobs) as pool:
        outcomes = list(pool.map(partial(play_all, options=options), shares))
    tally, broken = (sum(counters, Counter()) for counters in zip(*outcomes, strict=True))
    print(*(f"{number:>8,}  {name}" for name, number in sorted(tally.items())), sep="\n")
    print(f"{len(seeds) - broken.total()} of {len(seeds)} years kept every promise. Broken: {dict(broken) or 'none'}")
    return bool(broken)


if __name__ == "__main__":
    sys.exit(main())
