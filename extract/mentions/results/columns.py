"""Rows without arrows, under a heading that names their columns, or beside one if the table is transposed.

Any delimiter will do, since each column takes one sort of cell. Of a heading's readings, the R-factor picks one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from extract.language.codes import code_list
from extract.language.tokens import Token, Tokens, at, codes_among, index_at, join, read_by
from extract.mentions.results.arithmetic import Arithmetic
from extract.mentions.results.column_headings import Layout, Term, layouts, layouts_at_the_end, terms_of
from extract.mentions.results.row import CELLS, IN_COLUMNS, ResultRow
from extract.mentions.results.stream import age_of, as_expiry, is_figure

_LONGEST_HEADING = 40
_DELIMITERS = (";", ",", ":", "=", "+", "(", ")")
_CALL_OR_PUT = ("c", "p", "call", "put")

Cell = Tokens


@dataclass
class _Block:
    """Words, and the cells that follow them."""

    words: list[Token] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)
    before_arrow: bool = False

    @cached_property
    def first_line(self) -> list[Cell]:
        """The cells beside the words, unless they open a row with an arrow."""
        line = [*self.cells[:1], *takewhile(lambda cell: not cell[0].starts_line, self.cells[1:])]
        return [] if self.before_arrow and len(line) == len(self.cells) else line


def read_columns(tokens: Tokens, sums: Arithmetic) -> tuple[list[ResultRow], list[Token]]:
    """The rows, and the lines of words that head them."""
    blocks = _blocks(tokens)
    rows: list[ResultRow] = []
    headings: list[Token] = []
    index = 0
    while index < len(blocks):
        found, count = _transposed(blocks[index : index + len(CELLS)], sums)
        if found := found or _upright(blocks[index], sums):
            rows += found
            headings += (_last_line(block.words) for block in blocks[index : index + count] if block.words)
        index += count
    for row in rows:
        for cell in row.place.parts:
            cell.rule = cell.rule or IN_COLUMNS
    return rows, headings


def _last_line(words: Tokens) -> Token:
    starts = (index for index, word in enumerate(words) if word.starts_line or at(words, index - 1).text == ".")
    return join(words[max(starts, default=0) :])


def _blocks(tokens: Tokens) -> list[_Block]:
    blocks = [_Block()]
    index = 0
    while index < len(tokens):
        token, block = tokens[index], blocks[-1]
        codes, end = _codes_in_one_cell(tokens, index)
        if _is_cell(tokens, index, block):
            block.cells.append(codes or [token])
        elif token.kind == "arrow" and block.cells:
            block.before_arrow = True
            blocks.append(_Block())
        elif not block.cells:
            block.words.append(token)
        elif token.text not in _DELIMITERS and not (token.kind == "bullet" and token.starts_line):
            blocks.append(_Block([token]))
        index = end
    return blocks


def _codes_in_one_cell(tokens: Tokens, start: int) -> tuple[Tokens, int]:
    """The codes, if any, and the index after the cell."""
    if not tokens[start].is_code:
        return (), start + 1
    end = code_list(tokens, start)[1]
    end = next((index for index in range(start, end) if tokens[index].text == ";"), end)
    return codes_among(tokens[start:end]), end


def _is_cell(tokens: Tokens, index: int, block: _Block) -> bool:
    token = tokens[index]
    if token.text.lower() in _CALL_OR_PUT:
        return "/" not in (at(tokens, index - 1).text, at(tokens, index + 1).text)
    if token.has("lepo"):
        return bool(block.cells)
    return token.kind in ("expiry", "isin", "date") or is_figure(token) or token.is_code


def _upright(block: _Block, sums: Arithmetic) -> list[ResultRow]:
    words = block.words[-_LONGEST_HEADING:]
    if len(block.cells) < 2 or len(words) < 2 or not (any(map(age_of, words)) or any(map(_is_side, block.cells))):
        return []
    terms = terms_of(words)
    readings = [list(_rows(layout, block)) for layout in layouts_at_the_end(terms)]
    rows = max(readings, key=lambda rows: _merit(rows, sums), default=[])
    is_table = rows and (block.cells[0][0].starts_line or len(rows) > 1 or len(rows[0].cells) > 1)
    return rows if is_table and _merit(rows, sums) >= 0 else []


def _transposed(blocks: Sequence[_Block], sums: Arithmetic) -> tuple[list[ResultRow], int]:
    """The rows, and how many blocks they take. Each block is then one column."""
    lines = [block.first_line for block in blocks]
    width = len(lines[0])
    alike = next((index for index, line in enumerate(lines) if len(line) != width), len(lines))
    # What goes on below its first line is an upright table, or other rows after the last column.
    alike = min([alike, *(index + 1 for index, block in enumerate(blocks) if len(block.cells) > width)])
    for count in range(alike if width > 1 else 0, 1, -1):
        labels = [terms_of(block.words[-_LONGEST_HEADING:]) for block in blocks[:count]]
        for start in range(len(labels[0])):
            named: list[Sequence[Term]] = [labels[0][start:], *labels[1:]]
            terms = tuple((name, number) for number, label in enumerate(named) for name, _ in label)
            for layout in (layout for layout in layouts(terms) if len(layout.columns) == count):
                found = [_row(layout, [line[place] for line in lines[:count]]) for place in range(width)]
                rows = [row for row in found if row]
                if len(rows) == width and _merit(rows, sums) > 0:
                    return rows, count
    return [], 1


def _merit(rows: list[ResultRow], sums: Arithmetic) -> int:
    """How many more cells stand in rows that fit the R-factor than in rows that do not."""
    return sum(len(row.held) * (1 if sums.allows(row) else -1) for row in rows)


def _rows(layout: Layout, block: _Block) -> Iterator[ResultRow]:
    """Up to the first that does not fit. A row may leave out its leading code, which is then that of the row above."""
    cells, start = [cell for cell in block.cells if not cell[0].has("lepo")], 0
    lepos = [cell[0] for cell in block.cells if cell[0].has("lepo")]
    in_lines = len(cells) > 1 and cells[0][0].starts_line and not all(cell[0].starts_line for cell in cells[:2])
    while start < len(cells):
        lacks_code = bool(start) and layout.columns[0] == "code" and not cells[start][0].is_code
        end = start + len(layout.columns) - lacks_code
        if end > len(cells) or (end == len(cells) and block.before_arrow):
            return
        own = cells[start:end]
        # Where a cell is missing, the next line must not make up for it.
        is_broken = any(cell[0].starts_line for cell in own[1:])
        if in_lines and is_broken and end < len(cells) and not cells[end][0].starts_line:
            return
        following = index_at(lepos, cells[start - 1][-1].end if start else 0)
        lepo = following < len(lepos) and lepos[following].start < own[-1][0].start
        if not (row := _row(layout, own, lepo=lepo)):
            return
        yield row
        start = end


def _row(layout: Layout, cells: Sequence[Cell], *, lepo: bool = False) -> ResultRow | None:
    held: dict[str, Token] = {}
    codes: Cell = ()
    unknown: list[Token] = []
    for name, cell in zip(layout.columns[-len(cells) :], cells, strict=True):
        if not (content := _content(name, cell)):
            return None
        if name == "code":
            codes = cell
        elif name == "unknown":
            unknown += cell
        elif name != "spare" and (layout.list != "series" or name not in ("expiry", "call_put")):
            held[name] = content
    place = read_by(IN_COLUMNS, join([token for cell in cells for token in cell]))
    return ResultRow(layout.list, held, place, lepo, tuple(codes), tuple(unknown))


def _content(column: str, cell: Cell) -> Token | None:
    token = cell[0]
    if column == "expiry":
        return as_expiry(token)
    fits = {
        "code": token.is_code,
        "call_put": _is_side(cell),
        "spare": True,
        "unknown": True,
        "version": token.kind == "number" and len(token.text) <= 2,
    }
    return token if fits.get(column.removesuffix("_before").removesuffix("_after"), is_figure(token)) else None


def _is_side(cell: Cell) -> bool:
    return cell[0].text.lower() in _CALL_OR_PUT
