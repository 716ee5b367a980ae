"""Gives each row of a result the codes, versions and expiries that stand beside its figures, on either side.

A label belongs to the figures that follow it, unless a whole run of rows shows that its labels come last.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from extract.language.tokens import Token, Tokens, index_at, join, read_by
from extract.mentions.results.row import VERSIONS, ResultRow
from extract.mentions.results.surroundings import SORTS, Sort, Surroundings, of_sort

Cells = dict[str, Token]
Afterwards = dict[Sort, list[Token]]
"""The labels that belong to a row although they follow its figures."""


def with_labels(around: Sequence[Surroundings], stream: Tokens) -> list[ResultRow]:
    afterwards: list[Afterwards] = [{} for _ in around]
    for sort in SORTS:
        for last in range(len(around)):
            for index in _run_with_labels_last(around, last, sort):
                afterwards[index][sort] = of_sort(around[index].trailing, sort)
    claimed = {label for entry, own in zip(around, afterwards, strict=True) for label in _claims(entry.row, own)}
    return [
        _placed(row, entry, own, stream)
        for entry, own in zip(around, afterwards, strict=True)
        for row in _labelled(entry, own, claimed)
    ]


def stray_labels(around: Sequence[Surroundings], rows: Sequence[ResultRow]) -> Iterator[Token]:
    """Labels that stand beside a row's figures, and that none of the `rows` holds."""
    held = {token.start for row in rows for token in row.held}
    for entry in around:
        codes = {code.text for code in entry.row.products}
        if not codes and entry.meets_heading and entry.row.list != "series":
            yield from of_sort(entry.trailing, "code")  # the next heading took it, which is a guess
        beside = [*entry.leading_on_line, *entry.between, *(entry.trailing if entry.is_closed else ())]
        yield from (t for sort in SORTS for t in of_sort(beside, sort) if t.start not in held and t.text not in codes)


def _run_with_labels_last(around: Sequence[Surroundings], last: int, sort: Sort) -> range:
    """The rows up to `last` whose labels of this sort follow their figures.

    Between two rows a label may be of either. It is the first's if one is left over after the last row of the run,
    and the first row has none before it.
    """
    if not _ends_with_a_spare_label(around, last, sort):
        return range(0)
    first = last
    while _shares_a_label_with_the_row_before(around, first, sort):
        first -= 1
    of_the_row_before = around[first - 1].trailing if first else []
    leading = around[first].leading_on_line if sort == "code" else around[first].leading
    has_its_own = any(label not in of_the_row_before for label in of_sort(leading, sort))
    return range(0) if has_its_own else range(first, last + 1)


def _ends_with_a_spare_label(around: Sequence[Surroundings], index: int, sort: Sort) -> bool:
    entry = around[index]
    if not entry.is_closed or not entry.row.takes_labels:
        return False
    if all(label in entry.row.cells.values() for label in of_sort(entry.trailing, sort)):
        return False
    next_labels = [label for other in around[index + 1 : index + 2] for label in (*other.leading, *other.trailing)]
    may_open_the_heading = sort == "code" and entry.meets_heading and not of_sort(next_labels, sort)
    return not may_open_the_heading and not _shares_a_label_with_the_row_before(around, index + 1, sort)


def _shares_a_label_with_the_row_before(around: Sequence[Surroundings], index: int, sort: Sort) -> bool:
    leading = of_sort(around[index].leading, sort) if 0 < index < len(around) else []
    return bool(leading) and leading[-1] in around[index - 1].trailing


def _claims(row: ResultRow, own: Afterwards) -> Iterator[Token]:
    """A label that the row's rule took from before its figures is given up if the row's own comes after them."""
    yield from (label for labels in own.values() for label in labels)
    yield from (cell for name, cell in row.cells.items() if name in VERSIONS and "version" not in own)
    yield from (cell for name, cell in row.cells.items() if name == "expiry" and "expiry" not in own)


def _labelled(entry: Surroundings, own: Afterwards, claimed: set[Token]) -> Iterator[ResultRow]:
    """One row for each expiry of a group, and for each code that has a version of its own."""
    row = entry.row
    if not row.takes_labels:
        yield row
        return
    leading = [label for label in entry.leading_on_line if label not in claimed or label in row.cells.values()]
    labels = {sort: own.get(sort) or of_sort(leading, sort) for sort in SORTS}
    beside_codes = entry.trailing if "code" in own else leading
    if groups := _versions_by_code(beside_codes):
        cells = {name: cell for name, cell in row.cells.items() if name not in VERSIONS or cell not in beside_codes}
    elif "version" in own:
        cells = _with_versions_last(row.cells, [*of_sort(entry.between, "version"), *labels["version"]])
    else:
        cells = _with_missing_versions(row.cells, labels["version"])
    for codes, version in groups or [(labels["code"], None)]:
        of_code = cells | ({"version_before": version} if version else {})
        for whole in [of_code | {"expiry": expiry} for expiry in labels["expiry"]] or [of_code]:
            yield replace(row, list="price" if "expiry" in whole else row.list, cells=whole, products=tuple(codes))


def _with_versions_last(cells: Cells, versions: Tokens) -> Cells:
    """A single version after both figures is the new one."""
    is_new = len(versions) == 1 and "before" in cells and not versions[0].has("VERSIONS")
    others = {name: cell for name, cell in cells.items() if name not in VERSIONS}
    return others | dict(zip(VERSIONS[is_new:], versions, strict=False))


def _with_missing_versions(cells: Cells, versions: Tokens) -> Cells:
    free = [version for version in versions if version not in cells.values()]
    return cells | dict(zip((name for name in VERSIONS if name not in cells), free[-2:], strict=False))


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


def _placed(row: ResultRow, entry: Surroundings, own: Afterwards, stream: Tokens) -> ResultRow:
    """Widens the row's place to its labels.

    Codes before all of its cells are left to the headings, which know which list they stand over.
    """
    if not row.takes_labels:
        return row
    start = min(cell.start for cell in (*row.cells.values(), *(() if own else (row.place,))))
    keeps_codes = any(code.start > start for code in row.products) or _versions_by_code(entry.leading)
    row = row if keeps_codes else replace(row, products=())
    start, end = min(start, *(token.start for token in row.held)), max(token.end for token in row.held)
    place = read_by(row.place.rule or "", join(stream[index_at(stream, start) : index_at(stream, end)]))
    return replace(row, place=place, lepo=row.lepo or (bool(own) and any(t.has("lepo") for t in entry.trailing)))
