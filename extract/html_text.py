"""What a reader sees of a saved web page or feed entry, with table rows as tab-separated lines."""

import re
from html.parser import HTMLParser

_MARKUP = re.compile(r"<(?:!doctype html|html|body|div|p|br|table|entry|item|feed|rss|h[1-4]|article)[\s/>]", re.I)
_UNSEEN = {"script", "style", "head", "nav", "footer", "noscript", "template", "svg", "select", "button", "aside"}
_FEED_METADATA = {"id", "updated", "published", "guid", "pubdate"}
_BLOCKS = {"p", "div", "table", "ul", "ol", "pre", "section", "article", "header", "main", "title", "content", "dl"}
_BLOCKS |= {"summary", "description", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}
_LINES = {"br", "tr", "dt", "hr"}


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

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "body":  # the end tag of head may be left out
            self._unseen = None
        if self._unseen:
            return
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
        self._in_cell &= tag not in ("td", "th", "table")
        self._preformatted &= tag != "pre"
        self._separate("\n\n" if tag in _BLOCKS else "")

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.parts.append(data if self._preformatted else re.sub(r"\s+", " ", data))

    def _separate(self, separator: str) -> None:
        self.parts.append(" " if separator and self._in_cell else separator)
