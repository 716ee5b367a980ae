"""Every page in real Chromium: axe finds nothing grave, and nothing is wider than the window.

With SCREENS set to a folder, a picture of each is left there, at 1366 and 1920 pixels.
"""

import os
import re
from contextlib import closing
from pathlib import Path

import pytest
from playwright.sync_api import expect

from eurex_notices.desk.access.accounts import add_account
from eurex_notices.desk.alerts.targets import add_target
from eurex_notices.desk.home import Home
from eurex_notices.desk.inbox.reader import unread
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.store.database import Store
from eurex_notices.desk.store.records import set_four_eyes
from eurex_notices.desk.store.tables import StoredDocument, StoredEvent
from tests.eurex_notices.desk import test_browser
from tests.eurex_notices.desk.accessibility import grave_violations
from tests.eurex_notices.desk.live import chromium, drop, serving, set_up
from tests.eurex_notices.desk.receivers import webhook
from tests.eurex_notices.desk.support import BOOK, PASSWORD, act, doubt, eventually, load, other_company, put, split
from tests.eurex_notices.desk.test_sentences import pass_and_confirm, put_canteen, put_sentence

page, store = test_browser.page, test_browser.store

SIZES = ({"width": 1920, "height": 1080}, {"width": 1366, "height": 768})


def faults_of(page, name):
    found = []
    for size in SIZES:
        page.set_viewport_size(size)
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            found.append(f"{page.url} is wider than {size['width']} pixels")
        if folder := os.environ.get("SCREENS"):
            page.screenshot(path=Path(folder) / f"{name}-{size['width']}.png", full_page=True)
    return found + grave_violations(page)


def assert_none(faults):
    assert not faults, "\n".join(faults)


def visit(page, **paths):
    found = []
    for name, path in paths.items():
        page.goto(path)
        found += faults_of(page, name)
    return found


@pytest.fixture(scope="module")
def first_start(tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("screens") / "home")
    with chromium() as browser, serving(home, "--workers", "1") as (_, messages), closing(Store(home)) as opened:
        with closing(browser.new_page()) as stranger:
            link = re.search(r"(http://\S+)/setup\?key=\S+", messages)
            found = visit(stranger, setup=link[0], login=f"{link[1]}/login")
        first = set_up(browser, messages)
        found += visit(first, no_book="/book", empty="/")
        first.get_by_role("button", name="Try the samples").click()
        expect(first.locator(".queue tbody tr[data-id]").first).to_be_visible()
        eventually(lambda: not unread(opened))
        first.close()
        yield first.context, opened, found


@pytest.fixture(scope="module")
def site(first_start):
    return first_start[:2]


def test_the_pages_of_a_first_start(first_start):
    assert_none(first_start[2])


def test_the_days_pages(page, store):
    with store.read() as session:
        events = {f"event-{event.id}": f"/events/{event.id}" for event in session.query(StoredEvent)}
    found, dialogs = visit(page, start="/", book="/book", missing="/events/999"), set()
    for name, path in events.items():
        found += visit(page, **{name: path})
        for button in page.locator("main [data-open]").all():
            if (dialog := button.get_attribute("data-open")) not in dialogs:
                dialogs.add(dialog)
                button.click()
                found += faults_of(page, f"dialog-{dialog}")
                page.keyboard.press("Escape")
    assert "explain" in dialogs
    assert_none(found)


def test_a_pdf_under_review_with_its_tabs_menu_and_dialogs(page, store):
    with store.read() as session:
        documents = session.query(StoredDocument).filter_by(status="review").all()
        number = next(document.id for document in documents if document.content.rotations)
    page.goto(f"/documents/{number}")
    expect(page.locator(".paper img").first).to_have_js_property("naturalWidth", 1600)
    found = faults_of(page, "review")
    for key, name in (("v", "review-event"), ("h", "review-history"), ("d", "dismissal"), ("?", "keys")):
        page.keyboard.press(key)
        if name in ("dismissal", "keys"):
            expect(page.locator("dialog[open]")).to_be_visible()
        found += faults_of(page, name)
        page.keyboard.press("Escape")
        # A closed dialog's field may still hold the focus, and would swallow the next key.
        expect(page.locator("dialog :focus")).to_have_count(0)
    page.keyboard.press("i")
    assert_none(found + grave_violations(page))


