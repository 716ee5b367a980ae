"""Word files, RTF and HTML read as they stand after their edits."""

import io
import zipfile

import pytest

from extract.errors import LimitExceededError, UnreadableFileError
from tests.eurex_notices.arrivals.packing import zipped
from tests.extract.making import doubts, read
from tests.extract.word_files import cell, deleted, docx, inserted, paragraph, row, run, table

PAYS, EACH = "It pays EUR ", " a share."
STYLES = (
    '<w:style w:styleId="Gone"><w:rPr><w:strike/></w:rPr></w:style>'
    '<w:style w:styleId="Old"><w:basedOn w:val="Gone"/></w:style>'
)
CORRECTED = {
    "single": docx(paragraph(PAYS, run("1.25", "<w:strike/>"), " 1.50", EACH)),
    "double, after": docx(paragraph(PAYS, "1.50 ", run("1.25", "<w:dstrike/>"), EACH)),
    "tracked": docx(paragraph(PAYS, deleted("1.25"), inserted("1.50"), EACH)),
    "by a style": docx(paragraph(PAYS, run("1.25 ", '<w:rStyle w:val="Old"/>'), "1.50", EACH), styles=STYLES),
    "HTML": f"<p>{PAYS}<del>1.25</del><ins>1.50</ins>{EACH}</p>".encode(),
    "HTML style": f'<p>{PAYS}<span style="text-decoration:line-through"><span>1.</span>25</span> 1.50{EACH}'.encode(),
    "RTF": rb"{\rtf1{\fonttbl{\f0 Arial;}}It pays EUR {\strike 1.25} 1.50 a share.}",
    "RTF switched": rb"{\rtf1 It pays EUR \deleted 1.25\deleted0 1.50 a share.}",
    "RTF around HTML": rb"{\rtf1\fromhtml1{\*\htmltag <p>}It pays EUR {\*\htmltag <s>}\htmlrtf{\strike\htmlrtf0 1.25"
    rb"\htmlrtf}\htmlrtf0{\*\htmltag </s>} 1.50 a share.\htmlrtf\par twice\htmlrtf0}",
}


def text_of(tmp_path, data):
    return read(tmp_path, data, "notice").text.strip()


@pytest.mark.parametrize("kind", CORRECTED)
def test_the_replacement_counts_and_says_what_it_replaces(tmp_path, kind):
    document = read(tmp_path, CORRECTED[kind], "notice")
    assert document.text.strip() == f"{PAYS}1.50{EACH}"
    assert doubts(document) == [("struck_text", "info", "1.50")]
    assert "“1.25”" in document.doubts[0].message


MOVED = f"<w:moveFrom>{run('soon ')}</w:moveFrom>"
FIELD = "<w:r><w:instrText>DATE 2031</w:instrText></w:r>"
FRACTION = "<m:f><m:num><m:r><m:t>1</m:t></m:r></m:num><m:den><m:r><m:t>1,7+0,5/𝑃</m:t></m:r></m:den></m:f>"
BAR = '<w:tcBorders><w:bottom w:val="single"/></w:tcBorders>'
BEGINS, GOES_ON, SPANS = '<w:vMerge w:val="restart"/>', "<w:vMerge/>", '<w:gridSpan w:val="2"/>'
BOX = f"<w:txbxContent>{paragraph('Ex date: 2 May 2031')}</w:txbxContent>"
IN_TWO_FORMS = f"<mc:Choice><w:drawing>{BOX}</w:drawing></mc:Choice><mc:Fallback><w:pict>{BOX}</w:pict></mc:Fallback>"
ADDRESS = ("Marktplatz 1", "12345 Musterstadt", "www.example.com")
READS_AS = {
    "EUR 1.55": paragraph("EUR 1.", deleted("2"), inserted("5"), "5"),
    "EUR 1.50": paragraph("EUR ", run("1.50", '<w:strike w:val="0"/>')),
    "EUR 11,65.": paragraph("EUR 11,65", run("1)", '<w:vertAlign w:val="superscript"/>'), "."),
    "It pays soon": paragraph("It ", MOVED, "pays ", FIELD, f"<w:moveTo>{run('soon')}</w:moveTo>"),
    "One sentence": paragraph("One ", look="<w:rPr><w:del/></w:rPr>") + paragraph("sentence"),
    "In a control": f"<w:sdt><w:sdtContent>{paragraph('In a control')}</w:sdtContent></w:sdt>",
    "Date:\t2 May": paragraph("Date:", "<w:r><w:tab/><w:tab/></w:r>", "2 May"),
    "R = 1 / (1,7 + 0,5/P)": paragraph(f"<m:oMath><m:r><m:t>𝑅=</m:t></m:r>{FRACTION}</m:oMath>"),
    "R = (S - 2) / S": table(row(cell("R =", BEGINS), cell("S - 2", BAR)), row(cell("", GOES_ON), "S")),
    "Code\tISIN old\tISIN new\nORV\tA\tB": table(
        row(cell("Code", BEGINS), cell("ISIN", SPANS)), row(cell("", GOES_ON), "old", "new"), row("ORV", "A", "B")
    ),
    "ORV\t100\nORVF\t100": table(row("ORV", cell("100", BEGINS)), row("ORVF", cell("", GOES_ON))),
    "Text\n\nEx date: 2 May 2031": paragraph(
        "Text", f"<w:r><mc:AlternateContent>{IN_TWO_FORMS}</mc:AlternateContent></w:r>"
    ),
    "No address": "".join(paragraph(line, look="<w:framePr/>") for line in ADDRESS) + paragraph("No address"),
}


