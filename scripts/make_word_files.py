#!/usr/bin/env python3
"""Treats the text notices of a folder as an office does: laid out in Word, corrected, annotated, ticked and scanned.

NAME.txt gives NAME.KIND.pdf, and for some kinds .docx and .rtf, with NAME.expected.json copied beside them. Each must
read as the clean text does or, where print is spoilt, warn on that field.
Needs the `dev` extra and LibreOffice's `soffice`.
"""

import argparse
import ctypes
import io
import random
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import pypdfium2 as pdfium
from make_scans import Scanner, as_pdf, scan
from pypdfium2 import raw
from word_layout import END, FONTS, FRACTION, MARK, NEW, OLD, STRIKES, Look, word_file

from eurex_notices import parse
from extract.text import read_text

SCANNED = ("scan", "pen-tick", "spoilt", "struck-scan", "footnote-scan", "fraction-scan", "upright-scan")
DIGITAL = ("word", "struck-date", "struck-amount", "struck-code", "struck-cell", "footnote", "fraction", "upright")


@dataclass(frozen=True)
class Trial:
    text: str
    look: Look
    target: str = ""
    """What an annotation strikes, or a pen ticks."""


class Notice:
    def __init__(self, path: Path) -> None:
        self.text, self._evidence = read_text(path.read_bytes()).text, parse(path).evidence

    def spans(self, paths: str, value: str) -> list[tuple[int, int]]:
        """Where the values at these paths stand."""
        places = {place.span for path, place in self._evidence.items() if place.span and re.fullmatch(paths, path)}
        return sorted(found.span() for place in places if (found := re.compile(value).search(self.text, *place)))

    def amounts(self) -> list[tuple[int, int]]:
        return self.spans(r"/terms/(?!ratio)\w+(/amount)?|/steps/0/r_factor", r"\d+[.,]\d+")


def draw_look(lots: random.Random) -> Look:
    return Look(
        font=lots.choice(FONTS),
        size=lots.choice((9.5, 10, 11)),
        is_justified=lots.random() < 0.5,
        is_hyphenated=lots.random() < 0.4,
        has_form_borders=lots.random() < 0.5,
        has_table_borders=lots.random() < 0.8,
        label_width=lots.choice((3.6, 4.2, 4.6, 5.5, 7)),
        cell_spacing=lots.choice((0, 2, 2, 4)),
    )


def trial_of(kind: str, notice: Notice, lots: random.Random) -> Trial | None:
    """None where the notice has nothing to treat in this way."""
    text, look = notice.text, draw_look(lots)
    if kind.startswith("struck"):
        what = lots.choice(("date", "amount", "code")) if kind == "struck-scan" else kind.removeprefix("struck-")
        style = lots.choice(STRIKES if kind == "struck-scan" else (*STRIKES, "annotation"))
        return corrected(notice, what, replace(look, strike=style), lots)
    if kind.startswith("fraction"):
        styles = ("table", "table", "typed", "equation") if kind == "fraction" else ("table",)
        has_one = any(FRACTION.match(line.strip()) for line in text.splitlines())
        return Trial(text, replace(look, fraction=lots.choice(styles))) if has_one else None
    if kind.startswith("upright"):
        has_table = re.search(r"(?m)^(?:[^\t\n\d]+\t){2,}[^\t\n\d]+$", text)
        return Trial(text, replace(look, headings=lots.choice(("btLr", "btLr", "tbRl")))) if has_table else None
    if kind in ("word", "scan"):
        return Trial(text, look)
    if kind == "spoilt":
        words = lots.choice(
            (notice.amounts(), notice.spans(r"/products/\d+/code", r"\w{4}"), notice.spans("/company", r"\w{5,}"))
        )
        return Trial(text, replace(look, is_hyphenated=False), text[slice(*lots.choice(words))]) if words else None
    others = [] if kind == "pen-tick" else notice.spans(r"/effective_date|/products/0/code|/isin", r".*\w")
    if not (spans := notice.amounts() * 3 + others):
        return None
    start, end = lots.choice(spans)
    if kind == "pen-tick":
        return Trial(text, look, text[start:end])
    end += len(re.match(r"\w*", text[end:])[0])
    return Trial(f"{text[:end]}{MARK}{lots.choice(('1', '1', '2', '1)', '*'))}{END}{text[end:]}", look)


