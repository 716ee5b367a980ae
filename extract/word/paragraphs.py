"""What a paragraph shows: its runs, fields and equations."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from extract.layout.fractions import in_line
from extract.layout.sheet import BULLET, SYMBOLS
from extract.struck import struck
from extract.word.package import Styles, setting

_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_OFF = (None, "0", "false", "off")
_FOOTNOTE_MARK = re.compile(r"[\d*†,() ]+|[a-z]\)?")
# In Word's units: 3 by 1 cm hold a date.
_SMALLEST_PICTURE = (1_080_000, 360_000)
_NOT_TEXT = ("Fallback", "moveFrom", "instrText", "delInstrText")


@dataclass
class Paragraphs:
    styles: Styles
    boxes: list[Element] = field(default_factory=list)
    """The text boxes that have been passed, and not yet read."""
    hidden: list[str] = field(default_factory=list)
    pictures: int = 0
    """How many pictures and embedded files have been passed that are large enough to hold a value."""

    def text(self, paragraph: Element) -> str:
        return "".join(self._within(paragraph, setting(paragraph, "pPr/pStyle")))

    def has_bullet(self, paragraph: Element) -> bool:
        """The numbers that Word counts out for a list say nothing, and are left out."""
        own = setting(paragraph, "pPr/numPr/numId")
        style = setting(paragraph, "pPr/pStyle")
        return (self.styles.setting(style, "pPr/numPr/numId") if own is None else own) in self.styles.bulleted

    def _within(self, parent: Element | None, style: str | None) -> Iterator[str]:
        for element in () if parent is None else parent:
            tag = element.tag
            if tag == "r":
                yield self._run(element, style)
            elif tag == "del":
                yield struck("".join(self._within(element, style)))
            elif tag == "f":
                above, below = ("".join(self._within(element.find(part), style)) for part in ("num", "den"))
                yield f" {' '.join(in_line(above.split(), below.split()))} "
            elif tag == "d":
                opening, closing = (setting(element, f"dPr/{end}Chr") for end in ("beg", "end"))
                yield from (opening or "(", *self._within(element, style), closing or ")")
            elif tag == "oMath":
                formula = unicodedata.normalize("NFKC", "".join(self._within(element, style)))
                yield " ".join(re.sub("[=+×−]", r" \g<0> ", formula).split())
            elif tag not in _NOT_TEXT and not tag.endswith("Pr"):
                yield from self._within(element, style)

    def _run(self, run: Element, style: str | None) -> str:
        def look(name: str) -> str | None:
            path = f"rPr/{name}"
            values = (setting(run, path), *(self.styles.setting(each, path) for each in (own_style, style)))
            return next((value for value in values if value is not None), None)

        own_style, text = setting(run, "rPr/rStyle"), "".join(self._characters(run))
        if not text or (look("vertAlign") == "superscript" and _FOOTNOTE_MARK.fullmatch(text)):
            return " " * text.endswith(" ")
        if look("vanish") not in _OFF:
            self.hidden.append(text)
            return ""
        text = text if look("caps") in _OFF else text.upper()
        return text if look("strike") in _OFF and look("dstrike") in _OFF else struck(text)

    def _characters(self, parent: Element) -> Iterator[str]:
        for element in parent:
            tag = element.tag
            if tag in ("t", "delText"):
                yield (element.text or "").replace("\n", " ").replace("\xad", "")
            elif tag in _SIGNS:
                yield _SIGNS[tag]
            elif tag == "sym" and re.fullmatch("[0-9A-Fa-f]{2,4}", code := element.get("char", "")):
                yield SYMBOLS.get(chr(0xF000 | int(code, 16) & 0xFF), BULLET)
            elif tag in ("drawing", "pict", "object"):
                self._note_drawing(element)
            elif tag in ("del", "ins"):  # An equation keeps its tracked changes within the run.
                text = "".join(self._characters(element))
                yield struck(text) if tag == "del" else text
            elif tag in ("AlternateContent", "Choice"):
                yield from self._characters(element)

    def _note_drawing(self, drawing: Element) -> None:
        boxes = list(drawing.iter("txbxContent"))
        inner = {box for outer in boxes for child in outer for box in child.iter("txbxContent")}
        self.boxes += [box for box in boxes if box not in inner]
        extent = drawing.find(".//extent")
        sides = [] if extent is None else [extent.get("cx", ""), extent.get("cy", "")]
        is_small = any(
            side.isdecimal() and float(side) < least for side, least in zip(sides, _SMALLEST_PICTURE, strict=False)
        )
        shows_something = any(element.tag in ("blip", "imagedata", "OLEObject") for element in drawing.iter())
        self.pictures += shows_something and not is_small
