"""The desk says what to do beside each warning and error."""

import re
from datetime import timedelta
from html import unescape

from eurex_notices.desk.adjusting.remedies import remedy_at_desk
from normalize.findings import CATALOGUE
from tests.eurex_notices.desk import day_support
from tests.eurex_notices.desk.support import put, split

A_WEEK_LATE = str(day_support.TOMORROW + timedelta(days=7))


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


def test_the_event_and_its_release_dialog_give_each_warning_its_remedy(browser_client, day):
    day.give()
    event = day.confirmed(day_support.split())
    day.step(event, "inputs", inputs={"date": A_WEEK_LATE})
    warnings = day.event(event)["warnings"]
    assert any("is used instead of the printed" in warning for warning in warnings)
    assert remedies_on(browser_client.get(f"/events/{event}")).count(CATALOGUE["date_overridden"].at_desk) == 2


def test_the_adjust_page_gives_the_remedy(browser_client, api, day):
    day.confirmed(day_support.split())
    book = api.post("/books", files={"file": ("book.csv", day_support.BOOK)}).raise_for_status().json()
    order = {"book": book["id"], "inputs": {"date": A_WEEK_LATE}}
    made = api.post("/documents/1/adjustments", json=order).raise_for_status().json()
    assert CATALOGUE["date_overridden"].at_desk in remedies_on(
        browser_client.get(f"/documents/1/adjust?result={made['id']}")
    )


def test_no_remedy_at_the_desk_names_an_option_of_the_command_line():
    assert [code for code in CATALOGUE if "--" in remedy_at_desk(finding(code))] == []
