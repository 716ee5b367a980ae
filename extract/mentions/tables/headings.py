"""Which column is which in a table of reference data, known by the headings alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice

from extract.language.tokens import Token, Tokens, index_at
from extract.language.vocabulary import Phrase, vocabulary

_AGES = ("old", "new", "both")
_MOST_WORDS = 60


@dataclass(frozen=True, slots=True)
class Column:
    content: str
    """code, product_isin, underlying_isin, name, or other for a column that the Notice has no place for."""
    age: str | None = None

    @property
    def holds_isin(self) -> bool:
        return self.content.endswith("isin")


Layout = tuple[Column, ...]
Row = dict[Column, Tokens]


@dataclass(frozen=True, slots=True)
class Heading:
    start: int
    end: int
    layouts: tuple[Layout, ...]
    """Its possible readings, likeliest first; the rows decide."""


def find_headings(text: str, words: Tokens) -> list[Heading]:
    headings: list[Heading] = []
    for run in _runs_of_heading_words(words):
        if headings and run[0].start < headings[-1].end:
            continue
        heading = _delimited(text, words, run)
        if heading is None or run[0].start < heading.start or run[-1].end > heading.end:
            wrapped = _undelimited(run)
            is_wider = wrapped and (heading is None or wrapped.start < heading.start or wrapped.end > heading.end)
            heading = wrapped if is_wider else heading
        headings += [heading] if heading else _two_headings(run)
    return headings


def _two_headings(run: Tokens) -> list[Heading]:
    """A table's heading may be followed at once by that of a table which interrupts it."""
    for index in range(3, len(run) - 2):
        if run[index].starts_block and (first := _undelimited(run[:index])) and (second := _undelimited(run[index:])):
            return [first, second]
    return []


@cache
def _heading_stems() -> frozenset[str]:
    return frozenset(stem for phrase in vocabulary().columns for stem in phrase)


def _runs_of_heading_words(words: Tokens) -> Iterator[Tokens]:
    stems = _heading_stems()
    run: list[Token] = []
    for word in (*words, None):
        if word and word.stem in stems:
            run.append(word)
        elif not (word and run and word.text in ("(", ")")):
            if 3 <= len(run) <= _MOST_WORDS:
                yield run
            run = []


def _delimited(text: str, words: Tokens, run: Tokens) -> Heading | None:
    """A line with tabs or pipes. Each cell is judged by the words that it holds, so damage does little harm."""
    first = next((word for word in run if word.starts_cell), None)
    if first is None:
        return None
    start = text.rfind("\n", max(first.start - 400, 0), first.start) + 1
    end = text.find("\n", first.start, first.start + 400)
    if end < 0 or first.start - start > 400:
        return None
    cells: list[list[str]] = []
    for word in words[index_at(words, start) : index_at(words, end)]:
        if word.kind == "isin":
            return None
        if word.starts_cell or not cells:
            cells.append([])
        cells[-1].append(word.stem)
    layout = tuple(_column_of_cell(tuple(cell)) for cell in cells)
    return Heading(start, end, (layout,)) if _is_sound(layout) else None


def _column_of_cell(stems: Phrase) -> Column:
    columns = vocabulary().columns
    spans = sorted(
        ((i, j) for i in range(len(stems)) for j in range(i + 1, min(i + 6, len(stems)) + 1)), key=lambda s: s[0] - s[1]
    )
    found = [columns[stems[i:j]] for i, j in spans if stems[i:j] in columns]
    contents = [name for name in found if name not in _AGES]
    ages = {name for name in found if name in _AGES}
    content = contents[0] if contents else "other"
    if content in ("code", "other") and "isin" in stems:
        content = "product_isin" if contents else "underlying_isin"
    elif content == "code" and len(stems) > 1 and not ages and stems not in columns:
        content = "other"
    return Column(content, "both" if len(ages) > 1 or (ages and "/" in stems) else next(iter(ages), None))


def _is_sound(layout: Layout) -> bool:
    known = [column for column in layout if column.content != "other"]
    has_code = any(column.content == "code" for column in known)
    return has_code and len(known) >= 2 and any(c.age for c in known) and len(set(known)) == len(known)


def _undelimited(run: Tokens) -> Heading | None:
    """Headings that follow one another, or that wrap so that the second line holds the end of each."""
    for skipped in range(min(4, len(run) - 2)):
        if layouts := _layouts(tuple(word.stem for word in run[skipped:])):
            return Heading(run[skipped].start, run[-1].end, layouts)
    return None


@lru_cache(maxsize=1000)
def _layouts(stems: Phrase) -> tuple[Layout, ...]:
    """Eurex uses the same few headings again and again."""
    splits = (len(stems), *range(2, len(stems)))
    readings = (layout for split in splits for layout in _read_lines(stems[:split], stems[split:], ()))
    return tuple(islice(filter(_is_sound, readings), 6))


def _read_lines(upper: Phrase, lower: Phrase, before: Layout) -> Iterator[Layout]:
    if not upper:
        if not lower:
            yield before
        return
    for top in range(min(len(upper), 8), 0, -1):
        for bottom in range(min(len(lower), 6), -1, -1):
            columns = _whole_headings().get(upper[:top] + lower[:bottom], ())
            if columns and not any(_clash(one, other) for one in columns for other in before):
                yield from _read_lines(upper[top:], lower[bottom:], before + columns)


def _clash(one: Column, other: Column) -> bool:
    return one.content == other.content and {one.age, other.age} != {"old", "new"}


@cache
def _whole_headings() -> dict[Phrase, Layout]:
    phrases = vocabulary().columns
    ages = {phrase: age for phrase, age in phrases.items() if age in _AGES}
    olds, news = ([phrase for phrase, age in ages.items() if age == wanted] for wanted in ("old", "new"))
    whole: dict[Phrase, Layout] = {}
    for phrase, content in phrases.items():
        if content not in _AGES:
            whole[phrase] = (Column(content),)
            whole |= {
                phrase + old + new: (Column(content, "old"), Column(content, "new")) for old in olds for new in news
            }
            for words, age in ages.items():
                whole[phrase + words] = whole[words + phrase] = (Column(content, age),)
    return whole
