"""A Word file's header, body, text boxes, notes and footer as one text."""

from dataclasses import replace
from itertools import groupby
from xml.etree.ElementTree import Element

from extract.document import Document, Doubt, hidden_text
from extract.errors import NoTextError, UnreadableFileError
from extract.layout.asides import set_aside
from extract.layout.furniture import without_stationery
from extract.layout.sheet import BULLET
from extract.text import document_of
from extract.word.package import DAMAGED, Styles, parts_of
from extract.word.paragraphs import Paragraphs
from extract.word.tables import children, table_lines

_PICTURE = Doubt(
    "unread_print",
    "warning",
    "The Word document holds a picture or an embedded file, which was not read. If it shows values, save it as PDF.",
)


def read_word(data: bytes) -> Document:
    parts = parts_of(data)
    try:
        return _document(parts)
    except RecursionError:
        raise UnreadableFileError(DAMAGED) from None


def _document(parts: dict[str, list[Element]]) -> Document:
    styles = Styles(parts)
    story, margins = _Story(styles), _Story(styles)  # A picture in a margin is a logo.
    body = [block for element in parts["document"][0].findall("body") for block in story.blocks(element)]
    body += story.boxes()
    notes = (note for kind in ("footnotes", "endnotes") for root in parts.get(kind, []) for note in root)
    body += (block for note in notes for block in story.blocks(note))
    head, foot = (
        [block for root in parts.get(kind, []) for block in without_stationery(margins.blocks(root) + margins.boxes())]
        for kind in ("header", "footer")
    )
    if not body:
        only = "only pictures; save it as PDF" if story.paragraphs.pictures else "no text"
        raise (UnreadableFileError if story.paragraphs.pictures else NoTextError)(f"the Word document holds {only}")
    # A running head that repeats the title would look like the start of another notice.
    head, foot = ([block for block in dict.fromkeys(blocks) if block not in body] for blocks in (head, foot))
    document = document_of("\n\n".join([*head, *body, *foot]) + "\n")
    comments = (" ".join(margins.blocks(comment)) for root in parts.get("comments", []) for comment in root)
    doubts = [set_aside("A comment", comment) for comment in comments if comment]
    doubts += [hidden_text(" ".join(story.paragraphs.hidden))] if "".join(story.paragraphs.hidden).strip() else []
    doubts += [_PICTURE] if story.paragraphs.pictures or parts["document"][0].find(".//altChunk") is not None else []
    return replace(document, doubts=(*document.doubts, *doubts))


class _Story:
    def __init__(self, styles: Styles) -> None:
        self.paragraphs = Paragraphs(styles)

    def blocks(self, parent: Element) -> list[str]:
        """Each paragraph and each table."""
        blocks: list[str] = []
        for is_framed, elements in groupby(children(parent, "p", "tbl"), _is_framed):
            own = self._blocks(list(elements))
            blocks += without_stationery(own) if is_framed else own
        return blocks

    def boxes(self) -> list[str]:
        blocks: list[str] = []
        while self.paragraphs.boxes:
            blocks += without_stationery(self.blocks(self.paragraphs.boxes.pop(0)))
        return blocks

    def _blocks(self, elements: list[Element]) -> list[str]:
        blocks: list[str] = []
        carried = ""
        for element in elements:
            if element.tag == "tbl":
                blocks += (carried, _joined(table_lines(element, self.blocks)))
                carried = ""
                continue
            text, carried = carried + self.paragraphs.text(element), ""
            if element.find("pPr/rPr/del") is not None:  # Its end is deleted, so it runs on into the next.
                carried = text
            elif text.strip():
                blocks.append(f"{BULLET} " * self.paragraphs.has_bullet(element) + _tidied(text))
        return [block for block in (*blocks, carried) if block.strip()]


def _is_framed(element: Element) -> bool:
    return element.find("pPr/framePr") is not None


def _joined(lines: list[str]) -> str:
    """Rows follow each other closely, and the paragraphs that a table frames are set off."""
    text = "".join(f"{line}\n" if "\t" in line else f"\n{line}\n\n" for line in lines)
    return text.replace("\n\n\n", "\n\n").strip("\n")


def _tidied(text: str) -> str:
    """Typists reach a column with as many tabs as it takes, and put one after a bullet."""
    lines = ([cell.strip() for cell in line.split("\t") if cell.strip()] for line in text.split("\n"))
    return "\n".join(
        (" " if len(cells) == 2 and len(cells[0]) == 1 and not cells[0].isalnum() else "\t").join(cells)
        for cells in lines
    ).strip()
