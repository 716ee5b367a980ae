"""What Word puts on a page: strikes, footnote marks, fractions, upright headings and borderless forms."""

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from scripts.make_scans import Scanner, as_pdf, scan
from tests.extract.making import PROSE, doubts, handmade, pdf_of, placed, read, rows, saying, text_at, together

AROUND = saying(PROSE, PROSE, PROSE, top=760)


def width(text):
    return stringWidth(text, "Helvetica", 10)


def edited(before, old, after, heights=(3,), y=700):
    def draw(canvas):
        canvas.drawString(60, y, before + old + after)
        for height in heights:
            canvas.rect(60 + width(before), y + height - 0.25, width(old), 0.5, stroke=0, fill=1)

    return draw


def last_line(document):
    return document.text.splitlines()[-1]


def scanned(*draws):
    return as_pdf(scan(pdf_of(together(AROUND, *draws)), Scanner(dpi=300)), 300)


@pytest.mark.parametrize("heights", [(3,), (2, 3.7)])
@pytest.mark.parametrize(
    ("before", "old", "after", "text", "new"),
    [
        ("It pays EUR ", "1.25", " 1.50 a share.", "It pays EUR 1.50 a share.", "1.50"),
        ("It pays EUR ", "1.25", "1.50 a share.", "It pays EUR 1.50 a share.", "1.50"),
        ("It pays EUR 1.", "2", "55 a share.", "It pays EUR 1.55 a share.", "1.55"),
        ("It pays EUR 1.50 ", "1.25", ". It is net.", "It pays EUR 1.50. It is net.", "1.50."),
        ("It is due on ", "May 23, 2031", " May 21, 2031 at noon.", "It is due on May 21, 2031 at noon.", "21,"),
        ("Futures ORVF", ", ORVP", "", "Futures ORVF", "ORVF"),
    ],
)
def test_struck_text_is_left_out_and_named(tmp_path, before, old, after, text, new, heights):
    document = read(tmp_path, pdf_of(edited(before, old, after, heights)))
    assert (document.text, doubts(document)) == (text, [("struck_text", "info", new)])
    assert old in document.doubts[0].message


@pytest.mark.parametrize("height", [-1.2, 8.5])
def test_a_line_under_or_over_text_strikes_nothing(tmp_path, height):
    document = read(tmp_path, pdf_of(edited("It pays EUR ", "1.50", " a share.", [height])))
    assert (document.text, document.doubts) == ("It pays EUR 1.50 a share.", ())


@pytest.mark.parametrize("line", ["60 703 m 400 703 l S", "58 699 m 110 707 l S"])
def test_a_line_that_is_no_plain_strike_leaves_the_text_with_a_warning(tmp_path, line):
    document = read(tmp_path, handmade(text_at(60, 700, "EUR 1.50") + line))
    assert (document.text, doubts(document)) == ("EUR 1.50", [("pen_mark", "warning", "EUR 1.50")])


def test_a_strike_that_was_added_as_an_annotation_is_a_warning(tmp_path):
    note = "<</Type/Annot/Subtype/StrikeOut/F 4/Rect[59 697 81 709]/QuadPoints[59 709 81 709 59 697 81 697]>>"
    document = read(tmp_path, handmade(text_at(60, 700, "1.25 1.50"), note, page="/Annots[6 0 R]"))
    assert (document.text, doubts(document)) == ("1.50", [("struck_text", "warning", "1.50")])


def test_a_balloon_is_no_part_of_the_text(tmp_path):
    document = read(tmp_path, pdf_of(placed((60, 700, "It pays EUR 1.50 a share."), (450, 700, "Deleted: 1.25"))))
    assert (document.text, doubts(document)) == ("It pays EUR 1.50 a share.", [("struck_text", "info", None)])


def with_a_mark(canvas):
    text = canvas.beginText(60, 700)
    for part, size, rise in (("The price of each is EUR 11.65", 10, 0), ("2", 6.5, 3.6), (". It is net.", 10, 0)):
        text.setFont("Helvetica", size)
        text.setRise(rise)
        text.textOut(part)
    canvas.drawText(text)


