"""A day at the desk with the real server, parser and engine, in real Chromium. No figure is typed."""

import re
from contextlib import contextmanager
from datetime import date

import pytest
from playwright.sync_api import expect

from eurex_notices.desk.day import samples
from eurex_notices.desk.day.due import trading_day
from eurex_notices.desk.day.following import follow_reviews
from tests.eurex_notices.desk.accessibility import grave_violations
from tests.eurex_notices.desk.day_support import (
    HEADER,
    LAST_CUM_DAY,
    NWK,
    TODAY,
    TOMORROW,
    Day,
    dividend,
    result,
    rows_of,
)
from tests.eurex_notices.desk.live import chromium, drop, serving, set_up
from tests.eurex_notices.desk.support import act, put


@contextmanager
def first_start(home):
    with chromium() as browser, serving(home, "--workers", "1") as (_, messages):
        page, complaints = set_up(browser, messages), []
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("console", lambda message: "Content Security" in message.text and complaints.append(message.text))
        yield page
        assert complaints == []


def sample(name, folder):
    (folder / name).write_bytes(samples.dated((samples.FOLDER / name).read_bytes(), TODAY))
    return folder / name


def review_from_the_start_page(page):
    page.get_by_role("link", name="Elmsfeld Brauerei AG").click()
    page.get_by_role("link", name="Review r").click()
    page.wait_for_url("/documents/*")
    expect(page.locator(".verdict")).to_contain_text("All checks pass")
    page.keyboard.press("j")
    with page.expect_navigation():
        page.get_by_role("button", name="Confirm").click()
    page.goto("/")


def test_from_a_dropped_notice_and_a_later_result_to_a_released_book(home, tmp_path):
    with first_start(home) as page:
        row = page.locator(".agenda tr", has_text="Elmsfeld")
        sample("book.csv", home.books)
        expect(page.locator("#standing")).to_contain_text("13 rows")
        drop(page, sample("1-elmsfeld-notice.pdf", tmp_path))
        expect(row).to_contain_text("Review the notice")
        review_from_the_start_page(page)
        expect(row).to_contain_text("Wait for the result")

        sample("2-elmsfeld-result.pdf", home.inbox)
        expect(row).to_contain_text("Review the result")
        review_from_the_start_page(page)
        expect(row.locator(".state")).to_have_text("Ready")
        page.keyboard.press("Enter")
        page.wait_for_url("/events/1")
        expect(page.locator("#effect")).to_contain_text("6 match Eurex")
        expect(page.locator(".terms tbody", has_text="Closing price")).to_contain_text("From Result 2")
        expect(page.locator(".before-after tbody").first).to_contain_text("44.00 → 42.19")
        page.get_by_role("button", name="Release r").click()
        expect(page.locator("#release")).to_contain_text("6 confirmed, 0 not confirmed")
        for warning in page.locator("#release [name=acknowledge]").all():
            warning.check()
        page.locator("#release").get_by_role("button", name="Release").click()
        expect(page.locator("#effect")).to_contain_text("went to the outbox")
        page.get_by_role("link", name="Due q").click()
        expect(row).to_contain_text("Released by reviewer")

    book, bookings = (
        rows_of((home.outbox / "releases" / f"release-000001-elmsfeld-brauerei-ag.{part}.csv").read_text())
        for part in ("book", "bookings")
    )
    assert [row["strike"] for row in book[:7]] == ["42.19", "46.02", "", "46.02", "49.86", "", "120.00"]
    assert (book[2]["contract_size"], book[2]["settlement_price"]) == ("104.3011", "46.6151")
    assert [(line["strike"], line["quantity"]) for line in bookings[:2]] == [("44.00", "-120"), ("42.19", "120")]


def test_the_samples_show_a_day_and_a_refused_book_is_mapped_on_its_page(home, tmp_path):
    with first_start(home) as page:
        page.get_by_role("button", name="Try the samples").click()
        links = page.locator(".agenda .company a:visible")
        expect(links).to_have_text(["Tannbach Energie AG", "Elmsfeld Brauerei AG", "Havelmark Robotics AG"])
        expect(page.locator(".agenda tr", has_text="Tannbach")).to_contain_text("1 break")
        expect(page.locator("#folded")).to_contain_text("1 event touches nothing")
        page.wait_for_load_state()
        page.keyboard.press("t")
        expect(links.last).to_have_text("Ahrgrund Logistik SE")

        (tmp_path / "odd.csv").write_text("Papier,type,strike,position\nAGL,option,10,5\n")
        page.get_by_role("link", name="Book", exact=True).click()
        page.wait_for_url("/book")
        page.locator("#files").set_input_files(tmp_path / "odd.csv")
        expect(page.locator("#problem")).to_contain_text("odd.csv")
        page.get_by_label("Product", exact=True).fill("Papier")
        page.keyboard.press("Enter")
        expect(page.locator("#toasts")).to_contain_text("odd.csv is the standing book")
        page.goto("/")
        expect(links).to_have_text(["Ahrgrund Logistik SE"])


