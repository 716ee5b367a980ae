"""What a reader sees of a saved web page or feed entry, with table rows as tab-separated lines."""

import re
from html.parser import HTMLParser

from extract.struck import struck

_MARKUP = re.compile(r"<(?:!doctype html|html|body|div|p|br|table|entry|item|feed|rss|h[1-4]|article)[\s/>]", re.I)
_UNSEEN = {"script", "style", "head", "nav", "footer", "noscript", "template", "svg", "select", "button", "aside"}
_FEED_METADATA = {"id", "updated", "published", "guid", "pubdate"}
_BLOCKS = {"p", "div", "table", "ul", "ol", "pre", "section", "article", "header", "main", "title", "content", "dl"}
_BLOCKS |= {"summary", "description", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}
_LINES = {"br", "tr", "dt", "hr"}
_EMPTY = {"br", "hr", "img", "meta", "link", "input", "col", "wbr"}
_FOOTNOTE_MARK = re.compile(r"[\s\d*,()\[\]]+")


def looks_like_markup(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(_MARKUP.search(text))


def visible_text(markup: str) -> str:
    collector = _Collector()
    collector.feed(markup.replace("<![CDATA[", "").replace("]]>", "").replace("<![", "<!"))
    collector.close()
    lines = ("\t".join(cell.strip() for cell in line.split("\t")) for line in "".join(collector.parts).split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n")


class _Collector(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._unseen: str | None = None
        self._cells_in_row = 0
        self._in_cell = False
        self._preformatted = False
        self._is_raised = False
        self._striking: list[str] = []
        """The element that strikes its text, and those of its name within it."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "body":  # the end tag of head may be left out
            self._unseen = None
        if self._unseen:
            return
        self._is_raised = tag == "sup" or (self._is_raised and tag in ("a", "span", "font", "b", "i"))
        strikes = tag in ("s", "strike", "del") or "line-through" in (dict(attrs).get("style") or "").lower()
        if tag in self._striking[:1] or (strikes and not self._striking and tag not in _EMPTY):
            self._striking.append(tag)
        if tag in _UNSEEN or tag in _FEED_METADATA:
            self._unseen = tag
        elif tag in ("td", "th", "dd"):
            self.parts.append("\t" if self._cells_in_row or tag == "dd" else "")
            self._cells_in_row += 1
            self._in_cell = tag != "dd"
        else:
            if tag in ("tr", "table"):
                self._cells_in_row, self._in_cell = 0, False
            self._preformatted |= tag == "pre"
            self._separate("\n- " if tag == "li" else "\n" if tag in _LINES else "\n\n" if tag in _BLOCKS else "")

    def handle_endtag(self, tag: str) -> None:
        if self._unseen:
            self._unseen = None if tag == self._unseen else self._unseen
            return
        self._is_raised &= tag != "sup"
        if tag in self._striking[:1]:
            self._striking.pop()
        self._in_cell &= tag not in ("td", "th", "table")
        self._preformatted &= tag != "pre"
        self._separate("\n\n" if tag in _BLOCKS else "")

    def handle_data(self, data: str) -> None:
        if not self._unseen and not (self._is_raised and _FOOTNOTE_MARK.fullmatch(data)):
            text = data if self._preformatted else re.sub(r"\s+", " ", data)
            self.parts.append(struck(text) if self._striking and text.strip() else text)

    def _separate(self, separator: str) -> None:
        self.parts.append(" " if separator and self._in_cell else separator)
