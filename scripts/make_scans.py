#!/usr/bin/env python3
"""Typesets the text notices of a folder as digital PDFs and as scans, each in another font, layout and quality.

NAME.txt gives NAME.pdf and NAME.scan.pdf, with NAME.expected.json copied beside them. Needs the `dev` extra.
"""

import argparse
import io
import random
import re
import shutil
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate, Spacer, Table

from extract.text import read_text

BUILT_IN_FONTS = {"Helvetica": "Helvetica-Bold", "Times-Roman": "Times-Bold"}
SYSTEM_FONTS = {
    "Carlito-Regular": "Carlito-Bold",
    "DejaVuSans": "DejaVuSans-Bold",
    "DejaVuSerifCondensed": "DejaVuSerifCondensed-Bold",
    "LiberationSansNarrow-Regular": "LiberationSansNarrow-Bold",
    "OpenSans-Regular": "OpenSans-Bold",
}
GRID = ("GRID", (0, 0), (-1, -1), 0.5, colors.black)
TABLE_STYLES = {
    "grid": [GRID],
    "shaded": [GRID, ("BACKGROUND", (0, 0), (-1, 0), colors.lightgrey)],
    "dark": [GRID, ("BACKGROUND", (0, 0), (-1, 0), colors.navy)],
    "open": [("INNERGRID", (0, 0), (-1, -1), 0.5, colors.black), ("LINEBELOW", (0, -1), (-1, -1), 0.5, colors.black)],
    "lines": [("LINEBELOW", (0, 0), (-1, -1), 0.5, colors.black)],
    "unruled": [],
}
ADDRESS = (
    ("Specimen Exchange", "Marktplatz 1", "12345 Musterstadt"),
    ("T +49-00-000-0 00 00", "F +49-00-000-0 00 01", "www.example.com"),
    ("Management Board:", "see the website", "HRB 00000"),
)
MARGIN = 56


@dataclass(frozen=True)
class Look:
    font: str = "Helvetica"
    size: float = 10
    table_size: float = 8
    table: str = "grid"
    align: str = "TOP"
    label_width: float = 210
    side_address: bool = False


@dataclass(frozen=True)
class Scanner:
    dpi: int = 200
    skew: float = 0.6
    noise: float = 5
    blur: float = 0.5
    bilevel: bool = False
    turn: int = 0


@cache
def fonts() -> dict[str, str]:
    """Each usable font with its bold."""
    files = {path.stem: path for path in Path("/usr/share/fonts").rglob("*.ttf")}
    found = {regular: bold for regular, bold in SYSTEM_FONTS.items() if regular in files and bold in files}
    for name in (*found, *found.values()):
        pdfmetrics.registerFont(TTFont(name, files[name]))
    return BUILT_IN_FONTS | found


class SpacedTitle(Flowable):
    def __init__(self, text: str, font: str) -> None:
        super().__init__()
        self.text, self.font, self.height = text, font, 28

    def draw(self) -> None:
        self.canv.setFont(self.font, 14)
        self.canv.drawString(0, 12, self.text, charSpace=3)


def typeset(text: str, look: Look) -> bytes:
    width = A4[0] - 2 * MARGIN - (90 if look.side_address else 0)
    body = ParagraphStyle("body", fontName=look.font, fontSize=look.size, leading=1.22 * look.size, spaceAfter=5)
    item = ParagraphStyle("item", body, leftIndent=16, bulletFontName=look.font, spaceAfter=2)
    story: list[Flowable] = []
    lines = text.strip().splitlines()
    if "" in lines:  # Then empty lines mark the paragraphs, and not every line is one.
        body.spaceAfter = 0
    for columns, group in groupby(map(cells_of, lines), key=len):
        rows = [row for row in group if not re.fullmatch(r"[-:=+ ]{3,}", "".join(row))]
        if columns > 1 and rows:
            story += [Spacer(0, 6), table(rows, look, width), Spacer(0, 12)]
            continue
        for (line,) in rows:
            if (
                not story
                and re.match("Kapitalmaßnahmeinformation|Corporate Action Information", line)
                and len(line) < 40
            ):
                story.append(SpacedTitle(line, fonts()[look.font]))
            elif line.startswith(("- ", "• ")):
                story.append(Paragraph(escape(line[2:]), item, bulletText="•"))
            else:
                story.append(Paragraph(escape(line), body) if line else Spacer(0, 7))
    output = io.BytesIO()
    margins = {"leftMargin": MARGIN - 6, "rightMargin": A4[0] - MARGIN - width - 6, "bottomMargin": 90}
    SimpleDocTemplate(output, pagesize=A4, invariant=True, **margins).build(
        story,
        onFirstPage=lambda canvas, _: stationery(canvas, look),
        onLaterPages=lambda canvas, _: stationery(canvas, look),
    )
    return output.getvalue()


def cells_of(line: str) -> list[str]:
    cells = line.strip().strip("|").split("|") if line.count("|") > 1 else line.split("\t")
    return [cell.strip() for cell in cells]


