"""PDFs whose stored text differs from what a viewer shows."""

import io

import pypdfium2 as pdfium
import pytest
from PIL import Image

from extract.errors import UnreadableFileError
from extract.render import render_page
from tests.extract.making import doubts, handmade, pdf_of, read, stream, text_at

LABEL = text_at(60, 700, "Ex date:") + text_at(60, 660, "Orvelle AG divides its shares.")
OLD, NEW = text_at(100, 700, "11 June 2031"), text_at(100, 700, "18 June 2031")
SHOWN = "Ex date: 18 June 2031\n\nOrvelle AG divides its shares."
LAYERS = "/OCProperties<</OCGs[6 0 R]/D<</OFF[6 0 R]>>>>"
LAYER = "<</Type/OCG/Name(draft)>>"
FORM = "/Type/XObject/Subtype/Form/Resources<</Font<</F 4 0 R>>>>"
NOTE = "/Type/Annot/F 4/Rect[99 696 200 710]/DA(/F 10 Tf 0 g)"
RAMP = "<</FunctionType 2/Domain[0 1]/C0[0]/C1[.5]/N 1>>"
GRADIENT = f"<</ShadingType 2/ColorSpace/DeviceGray/Coords[0 0 595 0]/Function{RAMP}>>"

REPLACED = {
    "white box": handmade(LABEL + OLD + "1 g 99 696 100 14 re f 0 g " + NEW),
    "white marker": handmade(LABEL + OLD + "q 1 G 14 w 99 703 m 200 703 l S Q " + NEW),
    "white letters": handmade(LABEL + f"1 g {OLD} 0 g " + NEW),
    "clipped": handmade(LABEL + f"q 0 0 50 50 re W n {OLD} Q " + NEW),
    "layer": handmade(
        LABEL + f"/OC /L BDC {OLD} EMC " + NEW, LAYER, catalog=LAYERS, resources="/Properties<</L 6 0 R>>"
    ),
    "form in a layer": handmade(
        LABEL + "/X Do " + NEW,
        LAYER,
        stream(OLD, f"{FORM}/BBox[0 0 595 842]/OC 6 0 R"),
        catalog=LAYERS,
        resources="/XObject<</X 7 0 R>>",
    ),
    "note": handmade(
        LABEL + OLD,
        f"<<{NOTE}/Subtype/FreeText/Contents(18 June 2031)/AP<</N 7 0 R>>>>",
        stream("1 g 0 0 101 14 re f 0 g " + text_at(1, 4, "18 June 2031"), f"{FORM}/BBox[0 0 101 14]"),
        page="/Annots[6 0 R]/CropBox[30 300 500 800]",
    ),
}


@pytest.mark.parametrize("kind", REPLACED)
def test_shown_date_is_taken_with_a_warning_that_quotes_the_stored_one(tmp_path, kind):
    document = read(tmp_path, REPLACED[kind])
    assert document.text == SHOWN
    assert doubts(document) == [("covered_text", "warning", "18 June 2031")]
    assert "11 June 2031" in document.doubts[0].message


def test_one_patched_digit(tmp_path):
    document = read(tmp_path, handmade(LABEL + OLD + "1 g 105.5 696 6 14 re f 0 g " + text_at(105.56, 700, "8")))
    assert document.text == SHOWN
    assert doubts(document) == [("covered_text", "warning", "18")]


@pytest.mark.parametrize("content", [f"{OLD} 99 696 100 14 re f", f"99 696 100 14 re f {OLD}", f"3 Tr {OLD}"])
def test_blacked_out_or_unpainted_figure_is_reported(tmp_path, content):
    document = read(tmp_path, handmade(LABEL + content))
    assert "June" not in document.text
    assert doubts(document) == [("covered_text", "warning", None)]


