"""Accounts for every figure, ISIN, code and date: each is a value, a repeat of one, explained, or unread."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import accumulate

from pydantic import BaseModel

from extract.language.tokens import Token
from extract.mentions.gather import Mentions
from extract.mentions.prose.explanations import Item
from normalize.fields.amounts import read_money
from normalize.formulas import RATIO_ROLES, is_sane, r_factor_from_terms, round_half_up
from normalize.ledger import Ledger
from normalize.money import money_key
from normalize.schema import Money, Notice, Unread, UnreadKind, day_of
from normalize.unread_runs import subject_of_run
from normalize.values.codes import code_shape
from normalize.values.dates import read_date
from normalize.values.numbers import NumberReader

_KINDS: dict[str, UnreadKind] = {"money": "amount", "pair": "ratio", "isin": "isin", "date": "date", "expiry": "date"}
_COULD_BE = {
    "term": "a term of the event",
    "row": "a term or an adjusted figure",
    "label": "a part of the row beside it",
    "product": "a product",
    "new_isin": "the new ISIN",
}
_WITHOUT_DIVIDENDS = {"takeover", "delisting", "name_change", "isin_change"}
_KEEP_THE_ISIN = {"spin_off", "basket_change", "rights_issue", "bonus_issue", "stock_dividend"}
_MOST_UNREAD, _MOST_WARNINGS = 200, 12
# Unread figures this close are one row, and get one warning.
_SAME_ROW = 30


@dataclass(frozen=True)
class Entry:
    token: Token
    fate: str
    """value, repeat, explained, unread, or what an unread item could be."""
    reason: str = ""
    rule: str | None = None

    @property
    def outcome(self) -> str:
        if self.fate in _COULD_BE:
            return f"unread: it could be {_COULD_BE[self.fate]}"
        return f"{self.fate}: {self.reason}" if self.reason else self.fate


def account(notice: Notice, mentions: Mentions, numbers: NumberReader, ledger: Ledger) -> list[Entry]:
    books = _Books(notice, mentions, numbers, ledger)
    entries = [books.entry(item) for item in mentions.items]
    if notice.terms.ratio is None:
        # A ratio that no action gives a meaning to is unread as a whole, however its figures are spelled.
        counted = (ratio for ratio in mentions.ratios if ratio.sense != "par_values")
        for place in {(ratio.place.start, ratio.place.end): ratio.place for ratio in counted}.values():
            entries = [entry for entry in entries if not place.start <= entry.token.start < place.end]
            entries.append(Entry(replace(place, kind="pair"), "term", rule=place.rule))
    for stray in mentions.results.strays:
        within = [entry for entry in entries if stray.start <= entry.token.start < stray.end]
        is_figure = stray.kind in ("number", "money")
        if not (is_figure and any(entry.fate == "value" for entry in within)):
            entries = [entry for entry in entries if not stray.start <= entry.token.start < stray.end]
            entries.append(Entry(stray, "row" if is_figure else "label", rule="result.beside_a_row"))
    overruled = {code.start for code in mentions.results.overruled}
    entries = [replace(e, fate="unread") if e.fate == "product" and e.token.start in overruled else e for e in entries]
    return sorted(entries, key=lambda entry: entry.token.start)


def report_unread(entries: list[Entry], ledger: Ledger) -> tuple[Unread, ...]:
    unread = [entry for entry in entries if entry.fate not in ("value", "repeat", "explained")]
    unread = sorted(unread, key=lambda entry: entry.fate == "unread")
    first_of_code = {entry.token.text: entry for entry in reversed(unread) if entry.token.is_code}
    unread = [e for e in unread if e.fate == "label" or first_of_code.get(e.token.text, e) is e][:_MOST_UNREAD]
    unread.sort(key=lambda entry: entry.token.start)
    rows: list[list[int]] = []
    for index, entry in enumerate(unread):
        if entry.fate in _COULD_BE:
            last = unread[rows[-1][-1]] if rows else None
            goes_on = last and last.fate == entry.fate == "row" and entry.token.start - last.token.end < _SAME_ROW
            rows += [] if goes_on else [[]]
            rows[-1].append(index)
    for number, row in enumerate(rows[:_MOST_WARNINGS], 1):
        first = unread[row[0]]
        others = len(row) - 1 + (sum(map(len, rows[number:])) if number == _MOST_WARNINGS else 0)
        subject = subject_of_run(ledger.raw(first.token), others)
        ledger.warn("unread", f"/unread/{row[0]}", f"{subject} was not read, and could be {_COULD_BE[first.fate]}.")
    return tuple(_unread(entry.token, ledger) for entry in unread)


def _unread(token: Token, ledger: Ledger) -> Unread:
    place = ledger.place_of(token)
    kind = _KINDS.get(token.kind, "code" if token.is_code else "figure")
    return Unread(raw=place.raw, kind=kind, span=place.span, page=place.page, box=place.box)


class _Books:
    def __init__(self, notice: Notice, mentions: Mentions, numbers: NumberReader, ledger: Ledger) -> None:
        self._numbers, self._near = numbers, day_of(notice)
        self._is_scanned = ledger.is_scanned
        values = list(_values(notice))
        # An amount repeats only an amount: EUR 1.00 is not the 1 of a ratio.
        self._amounts = {a for money in values if isinstance(money, Money) for a in (money.amount, money_key(money)[0])}
        self._held = {value for value in values if not isinstance(value, Money)} | self._amounts
        cited = sorted(
            (e.span, path) for path, e in ledger.evidence.items() if e.span and path not in ("/kind", "/language")
        )
        self._starts = [span[0] for span, _ in cited]
        # For each evidence, the one up to it that reaches farthest.
        self._reaching = list(accumulate(((span[1], path) for span, path in cited), max))
        self._reasons = dict(_reasons(notice, mentions, ledger))
        self._agreeing = [(v.token.start, v.token.end) for v in ledger.verdicts if v.token.parts and not v.is_open]
        if len(dividends := [m for m in (notice.terms.special_dividend, notice.terms.regular_dividend) if m]) == 2:
            self._amounts.add(money_key(dividends[0])[0] + money_key(dividends[1])[0])
        self._is_close_out = any(step.method == "fair_value" for step in notice.steps)
        has_basket = any(step.basket and step.basket.components for step in notice.steps)
        self._lacks_ratio = not (
            notice.terms.ratio or has_basket or self._is_close_out or RATIO_ROLES.keys().isdisjoint(notice.actions)
        )
        keeps_isin = self._is_close_out or not _KEEP_THE_ISIN.isdisjoint(notice.actions)
        self._lacks_new_isin = notice.new_isin is None and not keeps_isin
        self._derived = set(_derived(notice))
        self._ratio = {notice.terms.ratio.held, notice.terms.ratio.received} if notice.terms.ratio else set()

    def entry(self, item: Item) -> Entry:
        token = item.token
        before = bisect_right(self._starts, token.start)
        end, path = self._reaching[before - 1] if before else (0, "")
        # A ratio's evidence is a whole phrase, in which an amount may stand.
        if end > token.start and not (path == "/terms/ratio" and token.kind == "money"):
            return Entry(token, "value", path)
        is_restated = token.kind != "money" and any(start <= token.start < end for start, end in self._agreeing)
        if is_restated or self._is_held(token):
            return Entry(token, "repeat")
        if token.start in self._reasons:
            return Entry(token, "explained", self._reasons[token.start], token.rule)
        if token.kind == "number" and self._follows(token):
            return Entry(token, "explained", "it follows from the ratio or the R-factor")
        rule, verdict = item.judge()
        if verdict == "series_price":
            verdict = "explained" if self._is_close_out else "row"
        elif verdict == "count":
            verdict = "term" if self._lacks_ratio else "explained"
        elif verdict == "unread" and token.kind == "isin" and self._lacks_new_isin:
            verdict = "new_isin"
        return Entry(token, verdict, rule=rule)

    def _follows(self, token: Token) -> bool:
        """A standard size or a basket's quantity after the adjustment, or the ratio as one figure."""
        number = self._numbers.read(token, "decimal")
        rounded = (round_half_up(value, decimals) for value in self._derived for decimals in (4, 6))
        return number is not None and not {number.value, number.other}.isdisjoint(rounded)

    def _is_held(self, token: Token) -> bool:
        if token.kind == "date":
            return (day := read_date(token, self._near)) is not None and day.value in self._held
        if token.kind == "money":
            readings = read_money(token, self._numbers)
            return any({money.amount, money_key(money)[0]} & self._amounts for money, _ in readings)
        if token.kind == "pair":
            return {n.value for part in token.parts[::2] if (n := self._numbers.read(part, "count"))} == self._ratio
        if (token.kind == "number" or token.has("number_word")) and (number := self._numbers.read(token, "decimal")):
            return not self._held.isdisjoint({number.value, number.other})
        if token.is_code and self._is_scanned(token):
            return any(isinstance(value, str) and code_shape(value) == code_shape(token.text) for value in self._held)
        return (token.value or token.text) in self._held


