"""The walk-through's steps at the desk, in real Chromium. With SCREENS=docs/images, its pictures are renewed."""

import os
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import TimeoutError as PlaywrightTimeoutError
from playwright.sync_api import expect

from eurex_notices.desk.home import Home
from tests.docs.transcript import WALKTHROUGH
from tests.eurex_notices.desk.live import chromium, serving, set_up

TEXT = " ".join(WALKTHROUGH.read_text("utf-8").split())


def said(words):
    """Words on the screen that the page quotes."""
    assert words in TEXT
    return words


def picture(part, name):
    if folder := os.environ.get("SCREENS"):
        part.screenshot(path=Path(folder) / f"walkthrough-{name}.png", animations="disabled")


def follow(page, link):
    """Until the next page has loaded, since its buttons do nothing before its scripts have run."""
    with page.expect_navigation():
        page.get_by_role("link", name=link).click()


def open_dialog(page, button):
    """While the desk still works on the event its page reloads itself, and a click in that moment is lost."""
    for _ in range(10):
        button.click()
        with suppress(PlaywrightTimeoutError):
            return page.locator("dialog[open]").wait_for(timeout=3000)
    raise AssertionError("the dialog never opened")


def confirm_next_document(page, company, name=None):
    page.goto("/")
    follow(page, company)
    follow(page, f"{said('Review')} r")
    expect(page.locator(".verdict")).to_contain_text(said("All checks pass"))
    page.keyboard.press("j")
    if name:
        picture(page, name)
    with page.expect_navigation():
        page.get_by_role("button", name=said("Confirm")).click()


def test_the_steps_at_the_desk(tmp_path):
    home = Home(tmp_path / "home")
    with chromium() as browser, serving(home, "--workers", "1") as (_, messages):
        page = set_up(browser, messages, viewport={"width": 1280, "height": 720})
        page.set_default_timeout(60_000)
        page.get_by_role("button", name=said("Try the samples")).click()
        tannbach, elmsfeld = (page.locator(".agenda tr", has_text=company) for company in ("Tannbach", "Elmsfeld"))
        expect(tannbach).to_contain_text(said("1 break"))
        expect(page.locator("#folded")).to_contain_text("1 event touches nothing")

        confirm_next_document(page, "Elmsfeld Brauerei AG", "review")
        confirm_next_document(page, "Elmsfeld Brauerei AG")
        page.goto("/")
        expect(elmsfeld.locator(".state")).to_have_text(said("Ready"))
        follow(page, "Elmsfeld Brauerei AG")
        expect(page.locator("#effect")).to_contain_text(said("6 match Eurex"))
        expect(page.locator("#effect")).to_contain_text(said("44.00 → 42.19"))
        picture(page.locator("#effect"), "effect")
        page.get_by_role("button", name=f"{said('Release')} r").click()
        page.locator("#release").get_by_role("button", name="Release").click()
        expect(page.locator("#effect")).to_contain_text("went to the outbox")

        confirm_next_document(page, "Tannbach Energie AG")
        page.goto("/")
        follow(page, "Tannbach Energie AG")
        expect(page.locator("#breaks")).to_contain_text("Strike 2.00")
        picture(page.locator("#breaks"), "break")
        open_dialog(page, page.locator("#breaks").get_by_role("button", name=said("Explain")))
        page.locator("#explain [name=reason]").fill("Rebooked by hand")
        with page.expect_navigation():
            page.locator("#explain").get_by_role("button", name="Explain").click()
        page.goto("/")
        expect(elmsfeld).to_contain_text("Released by reviewer")
        expect(page.locator("main")).not_to_contain_text("1 break")

    written = sorted(path.name for path in (home.outbox / "releases").iterdir())
    assert len(written) == 3
    assert all(said(name) for name in written)
