"""The desk says what to do beside each warning and error."""

import re
from html import unescape

from eurex_notices.desk.adjusting.remedies import remedy_at_desk
from normalize.findings import CATALOGUE
from tests.eurex_notices.desk.support import put, split


def finding(code, severity="warning", message="Something is odd."):
    return {"code": code, "severity": severity, "path": "/company", "message": message, "origin": "reading"}


def remedies_on(page):
    return list(map(unescape, re.findall(r'<span class="remedy">(.*?)</span>', page.raise_for_status().text)))


def test_the_review_page_gives_a_remedy_for_what_is_open_and_shows_a_code_that_is_gone(browser_client, store):
    findings = [finding("ambiguous"), finding("inferred", "info"), finding("long_gone", message="Of an old version.")]
    put(store, split(findings=findings))
    page = browser_client.get("/documents/1")
    assert remedies_on(page) == [CATALOGUE["ambiguous"].remedy]
    assert "Of an old version." in page.text


def test_no_remedy_at_the_desk_names_an_option_of_the_command_line():
    assert [code for code in CATALOGUE if "--" in remedy_at_desk(finding(code))] == []