def _values(value: object) -> Iterator[Money | Decimal | date | str]:
    if isinstance(value, Money | Decimal | date | str):
        yield value
    elif isinstance(value, BaseModel | tuple):
        for part in vars(value).values() if isinstance(value, BaseModel) else value:
            yield from _values(part)


def _derived(notice: Notice) -> Iterator[Decimal]:
    factors = [step.r_factor for step in notice.steps] + [r_factor_from_terms(notice.actions, notice.terms)]
    multiples = [1 / factor for factor in factors if factor and is_sane(factor)]
    if (ratio := notice.terms.ratio) and ratio.held:
        multiples.append(ratio.received / ratio.held)
    components = (part for step in notice.steps if step.basket for part in step.basket.components)
    for multiple in (*multiples, *(part.quantity for part in components if part.quantity and is_sane(part.quantity))):
        yield from (size * multiple for size in (1, 10, 100, 1000))


def _reasons(notice: Notice, mentions: Mentions, ledger: Ledger) -> Iterator[tuple[int, str]]:
    """What the readers themselves have set aside, by where it starts."""
    in_instalments = any(amount.role == "instalment" for amount in mentions.amounts)
    for amount in mentions.amounts:
        # No formula of a takeover or a delisting has a dividend in it.
        is_idle = amount.role == "dividend" and bool(notice.actions) and _WITHOUT_DIVIDENDS.issuperset(notice.actions)
        is_total = amount.role == "total" or (in_instalments and amount.role in notice.actions)
        is_idle |= amount.role == "range" and bool(notice.terms.subscription_price or notice.terms.cash_per_share)
        if is_idle or is_total or amount.role == "decoy" or amount.standing.superseded:
            yield amount.figure.start, "it is replaced" if amount.standing.superseded else "it is no term"
    yield from ((day.date.start, "it has a role") for day in mentions.dates)
    for composition in mentions.compositions:
        if composition.former or composition.delivered:
            yield from ((c.count.start, "a former or delivered quantity") for c in composition.components if c.count)
    for row in mentions.header.unread_products():
        yield from ((part.start, "a warning on the products names it") for part in row.parts)
    yield from ((m.isin.start, "a former ISIN") for m in mentions.isins if m.old)
    yield from ((verdict.token.start, verdict.outcome) for verdict in ledger.verdicts if not verdict.is_open)
