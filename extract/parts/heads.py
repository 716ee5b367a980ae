"""Where in a Document another notice may begin. Whether one does is for the reading of both sides to say."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from operator import attrgetter

from extract.document import Document


def _spaced(word: str) -> str:
    return " {0,2}".join(word)


_DATE = r"(?:\d\d?\.? ?[^\W\d]{3,9}\.? \d{4}|[^\W\d]{3,9}\.? \d\d?, ?\d{4}|\d\d?[./]\d\d?[./]\d{4})"
# The form's rows for company and ISIN. A running head has the title, but never these.
_FORM = re.compile(
    r"(?:Company|Gesellschaft)[:\s|][^\n]{0,100}?[\s|]{1,6}[I1l]S[I1l]N[:\s|]{1,30}\w\w[^\n]{9,40}?[\s|]{1,6}"
    r"(?:Rules|Regelwerk|Option|Future)"
)
# What a form begins with: its title or, without that, its first label.
_FORM_OPENINGS = (
    re.compile(
        rf"(?i)[*#]{{0,3}}(?:{_spaced('CorporateAction')} {{0,2}}[il1]|{_spaced('Kapitalma')}[^\n]{{5,18}}i) ?"
        + _spaced("nformation")
    ),
    re.compile("Issue Date|Ausstellungs?datum"),
    re.compile("Corporate Action|Kapitalma"),
)
_CIRCULAR = re.compile(
    rf"(?im)^[ \t]{{0,80}}{_spaced('eurex')}[ -]{{0,2}}(?:clearing[ -])?"
    rf"(?:circular|rundschreiben) (\d{{3}} ?/\d{{2,4}}) *$"
)
_WEB_PAGE = re.compile(rf"(?:Corporate actions|Kapitalmaßnahmen|Find|Trade)\s{{1,6}}{_DATE}")
_NEWS_PAGE = re.compile(rf"(?m)^{_DATE}\s{{1,6}}Eurex *$")
_BLOCK = re.compile(rf"(?:\n[ \t]*\n|\n[-=_*]{{5,200}}[ \t]*\n)[ \t]*(?=\w)((?:{_DATE}\s+)?)(?=([^\n]{{0,200}}))")
_LEGAL_FORM = re.compile(r" (?:AG|SE|S\.?A|N\.?V|S\.?p\.?A|(?i:plc)|Oyj|AB|ASA|A/S|Ltd|Inc|KGaA)\b")
_COMPANY = re.compile(rf"(\w[\w&'-]{{2,30}}+),?(?: (?:Group|Groep|Holdings?))?{_LEGAL_FORM.pattern}")
_UPDATE = re.compile(
    r"(?m)^[ \t*#]*(?:(?:Update|Aktualisierung|Nachtrag|Ergänzung)\b[^\n:]{0,40}"
    r"|(?:Frankfurt|Eschborn)[^\n,]{0,12},[^\n:]{1,25}\d{4})(?::|[ \t*]*$)[\s*]*"
)
_UPDATE_REACH = 80
_ADDRESS = re.compile(r"(?m)^EUREX Deutschland\s{1,9}Börsenplatz")
_RUNNING_TEXT = re.compile(r"(?m)\w{3}\. *$|->|(?<![\d.])\d{1,9}[.,]\d\d+\b(?!\.\d)")
_FORM_REACH, _LETTERHEAD, _SHORTEST_NOTICE = 600, 900, 150
_SHORT_PAGE = 0.75
# Each guess costs a reading, and a list of hundreds of companies is no stack of notices.
_MOST_GUESSES = 100


@dataclass(frozen=True)
class Head:
    start: int
    mark: str | None = None
    """What tells a form's, circular's or web page's head from another. None for a mere guess."""
    end: int = 0
    """Of a form's first rows, within which nothing else begins."""


def find_heads(document: Document) -> list[Head]:
    """In order. The first starts at 0, and stands for whatever precedes it too."""
    text, words, firsts = document.text, document.words, _first_words(document)
    pages = [words[index].start for index in firsts]
    after_short_pages = [words[i].start for i in firsts if i and words[i - 1].word.box.bottom < _SHORT_PAGE]
    guesses = after_short_pages + list(_blocks_on_new_companies(text))[:_MOST_GUESSES]
    guesses = [start for start in guesses if not _opens_update(text, start)]
    heads, marks = [Head(0)], set()
    for head in sorted([*_marked_heads(text), *map(Head, guesses)], key=lambda head: head.start):
        last = heads[-1]
        top = _snapped(text, head.start, pages)
        if top > last.start or not (last.mark and head.mark):
            head = replace(head, start=top)
        if head.start - last.start >= _SHORTEST_NOTICE and head.start >= last.end:
            marks.add(last.mark)
            heads.append(head)
        elif head.mark and (not last.mark or last.mark in marks):  # The last was a guess or a running head.
            heads[-1] = head if last.start else replace(head, start=0)
    return heads


def _opens_update(text: str, start: int) -> bool:
    """An update may open with a company that is new to the notice, such as a rival bidder."""
    headings = _UPDATE.finditer(text, max(start - _UPDATE_REACH, 0), start + _UPDATE_REACH)
    return any(heading.start() <= start <= heading.end() for heading in headings)


def first_head(text: str) -> int | None:
    return min((head.start for head in _marked_heads(text)), default=None)


def _marked_heads(text: str) -> Iterator[Head]:
    yield from (Head(match.start(), match[1]) for match in _CIRCULAR.finditer(text))
    for pattern in (_WEB_PAGE, _NEWS_PAGE):
        yield from (Head(match.start(), " ".join(match[0].split())) for match in pattern.finditer(text))
    done = 0
    for form in _FORM.finditer(text):
        reach = max(done, form.start() - _FORM_REACH)
        openings = (list(opening.finditer(text, reach, form.start())) for opening in _FORM_OPENINGS)
        start = next(filter(None, openings), [form])[-1].start()
        yield Head(start, " ".join(text[start : form.end()].split()), form.end())
        done = form.end()


def _blocks_on_new_companies(text: str) -> Iterator[int]:
    """An announcement that was saved without its head opens with its company."""
    seen = {name[1] for name in _COMPANY.finditer(text, 0, _SHORTEST_NOTICE)}
    for block in _BLOCK.finditer(text):
        name = _LEGAL_FORM.search(block[2]) and _COMPANY.search(block[2])
        if name and name[1] not in seen and len(seen) < 10 * _MOST_GUESSES:
            seen.add(name[1])
            if text.find(name[1], 0, block.start()) < 0:
                yield block.start(1)


def _first_words(document: Document) -> list[int]:
    """The index of each page's first word."""
    firsts = {bisect_left(document.words, page.number, key=attrgetter("page.number")) for page in document.pages}
    return sorted(firsts - {len(document.words)})


def _snapped(text: str, start: int, pages: list[int]) -> int:
    """To the top of its page, if only a letterhead stands above it. In a text, to that letterhead."""
    if pages:
        top = pages[max(bisect_right(pages, start) - 1, 0)]
    else:
        top = next((address.start() for address in _ADDRESS.finditer(text, max(start - _LETTERHEAD, 0), start)), 0)
    return top if 0 <= start - top < _LETTERHEAD and not _RUNNING_TEXT.search(text, top, start) else start