def test_a_morning_with_a_break_and_a_correction(home, store):
    def give(rows, name, as_of):
        lines = [f"business date,{HEADER}", *(f"{as_of},{row}" for row in rows.splitlines(keepends=True))]
        (home.books / name).write_text("".join(lines))
        page.goto("/")
        expect(page.locator("#standing")).to_contain_text(f"{name} · 2 rows · close of {as_of}")

    def send(button, dialog):
        assert not grave_violations(page)
        page.get_by_role("button", name=f"{button} r").click()
        assert not grave_violations(page)
        page.locator(dialog).get_by_label("I have looked into").check()  # The book has no prices for the payments.
        with page.expect_navigation():
            page.locator(dialog).get_by_role("button", name=button).click()

    follow_reviews(store)
    adjusted = NWK.replace("60.00,0,100", "58.20,1,103")
    with first_start(home) as page:
        row = page.locator(".agenda tr", has_text="Nordwerk")
        give(NWK, "eve.csv", LAST_CUM_DAY)
        for notice in (dividend(), result(page_date=str(LAST_CUM_DAY))):
            act(store, put(store, notice), "confirm")
        page.goto("/events/1")
        send("Release", "#release")

        give(adjusted, "night.csv", TOMORROW)
        expect(page.locator(".agenda .heading").first).to_contain_text("Breaks")
        row.click()
        expect(page.locator("#breaks tbody tr").last).to_contain_text(re.compile(r"B.*NWKF.*103\.0928.*100", re.DOTALL))
        with page.expect_download() as download:
            page.get_by_role("link", name="Download").click()
        assert "not_adjusted" in download.value.path().read_text()
        page.get_by_role("button", name="Explain").click()
        page.locator("#explain").get_by_label("Reason").fill("The back office books it today")
        page.keyboard.press("Enter")
        expect(page.locator("#breaks")).to_contain_text("No open breaks")

        printed = {
            "strikes": result("5760").published.strikes,
            "contract_sizes": [{"product": "NWKF", "before": "100", "after": "104.1667"}],
        }
        terms = {"closing_price": {"amount": "37.50", "currency": "EUR"}}
        steps = [{"method": "r_factor", "r_factor": "0.96"}]
        act(store, put(store, result(page_date=str(TOMORROW), steps=steps, published=printed, terms=terms)), "confirm")
        expect(page.locator("#correction")).to_contain_text("Result 3 supersedes result 2")
        expect(page.locator("#correction tbody tr").first).to_contain_text(re.compile(r"58\.20.*57\.60", re.DOTALL))
        send("Release the correction", "#correct")
        expect(page.locator("h1")).to_contain_text("2 breaks")

        give(
            NWK.replace("60.00,0,100", "57.60,1,104").replace("0,100", "0,104.17"), "next.csv", trading_day(TOMORROW, 1)
        )
        expect(row).to_contain_text("Corrected by reviewer")
    assert Day(None, store).booked() == {
        ("A", "NWK 60 100"): -5,
        ("A", "NWK 57.6 104"): 5,
        ("B", "NWKF 100"): 3,
        ("B", "NWKF 104.1667"): -3,
    }


@pytest.mark.parametrize(
    ("today", "due"),
    [(date(2031, 6, 4), "05.06.2031"), (date(2031, 6, 7), "09.06.2031"), (date(2031, 12, 24), "29.12.2031")],
)
def test_the_samples_are_dated_around_any_first_start(today, due):
    for path in samples.FOLDER.iterdir():
        data = samples.dated(path.read_bytes(), today)
        assert (len(data), b"11.11.19" in data, b"XXX0" in data) == (path.stat().st_size, False, False)
        assert (due.encode() in data) == ("elmsfeld" in path.name)
