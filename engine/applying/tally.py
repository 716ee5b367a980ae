"""The findings on a whole book's rows. Each kind is reported once, with the rows that it concerns."""

from collections.abc import Iterable, Iterator, Sequence

from engine.applying.row_findings import RowFinding
from normalize.schema import Finding

ROWS_NAMED = 5


class Tally:
    def __init__(self) -> None:
        self._counts: dict[RowFinding, int] = {}
        self._places: dict[RowFinding, list[tuple[int, str]]] = {}

    def add(self, remarks: Iterable[tuple[RowFinding, str]], first_rows: Sequence[int], count: int) -> None:
        for remark, detail in remarks:
            self._counts[remark] = self._counts.get(remark, 0) + count
            places = self._places.setdefault(remark, [])
            if len(places) < ROWS_NAMED or first_rows[0] < places[-1][0]:
                places[:] = sorted([*places, *((row, detail) for row in first_rows)])[:ROWS_NAMED]

    def findings(self) -> Iterator[Finding]:
        for remark, places in self._places.items():
            count, details = self._counts[remark], {detail for _, detail in places}
            shared = details.pop() if len(details) == 1 and len(places) > 1 else ""
            rows = ", ".join(f"{row} ({detail})" if detail and not shared else str(row) for row, detail in places)
            more = f" and {count - len(places):,} more" if count > len(places) else ""
            message = f"{remark.message}: {'rows' if count > 1 else 'row'} {rows}{more}{shared and f' ({shared})'}."
            yield Finding(code=remark.code, severity=remark.severity, message=f"{message} {remark.remedy}".strip())
