import io
import subprocess
import sys
import unicodedata

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from extract.errors import UnreadableFileError
from extract.render import render_page
from scripts.make_scans import Look, typeset
from tests.extract.making import FORM, PROSE, TABLE, notice_text, pdf_of, read, rows, saying, word


def changed(data, change):
    output = io.BytesIO()
    with pdfium.PdfDocument(data) as pdf:
        change(pdf[0])
        pdf.save(output)
    return output.getvalue()


def assert_box_holds_all_ink(path, placed):
    picture = Image.open(io.BytesIO(render_page(path, 1, placed.page.rotation, width=800))).convert("L")
    ys, xs = np.nonzero(np.asarray(picture) < 128)
    box = placed.word.box
    ink = (xs.min() / picture.width, ys.min() / picture.height, xs.max() / picture.width, ys.max() / picture.height)
    assert picture.width == 800
    assert (box.left, box.top, box.right, box.bottom) == pytest.approx(ink, abs=0.012)


@pytest.mark.parametrize("shown", [0, 90, 180, 270])
@pytest.mark.parametrize("drawn", [0, 90, 180, 270])
def test_boxes_meet_the_rendered_page_at_any_turn_under_a_crop_box(tmp_path, shown, drawn):
    def draw(canvas):
        canvas.translate(220, 500)
        canvas.rotate(drawn)
        canvas.drawString(0, 0, "Orvelle")

    data = changed(pdf_of(draw), lambda page: (page.set_cropbox(100, 200, 550, 700), page.set_rotation(shown)))
    placed = word(read(tmp_path, data), "Orvelle")
    assert placed.page.rotation == (drawn - shown) % 360
    assert_box_holds_all_ink(tmp_path / "notice.pdf", placed)


def test_tables_of_a_turned_page(tmp_path):
    data = changed(typeset(notice_text(), Look()), lambda page: page.set_rotation(90))
    assert rows(read(tmp_path, data)) == FORM + TABLE


def test_page_placed_inside_another(tmp_path):
    output = io.BytesIO()
    with pdfium.PdfDocument(typeset(notice_text(), Look())) as inner, pdfium.PdfDocument.new() as outer:
        form, page = inner.page_as_xobject(0, outer).as_pageobject(), outer.new_page(595, 842)
        form.transform(pdfium.PdfMatrix().scale(0.9, 0.9).translate(30, 10))
        page.insert_obj(form)
        page.gen_content()
        outer.save(output)
    assert rows(read(tmp_path, output.getvalue())) == FORM + TABLE


def test_owner_password_does_not_stop_the_reading(tmp_path):
    no_copying = StandardEncryption("", ownerPassword="owner", canCopy=0, canPrint=0)
    assert read(tmp_path, pdf_of(saying(PROSE), encrypt=no_copying)).text == PROSE


def test_fake_bold_by_line_and_by_letter(tmp_path):
    def draw(canvas):
        for shift in (0, 0.4):
            for index in range(8):
                canvas.drawString(60 + shift, 700 - 12 * index, f"Size 1100 in row {index}")
        for index, digit in enumerate("1100"):
            for shift in (0, 0.9):
                canvas.drawString(60 + 5.56 * index + shift, 500, digit)

    lines = [f"Size 1100 in row {index}" for index in range(8)]
    assert read(tmp_path, pdf_of(draw)).text.splitlines() == [*lines, "", "1100"]


def test_text_that_does_not_show_is_left_out(tmp_path):
    def draw(canvas):
        saying(PROSE)(canvas)
        canvas.drawString(700, 600, "beyond the edge")
        canvas.saveState()
        canvas.drawString(60, 650, "unpainted", mode=3)
        canvas.restoreState()
        canvas.rect(50, 490, 200, 30, fill=1)
        canvas.setFillColor("white")
        canvas.drawString(60, 600, "white on white")
        canvas.drawString(60, 500, "White on black")
        canvas.setFillColor("grey")
        canvas.rotate(40)
        canvas.drawString(490, 470, "WATERMARK")

    assert read(tmp_path, pdf_of(draw)).text == f"{PROSE}\n\nWhite on black"


def test_ligatures_and_line_end_hyphens(tmp_path):
    pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))

    def draw(canvas):
        canvas.setFont("Vera", 10)
        saying("Kontraktspezi\ufb01kationen für die Aktien-", "option gelten")(canvas)

    text = read(tmp_path, pdf_of(draw)).text
    assert text == unicodedata.normalize("NFC", "Kontraktspezifikationen für die Aktien-\noption gelten")


def test_footnote_mark_does_not_become_a_digit(tmp_path):
    def draw(canvas):
        canvas.drawString(60, 700, "Size 100")
        canvas.setFont("Helvetica", 6.5)
        canvas.drawString(60 + canvas.stringWidth("Size 100", "Helvetica", 10), 703.5, "1")

    assert read(tmp_path, pdf_of(draw)).text == "Size 100"


def test_letterhead_behind_digital_text_needs_no_ocr(tmp_path):
    def draw(canvas):
        canvas.drawImage(ImageReader(Image.linear_gradient("L").point(lambda shade: 220 + shade // 8)), 0, 0, 595, 842)
        saying(PROSE, PROSE, PROSE)(canvas)

    document = read(tmp_path, pdf_of(draw))
    assert not document.pages[0].ocr
    assert document.text.splitlines() == [PROSE] * 3


def test_rendering_a_page_that_is_not_there(tmp_path):
    read(tmp_path, pdf_of(saying(PROSE)))
    with pytest.raises(UnreadableFileError, match="no page 2"):
        render_page(tmp_path / "notice.pdf", 2)


READ_AND_LIST_MODULES = """
import sys
from pathlib import Path
from extract.files import read_document
from extract.options import ReadOptions
read_document(Path(sys.argv[1]), ReadOptions())
print(*sys.modules)
"""


def test_clean_pdf_loads_no_heavy_library(tmp_path):
    (tmp_path / "notice.pdf").write_bytes(typeset(notice_text(), Look(table="shaded")))
    command = [sys.executable, "-c", READ_AND_LIST_MODULES, tmp_path / "notice.pdf"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert {"pypdfium2", "numpy", "cv2", "PIL", "pdfplumber", "tesserocr"}.intersection(loaded) == {"pypdfium2"}


def test_each_word_of_a_crowded_page_has_its_own_place(tmp_path):
    lines = [f"{PROSE} {1000 + line}" for line in range(65)]
    document = read(tmp_path, pdf_of(saying(*lines, top=810)))
    assert document.text.split() == " ".join(lines).split()
    tops = [word(document, str(1000 + line)).word.box.top * 842 for line in range(65)]
    assert tops == pytest.approx([23 + 12 * line for line in range(65)], abs=0.01)
