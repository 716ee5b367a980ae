"""A desk on the eve of an event, driven through its API."""

import csv
import io
import json
from collections import Counter

from eurex_notices.books.journal import read_bookings
from eurex_notices.desk import clock
from eurex_notices.desk.day.due import trading_day
from tests.eurex_notices.desk import support
from tests.eurex_notices.desk.support import act, put

TODAY = clock.today()
TOMORROW = trading_day(TODAY, 1)
LAST_CUM_DAY = trading_day(TOMORROW, -1)
EXPIRY = f"{TODAY.year + 1}-12"
HEADER = "account,product,type,expiry,call_put,strike,version,contract_size,position\n"
OTHER = f"B,HFB,option,{EXPIRY},P,12.00,0,100,-2\n"
NWK = f"A,NWK,option,{EXPIRY},C,60.00,0,100,5\nB,NWKF,future,{EXPIRY},,,0,100,-3\n"
NWK_SPLIT = f"A,NWK,option,{EXPIRY},C,20.00,1,300,5\nB,NWKF,future,{EXPIRY},,,0,300,-3\n"
BOOK = HEADER + NWK + OTHER
FOUR_FOR_ONE = {"ratio": {"held": "1", "received": "4"}}


def on(day, make=support.split, *arguments, **changes):
    return make(
        *arguments, **{"effective_date": day.isoformat(), "issue_date": trading_day(day, -10).isoformat()} | changes
    )


def split(**changes):
    return on(TOMORROW, **changes)


def dividend(day=TOMORROW, **changes):
    return on(day, support.dividend, **changes)


def result(strike_after="5820", **changes):
    """Of `dividend`, at a closing price of 50."""
    published = {
        "strikes": [
            {"product": "NWK", "before": "6000", "version_before": 0, "after": strike_after, "version_after": 1}
        ],
        "contract_sizes": [{"product": "NWKF", "before": "100", "after": "103.0928"}],
    }
    terms = {**support.dividend().terms.model_dump(), "closing_price": {"amount": "50", "currency": "EUR"}}
    values = {"kind": "result", "isin": None, "issue_date": None, "effective_date": None, "terms": terms}
    return dividend(
        **values | {"steps": [{"method": "r_factor", "r_factor": "0.97"}], "published": published} | changes
    )


class Day:
    def __init__(self, client, store, prefix=""):
        self.client, self.store, self.prefix = client, store, prefix

    def confirmed(self, notice):
        """Returns its event's id."""
        return act(self.store, put(self.store, notice), "confirm").event_id

    def give(self, text=BOOK, name="book.csv", as_of=None, **options):
        data = {"options": json.dumps(options)} | ({"as_of": str(as_of)} if as_of else {})
        return self.client.post(f"{self.prefix}/book", files={"file": (name, text)}, data=data)

    def due(self, today=TODAY):
        return self.client.get(f"{self.prefix}/due?today={today}").raise_for_status().json()["events"]

    def event(self, event_id):
        return self.client.get(f"{self.prefix}/events/{event_id}").raise_for_status().json()

    def step(self, event_id, name, seal=None, **body):
        body["seal"] = seal or self.event(event_id)["seal"]
        return self.client.request(
            "PUT" if name == "inputs" else "POST", f"{self.prefix}/events/{event_id}/{name}", json=body
        )

    def release(self, event_id):
        answer = self.step(event_id, "release", acknowledge=True)
        assert answer.status_code == 200, answer.text
        return answer.json()

    def breaks(self, event_id=1):
        found = self.client.get(f"{self.prefix}/events/{event_id}/breaks").raise_for_status().json()
        return [(each["kind"], each["row"]) for each in found]

    def booked(self):
        """All delivered lines, summed: contracts by account and series, and cash by account."""
        sums = Counter()
        for path in (*self.delivered("*.bookings.csv"), *self.delivered("*.reversal.csv")):
            for line in read_bookings(path):
                if line.kind == "cash":
                    sums[line.account, "cash"] += line.amount
                elif line.kind != "total":
                    figures = (f"{figure.normalize():f}" for figure in (line.strike, line.contract_size) if figure)
                    sums[line.account, " ".join([line.product, *figures])] += line.quantity
        return {key: amount for key, amount in sums.items() if amount}

    def delivered(self, pattern="*"):
        return sorted((self.store.home.outbox / "releases").glob(pattern))

    def released(self, number, part="book"):
        [path] = self.delivered(f"release-{number:06d}-*.{part}.csv")
        return rows_of(path.read_text("utf-8-sig"))

    def standing(self):
        version = next(
            found for found in self.client.get(f"{self.prefix}/book/versions").json() if not found["problem"]
        )
        return rows_of(self.client.get(f"{self.prefix}/book/versions/{version['id']}/download").text)


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def strikes(rows):
    return [(row["product"], row["strike"], row["version"]) for row in rows if row["strike"]]
