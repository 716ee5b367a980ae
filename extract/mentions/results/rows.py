"""The lists of an adjustment result: sizes, strikes, settlement prices and equalization payments."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from extract.language.rules import Hit, rule_set
from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, at, index_at, join, read_by
from extract.language.vocabulary import vocabulary
from extract.mentions.prose.products import ProductMention
from extract.mentions.results.arithmetic import Arithmetic
from extract.mentions.results.headings import Headings
from extract.mentions.results.row_labels import ResultRow, RowLabels
from extract.mentions.results.strike_runs import with_strikes_apart

_CHANGE, _LONE, _LOOSE = (rule_set(__name__, name) for name in ("change", "lone_figure", "loose_figure"))
_CELLS = ("before", "after", "version_before", "version_after", "expiry", "strike", "call_put", "amount")
_LEAD_REACH = 45


@dataclass
class Results:
    rows: list[ResultRow] = field(default_factory=list)
    products: list[ProductMention] = field(default_factory=list)
    strays: list[Token] = field(default_factory=list)
    """Codes, versions and expiries beside a row that no row holds."""
    overruled: list[Token] = field(default_factory=list)
    """Codes in a heading whose rows name another known product themselves."""


def read_results(tokens: Tokens, factors: Tokens, idle: set[Token]) -> Results:
    """`idle` are codes that the text calls not adjusted, which therefore head no list."""
    if not _may_have_rows(tokens, factors):
        return Results(products=Headings(idle).products(tokens[:_LEAD_REACH]))
    tokens = with_strikes_apart(
        [part for token in tokens for part in (token.parts if token.kind == "pair" else [token])]
    )
    sums, headings, results = Arithmetic(factors), Headings(idle), Results()
    stream = Sentence(list(_without_fillers(tokens)))
    labels = RowLabels(stream.tokens, [0, *(token.start for token in tokens if token.starts_line)], idle)
    position = 0
    for row in labels.completed(sorted(_rows(stream, sums), key=lambda row: row.place.start)):
        start, end = index_at(tokens, row.place.start), index_at(tokens, row.place.end)
        lead = tokens[max(position, start - _LEAD_REACH) : start]
        kind = row.list or sums.list_of(row.cells, headings.list_of([*lead, *tokens[start:end]]))
        if kind:
            codes, lepo = headings.follow(kind, lead, row.products, has_version="version_after" in row.cells)
            is_loose = (row.place.rule or "").startswith("loose") and not row.products
            if is_loose and lead and not any(token.is_code or token.tags for token in lead):
                codes = ()  # unknown words may have named another product
            results.rows.append(replace(row, list=kind, products=codes, lepo=kind == "size" and (row.lepo or lepo)))
            position = max(position, end)
    results.products = headings.products(tokens[position : position + _LEAD_REACH])
    results.strays = labels.strays(results.rows)
    results.rows = [replace(row, cells=_with_version_numbers(row.cells)) for row in results.rows]
    return results


def _with_version_numbers(cells: dict[str, Token]) -> dict[str, Token]:
    """`Version 1` gives its number, and `Version 0 -> 1` both of its numbers."""
    plain = dict(cells)
    for name, cell in cells.items():
        if cell.has("VERSION"):
            numbers = [part for part in cell.parts if part.kind == "number"]
            plain |= {name: numbers[0]} if len(numbers) == 1 else dict(zip(_CELLS[2:4], numbers, strict=True))
    return plain


def _may_have_rows(tokens: Tokens, factors: Tokens) -> bool:
    for before, token in pairwise(tokens):
        if token.kind in ("arrow", "expiry") or token.text == ">" or (token.kind == "date" and len(token.parts) == 2):
            return True
        if "size" in token.tags and before.has("adjusted", "new", "revised"):
            return True
    return bool(factors) and any(token.has("result", "amount.closing_price") for token in tokens)


def _rows(stream: Sentence, sums: Arithmetic) -> Iterator[ResultRow]:
    """First the rows with an arrow, then those with one figure, then whatever figures the R-factor relates."""
    stream.mark("TAKEN", (index for index, token in enumerate(stream.tokens) if token.rule and token.kind != "word"))
    yield from _taken(stream, list(_CHANGE.read([stream])))
    yield from _taken(stream, list(_LONE.read([stream])))
    if sums.factors and stream.has("result", "ARROW", "amount.closing_price"):
        used: set[Token] = set()
        for index in (index for index in _LOOSE.places(stream) if stream.tokens[index].start > sums.start):
            hits = (rule.match(stream, index, index + 1) for rule in _LOOSE.rules)
            for row in (_row(hit) for hit in hits if hit):
                if sums.list_of(row.cells, "") and used.isdisjoint(row.cells.values()):
                    used |= {*row.cells.values()}
                    yield row


def _taken(stream: Sentence, hits: list[Hit]) -> Iterator[ResultRow]:
    stream.mark("TAKEN", {index for hit in hits for part in ([hit.index], *hit.captures.values()) for index in part})
    return map(_row, hits)


def _row(hit: Hit) -> ResultRow:
    kind, _, own_cell = hit.gives.partition(".")
    cells = {name: token for name in _CELLS if (token := hit.first(name))} | ({own_cell: hit.token} if own_cell else {})
    places = [hit.index, *(index for place in hit.captures.values() for index in place)]
    tokens = hit.sentence.tokens[min(places) : max(places) + 1]
    lepo = any(token.has("lepo") for token in tokens)
    return ResultRow("" if kind == "any" else kind, cells, read_by(hit.rule.name, join(tokens)), lepo)


def _without_fillers(tokens: Tokens) -> Iterator[Token]:
    """Also makes one token of `Version 1` or `Version 0 -> 1`, and an expiry of `Dec 24`."""
    kept = [token for index, token in enumerate(tokens) if not _is_filler(tokens, index)]
    end = 0
    for index, token in enumerate(kept):
        if index < end:
            continue
        if token.has("version") and _is_version(at(kept, index + 1)):
            end = _end_of_version(kept, index)
            tags = {"VERSION", "VERSIONS"} if end > index + 2 else {"VERSION"}
            yield replace(join(kept[index:end], "word"), tags=frozenset(tags))
        elif (
            token.stem in vocabulary().months
            and at(kept, index + 1).text[:2] == "20"
            and len(kept[index + 1].text) == 4
        ):
            end = index + 2
            yield join(kept[index:end], "expiry")
        elif token.kind == "date" and len(token.parts) == 2:
            yield replace(token, kind="expiry")
        else:
            yield token


def _end_of_version(tokens: Tokens, start: int) -> int:
    """In `100 version 0 -> version 1 200` the arrow is the sizes' own, so it stays."""
    last = start + 3 + at(tokens, start + 3).has("version")
    old, new, before = tokens[start + 1], at(tokens, last), at(tokens, start - 1)
    is_change = at(tokens, start + 2).kind == "arrow" and _is_version(new) and (old.text + new.text).isdecimal()
    is_of_sizes = before.kind == "number" and "arrow" not in (at(tokens, start - 2).kind, at(tokens, last + 2).kind)
    is_of_sizes &= at(tokens, last + 1).kind == "number" and not at(tokens, last + 1).starts_line
    return last + 1 if is_change and not is_of_sizes and int(new.text) - int(old.text) in (0, 1) else start + 2


def _is_version(token: Token) -> bool:
    return token.kind == "number" and len(token.text) <= 2


def _is_filler(tokens: Tokens, index: int) -> bool:
    token = tokens[index]
    if token.has("series"):
        return at(tokens, index - 2).has("version")
    is_stray_stop = token.text == "." and at(tokens, index + 1).kind == "arrow"
    return is_stray_stop or token.text in (":", "(", ")") or (token.has("old", "contract") and not token.has("size"))
