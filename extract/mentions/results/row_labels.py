"""Gives each row of a result the codes, versions and expiries that stand beside its figures, on either side."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from extract.language.tokens import Token, Tokens, at, index_at, join, read_by
from extract.mentions.results.row import FIGURES, VERSIONS, ResultRow

_JOINS = ("/", ",", ";", "&", "=", "+")
_HEADING_WORDS = ("size", "settlement_price", "series", "adjusted")
_REACH = 24


@dataclass
class _Surroundings:
    """The labels before a row's figures, nearest last, and those after them on the same line."""

    row: ResultRow
    leading: list[Token]
    trailing: list[Token]
    starts_line: int
    ends_line: bool
    meets_heading: bool
    """Whether the next list's heading follows on the same line."""
    own: dict[str, list[Token]] = field(default_factory=dict)
    """By sort, the labels that belong to it although they follow its figures."""


def sort_of(token: Token) -> str | None:
    return "code" if token.is_code else "expiry" if token.kind == "expiry" else "version" * token.has("VERSION") or None


class RowLabels:
    """`stream` lacks fillers such as brackets, and `line_starts` are places in the text."""

    def __init__(self, stream: Tokens, line_starts: Sequence[int], idle: Collection[Token]) -> None:
        self._stream, self._line_starts, self._idle = stream, line_starts, idle

    def completed(self, rows: list[ResultRow]) -> list[ResultRow]:
        around = [self._surroundings(row) for row in rows]
        for sort in ("code", "expiry", "version"):
            for last in range(len(around)):
                for entry in self._labelled_afterwards(around, last, sort):
                    entry.own[sort] = _of_sort(entry.trailing, sort)
        claimed = {label for entry in around for labels in entry.own.values() for label in labels}
        claimed |= {
            cell
            for entry in around
            for name, cell in entry.row.cells.items()
            if name in (*VERSIONS, "expiry") and name.partition("_")[0] not in entry.own
        }
        return [row for entry in around for row in self._rows_of(entry, claimed)]

    def strays(self, rows: list[ResultRow], every: list[ResultRow]) -> list[Token]:
        """Labels that stand beside a row's figures, and that no row holds."""
        held = {label.start for row in every for label in row.held}
        found: dict[Token, None] = {}
        for entry in map(self._surroundings, rows):
            codes = {code.text for code in entry.row.products}
            beside = [label for label in entry.leading if label.start >= entry.starts_line]
            beside += self._between(entry.row) + (entry.trailing if entry.ends_line or entry.meets_heading else [])
            if not codes and entry.meets_heading and entry.row.list != "series":
                found |= dict.fromkeys(_of_sort(entry.trailing, "code"))  # the next heading took it, which is a guess
            found |= dict.fromkeys(t for t in beside if sort_of(t) and t.start not in held and t.text not in codes)
        return list(found)

    def _surroundings(self, row: ResultRow) -> _Surroundings:
        first, last = self._figures_of(row)
        stream, line = self._stream, bisect_right(self._line_starts, self._stream[last].start)
        line_end = self._line_starts[line] if line < len(self._line_starts) else stream[-1].end + 1

        def is_named(token: Token) -> bool:
            """`JUN25 new settlement price 10.25`"""
            return token.has("new", "settlement_price") and self._follows_an_expiry(token)

        before = reversed(stream[max(first - _REACH, 0) : first])
        leading = list(takewhile(lambda t: self._is_label(t) or t in row.place.parts or is_named(t), before))[::-1]
        after = stream[last + 1 : last + _REACH]
        trailing = list(takewhile(lambda token: token.start < line_end and self._is_label(token), after))
        following = at(stream, last + 1 + len(trailing))
        starts = self._line_starts[max(bisect_right(self._line_starts, stream[first].start) - 1, 0)]
        ends_line = following.text in ("", ".") or following.start >= line_end
        return _Surroundings(
            row, leading, trailing, starts, ends_line, not ends_line and following.has(*_HEADING_WORDS)
        )

    def _follows_an_expiry(self, token: Token) -> bool:
        index = index_at(self._stream, token.start)
        start = self._line_starts[bisect_right(self._line_starts, token.start) - 1]
        return any(t.kind == "expiry" and t.start >= start for t in self._stream[max(index - 2, 0) : index]) and (
            at(self._stream, index + 1).kind == "number" or at(self._stream, index + 2).kind == "number"
        )

    def _figures_of(self, row: ResultRow) -> tuple[int, int]:
        names = (*FIGURES, *VERSIONS) if row.list == "series" else FIGURES
        places = [index_at(self._stream, cell.start) for name, cell in row.cells.items() if name in names]
        return min(places), max(places)

    def _between(self, row: ResultRow) -> list[Token]:
        first, last = self._figures_of(row)
        return list(self._stream[first:last])

    def _is_label(self, token: Token) -> bool:
        return token not in self._idle and bool(sort_of(token) or token.text in _JOINS or token.has("and", "lepo"))

    @staticmethod
    def _labelled_afterwards(around: list[_Surroundings], last: int, sort: str) -> list[_Surroundings]:
        """The rows up to `last` whose labels of this sort follow their figures.

        Between two rows a label may be of either. It is the first's if one is left over after the last row of the run,
        and the first row has none before it.
        """
        entry, following = around[last], around[last + 1] if last + 1 < len(around) else None
        left_over = _of_sort(entry.trailing, sort)
        if not left_over or not (entry.ends_line or entry.meets_heading) or entry.row.list in ("series", "payment"):
            return []
        if all(label in entry.row.cells.values() for label in left_over):
            return []
        if following and _is_shifted(around, last + 1, sort):
            return []
        of_next = _of_sort([*following.leading, *following.trailing], sort) if following else []
        if sort == "code" and entry.meets_heading and not of_next:  # it may open the heading
            return []
        first = last
        while first and _is_shifted(around, first, sort):
            first -= 1
        before = _of_sort(around[first].leading, sort)
        previous = around[first - 1].trailing if first else []
        on_line = [t for t in before if t not in previous and (sort != "code" or t.start >= around[first].starts_line)]
        return [] if on_line else around[first : last + 1]

    def _rows_of(self, entry: _Surroundings, claimed: set[Token]) -> Iterator[ResultRow]:
        """One for each expiry of a group, and for each code that has a version of its own."""
        row = entry.row
        if row.list in ("series", "payment"):
            yield row
            return
        cells = dict(row.cells)
        on_line = [
            t for t in entry.leading if t.start >= entry.starts_line and (t not in claimed or t in cells.values())
        ]
        labels = {sort: entry.own.get(sort) or _of_sort(on_line, sort) for sort in ("code", "expiry", "version")}
        beside = entry.trailing if "code" in entry.own else on_line
        if versions_by_code := _versions_by_code(beside):
            labels["version"] = []
            cells = {name: cell for name, cell in cells.items() if name not in VERSIONS or cell not in beside}
        elif "version" in entry.own:
            cells = {name: cell for name, cell in cells.items() if name not in VERSIONS}
            versions = [*_of_sort(self._between(row), "version"), *labels["version"]]
            is_new = len(versions) == 1 and "before" in cells and len(versions[0].parts) == 2
            cells |= dict(zip(VERSIONS[is_new:], versions, strict=False))
        elif free := [label for label in labels["version"] if label not in cells.values()]:
            cells |= dict(zip((name for name in VERSIONS if name not in cells), free[-2:], strict=False))
        expiries = labels["expiry"] or ([cells["expiry"]] if "expiry" in cells else [])
        kind = "price" if expiries else row.list
        each_expiry: list[Token | None] = [*expiries] or [None]
        for codes, version in versions_by_code or [(labels["code"], None)]:
            for expiry in each_expiry:
                own = cells | {name: t for name, t in (("expiry", expiry), ("version_before", version)) if t}
                yield self._placed(replace(row, list=kind, cells=own), codes, entry)

    def _placed(self, row: ResultRow, codes: Tokens, entry: _Surroundings) -> ResultRow:
        """Codes before all of a row's cells are left to the headings, which know which list they stand over."""
        cells = row.cells.values()
        start = min(cell.start for cell in cells)
        start = start if entry.own else min(start, row.place.start)
        is_own = any(code.start > start for code in codes) or bool(_versions_by_code(entry.leading))
        codes = tuple(codes) if is_own else ()
        end = max(token.end for token in (*cells, *codes))
        start = min((start, *(code.start for code in codes)))
        tokens = self._stream[index_at(self._stream, start) : index_at(self._stream, end)]
        lepo = row.lepo or (bool(entry.own) and any(token.has("lepo") for token in entry.trailing))
        return replace(row, place=read_by(row.place.rule or "", join(tokens)), products=tuple(codes), lepo=lepo)


def _of_sort(tokens: Tokens, sort: str) -> list[Token]:
    return [token for token in tokens if sort_of(token) == sort]


def _is_shifted(around: list[_Surroundings], index: int, sort: str) -> bool:
    """Whether the label before this row is the one after the row before."""
    before = _of_sort(around[index].leading, sort)
    return bool(index and before and before[-1] in around[index - 1].trailing)


def _versions_by_code(labels: Tokens) -> list[tuple[Tokens, Token | None]]:
    """`VLD (version 0)/VLDF`. Nothing where one version stands for all the codes."""
    groups: list[tuple[list[Token], Token | None]] = []
    for label in labels:
        if label.is_code and (not groups or groups[-1][1]):
            groups.append(([label], None))
        elif label.is_code:
            groups[-1][0].append(label)
        elif label.has("VERSION") and groups and not groups[-1][1]:
            groups[-1] = groups[-1][0], label
    return list(groups) if len(groups) > 1 else []
