"""What was struck or spoilt on the page becomes a finding on the field concerned."""

import pytest

from eurex_notices.reading import parse_document
from extract.document import Box, Document, Line, Page, Word
from extract.struck import struck
from extract.text import document_of
from tests.eurex_notices.arrivals.packing import DIVIDEND


def scanned(text):
    """`_` is a character that left no ink."""

    def words(line):
        left = 0
        for cell in line.split("\t"):
            yield (own := [])
            for word in cell.split():
                own.append(Word(word.rstrip("_"), Box(left, 0, left + len(word.rstrip("_")) / 100, 0.1), ocr=True))
                left += (len(word) + 0.5) / 100

    lines = (Line(tuple(map(tuple, list(words(line)))), True) for line in text.splitlines() if line)
    return Document.from_pages([Page(1, tuple(lines), ocr=True)])


def warned(document, code):
    findings = parse_document(document).findings
    return {finding.path for finding in findings if (finding.code, finding.severity) == (code, "warning")}


def test_a_struck_amount_without_a_replacement_warns_on_the_terms():
    assert warned(document_of(DIVIDEND.replace("1.50", struck("1.50"))), "struck_text") >= {"/terms", "/unread"}


@pytest.mark.parametrize(
    ("printed", "read", "paths"),
    [
        ("1.50", "1.50", set()),
        ("1.50", "1.5", set()),
        ("EUR 1.50", "27. p", {"/unread"}),
        ("1.50", "1.5_", {"/terms/special_dividend"}),
        ("1.50 per share.", "11 per share.\nThat makes 11.65 in all.", {"/terms/special_dividend"}),
        ("NWK\n", "NWK\nFutures contracts on stocks\tNWG\n", {"/products/1/code"}),
    ],
)
def test_what_may_be_cut_short_in_a_scan(printed, read, paths):
    assert warned(scanned(DIVIDEND.replace(printed, read)), "cut_short") == paths
