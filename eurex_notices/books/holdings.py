"""Two books' rows as the positions that the engine compares. Only rows that an event concerns are kept."""

from collections.abc import Collection, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from engine.applying.published_figures import is_same_size
from engine.applying.row_findings import Remarks
from engine.comparing.causes import Course
from engine.comparing.contracts import Contract
from engine.comparing.positions import Expected, Position
from eurex_notices.books.book import Book
from eurex_notices.books.errors import BookError
from eurex_notices.books.outcomes import Outcome
from eurex_notices.books.passes import Pass
from eurex_notices.books.positions import Positions
from eurex_notices.books.rows import CONTRACT_COLUMNS, DATE_COLUMNS, SeriesReader

Row = tuple[int, list[str]]
_STRAYS_KEPT = 100_000


@dataclass
class Rows:
    """What one pass keeps of a book."""

    book: Book
    affected: list[Row] = field(default_factory=list)
    kinds: dict[Hashable, Row] = field(default_factory=dict)  # the first row of each other product, version and size
    strays: list[Row] = field(default_factory=list)  # of kinds that the book before lacks

    def __post_init__(self) -> None:
        self.kind_of = self.book.key_getter("product", "version", "contract_size")
        self._reader, self._texts = SeriesReader(self.book), dict[str, str]()
        self._when = self.book.key_getter(*DATE_COLUMNS, "call_put", "type")
        self._series = self.book.key_getter("product", "strike", *CONTRACT_COLUMNS)
        self._slots: dict[Hashable, tuple[str | None, str | None]] = {}
        self._contracts: dict[Hashable, Contract | None] = {}
        self.remarks = Remarks()

    def kept(self, number: int, cells: list[str]) -> Row:
        """Rows share their texts, which halves the memory."""
        return number, [*map(self._texts.setdefault, cells[:-1], cells), ""]

    def contract(self, number: int, cells: list[str]) -> Contract | None:
        """None for a share."""
        if (key := self._series(cells)) not in self._contracts:
            series = self._reader.read(number, cells, self.remarks)
            is_share = series.contract_size == 1 and not (series.type or series.strike or series.expiry)
            self._contracts[key] = None if is_share or series.type in ("share", "other") else Contract.of(series)
        return self._contracts[key]

    def position(self, row: Row, contract: Contract, held: Positions) -> Position | None:
        """None for a total, and where nothing is held."""
        number, cells = row
        quantity = held.quantity(number, cells) if self.book.has_positions else None
        if quantity == 0:
            return None
        if (key := self._when(cells)) not in self._slots:
            series = self._reader.read(number, cells, Remarks())
            self._slots[key] = series.expiry, series.call_put if series.strike else None
        opened = self.book.opened(number, cells) if "opened" in self.book.columns else None
        return Position(number, held.holder(cells), *self._slots[key], quantity, contract, opened)

    def positions(self, rows: list[Row], held: Positions) -> Iterator[Position]:
        for row in rows:
            if (contract := self.contract(*row)) and (position := self.position(row, contract, held)):
                yield position

    def other_sizes(self) -> dict[str, set[Decimal | None]]:
        sizes: dict[str, set[Decimal | None]] = {}
        for row in self.kinds.values():
            sizes.setdefault(self.book.code(row[1]) or "", set()).add(self.size_in(row))
        return sizes

    def size_in(self, row: Row) -> Decimal | None:
        with suppress(BookError):
            size: Decimal | None = self.book.value(*row, "contract_size")
            return size
        return None


class Before(Rows):
    def read(self, run: Pass) -> None:
        self.affected, self._outcomes = [], list[Outcome]()
        kinds, kind_of = self.kinds, self.kind_of
        for number, cells, outcome in run:
            if outcome.changes:
                self.affected.append(self.kept(number, cells))
                self._outcomes.append(outcome)
            elif (kind := kind_of(cells)) not in kinds:
                kinds[kind] = number, cells

    def expected(self, held: Positions, columns: Collection[str]) -> Iterator[Expected]:
        """`columns` are those of the book after; what it does not show is not expected of it."""
        strike, known = self.book.index("strike"), dict[int, tuple[Course, Contract, Contract, Contract | None]]()
        for row, outcome in zip(self.affected, self._outcomes, strict=True):
            if id(outcome) not in known:
                known[id(outcome)] = _course(outcome, columns)
            course, old, new, printed = known[id(outcome)]
            if strikes := outcome.all_strikes.get(row[1][strike]):  # rows of many strikes share the outcome
                old, new = Contract(old[0], strikes[0], *old[2:]), Contract(new[0], strikes[1], *new[2:])
            if position := self.position(row, new, held):
                yield Expected(position, old, course, printed)


def _course(outcome: Outcome, columns: Collection[str]) -> tuple[Course, Contract, Contract, Contract | None]:
    before = outcome.changes[0].before
    old, new = Contract.of(before), Contract.of(outcome.after)
    if old.strike and old.version is None and new.version is not None:  # the adjustment has assumed or found it
        old = old._replace(version=new.version - sum(len(change.plan.factors) for change in outcome.applied))
    absent: dict[str, Any] = {name: None for name in Contract._fields[2:] if name not in columns}
    change = outcome.changes[0]
    if new.underlying_isin in (old.underlying_isin or change.plan.notice.isin, None) or not outcome.applied:
        absent["underlying_isin"] = None  # a system's own idea of an underlying that stays is no break
    elif old.underlying_isin is None:
        old = old._replace(underlying_isin=change.product.change.underlying_isin_old or change.plan.notice.isin)
    old, new = old._replace(**absent), new._replace(**absent)
    theirs: dict[str, Any] = dict(outcome.applied[-1].printed) if outcome.applied else {}
    theirs = {name: figure for name, figure in theirs.items() if name in Contract._fields and name not in absent}
    return Course(tuple(outcome.changes), tuple(outcome.applied)), old, new, new._replace(**theirs) if theirs else None


class After(Rows):
    def read(self, codes: Collection[str], sizes_before: dict[str, set[Decimal | None]]) -> None:
        book, kind_of, lists = self.book, self.kind_of, dict[Hashable, list[Row] | None]()
        for number, cells in book.rows():
            if (rows := lists.get(kind := kind_of(cells), lists)) is None:
                continue
            if rows is lists:
                code = book.code(cells) or ""
                size, olds = self.size_in((number, cells)), sizes_before.get(code, ())
                is_usual = not code or size in olds or any(size and is_same_size(old, size) for old in olds)
                lists[kind] = self.affected if code in codes else None if is_usual else self.strays
            if (kept := lists[kind]) is self.affected or (kept is not None and len(kept) < _STRAYS_KEPT):
                kept.append(self.kept(number, cells))

    def stray_positions(self, held: Positions) -> Iterator[Position]:
        for row in self.strays:
            with suppress(BookError):  # no event concerns the row, so neither do its errors
                yield from self.positions([row], held)
