"""Rows that repeat what others hold: totals over accounts, and lots beside their summary."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

from eurex_notices.books.held_rows import HeldRow, finding_on, grouped
from eurex_notices.books.total_words import Label, label_of
from normalize.schema import Finding


def _labels(row: HeldRow, columns: Iterable[int]) -> set[Label | None]:
    return {label_of(row.texts[index]) for index in columns if index in row.texts}


def _sum(rows: Iterable[HeldRow]) -> Decimal:
    return sum((row.quantity for row in rows), Decimal(0))


class Totals:
    """A word alone makes no total, since a fund may be called Total Return: the figures must bear it out."""

    def __init__(self, series: Sequence[list[HeldRow]], holders: Sequence[int], others: Sequence[int]) -> None:
        self._holders, self._others = holders, others
        self.repeats: set[HeldRow] = set()
        self._unequal: list[HeldRow] = []
        self._unlabelled: list[HeldRow] = []
        self._suspects: list[HeldRow] = []
        self._plain_by_code: dict[str, list[HeldRow]] = {}
        for rows in series:
            for held in grouped(rows, holders) if rows[1:] else ():
                self._within_holder(held)
        remaining = [[row for row in rows if row not in self.repeats] for rows in series]
        for row in sorted((row for rows in remaining for row in rows), key=lambda row: row.number):
            if not self._may_be_total(row):
                self._plain_by_code.setdefault(row.code, []).append(row)
        for rows in remaining:
            self._across_holders(rows)
        self._suspect_holders([[row for row in rows if row not in self.repeats] for rows in remaining])

    def findings(self) -> list[Finding]:
        unequal = "Totals or lots do not add up to the rows that they seem to repeat, and are not counted"
        suspect = "Rows equal the sum of others of their series, but are counted as positions"
        unlabelled = "Rows equal the sum of the lots beside them, so they are taken as summaries and not counted"
        return [
            *finding_on(self._unlabelled, "may_be_total", "warning", unlabelled, "Check that they are."),
            *finding_on(self._unequal, "total_differs", "warning", unequal),
            *finding_on(self._suspects, "may_be_total", "warning", suspect, "If they are totals, remove them."),
            *finding_on(self.repeats, "totals", "info", "Totals, and lots beside their summary, are not counted again"),
        ]

    def _within_holder(self, rows: list[HeldRow]) -> None:
        if len(rows) < 2:
            return
        summaries = [row for row in rows if _labels(row, self._others) & {"total", "like_total"}]
        lots = [row for row in rows if "lot" in _labels(row, self._others)]
        if 0 < len(summaries) < len(rows):
            parts = [row for row in rows if not _labels(row, self._others) & {"total", "like_total"}]
            adds_up = _sum(summaries) == _sum(parts)
            if lots:
                self._repeat(parts, adds_up)
            elif adds_up or any("total" in _labels(row, self._others) for row in summaries):
                self._repeat(summaries, adds_up or _sum(parts) in (_sum(summaries) / 2, summaries[-1].quantity))
        elif 0 < len(lots) < len(rows) and _sum(lots) * 2 == _sum(rows):
            self._repeat(lots, adds_up=True)
        elif len(rows) > 2:
            # Without a label, a summary still lacks what only a lot has, such as its trade's day.
            for row, rest in ((rows[0], rows[1:]), (rows[-1], rows[:-1])):
                if row.quantity == _sum(rest) and _lacks_what_all_have(row, rest):
                    self._unlabelled.append(row)
                    self.repeats.add(row)

    def _may_be_total(self, row: HeldRow) -> bool:
        is_labelled = _labels(row, self._holders) & {"total", "like_total"}
        return bool(is_labelled) or (bool(self._holders) and self._holders[0] not in row.texts)

    def _across_holders(self, rows: list[HeldRow]) -> None:
        plain = [row for row in rows if not self._may_be_total(row)]
        for row in filter(self._may_be_total, rows):
            of_product = self._plain_by_code.get(row.code, [])
            labels = _labels(row, row.texts)
            if "total" in labels and of_product:
                self._repeat([row], bool(_summed(row, plain) or _summed(row, of_product)))
            elif (count := _summed(row, plain or (of_product if "like_total" in labels else []))) > 1:
                self._repeat([row], adds_up=True)
            elif count and any(name in " ".join(row.texts.values()) for name in self._names(plain, row)):
                self._repeat([row], adds_up=True)  # Total A, below A's only row
            elif count:
                self._suspects.append(row)

    def _names(self, rows: list[HeldRow], total: HeldRow) -> list[str]:
        is_labelled = "like_total" in _labels(total, self._holders)
        return [name for row in rows for name in row.key(self._holders) if name and is_labelled]

    def _suspect_holders(self, series: list[list[HeldRow]]) -> None:
        """One that holds the sum of all others in each series may be a total by an unknown name."""
        sums: dict[tuple[str, ...], list[HeldRow]] = {}
        shared = [rows for rows in series if rows[1:]]
        evidence = Counter[tuple[str, ...]]()
        for rows in shared if self._holders and len(shared) == len(series) else ():
            whole = _sum(rows)
            for row in (rows[0], rows[-1]):
                if row.quantity and row.quantity * 2 == whole:
                    sums.setdefault(row.key(self._holders), []).append(row)
                    evidence[row.key(self._holders)] += len(rows) > 2
        for holder, rows in sums.items():
            if len(rows) == len(series) and evidence[holder] and (series[1:] or rows[0] is series[0][-1]):
                self._suspects += rows

    def _repeat(self, rows: list[HeldRow], adds_up: bool) -> None:
        self.repeats.update(rows)
        if not adds_up:
            self._unequal += rows


def _lacks_what_all_have(row: HeldRow, others: Sequence[HeldRow]) -> bool:
    def filled(one: HeldRow) -> set[int]:
        return {index for index, text in one.texts.items() if text.strip("0-")}

    return bool(set.intersection(*map(filled, others)) - filled(row))


def _summed(total: HeldRow, rows: Sequence[HeldRow]) -> int:
    """How many rows add up to the total: all, or a run just above or below it. 0 if none do."""
    if rows and _sum(rows) == total.quantity:
        return len(rows)
    above = (row for row in reversed(rows) if row.number < total.number)
    for run in (above, (row for row in rows if row.number > total.number)):
        so_far = Decimal(0)
        for count, row in enumerate(run, 1):
            so_far += row.quantity
            if so_far == total.quantity:
                return count
    return 0
