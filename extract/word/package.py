"""The XML parts of a Word file, unpacked within the limits of any zip archive."""

import re
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from extract.containers.members import Allowance
from extract.containers.zips import zip_members
from extract.errors import UnreadableFileError
from extract.limits import MAX_WORD_XML_BYTES, refuse_beyond

DAMAGED = "the Word document is truncated or damaged; copy it again, or save it as PDF"
_WANTED = re.compile(r"(document|styles|numbering|header|footer|footnotes|endnotes|comments)\d*\.xml")


def parts_of(data: bytes) -> dict[str, list[Element]]:
    """By kind, such as `header`. Names have no namespace, since Word writes two sets of them."""
    parts: dict[str, list[Element]] = {}
    size = 0
    for member in zip_members(data, (), Allowance()):
        if member.within == ("word",) and (wanted := _WANTED.fullmatch(member.name)):
            if member.failure:
                raise UnreadableFileError(f"the Word document's {member.name} cannot be read: {member.failure}")
            size += len(member.data)
            refuse_beyond(MAX_WORD_XML_BYTES, size, "the Word document's text", "bytes with its formatting")
            parts.setdefault(wanted[1], []).append(_parsed(member.data))
    if "document" not in parts:
        raise UnreadableFileError(DAMAGED)
    return parts


class _Builder(TreeBuilder):
    def doctype(self, *_: object) -> None:
        """Word writes none, and its entities could unpack without limit."""
        raise UnreadableFileError(DAMAGED)


def _parsed(xml: bytes) -> Element:
    parser = XMLParser(target=_Builder())
    try:
        parser.feed(xml)
        root: Element = parser.close()
    except (ParseError, ValueError, LookupError) as error:
        raise UnreadableFileError(DAMAGED) from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if element.keys():
            element.attrib = {name.rpartition("}")[2]: value for name, value in element.items()}
    return root


def setting(element: Element | None, path: str) -> str | None:
    """The value of a property; "" where it is merely there."""
    found = None if element is None else element.find(path)
    return None if found is None else found.get("val", "")


def bulleted_lists(numbering: list[Element]) -> set[str | None]:
    """The IDs of the lists whose first level has bullets."""
    kinds = (kind for root in numbering for kind in root.iter("abstractNum"))
    bulleted = {kind.get("abstractNumId") for kind in kinds if setting(kind, "lvl/numFmt") == "bullet"}
    lists = (each for root in numbering for each in root.iter("num"))
    return {each.get("numId") for each in lists if setting(each, "abstractNumId") in bulleted}


class Styles:
    def __init__(self, parts: dict[str, list[Element]]) -> None:
        self.bulleted = bulleted_lists(parts.get("numbering", []))
        self._styles = {style.get("styleId"): style for root in parts.get("styles", []) for style in root.iter("style")}
        self._known: dict[tuple[str | None, str], str | None] = {}

    def setting(self, name: str | None, path: str) -> str | None:
        """Of the style, or of those on which it is based."""
        if (name, path) not in self._known:
            style, value, seen = self._styles.get(name) if name else None, None, set()
            while style is not None and style not in seen and (value := setting(style, path)) is None:
                seen.add(style)
                style = self._styles.get(setting(style, "basedOn") or "")
            self._known[name, path] = value
        return self._known[name, path]