def table(rows: list[list[str]], look: Look, width: float) -> Table:
    is_form = len(rows[0]) == 2
    size = look.size if is_form else look.table_size
    longest = [
        max(pdfmetrics.stringWidth(word, fonts()[look.font], 1) for cell in column for word in [*cell.split(), "0000"])
        for column in zip(*rows, strict=True)
    ]
    size = size if is_form else max(min(size, (width - 13 * len(longest)) / sum(longest)), 7)
    plain = ParagraphStyle("cell", fontName=look.font, fontSize=size, leading=1.2 * size, embeddedHyphenation=1)
    on_dark = look.table == "dark" and not is_form
    bold = ParagraphStyle("head", plain, fontName=fonts()[look.font], textColor="white" if on_dark else "black")
    cells = [
        [Paragraph(escape(cell), plain if (column if is_form else row) else bold) for column, cell in enumerate(texts)]
        for row, texts in enumerate(rows)
    ]
    align = [("VALIGN", (0, 0), (-1, -1), look.align)]
    if is_form:
        return Table(
            cells, [look.label_width, width - look.label_width], style=[*align, ("LEFTPADDING", (0, 0), (0, -1), 0)]
        )
    spare = (width - size * sum(longest)) / len(longest)
    padding = [
        (side, (0, 0), (-1, -1), 6 if look.table in ("lines", "unruled") else 3)
        for side in ("LEFTPADDING", "RIGHTPADDING")
    ]
    return Table(cells, [size * word + spare for word in longest], style=align + padding + TABLE_STYLES[look.table])


def stationery(canvas: Canvas, look: Look) -> None:
    canvas.setFont(look.font, 7)
    canvas.drawRightString(A4[0] - MARGIN, 24, f"Page {canvas.getPageNumber()}")
    for block, lines in enumerate(ADDRESS if canvas.getPageNumber() == 1 else ()):
        x, y = (A4[0] - 125, 700 - 40 * block) if look.side_address else (MARGIN + 150 * block, 62)
        for index, line in enumerate(lines):
            canvas.drawString(x, y - 9 * index, line)


def scan(pdf: bytes, scanner: Scanner, seed: int = 0) -> list[Image.Image]:
    grain = np.random.default_rng(seed)
    pages = []
    with pdfium.PdfDocument(pdf) as document:
        for index, page in enumerate(document):
            sharp = page.render(scale=max(scanner.dpi, 400) / 72, grayscale=True).to_pil()
            askew = sharp.rotate(scanner.skew * (-1) ** index, Image.Resampling.BILINEAR, fillcolor=255)
            size = [round(side * scanner.dpi / 72) for side in page.get_size()]
            soft = askew.resize(size, Image.Resampling.BOX).filter(ImageFilter.GaussianBlur(scanner.blur))
            shades = 20 + 0.87 * np.asarray(soft) + grain.normal(0, scanner.noise, size[::-1])
            image = Image.fromarray(shades > 150 if scanner.bilevel else shades.clip(0, 255).astype(np.uint8))
            pages.append(image.rotate(scanner.turn, expand=True))
    return pages


def as_pdf(pages: list[Image.Image], dpi: int) -> bytes:
    output = io.BytesIO()
    quality = {} if pages[0].mode == "1" else {"quality": 55}
    dates = {"creationDate": None, "modDate": None}
    pages[0].save(output, "PDF", save_all=True, append_images=pages[1:], resolution=dpi, **quality, **dates)
    return output.getvalue()


def draw_lots(lots: random.Random) -> tuple[Look, Scanner]:
    look = Look(
        font=lots.choice(sorted(fonts())),
        size=lots.choice((9.5, 10, 11)),
        table_size=lots.choice((7.5, 8, 9)),
        table=lots.choice(("grid", "grid", *TABLE_STYLES)),
        align=lots.choice(("TOP", "MIDDLE")),
        label_width=lots.choice((140, 210)),
        side_address=lots.random() < 0.2,
    )
    dpi = lots.choice((150, 200, 200, 200, 300, 300, 400, 600))
    scanner = Scanner(
        dpi=dpi,
        skew=round(lots.uniform(-3, 3), 2),
        noise=lots.choice((2, 5, 9)),
        blur=lots.choice((0.3, 0.5, 0.7)) * dpi / 200,
        bilevel=dpi >= 200 and lots.random() < 0.25,
        turn=lots.choice((0, 0, 0, 0, 0, 90, 180, 270)),
    )
    return look, scanner


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a folder of NAME.txt and NAME.expected.json")
    parser.add_argument("target", type=Path)
    parser.add_argument("--seed", type=int, default=1, help="another seed gives each notice another look")
    parser.add_argument("--match", default="*", help="a pattern for the names to take, such as 'de-*'")
    arguments = parser.parse_args()
    sources = sorted(arguments.source.glob(f"{arguments.match}.txt"))
    if not sources:
        parser.error(f"{arguments.source} holds no {arguments.match}.txt")
    if arguments.target.resolve() == arguments.source.resolve():
        parser.error("the target must be another folder than the source")
    arguments.target.mkdir(parents=True, exist_ok=True)
    for source in sources:
        look, scanner = draw_lots(random.Random(f"{arguments.seed} {source.stem}"))
        pdf = typeset(read_text(source.read_bytes()).text, look)
        (arguments.target / f"{source.stem}.pdf").write_bytes(pdf)
        scanned = as_pdf(scan(pdf, scanner, arguments.seed), scanner.dpi)
        (arguments.target / f"{source.stem}.scan.pdf").write_bytes(scanned)
        if (label := source.with_suffix(".expected.json")).exists():
            shutil.copy(label, arguments.target)
        print(source.stem, look, scanner)


if __name__ == "__main__":
    main()