def corrected(notice: Notice, what: str, look: Look, lots: random.Random) -> Trial | None:
    spans = {
        "date": notice.spans("/effective_date", r".*\w"),
        "amount": notice.amounts(),
        "code": notice.spans(r"/products/\d+/code", r"\b\w{3,4}$"),
        "cell": notice.spans(r"/reference_changes/\d+/\w+isin_new|/published/.*/after", r"[\w.,]+"),
    }[what]
    if not spans:
        return None
    start, end = lots.choice(spans)
    before, new, after = notice.text[:start], notice.text[start:end], notice.text[end:]
    if what == "code":
        old = new[:3] + lots.choice([letter for letter in "KPQXZ" if new[:3] + letter not in notice.text])
        if lots.random() < 0.5 and after[:1] in ",\n":  # The product is withdrawn.
            return Trial(f"{before}{new}{OLD}, {old}{END}{after}", look, old)
    elif digits := list(re.finditer(r"\d(?!\d)", new)):
        at = digits[0 if what == "date" else -1].start()
        old = new[:at] + lots.choice([digit for digit in "12345678" if digit != new[at]]) + new[at + 1 :]
        if look.strike == "tracked" and lots.random() < 0.3:  # Only the digit is retyped.
            return Trial(f"{before}{new[:at]}{OLD}{old[at]}{END}{NEW}{new[at]}{END}{new[at + 1 :]}{after}", look)
    else:
        return None
    pair = [f"{OLD}{old}{END}", f"{NEW}{new}{END}"][:: lots.choice((1, 1, -1))]
    return Trial(before + ("" if look.strike == "tracked" else " ").join(pair) + after, look, old)


def places(page: pdfium.PdfPage, text: str) -> Iterator[tuple[float, float, float, float]]:
    text_page = page.get_textpage()
    search = text_page.search(text, match_case=True)
    while found := search.get_next():
        yield from [text_page.get_rect(index) for index in range(text_page.count_rects(*found))]


def drawn_on(pdf: bytes, text: str, draw: Callable[..., None]) -> bytes:
    output = io.BytesIO()
    with pdfium.PdfDocument(pdf) as document:
        for page in document:
            for place in list(places(page, text)):
                draw(page, *place)
        document.save(output)
    return output.getvalue()


def strike_out(page: pdfium.PdfPage, left: float, bottom: float, right: float, top: float) -> None:
    note = raw.FPDFPage_CreateAnnot(page, raw.FPDF_ANNOT_STRIKEOUT)
    top, bottom = top + 1, bottom - 1
    raw.FPDFAnnot_SetRect(note, raw.FS_RECTF(left, top, right, bottom))
    raw.FPDFAnnot_AppendAttachmentPoints(note, raw.FS_QUADPOINTSF(left, top, right, top, left, bottom, right, bottom))
    raw.FPDFAnnot_SetColor(note, raw.FPDFANNOT_COLORTYPE_Color, 220, 0, 0, 255)
    raw.FPDFPage_CloseAnnot(note)


def pen(lots: random.Random) -> Callable[..., None]:
    def tick(page: pdfium.PdfPage, _left: float, bottom: float, right: float, _top: float) -> None:
        x, y, length = right + lots.uniform(-7, 3), bottom + lots.uniform(-2, 2), lots.uniform(10, 22)
        path = raw.FPDFPageObj_CreateNewPath(x - 4, y + lots.uniform(3, 6))
        raw.FPDFPath_LineTo(path, x, y)
        raw.FPDFPath_LineTo(path, x + length * lots.uniform(0.5, 0.9), y + length)
        raw.FPDFPageObj_SetStrokeColor(path, *[lots.randint(10, 90)] * 3, 255)
        raw.FPDFPageObj_SetStrokeWidth(path, ctypes.c_float(lots.uniform(0.7, 1.5)))
        raw.FPDFPath_SetDrawMode(path, 0, True)
        raw.FPDFPage_InsertObject(page, path)
        page.gen_content()

    return tick


