"""Lays a text notice out as a Word file. Private-use characters in the text mark its edits and footnotes."""

import io
import re
from dataclasses import dataclass
from itertools import groupby
from xml.sax.saxutils import escape

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm, Pt, RGBColor

OLD, NEW, MARK, END = "\ue000\ue001\ue002\ue003"
FONTS = ("Liberation Sans", "Liberation Serif", "Liberation Sans Narrow", "DejaVu Sans", "DejaVu Serif Condensed")
STRIKES = ("single", "double", "coloured", "tracked")
FRACTION = re.compile(r"(R = )(\([^()]+\)|[\w.,]+) / (\([^()]+\)|[\w.,]+)( = [\d.,]+)?$")
FOOTER = "Specimen Exchange AG, Marktplatz 1, 12345 Musterstadt. Registered office Musterstadt, HRB 00000"
WIDTH = 16


@dataclass(frozen=True)
class Look:
    font: str = "Liberation Sans"
    size: float = 10
    is_justified: bool = False
    is_hyphenated: bool = False
    has_form_borders: bool = True
    has_table_borders: bool = True
    label_width: float = 5
    cell_spacing: float = 2
    strike: str = "single"
    """One of STRIKES; anything else leaves the old text as it is."""
    fraction: str | None = None
    """`table`, `equation`, or `typed` with dashes."""
    headings: str | None = None
    """`btLr` runs up and `tbRl` down."""


def word_file(text: str, look: Look) -> bytes:
    document = docx.Document()
    style, section = document.styles["Normal"], document.sections[0]
    style.font.name, style.font.size = look.font, Pt(look.size)
    style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(6), 1
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = Cm((21 - WIDTH) / 2)
    section.footer.paragraphs[0].add_run(FOOTER).font.size = Pt(6.5)
    for columns, group in groupby(map(cells_of, re.sub(r"(?m)^[-:=+| ]{5,}\n", "", text).strip().splitlines()), len):
        if columns > 1:
            add_table(document, list(group), look)
            continue
        for line in paragraphs([line for (line,) in group]):
            if look.fraction and (formula := FRACTION.match(line)):
                add_fraction(document, formula, look)
                continue
            is_item = line.startswith(("- ", "• "))
            paragraph = document.add_paragraph(style="List Bullet" if is_item else None)
            paragraph.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY if look.is_justified else None
            write(paragraph, hyphenated(line[2 * is_item :], look), look)
    if MARK in text:
        write(
            document.add_paragraph(),
            f"{MARK}1{END} Ohne Spesen." if " der " in text else f"{MARK}1{END} Before fees.",
            look,
        )
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def cells_of(line: str) -> list[str]:
    if line.count("|") > 1:
        return line.strip().strip("|").split("|")
    spaced = re.split(" {2,}", line.strip())
    return line.split("\t") if "\t" in line or len(spaced) < 3 else spaced


def paragraphs(lines: list[str]) -> list[str]:
    """Some texts are wrapped already."""
    joined = [""]
    for before, line in zip(["", *lines], map(str.strip, lines), strict=False):
        if (
            60 < len(before) < 110
            and line
            and not before.rstrip().endswith((".", ":"))
            and line[0] not in "-•"
            and ": " not in line[:25]
        ):
            joined[-1] += " " + line
        else:
            joined.append(line)
    return list(filter(None, joined))


def hyphenated(text: str, look: Look) -> str:
    """Roughly by syllables, since the machine may have no dictionary for it."""
    return (
        re.sub(r"(?<=[a-zäöü][aeiouäöü])(?=[bdfgklmnprstw][aeiou][a-z]{2})", "\xad", text)
        if look.is_hyphenated
        else text
    )


