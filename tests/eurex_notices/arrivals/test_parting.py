import io
from pathlib import Path

import pypdfium2 as pdfium
import pytest

from tests.eurex_notices.arrivals.packing import (
    COVER_NOTE,
    DIVIDEND,
    RESULT,
    SPLIT,
    WEB_PAGE,
    companies,
    dividend,
    form,
    pdf,
    read,
    values,
)
from tests.extract.making import saved

ROOT = Path(__file__).parents[3]
SINGLE_TEXTS = sorted([*ROOT.glob("fixtures/*.txt"), *ROOT.parent.glob("shared/corpus/*/*.txt")])
WITHOUT_A_HEAD = """The company Lindauer Glas AG will pay a special dividend of EUR 0.80 per share.
The contracts named above will be adjusted by means of the R-factor method.
"""
GERMAN_TWIN = """Kapitalmaßnahmeinformation

Ausstellungsdatum: 12. Mai 2025
Wirksamkeitsdatum: 02. Juni 2025

Kapitalmaßnahme\tSonderdividende
Gesellschaft\tNordwerk AG
ISIN\tDE000NWK1003
Optionskontrakt auf Aktien\tNWK

Die Gesellschaft Nordwerk AG zahlt eine Sonderdividende von EUR 1,50 je Aktie, und die Kontrakte werden angepasst.
"""
OFFER = "Nordwerk AG offers EUR 30.00 in cash for each share of Hafenbau SE."
TAKEOVER = form("Hafenbau SE", "DE000HFB2001", "HFB", "Takeover", OFFER)
APART = {
    "forms": (DIVIDEND, SPLIT),
    "form, web page and form": (SPLIT, WEB_PAGE, DIVIDEND),
    "an announcement without a head": (DIVIDEND, WITHOUT_A_HEAD),
    "a target and its bidder": (TAKEOVER, DIVIDEND),
    "two dividends of one company": (
        DIVIDEND,
        dividend("0.40", issued="03 November 2025", effective="24 November 2025"),
    ),
    "after a last page that holds only the running head": (f"{WEB_PAGE}\nCorporate actions\nJun 12, 2025", SPLIT),
    "after a notice without a full stop": (WEB_PAGE.replace(".\n", "\n").replace("0.80", "2"), SPLIT),
    "a form with its rows set apart": (WEB_PAGE, DIVIDEND.replace("\n", "\n\n").replace("\t", " ")),
    "translations": (DIVIDEND, GERMAN_TWIN),
}
TOGETHER = {
    "result": (DIVIDEND, RESULT),
    "update": (DIVIDEND, "20 May 2025\n\nUpdate: the meeting of Nordwerk AG has approved the special dividend."),
    "running head": (TAKEOVER, f"Corporate Action Information\nIssue Date: 12 May 2025\n\nThe takeover: {OFFER}"),
    "repeated head of a web page": (
        WEB_PAGE,
        "Corporate actions\nJun 12, 2025\n\nOrders will be deleted the day before.",
    ),
    "annex on the bidder": (TAKEOVER, "Annex\n\nNordwerk AG: Takeover\n\nNordwerk AG will pay EUR 30.00 per share."),
    "update on a rival bidder": (
        TAKEOVER,
        "Update 20 June 2025:\n\nKranich Logistik AG has made a takeover offer of EUR 32.00 per share in cash. "
        "The contracts will be settled at fair value if it succeeds, and Eurex will name the day in good time.",
    ),
    "covering note": (COVER_NOTE * 2, DIVIDEND),
}
AS = {"text": lambda *pages: "\n\n".join(pages), "pdf": pdf}


@pytest.mark.parametrize("kind", AS)
@pytest.mark.parametrize("case", APART)
def test_each_notice_reads_as_it_does_alone(tmp_path, case, kind):
    alone = [values(read(tmp_path, AS[kind](text)).first()) for text in APART[case]]
    contents = read(tmp_path, AS[kind](*APART[case]))
    assert list(map(values, contents.every())) == alone
    assert contents.first().findings[0].code == "several_notices"
    assert [values(read(tmp_path, part.as_file()).first()) for part in contents.parts] == alone


@pytest.mark.parametrize("kind", AS)
@pytest.mark.parametrize("case", TOGETHER)
def test_a_notice_keeps_what_belongs_to_it(tmp_path, case, kind):
    assert len(read(tmp_path, AS[kind](*TOGETHER[case])).parts) == 1


def test_in_a_text_the_letterhead_goes_with_its_notice(tmp_path):
    second = f"EUREX Deutschland\nBörsenplatz 4\n60313 Frankfurt/Main\n\n{SPLIT}"
    assert read(tmp_path, f"{RESULT}\n{second}").parts[1].document.text == second


def test_versions_that_differ_stay_together_under_a_warning(tmp_path):
    [notice] = read(tmp_path, pdf(DIVIDEND, dividend("1.75", number="002", issued="20 May 2025"))).every()
    paths = [finding.path for finding in notice.findings if finding.code == "several_versions"]
    assert paths == ["/terms/special_dividend"]


def test_no_single_document_is_parted(tmp_path):
    assert [path.name for path in SINGLE_TEXTS if len(read(tmp_path, path.read_bytes()).parts) > 1] == []


def test_evidence_names_the_page_of_the_whole_file(tmp_path):
    first, second = read(tmp_path, pdf(DIVIDEND, "Orders will be deleted the day before.", "", SPLIT)).parts
    assert (first.place, second.place, second.notice.evidence["/isin"].page) == ("pages 1-3", "page 4", 4)


def turned(data, degrees):
    document, output = pdfium.PdfDocument(data), io.BytesIO()
    document[0].set_rotation(degrees)
    document.save(output)
    return output.getvalue()


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_notices_on_one_page_are_cropped_apart(tmp_path, degrees):
    data = turned(pdf(f"{DIVIDEND}\n\n{SPLIT}"), degrees)
    files = [part.as_file() for part in read(tmp_path, data).parts]
    assert [companies(read(tmp_path, file)) for file in files] == [["Nordwerk AG"], ["Hafenbau SE"]]
    assert files == [part.as_file() for part in read(tmp_path, data).parts]


def test_a_scan_is_parted(tmp_path):
    pages = [page.render(scale=200 / 72, grayscale=True).to_pil() for page in pdfium.PdfDocument(pdf(DIVIDEND, SPLIT))]
    contents = read(tmp_path, saved(pages, "TIFF", compression="tiff_lzw"))
    assert companies(contents) == ["Nordwerk AG", "Hafenbau SE"]
    assert companies(read(tmp_path, contents.parts[1].as_file())) == ["Hafenbau SE"]