def fraction(canvas):
    placed((60, 694, "R ="), (110, 702, "100"), (90, 686, "100 + 25 / P"), (160, 694, "= 0.8"))(canvas)
    canvas.line(84, 697, 154, 697)


HEADINGS = [["Product code", "old/new"], ["Underlying", "ISIN old"], ["Name new"]]


def upright_table(angle, is_ruled):
    def draw(canvas):
        for column, lines in enumerate(HEADINGS):
            canvas.saveState()
            canvas.translate(80 + 110 * column, 636 if angle > 0 else 702)
            canvas.rotate(angle)
            for index, line in enumerate(lines):
                canvas.drawString(0, -12 * index, line)
            canvas.restoreState()
        placed((64, 617, "ORV"), (174, 617, "DE000A2LQ884"), (284, 617, "Orvelle AG"))(canvas)
        if is_ruled:
            canvas.grid([60, 170, 280, 390], [708, 630, 611])

    return draw


@pytest.fixture(params=["digital", "scanned"])
def page(request, tmp_path):
    return lambda draw: read(tmp_path, pdf_of(together(AROUND, draw)) if request.param == "digital" else scanned(draw))


def test_a_footnote_mark_is_no_digit(page):
    assert last_line(page(with_a_mark)).replace(" .", ".") == "The price of each is EUR 11.65. It is net."


def test_a_stacked_fraction_is_written_on_one_line(page):
    assert last_line(page(fraction)).replace(" ", "") == "R=100/(100+25/P)=0.8"


@pytest.mark.parametrize(("angle", "is_ruled"), [(90, True), (-90, True), (90, False)])
def test_upright_headings_head_their_columns(page, angle, is_ruled):
    assert rows(page(upright_table(angle, is_ruled))) == [
        list(map(" ".join, HEADINGS)),
        ["ORV", "DE000A2LQ884", "Orvelle AG"],
    ]


def test_a_strike_in_a_scan_is_left_out_with_a_warning(tmp_path):
    document = read(tmp_path, scanned(edited("It is due on ", "23 May 2031", " 21 May 2031 at noon.")))
    assert last_line(document) == "It is due on 21 May 2031 at noon."
    assert [doubt[:2] for doubt in doubts(document)] == [("struck_unreplaced", "warning")]


def test_a_figure_under_a_tick_is_doubted(tmp_path):
    def tick(canvas):
        end = 60 + width("The price is EUR 11.65")
        canvas.lines([(end - 8, 705, end - 4, 700), (end - 4, 700, end + 10, 718)])

    document = read(tmp_path, scanned(saying("The price is EUR 11.65 for each."), tick))
    assert any(code == "pen_mark" and words.startswith("11.6") for code, _, words in doubts(document))


def test_labels_wrap_in_a_form_without_borders_or_spacing(tmp_path):
    lines = [
        ("Kapitalmaßna", "Split"),
        ("hme", ""),
        ("Gesellschaft", "Orvelle AG"),
        ("Equity Total Return", "TORV"),
        ("Future", ""),
        ("Stock Tracking", ""),
        ("Future", ""),
        ("Futures-Kontrakt auf", "O2RV"),
        ("Aktiendividenden", ""),
    ]
    phrases = [
        (x, 700 - 11.5 * index, text)
        for index, line in enumerate(lines)
        for x, text in zip((60, 180), line, strict=True)
    ]
    assert rows(read(tmp_path, pdf_of(placed(*phrases)))) == [
        ["Kapitalmaßnahme", "Split"],
        ["Gesellschaft", "Orvelle AG"],
        ["Equity Total Return Future", "TORV"],
        ["Stock Tracking Future", ""],
        ["Futures-Kontrakt auf Aktiendividenden", "O2RV"],
    ]


def test_a_word_hyphenated_at_the_end_of_a_bullet_stays_in_its_item(tmp_path):
    item = placed((60, 700, "•"), (75, 700, "Neu kommt ORVG mit der Standard-"), (75, 684, "kontraktgröße 100."))
    assert "Standard-\nkontraktgröße" in read(tmp_path, pdf_of(item)).text