def spoil(lots: random.Random) -> Callable[..., None]:
    """The end of the word is covered by a blot, faded, or ticked."""
    way = lots.choice(("blot", "faded", "tick"))

    def cover(page: pdfium.PdfPage, _left: float, bottom: float, right: float, top: float) -> None:
        path = raw.FPDFPageObj_CreateNewRect(right - 5.5, bottom - 0.5, 6, top - bottom + 1.5)
        raw.FPDFPageObj_SetFillColor(path, *((40, 40, 40, 255) if way == "blot" else (255, 255, 255, 225)))
        raw.FPDFPath_SetDrawMode(path, raw.FPDF_FILLMODE_WINDING, False)
        raw.FPDFPage_InsertObject(page, path)
        page.gen_content()

    return pen(lots) if way == "tick" else cover


def finished(pdf: bytes, kind: str, trial: Trial, lots: random.Random) -> bytes:
    if trial.look.strike == "annotation":
        return drawn_on(pdf, trial.target, strike_out)
    if kind in ("pen-tick", "spoilt"):
        pdf = drawn_on(pdf, trial.target, pen(lots) if kind == "pen-tick" else spoil(lots))
    if kind not in SCANNED:
        return pdf
    scanner = Scanner(dpi=lots.choice((200, 200, 300)), skew=lots.uniform(-1.5, 1.5), noise=lots.choice((2, 5, 9)))
    return as_pdf(scan(pdf, scanner), scanner.dpi)


def convert(files: list[Path], suffix: str, folder: Path) -> None:
    command = [
        "soffice",
        f"-env:UserInstallation={(folder / 'profile').as_uri()}",
        "--headless",
        "--convert-to",
        suffix,
    ]
    for start in range(0, len(files), 100):  # It stops without a word after some 250.
        subprocess.run([*command, "--outdir", folder, *files[start : start + 100]], check=True, capture_output=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a folder of NAME.txt and NAME.expected.json")
    parser.add_argument("target", type=Path)
    parser.add_argument("--seed", type=int, default=1, help="another seed takes other notices, looks and edits")
    parser.add_argument("--each", type=int, default=10, help="how many notices to take for each kind")
    parser.add_argument("--kinds", nargs="+", choices=DIGITAL + SCANNED, default=DIGITAL + SCANNED)
    arguments = parser.parse_args()
    if not shutil.which("soffice"):
        parser.error("LibreOffice's soffice is not on the PATH")
    if arguments.target.resolve() == arguments.source.resolve():
        parser.error("the target must be another folder than the source")
    notices = {path: Notice(path) for path in sorted(arguments.source.glob("*.txt"))}
    forms = [path for path, notice in notices.items() if "\t" in notice.text]
    with tempfile.TemporaryDirectory() as scratch:
        folder, made = Path(scratch), {}
        for kind in arguments.kinds:
            lots = random.Random(f"{arguments.seed} {kind}")
            order = lots.sample(forms, len(forms)) + [path for path in notices if path not in forms]
            trials = [(path, trial) for path in order if (trial := trial_of(kind, notices[path], lots))]
            (arguments.target / kind).mkdir(parents=True, exist_ok=True)
            for path, trial in trials[: arguments.each]:
                file = folder / f"{path.stem}.{kind}.docx"
                file.write_bytes(word_file(trial.text, trial.look))
                shutil.copy(path.with_suffix(".expected.json"), arguments.target / kind)
                made[file] = kind, trial, lots
                print(file.stem, trial.look, trial.target)
        kept = [file for file, (kind, trial, _) in made.items() if kind in DIGITAL and trial.look.strike in STRIKES]
        # LibreOffice leaves an equation blank unless its Math is installed.
        equations = [file for file, (_, trial, _) in made.items() if trial.look.fraction == "equation"]
        kept, printed = ([file for file in files if file not in equations] for files in (kept, made))
        convert(printed, "pdf", folder)
        convert(kept[::4], "rtf", folder)
        for file in (*kept[1::2], *equations, *folder.glob("*.rtf")):
            shutil.copy(file, arguments.target / made[file.with_suffix(".docx")][0])
        for file in printed:
            kind, trial, lots = made[file]
            pdf = finished(file.with_suffix(".pdf").read_bytes(), kind, trial, lots)
            (arguments.target / kind / f"{file.stem}.pdf").write_bytes(pdf)


if __name__ == "__main__":
    main()