def write(paragraph, text: str, look: Look, size: float | None = None, *, bold: bool = False) -> None:
    for part in filter(None, re.split(f"([{OLD}{NEW}{MARK}].*?){END}", text)):
        run = paragraph.add_run(part.lstrip(OLD + NEW + MARK))
        run.font.size, run.bold, run.font.superscript = Pt(size or look.size), bold, part[0] == MARK or None
        if part[0] in OLD + NEW and look.strike == "tracked":
            kind = "del" if part[0] == OLD else "ins"
            change = parse_xml(f'<w:{kind} {nsdecls("w")} w:id="{len(paragraph._p)}" w:author="A"/>')
            run._r.addprevious(change)
            change.append(run._r)
            for element in run._r.xpath("w:t") if kind == "del" else ():
                element.tag = element.tag[:-1] + "delText"
        elif part[0] in OLD + NEW and look.strike == "coloured":
            run.font.color.rgb, run.font.strike = RGBColor(200, 0, 0), part[0] == OLD
        elif part[0] == OLD:
            run.font.strike, run.font.double_strike = look.strike == "single" or None, look.strike == "double" or None


def add_table(document, rows: list[list[str]], look: Look) -> None:
    is_form = len(rows[0]) == 2
    longest = [
        max(len(word) for cell in column for word in [*re.split(f"[ {END}]", cell), "000000"]) + 3
        for column in zip(*rows, strict=True)
    ]
    widths = [look.label_width, WIDTH - look.label_width] if is_form else [WIDTH * n / sum(longest) for n in longest]
    size = look.size if is_form else min(look.size - 1, (660 if "DejaVu" in look.font else 740) // sum(longest))
    table = new_table(document, len(rows), widths)
    table.style = "Table Grid" if (look.has_form_borders if is_form else look.has_table_borders) else None
    for index, (row, texts) in enumerate(zip(table.rows, rows, strict=True)):
        for column, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
            cell.paragraphs[0].paragraph_format.space_after = Pt(look.cell_spacing)
            write(cell.paragraphs[0], text.strip(), look, size, bold=not (column if is_form else index))
            if look.headings and not is_form and not index:
                row.height = Cm(2.3)
                cell._tc.get_or_add_tcPr().append(
                    parse_xml(f'<w:textDirection {nsdecls("w")} w:val="{look.headings}"/>')
                )
    document.add_paragraph().paragraph_format.space_after = 0


def new_table(document, rows: int, widths: list[float]):
    table = document.add_table(rows, len(widths))
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Cm(width)
        for cell in column.cells:
            cell.width = Cm(width)
    return table


def add_fraction(document, formula: re.Match[str], look: Look) -> None:
    lead, above, below, rest = (part.strip("() ") for part in formula.groups(""))
    if look.fraction == "equation":
        runs = [f"<m:r><m:rPr><m:nor/></m:rPr><m:t>{escape(part)}</m:t></m:r>" for part in (lead, above, below, rest)]
        xml = "<m:oMath {}>{}<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>{}</m:oMath>".format(nsdecls("m"), *runs)
        document.add_paragraph()._p.append(parse_xml(xml))
        return
    if look.fraction == "typed":
        width = max(len(above), len(below))
        for line in (f"\t{above}", f"{lead}\t{'-' * (2 * width + 4)} {rest}", f"\t{below}"):
            document.add_paragraph(line).paragraph_format.space_after = 0
        document.add_paragraph()
        return
    table = new_table(document, 2, [1.3, min(1 + 0.021 * look.size * max(len(above), len(below)), 11), 3.5])
    for column, text in ((0, lead), (2, rest)):
        cell = table.cell(0, column).merge(table.cell(1, column))
        cell.vertical_alignment, cell.text = 1, text
    table.cell(0, 1).text, table.cell(1, 1).text = above, below
    bar = f'<w:tcBorders {nsdecls("w")}><w:bottom w:val="single" w:sz="6"/></w:tcBorders>'
    table.cell(0, 1)._tc.get_or_add_tcPr().append(parse_xml(bar))
    for row in table.rows:
        for cell in row.cells:
            cell.paragraphs[0].alignment, cell.paragraphs[0].paragraph_format.space_after = (
                WD_ALIGN_PARAGRAPH.CENTER,
                Pt(1),
            )
    document.add_paragraph()
