"""Puts each page's prose and tables in reading order, and carries sentences and tables over page breaks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from math import inf

from extract.document import Line, Page
from extract.layout.asides import without_asides
from extract.layout.fractions import with_fractions_in_line
from extract.layout.furniture import without_furniture
from extract.layout.grids import find_grids, merge_rules
from extract.layout.panes import columns_of, pages_on
from extract.layout.rows import Row, line_pitch, pitch_between, rows_of
from extract.layout.ruled import TableRow, read_grid
from extract.layout.sheet import BULLET, Rect, Rule, Sheet
from extract.layout.side_columns import split_off_sides
from extract.layout.unruled import LOOSER, find_regions, read_region, with_loose_lines_joined, with_tight_columns_parted
from extract.layout.wrapping import is_broken_isin, is_value, join_lines, reads_on

_FULL_LINE_WORDS = 7
# In line heights.
_WIDEST_PITCH = 1.7
# Of the page's width.
_IN_LINE = 0.004


@dataclass(slots=True)
class _Block:
    """A paragraph or a table."""

    top: float
    rows: list[TableRow]
    is_list_item: bool = False

    @property
    def columns(self) -> int:
        return len(self.rows[0])


def lay_out(sheets: Iterable[Sheet]) -> list[Page]:
    pages: list[Page] = []
    seen_in_margins: set[str] = set()
    before: _Block | None = None
    printed = count(1)
    for number, given in enumerate(sheets, 1):
        sheet = replace(given, doubts=list(given.doubts))
        pages.append(Page(number, (), sheet.ocr, sheet.rotation, sheet.failure))
        for part in pages_on(sheet):
            for blocks in _runs(part, next(printed), seen_in_margins):
                _add(blocks, before, pages)
                before = blocks[-1]
        pages[-1] = replace(pages[-1], doubts=tuple(sheet.doubts))
        before = before if pages[-1].lines else None
    return pages


def _add(blocks: list[_Block], before: _Block | None, pages: list[Page]) -> None:
    """Appends a page or a column to the last of the pages."""
    if before and before.columns > max(blocks[0].columns, 2) and len(blocks[0].rows) == 1:
        blocks[0].rows[0] = _in_columns_of(before.rows[-1], blocks[0].rows[0])
    lines = [Line(row, index == 0) for block in blocks for index, row in enumerate(block.rows)]
    if before and _goes_on(before, blocks[0]):
        lines[0] = Line(lines[0].cells)
        if before.columns > 1:
            last = -1 if pages[-1].lines else -2
            pages[last], lines = _mend_table(before.rows[0], pages[last], lines)
            blocks[0].rows[0] = before.rows[0]
    pages[-1] = replace(pages[-1], lines=(*pages[-1].lines, *lines))


def _runs(sheet: Sheet, number: int, seen_in_margins: set[str]) -> Iterator[list[_Block]]:
    """The blocks of each column, or of the whole page."""
    sheet = replace(sheet, level_rules=merge_rules(sheet.level_rules), upright_rules=merge_rules(sheet.upright_rules))
    sheet = with_fractions_in_line(sheet)
    tables: list[tuple[Rect, list[TableRow]]] = []
    pieces = sheet.pieces
    for grid in sorted(find_grids(sheet.level_rules, sheet.upright_rules), key=lambda grid: grid.ys[-1] - grid.ys[0]):
        table, pieces = read_grid(grid, pieces)
        if table:
            tables.append(((grid.xs[0], grid.ys[0], grid.xs[-1], grid.ys[-1]), table))
    rows = without_furniture(without_asides(rows_of(pieces), sheet), sheet, number, seen_in_margins)
    rows, box = split_off_sides(rows, sheet)
    for pane in columns_of(rows, (-inf, -inf, inf, inf), sheet.level_rules):
        own = [_Block(place[1], table) for place, table in tables if pane.holds(place)]
        own += _blocks(pane.rows, [block.top for block in own], sheet.level_rules)
        if own:
            yield sorted(own, key=lambda block: block.top)
    if box:
        yield list(_blocks(box, [], []))


def _blocks(rows: list[Row], table_tops: list[float], rules: list[Rule]) -> Iterator[_Block]:
    rows = with_tight_columns_parted(with_loose_lines_joined(rows))
    pitch = line_pitch(rows)
    for band in _between(rows, sorted(table_tops)):
        done = 0
        for region in find_regions(band, pitch):
            yield from _paragraphs(band[done : region.start], pitch)
            table = read_region(band[region.start : region.end], region.columns, rules, pitch)
            yield _Block(band[region.start].middle, table)
            done = region.end
        yield from _paragraphs(band[done:], pitch)


def _between(rows: list[Row], tops: list[float]) -> Iterator[list[Row]]:
    for top in tops:
        yield [row for row in rows if row.middle < top]
        rows = [row for row in rows if row.middle >= top]
    yield rows


def _paragraphs(rows: list[Row], pitch: float) -> list[_Block]:
    blocks: list[_Block] = []
    margin = max((row.phrases[-1].right for row in rows), default=0)
    for index, row in enumerate(rows):
        words = [piece.word for piece in row.pieces]
        is_list_item = row.is_list_item
        if is_list_item and words[0].text in "Ü§o":  # Symbol fonts' bullets, under the letters that they replace.
            words[0] = words[0]._replace(text=BULLET)
        if not index or is_list_item or _ends_paragraph(rows[index - 1], row, margin, pitch):
            blocks.append(_Block(row.middle, [], is_list_item))
        blocks[-1].rows.append((tuple(words),))
    return blocks


def _ends_paragraph(row: Row, following: Row, margin: float, pitch: float) -> bool:
    """By a gap, or by a sentence that ends with room to spare for the next word."""
    last, word = row.phrases[-1].pieces[-1], following.phrases[0].pieces[0]
    has_room = margin - last.right > word.right - word.left + 6 * row.size
    distance = pitch_between(row, following)
    if distance > pitch * LOOSER:
        # A page of short paragraphs shows no pitch of its own.
        hangs = row.is_list_item and abs(word.left - row.pieces[1].left) < 0.3 * row.size and not has_room
        is_hyphenated = last.word.text.endswith("-") and word.word.text[0].islower()
        return not ((hangs or is_hyphenated) and distance < _WIDEST_PITCH)
    return has_room and last.word.text.endswith(".")


def _goes_on(before: _Block, after: _Block) -> bool:
    if before.columns > 1 or after.columns > 1:
        return before.columns == after.columns
    last_line, first_word = before.rows[-1][0], after.rows[0][0][0].text
    last_word = last_line[-1].text
    if after.is_list_item:
        return False
    is_ordinal = last_word[:-1].isdigit() and len(last_word) <= 3
    is_open = len(last_line) >= _FULL_LINE_WORDS and (is_ordinal or not last_word.endswith((".", ":", "!", "?")))
    return is_open or first_word[0].islower()


def _in_columns_of(above: TableRow, rest: TableRow) -> TableRow:
    """Without borders, the end of a row on the next page does not show its empty cells."""
    cells = tuple(
        next((own for own in rest if own and cell and abs(own[0].box.left - cell[0].box.left) < _IN_LINE), ())
        for cell in above
    )
    return cells if not cells[0] and sum(map(bool, cells)) == sum(map(bool, rest)) else rest


def _mend_table(heading: TableRow, page: Page, lines: list[Line]) -> tuple[Page, list[Line]]:
    """Drops a repeated heading, and moves the rest of a row that the page break cut back to its start."""
    if _texts(lines[0].cells) == _texts(heading) and not any(map(is_value, _texts(heading))):
        lines = lines[1:]
    last = page.lines[-1]
    if not lines or lines[0].starts_block or not _is_rest_of_row(_texts(last.cells), _texts(lines[0].cells)):
        return page, lines
    cells = tuple(
        # A box cannot point to another page, so the moved words take the place of those before them.
        join_lines([start, [word._replace(box=start[-1].box) for word in rest]])
        for start, rest in zip(last.cells, lines[0].cells, strict=True)
    )
    return replace(page, lines=(*page.lines[:-1], replace(last, cells=cells))), lines[1:]


def _is_rest_of_row(above: list[str], below: list[str]) -> bool:
    pairs = [(start, rest) for start, rest in zip(above, below, strict=True) if rest]
    starts_row = below[0] and not (above[0] and reads_on(above[0], below[0]))
    return not all(below) and all(
        start and (is_broken_isin(start, rest) or not (is_value(rest) or is_value(start) or starts_row))
        for start, rest in pairs
    )


def _texts(row: TableRow) -> list[str]:
    return [" ".join(word.text for word in cell) for cell in row]
