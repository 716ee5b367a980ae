"""One row of reference data, whether tabs, pipes, spaces or line ends part its cells."""

import re
import sys
from bisect import bisect_left
from collections.abc import Collection, Sequence

from extract.language.codes import code_list, could_be_code
from extract.language.names import is_name_word, name_from, name_words
from extract.language.sentences import opens_sentence
from extract.language.tokens import Token, Tokens, at, join
from extract.mentions.tables.headings import Column, Layout, Row
from extract.mentions.tables.repeats import repeated_cells

__all__ = ["Row", "RowReader"]

_LONGEST_NAME = 12
_LONGEST_CODE_LIST = 30
_MOST_LAYOUTS = 12
_ANY_DISTANCE = sys.maxsize

_LONGEST_LINE = 600

_DELIMITER = re.compile(r"[\t|]")


class RowReader:
    def __init__(self, text: str, tokens: Tokens, company: str, headings: Collection[int]) -> None:
        self._text, self._tokens, self._company, self._headings = text, tokens, company, headings
        self._names: set[str] = set()
        self._isins = [index for index, token in enumerate(tokens) if token.kind == "isin"]
        self._layouts: list[tuple[Layout, int]] = []
        self._all_begin_with_code = True
        self._above: Row = {}

    def expect(self, layouts: Sequence[Layout]) -> None:
        """Puts a new heading's layouts before those of earlier ones."""
        known = dict.fromkeys([*layouts, *(layout for layout, _ in self._layouts)])
        self._layouts = [(layout, _reach_of_first_isin(layout)) for layout in known][:_MOST_LAYOUTS]
        self._all_begin_with_code = all(layout[0].content == "code" for layout, _ in self._layouts)

    def row(self, start: int) -> tuple[Row, int] | None:
        """The row that starts here, in the first layout that fits, and the index after it."""
        first = self._tokens[start]
        inside_prose = not first.starts_line and not could_be_code(first)
        if inside_prose and self._all_begin_with_code:
            return None
        following = bisect_left(self._isins, start)
        to_isin = self._isins[following] - start if following < len(self._isins) else _ANY_DISTANCE
        line_end = self._end_of_delimited_line(start)
        for layout, reach in self._layouts:
            is_far = not line_end and to_isin > reach
            if is_far or (inside_prose and layout[0].content == "code"):
                continue
            if found := self._row(layout, start, line_end):
                return found
        return None

    def _end_of_delimited_line(self, start: int) -> int | None:
        """Where the line that starts here ends, if it holds a delimiter."""
        first, end = self._tokens[start], start + 1
        if not first.starts_line:
            return None
        while end < len(self._tokens) and not self._tokens[end].starts_line and end - start < _LONGEST_LINE:
            end += 1
        return end if _DELIMITER.search(self._text, first.start - len(first.gap), self._tokens[end - 1].end) else None

    def _row(self, layout: Layout, start: int, line_end: int | None) -> tuple[Row, int] | None:
        found = self._delimited(layout, start, line_end) if line_end else None
        if not found or (layout[-1].holds_isin and layout[-1] not in found[0]):  # the line may have been wrapped
            found = self._undelimited(layout, start) or found
        if found:
            self._above = found[0]
            self._names |= {_letters(cell) for column, cell in found[0].items() if column.content == "name"}
        return found

    def _delimited(self, layout: Layout, start: int, end: int) -> tuple[Row, int] | None:
        """One line with a delimiter between each two cells, which may then be empty or badly damaged."""
        first = self._tokens[start]
        if layout[-1].content == "name":
            end += self._wrapped_rest(end)
        cells: list[list[Token]] = [[] for _ in range(first.gap.rpartition("\n")[2].count("\t") + 1)]
        for token in self._tokens[start:end]:
            cells += [[] for _ in _DELIMITER.findall(token.gap)] if token is not first else []
            cells[-1] += [token] if token.kind != "bullet" or cells[-1] else []
        trailing = len(_DELIMITER.findall(self._text[self._tokens[end - 1].end :][:20].partition("\n")[0]))
        if not len(cells) <= len(layout) <= len(cells) + trailing or len(cells) < 2:
            return None
        row: Row = {}
        for column, cell in zip(layout, cells, strict=False):
            if cell and (content := _cell_content(column, cell)) is not None:
                row[column] = content
        line = self._text[self._text.rfind("\n", 0, first.start) + 1 : self._tokens[end - 1].end + 40].partition("\n")[
            0
        ]
        repeated = repeated_cells(layout, _DELIMITER.split(line.removeprefix("|")), row, self._above)
        row = {column: held for column in layout if (held := repeated.get(column) or row.get(column))}
        has_isin = any(token.kind == "isin" for cell in (self._tokens[start:end], *repeated.values()) for token in cell)
        has_code = any(column.content == "code" for column in row)
        misplaced = any(
            t.kind == "isin" for c, cell in zip(layout, cells, strict=False) if not c.holds_isin for t in cell
        )
        is_row = has_isin if any(column.holds_isin for column in layout) else len(row) == len(layout)
        return (row, end) if has_code and is_row and not misplaced else None

    def _wrapped_rest(self, start: int) -> int:
        """The length of a next line that holds nothing but the end of a name."""
        for length, token in enumerate(self._tokens[start : start + 6]):
            if length and token.starts_line:
                return length
            if (
                token.starts_block
                or token.starts_cell
                or token.is_code
                or not (is_name_word(token) or token.has("basket"))
            ):
                break
        return 0

    def _undelimited(self, layout: Layout, start: int) -> tuple[Row, int] | None:
        tokens = self._tokens
        if not any(column.holds_isin for column in layout) and not self._starts_cells(layout, start):
            return None
        row: Row = {}
        index, position = start, 0
        while position < len(layout):
            column = layout[position]
            width = 1
            if column.holds_isin:
                if at(tokens, index).kind != "isin":
                    return None
                row[column], index = tokens[index : index + 1], index + 1
            elif column.content == "code":
                codes, end = code_list(tokens, index)
                if not codes and not could_be_code(at(tokens, index)):
                    return None
                row[column], index = codes or tokens[index : index + 1], max(end, index + 1)
            else:
                while position + width < len(layout) and layout[position + width].content in ("name", "other"):
                    width += 1
                end = self._end_of_names(layout, position + width, index, width)
                if not self._may_start_cell(layout[position + width :], end):
                    return None
                names = self._split_names(tokens[index:end], width)
                if position == 0 and len(names) < width:
                    return None
                row |= dict(zip(layout[position : position + width], names, strict=False))
                index = end
            position += width
        return None if at(tokens, index).kind == "isin" and not layout[0].holds_isin else (row, index)

    def _may_start_cell(self, rest: Layout, index: int) -> bool:
        token = at(self._tokens, index)
        return not rest or (token.kind == "isin" if rest[0].holds_isin else could_be_code(token))

    def _end_of_names(self, layout: Layout, position: int, start: int, count: int) -> int:
        tokens = self._tokens
        rest = layout[position:] or layout
        end, blocks = start, 0
        while end < len(tokens) and end - start < _LONGEST_NAME * count and end not in self._headings:
            token = tokens[end]
            blocks += (end > start and token.starts_block) * (1 if tokens[start].starts_block else count)
            ends_sentence = (
                token.text in (".", ":")
                and at(tokens, end + 1).gap != ""
                and (token.gap or not tokens[end - 1].has("legal_form"))
            )
            if token.kind in ("isin", "date") or self._starts_cells(rest, end) or blocks >= count or ends_sentence:
                break
            if token.kind == "bullet" and (token.starts_line or not at(tokens, end + 1).has("basket")):
                break
            if end > start and opens_sentence(tokens[end - 1], token):
                break
            end += 1
        if position < len(layout) or self._starts_cells(layout, end) or at(tokens, end).starts_block:
            return end
        return start + self._length_of_last_names(tokens[start:end], count)

    def _starts_cells(self, layout: Layout, index: int) -> bool:
        """Whether a code stands here, followed by what the layout has next."""
        if layout[0].content != "code" or not at(self._tokens, index).is_code:
            return False
        ahead = self._tokens[index + 1 : index + 2 * _LONGEST_NAME]
        if not any(column.holds_isin for column in layout):
            return at(ahead, 0).starts_cell
        if len(layout) > 1 and layout[1].content == "code":
            return at(ahead, 0).is_code
        if len(layout) > 1 and layout[1].holds_isin:
            return at(ahead, 0).kind == "isin"
        return not at(ahead, 0).has("legal_form") and any(token.kind == "isin" for token in ahead)

    def _length_of_last_names(self, tokens: Tokens, count: int) -> int:
        """Nothing marks the end of the last cell, so it ends where a name plausibly does."""
        last = self._split_names(tokens, count)[-1:]
        if not last:
            return 0
        name = last[0]
        ends = [i for i in range(len(name), 0, -1) if _letters(name[:i]) in self._names]
        ends += [i + 1 for i, token in enumerate(name) if token.has("basket")]
        ends += [i for i, token in enumerate(name) if i and token.starts_line and not token.has("legal_form")]
        return len(tokens) - len(name) + next(iter(ends), len(name_from(name, 0, certain=True)) or len(name))

    def _split_names(self, tokens: Tokens, count: int) -> list[Tokens]:
        if count == 1 or len(tokens) < 2:
            return [tokens] if tokens else []
        places = range(1, len(tokens))
        company = re.sub(r"\W", "", self._company)
        cuts = [i for i in places if tokens[i].starts_cell or tokens[i].starts_block]
        cuts += [i for i in places if _letters(tokens[:i]) == company and tokens[i].kind != "mark"]
        cuts += [
            i
            for i in places
            if (is_name_word(tokens[i]) or (tokens[i].kind == "word" and not tokens[i].tags))
            and not tokens[i].has("legal_form")
            and name_words(join(tokens[:i]).text) == name_words(self._company)
        ]
        cuts += [
            i
            for i in places
            if tokens[i - 1].has("legal_form", "basket")
            and tokens[i].kind == "word"
            and not tokens[i].has("legal_form")
        ]
        cuts += [i for i in places if tokens[i].starts_line or "  " in tokens[i].gap]
        cuts += [i for i in places if tokens[i].text == tokens[0].text]
        if not cuts:
            return [tokens]
        return [tokens[: cuts[0]], *self._split_names(tokens[cuts[0] :], count - 1)]


def _reach_of_first_isin(layout: Layout) -> int:
    """How many tokens may stand before a row's first ISIN."""
    reach = 0
    for column in layout:
        if column.holds_isin:
            return reach
        reach += _LONGEST_CODE_LIST if column.content == "code" else _LONGEST_NAME
    return _ANY_DISTANCE


def _letters(tokens: Tokens) -> str:
    return re.sub(r"\W", "", "".join(token.text for token in tokens))


def _cell_content(column: Column, cell: Tokens) -> Tokens | None:
    words = [token for token in cell if token.kind != "mark"]
    if column.content == "code":
        codes, end = code_list(cell, cell.index(words[0]), expected=True) if words else ([], 0)
        if (
            len(words) <= 2
            and all(word.kind != "isin" for word in words)
            and 2 <= len(_letters(words)) <= 5
            and "/" not in join(cell).text
        ):
            return [join(words, "word", _letters(words))]
        return codes if codes and end >= len(cell) - 1 else None
    if column.holds_isin:
        isins = [token for token in cell if token.kind == "isin"]
        if len(isins) == 2:
            return isins
        return (
            [join(words, "isin", _letters(words))]
            if 8 <= len(_letters(words)) <= 16 and not _letters(words).islower()
            else isins or None
        )
    return cell