@pytest.mark.parametrize("text", READS_AS)
def test_layouts(tmp_path, text):
    assert text_of(tmp_path, docx(READS_AS[text])) == text


def test_header_and_footnote_are_read_but_no_stationery(tmp_path):
    data = docx(
        paragraph("Text"),
        header1=paragraph("Corporate Action Information 003 | Page 1 of 2"),
        footer1=paragraph(", ".join(ADDRESS)),
        footnotes=f"<w:footnote>{paragraph('Subject to approval.')}</w:footnote>",
    )
    assert text_of(tmp_path, data) == "Corporate Action Information 003\n\nText\n\nSubject to approval."


@pytest.mark.parametrize(
    ("body", "parts", "code"),
    [
        (table(row("ORVF", "100", look="<w:del/>")), {}, "struck_unreplaced"),
        (paragraph(run("EUR 1.75", "<w:vanish/>")), {}, "covered_text"),
        (
            paragraph('<w:r><w:drawing><w:extent cx="5000000" cy="900000"/><w:blip/></w:drawing></w:r>'),
            {},
            "unread_print",
        ),
        ("", {"comments": f"<w:comment>{paragraph('Moved to 25.06.2031')}</w:comment>"}, "set_aside"),
    ],
)
def test_what_is_left_out_is_a_warning(tmp_path, body, parts, code):
    document = read(tmp_path, docx(paragraph("Text") + body, **parts), "notice.docx")
    assert document.text.strip() == "Text"
    assert {doubt[:2] for doubt in doubts(document)} == {(code, "warning")}


def test_rtf_has_tables_and_all_letters(tmp_path):
    data = (
        rb"{\rtf1\ansicpg1250 \'a3\u243?d\u378\'3f{\super 1}\par\pard\intbl Code\cell ORV\par ORVE\cell\row\pard End}"
    )
    assert text_of(tmp_path, data) == "Łódź\nCode\tORV ORVE\nEnd"


def test_a_typed_fraction_and_a_raised_mark_in_text(tmp_path):
    text = "     100\nR = ----- = 0.8\n     125\n\nx² AG pays EUR 1.50¹."
    assert text_of(tmp_path, text.encode()) == "R = 100 / 125 = 0.8\n\nx² AG pays EUR 1.50."


def with_xml(xml):
    return zipped({"[Content_Types].xml": "", "word/document.xml": xml})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (docx(paragraph("Text"))[:-30], "truncated"),
        (with_xml("<a><b></a>"), "damaged"),
        (with_xml('<!DOCTYPE a [<!ENTITY e "x">]><a><body><p><r><t>&e;</t></r></p></body></a>'), "damaged"),
        (docx("<w:sdt>" * 5000 + "</w:sdt>" * 5000), "damaged"),
        (docx(paragraph("<w:r><w:pict><w:imagedata/></w:pict></w:r>")), "only pictures"),
        (docx(paragraph(deleted("All of it"))), "all its text is struck"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        (rb"{\rtf1 It pays EUR 1", "cut off"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(tmp_path, data, cause):
    with pytest.raises(UnreadableFileError, match=cause):
        read(tmp_path, data, "notice.docx")


def test_the_limits_of_a_zip_hold(tmp_path):
    with pytest.raises(LimitExceededError, match="20,000,000"):
        read(tmp_path, docx(" " * 20_000_000), "notice.docx")
    with zipfile.ZipFile(output := io.BytesIO(docx(paragraph("Text"))), "a") as archive:
        for number in range(1000):
            archive.writestr(f"word/media/{number}", "")
    with pytest.raises(LimitExceededError, match="entries"):
        read(tmp_path, output.getvalue(), "notice.docx")