def test_unread_sentences_stand_out_and_are_passed_or_used(page, store):
    exemption = put_sentence(store, "The futures contract NWKF stays as it is.", company="Satz AG")
    assert_none(visit(page, sentence=f"/documents/{exemption}"))
    expect(page.locator("pre.paper .stock")).to_have_text(re.compile("^All orders"))
    expect(page.locator("pre.paper .sentence")).to_have_text("The futures contract NWKF stays as it is.")
    page.keyboard.press("m")
    expect(page.locator("pre.paper .stock")).to_have_count(2)
    page.get_by_role("button", name="Take back").click()
    expect(page.locator(".concern.current .sentence.unread")).to_be_visible()
    page.keyboard.press("u")
    expect(page.locator("#menu li").first).to_have_text("Not adjustedNWKF")
    page.keyboard.press("Enter")
    expect(page.locator(".verdict")).to_have_text("All checks pass")
    assert load(store, exemption).content.notice.exempt_products == ("NWKF",)


def test_the_queue_and_confirming_many_at_once(page, store):
    quiet = [
        put(store, split(company=f"Stapel {name}", isin=None, products=[{"code": name, "type": "option"}]))
        for name in ("STA", "STB")
    ]
    codes = [{"raw": "STC", "kind": "code", "span": (0, 3)}]
    lacking = put(
        store,
        split(company="Stapel C", isin=None, products=[], unread=codes, findings=[doubt("/products", "error")]),
        text="STC",
    )
    (store.home.inbox / "broken.pdf").write_bytes(b"%PDF-1.7 no more\n%%EOF\n")
    page.goto("/?view=unreadable")
    page.get_by_role("link", name="broken.pdf").click()
    found = faults_of(page, "set-aside") + visit(
        page, aside="/?view=unreadable", every="/?view=all", queue="/?view=open"
    )
    page.goto("/?view=open&q=stapel")
    page.keyboard.press("a")
    page.keyboard.press("c")
    found += faults_of(page, "several")
    page.keyboard.press("Enter")
    expect(page.locator("#toasts")).to_contain_text("2 documents confirmed")
    assert [load(store, number).status for number in (*quiet, lacking)] == ["confirmed", "confirmed", "review"]
    found += visit(page, confirmed="/?view=confirmed", done=f"/documents/{quiet[0]}", codes=f"/documents/{lacking}")
    page.get_by_role("button", name="Add STC").click()
    expect(page.locator('.fields [data-path="/products/0/code"]')).to_have_text("STC")
    assert_none(found)


def test_adjusting_another_book(page, store, tmp_path):
    (tmp_path / "book.csv").write_text(BOOK)
    number = act(
        store, put(store, split(company="Buch AG", isin=None, products=[{"code": "ZZZ", "type": "option"}])), "confirm"
    ).id
    page.goto(f"/documents/{number}/adjust")
    found = faults_of(page, "adjust-empty")
    drop(page, tmp_path / "book.csv")
    expect(page.locator("#book")).to_contain_text("book.csv")
    page.get_by_role("button", name="Adjust", exact=True).click()
    expect(page.locator("#outcome tbody tr").first).to_be_visible()
    assert_none(found + faults_of(page, "adjust"))


def test_settings_alerts_and_a_second_review(page, store):
    for company in ("Alpha", "Bravo", "Cobra"):
        pass_and_confirm(store, put_canteen(store, company))
    with webhook() as hook:
        with store.write() as session:
            add_account(session, "test", "colleague", PASSWORD)
            set_four_eyes(session, "test", True)
            add_target(session, "test", hook.url)
        hook.status = 302
        number = put(store, other_company())
        act(store, number, "correct", [Edit("replace", "/company", "Hafenbau AG")], actor="colleague")
        act(store, number, "confirm", actor="colleague")
        act(store, number, "dismiss", "It came twice", actor="colleague")
        found = visit(page, second=f"/documents/{number}", settings="/settings")
        eventually(lambda: "not gone" in page.request.get("/settings/alerts").text())
        page.get_by_role("link", name="Set and test alerts").click()
        page.get_by_role("button", name="Send a test").click()
        expect(page.get_by_role("alert")).to_contain_text("redirect")
        found += faults_of(page, "alerts")
        page.get_by_role("button", name="Remove").click()
    page.goto(f"/documents/{number}")
    page.get_by_label("Why you decline").fill("It is the German twin")
    page.get_by_role("button", name="Decline").click()
    expect(page.locator("#request")).to_have_count(0)
    assert_none(found)