UNHARMED = {
    "highlighted": handmade(
        LABEL + NEW + "/G gs 1 1 0 rg 99 696 100 14 re f", resources="/ExtGState<</G<</BM/Multiply>>>>"
    ),
    "hidden twin": handmade(LABEL + f"1 g {NEW} 0 g " + NEW),
    "clip that spares it": handmade(LABEL + f"q 90 690 m 300 690 l 90 790 l h W n {NEW} Q"),
    "gradient": handmade(
        LABEL + "/Pattern cs /P scn " + NEW, resources=f"/Pattern<</P<</PatternType 2/Shading{GRADIENT}>>>>"
    ),
    "stencil": handmade(LABEL + f"q 7 Tr {NEW} /S sh Q", resources=f"/Shading<</S{GRADIENT}>>"),
    "user unit": handmade(".1 0 0 .1 0 0 cm " + LABEL + NEW, page="/UserUnit 10/MediaBox[0 0 59.5 84.2]"),
    "field with only a value": handmade(
        LABEL,
        f"<<{NOTE}/Subtype/Widget/FT/Tx/T(date)/V(18 June 2031)>>",
        catalog="/AcroForm<</Fields[6 0 R]/DR<</Font<</F 4 0 R>>>>>>",
        page="/Annots[6 0 R]",
    ),
    "hidden note": handmade(
        LABEL + NEW,
        f"<<{NOTE.replace('/F 4', '/F 2')}/Subtype/FreeText/Contents(25 June 2031)>>",
        page="/Annots[6 0 R]",
    ),
}


@pytest.mark.parametrize("kind", UNHARMED)
def test_text_that_shows_is_read_without_a_doubt(tmp_path, kind):
    document = read(tmp_path, UNHARMED[kind])
    assert (document.text, document.doubts) == (SHOWN, ())


@pytest.mark.parametrize("font", ["Times-Roman", "Courier"])
def test_small_thin_letters_are_not_taken_for_hidden(tmp_path, font):
    def draw(canvas):
        canvas.beginForm("inner")
        canvas.setFont(font, 6.5)
        for line in range(20):
            canvas.drawString(60 + 0.13 * line, 700 - 8.07 * line, words)
        canvas.endForm()
        canvas.doForm("inner")

    words = "for their right, i.e. 1.1 fills: a-r/l"
    document = read(tmp_path, pdf_of(draw))
    assert (document.text.split(), document.doubts) == (words.split() * 20, ())


def test_reviewer_sees_the_field_too(tmp_path):
    read(tmp_path, UNHARMED["field with only a value"])
    picture = Image.open(io.BytesIO(render_page(tmp_path / "notice.pdf", 1, width=595))).convert("L")
    assert picture.crop((100, 132, 200, 146)).getextrema()[0] < 128


def test_note_on_a_page_cropped_to_nothing(tmp_path):
    with pytest.raises(UnreadableFileError, match="no text"):
        read(tmp_path, REPLACED["note"].replace(b"[30 300 500 800]", b"[30 900 500 999]"))


def test_note_on_a_turned_page(tmp_path):
    output = io.BytesIO()
    with pdfium.PdfDocument(REPLACED["note"]) as pdf:
        pdf[0].set_rotation(90)
        pdf.save(output)
    assert read(tmp_path, output.getvalue()).text == SHOWN


@pytest.mark.parametrize(
    ("content", "annotation", "doubt"),
    [
        ("", "/Subtype/FreeText/Contents(18 June 2031)", ("added_text", "warning", "18 June 2031")),
        (
            NEW,
            "/Subtype/StrikeOut/QuadPoints[99 710 200 710 99 696 200 696]",
            ("pen_mark", "warning", "18 June 2031"),
        ),
        (NEW, "/Subtype/Text/Rect[300 696 320 716]/Contents(Moved to 25.06.2031)", ("set_aside", "warning", None)),
        (NEW, "/Subtype/Text/Rect[300 696 320 716]/Contents(For the back office)", ("set_aside", "info", None)),
    ],
)
def test_notes_and_comments_are_pointed_out(tmp_path, content, annotation, doubt):
    document = read(tmp_path, handmade(LABEL + content, f"<<{NOTE}{annotation}>>", page="/Annots[6 0 R]"))
    assert (document.text, doubts(document)) == (SHOWN, [doubt])


def test_figure_with_another_as_its_actual_text(tmp_path):
    document = read(tmp_path, handmade(LABEL + f"/Span<</ActualText(11 June 2031)>> BDC {NEW} EMC"))
    assert document.text == SHOWN
    assert doubts(document) == [("covered_text", "warning", "18 June 2031")]
