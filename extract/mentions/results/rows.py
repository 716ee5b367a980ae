"""The lists of an adjustment result: sizes, strikes, settlement prices and equalization payments."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from extract.language.rules import Hit, rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, index_at, join, read_by
from extract.mentions.prose.products import ProductMention
from extract.mentions.results.arithmetic import Arithmetic
from extract.mentions.results.columns import read_columns
from extract.mentions.results.headings import Headings
from extract.mentions.results.left_over import left_over
from extract.mentions.results.row import CELLS, IN_COLUMNS, VERSIONS, ResultRow
from extract.mentions.results.row_labels import stray_labels, with_labels
from extract.mentions.results.stream import age_of, old_figures, with_expiries, with_versions_in_full, without_fillers
from extract.mentions.results.strike_runs import with_strikes_apart
from extract.mentions.results.surroundings import Lines

_CHANGE, _LONE, _LOOSE = (rule_set(__name__, name) for name in ("change", "lone_figure", "loose_figure"))
_FIGURES = ("number", "money")
_LEAD_REACH = 45


@dataclass
class Results:
    rows: list[ResultRow] = field(default_factory=list)
    products: list[ProductMention] = field(default_factory=list)
    strays: list[Token] = field(default_factory=list)
    """Figures, codes, versions and expiries among the rows that no row holds."""
    overruled: list[Token] = field(default_factory=list)
    """Codes in a heading whose rows name another known product themselves."""
    column_headings: list[Token] = field(default_factory=list)

    @property
    def places(self) -> list[Token]:
        """What is no prose."""
        return [*(row.place for row in self.rows), *self.column_headings]


def read_results(tokens: Tokens, factors: Tokens, idle: set[Token]) -> Results:
    """`idle` are codes that the text calls not adjusted, which therefore head no list."""
    headings, sums, is_likely = Headings(idle), Arithmetic(factors), _may_have_rows(tokens, factors)
    if not is_likely and not (factors and _may_have_columns(tokens)):
        return Results(products=headings.products(tokens[:_LEAD_REACH]))
    parts = [part for token in tokens for part in (token.parts if token.kind == "pair" else [token])]
    words = with_expiries(with_strikes_apart(list(with_versions_in_full(parts))))
    in_columns, column_headings = read_columns(words, sums)
    if not is_likely and not in_columns:
        return Results(products=headings.products(tokens[:_LEAD_REACH]))
    stream = Sentence(list(without_fillers(words)))
    lines = Lines(stream.tokens, [0, *(token.start for token in words if token.starts_line)], idle)
    running = with_labels(
        [*map(lines.around, sorted(_rows(stream, sums, old_figures(words)), key=_start))], stream.tokens
    )
    rows, end = _under_headings(sorted([*in_columns, *running], key=_start), words, headings, sums)
    products = headings.products(words[end : end + _LEAD_REACH])
    known = {product.code.text for product in products} | {code.text for code in (*idle, *headings.overruled)}
    beside = stray_labels([lines.around(row) for row in rows if row.place.rule != IN_COLUMNS], rows)
    starts = [row.place.start for row in rows[:1]] + [sums.start] * bool(factors and (rows or stream.has("result")))
    strays = dict.fromkeys([*beside, *(left_over(stream, rows, known, min(starts)) if starts else ())])
    rows = [replace(row, cells=_with_version_numbers(row.cells)) for row in rows]
    return Results(rows, products, list(strays), headings.overruled, column_headings)


def _start(row: ResultRow) -> int:
    return row.place.start


def _under_headings(
    rows: list[ResultRow], words: Tokens, headings: Headings, sums: Arithmetic
) -> tuple[list[ResultRow], int]:
    """The rows with what they take from the words above them, and the index of the word after the last."""
    placed: list[ResultRow] = []
    position = 0
    for row in rows:
        start, end = index_at(words, row.place.start), index_at(words, row.place.end)
        lead = words[max(position, start - _LEAD_REACH) : start]
        heading, is_loose = headings.list_of(lead, row), (row.place.rule or "").startswith("loose")
        kind = row.list or sums.list_of(row.cells, heading)
        if is_loose and _may_be_reversed(row, kind, heading, lead):
            continue
        expiry = headings.expiry_of(kind, lead, row)
        if not kind or (kind == "payment" and not expiry):
            continue
        codes, lepo = headings.follow(kind, lead, row.products, has_version="version_after" in row.cells)
        if is_loose and not row.products and (unknown := _unknown_word(lead)):
            codes, row = (), replace(row, unknown=(unknown,))  # it may have named another product
        cells = row.cells | ({"expiry": expiry} if expiry else {})
        placed.append(replace(row, list=kind, cells=cells, lepo=kind == "size" and (row.lepo or lepo), products=codes))
        position = max(position, end)
    return placed, position


def _unknown_word(lead: Tokens) -> Token | None:
    """The last word of a lead in which none is known."""
    words = [token for token in lead if token.kind == "word"]
    return words[-1] if words and not any(word.is_code or word.tags or age_of(word) for word in words) else None


def _may_be_reversed(row: ResultRow, kind: str, heading: str, lead: Tokens) -> bool:
    """A strike read from new to old fits R as a size does, and a size as a price does."""
    if "before" not in row.cells or not heading or (kind == "size") == (heading == "size"):
        return False
    if heading == "size":
        return "expiry" not in row.cells
    is_named = any(word.has("series", "settlement_price") for word in lead)
    return is_named or not (row.products or any(word.is_code for word in lead))


def _with_version_numbers(cells: dict[str, Token]) -> dict[str, Token]:
    """`Version 1` gives its number, and `Version 0 -> 1` both of its numbers."""
    plain = dict(cells)
    for name, cell in cells.items():
        if cell.has("VERSION"):
            numbers = [part for part in cell.parts if part.kind == "number"]
            plain |= {name: numbers[0]} if len(numbers) == 1 else dict(zip(VERSIONS, numbers, strict=True))
    if "version_before" not in plain and "version_after" in plain and plain["version_after"].text == "0":
        plain["version_before"] = plain.pop("version_after")  # no adjustment leads to version 0
    return plain


def _may_have_columns(tokens: Tokens) -> bool:
    """Columns put figures side by side, whatever parts them."""
    kinds = [token.kind for token in tokens if token.kind != "mark" and not token.is_code]
    return any(one in _FIGURES and other in _FIGURES for one, other in pairwise(kinds))


def _may_have_rows(tokens: Tokens, factors: Tokens) -> bool:
    for before, token in pairwise(tokens):
        if token.kind in ("arrow", "expiry") or token.text == ">" or (token.kind == "date" and len(token.parts) == 2):
            return True
        if "size" in token.tags and before.has("adjusted", "new", "revised"):
            return True
    return bool(factors) and any(token.has("result", "amount.closing_price") for token in tokens)


def _rows(stream: Sentence, sums: Arithmetic, old: set[Token]) -> Iterator[ResultRow]:
    """First the rows with an arrow, then those with one figure, then whatever figures the R-factor relates."""
    stream.mark("TAKEN", (index for index, token in enumerate(stream.tokens) if token.rule and token.kind != "word"))
    stream.mark("REPLACED", (index for index, token in enumerate(stream.tokens) if token in old))
    yield from _taken(stream, list(_CHANGE.read([stream])))
    yield from _taken(stream, list(_LONE.read([stream])))
    if sums.factors and stream.has("result", "ARROW", "amount.closing_price"):
        used: set[Token] = set()
        for index in (index for index in _LOOSE.places(stream) if stream.tokens[index].start > sums.start):
            hits = (rule.match(stream, index, index + 1) for rule in _LOOSE.rules)
            for row in (_old_first(_row(hit), old) for hit in hits if hit):
                if sums.list_of(row.cells, "") and used.isdisjoint(row.cells.values()):
                    used |= {*row.cells.values()}
                    yield row


def _old_first(row: ResultRow, old: set[Token]) -> ResultRow:
    """Arithmetic alone would take `new 102.04, old 100.00` for a price."""
    if "before" not in row.cells or row.cells["before"] in old or row.cells["after"] not in old:
        return row
    opposite = dict([("before", "after"), ("after", "before"), VERSIONS, VERSIONS[::-1]])
    return replace(row, cells={opposite.get(name, name): cell for name, cell in row.cells.items()})


def _taken(stream: Sentence, hits: list[Hit]) -> Iterator[ResultRow]:
    stream.mark("TAKEN", {index for hit in hits for part in ([hit.index], *hit.captures.values()) for index in part})
    return map(_row, hits)


def _row(hit: Hit) -> ResultRow:
    kind, _, own_cell = hit.gives.partition(".")
    cells = {name: token for name in CELLS if (token := hit.first(name))} | ({own_cell: hit.token} if own_cell else {})
    places = [hit.index, *(index for place in hit.captures.values() for index in place)]
    tokens = hit.sentence.tokens[min(places) : max(places) + 1]
    lepo = any(token.has("lepo") for token in tokens)
    return ResultRow("" if kind == "any" else kind, cells, read_by(hit.rule.name, join(tokens)), lepo)
